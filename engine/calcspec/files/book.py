"""This module holds a workbook as it was saved. Rows and columns count from 1."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

Place = tuple[int, int]
"""A place is a row and a column."""


class ErrorValue(NamedTuple):
    code: str


Content = float | str | bool | ErrorValue | None


class Area(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int

    @property
    def size(self) -> int:
        return (self.bottom - self.top + 1) * (self.right - self.left + 1)


class Style(NamedTuple):
    number_format: str = "General"
    is_date: bool = False
    is_bold: bool = False
    size: float = 11
    is_greek: bool = False
    """This is true if the font is Symbol, which draws g as γ."""
    is_struck: bool = False


@dataclass(slots=True, eq=False)
class Cell:
    sheet: str
    row: int
    column: int
    value: Content
    """For a formula, this is the result that was saved with it."""
    style: Style
    text: str = ""
    """These are the words as a reader sees them, with Greek for the Symbol font, `_{c}` for a subscript and `²` for a power."""
    formula: str = ""
    """This has no leading `=`. A filled cell may share the text of another cell, which `origin` then names."""
    origin: Place = (0, 0)
    array: Area | None = None
    """These are the cells that its array formula fills."""

    @property
    def coordinate(self) -> str:
        return f"{column_letters(self.column)}{self.row}"

    @property
    def address(self) -> str:
        return f"{self.sheet}!{self.coordinate}"

    @property
    def is_number(self) -> bool:
        return type(self.value) is float


@dataclass(eq=False)
class Sheet:
    title: str
    cells: dict[Place, Cell] = field(default_factory=dict)
    """These are the cells that hold something, in reading order."""
    merges: list[Area] = field(default_factory=list)


class ListTable(NamedTuple):
    """This is what Excel calls a table. `area` holds its data, without the header and the totals."""

    sheet: str
    area: Area
    columns: tuple[str, ...]


@dataclass
class Book:
    name: str
    sheets: dict[str, Sheet] = field(default_factory=dict)
    names: dict[tuple[str, str], str] = field(default_factory=dict)
    """This gives the formula of each defined name, by its sheet and its name. A name of the whole book has '' as its sheet."""
    tables: dict[str, ListTable] = field(default_factory=dict)
    """The keys are the names in small letters."""
    linked: dict[str, Sheet] = field(default_factory=dict)
    """These hold the copies that Excel saves of the cells of other workbooks, by titles such as `[1]Sheet1`."""
    is_calculated: bool = True
    """This is false if a program wrote the book and left the formulas for Excel to calculate."""

    def cells(self) -> Iterator[Cell]:
        for sheet in self.sheets.values():
            yield from sheet.cells.values()


@cache
def column_letters(column: int) -> str:
    before, last = divmod(column - 1, 26)
    return (column_letters(before) if before else "") + chr(ord("A") + last)


@cache
def column_number(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(letters.upper()[::-1]))


def place_of(coordinate: str) -> Place:
    letters = coordinate.rstrip("0123456789")
    return int(coordinate[len(letters) :]), column_number(letters)


def area_of(text: str) -> Area:
    first, _, last = text.replace("$", "").partition(":")
    return Area(*place_of(first), *place_of(last or first))
