"""Draws each style of curve. Curves differ by dashes and markers too, so that they survive a grey copy."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgb
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch, Patch
from matplotlib.path import Path
from numpy.typing import NDArray

COLOURED = ("line", "dashed", "marked", "points", "area")

Points = NDArray[np.float64]

_COLOURS = ("#14508c", "#d1580f", "#1d8a62", "#9c4f96", "#a8860b", "#3fa0cf", "#b3243a", "#555555")
_DASHES: tuple[Any, ...] = (
    "-",
    (0, (5, 2)),
    (0, (6, 1.5, 1.2, 1.5)),
    (0, (1.2, 1.4)),
    (0, (9, 2)),
    (0, (6, 1.5, 1.2, 1.5, 1.2, 1.5)),
    (0, (2.6, 2.6)),
)
_MARKERS = "os^Dv<>"
_MOST_MARKERS = 40
_SUPPORT = Path([(0, 0), (-0.65, -1), (0.65, -1), (0, 0)], closed=True)


def draw_curve(axes: Axes, points: Points, style: str, colour: int | None, rank: int) -> Artist:
    """`rank` counts the legend's earlier lines of this style. Returns the curve's sign for a legend."""
    ink = "black" if colour is None else _COLOURS[colour % len(_COLOURS)]
    if style == "area":
        return _area(axes, points, ink)
    if style == "arrow":
        return _arrows(axes, points, ink)
    marker = _MARKERS[rank % len(_MARKERS)]
    looks: dict[str, dict[str, Any]] = {
        "line": {"linestyle": _DASHES[rank % len(_DASHES)], "marker": marker if len(points) == 1 else ""},
        "dashed": {"linestyle": _DASHES[1 + rank % (len(_DASHES) - 1)]},
        "marked": {
            "linestyle": _DASHES[rank % len(_DASHES)],
            "marker": marker,
            "markerfacecolor": "white" if rank % 2 else ink,
            "markevery": 1 + len(points) // _MOST_MARKERS,
        },
        "points": {"linestyle": "", "marker": marker, "markersize": 3.2, "zorder": 3},
        "structure": {"color": "black", "linewidth": 1.8, "zorder": 1.9},
        "faint": {"color": "0.6", "linewidth": 0.5, "zorder": 1.7},
        "support": {"linestyle": "", "marker": _SUPPORT, "markersize": 15, "markerfacecolor": "white"},
    }
    look: dict[str, Any] = {"color": ink, "linewidth": 1.3, "markeredgewidth": 0.8} | looks[style]
    return axes.plot(points[:, 0], points[:, 1], **look)[0]


def _area(axes: Axes, points: Points, ink: str) -> Artist:
    runs = np.split(points, np.flatnonzero(np.isnan(points).any(axis=1)))
    shapes = [shape for run in runs if len(shape := run[~np.isnan(run).any(axis=1)])]
    red, green, blue = (0.8 + 0.2 * part for part in to_rgb(ink))
    # Tints, not transparency, which not every format has; the edges lie above every tint.
    axes.add_collection(PolyCollection(shapes, facecolors=[(red, green, blue)], linewidths=0, zorder=0.4))
    axes.add_collection(PolyCollection(shapes, facecolors="none", edgecolors=ink, linewidths=0.7, zorder=1.8))
    return Patch(facecolor=(red, green, blue), edgecolor=ink, linewidth=0.7)


def _arrows(axes: Axes, points: Points, ink: str) -> Artist:
    for tail, head in zip(points[::2], points[1::2], strict=False):
        if np.isfinite([tail, head]).all() and (tail != head).any():
            arrow = FancyArrowPatch(
                tuple(tail), tuple(head), arrowstyle="-|>", mutation_scale=6, shrinkA=0, shrinkB=0, zorder=2.5
            )
            arrow.set(color=ink, linewidth=0.7, in_layout=False)
            axes.add_artist(arrow)
    axes.update_datalim(points[np.isfinite(points).all(axis=1)])
    return Line2D([], [], color=ink, linewidth=0.7, marker=">")
