"""This module turns text into a number, with or without a unit."""

from __future__ import annotations

import math
import re
from functools import cache

from calcspec.compact import NamedTuple
from calcspec.diagnostics import CalcError, fault
from calcspec.lazy import lazy_pattern
from calcspec.units.notations import read_notation
from calcspec.units.parsing import parse_unit
from calcspec.units.signs import plain_signs
from calcspec.units.unit import Unit

_LONGEST = 400
_POWER = r"(?:\^|\*\*)\s*(?:([-+]?[0-9]+)|\(([-+]?[0-9]+)\))"
_BARE_POWER_OF_TEN = lazy_pattern(rf"^([-+]?)(?=10\s*{_POWER})")
# After a number, these belong to no unit: `1,5`, `3 - 4`, `1/2` and `0x10`, but not `2 1/s`.
_MORE_NUMBER = lazy_pattern(r"[-+.,:_^*'~0-9]|\s+[-+.,:^*~]*\s*[0-9](?!\s*/\s*[^\W\d])|\s*[/x]\s*[0-9]")
_DIGITS_AND_MARKS = lazy_pattern(r"[-+]?[0-9]*[.,][0-9.,]*[0-9]")


class Quantity(NamedTuple):
    number: float
    unit: Unit | None
    """It is None when the number is bare."""
    step: float
    """This is one unit of the last written digit, in the written unit."""


def parse_quantity(text: str, decimal: str = ".") -> Quantity:
    if len(text) <= _LONGEST and (found := read_notation(plain_signs(text).strip(), decimal)):
        return Quantity(*found)
    number, step, rest = _split(text, decimal)
    if rest.startswith("[") and rest.endswith("]"):
        return Quantity(number, parse_unit(rest[1:-1]), step)
    return Quantity(number, parse_unit(rest) if rest else None, step)


@cache
def _number_pattern(decimal: str) -> re.Pattern[str]:
    grouping = "," if decimal == "." else "."
    grouped = rf"[1-9][0-9]{{0,2}}(?P<gap>[{grouping} '])[0-9]{{3}}(?:(?P=gap)[0-9]{{3}})*(?![0-9])"
    return re.compile(
        r"(?:(?P<sign>[-+▲△])\s*)?"
        rf"(?P<whole>{grouped}|[0-9]*)"
        rf"(?:[{decimal}](?P<part>[0-9]*))?"
        rf"(?:[eE]([-+]?[0-9]+)|\s*[*xX]\s*10\s*{_POWER})?"
    )


def _split(text: str, decimal: str) -> tuple[float, float, str]:
    """Returns the leading number, its step, and the text after it."""
    plain = plain_signs(text).strip()
    if len(plain) > _LONGEST:
        raise fault(f"a value may have at most {_LONGEST} characters", hint="write it like `350 mm`")
    if "^" in plain or "**" in plain:
        plain = _BARE_POWER_OF_TEN.sub(r"\g<1>1*", plain)
    match = _number_pattern(decimal).match(plain)
    assert match is not None  # Every part of the pattern is optional.
    sign, whole, gap, part, *powers = match.groups("")
    rest = plain[match.end() :]
    if not (whole or part) or (rest and _MORE_NUMBER.match(rest)):
        raise _not_a_number(text.strip(), plain, decimal)
    digits = (whole.replace(gap, "") if gap else whole) + part
    power = int("".join(powers) or 0) - len(part)
    number = float(f"{digits}e{power}")
    if math.isinf(number) or (not number and digits.strip("0")):
        size = "large" if number else "small"
        raise fault(f"`{text.strip()}` is too {size} to calculate with", hint="check its exponent")
    negative = number and sign not in ("", "+")
    # The unit keeps its author's spelling, where the changed signs leave it to be found.
    return -number if negative else number, float(f"1e{power}"), _as_written(rest.strip(), text.strip())


def _as_written(rest: str, text: str) -> str:
    if rest and not text.endswith(rest) and not rest.startswith("["):
        for start in range(len(text) - 1, 0, -1):
            if plain_signs(text[start:]) == rest:
                return text[start:]
    return rest


def _not_a_number(text: str, plain: str, decimal: str) -> CalcError:
    if not plain:
        return fault("a number is missing", hint="write a value like `12.5` or `350 mm`")
    hint = "write a value like `12.5`, `2.1e6` or `350 mm`"
    marked = _DIGITS_AND_MARKS.match(plain)
    other, name = (",", "point") if decimal == "." else (".", "comma")
    if marked and marked[0].rfind(other) > marked[0].rfind(decimal) and marked[0].count(other) == 1:
        mended = marked[0].replace(decimal, "").replace(other, decimal) + plain[marked.end() :]
        hint = f"the decimal mark here is a {name}: write `{mended}`"
    elif re.match(r"[-+]?[0-9. ]+[/:]\s*[0-9]", plain):
        hint = "write a decimal number, a fraction such as `1 3/8 in`, or a slope such as `1:1.5`"
    elif re.fullmatch(r"\([0-9.,]+\)", plain):
        hint = f"write `-{plain[1:-1]}` if the brackets mean a negative number"
    elif re.fullmatch(r"[0-9.,]+-", plain):
        hint = f"write `-{plain[:-1]}` if it is a negative number"
    elif re.fullmatch(r"-+|#?n/?a|nan", plain, re.IGNORECASE):
        hint = "write a number, or leave it empty if there is none"
    return fault(f"`{text}` is not a number", hint=hint)
