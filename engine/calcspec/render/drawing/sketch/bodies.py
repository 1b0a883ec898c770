"""This module draws the parts of a sketch that are to scale: outlines, lines, arcs, bars, points and labels."""

from __future__ import annotations

import math
from collections.abc import Sequence

from calcspec.exhibits import Shape
from calcspec.render.drawing.scene import (
    BLACK,
    FILLS,
    GREY,
    GRID,
    MARKERS,
    WHITE,
    Ink,
    PlacedText,
    Point,
    Rectangle,
    arc,
    at_angle,
    draw_arrows,
    heading,
)
from calcspec.render.drawing.sketch.drafting import DIRECTIONS, SketchDraft, along, anchors_along, length_of
from calcspec.render.drawing.sketch.fills import STRUCTURAL_FILLS, chords, is_inside
from calcspec.render.drawing.sketch.supports import middle_first, zigzag

_INKS = {
    "solid": Ink(BLACK, 0.9),
    "thin": Ink(BLACK, 0.4),
    "thick": Ink(BLACK, 1.8, round_ends=True),
    "dashed": Ink(BLACK, 0.6, dashes=(4, 2.5)),
    "dotted": Ink(BLACK, 0.8, "", (0.01, 2.2), True),
    "centre": Ink(BLACK, 0.4, dashes=(10, 2, 1.5, 2)),
    "bar": Ink("#b3243a", 1.1),
    "spring": Ink(BLACK, 0.7),
    "none": Ink(""),
}
_MOST_BARS = 400
_ANGLE_MARK = 20.0


def draw_body(draft: SketchDraft, shape: Shape, points: list[Point]) -> None:
    if shape.kind == "rect":
        outline = Rectangle.around(points).corners
    elif shape.kind == "circle":
        outline = _round(draft, shape, 0, math.tau)
    else:
        outline = points
    draft.fills.paint(draft.scene, outline, shape.fill)
    is_ground = shape.fill not in {*STRUCTURAL_FILLS, "void", "none", ""}
    ink = _INKS[shape.style] if shape.style else Ink(GREY, 0.3) if is_ground else _INKS["solid"]
    if ink.stroke:
        # A later body hides this outline, as a pile hides the boundaries of the layers around it.
        # Nothing hides the outline of a void, since what fills it lies against its walls.
        draft.scene.draw(
            [outline], ink, closed=True, layer=GRID if shape.fill in ("void", "none", "") else FILLS
        )
        draft.placer.avoid([*outline, outline[0]])
    if shape.fill not in ("", "none"):
        draft.bodies.append((outline, shape.fill))
    if shape.label or shape.readings:
        later = len(draft.bodies)
        draft.waiting.append(lambda: _name_body(draft, shape, outline, later))


def _round(draft: SketchDraft, shape: Shape, start: float, end: float) -> list[Point]:
    """The points go through the axes, so that the shape is also true on a plot whose scales differ."""
    (x, y), size = shape.points[0], abs(draft.length(shape.radius)) or 1.0
    right, down = (-shape.radius / size if own.backward else shape.radius / size for own in draft.frame)
    points = draft.frame.placed([(x + right * dx, y + down * dy) for dx, dy in arc((0, 0), size, start, end)])
    return [point for point in points if math.isfinite(sum(point))]


def _name_body(draft: SketchDraft, shape: Shape, outline: Sequence[Point], later: int) -> None:
    """Names the body inside the part that later bodies leave in sight. If there is no room, the name gets a leader."""
    label, area = draft.label_of(shape), Rectangle.around(outline)
    places = [
        (start + (end - start) * share, y)
        for y in (area.top + down * area.height for down in (0.5, 0.35, 0.65, 0.2, 0.8))
        for start, end in chords(outline, (1, 0), y)
        for share in (0.5, 0.35, 0.65, 0.25, 0.75, 0.06, 0.94)
    ]
    seen = [
        place for place in places if not any(is_inside(place, other) for other, _ in draft.bodies[later:])
    ]
    is_dark, halo = shape.fill == "steel", draft.fills.colour(shape.fill) or WHITE
    inside = (PlacedText(label, place, False, WHITE if is_dark else BLACK, halo) for place in seen)
    fitting = (text for text in inside if all(is_inside(corner, outline) for corner in text.area.corners))
    if shape.side in DIRECTIONS:
        (x, y), (dx, dy) = area.centre, DIRECTIONS[shape.side]
        edge = (x + dx * area.width / 2, y + dy * area.height / 2)
        draft.placer.beside(label, [edge if shape.kind != "polygon" else (seen or [edge])[0]], (dx, dy))
    elif not draft.placer.try_at(fitting):
        # A name that stands on another body could be taken for that one's.
        anchors = [*seen[:1], *seen[5:9], *seen[9::6]][:8] or [area.centre]
        towards = heading(draft.middle, anchors[0])
        draft.placer.beside(label, anchors, towards, is_taken=lambda place: draft.fill_at(place) != "void")


