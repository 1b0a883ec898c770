"""This module holds the symbols of the table of units, and which words stand for them."""

from __future__ import annotations

from decimal import Decimal
from functools import cache

from calcspec.compact import NamedTuple
from calcspec.diagnostics import did_you_mean, fault
from calcspec.units.table import AMBIGUOUS, PREFIXES, SPELLINGS, UNITS, Listed

# Only these products may be written without a sign, as in kNm. To split any word would accept typing mistakes.
_JOINED_FIRST = frozenset({"N", "kN", "MN", "GN", "daN", "gf", "kgf", "tf", "lbf", "kip", "kg", "t", "Pa"})
_JOINED_SECOND = frozenset({"m", "cm", "mm", "in", "ft", "s"})


class Catalogue(NamedTuple):
    definitions: dict[str, Listed]
    symbols: dict[str, str]
    """This is the symbol for each accepted spelling."""
    ambiguous: dict[str, str]
    """For each spelling that is refused, this says what to write instead."""


@cache
def catalogue() -> Catalogue:
    definitions = {}
    for symbol, listed in UNITS.items():
        definitions[symbol] = listed
        for prefix in listed.prefixes.split():
            definitions[prefix + symbol] = listed._replace(
                size=str(Decimal(listed.size) * Decimal(PREFIXES[prefix]))
            )
    symbols = {symbol: symbol for symbol in definitions}
    symbols |= {word: symbol for symbol, words in SPELLINGS.items() for word in words.split()}
    ambiguous = {word: mend for words, mend in AMBIGUOUS.items() for word in words.split()}
    return Catalogue(definitions, symbols, ambiguous)


def symbols_of(word: str) -> tuple[str, ...]:
    """Returns the symbol that `word` spells, or the two of a joined product."""
    _, symbols, ambiguous = catalogue()
    if word in symbols:
        return (symbols[word],)
    if word in ambiguous:
        raise fault(f"the unit `{word}` is ambiguous", hint=ambiguous[word])
    for cut in range(1, min(len(word), 5)):
        first, second = symbols.get(word[:cut], ""), symbols.get(word[cut:], "")
        if first in _JOINED_FIRST and second in _JOINED_SECOND:
            return (first, second)
    hint = did_you_mean(word, catalogue().definitions) or did_you_mean(word, symbols)
    raise fault(f"unknown unit `{word}`", hint=hint or "units are written like `mm`, `kN/m2` or `kN*m`")
