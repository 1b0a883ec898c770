"""This module draws the shapes of a sketch, in the order in which one must keep clear of another."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

from calcspec.exhibits import Shape
from calcspec.render.drawing.scene import Point, at_angle
from calcspec.render.drawing.sketch import bodies, loads, supports
from calcspec.render.drawing.sketch.dimensions import draw_dimensions, extension_lines
from calcspec.render.drawing.sketch.drafting import SketchDraft
from calcspec.spec.shape_kinds import SHAPE_KINDS

_PAINTERS: dict[str, Callable[[SketchDraft, Shape, list[Point]], None]] = {
    "rect": bodies.draw_body,
    "polygon": bodies.draw_body,
    "circle": bodies.draw_body,
    "line": bodies.draw_line,
    "arrow": bodies.draw_line,
    "arc": bodies.draw_arc,
    "bars": bodies.draw_bars,
    "point": bodies.draw_point,
    "text": bodies.draw_text,
    "ground": supports.draw_ground,
    "water": supports.draw_water,
    "support": supports.draw_support,
    "spring": supports.draw_spring,
    "force": loads.draw_force,
    "moment": loads.draw_moment,
}


def draw_shapes(draft: SketchDraft, shapes: Sequence[Shape]) -> None:
    placed = [(shape, draft.frame.placed(shape.points)) for shape in shapes]
    placed = [
        (shape, points)
        for shape, points in placed
        if len(points) >= SHAPE_KINDS[shape.kind].least and math.isfinite(sum(map(sum, points)))
    ]
    # The bodies come first, since the other parts ask which side of a line is outside.
    for shape, points in sorted(placed, key=lambda each: _PAINTERS.get(each[0].kind) is not bodies.draw_body):
        if shape.kind in _PAINTERS:
            _PAINTERS[shape.kind](draft, shape, points)
    loads.draw_pressures(draft, [each for each in placed if each[0].kind == "pressure"])
    dimensions = [each for each in placed if each[0].kind == "dimension"]
    draw_dimensions(draft, [each for each in dimensions if each[0].side == "between"])
    outer = [each for each in dimensions if each[0].side != "between"]
    # Labels are placed before the outer dimensions, and must leave the way free for their extension lines.
    for shape, points in outer:
        for line in extension_lines(draft, shape, points):
            draft.placer.avoid(line)
    for place_label in draft.waiting:
        place_label()
    draw_dimensions(draft, outer)
    draft.fills.finish(draft.scene)


def reach_of(shapes: Sequence[Shape], downward: bool) -> list[Point]:
    """Returns points in SI that span all that is drawn to scale. `downward` says that y grows down the page."""
    points = [point for shape in shapes for point in shape.points]
    for shape in shapes:
        if shape.kind in ("circle", "arc") and shape.points:
            (x, y), (start, end) = shape.points[0], shape.angles or (0, math.tau)
            for k in range(33):
                dx, dy = at_angle(start + (end - start) * k / 32)
                points.append((x + shape.radius * dx, y + shape.radius * (dy if downward else -dy)))
        elif shape.radius:
            points += [
                (x + side * shape.radius, y + side * shape.radius)
                for x, y in shape.points
                for side in (-1, 1)
            ]
    return points
