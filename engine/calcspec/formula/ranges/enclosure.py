"""This module does the arithmetic of intervals, on many boxes at once.

Bounds are not rounded outwards, so they hold to within the rounding of the formula itself. A bound that is not
known is NaN or infinite. Callers switch numpy's warnings off.
"""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]
Indices: TypeAlias = NDArray[np.intp]
Numbers: TypeAlias = Floats | float


class Enclosure:
    """This is what is known of a real value on each box. Slopes have one row for each variable."""

    __slots__ = ("high", "low", "middle", "reach", "slope_high", "slope_low")
    low: Floats
    high: Floats
    middle: Floats
    """This is the value at the centre of the box."""
    slope_low: Floats
    slope_high: Floats
    reach: Floats
    """This says how far the value can move from `middle` on a complex disc around the box. It bounds a quadrature."""

    def __init__(
        self,
        low: Numbers,
        high: Numbers,
        middle: Numbers,
        slope_low: Numbers,
        slope_high: Numbers,
        reach: Numbers,
    ) -> None:
        # A single number stands for an array that has it on every box, and is read as one.
        self.low, self.high, self.middle = low, high, middle  # type: ignore[assignment]
        self.slope_low, self.slope_high, self.reach = slope_low, slope_high, reach  # type: ignore[assignment]

    @classmethod
    def fixed(cls, value: Numbers) -> Enclosure:
        """Returns a value that is the same all over each box."""
        value = np.float64(value) if isinstance(value, float) else value
        return cls(value, value, value, 0.0, 0.0, 0.0)

    @property
    def is_fixed(self) -> bool:
        return self.low is self.high

    @property
    def largest(self) -> Floats:
        return np.maximum(abs(self.low), abs(self.high))

    @property
    def smallest(self) -> Floats:
        return np.maximum(np.maximum(self.low, -self.high), 0.0)

    def __neg__(self) -> Enclosure:
        if self.is_fixed:
            return Enclosure.fixed(-self.low)
        return Enclosure(-self.high, -self.low, -self.middle, -self.slope_high, -self.slope_low, self.reach)

    def __add__(self, other: Enclosure | float) -> Enclosure:
        other = enclosed(other)
        if self.is_fixed:
            return Enclosure.fixed(self.low + other.low) if other.is_fixed else other + self
        low, high, middle = self.low + other.low, self.high + other.high, self.middle + other.middle
        if other.is_fixed:
            return Enclosure(low, high, middle, self.slope_low, self.slope_high, self.reach)
        slopes = self.slope_low + other.slope_low, self.slope_high + other.slope_high
        return Enclosure(low, high, middle, *slopes, self.reach + other.reach)

    def __sub__(self, other: Enclosure | float) -> Enclosure:
        return self + -other

    def __mul__(self, other: Enclosure | float) -> Enclosure:
        other = enclosed(other)
        if self.is_fixed:
            return Enclosure.fixed(self.low * other.low) if other.is_fixed else other * self
        if other.is_fixed:
            factor = other.low
            return Enclosure(
                *scaled(self.low, self.high, factor),
                self.middle * factor,
                *scaled(self.slope_low, self.slope_high, factor),
                self.reach * abs(factor),
            )
        if other is self:
            return self.power(2.0)
        one = product(self.slope_low, self.slope_high, other.low, other.high)
        two = product(other.slope_low, other.slope_high, self.low, self.high)
        return Enclosure(
            *product(self.low, self.high, other.low, other.high),
            self.middle * other.middle,
            one[0] + two[0],
            one[1] + two[1],
            abs(self.middle) * other.reach + (abs(other.middle) + other.reach) * self.reach,
        )

    def __truediv__(self, other: Enclosure | float) -> Enclosure:
        return self * enclosed(other).power(-1.0)

    def through(self, values: Span, middle: Numbers, slopes: Span, reach: Numbers) -> Enclosure:
        """Applies a function to this value, given the bounds of that function and of its derivative."""
        if self.is_fixed:
            return Enclosure.fixed(middle)
        return Enclosure(*values, middle, *product(self.slope_low, self.slope_high, *slopes), reach)

    def power(self, exponent: float) -> Enclosure:
        """For an exponent that is not whole, only the part of the base from zero up counts."""
        if exponent in (0, 1):
            return self if exponent else Enclosure.fixed(1.0)
        if self.is_fixed:
            return Enclosure.fixed(np.power(self.low, exponent))
        size = abs(self.middle)
        if exponent > 0 and exponent % 1 == 0:
            reach = exponent * (size + self.reach) ** (exponent - 1) * self.reach
        else:
            nearest = np.maximum(size - self.reach, 0.0)
            steepest = np.maximum(nearest ** (exponent - 1), (size + self.reach) ** (exponent - 1))
            reach = np.where(nearest > 0, abs(exponent) * steepest * self.reach, np.inf)
        slopes = scaled(*powers(self.low, self.high, exponent - 1), exponent)
        if exponent < 0:
            # Across a pole the value leaps upwards, though its derivative is negative on both sides.
            slopes = slopes[0], np.where((self.low < 0) & (self.high > 0), np.inf, slopes[1])
        return self.through(powers(self.low, self.high, exponent), self.middle**exponent, slopes, reach)


