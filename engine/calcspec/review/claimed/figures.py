"""This module holds one of someone else's figures, as it was written and as a value of the method."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from calcspec.diagnostics import CalcError, Span
from calcspec.evaluate.addresses import Address
from calcspec.evaluate.trace import Trace
from calcspec.files.book import Cell
from calcspec.formula.values import Scalar, Value, as_complex
from calcspec.importing.reading.wording import LabelWording
from calcspec.units import Unit

LEAST_DIGITS = 3
"""Engineers carry at least this many, so the zeros of 8,450,000 may be rounding, but the zero of 120 is not."""
_RESIDUE = 1e-10

MatchedBy = Literal["name", "symbol", "description", "value", "neighbours", "file"]
"""This says why a figure was taken for a value of the method. With `value`, its number had to decide."""


@dataclass(eq=False)
class TheirValue:
    """This is a number or a word in their file, with all that the file says about it."""

    place: str
    """This is `Sheet!B7` in a workbook, and the number of the line in a list."""
    span: Span
    text: str
    symbol: str = ""
    description: str = ""
    other_names: tuple[str, ...] = ()
    """These are other words near it that may be its name."""
    number: float | complex | None = None
    unit: Unit | None = None
    step: float = 0.0
    """This is one unit of its last digit, in its own unit."""
    entry: str = ""
    """In a table, this is the name or the number of its row."""
    series: list[TheirValue] = field(default_factory=list, repr=False)
    """These are the cells of its column or its row that have the same label. It is one of them itself."""
    grid: NumberGrid | None = None
    heading: str = ""
    block: tuple[str, int] = ("", 0)
    """The figures under one heading share this. It is the sheet and the row of the heading."""
    cell: Cell | None = None
    problem: CalcError | None = None
    """This says why its number or its unit could not be read."""
    corrected_name: str = ""
    """This is the vector or the matrix that the checker says it is an entry of."""
    is_listed: bool = False
    """This says that it stands in a list of names and values, where even a word is meant as a figure."""

    def __post_init__(self) -> None:
        self.series = [self]

    @property
    def is_one_of_many(self) -> bool:
        return len(self.series) > 1

    @property
    def is_a_sum(self) -> bool:
        """Their ΣW may be the method's W, but it may also be a total that the method does not have."""
        return self.symbol.startswith(("Σ", "∑"))

    @property
    def is_labelled(self) -> bool:
        return self.number is not None and bool(self.title or self.grid)

    @property
    def title(self) -> str:
        own = self.symbol or self.description or "".join(self.other_names[:1])
        return f"{own} [{self.entry}]" if self.entry and own else own


@dataclass(eq=False)
class NumberGrid:
    """This is a rectangle of numbers on a sheet, which may be a matrix."""

    labels: list[LabelWording]
    """These are the words near it that may name it."""
    unit: Unit | None
    row_labels: list[str]
    column_labels: list[str]
    rows: list[list[TheirValue]] = field(default_factory=list, repr=False)


@dataclass(frozen=True, eq=False)
class ClaimedFigure:
    """This is one of their figures, once it has been matched with a value of the method."""

    name: str
    address: Address
    value: Scalar
    """A number is held in SI."""
    unit: Unit
    step: float
    """This is one unit of its last digit, in SI. It is zero for a word, and for true or false."""
    written: TheirValue
    ground: MatchedBy = "name"
    is_doubtful: bool = False
    """This says that its label fits only loosely, and that its number does not bear the match out."""
    copies: list[TheirValue] = field(default_factory=list)
    """These are the other places that repeat it."""

    @cached_property
    def size(self) -> float:
        return abs(as_complex(self.value)) if self.step else 0.0

    @cached_property
    def digits(self) -> int:
        return math.floor(math.log10(self.size / self.step) + 1e-9) + 1 if self.size else 1

    @cached_property
    def half_step(self) -> float:
        return self.step / 2 + _RESIDUE * self.size

    def expected_in(self, trace: Trace) -> Value:
        """Returns the method's value, or None if it lies on a branch that the case does not take."""
        return None if trace.entries[self.address.path].value is None else self.address.value_in(trace)

    def distance_to(self, value: Value) -> float:
        return distance(self.value, value)

    def is_rounding_of(self, value: Value) -> bool:
        """With three digits or more, rounding up or down counts as rounding too."""
        off = distance(self.value, value)
        return off <= self.half_step or (self.digits >= LEAST_DIGITS and off < self.step * (1 - 1e-6))

    def states(self, value: Value) -> bool:
        """Returns whether it stands for this input. A wall of 0.3 m is no rounding of a wall of 0.34 m."""
        if not self.is_rounding_of(value):
            return False
        return not self.step or self.digits > 1 or self.distance_to(value) <= 0.01 * abs(as_complex(value))


def distance(one: Value, other: Value) -> float:
    """Complex numbers are as far apart as their further parts. Words are the same, or infinitely far apart."""
    if isinstance(one, float | complex) and isinstance(other, float | complex):
        return math.inf if other != other else max(abs((one - other).real), abs((one - other).imag))
    return 0.0 if one == other else math.inf
