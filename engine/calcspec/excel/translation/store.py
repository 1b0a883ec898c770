"""This module holds the cells of one value, and how a value of the engine becomes cells."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from calcspec.compact import replace
from calcspec.excel.formulas.arrays import GAP, FormulaArray
from calcspec.excel.formulas.expressions import (
    ABSENT,
    NOT_AVAILABLE,
    TRUE,
    UNAVAILABLE,
    CellBlock,
    CellValue,
    Expr,
    FormulaCell,
    Kind,
    Position,
    Role,
    call,
    cell_of,
    choice,
    kind_of,
    literal,
    reference,
    reusable,
    strict,
    written,
)
from calcspec.excel.formulas.linear import imaginary_part, real_part
from calcspec.excel.formulas.quantities import CellQuantity, scale_of
from calcspec.excel.formulas.ranges import area
from calcspec.formula.values import Array, Value
from calcspec.render.characters import showable
from calcspec.units import Unit

MOST_ENTRIES = 20_000
"""A larger array is neither written as formulas nor listed."""
MOST_COLUMNS = 2_000

_AGREEMENT, _NEGLIGIBLE = 1e-6, 1e-7


class _StoredEntry(NamedTuple):
    kind: Kind
    fixed: bool
    given: Expr = TRUE
    whole: bool = False


class Store:
    """These are the cells of one value, in its own unit. A complex number has a cell for each part."""

    def __init__(self, key: str, unit: Unit) -> None:
        self.unit, self.scale = unit, scale_of(unit)
        self.real, self.imaginary = CellBlock(showable(key)), CellBlock(showable(key) + "#im")
        self.ranges: tuple[range, ...] = ()
        self._entries: dict[Position, _StoredEntry] = {}
        self._soft: set[Position] = set()

    @property
    def blocks(self) -> list[CellBlock]:
        return [block for block in (self.real, self.imaginary) if block.cells]

    @property
    def cell_units(self) -> dict[Position, str]:
        return {at: self.unit.at(at).pretty for at in self.positions()} if self.unit.entries else {}

    @property
    def unit_text(self) -> str:
        """It is empty for an array of mixed units, since each of its cells shows its own."""
        return "" if self.unit.entries else self.unit.pretty

    @property
    def is_fixed(self) -> bool:
        return all(each.fixed for each in self._entries.values())

    def positions(self) -> list[Position]:
        rows, columns, *_ = (*map(len, self.ranges), 1, 1)
        return list(itertools.product(range(rows), range(columns)))

    def put(self, at: Position, quantity: CellQuantity) -> None:
        expr = quantity.at_scale(self._scale_at(at))
        self._entries[at] = _StoredEntry(expr.kind, expr.fixed, quantity.given, expr.whole)
        parts = [real_part(expr), imaginary_part(expr)] if expr.kind == "complex" else [expr]
        for block, part in zip((self.real, self.imaginary), parts, strict=False):
            block.cells[at] = cell_of(choice(quantity.given, part, literal(ABSENT)))
        if expr.value is None or not quantity.given.is_always(True):
            self._soft.add(at)

    def put_all(self, value: CellQuantity | FormulaArray) -> None:
        self.ranges = value.ranges if isinstance(value, FormulaArray) else ()
        for at, each in zip(
            self.positions(), value.entries() if isinstance(value, FormulaArray) else [value], strict=True
        ):
            self.put(at, each)

    def type_in(self, value: Value | None, role: Role, kind: Kind = "number") -> None:
        """`value` is the engine's. An empty cell, or None, is left empty."""
        self.type_cells(cell_values(value), ranges_of(value), role, kind)

    def type_cells(
        self, values: Sequence[CellValue], ranges: tuple[range, ...], role: Role, kind: Kind = "number"
    ) -> None:
        self.ranges = ranges
        for at, each in zip(self.positions(), self._shown(values), strict=True):
            self._entries[at] = _StoredEntry(kind if each is None else kind_of(each), False)
            parts = [each.real, each.imag] if isinstance(each, complex) else [each]
            for block, part in zip((self.real, self.imaginary), parts, strict=False):
                block.cells[at] = FormulaCell(None, part, role)

    def fill_imaginary(self) -> None:
        """A real entry among complex ones shows its zero."""
        for at in self.real.cells if self.imaginary.cells else ():
            self.imaginary.cells.setdefault(at, FormulaCell(None, 0.0, "stated"))

    def only_if(self, present: Expr) -> None:
        if present.is_always(True):
            return
        for block in self.blocks:
            for at, cell in block.cells.items():
                if cell.value is not None:
                    formula = choice(present, cell.formula or literal(cell.value), literal(ABSENT))
                    block.cells[at] = cell_of(formula)._replace(role=cell.role)
        self._soft |= self._entries.keys()
        self._entries = {at: each._replace(fixed=False) for at, each in self._entries.items()}

    def confirm(self, value: Value) -> bool:
        """Returns whether the formulas give the engine's `value`. If so, the cells show that very value."""
        return ranges_of(value) == self.ranges and self.confirm_cells(cell_values(value))

    def confirm_cells(self, values: Sequence[CellValue]) -> bool:
        pairs = list(zip(self.positions(), self._shown(values), strict=True))
        largest = max((abs(each) for _, each in pairs if isinstance(each, float | complex)), default=0.0)
        for at, each in pairs:
            ours = self.get(at).expr.value
            if isinstance(each, float | complex) and isinstance(ours, float | complex):
                if abs(ours - each) > max(_AGREEMENT * largest, _NEGLIGIBLE):
                    return False
                for block, part in ((self.real, each.real), (self.imaginary, each.imag)):
                    if at in block.cells:
                        block.cells[at] = block.cells[at]._replace(value=part)
            elif ours != each:
                return False
        return True

    def get(self, at: Position) -> CellQuantity:
        entry, cell = self._entries[at], self.real.cells[at]
        if (cell.value is None and cell.role != "input") or entry.given.is_always(False):
            return GAP
        kind = "number" if entry.kind == "complex" else entry.kind
        parts = [
            reference(block, at, kind, entry.fixed, at in self._soft)
            for block in self.blocks
            if at in block.cells
        ]
        expr = (
            call("COMPLEX", [strict(each) for each in parts], complex, "complex")
            if entry.kind == "complex"
            else parts[0]
        )
        return CellQuantity(
            replace(expr, whole=True) if entry.whole else expr, self._scale_at(at), entry.given
        )

    def cell(self, at: Position) -> Expr:
        return reference(self.real, at, "number", False)

    def value(self) -> CellQuantity | FormulaArray:
        if not self.ranges:
            return self.get((0, 0))
        positions = self.positions()
        return FormulaArray(self.ranges, cache(lambda offset: self.get(positions[offset])))

    def has_failed(self) -> Expr:
        if not self.real.cells:
            return literal(False)
        failed = any(cell.value == UNAVAILABLE for cell in self.real.cells.values())
        cells = area(self.real, (0, 0), max(self.real.cells))
        if self.ranges:
            template = f'SUMPRODUCT(--ISERROR({{0}}))+COUNTIF({{0}},"{UNAVAILABLE}")>0'
            return written(f"OR({template})", [cells], failed, "truth")
        if not self._soft:
            return written("ISERROR({0})", [cells], False, "truth")
        return written(f'IFERROR({{0}}="{UNAVAILABLE}",TRUE)', [cells], failed, "truth")

    def _scale_at(self, at: Position) -> Fraction:
        return scale_of(self.unit.at(at)) if self.unit.entries else self.scale

    def _shown(self, values: Sequence[CellValue]) -> list[CellValue]:
        def shown(at: Position, value: CellValue) -> CellValue:
            if isinstance(value, float | complex):
                return self.unit.at(at).from_si(value) + 0.0
            return showable(value) if isinstance(value, str) else value

        return list(map(shown, self.positions(), values))


