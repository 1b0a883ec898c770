"""This module shows tables whose rows have names. Of a catalogue it shows only the rows that were read."""

from __future__ import annotations

from collections.abc import Sequence

from calcspec.evaluate.rows_read import rows_read
from calcspec.evaluate.trace import Entry, Run
from calcspec.formula.tree import Name
from calcspec.formula.values import as_array
from calcspec.render.builder.choices import label_of
from calcspec.render.builder.context import ReportContext
from calcspec.render.builder.tables import ValueColumn, column_head, omitted, series_of, tabulated
from calcspec.render.builder.wording import capitalised
from calcspec.render.document import Block

_MOST_COLUMNS_OF_NAMES = 8


def name_series(report: ReportContext, entry: Entry) -> ValueColumn | None:
    """Returns the names of an array's rows, as the first column of its table."""
    names = entry.row_names()
    if not names or not isinstance(entry.run, Run):
        return None
    key = entry.run.plan.row_keys.at(Name(entry.name), 0)
    plan, column = entry.run.plan, key.rpartition(".")[2]
    head = report.line(plan.display_of(key).about) or capitalised(label_of(plan, "", column, report.lang))
    return ValueColumn((head,), report.titles.row_labels(entry.run, names))


def named_table(
    report: ReportContext, entries: Sequence[Entry], columns: Sequence[ValueColumn], most: int
) -> list[Block]:
    """`columns` are those of the vectors `entries`. Nothing is returned unless all have the same names."""
    names, keys = name_series(report, entries[0]), entries[0].row_names()
    if names is None or any(entry.row_names() != keys for entry in entries[1:]):
        return []
    # The key itself, and a copy of it, would only repeat the names.
    others = [
        column
        for entry, column in zip(entries, columns, strict=True)
        if list(as_array(entry.value).entries()) != keys
    ]
    every, rows = [names, *others], rows_read(entries[0])
    if rows is None or len(rows) == len(names.values):
        return tabulated(report, every, most=most)
    picked = [column._replace(values=[column.values[row - 1] for row in rows]) for column in every]
    return [
        *tabulated(report, picked, most=most),
        report.remark("rows_not_read", count=f"{len(names.values):,}"),
    ]


def named_matrix(report: ReportContext, entry: Entry, most: int) -> list[Block]:
    """Returns a matrix as a table with names at its head or its side. A wide one comes in parts."""
    array, down = as_array(entry.value), name_series(report, entry)
    across = report.titles.row_labels(entry.run, entry.row_names(1))
    if not (down or across):
        return []
    side = down or ValueColumn((report.words["head_row"],), [str(index) for index in array.indices()])
    columns = [
        series_of(report, entry, values=array.data[:, place].tolist())._replace(
            head=column_head(name, None, entry.unit)
        )
        for place, name in enumerate(across or map(str, array.indices(1)))
    ]
    shown, blocks = columns[:most], []
    for start in range(0, len(shown), _MOST_COLUMNS_OF_NAMES):
        blocks += tabulated(report, [side, *shown[start : start + _MOST_COLUMNS_OF_NAMES]], most=most)
    return [*blocks, *omitted(report, "columns_omitted", most, len(columns))]
