"""This module finds the places along a range where a formula changes its branch, turns a corner or has a pole."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from calcspec.formula.evaluator import Evaluator, Locals
from calcspec.formula.ranges.boxes import joined
from calcspec.formula.ranges.range_function import RangeFunction
from calcspec.formula.tree import Node

_PARTS = 8
_MOST_BOXES = 4000
_ASIDE = 1e-10


class Breakpoint(NamedTuple):
    at: float
    before: float
    after: float
    """`before` and `after` are points just below and just above it, which lie on its two branches."""
    jumps: bool


def breakpoints(
    evaluator: Evaluator, node: Node, variable: str, low: float, high: float, local: Locals
) -> list[Breakpoint]:
    """Returns the breakpoints within a finite range, in rising order.

    Those inside a part that cannot run on intervals are not found.
    """
    curve, (low, high) = RangeFunction(evaluator, node, [variable], local), sorted((low, high))
    starts, ends, places = np.array([[low]]), np.array([[high]]), list[float]()
    while 0 < starts.size <= _MOST_BOXES:
        boxes = curve.enclose(starts, ends).boxes
        is_fine = 2 * boxes.radius[0] <= boxes.edge[0] + 1e-15 * (high - low)
        is_open = boxes.undecided & (boxes.located | ~boxes.opaque)
        places += [*joined(boxes.touches).at.tolist(), *boxes.centre[0, is_open & is_fine].tolist()]
        starts, ends, _ = boxes.split(is_open & ~is_fine, np.where(boxes.located, 1, _PARTS))
    at = np.array(sorted(place for place in places if low < place < high))
    aside = _ASIDE * np.maximum(abs(at), 1e-3 * (high - low))
    is_new = np.diff(at, prepend=-np.inf) > aside
    at, aside = at[is_new], aside[is_new]
    if not at.size:
        return []
    # A slope shows as a gap that grows with the distance from the place. A jump does not grow.
    points = np.clip(at + aside * np.array([[-1], [1], [-10], [10]]), low, high)
    before, after, far_before, far_after = curve.enclose(points.ravel(), points.ravel()).value.middle.reshape(
        4, -1
    )
    with np.errstate(all="ignore"):
        gap = abs(after - before)
        is_smooth = (gap <= abs(far_after - far_before) / 2) | (gap <= 1e-8 * (abs(before) + abs(after)))
    return list(map(Breakpoint, at.tolist(), points[0].tolist(), points[1].tolist(), (~is_smooth).tolist()))
