"""The one reader of tables: CSV, TSV and xlsx, streamed a row at a time."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from calcspec.diagnostics import Span, fault, listed
from calcspec.files.decimal_mark import find_decimal_mark, has_mark, read_without_mark
from calcspec.files.delimited import delimited_grids
from calcspec.files.header import KnownNames, TableColumn, read_columns, with_units_row
from calcspec.files.records import WHOLE_ROW, Grid, Record
from calcspec.files.text import open_input
from calcspec.units import Quantity, parse_quantity

__all__ = ["TableColumn", "TableFile", "TableRow", "open_table"]

MOST_TITLE_ROWS = 50

_SAMPLE_ROWS = 20
_COMMA_EVIDENCE_ROWS = 1000
_TOTAL_WORDS = ("total", "totals", "subtotal", "grand total", "sum", "合計", "小計", "総計", "計")
# Every spelling is listed, so that each of millions of rows costs only one look-up.
_TOTALS = frozenset(
    spelling + colon
    for word in _TOTAL_WORDS
    for spelling in (word, word.capitalize(), word.title(), word.upper(), " ".join(word), "　".join(word))
    for colon in ("", ":", "：")
)


def open_table(
    path: Path, known: Collection[str], name: str | None = None, *, allow_totals: bool = False
) -> TableFile:
    """`known` are the column names that the caller can use: they pick the header, delimiter and sheet.

    A row labelled as a total has a problem unless `allow_totals`, lest it be taken for one more layer.
    """
    name = name or str(path)
    names = KnownNames(known)
    candidates = [found for grid in _grids(path, name) if (found := _best_header(grid, names))]
    if not candidates:
        raise fault(f"{name} is empty", hint="a table needs a row of column names, then its rows")
    best = max(candidates, key=lambda candidate: candidate.rank)
    rivals = [candidate.grid.name for candidate in candidates if candidate.rank[0] == best.rank[0]]
    if not best.grid.delimiter and best.rank[0] and len(rivals) > 1:
        raise fault(
            f"several sheets could hold the table: {listed(rivals)}",
            hint="hide or remove the others, or save the right one as CSV",
        )
    return TableFile(name, best.grid, best.header, best.body, names, allow_totals)


class TableRow:
    __slots__ = ("_record", "_table", "cells", "line", "problem")

    def __init__(self, table: TableFile, record: Record, cells: Sequence[str], problem: str) -> None:
        self._table = table
        self._record = record
        self.line = record.line
        self.cells = cells
        self.problem = problem

    def span(self, column_index: int) -> Span:
        return self._table.grid.span(self._record, self._table.positions[column_index])

    def shown_step(self, column_index: int) -> float | None:
        """One unit of the last digit that a workbook displays, in the unit of the cell's text."""
        return (self._record.steps or {}).get(self._table.positions[column_index])


class TableFile:
    """Holds no open file: each call of `rows` reads from the start."""

    def __init__(
        self, name: str, grid: Grid, header: Record, body: list[Record], known: KnownNames, allow_totals: bool
    ) -> None:
        columns = read_columns(grid, header, known)
        self._used = {at for at, column in columns.items() if known.find(column.name) == column.name}
        with_units = with_units_row(grid, columns, body, self._used)
        self._totals = frozenset() if allow_totals else _TOTALS
        self.name = name
        self.grid = grid
        self.columns = tuple((with_units or columns).values())
        self.positions = tuple(columns)
        self._last_head_line = body[0].line if with_units else header.line
        # Some programs end every row, but not the header, with a delimiter.
        self._widest = max(len(header.cells), min((len(record.cells) for record in body), default=0))

    def rows(self) -> Iterator[TableRow]:
        width, totals = len(self.positions), self._totals
        gapless = self.positions[-1] == width - 1
        for record in self.grid.records():
            if record.line <= self._last_head_line:
                continue
            cells = record.cells
            label = cells[0]
            if gapless and len(cells) == width and not record.problems and label and label not in totals:
                yield TableRow(self, record, cells, "")
                continue
            picked = [cells[at] if at < len(cells) else "" for at in self.positions]
            problem = self._problem(record)
            if problem or any(picked):
                yield TableRow(self, record, picked, problem)

    def quantity(self, cell_text: str) -> Quantity:
        """Reads a cell with the file's decimal mark. Raises CalcError without a place."""
        if not has_mark(cell_text):
            return parse_quantity(cell_text)
        return parse_quantity(cell_text, self.decimal) if self.decimal else read_without_mark(cell_text)

    @cached_property
    def decimal(self) -> str:
        """The decimal mark: "." or ",", or "" if the file does not show which."""
        if not self.grid.delimiter:
            return "."
        used = [index for index, at in enumerate(self.positions) if at in self._used]
        rows = ([row.cells[index] for index in used] for row in self.rows() if not row.problem)
        if self.grid.delimiter == ",":
            return find_decimal_mark(islice(rows, _COMMA_EVIDENCE_ROWS)) or "."
        return find_decimal_mark(rows)

    def _problem(self, record: Record) -> str:
        for position, problem in (record.problems or {}).items():
            if position == WHOLE_ROW or position in self._used:
                return problem
        if (label := next(filter(None, record.cells))) in self._totals:
            return (
                f"the row `{label}` looks like a total, not data: delete the row, or rename it if it is data"
            )
        cells, first, needed = record.cells, self.positions[0], self.positions[-1] + 1
        # Unnamed cells on the left are row numbers or labels. Elsewhere they may be values that slipped.
        stray = [cell for at, cell in enumerate(cells) if cell and at > first and at not in self.positions]
        delimiter = self.grid.delimiter
        if delimiter and (len(cells) < needed or len(cells) > self._widest or any(cells[needed:])):
            if len(cells) < needed:
                return f"the row has only {len(cells)} of {needed} cells: keep a delimiter for each empty one"
            mend = ": put quotes round a value that contains a comma" if delimiter == "," else ""
            return f"the row has {len(cells)} cells, but the header names {needed}{mend}"
        return f"`{stray[0]}` is in a column that has no name: name the column or clear it" if stray else ""


class _Candidate(NamedTuple):
    rank: tuple[int, int]
    grid: Grid
    header: Record
    body: list[Record]


def _best_header(grid: Grid, known: KnownNames) -> _Candidate | None:
    top = list(islice(grid.records(), MOST_TITLE_ROWS + 1 + _SAMPLE_ROWS))
    ranks = [known.rank(record) for record in top[: MOST_TITLE_ROWS + 1]]
    if not ranks:
        return None
    index = ranks.index(max(ranks))
    return _Candidate(ranks[index], grid, top[index], top[index + 1 :])


def _grids(path: Path, name: str) -> Sequence[Grid]:
    with open_input(path, name) as file:
        signature = file.read(4)
    if signature == b"\xd0\xcf\x11\xe0":
        raise fault(
            f"{name} is an old (.xls) or password-protected workbook",
            hint="save it as .xlsx without a password, or as CSV",
        )
    if signature == b"PK\x03\x04":
        from calcspec.files.workbook import sheet_grids

        return sheet_grids(path, name)
    return delimited_grids(path, name)
