"""This module judges a requirement, a check or a limit."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import cast

from calcspec.cautions import Level, caution
from calcspec.diagnostics import CalcError, fault
from calcspec.evaluate.failures import Unavailable
from calcspec.evaluate.observations import Comparison, Judgement, Notes, Point, severity
from calcspec.evaluate.scope import Scope
from calcspec.formula import tree
from calcspec.formula.arithmetic import compare
from calcspec.formula.checker import Checker
from calcspec.formula.constants import is_zero
from calcspec.formula.evaluator import NO_LOCALS, Accuracy, Locals
from calcspec.formula.names import free_names
from calcspec.formula.ranges.reductions import searched_first
from calcspec.formula.tree import Node
from calcspec.formula.values import Array, Value, as_real, index_at, is_finite, side_by_side
from calcspec.plan.declarations import shown_type
from calcspec.plan.model import Plan
from calcspec.spec.model import Claim
from calcspec.units import DIMENSIONLESS, PURE, Unit


def judge(scope: Scope, claim: Claim, notes: Notes) -> Judgement:
    notes.keys = scope.plan.row_keys.of_claim(claim)
    try:
        with scope.noting(notes):
            if claim.when and not claim.applies_by_point and not scope.holds(claim.when, NO_LOCALS):
                return Judgement(claim, notes)
            return Judgement(claim, notes, tuple(_points(scope, claim, claim.loops, NO_LOCALS)))
    except Unavailable as reason:
        if reason.absent:
            return Judgement(claim, notes)
        raise


def worst_point(scope: Scope, claim: Claim) -> Point | None:
    """Judges a claim that is not the spec's own, in a finished run. Raises CalcError."""
    scope.answer(claim.that)
    with scope.reporting_faults():
        return judge(scope, claim, Notes()).worst


def _points(scope: Scope, claim: Claim, loops: Sequence[tree.Loop], local: Locals) -> Iterator[Point]:
    if not loops:
        scope.work.spend(10)
        scope.current.local = local
        if not (local and claim.when) or scope.holds(claim.when, local):
            scope.prepare(claim.that, local)
            recorded = scope.work.sweep and scope.work.sweep.point(scope, claim, local)
            yield recorded or _point(scope, claim, claim.that, local)
        return
    outer, searched, inner = searched_first(loops)
    if not outer:
        yield from _worst_between(scope, claim, searched, inner, local)
        return
    scope.prepare(outer[0], local)
    indices, others = scope.range_of(outer[0], local), [loop for loop in loops if loop is not outer[0]]
    scope.work.foresee(20 * len(indices))
    for index in indices:
        yield from _points(scope, claim, others, {**local, outer[0].variable: float(index)})


def _worst_between(
    scope: Scope, claim: Claim, loops: Sequence[tree.Loop], inner: Sequence[tree.Loop], local: Locals
) -> Iterator[Point]:
    """Returns the worst point of continuous ranges, if the claim applies anywhere in them."""
    # The search loads numpy, which a method without a continuous range does not need.
    from calcspec.evaluate.worst_points import candidates

    scope.prepare(loops[0], local)
    if not claim.when:
        scope.prepare(claim.that, {**local, **{loop.variable: 0.0 for loop in (*loops, *inner)}})
    places, witness, is_bounded = candidates(scope, claim, loops, inner, local)
    points = [point for place in places for point in _points(scope, claim, inner, place)]
    if witness is not None and all(point.ok for point in points):
        points += _points(scope, claim, inner, witness)
    scope.current.add_accuracy(loops[0], Accuracy(is_bounded))
    if not is_bounded and all(point.ok for point in points):
        level: Level = "doubt" if claim.kind in ("checks", "limits") else "warning"
        scope.current.cautions[caution(level, "caution_check_sampled", claim.span, name=claim.name)] = None
    if points:
        yield max(points, key=severity)


