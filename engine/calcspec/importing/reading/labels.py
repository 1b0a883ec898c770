"""This module works out what a reader takes each number to be, from the cells around it."""

from __future__ import annotations

import re
from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

from calcspec.files.book import Book, Cell, Place, Sheet, place_of
from calcspec.files.number_formats import shown_number
from calcspec.importing.reading.wording import (
    LabelWording,
    could_be_symbol,
    is_symbol,
    is_unit_word,
    plain,
    unit_in,
    wording_of,
)
from calcspec.units import Unit

_VALUE_HEADERS = re.compile(r"(?i)values?|results?|inputs?|amount|数?値|計算値|入力値?|設計値|採用値|結果")
_UNIT_HEADERS = re.compile(r"(?i)units?|単 ?位")
_SIGNS = re.compile(r"[-+×x*/÷^()\[\]{}√・·,²³ ]+")
_EQUALS = ("=", "≒", "≈", ":")
_FILLERS = re.compile(r"(?i)[-−―—ー*]*|n/?a|ok|ng|o\.k\.?|n\.g\.?")
_NUMBERED = re.compile(r"(?:\d+(?:[.-]\d+)*[.)]? |\d+[.)]|\(\d+\)|[§■●◆□【]|第\d+|(?i:step) \d)")
_ONE_CELL = re.compile(r"(?:'((?:[^']|'')+)'|([^'!]+))!\$([A-Z]+)\$(\d+)")
_MOST_MERGED = 400


class CellLabel(NamedTuple):
    symbol: str = ""
    """This is as the author wrote it, but in half-width letters: `σca`, `f'c`, `M_{max}`."""
    description: str = ""
    unit: Unit | None = None
    """This is None if the book gives no unit that we can read. A cell formatted as 5 % holds 0.05, and has no unit here."""
    entry: str = ""
    """In a table this is the name of the cell's row, or of its column if each row is one quantity."""
    defined_name: str = ""
    is_operand: bool = False
    """This is true in a printed substitution, as for the 6.5 of `A = 6.5 × 1.75 = 11.375`."""


def shown_step(cell: Cell) -> float | None:
    """Returns one unit of the last digit that the cell displays, in terms of its value. The General format has none."""
    if not isinstance(cell.value, float):
        return None
    step = shown_number(cell.value, cell.style.number_format)[1]
    return step / 100 if step and is_percent(cell) else step


def is_percent(cell: Cell) -> bool:
    return "%" in cell.style.number_format and "%" in re.sub(r'"[^"]*"|\\.', "", cell.style.number_format)


def unit_of_format(cell: Cell) -> Unit | None:
    return _unit_of_code(cell.style.number_format.split(";")[0])


@lru_cache(maxsize=256)
def _unit_of_code(code: str) -> Unit | None:
    found = re.search(r'(?:[0#?]|General|標準)((?:"[^"]*"|\\.|_.|[ °℃])+)$', code)
    return unit_in(re.sub(r'_.|["\\]', "", found[1])) if found else None


