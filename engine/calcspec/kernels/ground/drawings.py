"""This module draws pictures of the layers and of the mesh."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from calcspec.exhibits import Axis, Curve, Drawing, Note, Panel
from calcspec.kernels.ground.mesh import GroundMesh
from calcspec.kernels.ground.model import GroundModel
from calcspec.kernels.ground.notes import BOUNDARY_NAMES
from calcspec.prose import Prose

_RADIUS = Axis(Prose("distance from the axis", "中心軸からの距離"), "r", "m")
_DEPTH = Axis(Prose("depth", "深さ"), "z", "m", reverse=True)


def ground(model: GroundModel) -> Drawing:
    """Returns a section under the footing, beside the profile of shear-wave speed."""
    a, tops = model.radius, model.tops
    # A thick last layer would squeeze the others out of sight.
    shown = min(model.bottoms[-1], max(1.5 * tops[-1], tops[-1] + a / 2))
    bottoms = np.append(tops[1:], shown)
    half = 1.5 * a
    section, labels = [], []
    for layer, (top, bottom) in enumerate(zip(tops, bottoms, strict=True)):
        section.append(
            Curve([-half, half, half, -half], [top, top, bottom, bottom], style="area", colour=layer)
        )
        if bottom - top > shown / 30:
            labels.append(Note(0, (top + bottom) / 2, Prose(f"layer {layer + 1}", f"第 {layer + 1} 層")))
    section += _footing(-a, a, shown / 10)
    speeds = Curve(
        np.repeat(model.shear_speed, 2).tolist(), np.column_stack([tops, bottoms]).ravel().tolist()
    )
    # This spans the section's depths, so that the layers line up, and starts the speeds from zero.
    zero = Curve([0, 0], [-shown / 10, shown], style="faint")
    speed = Axis(Prose("shear-wave speed", "せん断波速度"), "V_s", "m/s")
    return Drawing(
        Prose("The ground", "地盤構成"),
        [Panel(section, _RADIUS, _DEPTH, notes=labels), Panel([zero, speeds], speed, _DEPTH)],
    )


def mesh(model: GroundModel, grid: GroundMesh) -> Drawing:
    """Returns the elements of real thickness, with a close view if the model is much larger than the footing."""
    width, depth, close = model.width, grid.depths[-1], 1.5 * model.radius
    base, side = BOUNDARY_NAMES[model.base], BOUNDARY_NAMES[model.side]
    title = Prose(f"{base.en} base, {side.en} side", f"底面：{base.ja}、側面：{side.ja}")
    panels = [_window(model, grid, width, depth, title)]
    if max(width, depth) > 2 * close:
        near = Prose("near the footing", "基礎の近傍")
        panels.append(_window(model, grid, min(width, close), min(depth, close), near))
    return Drawing(Prose("The finite-element mesh", "有限要素メッシュ"), panels)


def _window(model: GroundModel, grid: GroundMesh, width: float, depth: float, title: Prose) -> Panel:
    lines = [(r, 0.0, r, depth) for r in grid.radii if r <= width]
    lines += [(0.0, z, width, z) for z in grid.depths if z <= depth]
    curves = [Curve(*_strokes(lines), style="faint")]
    interfaces = [(0.0, z, width, z) for z in model.tops[1:] if z <= depth]
    if interfaces:
        curves.append(Curve(*_strokes(interfaces), label=Prose("layer boundary", "地層境界")))
    to_scale = 1 / 12 < width / depth < 12
    curves += _footing(0, model.radius, (max(width, depth) if to_scale else depth) / 14)
    return Panel(curves, _RADIUS, _DEPTH, title, to_scale=to_scale)


def _footing(left: float, right: float, height: float) -> list[Curve]:
    places = np.linspace(left, right, 5)
    return [
        Curve([left, right], [0, 0], style="structure"),
        Curve(np.repeat(places, 2).tolist(), [-height, 0] * len(places), style="arrow"),
    ]


def _strokes(segments: Sequence[tuple[float, float, float, float]]) -> tuple[list[float], list[float]]:
    """Each segment is its two ends, and the pen is lifted after it."""
    x, y = np.reshape([(*ends, np.nan, np.nan) for ends in segments], (-1, 2)).T.tolist()
    return x, y
