"""This module finds the springs over a range of frequencies, and their check on a finer mesh."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from calcspec.kernels.arrays import Floats
from calcspec.kernels.ground import drawings, notes
from calcspec.kernels.ground.mesh import make_mesh
from calcspec.kernels.ground.model import Complexes, GroundModel, checked_model
from calcspec.kernels.ground.system import System
from calcspec.kernels.interface import Solution
from calcspec.progress import progress

_REFINEMENT = 1.5


def solve(
    a: float,
    layers: Mapping[str, ArrayLike],
    f: ArrayLike,
    base: str = "halfspace",
    side: str = "transmitting",
    depth: float | None = None,
    width: float | None = None,
    second_mesh: bool = True,
) -> Solution:
    asked = np.atleast_1d(np.asarray(f, dtype=float))
    model = checked_model(a, layers, asked, base, side, depth, width)
    frequencies, place_of_asked = np.unique(asked, return_inverse=True)
    mesh = make_mesh(model, frequencies[-1])
    system = System(model, mesh)
    springs = _springs_at(system, frequencies, "Ground springs")
    check = _check(model, frequencies, springs) if second_mesh else None

    centre, mean, rigid = springs[place_of_asked].T
    return Solution(
        values={
            "K_centre": centre,
            "K_mean": mean,
            "K_rigid": rigid,
            "unknowns": system.unknowns,
            "convergence": float(check.changes.max()) if check else 0.0,
        },
        notes=[
            *notes.on_model(model, frequencies),
            notes.on_boundaries(model, mesh, depth, width),
            notes.on_mesh(mesh, system.unknowns, frequencies[-1]),
            notes.on_convergence(check),
        ],
        warnings=[*notes.poor_convergence(check), *notes.last_layer_extended(model, layers["d"])],
        listings=partial(notes.listings, check),
        drawings={
            "ground": partial(drawings.ground, model),
            "mesh": partial(drawings.mesh, model, mesh),
        },
    )


def _springs_at(system: System, frequencies: Floats, description: str) -> Complexes:
    springs = np.empty((len(frequencies), 3), dtype=complex)
    with progress(description, len(frequencies)) as advance:
        for row, frequency in enumerate(frequencies):
            springs[row] = system.springs(frequency)
            advance(1)
    return springs


def _check(model: GroundModel, frequencies: Floats, springs: Complexes) -> notes.ConvergenceCheck:
    rows = _telling_rows(frequencies, springs)
    finer = System(model, make_mesh(model, frequencies[-1], _REFINEMENT))
    changes = np.abs(springs[rows] / _springs_at(finer, frequencies[rows], "Finer mesh") - 1)
    return notes.ConvergenceCheck(finer.unknowns, frequencies[rows], changes)


def _telling_rows(frequencies: Floats, springs: Complexes) -> list[int]:
    """Returns the ends of the range, and the two frequencies that a small error in wave speed would move most."""
    if len(frequencies) <= 4:
        return list(range(len(frequencies)))
    slopes = abs(np.diff(springs, axis=0)) / np.diff(frequencies)[:, None]
    relative = (np.maximum(slopes[:-1], slopes[1:]) / abs(springs[1:-1])).max(axis=1)
    # The mesh's error in wave speed grows as the fourth power of the frequency.
    risk = relative * frequencies[1:-1] ** 5
    return sorted({0, len(frequencies) - 1, *(int(row) + 1 for row in np.argsort(risk)[-2:])})
