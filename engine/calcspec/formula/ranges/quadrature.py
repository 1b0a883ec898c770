"""This module computes integrals, split at their breakpoints, with a bound on the error.

Where the integrand is analytic on a complex disc around a panel, its size on that disc bounds the error of Gauss's
rule (Trefethen, "Is Gauss quadrature better than Clenshaw–Curtis?"). Elsewhere the bounds of its values do. A panel
is cut until one of the two is small, so no peak is too narrow to be found. What is left has its error estimated.
"""

from __future__ import annotations

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from calcspec.diagnostics import CalcError, fault
from calcspec.formula.evaluator import Accuracy
from calcspec.formula.ranges.boxes import DISC
from calcspec.formula.ranges.enclosure import Flags, Floats, Indices
from calcspec.formula.ranges.range_function import Enclosed, RangeFunction, Samples
from calcspec.formula.values import NotInLanes

_POINTS = 20
_ELLIPSE = DISC + math.sqrt(DISC**2 - 1)
_GAUSS_ERROR = 64 / 15 / (_ELLIPSE**2 - 1) / _ELLIPSE ** (2 * _POINTS - 2)
_OF_A_PANEL = 1e-13
"""This is the error allowed to one panel, as a share of the integral of the absolute value."""
_ESTIMATED = 1e-11
_EXTRAPOLATED = 1e-9
_LOOSEST = 1e-7
_ROUNDING = 1e-15
_PARTS = 8
_SINGULAR = 1e-3
"""A panel with no bound is left to extrapolation once it is this share of the stretch that it came from."""
_MOST_PANELS = 40_000
_HALVINGS = 14
_MOST_EXTRAPOLATED = 50
_DECADES = 10.0 ** np.arange(-12, 31)


class _Panels(NamedTuple):
    low: Floats
    high: Floats
    stretch: Indices
    """This says in which of the first stretches each panel lies."""

    def where(self, chosen: Flags) -> _Panels:
        return _Panels(self.low[chosen], self.high[chosen], self.stretch[chosen])

    def halved(self) -> _Panels:
        middle = (self.low + self.high) / 2
        return _Panels(np.append(self.low, middle), np.append(middle, self.high), np.tile(self.stretch, 2))


def integrate(curve: RangeFunction, low: Floats, high: Floats) -> tuple[Samples, Accuracy]:
    """Returns one integral for each lane of the curve, and the accuracy of the worst."""
    count, sign = len(low), np.where(low <= high, 1.0, -1.0)
    low, high = np.minimum(low, high), np.maximum(low, high)
    if np.isfinite(low).all() and np.isfinite(high).all():
        edges, tails = np.column_stack([low, high]), list[_InfiniteTail]()
    elif (low != low[0]).any() or (high != high[0]).any():
        raise NotInLanes
    elif low[0] == high[0]:
        return np.zeros(count), Accuracy(True)
    else:
        curve.may_overflow = True
        row, tails = _stretches(curve, float(low[0]), float(high[0]), count)
        edges = np.tile(row, (count, 1))
    with np.errstate(all="ignore"):
        sums = _Sums(curve, edges)
        sums.run()
        return sums.result(sign, tails)


class _InfiniteTail(NamedTuple):
    """These are the last three stretches towards infinity, and the fault that ended them early."""

    stretches: list[int]
    trouble: CalcError | None


def _stretches(
    curve: RangeFunction, low: float, high: float, count: int
) -> tuple[Floats, list[_InfiniteTail]]:
    """Cuts an infinite range at powers of ten from its end, so that the result does not depend on a unit."""
    start = low if math.isfinite(low) else high if math.isfinite(high) else 0.0
    edges, tails = np.array([start]), []
    if math.isinf(low):
        distances, trouble = _defined(curve, start, -1.0, count)
        edges, tails = np.append(start - distances[::-1], edges), [_InfiniteTail([2, 1, 0], trouble)]
    if math.isinf(high):
        distances, trouble = _defined(curve, start, 1.0, count)
        edges, tails = np.append(edges, start + distances), [*tails, _InfiniteTail([-3, -2, -1], trouble)]
    return edges, tails


