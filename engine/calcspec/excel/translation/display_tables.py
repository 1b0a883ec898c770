"""This module writes the tables that a section shows: formulas if they give the engine's table, and otherwise held values."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress

from calcspec.excel.formulas.arrays import (
    GAP,
    Columns,
    FormulaArray,
    Inexpressible,
    Live,
    from_one,
    single,
    stacked,
)
from calcspec.excel.formulas.expressions import CellValue, all_of, literal
from calcspec.excel.formulas.linear import transpose
from calcspec.excel.formulas.quantities import CellQuantity, product, total
from calcspec.excel.translation import loops
from calcspec.excel.translation.dependencies import ConditionCollector, Conditions
from calcspec.excel.translation.items import DisplayTable
from calcspec.excel.translation.scope import CellScope
from calcspec.excel.translation.store import Store, is_too_large
from calcspec.excel.translation.translator import ExcelTranslator
from calcspec.exhibits import Column, Listing
from calcspec.formula import tree
from calcspec.spec.model import Exhibit
from calcspec.units import parse_unit


def display_tables(scope: CellScope) -> Iterator[DisplayTable]:
    for number, shown in enumerate(scope.run.exhibits if scope.run else ()):
        if shown.exhibit.show and isinstance(listing := shown.content, Listing):
            rows = len(listing.columns[0].values)
            if rows and not is_too_large([rows, len(listing.columns)]):
                yield _table(scope, shown.exhibit, listing, rows, number)


def _table(scope: CellScope, exhibit: Exhibit, listing: Listing, rows: int, number: int) -> DisplayTable:
    key = f"{scope.prefix}{exhibit.name}#table {number}"
    stores = [Store(f"{key} {place}", parse_unit(each.unit)) for place, each in enumerate(listing.columns)]
    reading = ConditionCollector(scope.book.demand, scope.key)
    scope.book.begin_step()
    with suppress(Inexpressible, loops.UnknownRange):
        columns = _columns(ExcelTranslator(scope, reading), exhibit, rows)[-len(stores) :]
        if len(columns) == len(stores) and all(map(_fill, stores, columns, listing.columns)):
            conditions = reading.conditions()
            for store in stores:
                store.only_if(all_of(conditions.present))
            return DisplayTable(listing, stores, conditions)
    stores = [Store(f"{key} {place}", each.unit) for place, each in enumerate(stores)]
    for store, column in zip(stores, listing.columns, strict=True):
        store.type_cells(_cells(column), (from_one(rows),), "held")
    return DisplayTable(listing, stores, Conditions(fresh=(scope.book.unchanged(-1),)))


def _columns(translator: ExcelTranslator, exhibit: Exhibit, rows: int) -> list[list[CellQuantity]]:
    """Returns the table's columns. The first counts the rows, and the engine omits it if another column does that."""
    points = _points(translator, exhibit, rows)
    vectors: list[Live] = []
    for shown in exhibit.show:
        aside = ExcelTranslator(translator.scope, translator.reading.unread())
        if shown.when and not aside.holds(shown.when, {}).value:
            continue
        _value(aside, exhibit, shown.formula, points)
        if all_of(aside.reading.conditions().present).value:
            is_gathered = (
                isinstance(shown.formula, tree.Name)
                and translator.scope.plan.spec.owner(shown.formula.name) in translator.scope.plan.uses
            )
            vectors += _vectors(
                _value(translator, exhibit, shown.formula, points), is_gathered and not points
            )
    indices = sorted(
        {index for each in vectors if isinstance(each, FormulaArray) for index in each.ranges[0]}
    ) or [1]
    counter = points or [CellQuantity(literal(index)) for index in indices]
    return [counter, *([_at(each, index) for index in indices] for each in vectors)]


def _value(
    translator: ExcelTranslator, exhibit: Exhibit, node: tree.Node, points: Sequence[CellQuantity]
) -> Live:
    if not points:
        return translator.value(node, {})
    values = [translator.value(node, {exhibit.loops[0].variable: each}) for each in points]
    return stacked(values, [from_one(len(points))])


def _points(translator: ExcelTranslator, exhibit: Exhibit, rows: int) -> list[CellQuantity]:
    if not exhibit.loops:
        return []
    loop = exhibit.loops[0]
    if loop.variable not in exhibit.continuous:
        return [single(at[loop.variable]) for at in loops.each_point(translator, [loop], {})]
    low, high = (translator.single(end, {}) for end in (loop.low, loop.high))
    span = high if low.expr.is_always(0) else total([high, low], "-", None, False)
    parts = (product("*", span, CellQuantity(literal(row / max(rows - 1, 1)))) for row in range(rows))
    return [each if span is high else total([low, each], "+", None, False) for each in parts]


def _vectors(value: Live, by_rows: bool) -> Sequence[Live]:
    if isinstance(value, Columns):
        return list(value.columns.values())
    if isinstance(value, CellQuantity) or len(value.ranges) == 1:
        return [value]
    matrix = value if by_rows else transpose(value)
    return [FormulaArray.of(row, matrix.ranges[1:]) for row in matrix.rows()]


def _at(vector: Live, index: int) -> CellQuantity:
    if not isinstance(vector, FormulaArray):
        return single(vector)
    return vector.entry(vector.ranges[0].index(index)) if index in vector.ranges[0] else GAP


def _fill(store: Store, entries: Sequence[CellQuantity], column: Column) -> bool:
    store.put_all(FormulaArray.of(entries))
    store.fill_imaginary()
    return len(entries) == len(column.values) and store.confirm_cells(_cells(column))


def _cells(column: Column) -> list[CellValue]:
    return [each if isinstance(each, float | complex | bool | str) else None for each in column.values]
