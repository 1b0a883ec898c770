"""This module draws the model and its deformed shape in an oblique view, and contours of moment on each plate."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from calcspec.exhibits import Axis, Curve, CurveStyle, Drawing, Field, Note, Panel
from calcspec.kernels.arrays import Floats
from calcspec.kernels.shell.results import Results
from calcspec.prose import Prose

_VIEW = np.array([[1.0, 0.0], [0.45, 0.35], [0.0, 1.0]])
"""This matrix maps x, y and z to the page. The axis z points up, and y away from the reader."""
_LINES_DRAWN = 8
_PAGE_SHAPE = 2.0
"""This is the width of the room for contours, divided by its height."""
_LONGEST_SHAPE = 2.5


def _curve(lines: list[Floats], style: CurveStyle) -> Curve:
    gap = np.full((1, 3), np.nan)
    x, y = (np.concatenate([part for line in lines for part in (line, gap)]) @ _VIEW).T
    return Curve(x.tolist(), y.tolist(), style=style)


def _mesh_lines(results: Results, points: Floats, most: int | None) -> list[Floats]:
    """Returns both edges and evenly chosen lines between them, on each plate and in each direction."""
    lines = []
    for grid in results.analysis.mesh.grids:
        for nodes in (grid.nodes, grid.nodes.T):
            chosen = np.linspace(0, len(nodes) - 1, min(most or len(nodes), len(nodes))).round().astype(int)
            lines += list(points[nodes[chosen]])
    return lines


def _model(results: Results, case: int) -> Drawing:
    plates, points = results.analysis.model.plates, results.analysis.mesh.points
    mesh = [line[[0, -1]] for line in _mesh_lines(results, points, None)]
    edges = [line[[0, -1]] for line in _mesh_lines(results, points, 2)]
    centres = (plates.outline(plate).mean(axis=0) @ _VIEW for plate in range(len(plates.names)))
    names = [
        Note(float(x), float(y), Prose(name)) for (x, y), name in zip(centres, plates.names, strict=True)
    ]
    panel = Panel([_curve(mesh, "faint"), _curve(edges, "structure")], notes=names, is_sketch=True)
    return Drawing(Prose("Model and mesh", "解析モデルと要素分割"), [panel])


def _deformed_shape(results: Results, case: int) -> Drawing:
    points, moved = results.analysis.mesh.points, results.analysis.displacements[:, :, case]
    largest = float(np.linalg.norm(moved, axis=1).max())
    wanted = (
        0.12 * float(results.analysis.model.plates.lengths.min(axis=1).max()) / largest if largest else 1.0
    )
    factor = float(f"{wanted:.1g}")
    curves = [
        _curve(_mesh_lines(results, points + factor * moved, _LINES_DRAWN + 1), "faint"),
        _curve(_mesh_lines(results, points, 2), "dashed"),
        _curve(_mesh_lines(results, points + factor * moved, 2), "structure"),
    ]
    title = Prose(
        f"greatest {1e3 * largest:.3g} mm, drawn × {factor:,.10g}; dashed before loading",
        f"最大 {1e3 * largest:.3g} mm、表示倍率 {factor:,.10g}、破線は変形前",
    )
    return Drawing(Prose("Deformed shape", "変形図"), [Panel(curves, title=title, is_sketch=True)])


def _extremes(moments: Floats, largest: float) -> Prose:
    """The extremes are in kN·m/m, to three digits of the largest moment on any plate."""
    decimals = max(2 - math.floor(math.log10(largest / 1e3)), 0) if largest else 0
    low, high = (
        f"{round(float(each) / 1e3, decimals) + 0.0:,.{decimals}f}".replace("-", "−")
        for each in (moments.min(), moments.max())
    )
    return Prose(f"{low} to {high}", f"{low}～{high}")


def _contours(force: str, results: Results, case: int) -> Drawing:
    """A long plate is drawn shorter than it is, so that the others stay readable."""
    plates = results.analysis.model.plates
    shown = np.minimum(plates.lengths, _LONGEST_SHAPE * plates.lengths.min(axis=1, keepdims=True))
    gap, count = 0.15 * float(shown.max()), len(plates.names)
    pitch = float(shown[:, 1].max()) + 2 * gap

    def extent(in_a_row: int) -> float:
        """The less this is, the larger the plates can be drawn."""
        widths = np.add.reduceat(shown[:, 0] + gap, np.arange(0, count, in_a_row))
        return max(float(widths.max()), _PAGE_SHAPE * pitch * len(widths))

    in_a_row = min(range(1, count + 1), key=extent)
    largest = max(float(np.abs(results.field(plate, force, case)[2]).max()) for plate in range(count))
    fields, outlines, names, left = [], [], [], 0.0
    for plate, (width, height) in enumerate(shown.tolist()):
        row, column = divmod(plate, in_a_row)
        left, bottom = left * bool(column), -row * pitch
        u, v, values = results.field(plate, force, case)
        x, y = left + u * width / u[-1], bottom + v * height / v[-1]
        fields.append(Field(x.tolist(), y.tolist(), values.tolist()))
        outlines.append(
            Curve(x[[0, -1, -1, 0, 0]].tolist(), y[[0, 0, -1, -1, 0]].tolist(), style="structure")
        )
        names.append(Note(left + width / 2, bottom + height + gap / 2, Prose(plates.names[plate])))
        names.append(Note(left + width / 2, bottom - gap / 2, _extremes(values, largest)))
        left += width + gap
    is_shortened = bool((shown < plates.lengths).any())
    title = Prose(
        "u to the right, v upwards" + "; long plates are drawn shortened" * is_shortened,
        "u は右向き、v は上向き" + "（長い板は縮めて示す）" * is_shortened,
    )
    scale = Axis(symbol=f"M_{force[1:]}", unit="kN*m/m")
    panel = Panel(outlines, title=title, notes=names, is_sketch=True, fields=fields, z=scale)
    return Drawing(
        Prose(f"Moment in the span along {force[1:]}", f"{force[1:]} 方向の曲げモーメント"), [panel]
    )


DRAWINGS: dict[str, Callable[[Results, int], Drawing]] = {
    "model": _model,
    "deformed_shape": _deformed_shape,
    "moment_u": partial(_contours, "Mu"),
    "moment_v": partial(_contours, "Mv"),
}
