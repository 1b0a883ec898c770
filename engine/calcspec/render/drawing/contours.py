"""This module draws filled contours, and the bar that gives their colours a value."""

from __future__ import annotations

import math
from itertools import pairwise

from calcspec.exhibits import Panel
from calcspec.lazy import np
from calcspec.render.drawing.scales import Frame, Scale, extent, round_step, tick_texts
from calcspec.render.drawing.scene import FILLS, GRID, Ink, Point, Rectangle, Scene, tint
from calcspec.render.drawing.typesetting import SMALL, line

BAR_ROOM = 62.0
_MOST_BANDS = 12
_ABOVE_ZERO, _BELOW_ZERO = "#c8401e", "#1f62a8"


def field_points(panel: Panel) -> tuple[list[float], list[float]]:
    if not panel.fields:
        return [], []

    xs, ys = ([np.ravel(getattr(field, axis)) for field in panel.fields] for axis in "xy")
    return np.concatenate(xs).tolist(), np.concatenate(ys).tolist()


def draw_contours(scene: Scene, panel: Panel, frame: Frame, lang: str) -> None:
    from contourpy import FillType, LineType, contour_generator

    values = [np.asarray(field.values, dtype=float) for field in panel.fields]
    scale = Scale(panel.z, *extent(np.concatenate([*map(np.ravel, values)]).tolist(), panel.z, 0), 1)
    levels = _levels(panel, scale)
    colours = _colours(levels)
    for field, grid in zip(panel.fields, values, strict=True):
        if min(grid.shape) < 2:
            continue
        x, y = np.asarray(field.x, dtype=float), np.asarray(field.y, dtype=float)
        x, y = np.meshgrid(x, y, indexing="ij") if x.ndim == 1 else (x, y)
        x, y = (
            np.reshape(own.places(each.ravel()), grid.shape) for own, each in zip(frame, (x, y), strict=True)
        )
        known = np.ma.masked_where(~np.isfinite(grid + x + y), grid)
        tracer = contour_generator(x, y, known, fill_type=FillType.OuterOffset, line_type=LineType.Separate)
        # The outer bands are open, so that rounding leaves no hole where the field is at its extreme.
        for band, colour in zip(pairwise([-math.inf, *levels[1:-1], math.inf]), colours, strict=True):
            for points, starts in zip(*tracer.filled(*band), strict=True):
                rings = [
                    _as_points(np.asarray(points)[start:end].tolist()) for start, end in pairwise(starts)
                ]
                scene.draw(rings, Ink(colour, 0.2, colour), closed=True, layer=FILLS)
        for level in levels[1:-1]:
            lines = [_as_points(np.asarray(each).tolist()) for each in tracer.lines(level)]
            scene.draw(lines, Ink("#404040", 0.8 if level == 0 or level in panel.levels else 0.3), layer=GRID)
    _draw_bar(scene, scale, levels, colours, frame, lang)


def _as_points(pairs: list[list[float]]) -> list[Point]:
    return [(x, y) for x, y in pairs]


def _levels(panel: Panel, scale: Scale) -> list[float]:
    """Returns the edges of the bands in SI, from the lowest to the highest."""
    if panel.levels:
        return [
            scale.low,
            *sorted({each for each in panel.levels if scale.low < each < scale.high}),
            scale.high,
        ]
    size = scale.shown_unit()[0]
    step = round_step((scale.high - scale.low) / size, _MOST_BANDS) * size
    return [
        k * step for k in range(math.floor(scale.low / step + 1e-6), math.ceil(scale.high / step - 1e-6) + 1)
    ]


def _colours(levels: list[float]) -> list[str]:
    """Values above zero are red and those below it are blue. The larger a value is, the darker is its colour."""
    middles = [(low + high) / 2 for low, high in pairwise(levels)]
    least = 0.0 if middles[0] < 0 < middles[-1] else min(map(abs, middles))
    span = max(map(abs, middles)) - least or math.inf
    return [
        tint(_ABOVE_ZERO if each > 0 else _BELOW_ZERO, 0.08 + 0.8 * (abs(each) - least) / span)
        for each in middles
    ]


def _draw_bar(
    scene: Scene, scale: Scale, levels: list[float], colours: list[str], frame: Frame, lang: str
) -> None:
    left, height = frame.x.length + 10, max(frame.y.length, 60.0)
    band, size = height / len(colours), scale.shown_unit()[0]
    for place, colour in enumerate(colours):
        box = Rectangle(left, height - (place + 1) * band, left + 8, height - place * band)
        scene.draw([box.corners], Ink("#404040", 0.3, colour), closed=True)
    digits = 4 if scale.high - scale.low > 0.01 * abs(scale.high) else 12
    texts = tick_texts([float(f"{level / size:.{digits}g}") for level in levels], aligned=False)
    right, stride = left, math.ceil(10 / band)
    first = levels.index(0) % stride if 0 in levels else 0
    for place in range(first, len(levels), stride):
        written = scene.write(line(texts[place], size=SMALL), (left + 11, height - place * band), (1, 0))
        right = max(right, written.right)
    scene.write(scale.title(lang, max(height, 110)), (right + 3, height / 2), (1, 0), turned=True)
