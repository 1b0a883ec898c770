"""This module defines physical dimensions, with exact exponents."""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache

from calcspec import limits
from calcspec.compact import compact
from calcspec.diagnostics import fault
from calcspec.units.factors import Exponent, Factors, simplest, spell

# Without a bound, a long chain of roots would make exponents with thousands of digits.
_LARGEST_DENOMINATOR = 10**30


@compact
class Dimension:
    """An angle has no dimension. Arithmetic raises CalcError when an exponent passes `limits.EXPONENT`."""

    mass: Exponent = 0
    length: Exponent = 0
    time: Exponent = 0
    temperature: Exponent = 0

    def __hash__(self) -> int:
        return hash((self.mass, self.length, self.time, self.temperature))

    @property
    def exponents(self) -> tuple[Exponent, Exponent, Exponent, Exponent]:
        return (self.mass, self.length, self.time, self.temperature)

    def __mul__(self, other: Dimension) -> Dimension:
        if self is DIMENSIONLESS or other is DIMENSIONLESS:
            return other if self is DIMENSIONLESS else self
        return _product(self.exponents, other.exponents, 1)

    def __truediv__(self, other: Dimension) -> Dimension:
        return _product(self.exponents, other.exponents, -1)

    def __pow__(self, power: Exponent) -> Dimension:
        return _product((0, 0, 0, 0), self.exponents, power)

    def describe(self) -> str:
        """Returns words for a message, such as "a pressure"."""
        return _NAMES.get(self) or f"a quantity in {spell(self.customary_factors())}"

    def customary_factors(self) -> Factors:
        """Returns this dimension in kN, m and s, or in t where it is a mass rather than a force."""
        mass, length, time, temperature = self.exponents
        powers: list[tuple[str, Exponent]]
        if time == 0:
            powers = [("t", mass), ("m", length), ("K", temperature)]
        else:
            powers = [("kN", mass), ("m", length - mass), ("s", time + 2 * mass), ("K", temperature)]
        powers.sort(key=lambda factor: factor[1] < 0)
        return tuple((symbol, simplest(exponent)) for symbol, exponent in powers if exponent)


@lru_cache(maxsize=4096)
def _product(left: tuple[Exponent, ...], right: tuple[Exponent, ...], power: Exponent) -> Dimension:
    exponents = [simplest(a + b * power) for a, b in zip(left, right, strict=True)]
    for exponent in exponents:
        require_modest(exponent)
    return Dimension(*exponents)


def require_modest(exponent: Exponent) -> None:
    if not -limits.EXPONENT <= exponent <= limits.EXPONENT or exponent.denominator > _LARGEST_DENOMINATOR:
        raise fault(
            "the exponent of a unit is out of range",
            hint=f"it must be a simple fraction between -{limits.EXPONENT} and {limits.EXPONENT}",
        )


DIMENSIONLESS = Dimension()
ACCELERATION = Dimension(0, 1, -2)
MIXED = Dimension(temperature=Fraction(1, 9973))
"""It stands for the dimensions of an array whose entries differ. No real quantity has it, so it matches none."""

_NAMES = {
    DIMENSIONLESS: "a pure number",
    MIXED: "an array of mixed units",
    ACCELERATION: "an acceleration",
    Dimension(0, 1): "a length",
    Dimension(0, 2): "an area",
    Dimension(0, 3): "a volume",
    Dimension(0, 4): "a second moment of area",
    Dimension(0, -1): "an inverse length",
    Dimension(0, 0, 1): "a time",
    Dimension(0, 0, -1): "a frequency",
    Dimension(0, 1, -1): "a velocity",
    Dimension(0, 3, -1): "a flow rate",
    Dimension(0, 0, 0, 1): "a temperature difference",
    Dimension(1): "a mass",
    Dimension(1, -1): "a mass per length",
    Dimension(1, -2): "a mass per area",
    Dimension(1, -3): "a density",
    Dimension(1, 2): "a mass moment of inertia",
    Dimension(1, 0, -1): "a damping coefficient",
    Dimension(1, 1, -2): "a force",
    Dimension(1, 0, -2): "a force per length",
    Dimension(1, -1, -2): "a pressure",
    Dimension(1, -2, -2): "a force per volume",
    Dimension(1, 2, -2): "a moment",
    Dimension(1, 3, -2): "a bending stiffness",
    Dimension(1, 2, -3): "a power",
}
