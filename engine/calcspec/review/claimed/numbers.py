"""This module reads the name, the number and the unit of one figure, as a person typed them."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable

from calcspec.diagnostics import CalcError, Span, fault
from calcspec.importing.reading.wording import unit_in, wording_of
from calcspec.review.claimed.figures import LEAST_DIGITS, TheirValue
from calcspec.units import Quantity, Unit, parse_unit

_HUGE = 1e100
_NO_UNIT = frozenset(["", *"-−－‐–—―ー"])
_COMPLEX = re.compile(
    r"\(?\s*(?:(.*?[0-9.])\s*(?=[-+]))?([-+]?)\s*([0-9.,]+(?:[eE][-+]?[0-9]+)?)\s*[ij]\b\s*\)?(.*)"
)
BEGINS_A_NUMBER = re.compile(r"[-+−]?\.?\d")

ParseQuantity = Callable[[str], Quantity]


def read_name(theirs: TheirValue, name: str) -> None:
    """A name may have words round it, as `設計基準強度 σck` has."""
    wording = wording_of(name)
    theirs.symbol, theirs.other_names = name or theirs.symbol, (wording.symbol, *theirs.other_names)
    theirs.description = theirs.description or wording.description


def read_number(theirs: TheirValue, parse: ParseQuantity) -> None:
    try:
        theirs.number, theirs.unit, theirs.step = number_of(theirs.text, parse)
    except CalcError as error:
        theirs.problem = error.at(theirs.span)


def read_unit(theirs: TheirValue, text: str, span: Span) -> None:
    if text in _NO_UNIT or theirs.problem:
        return
    try:
        is_bracketed = re.fullmatch(r"\([^()]*\)|\[.*\]", unicodedata.normalize("NFKC", text))
        beside = unit_in(text) or parse_unit(text[1:-1] if is_bracketed else text)
        if theirs.unit and theirs.unit.scale != beside.scale:
            raise fault(f"it has two units, {theirs.unit.text} and {beside.text}", hint="keep one")
        theirs.unit = beside
    except CalcError as error:
        theirs.problem = error.at(span)


def number_of(text: str, parse: ParseQuantity) -> tuple[float | complex, Unit | None, float]:
    """Returns the number, its unit, and one unit of its last digit."""
    number: float | complex
    if parts := _COMPLEX.fullmatch(text.replace("−", "-")):
        real = parse(parts[1]) if parts[1] else Quantity(0.0, None, 0.0)
        imaginary = parse(f"{parts[2]}{parts[3]} {parts[4]}")
        number, unit, step = (
            complex(real.number, imaginary.number),
            imaginary.unit,
            max(real.step, imaginary.step),
        )
    else:
        number, unit, step = parse(text)
    if max(abs(number.real), abs(number.imag), step) > _HUGE or step < 1 / _HUGE:
        raise fault(f"`{text}` is too large or too small to audit", hint="check its exponent")
    return number, unit, _without_padding(number, step)


def _without_padding(number: float | complex, step: float) -> float:
    """Returns the true step. Zeros that end a whole number only hold the place, and so does a program's `.0`."""
    if step == 0.1 and abs(number) >= 10 ** (LEAST_DIGITS - 1) and not (number.real % 1 or number.imag % 1):
        step = 1.0
    while (
        step >= 1
        and abs(number) >= step * 10**LEAST_DIGITS
        and not (number.real % (10 * step) or number.imag % (10 * step))
    ):
        step *= 10
    return step
