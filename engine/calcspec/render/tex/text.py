"""This module writes running text as LaTeX, with places to break in anything that could outgrow its line."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

from calcspec.render.document import Inline, Link, Maths, Rich, Strong
from calcspec.render.maths.boxes import Box
from calcspec.render.maths.breaking import pieces
from calcspec.render.maths.latex import escaped, latex
from calcspec.render.maths.rows import items_of

_WIDEST_MATHS = 14.0
_WIDE = "\u2e80-\ud7ff\uf900-\uffef"
_LONG_WORD = re.compile(rf"([^ {_WIDE}]{{21,}})")
_WORD_PART = re.compile(r".{4,12}[/_.,&=?-]|.{1,12}", re.DOTALL)
_BREAK = r"\allowbreak{}"


@lru_cache(maxsize=4096)
def text(words: str) -> str:
    written = _BREAK.join(map(escaped, _cut(unicodedata.normalize("NFC", words))))
    # After the end of a table's row, either would be read as an option.
    return "{}" + written if written.lstrip().startswith(("[", "*")) else written


def maths(box: Box) -> str:
    first, *others = pieces(box, _WIDEST_MATHS)
    if not items_of(first):
        return ""
    return _BREAK.join([rf"\({latex(first)}\)", *(rf"\({{}}{latex(piece)}\)" for piece in others)])


def rich(content: Rich) -> str:
    return "".join(map(_inline, content))


def _inline(part: Inline) -> str:
    if isinstance(part, str):
        return text(part)
    if isinstance(part, Maths):
        return maths(part.box)
    if isinstance(part, Link):
        return rf"\hyperlink{{{part.anchor}}}{{{text(part.text)}}}"
    command = "textbf" if isinstance(part, Strong) else "passed" if part.ok else "failed"
    return rf"\{command}{{{text(part.text)}}}"


def _cut(words: str) -> list[str]:
    """Cuts each word that is too long for a narrow column."""
    parts = [""]
    for place, stretch in enumerate(_LONG_WORD.split(words)):
        first, *others = _WORD_PART.findall(stretch) if place % 2 else [stretch]
        parts[-1] += first
        parts += others
    return parts
