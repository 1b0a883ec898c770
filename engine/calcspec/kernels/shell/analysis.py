"""This module assembles and solves the equations of one mesh, for every load case."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from calcspec.diagnostics import CalcError, fault
from calcspec.kernels.arrays import Flags, Floats, Indices
from calcspec.kernels.shell import element
from calcspec.kernels.shell.mesh import PlateMesh, ShellMesh
from calcspec.kernels.shell.model import Regions, ShellModel
from calcspec.kernels.shell.stability import refuse_mechanism
from calcspec.kernels.solving import SINGULAR, sparse_solver

_WORST_IMBALANCE = 1e-4


@dataclass(frozen=True)
class ShellAnalysis:
    """The last axis of each array is the load case."""

    model: ShellModel
    mesh: ShellMesh
    displacements: Floats
    """These are the displacements of each node, in x, y and z."""
    forces: list[Floats]
    """For each plate, these are the `element.FORCES` at the centre of each element, by its place along u and along v."""
    loads: Floats
    reactions: Floats
    """These are the sums in x, y and z. The reactions include the forces of the springs."""
    imbalance: float
    parts: int
    """This is the number of separate bodies, which no junction joins."""


def analyse(model: ShellModel, mesh: ShellMesh) -> ShellAnalysis:
    held, springs, loads = _held(model, mesh), _springs(model, mesh), _loads(model, mesh)
    parts = refuse_mechanism(model.plates, mesh, held, springs)
    plates = [_PlateElements(model, plate, grid) for plate, grid in enumerate(mesh.grids)]
    stiffness = _assembled(plates, len(loads))
    free, movement = np.flatnonzero(~held), np.zeros_like(loads)
    try:
        if len(free):
            solve = sparse_solver(sparse.csc_array((stiffness + springs)[free][:, free]))
            movement[free] = solve(loads[free])
    except SINGULAR:
        raise _ill_conditioned() from None
    spring_forces = springs @ movement
    reactions = np.where(held.reshape(-1, 1), stiffness @ movement + spring_forces - loads, 0) - spring_forces
    applied, resisted = (_about_the_centre(mesh, each) for each in (loads, reactions))
    gross = np.maximum(np.abs(applied).sum(axis=(0, 1)), np.finfo(float).tiny)
    imbalance = float(np.abs((applied + resisted).sum(axis=0) / gross).max())
    if not imbalance <= _WORST_IMBALANCE:
        raise _ill_conditioned()
    return ShellAnalysis(
        model=model,
        mesh=mesh,
        displacements=movement.reshape(len(mesh.points), 6, -1)[:, :3],
        forces=[each.forces(movement) for each in plates],
        loads=applied[:, :3].sum(axis=0),
        reactions=resisted[:, :3].sum(axis=0),
        imbalance=imbalance,
        parts=parts,
    )


class _PlateElements:
    """Most elements of a plate have the shape of another, so each shape is worked out once."""

    def __init__(self, model: ShellModel, plate: int, grid: PlateMesh) -> None:
        plates = model.plates
        sides = np.stack(np.meshgrid(*map(np.diff, grid.lines), indexing="ij"), axis=2)
        self._layout = sides.shape[:2]
        keys = np.round(np.log(sides.reshape(-1, 2)), 12) @ [1, 1j]
        _, first, self._shape = np.unique(keys, return_index=True, return_inverse=True)
        corners = sides.reshape(-1, 1, 2)[first] * np.array([[0, 0], [1, 0], [1, 1], [0, 1]])
        rigidity = element.rigidities(*(each[[plate]] for each in (plates.E, plates.nu, plates.thickness)))
        to_local = np.kron(np.eye(8), plates.axes[plate])
        self._stiffness = to_local.T @ element.stiffness(corners, rigidity) @ to_local
        self._forces = element.centre_forces(corners, rigidity) @ to_local
        self.unknowns = _unknowns(grid.elements, 6).reshape(-1, 24).astype(np.int32)

    def stiffness(self) -> Floats:
        return self._stiffness[self._shape]

    def forces(self, movement: Floats) -> Floats:
        return (self._forces[self._shape] @ movement[self.unknowns]).reshape(
            *self._layout, len(element.FORCES), -1
        )


def _unknowns(nodes: Indices, count: int) -> Indices:
    return 6 * nodes[..., None] + np.arange(count)


def _assembled(plates: list[_PlateElements], size: int) -> sparse.csr_array:
    unknowns = np.concatenate([each.unknowns for each in plates])
    entries = np.concatenate([each.stiffness() for each in plates]).ravel()
    places = np.repeat(unknowns, 24, axis=1).ravel(), np.tile(unknowns, 24).ravel()
    return sparse.csr_array((entries, places), shape=(size, size))


def _held(model: ShellModel, mesh: ShellMesh) -> Flags:
    held, supports = np.zeros((len(mesh.points), 6), dtype=bool), model.supports
    for plate, low, high, fixed in zip(supports.plate, supports.low, supports.high, model.held, strict=True):
        grid = mesh.grids[plate]
        held[
            grid.nodes[
                np.ix_(*(grid.within(axis, low[axis], high[axis], model.plates.tolerance) for axis in (0, 1)))
            ]
        ] |= fixed
    return held


def _area(mesh: ShellMesh, regions: Regions, row: int) -> tuple[PlateMesh, sparse.csr_array]:
    """Returns the integrals, over one row's area, of the products of the shape functions of its plate's nodes."""
    grid, factors = mesh.grids[regions.plate[row]], []
    for lines, low, high in zip(grid.lines, regions.low[row], regions.high[row], strict=True):
        middles = (lines[1:] + lines[:-1]) / 2
        widths = np.diff(lines) * ((low < middles) & (middles < high))
        diagonal = np.pad(widths, (0, 1)) + np.pad(widths, (1, 0))
        factors.append(sparse.diags_array([widths / 6, diagonal / 3, widths / 6], offsets=[-1, 0, 1]))
    return grid, sparse.csr_array(sparse.kron(factors[0], factors[1]))


def _springs(model: ShellModel, mesh: ShellMesh) -> sparse.csr_array:
    size = 6 * len(mesh.points)
    total = sparse.csr_array((size, size), dtype=np.float64)
    for row, (normal, shear) in enumerate(model.spring_constants):
        grid, area = _area(mesh, model.springs, row)
        axes = model.plates.axes[model.springs.plate[row]]
        own = sparse.coo_array(sparse.kron(area, axes.T @ np.diag([shear, shear, normal]) @ axes))
        unknowns = _unknowns(grid.nodes, 3).ravel()
        total = total + sparse.csr_array(
            (own.data, (unknowns[own.row], unknowns[own.col])), shape=(size, size)
        )
    return total


def _loads(model: ShellModel, mesh: ShellMesh) -> Floats:
    loads, regions = np.zeros((6 * len(mesh.points), len(model.cases))), model.loads
    for row, (start, *ends) in enumerate(model.pressures):
        grid, area = _area(mesh, regions, row)
        extent = np.maximum(regions.high[row] - regions.low[row], model.plates.tolerance)
        along_u, along_v = (
            (ends[axis] - start) * (grid.lines[axis] - regions.low[row, axis]) / extent[axis]
            for axis in (0, 1)
        )
        forces = np.outer(area @ (start + along_u[:, None] + along_v).ravel(), model.load_direction[row])
        np.add.at(loads[:, model.load_case[row]], _unknowns(grid.nodes, 3).ravel(), forces.ravel())
    return loads


def _about_the_centre(mesh: ShellMesh, forces: Floats) -> Floats:
    """Returns each node's forces, and their moments about the model's centre divided by its size."""
    moved = forces.reshape(len(mesh.points), 6, -1).copy()
    arms = mesh.points - mesh.points.mean(axis=0)
    moved[:, 3:] = (moved[:, 3:] + np.cross(arms[:, :, None], moved[:, :3], axis=1)) / np.abs(arms).max()
    return moved


def _ill_conditioned() -> CalcError:
    return fault(
        "the shell is so nearly a mechanism, or its stiffnesses differ so widely, that rounding would spoil the forces",
        hint="look for a very soft spring, a very thin or narrow plate, or a huge `E`",
    )
