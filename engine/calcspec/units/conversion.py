"""This module says which units may stand for which, and gives the SI value of an input."""

from __future__ import annotations

import math
from fractions import Fraction

from calcspec.diagnostics import CalcError, fault
from calcspec.units.catalogue import catalogue
from calcspec.units.dimension import ACCELERATION, DIMENSIONLESS
from calcspec.units.factors import spell
from calcspec.units.notations import FRACTION, ODDS, SLOPE
from calcspec.units.parsing import parse_unit
from calcspec.units.quantity import parse_quantity
from calcspec.units.unit import Unit

_WEIGHTS = {"g": "gf", "kg": "kgf", "t": "tf", "lbm": "lbf"}
_MASSES = {weight: mass for mass, weight in _WEIGHTS.items()}
_CLASHES = {
    frozenset({"cycles", "angular"}): (
        "one counts cycles and the other measures an angle",
        "a cycle is 2π rad: apply that factor yourself, and give the value in `{}`",
    ),
    frozenset({"celsius", "kelvin"}): (
        "a temperature would shift by 273.15 and a difference would not",
        "give the value in `{}`",
    ),
    **{
        frozenset({"fahrenheit", other}): (
            "a temperature and a difference of temperature convert differently",
            "give the value in `{}`, or a difference in `delta_degF`",
        )
        for other in ("celsius", "kelvin", "difference")
    },
    frozenset({"vulgar", "fraction"}): (
        "1/200 could be 0.5 % or 0.005 %",
        "write a decimal number in `{}`, or a slope as 1:200",
    ),
    frozenset({"odds", "angle"}): (
        "either number of this ratio could be the rise",
        "mark them, as in `2H:1V`, or give the angle in `{}`",
    ),
    frozenset({"slope", "angle"}): ("a slope and its angle are different numbers", "give the angle in `{}`"),
    frozenset({"angle", "fraction"}): (
        "a slope and its angle are different numbers",
        "a slope is the tangent of its angle: give the value in `{}`",
    ),
}


def require_convertible(given: Unit, wanted: Unit) -> None:
    """Raises CalcError, without a place, unless a value in `given` can be taken for one in `wanted`."""
    if given.dimension != wanted.dimension:
        raise fault(f"expected {_named(wanted)}, but got {_named(given)}", hint=_mend(given, wanted))
    sorts = frozenset((_sort(given), _sort(wanted)))
    if sorts == {"fahrenheit", ""} and (given.factors + wanted.factors).count(("°C", 1)):
        sorts = frozenset({"fahrenheit", "celsius"})
    if clash := _CLASHES.get(sorts):
        reason, mend = clash
        what = f"`{given.text}`" if given.text else "this"
        raise fault(f"cannot convert {what} to `{wanted.text}`: {reason}", hint=mend.format(wanted.text))


def si_value(number: float, given: Unit, wanted: Unit, is_difference: bool = False) -> float:
    """Returns the SI value of a number in `given`, for something that is declared in `wanted`.

    Two conversions are more than a factor: a slope to its angle, and °F to °C unless it `is_difference`.
    """
    if given is SLOPE and wanted.is_angle:
        return math.atan(number)
    if given is FRACTION and (wanted.dimension != DIMENSIONLESS or wanted.flavour == "degrees"):
        return wanted.to_si(number)
    if given.flavour == "fahrenheit" or wanted.flavour == "fahrenheit":
        if is_difference and given.dimension == wanted.dimension:
            return given.to_si(number)
        if wanted.factors == (("°C", 1),):
            return float((Fraction(repr(number)) - 32) * 5 / 9)
        if given.factors == (("°C", 1),):
            return wanted.to_si(float(Fraction(repr(number)) * 9 / 5 + 32))
    if given in (SLOPE, ODDS) and wanted.dimension != DIMENSIONLESS:
        raise fault(f"expected {_named(wanted)}, but got a slope", hint=_mend(given, wanted))
    require_convertible(given, wanted)
    return given.to_si(number)


def read_value(text: str, unit: Unit, is_difference: bool = False) -> float:
    """Returns the SI value of a quantity such as `350 mm`, or of a bare number taken in `unit`."""
    number, given, _ = parse_quantity(text)
    value = unit.to_si(number) if given is None else si_value(number, given, unit, is_difference)
    if math.isinf(value) or (0 < abs(number) < 1 and not value):
        size = "large" if value else "small"
        raise fault(f"`{text.strip()}` is too {size} to calculate with", hint="check its exponent")
    return value


def _sort(unit: Unit) -> str:
    if len(unit.factors) == 1 and (kind := catalogue().definitions[unit.factors[0][0]].kind):
        return kind
    return unit.flavour


def _named(unit: Unit) -> str:
    words = unit.dimension.describe()
    if not unit.factors or unit.entries:
        return words
    if words.startswith("a quantity in"):
        return f"a quantity in {unit.pretty}"
    return f"{'an angle' if _sort(unit) == 'angle' else words} ({unit.pretty})"


def _mend(given: Unit, wanted: Unit) -> str:
    if given.entries or wanted.entries:
        return "take one entry of the array"
    if given.factors == (("g", 1),) and wanted.dimension == ACCELERATION:
        return "`g` is the gram: write `gn` for standard gravity, 9.80665 m/s²"
    for swaps, sort in ((_WEIGHTS, "a mass: for its weight"), (_MASSES, "a force: for the mass")):
        for symbol, _ in given.factors:
            if symbol not in swaps:
                continue
            swapped = spell(tuple((swaps[s] if s == symbol else s, power) for s, power in given.factors))
            if parse_unit(swapped).dimension == wanted.dimension:
                typed = given.text.replace(symbol, swaps[symbol], 1)
                return f"`{symbol}` is {sort}, write `{typed if _spells(typed, swapped) else swapped}`"
    if not wanted.factors:
        return "write the number without a unit"
    return f"give it in `{wanted.text}`, or in another unit of the same kind"


def _spells(text: str, pretty: str) -> bool:
    try:
        return parse_unit(text).pretty == pretty
    except CalcError:
        return False
