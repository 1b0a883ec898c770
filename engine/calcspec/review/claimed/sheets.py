"""This module finds the figures on a sheet that is laid out as its author liked."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import groupby, pairwise, takewhile

from calcspec.diagnostics import CalcError, Source, Span
from calcspec.files.book import Book, Cell, Sheet
from calcspec.files.row_kinds import TOTALS
from calcspec.importing.reading.labels import SheetLabels, is_percent, shown_step, unit_of_format
from calcspec.importing.reading.wording import LabelWording, is_symbol, plain, wording_of
from calcspec.review.claimed.figures import NumberGrid, TheirValue
from calcspec.review.claimed.numbers import (
    BEGINS_A_NUMBER,
    ParseQuantity,
    number_of,
    read_name,
    read_number,
    read_unit,
)
from calcspec.units import parse_quantity, parse_unit

HEADS = {
    "name": ("name", "記号", "変数", "変数名", "symbol"),
    "value": ("value", "値", "計算値"),
    "unit": ("unit", "単位", "units"),
    "about": ("description", "項目", "名称"),
}
_LONGEST_FIGURE = 200
_EQUALS = ("=", "≒", "≈")
_OPERATOR = re.compile(r"[-−+×x*/÷^・·]")
_END_OF_A_STATEMENT = re.compile(r"[<>≦≧≤≥→⇒∴、;]=?|, |…|\.\.\.|・・|\b(?:OK|NG|O\.K|N\.G)\b\.?")


class SheetReader:
    def __init__(self, book: Book, sheet: Sheet, parse: ParseQuantity) -> None:
        self.book, self.sheet, self.parse = book, sheet, parse
        self.typed: dict[Cell, str] = {}
        """These are the numbers that were typed as text, perhaps with a unit."""
        for cell in sheet.cells.values():
            text = plain(cell.text)
            # The unit 1/m begins like a number.
            if (
                BEGINS_A_NUMBER.match(text)
                and len(text) < _LONGEST_FIGURE
                and not re.match(r"1 ?/ ?\D", text)
            ):
                with suppress(CalcError):
                    cell.value, cell.text, self.typed[cell] = number_of(text, parse)[0].real, "", text
        self.labels = SheetLabels(book, sheet)
        self._close_even_gaps()
        self._series: dict[tuple[object, ...], list[TheirValue]] = {}

    def _close_even_gaps(self) -> None:
        """On squared paper a cell runs on over some empty ones, which then part nothing."""
        labels = self.labels
        pairs = [pair for row in labels.rows.values() for pair in pairwise(row)]
        gaps = sorted(labels.gap(*pair) for pair in pairs)
        for left, right in pairs if gaps and gaps[len(gaps) // 3] else ():
            gap = max(labels.gap(left, right) - gaps[2 * len(gaps) // 3], 0)
            labels.ends[left.row, left.column] = right.column - 1 - gap

    def values(self) -> list[TheirValue]:
        found, heads, headings, heading = list[TheirValue](), dict[str, int](), self.labels.headings(), 0
        title = f"{self.book.name}[{self.sheet.title}]" if self.sheet.title else self.book.name
        for row in [each for each in self.labels.rows.values() if each]:
            source = Source(title, " | ".join(map(self._text, row)), row[0].row)
            heading = row[0].row if row[0].row in headings else heading
            at = {cell.column: cell for cell in row}
            words = {wording_of(cell.text).description.lower().replace(" ", ""): cell for cell in row}
            own = {key: words[head].column for key, each in HEADS.items() for head in each if head in words}
            name, value, unit = (at.get(heads.get(key, 0)) for key in ("name", "value", "unit"))
            if "name" in own and "value" in own:
                heads = own
                continue
            if name and name.text and value and self._follows_the_heads(row, value):
                values = [self._in_a_list(self._labelled(value, row, source), name, unit)]
            else:
                values = [each for cell in row for each in self._in_a_cell(cell, row, source)]
            for each in values:
                each.heading = headings.get(heading, self.sheet.title)
                each.block = (self.sheet.title, heading)
            found += values
        self._add_grids(found)
        return found

    def _follows_the_heads(self, row: Sequence[Cell], value: Cell) -> bool:
        """A row under the heads of a list may also belong to a block with another layout."""
        is_word = bool(re.search(r"\w", self._text(value))) and not any(each.is_number for each in row)
        return (value.is_number or is_word) and not self._is_operand(value)

    def _in_a_list(self, theirs: TheirValue, name: Cell, unit: Cell | None) -> TheirValue:
        read_name(theirs, plain(name.text))
        theirs.series.remove(theirs)
        theirs.is_listed, theirs.entry, theirs.series = True, "", [theirs]
        if unit and not theirs.unit:
            read_unit(theirs, unit.text, theirs.span)
        return theirs

    def _in_a_cell(self, cell: Cell, row: Sequence[Cell], source: Source) -> Iterator[TheirValue]:
        text = plain(cell.text).replace("≒", "=").replace("≈", "=")
        statements = (
            [each for each in _END_OF_A_STATEMENT.split(text) if "=" in each] if len(text) > 1 else []
        )
        results = [each.rpartition("=")[2].strip() for each in statements]
        if not any(map(BEGINS_A_NUMBER.match, results)):
            is_plain = not cell.style.is_date and isinstance(cell.value, float | str | bool)
            if is_plain and re.search(r"\w", self._text(cell)) and not self._is_operand(cell):
                yield self._labelled(cell, row, source)
            return
        # A whole line stands in one cell, as in "τ = V/(b d) = 0.20 N/mm² < 0.23 N/mm²".
        for statement, result in zip(statements, results, strict=True):
            label = (text if statement is statements[0] else statement).partition("=")[0]
            wording, theirs = (
                wording_of(label) if label.strip() else self._label_of_line(cell),
                self._placed(cell, source, result),
            )
            theirs.symbol, theirs.description = wording.symbol, wording.description
            read_number(theirs, self.parse)
            theirs.unit = theirs.unit or self.labels.unit_after(cell) or wording.unit
            if not theirs.problem:
                yield theirs

    def _is_operand(self, cell: Cell) -> bool:
        """A substitution may go on to its result in the next row, so an `=` before the number is enough."""
        labels = self.labels
        if labels.of(cell).is_operand:
            return True
        sides = ((labels.neighbour(cell, side), labels.neighbour(cell, 2 * side)) for side in (-1, 1))
        if not any(
            sign and other and _OPERATOR.fullmatch(plain(sign.text)) and other.is_number
            for sign, other in sides
        ):
            return False
        return any(
            plain(each.text).endswith(_EQUALS) for each in labels.rows[cell.row] if each.column < cell.column
        )

    def _is_below_a_table(self, cell: Cell, row: Sequence[Cell]) -> bool:
        """A label and its number may stand under the columns of a table, with which they have nothing to do."""
        left, rows = self.labels.neighbour(cell, -1), self.labels.rows
        above = rows.get(cell.row - 1) or rows.get(cell.row - 2) or []
        if (
            not left
            or not re.search(r"\w", left.text)
            or plain(left.text) in TOTALS
            or plain(row[0].text) in TOTALS
        ):
            return False
        is_apart = not rows.get(cell.row - 1) or any(
            each.is_number and each.column == left.column for each in above
        )
        return is_apart and sum(each.is_number for each in row) < sum(each.is_number for each in above) > 1

    def _label_of_line(self, cell: Cell) -> LabelWording:
        """A line that begins with `=` goes on from the line above it."""
        labels = self.labels
        for number in range(cell.row, cell.row - 6, -1):
            row = labels.rows.get(number) or [cell]
            if not plain(row[0].text).startswith(_EQUALS):
                if number == cell.row:
                    return labels.along_row(cell)[0]
                words = list(takewhile(lambda each: each.text and plain(each.text) not in _EQUALS, row))[:3]
                return labels.combined(words[::-1], True)
        return LabelWording()

    def _text(self, cell: Cell) -> str:
        if isinstance(cell.value, float):
            return self.typed.get(cell) or f"{cell.value:.15g}"
        return plain(cell.text) or str(cell.value).lower()

    def _placed(self, cell: Cell, source: Source, text: str) -> TheirValue:
        place, start = cell.address if self.sheet.title else cell.coordinate, max(source.text.find(text), 0)
        return TheirValue(place, Span(source, start, start + len(text)), text, cell=cell)

    def _labelled(self, cell: Cell, row: Sequence[Cell], source: Source) -> TheirValue:
        labels, theirs = self.labels, self._placed(cell, source, self._text(cell))
        label, left = labels.of(cell), labels.neighbour(cell, -1)
        is_on_a_line = bool(left and plain(left.text).endswith(_EQUALS)) or self._is_below_a_table(cell, row)
        if is_on_a_line:
            symbol, description, unit = self._label_of_line(cell)
            unit = unit_of_format(cell) or labels.unit_after(cell) or unit
            label = label._replace(symbol=symbol, description=description, unit=unit, entry="")
            left = labels.neighbour(left, -1) if left and plain(left.text) in _EQUALS else left
        theirs.symbol, theirs.description, theirs.entry = label.symbol, label.description, label.entry
        if _END_OF_A_STATEMENT.fullmatch(label.description):
            # This is the limit in "1.84 ≧ 1.5", which has no label of its own.
            theirs.description, label, left = "", label._replace(description=""), None
        elif label.symbol and label.description.isdecimal() and not label.entry:
            # The brackets of Q(3) were taken for a description.
            theirs.description, theirs.entry = "", label.description
        elif label.symbol and re.fullmatch(r"\d+, ?\d+", label.description):
            theirs.symbol, theirs.description = f"{label.symbol}[{label.description}]", ""
        beside = plain(left.text).strip(" =:") if left and not label.entry else ""
        if label.symbol and re.fullmatch(rf"\w{{1,4}},{re.escape(label.symbol)}", beside):
            # The comma of As,req is part of a subscript, and does not end a description.
            rest = label.description.removesuffix(beside.partition(",")[0]).strip()
            theirs.symbol, theirs.description = beside, rest
        theirs.other_names = tuple(filter(None, (beside, theirs.description, label.defined_name)))
        above = labels.above(cell.row, cell.column)
        is_column = not is_on_a_line and any(above) and above[:2] == (label.symbol, label.description)
        if is_column and not label.entry and row[0] is not cell and self._text(row[0]).isdecimal():
            theirs.entry = self._text(row[0])
        if isinstance(cell.value, float):
            read_number(theirs, self.parse if cell in self.typed else parse_quantity)
            theirs.unit, theirs.step = theirs.unit or label.unit, shown_step(cell) or theirs.step
            if is_percent(cell) and cell not in self.typed and not theirs.problem:
                theirs.number, theirs.step, theirs.unit = 100 * cell.value, 100 * theirs.step, parse_unit("%")
        if theirs.entry in TOTALS:
            theirs.description = f"{theirs.description} {theirs.entry}".strip()
        elif is_column or theirs.number is not None:
            line = (labels.header_row(cell.row, cell.column), cell.column) if is_column else (cell.row,)
            key = (*line, theirs.symbol, theirs.description, theirs.number is None)
            theirs.series = self._series.setdefault(key, [])
            theirs.series.append(theirs)
        return theirs

    def _add_grids(self, values: Sequence[TheirValue]) -> None:
        """Finds each rectangle of numbers, which may be a matrix."""
        runs: list[list[tuple[Cell, TheirValue]]] = []
        for theirs in values:
            if (cell := theirs.cell) and cell.is_number:
                last = runs[-1][-1][0] if runs else None
                if not (last and last.row == cell.row and not self.labels.gap(last, cell)):
                    runs.append([])
                runs[-1].append((cell, theirs))
        runs = sorted((each for each in runs if each[1:]), key=lambda run: (run[0][0].column, len(run)))
        stacks = groupby(
            enumerate(runs), lambda each: (each[1][0][0].column, len(each[1]), each[1][0][0].row - each[0])
        )
        for stack in ([run for _, run in each] for _, each in stacks):
            if stack[1:]:
                grid = self._grid([[cell for cell, _ in run] for run in stack])
                grid.rows = [[theirs for _, theirs in run] for run in stack]
                for theirs in (each for row in grid.rows for each in row):
                    theirs.grid = grid

    def _grid(self, cells: Sequence[Sequence[Cell]]) -> NumberGrid:
        """Its label stands to the left of one of its rows, or in the two rows above it."""
        labels, first = self.labels, cells[0][0]
        beside = [
            [each for each in labels.rows[row[0].row] if each.column < first.column and each.text]
            for row in cells
        ]
        is_named = sum(map(bool, beside)) > 1
        heads = [self.sheet.cells.get((first.row - 1, each.column)) for each in cells[0]]
        lines = [*([] if is_named else beside), *(labels.rows.get(first.row - up, ()) for up in (1, 2))]
        wordings = [
            _label_of_matrix([each for each in line if each.text and not (all(heads) and each in heads)])
            for line in lines
        ]
        units = [
            *(labels.unit_after(row[-1]) for row in cells),
            unit_of_format(first),
            *(each.unit for each in wordings),
        ]
        return NumberGrid(
            [each for each in wordings if each.symbol or each.description],
            next(filter(None, units), None),
            [plain(line[-1].text) if is_named and line else "" for line in beside],
            [self._text(each) if each and all(heads) else "" for each in heads],
        )


def _label_of_matrix(cells: Sequence[Cell]) -> LabelWording:
    """Here `[K]` is a matrix, and not a temperature."""
    texts = [plain(each.text).strip(" =:") for each in cells]
    wordings = [
        wording_of(text[1:-1] if text.startswith("[") and is_symbol(text[1:-1]) else text) for text in texts
    ]
    symbol, description, unit = (
        next(filter(None, each), None) for each in zip(*wordings, LabelWording(), strict=True)
    )
    return LabelWording(symbol or "", description or "", unit)
