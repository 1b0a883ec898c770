"""This module holds ranges and arrays. Their entries are made only when they are asked for."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

from calcspec.files.book import Area, Cell, Content
from calcspec.importing.formulas.parsing import Reference
from calcspec.importing.formulas.terms import FAIL, ONE, Term, fixed_number, number, pick, vector
from calcspec.importing.remarks import Untranslatable

MOST_WRITTEN_OUT = 400


@dataclass(slots=True)
class TermGrid:
    """This is a range or an array of terms."""

    height: int
    width: int
    at: Callable[[Term, Term], Term]
    """This gives the entry at a row and a column. They count from 1, and may depend on the inputs."""
    area: Area | None = None
    """This is where a range stands, without the empty rows and columns at its end."""
    runs: Callable[[], list[Term]] | None = None
    """This gives the filled cells of a range, with each stretch of a table's column as one slice."""

    @property
    def size(self) -> int:
        return self.height * self.width

    def along(self, index: Term) -> Term:
        """Returns an entry of a grid that is one row or one column."""
        return self.at(index, ONE) if self.width == 1 else self.at(ONE, index)

    def entries(self) -> list[Term]:
        if self.size > MOST_WRITTEN_OUT and min(self.height, self.width) > 1:
            raise Untranslatable("too_large")
        return [
            self.at(number(row + 1), number(column + 1))
            for row in range(self.height)
            for column in range(self.width)
        ]

    def column(self, index: Term) -> TermGrid:
        return TermGrid(self.height, 1, lambda row, _: self.at(row, index))

    def row(self, index: Term) -> TermGrid:
        return TermGrid(1, self.width, lambda _, column: self.at(index, column))

    def transposed(self) -> TermGrid:
        return TermGrid(self.width, self.height, lambda row, column: self.at(column, row))


Operand = Term | TermGrid


class Surroundings(Protocol):
    """This is what a formula can know about the other cells of its book."""

    def term(self, sheet: str, row: int, column: int, moves: bool) -> Term: ...

    def used_part(self, sheet: str, area: Area) -> Area: ...

    def runs(self, sheet: str, area: Area, moves: tuple[bool, bool]) -> list[Term]: ...

    def spellings(self, word: str) -> Sequence[str]: ...

    def alternatives(self, cell: Cell) -> Sequence[Content]: ...

    def reference_in(self, address: str, reader: Cell) -> Reference | None: ...

    def is_listed(self, cell: Cell | None) -> bool:
        """Returns whether the cell belongs to a table."""


class RuleContext(Protocol):
    """This is what the rule of a function may ask about the formula that calls it. `Lowering` explains each part."""

    around: Surroundings
    guards: list[Term]

    def counter(self, first: int, last: int) -> Term: ...

    def known(self, term: Term, function: str) -> str: ...

    def named_by(self, address: str) -> TermGrid: ...

    def numeric(self, term: Term) -> Term: ...

    def single(self, operand: Operand) -> Term: ...


def grid_of(height: int, width: int, entry: Callable[[int, int], Term]) -> TermGrid:
    """Makes a grid from a function whose row and column count from 0."""
    columns: dict[int, Term] = {}

    def column_at(column: int) -> Term:
        if column not in columns:
            columns[column] = vector(entry(row, column) for row in range(height))
        return columns[column]

    def at(row: Term, column: Term) -> Term:
        down, across = fixed_number(row), fixed_number(column)
        if across is None:
            return pick(vector(at(row, number(each + 1)) for each in range(width)), column)
        if across < 1 or (down is not None and down < 1):
            return FAIL
        if down is None:
            return pick(column_at(int(across) - 1), row)
        return entry(int(down) - 1, int(across) - 1)

    return TermGrid(height, width, at)


def listed(rows: Sequence[Sequence[Term]]) -> TermGrid:
    def entry(row: int, column: int) -> Term:
        return rows[row][column] if row < len(rows) and column < len(rows[row]) else FAIL

    return grid_of(len(rows), len(rows[0]), entry)


def as_grid(operand: Operand) -> TermGrid:
    return operand if isinstance(operand, TermGrid) else listed([[operand]])


def entrywise(rule: Callable[..., Term], operands: Sequence[Operand]) -> Operand:
    """Applies a rule to single terms, or else to each entry of the grids among the operands."""
    grids = [each for each in operands if isinstance(each, TermGrid)]
    if not grids:
        return rule(*operands)

    def at(row: Term, column: Term) -> Term:
        return rule(*(
            each if isinstance(each, Term) else each.at(row if each.height > 1 else ONE, column if each.width > 1 else ONE)
            for each in operands
        ))  # fmt: skip

    if all(each.size == 1 for each in grids):
        return at(ONE, ONE)
    return TermGrid(max(each.height for each in grids), max(each.width for each in grids), at, grids[0].area)
