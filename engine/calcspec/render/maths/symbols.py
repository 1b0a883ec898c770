"""This module makes boxes for names, symbols, units and numbers.

A symbol may be written in light LaTeX. We read it and never pass it on: what we do not know prints as typed.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from typing import Literal

from calcspec.lazy import lazy_pattern
from calcspec.render.maths.boxes import (
    Accent,
    Box,
    Digits,
    Fence,
    Fraction,
    Letters,
    Radical,
    Scripts,
    Sign,
    Words,
)
from calcspec.render.maths.names import GREEK, name_box, subscript_box
from calcspec.render.maths.rows import COMMA, MINUS, SLASH, SPACE, row, scripted
from calcspec.units import Unit
from calcspec.units.factors import Exponent

_LONGEST_SYMBOL = 120
_TOKEN = lazy_pattern(r"\\[A-Za-z]+|\\.|[0-9]+\.[0-9]+|(?:[^\W_]|[\u0300-\u036f])+|\s+|.", re.DOTALL)
_DOTTED = lazy_pattern(r"((?:[^\W\d]\w*\.)+)([^\W\d]\w*)")
_ACCENTS: dict[str, Literal["bar", "hat", "dot", "ddot", "tilde"]] = {
    r"\bar": "bar",
    r"\overline": "bar",
    r"\hat": "hat",
    r"\widehat": "hat",
    r"\dot": "dot",
    r"\ddot": "ddot",
    r"\tilde": "tilde",
    r"\widetilde": "tilde",
}
_UPRIGHT = (r"\mathrm", r"\text", r"\textrm", r"\operatorname")
_STYLES = (r"\mathit", r"\mathbf", r"\boldsymbol", r"\bm", r"\mathcal", r"\mathsf", r"\vec")
_PRIME = Sign("′")
_PRIMES = {"'": 1, "’": 1, "′": 1, "″": 2}
_CLOSING = {"(": ")", "[": "]", "|": "|"}
_ATOMS: dict[str, Box] = (
    {f"\\{name}": name_box(name) for name in GREEK}
    | {f"\\{name}": Letters(name, upright=True) for name in ("max", "min", "sin", "cos", "tan", "ln", "log")}
    | dict.fromkeys((r"\,", r"\;", "\\ "), SPACE)
    | {r"\varphi": Letters("φ"), r"\varepsilon": Letters("ε"), r"\ell": Letters("ℓ")}
    | {r"\sum": name_box("Sigma"), r"\prime": _PRIME, r"\%": Sign("%"), "%": Sign("%")}
    | {r"\infty": Sign("∞"), "∞": Sign("∞"), r"\partial": Sign("∂"), r"\circ": Sign("°")}
    | {r"\cdot": Sign("·", "binary"), "·": Sign("·", "binary"), r"\times": Sign("×", "binary")}
    | {"*": Sign("∗"), r"\ast": Sign("∗"), ",": COMMA, "/": SLASH}
)
_SIGNS = {"+": "+", "-": "−", "−": "−"}


@lru_cache(maxsize=8192)
def symbol_box(text: str) -> Box:
    """Returns the symbol for a name such as `sigma_ca`, or for what an author gave as `symbol`."""
    if text.isalnum() and text[0].isalpha() and text.isascii() and len(text) <= _LONGEST_SYMBOL:
        return name_box(text)
    text = text.strip()
    if len(text) > 2 and text[0] == text[-1] == "$":
        text = text[1:-1]
    if dotted := _DOTTED.fullmatch(text):
        return row(Words(dotted[1]), symbol_box(dotted[2]))
    if not text or len(text) > _LONGEST_SYMBOL:
        return Words(text)
    try:
        return _SymbolReader(text).sequence("", in_script=False)
    except _Unreadable:
        return Words(text)


def distinct_symbols(names: Iterable[str]) -> dict[str, Box]:
    """Returns a box for each name. Of names that would look alike, such as `Kw` and `K_w`, one prints as typed."""
    alike: dict[Box, list[str]] = defaultdict(list)
    for name in dict.fromkeys(names):
        alike[symbol_box(name)].append(name)
    symbols: dict[str, Box] = {}
    for box, group in alike.items():
        keeper = max(group, key=lambda name: (not name.isascii(), len(name), name))
        symbols |= {name: box if name == keeper else Words(name) for name in group}
    return symbols


@lru_cache(maxsize=1024)
def unit_box(unit: Unit) -> Box:
    """Returns the factors in their written order, as `Unit.pretty` spells them. A pure number gives an empty row."""
    factors = unit.factors
    split = len(factors)
    while split and factors[split - 1][1] < 0:
        split -= 1
    above = [part for factor in factors[:split] for part in (Sign("·"), _unit_power(*factor))][1:]
    below = [part for name, power in factors[split:] for part in (Sign("/"), _unit_power(name, -power))]
    return row(*(above or ([Digits("1")] if below else [])), *below)


@lru_cache(maxsize=4096)
def number_box(text: str) -> Box:
    """`text` is as in `Number.text`. No digit is added or dropped."""
    if text[0].isdigit() and text[-1].isdigit() and "e" not in text.lower():
        return Digits(text)
    size = text.lstrip("+-−")
    parts: list[Box] = [MINUS] if text.startswith(("-", "−")) else []
    if size == "inf":
        return row(*parts, Sign("∞"))
    mantissa, _, exponent = size.removesuffix("j").lower().partition("e")
    if size != "1j":
        parts.append(Digits(("0" if mantissa.startswith(".") else "") + mantissa.removesuffix(".")))
    if exponent:
        parts += [Sign("×"), Scripts(Digits("10"), above=number_box(str(int(exponent))))]
    if size.endswith("j"):
        parts.append(Letters("i", upright=True))
    return row(*parts)


@lru_cache(maxsize=4096)
def quantity_box(text: str, unit: Unit | None) -> Box:
    """Returns a number and its unit."""
    if unit is None or not unit.factors:
        return number_box(text)
    return row(number_box(text), _after_a_number(unit))


@lru_cache(maxsize=1024)
def _after_a_number(unit: Unit) -> Box:
    gap = () if unit.factors == (("°", 1),) else (SPACE,)
    if any(power > 0 for _, power in unit.factors):
        return row(*gap, unit_box(unit))
    # "5 1/s" would read as a mixed fraction.
    return row(*gap, *[part for factor in unit.factors for part in (Sign("·"), _unit_power(*factor))][1:])


def _unit_power(name: str, exponent: Exponent) -> Box:
    base: Box = Sign(name) if name in ("°", "%") else Words(name)
    if exponent == 1:
        return base
    above = number_box(str(exponent.numerator))
    if exponent.denominator != 1:
        above = row(above, Sign("/"), Digits(str(exponent.denominator)))
    return Scripts(base, above=above)


class _Unreadable(Exception):
    pass


class _SymbolReader:
    def __init__(self, text: str) -> None:
        self.tokens = _TOKEN.findall(text)[::-1]

    def take(self) -> str:
        if not self.tokens:
            raise _Unreadable
        return str(self.tokens.pop())

    def sequence(self, closing: str, in_script: bool) -> Box:
        items: list[Box] = []
        while self.tokens and self.tokens[-1] != closing:
            token = self.take()
            if token in ("_", "^") or token in _PRIMES:
                if not items:
                    raise _Unreadable
                items[-1] = self.script(items[-1], token)
            elif token in _SIGNS:
                items.append(Sign(_SIGNS[token], "binary" if items and not in_script else "plain"))
            elif token.isspace():
                if items and not isinstance(items[-1], Sign) and self.tokens[-1][0].isalnum():
                    items.append(SPACE)
            elif token not in (r"\left", r"\right"):
                items.append(self.atom(token, in_script))
        if closing:
            self.take()
        if not items:
            raise _Unreadable
        return row(*items)

    def script(self, base: Box, token: str) -> Box:
        if token in _PRIMES:
            return scripted(base, above=row(*[_PRIME] * _PRIMES[token]))
        script = self.argument(in_script=True)
        return scripted(base, below=script) if token == "_" else scripted(base, above=script)

    def argument(self, in_script: bool) -> Box:
        token = self.take()
        return self.atom(self.take() if token.isspace() else token, in_script)

    def atom(self, token: str, in_script: bool) -> Box:
        if token in _ATOMS:
            return _ATOMS[token]
        if token in _SIGNS:
            return Sign(_SIGNS[token])
        if token == "{":
            return self.sequence("}", in_script)
        if token in _CLOSING:
            return Fence(self.sequence(_CLOSING[token], in_script), token, _CLOSING[token])
        if token in _ACCENTS:
            return _accented(self.argument(in_script), token)
        if token in _STYLES:
            return self.argument(in_script)
        if token in _UPRIGHT:
            return self.upright()
        if token == r"\sqrt":
            return Radical(self.argument(in_script))
        if token == r"\frac":
            return Fraction(self.argument(in_script), self.argument(in_script))
        if token[0].isascii() and token.replace(".", "").isdecimal():
            return Digits(token)
        if token[0].isalnum():
            return subscript_box(token) if in_script else name_box(token)
        if token[0] in "\\}_^":
            raise _Unreadable
        return Words(token)

    def upright(self) -> Box:
        if self.take() != "{":
            raise _Unreadable
        text = "".join(iter(self.take, "}"))
        return Letters(text, upright=True) if text.isascii() and text.isalpha() else Words(text)


def _accented(base: Box, command: str) -> Box:
    if isinstance(base, Scripts):
        return Scripts(Accent(base.base, _ACCENTS[command]), base.below, base.above)
    return Accent(base, _ACCENTS[command])
