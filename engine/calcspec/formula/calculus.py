"""Numerical integrals and derivatives of a function of one variable."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from calcspec.diagnostics import CalcError, fault
from calcspec.formula.values import Array, Value

_PANELS = 8
_ACCEPTED_ERROR = 1e-7


def integrate(function: Callable[[float], Value], low: float, high: float) -> Value:
    from scipy.integrate import quad

    if low == high:
        return 0.0
    if low > high:
        return -integrate(function, high, low)
    known: dict[float, Value] = {}

    def at(x: float) -> Value:
        if x not in known:
            known[x] = function(x)
        return known[x]

    # Several panels from the start, so that a load on a short stretch is not stepped over.
    finite = math.isfinite(high - low)
    points = [low + (high - low) * k / _PANELS for k in range(1, _PANELS)] if finite else None

    def part(of: Callable[[Value], float], tolerance: float) -> tuple[float, float, str]:
        integrator: Any = quad
        value, error, _, *complaint = integrator(
            lambda x: of(at(x)),
            low,
            high,
            epsabs=0,
            epsrel=tolerance,
            limit=200,
            points=points,
            full_output=1,
        )
        return value, error, "".join(complaint[:1])

    parts = [part(lambda y: float(y.real), 1e-10)]
    if any(isinstance(y, complex) for y in known.values()):
        parts.append(part(lambda y: float(y.imag), 1e-10))
    value = complex(parts[0][0], parts[1][0]) if len(parts) > 1 else parts[0][0]
    if any(complaint for _, _, complaint in parts):
        size, _, trouble = part(abs, 1e-4)
        if trouble or not max(error for _, error, _ in parts) <= _ACCEPTED_ERROR * size:
            raise fault(
                "the integral does not converge",
                hint="look for a point in the range where the function grows without bound, and split the range there",
            )
        if abs(value) <= 1e-13 * size:
            return 0.0
    return value


def differentiate(function: Callable[[float], Value], x: float, order: int) -> Value:
    """Central differences with Richardson's extrapolation, on shorter steps until two estimates agree."""
    step = (abs(x) or 1.0) * 10 ** (-4 / (order + 1))
    size = _size(function(x))
    for _ in range(6):
        try:
            coarse, middle, fine = (_difference(function, x, step / k, order) for k in (1, 2, 4))
        except CalcError:
            step /= 8
            continue
        first, second = (4 * middle - coarse) / 3, (4 * fine - middle) / 3
        noise = 1e-13 * size * (8 / step) ** order
        if _size(second - first) <= 1e-7 * _size(second) + noise:
            return (16 * second - first) / 15
        step /= 8
    raise fault(
        "the derivative does not exist at this point, or could not be found numerically",
        hint="look for a jump, a corner or the end of the function's range here",
    )


def _difference(function: Callable[[float], Value], x: float, step: float, order: int) -> Value:
    samples = (
        (-1.0) ** k * math.comb(order, k) * function(x + (order / 2 - k) * step) for k in range(order + 1)
    )
    return sum(samples, 0.0) / step**order


def _size(value: Value) -> float:
    return float(abs(value.data).max() if isinstance(value, Array) else abs(value))
