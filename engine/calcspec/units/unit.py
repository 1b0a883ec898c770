"""This module defines a unit, and conversion between it and SI."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import field
from decimal import Decimal
from typing import Any, TypeVar

from calcspec.compact import compact
from calcspec.units.dimension import DIMENSIONLESS, MIXED, Dimension
from calcspec.units.factors import Factors, spell

_Number = TypeVar("_Number")


@compact
class Unit:
    """Two spellings of the same factors, such as `KN/m2` and `kN/m²`, are equal."""

    text: str = field(compare=False)
    scale: float
    dimension: Dimension
    factors: Factors
    flavour: str = ""
    """This separates units of one dimension: degrees, cycles, angular, celsius, fahrenheit, kelvin and difference."""
    ratio: tuple[int, int] = field(default=(1, 1), compare=False, repr=False)
    """This is the scale before rounding, as numerator and denominator."""
    entries: tuple[Unit, ...] = field(default=(), repr=False)
    """For an array of mixed units, this holds the unit of each entry of a vector, or of each row of a matrix."""

    def __hash__(self) -> int:
        return hash(self.scale)

    @property
    def pretty(self) -> str:
        return spell(self.factors)

    @property
    def is_angle(self) -> bool:
        """Returns whether it is an angle alone, such as deg or mrad."""
        if len(self.factors) != 1:
            return False
        symbol, exponent = self.factors[0]
        return exponent == 1 and symbol.endswith(("°", "rad"))

    def at(self, position: Sequence[int]) -> Unit:
        """Returns the unit of one entry, or of one row, of an array in this unit. Positions count from 0."""
        unit = self
        for place in position:
            unit = unit.entries[place] if unit.entries else unit
        return unit

    def to_si(self, number: _Number) -> _Number:
        """A float is converted as the decimal that it prints as, so 1.005 kN is exactly 1005 N."""
        value: Any = number
        above, below = self.ratio
        if above == below:
            return number
        if isinstance(number, float | int):
            value = _scale_decimal(number, above, below)
        else:
            value = value / float(below) if above == 1 else value * self.scale
        si: _Number = value
        return si

    def from_si(self, value: _Number) -> _Number:
        """Converts from SI. A float that came from `to_si` gets its digits back, if it had at most 15."""
        si: Any = value
        above, below = self.ratio
        if self.entries and bool(getattr(si, "ndim", None)):
            number = si.copy()
            for place, unit in enumerate(self.entries):
                number[place] = unit.from_si(si[place])
        elif above == below:
            return value
        elif isinstance(number := si * float(below) if above == 1 else si / self.scale, float):
            short = float(f"{number:.15g}")
            # Only a few roundings lie between the two if `short` was the number given.
            if 0 < abs(short - number) <= 6e-16 * abs(number) and self.to_si(short) == si:
                number = short
        converted: _Number = number
        return converted


def _scale_decimal(number: float, above: int, below: int) -> float:
    if not number or not math.isfinite(number):
        return float(number)
    numerator, denominator = Decimal(repr(float(number))).as_integer_ratio()
    try:
        return numerator * above / (denominator * below)
    except OverflowError:
        return math.copysign(math.inf, number)


def mixed_unit(entries: Sequence[Unit]) -> Unit:
    """Returns the unit of an array whose entries differ.

    It leaves a single value in SI, since that value's place is not known.
    """
    text = f"[{', '.join(each.text or '1' for each in entries)}]"
    return Unit(text, 1.0, MIXED, (("SI", 1),), entries=tuple(entries))


PURE = Unit("", 1.0, DIMENSIONLESS, ())
