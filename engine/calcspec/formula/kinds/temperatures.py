"""This module tells temperatures from differences of temperature.

A value in °C is held as its number of °C, and one in °F as its number of °F times 5/9. So each counts from its
own zero, and the engine adds nothing that the report does not show. A formula is sound if moving that zero
would not change its meaning: a difference, a mean, or a reading plus a difference.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from calcspec.diagnostics import CalcError, fault
from calcspec.formula import tree
from calcspec.formula.kinds.terms import Doubts, KindedTerm, constants_of, quantity
from calcspec.formula.meaning import PLAIN, Meaning, is_absolute, is_difference
from calcspec.units import Dimension, Unit, parse_unit

TEMPERATURE = Dimension(temperature=1)
_ABSOLUTE_ZERO = {"celsius": (273.15, "273.15[K]"), "fahrenheit": (459.67 / 1.8, "459.67[degR]")}


def _is_on_a_scale(term: KindedTerm) -> bool:
    return term.meaning.level in ("reading", "either") and term.meaning.flavour in _ABSOLUTE_ZERO


def _is_reading(term: KindedTerm) -> bool:
    return term.meaning.level == "reading"


def _doubt(doubts: Doubts, whole: KindedTerm, reading: KindedTerm) -> None:
    unit = reading.meaning.unit or parse_unit("degC")
    zero, written = _ABSOLUTE_ZERO[unit.flavour]
    doubts.add(
        "kind_reading",
        whole,
        given=quantity(20, unit),
        taken=f"{20 * unit.scale:.4g} K",
        meant=f"{20 * unit.scale + zero:.5g} K",
        zero=written,
        difference="K" if unit.flavour == "celsius" else "delta_degF",
    )


def _require_one_scale(terms: Sequence[KindedTerm]) -> None:
    scales = {each.meaning.flavour: each for each in terms if _is_on_a_scale(each)}
    if len(scales) > 1:
        raise fault(
            "°C and °F count from different zeros",
            *(each.node.span for each in scales.values()),
            hint="convert a temperature in an equation of its own, as in  {eq: T, unit: degC}; "
            "give a difference the unit K or delta_degF",
        )


def _on_two_scales(reading: KindedTerm, other: KindedTerm) -> CalcError:
    unit = reading.meaning.unit
    assert unit
    return fault(
        f"a temperature in {unit.pretty} and one in K count from different zeros",
        reading.node.span,
        other.node.span,
        hint=f"for the absolute temperature, write  {reading.text} + {_ABSOLUTE_ZERO[unit.flavour][1]}; "
        "if it is a difference, declare it in K",
    )


def meet(doubts: Doubts, terms: Sequence[KindedTerm], merged: Meaning) -> Meaning:
    """Checks values that are compared, or among which one is chosen."""
    _require_one_scale(terms)
    reading = next(filter(_is_reading, terms), None)
    if reading is None:
        first = next((each.meaning for each in terms if each.meaning.level == "difference"), merged)
        first = first if first.level else next((each.meaning for each in terms if each.meaning.level), merged)
        return replace(merged, unit=first.unit, level=first.level)
    for other in terms:
        if other.meaning.flavour == "kelvin" and not _is_reading(other):
            if reading.meaning.is_stated and other.meaning.is_stated:
                raise _on_two_scales(reading, other)
            _doubt(doubts, reading, reading)
    return replace(merged, unit=reading.meaning.unit, level="reading", weight=reading.meaning.weight)


def of_sum(doubts: Doubts, terms: Sequence[KindedTerm], merged: Meaning) -> Meaning:
    zeros = [each for each in terms if _is_absolute_zero(each)]
    others = [each for each in terms if each not in zeros]
    _require_one_scale(others)
    readings = list(filter(_is_reading, others))
    if any(each.dimension not in (TEMPERATURE, None) for each in terms):
        # In k0 + b·T the constant goes with the scale, and in m·c·T1 − m·c·T2 the zero cancels.
        is_sound = len(readings) < len(terms) or len({each.power for each in readings}) > 1
        return replace(merged, unit=None, level="") if is_sound else readings[0].meaning
    if zeros and zeros[0].power > 0 and any(map(_is_on_a_scale, others)):
        _require_its_own_zero(zeros[0], next(filter(_is_on_a_scale, others)))
        return Meaning(parse_unit("K"), level="absolute")
    if zeros and zeros[0].power < 0 and not readings:
        return Meaning(parse_unit(_scale_of(zeros[0])), level="reading", weight=1.0)
    if not readings:
        absolutes = sum(each.power for each in terms if each.meaning.level == "absolute")
        if any(each.meaning.level == "absolute" for each in terms):
            return replace(merged, unit=parse_unit("K"), level="absolute" if absolutes > 0 else "difference")
        scaled = next(filter(_is_on_a_scale, terms), None)
        return (
            replace(merged, unit=scaled.meaning.unit, level="either")
            if scaled
            else meet(doubts, terms, merged)
        )
    if any(each.meaning.level == "absolute" for each in terms):
        _doubt(doubts, readings[0], readings[0])
    found = replace(merged, unit=readings[0].meaning.unit, level="reading", weight=None)
    weights = [each.meaning.weight * each.power for each in readings if each.meaning.weight is not None]
    signs = {each.power for each in readings}
    if len(weights) < len(readings):
        if len(readings) == len(terms) == 2 and len(signs) > 1:
            return replace(found, level="difference")
        return replace(found, level="either", weight=0.0) if len(signs) > 1 else found
    weight = round(sum(weights), 9)
    if weight == 0:
        return replace(found, level="difference")
    # T − 20 °C is a difference if the 20 °C is a reading, and a reading if it is a difference.
    if any(each.meaning.level == "either" and each.power * weight < 0 for each in terms):
        return replace(found, level="either", weight=0.0)
    return replace(found, weight=weight)


def _is_absolute_zero(term: KindedTerm) -> bool:
    size = term.meaning.usual
    return (
        size is not None
        and term.dimension == TEMPERATURE
        and any(abs(size - zero) < 0.2 for zero, _ in _ABSOLUTE_ZERO.values())
    )


def _scale_of(zero: KindedTerm) -> str:
    return "degC" if (zero.meaning.usual or 0) > 270 else "degF"


def _require_its_own_zero(zero: KindedTerm, reading: KindedTerm) -> None:
    if parse_unit(_scale_of(zero)).flavour != reading.meaning.flavour:
        hint = f"add {_ABSOLUTE_ZERO[reading.meaning.flavour][1]}"
        raise fault("this is the zero of another scale of temperature", zero.node.span, hint=hint)


def of_product(doubts: Doubts, whole: KindedTerm, factors: Sequence[KindedTerm], found: Meaning) -> Meaning:
    """Returns the meaning of a product.

    A multiple of a reading may still become part of a mean, so `settle` judges it later.
    """
    levelled = [each for each in factors if each.meaning.level]
    readings = list(filter(_is_reading, levelled))
    if not readings:
        if whole.dimension != TEMPERATURE or sum(each.power for each in levelled) != 1:
            return found
        first = next(each.meaning for each in levelled if each.power > 0)
        return replace(found, unit=first.unit, level=first.level)
    # α·T and T/100[degC] are the forms of a law that was fitted on this scale, or of a T that is a change.
    is_fitted = any(
        (each.dimension and each.dimension**each.power == TEMPERATURE**-1)
        and (each.power > 0 or (each.is_literal and _is_on_a_scale(each)))
        for each in factors
    )
    if len(readings) > 1 or readings[0].power < 0:
        _doubt(doubts, whole, readings[0])
        return found
    reading = readings[0].meaning
    if is_fitted:
        return found
    others = [each for each in factors if each is not readings[0]]
    constants = [
        math.copysign(size, each.meaning.constant or 0) for each in others for size in constants_of([each])
    ]
    is_known = reading.weight is not None and len(constants) == len(others)
    weight = (reading.weight or 0) * math.prod(constants) if is_known else None
    return replace(found, unit=reading.unit, level="reading", weight=weight)


def not_linear(doubts: Doubts, whole: KindedTerm, argument: KindedTerm, is_radiation: bool = False) -> None:
    """Checks a power, a root or a logarithm of a temperature reading. A fourth power is never that of a difference."""
    if _is_reading(argument) or (is_radiation and _is_on_a_scale(argument)):
        _doubt(doubts, whole, argument)


def declare(doubts: Doubts, term: KindedTerm, wanted: KindedTerm) -> None:
    if wanted.meaning.level != "difference":
        _require_one_scale([term, wanted])
    if _is_reading(term) and wanted.meaning.flavour in ("kelvin", "difference"):
        if term.meaning.is_stated:
            raise _on_two_scales(term, wanted)
        _doubt(doubts, term, term)
    elif _is_on_a_scale(wanted):
        if term.meaning.flavour == "kelvin" and term.meaning.is_stated and term.meaning.level != "difference":
            raise fault(
                f"a temperature in K and one in {wanted.unit.pretty if wanted.unit else '°C'} count from different zeros",
                term.node.span,
                hint=f"for a temperature, write  {term.text} - {_ABSOLUTE_ZERO[wanted.meaning.flavour][1]}; "
                "for a difference, write  unit: K",
            )
        if term.meaning.level == "absolute":
            doubts.add("kind_absolute", term, zero=_ABSOLUTE_ZERO[wanted.meaning.flavour][1])


def settle(doubts: Doubts, term: KindedTerm) -> Meaning:
    """Judges a value at the point where it is named or compared."""
    if not _is_reading(term) or term.dimension in (TEMPERATURE, None):
        return term.meaning
    _doubt(doubts, term, term)
    return PLAIN


def named(found: Meaning, unit: Unit | None, name: str, words: str) -> Meaning:
    """Returns the meaning of an equation whose formula has the meaning `found`, and which may declare a `unit`."""
    level = found.level
    is_on_a_scale = unit.flavour in _ABSOLUTE_ZERO if unit else level == "either"
    if is_on_a_scale and is_difference(name, words):
        level = "difference"
    elif is_on_a_scale and level in ("", "either"):
        # What is written out in °C is a reading, as an input is. What is computed from heat may be either.
        level = "reading" if level and found.weight is None else "either"
    elif unit and not is_on_a_scale and level not in ("absolute", "difference"):
        level = "absolute" if is_absolute(found.usual) else ""
    weight = (found.weight or 1.0) if level == "reading" else found.weight
    is_stated = bool(unit and unit.flavour) or found.is_stated
    own = unit if unit and unit.flavour else None if unit else found.unit
    return Meaning(own, is_stated, usual=found.usual, level=level, weight=weight)


def shown_unit(meaning: Meaning) -> Unit | None:
    """A difference is shown in K. The unit has no flavour, since the author did not choose it."""
    if meaning.flavour not in _ABSOLUTE_ZERO or not meaning.unit:
        return None
    if meaning.level == "reading" or (
        meaning.level == "either" and (meaning.is_stated or meaning.flavour != "celsius")
    ):
        return parse_unit("°F") if meaning.flavour != "celsius" else replace(parse_unit("°C"), flavour="")
    return replace(parse_unit("Δ°F" if meaning.flavour == "fahrenheit" else "K"), flavour="")


def converted(formula: tree.Node, found: Meaning, unit: Unit | None) -> tree.Node:
    """Returns the formula of an equation whose `unit` is the other scale, with the 32 °F between the zeros written out."""
    is_reading = found.level == "reading" or (found.level == "either" and found.weight is None)
    if not is_reading or unit is None or {found.flavour, unit.flavour} != _ABSOLUTE_ZERO.keys():
        return formula
    step = parse_unit("Δ°F")
    offset = tree.Number("32", step.to_si(32.0), step, span=formula.span)
    sign = "+" if unit.flavour == "fahrenheit" else "-"
    return tree.Sum((formula, offset), (sign,), span=formula.span)
