"""Lays out a drawing's panels, with their axes and legends."""

from __future__ import annotations

import math
import textwrap
from collections import Counter
from collections.abc import Sequence
from typing import Any, Literal, cast

import numpy as np
from matplotlib import ticker
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis as Ruler
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke
from matplotlib.transforms import ScaledTranslation

from calcspec.diagnostics import display_width
from calcspec.exhibits import Axis, Drawing, Panel
from calcspec.render.characters import showable
from calcspec.render.drawing.curves import COLOURED, Points, draw_curve
from calcspec.render.drawing.style import Label, label
from calcspec.units import parse_unit

# In inches.
_FULL_WIDTH, _CHART_WIDTH, _MOST_HEIGHT = 6.1, 5.2, 7.8
_CHART_HEIGHT, _MOST_SKETCH_HEIGHT = 3.1, 3.0
_AXIS_MARGIN = 0.65
_CHARACTER = 0.066
_LEGEND_ROW = 0.19


def compose(drawing: Drawing, lang: str) -> Figure:
    panels = drawing.panels or [Panel(())]
    columns, height = _grid(panels)
    rows = math.ceil(len(panels) / columns)
    is_lone_chart = len(panels) == 1 and not panels[0].to_scale
    width = _CHART_WIDTH if is_lone_chart else _FULL_WIDTH
    entries = max(sum(bool(curve.label or curve.symbol) for curve in panel.curves) for panel in panels)
    total = min(rows * (height + _LEGEND_ROW * math.ceil(entries / 2)), _MOST_HEIGHT)
    figure = Figure(figsize=(width, total), layout="constrained")
    for place, panel in enumerate(panels, 1):
        axes = figure.add_subplot(rows, columns, place)
        note_size = 6 if panel.to_scale and columns > 1 else 7.5
        drawn = _draw_panel(axes, panel, lang, width / columns, note_size)
        if drawn:
            _legend(axes, drawn, width / columns, is_alone=len(panels) == 1)
    return figure


def _grid(panels: Sequence[Panel]) -> tuple[int, float]:
    """The number of columns, and the height of a row."""
    if not all(panel.to_scale for panel in panels):
        columns = 1 if len(panels) == 1 else 3 if len(panels) == 3 or len(panels) > 6 else 2
        return columns, _CHART_HEIGHT
    shape = max(map(_shape, panels))

    def fitted(columns: int) -> tuple[float, int, float]:
        room = min(_MOST_HEIGHT / math.ceil(len(panels) / columns) - _AXIS_MARGIN, _MOST_SKETCH_HEIGHT)
        height = min((_FULL_WIDTH / columns - _AXIS_MARGIN) * shape, room)
        return height, columns, max(height, 0.6) + _AXIS_MARGIN + 0.1

    choices = [fitted(columns) for columns in range(1, min(len(panels), 4) + 1)]
    # Side by side takes less of the page, and is worth a somewhat smaller scale.
    return [choice for choice in choices if choice[0] >= 0.75 * max(choices)[0]][-1][1:]


def _shape(panel: Panel) -> float:
    """Height over width."""
    points = [_points(curve.x, curve.y, panel) for curve in panel.curves]
    everything = np.vstack([np.empty((0, 2)), *points, _note_places(panel)])
    everything = everything[np.isfinite(everything).all(axis=1)]
    if not len(everything) or not (size := np.ptp(everything, axis=0)).any():
        return 0.5
    width, height = size + 0.12 * size.max()
    return float(height / width)


def _points(x: Sequence[float], y: Sequence[float], panel: Panel) -> Points:
    columns = []
    for values, axis in ((x, panel.x), (y, panel.y)):
        shown = parse_unit(axis.unit).from_si(np.asarray(values, dtype=float))
        columns.append(np.where(np.isfinite(shown) & ((shown > 0) | (not axis.log)), shown, np.nan))
    return np.column_stack(columns)


def _note_places(panel: Panel) -> Points:
    return _points([note.x for note in panel.notes], [note.y for note in panel.notes], panel)


