"""This module defines each character of a .tex file that TeX's own fonts lack, so that none is ever dropped.

Signs and Greek come from the mathematics fonts. The rest, such as Japanese under pdflatex, are drawn from
their outlines, which needs no package and no font where the file is compiled.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from calcspec.diagnostics import Diagnostic, warning
from calcspec.render.fonts import japanese_font, latin_font
from calcspec.render.lettering import named_characters
from calcspec.render.maths.latex import SYMBOLS
from calcspec.render.outlines import outline_of, pdf_path

_IN_LATIN_MODERN = re.compile("[¡-¬®-ÿĀ-ĥĨ-ķĹ-ľŁ-ňŊ-ťŨ-ž–—‘’“”„†‡•…‰€™]").match
_UNKNOWN = r"\unknownglyph"
_NEVER_STARTS_LINE = "、。，．・：；？！）」』】〕ー々ぁぃぅぇぉっゃゅょァィゥェォッャュョ"
_DEFINITIONS = (
    {
        sign: rf"\ensuremath{{{{{command}}}}}"
        for sign, command in SYMBOLS.items()
        if not _IN_LATIN_MODERN(sign)
    }
    | {sign: rf"\textsuperscript{{{digit}}}" for digit, sign in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")}
    | {sign: rf"\textsubscript{{{digit}}}" for digit, sign in enumerate("₀₁₂₃₄₅₆₇₈₉")}
    | {"⁻": r"\textsuperscript{\ensuremath{-}}", "⁺": r"\textsuperscript{+}", "′": r"\ensuremath{{}^\prime}"}
    | {"·": r"\ensuremath{{\cdot}}", "×": r"\ensuremath{{\times}}", "°": r"\ensuremath{{}^\circ}"}
    | {"\u00a0": r"\nobreakspace", "\u2009": r"\,", "\u202f": r"\,", "\u00ad": r"\-"}
)


class Character(NamedTuple):
    code: str
    """The code is in hexadecimal."""
    definition: str


def missing_characters(source: str, lang: str) -> list[Character]:
    found = sorted(c for c in set(source) if not c.isascii() and not _is_native(c, lang))
    return [Character(f"{ord(c):04X}", _DEFINITIONS.get(c) or _drawn(c)) for c in found]


def character_warnings(characters: Sequence[Character]) -> list[Diagnostic]:
    unknown = [chr(int(code, 16)) for code, definition in characters if definition.startswith(_UNKNOWN)]
    message = f"no font has {named_characters(unknown)}: the LaTeX report shows its code in a box instead"
    return [warning(message, hint="write another character")] if unknown else []


def _is_native(character: str, lang: str) -> bool:
    if character in _DEFINITIONS:
        return False
    if _IN_LATIN_MODERN(character):
        return True
    # The fonts of ltjsarticle have all of Windows' Japanese code page and of JIS X 0213.
    is_japanese = character >= "\u2100" and unicodedata.category(character) not in ("Co", "Mn")
    return (
        lang == "ja"
        and is_japanese
        and any(character.encode(c, "ignore") for c in ("cp932", "shift_jis_2004"))
    )


@lru_cache(maxsize=4096)
def _drawn(character: str) -> str:
    category = unicodedata.category(character)
    if category == "Cf" or "VARIATION SELECTOR" in unicodedata.name(character, ""):
        return r"\relax"
    is_wide = unicodedata.east_asian_width(character) in "WF"
    for path in (japanese_font(), latin_font())[:: 1 if is_wide else -1]:
        # The outline is in thousandths of an em.
        if found := outline_of(path, character, 920, cubic=True):
            advance, outline = found[0] / 1000, f"{pdf_path(found[1], 0)} f" if found[1] else ""
            penalty = 0 if is_wide and character not in _NEVER_STARTS_LINE else 10000
            code = character.encode("utf-16-be").hex().upper()
            return rf"\drawnglyph{{{penalty}}}{{{advance:.3f}}}{{{code}}}{{{outline}}}"
    return f"{_UNKNOWN}{{{ord(character):04X}}}"
