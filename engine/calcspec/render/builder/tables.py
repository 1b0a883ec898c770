"""This module writes tables of values: their heads, their digits, and what is left out of a long one."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any, TypeAlias, TypeGuard

from calcspec.compact import NamedTuple
from calcspec.evaluate.trace import Entry
from calcspec.exhibits import Listing
from calcspec.formula.values import Value, as_array
from calcspec.numbers import (
    NOTHING,
    SIGNIFICANT,
    figures,
    number_text,
    rounded,
    shown_value,
    without_residue,
)
from calcspec.plan.declarations import with_force_in
from calcspec.prose import Prose
from calcspec.render.builder.context import ReportContext
from calcspec.render.builder.ports import port_of
from calcspec.render.builder.value_texts import labelled
from calcspec.render.builder.wording import capitalised
from calcspec.render.document import Block, Link, Maths, Rich, TableBlock
from calcspec.render.maths.boxes import Box
from calcspec.render.maths.symbols import symbol_box
from calcspec.spec.model import NO_DISPLAY, Display
from calcspec.units import PURE, Unit, parse_unit

MOST_ROWS = 60
MOST_ROWS_ASKED_FOR = 1000
"""This limit is for a table of inputs, or one that the spec or a kernel asks for."""
GAP = "…"
_FIRST_ROWS, _LAST_ROWS = 20, 10
_MOST_LABELLED_COLUMNS = 9
_MOST_WHOLE_DIGITS = 10


TableCell: TypeAlias = "Value | Prose | Rich"


class ValueColumn(NamedTuple):
    """This is a column of a report's table. Its values are in SI, and rich text among them prints as it is."""

    head: Rich
    values: Sequence[TableCell]
    unit: Unit = PURE
    display: Display = NO_DISPLAY
    given: bool = False
    write: Callable[[Any], str] | None = None
    """If it is set, it replaces the usual rounding."""


def column_head(label: str, symbol: Box | None, unit: Unit) -> Rich:
    parts = [label, Maths(symbol) if symbol else "", f"({unit.pretty})" if unit.factors else ""]
    return tuple([piece for part in parts if part for piece in (" ", part)][1:])


def series_of(
    report: ReportContext, entry: Entry, label: bool = False, values: Sequence[Value] | None = None
) -> ValueColumn:
    """Returns a column for a vector, or for `values` that are like `entry`."""
    values = list(as_array(entry.value).entries()) if values is None else values
    if entry.type.kind == "text":
        values = [labelled(entry, value, report.lang) for value in values]
    head = head_of(report, entry, label, entry.unit)
    return ValueColumn(head, values, entry.unit, entry.display, entry.path in report.values.stated)


def head_of(report: ReportContext, entry: Entry, label: bool, unit: Unit) -> Rich:
    """Words, and the numbers of joints and the like, go by their meaning alone."""
    port = port_of(entry)
    is_word = (entry.type.kind != "number" or (port and port.kind == "integer")) and not entry.display.symbol
    title = report.titles.of(entry) if label or (port and is_word) else ""
    is_echo = title.casefold() == entry.name.rpartition(".")[2].casefold() and not entry.display.symbol
    return column_head(title, None if title and (is_word or is_echo) else report.symbol(entry), unit)


def index_series(head: Rich, indices: Sequence[int]) -> ValueColumn:
    return ValueColumn(head, indices, write=lambda index: str(index).replace("-", "−"))


def has_room_for_labels(columns: int) -> bool:
    return columns <= _MOST_LABELLED_COLUMNS


def tabulated(
    report: ReportContext,
    columns: Sequence[ValueColumn],
    caption: str = "",
    most: int = MOST_ROWS,
    keep: Collection[int] = (),
) -> list[Block]:
    """A long table keeps its ends, the rows in `keep` and each column's extremes, and says so."""
    count = max((len(column.values) for column in columns), default=0)
    if not count:
        return [report.remark("no_rows")]
    places = list(range(count)) if count <= most else _abridged(columns, count, keep)
    cells = [cell_texts(report, column, places) for column in columns]
    rows: list[tuple[Rich, ...]] = []
    for order, row in enumerate(zip(*cells, strict=True)):
        if order and places[order] > places[order - 1] + 1:
            rows.append(((GAP,),) * len(columns))
        rows.append(row)
    align = "".join(map(_alignment, columns))
    table = TableBlock(tuple(column.head for column in columns), tuple(rows), align, caption)
    return [table, *omitted(report, "rows_omitted", len(places), count)]


def omitted(report: ReportContext, key: str, shown: int, count: int) -> list[Block]:
    return [report.remark(key, omitted=f"{count - shown:,}", count=f"{count:,}")] if count > shown else []


def cell_texts(report: ReportContext, column: ValueColumn, places: Sequence[int]) -> list[Rich]:
    chosen = [column.values[place] if place < len(column.values) else None for place in places]
    if column.write:
        return [(column.write(value) or NOTHING,) for value in chosen]
    values = [None if value != value else value for value in without_residue(chosen, column.given)]
    values = [column.unit.from_si(value) if _is_number(value) else value for value in values]
    display = column.display
    if display.digits is None and display.decimals is None:
        display = _shared_decimals([value for value in values if _is_number(value)], column.given)
    return [_cell(report, value, display, column.given) for value in values]


