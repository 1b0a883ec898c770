"""This module finds what a run must evaluate whichever branches it takes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from calcspec.formula import tree
from calcspec.formula.names import free_names
from calcspec.formula.tree import Node
from calcspec.plan.bindings import required_inputs
from calcspec.plan.graph import Graph
from calcspec.plan.model import Cycle, KernelPlan, Plan, closure, readers_of
from calcspec.plan.questions import has_verdict
from calcspec.spec.model import Claim, Equation, Spec

Uses = Mapping[str, Plan | KernelPlan]


def certain_needs(spec: Spec, uses: Uses, cycles: Mapping[str, Cycle]) -> dict[str, tuple[str, ...]]:
    needs = {}
    for name, equation in spec.equations.items():
        owners = list(equation.columns)
        for node in _certain_formulas(equation, uses):
            owners += [spec.owner(used.name) for used in free_names(node, equation.bound, True)]
        cycle = cycles.get(name)
        if cycle and (name in cycle.unknowns or not cycle.unknowns):
            owners = [owner for owner in owners if owner not in cycle.members]
        needs[name] = tuple(dict.fromkeys(owners))
    return needs


def _certain_formulas(equation: Equation, uses: Uses) -> Iterator[Node]:
    if equation.loops:
        # A range may be empty, and then nothing else is read.
        loop = equation.loops[0]
        yield from (
            end
            for end in (loop.low, loop.high)
            if not any(name.name in equation.bound for name in free_names(end))
        )
    elif equation.use:
        yield from (equation.use.bindings[name] for name in required_inputs(uses[equation.name]))
    elif equation.branches:
        first = equation.branches[0]
        yield from [first.when] if first.when else first.nodes()


def goals_of(spec: Spec, graph: Graph, uses: Uses) -> tuple[str, ...]:
    if spec.results is None:
        return tuple(name for name, equation in spec.equations.items() if not equation.is_default)
    results = [node.name for node in spec.results if isinstance(node, tree.Name)]
    reached = set(closure(map(spec.owner, [*results, *_mentioned(spec)]), graph))
    # A method that is used only for its checks is read by nothing, yet they must be made.
    unread = ((name, used) for name, used in uses.items() if name not in reached)
    judging = (name for name, used in unread if isinstance(used, Plan) and has_verdict(used))
    return (*results, *judging)


def _mentioned(spec: Spec) -> Iterator[str]:
    nodes = [claim.that for claim in spec.claims if claim.kind in ("checks", "limits")]
    return (name.name for node in nodes for name in free_names(node))


def inputs_required(spec: Spec, needs: Graph, goals: tuple[str, ...]) -> frozenset[str]:
    optional = {number for number, section in enumerate(spec.sections) if section.when}
    links = {
        name: needs[name]
        for name, each in spec.equations.items()
        if not each.override and each.section not in optional
    }
    # Whatever reads an optional section may itself be left out.
    unsure = set(
        closure(
            (name for name, each in spec.equations.items() if each.section in optional), readers_of(needs)
        )
    )
    wanted = [[goal] for goal in goals]
    wanted += [
        [name.name for name in free_names(claim.that, certain=True)]
        for claim in spec.claims
        if _is_always_made(claim)
    ]
    owners = ([spec.owner(name) for name in names] for names in wanted)
    reached = closure((owner for group in owners if unsure.isdisjoint(group) for owner in group), links)
    return frozenset(name for name in reached if name in spec.inputs and spec.inputs[name].default is None)


def _is_always_made(claim: Claim) -> bool:
    return claim.kind in ("checks", "limits") and not claim.when and not claim.loops
