"""Runs another method or a kernel for a `use`."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from calcspec import limits
from calcspec.diagnostics import CalcError, fault
from calcspec.evaluate.failures import Missing, Unavailable
from calcspec.evaluate.scope import Notes, Scope
from calcspec.evaluate.steps import array_over, ranges_of
from calcspec.formula import tree
from calcspec.formula.interpreter import NO_LOCALS, Locals
from calcspec.formula.reductions import each_point
from calcspec.formula.values import SCALARS, Array, Table, Value, gaps, is_finite
from calcspec.plan.model import KernelPlan
from calcspec.spec.model import Equation, Input, Use
from calcspec.spec.values import require_allowed


@dataclass(eq=False)
class Runs:
    """What a `use` with `for` gives: a run, or a table or a use within a run, at each point."""

    ranges: Sequence[range]
    parts: Sequence[Value]

    def member(self, name: str) -> Value:
        values = [part.member(name) for part in self.parts]
        if all(type(value) in SCALARS or isinstance(value, Array) for value in values):
            return array_over(self.ranges, values)
        return Runs(self.ranges, values)


def used(scope: Scope, equation: Equation) -> Value:
    if not equation.loops:
        return one_run(scope, equation, NO_LOCALS)
    ranges = ranges_of(scope, equation)
    _require_few_runs(math.prod(map(len, ranges)))
    return Runs(ranges, [one_run(scope, equation, at) for at in each_point(scope, equation.loops, NO_LOCALS)])


def _require_few_runs(count: int) -> None:
    if count > limits.METHOD_RUNS:
        hint = "use a shorter range, or `calcspec sweep` for many cases"
        raise fault(
            f"this runs other methods more often than the limit of {limits.METHOD_RUNS:,} times", hint=hint
        )


def one_run(scope: Scope, equation: Equation, local: Locals) -> Value:
    assert equation.use is not None
    scope.work.spend(50)
    scope.work.runs += not scope.quiet
    _require_few_runs(scope.work.runs)
    indices = ",".join(str(int(index)) for index in local.values())
    prefix = f"{equation.name}[{indices}]." if local else f"{equation.name}."
    plan, bindings = scope.plan.uses[equation.name], Bindings(scope, equation.use, local, scope.path + prefix)
    if isinstance(plan, KernelPlan):
        from calcspec.evaluate.kernel_calls import call_kernel

        return call_kernel(plan, bindings)
    return scope.inner(plan, bindings, prefix)


@dataclass(eq=False)
class Bindings:
    """The formulas under `with`. Each is computed only if the method reads it."""

    parent: Scope
    use: Use | None
    local: Locals
    path: str

    def provide(self, declared: Input, notes: Notes) -> Value:
        assert self.use is not None
        formula = self.use.bindings.get(declared.name)
        if formula is None:
            return None
        notes.origin = "passed"
        try:
            with self.parent.noting(notes):
                return require_allowed(_fitted(self.parent.branch(formula, self.local), declared), declared)
        except Unavailable as reason:
            # An input that was not given is passed on as not given.
            is_input = isinstance(formula, tree.Name) and formula.name in self.parent.plan.spec.inputs
            if reason.absent or (is_input and reason.missing):
                return None
            raise
        except CalcError as error:
            what = f"cannot pass `{declared.name}` to {self.use.target}"
            raise self.parent.blamed(error.at(formula.span), what, notes) from None

    def lacking(self, declared: Input) -> Unavailable:
        assert self.use is not None
        try:
            if formula := self.use.bindings.get(declared.name):
                self.parent.branch(formula, self.local)
        except Unavailable as reason:
            return reason
        return Unavailable(missing=[Missing(declared, self.use)])


def _fitted(value: Value, declared: Input) -> Value:
    """The value as a case would have given it: counted from 1, and with just the declared columns."""
    if declared.columns:
        return Table({name: _column(value, column) for name, column in declared.columns.items()})
    if not is_finite(value):
        raise fault("this is not a finite number, or has an empty cell")
    if isinstance(value, Array):
        return Array(value.data)
    return Array.of([value]) if declared.rank else value


def _column(table: Table, column: Input) -> Array:
    import numpy as np

    cells = (
        list(table.columns[column.name].entries()) if column.name in table.columns else [None] * len(table)
    )
    array = Array.of([column.default if cell is None else cell for cell in cells])
    empty = gaps(array.data)
    if empty.any() and not column.optional:
        raise fault(f"row {empty.argmax() + 1} has no `{column.name}`", hint="give that row the column")
    if column.kind in ("text", "boolean") and empty.all():
        return Array(np.full(len(array), None, dtype=object))
    return array
