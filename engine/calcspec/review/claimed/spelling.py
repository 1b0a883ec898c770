"""This module tells when two people's symbols, or their descriptions, mean the same."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

_COMMANDS = re.compile(r"\\(?:math[a-z]+|text[a-z]*|operatorname|var(?=[a-z]))")
_PRIMES = re.compile(r"['’′]|\^?\{?\\prime\}?")
_MARKUP = re.compile(r"[\\_{}$,\s]")
_GREEK_LETTER = re.compile(r"GREEK (SMALL|CAPITAL) LETTER (?:FINAL )?(\w+)")
_PARTS = re.compile(r"[a-z]+|[0-9]+|[^\W\da-z_]+")
_ASIDE = re.compile(r"[,(;:、]")
_PART_OF_OURS, _BY_CHANCE = 0.5, 0.25
_SMALL_WORDS = frozenset(["a", "an", "the", "of", "in", "on", "at", "for", "to", "its", "value"])


@lru_cache(maxsize=65536)
def symbol_key(text: str) -> str:
    """`σca`, `σ_{ca}`, `ｓｉｇｍａ＿ｃａ` and `\\sigma_{ca}` have one key. Capitals count, since K is not k."""
    text = _COMMANDS.sub("", unicodedata.normalize("NFKC", text).replace("∆", "Δ").replace("∑", "Σ"))
    text, primes = _PRIMES.subn("", text.replace("\\ell", "l"))
    return "".join(map(_spelt_out, _MARKUP.sub("", text))) + "'" * primes


def _spelt_out(letter: str) -> str:
    greek = None if letter.isascii() else _GREEK_LETTER.fullmatch(unicodedata.name(letter, ""))
    if not greek:
        return letter
    name = greek[2].lower().replace("lamda", "lambda")
    return name.capitalize() if greek[1] == "CAPITAL" else name


def loose_key(key: str) -> str:
    """Returns the key without its capitals, and with the v that people type for ν."""
    return re.sub("^nu", "v", key).casefold()


@lru_cache(maxsize=65536)
def _terms(text: str) -> frozenset[str]:
    """Returns the words of a text, or its pairs of characters where the language has no spaces."""
    terms = set()
    for part in _PARTS.findall(text.replace("の", "")):
        if part.isascii():
            terms.add(part.removesuffix("s") if len(part) > 3 else part)
        else:
            terms |= {part[at : at + 2] for at in range(max(len(part) - 1, 1))}
    return frozenset(terms - _SMALL_WORDS)


@lru_cache(maxsize=65536)
def _readings(text: str) -> tuple[frozenset[str], frozenset[str]]:
    """Returns the terms of the whole description, and those of the part before any aside."""
    text = unicodedata.normalize("NFKC", text).casefold()
    return _terms(text), _terms(_ASIDE.split(text)[0])


def likeness(theirs: str, ours: str) -> float:
    """Returns the share of their terms that two descriptions have in common, from 0 to 1."""
    (whole, head), (our_whole, our_head) = _readings(theirs), _readings(ours)
    if whole.isdisjoint(our_whole):
        return 0.0
    if whole < our_whole:
        # A short description may be ours without its qualifiers.
        return max(_PART_OF_OURS, _shared(whole, our_whole), 0.9 * _shared(whole, our_head))
    # An aside is often left out, but two descriptions that agree in it too are a better match.
    return max(_shared(whole, our_whole), 0.9 * _shared(whole, our_head), 0.85 * _shared(head, our_whole))


@lru_cache(maxsize=65536)
def share_found(heading: str, ours: tuple[str, ...]) -> float:
    """Returns the share of the terms of their heading that occur in any of our texts."""
    terms = {each for each in _readings(heading)[0] if not each.isdecimal()}
    return len(terms & frozenset().union(*(_readings(each)[0] for each in ours))) / max(len(terms), 1)


def are_unrelated(theirs: str, ours: Iterable[str]) -> bool:
    """Returns whether we have a description in their language, and it has next to nothing in common with theirs."""
    own = [each for each in ours if each and _is_japanese(each) == _is_japanese(theirs)]
    return bool(_readings(theirs)[0] and own) and all(likeness(theirs, each) < _BY_CHANCE for each in own)


def _is_japanese(text: str) -> bool:
    return bool(re.search("[\u3040-\u9fff]", text))


def _shared(one: frozenset[str], other: frozenset[str]) -> float:
    return 2 * len(one & other) / (len(one) + len(other))
