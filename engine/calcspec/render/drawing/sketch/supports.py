"""This module draws the signs for ground, water, supports and springs. They keep their size whatever the sketch's scale."""

from __future__ import annotations

import math
from collections.abc import Sequence

from calcspec.exhibits import Shape
from calcspec.render.drawing.scene import (
    BLACK,
    MARKERS,
    WHITE,
    Ink,
    Point,
    across,
    arc,
    at_angle,
    dot,
    heading,
    moved,
    opposite,
)
from calcspec.render.drawing.sketch.drafting import DIRECTIONS, SketchDraft, along, anchors_along, length_of

_WATER = "#1f6fb5"
_THIN, _OUTLINE = Ink(BLACK, 0.4), Ink(BLACK, 0.7)
_SPRING_LENGTH, _SPRING_GAP, _MOST_IN_A_ROW = 20.0, 26.0, 100

_Lines = list[list[Point]]
_EARTH: _Lines = [
    *([(x + 2.4 * k, 0), (x + 2.4 * k - 4.5, 4.5)] for x in (-9.0, 6.0) for k in range(3)),
    *([(-4.2 + 2.4 * k, 0), (0.3 + 1.2 * k + 0.6, 5.1 - 1.2 * k)] for k in range(4)),
]


def draw_ground(draft: SketchDraft, shape: Shape, points: list[Point]) -> None:
    """Draws the surface, with patches of the usual crossed strokes beneath it."""
    draft.scene.draw([points], Ink(BLACK, 0.9))
    total = length_of(points)
    patches = max(1, round(total / 70))
    strokes: _Lines = []
    for place, direction in along(points, [total * (k + 0.5) / patches for k in range(patches)]):
        down = across(direction)
        down = down if dot(down, DIRECTIONS.get(shape.side, (1e-6, 1))) > 0 else opposite(down)
        fitting = [line for line in _EARTH if all(abs(x) <= total / 2 for x, _ in line)]
        strokes += _turned(fitting, place, down)
    draft.scene.draw(strokes, _THIN)
    draft.name(shape, anchors_along(points, (0.85, 0.5, 0.15)), (0, -1))


def draw_water(draft: SketchDraft, shape: Shape, points: list[Point]) -> None:
    draft.scene.draw([points], Ink(_WATER, 0.7))
    x, y = anchors_along(points, [{"left": 0.15, "right": 0.85}.get(shape.side, 0.7)])[0]
    draft.scene.draw([[(x, y), (x - 3.6, y - 6), (x + 3.6, y - 6)]], Ink(_WATER, 0.7, WHITE), True, MARKERS)
    draft.scene.draw(
        [[(x - w, y + d), (x + w, y + d)] for w, d in ((5, 2), (3.2, 3.8), (1.4, 5.6))], Ink(_WATER, 0.5)
    )
    draft.name(shape, [(x + 3, y - 6), (x, y - 6), (x - 3, y - 6)], (1, 0), _WATER)


def draw_support(draft: SketchDraft, shape: Shape, points: list[Point]) -> None:
    style = shape.style or ("pin" if len(points) == 1 else "fixed")
    if style == "fixed" and len(points) > 1:
        out, total = draft.outward(points[0], points[-1], shape.side or "below"), length_of(points)
        roots = along(points, [3.5 * k for k in range(1, int(total / 3.5) + 1)])
        draft.scene.draw([points], Ink(BLACK, 0.9))
        draft.scene.draw(
            [each for root, _ in roots for each in _turned([[(0, 0), (-4, 4)]], root, out)], _THIN
        )
        draft.name(shape, [moved(each, out, 4) for each in anchors_along(points)], out)
        return
    depth = {"pin": 9.0, "roller": 11.5, "fixed": 0.0}[style]
    ends = []
    for place, out in _row(draft, shape, points):
        if style != "fixed":
            height = 9.0 if style == "pin" else 7.5
            triangle = _turned([[(0, 0), (-5.2, height), (5.2, height)]], place, out)
            wheels = _turned([arc((x, 9.5), 2) for x in (-3, 3) if style == "roller"], place, out)
            draft.scene.draw([*triangle, *wheels], Ink(BLACK, 0.7, WHITE), True, MARKERS)
        _draw_base(draft, moved(place, out, depth), out, 8.0)
        ends.append(moved(place, out, depth + 3.5))
    draft.name(shape, middle_first(ends), out)


