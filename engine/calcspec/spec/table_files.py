"""This module reads a table input from a CSV or xlsx file."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from calcspec.diagnostics import CalcError, Faults, did_you_mean, fault, listed
from calcspec.files.names import NUMERIC, Expected, converts, unit_in
from calcspec.files.remarks import quoted
from calcspec.files.table import TableFile, TableRow, open_table
from calcspec.formula.values import Table, Value, require_size
from calcspec.spec.model import Input
from calcspec.spec.summary_rows import RoundedCell, look_for_summaries
from calcspec.spec.table_cautions import table_cautions
from calcspec.spec.values import empty_cell, read_cell, table_of, value_in

_MOST_FAULTS = 100
_ROW_NUMBERS = re.compile(r"no\.?|nr\.?|#|id|number|row|index|layer|.*番号|.*no\.", re.IGNORECASE)


def expected_of(inputs: Mapping[str, Input], required: bool = True) -> dict[str, Expected]:
    """Returns the other names and the unit by which the reader of a file may recognise each input or column."""
    return {
        name: Expected(
            (each.display.symbol, *each.display.about),
            each.unit if each.is_number else None,
            required and each.must_be_given,
        )
        for name, each in inputs.items()
    }


def read_table_file(path: Path, declared: Input) -> Table:
    """Whatever is passed over or filled in is among the table's cautions."""
    table = open_table(path, list(declared.columns), expected=expected_of(declared.columns))
    positions = {column.name: at for at, column in enumerate(table.columns)}
    _require_columns(table, positions, declared)
    faults, rows = Faults(), list[TableRow]()
    cells: dict[str, list[Value]] = {name: [] for name in declared.columns}
    for row in table.rows():
        rows.append(row)
        require_size(len(rows))
        if row.problem:
            message, _, hint = row.problem.partition(": ")
            faults.add(fault(message, row.problem_span, hint=hint))
        for name, column in () if row.problem else declared.columns.items():
            at = positions.get(name)
            if at is None:
                cells[name].append(column.default)
                continue
            try:
                text, unit = row.cells[at], table.columns[at].unit
                cells[name].append(
                    read_cell(text, column, unit, table.quantity) if text else empty_cell(column)
                )
            except CalcError as error:
                faults.add(error.at(row.span(at)))
        if len(faults.found) > _MOST_FAULTS:
            break
    numeric = [
        (positions[name], each)
        for name, each in declared.columns.items()
        if each.is_number and name in positions
    ]
    # A total row often lacks some cells. It is more useful to report the total than the missing cells.
    look_for_summaries(rows, [_figures(table, rows, at, each) for at, each in numeric], table.remarks)
    faults.raise_any()
    _note_what_is_not_read(table, rows, positions, declared)
    key = positions.get(declared.key, 0)
    found = table_of(cells, declared, lambda row: rows[row].span(key))
    return replace(found, cautions=table_cautions(table.remarks, declared))


def _require_columns(table: TableFile, positions: Mapping[str, int], declared: Input) -> None:
    """A column that the method does not know is a fault only if it looks like a missing one misspelt."""
    others = {column.name: column for column in table.columns if column.name not in declared.columns}
    faults = Faults()
    for name, column in declared.columns.items():
        if name in positions:
            head = table.columns[positions[name]]
            if head.unit and column.is_number:
                with faults.gather(head.span):
                    value_in(1.0, head.unit, column)
        elif near := next((other for other in others if did_you_mean(other, [name])), None):
            hint = f"rename it `{name}` or, if it is something else, give it a name less like that"
            faults.add(fault(f"the method has no column `{near}`", others[near].span, hint=hint))
        elif column.must_be_given:
            hint = f"the columns are {listed(declared.columns)}"
            faults.add(fault(f"{table.name} has no column `{name}`", table.columns[0].span, hint=hint))
    faults.raise_any()


def _figures(
    table: TableFile, rows: Sequence[TableRow], at: int, declared: Input
) -> list[RoundedCell | None]:
    figures: list[RoundedCell | None] = []
    for row in rows:
        figures.append(None)
        with suppress(CalcError):
            if row.cells[at] and not row.problem:
                number, own, step = table.quantity(row.cells[at])
                scale = (own or table.columns[at].unit or declared.unit).scale
                # A whole number is taken as exact, or else any small one would pass for a mean.
                figures[-1] = RoundedCell(
                    number * scale, scale * step / 2 if step < 1 or abs(number) > 50 else 0
                )
    return figures


def _note_what_is_not_read(
    table: TableFile, rows: Sequence[TableRow], positions: Mapping[str, int], declared: Input
) -> None:
    absent = [each for name, each in declared.columns.items() if name not in positions]
    for at, head in enumerate(table.columns):
        filled = [row.cells[at] for row in rows if row.cells[at]]
        if head.name in declared.columns:
            if declared.columns[head.name].default is not None:
                for row in rows:
                    if not row.cells[at]:
                        table.remarks.add("default_cells", row.line, column=head.name)
        elif meant := [each for each in absent if filled and _could_be(table, at, filled, each)]:
            for each in meant:
                key = "unread_column" if each.default is None else "unread_column_default"
                table.remarks.add(key, quoted(head.name), is_doubt=True, column=each.name)
        elif of := _units_of(table, filled, positions, declared):
            table.remarks.add("unread_units", quoted(head.name), is_doubt=True, column=of)
        else:
            table.remarks.add("columns", quoted(head.name))
    if not rows:
        table.remarks.add("empty", is_doubt=True)
    for each in absent:
        if each.default is not None and rows:
            table.remarks.add("default_column", column=each.name)


def _could_be(table: TableFile, at: int, filled: Sequence[str], column: Input) -> bool:
    """Returns whether a column that the method does not know holds what would fit the absent `column`."""
    head = table.columns[at]
    if _ROW_NUMBERS.fullmatch(head.name) or (column.kind == "text" and not column.choices):
        return False
    if column.is_number and not NUMERIC.match(filled[0]):
        return False
    try:
        read_cell(filled[0], column, head.unit, table.quantity)
    except CalcError:
        return False
    # Bare numbers could be anything, so they count only against a default, which would hide their loss.
    return bool(head.unit) or column.default is not None or not column.is_number


def _units_of(table: TableFile, filled: Sequence[str], positions: Mapping[str, int], declared: Input) -> str:
    """Returns the column of bare numbers whose units these cells could be, if that would change them."""
    units = [unit_in(cell) for cell in set(filled)]
    for name, column in declared.columns.items():
        is_bare = column.is_number and name in positions and not table.columns[positions[name]].unit
        fits = is_bare and all(converts(unit, column.unit) for unit in units)
        if fits and any(unit and unit.scale != column.unit.scale for unit in units):
            return name
    return ""
