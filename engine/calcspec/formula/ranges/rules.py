"""This module runs the built-in functions on intervals of real numbers.

An entry of the table of functions names its rule here.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import reduce

import numpy as np

from calcspec.formula.arithmetic import rounding
from calcspec.formula.ranges.boxes import Boxes
from calcspec.formula.ranges.enclosure import (
    UNKNOWN_VALUE,
    Enclosure,
    Flags,
    Floats,
    Indices,
    Span,
    Truth,
    either,
    powers,
)
from calcspec.formula.residue import CLOSE, RESIDUE

_ONE, _ZERO = Enclosure.fixed(1.0), Enclosure.fixed(0.0)


def _rising(x: Enclosure, function: Callable[[Floats], Floats], slopes: Span, steepest: Floats) -> Enclosure:
    """`steepest` bounds the size of the derivative on the complex disc."""
    return x.through((function(x.low), function(x.high)), function(x.middle), slopes, steepest * x.reach)


def _clearance(distance: Floats, x: Enclosure) -> Floats:
    """Returns how near the complex disc comes to a singular point at `distance` from its centre."""
    return np.maximum(distance - x.reach, 0.0)


def power(boxes: Boxes, base: Enclosure, exponent: Enclosure | float) -> Enclosure:
    if isinstance(exponent, Enclosure):
        return exp(boxes, ln(boxes, base) * exponent)
    if exponent % 1:
        base = boxes.require(base, 0.0)
    elif exponent < 0 and not base.is_fixed and ((base.low < 0) & (base.high > 0)).any():
        boxes.crosses(base, 0.0)
    return base.power(exponent)


def sqrt(boxes: Boxes, x: Enclosure) -> Enclosure:
    return power(boxes, x, 0.5)


def exp(boxes: Boxes, x: Enclosure) -> Enclosure:
    return _rising(x, np.exp, (np.exp(x.low), np.exp(x.high)), np.exp(x.middle + x.reach))


def ln(boxes: Boxes, x: Enclosure) -> Enclosure:
    x = boxes.require(x, 0.0)
    return _rising(x, np.log, powers(x.low, x.high, -1.0), 1 / _clearance(x.middle, x))


def _wave(x: Enclosure, function: Callable[[Floats], Floats], crest: float) -> Span:
    """Returns the bounds of a sine or a cosine, which has its greatest value at `crest`."""
    one, other = (function(end) * (abs(function(end)) >= RESIDUE * abs(end)) for end in (x.low, x.high))
    first, last = ((end - crest) / (2 * math.pi) for end in (x.low, x.high))
    has_crest, has_trough = ~(np.floor(last) < first), ~(np.floor(last - 0.5) < first - 0.5)
    return np.where(has_trough, -1.0, np.minimum(one, other)), np.where(
        has_crest, 1.0, np.maximum(one, other)
    )


def sin(boxes: Boxes, x: Enclosure) -> Enclosure:
    reach = np.expm1(x.reach)
    return x.through(_wave(x, np.sin, math.pi / 2), np.sin(x.middle), _wave(x, np.cos, 0.0), reach)


def cos(boxes: Boxes, x: Enclosure) -> Enclosure:
    least, most = _wave(x, np.sin, math.pi / 2)
    return x.through(_wave(x, np.cos, 0.0), np.cos(x.middle), (-most, -least), np.expm1(x.reach))


def tan(boxes: Boxes, x: Enclosure) -> Enclosure:
    return sin(boxes, x) * power(boxes, cos(boxes, x), -1.0)


def _from_ones(x: Enclosure) -> Floats:
    """Returns the least size of 1 − x² on the complex disc."""
    return _clearance(abs(1 - x.middle), x) * _clearance(abs(1 + x.middle), x)


def asin(boxes: Boxes, x: Enclosure) -> Enclosure:
    x = boxes.require(x, -1.0, 1.0)
    return _rising(x, np.arcsin, powers(1 - x.largest**2, 1 - x.smallest**2, -0.5), _from_ones(x) ** -0.5)


def acos(boxes: Boxes, x: Enclosure) -> Enclosure:
    return -asin(boxes, x) + math.pi / 2


def atan(boxes: Boxes, x: Enclosure) -> Enclosure:
    slopes = 1 / (1 + x.largest**2), 1 / (1 + x.smallest**2)
    return _rising(x, np.arctan, slopes, _clearance(np.hypot(x.middle, 1), x) ** -2.0)


def atan2(boxes: Boxes, y: Enclosure, x: Enclosure) -> Enclosure:
    """On each box this takes y/x or x/y, whichever has a divisor that keeps its sign there."""
    is_right, has_side = x.low > 0, (y.low > 0) | (y.high < 0)
    with boxes.only(~is_right & ~has_side):
        upper = boxes.compare(">=", y, 0.0)
    flat = atan(boxes, y / x)
    angle = either(upper, flat + math.pi, flat - math.pi)
    upright = Enclosure.fixed(np.where(y.low > 0, 0.5, -0.5) * math.pi) - atan(boxes, x / y)
    anywhere = Enclosure(np.float64(-math.pi), np.float64(math.pi), np.nan, -np.inf, np.inf, np.inf)
    angle = either(_decided(boxes, x.high < 0), angle, anywhere)
    return either(_decided(boxes, is_right), flat, either(_decided(boxes, has_side), upright, angle))


def _decided(boxes: Boxes, holds: Flags | bool) -> Truth:
    flags = np.broadcast_to(np.asarray(holds, bool), boxes.count)
    return Truth(flags, ~flags, np.zeros(boxes.low.shape, bool))


def sinh(boxes: Boxes, x: Enclosure) -> Enclosure:
    return _rising(x, np.sinh, (np.cosh(x.smallest), np.cosh(x.largest)), np.cosh(abs(x.middle) + x.reach))


def cosh(boxes: Boxes, x: Enclosure) -> Enclosure:
    values, reach = (np.cosh(x.smallest), np.cosh(x.largest)), np.cosh(abs(x.middle) + x.reach) * x.reach
    return x.through(values, np.cosh(x.middle), (np.sinh(x.low), np.sinh(x.high)), reach)


def tanh(boxes: Boxes, x: Enclosure) -> Enclosure:
    least_cosh = np.maximum(np.sinh(_clearance(abs(x.middle), x)), np.cos(x.reach) * (x.reach < math.pi / 2))
    return _rising(x, np.tanh, (np.cosh(x.largest) ** -2.0, np.cosh(x.smallest) ** -2.0), least_cosh**-2.0)


def asinh(boxes: Boxes, x: Enclosure) -> Enclosure:
    slopes = 1 / np.hypot(x.largest, 1), 1 / np.hypot(x.smallest, 1)
    return _rising(x, np.arcsinh, slopes, 1 / _clearance(np.hypot(x.middle, 1), x))


def acosh(boxes: Boxes, x: Enclosure) -> Enclosure:
    x = boxes.require(x, 1.0)
    return _rising(x, np.arccosh, powers(x.low**2 - 1, x.high**2 - 1, -0.5), _from_ones(x) ** -0.5)


def atanh(boxes: Boxes, x: Enclosure) -> Enclosure:
    x = boxes.require(x, -1.0, 1.0)
    return _rising(x, np.arctanh, powers(1 - x.largest**2, 1 - x.smallest**2, -1.0), 1 / _from_ones(x))


def real(boxes: Boxes, x: Enclosure) -> Enclosure:
    return x


conjugate = real


def imaginary(boxes: Boxes, x: Enclosure) -> Enclosure:
    return _ZERO


def arg(boxes: Boxes, x: Enclosure) -> Enclosure:
    return either(boxes.compare("<", x, 0.0), Enclosure.fixed(math.pi), _ZERO)


def sign(boxes: Boxes, x: Enclosure) -> Enclosure:
    return either(boxes.compare(">", x, 0.0), _ONE, either(boxes.compare("<", x, 0.0), -_ONE, _ZERO))


def _greater(boxes: Boxes, one: Enclosure, other: Enclosure) -> Enclosure:
    """At a corner the value does not jump, so the slope stays between those of its two sides."""
    if one.is_fixed and other.is_fixed:
        return Enclosure.fixed(np.maximum(one.low, other.low))
    sides = boxes.crosses(one, other)
    taken = either(Truth(sides.above, sides.below | ~sides.above, sides.moves & False), one, other)
    low, high = np.fmax(one.low, other.low), np.maximum(one.high, other.high)
    middle = np.maximum(one.middle, other.middle)
    return Enclosure(low + 0 * np.sign(high), high, middle, taken.slope_low, taken.slope_high, taken.reach)


def greatest(boxes: Boxes, *values: Enclosure) -> Enclosure:
    return reduce(lambda one, other: _greater(boxes, one, other), values)


def least(boxes: Boxes, *values: Enclosure) -> Enclosure:
    return -greatest(boxes, *(-value for value in values))


def absolute(boxes: Boxes, x: Enclosure) -> Enclosure:
    result = _greater(boxes, x, -x)
    return Enclosure(x.smallest, x.largest, result.middle, result.slope_low, result.slope_high, result.reach)


def total(boxes: Boxes, *values: Enclosure) -> Enclosure:
    return boxes.total(values or [_ZERO])


def mean(boxes: Boxes, *values: Enclosure) -> Enclosure:
    return total(boxes, *values) / float(len(values))


def _stepped(name: str, offset: float) -> Callable[..., Enclosure]:
    """Builds the rule of a rounding function, for which the numbers from n + offset to n + offset + 1 round to n."""
    rounded = rounding(name)

    def rule(boxes: Boxes, x: Enclosure, step: Enclosure = _ONE) -> Enclosure:
        steps = x / step
        ends = (steps.low, steps.high, (steps.low + steps.high) / 2)
        low, high, count = (np.asarray(rounded(end + np.zeros(boxes.count)), float) for end in ends)
        with boxes.only(low != high):
            above = boxes.compare(">", steps, Enclosure.fixed(count + offset))
            inside = above.both(boxes.compare("<", steps, Enclosure.fixed(count + offset + 1)))
        is_one_step = (low == high) | ~inside.may_fail
        jumps = np.where(is_one_step | (steps.slope_low == 0) & (steps.slope_high == 0), 0.0, np.inf)
        stairs = Enclosure(low, high, np.nan, -jumps, jumps, np.inf)
        return either(_decided(boxes, is_one_step), Enclosure.fixed(count), stairs) * step

    return rule


floor_to_step = _stepped("floor", 0.0)
ceil_to_step = _stepped("ceil", -1.0)
round_to_step = _stepped("round", -0.5)


def interpolated(boxes: Boxes, x: Enclosure, xs: Floats, ys: Floats) -> Enclosure:
    """`xs` rises, and has two entries or more."""
    slack = CLOSE * max(abs(xs[0]), abs(xs[-1]))
    x = boxes.require(x, xs[0] - slack, xs[-1] + slack)
    rates = np.diff(ys) / np.diff(xs)
    low, high = x.low + np.zeros(boxes.count), x.high + np.zeros(boxes.count)
    first, last, piece = (np.searchsorted(xs[1:-1], at) for at in (low, high, (low + high) / 2))
    knots = np.concatenate([[-np.inf], xs[1:-1], [np.inf]])
    with boxes.only(first != last):
        before, after = (boxes.crosses(x, Enclosure.fixed(knots[at])) for at in (piece, piece + 1))
    is_straight = (first == last) | ~(before.below | after.above)
    first, last = np.where(is_straight, piece, first), np.where(is_straight, piece, last)
    at_ends = np.interp(low, xs, ys), np.interp(high, xs, ys)
    inner = _extent(ys, first + 1, np.maximum(last, first + 1))
    values = (
        np.minimum(np.minimum(*at_ends), np.where(is_straight, np.inf, inner[0])),
        np.maximum(np.maximum(*at_ends), np.where(is_straight, -np.inf, inner[1])),
    )
    reach = np.where(is_straight, abs(rates[piece]) * x.reach, np.inf)
    return x.through(values, np.interp(x.middle, xs, ys), _extent(rates, first, last), reach)


def _extent(values: Floats, first: Indices, last: Indices) -> Span:
    """Returns the least and the greatest of each run of entries, with both ends included."""
    runs, padded = np.column_stack([first, last + 1]).ravel(), np.append(values, 0.0)
    order = np.argsort(first, kind="stable")
    # When the runs are sorted, the stretches that numpy reduces between them stay short.
    runs, back = runs.reshape(-1, 2)[order].ravel(), np.argsort(order)
    return np.minimum.reduceat(padded, runs)[::2][back], np.maximum.reduceat(padded, runs)[::2][back]


def picked(boxes: Boxes, data: Floats, offsets: Sequence[Enclosure]) -> Enclosure:
    """Returns an entry of a fixed array. Where an index is not yet decided, it may be any entry."""
    is_one, is_valid, key = np.ones(boxes.count, bool), np.ones(boxes.count, bool), []
    for offset, size in zip(offsets, data.shape, strict=True):
        whole = np.round(offset.low + np.zeros(boxes.count))
        is_one &= (abs(offset.low - whole) <= 1e-9) & (abs(offset.high - whole) <= 1e-9)
        is_valid &= (offset.low > -0.5) & (offset.high < size - 0.5)
        key.append(np.where(is_valid & is_one, whole, 0).astype(int))
    if not data.size:
        return UNKNOWN_VALUE
    any_entry = Enclosure(data.min(), data.max(), np.nan, -np.inf, np.inf, np.inf)
    entry = either(_decided(boxes, is_one), Enclosure.fixed(data[tuple(key)]), any_entry)
    return either(_decided(boxes, is_valid), entry, UNKNOWN_VALUE)
