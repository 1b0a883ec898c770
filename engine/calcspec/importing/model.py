"""The spec that is being made: its values, each of which is one cell or one column of a table."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from calcspec.importing.formulas.terms import EMPTY, Kind, Term
from calcspec.importing.reading.book import Cell
from calcspec.importing.reading.labels import CellLabel
from calcspec.importing.remarks import Remark
from calcspec.units import Unit

UnitStyle = Literal["quantities", "empirical", "divided"]
"""How a formula treats units: it carries them, it lists them under `empirical`, or it divides each one out."""


@dataclass(eq=False)
class FilledBlock:
    """A filled stretch of a sheet. It becomes a table of inputs and a computed table, of the same length."""

    sheet: str
    axis: int
    """0 if it runs down the sheet, and 1 if it runs across."""
    first: int
    last: int
    lines: dict[int, Series] = field(default_factory=dict)
    """By the sheet's column or, if it runs across, by its row."""
    name: str = ""
    data_name: str = ""
    key: Series | None = None

    def __len__(self) -> int:
        return self.last - self.first + 1

    def place(self, along: int, line: int) -> tuple[int, int]:
        return (line, along) if self.axis else (along, line)


class SeriesCase(NamedTuple):
    term: Term
    indices: list[int]
    """The entries that it is for, from 1. The term is that of the first."""


@dataclass(eq=False)
class Series:
    cells: list[Cell | None]
    """None where a table has no entry of this column."""
    kind: Kind
    label: CellLabel
    block: FilledBlock | None = None
    cases: list[SeriesCase] = field(default_factory=list)
    """An input has none."""
    name: str = ""
    unit: Unit | None = None
    """None for a bare number, which may have any unit that the book does not give."""
    style: UnitStyle = "quantities"
    role: Literal["", "note", "typed", "gathered", "switch"] = ""
    """A `note` holds the word that a cell gives in place of a number. `typed` holds the constants among formulas."""
    loop: int = 0
    """The number of the circular reference that it is in, if any."""
    whole_cases: list[SeriesCase] = field(default_factory=list)
    """The cases before a mixed one is split into its number and its note."""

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
    series: Series
    place: int
    """From 1."""


@dataclass(eq=False)
class ImportedCheck:
    series: Series
    """The verdict's cell or column."""
    indices: list[int]
    that: Term
    when: Term
    name: str = ""


@dataclass
class Decisions:
    """What trial runs of the spec have shown. Each cell stands for the series that it is in."""

    held: dict[Cell, Remark] = field(default_factory=dict)
    frozen: set[Cell] = field(default_factory=set)
    """The held cells of a loop that had not settled. Their formulas stay in the spec, behind a switch."""
    apart: set[Cell] = field(default_factory=set)
    """Cells that cannot be entries of a table."""
    styles: dict[Cell, UnitStyle] = field(default_factory=dict)
    stated: set[Cell] = field(default_factory=set)
    """Pure numbers that the engine would show in per cent or the like, unless told otherwise."""
    unchecked: set[Cell] = field(default_factory=set)
    has_keys: bool = True
    has_warnings: bool = True

    def count(self) -> int:
        """Returns a number that grows with each decision that makes the present draft out of date."""
        return len(self.held) + len(self.apart)
