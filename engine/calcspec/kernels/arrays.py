"""This module holds the array types, and the index arithmetic that keeps loops over members out of Python."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]
ColumnArrays = Mapping[str, NDArray[Any]]


def spread(counts: Indices) -> tuple[Indices, Indices]:
    """For runs of these lengths laid end to end, this gives each entry's run and its place in the run."""
    run = np.repeat(np.arange(len(counts)), counts)
    return run, np.arange(len(run)) - (np.cumsum(counts) - counts)[run]


def run_starts(owner: Indices) -> Indices:
    """Returns where each run of equal entries begins."""
    return np.flatnonzero(owner != np.concatenate([[-1], owner[:-1]]))


def sum_by(owner: Indices, values: Floats, count: int) -> Floats:
    totals = np.zeros((count, *values.shape[1:]))
    np.add.at(totals, owner, values)
    return totals


def without_residue(values: Floats, scale: Floats) -> Floats:
    """Rounding leaves traces where statics gives zero; a report must not print them as results."""
    return np.where(np.abs(values) <= 1e-11 * scale, 0.0, values)
