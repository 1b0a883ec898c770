"""This module holds the scope that runs a method. It joins the steps to the scope, so that neither imports the other."""

from __future__ import annotations

from collections.abc import Sequence

from calcspec.evaluate.completion import complete
from calcspec.evaluate.failures import Unavailable
from calcspec.evaluate.observations import Notes
from calcspec.evaluate.scope import Inputs, Scope
from calcspec.evaluate.steps import work_out
from calcspec.formula import tree
from calcspec.formula.evaluator import Locals
from calcspec.formula.values import Value
from calcspec.plan.model import Plan


class MethodScope(Scope):
    def work_out(self, name: str, notes: Notes) -> Sequence[str]:
        return work_out(self, name, notes)

    def attempt(self, node: tree.Node, local: Locals) -> Value | None:
        try:
            return super().attempt(node, local)
        except Unavailable:
            return None

    def integrates(self, node: tree.Node) -> bool:
        known = self.plan.memo[__name__]
        if id(node) not in known:
            # The node is kept so that no other can take its id. A function that calls itself finds False here.
            known[id(node)] = node, False
            known[id(node)] = node, any(map(self._is_integral, tree.walk(node)))
        return bool(known[id(node)][1])

    def _is_integral(self, node: tree.Node) -> bool:
        if isinstance(node, tree.Apply) and (function := self.plan.spec.equations.get(node.function.name)):
            return any(self.integrates(branch.formula) for branch in function.branches)
        return isinstance(node, tree.Reduce) and node.operation == "integral"

    def inner(self, plan: Plan, inputs: Inputs, prefix: str) -> Scope:
        use, is_one_of_many = inputs.use, "[" in prefix
        assert use is not None
        run = type(self)(plan, inputs, self.work, self.path + prefix)
        run.quiet = self.quiet
        run.with_exhibits = self.with_exhibits and (
            use.report == "full" or not (use.report or is_one_of_many)
        )
        complete(run)
        return run
