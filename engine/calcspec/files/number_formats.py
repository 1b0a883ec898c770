"""This module reads what an Excel number format shows of a value: its rounding, a percentage or a unit."""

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
_MULTIPLIER = re.compile(r"[千万億百]|[×xX*]\s*10|^\s*(?:[kKM]|thousands?|millions?)\s*$")
_DATE_CODE = re.compile(r"[YMDHS]|G+E|E(?![-+])")
_DATE_FORMATS = frozenset([*range(27, 37), *range(50, 59), *range(71, 82)])
"""These are the numbers of the built-in date formats of Japanese, Chinese, Korean and Thai Excel."""


def is_date(number_format: str, number_of_format: int) -> bool:
    return number_of_format in _DATE_FORMATS or _has_date_code(number_format)


@lru_cache(maxsize=256)
def _has_date_code(number_format: str) -> bool:
    code = re.sub(r"GENERAL|G/標準", "", _LITERAL.sub("", number_format.split(";")[0]).upper())
    return bool(_DATE_CODE.search(code)) and not re.search(r"[0#?]", code)


@lru_cache(maxsize=256)
def is_scaling(number_format: str) -> bool:
    """Returns whether a reader sees another number than the cell holds, as with `#,##0,` or `0"."0` or `0"千"`."""
    for section in number_format.replace("!.", "\\.").split(";")[:2]:
        texts = [literal[1] or literal[2] or "" for literal in _LITERAL.finditer(section)]
        code = _LITERAL.sub("", section)
        if re.search(r"[0#?]\.?,+(?![0#?,])", code) or re.search(r'[0#?](?:"\."|\\\.)[0#?]', section):
            return True
        if _MULTIPLIER.search("".join(texts) + re.sub(r"[ -~]", "", code)) and not _unit_after_digits(
            section
        ):
            return True
    return False


class _Format(NamedTuple):
    last_digit: int | None
    """This is the power of ten of the last digit displayed, before any exponent."""
    exponent_multiple: int
    """It is 0 unless the format is scientific, and 3 for engineering notation."""
    percent: bool
    unit: str


def shown_number(number: float, number_format: str) -> tuple[str, float | None]:
    """Returns the full value as text, with the unit that the cell displays, and the step of its display."""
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
