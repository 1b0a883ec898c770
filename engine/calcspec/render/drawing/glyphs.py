"""This module reads the widths and outlines of characters. A figure carries the outlines, so a viewer needs no font."""

from __future__ import annotations

import json
import threading
from contextlib import suppress
from functools import cache
from typing import Literal, NamedTuple

from calcspec.files.cache import read_cached, write_cached
from calcspec.render.fonts import japanese_font, latin_font, serif_font
from calcspec.render.outlines import outline_of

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
        path = (
            japanese_font()
            if face == "japanese"
            else latin_font()
            if face == "signs"
            else serif_font(face == "italic")
        )
        if found := outline_of(path, character, EM, cubic=False):
            parts = (str(part) for command, points in found[1] for part in (command, *map(round, points)))
            return Glyph(face, round(found[0]), " ".join(parts))
    return Glyph(None, 600, _BOX)