def listing_blocks(
    report: ReportContext,
    listing: Listing,
    labels: Mapping[str, Prose],
    force: Unit | None = None,
    number: int = 0,
) -> list[Block]:
    """A table that steps refer to has been given its `number` beforehand. Any other takes the next."""
    columns = []
    for column in listing.columns:
        unit = with_force_in(parse_unit(column.unit), force)
        cells: Sequence[TableCell] = column.values
        is_named = column.label and all(isinstance(cell, str) for cell in cells)
        symbol = symbol_box(column.symbol) if column.symbol and not is_named else None
        head = column_head(capitalised(report.line(column.label)), symbol, unit)
        values = [cell.item() if cell is not None and hasattr(cell, "item") else cell for cell in cells]
        values = [labels.get(cell, cell) if isinstance(cell, str) else cell for cell in values]
        columns.append(
            ValueColumn(head, values, unit, Display(digits=column.digits, decimals=column.decimals))
        )
    number = number or next(report.table_numbers)
    caption = report.say("table_caption", number=number, title=report.line(listing.title)).strip()
    first, *rest = tabulated(report, columns, caption, MOST_ROWS_ASKED_FOR)
    if isinstance(first, TableBlock):
        first = replace(first, row_anchors=(table_link(report, number).anchor, *[""] * (len(first.rows) - 1)))
    return [first, *rest]


def table_link(report: ReportContext, number: int) -> Link:
    return Link(report.say("table_reference", number=number), f"table-{number}")


def text_table(
    report: ReportContext,
    heads: Sequence[str | Rich],
    rows: Sequence[Sequence[Rich]],
    align: str,
    anchors: Sequence[str] = (),
) -> TableBlock:
    """`heads` are keys of the report's words, or text. A column with nothing in it is left out."""
    used = [place for place in range(len(heads)) if any(row[place] for row in rows)]
    head = [(report.words[f"head_{each}"],) if isinstance(each, str) else each for each in heads]
    return TableBlock(
        tuple([head[place] for place in used]),
        tuple([tuple([row[place] for place in used]) for row in rows]),
        "".join([align[place] for place in used]),
        row_anchors=tuple(anchors),
    )


def titled(blocks: Sequence[Block], title: str) -> list[Block]:
    """Returns the blocks with a caption on the table that they begin with."""
    return [
        replace(each, caption=title) if each is blocks[0] and isinstance(each, TableBlock) else each
        for each in blocks
    ]


def plain_cell(text: str) -> Rich:
    return (text,) if text else ()


def _is_number(value: TableCell) -> TypeGuard[float | complex]:
    return isinstance(value, float | int | complex) and not isinstance(value, bool)


def _is_maths(value: TableCell) -> bool:
    return type(value) is tuple and any(isinstance(part, Maths) for part in value)


def _cell(report: ReportContext, value: TableCell, display: Display, given: bool) -> Rich:
    if _is_number(value):
        return (number_text(figures(value, display, given)),)
    if isinstance(value, Prose):
        return (report.line(value),)
    if isinstance(value, tuple):
        return value
    return (NOTHING if value is None else shown_value(value, PURE, lang=report.lang),)


def _shared_decimals(cells: Sequence[float | complex], given: bool) -> Display:
    """Decimal points line up, unless that would cost the small entries digits or give the large ones many."""
    numbers = [cell for cell in cells if isinstance(cell, float | int)]
    if not numbers or len(numbers) < len(cells):
        return NO_DISPLAY
    texts = [figures(number, given=given)[0].text for number in numbers]
    if not all(map(math.isfinite, numbers)) or all("e" in text for text in texts if text != "0"):
        return NO_DISPLAY
    decimals = max(0, *(-int(Decimal(text.replace(",", "")).as_tuple().exponent) for text in texts))
    largest = rounded(max(map(abs, numbers)), decimals=decimals).text
    digits = len(largest.replace(",", "").replace(".", "").lstrip("0"))
    return (
        Display(decimals=decimals)
        if digits <= SIGNIFICANT + 3 or (not decimals and digits < _MOST_WHOLE_DIGITS)
        else NO_DISPLAY
    )


def _alignment(column: ValueColumn) -> str:
    if any(_is_number(value) or _is_maths(value) for value in column.values):
        return "r"
    is_long = any(isinstance(value, str | Prose) and len("".join(value)) > 12 for value in column.values)
    return "l" if is_long else "c"


def _abridged(columns: Sequence[ValueColumn], count: int, keep: Collection[int]) -> list[int]:
    places = {*range(_FIRST_ROWS), *range(count - _LAST_ROWS, count), *keep}
    for column in columns:
        if real := [value for value in column.values if type(value) is float and value == value]:
            places |= {column.values.index(min(real)), column.values.index(max(real))}
    # A gap of one row would take as much room as the row.
    return sorted(places | {place + 1 for place in places if place + 2 in places})
