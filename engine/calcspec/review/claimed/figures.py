"""One of someone else's figures: as it was written, and as a value of the method."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Literal

from calcspec.diagnostics import CalcError, Span
from calcspec.evaluate.addresses import Address
from calcspec.evaluate.trace import Trace
from calcspec.formula.values import Scalar, Value, as_complex
from calcspec.importing.reading.book import Cell
from calcspec.units import Unit

LEAST_DIGITS = 3
"""Engineers carry at least so many, so the zeros of 8,450,000 may be rounding, but not that of 120."""

Ground = Literal["name", "symbol", "description", "value", "file"]
"""Why a figure was taken for a value of the method. `value` means that the number decided between several."""


@dataclass(eq=False)
class Written:
    """A number or a word in their file, with all that the file says about it."""

    place: str
    """`Sheet!B7` in a workbook, and the number of the line in a list."""
    span: Span
    text: str
    symbol: str = ""
    description: str = ""
    other_names: tuple[str, ...] = ()
    """Other words near it that may be its name."""
    number: float | complex | None = None
    unit: Unit | None = None
    step: float = 0.0
    """One unit of its last digit, in its own unit."""
    entry: str = ""
    """In a table, the name or the number of its row."""
    column: tuple[str, int] = ("", 0)
    """What the entries of one quantity share: the head and the column, or the sheet and minus the row."""
    cell: Cell | None = None
    problem: CalcError | None = None
    """Why its number or its unit could not be read."""
    is_listed: bool = False
    """Whether it stands in a list of names and values, where a word is surely meant as a figure."""

    @property
    def title(self) -> str:
        own = self.symbol or self.description or "".join(self.other_names[:1])
        return f"{own} [{self.entry}]" if self.entry and own else own


@dataclass(frozen=True, eq=False)
class ClaimedFigure:
    name: str
    address: Address
    value: Scalar
    """In SI."""
    unit: Unit
    step: float
    """One unit of its last digit, in SI. Zero for a choice, and for true or false."""
    written: Written
    ground: Ground = "name"
    copies: list[Written] = field(default_factory=list)
    """The other places that repeat it."""

    @property
    def size(self) -> float:
        """Only a figure with a `step` is sure to be a number."""
        return abs(as_complex(self.value))

    @property
    def digits(self) -> int:
        return math.floor(math.log10(self.size / self.step) + 1e-9) + 1 if self.step and self.value else 1

    def expected_in(self, trace: Trace) -> Value:
        """None if it lies on a branch that the case does not take."""
        return None if trace.entries[self.address.path].value is None else self.address.value_in(trace)


def without_padding(number: float | complex, step: float) -> float:
    """Zeros that end a whole number only hold the place, as does the `.0` that programs add to one."""
    if step == 0.1 and abs(number) >= 10 ** (LEAST_DIGITS - 1) and not (number.real % 1 or number.imag % 1):
        step = 1.0
    while (
        step >= 1
        and abs(number) >= step * 10**LEAST_DIGITS
        and not (number.real % (10 * step) or number.imag % (10 * step))
    ):
        step *= 10
    return step
