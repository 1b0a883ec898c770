"""What an Excel number format makes a reader see: the rounding, a percentage, a unit."""

from __future__ import annotations

import re
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from calcspec.diagnostics import CalcError
from calcspec.units import parse_unit

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]')
_DIGITS = re.compile(
    r"(?P<whole>[0#?](?:,?[0#?])*)?(?:\.(?P<part>[0#?]*))?(?P<thousands>,*)(?P<power>E[-+])?"
)


class _Format(NamedTuple):
    last_digit: int | None
    """The power of ten of the last digit displayed, before any exponent."""
    exponent_multiple: int
    """0 unless scientific; 3 for engineering notation."""
    percent: bool
    unit: str


def shown_number(number: float, number_format: str) -> tuple[str, float | None]:
    """The full value as text, with the unit that the cell displays, and the step of its display."""
    last_digit, multiple, percent, unit = _read_format(number_format)
    text = repr(number).removesuffix(".0")
    if percent:
        text = f"{Decimal(text).scaleb(2):f}"
    if last_digit is not None and multiple:
        last_digit += Decimal(text).adjusted() // multiple * multiple
    return f"{text} {unit}".rstrip(), None if last_digit is None else float(f"1e{last_digit}")


@lru_cache(maxsize=256)
def _read_format(number_format: str) -> _Format:
    positive = number_format.split(";")[0]
    code = _LITERAL.sub("", positive).upper()
    percent = "%" in code
    unit = "%" if percent else _unit_after_digits(positive)
    start = re.search(r"\.?[0#?]", code)
    digits = _DIGITS.match(code, start.start()) if start and "/" not in code else None
    if not digits:
        return _Format(None, 0, percent, unit)
    # Each trailing comma displays thousands, so the unit after it is not that of the stored value.
    thousands = len(digits["thousands"])
    multiple = len(digits["whole"] or "0") if digits["power"] else 0
    return _Format(3 * thousands - len(digits["part"] or ""), multiple, percent, "" if thousands else unit)


def _unit_after_digits(positive: str) -> str:
    masked = _LITERAL.sub(lambda literal: " " * len(literal[0]), positive)
    after = positive[len(masked.rstrip()) :]
    text = _LITERAL.sub(lambda literal: literal[1] or literal[2] or "", after).strip()
    try:
        return text if parse_unit(text).factors else ""
    except CalcError:
        return ""
