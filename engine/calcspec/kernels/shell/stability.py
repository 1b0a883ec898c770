"""This module finds mechanisms from geometry alone. Joined plates move as one body, which must be held in six ways."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from calcspec.diagnostics import fault, listed
from calcspec.kernels.arrays import Flags, Floats, Indices
from calcspec.kernels.shell.mesh import ShellMesh
from calcspec.kernels.shell.model import Plates

_LOOSE = 1e-12


def refuse_mechanism(plates: Plates, mesh: ShellMesh, held: Flags, springs: sparse.csr_array) -> int:
    """Gives the number of separate bodies."""
    nodes = np.concatenate([grid.nodes.ravel() for grid in mesh.grids])
    owners = np.repeat(np.arange(len(mesh.grids)), [grid.nodes.size for grid in mesh.grids])
    on_plate = sparse.csr_array((np.ones(len(nodes)), (owners, nodes)))
    count, body = connected_components(on_plate @ on_plate.T, directed=False)
    for each in range(count):
        movements = _rigid_movements(mesh, np.unique(nodes[body[owners] == each]))
        resistances = [
            movements[held.ravel()].T @ movements[held.ravel()],
            movements.T @ (springs @ movements),
        ]
        sizes, shapes = np.linalg.eigh(sum(matrix / (matrix.trace() or 1.0) for matrix in resistances))
        if sizes[0] <= _LOOSE:
            names = listed((f"`{plates.names[plate]}`" for plate in np.flatnonzero(body == each)), 8)
            raise fault(
                f"the shell is a mechanism: {names} can {_in_words(shapes[:, sizes <= _LOOSE])} freely",
                hint="add a support or a spring that holds it"
                + ("; plates are joined only where they meet exactly" if count > 1 else ""),
            )
    return int(count)


def _rigid_movements(mesh: ShellMesh, nodes: Indices) -> Floats:
    """Returns every unknown for a shift along, and a turn about, each axis. Turns are scaled to move the nodes as far."""
    arms = mesh.points[nodes] - mesh.points[nodes].mean(axis=0)
    movements = np.zeros((len(mesh.points), 6, 6))
    movements[nodes] = np.eye(6)
    movements[nodes, :3, 3:] = np.cross(np.eye(3), arms[:, None] / np.abs(arms).max()).mT
    return movements.reshape(-1, 6)


def _in_words(free: Floats) -> str:
    shares = (free**2).sum(axis=1)
    if shares[:3].max() > 1 - 1e-6 or shares[3:].max() < 1e-6:
        return f"move in {'xyz'[int(np.round(shares[:3], 6).argmax())]}"
    return f"turn about {'xyz'[int(np.round(shares[3:], 6).argmax())]}"
