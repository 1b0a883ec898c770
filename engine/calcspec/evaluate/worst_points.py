"""This module finds where a claim over continuous ranges may be at its worst. `claims` then judges those points."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from calcspec.diagnostics import CalcError
from calcspec.evaluate.scope import Scope
from calcspec.formula import tree
from calcspec.formula.checker import Checker
from calcspec.formula.constants import is_infinity, is_zero
from calcspec.formula.evaluator import Locals
from calcspec.formula.ranges.extremes import Peak, greatest
from calcspec.formula.ranges.interpreter import LEFT_OUT
from calcspec.formula.tree import Node
from calcspec.spec.model import Claim

_ZERO, _ONE = tree.Number("0", 0.0), tree.Number("1", 1.0)


class SuspectPoints(NamedTuple):
    places: list[Locals]
    witness: Locals | None
    """This is a point that fails, if any does. Otherwise it is any point at which the claim applies."""
    is_bounded: bool


def candidates(
    scope: Scope, claim: Claim, loops: Sequence[tree.Loop], inner: Sequence[tree.Loop], local: Locals
) -> SuspectPoints:
    """Returns the points at which the claim may be worst.

    One search looks for any point that fails, and the others for the worst ratio.
    """

    checker = Checker(scope.plan.types)
    has_entries = checker.truth(claim.that, checker.bind(claim.loops, {}, continuous=True)).rank > 0

    def search(height: Node, guards: Sequence[Node], enough: float = math.inf) -> Peak:
        condition = _all([*filter(None, [claim.when]), *guards])
        if condition and (inner or has_entries):
            height, condition = tree.Conditional(condition, height, tree.Number("", LEFT_OUT)), None
        if inner:
            height = tree.Reduce("max", height, tuple(inner))
        return greatest(scope, height, loops, local, condition, enough)

    failure = search(tree.Conditional(claim.that, _ZERO, _ONE), (), enough=1.0)
    if failure.at is None:
        return SuspectPoints([], None, failure.is_bounded)
    peaks = []
    for small, large, guards in _pairs(claim.that, ()):
        # A ratio can be undefined where the claim itself is not, and then it only names no point.
        with suppress(CalcError):
            ratios = () if is_zero(small) or is_zero(large) else _ratios(small, large)
            found = [search(ratio, (*guards, signs)) for ratio, signs in ratios]
            found = [peak for peak in found if peak.at is not None and not peak.has_pole]
            if not found or (failure.value > 0 and max(peak.value for peak in found) < 1):
                found.append(search(tree.Sum((small, large), ("-",)), guards))
            peaks += found
    scope.work.foresee(0)
    is_bounded = failure.is_bounded and (failure.value == 0 or all(peak.is_bounded for peak in peaks))
    return SuspectPoints([peak.at for peak in peaks if peak.at is not None], failure.at, is_bounded)


def _ratios(small: Node, large: Node) -> Iterator[tuple[Node, Node]]:
    """Returns each form of the ratio, with the signs for which it is meant."""
    yield tree.Product((small, large), ("/",)), tree.Compare((large, _ZERO), (">",))
    negative = tree.Logic(tuple(tree.Compare((side, _ZERO), ("<",)) for side in (large, small)), ("and",))
    yield tree.Product((large, small), ("/",)), negative


def _pairs(node: Node, guards: tuple[Node, ...]) -> Iterator[tuple[Node, Node, tuple[Node, ...]]]:
    """Returns the smaller and the larger side of each comparison, and the guards that must hold for it to be made."""
    match node := tree.ungrouped(node):
        case tree.Compare():
            for sign, left, right in zip(node.operators, node.operands, node.operands[1:], strict=False):
                if sign not in ("==", "!=") and not (is_infinity(left) or is_infinity(right)):
                    yield (left, right, guards) if "<" in sign else (right, left, guards)
        case tree.Conditional():
            yield from _pairs(node.then, (*guards, node.condition))
            yield from _pairs(node.otherwise, (*guards, tree.Not(node.condition)))
        case tree.Logic(operators=("or", *_)):
            # The first alternative that holds is the one that decides. Where none holds, the last is reached.
            for place, operand in enumerate(node.operands):
                holds = (operand,) if place < len(node.operands) - 1 else ()
                yield from _pairs(operand, (*guards, *map(tree.Not, node.operands[:place]), *holds))
        case tree.Logic():
            for place, operand in enumerate(node.operands):
                yield from _pairs(operand, (*guards, *node.operands[:place]))


def _all(conditions: Sequence[Node]) -> Node | None:
    if len(conditions) < 2:
        return conditions[0] if conditions else None
    return tree.Logic(tuple(conditions), ("and",) * (len(conditions) - 1))
