"""This module is the one reader of tables. It streams CSV, TSV and xlsx a row at a time."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import islice
from pathlib import Path

from calcspec.diagnostics import Span, fault
from calcspec.files.decimal_mark import find_decimal_mark, has_mark, read_without_mark
from calcspec.files.file_rows import WHOLE_ROW, FileRow
from calcspec.files.header import (
    mentioned_units,
    read_columns,
    stated_units,
    with_units_above,
    with_units_below,
)
from calcspec.files.names import Expected, KnownNames, converts
from calcspec.files.remarks import TableRemarks, quoted
from calcspec.files.row_kinds import AVERAGES, TOTALS, is_lone_text, is_note, is_sentence
from calcspec.files.table_search import FoundTable, find_table
from calcspec.files.unit_columns import find_unit_columns, with_units
from calcspec.units import Quantity, parse_quantity

_COMMA_EVIDENCE_ROWS = 1000
_MOST_ROWS_OF_A_HEAD = 2
_NOT_DATA = "not data: delete the row, or rename it if it is data"


def open_table(
    path: Path,
    known: Collection[str],
    name: str | None = None,
    *,
    expected: Mapping[str, Expected] | None = None,
    allow_totals: bool = False,
) -> TableFile:
    """Finds the table in a file. `known` are the caller's column names, which pick the header, delimiter and sheet.

    Unless `allow_totals` is set, a row that is labelled as a total has a problem, so that it is not taken for data.
    """
    name = name or str(path)
    names = KnownNames(known, expected or {})
    return TableFile(name, find_table(path, name, names), names, allow_totals)


class TableRow:
    __slots__ = ("_record", "_table", "cells", "line", "problem")

    def __init__(self, table: TableFile, record: FileRow, cells: Sequence[str], problem: str) -> None:
        self._table = table
        self._record = record
        self.line = record.line
        self.cells = cells
        self.problem = problem

    @property
    def label(self) -> str:
        """Returns the first text of the row, also if its column has no name."""
        return next((cell for cell in self._record.cells if cell and not cell[0].isdigit()), "")

    def span(self, column_index: int) -> Span:
        return self._table.grid.span(self._record, self._table.positions[column_index])

    @property
    def problem_span(self) -> Span:
        """Returns the cell that `problem` is about, or else the first."""
        problems = (self._record.problems or {}).items()
        at = next((at for at, problem in problems if at >= 0 and problem == self.problem), None)
        return self.span(0) if at is None else self._table.grid.span(self._record, at)


class TableFile:
    """This class holds no open file, so each call of `rows` reads from the start. `remarks` grows as the rows are read."""

    def __init__(self, name: str, found: FoundTable, known: KnownNames, allow_totals: bool) -> None:
        grid, header, body = found.grid, found.header, found.body
        self.name, self.grid, self.remarks = name, grid, TableRemarks()
        self._doubted_lines: set[int] = set()
        columns = read_columns(grid, header, known)
        self._used = {at for at, column in columns.items() if known.find(column.name) == column.name}
        self._wanted = {at: unit for at in sorted(self._used) if (unit := known.unit_of(columns[at].name))}
        below = with_units_below(grid, columns, body, self._used)
        self._columns = below or columns
        self._unit_columns = find_unit_columns(
            self._columns, self._used, self._wanted, known, body[bool(below) :]
        )
        self._read_titles(found.titles)
        for title in found.other_sheets:
            self.remarks.add("sheets", quoted(title), sheet=quoted(grid.title))
        self._allow_totals = allow_totals
        self.positions = tuple(
            at for at in columns if all(at != each.position for each in self._unit_columns)
        )
        self.columns = tuple(self._columns[at] for at in self.positions)
        self._last_head_line = body[0].line if below else header.line
        # Some programs end every row, but not the header, with a delimiter.
        self._widest = max(len(header.cells), min((len(record.cells) for record in body), default=0))

    def _read_titles(self, titles: Sequence[FileRow]) -> None:
        """Takes units from the rows above the header, and notes the rows that give none."""
        rest = []
        for distance, record in enumerate(reversed(titles)):
            is_near = distance < _MOST_ROWS_OF_A_HEAD and not stated_units(_text_of(record))
            if is_near and (columns := with_units_above(self.grid, self._columns, record, self._wanted)):
                self._columns = columns
            else:
                rest.append(record)
        for record in reversed(rest):
            stated = stated_units(_text_of(record))
            for at in self._without_unit():
                fitting = {unit for unit in stated if converts(unit, self._wanted[at])}
                if len(fitting) > 1:
                    raise fault(
                        f"this gives several units that `{self._columns[at].name}` could have",
                        self.grid.span(record, len(record.cells)),
                        hint="write each unit in its column's head",
                    )
                for unit in fitting:
                    self._columns[at] = self._columns[at]._replace(unit=unit)
                    self.remarks.add(
                        "stated_unit", self._columns[at].name, unit=unit.pretty, line=str(record.line)
                    )
            self._pass_over(record)

    def _without_unit(self) -> list[int]:
        by_row = {each.of for each in self._unit_columns}
        return [at for at in self._wanted if not self._columns[at].unit and at not in by_row]

    def _pass_over(self, record: FileRow, is_doubt: bool = False) -> None:
        text = _text_of(record)
        self.remarks.add(
            "lone_row" if is_doubt else "rows", f"{record.line} {quoted(text)}", is_doubt=is_doubt
        )
        for unit in mentioned_units(text):
            for at in self._without_unit():
                if converts(unit, wanted := self._wanted[at]) and unit.scale != wanted.scale:
                    parts = {"line": str(record.line), "unit": unit.pretty, "taken": wanted.pretty or "1"}
                    self.remarks.add("mentioned_unit", self._columns[at].name, is_doubt=True, **parts)

    def rows(self) -> Iterator[TableRow]:
        width, watched = len(self.positions), TOTALS | AVERAGES
        is_plain = self.positions[-1] == width - 1 and not self._unit_columns
        last_data, first_number = self._last_head_line, min(self._wanted or self._used or self.positions)
        for record in self.grid.records():
            if record.line <= self._last_head_line:
                continue
            cells = record.cells
            is_whole = is_plain and len(cells) == width and record.is_plain and cells[0] not in watched
            if is_whole and (all(cells) or (cells[0] and cells[first_number][:1].isdigit())):
                last_data = record.line
                yield TableRow(self, record, cells, "")
            elif self._is_passed_over(record, last_data):
                continue
            elif row := self._row(record):
                last_data = record.line + record.text.rstrip("\n").count("\n")
                yield row

    def _is_passed_over(self, record: FileRow, last_data: int) -> bool:
        """Returns whether a row is a note: it begins as notes do, or it stands alone and apart from the rows of data."""
        cells = record.cells
        if self._allow_totals or not self._wanted or (record.problems and not self.grid.delimiter):
            return False
        if is_note(cells, self._wanted, is_whole=not self.grid.delimiter or len(cells) > self.positions[-1]):
            self._pass_over(record)
            return True
        is_wide = any(
            each.line == record.line and at in self._wanted for at, each in (record.merged or {}).items()
        )
        is_apart = record.line > last_data + 1 and last_data > self._last_head_line
        is_split = self.grid.delimiter and len(cells) <= self.positions[-1] and is_sentence(cells[0])
        if (is_lone_text(cells) or is_split) and (is_apart or is_wide) and len(self.positions) > 1:
            self._pass_over(record, is_doubt=not (is_wide or is_sentence(_text_of(record))))
            return True
        return False

    def _row(self, record: FileRow) -> TableRow | None:
        problem = self._problem(record)
        cells = self._with_merged(record).cells
        if self._unit_columns and not problem:
            cells, problem = with_units(cells, self._unit_columns, self._columns)
        for at, cell in enumerate(cells[: self.positions[0]]):
            if cell and at not in self._columns:
                self.remarks.add("unnamed_columns", at + 1)
        for at, (key, parts) in (record.doubts or {}).items():
            if at == WHOLE_ROW or at in self._used:
                self.remarks.add(key, record.line, is_doubt=True, **parts)
                self._doubted_lines.add(record.line)
        if record.is_hidden:
            self.remarks.add("hidden_rows", record.line)
        if (label := next(filter(None, cells))) in AVERAGES:
            self.remarks.add("summary_row", f"{record.line} {quoted(label)}", is_doubt=True)
        picked = [cells[at] if at < len(cells) else "" for at in self.positions]
        return TableRow(self, record, picked, problem) if problem or any(picked) else None

    def _with_merged(self, record: FileRow) -> FileRow:
        for at, origin in (record.merged or {}).items():
            if at in self._used and origin.position == at and origin.line > self._last_head_line:
                self.remarks.add("merged", record.line, column=self._columns[at].name)
        return record.with_merged(down=True, below=self._last_head_line)

    def doubted(self, lines: Sequence[int]) -> list[int]:
        """Returns the places in `lines` of the rows whose numbers may have been misread, as far as has been read."""
        is_all = any(each.key == "mentioned_unit" for each in self.remarks)
        if not (is_all or self._doubted_lines):
            return []
        return [at for at, line in enumerate(lines) if is_all or line in self._doubted_lines]

    def quantity(self, cell_text: str) -> Quantity:
        """Reads a cell with the file's decimal mark. Raises CalcError without a place."""
        if not has_mark(cell_text):
            return parse_quantity(cell_text)
        return parse_quantity(cell_text, self.decimal) if self.decimal else read_without_mark(cell_text)

    @cached_property
    def decimal(self) -> str:
        """Returns the decimal mark: "." or ",", or "" if the file does not show which."""
        if not self.grid.delimiter:
            return "."
        used = [index for index, at in enumerate(self.positions) if at in self._used]
        rows = ([row.cells[index] for index in used] for row in self.rows() if not row.problem)
        if self.grid.delimiter == ",":
            return find_decimal_mark(islice(rows, _COMMA_EVIDENCE_ROWS)) or "."
        return find_decimal_mark(rows)

    def _problem(self, record: FileRow) -> str:
        if not self._allow_totals:
            labels = [cell for cell in record.cells if cell][:2]
            # The label may follow the row's number.
            if (label := labels[-1] if labels[0].isdecimal() else labels[0]) in TOTALS:
                return f"the row `{label}` looks like a total, {_NOT_DATA}"
            if record.total:
                return (
                    f"cell {record.total} sums up the rows above it, so its row looks like a total: "
                    "delete the row, or type the value in if it is data"
                )
        for position, problem in (record.problems or {}).items():
            if position == WHOLE_ROW or position in self._used:
                return problem
        for at, origin in (record.merged or {}).items():
            if at in self._wanted and origin.position != at:
                return (
                    f"the cell of `{self._columns[at].name}` is merged with the one on its left: split them"
                )
        cells, first, needed = record.cells, self.positions[0], max(self._columns) + 1
        # Unnamed cells on the left are row numbers or labels. Elsewhere they may be values that slipped.
        stray = [cell for at, cell in enumerate(cells) if cell and at > first and at not in self._columns]
        delimiter = self.grid.delimiter
        if delimiter and (len(cells) < needed or len(cells) > self._widest or any(cells[needed:])):
            if len(cells) < needed:
                return f"the row has only {len(cells)} of {needed} cells: keep a delimiter for each empty one"
            mend = ": put quotes round a value that contains a comma" if delimiter == "," else ""
            return f"the row has {len(cells)} cells, but the header names {needed}{mend}"
        return f"`{stray[0]}` is in a column that has no name: name the column or clear it" if stray else ""


def _text_of(record: FileRow) -> str:
    return ", ".join(filter(None, record.cells))
