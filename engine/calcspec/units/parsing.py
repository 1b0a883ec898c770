"""This module turns text into a unit.

unit     = ["1"] "/" power {"/" power} | power {times power} {"/" power}
power    = (word | "(" unit ")") [exponent]
times    = "*" | "·" | "." | "-" | " "
exponent = ["-"] digits | ("^" | "**") (signed number | "(" signed number ["/" digits] ")")
"""

from __future__ import annotations

import math
import re
import unicodedata
from decimal import Context
from fractions import Fraction
from functools import cache, lru_cache

from calcspec.diagnostics import CalcError, fault
from calcspec.lazy import lazy_pattern
from calcspec.units.catalogue import catalogue, symbols_of
from calcspec.units.dimension import DIMENSIONLESS, Dimension, require_modest
from calcspec.units.factors import Exponent, Factors, simplest, spell
from calcspec.units.signs import plain_signs
from calcspec.units.unit import PURE, Unit

_LONGEST = 200
_LARGEST_POWER_OF_TEN = 300
_PER_TIME = Dimension(time=-1)
_FLAVOUR_ALONE = {
    "°": "degrees",
    "°C": "celsius",
    "°F": "fahrenheit",
    "K": "kelvin",
    "°R": "kelvin",
    "Δ°C": "difference",
    "Δ°F": "difference",
}

_ONE = lazy_pattern(r"1?\s*(?=/)")
_WORD = lazy_pattern(r"Δ?°\s?[CFR](?![a-zA-Z])|delta_deg[CF]|[°%‰]|in\.(?![^\W\d_])|[^\W\d_]+")
_EXPONENT = lazy_pattern(
    r"\s*\^\s*(?:([-+]?[0-9]+(?:\.[0-9]+)?)|[({]\s*([-+]?[0-9]*\.?[0-9]+(?:\s*/\s*0*[1-9][0-9]*)?)\s*[)}])"
    r"|(-?[0-9]+)"
)
_OPEN = lazy_pattern(r"\(\s*")
_CLOSE = lazy_pattern(r"\s*\)")
_SLASH = lazy_pattern(r"\s*/\s*")
_TIMES = lazy_pattern(r"\s*[*.-]\s*|\s+(?=[^\s)])")


@lru_cache(maxsize=4096)
def parse_unit(text: str) -> Unit:
    """Raises CalcError, without a place, if `text` is no unit or could be two."""
    text = text.strip()
    if len(text) > _LONGEST:
        raise fault(f"a unit may have at most {_LONGEST} characters", hint="write it like `kN/m2`")
    plain = unicodedata.normalize("NFKC", plain_signs(text)).replace("∕", "/").replace("**", "^")
    if plain in ("", "1", "-"):
        return PURE
    return _build(text, _UnitParser(text, plain).whole())


@lru_cache(maxsize=1024)
def default_unit(dimension: Dimension) -> Unit:
    """Returns the unit in kN, m and s that shows a result whose author named none."""
    factors = dimension.customary_factors()
    return _build(spell(factors), factors) if factors else PURE


