"""This module reads the outlines of characters from a font, and writes outlines as the path operators of PDF."""

from __future__ import annotations

import threading
from collections.abc import Iterable, Sequence
from functools import cache, partial
from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fontTools.ttLib import TTFont

Stroke = tuple[str, Sequence[float]]
"""This is one of SVG's commands M, L, Q, C and Z, with the x and y of each of its points."""

_OPERATORS = {"M": "m", "L": "l", "Q": "c", "C": "c", "Z": "h"}
_lock = threading.Lock()


def outline_of(path: Path, character: str, em: int, cubic: bool) -> tuple[float, list[Stroke]] | None:
    """Returns the advance and the strokes of a character that is `em` in size, or None if the font lacks it."""
    from fontTools.pens.basePen import BasePen

    strokes: list[Stroke] = []

    def add(command: str, *points: tuple[float, float]) -> None:
        strokes.append((command, [part * scale for point in points for part in point]))

    with _lock:
        font = _font(path)
        if not (name := font.getBestCmap().get(ord(character))):
            return None
        scale, glyphs = em / font["head"].unitsPerEm, font.getGlyphSet()
        pen = BasePen(glyphs)
        pen._moveTo, pen._lineTo, pen._curveToOne, pen._closePath = (partial(add, each) for each in "MLCZ")
        if not cubic:
            pen._qCurveToOne = partial(add, "Q")
        glyphs[name].draw(pen)
        return font["hmtx"][name][0] * scale, strokes


def pdf_path(strokes: Iterable[Stroke], decimals: int) -> str:
    """PDF has no quadratic curves, so each is written as the cubic of the same shape."""
    parts: list[str] = []
    here: Sequence[float] = ()
    for command, points in strokes:
        if command == "Q":
            (x0, y0), (x1, y1, x2, y2) = here, points
            points = (x0 + 2 * x1) / 3, (y0 + 2 * y1) / 3, (x2 + 2 * x1) / 3, (y2 + 2 * y1) / 3, x2, y2
        here = points[-2:]
        parts += [*(f"{part:.{decimals}f}" for part in points), _OPERATORS[command]]
    return " ".join(parts)


@cache
def _font(path: Path) -> TTFont:
    from fontTools.ttLib import TTFont

    return TTFont(BytesIO(path.read_bytes()))
