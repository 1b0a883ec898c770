"""This module fits a table to the page: by wrapping its text, then by smaller type, then by cutting it into parts."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from calcspec.render.document import TableBlock, Where
from calcspec.render.maths.widths import width
from calcspec.render.tex.text import extent, rich

# The widths are in ems of the normal size. The template's own \tabcolsep is half of the gap.
_PAGE, _GAP = 45.2, 0.9
_WIDEST_UNWRAPPED = 10.0
_SIZES = (("normalsize", 1.0), ("small", 0.93), ("footnotesize", 0.86))
_COLUMN_TYPES = {"l": "L", "c": "C", "r": "R"}


class TablePart(NamedTuple):
    """These are some of a table's columns, as LaTeX."""

    size: str
    columns: str
    head: str
    rows: list[str]


class _TexColumn(NamedTuple):
    place: int
    least: float
    whole: float


def table_parts(table: TableBlock) -> list[TablePart]:
    columns = [_measured(table, place) for place in range(len(table.align))]
    for size, scale in _SIZES:
        if _fits(columns, scale):
            return [_part(table, columns, size, scale, table.row_anchors)]
    size, scale = _SIZES[1]
    groups = _groups(columns, scale)
    return [
        _part(table, group, size, scale, () if n else table.row_anchors) for n, group in enumerate(groups)
    ]


def term_widths(where: Where) -> tuple[str, ...]:
    """Returns the widths of the symbols, the meanings and the values. Most steps get the same, and so line up."""
    symbols = max((width(term.symbol) for term in where.terms), default=0)
    values = max((extent((term.value,))[1] for term in where.terms), default=0)
    meanings = max((extent(term.meaning)[1] for term in where.terms), default=0)
    widths = (min(max(symbols, 2.2), 14.5), min(max(meanings, 20.0), _PAGE), min(max(values, 9.0), 14.0))
    return tuple(f"{size:.1f}em" for size in widths)


def _measured(table: TableBlock, place: int) -> _TexColumn:
    least, whole = extent(table.head[place]) if table.head else (0.0, 0.0)
    for cells in table.rows:
        cell_least, cell_whole = extent(cells[place])
        least, whole = max(least, cell_least, min(cell_whole, _WIDEST_UNWRAPPED)), max(whole, cell_whole)
    return _TexColumn(place, max(least, 1.0), max(whole, least, 1.0))


def _fits(columns: Sequence[_TexColumn], scale: float) -> bool:
    return sum(column.least * scale + _GAP for column in columns) <= _PAGE


def _groups(columns: Sequence[_TexColumn], scale: float) -> list[list[_TexColumn]]:
    """Each part repeats the first column, which says what a row is. The parts are about equally wide."""
    key, *others = columns

    def filled(most: int) -> list[list[_TexColumn]]:
        groups = [[key]]
        for column in others:
            if len(groups[-1]) > most or not _fits([*groups[-1], column], scale):
                groups.append([key] if _fits([key, column], scale) else [])
            groups[-1].append(column)
        return groups

    fewest = filled(len(others))
    return min(filled(-(-len(others) // len(fewest))), fewest, key=len)


def _part(
    table: TableBlock, columns: Sequence[_TexColumn], size: str, scale: float, anchors: Sequence[str]
) -> TablePart:
    widths = _shared(columns, (_PAGE - _GAP * len(columns)) / scale)
    preamble = "".join(
        f"{_COLUMN_TYPES[table.align[column.place]]}{{{share * scale / _PAGE * 0.993:.4f}\\linewidth}}"
        for column, share in zip(columns, widths, strict=True)
    )
    head, *rows = (
        " & ".join(rich(cells[column.place]) for column in columns) if cells else ""
        for cells in (table.head, *table.rows)
    )
    if anchors:
        rows = [rf"\anchor{{{name}}}{row}" if name else row for name, row in zip(anchors, rows, strict=True)]
    return TablePart(size, preamble, head, rows)


def _shared(columns: Sequence[_TexColumn], room: float) -> list[float]:
    """Each column gets its least width. The rest goes first to the columns that want little more."""
    spare = room - sum(column.least for column in columns)
    extra = {}
    for served, column in enumerate(sorted(columns, key=lambda column: column.whole - column.least)):
        extra[column.place] = min(column.whole - column.least, spare / (len(columns) - served))
        spare -= extra[column.place]
    return [column.least + extra[column.place] for column in columns]
