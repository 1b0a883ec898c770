"""This module gives each equation its cells: formulas if they give the engine's value, and otherwise a held value."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from calcspec.excel.formulas.arrays import Columns, FormulaArray, Inexpressible, Live, single
from calcspec.excel.formulas.expressions import FALSE, all_of, choice, literal, negation
from calcspec.excel.formulas.quantities import UNKNOWN, CellQuantity, scale_of
from calcspec.excel.translation import held_values, uses
from calcspec.excel.translation.awaited_inputs import could_be
from calcspec.excel.translation.claims import of_verdict
from calcspec.excel.translation.dependencies import ConditionCollector
from calcspec.excel.translation.equations import TranslatedFunction, equation_value, ranges_of
from calcspec.excel.translation.inputs import passed_input
from calcspec.excel.translation.items import Item, as_value
from calcspec.excel.translation.recurrences import Recurrence
from calcspec.excel.translation.scope import CellScope, Unfinished
from calcspec.excel.translation.store import Store
from calcspec.excel.translation.storing import store_formulas, store_held
from calcspec.excel.translation.translator import ExcelTranslator
from calcspec.formula import tree
from calcspec.formula.values import Value
from calcspec.plan.questions import named_by
from calcspec.spec.model import Display, Equation, Input
from calcspec.units import PURE


def written(scope: CellScope, equation: Equation) -> dict[str, Item]:
    """Returns the equation's item, or those of all the members of its recurrence."""
    cycle = scope.plan.cycles.get(equation.name)
    is_recurrence = cycle is not None and not cycle.unknowns
    names = cycle.members if cycle and is_recurrence else (equation.name,)
    equations = [scope.plan.spec.equations[name] for name in names]
    try:
        if cycle and equation.name in cycle.unknowns:
            raise Inexpressible("root")
        items = _recurrence(scope, equations) if is_recurrence else [_step(scope, equation)]
    except Inexpressible as refusal:
        if any(each.use for each in equations):
            scope.book.forget(scope.within(names))
        items = [_held(scope, each, refusal.reason) for each in equations]
    scope.book.items += [each for each in items if each.role != "use"]
    return {each.name: each for each in items}


def section_item(scope: CellScope, number: int) -> Item:
    section = scope.plan.spec.sections[number]
    assert section.when
    name = f"applies {number + 1}"
    item = Item(scope.plan, scope.prefix, name, Display(about=section.title), "section", scope.prefix + name)
    reading = ConditionCollector(scope.book.demand, item.key, scope.present, name)
    scope.book.demand.note(item.key, scope.key)
    scope.book.begin_step()
    try:
        holds = all_of([ExcelTranslator(scope, reading).holds(section.when, {})])
        possible = could_be(ExcelTranslator(scope, reading), section.when, {})
    except Inexpressible:
        held_values.depend_on(scope, reading, held_values.named_in([section.when]))
        holds = possible = literal(scope.run is not None and number not in scope.run.absent)
    item.store = Store(item.key, PURE)
    item.store.put_all(CellQuantity(choice(all_of(scope.present), holds, FALSE)))
    item.value, item.conditions = item.store.value(), reading.conditions()
    item.formula = scope.plan, section.when
    demand = scope.book.demand
    demand.possible[single(item.live).expr.text] = all_of([demand.could_hold(scope.present), possible])
    scope.book.items.append(item)
    return item


def passed(scope: CellScope, declared: Input, is_override: bool) -> Item:
    assert scope.caller
    key = scope.prefix + declared.name + ("#given" if is_override else "")
    entry = scope.run.entries.get(declared.name) if scope.run else None
    value = entry.value if entry and (entry.origin == "passed" or not is_override) else None
    scope.book.begin_step()
    try:
        item = passed_input(scope, declared, key)
        if item.value is not UNKNOWN or item.role == "passed" or value is not None:
            store_formulas(item, value)
    except Inexpressible as refusal:
        item = Item(scope.plan, scope.prefix, declared.name, declared.display, "held", key, declared=declared)
        item.given = item.supplied = literal(value is not None)
        reading, (caller, _, use, local) = ConditionCollector(scope.book.demand, key), scope.caller
        held_values.depend_on(caller, reading, held_values.named_in([use.bindings.get(declared.name)], local))
        item.conditions, item.reasons = reading.conditions()._replace(present=scope.present), [refusal.reason]
        store_held(item, value)
    if item.role != "default" or item.value is not UNKNOWN:
        item.suffix = "given" if is_override else ""
        scope.book.items.append(item)
    return item


def _begun(scope: CellScope, equations: Sequence[Equation]) -> tuple[list[Item], ConditionCollector]:
    """Returns items that have no values yet, and a collector that holds the conditions of their sections."""
    key, name = scope.key_of(equations[0].name), equations[0].name
    sections = [each for equation in equations if (each := scope.section(equation.section))]
    present = tuple(single(each.live).expr for each in sections) or scope.present
    reading = ConditionCollector(scope.book.demand, key, present, name)
    for each in sections:
        reading.take(each.conditions)
    scope.book.begin_step()
    return [
        Item(scope.plan, scope.prefix, each.name, each.display, "step", key, equation=each)
        for each in equations
    ], reading