def draw_spring(draft: SketchDraft, shape: Shape, points: list[Point]) -> None:
    ends = []
    for place, out in _row(draft, shape, points):
        end, facing = moved(place, out, _SPRING_LENGTH), out
        if shape.style == "rotational":
            turns = [k / 60 for k in range(61)]
            spiral = [moved((0, 0), at_angle(-math.pi / 2 - 4 * math.pi * (1 - t)), 9 * t) for t in turns]
            lines, end = _turned([[*spiral, (0, 14)]], place, out), moved(place, out, 14)
        elif shape.style == "dashpot":
            pot: _Lines = [[(0, 0), (0, 10)], [(-2.4, 10), (2.4, 10)], [(0, 13), (0, _SPRING_LENGTH)]]
            lines = _turned([*pot, [(-3.6, 6), (-3.6, 13), (3.6, 13), (3.6, 6)]], place, out)
        elif shape.style == "shear":
            elbow, facing = moved(place, out, 7), across(out)
            end = moved(elbow, facing, 16)
            lines = [[place, *zigzag(elbow, end)]]
        else:
            lines = [zigzag(place, end)]
        draft.scene.draw(lines, Ink(BLACK, 0.6))
        _draw_base(draft, end, facing, 4.5)
        ends.append(moved(end, out, 4))
    draft.name(shape, middle_first(ends), out)


def zigzag(start: Point, end: Point) -> list[Point]:
    length, direction = math.dist(start, end), heading(start, end)
    coil = min(0.62 * length, 26.0)
    first, width = (length - coil) / 2, min(0.24 * coil, 4.0)
    teeth = [(width * (-1) ** k, first + coil * (k + 0.5) / 6) for k in range(6)]
    return _turned([[(0, 0), (0, first), *teeth, (0, first + coil), (0, length)]], start, direction)[0]


def _row(draft: SketchDraft, shape: Shape, points: list[Point]) -> list[tuple[Point, Point]]:
    """Returns where each sign stands and which way it points: one at a point, or a row of them along a line."""
    total = length_of(points)
    if not total:
        return [(points[0], DIRECTIONS[shape.side or "below"])]
    count = min(shape.count or max(2, round(total / _SPRING_GAP)), _MOST_IN_A_ROW)
    places = along(points, [total * (k + 0.5) / count for k in range(count)])
    # A lone line is taken to rest on its springs.
    side = shape.side or ("" if draft.bodies or points[0][1] != points[-1][1] else "below")
    return [
        (place, draft.outward(moved(place, way, -1), moved(place, way, 1), side)) for place, way in places
    ]


def middle_first(points: Sequence[Point]) -> list[Point]:
    return sorted(points, key=lambda point: math.dist(point, points[len(points) // 2]))[:5]


def _draw_base(draft: SketchDraft, place: Point, out: Point, half: float) -> None:
    """Draws a short piece of firm ground."""
    count = round(half / 1.5)
    roots = [-half + 2 * half * (k + 1) / count for k in range(count)]
    draft.scene.draw(_turned([[(-half, 0), (half, 0)]], place, out), _OUTLINE)
    draft.scene.draw(_turned([[(x, 0), (x - 3, 3)] for x in roots], place, out), _THIN)


def _turned(lines: Sequence[Sequence[Point]], origin: Point, down: Point) -> _Lines:
    """Returns a sign that was drawn hanging from (0, 0), moved to `origin` and turned to hang towards `down`."""
    right = opposite(across(down))
    return [[moved(moved(origin, right, x), down, y) for x, y in line] for line in lines]
