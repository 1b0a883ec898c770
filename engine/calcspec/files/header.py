"""Finds a table's header among title rows, and reads its names and units."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Sequence
from typing import NamedTuple

from calcspec.diagnostics import CalcError, Faults, Label, Span, fault
from calcspec.files.records import Grid, Record
from calcspec.units import Unit, parse_unit

_OPENING, _CLOSING = r"\[(［（【〔", r"\])］）】〕"
_BRACKETED = re.compile(rf"(?P<name>[^{_OPENING}]*)[{_OPENING}](?P<unit>.*)[{_CLOSING}]", re.DOTALL)
_DASHES = frozenset("-−－‐–—―ー")
_NUMERIC = re.compile(r"[-+−－▲△]?\s*[.,]?\d(?!/[^\W\d])")


class TableColumn(NamedTuple):
    name: str
    """As the caller spells it, if it is one of the known names."""
    unit: Unit | None
    span: Span


class KnownNames:
    def __init__(self, names: Collection[str]) -> None:
        self._exact = {_normal(name): name for name in names}
        self._caseless: dict[str, str | None] = {}
        for normal, name in self._exact.items():
            self._caseless[normal.casefold()] = None if normal.casefold() in self._caseless else name

    def find(self, written: str, beside: Collection[str] = ()) -> str | None:
        """Another case is accepted only if it fits one name, which no column `beside` has exactly."""
        normal = _normal(written)
        if normal in self._exact:
            return self._exact[normal]
        name = self._caseless.get(normal.casefold())
        return None if name is None or _normal(name) in beside else name

    def rank(self, record: Record) -> tuple[int, int]:
        """Higher for a likelier header: more known names, then more words."""
        found = {self.find(cell) or self.find(_split(cell)[0]) for cell in record.cells if cell}
        return len(found - {None}), sum(1 for cell in record.cells if cell and not _NUMERIC.match(cell))


def read_columns(grid: Grid, header: Record, known: KnownNames) -> dict[int, TableColumn]:
    """The named columns, by their position in a row."""
    columns: dict[int, TableColumn] = {}
    first: dict[str, Span] = {}
    beside = {_normal(_split(cell)[0]) for cell in header.cells}
    faults = Faults()
    for position, cell in enumerate(header.cells):
        if not cell:
            continue
        span = grid.span(header, position)
        with faults.gather(span):
            name, unit = _name_and_unit(cell, known, beside)
            if name in first:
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


def with_units_row(
    grid: Grid, columns: dict[int, TableColumn], body: Sequence[Record], used: Collection[int]
) -> dict[int, TableColumn] | None:
    """The columns with the units of the first row of `body`, or None if that row holds data.

    Only a word above numbers counts as a unit, so that a row of choices such as `L` is never lost.
    """
    if not body:
        return None
    row, *below = body
    written = {at: row.cells[at] for at in columns if at < len(row.cells) and row.cells[at]}
    if any(_NUMERIC.match(cell) and cell != "1" for at, cell in written.items() if at in used):
        return None
    written = {
        at: cell
        for at, cell in written.items()
        if any(at < len(record.cells) and _NUMERIC.match(record.cells[at]) for record in below)
    }
    only_dashes = all(cell in _DASHES for cell in row.cells if cell)
    if not any(only_dashes or _marks_units(cell) for at, cell in written.items() if at in used):
        return None
    completed = dict(columns)
    for position, cell in written.items():
        column, span = columns[position], grid.span(row, position)
        try:
            unit = column.unit if _unbracketed(cell) in _DASHES else parse_unit(_unbracketed(cell))
        except CalcError as error:
            if position in used:
                raise error.at(span) from None
            continue
        if column.unit not in (None, unit):
            raise fault(f"the column `{column.name}` has two units", column.span, span, hint="keep one")
        completed[position] = column._replace(unit=unit)
    return completed


def _name_and_unit(cell: str, known: KnownNames, beside: Collection[str]) -> tuple[str, Unit | None]:
    if whole := known.find(cell, beside):
        return whole, None
    written, unit = _split(cell)
    name = known.find(written, beside)
    try:
        return name or _normal(written or cell), parse_unit(unit) if unit else None
    except CalcError:
        if name:
            raise
        return _normal(cell), None


def _marks_units(cell: str) -> bool:
    if _unbracketed(cell) != cell:
        return True
    try:
        return bool(parse_unit(cell).factors)
    except CalcError:
        return False


def _split(cell: str) -> tuple[str, str]:
    match = _BRACKETED.fullmatch(cell)
    return (match["name"].strip(), match["unit"].strip()) if match else (cell, "")


def _unbracketed(cell: str) -> str:
    name, unit = _split(cell)
    return cell if name else unit


def _normal(name: str) -> str:
    return unicodedata.normalize("NFKC", name).replace("\u200b", "").strip()
