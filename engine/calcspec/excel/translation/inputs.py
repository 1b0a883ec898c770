"""This module writes the cells that a user may change, and the inputs that one method passes to another."""

from __future__ import annotations

from collections.abc import Iterable

from calcspec.compact import replace
from calcspec.evaluate.named_rows import chooses_rows
from calcspec.evaluate.unread_tables import is_unread
from calcspec.excel.formulas.arrays import (
    GAP,
    Columns,
    FormulaArray,
    Live,
    entries_of,
    entry_by_entry,
    from_one,
    single,
)
from calcspec.excel.formulas.expressions import (
    FALSE,
    TRUE,
    Expr,
    Kind,
    all_of,
    any_of,
    as_input,
    choice,
    literal,
    negation,
    or_else,
    working,
    written,
)
from calcspec.excel.formulas.quantities import (
    UNKNOWN,
    CellQuantity,
    alike,
    compare,
    is_whole,
    relation,
    scale_of,
)
from calcspec.excel.formulas.ranges import area, in_line, range_of
from calcspec.excel.translation.dependencies import ConditionCollector, Conditions
from calcspec.excel.translation.items import Item
from calcspec.excel.translation.named_rows import is_one_of, names_in
from calcspec.excel.translation.scope import CellScope
from calcspec.excel.translation.store import Store, as_literals, is_too_large, ranges_of, unless_empty
from calcspec.excel.translation.translator import ExcelTranslator
from calcspec.formula import tree
from calcspec.formula.values import Table, Value
from calcspec.plan.questions import asked_whether_given, may_be_left_out
from calcspec.spec.model import Input
from calcspec.units import read_value

_KINDS: dict[str, Kind] = {"boolean": "truth", "text": "text"}


def typed_input(scope: CellScope, declared: Input, is_override: bool = False) -> Item:
    """Returns an input of the case. One that the case does not give is an empty cell, unless it has a default."""
    plan, name = scope.plan, declared.name
    supplied = scope.book.trace.supplied.get(name)
    is_array = bool(declared.columns) or plan.types[name].rank > 0
    # Only an empty cell can say that a default is in force.
    shows_default = is_array or name not in asked_whether_given(plan)
    value = supplied.value if supplied else declared.default if shows_default else None
    if value is not None and chooses_rows(declared) and scope.run and name in scope.run.entries:
        # The run has spelt each name as its table does.
        value = scope.run.entries[name].value
    item = Item(plan, "", name, declared.display, "input", name, declared=declared)
    if is_unread(value, scope.book.trace.files):
        value, item.reasons = None, ["unread"]
    if is_override:
        item.key, item.suffix = f"{name}#given", "" if supplied else "given"
    if is_array:
        item.given, item.supplied = literal(supplied is not None), literal(value is not None)
        if isinstance(value, Table):
            _table(scope, item, declared, value)
        elif value is not None:
            _cells(scope, item, declared, value, False)
    else:
        has_meaning_when_empty = is_override or (
            not shows_default if declared.default is not None else may_be_left_out(plan, name)
        )
        _single(scope, item, declared, value, has_meaning_when_empty or value is None)
    return item


def _single(scope: CellScope, item: Item, declared: Input, value: Value, is_optional: bool) -> None:
    """Writes the cell of a single input. If it is not optional and the case needs it, leaving it empty is a fault."""
    _cells(scope, item, declared, value, True)
    assert item.store
    bare, guarded = item.store.get((0, 0)), single(item.live)
    item.given = guarded.given
    item.value = guarded._replace(given=TRUE) if is_optional else bare._replace(expr=as_input(bare.expr))
    if not is_optional:
        item.emptied = negation(item.given)
    elif declared.default is None:
        item.supplied = item.given
    if is_optional and bare.expr.kind == "number":
        item.if_given = bare._replace(expr=replace(bare.expr, value=bare.expr.value or 0.0))


