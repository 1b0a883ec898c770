"""This module finds the real roots of a function of one variable, and tells them from poles and jumps."""

from __future__ import annotations

import math
from bisect import bisect
from collections.abc import Callable, Iterator, Sequence
from dataclasses import field
from itertools import groupby, pairwise
from typing import Literal

from calcspec.compact import mutable
from calcspec.evaluate.roots.brent import narrowed
from calcspec.evaluate.roots.isolation import Isolation
from calcspec.evaluate.roots.noise import NoiseEstimate
from calcspec.lazy import np

SAMPLES = 400
_SAME = 1e-7
_MOST_REFINED = 40
_DECADES = (-12, 13)
_DISTANCES = (
    *(10.0**k for k in range(-12, -1)),
    *(0.1 * 2**k for k in range(6)),
    *(10.0**k for k in range(1, 19)),
)
"""These are the distances from a root, as shares of it, at which a hole is looked for.

They lie close together near 1, which reaches zero.
"""


@mutable
class Residual:
    """`at` is NaN where the function is undefined. `scale` is its largest term, against which zero is judged."""

    at: Callable[[float], float]
    scale: Callable[[float], float]
    at_many: Callable[[Sequence[float]], Sequence[float] | None] = lambda points: None
    size: float = 0.0
    """This is the order of magnitude of the unknown, by which a root at nearly zero is judged."""
    probe: Callable[[float], NoiseEstimate | None] = lambda x: None
    isolate: Callable[[Sequence[float]], Isolation] = lambda points: Isolation()
    search: Literal["", "bounded", "sampled"] = ""
    """This says how its range has been searched."""

    def is_hole(self, x: float) -> bool:
        """Returns whether a divisor runs to zero within the stretch about `x` where the function is only noise."""
        here = self.probe(x)
        if not (x and here and here.divisors):
            return False
        for side in (-1, 1):
            for distance in _DISTANCES:
                near = self.probe(x + side * distance * abs(x))
                if near is None:
                    break
                if any(abs(near.divisors.get(key, d) - d) > abs(d) / 4 for key, d in here.divisors.items()):
                    return True
                if abs(near.value) > near.noise + 4 * abs(here.value):
                    break
        return False

    def is_beyond_noise(self, x: float) -> bool:
        here = self.probe(x)
        return here is not None and abs(here.value) > here.noise

    def or_zero(self, x: float) -> float:
        """Returns zero for a root that differs from zero only by noise."""
        if not x or not abs(self.at(0.0)) <= 1e-13 * self.scale(x):
            return x
        probes = (self.probe(share * x) for share in (0.0, 0.3719, 0.7243))
        is_noise = all(each and abs(each.value) <= each.noise for each in probes)
        return 0.0 if is_noise or (abs(x) < 1e-15 * self.size and self.at(0.0) == 0) else x

    def vanishes(self, x: float) -> bool:
        size = abs(self.at(x))
        if math.isnan(size):
            return False
        return size <= 1e-11 * self.scale(x) or size <= 1e-4 * abs(self.at(x * (1 + 1e-6)))

    def is_flat(self, x: float) -> bool:
        """Returns whether the neighbours of a root are roots too."""
        heights = ((near, self.at(near)) for near in self._neighbours(x))
        return any(abs(y) <= 1e-14 * self.scale(near) for near, y in heights if not math.isnan(y))

    def fades(self, x: float) -> bool:
        """Returns whether the function is hardly larger beside `x`: it nears zero along an asymptote, with no root."""
        bound = 10 * abs(self.at(x))
        return all(abs(self.at(near)) <= bound for near in self._neighbours(x))

    def _neighbours(self, x: float) -> tuple[float, float]:
        step = 1e-2 * (max(abs(x), 1e-2 * self.size) or 1.0)
        return x - step, x + step


@mutable
class RootSearch:
    roots: list[float] = field(default_factory=list)
    breaks: list[float] = field(default_factory=list)
    """These are the poles and jumps, where the sign changes without a root."""
    holes: list[float] = field(default_factory=list)
    """These are the places where the function nears zero, but a divisor is zero too."""
    is_defined: bool = False

    def add(self, residual: Residual, x: float) -> None:
        if not residual.is_hole(x):
            self.roots.append(x)
        else:
            self.holes.append(0.0 if abs(x) < 1e-2 and math.isnan(residual.at(0.0)) else x)


def distinct(roots: Sequence[float]) -> list[float]:
    """Returns the first of each group of equal roots."""
    kept: list[float] = []
    for root in roots:
        if not any(abs(root - other) <= _SAME * max(abs(root), abs(other)) for other in kept):
            kept.append(root)
    return kept


