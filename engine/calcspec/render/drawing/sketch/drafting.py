"""This module holds what the parts of a sketch share while it is drawn."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from itertools import pairwise

from calcspec.exhibits import Shape
from calcspec.render.drawing.placing import Placer
from calcspec.render.drawing.scales import Frame
from calcspec.render.drawing.scene import (
    BLACK,
    Point,
    Scene,
    across,
    between,
    dot,
    heading,
    moved,
    opposite,
)
from calcspec.render.drawing.sketch.fills import STRUCTURAL_FILLS, Fills, is_inside
from calcspec.render.drawing.typesetting import TypesetLabel, line, reading_parts, stacked, wrapped

DIRECTIONS: dict[str, Point] = {"left": (-1, 0), "right": (1, 0), "above": (0, -1), "below": (0, 1)}
_WIDEST_LABEL = 130.0


class SketchDraft:
    def __init__(self, scene: Scene, frame: Frame, placer: Placer, lang: str) -> None:
        self.scene, self.frame, self.placer, self.lang = scene, frame, placer, lang
        self.fills = Fills()
        self.bodies: list[tuple[Sequence[Point], str]] = []
        """These are the outline and fill of each closed shape so far."""
        self.middle = frame.area.centre
        self.waiting: list[Callable[[], None]] = []
        """Labels are placed after the lines, which they must keep clear of."""

    def length(self, size: float) -> float:
        """Converts a length in SI to points."""
        return size * self.frame.x.length / (self.frame.x.high - self.frame.x.low)

    def label_of(self, shape: Shape) -> TypesetLabel:
        words = shape.label.text(self.lang)
        values = [reading_parts(each, self.lang) for each in shape.readings]
        if len(values) == 1:
            return wrapped(words, _WIDEST_LABEL, values[0])
        return stacked([wrapped(words, _WIDEST_LABEL), *(line(*each) for each in values)])

    def name(self, shape: Shape, anchors: Sequence[Point], towards: Point, colour: str = BLACK) -> None:
        self.write_later(self.label_of(shape), anchors, towards, colour)

    def write_later(
        self, label: TypesetLabel, anchors: Sequence[Point], towards: Point, colour: str = BLACK
    ) -> None:
        self.waiting.append(lambda: self.placer.beside(label, anchors, towards, colour))

    def fill_at(self, point: Point) -> str:
        return next((fill for outline, fill in reversed(self.bodies) if is_inside(point, outline)), "void")

    def outward(self, start: Point, end: Point, side: str = "") -> Point:
        """Returns the direction at right angles to a line: to its `side`, or else away from the structure and its middle."""
        normal, middle = across(heading(start, end)), between(start, end)
        if side in DIRECTIONS and abs(lean := dot(normal, DIRECTIONS[side])) > 1e-6:
            return normal if lean > 0 else opposite(normal)
        ahead, behind = (
            self.fill_at(moved(middle, normal, step)) in STRUCTURAL_FILLS for step in (0.5, -0.5)
        )
        if ahead != behind:
            return opposite(normal) if ahead else normal
        away = (middle[0] - self.middle[0] - 1e-4, middle[1] - self.middle[1] - 1e-3)
        return normal if dot(normal, away) >= 0 else opposite(normal)


def length_of(points: Sequence[Point]) -> float:
    return sum(math.dist(*each) for each in pairwise(points))


def along(points: Sequence[Point], distances: Sequence[float]) -> list[tuple[Point, Point]]:
    """Returns the place and the heading at each of the rising `distances` along a line."""
    found: list[tuple[Point, Point]] = []
    covered = 0.0
    for start, end in pairwise(points):
        length, direction = math.dist(start, end), heading(start, end)
        while len(found) < len(distances) and length and distances[len(found)] <= covered + length + 1e-6:
            found.append((moved(start, direction, distances[len(found)] - covered), direction))
        covered += length
    return found


def anchors_along(
    points: Sequence[Point], shares: Sequence[float] = (0.5, 0.3, 0.7, 0.1, 0.9)
) -> list[Point]:
    total = length_of(points)
    return [place for share in shares for place, _ in along(points, [share * total])] or [points[0]]
