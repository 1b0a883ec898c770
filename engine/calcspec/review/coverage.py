"""This module finds what a spec holds that nothing needs, and the branches that its examples leave untried."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import fields, is_dataclass

from calcspec.diagnostics import Diagnostic, warning
from calcspec.evaluate.method_scope import MethodScope
from calcspec.evaluate.scope import Scope
from calcspec.formula import tree
from calcspec.formula.evaluator import Locals
from calcspec.formula.names import free_names
from calcspec.formula.tree import Node
from calcspec.plan.model import Plan, closure
from calcspec.plan.prose import with_prose
from calcspec.prose import Prose
from calcspec.spec.model import Claim, Exhibit
from calcspec.spec.open_prose import OpenProse


def _nodes(part: object) -> Iterator[Node]:
    if isinstance(part, Node):
        yield part
    elif isinstance(part, Mapping | tuple):
        for each in part.values() if isinstance(part, Mapping) else part:
            yield from _nodes(each)
    elif is_dataclass(part):
        for field in fields(part):
            yield from _nodes(getattr(part, field.name))


def _names_read(part: Claim | Exhibit) -> Iterator[str]:
    bound = frozenset(loop.variable for loop in part.loops)
    yield from (used.name for node in _nodes(part) for used in free_names(node, bound))
    if isinstance(part, Exhibit):
        yield part.drawing


def needed_names(plan: Plan) -> set[str]:
    spec = plan.spec
    exhibits = [exhibit for section in spec.sections for exhibit in section.exhibits]
    formulas = [section.when for section in spec.sections if section.when]
    formulas += [node for example in spec.examples.values() for node, _ in example.expect]

    def note(prose: OpenProse, _: object) -> Prose:
        formulas.extend(prose.parsed.values())
        return prose

    with_prose(spec, note)
    wanted = [*plan.goals, *(used.name for node in formulas for used in free_names(node))]
    wanted += [name for parts in (spec.claims, exhibits) for part in parts for name in _names_read(part)]
    needed = set(closure(map(spec.owner, wanted), plan.graph))
    # The graph leaves out `given(x)` of a value that has a formula, since it does not read the value.
    steps = (equation for name, equation in spec.equations.items() if name in needed)
    asked = {used.name for step in steps for node in step.nodes() for used in free_names(node, step.bound)}
    return needed | set(map(spec.owner, asked)) | {name.partition(".")[0] for name in needed}


def unused(plan: Plan) -> list[Diagnostic]:
    spec, needed, warnings = plan.spec, needed_names(plan), []
    for name, part in (*spec.inputs.items(), *spec.equations.items()):
        if name in needed or "." in name:
            continue
        span = spec.inputs[name].span if name in spec.inputs else spec.equations[name].span
        if name in spec.inputs or getattr(part, "is_default", False):
            hint = "use it in a formula, or remove it: a case that gives it changes nothing"
            warnings.append(warning(f"the input `{name}` is unused", span, hint=hint))
        else:
            hint = "no result, claim, table or figure needs it; list it under `results`, or remove it"
            warnings.append(warning(f"the step `{name}` is unused", span, hint=hint))
    return warnings


class Coverage:
    """This class notes the branches entered by the calculations that run with its `scope`.

    A branch is known by its place in the spec, which a rearranged or differentiated copy of it shares.
    """

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        entered = self._entered = set[tuple[int, int]]()

        class Watched(MethodScope):
            def prepare(self, branch: Node, local: Locals) -> None:
                super().prepare(branch, local)
                if branch.span and self.plan is plan:
                    entered.add(branch.span[1:])

        self.scope: type[Scope] = Watched

    def unreached(self) -> list[Diagnostic]:
        spec, needed, warnings = self.plan.spec, needed_names(self.plan), []
        for name, equation in spec.equations.items():
            if name not in needed:
                continue
            missed: list[Node] = []
            for number, branch in enumerate(equation.branches, 1):
                if (branch.when or number > 1) and self._is_missed(branch.formula):
                    missed += branch.nodes()
                    warnings.append(self._missed(f"case {number} of `{name}`", branch.when or branch.formula))
            tried = (node for node in equation.nodes() if not any(node is each for each in missed))
            warnings += self._of_ifs(tried, name)
        for claim in spec.claims:
            if claim.kind != "identities":
                warnings += self._of_ifs([claim.that], claim.name)
        return list(dict.fromkeys(warnings))

    def _is_missed(self, node: Node) -> bool:
        return node.span is not None and node.span[1:] not in self._entered

    def _missed(self, what: str, node: Node) -> Diagnostic:
        hint = "add an example that takes this branch, and expect a figure that depends on it"
        return warning(f"no example reaches the branch: {what}", node.span, hint=hint)

    def _of_ifs(self, nodes: Iterable[Node], name: str) -> Iterator[Diagnostic]:
        """Nothing is said of an `if` inside a branch that is itself missed."""
        for node in nodes:
            inner = [node.body] if isinstance(node, tree.Derivative) else list(tree.children(node))
            if isinstance(node, tree.Conditional):
                inner = [node.condition]
                for branch, truth in ((node.then, "true"), (node.otherwise, "false")):
                    if self._is_missed(branch):
                        yield self._missed(f"the `if` in `{name}` where its condition is {truth}", branch)
                    else:
                        inner.append(branch)
            yield from self._of_ifs(inner, name)
