"""This module puts an item's value in cells."""

from __future__ import annotations

from calcspec.compact import replace
from calcspec.excel.formulas.arrays import Columns, FormulaArray, Inexpressible
from calcspec.excel.formulas.expressions import TRUE, all_of
from calcspec.excel.formulas.quantities import UNKNOWN, CellQuantity
from calcspec.excel.translation.items import Item
from calcspec.excel.translation.store import Store, as_literals, is_too_large, ranges_of
from calcspec.formula.types import Type
from calcspec.formula.values import Table, Value
from calcspec.plan.model import KernelPlan
from calcspec.units import PURE, Unit


def unit_of(item: Item) -> Unit:
    if not isinstance(item.plan, KernelPlan):
        return item.plan.unit_of(item.name)
    root, _, column = item.name.partition(".")
    found: Type = item.plan.types[root]
    return (found.members[column] if column else found).unit or PURE


def store_formulas(item: Item, traced: Value | None) -> None:
    """Stores the item's formulas. Raises `Inexpressible` unless they give `traced`, the engine's value."""
    value = item.live
    if isinstance(value, Columns):
        item.columns = [_column(item, name, column) for name, column in value.columns.items()]
        for name, column in zip(value.columns, item.columns, strict=True):
            store_formulas(column, traced.columns.get(name) if isinstance(traced, Table) else None)
        item.value = item.joined_columns()
        return
    if isinstance(value, FormulaArray) and is_too_large(value.shape):
        raise Inexpressible("large")
    store = item.store
    if store is None:
        store = item.store = Store(f"{item.path}#{item.role}", unit_of(item))
        store.put_all(value)
    store.fill_imaginary()
    store.only_if(all_of(item.conditions.present))
    if traced is not None and (isinstance(traced, Table) or not store.confirm(traced)):
        raise Inexpressible("other")
    if value is not UNKNOWN:
        item.value = store.value() if store.ranges else store.get((0, 0))._replace(given=TRUE)


def store_held(item: Item, value: Value | None) -> None:
    """Stores the engine's own value, or says that there is none."""
    if isinstance(value, Table):
        item.columns = [_column(item, name, UNKNOWN) for name in value.columns]
        for column, cells in zip(item.columns, value.columns.values(), strict=True):
            store_held(column, cells)
        item.value = item.joined_columns()
    elif is_too_large(list(map(len, ranges_of(value)))):
        item.value, item.reasons = as_literals(value), [*item.reasons, "unlisted"]
    else:
        store = item.store = Store(f"{item.key}#{item.name}#held", unit_of(item))
        if value is None:
            store.put_all(UNKNOWN)
            item.reasons = [*item.reasons, "not_run"]
        else:
            store.type_in(value, "held")
        store.only_if(all_of(item.conditions.present))
        item.value = UNKNOWN if value is None else store.value()


def _column(table: Item, name: str, value: FormulaArray | CellQuantity) -> Item:
    whole = f"{table.name}.{name}"
    return replace(
        table, name=whole, display=table.plan.display_of(whole), value=value, columns=(), equation=None
    )
