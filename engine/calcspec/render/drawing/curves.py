"""This module draws each style of curve. Curves differ by dashes and markers too, so that they survive a grey copy."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from calcspec.exhibits import Curve, Panel
from calcspec.render.drawing.scene import (
    BLACK,
    COLOURS,
    FILLS,
    GREY,
    GRID,
    MARKERS,
    WHITE,
    Ink,
    Point,
    Scene,
    arc,
    draw_arrows,
    tint,
)

_COLOURED = ("line", "dashed", "marked", "points", "area")
_DASHES: tuple[tuple[float, ...], ...] = (
    (),
    (6, 2.5),
    (7.5, 2, 1.5, 2),
    (1.5, 1.8),
    (11, 2.5),
    (7.5, 2, 1.5, 2, 1.5, 2),
    (3.2, 3.2),
)
_MARKERS = (
    arc((0, 0), 1.9)[:-1],
    [(-1.7, -1.7), (1.7, -1.7), (1.7, 1.7), (-1.7, 1.7)],
    [(0, -2.4), (2.2, 1.6), (-2.2, 1.6)],
    [(0, -2.4), (2.4, 0), (0, 2.4), (-2.4, 0)],
    [(0, 2.4), (-2.2, -1.6), (2.2, -1.6)],
    [(-2.4, 0), (1.6, -2.2), (1.6, 2.2)],
    [(2.4, 0), (-1.6, 2.2), (-1.6, -2.2)],
)
_SUPPORT = [(0.0, 0.0), (4.9, 7.5), (-4.9, 7.5)]
_MOST_MARKERS = 40
_UNSEEN = 0.03
"""A point that lies nearer than this to the line through its neighbours is left out."""


class CurveLook(NamedTuple):
    """`rank` counts the legend's earlier curves of this style, and chooses the dashes and the marker."""

    style: str
    colour: str
    rank: int


def styled_curves(panel: Panel) -> Iterator[tuple[Curve, CurveLook]]:
    colours = 0
    ranks: Counter[str] = Counter()
    has_dashed = any(curve.style == "dashed" for curve in panel.curves)
    for curve in panel.curves:
        colour = curve.colour
        if colour is None and curve.style in _COLOURED:
            colour, colours = colours, colours + 1
        is_named = bool(curve.label or curve.symbol)
        rank = ranks[curve.style] if is_named and not panel.to_scale else 0
        ranks[curve.style] += is_named
        if has_dashed and curve.style == "line" and rank:
            rank += 2
        yield (
            curve,
            CurveLook(curve.style, BLACK if colour is None else COLOURS[colour % len(COLOURS)], rank),
        )


def draw_curve(scene: Scene, points: Sequence[Point], look: CurveLook) -> None:
    style, colour, rank = look
    if style == "arrow":
        pairs = zip(points[::2], points[1::2], strict=False)
        draw_arrows(scene, [pair for pair in pairs if 0 < math.dist(*pair) < math.inf], colour, 0.7, 3.2)
        return
    lines = _unbroken(points)
    every = [point for line in lines for point in line]
    marker = _MARKERS[rank % len(_MARKERS)]
    if style == "support":
        _mark(scene, every, _SUPPORT, Ink(colour, 0.8, WHITE))
    elif style == "points":
        _mark(scene, every, marker, Ink("", fill=colour))
    elif style == "area":
        shapes = [_simplified(line) for line in lines]
        # Each is filled alone, so that two that overlap leave no hole. The edges lie above every fill.
        for shape in shapes:
            scene.draw([shape], Ink("", fill=tint(colour, 0.2)), closed=True, layer=FILLS)
        scene.draw(shapes, Ink(colour, 0.7), closed=True, layer=GRID)
    elif style == "structure":
        scene.draw(lines, Ink(BLACK, 1.6, round_ends=True))
    elif style == "faint":
        scene.draw(lines, Ink(GREY, 0.5), layer=GRID)
    else:
        dashes = _DASHES[1 + rank % (len(_DASHES) - 1)] if style == "dashed" else _DASHES[rank % len(_DASHES)]
        scene.draw([_simplified(line) for line in lines], Ink(colour, 1.2, dashes=dashes))
        # A point between two gaps has no line to show it.
        marked = [line[0] for line in lines if len(line) == 1]
        marked += every[:: 1 + len(every) // _MOST_MARKERS] if style == "marked" else []
        _mark(scene, marked, marker, Ink(colour, 0.8, WHITE if rank % 2 else colour))


def draw_sample(scene: Scene, left: Point, width: float, look: CurveLook) -> None:
    """Draws the curve's sign in a legend."""
    x, y = left
    middle, ends = (x + width / 2, y), [left, (x + width, y)]
    if look.style == "area":
        draw_curve(scene, [(x, y - 3), (x + width, y - 3), (x + width, y + 3), (x, y + 3)], look)
    elif look.style in ("points", "support"):
        draw_curve(scene, [middle], look)
    elif look.style == "marked":
        draw_curve(scene, ends, look._replace(style="line"))
        draw_curve(scene, [middle], look)
    else:
        draw_curve(scene, ends, look)


def _mark(scene: Scene, points: Sequence[Point], marker: Sequence[Point], ink: Ink) -> None:
    shapes = [[(x + dx, y + dy) for dx, dy in marker] for x, y in dict.fromkeys(points)]
    scene.draw(shapes, ink, closed=True, layer=MARKERS)


def _unbroken(points: Sequence[Point]) -> list[list[Point]]:
    lines: list[list[Point]] = [[]]
    for point in points:
        if math.isfinite(point[0] + point[1]):
            lines[-1].append(point)
        elif lines[-1]:
            lines.append([])
    return [line for line in lines if line]


def _simplified(line: Sequence[Point]) -> list[Point]:
    """Removes the points that lie on a straight stretch, of which a frame's diagrams have thousands."""
    kept, last = [line[0]], line[0]
    x0, y0 = last
    dx = dy = reach = 0.0
    for point in line[1:]:
        x, y = point[0] - x0, point[1] - y0
        along = x * dx + y * dy
        if reach and (abs(x * dy - y * dx) > _UNSEEN or along < reach):
            kept.append(last)
            x0, y0 = last
            x, y, reach = point[0] - x0, point[1] - y0, 0.0
        if reach:
            reach = along
        elif reach := math.hypot(x, y):
            dx, dy = x / reach, y / reach
        last = point
    return [*kept, last] if len(line) > 1 else kept
