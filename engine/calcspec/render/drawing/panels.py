"""This module draws one panel: its axes, curves, contours, shapes, title and legend."""

from __future__ import annotations

from collections.abc import Sequence

from calcspec.exhibits import Panel
from calcspec.render.drawing.contours import draw_contours, field_points
from calcspec.render.drawing.curves import CurveLook, draw_curve, draw_sample, styled_curves
from calcspec.render.drawing.placing import GRID_COLOUR, Placer
from calcspec.render.drawing.scales import Frame, Scale, extent
from calcspec.render.drawing.scene import BLACK, FILLS, GRID, Ink, Scene
from calcspec.render.drawing.sketch.drafting import SketchDraft
from calcspec.render.drawing.sketch.shapes import draw_shapes, reach_of
from calcspec.render.drawing.typesetting import (
    SMALL,
    TypesetLabel,
    line,
    stacked,
    symbol_parts,
    wrapped,
)

AxisRange = tuple[float, float]
PlotRange = tuple[AxisRange, AxisRange]
LegendEntry = tuple[CurveLook, TypesetLabel]
_AXIS = Ink(BLACK, 0.6)
_TICK, _SAMPLE, _SMALL_PLOT = 3.0, 22.0, 330.0


def ranges_of(panel: Panel) -> PlotRange:
    """Returns what the panel's axes must span, in SI."""
    xs, ys = field_points(panel)
    for curve in panel.curves:
        xs += curve.x
        ys += curve.y
    for x, y in [*reach_of(panel.shapes, panel.y.reverse), *((note.x, note.y) for note in panel.notes)]:
        xs.append(x)
        ys.append(y)
    if not has_equal_scales(panel):
        margin = 0.0 if panel.fields else 0.05
        return extent(xs, panel.x, margin), extent(ys, panel.y, margin)
    x_range, y_range = (_bare_range(each) for each in (xs, ys))
    size = max(x_range[1] - x_range[0], y_range[1] - y_range[0]) or abs(x_range[0]) or 1.0
    room = size * (1e-4 if panel.is_sketch or (panel.fields and not panel.to_scale) else 0.05)
    return (x_range[0] - room, x_range[1] + room), (y_range[0] - room, y_range[1] + room)


def _bare_range(values: Sequence[float]) -> AxisRange:
    finite = [value for value in values if abs(value) < float("inf")] or [0.0]
    return min(finite), max(finite)


def has_equal_scales(panel: Panel) -> bool:
    return (panel.is_sketch or panel.to_scale or panel.equal) and not (panel.x.log or panel.y.log)


def frame_of(panel: Panel, ranges: PlotRange, width: float, height: float) -> Frame:
    """Returns a frame as large as `width` and `height` allow."""
    (left, right), (low, high) = ranges
    if has_equal_scales(panel):
        scale = min(width / (right - left), height / (high - low))
        width, height = scale * (right - left), scale * (high - low)
    return Frame(
        Scale(panel.x, left, right, width, panel.x.reverse),
        Scale(panel.y, low, high, height, not panel.y.reverse),
    )


def draw_panel(panel: Panel, frame: Frame, lang: str, numbered: str = "xy") -> Scene:
    """An axis that is not `numbered` has no numbers and no title, since a neighbour shows them."""
    scene, plot = Scene(), frame.area
    if panel.fields:
        draw_contours(scene, panel, frame, lang)
    if panel.has_axes:
        _draw_axes(scene, panel, frame, lang, numbered)
    for curve, look in styled_curves(panel):
        draw_curve(scene, frame.points(curve.x, curve.y), look)
    placer = Placer(scene, plot if panel.has_axes else None)
    size = SMALL - 1 if plot.width < _SMALL_PLOT and panel.to_scale else SMALL
    for note, (x, y) in zip(
        panel.notes, frame.placed([(each.x, each.y) for each in panel.notes]), strict=True
    ):
        if not abs(x + y) < float("inf") or not note.text:
            continue
        if note.towards:
            label = stacked(
                line(each, size=size) for each in note.text.text(lang).replace(" (", "\n(", 1).split("\n")
            )
            placer.beside(label, [(x, y)], (note.towards[0], -note.towards[1]))
        else:
            placer.near(line(note.text.text(lang), size=size), (x, y))
    if panel.shapes:
        draw_shapes(SketchDraft(scene, frame, placer, lang), panel.shapes)
    return scene


def _draw_axes(scene: Scene, panel: Panel, frame: Frame, lang: str, numbered: str) -> None:
    width, height = frame.x.length, frame.y.length
    x_ticks, y_ticks = frame.x.ticks(level=True), frame.y.ticks(level=False)
    if panel.to_scale:
        scene.draw([[(0, 0), (0, height), (width, height)]], _AXIS, layer=GRID)
    else:
        grid = [[(x, 0.0), (x, height)] for x, _ in x_ticks] + [[(0.0, y), (width, y)] for y, _ in y_ticks]
        scene.draw([] if panel.fields else grid, Ink(GRID_COLOUR, 0.5), layer=FILLS)
        scene.draw([frame.area.corners], _AXIS, closed=True, layer=GRID)
    marks = [[(x, height), (x, height + _TICK)] for x, _ in x_ticks]
    marks += [[(-_TICK, y), (0, y)] for y, _ in y_ticks]
    marks += [[(x, height), (x, height + _TICK / 2)] for x in frame.x.minor_ticks()]
    marks += [[(-_TICK / 2, y), (0, y)] for y in frame.y.minor_ticks()]
    scene.draw(marks, _AXIS, layer=GRID)
    if "x" in numbered:
        for x, label in x_ticks:
            scene.write(label, (x, height + _TICK + 2), (0, 1))
        scene.write(frame.x.title(lang, max(width + 10, 70)), (width / 2, height + _TICK + SMALL + 5), (0, 1))
    if "y" in numbered:
        left = min(
            (scene.write(label, (-_TICK - 2, y), (-1, 0)).left for y, label in y_ticks), default=-_TICK
        )
        scene.write(frame.y.title(lang, max(height + 10, 90)), (left - 3, height / 2), (-1, 0), turned=True)


def legend_entries(panel: Panel, lang: str, width: float) -> list[LegendEntry]:
    room, size = width - _SAMPLE - 5, SMALL + 0.5
    return [
        (look, wrapped(curve.label.text(lang), room, symbol_parts(curve.symbol), size, centred=False))
        for curve, look in styled_curves(panel)
        if curve.label or curve.symbol
    ]


def draw_legend(
    scene: Scene, entries: Sequence[LegendEntry], middle: float, top: float, width: float
) -> None:
    """Draws the legend in as few rows as `width` allows. It stands outside the plot, where it hides nothing."""
    for count in range(len(entries), 0, -1):
        widths = [max(label.width for _, label in entries[at::count]) + _SAMPLE + 17 for at in range(count)]
        if sum(widths) - 12 <= width or count == 1:
            break
    for start in range(0, len(entries), count) if entries else ():
        row, x = entries[start : start + count], middle - (sum(widths) - 12) / 2
        height = max(label.height for _, label in row)
        for (look, label), room in zip(row, widths, strict=False):
            draw_sample(scene, (x, top + height / 2), _SAMPLE, look)
            scene.write(label, (x + _SAMPLE + 5, top + height / 2), (1, 0))
            x += room
        top += height + 2
