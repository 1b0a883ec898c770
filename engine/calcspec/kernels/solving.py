"""This module holds what the kernels of statics share: solving the stiffness equations, and stating how closely they balance."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from calcspec.kernels.arrays import Floats, Indices

if TYPE_CHECKING:
    from scipy import sparse

Solver = Callable[[Floats], Floats]
"""A solver turns columns of loads into columns of movements."""
SINGULAR = (RuntimeError, np.linalg.LinAlgError)
"""These are what the sparse and the dense solver raise for a singular matrix."""

_MOST_DENSE = 300


def sparse_solver(stiffness: sparse.csc_array) -> Solver:
    from scipy.sparse.linalg import splu

    # The matrix is positive definite: pivoting would only spoil the sparse ordering.
    factors = splu(
        stiffness, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True}
    )
    return lambda loads: np.asarray(factors.solve(loads), float)


def assembled_solver(unknowns: Indices, blocks: Floats, diagonal: Floats, free: Indices) -> Solver:
    """The matrix is `diagonal` plus each block at its own row of `unknowns`. Only the `free` unknowns are solved for.

    A small system is solved as a dense one, which takes far less time than importing scipy.
    """
    count, size = len(diagonal), unknowns.shape[1]
    rows, columns = np.repeat(unknowns, size, axis=1).ravel(), np.tile(unknowns, size).ravel()
    if count > _MOST_DENSE:
        from scipy import sparse

        whole = sparse.csc_array((blocks.ravel(), (rows, columns)), shape=(count, count))
        return sparse_solver(sparse.csc_array(whole + sparse.diags_array(diagonal))[free][:, free])
    matrix = np.diag(diagonal)
    np.add.at(matrix, (rows, columns), blocks.ravel())
    # With ones on the diagonal, the choice of pivots does not depend on the units of the unknowns.
    scale = 1 / np.sqrt(np.maximum(matrix.diagonal()[free, None], np.finfo(float).tiny))
    scaled = scale * matrix[np.ix_(free, free)] * scale.T
    return lambda loads: scale * np.linalg.solve(scaled, scale * loads)


def power_above(error: float) -> str:
    """Returns a power of ten, in per cent. Its floor keeps the last bits, which differ between machines, out of the report."""
    power = math.ceil(math.log10(max(error, 1e-5))) + 2
    return f"{10.0**power:.{max(-power, 0)}f} %"
