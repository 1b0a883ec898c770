"""This module sums infinite series, single or multiple, to a tolerance.

Partial sums are taken over twice as many terms each time. The later half of the terms is tapered smoothly,
which removes the ripple of alternating and Fourier series. What is left of the tail falls as powers of the
number of terms, and Wynn's epsilon algorithm extrapolates those away.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from calcspec.diagnostics import fault
from calcspec.formula.evaluator import Truncation

TOLERANCE = 1e-9
LOOSEST_TOLERANCE = 1e-6
"""This tolerance is accepted when the limit on terms is reached first."""
MOST_TERMS = 2**22
_TERMS_BEFORE_EXTRAPOLATING = 2**14
"""A series may change its behaviour late, so its tail is extrapolated only after this many terms."""
_FEWEST_TERMS = 32
_SLOWEST_DECAY = 0.95


def sum_series(
    terms_up_to: Callable[[int], NDArray[Any]], indices: int, most_terms: int = MOST_TERMS, fewest: int = 0
) -> Truncation:
    """`terms_up_to(n)` gives the first n terms along each of `indices` axes. At least `fewest` are summed."""
    sums: list[Any] = []
    estimates: list[Any] = []
    shells: list[float] = []
    count, looked_ahead = max(4, fewest // 2), False
    while True:
        count *= 2
        terms = terms_up_to(count)
        sizes = abs(terms)
        plain, whole = terms.sum().item(), float(sizes.sum())
        sizes[(slice(count // 2),) * indices] = 0
        shells.append(float(sizes.max()))
        last = (2 * count) ** indices > most_terms
        looked_long = last or count**indices >= _TERMS_BEFORE_EXTRAPOLATING
        # A group of terms that are all zero may be a gap in the series, so it is trusted only after many terms.
        if sizes.sum() <= 1e-14 * whole and (looked_long or (shells[-1] > 0 and count >= _FEWEST_TERMS)):
            return Truncation(plain, count, 0.0, float(sizes.sum()), whole)
        if count >= _FEWEST_TERMS and not (shells[-1] or looked_long or looked_ahead):
            # Terms such as exp(-m^2) underflow at once. One look far ahead costs less than doubling all the way.
            far, looked_ahead = count, True
            while far**indices < _TERMS_BEFORE_EXTRAPOLATING and (2 * far) ** indices <= most_terms:
                far *= 2
            if np.count_nonzero(terms_up_to(far)) == np.count_nonzero(terms):
                return Truncation(plain, count, 0.0, 0.0, whole)
        sums.append(_tapered_sum(terms))
        estimates.append(_extrapolated(sums[-7:]))
        if looked_long and len(sums) >= 4:
            scale = max(abs(estimates[-1]), 1e-5 * whole)
            tolerance = (LOOSEST_TOLERANCE if last else TOLERANCE) * scale
            error = abs(estimates[-1] - estimates[-2])
            step, earlier = abs(sums[-1] - sums[-2]), abs(sums[-2] - sums[-3])
            settling = step < _SLOWEST_DECAY * earlier or step <= 1e-13 * whole
            if shells[-1] < _SLOWEST_DECAY * shells[-2] and settling and error <= tolerance:
                return Truncation(estimates[-1], count, abs(estimates[-1] - plain), error, whole)
        if last:
            raise fault(
                f"the series does not converge: after {count**indices:,} terms its sum is still moving",
                hint="look at the term; if the series is meant to stop, give it a finite upper limit",
            )


def _tapered_sum(terms: NDArray[Any]) -> Any:
    weights = _taper(terms.shape[0])
    for _ in range(terms.ndim):
        terms = terms @ weights
    return terms.item()


@lru_cache(maxsize=16)
def _taper(count: int) -> NDArray[np.float64]:
    across = (np.arange(count // 2) + 0.5) / (count // 2)
    return np.concatenate([np.ones(count // 2), (1 - np.tanh(1 / (1 - across) - 1 / across)) / 2])


def _extrapolated(sums: list[Any]) -> Any:
    before, column, best = [0.0] * (len(sums) + 1), sums, sums[-1]
    for order in range(1, len(sums)):
        steps = [later - earlier for earlier, later in pairwise(column)]
        if any(abs(step) <= 1e-14 * abs(entry) for step, entry in zip(steps, column, strict=False)):
            break
        before, column = column, [entry + 1 / step for entry, step in zip(before[1:], steps, strict=False)]
        if order % 2 == 0:
            best = column[-1]
    return best