class _UnitParser:
    def __init__(self, written: str, plain: str) -> None:
        self.written = written
        self.plain = plain
        self.position = 0

    def whole(self) -> Factors:
        factors = self.product()
        if self.position < len(self.plain):
            raise self.unreadable()
        return factors

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        match = pattern.match(self.plain, self.position)
        if match:
            self.position = match.end()
        return match

    def product(self) -> Factors:
        above = () if self.take(_ONE) else self.power()
        below: Factors = ()
        while True:
            if self.take(_SLASH):
                below += self.power()
            elif not self.take(_TIMES):
                return above + _raised(below, -1)
            elif below:
                raise self.ambiguous(above, below, self.power())
            else:
                above += self.power()

    def power(self) -> Factors:
        if self.take(_OPEN):
            inner = self.product()
            if not self.take(_CLOSE):
                raise self.unreadable()
            return _raised(inner, self.exponent())
        word = self.take(_WORD)
        if not word:
            raise self.unreadable()
        *joined, last = symbols_of(word[0].rstrip(".").replace(" ", ""))
        if last == "°" and self.plain[self.position : self.position + 1].isdecimal():
            raise fault(
                f"cannot read the unit `{self.written}`", hint="write minutes with their mark: 30°15'"
            )
        exponent = self.exponent()
        if last == "ms" and exponent < 0 and word[0] == "ms":
            raise fault(
                f"the unit `{self.written}` is ambiguous: `ms` is the millisecond",
                hint=f"write `{spell((('m', 1), ('s', exponent)))}` or `{spell((('ms', exponent),))}`",
            )
        return (*((symbol, 1) for symbol in joined), (last, exponent))

    def exponent(self) -> Exponent:
        match = self.take(_EXPONENT)
        if not match:
            return 1
        above, _, below = (match[1] or match[2] or match[3]).partition("/")
        exponent = simplest(Fraction(above.strip()) / int(below or 1))
        if not exponent:
            raise self.unreadable()
        return exponent

    def unreadable(self) -> CalcError:
        return fault(
            f"cannot read the unit `{self.written}`",
            hint="units are written like `kN/m2`, `kN*m`, `kN/(m*s)`, `1/s` or `m^(1/2)`",
        )

    def ambiguous(self, above: Factors, below: Factors, last: Factors) -> CalcError:
        divided = f"{spell(above) or 1}/({spell(below + last)})"
        return fault(
            f"the unit `{self.written}` is ambiguous: a product follows a slash",
            hint=f"write `{divided}` or `{spell(above + last + _raised(below, -1))}`",
        )


def _raised(factors: Factors, power: Exponent) -> Factors:
    return tuple((symbol, simplest(exponent * power)) for symbol, exponent in factors)


def _build(text: str, factors: Factors) -> Unit:
    dimension, magnitude = DIMENSIONLESS, 0.0
    for symbol, exponent in factors:
        require_modest(exponent)
        size, base = _meaning(symbol)
        dimension *= base**exponent
        magnitude += math.log10(size) * exponent
    if abs(magnitude) > _LARGEST_POWER_OF_TEN:
        raise fault(
            f"the unit `{text}` is too {'large' if magnitude > 0 else 'small'} to calculate with",
            hint="check its exponents",
        )
    exact = math.prod((_power(_meaning(symbol)[0], power) for symbol, power in factors), start=Fraction(1))
    return Unit(
        text, float(exact), dimension, factors, _flavour(factors, dimension), exact.as_integer_ratio()
    )


def _power(size: Fraction, exponent: Exponent) -> Fraction:
    if isinstance(exponent, int):
        return size**exponent
    # The guard digits are dropped at the end, so that an exact root such as (mm³)^(1/3) stays exact.
    wide = Context(prec=50)
    root = wide.power(wide.divide(*size.as_integer_ratio()), wide.divide(*exponent.as_integer_ratio()))
    return Fraction(Context(prec=40).plus(root))


@cache
def _meaning(symbol: str) -> tuple[Fraction, Dimension]:
    listed = catalogue().definitions[symbol]
    unit = parse_unit(listed.of)
    return Fraction(listed.size) * Fraction(*unit.ratio), Dimension(*listed.base) * unit.dimension


def _flavour(factors: Factors, dimension: Dimension) -> str:
    if len(factors) == 1 and factors[0][1] == 1 and factors[0][0] in _FLAVOUR_ALONE:
        return _FLAVOUR_ALONE[factors[0][0]]
    if dimension != _PER_TIME:
        return ""
    kinds = {catalogue().definitions[symbol].kind for symbol, exponent in factors if exponent > 0}
    return "angular" if "angle" in kinds else "cycles" if "cycles" in kinds else ""


def is_unit(text: str) -> bool:
    try:
        parse_unit(text)
    except CalcError:
        return False
    return True
