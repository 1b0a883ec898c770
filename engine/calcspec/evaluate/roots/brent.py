"""This module implements Brent's method (R. P. Brent, Algorithms for Minimization without Derivatives, chapter 4).

scipy has it too, but importing its optimisers takes longer than most calculations. A test compares the two.
"""

from __future__ import annotations

from collections.abc import Callable

_RELATIVE_TOLERANCE = 1e-15
_MOST_STEPS = 200
_Sample = tuple[float, float]


def narrowed(height: Callable[[float], float], low: float, high: float, tolerance: float) -> float:
    """Finds where `height` changes its sign between two points.

    If it does not, the end at which it is nearer zero is returned.
    """
    last, best = (low, height(low)), (high, height(high))
    if not last[1] or not best[1] or (last[1] < 0) == (best[1] < 0):
        return min(last, best, key=lambda end: abs(end[1]))[0]
    # The root always lies between `best` and `across`.
    across, step, step_before = last, 0.0, 0.0
    for _ in range(_MOST_STEPS):
        if best[1] and (last[1] < 0) != (best[1] < 0):
            across = last
            step = step_before = best[0] - last[0]
        if abs(across[1]) < abs(best[1]):
            last, best, across = best, across, best
        least = (tolerance + _RELATIVE_TOLERANCE * abs(best[0])) / 2
        half = (across[0] - best[0]) / 2
        if not best[1] or abs(half) < least:
            break
        is_closing = abs(step_before) > least and abs(best[1]) < abs(last[1])
        trial = _interpolated_step(last, best, across) if is_closing else None
        if trial is not None and 2 * abs(trial) < min(abs(step_before), 3 * abs(half) - least):
            step_before, step = step, trial
        else:
            step_before = step = half
        x = best[0] + (step if abs(step) > least else least if half > 0 else -least)
        last, best = best, (x, height(x))
    return best[0]


def _interpolated_step(last: _Sample, best: _Sample, across: _Sample) -> float | None:
    """Steps along the secant of two points, or along the inverse parabola through three."""
    x, y = best
    try:
        if last[0] == across[0]:
            return -y * (x - last[0]) / (y - last[1])
        to_last, to_across = (last[1] - y) / (last[0] - x), (across[1] - y) / (across[0] - x)
        return (
            -y * (across[1] * to_across - last[1] * to_last) / (to_across * to_last * (across[1] - last[1]))
        )
    except ZeroDivisionError:
        return None
