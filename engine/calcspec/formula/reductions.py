"""This module evaluates sum, min, max, argmin, argmax and integral over ranges."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Literal

from calcspec.cautions import caution
from calcspec.diagnostics import CalcError, fault
from calcspec.formula import arithmetic, tree
from calcspec.formula.evaluator import Evaluator, Locals, Pace
from calcspec.formula.functions import FUNCTIONS
from calcspec.formula.names import free_names
from calcspec.formula.ranges.reductions import extreme, integral, searched_first
from calcspec.formula.values import SCALARS, Array, Lanes, NotInLanes, Value, as_float, whole_number
from calcspec.lazy import np

_LANES_FROM = 200
"""Shorter ranges are quicker one entry at a time."""
_FIRST_TERMS = 256
_MOST_TERMS_SINGLY = 2**14
_HELD_AT_ONCE = 32
_COST_OF_A_PARTIAL_SUM = 200
_ZERO = tree.Number("0", 0.0)


def is_endless(loop: tree.Loop) -> bool:
    return tree.ungrouped(loop.high) == tree.Constant("inf")


def has_lanes(local: Locals) -> bool:
    return any(hasattr(value, "ndim") for value in local.values())


def are_independent(loops: Sequence[tree.Loop]) -> bool:
    """Returns whether no range depends on the variable of an earlier one."""
    return not any(
        name.name in {earlier.variable for earlier in loops[:position]}
        for position, loop in enumerate(loops)
        for bound in (loop.low, loop.high)
        for name in free_names(bound)
    )


def real_ends(interpreter: Evaluator, loop: tree.Loop, local: Locals) -> tuple[float, float]:
    low, high = interpreter.value(loop.low, local), interpreter.value(loop.high, local)
    arithmetic.require_real("a range", low, high)
    return as_float(low), as_float(high)


def each_point(interpreter: Evaluator, loops: Sequence[tree.Loop], local: Locals) -> Iterator[Locals]:
    """Returns the locals at each point of nested ranges. Work that cannot be finished is refused early on."""
    if not loops:
        yield local
        return
    indices = interpreter.range_of(loops[0], local)
    pace = Pace(interpreter.work)
    for done, index in enumerate(indices, 1):
        yield from each_point(interpreter, loops[1:], {**local, loops[0].variable: float(index)})
        pace.foresee(len(indices) - done)


def in_lanes(
    interpreter: Evaluator,
    compute: Callable[[Locals], Value],
    loops: Sequence[tree.Loop],
    ranges: Sequence[range],
    local: Locals,
    overflow: Literal["raise", "ignore"] = "raise",
) -> Lanes | None:
    """Calls `compute` for every point of a grid at once. Returns None if it must be done point by point."""

    if has_lanes(local):
        return None
    shape = tuple(map(len, ranges))
    axes = np.meshgrid(*(np.arange(r.start, r.stop, dtype=float) for r in ranges), indexing="ij", sparse=True)
    try:
        with interpreter.work.in_lanes(math.prod(shape), overflow):
            result = compute(
                {**local, **{loop.variable: axis for loop, axis in zip(loops, axes, strict=True)}}
            )
    except (NotInLanes, CalcError):
        return None
    if isinstance(result, Array):
        return None
    return np.broadcast_to(np.asarray(result, dtype=object if isinstance(result, str) else None), shape)


def reduce_over(interpreter: Evaluator, node: tree.Reduce, local: Locals) -> Value:
    if node.is_search:
        return extreme(interpreter, node, each_point(interpreter, searched_first(node.loops)[0], local))
    if node.gives_place:
        return _counted_place(interpreter, node, local)
    inner = tree.ungrouped(node.body)
    if isinstance(inner, tree.Reduce) and inner.operation == node.operation == "sum" and not node.condition:
        loops = (*node.loops, *inner.loops)
        if (
            len({loop.variable for loop in loops}) == 2
            and all(map(is_endless, loops))
            and are_independent(loops)
        ):
            # One series inside another converges far sooner as a double one.
            return _series(interpreter, node, _term(inner), loops, local)
    endless = [is_endless(loop) for loop in node.loops]
    if node.operation == "integral" or any(endless):
        body, loops = _term(node), node.loops
        if len(loops) > 1 and (
            node.operation == "integral" or not all(endless) or not are_independent(loops)
        ):
            body, loops = replace(node, body=body, loops=loops[1:], condition=None), loops[:1]
        if node.operation == "integral":
            return integral(interpreter, node, body, local)
        if endless[0]:
            return _series(interpreter, node, body, loops, local)
        node = replace(node, body=body, loops=loops, condition=None)
    return _finite(interpreter, node, local)


def _term(node: tree.Reduce) -> tree.Node:
    return node.body if node.condition is None else tree.Conditional(node.condition, node.body, _ZERO)


def are_worth_lanes(interpreter: Evaluator, ranges: Sequence[range], formulas: Iterable[tree.Node]) -> bool:
    points = math.prod(map(len, ranges))
    return points >= _LANES_FROM or (points > 2 and any(map(interpreter.integrates, formulas)))


def _terms_in_lanes(
    interpreter: Evaluator, node: tree.Reduce, ranges: Sequence[range], local: Locals
) -> Lanes | None:
    if node.condition or not are_worth_lanes(interpreter, ranges, [node.body]):
        return None
    return in_lanes(interpreter, partial(interpreter.value, node.body), node.loops, ranges, local)


def _finite(interpreter: Evaluator, node: tree.Reduce, local: Locals) -> Value:
    if node.condition is None and are_independent(node.loops):
        ranges = [interpreter.range_of(loop, local) for loop in node.loops]
        interpreter.work.foresee(math.prod(map(len, ranges)))
        if (terms := _terms_in_lanes(interpreter, node, ranges, local)) is not None:
            return FUNCTIONS[node.operation].compute(Array(terms.ravel()))
    values: list[Value] = []
    for at in each_point(interpreter, node.loops, local):
        if node.condition is None or _holds(interpreter, node.condition, at):
            values.append(interpreter.branch(node.body, at))
            # Terms that are arrays or lanes are combined as they come, so that they do not fill the memory.
            if len(values) > _HELD_AT_ONCE and type(values[-1]) not in SCALARS:
                values = [_folded(node.operation, values)]
    return _folded(node.operation, values)


def _counted_place(interpreter: Evaluator, node: tree.Reduce, local: Locals) -> Value:
    """Computes `argmin` or `argmax` over a counted range. Of indices whose values compare as equal, the first is taken."""
    best, place, variable = None, None, node.loops[0].variable
    terms = _terms_in_lanes(interpreter, node, [interpreter.range_of(node.loops[0], local)], local)
    for offset, at in enumerate(each_point(interpreter, node.loops, local)):
        if node.condition is None or _holds(interpreter, node.condition, at):
            value = _scalar(interpreter, node.body, at) if terms is None else terms[offset].item()
            arithmetic.require_real(node.operation, value)
            if best is None or arithmetic.compare("<" if node.extreme == "min" else ">", value, best):
                best, place = value, at[variable]
    if place is None:
        raise fault(f"there is no {node.operation} of nothing", hint="look at the range and its condition")
    return place


def _folded(operation: str, values: Sequence[Value]) -> Value:
    if operation == "sum":
        return arithmetic.total([0.0, *values], "+" * len(values))
    if not values:
        raise fault(f"there is no {operation} of nothing", hint="look at the range and its condition")
    return FUNCTIONS[operation].compute(values[0], *values)


def _holds(interpreter: Evaluator, condition: tree.Node, local: Locals) -> bool:
    truth = interpreter.value(condition, local)
    if type(truth) is not bool:
        raise NotInLanes
    return truth


def _scalar(interpreter: Evaluator, node: tree.Node, local: Locals) -> Value:
    value = interpreter.value(node, local)
    if type(value) not in SCALARS:
        raise NotInLanes
    return value


def _series(
    interpreter: Evaluator, node: tree.Reduce, body: tree.Node, loops: Sequence[tree.Loop], local: Locals
) -> Value:

    from calcspec.formula.series import MOST_TERMS, sum_series
    from calcspec.formula.series_tail import examined, later_terms

    if has_lanes(local):
        raise NotInLanes
    variables = [loop.variable for loop in loops]
    starts = [whole_number(interpreter.value(loop.low, local), "the start of a range") for loop in loops]
    known: dict[tuple[int, ...], Value] = {}
    before = interpreter.work.left

    def term(at: Locals) -> Value:
        return _scalar(interpreter, body, at) if not has_lanes(at) else interpreter.value(body, at)

    def together(count: int) -> Lanes | None:
        ranges = [range(start, start + count) for start in starts]
        # A term such as 1/cosh(m) is simply zero once its divisor overflows.
        terms = in_lanes(interpreter, term, loops, ranges, local, overflow="ignore")
        return terms if terms is not None and np.isfinite(terms).all() else None

    def singly(count: int) -> Lanes:
        points = list(itertools.product(*(range(start, start + count) for start in starts)))
        interpreter.work.foresee(
            (before - interpreter.work.left) / max(len(known), 1) * (len(points) - len(known))
        )
        for point in points:
            if point not in known:
                interpreter.work.spend(1)
                known[point] = term({**local, **dict(zip(variables, map(float, point), strict=True))})
        return np.array([known[point] for point in points]).reshape((count,) * len(loops))

    def either(count: int) -> Lanes:
        interpreter.work.spend(_COST_OF_A_PARTIAL_SUM + count ** len(loops) / 50)
        terms = first[:count] if first is not None and count <= len(first) else together(count)
        return singly(count) if terms is None else terms

    try:
        with np.errstate(over="raise"):
            # Many terms at once cost no more than a few, and most series need no others.
            first = together(_FIRST_TERMS) if len(loops) == 1 else None
            terms_up_to: Callable[[int], Lanes]
            if first is None and together(8) is None:
                terms_up_to, most = singly, _MOST_TERMS_SINGLY
            else:
                terms_up_to, most = either, MOST_TERMS
            truncation = sum_series(terms_up_to, len(loops), most)
            later = later_terms(
                interpreter, body, dict(zip(variables, starts, strict=True)), local, most == MOST_TERMS
            )
            while (tail := examined(later, truncation)).reach:
                # The sum is taken again, and goes well past the terms that it missed.
                fewest = 2 ** (max(tail.reach, truncation.terms) - 1).bit_length() * 2
                if fewest ** len(loops) > most:
                    parts = {"terms": f"{truncation.terms:,}", "reach": f"{tail.reach:,}"}
                    interpreter.current.cautions[
                        caution("doubt", "caution_series_tail", node.span, **parts)
                    ] = None
                    break
                truncation = sum_series(terms_up_to, len(loops), most, fewest)
    except (CalcError, FloatingPointError) as error:
        if "overflow" not in str(error):
            raise
        hint = "look at the term; if the series converges, rewrite the term so that its large parts cancel"
        raise fault("the series does not converge before its terms overflow", hint=hint) from None
    earlier = interpreter.current.truncations.get(node)
    worst = truncation if earlier is None or earlier.error <= truncation.error else earlier
    interpreter.current.truncations[node] = worst._replace(
        is_bounded=tail.is_bounded and (not earlier or earlier.is_bounded)
    )
    return truncation.value
