"""This module finds each label a place where it touches no other label and, if it can, crosses no line."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import chain, count, pairwise, product
from typing import TypeVar

from calcspec.render.drawing.scene import (
    BLACK,
    FILLS,
    MARKERS,
    WHITE,
    Ink,
    PlacedText,
    Point,
    Rectangle,
    Scene,
    arc,
    at_angle,
    dot,
    moved,
)
from calcspec.render.drawing.typesetting import TypesetLabel

GAP = 2.5
GRID_COLOUR = "#dedede"
"""A label may cross the lines of a plot's grid, which have this colour."""
_CELL = 24.0
_CLEARANCE = 0.8
_NEAR = 7.0
"""A label that lies farther than this from its point gets a leader."""
_AROUND = [at_angle(math.tau * k / 16) for k in range(16)]
_DISTANCES = (3.6, 6.0, 13.0, 21.0, 31.0, 44.0, 60.0)
# These say what a place costs, in points of distance from where the label belongs.
_CROSSING, _OUTSIDE, _TURNING, _LEADER_CROSSING = 55.0, 30.0, 5.0, 3.0
_MOST_CAREFUL = 150
"""Past this many labels the search for a place that crosses no line would be slow, and is given up."""

_Segment = tuple[Point, Point]
_Mark = TypeVar("_Mark")