def _defined(curve: RangeFunction, start: float, way: float, count: int) -> tuple[Floats, CalcError | None]:
    """Returns the distances of the edges. They end where the integrand can no longer be computed, as at an overflow."""
    distances = _DECADES * max(1.0, 1e3 * abs(start))
    distances = np.append(_DECADES[(distances[0] > _DECADES) & (1e-9 * abs(start) < _DECADES)], distances)
    if count > 1:
        return distances, None
    points = start + way * distances
    is_known = np.isfinite(curve.enclose(points, points).value.middle)

    def trouble_at(distance: float) -> CalcError | None:
        try:
            curve.single([start + way * distance])
        except CalcError as error:
            return error
        return None

    for place in np.flatnonzero(~is_known).tolist():
        if place > 0 and (trouble := trouble_at(float(distances[place]))):
            near, far = distances[place - 1 : place + 1].tolist()
            for _ in range(8):
                middle = math.sqrt(near * far)
                near, far = (near, middle) if trouble_at(middle) else (middle, far)
            last = near / 1.1 ** np.arange(3, -1, -1)
            return np.append(distances[distances < last[0]], last), trouble
    return distances, None


@cache
def _rule(points: int) -> tuple[Floats, Floats]:
    from numpy.polynomial.legendre import leggauss

    return leggauss(points)


