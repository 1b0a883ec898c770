"""This module reads quantities as they stand on drawings: 3/8 in, 20'-6", 30°15' and a slope of 1:1.5."""

from __future__ import annotations

import re
import unicodedata
from fractions import Fraction

from calcspec.diagnostics import fault
from calcspec.lazy import lazy_pattern
from calcspec.units.dimension import DIMENSIONLESS
from calcspec.units.parsing import parse_unit
from calcspec.units.unit import Unit

FRACTION = Unit("", 1.0, DIMENSIONLESS, (), "vulgar")
"""This is the unit of a bare fraction. For an input in inches 3/8 is 3/8 in, but for one in % it is ambiguous."""
SLOPE = Unit("", 1.0, DIMENSIONLESS, (), "slope")
"""This is the unit of a rise over a run, whose angle is its arc tangent."""
ODDS = Unit("", 1.0, DIMENSIONLESS, (), "odds")
"""This is the unit of a ratio such as 2:1, which is a steep slope in one country and a gentle one in another."""

Reading = tuple[float, Unit, float]
"""This is the number, its unit, and one step of its last digit."""

_MARKS = str.maketrans({"′": "'", "‘": "'", "″": '"', "”": '"', "“": '"', "⁄": "/"})
_VULGAR = lazy_pattern("[¼-¾⅐-⅞]")
_NUMBER = r"(?:[0-9]{1,15}(?:\.[0-9]{1,15})?|\.[0-9]{1,15})"
_MIXED = r"(?:(?P<whole>[0-9]{1,15})(?P<gap> +|-))?(?P<above>[0-9]{1,15}) ?/ ?(?P<below>[1-9][0-9]{0,14})"
_INCHES = rf"""(?:{_MIXED}|(?P<inches>{_NUMBER})) *(?:"|''|in\.?|inch|inches)"""
_FEET_AND_INCHES = lazy_pattern(
    rf"(?:(?P<feet>{_NUMBER}) *(?:'(?!')|ft\.?|feet|foot)(?: *-? *(?=.))?)?(?:{_INCHES})?"
)
_FRACTION = lazy_pattern(rf"{_MIXED} *(?P<unit>\[.*\]|(?:[^\W\d]|[%‰°]).*)?")
_SEXAGESIMAL = lazy_pattern(
    rf"""(?P<degrees>[0-9]{{1,15}}) *(?:°|度|deg) *-? *(?P<minutes>{_NUMBER}) *['分]"""
    rf"""(?: *(?P<seconds>{_NUMBER}) *(?:"|''|秒))?"""
)
_RATIO = lazy_pattern(rf"({_NUMBER}) *([HV]?) *: *({_NUMBER}) *([HV]?)", re.IGNORECASE)
_MAY_BE_ONE = lazy_pattern(r"""['"′″”:/⁄分¼-¾⅐-⅞]|(ft|feet|foot)\W*[0-9]""")


def read_notation(plain: str, decimal: str = ".") -> Reading | None:
    """Returns None if `plain`, whose signs are ASCII already, is in none of these notations."""
    if not _MAY_BE_ONE.search(plain) or (decimal == "," and "." in plain.rstrip(".")):
        return None
    text = _VULGAR.sub(lambda found: " " + unicodedata.normalize("NFKC", found[0]), plain)
    text = text.translate(_MARKS).replace(decimal, ".").strip()
    size = text[1:].lstrip() if text[0] in "+-" else text
    for read in (_feet_and_inches, _fraction, _sexagesimal, _ratio):
        if found := read(size):
            return (-found[0] + 0.0 if text[0] == "-" else found[0], found[1], found[2])
    return None


def _step(number: str) -> float:
    return 10.0 ** -len(number.partition(".")[2])


def _mixed(found: re.Match[str]) -> tuple[Fraction, float]:
    part = Fraction(int(found["above"]), int(found["below"]))
    if found["whole"] and part >= 1:
        raise fault(f"the fraction in `{found[0]}` is not below 1", hint="write it like `1 3/8 in`")
    return int(found["whole"] or 0) + part, float(part or 1) / (int(found["below"]) + 1)


def _feet_and_inches(text: str) -> Reading | None:
    found = _FEET_AND_INCHES.fullmatch(text)
    if not found or not text:
        return None
    if not found["above"] and not found["inches"]:
        return float(found["feet"]), parse_unit("ft"), _step(found["feet"])
    inches, step = _mixed(found) if found["above"] else (Fraction(found["inches"]), _step(found["inches"]))
    if found["feet"] and inches >= 12:
        raise fault(f"`{text}` has 12 inches or more beside its feet", hint="write it like `20'-6\"`")
    return float(12 * Fraction(found["feet"] or 0) + inches), parse_unit("in"), step


def _fraction(text: str) -> Reading | None:
    found = _FRACTION.fullmatch(text)
    # Without inches, 1-1/2 may be a subtraction. Without a unit, 50/12 may be blows for a depth.
    if not found or found["gap"] == "-" or (not found["unit"] and int(found["above"]) >= int(found["below"])):
        return None
    number, step = _mixed(found)
    return float(number), parse_unit(found["unit"].strip("[]")) if found["unit"] else FRACTION, step


def _sexagesimal(text: str) -> Reading | None:
    found = _SEXAGESIMAL.fullmatch(text)
    if not found:
        return None
    minutes, seconds = Fraction(found["minutes"]), Fraction(found["seconds"] or 0)
    if max(minutes, seconds) >= 60:
        raise fault(f"`{text}` has 60 or more minutes or seconds", hint="write it like `30°15'20\"`")
    step = _step(found["seconds"]) / 3600 if found["seconds"] else _step(found["minutes"]) / 60
    return float(int(found["degrees"]) + minutes / 60 + seconds / 3600), parse_unit("°"), step


def _ratio(text: str) -> Reading | None:
    found = _RATIO.fullmatch(text)
    if not found or (axes := (found[2] + found[4]).upper()) not in ("", "HV", "VH"):
        return None
    rise, run = (found[3], found[1]) if axes == "HV" else (found[1], found[3])
    # 12:30 and 1:05 are times of day.
    is_time = (
        not axes
        and re.fullmatch("0[0-9]|[1-5][0-9]", run)
        and (run[0] == "0" or (float(rise) > 1 and run != "12"))
    )
    if is_time or not float(run):
        return None
    is_clear = bool(axes) or float(rise) == 1 or float(rise) < float(run)
    value = float(Fraction(rise) / Fraction(run))
    return value, SLOPE if is_clear else ODDS, value * _step(run) / (float(run) + _step(run)) or _step(rise)