class Placer:
    def __init__(self, scene: Scene, within: Rectangle | None = None) -> None:
        """Labels are kept `within` that area where it has room."""
        self.scene, self.within = scene, within
        self._lines: dict[tuple[int, int], list[_Segment]] = defaultdict(list)
        self._labels: dict[tuple[int, int], list[Rectangle]] = defaultdict(list)
        self._paths_seen = self._texts_seen = 0

    def avoid(self, line: Sequence[Point]) -> None:
        """Makes labels keep clear of this line, as they already do of every line above the fills."""
        squares = [(int(x // _CELL), int(y // _CELL)) for x, y in line]
        for segment, (one, other) in zip(pairwise(line), pairwise(squares), strict=True):
            # Most pieces of a curve are so short that they stay in one cell.
            for cell in (one,) if one == other else _cells(Rectangle.around(segment)):
                self._lines[cell].append(segment)

    def is_free(self, area: Rectangle) -> bool:
        for text in self.scene.texts[self._texts_seen :]:
            for cell in _cells(text.area):
                self._labels[cell].append(text.area)
        self._texts_seen = len(self.scene.texts)
        area = area.grown(_CLEARANCE)
        return not any(map(area.meets, _within(self._labels, area)))

    def crosses_line(self, area: Rectangle) -> bool:
        for path in self.scene.paths[self._paths_seen :]:
            for line in path.edges if path.layer != FILLS and path.ink.stroke != GRID_COLOUR else ():
                self.avoid(line)
        self._paths_seen = len(self.scene.paths)
        return _any_cuts(_within(self._lines, area), area)

    def try_at(self, texts: Iterable[PlacedText]) -> bool:
        """Writes the first of these that is clear of all labels and lines, if there is one."""
        for text in texts:
            if self.is_free(text.area) and not self.crosses_line(text.area):
                self.scene.texts.append(text)
                return True
        return False

    def near(self, label: TypesetLabel, centre: Point) -> None:
        """Places the label at `centre`, which its author chose, or as near to it as lines and other labels allow."""
        nudges = (moved(centre, direction, step) for step in (2.0, 4.0) for direction in _AROUND[::2])
        if self.try_at(PlacedText(label, place) for place in chain([centre], nudges)):
            return
        shifts = (moved(centre, direction, 2.0 * ring) for ring in count(1) for direction in _AROUND[::2])
        text = PlacedText(label, centre)
        while not self.is_free(text.area):
            text = text._replace(centre=next(shifts))
        # A line that showed between the digits could be read as a point or a minus sign.
        left, top, right, bottom = text.area
        patch = Rectangle(left - 0.4, top + 0.8, right + 0.4, bottom - 1.2)
        self.scene.draw([patch.corners], Ink("", fill=WHITE), closed=True, layer=MARKERS)
        self.scene.texts.append(text)

    def beside(
        self,
        label: TypesetLabel,
        anchors: Sequence[Point],
        towards: Point,
        colour: str = BLACK,
        is_taken: Callable[[Point], bool] | None = None,
    ) -> None:
        """Places the label beside one of `anchors`. It prefers the first, and the direction `towards`.

        The name of a body avoids places where `is_taken`, and always has a leader, which ends in a dot.
        """
        if not label.runs:
            return
        is_careful = len(self.scene.texts) < _MOST_CAREFUL
        turns = sorted((_TURNING * (1 - dot(each, towards)), each) for each in [towards, *_AROUND])
        best: tuple[float, Point, PlacedText] | None = None
        for distance in chain(_DISTANCES, count(_DISTANCES[-1] + 14, 14.0)):
            if best and (best[0] <= distance or distance > _DISTANCES[-1]):
                break
            for order, anchor in enumerate(anchors if distance <= _DISTANCES[-1] else anchors[:1]):
                for turn, direction in turns:
                    cost = distance + turn + order + (_NEAR if distance > _NEAR else 0)
                    if best and cost >= best[0]:
                        break
                    text = PlacedText(
                        label, centre_beside(label, anchor, direction, distance), False, colour, WHITE
                    )
                    if (is_taken and distance <= _NEAR) or not self.is_free(area := text.area):
                        continue
                    cost += _CROSSING * (is_careful and self.crosses_line(area.grown(0.5)))
                    if best and cost >= best[0]:
                        continue
                    cost += self._trouble(area, anchor, distance) if is_careful else 0
                    cost += _OUTSIDE if is_taken and is_careful and is_taken(text.centre) else 0
                    if not best or cost < best[0]:
                        best = cost, anchor, text
        assert best
        _, anchor, text = best
        if math.dist(anchor, end := _nearest(text.area.grown(1), anchor)) > _NEAR:
            self.scene.draw([[anchor, end]], Ink(colour, 0.35))
            if is_taken:
                self.scene.draw([arc(anchor, 0.9)], Ink("", fill=BLACK), closed=True, layer=MARKERS)
        self.scene.texts.append(text)

    def _trouble(self, area: Rectangle, anchor: Point, distance: float) -> float:
        cost = _OUTSIDE if self.within and not _holds(self.within, area) else 0.0
        if distance > _NEAR:
            leader = (anchor, _nearest(area, anchor))
            reach = Rectangle.around(leader)
            cost += _CROSSING * any(_any_cuts([leader], other) for other in _within(self._labels, reach))
            crossed = [each for each in set(_within(self._lines, reach)) if _meet(leader, each)]
            cost += _LEADER_CROSSING * min(len(crossed), 5)
        return cost


def centre_beside(label: TypesetLabel, anchor: Point, direction: Point, distance: float) -> Point:
    """Returns where a level label's centre lies if its nearest edge or corner is `distance` from `anchor`."""
    x, y = moved(anchor, direction, distance)
    across, down = (max(-1.0, min(1.0, 2 * part)) for part in direction)
    return x + across * label.width / 2, y + down * label.height / 2


def _cells(area: Rectangle) -> Iterable[tuple[int, int]]:
    left, top, right, bottom = area
    return product(
        range(int(left // _CELL), int(right // _CELL) + 1), range(int(top // _CELL), int(bottom // _CELL) + 1)
    )


def _within(by_cell: dict[tuple[int, int], list[_Mark]], area: Rectangle) -> Iterable[_Mark]:
    return chain.from_iterable(filter(None, map(by_cell.get, _cells(area))))


def _holds(outer: Rectangle, inner: Rectangle) -> bool:
    is_across = outer.left <= inner.left and inner.right <= outer.right
    return is_across and outer.top <= inner.top and inner.bottom <= outer.bottom


def _nearest(area: Rectangle, point: Point) -> Point:
    return min(max(point[0], area.left), area.right), min(max(point[1], area.top), area.bottom)


def _side(segment: _Segment, point: Point) -> float:
    (x0, y0), (x1, y1) = segment
    return (x1 - x0) * (point[1] - y0) - (y1 - y0) * (point[0] - x0)


def _meet(one: _Segment, other: _Segment) -> bool:
    return _side(one, other[0]) * _side(one, other[1]) < 0 and _side(other, one[0]) * _side(other, one[1]) < 0


def _any_cuts(segments: Iterable[_Segment], area: Rectangle) -> bool:
    left, top, right, bottom = area
    for (x0, y0), (x1, y1) in segments:
        if not ((x0 <= left >= x1) or (x0 >= right <= x1) or (y0 <= top >= y1) or (y0 >= bottom <= y1)):
            sides = [
                (x1 - x0) * (y - y0) - (y1 - y0) * (x - x0) for x in (left, right) for y in (top, bottom)
            ]
            if min(sides) <= 0 <= max(sides):
                return True
    return False