def _table(scope: CellScope, item: Item, declared: Input, table: Table) -> None:
    for name, column in declared.columns.items():
        if name in table.columns:
            part = Item(
                item.plan, "", f"{item.name}.{name}", column.display, "input", item.key, declared=column
            )
            item.columns = [*item.columns, part]
            _cells(scope, part, column, table.columns[name], column.optional)
    item.value = item.joined_columns()
    item.faulty = any_of(each.faulty for each in item.columns)
    fresh = working(all_of(guard for each in item.columns for guard in each.conditions.fresh), "size")
    item.conditions = Conditions(sum(each.conditions.sources for each in item.columns), (fresh,))


def _cells(scope: CellScope, item: Item, declared: Input, value: Value, may_be_empty: bool) -> None:
    if is_too_large(list(map(len, ranges_of(value)))):
        item.value, item.reasons = as_literals(value), ["unlisted"]
        return
    store = item.store = Store(f"{item.path}#input", declared.unit)
    store.type_in(value, "input", _KINDS.get(declared.kind, "number"))
    default = declared.default if not store.ranges else None
    instead = single(as_literals(default)).at_scale(store.scale)
    key = scope.plan.row_keys.of_table(declared.one_of) if declared.one_of else ""
    names = list(names_in(scope, key, ConditionCollector(scope.book.demand, item.key)).values())
    options = in_line(names, "choices") if names else ()
    item.options = range_of(options) if options else None
    entries, faults, same = [], [], []
    for at in store.positions():
        entry, cell = store.get(at), store.cell(at)
        entries.append(
            unless_empty(entry, cell, instead) if may_be_empty else entry._replace(expr=as_input(entry.expr))
        )
        is_empty = negation(unless_empty(entry, cell).given)
        is_allowed = choice(is_empty, literal(may_be_empty), or_else(_is_typed_right(entry, declared), False))
        faults.append(negation(is_allowed))
        if options and (is_named := any_of([is_empty, or_else(is_one_of(options, entry.expr), False)])).value:
            faults.append(negation(is_named))
        same.append(is_empty if cell.value is None else all_of([negation(is_empty), _is_same(entry.expr)]))
    fresh = (_keeps_its_size(store),) if store.ranges else ()
    item.value = FormulaArray.of(entries, store.ranges) if store.ranges else entries[0]
    item.faulty = any_of(faults)
    item.conditions = Conditions(scope.book.add_source(item.name, all_of([*same, *fresh])), fresh)


def _is_same(cell: Expr) -> Expr:
    if cell.kind == "number":
        return relation("=", cell, literal(cell.value))
    return compare("==", CellQuantity(cell), CellQuantity(literal(cell.value)))


def _keeps_its_size(store: Store) -> Expr:
    """Tests that no row is inserted or deleted, and nothing is typed under the last."""
    rows, columns = (*map(len, store.ranges), 1)[:2]
    last = max(columns - 1, 0)
    whole, below = area(store.real, (0, 0), (rows, last)), area(store.real, (rows, 0), (rows, last))
    kept = written(f"AND(ROWS({{0}})={rows + 1},COUNTA({{1}})=0)", [whole, below], True, "truth")
    return working(or_else(kept, False), "size")


def _is_typed_right(entry: CellQuantity, declared: Input) -> Expr:
    test = {"number": "ISNUMBER", "truth": "ISLOGICAL"}.get(entry.expr.kind)
    is_of_kind = (
        written(f"{test}({{0}})", [entry.expr], entry.expr.value is not None, "truth") if test else TRUE
    )
    return all_of([is_of_kind, allowed(entry, declared)])


def allowed(entry: CellQuantity, declared: Input) -> Expr:
    """Returns a formula for whether a value is within all that the input declares."""
    scale = scale_of(declared.unit)
    if entry.expr.kind == "complex":
        return TRUE
    tests = [
        compare(each.sign, entry, CellQuantity(literal(declared.unit.from_si(each.value)), scale))
        for each in declared.bounds
    ]
    if declared.kind == "integer":
        tests.append(is_whole(entry.at_scale(scale)))
    if declared.choices:
        tests.append(
            any_of(compare("==", entry, CellQuantity(literal(each), scale)) for each in choices_of(declared))
        )
    return all_of(tests)


