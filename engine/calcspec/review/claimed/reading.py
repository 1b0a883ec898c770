"""This module opens their file, which is a list of names and values, or sheets as their author laid them out."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from calcspec import limits
from calcspec.diagnostics import Faults, fault
from calcspec.files.book import Book, Cell, ErrorValue, Sheet, Style
from calcspec.files.decimal_mark import find_decimal_mark
from calcspec.files.file_rows import RowSource
from calcspec.files.names import KnownNames
from calcspec.files.table import TableFile, open_table
from calcspec.files.table_search import find_table
from calcspec.files.text import open_input
from calcspec.files.xlsx import read_book
from calcspec.review.claimed.figures import TheirValue
from calcspec.review.claimed.numbers import BEGINS_A_NUMBER, read_name, read_number, read_unit
from calcspec.review.claimed.sheets import HEADS, SheetReader
from calcspec.units import parse_quantity

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


class TheirFile(NamedTuple):
    name: str
    written: list[TheirValue]
    is_workbook: bool = False
    is_list: bool = False
    """This says that it was made for the audit, so that a figure that cannot be read is an error."""
    without_value: Sequence[str] = ()
    """These are the cells whose formula has no saved result, or has an error as its result."""


def read_their_file(path: Path) -> TheirFile:
    name, heads = str(path), [head for each in HEADS.values() for head in each]
    with open_input(path, name) as file:
        is_workbook = file.read(4) in _WORKBOOKS
    if is_workbook:
        book = read_book(path)
        empty = [
            each.address
            for each in book.cells()
            if each.formula and isinstance(each.value, ErrorValue | None)
        ]
        found = TheirFile(name, _in_book(book), is_workbook=True, without_value=empty)
    else:
        header = find_table(path, name, KnownNames(heads, {}))
        if all(header.names.intersection(HEADS[key]) for key in ("name", "value")):
            found = TheirFile(name, _in_list(open_table(path, heads, allow_totals=True)), is_list=True)
        else:
            found = TheirFile(name, _in_grid(header.grid))
    return found


def require_few(count: int, name: str) -> None:
    if count > limits.CLAIMED_FIGURES:
        raise fault(
            f"{name} has more figures than the limit of {limits.CLAIMED_FIGURES:,}",
            hint="audit them in parts",
        )


def _in_list(table: TableFile) -> list[TheirValue]:
    names = [column.name for column in table.columns]
    at = {key: names.index(head) for key, heads in HEADS.items() for head in heads[::-1] if head in names}
    faults, found = Faults(), list[TheirValue]()
    for row in table.rows():
        name, value, unit, about = (row.cells[at[key]] if key in at else "" for key in HEADS)
        span = row.span(at["value"])
        if row.problem:
            faults.add(fault(row.problem, span))
        elif value and not name and not about:
            hint = "name it as the method does, or delete the row"
            faults.add(fault(f"the figure {value} has no name", row.span(at["name"]), hint=hint))
        else:
            written = TheirValue(str(row.line), span, value, description=about, is_listed=True)
            read_name(written, name)
            read_number(written, table.quantity)
            read_unit(written, unit, row.span(at["unit"]) if "unit" in at else span)
            written.unit = written.unit or table.columns[at["value"]].unit
            found.append(written)
        require_few(len(found) + len(faults.found), table.name)
    faults.raise_any()
    return found


def _in_grid(grid: RowSource) -> list[TheirValue]:
    """A CSV file without the heads of a list is read like a sheet."""
    sheet = Sheet("")
    for count, record in enumerate(grid.records(), 1):
        for column, text in enumerate(record.cells, 1):
            if text:
                sheet.cells[record.line, column] = Cell("", record.line, column, text, Style(), text)
        require_few(count, grid.name)
    return _in_book(Book(grid.name, {"": sheet}), has_decimal_points=grid.delimiter == ",")


def _in_book(book: Book, has_decimal_points: bool = False) -> list[TheirValue]:
    """The numbers that were typed as text show whether the author writes a decimal comma."""
    typed = [[each.text] for each in book.cells() if BEGINS_A_NUMBER.match(each.text)]
    # In a workbook, one text such as "1,2" is more likely a list than a number.
    is_unsure = "" not in book.sheets and sum("," in text for (text,) in typed) < 3
    mark = "." if has_decimal_points or is_unsure else find_decimal_mark(typed) or "."
    parse = partial(parse_quantity, decimal=mark)
    return [each for sheet in book.sheets.values() for each in SheetReader(book, sheet, parse).values()]
