"""This module answers questions about all the formulas of a method, taken together."""

from __future__ import annotations

from collections.abc import Iterator

from calcspec.formula import tree
from calcspec.formula.names import free_names
from calcspec.formula.tree import Node
from calcspec.plan.bindings import inputs_of
from calcspec.plan.model import KernelPlan, Plan, kept_with_plan
from calcspec.spec.model import Spec


def computing_formulas(spec: Spec) -> Iterator[Node]:
    """Returns every formula that a run may compute. Identities and examples are not part of a run."""
    nodes: list[Node | None] = []
    for equation in spec.equations.values():
        nodes += [*equation.loops, *equation.nodes()]
    for claim in spec.claims:
        nodes += [] if claim.kind == "identities" else [*claim.loops, claim.when, claim.that]
    for section in spec.sections:
        nodes.append(section.when)
        for exhibit in section.exhibits:
            shown = (*exhibit.show, *exhibit.x, *exhibit.y)
            nodes += [exhibit.when, *(node for each in shown for node in (each.formula, each.when))]
    return filter(None, nodes)


@kept_with_plan
def asked_whether_given(plan: Plan) -> set[str]:
    """Returns the names under `given`. For these, giving the default value differs from leaving the input out."""
    targets = (
        part.target for part in tree.walk(*computing_formulas(plan.spec)) if isinstance(part, tree.Given)
    )
    return {target.name for target in targets if isinstance(target, tree.Name)}


def may_be_left_out(plan: Plan | KernelPlan, name: str) -> bool:
    """Returns whether the method, or one to which it passes the input, makes something of its not being given."""
    declared = inputs_of(plan)[name]
    if isinstance(plan, KernelPlan) or declared.default is not None:
        return declared.optional or declared.default is not None
    if name in plan.spec.equations or name in asked_whether_given(plan):
        return True
    return any(
        formula == tree.Name(name) and may_be_left_out(used, port)
        for key, used in plan.uses.items()
        if (use := plan.spec.equations[key].use)
        for port, formula in use.bindings.items()
    )


def named_by(plan: Plan, name: str) -> list[str]:
    """Returns the dotted names that an equation, or the loop that it is in, reads from outside itself."""
    members = plan.cycles[name].members if name in plan.cycles else (name,)
    named = (
        each
        for equation in map(plan.spec.equations.__getitem__, members)
        for node in (*equation.loops, *equation.nodes())
        for each in free_names(node, equation.bound)
    )
    names = (*(each.name for each in named), *plan.spec.equations[name].columns)
    return [each for each in dict.fromkeys(names) if plan.spec.owner(each) not in members]


def has_verdict(plan: Plan) -> bool:
    """Returns whether the method, or one that it uses, has a check or a limit."""
    return any(claim.kind in ("checks", "limits") for each in plan.family() for claim in each.spec.claims)
