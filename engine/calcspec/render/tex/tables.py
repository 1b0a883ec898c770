"""This module writes a table as LaTeX, in the parts and the widths that fit it to the page."""

from __future__ import annotations

from typing import NamedTuple

from calcspec.render.document import TableBlock, Where
from calcspec.render.fitting import Fitted, fit_to_pages, rich_width
from calcspec.render.maths.widths import width
from calcspec.render.tex.text import rich

_PAGE = 52.0
"""This is the width of the text, in ems of the small type in which tables are set."""
_FOOTNOTE_SCALE = 0.92
_MATHS_SCALE = 1.06
"""TeX's small subscripts are wider than a plain reduction of its letters."""


class TablePart(NamedTuple):
    """These are some of a table's columns, as LaTeX."""

    size: str
    columns: str
    head: str
    rows: list[str]


def table_parts(table: TableBlock) -> list[TablePart]:
    parts = fit_to_pages(table, _PAGE, _MATHS_SCALE, _FOOTNOTE_SCALE)
    return [_part(each, has_anchors=not place) for place, each in enumerate(parts)]


def term_widths(where: Where) -> tuple[str, ...]:
    """Returns the widths of the symbols, the meanings and the values, for a firm's style that sets them in columns."""
    symbols = max((width(term.symbol) for term in where.terms), default=0)
    values = max((rich_width((term.value,)) for term in where.terms), default=0)
    meanings = max((rich_width(term.meaning) for term in where.terms), default=0)
    widths = (min(max(symbols, 2.2), 14.5), min(max(meanings, 20.0), _PAGE), min(max(values, 9.0), 14.0))
    return tuple(f"{size:.1f}em" for size in widths)


def _part(fitted: Fitted, has_anchors: bool) -> TablePart:
    table = fitted.table
    preamble = "".join(
        rf"{align.upper()}{{\dimexpr{share * 0.998:.4f}\linewidth-2\tabcolsep}}"
        for align, share in zip(table.align, fitted.shares, strict=True)
    )
    head, *rows = (" & ".join(map(rich, cells)) for cells in (table.head, *table.rows))
    if has_anchors and table.row_anchors:
        anchored = zip(table.row_anchors, rows, strict=True)
        rows = [rf"\anchor{{{name}}}{row}" if name else row for name, row in anchored]
    return TablePart("small" if fitted.scale >= 1 else "footnotesize", preamble, head, rows)
