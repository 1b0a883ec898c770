"""This module finds the rows of a sweep whose equation has a further root between the samples, as `roots.isolation` would."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from calcspec.diagnostics import CalcError
from calcspec.evaluate.roots.search import grid
from calcspec.formula.ranges.enclosure import Flags, Floats, Indices
from calcspec.formula.ranges.range_function import RangeFunction
from calcspec.formula.values import NotInLanes

_PARTS = 4
_ROUNDS = 20
_ROWS_AT_ONCE = 1024
_MOST_OPEN_IN_A_ROW = 40


def has_other_root(
    curve: RangeFunction,
    miss: Callable[[Floats, Indices], Floats],
    roots: Floats,
    low: Floats | float,
    high: Floats | float,
) -> Flags:
    """`curve` has a lane for each row, and `miss` gives its residual at points of the rows that are named."""
    found, allowance = np.zeros(len(roots), bool), curve.evaluator.work.left
    if isinstance(low, float) and isinstance(high, float) and math.isinf(high - low):
        points = np.array(grid(low, high, 25))[::2, None] + np.zeros(len(roots))
    else:
        points = np.array(np.broadcast_arrays(low, high, roots)[:2])
    solved = np.flatnonzero(np.isfinite(roots))
    for start in range(0, len(solved), _ROWS_AT_ONCE):
        rows = solved[start : start + _ROWS_AT_ONCE]
        with suppress(CalcError, NotInLanes), np.errstate(all="ignore"):
            _search(curve, miss, roots, rows, points[:, rows], found)
        curve.evaluator.work.left = allowance
    return found


def _search(
    curve: RangeFunction,
    miss: Callable[[Floats, Indices], Floats],
    roots: Floats,
    rows: Indices,
    edges: Floats,
    found: Flags,
) -> None:
    """With one root, the residual has one sign on each side of it. A point of the other sign marks its row."""
    direction = np.zeros(len(roots))
    direction[rows] = miss(roots[rows] + 1e-6 * abs(roots[rows]), rows)
    owner = rows
    for _ in range(_ROUNDS):
        low, high, owner = edges[:-1].ravel(), edges[1:].ravel(), np.tile(owner, len(edges) - 1)
        aside = low - roots[owner]
        found[owner[(miss(low, owner) * aside * direction[owner] < 0) & (abs(aside) > 1e-6 * abs(low))]] = (
            True
        )
        value = curve.enclose(low, high, owner).value
        is_monotonic = ((value.slope_low[0] > 0) | (value.slope_high[0] < 0)) & (value.largest < np.inf)
        is_open = ~((value.low > 0) | (value.high < 0) | is_monotonic | found[owner] | np.isnan(value.middle))
        if not 0 < is_open.sum() <= _MOST_OPEN_IN_A_ROW * len(rows):
            return
        edges, owner = np.linspace(low[is_open], high[is_open], _PARTS + 1), owner[is_open]