def draw_line(draft: SketchDraft, shape: Shape, points: list[Point]) -> None:
    ink = _INKS[shape.style or ("thin" if shape.kind == "arrow" else "solid")]
    if ink.stroke:
        draft.scene.draw([zigzag(points[0], points[-1]) if shape.style == "spring" else points], ink)
    anchors, towards = anchors_along(points), draft.outward(points[0], points[-1], shape.side)
    if shape.kind == "arrow" and len(points) > 1:
        draw_arrows(draft.scene, [(points[-2], points[-1])], ink.stroke or BLACK, 0.01, 5)
        if not shape.side:
            anchors, towards = points[-1:], heading(points[-2], points[-1])
    draft.name(shape, anchors, DIRECTIONS.get(shape.side, towards), ink.stroke or BLACK)


def draw_arc(draft: SketchDraft, shape: Shape, points: list[Point]) -> None:
    """Without a radius it marks an angle."""
    start, end = shape.angles
    end = start + max(-math.tau, min(end - start, math.tau))
    curve = _round(draft, shape, start, end) if shape.radius else arc(points[0], _ANGLE_MARK, start, end)
    draft.fills.paint(draft.scene, [points[0], *curve], shape.fill)
    if (ink := _INKS[shape.style or ("solid" if shape.radius else "thin")]).stroke:
        draft.scene.draw([curve], ink)
    draft.name(shape, anchors_along(curve), DIRECTIONS.get(shape.side, at_angle((start + end) / 2)))


def draw_bars(draft: SketchDraft, shape: Shape, points: list[Point]) -> None:
    """Draws bars in section: `count` of them from end to end, or at `spacing` about the middle, or one at each point."""
    total, places = length_of(points), points
    if total and (shape.count or shape.spacing):
        gap = draft.length(shape.spacing) if shape.spacing else total / max(shape.count - 1, 1)
        gap = max(gap, total / _MOST_BARS)
        count = min(shape.count, _MOST_BARS + 1) or int(total / gap + 1e-6) + 1
        first = (total - (count - 1) * gap) / 2
        places = [place for place, _ in along(points, [first + k * gap for k in range(count)])]
    radius, colour = max(draft.length(shape.radius), 0.9), _INKS["bar"].stroke
    draft.scene.draw([arc(place, radius) for place in places], Ink("", fill=colour), True, MARKERS)
    towards = DIRECTIONS.get(shape.side) or draft.outward(points[0], points[-1])
    draft.name(shape, middle_first(places), towards, colour)


def draw_point(draft: SketchDraft, shape: Shape, points: list[Point]) -> None:
    ink = Ink(BLACK, 0.7, WHITE if shape.style == "open" else BLACK)
    draft.scene.draw([arc(point, 1.9) for point in points if shape.style != "none"], ink, True, MARKERS)
    draft.name(shape, points[:1], DIRECTIONS.get(shape.side, at_angle(math.pi / 4)))


def draw_text(draft: SketchDraft, shape: Shape, points: list[Point]) -> None:
    def place() -> None:
        label, halo = draft.label_of(shape), draft.fills.colour(draft.fill_at(points[0])) or WHITE
        if shape.side or not draft.placer.try_at([PlacedText(label, points[0], halo=halo)]):
            draft.placer.beside(label, points[:1], DIRECTIONS.get(shape.side, (0, -1)))

    draft.waiting.append(place)