class _Sums:
    """This holds the integral, its error and the integral of the absolute value over each of the first stretches."""

    def __init__(self, curve: RangeFunction, edges: Floats) -> None:
        self.curve, self.edges = curve, edges
        self.count, self.each = edges.shape[0], edges.shape[1] - 1
        self.width = np.diff(edges).ravel()
        self.shortest = np.maximum(_SINGULAR * self.width, 2 * _DECADES[0] * (self.each > 1))
        self.value: Samples = np.zeros(self.width.size)
        self.error, self.size = np.zeros(self.width.size), np.zeros(self.width.size)
        self.is_bounded = True

    def scale(self, panels: _Panels, sizes: Floats) -> Floats:
        """Returns the size of each panel's integral, from what is summed so far and the `sizes` of the current panels."""
        owner = panels.stretch // self.each
        summed = self.size.reshape(self.count, -1).sum(axis=1)
        scale: Floats = (summed + np.bincount(owner, sizes, self.count))[owner]
        return scale

    def add(self, panels: _Panels, value: Samples, error: Floats, size: Floats) -> None:
        self.value = self.value.astype(np.result_type(self.value, value))
        for total, part in ((self.value, value), (self.error, error), (self.size, size)):
            np.add.at(total, panels.stretch, part)

    def gauss(self, panels: _Panels, points: int = _POINTS) -> tuple[Samples, Floats]:
        nodes, weights = _rule(points)
        half = (panels.high - panels.low) / 2
        at = (panels.low + half)[:, None] + half[:, None] * nodes
        values = self.curve.at(at.ravel(), np.repeat(panels.stretch // self.each, points)).reshape(at.shape)
        return (values * weights).sum(axis=1) * half, (np.abs(values) * weights).sum(axis=1) * half

    def run(self) -> None:
        panels = _Panels(self.edges[:, :-1].ravel(), self.edges[:, 1:].ravel(), np.arange(self.width.size))
        panels, used = panels.where(self.width > 0), 0
        rough, singular = list[_Panels](), list[_Panels]()
        while panels.low.size:
            found = self.curve.enclose(panels.low, panels.high, panels.stretch // self.each)
            boxes, used = found.boxes, used + panels.low.size
            is_last = used > _MOST_PANELS + 100 * self.count
            if self.count > 1 and (is_last or boxes.opaque.any()):
                raise NotInLanes
            is_open, is_endless = self.settle(panels, found, _LOOSEST / 1e4 if is_last else _OF_A_PANEL)
            is_short = panels.high - panels.low < self.shortest[panels.stretch]
            is_fine = 2 * boxes.radius[0] <= boxes.edge[0]
            is_singular = is_open & (is_fine | is_endless & is_short & ~boxes.undecided & ~boxes.opaque)
            is_lost = np.isnan(found.value.middle) & ~boxes.undecided
            is_rough = is_open & ~is_singular & ((boxes.opaque | is_lost) & ~boxes.located | is_last)
            is_rough &= ~self.hides_peak(panels, found) | is_last
            if self.count > 1 and is_rough.any():
                raise NotInLanes
            singular.append(panels.where(is_singular))
            rough.append(panels.where(is_rough))
            low, high, parent = boxes.split(
                is_open & ~is_singular & ~is_rough, np.where(boxes.located, 1, _PARTS)
            )
            panels = _Panels(low[0], high[0], panels.stretch[parent])
        self.extrapolate(_together([*singular, self.estimate(_together(rough))]))

    def hides_peak(self, panels: _Panels, found: Enclosed) -> Flags:
        """Returns the panels with a narrow peak.

        Coarse bounds give no error, but a slope that is far too steep for the panel shows one.
        """
        value, width = found.value, panels.high - panels.low
        rise = np.maximum(-value.slope_low[0], value.slope_high[0]) * width
        counts = value.largest * width > _OF_A_PANEL * self.scale(
            panels, np.nan_to_num(value.largest * width, posinf=0.0)
        )
        is_steep: Flags = (rise < np.inf) & (rise > _PARTS * value.largest)
        return found.boxes.opaque & counts & is_steep

    def settle(self, panels: _Panels, found: Enclosed, share: float) -> tuple[Flags, Flags]:
        """Adds the panels whose error is small. Gives those that are left, and those whose values have no bound."""
        parts, width = [found.value, *filter(None, [found.imaginary])], panels.high - panels.low
        spread = np.sum([part.high - part.low for part in parts], axis=0)
        reach = np.sum([part.reach for part in parts], axis=0)
        least = np.nan_to_num(found.value.smallest * width, posinf=0.0)
        allowed, error = share * self.scale(panels, least), _GAUSS_ERROR * reach * width / 2
        is_smooth = (
            ~found.boxes.undecided
            & np.isfinite(spread)
            & (error <= np.maximum(allowed, 1e-14 * spread * width))
        )
        is_smooth &= np.isfinite(found.value.middle)
        if is_smooth.any():
            value, size = self.gauss(panels.where(is_smooth))
            self.add(panels.where(is_smooth), value, error[is_smooth], size)
            allowed = share * self.scale(panels, least * ~is_smooth)
        is_fine = width <= found.boxes.edge[0]
        is_slight = ~is_smooth & np.isfinite(spread) & ((spread * width <= allowed) | is_fine)
        if is_slight.any():
            means = [((part.low / 2 + part.high / 2) * width)[is_slight] for part in parts]
            value = means[0] + 1j * means[1] if found.imaginary else means[0]
            self.add(panels.where(is_slight), value, (spread * width)[is_slight] / 2, abs(value))
        return ~is_smooth & ~is_slight, ~np.isfinite(spread)

    def estimate(self, panels: _Panels) -> _Panels:
        """Halves each panel until two rules agree on it. Gives the panels on which they never do."""
        if not panels.low.size:
            return panels
        self.is_bounded = False
        while panels.low.size < _PARTS:
            panels = panels.halved()
        for _ in range(_HALVINGS):
            (value, size), (other, _) = self.gauss(panels), self.gauss(panels, _POINTS // 2 + 1)
            if not np.isfinite(size).all():
                raise _divergence()
            error: Floats = np.abs(value - other)
            agrees = error <= _ESTIMATED * self.scale(panels, size)
            self.add(panels.where(agrees), value[agrees], error[agrees], size[agrees])
            panels = panels.where(~agrees).halved()
            if not 0 < panels.low.size <= _MOST_PANELS:
                break
        return panels

    def extrapolate(self, panels: _Panels) -> None:
        """Integrates panels that have a singular end with QUADPACK, which takes one point at a time."""
        if not panels.low.size:
            return
        if any(isinstance(value, np.ndarray) for value in self.curve.local.values()):
            raise NotInLanes
        if panels.low.size > _MOST_EXTRAPOLATED:
            panels = self.estimate(panels)
        if panels.low.size > _MOST_EXTRAPOLATED:
            raise _divergence()
        self.is_bounded, allowed = False, _EXTRAPOLATED * float(self.size.sum())
        for place in range(panels.low.size):
            panel = panels.where(np.arange(panels.low.size) == place)
            value, error, size = _quadpack(self.curve, panel.low.item(), panel.high.item(), allowed)
            self.add(panel, np.array([value]), np.array([error]), np.array([size]))

    def result(self, sign: Floats, tails: list[_InfiniteTail]) -> tuple[Samples, Accuracy]:
        values, errors, sizes = (each.reshape(self.count, -1) for each in (self.value, self.error, self.size))
        value, error, size = values.sum(axis=1), errors.sum(axis=1), sizes.sum(axis=1)
        for tail in tails:
            first, second, last = values[:, tail.stretches].T
            rest = (sizes + errors)[:, tail.stretches[-1]]
            is_long = rest > 10 * _OF_A_PANEL * size
            # A tail that falls as a power of the distance is a geometric series of decades.
            ratio = last / second
            is_geometric = (abs(ratio) < 0.99) & (abs(ratio - second / first) < 1e-9) & (tail.trouble is None)
            if (is_long & ~is_geometric).any():
                raise tail.trouble if tail.trouble and "overflow" not in str(tail.trouble) else _divergence()
            value = value + np.where(is_long, last * ratio / (1 - ratio), 0.0)
            error = error + np.where(is_long, 1e-10 * rest, rest)
            self.is_bounded &= not is_long.any() and tail.trouble is None
        is_cancelled = (size <= 1e3 * error) & self.is_bounded
        if not (np.isfinite(size) & ((error <= _LOOSEST * size) | is_cancelled)).all():
            raise _divergence()
        error = error + _ROUNDING * size
        share = np.where(size > 0, error / size, 0.0)
        value = np.where(abs(value) <= np.minimum(error, _OF_A_PANEL * size), 0.0, sign * value)
        return value, Accuracy(self.is_bounded, float(error.max()), float(share.max()))


def _together(parts: list[_Panels]) -> _Panels:
    empty = _Panels(np.zeros(0), np.zeros(0), np.zeros(0, np.intp))
    return _Panels(*(np.concatenate(column) for column in zip(empty, *parts, strict=True)))


def _quadpack(
    curve: RangeFunction, low: float, high: float, allowed: float
) -> tuple[float | complex, float, float]:
    from scipy.integrate import quad

    known: dict[float, float | complex] = {}

    def at(x: float) -> float | complex:
        if x not in known:
            try:
                known[x] = curve.single([x])
            except CalcError:
                # Next to a singular end, rounding can put a point on the end itself.
                if min(x - low, high - x) > 1e-11 * abs(x):
                    raise
                raise _divergence() from None
        return known[x]

    size, _, _, *complaint = quad(
        lambda x: abs(at(x)), low, high, epsabs=allowed, epsrel=1e-4, limit=200, full_output=1
    )
    # Extrapolation gives a pole of a high order a finite but negative integral.
    if size < 0 or (complaint and size > allowed):
        raise _divergence()
    value, error, *_ = quad(
        lambda x: at(x).real, low, high, epsabs=allowed, epsrel=1e-10, limit=200, full_output=1
    )
    if any(isinstance(y, complex) for y in known.values()):
        part, more, *_ = quad(
            lambda x: at(x).imag, low, high, epsabs=allowed, epsrel=1e-10, limit=200, full_output=1
        )
        return complex(value, part), error + more, size
    return value, error, size


def _divergence() -> CalcError:
    return fault(
        "the integral does not converge",
        hint="look for a point in the range where the function grows without bound, or for a tail that does not fade",
    )
