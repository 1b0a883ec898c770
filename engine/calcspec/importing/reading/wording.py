"""This module takes the words of one cell apart into a description, a symbol and a unit."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from calcspec.diagnostics import CalcError
from calcspec.units import PURE, Unit, parse_unit

_WIDE = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | str.maketrans("\u3000’′〔〕【】", " ''[][]")
_OFFICE_UNITS = {
    "cmh": "m^3/h", "cms": "m^3/s", "cumec": "m^3/s", "cumecs": "m^3/s", "lps": "L/s", "lpm": "L/min",
    "cfs": "ft^3/s", "cfm": "ft^3/min", "fps": "ft/s", "kmph": "km/h", "sqm": "m^2", "cum": "m^3",
    "sqft": "ft^2", "sqmm": "mm^2", "degree": "deg", "degrees": "deg", "deg.": "deg", "radians": "rad",
    "k-ft": "kip*ft", "ft-k": "kip*ft", "k-in": "kip*in", "in-k": "kip*in", "k/ft": "kip/ft", "秒": "s",
}  # fmt: skip
_RESPELT = (
    (re.compile(r"(?i)\bsq\.? ?(mm|cm|km|m|ft|in)\b"), r"\1^2"),
    (re.compile(r"(?i)\bcu\.? ?(mm|cm|m|ft|in|yd)\b"), r"\1^3"),
    (re.compile(r"(?i)\b(?:hrs?|hours?)\b"), "h"),
    (re.compile(r"(?i)\blbs?\b"), "lbf"),
    (re.compile(r"(?<=/)d$"), "day"),
    (re.compile(r"(?<=/m)'$| run$"), ""),
)
_NO_DIMENSION = {"-", "−", "―", "—", "ー", "nos", "nos.", "no.", "pcs", "ea", "無次元", "箇所", "ヶ所"}
_UNREAD_UNITS = {"hp", "ton", "tons", "gpm", "kva", "v", "a", "db", "円", "人", "mld", "kcal", "kcal/h"}
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*(?:\([^()]*\)[^()\[\]]*)?)[)\]]")
_LETTER = "A-Za-zΑ-Ωα-ωϕℓ∆∑"
_SYMBOL = re.compile(rf"[{_LETTER}](?:[{_LETTER}0-9'_*₀-₉]|[.,](?=\w)|(?<=_)\{{[^{{}}]*\}})*")
_AFTER_JAPANESE = re.compile(rf"(.*[\u3040-\u9fff])({_SYMBOL.pattern})")
_SMALL_WORDS = re.compile(
    "no|of|to|in|at|on|by|or|is|the|for|and|per|sum|top|end|dia|bar|use|say|net|max|min|all|row|day|air|"
    "area|load|span|mass|time|rate|type|size|case|note|item|unit|flow|head|loss|wall|beam|slab|soil|pipe|"
    "bolt|dead|live|wind|snow|base|left|step|name|text|desc|nos|qty|toe|heel|gate|cost|year|hour"
)


class LabelWording(NamedTuple):
    symbol: str = ""
    description: str = ""
    unit: Unit | None = None


@lru_cache(maxsize=8192)
def plain(text: str) -> str:
    """Returns the text without full-width letters, line breaks and runs of spaces."""
    return " ".join(text.translate(_WIDE).split())


@lru_cache(maxsize=8192)
def unit_in(text: str) -> Unit | None:
    """Returns the unit that this whole text spells, with or without brackets."""
    text = plain(text)
    if inner := _BRACKETED.fullmatch(text):
        text = inner[1].strip()
    if text.lower() in _NO_DIMENSION:
        return PURE
    # The header d (m) is not a product of a day and a metre.
    if re.match(r"[A-Za-z]\w* ?[(\[]", text):
        return None
    # A lone g is gravity far more often than the gram.
    if not text or text == "g" or len(text) > 24 or "_" in text or (text[0].isdigit() and "/" not in text):
        return None
    text = _OFFICE_UNITS.get(text.lower(), text)
    for pattern, usual in _RESPELT:
        text = pattern.sub(usual, text)
    try:
        unit = parse_unit(text)
    except CalcError:
        return None
    # A symbol such as L1 or h12 would be read as a power of a litre or an hour.
    return None if re.fullmatch(r"[^m]\d+|m[015-9]\d*", text) else unit


def is_unit_word(text: str) -> bool:
    """This also knows some units that we cannot calculate with, so that they are not taken for labels."""
    return unit_in(text) is not None or (len(text) > 1 and plain(text).strip("()[]").lower() in _UNREAD_UNITS)


def could_be_symbol(text: str) -> bool:
    """Returns whether a unit is spelt as a symbol might be, as h, N and L are."""
    return bool(re.fullmatch(r"[A-Za-z]\d?|ha|Pa|Nm|Ns|ms|min|ft|tf|gf|Mg|ML|Wh", plain(text)))


def is_symbol(text: str) -> bool:
    if not _SYMBOL.fullmatch(text) or len(text) > 24:
        return False
    if not text.isascii() or re.search(r"[_0-9']", text):
        return not re.match(r"[A-Z][a-z]{4}", text) or "_" in text
    if _SMALL_WORDS.fullmatch(text.lower()):
        return False
    is_word = text[1:].islower() or (text.isupper() and len(text) > 4)
    return len(text) <= 3 or (len(text) <= 6 and (not is_word or _is_short_form(text)))


def _is_short_form(text: str) -> bool:
    is_greek = text.lower() in ("alpha", "beta", "gamma", "delta", "theta", "sigma", "lambda", "omega")
    return is_greek or text[1:] in ("max", "min", "eff", "req", "tot") or not re.search("[aeiouy]", text)


@lru_cache(maxsize=8192)
def wording_of(text: str) -> LabelWording:
    """Reads `Span, L (m) =`, `設計基準強度 σck`, `kd (neutral axis)` and the like."""
    text = plain(text).strip(" :=")
    if text.isascii() and text.isalnum() and is_symbol(text):
        return LabelWording(text)
    text = re.sub(r"^\(([\w{}]+)\)(?=\w)", r"\1", text).replace("}_{", ",")
    unit, symbol = None, ""
    for found in reversed(list(_BRACKETED.finditer(text))):
        inner, rest = found[1].strip(), f"{text[: found.start()]} {text[found.end() :]}"
        # In "Height (h)" the letter is the symbol, but in "Height (m)" and "T (s)" it is the unit.
        is_doubtful = could_be_symbol(inner) and inner not in ("m", "s", "m2", "m3", "m4", "ft", "Pa", "tf")
        has_symbol = bool(_split(plain(rest))[0]) or found[0][0] == "["
        if unit is None and unit_in(inner) is not None and (not is_doubtful or has_symbol):
            unit, text = unit_in(inner), rest
        elif not symbol and is_symbol(inner) and rest.strip() and not has_symbol:
            symbol, text = inner, rest
    text = plain(text).strip(" :=,")
    last = re.fullmatch(r"(.+?)(?:,| in) +(\S+)", text)
    if unit is None and last and unit_in(last[2]) and (last[2] == "m" or not could_be_symbol(last[2])):
        text, unit = last[1], unit_in(last[2])
    if not symbol:
        symbol, text = _split(text)
    return LabelWording(unicodedata.normalize("NFKC", symbol), text, unit)


def _split(text: str) -> tuple[str, str]:
    """Returns the symbol and the rest of the text. A printed formula after the symbol is dropped."""
    text = text.partition("=")[0].strip(" :") or text
    if is_symbol(text):
        return text, ""
    if (found := re.fullmatch(r"(\S+) ?(?:\((.*)\)|: ?(.+)| ([\u3040-\u9fff].*))", text)) and is_symbol(
        found[1]
    ):
        return found[1], found[2] or found[3] or found[4] or ""
    found = re.fullmatch(r"(.+?)[ ,:]+(\S+)", text) or _AFTER_JAPANESE.fullmatch(text)
    if found and is_symbol(found[2]):
        is_word = len(found[2]) > 2 and found[2].isalpha() and found[2].isascii() and found[1].isascii()
        if not is_word or "," in text[len(found[1]) :] or _is_short_form(found[2]):
            return found[2], found[1]
    return "", text
