"""This module tells whether a formula was only rewritten.

It is put beside its successor in the new spec, as an identity.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Literal

from calcspec.diagnostics import CalcError
from calcspec.formula import tree
from calcspec.formula.checker import Checker
from calcspec.formula.names import free_names
from calcspec.formula.tree import Node
from calcspec.formula.types import Type
from calcspec.plan.always_needed import certain_needs
from calcspec.plan.graph import dependency_graph
from calcspec.plan.model import Plan, closure
from calcspec.review.difference.spelling import content
from calcspec.review.identities import prove
from calcspec.review.identities.proving import is_proved
from calcspec.review.identities.statement import Statement
from calcspec.spec.model import Claim, Equation, Input

Likeness = Literal["changed", "numerical", "rewritten"]
"""`rewritten` is proved. `numerical` agreed at every sample, which is no proof."""

_OLD, _NEW = "old formula", "new formula"


def equations_alike(old: Plan, new: Plan, name: str) -> Likeness:
    before, after = old.spec.equations[name], new.spec.equations[name]
    is_comparable = (
        before.branches
        and after.branches
        and _shape(old.types[name]) == _shape(new.types[name])
        and [content((each.low, each.high)) for each in before.loops]
        == [content((each.low, each.high)) for each in after.loops]
        # Which root is taken, or where an iteration leads, is beyond an identity.
        and not any(name in plan.cycles and plan.cycles[name].unknowns for plan in (old, new))
    )
    if not is_comparable:
        return "changed"
    copies = {
        key: replace(each, name=key, section=after.section, override=None, is_default=False)
        for key, each in ((_OLD, before), (_NEW, after))
    }
    free = {f"argument {key}": Input(f"argument {key}", unit=unit) for key, unit in after.arguments.items()}
    sides: list[Node] = [tree.Name(key) for key in copies]
    if free:
        sides = [tree.Apply(tree.Name(key), tuple(map(tree.Name, free))) for key in copies]
    read = [used.name for node in before.nodes() for used in free_names(node, before.bound)]
    plan = _joined(old, new, read, copies, dict.fromkeys(copies, new.types[name]), free)
    return _likeness(plan, [(sides[0], sides[1])], ())


def formulas_alike(
    old: Plan, new: Plan, pairs: Sequence[tuple[Node, Node]], loops: tuple[tree.Loop, ...]
) -> Likeness:
    bound = frozenset(loop.variable for loop in loops)
    read = [used.name for before, _ in pairs for used in free_names(before, bound)]
    return _likeness(_joined(old, new, read, {}, {}, {}), pairs, loops)


def _shape(found: Type) -> object:
    arguments = [_shape(each) for each in found.members.values()] if found.kind == "function" else []
    return found.kind, found.dimension, found.rank, arguments, found.result and _shape(found.result)


def _joined(
    old: Plan,
    new: Plan,
    read: Iterable[str],
    copies: dict[str, Equation],
    types: dict[str, Type],
    free: dict[str, Input],
) -> Plan | None:
    """Returns the new plan, with the steps that only the old one has, as far as the old formula reads them."""
    gone = {name: each for name, each in old.spec.equations.items() if name not in new.types}
    links = {
        name: [used.name for node in _formulas(each) for used in free_names(node, each.bound)]
        for name, each in gone.items()
    }
    reached = closure(read, links)
    kept = {
        name: replace(gone[name], section=-1, override=None)
        for name in old.order
        if name in gone and name in reached
    }
    if any(
        not each.branches or name in old.cycles or "." in name or gone[name].is_default
        for name, each in kept.items()
    ):
        return None
    try:
        if any(
            _shape(old.type_of(name)) != _shape(new.type_of(name)) for name in reached if name not in kept
        ):
            return None
    except KeyError:
        return None
    spec = replace(
        new.spec, inputs={**new.spec.inputs, **free}, equations={**new.spec.equations, **kept, **copies}
    )
    types = {**types, **{name: old.types[name] for name in kept}}
    return replace(
        new,
        spec=spec,
        types={**new.types, **types, **{name: Type.of_unit(each.unit) for name, each in free.items()}},
        graph=dependency_graph(spec),
        needs=certain_needs(spec, new.uses, new.cycles),
        order=(*new.order, *kept, *copies),
        has_arrays=old.has_arrays or new.has_arrays,
    )


def _formulas(equation: Equation) -> list[Node]:
    return [*equation.nodes(), *equation.loops]


def _likeness(
    plan: Plan | None, pairs: Sequence[tuple[Node, Node]], loops: tuple[tree.Loop, ...]
) -> Likeness:
    if plan is None:
        return "changed"
    equalities = tuple(tree.Compare(pair, ("==",)) for pair in pairs)
    that = tree.Logic(equalities, ("and",) * (len(pairs) - 1)) if len(pairs) > 1 else equalities[0]
    claim = Claim("identities", "rewritten", None, that, loops=loops)
    try:
        checker = Checker(plan.types)
        checker.truth(that, checker.bind(loops, {}, continuous=True))
    except CalcError:
        return "changed"
    verdict = prove(plan, claim).verdict
    if verdict == "proved" or (verdict == "untested" and is_proved(Statement(plan, claim))):
        return "rewritten"
    return "numerical" if verdict == "numerical" else "changed"