def _point(scope: Scope, claim: Claim, node: Node, local: Locals) -> Point:
    node = tree.ungrouped(node)
    truth = scope.value(node, local)
    ok = bool(truth.data.all() if isinstance(truth, Array) else truth)
    if isinstance(node, tree.Compare):
        values, unit = (
            [scope.value(side, local) for side in node.operands],
            unit_of_sides(scope.plan, claim, node),
        )
        if not all(
            is_finite(value) or isinstance(side, tree.Constant)
            for side, value in zip(node.operands, values, strict=True)
        ):
            raise fault("a side of this comparison is not a finite number", node.span)
        pairs = (
            _compared((node.operands[k], node.operands[k + 1]), sign, values[k : k + 2], unit)
            for k, sign in enumerate(node.operators)
        )
        comparisons = tuple(filter(None, pairs))
        return Point(local, ok, _combined(max, comparisons, ok), comparisons)
    if isinstance(node, tree.Conditional) and isinstance(taken := scope.value(node.condition, local), bool):
        return _point(scope, claim, node.then if taken else node.otherwise, local)
    if not isinstance(node, tree.Logic):
        return Point(local, ok, None, ())
    either, parts = node.operators[0] == "or", []
    for place, operand in enumerate(node.operands):
        parts.append(_point(scope, claim, operand, local))
        if parts[-1].ok == either:
            # One stress that fails must not hide another that fails by more. A guard has no ratio, and stops the rest.
            if not either and claim.kind == "checks" and parts[-1].ratio is not None:
                parts += _those_that_can_be_judged(scope, claim, node.operands[place + 1 :], local)
            break
    comparisons = tuple(each for part in parts for each in part.comparisons)
    return Point(local, ok, _combined(min if either else max, parts, ok), comparisons)


def _those_that_can_be_judged(
    scope: Scope, claim: Claim, nodes: Sequence[Node], local: Locals
) -> list[Point]:
    """The verdict does not need these conditions, so one that has no value is left out."""
    points = []
    for node in nodes:
        with suppress(CalcError, Unavailable), scope.guarded():
            scope.prepare(node, local)
            points.append(_point(scope, claim, node, local))
    return points


def conditions_at(scope: Scope, claim: Claim, point: Point) -> list[Comparison]:
    """Returns every condition at the point, including those that the verdict did not need."""
    node = tree.ungrouped(claim.that)
    if not isinstance(node, tree.Logic):
        return list(point.comparisons)
    with scope.noting(Notes()):
        parts = _those_that_can_be_judged(scope, claim, node.operands, point.local)
    return [comparison for part in parts for comparison in part.comparisons]


def _combined(
    choose: Callable[[list[float]], float], parts: Sequence[Point | Comparison], ok: bool
) -> float | None:
    """Returns the deciding ratio: that of a part with the same verdict as the whole."""
    ratios = [part.ratio for part in parts if part.ratio is not None and part.ok == ok]
    return choose(ratios) if ratios else None


def _compared(sides: tuple[Node, Node], sign: str, values: Sequence[Value], unit: Unit) -> Comparison | None:
    """Between arrays, this returns the comparison of the worst entries, or None if they have no entries."""
    left, right = values
    if not isinstance(left, Array) and not isinstance(right, Array):
        ratio = None if any(map(is_zero, sides)) else _ratio(sign, left, right)
        return Comparison(sides, sign, (left, right), unit, bool(compare(sign, left, right)), ratio)
    each = [found for pair in side_by_side(values) if (found := _compared(sides, sign, pair, unit))]
    worst = max(range(len(each)), key=lambda position: severity(each[position]), default=None)
    return None if worst is None else each[worst]._replace(index=index_at(values, worst))


def _ratio(sign: str, left: Value, right: Value) -> float | None:
    """Returns a ratio that is at most 1 where the comparison holds, or None if there is no such ratio."""
    if sign in ("==", "!="):
        return None
    small, large = map(as_real, (left, right) if "<" in sign else (right, left))
    ratio = small / large if large > 0 else large / small if small < 0 and large < 0 else None
    # While a sweep records, this is a number of each row, which stands for a float.
    return cast(float, ratio) if ratio is not None and is_finite(ratio) else None


def unit_of_sides(plan: Plan, claim: Claim, node: tree.Compare) -> Unit:
    """Returns the unit of the first side that has one of its own, or else of the first such value in a side."""
    key = ("unit", claim, id(node))
    if key not in plan.memo[__name__]:
        checker = Checker(plan.types)
        local = checker.bind(claim.loops, {}, continuous=True)
        sides = checker.operands(node.operands, local)
        shared = shown_type(checker, checker.alike(sides, ""), plan.spec.units)
        named = (plan.unit_of(name.name) for name in free_names(node, frozenset(local)))
        alike = (
            unit
            for unit in named
            if unit.dimension == shared.dimension != DIMENSIONLESS and unit.flavour == shared.flavour
        )
        plan.memo[__name__][key] = next(
            (found.unit for _, found in sides if found.unit), next(alike, shared.unit or PURE)
        )
    unit: Unit = plan.memo[__name__][key]
    return unit
