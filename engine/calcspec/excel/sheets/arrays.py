"""This module writes the sheets of tables, vectors and matrices.

Neighbouring vectors with the same indices share a table.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from calcspec.excel.formulas.expressions import CellBlock, Expr, FormulaCell, Position, literal
from calcspec.excel.sheets.labels import Labels
from calcspec.excel.sheets.layout import Anchor, Layout, OutputSheet, StaleRule, SymbolText, Validation
from calcspec.excel.translation.items import DisplayTable, Item
from calcspec.excel.translation.store import Store
from calcspec.spec.model import Display

_ACROSS = 8
_HEADS = ("head_step", "head_item", "head_symbol", "excel_head_unit")
_WIDTHS = [10.0, 13.5]


class ListedArray(NamedTuple):
    """This is an array with its cells, the number of its step and the formula of its state."""

    item: Item
    store: Store
    number: str
    state: Expr

    def labels(self, axis: int) -> list[Expr]:
        """Returns the name of each row along an axis, or else its index."""
        names = self.item.row_names[axis] if axis < len(self.item.row_names) else ()
        return list(names) or [literal(index) for index in self.store.ranges[axis]]

    @property
    def blocks(self) -> list[CellBlock]:
        return self.store.blocks or [self.store.real]


class _ArrayColumn(NamedTuple):
    heads: tuple[str | SymbolText, ...]
    state: Expr
    block: CellBlock
    display: Display
    item: Item | None = None


class ArraySheets:
    def __init__(self, layout: Layout, labels: Labels) -> None:
        self.layout, self.labels = layout, labels
        self.tables = OutputSheet(labels.words["excel_sheet_tables"], _WIDTHS)
        self.matrices = OutputSheet(labels.words["excel_sheet_matrices"], _WIDTHS, fits_width=False)
        self._vectors: list[ListedArray] = []
        self._title = ""
        self._group: object = None

    def add(self, arrays: Sequence[ListedArray], title: str, group: object) -> None:
        """Vectors of one `group` may share a table."""
        for each in arrays:
            width = sum(len(other.blocks) for other in (*self._vectors, each))
            if self._vectors and (
                group != self._group or _texts(each) != _texts(self._vectors[0]) or width > _ACROSS
            ):
                self.finish()
            self._title, self._group = title, group
            if len(each.store.ranges) == 1:
                self._vectors.append(each)
            else:
                self._matrix(each)

    def sheet_of(self, store: Store) -> OutputSheet:
        return self.matrices if len(store.ranges) > 1 and len(store.ranges[1]) > _ACROSS else self.tables

    def finish(self) -> None:
        vectors, self._vectors = self._vectors, []
        if not vectors:
            return
        labels, columns = self.labels, []
        for each in vectors:
            item, unit = each.item, each.store.unit_text
            for block in each.blocks:
                heads = (each.number, labels.meaning_of_block(item, block), labels.symbol(item), unit)
                columns.append(_ArrayColumn(heads, each.state, block, item.display, item))
        self._side_by_side(self._title, columns, vectors[0].labels(0))

    def display_table(self, table: DisplayTable, state: Expr) -> None:
        labels, columns = self.labels, []
        for column, store in zip(table.listing.columns, table.stores, strict=True):
            display = Display(digits=column.digits, decimals=column.decimals)
            for block in store.blocks:
                part = labels.words["excel_imaginary"] if block is store.imaginary else ""
                about, symbol = labels.line(column.label) + part, labels.symbol_of(column.symbol)
                columns.append(_ArrayColumn(("", about, symbol, store.unit.pretty), state, block, display))
        counter = table.listing.columns[0]
        start = int(counter.values[0]) if isinstance(counter.values[0], float) and not counter.unit else 1
        rows = range(start, start + len(counter.values))
        # A first column that only counts the rows would repeat the indices beside it.
        if (
            columns[1:]
            and not counter.unit
            and list(counter.values) == list(rows)
            and table.stores[0].is_fixed
        ):
            del columns[0]
        for first in range(0, len(columns), _ACROSS):
            self._side_by_side(
                labels.line(table.listing.title), columns[first : first + _ACROSS], list(map(literal, rows))
            )

    def _side_by_side(self, title: str, columns: Sequence[_ArrayColumn], labels: Sequence[Expr]) -> None:
        sheet, words = self.tables, self.labels.words
        sheet.line(title, "heading2")
        for key, heads in zip(_HEADS, zip(*(each.heads for each in columns), strict=True), strict=True):
            if any(heads):
                sheet.head([words[key], *heads], "column_head")
        sheet.head([words["excel_head_state"], *(each.state for each in columns)], "head_state")
        for place, each in enumerate(columns, 1):
            self._place(sheet, each, (range(len(labels)),), place, (sheet.row - 1, place))
        self._indices(sheet, labels)

    def _matrix(self, matrix: ListedArray) -> None:
        sheet, labels, item, store = self.sheet_of(matrix.store), self.labels, matrix.item, matrix.store
        unit = f" [{store.unit_text}]" if store.unit.factors and store.unit_text else ""
        for block in matrix.blocks:
            title = f"{matrix.number} {labels.meaning(item) or item.path}{labels.part(item, block)}{unit}"
            sheet.line(title.strip(), "heading2")
            sheet.put(0, labels.words["excel_head_state"], "head")
            sheet.put(1, matrix.state, "head_state", owner=item.path)
            sheet.row += 1
            sheet.put(0, labels.symbol(item), "column_head")
            for column, label in enumerate(matrix.labels(1), 1):
                sheet.put(column, _label_cell(label), "index")
            sheet.row += 1
            cells = _ArrayColumn((), matrix.state, block, item.display, item)
            self._place(sheet, cells, store.ranges, 1, (sheet.row - 2, 1))
            self._indices(sheet, matrix.labels(0))

    def _place(
        self, sheet: OutputSheet, cells: _ArrayColumn, ranges: Sequence[range], column: int, state: Position
    ) -> None:
        item, (rows, columns, *_) = cells.item, (*map(len, ranges), 1)
        owner, units = item.path if item else "", item.store.cell_units if item and item.store else None
        self.layout.place(cells.block, Anchor(sheet, sheet.row, column), "value", cells.display, owner, units)
        first, last = (sheet.row, column), (sheet.row + rows - 1, column + columns - 1)
        if rows and columns and item and item.role == "input" and item.declared:
            sheet.validations.append(Validation(first, last, item.declared, item.options))
        elif rows and columns:
            sheet.rules.append(StaleRule(first, last, state))

    def _indices(self, sheet: OutputSheet, labels: Sequence[Expr]) -> None:
        for label in labels:
            sheet.put(0, _label_cell(label), "index")
            sheet.row += 1
        sheet.row += 1


def _label_cell(label: Expr) -> FormulaCell:
    return FormulaCell(None if label.is_literal else label, label.value)


def _texts(array: ListedArray) -> list[list[str]]:
    return [[each.text for each in array.labels(axis)] for axis in range(len(array.store.ranges))]