def choices_of(declared: Input) -> list[str] | list[float]:
    """Returns the choices as they are typed in a cell."""
    if declared.kind == "text":
        return list(declared.choices)
    return [declared.unit.from_si(read_value(each, declared.unit)) for each in declared.choices]


def passed_input(scope: CellScope, declared: Input, key: str) -> Item:
    """Returns an input of a used method. It takes its default where the caller has no value for it."""
    assert scope.caller
    caller, _, use, local = scope.caller
    item = Item(scope.plan, scope.prefix, declared.name, declared.display, "default", key, declared=declared)
    item.given, item.supplied = FALSE, literal(declared.default is not None)
    is_left_out = is_unread(declared.default, scope.book.trace.files)
    default = UNKNOWN if is_left_out else _default_of(declared)
    if (formula := use.bindings.get(declared.name)) is None:
        item.value = default
        return item
    item.role, item.formula = "passed", (caller.plan, formula)
    reading = ConditionCollector(scope.book.demand, key, scope.present)
    translator = ExcelTranslator(caller, reading, scope.care(declared.name))
    translator.whole = formula
    source = None
    if (
        isinstance(formula, tree.Name)
        and formula.name in caller.plan.spec.inputs
        and formula.name not in local
    ):
        source = caller.item(formula.name)
        if declared.default is None and declared.name in scope.plan.spec.inputs:
            reading.want(source.key)
    with reading.under(source.supplied if source else TRUE):
        value = _fitted(translator.value(formula, local, scale_of(declared.unit)), declared)
    conditions = reading.conditions()
    item.given = working(all_of([source.supplied if source else TRUE, *conditions.present]), "applies")
    item.supplied = item.given if declared.default is None else TRUE
    item.faulty = all_of(
        [item.given, any_of(or_else(negation(each), False) for each in _tests(value, declared))]
    )
    if declared.default is not None or item.given.is_always(False):
        value = translator.choose(
            CellQuantity(item.given), lambda: value, lambda: default, scale_of(declared.unit)
        )
        conditions = reading.conditions()._replace(present=())
    elif isinstance(value, CellQuantity):
        value = value._replace(given=item.given)
    item.value, item.reasons = value, list(reading.reasons)
    item.conditions = conditions._replace(present=(*scope.present, *conditions.present))
    return item


def _default_of(declared: Input) -> Live:
    def stated(value: Value, of: Input) -> CellQuantity | FormulaArray:
        scale = scale_of(of.unit)
        return entry_by_entry(
            lambda each: CellQuantity(each.at_scale(scale), scale, each.given), as_literals(value)
        )

    if isinstance(declared.default, Table):
        columns = declared.default.columns.items()
        return Columns.of({name: stated(column, declared.columns[name]) for name, column in columns})
    return UNKNOWN if declared.default is None else stated(declared.default, declared)


def _fitted(value: Live, declared: Input) -> Live:
    """Makes the value as a case would have given it: counted from 1, and with just the declared columns."""
    if not isinstance(value, Columns):
        return value.counted_from_one() if isinstance(value, FormulaArray) else value
    empty = FormulaArray((from_one(len(value)),), lambda _: GAP)
    return Columns.of(
        {
            name: entry_by_entry(
                _or_default, value.columns.get(name, empty).counted_from_one(), _default_of(column)
            )
            for name, column in declared.columns.items()
        }
    )


def _or_default(cell: CellQuantity, default: CellQuantity) -> CellQuantity:
    if default is UNKNOWN or cell.given.is_always(True):
        return cell
    parts, scale = alike([cell, default])
    return CellQuantity(choice(cell.given, *parts), scale)


def _tests(value: Live, declared: Input) -> Iterable[Expr]:
    if isinstance(value, Columns):
        return [test for name, each in value.columns.items() for test in _tests(each, declared.columns[name])]
    if not (declared.bounds or declared.choices or declared.kind == "integer"):
        return []
    return [allowed(each._replace(expr=working(each.expr)), declared) for each in entries_of(value)]