def _draw_panel(
    axes: Axes, panel: Panel, lang: str, width: float, note_size: float
) -> list[tuple[Artist, Label]]:
    """Returns the entries of the legend."""
    entries = []
    colours = 0
    ranks: Counter[str] = Counter()
    has_dashed = any(curve.style == "dashed" for curve in panel.curves)
    for curve in panel.curves:
        colour = curve.colour
        if colour is None and curve.style in COLOURED:
            colour, colours = colours, colours + 1
        is_named = bool(curve.label or curve.symbol)
        rank = ranks[curve.style] if is_named and not panel.to_scale else 0
        ranks[curve.style] += is_named
        if has_dashed and curve.style == "line" and rank:
            rank += 2
        artist = draw_curve(axes, _points(curve.x, curve.y, panel), curve.style, colour, rank)
        if is_named:
            entries.append((artist, label(_wrapped(curve.label.text(lang), width - 1.2), curve.symbol)))
    places = _note_places(panel)
    halo = [withStroke(linewidth=1.6, foreground="white")]
    for note, (x, y) in zip(panel.notes, places, strict=True):
        if np.isfinite([x, y]).all():
            words = showable(note.text.text(lang))
            axes.text(
                x, y, words, ha="center", va="center", size=note_size, path_effects=halo, in_layout=False
            )
            axes.update_datalim([(x, y)])
    axes.set_title(_wrapped(panel.title.text(lang), width - 0.5))
    _scales(axes, panel)
    _ruler(axes.xaxis, panel.x, lang, width - 0.6)
    _ruler(axes.yaxis, panel.y, lang, _CHART_HEIGHT - 0.4)
    return entries


def _scales(axes: Axes, panel: Panel) -> None:
    if panel.x.log and np.isfinite(axes.dataLim.x1):
        axes.set_xscale("log")
    if panel.y.log and np.isfinite(axes.dataLim.y1):
        axes.set_yscale("log")
    if panel.to_scale:
        axes.margins(0.06)
        axes.set_aspect("equal", adjustable="datalim")
        axes.spines[["top", "right"]].set_visible(False)
    else:
        axes.grid(True)
    axes.autoscale_view()
    axes.xaxis.set_inverted(panel.x.reverse)
    axes.yaxis.set_inverted(panel.y.reverse)


def _ruler(ruler: Ruler, axis: Axis, lang: str, length: float) -> None:
    title = label(_wrapped(axis.label.text(lang), length - 0.5), axis.symbol, parse_unit(axis.unit).pretty)
    ruler.set_label_text(title.text, **title.properties)
    low, high = sorted(ruler.get_view_interval())
    if ruler.get_scale() == "log":
        if high < 30 * low:
            ruler.set_major_locator(
                ticker.LogLocator(subs=(1, 2, 5)) if high > 4 * low else ticker.MaxNLocator(5)
            )
        ruler.set_minor_formatter(ticker.NullFormatter())
    else:
        is_crowded = ruler is ruler.axes.xaxis and len(_tick(max(-low, high), digits=2)) > 5
        most: int | Literal["auto"] = max(2, int(length * 1.1)) if is_crowded else "auto"
        ruler.set_major_locator(ticker.MaxNLocator(most, steps=[1, 2, 5, 10], integer=axis.integer))
    # Every tick shows its whole value: an offset or a factor in a corner is easily missed.
    residue = 0 if axis.log else 1e-9 * (high - low)
    ruler.set_major_formatter(lambda value, _: _tick(value if abs(value) > residue else 0))


def _tick(value: float, digits: int = 12) -> str:
    value = float(f"{value:.{digits}g}")
    if value == 0 or 1e-4 <= abs(value) < 1e9:
        return f"{value:,.12g}".replace("-", "−")
    mantissa, exponent = f"{value:.11e}".split("e")
    power = str(int(exponent)).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return f"{float(mantissa):.12g}×10{power}".replace("-", "−")


def _legend(axes: Axes, entries: list[tuple[Artist, Label]], width: float, is_alone: bool) -> None:
    """Outside the plot, where it hides nothing."""
    widest = 0.65 + _CHARACTER * max(display_width(entry.text.split("$")[0]) + 3 for _, entry in entries)
    columns = max(1, min(len(entries), int((width - 0.3) / widest)))
    handles, blanks = [artist for artist, _ in entries], ["x"] * len(entries)
    if is_alone:
        legend = axes.figure.legend(handles, blanks, loc="outside lower center", ncols=columns)
    else:
        below = axes.figure.dpi_scale_trans + ScaledTranslation(0.5, 0, cast(Any, axes.transAxes))
        legend = axes.legend(
            handles, blanks, loc="upper center", bbox_to_anchor=(0, -0.4), bbox_transform=below, ncols=columns
        )
    for text, (_, entry) in zip(legend.get_texts(), entries, strict=True):
        text.set(text=entry.text, **entry.properties)


def _wrapped(words: str, width: float) -> str:
    words = showable(words)
    characters = int(width / _CHARACTER * len(words) / max(display_width(words), 1))
    return textwrap.fill(words, max(characters, 8), max_lines=4, placeholder="…")
