"""This module sets the words and symbols of a figure, so that the size of every label is known before it is placed."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from calcspec.exhibits import LabelledValue
from calcspec.numbers import shown_value
from calcspec.prose import Prose
from calcspec.render.characters import showable
from calcspec.render.drawing.glyphs import EM, glyph
from calcspec.render.maths.boxes import Accent, Box, BoxRow, Fence, Letters, Named, Scripts, Words
from calcspec.render.maths.plain import plain
from calcspec.render.maths.rows import joined, scripted
from calcspec.render.maths.symbols import symbol_box
from calcspec.spec.model import Display
from calcspec.units import parse_unit

SIZE, SMALL = 9.0, 8.0
_ASCENT, _HEIGHT = 0.84, 1.14
_SCRIPT, _JAPANESE_SCALE = 0.72, 0.93
_MOST_LINES = 4
_MARKS = {"bar": "¯", "hat": "ˆ", "dot": "˙", "ddot": "¨", "tilde": "˜"}
_SCRIPT_DIGITS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "−0123456789")
_RAISED = re.compile("([⁻⁰¹²³⁴-⁹]+)")
# A line may break after a space, and after any Japanese character that no closing sign follows.
_UNBROKEN = re.compile(
    r"[（「]?[\u2e80-\uffef][、。）」：ー]*\s*|[^\s\u2e80-\uffef]{1,40}[、。）」：]*\s*|\s+"
)


class TextRun(NamedTuple):
    """A run holds characters of one font and size. `x` and `y` lead from the label's top left to their baseline."""

    text: str
    italic: bool
    size: float
    x: float
    y: float


class TypesetLabel(NamedTuple):
    runs: tuple[TextRun, ...] = ()
    width: float = 0.0
    height: float = 0.0
    text: str = ""
    """This is what a screen reader says."""


@lru_cache(maxsize=4096)
def line(*parts: str | Box, size: float = SIZE) -> TypesetLabel:
    """Sets text and symbols on one line, with a space between them. Text is never interpreted."""
    setter, said = _LabelTypesetter(), list[str]()
    for part in parts:
        if text := showable(part if isinstance(part, str) else plain(part)):
            if said:
                setter.words(" ", False, size, _ASCENT * size)
            setter.box(Words(text) if isinstance(part, str) else part, size, _ASCENT * size)
            said.append(text)
    return (
        TypesetLabel(tuple(setter.runs), setter.x, _HEIGHT * size, " ".join(said)) if said else TypesetLabel()
    )


def stacked(labels: Iterable[TypesetLabel], centred: bool = True) -> TypesetLabel:
    rows = [each for each in labels if each.runs]
    width, top = max((each.width for each in rows), default=0.0), 0.0
    runs: list[TextRun] = []
    for each in rows:
        left = (width - each.width) / 2 if centred else 0
        runs += [run._replace(x=run.x + left, y=run.y + top) for run in each.runs]
        top += each.height
    return TypesetLabel(tuple(runs), width, top, " ".join(each.text for each in rows))


def wrapped(
    words: str, width: float, tail: Sequence[str | Box] = (), size: float = SIZE, centred: bool = True
) -> TypesetLabel:
    """Returns `words` broken into lines no wider than `width`, followed by `tail`, which is not broken."""
    words = showable(words[:1000])
    if (whole := line(words, *tail, size=size)).width <= width:
        return whole
    rows = [""]
    for piece in _UNBROKEN.findall(words):
        if rows[-1] and line((rows[-1] + piece).strip(), size=size).width > width:
            rows.append("")
        rows[-1] += piece
    if len(rows) > _MOST_LINES:
        rows[_MOST_LINES - 1 :] = [rows[_MOST_LINES - 1].strip() + "…"]
    labels = [line(row.strip(), size=size) for row in rows]
    if (last := line(rows[-1].strip(), *tail, size=size)).width <= width:
        return stacked([*labels[:-1], last], centred)
    return stacked([*labels, line(*tail, size=size)], centred)


def symbol_parts(symbol: str) -> list[str | Box]:
    return [symbol_box(symbol)] if symbol else []


def reading_parts(reading: LabelledValue, lang: str) -> list[str | Box]:
    """Returns the parts of a label such as "H = 5 m", rounded as the report rounds the same value."""
    if isinstance(reading.value, Prose):
        value = reading.value.text(lang)
    else:
        display = Display(digits=reading.digits, decimals=reading.decimals)
        value = shown_value(reading.value, parse_unit(reading.unit), display, lang, reading.given)
    if not reading.symbol:
        return [value]
    symbol = symbol_box(reading.symbol)
    if reading.index:
        symbol = scripted(symbol, below=joined([Words(each) for each in reading.index]))
    return [symbol, "=", value]


class _LabelTypesetter:
    def __init__(self) -> None:
        self.runs: list[TextRun] = []
        self.x = 0.0

    def words(self, text: str, italic: bool, size: float, y: float) -> None:
        for face, group in groupby(text, key=lambda character: glyph(character, italic).face):
            characters = "".join(group)
            own = size * _JAPANESE_SCALE if face == "japanese" else size
            last = self.runs[-1] if self.runs else None
            if last and (last.italic, last.size, last.y, glyph(last.text[0], italic).face) == (
                italic,
                own,
                y,
                face,
            ):
                self.runs[-1] = last._replace(text=last.text + characters)
            else:
                self.runs.append(TextRun(characters, italic, own, self.x, y))
            self.x += sum(glyph(character, italic).advance for character in characters) * own / EM

    def box(self, box: Box, size: float, y: float) -> None:
        match box:
            case Letters():
                self.words(showable(box.text), not box.upright, size, y)
            case Named():
                self.box(box.inner, size, y)
            case BoxRow():
                for item in box.items:
                    self.box(item, size, y)
            case Fence():
                self.words(box.open, False, size, y)
                self.box(box.inner, size, y)
                self.words(box.close, False, size, y)
            case Scripts():
                self._scripts(box, size, y)
            case Accent():
                start = self.x
                self.box(box.base, size, y)
                mark, is_tall = (
                    _MARKS[box.mark],
                    not set(plain(box.base)) <= set("acemnopqrsuvwxyzαγεηκμνρστφω"),
                )
                left = (start + self.x - glyph(mark).advance * size / EM) / 2 + 0.08 * size
                self.runs.append(TextRun(mark, False, size, left, y - (0.2 if is_tall else 0.01) * size))
            case _:
                text = box.text if isinstance(box, Words) else plain(box) or " "
                # The fonts' own raised digits differ in size and height.
                for place, part in enumerate(_RAISED.split(showable(text))):
                    if place % 2:
                        self.words(part.translate(_SCRIPT_DIGITS), False, size * _SCRIPT, y - 0.36 * size)
                    else:
                        self.words(part, False, size, y)

    def _scripts(self, box: Scripts, size: float, y: float) -> None:
        self.box(box.base, size, y)
        start = end = self.x
        is_prime = box.above is not None and set(plain(box.above)) == {"′"}
        above = (size, y - 0.01, 0.08) if is_prime else (size * _SCRIPT, y - 0.36 * size, 0.08)
        for script, (own, level, gap) in (
            (box.below, (size * _SCRIPT, y + 0.2 * size, 0.0)),
            (box.above, above),
        ):
            if script is not None:
                self.x = start + gap * size
                self.box(script, own, level)
                end = max(end, self.x)
        self.x = end
