"""This module runs an equation on intervals, to find the roots that hide between the samples of a search.

A stretch needs no closer look if the residual cannot be zero on it, or moves only one way. Any other is split.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from calcspec.compact import NamedTuple
from calcspec.diagnostics import CalcError
from calcspec.evaluate.failures import Unavailable
from calcspec.evaluate.observations import Notes
from calcspec.evaluate.scope import Scope
from calcspec.formula import tree
from calcspec.formula.evaluator import Locals
from calcspec.formula.tree import UNKNOWN, Node
from calcspec.formula.values import NotInLanes
from calcspec.lazy import np
from calcspec.spec.model import Branch

if TYPE_CHECKING:
    from calcspec.formula.ranges.range_function import RangeFunction

_PARTS = 8
_MOST_OPEN = 300
_FINEST = 1e-10


class Isolation(NamedTuple):
    points: Sequence[tuple[float, float]] = ()
    """These are further places to sample, in rising order, with the residual at each."""
    is_bounded: bool = False
    """This says whether every stretch was settled, so that no root can hide between these points."""


def residual_of(branch: Branch) -> Node:
    return tree.Sum((branch.left or tree.Unknown(tree.Name(UNKNOWN)), branch.formula), ("-",))


def isolated(
    scope: Scope,
    branch: Branch,
    local: Locals,
    points: Sequence[float],
    variable: str = UNKNOWN,
    steps: Sequence[tuple[str, Node]] = (),
) -> Isolation:
    """`steps` are the formulas through which `variable` reaches the equation."""
    # The import is late because it loads numpy, which an equation with a closed form does not need.
    from calcspec.formula.ranges.range_function import RangeFunction

    # This work is bounded, and must not use up the allowance that a spec needs for its own.
    allowance = scope.work.left
    try:
        with scope.noting(Notes()):
            return _split(RangeFunction(scope, residual_of(branch), [variable], local, derived=steps), points)
    except (CalcError, Unavailable, NotInLanes, ArithmeticError):
        return Isolation()
    finally:
        scope.work.left = allowance


def _split(curve: RangeFunction, points: Sequence[float]) -> Isolation:

    low, high = np.array(points[:-1]), np.array(points[1:])
    finest = _FINEST * np.maximum(abs(low), abs(high))
    found: list[tuple[float, float]] = []
    is_bounded = True
    while len(low):
        boxes, value, imaginary, _ = curve.enclose(low, high)
        is_monotonic = ((value.slope_low[0] > 0) | (value.slope_high[0] < 0)) & (value.largest < np.inf)
        is_settled = (value.low > 0) | (value.high < 0) | (is_monotonic & ~boxes.doubtful)
        is_undefined = boxes.doubtful & ~boxes.undecided & np.isnan(value.middle)
        is_open = ~(is_settled | is_undefined) & (high - low > finest)
        if imaginary is not None or is_open.sum() > _MOST_OPEN or (is_open & boxes.opaque).any():
            is_bounded = False
            break
        edges = np.linspace(low[is_open], high[is_open], _PARTS + 1)
        if len(inner := edges[1:-1].ravel()):
            found += zip(inner.tolist(), curve.enclose(inner, inner).value.middle.tolist(), strict=True)
        low, high, finest = edges[:-1].ravel(), edges[1:].ravel(), np.tile(finest[is_open], _PARTS)
    return Isolation(sorted(found), is_bounded)