def grid(low: float, high: float, samples: int = SAMPLES) -> list[float]:
    """Returns points in even steps, and also in equal ratios if the range spans decades or has no end."""
    points = {end for end in (low, high) if math.isfinite(end)}
    if len(points) == 2:
        points |= {low + (high - low) * k / samples for k in range(1, samples)}
        if min(abs(low), abs(high)) * 100 > high - low and low * high > 0:
            return sorted(points)
    largest = max(abs(low), abs(high))
    first, last = (
        _DECADES
        if math.isinf(largest)
        else (math.floor(math.log10(largest)) - 6, math.ceil(math.log10(largest)))
    )
    density = max(1, samples // (25 if math.isinf(largest) else 100))
    sizes = [10 ** (k / density) for k in range(first * density, last * density + 1)]
    return sorted(points | {x for x in (0.0, *sizes, *(-size for size in sizes)) if low <= x <= high})


def scan(residual: Residual, points: Sequence[float], most: int = 6) -> RootSearch:
    """Returns the roots among and between sorted `points`, until there are `most`."""
    heights = residual.at_many(points) or [residual.at(x) for x in points]
    samples = list(zip(points, heights, strict=True))
    isolation = residual.isolate(points)
    residual.search = "bounded" if isolation.is_bounded else "sampled"
    samples = _with_edges(residual, sorted([*samples, *_hidden(residual, samples, isolation.points)]))
    search = RootSearch(is_defined=any(not math.isnan(y) for y in heights))
    for x in _exact(residual, samples):
        if len(search.roots) < _MOST_REFINED:
            search.add(residual, x)
    samples = sorted(dict([*samples, *_beside(residual, search.roots, samples)]).items())
    brackets = [
        (one, other)
        for one, other in pairwise(samples)
        if min(one[1], other[1]) < 0 < max(one[1], other[1]) and not math.isnan(one[1] + other[1])
    ]
    for left, middle, right in _dips(samples):
        bottom = _bottom(residual, left[0], right[0], math.copysign(1, middle[1]))
        if bottom[1] * middle[1] < 0 and abs(bottom[1]) > 1e-14 * residual.scale(bottom[0]):
            brackets += [(left, bottom), (bottom, right)]
        elif abs((bottom := min(bottom, middle, key=lambda each: abs(each[1])))[1]) <= 1e-13 * max(
            residual.scale(bottom[0]), abs(left[1]) / 10
        ) and not residual.is_flat(bottom[0]):
            search.add(residual, bottom[0])
    for one, other in sorted(brackets, key=lambda pair: abs(pair[0][0])):
        if len(search.roots) >= most:
            break
        x = _bisected(residual, one[0], other[0])
        size = abs(residual.at(x))
        is_root = size <= 1e-4 * max(abs(one[1]), abs(other[1])) or (
            size == size and size <= 1e-11 * residual.scale(x)
        )
        if is_root:
            search.add(residual, x)
        else:
            search.breaks.append(x)
    has_zero = points[0] <= 0 <= points[-1]
    search.roots = sorted(distinct([residual.or_zero(x) if has_zero else x for x in search.roots]))
    return search


_Sample = tuple[float, float]


def _hidden(residual: Residual, samples: Sequence[_Sample], closer: Sequence[_Sample]) -> Iterator[_Sample]:
    """Returns the closer samples that show a root which the first ones do not. The others would only add noise."""
    points = [x for x, _ in samples]
    for after, group in groupby(closer, key=lambda sample: bisect(points, sample[0])):
        inside, ends = [(x, y) for x, y in group if math.isfinite(y)], samples[after - 1 : after + 1]
        if not inside or len(ends) < 2:
            continue
        # Each run of one sign is shown by its highest sample, which is the least likely to be noise.
        runs = [
            max(run, key=lambda each: abs(each[1])) for _, run in groupby(inside, lambda each: each[1] > 0)
        ]
        heights = [y for _, y in (ends[0], *runs, ends[1]) if not math.isnan(y)]
        turns = sum(one * other < 0 for one, other in pairwise(heights))
        lowest = min(inside, key=lambda each: abs(each[1]))
        if turns > (ends[0][1] * ends[1][1] < 0):
            yield from (each for each in runs[:_MOST_REFINED] if residual.is_beyond_noise(each[0]))
        elif not turns and abs(lowest[1]) < 1e-6 * min(abs(ends[0][1]), abs(ends[1][1])):
            # The function almost touches the axis, so there may be a double root.
            yield lowest


def _exact(residual: Residual, samples: Sequence[_Sample]) -> list[float]:
    """Returns the samples that are roots, leaving out those where the terms have merely cancelled or underflowed."""
    zeros = [x for x, y in samples if y == 0]
    if 0.0 in zeros:
        reach = 1e-4 * min(1.0, max(abs(samples[0][0]), abs(samples[-1][0])))
        zeros = [x for x in zeros if not 0 < abs(x) < reach]
    if any(y != 0 for _, y in samples):
        for ordered in (samples, samples[::-1]):
            if abs(ordered[0][0]) >= 10.0 ** (_DECADES[1] - 1):
                tail = {x for x, _ in ordered[: next(k for k, (_, y) in enumerate(ordered) if y != 0)]}
                zeros = [x for x in zeros if x not in tail]
    ends = [
        x
        for x, y in (samples[0], samples[-1])
        if 0 < abs(y) <= 1e-13 * residual.scale(x) and not residual.is_flat(x) and not residual.fades(x)
    ]
    return [*ends, *sorted(zeros, key=abs)]


def _beside(residual: Residual, roots: Sequence[float], samples: Sequence[_Sample]) -> list[_Sample]:
    """Returns samples on both sides of each root.

    A sample that is a root shows no change of sign, and so would hide another root close to it.
    """
    points = [root * share for root in roots for share in (1 - 1e-6, 1 + 1e-6)]
    inside = [(x, residual.at(x)) for x in points if samples[0][0] < x < samples[-1][0]]
    return [(x, y) for x, y in inside if not math.isnan(y) and abs(y) > 1e-13 * residual.scale(x)]


def _with_edges(residual: Residual, samples: list[_Sample]) -> list[_Sample]:
    """Adds a sample at each edge of the region where the function is defined, since a root may lie close to it."""
    edges = [(one, other) for one, other in pairwise(samples) if math.isnan(one[1]) != math.isnan(other[1])]
    for one, other in edges[:_MOST_REFINED]:
        inside, outside = (other, one[0]) if math.isnan(one[1]) else (one, other[0])
        for _ in range(40):
            middle = (inside[0] + outside) / 2
            height = residual.at(middle)
            inside, outside = (inside, middle) if math.isnan(height) else ((middle, height), outside)
        samples.append(inside)
    return sorted(dict(samples).items())


def _dips(samples: Sequence[_Sample]) -> list[tuple[_Sample, _Sample, _Sample]]:
    """Returns the samples at which the function turns away from the axis again, since two roots may hide beside them."""
    dips = [
        (left, middle, right)
        for left, middle, right in zip(samples, samples[1:], samples[2:], strict=False)
        if left[1] * middle[1] > 0 < right[1] * middle[1]
        and abs(left[1]) > abs(middle[1]) <= abs(right[1])
        and abs(middle[1]) < 0.9 * max(abs(left[1]), abs(right[1]))
    ]
    return sorted(dips, key=lambda dip: abs(dip[1][1]))[:_MOST_REFINED]


def _bottom(residual: Residual, low: float, high: float, sign: float) -> _Sample:
    from scipy.optimize import minimize_scalar  # It takes longer to import than most calculations take.

    def height(share: float) -> float:
        y = residual.at(low + (high - low) * float(share))
        return 1e300 if math.isnan(y) else sign * y

    with np.errstate(all="ignore"):
        share = float(minimize_scalar(height, bounds=(0, 1), method="bounded", options={"xatol": 1e-12}).x)
    return low + (high - low) * share, sign * height(share)


def _bisected(residual: Residual, low: float, high: float) -> float:
    def height(x: float) -> float:
        # Brent's method stops at a zero, and the caller then finds that it is not a root.
        y = residual.at(x)
        return 0.0 if math.isnan(y) else y

    # Arrays and single numbers may round a residual of nearly nothing to different sides, so the ends may agree.
    return float(narrowed(height, low, high, 1e-22 * (high - low) or 5e-324))


def follow(residual: Residual, guess: float, samples: int = SAMPLES) -> RootSearch:
    """Returns the root that Newton's method reaches from `guess` or, where it cannot, the nearest one."""
    x, y = guess, residual.at(guess)
    for _ in range(0 if math.isnan(y) else 100):
        # On its way to a double root at zero, x may become so small that a share of it is nothing.
        step = 1e-7 * abs(x) or 1e-10
        slope = (residual.at(x + step) - y) / step
        if y == 0 or math.isnan(slope) or not slope:
            break
        move = -y / slope
        # At the root itself the move is lost in the last bit, and halving it further would only waste trials.
        nearer = ((each, residual.at(each)) for k in range(30) if (each := x + move / 2**k) != x)
        if not (better := next((each for each in nearer if abs(each[1]) < abs(y)), None)):
            break
        x, y = better
    if abs(x) < 1e-14 * abs(guess) and residual.at(0.0) == 0:
        x = 0.0
    if residual.vanishes(x) and (x == guess or not residual.is_flat(x)) and not residual.is_hole(x):
        return RootSearch([residual.or_zero(x)], is_defined=True)
    reach = [(abs(guess) or 1.0) * 10 ** (-6 + 18 * k / samples) for k in range(samples + 1)]
    search = scan(
        residual,
        sorted({guess, *(guess + each for each in reach), *(guess - each for each in reach)}),
        most=samples,
    )
    search.roots = sorted(search.roots, key=lambda root: abs(root - guess))[:1]
    return search
