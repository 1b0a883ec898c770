"""This module computes numerical derivatives of a function of one variable."""

from __future__ import annotations

import math
from collections.abc import Callable

from calcspec.diagnostics import CalcError, fault
from calcspec.formula.values import Numeric, magnitude


def differentiate(function: Callable[[float], Numeric], x: float, order: int) -> Numeric:
    """Takes central differences with Richardson's extrapolation, and shortens the step until two estimates agree."""
    step = (abs(x) or 1.0) * 10 ** (-4 / (order + 1))
    size = magnitude(function(x))
    for _ in range(6):
        try:
            coarse, middle, fine = (_difference(function, x, step / k, order) for k in (1, 2, 4))
        except CalcError:
            step /= 8
            continue
        first, second = (4 * middle - coarse) / 3, (4 * fine - middle) / 3
        noise = 1e-13 * size * (8 / step) ** order
        if magnitude(second - first) <= 1e-7 * magnitude(second) + noise:
            return (16 * second - first) / 15
        step /= 8
    raise fault(
        "the derivative does not exist at this point, or could not be found numerically",
        hint="look for a jump, a corner or the end of the function's range here",
    )


def _difference(function: Callable[[float], Numeric], x: float, step: float, order: int) -> Numeric:
    samples = (
        (-1.0) ** k * math.comb(order, k) * function(x + (order / 2 - k) * step) for k in range(order + 1)
    )
    return sum(samples, 0.0) / step**order
