"""This module finds where a plotted formula jumps, so that a step is drawn upright and not as a slope between two samples."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import pairwise

from calcspec.diagnostics import CalcError
from calcspec.evaluate.failures import Unavailable
from calcspec.evaluate.plots.sampling import SampledRow
from calcspec.evaluate.scope import Scope
from calcspec.formula.evaluator import NO_LOCALS
from calcspec.formula.tree import Node
from calcspec.formula.values import Array

_Sample = tuple[float, SampledRow | None]
_SEEN = 0.002
"""This is the share of a curve's height below which a jump or a bend cannot be seen."""
_FINEST = 1e-9
_POLE = 1000
_MOST_EVALUATIONS, _MOST_BREAKS = 2500, 500


def breaks_of(scope: Scope, formulas: Sequence[Node], variable: str, low: float, high: float) -> list[float]:
    """Returns points on both sides of each place where a formula changes its branch, however close those places lie."""
    # The import is late because it loads numpy, which a method without a plot does not need.
    from calcspec.formula.ranges.breakpoints import breakpoints

    found: set[float] = set()
    for node in formulas:
        with suppress(CalcError, Unavailable):
            places = breakpoints(scope, node, variable, low, high, NO_LOCALS)[:_MOST_BREAKS]
            found.update(side for sides in places for side in sides)
    return sorted(found, reverse=high < low)


def with_jumps(
    points: Sequence[float],
    rows: Sequence[SampledRow | None],
    row: Callable[[float], SampledRow],
    breaks: Sequence[float],
) -> tuple[list[float], list[SampledRow | None]]:
    """Adds more samples at the `breaks`, and wherever the curve is not yet straight between two samples.

    The latter close in on a jump that is not among the breaks, such as one in a used method. Where the curve grows
    without bound, it has a pole, and gets a gap in place of those samples.
    """
    known = [numbers for each in rows if (numbers := _numbers(each))]
    if not known or len(set(map(len, known))) > 1:
        return list(points), list(rows)
    ranges = [(min(cells), max(cells)) for cells in zip(*known, strict=True)]
    refiner = _JumpFinder(row, ranges, _FINEST * abs(points[-1] - points[0]))
    samples = list(zip(points, rows, strict=True))
    found = samples[:1]
    for place, (start, end) in enumerate(pairwise(samples)):
        knots = [start, *(refiner.sample(x) for x in breaks if (x - start[0]) * (end[0] - x) > 0), end]
        if len(knots) > 2 or refiner.is_uneven(samples[max(place - 1, 0) : place + 3]):
            knots[1:] = [each for pair in pairwise(knots) for each in (*refiner.between(*pair), pair[1])]
        found += [((start[0] + end[0]) / 2, None), end] if refiner.has_pole(knots) else knots[1:]
    return [x for x, _ in found], [each for _, each in found]


def _numbers(row: SampledRow | None) -> list[float]:
    cells = [
        each for value in row or () for each in (value.entries() if isinstance(value, Array) else [value])
    ]
    return [each for each in cells if isinstance(each, float)]


class _JumpFinder:
    def __init__(
        self, row: Callable[[float], SampledRow], ranges: Sequence[tuple[float, float]], finest: float
    ) -> None:
        self.row, self.ranges, self.finest, self.left = row, ranges, finest, _MOST_EVALUATIONS

    def sample(self, x: float) -> _Sample:
        try:
            return x, self.row(x)
        except (CalcError, Unavailable):
            return x, None

    def is_uneven(self, near: Sequence[_Sample]) -> bool:
        """Returns whether the curve bends at these samples, as it does beside a jump, a corner or the edge of a gap."""
        return len(near) < 3 or any(self._bends(near[at : at + 3]) for at in range(len(near) - 2))

    def _bends(self, three: Sequence[_Sample]) -> bool:
        before, middle, after = (_numbers(each) for _, each in three)
        if not len(before) == len(middle) == len(after):
            return True
        # Far outside the curve's range, as on the way to a pole, only a large bend is followed.
        return any(
            abs((one + other) / 2 - here)
            > _SEEN * (high - low) + 1e-9 * abs(high) + 0.2 * max(low - here, here - high, 0)
            for one, here, other, (low, high) in zip(before, middle, after, self.ranges, strict=False)
        )

    def between(self, start: _Sample, end: _Sample) -> list[_Sample]:
        if abs(end[0] - start[0]) <= self.finest or self.left <= 0 or not (start[1] or end[1]):
            return []
        self.left -= 1
        middle = self.sample((start[0] + end[0]) / 2)
        if not self._bends([start, middle, end]):
            return [middle]
        return [*self.between(start, middle), middle, *self.between(middle, end)]

    def has_pole(self, samples: Sequence[_Sample]) -> bool:
        """A tall pulse is not a pole. It has several samples near its top, while the values at a pole go on growing."""
        rows = [numbers for _, each in samples if len(numbers := _numbers(each)) == len(self.ranges)]
        for cells, (low, high) in zip(zip(*rows, strict=True), self.ranges, strict=False):
            sizes = sorted(max(low - cell, cell - high) for cell in cells)
            if sizes[-1] > _POLE * (high - low) > 0 and len(sizes) > 2 and sizes[-3] < 0.9 * sizes[-1]:
                return True
        return False
