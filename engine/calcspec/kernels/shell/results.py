"""This module holds the kernel's output tables, and how far they change between two meshes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from calcspec.kernels.arrays import Floats, without_residue
from calcspec.kernels.shell.analysis import ShellAnalysis
from calcspec.kernels.shell.element import FORCES
from calcspec.kernels.shell.ports import OUTPUTS
from calcspec.kernels.shell.recovery import at_lines, either_side, from_nodes

_NU, _NV, _NUV, _MU, _MV = range(5)
_RESIDUE = 1e3


class MeshChange(NamedTuple):
    """This is the greatest change of one kind of result, as a share of the largest result of that kind in its case."""

    share: float
    name: str
    column: str
    case: str


class Results:
    """Each array is indexed by row, column of the output table, and case."""

    def __init__(self, analysis: ShellAnalysis) -> None:
        self.analysis, model = analysis, analysis.model
        count = len(model.cases)
        self.fields = [self._on_nodes(plate) for plate in range(len(model.plates.names))]
        self.names = {"at": model.point_names, "across": model.cut_names, "peaks": model.plates.names}
        self.tables = {
            "at": np.reshape([self._point(row) for row in range(len(model.point_names))], (-1, 11, count)),
            "across": np.reshape([self._cut(row) for row in range(len(model.cut_names))], (-1, 3, count)),
            "peaks": np.array([self._peaks(plate) for plate in range(len(self.fields))]),
        }

    def values(self) -> dict[str, object]:
        analysis, cases = self.analysis, self.analysis.model.cases
        values: dict[str, object] = {"elements": analysis.mesh.element_count}
        for name, numbers in self.tables.items():
            cleaned = without_residue(numbers, _RESIDUE * self._scales(name))
            values[name] = {
                "case": np.repeat(np.array(cases, dtype=object), len(numbers)),
                "name": np.array(self.names[name] * len(cases), dtype=object),
            } | {column: cleaned[:, index].T.ravel() for index, column in enumerate(_columns(name))}
        sums = np.concatenate([analysis.loads, analysis.reactions])
        sums = without_residue(sums, max(_RESIDUE, 1e12 * analysis.imbalance) * np.abs(sums).max(axis=0))
        values["totals"] = {
            "case": np.array(cases, dtype=object),
            **dict(zip(_columns("totals"), sums, strict=True)),
        }
        return values

    def changes_from(self, coarse: Results) -> dict[str, MeshChange]:
        """Returns the changes of the displacements, of the bending moments, and of the forces across cuts."""
        found: dict[str, MeshChange] = {}
        for table, numbers in self.tables.items():
            shares = np.abs(numbers - coarse.tables[table]) / self._scales(table)
            for index, column in enumerate(_columns(table) if len(numbers) else ()):
                row, case = np.unravel_index(shares[:, index].argmax(), shares[:, index].shape)
                change = MeshChange(
                    float(shares[row, index, case]),
                    self.names[table][row],
                    column,
                    self.analysis.model.cases[case],
                )
                if kind := _COMPARED.get(_unit(table, column)):
                    found[kind] = max(found.get(kind, change), change)
        return found

    def _scales(self, table: str) -> Floats:
        """Returns the size of each column's kind of result anywhere in the model. A force sets a floor for a moment."""
        analysis, plates = self.analysis, self.analysis.model.plates
        largest = np.max([np.abs(field).max(axis=(0, 1)) for *_, field in self.fields], axis=0)
        force = np.maximum(largest[:_MU].max(axis=0), largest[-2:].max(axis=0))
        moment = np.maximum(largest[_MU:-2].max(axis=0), force * plates.thickness.min() / 100)
        whole = np.maximum(np.abs(analysis.loads).max(axis=0), self.tables["peaks"][:, -2:].max(axis=(0, 1)))
        width = plates.lengths.min(axis=1).max()
        whole = np.maximum(whole, force * width / 10)
        displacement = np.abs(analysis.displacements).max(axis=(0, 1))
        by_unit = {"mm": displacement, "kN/m": force, "kN*m/m": moment, "kN": whole, "kN*m": moment * width}
        return np.stack([by_unit[_unit(table, column)] for column in _columns(table)]).clip(
            np.finfo(float).tiny
        )

    def _on_nodes(self, plate: int) -> tuple[Floats, Floats, Floats]:
        """Returns the places along u and along v, and the forces there."""
        (u, along_u), (v, along_v) = (at_lines(self.analysis.mesh.grids[plate], axis) for axis in (0, 1))
        return u, v, _weighted(along_u, along_v, self.analysis.forces[plate])

    def _point(self, row: int) -> Floats:
        analysis, points = self.analysis, self.analysis.model.points
        plate, place = points.plate[row], points.low[row]
        grid, tolerance = analysis.mesh.grids[plate], analysis.model.plates.tolerance
        along_u, along_v = (from_nodes(grid, axis, place[axis])[None] for axis in (0, 1))
        moved = _weighted(along_u, along_v, analysis.displacements[grid.nodes])[0, 0]
        along_u, along_v = (either_side(grid, axis, place[axis], tolerance) for axis in (0, 1))
        sides = _weighted(along_u, along_v, analysis.forces[plate])
        return np.concatenate([moved, _greater(sides.reshape(-1, *sides.shape[2:]))])

    def _cut(self, row: int) -> Floats:
        analysis, cuts = self.analysis, self.analysis.model.cuts
        plate, axis = cuts.plate[row], int(cuts.low[row, 0] != cuts.high[row, 0])
        weights = either_side(
            analysis.mesh.grids[plate], axis, cuts.low[row, axis], analysis.model.plates.tolerance
        )
        return _greater(self._summed(plate, axis, weights)[:, [_NU + axis, _NUV, _MU + axis]])

    def _summed(self, plate: int, axis: int, weights: Floats) -> Floats:
        """Returns the forces on whole cuts across the plate, at the places along `axis` that `weights` read."""
        widths = np.diff(self.analysis.mesh.grids[plate].lines[1 - axis])
        return np.tensordot(weights, np.tensordot(widths, self.analysis.forces[plate], (0, 1 - axis)), 1)

    def _peaks(self, plate: int) -> Floats:
        grid, field = self.analysis.mesh.grids[plate], self.fields[plate][2]
        moved = np.linalg.norm(self.analysis.displacements[grid.nodes], axis=2).max(axis=(0, 1))
        moments = [
            extreme(field[:, :, each], axis=(0, 1)) for each in (_MU, _MV) for extreme in (np.max, np.min)
        ]
        shears = [
            np.abs(self._summed(plate, axis, at_lines(grid, axis)[1])[:, _NUV]).max(axis=0) for axis in (0, 1)
        ]
        return np.stack([moved, *moments, *shears])

    def field(self, plate: int, force: str, case: int) -> tuple[Floats, Floats, Floats]:
        u, v, forces = self.fields[plate]
        return u, v, forces[:, :, FORCES.index(force), case]


_COMPARED: Mapping[str, str] = {"mm": "displacement", "kN*m/m": "moment", "kN": "force"}


def _columns(table: str) -> Sequence[str]:
    return [name for name, port in (OUTPUTS[table].columns or {}).items() if port.kind == "number"]


def _unit(table: str, column: str) -> str:
    return (OUTPUTS[table].columns or {})[column].unit


def _weighted(along_u: Floats, along_v: Floats, values: Floats) -> Floats:
    return np.tensordot(along_u, np.tensordot(along_v, values, (1, 1)), (1, 1))


def _greater(sides: Floats) -> Floats:
    """Where a force jumps, the side with the greater magnitude is the one to design for."""
    return np.take_along_axis(sides, np.abs(sides).argmax(axis=0)[None], axis=0).squeeze(axis=0)
