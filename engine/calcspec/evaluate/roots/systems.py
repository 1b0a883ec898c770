"""This module finds a root of several equations at once."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeAlias

from calcspec.diagnostics import fault
from calcspec.lazy import np

if TYPE_CHECKING:
    from numpy.typing import NDArray

UnknownVector: TypeAlias = "NDArray[Any]"
Balance = Callable[[UnknownVector], tuple[UnknownVector, UnknownVector] | None]
"""It gives the residuals and the largest term of each equation, or None where the equations are undefined."""

_TOLERANCE = 1e-10
_UNDEFINED = 1e30
_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29)


def spread_starts(low: UnknownVector, high: UnknownVector, count: int) -> list[UnknownVector]:
    """Returns points spread evenly through a box, its centre first."""

    steps = np.sqrt(np.resize(_PRIMES, len(low)) + np.arange(len(low)) // len(_PRIMES) * 31)
    return [low + (high - low) * ((0.5 + k * steps) % 1) for k in range(count)]


def root_from(
    balance: Balance, start: UnknownVector, sizes: UnknownVector, patient: bool = True
) -> UnknownVector | None:
    """`sizes` are the unknowns' orders of magnitude."""
    from scipy.optimize import root  # It takes longer to import than most calculations take.

    first = balance(start)
    if first is None:
        return None
    kind = np.result_type(start, first[0])
    weights = np.where(first[1] > 0, first[1], 1.0)

    def unknowns(scaled: UnknownVector) -> UnknownVector:
        result: UnknownVector = np.array(scaled, dtype=float).view(kind) * sizes
        return result

    def residuals(scaled: UnknownVector) -> UnknownVector:
        with np.errstate(all="raise", under="ignore"):
            found = balance(unknowns(scaled)) if np.isfinite(scaled).all() else None
        return (
            np.full(len(scaled), _UNDEFINED)
            if found is None
            else (found[0] / weights).astype(kind).view(float)
        )

    begin = (start / sizes).astype(kind).view(float)
    solver: Any = root
    # A start where a slope is zero leads nowhere, so one a little to the side is tried too.
    attempts = [("hybr", begin), ("lm", begin), ("hybr", begin * 1.1 + 0.1 + 0.01 * np.arange(len(begin)))]
    for method, scaled in attempts if patient else attempts[:1]:
        with np.errstate(all="ignore"):
            reached = solver(residuals, scaled, method=method, tol=1e-14).x
            found = balance(unknowns(reached)) if np.isfinite(reached).all() else None
            if found is None:
                continue
            slopes = _slopes(residuals, reached)
            reach = (abs(slopes) @ np.maximum(abs(reached), 1e-3)).reshape(len(weights), -1).max(
                axis=1
            ) * weights
            if (abs(found[0]) <= _TOLERANCE * np.maximum(found[1], reach)).all():
                _require_single(slopes)
                return unknowns(reached)
    return None


def _slopes(residuals: Callable[[UnknownVector], UnknownVector], at: UnknownVector) -> UnknownVector:

    columns = []
    for step in np.diag(1e-5 * np.maximum(abs(at), 1e-2)):
        sides = [(residuals(at + sign * step), sign) for sign in (1, -1)]
        above, below = (side if abs(side[0]).max() < _UNDEFINED else (residuals(at), 0) for side in sides)
        columns.append((above[0] - below[0]) / (step.max() * ((above[1] - below[1]) or 1)))
    return np.array(columns).T


def _require_single(slopes: UnknownVector) -> None:

    for axis in (1, 0):
        slopes = slopes / np.maximum(abs(slopes).max(axis=axis, keepdims=True), 1e-9)
    if np.linalg.svd(slopes, compute_uv=False)[-1] < 1e-7:
        hint = "look for an equation that only repeats the others"
        raise fault("the equations have no single solution: they are singular at the root", hint=hint)
