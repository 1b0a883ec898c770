"""This module reads the names and units of a table's columns, from its header and the rows next to it."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from calcspec.diagnostics import CalcError, Faults, Label, Span, fault
from calcspec.files.file_rows import FileRow, RowSource
from calcspec.files.names import DASHES, NUMERIC, KnownNames, converts, normal, split, unbracketed, unit_in
from calcspec.units import Unit, parse_unit

UNIT_HEAD = re.compile(
    r"(?:units?(?: of| for)?[ _]+(?P<after>.+))|(?:(?P<before>.*?)(?:[ _]*\b|_|の|(?=単位))(?:units?|uom|単位))",
    re.IGNORECASE,
)
"""This matches the head of a column of units: `unit`, `d unit`, `unit of d` or `層厚の単位`."""

_STATED_UNITS = re.compile(r"(?:\bunits?\s*[:=]|単位\s*[:=は]?)\s*(?P<units>.+)", re.IGNORECASE)
_UNIT_LIKE = re.compile(r"[A-Za-zµμ°%‰℃][A-Za-z0-9µμ°/^*·・²³]*")


class TableColumn(NamedTuple):
    name: str
    """The name is spelt as the caller spells it, if it is one of the known names."""
    unit: Unit | None
    span: Span


ColumnsByPlace = dict[int, TableColumn]
"""These are the named columns, by their position in a row."""


def read_columns(grid: RowSource, header: FileRow, known: KnownNames) -> ColumnsByPlace:
    columns: ColumnsByPlace = {}
    first: dict[str, Span] = {}
    beside = {normal(split(cell)[0]) for cell in header.cells}
    faults = Faults()
    for position, cell in enumerate(header.cells):
        if not cell:
            continue
        span = grid.span(header, position)
        with faults.gather(span):
            name, unit = _name_and_unit(cell, known, beside)
            # Each column of numbers may have its own column headed `unit`.
            if name in first and (known.find(name) or not UNIT_HEAD.fullmatch(name)):
                raise fault(
                    f"the column `{name}` appears twice",
                    Label(first[name], "first here"),
                    span,
                    hint="remove or rename one of them",
                )
            first[name] = span
            columns[position] = TableColumn(name, unit, span)
    faults.raise_any()
    return columns


def with_units_below(
    grid: RowSource, columns: ColumnsByPlace, body: Sequence[FileRow], used: Collection[int]
) -> ColumnsByPlace | None:
    """Returns the columns with the units of the first row of `body`, or None if that row holds data.

    Only a word above numbers counts as a unit, so that a row of choices such as `L` is never lost.
    """
    if not body:
        return None
    row, *below = body
    cells = row.with_merged(across=True).cells
    written = {at: cells[at] for at in columns if at < len(cells) and cells[at]}
    if any(NUMERIC.match(cell) and cell != "1" for at, cell in written.items() if at in used):
        return None
    written = {
        at: cell
        for at, cell in written.items()
        if any(at < len(record.cells) and NUMERIC.match(record.cells[at]) for record in below)
    }
    only_dashes = all(cell in DASHES for cell in cells if cell)
    if not any(only_dashes or _marks_units(cell) for at, cell in written.items() if at in used):
        return None
    completed = dict(columns)
    for position, cell in written.items():
        column, span = columns[position], grid.span(row, position)
        try:
            unit = column.unit if unbracketed(cell) in DASHES else parse_unit(unbracketed(cell))
        except CalcError as error:
            if position in used:
                raise error.at(span) from None
            continue
        completed[position] = _with_unit(column, unit, span)
    return completed


def with_units_above(
    grid: RowSource, columns: ColumnsByPlace, row: FileRow, wanted: Mapping[int, Unit]
) -> ColumnsByPlace | None:
    """Returns the columns with the units that `row` has over them, as `cm` or `Thickness (cm)`; or None if it has none.

    `wanted` are the caller's units of the columns of numbers.
    """
    cells = row.with_merged(across=True).cells
    over = {at: cells[at] for at in wanted if at < len(cells) and cells[at]}
    units = {at: unit_in(split(cell)[1] or cell) for at, cell in over.items()}
    fitting = {at for at, unit in units.items() if converts(unit, wanted[at])}
    # One caption in the first cell is about the whole table, and not about the column under it.
    first, *others = filter(None, row.cells)
    is_caption = not others and not unit_in(first)
    if not fitting or (is_caption and (len(over) > 1 or min(over) == min(columns))):
        return None
    # A symbol such as N or t is a unit too, so a unit that does not fit counts only in a row of units.
    only_units = all(unit_in(cell) or unbracketed(cell) in DASHES for cell in over.values())
    completed = dict(columns)
    for at, unit in units.items():
        if unit and (at in fitting or (not columns[at].unit and (only_units or split(over[at])[1]))):
            completed[at] = _with_unit(columns[at], unit, grid.span(row, at))
    return completed


def stated_units(text: str) -> list[Unit]:
    """Returns the units of a statement such as `Units: kN, cm` or `（単位：cm）`."""
    match = _STATED_UNITS.search(normal(text))
    words = re.split(r"[\s,、;()\[\]]+", match["units"].rstrip(".。")) if match else []
    units = [unit_in(word) for word in words if word and word != "and"]
    return [unit for unit in units if unit] if all(units) else []


def mentioned_units(text: str) -> list[Unit]:
    """Returns the units that a title or a note may be giving for the table, as in `All lengths are in cm`."""
    text = normal(text)
    found = (
        unit_in(word[0])
        for word in _UNIT_LIKE.finditer(text)
        # A unit after a number belongs to that number, and `in` is more often the English word.
        if word[0] != "in" and not text[: word.start()].rstrip()[-1:].isdigit()
    )
    return [unit for unit in found if unit]


def _with_unit(column: TableColumn, unit: Unit | None, span: Span) -> TableColumn:
    if column.unit not in (None, unit):
        raise fault(f"the column `{column.name}` has two units", column.span, span, hint="keep one")
    return column._replace(unit=unit)


def _name_and_unit(cell: str, known: KnownNames, beside: Collection[str]) -> tuple[str, Unit | None]:
    if whole := known.find(cell, beside):
        return whole, None
    written, unit = split(cell)
    name = known.find(written, beside)
    try:
        return name or normal(written or cell), parse_unit(unit) if unit else None
    except CalcError:
        if name:
            raise
        return normal(cell), None


def _marks_units(cell: str) -> bool:
    return unbracketed(cell) != cell or unit_in(cell) is not None
