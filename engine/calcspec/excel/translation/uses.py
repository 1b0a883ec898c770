"""This module holds the used methods, whose steps are formulas like any other, and kernels, whose outputs are held."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from calcspec.evaluate.trace import KernelRun, Run
from calcspec.excel.formulas.arrays import Columns, FormulaArray, Inexpressible, Live, single
from calcspec.excel.formulas.expressions import all_of, negation
from calcspec.excel.formulas.quantities import UNKNOWN, CellQuantity
from calcspec.excel.translation import held_values
from calcspec.excel.translation.dependencies import ConditionCollector, Conditions
from calcspec.excel.translation.equations import points_of, ranges_of
from calcspec.excel.translation.items import Item, NamedLive, Used, as_value
from calcspec.excel.translation.scope import Caller, CellScope, LiveLocals
from calcspec.excel.translation.storing import store_held
from calcspec.excel.translation.translator import ExcelTranslator
from calcspec.plan.model import KernelPlan, Plan
from calcspec.plan.questions import has_verdict
from calcspec.spec.model import Equation

MOST_UNTRACED_RUNS = 300


def used(translator: ExcelTranslator, equation: Equation) -> NamedLive:
    book, present = translator.scope.book, translator.reading.assumed
    plan = translator.scope.plan.uses[equation.name]
    if isinstance(plan, Plan) and has_verdict(plan):
        is_waiting = all_of([negation(all_of(present)), book.demand.could_hold(present)])
        book.left_out.append((translator.reading.key, is_waiting))
    if not equation.loops:
        return one_run(translator, equation, {}, 0)
    ranges = ranges_of(translator, equation)
    if ranges is None:
        return UNKNOWN
    runs = [one_run(translator, equation, at, place) for place, at in enumerate(points_of(equation, ranges))]
    return TranslatedRuns(translator.scope, equation, ranges, runs.__getitem__)


def one_run(translator: ExcelTranslator, equation: Equation, local: LiveLocals, place: int) -> Used:
    assert equation.use
    scope, reading, book = translator.scope, translator.reading, translator.scope.book
    indices = ",".join(single(each).expr.text for each in local.values())
    prefix = f"{scope.prefix}{equation.name}[{indices}]." if local else f"{scope.prefix}{equation.name}."
    traced = scope.run.uses.get(equation.name, ()) if scope.run else ()
    run, plan = traced[place] if place < len(traced) else None, scope.plan.uses[equation.name]
    book.demand.note(prefix, reading.key, reading.assumed)
    if isinstance(plan, KernelPlan):
        own = ConditionCollector(book.demand, prefix, reading.assumed)
        held_values.depend_on(scope, own, held_values.named_in(equation.use.bindings.values(), local))
        conditions = own.conditions()._replace(present=reading.assumed)
        return HeldKernel(scope, plan, run if isinstance(run, KernelRun) else None, prefix, conditions)
    book.untraced_runs += run is None
    if run is None and book.untraced_runs > MOST_UNTRACED_RUNS:
        raise Inexpressible("large")
    caller = Caller(scope, equation.name, equation.use, local)
    return scope.inner(plan, run if isinstance(run, Run) else None, prefix, caller, reading.assumed)


@dataclass(eq=False)
class HeldKernel(Used):
    """This is a kernel's run.

    Its single outputs are always listed, and an array or a table only once something reads it.
    """

    scope: CellScope
    plan: KernelPlan
    run: KernelRun | None
    prefix: str
    conditions: Conditions

    def __post_init__(self) -> None:
        self.items: dict[str, Item] = {}
        for name in self.plan.outputs:
            if self.run and isinstance(self.run.entries[name].value, float | complex | bool | str):
                self._output(name)

    def lookup(self, name: str, reading: ConditionCollector) -> Live:
        root, _, column = name.partition(".")
        value = self._output(root).live
        reading.take(self.conditions)
        return value.columns.get(column, UNKNOWN) if column and isinstance(value, Columns) else value

    def _output(self, name: str) -> Item:
        if name not in self.items:
            display = self.plan.display_of(name)
            item = Item(self.plan, self.prefix, name, display, "held", self.prefix)
            item.conditions, item.reasons = self.conditions, ["kernel"]
            store_held(item, self.run.entries[name].value if self.run else None)
            self.items[name] = item
            self.scope.book.items.append(item)
        return self.items[name]


@dataclass(eq=False)
class TranslatedRuns(Used):
    """This is what a `use` with `for` gives. `run` gives None for one that is not known yet."""

    scope: CellScope
    equation: Equation
    ranges: Sequence[range]
    run: Callable[[int], NamedLive | None]

    def lookup(self, name: str, reading: ConditionCollector) -> Live:
        def of_run(place: int) -> Live:
            run = self.run(place)
            return as_value(run.lookup(name, reading)) if isinstance(run, Used) else UNKNOWN

        found = self.scope.plan.type_of(f"{self.equation.name}.{name}")
        if found.kind in ("table", "function", "method"):
            return UNKNOWN
        if found.rank == len(self.ranges):
            return FormulaArray(tuple(self.ranges), lambda place: single(of_run(place)))
        first = of_run(0) if math.prod(map(len, self.ranges)) else UNKNOWN
        if not isinstance(first, FormulaArray):
            return UNKNOWN

        def entry(offset: int) -> CellQuantity:
            part = of_run(offset // first.size)
            if isinstance(part, FormulaArray) and part.shape == first.shape:
                return part.entry(offset % first.size)
            return UNKNOWN

        return FormulaArray((*self.ranges, *first.ranges), entry)
