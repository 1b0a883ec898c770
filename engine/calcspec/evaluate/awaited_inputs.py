"""This module tells a claim that waits on an input from one that does not apply to the case.

Both are passed over in a run, because a condition is false. If the condition might hold once some input is
given, the claim is *not made*. If it is false whatever else is given, the claim *does not apply*.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from calcspec.diagnostics import CalcError
from calcspec.evaluate.failures import Unavailable
from calcspec.evaluate.scope import Scope
from calcspec.evaluate.uses.bindings import Bindings
from calcspec.formula import tree
from calcspec.formula.evaluator import NO_LOCALS, Locals
from calcspec.formula.names import free_names
from calcspec.formula.tree import Node
from calcspec.plan.model import Plan, closure
from calcspec.plan.questions import has_verdict
from calcspec.spec.model import Claim, Input

Awaited = tuple[str, ...]
"""These are the paths of the inputs that something waits on. If there are none, it does not apply."""


def awaited_in(scope: Scope) -> dict[str, Awaited]:
    """Finds the checks and limits that a finished run did not make, and the methods with such claims that it left out."""
    probe, plan = _ObstacleFinder(scope), scope.plan
    found = {
        each.claim.name: probe.of_claim(each.claim)
        for each in scope.findings.judgements
        if each.claim.kind in ("checks", "limits") and (not each.points or _may_skip_points(plan, each.claim))
    }
    for name, used in plan.uses.items():
        if name in scope.failed and isinstance(used, Plan) and has_verdict(used):
            found[name] = _of_reason(scope.failed[name])
    return {name: awaited for name, awaited in found.items() if awaited}


def _may_skip_points(plan: Plan, claim: Claim) -> bool:
    """Returns whether some rows of a claim may be left out for an empty cell, while the others are judged."""
    if not (claim.loops and claim.when):
        return False
    read = closure((plan.spec.owner(each.name) for each in free_names(claim.when)), plan.graph)
    steps = (plan.spec.equations[name] for name in read if name in plan.spec.equations)
    return tree.holds(tree.Given, claim.when, *(node for step in steps for node in step.nodes()))


def _joined(parts: Iterable[Awaited]) -> Awaited:
    return tuple(dict.fromkeys(path for part in parts for path in part))


def _all_of(parts: Sequence[Awaited]) -> Awaited:
    """Joins obstacles that must all be removed. If no input can remove one of them, nothing is awaited."""
    return _joined(parts) if all(parts) else ()


def _of_reason(reason: Unavailable) -> Awaited:
    if reason.absent:
        return _all_of([_ObstacleFinder(scope).of_section(number) for scope, number in reason.sections])
    return tuple(each.declared.name for each in reason.missing if not each.declared.if_omitted)


class _ObstacleFinder:
    def __init__(self, scope: Scope) -> None:
        self.scope, self.spec = scope, scope.plan.spec
        self.continuous: frozenset[str] = frozenset()

    @cached_property
    def copy(self) -> Scope:
        return self.scope.scratch_copy()

    def of_section(self, number: int) -> Awaited:
        when = self.spec.condition_of(number)
        return (self.obstacle(when, NO_LOCALS) or ()) if when else ()

    def of_claim(self, claim: Claim) -> Awaited:
        self.continuous = claim.continuous
        try:
            return _joined(self._of_points(claim, claim.loops, NO_LOCALS))
        except Unavailable as reason:
            own = self.obstacle(claim.when, NO_LOCALS) if claim.when else None
            return _of_reason(reason) if own is None else own
        except CalcError:
            return ()

    def _of_points(self, claim: Claim, loops: Sequence[tree.Loop], local: Locals) -> Iterator[Awaited]:
        read = {each.name for each in free_names(claim.when)} if claim.when else set()
        is_decided = read.isdisjoint(loop.variable for loop in loops)
        if claim.when and is_decided and (obstacle := self.obstacle(claim.when, local)) is not None:
            yield obstacle
        elif not loops:
            self.copy.branch(claim.that, local)
        elif loops[0].variable in claim.continuous:
            low, _ = (self.copy.branch(end, local) for end in (loops[0].low, loops[0].high))
            yield from self._of_points(claim, loops[1:], {**local, loops[0].variable: low})
        else:
            for index in self.copy.range_of(loops[0], local):
                yield from self._of_points(claim, loops[1:], {**local, loops[0].variable: float(index)})

    def obstacle(self, node: Node, local: Locals, wanted: bool = True) -> Awaited | None:
        """Returns what keeps a condition from being `wanted`, or None if nothing does."""
        node = tree.ungrouped(node)
        if isinstance(node, tree.Not):
            return self.obstacle(node.operand, local, not wanted)
        if isinstance(node, tree.Logic):
            parts = [self.obstacle(operand, local, wanted) for operand in node.operands]
            found = [part for part in parts if part is not None]
            if (node.operators[0] == "and") == wanted:
                return _all_of(found) if found else None
            return _joined(found) if len(found) == len(parts) else None
        try:
            # Only one point of a continuous range is probed, and the condition may be different at another.
            turns = isinstance(node, tree.Compare) and any(
                each.name in self.continuous for each in free_names(node)
            )
            if bool(self.copy.branch(node, local)) == wanted or turns:
                return None
        except Unavailable as reason:
            return self._of_missing(reason)
        except CalcError:
            # The run never reached this operand, because an earlier one had decided.
            return None
        return self._behind(node, local, wanted)

    def _behind(self, node: Node, local: Locals, wanted: bool) -> Awaited:
        """Returns the inputs that might change a condition which does not have the `wanted` value."""
        if isinstance(node, tree.Given):
            return self._of_given(node.target) if wanted else ()
        if isinstance(node, tree.Conditional):
            return self._of_cases([(node.condition, node.then), (None, node.otherwise)], local, wanted)
        base = node.base if isinstance(node, tree.Index) else node
        step = self.spec.equations.get(base.name) if isinstance(base, tree.Name) else None
        if not step or step.name in self.scope.plan.cycles or step.arguments:
            return ()
        indices = node.indices if isinstance(node, tree.Index) else ()
        if len(indices) != len(step.loops):
            return ()
        at = {}
        for axis, (loop, each) in enumerate(zip(step.loops, indices, strict=True)):
            index = self.copy.branch(each, local)
            at[loop.variable] = (
                float(self.copy.row_index(base, axis, index)) if isinstance(index, str) else index
            )
        return self._of_cases([(each.when, each.formula) for each in step.branches], at, wanted)

    def _of_cases(self, cases: Sequence[tuple[Node | None, Node]], local: Locals, wanted: bool) -> Awaited:
        found = []
        for when, formula in cases:
            closed = self.obstacle(when, local) if when else None
            parts = (closed, self.obstacle(formula, local, wanted))
            found.append(_all_of([part for part in parts if part is not None]))
            if closed is None:
                break
        return _joined(found)

    def _of_missing(self, reason: Unavailable) -> Awaited:
        if reason.absent:
            return _of_reason(reason)
        # An input of a used method is already known by the names of that method's own case.
        own = (each for each in reason.missing if each.declared is self.spec.inputs.get(each.declared.name))
        return _joined(self._of_input(each.declared) for each in own) or _of_reason(reason)

    def _of_given(self, target: Node) -> Awaited:
        base = target.base if isinstance(target, tree.Index) else target
        if not isinstance(base, tree.Name):
            return ()
        try:
            self.copy.member(base.name)
        except Unavailable as reason:
            return self._of_missing(reason)
        except CalcError:
            return ()
        # The name has a value. So it has a default, unless it is a column with an empty cell.
        table, _, name = base.name.partition(".")
        column = self.spec.inputs[table].columns.get(name) if table in self.spec.inputs else None
        is_said = column.if_omitted if column else not name or table in self.scope.plan.uses
        return () if is_said else (self.scope.path + base.name,)

    def _of_input(self, declared: Input) -> Awaited:
        if declared.if_omitted:
            return ()
        inputs = self.scope.inputs
        if (
            isinstance(inputs, Bindings)
            and inputs.use
            and (formula := inputs.use.bindings.get(declared.name))
        ):
            parent = _ObstacleFinder(inputs.parent)
            try:
                parent.copy.branch(formula, inputs.local)
            except Unavailable as reason:
                return parent._of_missing(reason)
        return (self.scope.path + declared.name,)
