"""This module sizes a drawing's panels, and arranges them on a page."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from calcspec.exhibits import Drawing, Panel
from calcspec.render.drawing.contours import BAR_ROOM
from calcspec.render.drawing.glyphs import save_glyphs
from calcspec.render.drawing.panels import (
    AxisRange,
    PlotRange,
    draw_legend,
    draw_panel,
    frame_of,
    has_equal_scales,
    legend_entries,
    ranges_of,
)
from calcspec.render.drawing.scales import Frame
from calcspec.render.drawing.scene import Page, Point, Rectangle, Scene
from calcspec.render.drawing.typesetting import wrapped

MOST_WIDTH, MOST_HEIGHT = 439.0, 566.0
"""These limits are 155 mm and 200 mm, in points."""
NARROW_WIDTH, _NARROW_HEIGHT = 225.0, 125.0
_CHART_WIDTH, _CHART_HEIGHT, _SMALL_CHART_HEIGHT = 315.0, 165.0, 140.0
_STRUCTURE_HEIGHT, _SKETCH_HEIGHT, _PROFILE_HEIGHT = 190.0, 230.0, 250.0
_LEFT_OF_PLOT, _AROUND_PLOT = 38.0, 48.0
_STRUCTURE_SIZE = 290.0
"""A kernel's labels are spaced for a picture this wide, or two thirds as high. More would only fill pages."""
_GAP, _EDGE = 9.0, 2.0
_MOST_NOTES_ABREAST = 30
"""A structure with more labels than this needs the whole width of the page."""

_Drawn = tuple[Scene, Frame]


def compose(drawing: Drawing, lang: str) -> Page:
    panels = drawing.panels or [Panel(())]
    ranges = [ranges_of(panel) for panel in panels]
    most_width = NARROW_WIDTH if drawing.is_narrow and drawing.can_be_narrow else MOST_WIDTH
    if most_width == NARROW_WIDTH:
        frame = frame_of(panels[0], ranges[0], NARROW_WIDTH - _AROUND_PLOT - 2, _NARROW_HEIGHT)
        columns, drawn = 1, [(draw_panel(panels[0], frame, lang), frame)]
    elif drawing.shares_y:
        columns, drawn = len(panels), _profiles(panels, ranges, lang)
    else:
        common = _common_ranges(panels, ranges)
        ranges = [common] * len(panels) if common else ranges
        columns = _columns(panels, ranges)
        rows = math.ceil(len(panels) / columns)
        drawn = [
            _fitted(
                panel, own, columns, rows, lang, "y" if common and place + columns < len(panels) else "xy"
            )
            for place, (panel, own) in enumerate(zip(panels, ranges, strict=True))
        ]
    page = _arranged(panels, drawn, columns, most_width, lang)
    save_glyphs()
    return page


def _common_ranges(panels: Sequence[Panel], ranges: Sequence[PlotRange]) -> PlotRange | None:
    """Views of one structure, such as its load cases, are drawn at one scale so that they can be compared."""
    if not all(panel.to_scale and (panel.x, panel.y) == (panels[0].x, panels[0].y) for panel in panels):
        return None
    x, y = ((min(own[axis][0] for own in ranges), max(own[axis][1] for own in ranges)) for axis in (0, 1))
    size = max(x[1] - x[0], y[1] - y[0])
    is_alike = all(
        abs(a - b) < 0.2 * size for own in ranges for a, b in zip((*own[0], *own[1]), (*x, *y), strict=True)
    )
    return (x, y) if is_alike else None


