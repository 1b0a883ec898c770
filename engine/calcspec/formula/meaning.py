"""This module says what a number stands for, beyond its dimension.

5 %, 0.05 and 2.9° have one dimension, and so have 50 Hz and 50 rad/s, or 20 °C and 20 K. The checker carries a
`Meaning` beside each dimension, and the rules in `kinds/` follow it through the formulas.
"""

from __future__ import annotations

from functools import lru_cache
from typing import Literal

from calcspec.compact import compact, replace
from calcspec.lazy import lazy_pattern
from calcspec.units import DIMENSIONLESS, Unit

Level = Literal["", "reading", "difference", "absolute", "either"]

_NAME_OF_A_DIFFERENCE = lazy_pattern(r"(^|[._])[dDδ]_?([Tt]|θ|theta)|[Dd]elta|[Δ∆]")
_WORD_FOR_A_DIFFERENCE = lazy_pattern(
    r"(?<![a-z])(diff(erence|erential)?|rise|drop|fall|change|range|swing|increase|decrease|variation)(?![a-z])"
    r"|差|変化|上昇|降下|下降|低下|振幅"
)


@compact
class Meaning:
    unit: Unit | None = None
    """This is the unit in which the author thinks of it, where that is more than a dimension: %, deg, Hz or °C."""
    is_stated: bool = False
    """This says whether that unit was written for this very value. Otherwise it was followed through a product."""

    is_bare: bool = False
    """This says whether it comes only from numbers that have no unit, so that nothing says what it measures."""
    constant: float | None = None
    """This is its value, if it is a bare number or a multiple of π that no case can change."""
    usual: float | None = None
    """This is the size of a bare number when the inputs have their defaults."""
    is_weighted: bool = False
    """This says whether it is a product of several variables, as μ·α is."""
    counts: float = 1.0
    """This is what it has been multiplied by to give a number of per cent or of degrees: 100, or 180/π."""
    is_angle: bool = False

    cycles: float = 0.0
    """This is the exponent of cycles in the value. A frequency in Hz has 1, and its square has 2."""
    radians: float = 0.0
    """This is the exponent of radians in the value. Multiplying by 2π turns cycles into radians."""
    pis: float = 0.0
    """This is the power of π in a constant."""
    needs_radians: bool = False
    """This says whether it holds cycles where mechanics has radians, as a torque times a speed in rpm does."""

    level: Level = ""
    """This says what kind of temperature it is.

    A `reading` counts from the zero of °C or °F, and `20[degC]` may be `either`.
    """
    weight: float | None = None
    """This is the sum of the coefficients of the readings in it, if they are fixed: 1 in a mean, 0 in a difference."""

    @property
    def flavour(self) -> str:
        return self.unit.flavour if self.unit else ""

    @property
    def is_degrees(self) -> bool:
        return self.flavour == "degrees"

    @property
    def is_ratio(self) -> bool:
        """Returns whether the author thinks of it as a scaled ratio: %, ‰, με, mm/m or mrad."""
        return self.unit is not None and self.unit.dimension == DIMENSIONLESS and not self.is_degrees


PLAIN = Meaning()


def bare(usual: float | None, is_fixed: bool = False) -> Meaning:
    return Meaning(is_bare=True, constant=usual if is_fixed else None, usual=usual and abs(usual))


@lru_cache(maxsize=1024)
def meaning_of(unit: Unit) -> Meaning:
    """Returns the meaning of a value that is known only by its unit."""
    match unit.flavour:
        case "cycles":
            return Meaning(unit, True, cycles=1)
        case "angular":
            return Meaning(unit, True, radians=1)
        case "celsius" | "fahrenheit":
            return Meaning(unit, True, level="either")
        case "kelvin":
            return Meaning(unit, True)
        case "difference":
            return Meaning(unit, level="difference")
    if unit.dimension != DIMENSIONLESS:
        is_turning = unit.dimension.exponents[:2] == (0, 0) and any(
            each in unit.factors for each in (("rad", 1), ("°", 1))
        )
        return Meaning(radians=1) if is_turning else PLAIN
    is_scaled = unit.scale < 1
    return Meaning(unit if is_scaled else None, is_scaled, is_angle=unit.is_angle)


def meaning_of_name(unit: Unit, name: str, words: str = "", usual: float | None = None) -> Meaning:
    """Returns the meaning of an input or an argument.

    `words` are its symbol and description, and `usual` is its default in SI.
    """
    found = meaning_of(unit)
    if found.level == "either":
        if is_difference(name, words):
            return replace(found, level="difference")
        return replace(found, level="reading", weight=1.0)
    if found.flavour == "kelvin" and is_absolute(usual):
        return replace(found, level="absolute")
    return found if unit.factors else bare(usual)


def is_difference(name: str, words: str = "") -> bool:
    """Returns whether a name or its description speaks of a change of temperature. The unit °C alone does not tell."""
    return bool(
        _NAME_OF_A_DIFFERENCE.search(f"{name} {words}")
        or _WORD_FOR_A_DIFFERENCE.search(f"{name} {words}".lower())
    )


def is_absolute(kelvins: float | None) -> bool:
    """Returns whether a value in K is more likely a temperature than a difference."""
    return kelvins is not None and kelvins >= 200
