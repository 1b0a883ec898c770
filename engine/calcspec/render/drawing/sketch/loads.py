"""This module draws forces, moments and pressure diagrams. Pressures of one dimension share a scale."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from calcspec.exhibits import LabelledValue, Shape
from calcspec.prose import NO_PROSE
from calcspec.render.drawing.scene import (
    COLOURS,
    GRID,
    Ink,
    Point,
    across,
    arc,
    at_angle,
    between,
    dot,
    draw_arrows,
    heading,
    moved,
    opposite,
    tint,
)
from calcspec.render.drawing.sketch.drafting import SketchDraft, anchors_along, length_of
from calcspec.render.drawing.typesetting import wrapped
from calcspec.units import Dimension, parse_unit

_FORCE = "#b3243a"
_PRESSURES = (COLOURS[0], COLOURS[2], COLOURS[1], COLOURS[3])
_FORCE_LENGTH, _MOMENT_RADIUS, _ARROW_GAP = 32.0, 13.0, 11.0
_TALLEST, _TALLEST_UNIFORM = 36.0, 20.0
_MOST_NAMED = 6


def draw_force(draft: SketchDraft, shape: Shape, points: list[Point]) -> None:
    """The arrow shows the direction in which a positive value acts. It ends at its point, unless it pulls."""
    direction = at_angle(shape.angles[0] if shape.angles else -math.pi / 2)
    pulls = shape.style == "pull"
    far = moved(points[0], direction, _FORCE_LENGTH if pulls else -_FORCE_LENGTH)
    draw_arrows(draft.scene, [(points[0], far) if pulls else (far, points[0])], _FORCE, 1.3, 7)
    draft.name(shape, [far, between(far, points[0], 0.3)], heading(points[0], far), _FORCE)


def draw_moment(draft: SketchDraft, shape: Shape, points: list[Point]) -> None:
    curve = arc(points[0], _MOMENT_RADIUS, -0.15 * math.pi, 1.15 * math.pi)
    curve = curve[::-1] if shape.style == "clockwise" else curve
    draft.scene.draw([curve[:-3]], Ink(_FORCE, 1.1))
    draw_arrows(draft.scene, [(curve[-5], curve[-1])], _FORCE, 0.01, 6.5)
    draft.name(shape, anchors_along(curve), (0, -1), _FORCE)


def draw_pressures(draft: SketchDraft, pressures: Sequence[tuple[Shape, list[Point]]]) -> None:
    greatest: dict[Dimension, float] = {}
    for shape, _ in pressures:
        greatest[_dimension(shape)] = max(greatest.get(_dimension(shape), 0.0), *map(abs, _values(shape)))
    varies = {_dimension(shape) for shape, _ in pressures if len(set(_values(shape))) > 1}
    drawn: list[tuple[list[Point], Point, float, int]] = []
    for shape, points in pressures:
        if length_of(points) < 1e-6 or not any(_values(shape)):
            continue
        dimension = _dimension(shape)
        scale = (_TALLEST if dimension in varies else _TALLEST_UNIFORM) / greatest[dimension]
        heights = [value * scale for value in _values(shape)]
        out = draft.outward(points[0], points[-1], shape.side)
        # A second diagram on the same face stands behind the first.
        beneath = [
            (top, rank + 1)
            for line, side, top, rank in drawn
            if dot(side, out) > 0.99 and _overlap(line, points)
        ]
        offset, rank = max(beneath, default=(0.0, 0))
        drawn.append((points, out, offset + max(*heights, 0) + 4, rank))
        feet = [moved(point, out, offset) for point in points]
        _draw_diagram(draft, shape, feet, heights, out, _PRESSURES[rank % len(_PRESSURES)])


def _values(shape: Shape) -> list[float]:
    return [each.value for each in shape.readings if isinstance(each.value, float)] or [1.0]


def _dimension(shape: Shape) -> Dimension:
    return parse_unit(shape.readings[0].unit if shape.readings else "").dimension


def _overlap(one: Sequence[Point], other: Sequence[Point]) -> bool:
    way = heading(one[0], one[-1])
    if any(abs(dot(across(way), point) - dot(across(way), one[0])) > 3 for point in (other[0], other[-1])):
        return False
    (a, b), (c, d) = (sorted([dot(way, line[0]), dot(way, line[-1])]) for line in (one, other))
    return min(b, d) - max(a, c) > 0.5


def _draw_diagram(
    draft: SketchDraft, shape: Shape, feet: list[Point], heights: list[float], out: Point, colour: str
) -> None:
    if len(heights) != len(feet):
        # One value is uniform, and two vary evenly from the first point to the last.
        shares = [length_of(feet[: k + 1]) / length_of(feet) for k in range(len(feet))]
        heights = [heights[0] + (heights[-1] - heights[0]) * share for share in shares]
    tips = [moved(foot, out, height) for foot, height in zip(feet, heights, strict=True)]
    draft.scene.draw([[*tips, *feet[::-1]]], Ink(colour, 0.6, tint(colour, 0.1)), closed=True, layer=GRID)
    total, covered, shafts = length_of(feet), 0.0, []
    gap = total / max(1, round(total / _ARROW_GAP))
    for (start, end), (first, last) in zip(pairwise(feet), pairwise(tips), strict=True):
        length = math.dist(start, end)
        for k in range(math.ceil(covered / gap - 1e-6), math.floor((covered + length) / gap + 1e-6) + 1):
            share = (k * gap - covered) / length if length else 0.0
            shafts.append((between(first, last, share), between(start, end, share)))
        covered += length
    draw_arrows(draft.scene, [each for each in shafts if math.dist(*each) > 4], colour, 0.45, 3.4)
    readings = list(shape.readings)
    if len(readings) < 2 or len(set(_values(shape))) == 1:
        towards = out if heights[0] > 0 else opposite(out)
        draft.name(replace(shape, readings=readings[:1]), anchors_along(tips), towards, colour)
        return
    for place, reading in _notable(readings):
        at = place if len(readings) == len(tips) else -place
        towards = out if heights[at] >= 0 else opposite(out)
        draft.name(replace(shape, label=NO_PROSE, readings=[reading]), [tips[at]], towards, colour)
    draft.write_later(wrapped(shape.label.text(draft.lang), 90), anchors_along(tips), out, colour)


def _notable(readings: Sequence[LabelledValue]) -> list[tuple[int, LabelledValue]]:
    """Returns each value of a short list that is not a plain zero. Of a long one, the ends and the extremes."""
    values = [each.value if isinstance(each.value, float) else 0.0 for each in readings]
    places = list(range(len(values)))
    if len(values) > _MOST_NAMED:
        places = sorted({0, len(values) - 1, values.index(min(values)), values.index(max(values))})
    return [(place, readings[place]) for place in places if values[place] or readings[place].symbol]