class SheetLabels:
    def __init__(self, book: Book, sheet: Sheet) -> None:
        self.cells = sheet.cells
        self.rows: dict[int, list[Cell]] = defaultdict(list)
        self.positions: dict[Cell, int] = {}
        self.unit_columns: set[int] = set()
        for cell in sheet.cells.values():
            if cell.text or not isinstance(cell.value, str):
                self.positions[cell] = len(self.rows[cell.row])
                self.rows[cell.row].append(cell)
            if cell.text and _UNIT_HEADERS.fullmatch(plain(cell.text)):
                self.unit_columns.add(cell.column)
        self.merged: dict[Place, Cell] = {}
        self.ends: dict[Place, int] = {}
        for top, left, bottom, right in sheet.merges:
            first = sheet.cells.get((top, left))
            if first and (bottom - top + 1) * (right - left + 1) <= _MOST_MERGED:
                self.ends[top, left] = right
                self.merged |= {(r, c): first for r in range(top, bottom + 1) for c in range(left, right + 1)}
        self.defined: dict[Place, str] = {}
        for (_, name), formula in book.names.items():
            found = _ONE_CELL.fullmatch(formula)
            if found and (found[2] or found[1].replace("''", "'")) == sheet.title:
                self.defined.setdefault(place_of(found[3] + found[4]), name)
        self.header_rows: dict[Place, int] = {}
        self.headers: dict[Place, LabelWording] = {}

    def of(self, cell: Cell) -> CellLabel:
        """Returns the label of a cell, from the words to its left or from the header above it."""
        (beside, is_operand), unit_after = self.along_row(cell), self.unit_after(cell)
        above = self.above(cell.row, cell.column)
        left = self.neighbour(cell, -1)
        is_alone = left is not None and bool(left.text) and (unit_after or self.is_last(cell))
        has_words = bool(beside.symbol or beside.description)
        if not any(above) or is_operand or (is_alone and has_words and not (above.unit and not beside.unit)):
            own, entry = beside, ""
            if not is_operand and any(above) and not self.is_last(cell):
                entry = above.symbol or above.description
        elif (beside.unit and not above.unit) or (beside.symbol and not self.heads_quantities(cell)):
            own, entry = beside, above.symbol or above.description
        else:
            own, entry = above, self.row_name(cell)
        unit = None if is_percent(cell) else unit_of_format(cell) or unit_after or own.unit
        name = self.defined.get((cell.row, cell.column), "")
        return CellLabel(own.symbol, own.description, unit, entry, name, is_operand)

    def heads_quantities(self, cell: Cell) -> bool:
        """Returns whether the header above the cell has symbols or units, so that each column is one quantity."""
        header = self.header_row(cell.row, cell.column)
        return any(
            (found := wording_of(each.text)).unit or (found.symbol and each.column == cell.column)
            for each in self.rows[header]
        ) or self.is_unit_row(header)

    def is_unit_row(self, row: int) -> bool:
        units = [each.text for each in self.rows[row] if each.text and is_unit_word(each.text)]
        is_sure = not all(could_be_symbol(each) and each != "m" for each in units)
        return is_sure and 3 * len(units) >= 2 * len(self.rows[row]) - 1

    def neighbour(self, cell: Cell, offset: int) -> Cell | None:
        """Returns the filled cell that stands `offset` filled cells further along the row."""
        position, row = self.positions.get(cell), self.rows[cell.row]
        if position is None:
            position = sum(each.column < cell.column for each in row) - (offset > 0)
        return row[position + offset] if 0 <= position + offset < len(row) else None

    def gap(self, left: Cell, right: Cell) -> int:
        return right.column - self.ends.get((left.row, left.column), left.column) - 1

    def is_last(self, cell: Cell) -> bool:
        after = self.neighbour(cell, 1)
        return after is None or bool(after.text) or self.gap(cell, after) > 1

    def unit_after(self, cell: Cell) -> Unit | None:
        after = self.neighbour(cell, 1)
        if after is None or not after.text or self.gap(cell, after) > 2:
            return None
        following = self.neighbour(after, 1)
        if following and after.column not in self.unit_columns:
            is_close = self.gap(after, following) <= self.gap(cell, after)
            is_labelled = following.is_number and is_close and could_be_symbol(after.text)
            if (is_labelled and plain(after.text)[0] != "m") or plain(following.text) == "=":
                return None
            if following.is_number and _SIGNS.fullmatch(plain(after.text)):
                return None
        return unit_in(after.text)

    def is_left_open(self, empty: Cell) -> bool:
        """Returns whether an empty cell has a label just to its left, as an input that was not filled in has."""
        before = [each for each in self.rows.get(empty.row, ()) if each.column < empty.column]
        return bool(before) and bool(before[-1].text) and self.gap(before[-1], empty) <= 1

    def row_name(self, cell: Cell) -> str:
        """Returns the first words of the run of cells in which this cell stands."""
        name, at = "", cell
        while (before := self.neighbour(at, -1)) and self.gap(before, at) <= 3:
            name, at = plain(before.text) or name, before
        return name

    def along_row(self, cell: Cell) -> tuple[LabelWording, bool]:
        """Returns what the words to the left say, and whether the cell is only an operand of a printed substitution."""
        before, after = self.neighbour(cell, -1), self.neighbour(cell, 1)
        for sign, beyond in ((before, self.neighbour(cell, -2)), (after, self.neighbour(cell, 2))):
            if sign and beyond and _SIGNS.fullmatch(plain(sign.text)) and self.has_equals(cell):
                return LabelWording(), True
        words: list[Cell] = []
        at = cell
        in_working = False
        while (before := self.neighbour(at, -1)) and len(words) < 4:
            text = plain(before.text)
            if text in _EQUALS or (text.endswith("=") and not words):
                words, in_working = [] if text in _EQUALS else [before], in_working or text in _EQUALS
            elif (text and not self.is_sign(before)) or (text == "-" and before.column in self.unit_columns):
                earlier = self.neighbour(before, -1)
                if earlier and earlier.is_number and is_unit_word(text) and self.unit_after(earlier):
                    if words or not in_working:
                        break
                elif (
                    words and self.gap(before, at) and (is_symbol(text) or all(wording_of(at.text)[:2]))
                ) or (words and self.gap(before, at) and self.heads_numbers(before)):
                    break
                else:
                    words.append(before)
            elif not text and (words or not (in_working or self.gap(before, at) == 0)):
                break
            at = before
        return self.combined(words, self.unit_after(cell) is None), False

    def heads_numbers(self, cell: Cell) -> bool:
        """Returns whether the cell is a header of a table. It is then not part of a label further along its row."""
        below = (self.cells.get((cell.row + 1, cell.column + offset)) for offset in (0, -1))
        return any(each and (each.is_number or each.formula) for each in below)

    def is_sign(self, cell: Cell) -> bool:
        """Returns whether the cell holds an operator. An x is a sign of multiplication only after a number."""
        before = self.neighbour(cell, -1)
        return bool(_SIGNS.fullmatch(plain(cell.text))) and (
            cell.text != "x" or bool(before and before.is_number)
        )

    def has_equals(self, cell: Cell) -> bool:
        later = self.rows[cell.row][self.positions.get(cell, 0) :][:40]
        return any(plain(each.text) in _EQUALS for each in later)

    def combined(self, words: list[Cell], may_hold_unit: bool) -> LabelWording:
        """Reads several cells as one label. The cell that is nearest to the number comes first."""
        symbol, unit, descriptions = "", None, list[str]()
        for position, each in enumerate(words):
            text, further = plain(each.text), [wording_of(other.text) for other in words[position + 1 :]]
            is_sure = (
                not could_be_symbol(text)
                or each.column in self.unit_columns
                or self.is_unit_row(each.row)
                or any(other.symbol for other in further)
            )
            is_open = may_hold_unit and unit is None and not symbol
            if is_open and is_unit_word(text) and is_sure and (further or text[0] in "(["):
                unit = unit_in(text)
                continue
            if _VALUE_HEADERS.fullmatch(text) or text.startswith("="):
                continue
            found = wording_of(text)
            unit = unit or found.unit
            if found.symbol and symbol:
                descriptions.append(found.description or text)
            else:
                symbol = symbol or found.symbol
                descriptions.append(found.description)
        described = [each for each in descriptions if each]
        prose = [each for each in described if not re.search(r"[*^×√]|\w[/+]\w", each)] or described
        return LabelWording(symbol, " ".join(reversed(prose[:2])), unit)

    def above(self, row: int, column: int) -> LabelWording:
        """Returns what the header of a column says. The header may take several rows."""
        header = self.header_row(row, column)
        if (header, column) not in self.headers:
            words: list[Cell] = []
            for at in range(header, max(header - 4, 0), -1):
                cell = self.cells.get((at, column)) or self.merged.get((at, column))
                if cell is None and not any(each.is_number for each in self.rows[at]) and self.rows[at][1:]:
                    continue
                is_other = words and (
                    len(self.rows[cell.row if cell else at]) < 2
                    or any(each.is_number for each in self.rows[at])
                )
                if cell is None or not cell.text or is_other:
                    break
                if cell not in words:
                    words.append(cell)
            found = self.combined(words, True)
            only = plain(words[0].text) if len(words) == 1 else ""
            if is_unit_word(only) and not is_symbol(only) and not re.fullmatch("[A-Z][a-z]+", only):
                found = found._replace(unit=unit_in(words[0].text))
            self.headers[header, column] = found
        return self.headers[header, column]

    def header_row(self, row: int, column: int) -> int:
        """Returns the row of the nearest words above, or 0 if a gap or a title comes first."""
        passed, empty, found = list[int](), 0, 0
        for at in range(row - 1, 0, -1):
            if (at, column) in self.header_rows and not empty:
                found = self.header_rows[at, column]
                break
            cell = self.cells.get((at, column)) or self.merged.get((at, column))
            if (
                cell
                and cell.text
                and (not cell.formula or self.is_row_of_words(at))
                and not self.is_filler(cell)
            ):
                is_title = len(self.rows[cell.row]) == 1 and cell.column != column
                is_far = empty and len(passed) > 1 and len(self.rows[at]) < 3 and not self.heads_pair(at, row)
                after = self.neighbour(cell, 1)
                is_label = (
                    (at + 1, column) not in self.cells
                    and after is not None
                    and after.is_number
                    and bool(passed)
                )
                found = 0 if is_title or is_far or is_label or self.is_a_value(cell) else at
                break
            passed.append(at)
            empty += len(self.rows[at]) < 2 and cell is None
            if empty > 1 or (cell is None and row - at > 200):
                break
        own = self.cells.get((row, column))
        rows = [row] * bool(own and (own.formula or not own.text)) + passed * (not empty)
        self.header_rows |= {(at, column): found for at in rows}
        return found

    def is_row_of_words(self, row: int) -> bool:
        """Formulas may write a header, as they do where its unit can be chosen."""
        return (
            len(self.rows[row]) > 2
            and all(each.text for each in self.rows[row])
            and not all(each.formula for each in self.rows[row])
        )

    def heads_pair(self, header: int, row: int) -> bool:
        """Returns whether a header of two words has a number under each of them in this row."""
        below = [self.cells.get((row, each.column)) for each in self.rows[header] if each.text]
        return len(below) == 2 and all(each and each.is_number for each in below)

    def is_filler(self, cell: Cell) -> bool:
        return bool(_FILLERS.fullmatch(plain(cell.text))) and any(e.is_number for e in self.rows[cell.row])

    def is_a_value(self, cell: Cell) -> bool:
        """Words in a column of values, such as a grade of steel, have a label of their own and are not a header."""
        before = self.neighbour(cell, -1)
        if before and before.is_number and self.gap(before, cell) == 0:
            return True
        above = self.cells.get((cell.row - 1, cell.column))
        if before and above and above.is_number and len(self.rows[cell.row]) < 4:
            return True
        return bool(before and plain(before.text).endswith(_EQUALS))

    def headings(self) -> dict[int, str]:
        """Returns each line of words that stands alone and is bold, large or numbered, by its row."""
        sizes = sorted(cell.style.size for cell in self.cells.values())
        found = {}
        for row, cells in self.rows.items():
            if not cells or len(cells) > 2 or not cells[-1].text or any(each.formula for each in cells):
                continue
            text = " ".join(plain(each.text) or f"{each.value}".removesuffix(".0") for each in cells)
            style, is_numbered = (
                cells[-1].style,
                bool(_NUMBERED.match(text)) and not is_unit_word(cells[-1].text),
            )
            stands_out = style.is_bold or style.size > sizes[len(sizes) // 2] or text.endswith(":")
            follows_gap = not self.rows.get(row - 1) and cells[0].column <= 2 and len(text) < 50
            if (
                len(text) <= 80
                and "=" not in text
                and (is_numbered or (len(cells) == 1 and (stands_out or follows_gap)))
            ):
                found[row] = text.rstrip(":")
        return dict(sorted(found.items()))
