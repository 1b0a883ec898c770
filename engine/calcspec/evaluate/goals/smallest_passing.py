"""This module searches a range for the smallest value that passes. Nothing is assumed to be monotonic."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice
from types import MappingProxyType
from typing import NamedTuple

from calcspec import limits
from calcspec.evaluate.roots.search import grid

_FINEST = 1e-12
_MOST_PROBES_IN_A_GAP = 200
_MOST_PROBES_IN_A_DIP = 30
_MOST_DIPS = 20
_GOLDEN = (3 - math.sqrt(5)) / 2
_DIGITS = 9


class Shortfall(NamedTuple):
    failed: frozenset[str]
    """These are the conditions that do not hold."""
    excess: float = math.inf
    """This says by how much the worst of them misses."""
    misses: Mapping[Hashable, float] = MappingProxyType({})
    """This says by how much each single comparison misses. These shrink towards a pass."""


Test = Callable[[float], Shortfall]


@dataclass(frozen=True)
class SearchRange:
    """These are the values from `low` to `high`: all, the multiples of `step`, or only the `choices`."""

    low: float
    high: float
    step: float | None = None
    choices: Sequence[float] | None = None

    @property
    def is_continuous(self) -> bool:
        return self.step is None and self.choices is None

    @property
    def is_exhaustive(self) -> bool:
        if self.step is None:
            return self.choices is not None
        first, last = self._ends()
        return last - first < limits.SOLVE_STEPS

    def points(self, samples: int) -> list[float]:
        """Returns every value in rising order, or samples of them if there are too many."""
        if self.choices is not None:
            inside = (x for x in self.choices if self.low <= x <= self.high)
            return sorted(x for x in inside if math.isclose(x, self.nearest(x), rel_tol=1e-9))
        if self.step is not None and self.is_exhaustive:
            first, last = self._ends()
            return [self._multiple(count) for count in range(first, last + 1)]
        return sorted({self.nearest(x) for x in grid(self.low, self.high, samples)})

    def nearest(self, x: float) -> float:
        if self.step is None:
            return x
        first, last = self._ends()
        return self._multiple(min(max(round(x / self.step), first), last))

    def between(self, left: float, right: float, share: float = 0.5) -> float | None:
        """Returns None if nothing lies between the two."""
        x = self.nearest(left + (right - left) * share)
        floor = _FINEST * max(abs(left), abs(right), _FINEST * (self.high - self.low))
        return x if not self.is_exhaustive and left < x < right and right - left > floor else None

    def _ends(self) -> tuple[int, int]:
        assert self.step
        return math.ceil(self.low / self.step - 1e-9), math.floor(self.high / self.step + 1e-9)

    def _multiple(self, count: int) -> float:
        return float(count * Decimal(repr(self.step)))


def smallest_passing(test: Test, axis: SearchRange, points: Sequence[float]) -> float | None:
    """Returns the smallest value that passes, or None.

    `test` is often asked twice about a value, so it should cache its results.
    """
    dips = 0
    for place, x in enumerate(points):
        found = _first_between(test, axis, points[max(place - 1, 0)], x)
        for dip in () if axis.is_exhaustive else islice(_dips(test, points, place), _MOST_DIPS - dips):
            dips += 1
            if (inside := _hold_in_dip(test, axis, dip)) is not None:
                halves = (
                    _first_between(test, axis, *ends) for ends in ((dip.left, inside), (inside, dip.right))
                )
                found = min((each for each in (found, *halves) if each is not None), default=None)
        if found is not None:
            return _tidied(test, axis, found)
    return None


def largest_passing(test: Test, axis: SearchRange, points: Sequence[float]) -> float | None:
    choices = None if axis.choices is None else [-x for x in axis.choices]
    mirror = SearchRange(-axis.high, -axis.low, axis.step, choices)
    found = smallest_passing(lambda x: test(0.0 - x), mirror, [-x for x in reversed(points)])
    return None if found is None else 0.0 - found


def _first_between(test: Test, axis: SearchRange, left: float, right: float) -> float | None:
    """Returns the first passing value found after `left`, up to `right`.

    If all that fails at one end holds at the other, a passing stretch may lie between them, however narrow.
    """
    pending, best = [(left, right)], None if test(right).failed else right
    for _ in range(_MOST_PROBES_IN_A_GAP):
        if not pending:
            break
        low, high = pending.pop()
        if test(low).failed & test(high).failed or (middle := axis.between(low, high)) is None:
            continue
        if test(middle).failed:
            pending += [(middle, high), (low, middle)]
        else:
            pending, best = [(low, middle)], middle
    return best


class _Dip(NamedTuple):
    comparison: Hashable
    left: float
    right: float


def _dips(test: Test, points: Sequence[float], place: int) -> Iterator[_Dip]:
    """Returns the stretches up to `place` in which a comparison turns back, and so may hold between two samples."""
    for middle in range(max(place - 1, 0), place + (place == len(points) - 1)):
        left, right = points[max(middle - 1, 0)], points[min(middle + 1, place)]
        for comparison, bottom in test(points[middle]).misses.items():
            sides = [test(x).misses.get(comparison, 0.0) for x in (left, right)]
            if bottom <= min(sides) and bottom < max(sides) * (1 - 1e-6):
                yield _Dip(comparison, left, right)


def _hold_in_dip(test: Test, axis: SearchRange, dip: _Dip) -> float | None:
    """Searches the dip by golden sections for a point where the comparison holds."""

    def miss(x: float) -> float:
        return test(x).misses.get(dip.comparison, 0.0) if math.isfinite(test(x).excess) else math.inf

    _, left, right = dip
    best = axis.between(left, right, _GOLDEN)
    for _ in range(_MOST_PROBES_IN_A_DIP):
        if best is None or not miss(best):
            return best
        far = right if right - best > best - left else left
        probe = axis.between(min(best, far), max(best, far), _GOLDEN if far == right else 1 - _GOLDEN)
        if probe is None:
            break
        best, worse = (probe, best) if miss(probe) < miss(best) else (best, probe)
        left, right = (worse, right) if worse < best else (left, worse)
    return None


def _tidied(test: Test, axis: SearchRange, x: float) -> float:
    """Rounds the value to few enough digits to be printed in full, so that the printed value passes too."""
    if not axis.is_continuous or not x:
        return x
    if abs(x) < _FINEST * (axis.high - axis.low) and axis.low <= 0 and not test(0.0).failed:
        return 0.0
    short = Decimal(f"{x:.{_DIGITS - 1}e}")
    above = short + Decimal(1).scaleb(short.adjusted() - _DIGITS + 1)
    fitting = (each for each in map(float, (short, above)) if axis.low <= each <= axis.high)
    return next((each for each in fitting if not test(each).failed), x)
