"""This module holds Excel's functions that take text apart or read a setting from it.

A spec cannot take text apart, so these functions are worked out during the import. `RuleContext.known` gives the
value of each argument, and the formula is then translated once for each value that the argument may have.
"""

from __future__ import annotations

import fnmatch
import re
from collections.abc import Callable
from functools import partial

from calcspec.files.book import column_letters
from calcspec.importing.formulas import terms
from calcspec.importing.formulas.grids import RuleContext, TermGrid
from calcspec.importing.formulas.terms import FAIL, Term, number, operation, text
from calcspec.importing.remarks import Untranslatable
from calcspec.units import parse_unit

_MOST_WORDS = 200
_SAME_UNITS = re.compile(
    r"[kcm]?m[23]?|(?:in|ft|yd|mi)[23]?|[kM]?(?:N|Pa|J|W|Wh)|k?g|lbf|psi|atm|L|s|min|day|m/s|mph"
)
"""CONVERT and our table of units agree on these names. They do not agree on all others, such as `gal`."""
_RESPELT_UNITS = {"sec": "s", "mn": "min", "hr": "h", "l": "L", "lbm": "lbf", "BTU": "Btu"}
_TEMPERATURES = {"C": (273.15, 1.0), "F": (459.67, 1.8), "K": (0.0, 1.0)}
"""Each scale has the degrees by which its zero lies above absolute zero, and its degrees in one kelvin."""


def _wildcards(pattern: str) -> re.Pattern[str]:
    """Excel escapes a wildcard with ~ and has no brackets, so the pattern is first respelt for fnmatch."""
    shell = re.sub(r"~([*?~])|(\[)", lambda found: f"[{found[1] or found[2]}]", pattern)
    return re.compile(fnmatch.translate(shell).removesuffix("\\Z").removesuffix("\\z"), re.IGNORECASE)


def _saved_word(term: Term) -> str:
    return str(term.cell.value) if term.cell else term.word if term.op == "constant" else ""


def words_like(context: RuleContext, key: Term, among: TermGrid) -> list[str] | None:
    """Returns the words among the entries that fit a key with wildcards, or None if the key has no wildcard.

    A spec has no wildcards. So the formula applies only while each entry is one of the words that the book has.
    """
    if not any(re.search(r"[*?]", _saved_word(each)) for each in (key.args if key.op == "join" else [key])):
        return None
    entries = among.entries()
    listed = [each for each in entries if each.kind == "text"]
    words = list(dict.fromkeys(map(_saved_word, listed)))
    if key.cell and key.cell.value in words:
        # This is a name such as H400*200, and no pattern.
        return None
    if len(words) > _MOST_WORDS or any(each.kind == "mixed" for each in entries):
        raise Untranslatable("wildcard")
    pattern = _wildcards(context.known(key, "*"))
    if cells := [each for each in listed if each.op != "constant"]:
        counter = terms.variable("listed", 1, len(cells))
        is_known = Term(
            "in", (terms.pick(terms.vector(cells), counter), terms.vector(map(text, words))), "truth"
        )
        count = terms.reduction("sum", counter, terms.ONE, is_known)
        context.guards.append(terms.relation("==", count, number(len(cells))))
    return [each for each in words if pattern.fullmatch(each)]


def _count(figure: str) -> int:
    if float(figure) < 0:
        raise ValueError(figure)
    return int(float(figure))


def _search(pattern: re.Pattern[str], word: str, start: str = "1") -> Term:
    found = pattern.search(word, _count(start) - 1)
    return number(found.start() + 1) if found else FAIL


_OF_WORDS: dict[str, Callable[..., Term]] = {
    "LEFT": lambda word, count="1": text(word[: _count(count)]),
    "RIGHT": lambda word, count="1": text(word[max(len(word) - _count(count), 0) :]),
    "MID": lambda word, start, count: text(word[_count(start) - 1 :][: _count(count)]),
    "LEN": lambda word: number(len(word)),
    "TRIM": lambda word: text(re.sub(" +", " ", word).strip(" ")),
    "UPPER": lambda word: text(word.upper()),
    "LOWER": lambda word: text(word.lower()),
    "SUBSTITUTE": lambda word, old, new: text(word.replace(old, new) if old else word),
    "FIND": lambda wanted, *rest: _search(re.compile(re.escape(wanted)), *rest),
    "SEARCH": lambda wanted, *rest: _search(_wildcards(wanted), *rest),
    "ADDRESS": lambda row, column: text(f"${column_letters(_count(column))}${_count(row)}"),
}


def _worked_out(name: str, context: RuleContext, *parts: Term) -> Term:
    return FAIL if FAIL in parts else _OF_WORDS[name](*(context.known(each, name) for each in parts))


def _formatted(context: RuleContext, value: Term, code: Term) -> Term:
    """TEXT with a plain number format rounds its number, which a later step may read again."""
    if not re.fullmatch(r"0+(?:\.0+)?", pattern := context.known(code, "TEXT")):
        raise Untranslatable("arguments", name="TEXT")
    step = number(float(f"1e-{len(pattern.partition('.')[2])}"))
    return Term("figure", (terms.call("round", context.numeric(value), step),), "text", word=pattern)


def _converted(context: RuleContext, value: Term, *units: Term) -> Term:
    names, value = [context.known(each, "CONVERT") for each in units], context.numeric(value)
    if all(each in _TEMPERATURES for each in names):
        (old_zero, old_size), (new_zero, new_size) = (_TEMPERATURES[each] for each in names)
        factor = new_size / old_size
        scaled = value if factor == 1 else operation("*", value, number(factor))
        return terms.shifted(scaled, round(old_zero * factor - new_zero, 12))
    if not all(each in _RESPELT_UNITS or _SAME_UNITS.fullmatch(each) for each in names):
        raise Untranslatable("arguments", name="CONVERT")
    old, new = (
        parse_unit(_RESPELT_UNITS.get(each, each)).scale / (9.80665 if each == "lbm" else 1) for each in names
    )
    return operation("*", value, Term("constant", number=float(f"{old / new:.15g}"), word="conversion"))


OF_TEXT: dict[str, Callable[..., Term]] = {
    **{name: partial(_worked_out, name) for name in _OF_WORDS},
    "TEXT": _formatted,
    "CONVERT": _converted,
}
