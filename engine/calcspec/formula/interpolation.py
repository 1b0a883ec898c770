"""This module interpolates linearly in a one-way or a two-way table."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from calcspec.diagnostics import fault
from calcspec.formula.arithmetic import require_real
from calcspec.formula.linear import filled
from calcspec.formula.residue import CLOSE
from calcspec.formula.values import (
    Array,
    NotInLanes,
    Number,
    Real,
    Value,
    as_array,
    entry_by_entry,
    is_varying,
)


class _TableAxis:
    """These are the places at which a table has values, in rising order."""

    def __init__(self, name: str, places: Array) -> None:
        require_real("interp", places)
        self.name, given = name, filled(places)
        self.order = slice(None, None, -1 if len(given) and given[0] > given[-1] else 1)
        self.places = given[self.order]
        if (np.diff(self.places) <= 0).any():
            raise fault(
                f"the {name} values of interp must all rise, or all fall",
                hint=f"sort the table, with no {name} twice",
            )

    def read(self, at: Real, values: NDArray[Any], what: str = "the value") -> Number:
        """Interpolates at `at`. The `values` are in the order in which the places were given."""
        require_real("interp", at)
        first, last = self.places[0], self.places[-1]
        slack = CLOSE * max(abs(first), abs(last))
        if np.any((at < first - slack) | (at > last + slack)):
            raise fault(
                f"{what} lies outside the table, and interp does not extrapolate",
                hint="extend the table, or treat the ends with `cases`",
            )
        # A sweep's number overrides numpy's functions, which their type signatures do not show.
        interpolate: Callable[..., Number] = np.interp
        found = interpolate(at, self.places, values[self.order])
        return found.item() if isinstance(found, np.generic) else found


def interp(*arguments: Value) -> Value:
    if len(arguments) == 3:
        return _one_way(arguments[0], *map(as_array, arguments[1:]))
    return _two_way(arguments[0], arguments[1], *map(as_array, arguments[2:]))


def _one_way(x: Value, xs: Array, ys: Array) -> Value:
    if len(xs) != len(ys) or not len(xs):
        raise fault(f"interp has {len(xs)} x values and {len(ys)} y values", hint="give one y for each x")
    axis, values = _TableAxis("x", xs), filled(ys)
    return entry_by_entry(lambda at: axis.read(at, values), x)


def _two_way(x: Value, y: Value, xs: Array, ys: Array, table: Array) -> Value:
    if is_varying(xs, ys, table):
        raise NotInLanes
    rows, columns = table.data.shape
    if (rows, columns) != (len(xs), len(ys)) or not table.data.size:
        is_turned = (columns, rows) == (len(xs), len(ys))
        raise fault(
            f"interp has {len(xs)} x values and {len(ys)} y values, but its table is {rows}×{columns}",
            hint="give one row for each x and one column for each y" + ", with transpose(…)" * is_turned,
        )
    down, across, values = _TableAxis("x", xs), _TableAxis("y", ys), filled(table)

    def read(x: Real, y: Real) -> Number:
        # Each row has a weight that is 1 at its own x and falls to 0 at its neighbours'.
        # This needs no index, so it serves many values of x at once.
        near: Any = range(rows)
        if type(x) is float:
            above = int(np.searchsorted(down.places, x))
            near = near[down.order][max(above - 1, 0) : above + 1]
        total: Number = 0.0
        for row in near:
            weight = down.read(x, (np.arange(rows) == row) * 1.0, "the first value")
            total = total + weight * across.read(y, values[row], "the second value")
        return total

    return entry_by_entry(read, x, y)
