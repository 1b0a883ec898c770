"""This module runs another method or a kernel for a `use`."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import field

from calcspec import limits
from calcspec.compact import mutable
from calcspec.diagnostics import fault
from calcspec.evaluate.array_ranges import array_over, ranges_of
from calcspec.evaluate.scope import Scope
from calcspec.evaluate.uses.bindings import Bindings
from calcspec.formula.evaluator import NO_LOCALS, Locals
from calcspec.formula.reductions import each_point
from calcspec.formula.values import SCALARS, Array, Parts, Value, as_float, member_of
from calcspec.plan.model import KernelPlan
from calcspec.spec.model import Equation


@mutable
class Runs(Parts):
    """This is what a `use` with `for` gives: a run, or a table or a use within a run, at each point."""

    ranges: Sequence[range]
    parts: Sequence[Value]
    _gathered: dict[str, Value] = field(default_factory=dict, init=False)

    def member(self, name: str) -> Value:
        if name not in self._gathered:
            values = [member_of(part, name) for part in self.parts]
            is_array = all(type(value) in SCALARS or isinstance(value, Array) for value in values)
            self._gathered[name] = array_over(self.ranges, values) if is_array else Runs(self.ranges, values)
        return self._gathered[name]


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
    indices = ",".join(str(int(as_float(index))) for index in local.values())
    prefix = f"{equation.name}[{indices}]." if local else f"{equation.name}."
    plan, bindings = scope.plan.uses[equation.name], Bindings(scope, equation.use, local, scope.path + prefix)
    if isinstance(plan, KernelPlan):
        # A method without a kernel never loads the kernels' interface.
        from calcspec.evaluate.uses.kernel_calls import call_kernel

        return call_kernel(plan, bindings)
    return scope.inner(plan, bindings, prefix)
