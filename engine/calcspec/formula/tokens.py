"""This module splits a formula's text into tokens."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Container

from calcspec import limits
from calcspec.compact import NamedTuple
from calcspec.diagnostics import Span, fault
from calcspec.lazy import lazy_pattern
from calcspec.units import is_unit, parse_unit

Locate = Callable[[int, int], Span]
"""It gives the place in the user's file of a stretch of the formula's text."""

RESERVED = frozenset(["pi", "and", "or", "not", "for", "in", "inf", "true", "false"])

_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_NOT_LETTERS = _SUPERSCRIPTS + "¼-¾⅐-⅟ⁿ"
_WORD = rf"[^\W\d{_NOT_LETTERS}](?:[^\W{_NOT_LETTERS}]|[\u0300-\u036f])*"
_TOKEN = lazy_pattern(
    rf"""\s*(?:
      (?P<number>(?:[0-9]+(?:\.(?!\.)[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?(?:j(?!\w))?)(?:\s*\[(?P<unit>[^\[\]]*)\])?
    | (?P<name>{_WORD}(?:\.{_WORD})*)
    | (?P<text>'[^']*'|"[^"]*")
    | (?P<sign>\*\*|<=|>=|==|!=|\.\.|[-+*/^@<>=()\[\],≤≥≠])
    | (?P<other>\S)
    )""",
    re.VERBOSE,
)
_BRACKETED = lazy_pattern(r"\s*\[([^\[\]]*)\]")
_ONE_WORD = lazy_pattern(_WORD)
# Each character is replaced by exactly one, so that offsets still point into the file.
_AS_TYPED = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | str.maketrans(
    "−–×·・⋅÷≦≧‘’“”、", "--****/≤≥''\"\","
)
_SPELLINGS = {"**": "^", "≤": "<=", "≥": ">=", "≠": "!="}
_MENDS = {
    "%": "write a percentage as 5[%]",
    "°": "write an angle as 45[deg]",
    "√": "write sqrt(x)",
    ":": "write a range as 1..n: a matrix's first column is A[1..n, 1]",
    "&": "write `and`",
    "|": "write abs(x), or `or`",
    "!": "write `not`, or `!=`",
    "{": "use round brackets",
    "'": "close the quotation mark; for a prime, name the value fc and give it  symbol: f'_c",
    ".": "write a range as 1..n, and a column as layers.d",
} | dict.fromkeys(_SUPERSCRIPTS, "write a power as x^2")


class Token(NamedTuple):
    kind: str
    """It is `number`, `unit`, `name`, `text`, `end`, or the sign or reserved word itself."""
    text: str
    start: int
    end: int


def normal_name(text: str) -> str:
    """Returns one spelling for a name, however it was typed: `ｔｗ` is `tw`."""
    text = text.strip()
    if text.isascii() or any(c in _SUPERSCRIPTS for c in text):
        return text
    return unicodedata.normalize("NFKC", text)


def is_name(text: str) -> bool:
    return bool(_ONE_WORD.fullmatch(text)) and text not in RESERVED


def _is_unit_of_a_list(text: str, variables: Container[str]) -> bool:
    """Returns whether the m of `[5, 15][m]` is a unit. If it can be read as an index, it is one."""
    is_index = all(normal_name(word) in variables for word in re.findall(_WORD, text) or ["%"])
    return not is_index and is_unit(text) and bool(parse_unit(text).factors)


def tokenize(text: str, locate: Locate, variables: Container[str] = ()) -> list[Token]:
    """`variables` are the names that could be an index."""
    if len(text) > limits.FORMULA_CHARACTERS:
        raise fault(
            f"this formula is longer than the limit of {limits.FORMULA_CHARACTERS:,} characters",
            locate(0, 1),
            hint="split it into several equations",
        )
    tokens: list[Token] = []
    typed, position = (text if text.isascii() else text.translate(_AS_TYPED)).rstrip(), 0
    opens_a_list: list[bool] = []
    next_token = _TOKEN.match
    while match := next_token(typed, position):
        kind, position = match.lastgroup or "", match.end()
        start, end = match.span(kind)
        word = match[kind]
        if kind == "unit":
            tokens.append(Token("number", match["number"], *match.span("number")))
            tokens.append(Token("unit", text[start:end], start - 1, end + 1))
        elif kind == "name":
            tokens.append(Token(word if word in RESERVED else "name", normal_name(word), start, end))
        elif kind == "sign":
            sign = _SPELLINGS.get(word, word)
            if sign == "[":
                opens_a_list.append(not tokens or tokens[-1].kind not in ("name", ")", "]", "unit"))
            tokens.append(Token(sign, sign, start, end))
            after = sign == "]" and opens_a_list and opens_a_list.pop() and _BRACKETED.match(typed, end)
            if after and _is_unit_of_a_list(written := text[after.start(1) : after.end(1)], variables):
                position = after.end()
                tokens.append(Token("unit", written, after.start(1) - 1, position))
        elif kind == "text":
            tokens.append(Token("text", text[start + 1 : end - 1], start, end))
        elif kind == "number":
            tokens.append(Token("number", word, start, end))
        else:
            hint = _MENDS.get(word, "a formula has names, numbers, + - * / ^, comparisons and functions")
            raise fault(f"`{text[start]}` cannot stand in a formula", locate(start, end), hint=hint)
    last = tokens[-1].end if tokens else 0
    return [*tokens, Token("end", "", max(last - 1, 0), last)]