Span: TypeAlias = tuple[Floats, Floats]


class Truth(NamedTuple):
    """This is a condition on each box. Where it may both hold and fail, `moves` has the variables that it turns with."""

    may_hold: Flags
    may_fail: Flags
    moves: Flags

    def negated(self) -> Truth:
        return Truth(self.may_fail, self.may_hold, self.moves)

    def both(self, other: Truth) -> Truth:
        may_hold, may_fail = self.may_hold & other.may_hold, self.may_fail | other.may_fail
        return Truth(may_hold, may_fail, (self.moves | other.moves) & may_hold & may_fail)


UNKNOWN_VALUE = Enclosure(*(np.float64(np.nan) for _ in range(6)))


def enclosed(value: Enclosure | float) -> Enclosure:
    return value if isinstance(value, Enclosure) else Enclosure.fixed(value)


def scaled(low: Floats, high: Floats, factor: Numbers) -> Span:
    one, other = low * factor, high * factor
    if isinstance(factor, float):
        return (one, other) if factor > 0 else (other, one) if factor else (np.zeros(()), np.zeros(()))
    return np.minimum(one, other), np.maximum(one, other)


def product(low: Floats, high: Floats, other_low: Floats, other_high: Floats) -> Span:
    """Multiplies two intervals. Zero times infinity is NaN, which `fmin` ignores, so the other corners give the bounds."""
    a, b, c, d = low * other_low, low * other_high, high * other_low, high * other_high
    return np.fmin(np.fmin(a, b), np.fmin(c, d)), np.fmax(np.fmax(a, b), np.fmax(c, d))


def powers(low: Floats, high: Floats, exponent: float) -> Span:
    if exponent == 1:
        return low, high
    if exponent % 1:
        ends = np.maximum(low, 0.0) ** exponent, np.power(high + 0.0, exponent)
    elif exponent % 2 == 0:
        ends = np.maximum(np.maximum(low, -high), 0.0) ** exponent, np.maximum(-low, high) ** exponent
    elif exponent > 0:
        ends = low**exponent, high**exponent
    else:
        # A zero at an end takes the sign of the side that the interval lies on.
        has_pole = (low < 0) & (high > 0)
        ends = np.power(low + 0.0, exponent), np.power(-(0.0 - high), exponent)
        ends = np.where(has_pole, np.inf, ends[0]), np.where(has_pole, -np.inf, ends[1])
    return ends if exponent > 0 else (ends[1], ends[0])


def either(truth: Truth, then: Enclosure, otherwise: Enclosure) -> Enclosure:
    """Chooses between two values on each box.

    Where the condition is not decided the value may jump, so its slope has no bound.
    """
    holds, is_open = truth.may_hold, truth.may_hold & truth.may_fail
    taken = Enclosure(
        np.where(holds, then.low, otherwise.low),
        np.where(holds, then.high, otherwise.high),
        np.where(holds, then.middle, otherwise.middle),
        np.where(holds, then.slope_low, otherwise.slope_low),
        np.where(holds, then.slope_high, otherwise.slope_high),
        np.where(holds, then.reach, otherwise.reach),
    )
    if not is_open.any():
        return taken
    slope_low = np.where(is_open, np.minimum(then.slope_low, otherwise.slope_low), taken.slope_low)
    slope_high = np.where(is_open, np.maximum(then.slope_high, otherwise.slope_high), taken.slope_high)
    return Enclosure(
        np.where(is_open, np.minimum(then.low, otherwise.low), taken.low),
        np.where(is_open, np.maximum(then.high, otherwise.high), taken.high),
        np.where(is_open, np.nan, taken.middle),
        np.where(truth.moves, -np.inf, slope_low),
        np.where(truth.moves, np.inf, slope_high),
        np.where(is_open, np.inf, taken.reach),
    )
