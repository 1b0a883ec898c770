"""This module tells a range that is counted from one that is continuous, in a check, `min`, `max`, `argmin` or `argmax`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from calcspec.diagnostics import fault
from calcspec.formula import tree
from calcspec.formula.constants import exact_value, is_infinity
from calcspec.formula.functions import called
from calcspec.formula.tree import Node
from calcspec.formula.type_matching import LocalTypes, TypeMatcher
from calcspec.formula.types import Type
from calcspec.units import DIMENSIONLESS, Dimension

COUNTERS = frozenset("ijkmn")


def type_of_extreme(matcher: TypeMatcher, node: tree.Reduce, local: LocalTypes) -> Type:
    """Returns the type of `min`, `max`, `argmin` or `argmax` over ranges. It also marks those that are continuous."""
    inner = dict(local)
    for loop in node.loops:
        if is_infinity(loop.low) or is_infinity(loop.high):
            raise fault(f"`{node.operation}` cannot run to inf", node.span, hint="give the range an end")
        mark(matcher, loop, matcher.bind([loop], inner, continuous=True)[loop.variable], [node])
        inner = matcher.bind([loop], inner, continuous=loop.is_continuous)
    if node.condition:
        matcher.truth(node.condition, inner, single=True)
    found = matcher.number(node.body, inner)
    if node.is_search or node.gives_place:
        matcher.ranked(node.body, found, "this term", 0)
    if not node.gives_place:
        return found
    if len(node.loops) > 1:
        hint = f"take the other range inside, as in {node.operation}({node.extreme}(f for y in c..d) for x in a..b)"
        raise fault(f"`{node.operation}` gives one place, so it takes one range", node.span, hint=hint)
    return inner[node.loops[0].variable]


def mark(matcher: TypeMatcher, loop: tree.Loop, variable: Type, nodes: Iterable[Node]) -> None:
    """Marks the range if it is continuous.

    A mark is never removed, since a report checks parts of formulas again and knows less of their units.
    """
    variable = matcher.resolved(variable)
    has_dimension = isinstance(variable.dimension, Dimension) and variable.dimension != DIMENSIONLESS
    has_unit = bool(variable.flavour or (variable.unit and variable.unit.factors))
    if has_dimension or _looks_continuous(loop, has_unit, nodes):
        loop.mark_continuous()


def _looks_continuous(loop: tree.Loop, has_unit: bool, nodes: Iterable[Node]) -> bool:
    """An end with a unit or a decimal point makes a range continuous, unless its variable is itself an index."""
    ends = (loop.low, loop.high)
    parts = [part for end in ends for part in _arithmetic(end)]
    if tree.Constant("pi") in parts or any((exact_value(end) or 0).denominator > 1 for end in ends):
        return True
    has_point = any(isinstance(part, tree.Number) and "." in part.text for part in parts)
    return (has_unit or has_point) and loop.variable not in indexing(nodes)


def indexing(nodes: Iterable[Node]) -> set[str]:
    """Returns the names that stand in an index or at an end of a counted range, and so must be whole numbers."""
    places: list[Node] = []
    for part in tree.walk(*nodes):
        if isinstance(part, tree.Index):
            places += part.indices
        elif isinstance(part, tree.Reduce) and part.operation != "integral":
            places += (end for loop in part.loops if _counts(part, loop) for end in (loop.low, loop.high))
    return {part.name for place in places for part in _arithmetic(place) if isinstance(part, tree.Name)}


def _counts(node: tree.Reduce, loop: tree.Loop) -> bool:
    return node.operation == "sum" or (loop.variable in COUNTERS and not loop.is_continuous)


def _arithmetic(node: Node) -> Iterator[Node]:
    """Yields the parts of `node` that decide whether it is whole, and so none inside a rounding, an index or a condition."""
    yield node
    if isinstance(node, tree.Conditional):
        yield from (part for branch in (node.then, node.otherwise) for part in _arithmetic(branch))
    elif not (
        called(node).has_step
        or called(node).counts
        or isinstance(node, tree.Apply | tree.Reduce | tree.Index)
    ):
        yield from (part for child in tree.children(node) for part in _arithmetic(child))
