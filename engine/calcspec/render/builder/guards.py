"""This module shortens a formula to what this case computed: no branch that was not taken, and no guard that was idle.

A guard only keeps the arithmetic safe. `--detail full` prints every formula as it was written.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from calcspec.diagnostics import CalcError
from calcspec.formula import tree
from calcspec.formula.functions import called
from calcspec.formula.tree import Node
from calcspec.formula.values import Scalar
from calcspec.render.builder.expansion import Decision, is_endless, points_of
from calcspec.render.builder.formula_scope import FormulaScope, if_computable
from calcspec.render.builder.origins import reads
from calcspec.render.builder.settings import IDLE_SHARE, deciding_parts, is_tiny
from calcspec.spec.model import Branch

_MOST_POINTS = 200


def shortened(
    scope: FormulaScope, node: Node, loops: Sequence[tree.Loop] = ()
) -> tuple[Node, list[Decision]]:
    """Returns the formula, and the decisions that the reader must be told of instead. `loops` are a vector's ranges."""
    if scope.report.detail == "full" or not _may_shorten(node):
        return node, []
    has_values = None not in scope.local.values()
    points = [scope] if has_values else _points(scope.inside({}), loops) if loops else []
    shortener = _Shortener(scope.inside({}))
    short = shortener.of(node, frozenset(scope.local), points)
    # A slack that is all but nothing can still decide a rounding, as in `ceil(n - 1e-9)`.
    with if_computable:
        if short != node and not all(_agree(each.value(short), each.value(node)) for each in points):
            return node, []
    return short, shortener.decisions


def is_told(branches: Sequence[Branch], place: int, holds: bool) -> bool:
    """Returns whether the condition of one of the `cases` is a reason to print, and not a guard that was idle."""
    branch, later = branches[place], branches[place + 1 :]
    if branch.when is None or branch.is_guard:
        return branch.when is not None and holds
    if holds and later and all(each.is_guard for each in later):
        return False
    is_pair = len(branches) == 2 and not place and not later[0].when
    return not (is_pair and _only_avoids_zero(branch.when, (later[0] if holds else branch).formula))


def _only_avoids_zero(condition: Node, other: Node) -> bool:
    """Returns whether the condition tests a sign, and the branch that was not taken is 0, as in `if(N > 0, M/N, 0)`."""
    return is_sign_test(condition) and _is_nought(other)


def is_sign_test(condition: Node) -> bool:
    condition = tree.ungrouped(condition)
    is_pair = isinstance(condition, tree.Compare) and len(condition.operands) == 2
    return is_pair and any(map(_is_nought, tree.children(condition)))


def _agree(short: Scalar, whole: Scalar) -> bool:
    if isinstance(short, str) or isinstance(whole, str):
        return short == whole
    return abs(short - whole) <= IDLE_SHARE * abs(whole)


def _is_nought(node: Node) -> bool:
    return isinstance(node, tree.Number) and node.value == 0


def _may_shorten(node: Node) -> bool:
    if isinstance(node, (tree.Name, tree.Number)):
        return type(node) is tree.Number and is_tiny(node)
    return isinstance(node, tree.Conditional) or any(map(_may_shorten, tree.children(node)))


def _points(scope: FormulaScope, loops: Sequence[tree.Loop]) -> list[FormulaScope]:
    """There are none if the range is too long to examine, and the formula then keeps its guards."""
    with suppress(CalcError):
        found = list(islice(points_of(scope, loops), _MOST_POINTS + 1))
        return list(map(scope.inside, found)) if len(found) <= _MOST_POINTS else []
    return []


class _Shortener:
    def __init__(self, scope: FormulaScope) -> None:
        self.scope = scope
        self.decisions: list[Decision] = []

    def of(self, node: Node, bound: frozenset[str], points: Sequence[FormulaScope]) -> Node:
        """`points` are all the places at which `node` was computed, with values for the names in `bound`."""
        if not _may_shorten(node):
            return node
        with if_computable:
            if isinstance(node, tree.Conditional):
                return self._conditional(node, bound, points)
            if isinstance(node, tree.Reduce):
                return self._reduction(node, bound, points)
            places = points if reads(node, bound) else [self.scope]
            if places and (rest := _without_tiny_term(node, places)):
                return self.of(rest, bound, points)
            return tree.rebuild(node, lambda child: self.of(child, bound, points))
        return node

    def _conditional(
        self, node: tree.Conditional, bound: frozenset[str], points: Sequence[FormulaScope]
    ) -> Node:
        varies = reads(node.condition, bound)
        places = points if varies else [self.scope]
        decisions = [Decision(each, node.condition, each.holds(node.condition)) for each in places]
        if len({each.holds for each in decisions}) == 1:
            taken, other = (node.then, node.otherwise)[:: 1 if decisions[0].holds else -1]
            is_idle = _only_avoids_zero(node.condition, other) or not any(map(deciding_parts, decisions))
            # The table of inputs shows which cells are filled.
            if is_idle or not varies or isinstance(node.condition, tree.Given):
                self.decisions += [] if is_idle or varies else decisions
                return self.of(taken, bound, points)
        return node

    def _reduction(self, node: tree.Reduce, bound: frozenset[str], points: Sequence[FormulaScope]) -> Node:
        inner: list[FormulaScope] = []
        if len(points) == 1 and not (node.is_search or is_endless(node)):
            inner = _points(points[0], node.loops)
            inner = [each for each in inner if not node.condition or each.holds(node.condition)]
        return replace(node, body=self.of(node.body, bound | {each.variable for each in node.loops}, inner))


def _without_tiny_term(node: Node, points: Sequence[FormulaScope]) -> Node | None:
    """Returns `a` for `a + 1e-9` or `max(a, 1e-9)`, if `a` is far greater at every point."""
    for rest, tiny in _splits(node):
        if is_tiny(tiny) and all(
            abs(at.number(tiny)) + abs(at.number(node) - at.number(rest)) < IDLE_SHARE * abs(at.number(rest))
            for at in points
        ):
            return rest
    return None


def _splits(node: Node) -> Iterator[tuple[Node, Node]]:
    if isinstance(node, tree.Sum):
        *terms, last = node.operands
        yield tree.Sum(tuple(terms), node.operators[:-1]) if terms[1:] else terms[0], last
    elif isinstance(node, tree.Call) and called(node).arrays == "extreme" and len(node.arguments) == 2:
        yield node.arguments[0], node.arguments[1]
        yield node.arguments[1], node.arguments[0]