def cell_values(value: Value | None) -> list[CellValue]:
    entries = value.entries() if isinstance(value, Array) else [value]
    return [each if isinstance(each, float | complex | bool | str) else None for each in entries]


def ranges_of(value: Value | None) -> tuple[range, ...]:
    return tuple(value.indices(axis) for axis in range(value.data.ndim)) if isinstance(value, Array) else ()


def is_too_large(shape: Sequence[int]) -> bool:
    rows, columns, *more = (*shape, 1, 1)
    return rows * columns > MOST_ENTRIES or columns > MOST_COLUMNS or len(more) > 2


def as_literals(value: Value | None) -> CellQuantity | FormulaArray:
    """Returns the engine's value, to be written into the formulas that read it."""
    if isinstance(value, Array):
        data = value.data
        return FormulaArray(ranges_of(value), lambda offset: _as_literal(data.item(offset)))
    return _as_literal(cell_values(value)[0])


def _as_literal(value: CellValue) -> CellQuantity:
    return GAP if value is None or value != value else CellQuantity(literal(value))


def unless_empty(quantity: CellQuantity, cell: Expr, instead: Expr = NOT_AVAILABLE) -> CellQuantity:
    """Excel would read an empty cell as 0."""
    is_empty = written("ISBLANK({0})", [cell], cell.value is None, "truth")
    is_given = written("NOT({0})", [is_empty], cell.value is not None, "truth")
    return CellQuantity(choice(is_empty, instead, reusable(quantity.expr)), quantity.scale, is_given)
