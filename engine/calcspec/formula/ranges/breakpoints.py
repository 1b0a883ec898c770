"""This module finds the places along a range where a formula changes its branch, turns a corner or has a pole."""

from __future__ import annotations

import numpy as np

from calcspec.formula.evaluator import Evaluator, Locals
from calcspec.formula.ranges.boxes import joined
from calcspec.formula.ranges.range_function import RangeFunction
from calcspec.formula.tree import Node

_PARTS = 8
_MOST_BOXES = 4000
_ASIDE = 1e-10


def breakpoints(
    evaluator: Evaluator, node: Node, variable: str, low: float, high: float, local: Locals
) -> list[tuple[float, float]]:
    """Returns a point just below and one just above each breakpoint within a finite range, in rising order.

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
    before, after = np.clip([at - aside, at + aside], low, high).tolist()
    return list(zip(before, after, strict=True))
