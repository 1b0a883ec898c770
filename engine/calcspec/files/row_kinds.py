"""This module tells a row of data from a total, an average or a note, by its words."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence

from calcspec.files.names import NUMERIC, normal

_TOTAL_WORDS = (
    *("total", "totals", "subtotal", "sub-total", "sub total", "grand total", "sum"),
    *("合計", "小計", "総計", "計", "集計", "総合計", "合計値", "中計", "累計"),
)
_AVERAGE_WORDS = ("average", "averages", "avg", "avg.", "ave.", "mean", "平均", "平均値", "加重平均")


def _spellings(words: Sequence[str]) -> frozenset[str]:
    """Every spelling is listed, so that each of millions of rows costs only one look-up."""
    return frozenset(
        spelling + colon
        for word in words
        for spelling in (word, word.capitalize(), word.title(), word.upper(), " ".join(word), "　".join(word))
        for colon in ("", ":", "：")
    )


TOTALS, AVERAGES = _spellings(_TOTAL_WORDS), _spellings(_AVERAGE_WORDS)

SUMMARY = re.compile(
    r"\b(?:(?:sub-?)?totals?|sum|overall|averages?|avg|mean)\b|^[Σ∑]|[合小総集累]\s*計|平\s*均|計$", re.I
)
"""This finds a label that may be that of a total or an average, such as `Total thickness` or `層厚合計`."""
EXTREME = re.compile(r"^(?:max|min)(?:imum|\.)?$|^最[大小]値?$", re.IGNORECASE)

_NOTE = re.compile(
    r"\(?(?:[※*†‡#]|(?:notes?|n\.?b\.?|remarks?|sources?|ref\.?|legend)(?:\s*\d*\s*[:.)]|$)"
    r"|(?:注記?|注意|備考|出典|凡例)(?:\s*\d*\s*[:.)\s]|$)|\d\)\s*\D)",
    re.IGNORECASE,
)
_LEAST_SENTENCE = 12


def is_note(cells: Sequence[str], numbers: Collection[int], is_whole: bool) -> bool:
    """Returns whether a row begins as a note does and has no number where `numbers` belong.

    A comma in a note splits it, so a row that is not `is_whole` may have a number anywhere.
    """
    has_number = any(NUMERIC.match(cells[at]) for at in numbers if at < len(cells))
    first = normal(next(filter(None, cells), ""))
    return bool(_NOTE.match(first)) and not (has_number and (is_whole or first[0] in "*#"))


def is_lone_text(cells: Sequence[str]) -> bool:
    filled = list(filter(None, cells))
    return len(filled) == 1 and not (NUMERIC.match(filled[0]) and len(filled[0]) < _LEAST_SENTENCE)


def is_sentence(text: str) -> bool:
    """Returns whether a text is long enough to be a note. A shorter one may name a row whose numbers were forgotten."""
    return (
        len(text.split()) > 3
        or text.endswith((".", "。"))
        or (len(text) >= _LEAST_SENTENCE and not text.isascii())
    )
