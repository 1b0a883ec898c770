"""This module finds which fields a form must show while its case cannot yet be computed."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from typing import NamedTuple

from calcspec.diagnostics import CalcError
from calcspec.evaluate.calculation import CaseInputs
from calcspec.evaluate.completion import complete
from calcspec.evaluate.failures import Unavailable
from calcspec.evaluate.method_scope import MethodScope
from calcspec.evaluate.scope import Budget, Scope
from calcspec.formula import tree
from calcspec.formula.names import free_names
from calcspec.plan.model import Plan
from calcspec.spec.model import Equation, Supplied


class Needs(NamedTuple):
    asked: set[str]
    missing: list[str]


def needs_of(plan: Plan, supplied: Mapping[str, Supplied | None]) -> Needs:
    """A branch that the choices rule out asks for nothing. One that depends on a missing number asks for all its inputs."""
    inputs, missing = CaseInputs(supplied), list[str]()
    scope = MethodScope(plan, inputs, Budget())
    with suppress(CalcError), scope.guarded():
        try:
            complete(scope)
        except Unavailable as reason:
            missing = [each.declared.name for each in reason.missing if each.use is None]
        opened = set[str]()
        while fresh := (scope.failed.keys() & plan.spec.equations.keys()) - opened:
            opened |= fresh
            for name in fresh:
                if scope.failed[name].missing and _is_undecided(scope, plan.spec.equations[name]):
                    scope.settle(plan.graph[name])
    return Needs(inputs.asked, [name for name in plan.spec.settable() if name in missing])


def _is_undecided(scope: Scope, equation: Equation) -> bool:
    if equation.use or equation.loops:
        return True
    spec = scope.plan.spec
    deciding = (part for part in tree.walk(*equation.nodes()) if isinstance(part, tree.Compare | tree.Loop))
    read = {spec.owner(each.name) for part in deciding for each in free_names(part)}
    return any(not (name in spec.inputs and spec.inputs[name].choices) for name in read & scope.failed.keys())
