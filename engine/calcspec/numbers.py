"""This module writes numbers as people read them. Rounding is half up, on the decimal value."""

from __future__ import annotations

import math
from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache
from typing import TypeVar, assert_never

from calcspec.compact import NamedTuple
from calcspec.formula.values import Array, Parts, SpecFunction, Table, Value, Varying, is_lanes
from calcspec.spec.model import NO_DISPLAY, Display
from calcspec.units import PURE, Unit
from calcspec.words import report_words

_Cell = TypeVar("_Cell")

SIGNIFICANT = 4
MOST_DIGITS = 17
NOTHING = "—"

_CONTEXT = Context(prec=400, rounding=ROUND_HALF_UP)
_SURE_DIGITS = 15
_SURE = f".{_SURE_DIGITS}g"
_GIVEN_DIGITS = 12
_CONVERTED_DIGITS = 7
_PLAIN_POWERS = range(-4, 9)
_ROUND_FROM_POWER = 7
_RESIDUE = 1e-13
LISTED_ENTRIES = 6
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class Rounded(NamedTuple):
    """`text` is as in `tree.Number.text`. `last` is one unit of its last digit, including any zeros that were dropped."""

    text: str
    value: float
    last: float


def is_listed(array: Array, unit: Unit) -> bool:
    """Returns whether an array is short enough for `shown_value` to give its entries."""
    return array.data.size <= LISTED_ENTRIES and (array.data.ndim == 1 or bool(unit.entries))


def shown_value(
    si_value: Value, unit: Unit, display: Display = NO_DISPLAY, lang: str = "en", given: bool = False
) -> str:
    """Returns any value with its unit, as plain text. A `given` value keeps all its digits."""
    match si_value:
        case None:
            return NOTHING
        case bool():
            return report_words(lang)["yes" if si_value else "no"]
        case str():
            return si_value
        case int() | float() | complex():
            return with_unit(figures(unit.from_si(si_value), display, given), unit)
        case Array():
            return _shown_array(si_value, unit, display, lang, given)
        case Table():
            return report_words(lang)["value_table"].replace("{count}", f"{len(si_value):,}")
        case SpecFunction():
            return report_words(lang)["value_function"] + (f" ({unit.pretty})" if unit.factors else "")
    if isinstance(si_value, Varying | Parts) or is_lanes(si_value):
        return NOTHING
    assert_never(si_value)


def _shown_array(array: Array, unit: Unit, display: Display, lang: str, given: bool) -> str:
    if unit.entries and array.data.size <= LISTED_ENTRIES:
        parts = (Array(each) if array.data.ndim == 2 else each.item() for each in array.data)
        texts = [
            shown_value(part, own, display, lang, given)
            for part, own in zip(parts, unit.entries, strict=True)
        ]
        return f"[{('; ' if any(',' in text for text in texts) else ', ').join(texts)}]"
    if array.data.ndim != 1 or len(array) > LISTED_ENTRIES:
        count = " × ".join(f"{n:,}" for n in array.data.shape)
        size = report_words(lang)["value_array"].replace("{count}", count)
        return f"{size} ({unit.pretty})" if unit.factors and not unit.entries else size
    texts = [
        number_text(figures(unit.from_si(entry), display, given))
        if isinstance(entry, float | complex)
        else shown_value(entry, PURE, lang=lang)
        for entry in without_residue(list(array.entries()), given)
    ]
    separator = "; " if any("," in text for text in texts) else ", "
    return f"[{separator.join(texts)}]{unit_suffix(unit)}"


def rounded(
    number: float, digits: int | None = None, decimals: int | None = None, least: int = SIGNIFICANT
) -> Rounded:
    """Rounds to `decimals` or `digits`. Without either, it keeps `least` digits and every digit before the point."""
    if not math.isfinite(number):
        return Rounded(str(number), number, 0.0)
    exact = Decimal(repr(float(number)) if least > _SURE_DIGITS else format(number, _SURE))
    power = exact.adjusted()
    if decimals is not None and power < _SURE_DIGITS:
        result = _at_place(exact, -decimals)
        result = result or result.copy_abs()
        return Rounded(_written(result, plain=True), float(result), 10.0**-decimals)
    if not number:
        return Rounded("0", 0.0, 10.0 ** (1 - least))
    place = power - (digits or least) + 1
    if not digits and power in _PLAIN_POWERS:
        place = min(place, 0)
    result = _at_place(exact, place)
    reached = result.adjusted()
    if reached > power and (digits or place):
        place += 1
        result = _at_place(result, place)
    plain, value, last = reached in _PLAIN_POWERS and place <= 0, float(result), 10.0**place
    # Zeros at the end are kept only where they tell that the value was rounded.
    if not digits and abs(value - number) <= 1e-5 * last:
        result = result.normalize(_CONTEXT)
        plain = plain and (power < _ROUND_FROM_POWER or len(result.as_tuple().digits) >= SIGNIFICANT)
    return Rounded(_written(result, plain), value, last)


