"""This module writes boxes as Typst mathematics: what goes between two `$`."""

import re
from collections.abc import Sequence
from typing import assert_never

from calcspec.render.characters import showable
from calcspec.render.maths.boxes import (
    Accent,
    Big,
    Box,
    BoxRow,
    Digits,
    Fence,
    Fraction,
    Grid,
    Letters,
    Line,
    Named,
    Radical,
    Scripts,
    Sign,
    Words,
)
from calcspec.render.maths.widths import is_tall

_ACCENTS = {"bar": "macron", "hat": "hat", "dot": "dot", "ddot": "dot.double", "tilde": "tilde"}
_OPERATORS = {"∑": "sum", "∫": "integral"}
_CLASSES = {"binary": "binary", "relation": "relation", "plain": "normal"}
_UNPAIRED = {"(": "opening", "[": "opening", ")": "closing", "]": "closing"}
_HAS_ITALIC = re.compile("[A-Za-zΑ-Ωα-ωϑϕϖϱϵ]")


def string(text: str) -> str:
    """Returns a Typst string literal. Nothing inside one is markup or code."""
    # With `@` escaped, whatever names a package in the source is the template's own.
    escaped = showable(text).replace("\\", "\\\\").replace('"', '\\"').replace("@", "\\u{40}")
    return f'"{escaped}"'


def typst_lines(lines: Sequence[Line]) -> str:
    return " \\\n".join(f"{typst(line.left) if line.left else ''}&{typst(line.right)}" for line in lines)


def typst(box: Box) -> str:
    match box:
        case Letters(text, upright=False):
            return _joined([c if _HAS_ITALIC.match(c) else string(c) for c in text])
        case Letters(text) | Digits(text) | Words(text):
            return string(text)
        case Sign():
            return _sign(box)
        case BoxRow(items):
            return _joined([typst(item) for item in items])
        case Fraction(above, below):
            return f"frac({_full_size(above)},{_full_size(below)})"
        case Scripts(base, below, above):
            return _attached(typst(base), below, above)
        case Accent(Letters(text) | Words(text) as base, "bar") if len(text) > 1:
            return f"overline({typst(base)})"
        case Accent(base, mark):
            return f"accent({typst(base)},{_ACCENTS[mark]})"
        case Radical(inner, index):
            return f"root({index},{typst(inner)})" if index else f"sqrt({typst(inner)})"
        case Fence(inner, opening, closing):
            return f"lr({_symbol(opening)}{typst(inner)}{_symbol(closing)})"
        case Big(operator, below, above, body):
            sign = _OPERATORS.get(operator) or f"op({string(operator)},limits:#true)"
            return _attached(sign, below, above) + typst(body)
        case Grid(rows, flush_left):
            entries = ";".join(",".join(f"display({typst(entry)})" for entry in row) for row in rows)
            align = "left" if flush_left else "center"
            return f"mat(delim:#none,align:#{align},column-gap:#1em,row-gap:#0.5em,{entries})"
        case Named(inner):
            return typst(inner)
        case _:
            assert_never(box)


def _full_size(box: Box) -> str:
    """Typst would set a fraction within a fraction small, though a checker must read its digits."""
    return f"display({typst(box)})" if is_tall(box) else typst(box)


def _joined(parts: Sequence[str]) -> str:
    """Typst prints a space that stands beside a string, and reads letters without one as a name."""
    pieces: list[str] = []
    for part in parts:
        if pieces and pieces[-1][-1].isalnum() and part[0].isalnum():
            pieces.append(" ")
        pieces.append(part)
    return "".join(pieces) or '""'


def _attached(base: str, below: Box | None, above: Box | None) -> str:
    scripts = "".join(f",{place}:{typst(script)}" for place, script in (("b", below), ("t", above)) if script)
    return f"attach({base}{scripts})"


def _symbol(text: str) -> str:
    return "".join(f"\\u{{{ord(character):x}}}" for character in showable(text))


def _sign(sign: Sign) -> str:
    if sign.role == "space":
        return "thin"
    if sign.role == "comma":  # This is wider than a thousands separator.
        return f'class("punctuation",{_symbol(sign.text)})thin'
    return f'class("{_UNPAIRED.get(sign.text, _CLASSES[sign.role])}",{_symbol(sign.text) or string("")})'
