"""This module holds the inputs that differ from row to row, column by column."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from calcspec.diagnostics import CalcError, Faults, fault
from calcspec.evaluate.sweep.operations import greatest, least
from calcspec.formula.residue import CLOSE
from calcspec.formula.values import Table, Value
from calcspec.spec.model import Input, Supplied
from calcspec.spec.values import require_allowed
from calcspec.units import Unit, read_value

RowSelection = slice | NDArray[np.intp]
_MINUS_ZERO = -(2**63)
"""These are the bits of minus zero.

Its rows are run singly, since a single run reads it as 0 and atan2 would show the difference.
"""


@dataclass(frozen=True)
class NumberColumn:
    """`values` are in `unit`. `given` is None if every row gives one."""

    declared: Input
    unit: Unit
    values: NDArray[np.float64]
    given: NDArray[np.bool_] | None = None

    def take(self, rows: RowSelection) -> NumberColumn:
        given = None if self.given is None else self.given[rows]
        return NumberColumn(self.declared, self.unit, self.values[rows], given)

    def parts(self) -> dict[str, NDArray[Any]]:
        return {"values": self.values} if self.given is None else {"values": self.values, "given": self.given}

    def at(self, row: int) -> Value:
        """Returns the row's value in SI, or None if it is not given. Raises CalcError."""
        if self.given is not None and not self.given[row]:
            return None
        number = float(self.values[row]) + 0.0
        if not math.isfinite(value := self.unit.to_si(number)):
            hint = "give a finite number, or None where there is no value"
            raise fault(f"`{number}` is not a number that can be calculated with", hint=hint)
        return require_allowed(value, self.declared)

    def screen(self) -> tuple[bool, NDArray[np.bool_] | None]:
        """Returns whether all valid values are zero or more, and the rows whose value may not be allowed."""
        values, declared = self.values, self.declared
        low, high, choices = _surely_allowed(declared, self.unit)
        if declared.kind != "integer" and not choices:
            # Read as unsigned integers, negative numbers and NaN are above all others, so one maximum finds them too.
            top = greatest(values.view(np.uint64)).view(np.float64)
            if 0 < top <= high and (low <= 0 or low <= least(values)):
                return True, None
            smallest = least(values)
            if low <= smallest and greatest(values) <= high and least(values.view(np.int64)) != _MINUS_ZERO:
                return bool(smallest >= 0), None
        sound = (values >= low) & (values <= high) & (values.view(np.int64) != _MINUS_ZERO)
        if declared.kind == "integer":
            sound &= (values == np.rint(values)) & (self.unit == declared.unit)
        if choices:
            sound &= np.isin(values, choices)
        return not (sound & (values < 0)).any(), ~sound if self.given is None else ~sound & self.given


@lru_cache(maxsize=1024)
def _surely_allowed(declared: Input, unit: Unit) -> tuple[float, float, tuple[float, ...]]:
    low, high = -1e300, 1e300
    for sign, bound, _ in declared.bounds:
        end = unit.from_si(bound)
        gap = 0.0 if "=" in sign else 10 * CLOSE * abs(end) + 1e-290
        low, high = (max(low, end + gap), high) if ">" in sign else (low, min(high, end - gap))
    return low, high, tuple(unit.from_si(read_value(each, declared.unit)) for each in declared.choices)


@dataclass(frozen=True)
class OptionColumn:
    """This is a column of text, truth values, lists or tables. Each row names one of `options`; None means not given."""

    declared: Input
    options: Sequence[Value]
    codes: NDArray[np.intp]
    names: Sequence[str] = ()
    """These are the options as they were written, for an output that has no column of the user's own to show them."""

    def take(self, rows: RowSelection) -> OptionColumn:
        return replace(self, codes=self.codes[rows])

    def parts(self) -> dict[str, NDArray[Any]]:
        return {"codes": self.codes}

    def at(self, row: int) -> Value:
        return self.options[int(self.codes[row])]


CaseColumn = NumberColumn | OptionColumn


@dataclass(frozen=True)
class Cases:
    count: int
    columns: Mapping[str, CaseColumn]
    faults: Mapping[int, CalcError] = field(default_factory=dict)
    """These are the rows that could not be read."""

    def supplied(self, row: int) -> dict[str, Supplied]:
        """Returns what the row gives. Raises CalcError."""
        if row in self.faults:
            raise self.faults[row]
        supplied, faults = {}, Faults()
        for name, column in self.columns.items():
            with faults.gather(prefix=f"input `{name}`: "):
                if (value := column.at(row)) is not None:
                    supplied[name] = Supplied(
                        value, cautions=value.cautions if isinstance(value, Table) else ()
                    )
        faults.raise_any()
        return supplied