def as_given(number: float, display: Display = NO_DISPLAY) -> Rounded:
    """Writes the number with every digit, unless a conversion of units has made the digits endless."""
    if display.digits or display.decimals is not None:
        padded = rounded(number, display.digits, display.decimals)
        if padded.value == number:
            return padded
    return _with_every_digit(number)


def widened(number: float, usual: Rounded, digits: int) -> Rounded:
    """Returns `number` rounded to `digits` digits, or `usual` if that already shows as many."""
    if usual.value == number:
        return usual
    keeps_power = "e" in usual.text and digits <= _SURE_DIGITS
    longer = rounded(number, digits) if keeps_power else rounded(number, least=digits)
    return longer if longer.last < usual.last or not usual.value else usual


@lru_cache(maxsize=4096, typed=True)
def figures(
    number: float | complex, display: Display = NO_DISPLAY, given: bool = False
) -> tuple[Rounded, ...]:
    """Returns the real part and, of a complex number, the imaginary part."""
    if not isinstance(number, complex):
        return (as_given(number, display) if given else rounded(number, display.digits, display.decimals),)
    return tuple(
        [figures(part, display, given)[0] for part in without_residue([number.real, number.imag], given)]
    )


def without_residue(values: Sequence[_Cell], given: bool = False) -> Sequence[_Cell | float]:
    """Sets to zero the entries that are only a solver's rounding error.

    Such an entry is far below the largest, and no entry has a size between the two.
    """
    sizes = [abs(value) for value in values if isinstance(value, float | complex) and abs(value) < math.inf]
    floor = _RESIDUE * max(sizes, default=0.0)
    if given or any(floor <= size < 1e5 * floor for size in sizes):
        return values
    return [0.0 if isinstance(value, float | complex) and abs(value) < floor else value for value in values]


def number_text(parts: Sequence[Rounded]) -> str:
    """Writes the number for a line of text, such as `−1.5×10⁻⁷` or `3 − 4i`."""
    text = _readable(parts[0].text)
    if len(parts) == 1:
        return text
    return f"{text} {'−' if parts[1].value < 0 else '+'} {_readable(parts[1].text.lstrip('-'))}i"


def with_unit(parts: Sequence[Rounded], unit: Unit) -> str:
    text, suffix = number_text(parts), unit_suffix(unit)
    return f"({text}){suffix}" if suffix and len(parts) > 1 else text + suffix


@lru_cache(maxsize=1024)
def unit_suffix(unit: Unit) -> str:
    """Returns the unit as it follows a number. It writes `5 /s`, since `5 1/s` would read as a mixed fraction."""
    text = unit.pretty
    return "" if not unit.factors else text if text == "°" else " " + text.removeprefix("1")


@lru_cache(maxsize=4096)
def _with_every_digit(number: float) -> Rounded:
    if not math.isfinite(number):
        return rounded(number)
    count = len(Decimal(format(number, _SURE)).normalize(_CONTEXT).as_tuple().digits)
    return rounded(number, least=max(count, SIGNIFICANT) if count <= _GIVEN_DIGITS else _CONVERTED_DIGITS)


def _at_place(number: Decimal, place: int) -> Decimal:
    return _CONTEXT.quantize(number, _one_at(place))


@lru_cache(maxsize=1024)
def _one_at(place: int) -> Decimal:
    return Decimal((0, (1,), place))


def _written(number: Decimal, plain: bool) -> str:
    return f"{number:,f}" if plain else f"{number:e}".replace("e+", "e")


@lru_cache(maxsize=4096)
def _readable(text: str) -> str:
    if text.endswith(("inf", "nan")):
        return NOTHING if text == "nan" else text.replace("inf", "∞").replace("-", "−")
    mantissa, _, exponent = text.partition("e")
    return mantissa.replace("-", "−") + (f"×10{exponent.translate(_RAISED)}" if exponent else "")
