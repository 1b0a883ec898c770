"""This module computes the value of an integral, and of `min`, `max`, `argmin` or `argmax` over a continuous range."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from calcspec.cautions import caution
from calcspec.diagnostics import fault
from calcspec.formula import tree
from calcspec.formula.arithmetic import require_real
from calcspec.formula.evaluator import Accuracy, Evaluator, Locals
from calcspec.formula.names import free_names
from calcspec.formula.values import NotInLanes, Value, as_float
from calcspec.lazy import np


def integral(evaluator: Evaluator, node: tree.Reduce, body: tree.Node, local: Locals) -> Value:
    """Integrates over the first range of `node`. Where `local` has lanes, all their integrals are taken together."""

    from calcspec.formula.ranges.quadrature import integrate
    from calcspec.formula.ranges.range_function import RangeFunction, lanes_read

    loop = node.loops[0]
    found = (evaluator.value(end, local) for end in (loop.low, loop.high))
    ends = [np.asarray(end) for end in found if isinstance(end, float | complex | np.ndarray)]
    if len(ends) < 2:
        raise NotInLanes
    require_real("the range of an integral", *ends)
    local = lanes_read(body, {name: value for name, value in local.items() if name != loop.variable})
    lanes = {name: value for name, value in local.items() if isinstance(value, np.ndarray)}
    shape = np.broadcast_shapes(*(each.shape for each in (*ends, *lanes.values())))
    flat = {name: np.broadcast_to(value, shape).ravel() for name, value in lanes.items()}
    low, high = (np.broadcast_to(end, shape).ravel() for end in ends)
    values, accuracy = integrate(
        RangeFunction(evaluator, body, [loop.variable], {**local, **flat}), low, high
    )
    evaluator.current.add_accuracy(node, accuracy)
    return values.reshape(shape) if shape else values.item()


def searched_first(loops: Sequence[tree.Loop]) -> tuple[list[tree.Loop], list[tree.Loop], list[tree.Loop]]:
    """Returns the counted ranges that can go outside the search, the continuous ones of the search, and those inside it."""
    outer, searched, inner = list[tree.Loop](), list[tree.Loop](), list[tree.Loop]()
    for loop in loops:
        read = {name.name for name in free_names(loop)}
        if read & {each.variable for each in inner}:
            inner.append(loop)
        elif loop.is_continuous:
            searched.append(loop)
        else:
            (inner if read & {each.variable for each in searched} else outer).append(loop)
    return outer, searched, inner


def extreme(evaluator: Evaluator, node: tree.Reduce, places: Iterable[Locals]) -> float:
    """`places` are the points of the counted ranges that go outside the search."""

    from calcspec.formula.ranges.extremes import greatest
    from calcspec.formula.ranges.range_function import lanes_read

    _, loops, inner = searched_first(node.loops)
    body, condition, is_least = tree.ungrouped(node.body), node.condition, node.extreme == "min"
    if inner:
        body, condition = replace(node, operation=node.extreme, loops=tuple(inner)), None
    elif isinstance(body, tree.Reduce) and body.operation == node.extreme and not body.condition:
        # One search inside another of its kind is one search over both ranges.
        variables = {loop.variable for loop in node.loops}
        if all(loop.is_continuous and loop.variable not in variables for loop in body.loops):
            loops, body = [*loops, *body.loops], body.body
    height, peaks = tree.Negate(body) if is_least else body, []
    for local in places:
        read = lanes_read(node, local)
        if any(isinstance(value, np.ndarray) for value in read.values()):
            raise NotInLanes
        peaks.append(greatest(evaluator, height, loops, read, condition))
    if any(peak.has_pole for peak in peaks):
        raise fault(
            f"there is no {node.extreme}: the value grows without bound within the range",
            hint="look for a divisor that passes through zero, and keep the range away from it",
        )
    best = max((peak for peak in peaks if peak.at is not None), key=lambda peak: peak.value, default=None)
    if best is None or best.at is None:
        raise fault(f"there is no {node.extreme} of nothing", hint="look at the range and its condition")
    at = {loop.variable: best.at[loop.variable] for loop in node.loops if loop.variable in best.at}
    accuracy = Accuracy(all(peak.is_bounded for peak in peaks), at=at)
    evaluator.current.add_accuracy(node, accuracy)
    if not accuracy.is_bounded:
        doubt = caution("doubt", "caution_search_sampled", node.span, formula=tree.as_written(node))
        evaluator.current.cautions[doubt] = None
    if node.gives_place:
        return as_float(at[node.loops[0].variable])
    return 0.0 - best.value if is_least else best.value