def _columns(panels: Sequence[Panel], ranges: Sequence[PlotRange]) -> int:
    if not all(map(has_equal_scales, panels)):
        return 1 if len(panels) == 1 else 3 if len(panels) == 3 or len(panels) > 6 else 2
    if any(len(panel.notes) > _MOST_NOTES_ABREAST for panel in panels):
        return 1
    shapes = sorted((y[1] - y[0]) / (x[1] - x[0]) for x, y in ranges)
    # Each sketch has its own scale, so one tall sketch must not squeeze the others.
    shape = shapes[len(shapes) // 2 if panels[0].is_sketch else -1]
    margins = [_LEFT_OF_PLOT if panel.has_axes or panel.is_sketch else _GAP for panel in panels]
    beside = sum(margins) / len(panels) + _GAP + BAR_ROOM * any(panel.fields for panel in panels)

    def height(columns: int) -> float:
        room = MOST_HEIGHT / math.ceil(len(panels) / columns) - _AROUND_PLOT
        return min(min(MOST_WIDTH / columns - beside, _STRUCTURE_SIZE) * shape, room, _STRUCTURE_HEIGHT)

    choices = range(1, min(len(panels), 4) + 1)
    # Side by side takes less of the page, and is worth a somewhat smaller scale.
    least = (0.6 if panels[0].is_sketch or len(panels) == 2 else 0.75) * max(map(height, choices))
    return max((columns for columns in choices if height(columns) >= least), default=choices[-1])


def _fitted(panel: Panel, ranges: PlotRange, columns: int, rows: int, lang: str, numbered: str) -> _Drawn:
    cell = (MOST_WIDTH - 2 * _EDGE - _GAP * (columns - 1)) / columns
    room = max(MOST_HEIGHT / rows - _AROUND_PLOT, 40)
    if panel.is_sketch:
        # A sketch of a few shapes is as clear in less of the page.
        height = min(room, _SKETCH_HEIGHT, 90 + 12 * len(panel.shapes) if panel.shapes else _STRUCTURE_HEIGHT)
        return _fitted_sketch(panel, ranges, cell - 2 * _GAP * (columns > 1), height, lang)
    width = cell - (_LEFT_OF_PLOT if panel.has_axes else _GAP) - BAR_ROOM * bool(panel.fields)
    if has_equal_scales(panel):
        width = (
            min(width, _STRUCTURE_SIZE)
            if panel.to_scale and not panel.fields and _is_stout(ranges)
            else width
        )
        frame = frame_of(panel, ranges, max(width, 40), min(room, _STRUCTURE_HEIGHT))
    else:
        height = min(room, _CHART_HEIGHT if columns < 3 and rows == 1 else _SMALL_CHART_HEIGHT)
        frame = frame_of(panel, ranges, min(width, _CHART_WIDTH), height)
    return draw_panel(panel, frame, lang, numbered), frame


def _is_stout(ranges: PlotRange) -> bool:
    """A long, low structure takes little height even at the full width."""
    (left, right), (low, high) = ranges
    return high - low > 0.25 * (right - left)


def _fitted_sketch(panel: Panel, ranges: PlotRange, cell: float, height: float, lang: str) -> _Drawn:
    """How much room the labels and dimensions take is known only once they are drawn."""
    width = 0.75 * cell if panel.shapes else cell - BAR_ROOM * bool(panel.fields)
    for _ in range(3):
        frame = frame_of(panel, ranges, width, height)
        scene = draw_panel(panel, frame, lang)
        excess = scene.bounds().width - cell
        if excess <= 0 or frame.x.length < 0.36 * cell:
            break
        width = max(frame.x.length - excess - 4, 0.35 * cell)
    return scene, frame


def _profiles(panels: Sequence[Panel], ranges: Sequence[PlotRange], lang: str) -> list[_Drawn]:
    """Draws the panels in one row at one vertical scale.

    The sketches take the width that they need, and the plots share the rest.
    """
    plots = [place for place, panel in enumerate(panels) if not panel.is_sketch]
    axis = replace(panels[plots[0] if plots else 0].y, reverse=any(panel.y.reverse for panel in panels))
    low, high = min(y[0] for _, y in ranges), max(y[1] for _, y in ranges)
    wide = sum(x[1] - x[0] for (x, _), panel in zip(ranges, panels, strict=True) if panel.is_sketch)
    room = max(MOST_WIDTH - 110 * len(plots) - 70 * (len(panels) - len(plots)), 80)
    height = min(_PROFILE_HEIGHT, room * (high - low) / wide) if wide else _PROFILE_HEIGHT

    def drawn(place: int, width: float) -> _Drawn:
        panel = replace(panels[place], y=axis, equal=False)
        frame = frame_of(panel, (ranges[place][0], (low, high)), width, height)
        return draw_panel(panel, frame, lang, "xy" if plots[:1] == [place] else "x"), frame

    sketches = {place: drawn(place, math.inf) for place in range(len(panels)) if place not in plots}
    left = MOST_WIDTH - _LEFT_OF_PLOT - sum(scene.bounds().width + _GAP for scene, _ in sketches.values())
    width = min(max(left / max(len(plots), 1) - _GAP - 8, 55), 170)
    return [sketches.get(place) or drawn(place, width) for place in range(len(panels))]


def _arranged(
    panels: Sequence[Panel], drawn: Sequence[_Drawn], columns: int, most_width: float, lang: str
) -> Page:
    """The plots of a row are level with one another, and those of a column begin at the same place."""
    cell = most_width / columns - _GAP
    legends = [legend_entries(panel, lang, cell) for panel in panels]
    named = [each for each in legends if each]
    has_one_legend = all(each == named[0] for each in named)
    bounds: list[Rectangle] = []
    for panel, (scene, frame), legend in zip(panels, drawn, legends, strict=True):
        plot = frame.area
        own = Rectangle.around([*scene.bounds().corners, *plot.corners])
        room = max(own.width, min(cell, 150))
        title = wrapped(panel.title.text(lang), max(plot.width + 20, room - 40, 90))
        corners = scene.write(title, (plot.width / 2, own.top - 3), (0, -1)).corners if title.runs else []
        if legend and not has_one_legend:
            draw_legend(scene, legend, own.centre[0], own.bottom + 5, room)
            corners += scene.bounds().corners
        own = Rectangle.around([*own.corners, *corners])
        # Sketches have no frames to part them.
        is_parted = panel.is_sketch and len(bounds) % columns > 0
        bounds.append(own._replace(left=own.left - 2 * _GAP * is_parted))
    xs, width = _offsets([[(each.left, each.right) for each in bounds[at::columns]] for at in range(columns)])
    starts = range(0, len(panels), columns)
    ys, height = _offsets([[(each.top, each.bottom) for each in bounds[at : at + columns]] for at in starts])
    scenes: list[tuple[Scene, Point]] = [
        (scene, (xs[place % columns], ys[place // columns])) for place, (scene, _) in enumerate(drawn)
    ]
    if columns > 1 and len(panels) % columns == 1 and panels[-1].is_sketch:
        # A sketch that is alone in the last row stands in the middle.
        scenes[-1] = (scenes[-1][0], (width / 2 - bounds[-1].centre[0], ys[-1]))
    if named and has_one_legend:
        below = Scene()
        entries = legend_entries(panels[legends.index(named[0])], lang, most_width - 20)
        draw_legend(below, entries, 0, 0, max(width, 0.8 * most_width) - 2 * _EDGE)
        size = below.bounds()
        spare = max(size.width + 2 * _EDGE - width, 0)
        scenes = [(scene, (x + spare / 2, y)) for scene, (x, y) in scenes]
        scenes.append((below, ((width + spare) / 2, height + 3)))
        width, height = width + spare, height + 3 + size.bottom + _EDGE
    return Page(scenes, width, height, min(1.0, most_width / width, MOST_HEIGHT / height))


def _offsets(groups: Sequence[Sequence[AxisRange]]) -> tuple[list[float], float]:
    """Returns the origin of each column or row, from how far its panels reach before and after it; and the whole size."""
    origins, end = [], _EDGE - _GAP
    for group in groups:
        origins.append(end + _GAP - min(before for before, _ in group))
        end = origins[-1] + max(after for _, after in group)
    return origins, end + _EDGE
