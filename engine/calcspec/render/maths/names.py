"""This module reads a run of letters and digits: `Kw` has a subscript, `phi0` is Greek, and `span` is a word."""

from __future__ import annotations

from calcspec.lazy import lazy_pattern
from calcspec.render.maths.boxes import Box, Digits, Letters, Scripts, Words
from calcspec.render.maths.rows import row

_SMALL = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi "
    "chi psi omega varphi vartheta varepsilon"
)
# The other capitals look like Latin ones.
_CAPITAL = "Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
GREEK = dict(zip(f"{_SMALL} {_CAPITAL}".split(), "αβγδεζηθικλμνξπρστυϕχψωφϑϵΓΔΘΛΞΠΣΦΨΩ", strict=True))
# Engineers write φ for `phi`, so the rarer shapes go to the rarer names.
GREEK |= {"phi": "φ", "varphi": "ϕ"}

_GREEK_HEAD = lazy_pattern("|".join(sorted(GREEK, key=len, reverse=True)))
_SCRIPTS = lazy_pattern(r"(?P<letters>[A-Za-zΑ-Ωα-ωϕϑϵ]+)|(?P<digits>[0-9]+)|[^A-Za-zΑ-Ωα-ωϕϑϵ0-9]+")
_PARTS = lazy_pattern(r"([A-Za-zΑ-Ωα-ωϕϑϵ]+)([0-9][A-Za-z0-9]*)?")
_ENDINGS = frozenset(
    str.split("max min cal eff req ref tot all allow lim avg ave ult crit eq net top bot mid sat")
)
_SHORT_WORDS = frozenset(
    str.split("act add age air amp arc arm day dia dry end eps err idx key old ok no use way")
)
_VOWEL = lazy_pattern("[aeiou]")


def name_box(word: str) -> Box:
    """Typesets a word that stands on the line."""
    if word in GREEK:
        return _letters(GREEK[word])
    parts = _PARTS.fullmatch(word)
    if not parts:
        stem = word.rstrip("0123456789")
        if stem and stem != word:
            return Scripts(_spelled(stem, upright=False), Digits(word[len(stem) :]))
        return _spelled(word, upright=False)
    head, ending = _head_and_ending(parts[1])
    ending += parts[2] or ""
    if not ending:
        return head
    # The xi of Qxi and the nu of Vnu are two initials. A Greek subscript is written after `_`.
    return Scripts(head, _spelled(ending, upright=True) if len(ending) == 2 else subscript_box(ending))


def subscript_box(word: str) -> Box:
    """Typesets a word in a script. One letter is a variable, and several are a label."""
    # As a subscript, pi is an internal or an initial pressure far more often than it is π.
    return _letters(GREEK[word]) if word in GREEK and word != "pi" else _spelled(word, upright=True)


def _head_and_ending(letters: str) -> tuple[Box, str]:
    if letters in GREEK:
        return _letters(GREEK[letters]), ""
    if greek := _GREEK_HEAD.match(letters):
        head, rest = GREEK[greek[0]], letters[greek.end() :]
        if head == "Δ" and (len(rest) == 1 or rest in GREEK):
            return row(_letters(head), _letters(GREEK.get(rest, rest))), ""
        is_clear = len(greek[0]) > 3 or (len(greek[0]) == 3 and len(rest) == 1)
        if rest.isupper() or rest in _ENDINGS or (is_clear and len(rest) <= 2):
            return _letters(head), rest
    if letters[0] != "Δ" and _has_subscript(letters):
        return _letters(letters[0]), letters[1:]
    return _letters(letters), ""


def _has_subscript(letters: str) -> bool:
    first, rest = letters[0], letters[1:]
    if not rest or not rest.isascii() or letters.lower() in _SHORT_WORDS:
        return False
    if not rest.islower():
        return first.islower() and first != "d" and len(rest) <= 2
    if len(rest) == 1 or rest in _ENDINGS:
        return True
    if len(rest) == 2:
        return not (_VOWEL.match(rest) and not _VOWEL.match(rest, 1))
    return len(rest) == 3 and not _VOWEL.search(rest)


def _letters(text: str) -> Letters:
    return Letters(text, upright=len(text) == 1 and "Α" <= text <= "Ω")


def _spelled(word: str, upright: bool) -> Box:
    boxes: list[Box] = []
    for run in _SCRIPTS.finditer(word):
        if run["letters"]:
            boxes.append(Letters(run[0], upright=True) if upright and len(run[0]) > 1 else _letters(run[0]))
        else:
            boxes.append(Digits(run[0]) if run["digits"] else Words(run[0]))
    return row(*boxes)
