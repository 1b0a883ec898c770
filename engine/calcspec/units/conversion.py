"""Which units may stand for which, and the SI value of an input."""

from __future__ import annotations

import math

from calcspec.diagnostics import CalcError, fault
from calcspec.units.catalogue import catalogue
from calcspec.units.dimension import ACCELERATION
from calcspec.units.factors import spell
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
    frozenset({"angle", "fraction"}): (
        "a slope and its angle are different numbers",
        "a slope is the tangent of its angle: give the value in `{}`",
    ),
}


def require_convertible(given: Unit, wanted: Unit) -> None:
    """Raises CalcError, without a place, unless a value in `given` can be taken for one in `wanted`."""
    if given.dimension != wanted.dimension:
        raise fault(f"expected {_named(wanted)}, but got {_named(given)}", hint=_mend(given, wanted))
    if clash := _CLASHES.get(frozenset((_sort(given), _sort(wanted)))):
        reason, mend = clash
        raise fault(
            f"cannot convert `{given.text}` to `{wanted.text}`: {reason}", hint=mend.format(wanted.text)
        )


def read_value(text: str, unit: Unit, decimal: str = ".") -> float:
    """The SI value of a quantity such as `350 mm`, or of a bare number taken in `unit`."""
    number, given, _ = parse_quantity(text, decimal)
    if given is not None:
        require_convertible(given, unit)
    value = (given or unit).to_si(number)
    if math.isinf(value) or (number and not value):
        size = "large" if value else "small"
        raise fault(f"`{text.strip()}` is too {size} to calculate with", hint="check its exponent")
    return value


def _sort(unit: Unit) -> str:
    if len(unit.factors) == 1 and (kind := catalogue().definitions[unit.factors[0][0]].kind):
        return kind
    return unit.flavour


def _named(unit: Unit) -> str:
    words = unit.dimension.describe()
    if not unit.factors:
        return words
    if words.startswith("a quantity in"):
        return f"a quantity in {unit.pretty}"
    return f"{'an angle' if _sort(unit) == 'angle' else words} ({unit.pretty})"


def _mend(given: Unit, wanted: Unit) -> str:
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
