"""This module writes a note beside a value: its sentence, and the table that it may bring."""

from __future__ import annotations

from collections.abc import Mapping

from calcspec.cautions import Caution
from calcspec.lazy import lazy_pattern
from calcspec.render.document import Block, Paragraph, TableBlock

_FIGURE = lazy_pattern(r"[-+]?[0-9.]+|—")


def note_blocks(note: Caution, lang: str, words: Mapping[str, str]) -> list[Block]:
    """A column with nothing in it is left out."""
    sentence = Paragraph((note.sentence(lang, words),), "remark")
    columns = [column for column in zip(*note.table(lang), strict=False) if any(column[1:])]
    if not columns:
        return [sentence]
    align = "".join("r" if all(map(_FIGURE.fullmatch, column[1:])) else "l" for column in columns)
    head, *rows = (tuple((cell,) if cell else () for cell in row) for row in zip(*columns, strict=True))
    return [sentence, TableBlock(head, tuple(rows), align)]
