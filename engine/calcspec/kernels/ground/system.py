"""This module holds the equations of one mesh, assembled once and solved for the three springs at any frequency."""

from __future__ import annotations

from functools import lru_cache

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from calcspec.kernels.arrays import Flags, Indices
from calcspec.kernels.ground.boundaries import EndlessColumn, TransmittingSide
from calcspec.kernels.ground.elements import Profile, assemble, pressure_shares
from calcspec.kernels.ground.mesh import GroundMesh
from calcspec.kernels.ground.model import DAMPING_FLOOR, Complexes, GroundModel

_RADIAL, _VERTICAL = 0, 1


class System:
    """Arrays of unknowns are indexed by direction, line of nodes from the axis, and node from the top."""

    def __init__(self, model: GroundModel, mesh: GroundMesh) -> None:
        self.model = model
        profile = Profile(model, mesh.thicknesses, mesh.layer_of_row)
        free = _free_displacements(model, (2, 2 * mesh.columns + 1, profile.nodes))
        numbers = np.arange(free.size).reshape(free.shape)

        self.beyond: TransmittingSide | EndlessColumn | None = None
        joined = numbers[:0].ravel()
        if model.side == "transmitting":
            self.beyond = TransmittingSide(model, profile, free[:, -1])
            joined = numbers[:, -1][free[:, -1]]
        elif model.base == "halfspace":
            self.beyond = _endless_column(model, mesh, free[:, :, -1])
            joined = numbers[:, :, -1][free[:, :, -1]]

        lines, nodes = _dissected(*map(range, numbers.shape[1:]))
        order = numbers[:, lines, nodes].T.ravel()
        footing = numbers[_VERTICAL, : 2 * mesh.loaded_columns + 1, 0]
        order = np.concatenate(
            [order[~np.isin(order, [*joined, *footing])], joined[~np.isin(joined, footing)]]
        )
        order = np.concatenate([order[free.ravel()[order]], footing])
        self.unknowns = len(order)
        self.matrices = assemble(mesh.radii, profile).of(order)
        position = np.zeros(free.size, dtype=np.intp)
        position[order] = np.arange(self.unknowns)
        self.joined = position[joined]
        self.shares = pressure_shares(mesh.radii[: mesh.loaded_columns + 1])

    def springs(self, frequency: float) -> Complexes:
        """Returns the centre, mean and rigid springs."""
        flexibility = self._flexibility(2 * np.pi * frequency)
        settlement = flexibility @ self.shares
        rigid = np.linalg.solve(flexibility, np.ones(len(flexibility))).sum()
        springs: Complexes = np.array([1 / settlement[0], 1 / (self.shares @ settlement), rigid])
        damping = self.model.damping
        if frequency == 0 and np.all(damping == damping[0]):
            # The phase is known exactly, so neither the damping floor nor complex thicknesses show in it.
            elastic = (springs / (1 + 2j * max(damping[0], DAMPING_FLOOR))).real
            springs = elastic * (1 + 2j * damping[0])
        return springs

    def _flexibility(self, omega: float) -> Complexes:
        """Returns the settlements of the nodes under the footing, for a unit force on each of them."""
        matrix = self.matrices.dynamic_stiffness(omega)
        if self.beyond:
            beyond = sparse.coo_array(self.beyond.stiffness(omega))
            places = self.joined[beyond.row], self.joined[beyond.col]
            matrix = matrix + sparse.csc_array((beyond.data, places), shape=matrix.shape)
        # Exchanging rows would undo the ordering, so it is kept for pivots that are very small.
        factors = splu(matrix, permc_spec="NATURAL", diag_pivot_thresh=1e-4, options={"SymmetricMode": True})
        count, in_order = len(self.shares), np.arange(self.unknowns)
        if (factors.perm_r == in_order).all() and (factors.perm_c == in_order).all():
            # The footing's unknowns come last, so the corner of the factors holds its own stiffness.
            lower, upper = (each[:, -count:][-count:].toarray() for each in (factors.L, factors.U))
            return np.asarray(np.linalg.inv(lower @ upper), complex)
        forces = np.eye(self.unknowns, count, count - self.unknowns, dtype=complex, order="F")
        return np.asarray(factors.solve(forces)[-count:], complex)


def _free_displacements(model: GroundModel, shape: tuple[int, int, int]) -> Flags:
    free = np.ones(shape, dtype=bool)
    free[_RADIAL, 0] = False
    if model.side == "fixed":
        free[:, -1] = False
    elif model.side == "roller":
        free[_RADIAL, -1] = False
    if model.base == "fixed" or (model.base == "halfspace" and model.side == "transmitting"):
        free[:, :, -1] = False
    elif model.base == "roller":
        free[_VERTICAL, :, -1] = False
    return free


def _endless_column(model: GroundModel, mesh: GroundMesh, free: Flags) -> EndlessColumn:
    row = assemble(mesh.radii, Profile(model, mesh.thicknesses[-1:], mesh.layer_of_row[-1:]))
    numbers = np.arange(3 * free.size).reshape(*free.shape, 3)
    return EndlessColumn(row.of(numbers[free].T.ravel()))


@lru_cache(maxsize=64)
def _dissected(lines: range, nodes: range) -> Indices:
    """Returns the line and the node of each point, in the order of nested dissection.

    Two halves come before the line that parts them, so the factors stay sparse.
    """
    if lines.start > 1 or nodes.start > 1:
        # Most parts have the shape of another, and so are ordered only once.
        shift: Indices = np.array([[each.start // 2 * 2] for each in (lines, nodes)])
        moved = (range(each.start % 2, each.start % 2 + len(each)) for each in (lines, nodes))
        return _dissected(*moved) + shift
    longer, earlier = max(lines, nodes, key=len), []
    # Only even lines are edges of elements, and so part their neighbours.
    if cuts := [index for index in longer[1:-1] if index % 2 == 0]:
        cut = cuts[len(cuts) // 2]
        parts = range(longer.start, cut), range(cut + 1, longer.stop), range(cut, cut + 1)
        *halves, (lines, nodes) = [(part, nodes) if longer is lines else (lines, part) for part in parts]
        earlier = [_dissected(*half) for half in halves]
    return np.hstack([*earlier, np.array([(line, node) for node in nodes for line in lines]).T])