def _finish(item: Item, reading: ConditionCollector) -> None:
    conditions = reading.conditions()
    item.conditions = conditions._replace(
        present=(*(each for each in reading.assumed if not each.is_always(True)), *conditions.present)
    )
    item.reasons = list(reading.reasons)


def _step(scope: CellScope, equation: Equation) -> Item:
    [item], reading = _begun(scope, [equation])
    translator = ExcelTranslator(scope, reading, scope.care(equation.name))
    if equation.use:
        item.role, item.value = "use", uses.used(translator, equation)
    elif equation.arguments:
        item.role, item.value = "function", TranslatedFunction(scope, equation)
    elif equation.columns:
        item.role, item.value = "use", _table(translator, equation)
    else:
        item.value = _value(translator, equation)
    _finish(item, reading)
    if item.role == "step":
        item.suffix = _suffix(scope, equation)
        store_formulas(item, _traced(scope, equation.name))
    return item


def _value(translator: ExcelTranslator, equation: Equation) -> Live:
    if equation.override is None:
        return equation_value(translator, equation)
    scope, reading = translator.scope, translator.reading
    instead = scope.override(equation.override)
    reading.take(instead.conditions, with_absence=False)

    def given() -> Live:
        value = as_value(scope.read(instead, reading, with_absence=False))
        if isinstance(value, FormulaArray) and (ranges := ranges_of(translator, equation)):
            return FormulaArray((*ranges, *value.ranges[len(ranges) :]), value.entry)
        return value

    scale = scale_of(scope.plan.unit_of(equation.name))
    return translator.choose(
        CellQuantity(instead.given), given, partial(equation_value, translator, equation), scale
    )


def _table(translator: ExcelTranslator, equation: Equation) -> Live:
    """Joins the columns of a table, each of which is a step of its own."""
    columns = {name.partition(".")[2]: translator.value(tree.Name(name), {}) for name in equation.columns}
    singles = [each for each in columns.values() if isinstance(each, CellQuantity)]
    is_unknown = len(singles) == len(columns) and any(each.expr.value is None for each in singles)
    return UNKNOWN if is_unknown else Columns.of(columns)


def _recurrence(scope: CellScope, equations: Sequence[Equation]) -> list[Item]:
    items, reading = _begun(scope, equations)
    translator = ExcelTranslator(scope, reading, scope.care(*(each.name for each in equations)))
    if any(each.override and not scope.override(each.override).given.is_always(False) for each in equations):
        raise Inexpressible("other")
    members = {item.name: Recurrence(translator, item) for item in items}
    scope.unfinished |= {name: Unfinished(each.view, reading) for name, each in members.items()}
    try:
        for member in members.values():
            member.finish()
    finally:
        for name in members:
            del scope.unfinished[name]
    for item in items:
        _finish(item, reading)
        if item.role == "step":
            store_formulas(item, _traced(scope, item.name))
    return items


def _held(scope: CellScope, equation: Equation, reason: str) -> Item:
    [item], reading = _begun(scope, [equation])
    plan, cycle = scope.plan, scope.plan.cycles.get(equation.name)
    members = cycle.members if cycle else (equation.name,)
    names = named_by(plan, equation.name)
    certain = [name for member in members for name in plan.needs[member] if name not in members]
    overrides = [
        scope.override(declared) for member in members if (declared := plan.spec.equations[member].override)
    ]
    with reading.under(all_of(negation(each.given) for each in overrides if not each.given.value)):
        is_complete = held_values.depend_on(
            scope, reading, names, () if any(each.given.value for each in overrides) else certain
        )
    for each in overrides:
        reading.take(each.conditions, with_absence=False)
        reading.rely_on([scope.book.unchanged(each.conditions.sources)])
    reading.reasons[reason] = None
    _finish(item, reading)
    if equation.use:
        # Whatever reads it finds no formula, and is held in its turn.
        item.role = "use"
        inside = (
            each for each in scope.book.trace.verdicts if each.path.startswith(scope.within([item.name]))
        )
        scope.book.judgements += [of_verdict(each, item.key, item.conditions, reason) for each in inside]
        return item
    value = _traced(scope, equation.name)
    if value is None and is_complete and reading.is_reached:
        value = held_values.engine_value(scope, partial(held_values.of_node, tree.Name(equation.name)), {})
    item.role, item.suffix = "held", _suffix(scope, equation)
    store_held(item, value)
    return item


def _traced(scope: CellScope, name: str) -> Value | None:
    entry = scope.run.entries.get(name) if scope.run else None
    return entry.value if entry else None


def _suffix(scope: CellScope, equation: Equation) -> str:
    """Where the case gives an overridable value, the input has the plain name and this step needs another."""
    is_given = equation.override and not scope.caller and equation.name in scope.book.trace.supplied
    return "used" if is_given else ""
