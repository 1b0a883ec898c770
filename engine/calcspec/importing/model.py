"""This module holds the parts of the spec that is being made."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from calcspec.files.book import Cell
from calcspec.importing.formulas.terms import EMPTY, Kind, Term
from calcspec.importing.reading.labels import CellLabel
from calcspec.importing.remarks import Remark
from calcspec.units import Unit

UnitStyle = Literal["quantities", "empirical", "divided"]
"""A formula carries its units, or lists them under `empirical`, or divides each operand by its unit."""


@dataclass(eq=False)
class FilledBlock:
    """This is a filled stretch of a sheet. It becomes a table of inputs and a computed table of the same length."""

    sheet: str
    axis: int
    """This is 0 if the block runs down the sheet, and 1 if it runs across."""
    first: int
    last: int
    lines: dict[int, Series] = field(default_factory=dict)
    """The keys are the sheet's columns, or its rows if the block runs across."""
    name: str = ""
    data_name: str = ""
    key: Series | None = None

    def __len__(self) -> int:
        return self.last - self.first + 1

    def place(self, along: int, line: int) -> tuple[int, int]:
        """Returns the row and the column of the cell that stands at `along` in one line of the block."""
        return (line, along) if self.axis else (along, line)


class SeriesCase(NamedTuple):
    """This is one formula of a series, with the entries for which it holds."""

    term: Term
    indices: list[int]
    """The entries count from 1. The term is written for the first of them."""


@dataclass(eq=False)
class Series:
    """This is one named value of the spec. It is either a lone cell or one column of a table."""

    cells: list[Cell | None]
    """An item is None where the table has no entry in this column."""
    kind: Kind
    label: CellLabel
    block: FilledBlock | None = None
    cases: list[SeriesCase] = field(default_factory=list)
    """An input has no cases."""
    name: str = ""
    unit: Unit | None = None
    """This is None if the book gives no unit. The number may then be in any unit."""
    style: UnitStyle = "quantities"
    role: Literal["", "note", "typed", "gathered", "switch"] = ""
    """A `note` holds the word that a cell gives in place of a number. A `typed` series holds the constants among formulas.

    A `gathered` column lists steps that stand on their own. The `switch` is the input that turns a loop on.
    """
    loop: int = 0
    """This numbers the circular reference that the series is in. It is 0 outside of one."""
    whole_cases: list[SeriesCase] = field(default_factory=list)
    """These are the cases as they were before they were split into a number and a note."""

    @property
    def first(self) -> Cell:
        for cell in self.cells:
            if cell and (cell.formula or cell.value is not None or not self.block):
                return cell
        raise AssertionError("a series has at least one cell")

    @property
    def path(self) -> str:
        if self.block is None:
            return self.name
        return f"{self.block.name if self.cases else self.block.data_name}.{self.name}"

    @property
    def has_unit(self) -> bool:
        return bool(self.unit and self.unit.factors)

    def saved(self, cell: Cell | None) -> float | str | bool:
        """Returns what the entry of this cell must be, in the unit of the series."""
        value = cell.value if cell else None
        if self.kind == "text":
            return (value or EMPTY * (self.role == "note")) if isinstance(value, str) else ""
        if self.kind == "truth":
            return bool(value)
        return float(value) if isinstance(value, float | bool) else 0.0

    def address(self, index: int) -> str:
        return f"{self.path}[{index}]" if self.block else self.name


class Home(NamedTuple):
    """This says where the value of a cell is found in the spec."""

    series: Series
    place: int
    """The entries count from 1."""


@dataclass(eq=False)
class ImportedCheck:
    """This is the check that a verdict's cell or column becomes."""

    series: Series
    indices: list[int]
    that: Term
    when: Term
    name: str = ""


@dataclass
class Decisions:
    """This holds what the trial runs of the spec have shown. A cell here stands for the whole series that it is in."""

    held: dict[Cell, Remark] = field(default_factory=dict)
    frozen: set[Cell] = field(default_factory=set)
    """These are the held cells of a loop that had not settled. Their formulas stay in the spec, behind a switch."""
    apart: set[Cell] = field(default_factory=set)
    """These cells cannot be entries of a table."""
    styles: dict[Cell, UnitStyle] = field(default_factory=dict)
    stated: set[Cell] = field(default_factory=set)
    """These pure numbers need `unit: 1`, or the engine would show them in per cent or the like."""
    unchecked: set[Cell] = field(default_factory=set)
    has_keys: bool = True
    has_warnings: bool = True

    def count(self) -> int:
        """Returns a number that grows with each decision that makes the present draft out of date."""
        return len(self.held) + len(self.apart)
