"""This module holds a report's fixed words and an author's prose, as rich text."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from calcspec.cautions import Caution
from calcspec.lazy import lazy_pattern
from calcspec.prose import Prose
from calcspec.render.document import Block, Inline, Paragraph, Rich, TableBlock
from calcspec.words import filled, pieces_of

_FIGURE = lazy_pattern(r"[-+]?[0-9.]+|—")
_LEADING_WORD = lazy_pattern(r"[a-z]{3}")
# A line that is only wrapped ends in mid-sentence.
_PARAGRAPH_END = lazy_pattern(r"\n\s*\n|(?<=[.:。：])\n|\n(?=\s*(?:[-*・]|\d+[.)])\s)")
# YAML's `>-` joins lines with a space, which Japanese does not have after a comma or a full stop.
_FOLD_IN_JAPANESE = lazy_pattern(r"(?<=[、。]) ")
_WRAP_IN_JAPANESE = lazy_pattern(r"(?<=[\u2e80-\uffef])\s*\n\s*(?=[\u2e80-\uffef])")


class Wording:
    def __init__(self, lang: str, words: Mapping[str, str]) -> None:
        self.lang = lang
        self.words = words

    def say(self, key: str, /, **parts: object) -> str:
        return filled(self.words[key], parts)

    def rich(self, key: str, /, **parts: Inline | Rich) -> Rich:
        content: list[Inline] = []
        for place, piece in enumerate(pieces_of(self.words[key])):
            part = parts.get(piece, f"{{{piece}}}") if place % 2 else piece
            if isinstance(part, tuple):
                content += part
            elif part:
                content.append(part)
        return tuple(content)

    def remark(self, key: str, /, **parts: Inline | Rich) -> Paragraph:
        return Paragraph(self.rich(key, **parts), "remark")

    def listed(self, parts: Iterable[Inline | Rich], separator: str = "comma") -> Rich:
        content: list[Inline] = []
        for part in filter(None, parts):
            if content:
                content.append(self.words[separator])
            content += part if isinstance(part, tuple) else (part,)
        return tuple(content)

    def sentences(self, parts: Iterable[Inline | Rich]) -> Rich:
        return self.listed(parts, "space")

    def items(self, names: Sequence[str], most: int) -> Rich:
        """Lists the first `most` names, and marks that there are more."""
        return self.listed([*names[:most], "…" * (len(names) > most)], "list_of_items")

    def line(self, prose: Prose) -> str:
        text = prose.text(self.lang)
        return _unwrapped(text) if "\n" in text else text

    def paragraphs(self, prose: Prose) -> list[Paragraph]:
        if not prose:
            return []
        parts = map(_unwrapped, _PARAGRAPH_END.split(_FOLD_IN_JAPANESE.sub("", prose.text(self.lang))))
        return [Paragraph((part,)) for part in parts if part]

    def note_blocks(self, note: Caution) -> list[Block]:
        """Writes a note's sentence, and the table that it may bring. A column with nothing in it is left out."""
        sentence = Paragraph((note.sentence(self.lang, self.words),), "remark")
        columns = [column for column in zip(*note.table(self.lang), strict=False) if any(column[1:])]
        if not columns:
            return [sentence]
        align = "".join("r" if all(map(_FIGURE.fullmatch, column[1:])) else "l" for column in columns)
        head, *rows = (tuple((cell,) if cell else () for cell in row) for row in zip(*columns, strict=True))
        return [sentence, TableBlock(head, tuple(rows), align)]


def capitalised(phrase: str) -> str:
    """Capitalises the phrase only if it begins with a word, so that `x` and `kN` stay as they are."""
    return phrase[0].upper() + phrase[1:] if _LEADING_WORD.match(phrase) else phrase


def _unwrapped(text: str) -> str:
    joined = _WRAP_IN_JAPANESE.sub("", text.strip()) if "\n" in text.strip() else text.strip()
    return " ".join(line.strip() for line in joined.splitlines())
