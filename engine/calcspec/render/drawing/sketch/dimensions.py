"""This module draws dimension lines clear of the drawing, with the short ones nearest and a chain of them in one row."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from calcspec.exhibits import Shape
from calcspec.render.drawing.scene import (
    WHITE,
    Ink,
    PlacedText,
    Point,
    across,
    between,
    dot,
    draw_arrows,
    heading,
    moved,
)
from calcspec.render.drawing.sketch.drafting import DIRECTIONS, SketchDraft
from calcspec.render.drawing.typesetting import TypesetLabel, line, reading_parts, stacked
from calcspec.words import report_words

_COLOUR = "#303030"
_LINE, _EXTENSION = Ink(_COLOUR, 0.4), Ink("#707070", 0.3)
_HEAD = 4.2
_TOLERANCE = 1e-3


class _DimensionLine(NamedTuple):
    """`low` and `high` are its ends, measured along its line. `out` leads from the structure to the line."""

    ends: tuple[Point, Point]
    out: Point
    low: float
    high: float
    labels: tuple[TypesetLabel, ...]
    """These are the ways to write it, the best first."""

    def at(self, position: float, level: float) -> Point:
        return moved(moved((0, 0), across(self.out), position), self.out, level)


def draw_dimensions(draft: SketchDraft, shapes: Sequence[tuple[Shape, list[Point]]]) -> None:
    sides: dict[Point, list[_DimensionLine]] = defaultdict(list)
    for shape, points in shapes:
        each = _dimension(draft, shape, points)
        if shape.side == "between":
            _draw_row(draft, [each], dot(points[0], each.out))
        else:
            sides[round(each.out[0], 6), round(each.out[1], 6)].append(each)
    for dimensions in sides.values():
        for row in _rows(dimensions):
            out = row[0].out
            # A label stands above its line, or to the left of it.
            is_label_inside = dot(out, (1, 1.01)) > 0
            reach = max(_reach(draft, row), *(dot(end, out) for each in row for end in each.ends))
            _draw_row(draft, row, reach + (16 if is_label_inside else 7))


def extension_lines(draft: SketchDraft, shape: Shape, points: list[Point]) -> list[list[Point]]:
    """Returns where the lines from its ends will run, before it is known how far."""
    out = DIRECTIONS.get(shape.side) or draft.outward(points[0], points[-1])
    reach = max(dot(corner, out) for corner in draft.frame.area.corners)
    return [[moved(point, out, 2), moved(point, out, reach - dot(point, out) + 110)] for point in points]


def _dimension(draft: SketchDraft, shape: Shape, points: list[Point]) -> _DimensionLine:
    start, end = points[0], points[-1]
    (x0, y0), (x1, y1) = shape.points[0], shape.points[-1]
    if shape.side in DIRECTIONS:
        out = DIRECTIONS[shape.side]
        drawn = abs(y1 - y0) if out[0] else abs(x1 - x0)
    else:
        out, drawn = draft.outward(start, end), math.hypot(x1 - x0, y1 - y0)
    words, reading = shape.label.text(draft.lang), shape.readings[0]
    parts = reading_parts(reading, draft.lang)
    # A figure that differs from the length beneath it must not pass for one that was measured.
    if isinstance(reading.value, float) and not math.isclose(
        abs(reading.value), drawn, rel_tol=_TOLERANCE, abs_tol=1e-12
    ):
        parts.append(report_words(draft.lang)["figure_not_to_scale"])
    labels = [line(words, *parts), *([stacked([line(words), line(*parts)])] if words else [])]
    low, high = sorted(dot(point, across(out)) for point in (start, end))
    return _DimensionLine((start, end), out, low, high, tuple(labels))


def _rows(dimensions: Sequence[_DimensionLine]) -> Iterator[list[_DimensionLine]]:
    """Returns chains of dimensions that follow one another, in the order in which they stand out from the structure."""
    tiers: list[list[_DimensionLine]] = []
    for each in sorted(dimensions, key=lambda each: round(each.high - each.low, 3)):
        overlaps = (
            place
            for place, tier in enumerate(tiers)
            if any(min(each.high, other.high) - max(each.low, other.low) > 0.05 for other in tier)
        )
        place = max(overlaps, default=-1) + 1
        tiers += [[]] * (place == len(tiers))
        tiers[place].append(each)
    for tier in tiers:
        row: list[_DimensionLine] = []
        for each in sorted(tier, key=lambda each: each.low):
            if row and each.low - row[-1].high > 30:
                yield row
                row = []
            row.append(each)
        yield row


def _reach(draft: SketchDraft, row: Sequence[_DimensionLine]) -> float:
    """Returns how far out anything is drawn along this row."""
    (out_x, out_y), (way_x, way_y) = row[0].out, across(row[0].out)
    low, high, reach = row[0].low + 0.2, row[-1].high - 0.2, -math.inf
    lines = [each for path in draft.scene.paths if path.ink != _EXTENSION for each in path.edges]
    lines += [[*text.area.corners, text.area.corners[0]] for text in draft.scene.texts]
    for each in lines:
        turned = [(x * way_x + y * way_y, x * out_x + y * out_y) for x, y in each]
        for (u0, v0), (u1, v1) in pairwise(turned):
            if (v0 > reach or v1 > reach) and min(u0, u1) <= high and max(u0, u1) >= low:
                cuts = [(min(max(u, low), high) - u0) / (u1 - u0) for u in (u0, u1)] if u0 != u1 else [0, 1]
                reach = max(reach, *(v0 + (v1 - v0) * cut for cut in cuts))
    return reach


def _draw_row(draft: SketchDraft, row: Sequence[_DimensionLine], level: float) -> None:
    scene, out = draft.scene, row[0].out
    for each in row:
        start, end = each.at(each.low, level), each.at(each.high, level)
        scene.draw([[start, end]], _LINE)
        if each.high - each.low > 3 * _HEAD:
            way = heading(start, end)
            draw_arrows(
                scene, [(moved(start, way, 1), start), (moved(end, way, -1), end)], _COLOUR, head=_HEAD
            )
        else:
            slant = heading((0, 0), moved(out, across(out), 1))
            scene.draw(
                [[moved(at, slant, -2.2), moved(at, slant, 2.2)] for at in (start, end)], Ink(_COLOUR, 0.7)
            )
        for point in each.ends:
            if (gap := level - dot(point, out)) > 2:
                scene.draw([[moved(point, out, 2), moved(point, out, gap + 2.5)]], _EXTENSION)
    crowded = [each for each in row if not draft.placer.try_at(_on_line(each, level))]
    for each in crowded:
        middle = each.at((each.low + each.high) / 2, level)
        if not draft.placer.try_at(_past_ends(each, level, row)):
            draft.placer.beside(each.labels[0], [middle], out)


def _on_line(each: _DimensionLine, level: float) -> Iterator[PlacedText]:
    """Places the label along the line, where the line is long enough."""
    start, end = each.at(each.low, level), each.at(each.high, level)
    is_upright, is_level = abs(each.out[1]) < 1e-6, abs(each.out[0]) < 1e-6
    for label in each.labels if is_upright or is_level else ():
        spare = (each.high - each.low - label.width - 2) / 2
        for side in ((-1.0, 0.0), (1.0, 0.0)) if is_upright else ((0.0, -1.0), (0.0, 1.0)):
            for shift in (0, -0.5, 0.5, -1, 1) if spare >= 0 else ():
                middle = moved(between(start, end), across(each.out), shift * spare)
                yield PlacedText(label, moved(middle, side, label.height / 2 + 1.4), is_upright, halo=WHITE)


def _past_ends(each: _DimensionLine, level: float, row: Sequence[_DimensionLine]) -> Iterator[PlacedText]:
    """Places the label level, in line with a short dimension at the end of its row, or just outside it."""
    label, way = each.labels[0], across(each.out)
    half = (abs(way[0]) * label.width + abs(way[1]) * label.height) / 2
    deep = (abs(each.out[0]) * label.width + abs(each.out[1]) * label.height) / 2
    middle = (each.low + each.high) / 2
    if each.high - each.low > 2 * label.width or (abs(way[0]) > 1e-6 and abs(way[1]) > 1e-6):
        return
    if abs(each.out[1]) < 1e-6:
        yield PlacedText(label, each.at(middle, level + deep + 4), halo=WHITE)
    if each is row[0]:
        yield PlacedText(label, moved(each.at(each.low, level), way, -half - 4), halo=WHITE)
    if each is row[-1]:
        yield PlacedText(label, moved(each.at(each.high, level), way, half + 4), halo=WHITE)
    yield PlacedText(label, each.at(middle, level + deep + 3.2), halo=WHITE)
