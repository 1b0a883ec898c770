"""This module runs the single-run engine on a pilot row, and keeps what it did as a route."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from functools import reduce

import numpy as np

from calcspec.evaluate.calculation import CaseInputs
from calcspec.evaluate.completion import complete
from calcspec.evaluate.method_scope import MethodScope
from calcspec.evaluate.observations import Notes, Point
from calcspec.evaluate.scope import Budget, Scope
from calcspec.evaluate.sweep.cases import CaseColumn, NumberColumn
from calcspec.evaluate.sweep.operations import demand_ratio, kept_where
from calcspec.evaluate.sweep.outputs import Outputs
from calcspec.evaluate.sweep.route import Buffers, Route
from calcspec.evaluate.sweep.solving import root_in_lanes
from calcspec.evaluate.sweep.tape import Tape, compared
from calcspec.formula import tree
from calcspec.formula.arithmetic import compare
from calcspec.formula.constants import is_zero
from calcspec.formula.evaluator import Locals
from calcspec.formula.values import Array, NotInLanes, Value, is_finite, is_varying
from calcspec.plan.model import Plan
from calcspec.spec.model import Branch, Claim, Equation, Input, Supplied


def record_route(
    plan: Plan,
    fixed: Mapping[str, Supplied],
    pilot: Mapping[str, CaseColumn],
    unsigned: Mapping[str, bool],
    outputs: Outputs,
    buffers: Buffers,
) -> Route:
    """`pilot` holds columns of one row."""
    tape, budget = Tape(), Budget()
    budget.sweep = _Recorder(tape)
    scope = MethodScope(plan, _PilotInputs(fixed, pilot, unsigned, tape), budget)
    try:
        with scope.guarded():
            complete(scope)
            cells = outputs.cells(scope, fixed)
        return Route(tape, cells, buffers)
    except Exception:
        # Whatever stopped the recording, the single-run engine will finish these rows or say why not.
        try:
            return Route(tape, None, buffers)
        except NotInLanes:
            return Route(Tape(), None, buffers)


class _PilotInputs(CaseInputs):
    """An input is recorded only when it is read, so one that a route does not need never divides the rows."""

    def __init__(
        self,
        fixed: Mapping[str, Supplied],
        pilot: Mapping[str, CaseColumn],
        unsigned: Mapping[str, bool],
        tape: Tape,
    ) -> None:
        super().__init__(fixed)
        self.pilot, self.unsigned, self.tape = pilot, unsigned, tape

    def provide(self, declared: Input, notes: Notes) -> Value:
        name = declared.name
        value: Value = None
        column = self.pilot.get(name)
        if isinstance(column, NumberColumn):
            if column.given is None or self.tape.source(name, "given", column.given):
                value = column.unit.to_si(
                    self.tape.source(name, "values", column.values, self.unsigned[name])
                )
        elif column is not None:
            value = column.options[round(self.tape.source(name, "codes", column.codes))]
        return super().provide(declared, notes) if value is None else value


class _Recorder:
    def __init__(self, tape: Tape) -> None:
        self.tape = tape

    def root(self, scope: Scope, equation: Equation, branch: Branch, local: Locals) -> Value:
        return root_in_lanes(self.tape, scope, equation, branch, local)

    def point(self, scope: Scope, claim: Claim, local: Locals) -> Point | None:
        """A plain comparison is judged for each row, since a route for OK and another for NG would be slower."""
        node = tree.ungrouped(claim.that)
        if not isinstance(node, tree.Compare):
            return None
        sides = [scope.value(side, local) for side in node.operands]
        if not is_varying(*sides):
            return None
        if claim.continuous:
            raise NotInLanes
        if local or "[" in scope.path or not all(not isinstance(s, Array) and is_finite(s) for s in sides):
            return None
        pairs = list(zip(node.operators, sides, sides[1:], strict=False))
        truths = [(compared if is_varying(*pair) else compare)(*pair) for pair in pairs]
        both: Callable[..., Value] = np.logical_and
        ok = reduce(both, truths)
        if claim.kind != "checks":
            return Point(local, bool(ok) if claim.kind != "limits" else ok, None, ())  # type: ignore[arg-type]
        ratios = []
        for at, (sign, left, right) in enumerate(pairs):
            if sign not in ("==", "!=") and not any(map(is_zero, node.operands[at : at + 2])):
                if not is_varying(left, right):
                    return None
                small, large = (left, right) if "<" in sign else (right, left)
                ratio = self.tape.record(demand_ratio, small, large, gaps=True)
                if len(pairs) > 1:
                    ratio = self.tape.record(kept_where, truths[at] == ok, ratio, gaps=True)
                ratios.append(ratio)
        worst = (
            reduce(lambda *two: self.tape.record(np.fmax, *two, gaps=True), ratios) if ratios else math.nan
        )
        return Point(local, ok, worst, ())  # type: ignore[arg-type]
