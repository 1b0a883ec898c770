"""This module reads the widths and outlines of characters. A figure carries the outlines, so a viewer needs no font."""

from __future__ import annotations

import json
import threading
from contextlib import suppress
from functools import cache
from io import BytesIO
from typing import TYPE_CHECKING, Literal, NamedTuple

from calcspec.files.cache import read_cached, write_cached
from calcspec.render.fonts import japanese_font, latin_font, serif_font

if TYPE_CHECKING:
    from fontTools.ttLib import TTFont

Face = Literal["upright", "italic", "japanese", "signs"]
FAMILIES: dict[Face, str] = {
    "upright": "STIXGeneral",
    "italic": "STIXGeneral",
    "japanese": "IPAexGothic",
    "signs": "DejaVu Sans",
}
EM = 1000
_FIRST_JAPANESE = "\u2e80"
_CACHE_KEY = "glyphs 1"
_MOST_KEPT = 3000
_BOX = "M 80 0 L 520 0 L 520 680 L 80 680 Z M 130 50 L 130 630 L 470 630 L 470 50 Z"
_lock = threading.Lock()
_unsaved: list[str] = []


class Glyph(NamedTuple):
    """Its sizes are in thousandths of an em, with y upward.

    `face` is None for the box that stands for a missing character.
    """

    face: Face | None
    advance: int
    outline: str
    """It is written as the `d` of an SVG path, with a space between all its parts. It has only M, L, Q and Z."""


def glyph(character: str, italic: bool = False) -> Glyph:
    key = character + "/" * italic
    known = _known()
    if key not in known:
        with _lock:
            known[key] = _read(character, italic)
            _unsaved.append(key)
    return known[key]


def save_glyphs() -> None:
    """Reading the fonts takes longer than drawing a figure, so the glyphs that were used are kept."""
    with _lock:
        if _unsaved:
            _unsaved.clear()
            write_cached(_CACHE_KEY, json.dumps(list(_known().items())[-_MOST_KEPT:]).encode())


@cache
def _known() -> dict[str, Glyph]:
    with suppress(ValueError, TypeError):
        return {key: Glyph(*each) for key, each in json.loads(read_cached(_CACHE_KEY) or b"[]")}
    return {}


def _read(character: str, italic: bool) -> Glyph:
    faces: list[Face] = ["upright", "signs", "japanese"]
    if character >= _FIRST_JAPANESE:
        faces.insert(0, "japanese")
    elif italic:
        faces.insert(0, "italic")
    for face in faces:
        font = _font(face)
        if name := font.getBestCmap().get(ord(character)):
            scale = EM / font["head"].unitsPerEm
            return Glyph(face, round(font["hmtx"][name][0] * scale), _outline(font, name, scale))
    return Glyph(None, 600, _BOX)


@cache
def _font(face: Face) -> TTFont:
    from fontTools.ttLib import TTFont

    others = {"japanese": japanese_font, "signs": latin_font}
    path = others[face]() if face in others else serif_font(italic=face == "italic")
    return TTFont(BytesIO(path.read_bytes()))


def _outline(font: TTFont, name: str, scale: float) -> str:
    from fontTools.pens.basePen import BasePen

    parts: list[str] = []

    def add(command: str, *points: tuple[float, float]) -> None:
        parts.extend([command, *(str(round(part * scale)) for point in points for part in point)])

    glyphs = font.getGlyphSet()
    pen = BasePen(glyphs)
    pen._moveTo = lambda point: add("M", point)
    pen._lineTo = lambda point: add("L", point)
    pen._qCurveToOne = lambda control, point: add("Q", control, point)
    pen._closePath = lambda: add("Z")
    glyphs[name].draw(pen)
    return " ".join(parts)
