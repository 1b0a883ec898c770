"""Reads a table input from a CSV or xlsx file."""

from __future__ import annotations

from pathlib import Path

from calcspec.diagnostics import Faults, did_you_mean, fault, listed
from calcspec.files.table import open_table
from calcspec.formula.values import Table, Value, require_size
from calcspec.spec.model import Input
from calcspec.spec.values import empty_cell, read_cell, table_of
from calcspec.units import require_convertible

_MOST_FAULTS = 100


def read_table_file(path: Path, declared: Input) -> Table:
    """Columns that the method does not know are ignored, unless one looks like a missing one misspelt."""
    table = open_table(path, list(declared.columns))
    positions = {column.name: at for at, column in enumerate(table.columns)}
    others = {column.name: column for column in table.columns if column.name not in declared.columns}
    faults = Faults()
    for name, column in declared.columns.items():
        if name in positions:
            head = table.columns[positions[name]]
            if head.unit and column.kind in ("number", "integer"):
                with faults.gather(head.span):
                    require_convertible(head.unit, column.unit)
        elif near := next((other for other in others if did_you_mean(other, [name])), None):
            hint = f"rename it `{name}` or, if it is something else, give it a name less like that"
            faults.add(fault(f"the method has no column `{near}`", others[near].span, hint=hint))
        elif column.default is None and not column.optional:
            hint = f"the columns are {listed(declared.columns)}"
            faults.add(fault(f"{table.name} has no column `{name}`", table.columns[0].span, hint=hint))
    faults.raise_any()
    cells: dict[str, list[Value]] = {name: [] for name in declared.columns}
    for count, row in enumerate(table.rows(), 1):
        require_size(count)
        if row.problem:
            message, _, hint = row.problem.partition(": ")
            faults.add(fault(message, row.span(0), hint=hint))
        for name, column in () if row.problem else declared.columns.items():
            at = positions.get(name)
            if at is None:
                cells[name].append(column.default)
                continue
            with faults.gather(row.span(at)):
                text, unit = row.cells[at], table.columns[at].unit
                cells[name].append(
                    read_cell(text, column, unit, table.quantity) if text else empty_cell(column)
                )
        if len(faults.found) > _MOST_FAULTS:
            break
    faults.raise_any()
    return table_of(cells, declared)
