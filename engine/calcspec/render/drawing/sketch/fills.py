"""This module draws the tints and hatchings of materials. Hatching is drawn as plain lines, which every format has."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from calcspec.render.drawing.scene import (
    COLOURS,
    FILLS,
    WHITE,
    Ink,
    Path,
    Point,
    Rectangle,
    Scene,
    across,
    at_angle,
    dot,
    tint,
)


class Hatching(NamedTuple):
    degrees: float
    gap: float
    ink: Ink


_EARTH = "#9a8560"
_FILLS: dict[str, tuple[str, tuple[Hatching, ...]]] = {
    "concrete": ("#dcdcdc", ()),
    "steel": ("#4a4f57", ()),
    "timber": ("#f0dcb8", (Hatching(12, 3.5, Ink("#c49a5c", 0.35)),)),
    "water": ("#dcedf9", ()),
    "soil": ("#f3ecdc", ()),
    "sand": ("#faf1cf", (Hatching(0, 4, Ink(_EARTH, 0.9, "", (0.01, 6), True)),)),
    "silt": ("#e9eddc", (Hatching(0, 4.5, Ink(_EARTH, 0.5, "", (4, 3, 0.5, 3), True)),)),
    "clay": ("#e2e8ea", (Hatching(0, 4.5, Ink("#7f9096", 0.4, "", (7, 3))),)),
    "gravel": ("#f0e2cb", (Hatching(0, 6.5, Ink("#bda67c", 2.6, "", (0.01, 9), True)),)),
    "rock": ("#e0dad2", (Hatching(45, 7, Ink(_EARTH, 0.35)), Hatching(135, 7, Ink(_EARTH, 0.35)))),
    "hatch": ("", (Hatching(45, 4, Ink("#555555", 0.35)),)),
    "crosshatch": ("", (Hatching(45, 4, Ink("#555555", 0.35)), Hatching(135, 4, Ink("#555555", 0.35)))),
    "void": (WHITE, ()),
    "none": ("", ()),
}
STRUCTURAL_FILLS = frozenset({"concrete", "steel", "timber", "hatch", "crosshatch"})


class Fills:
    """A word that names no material gets a tint of its own, and keeps it throughout a sketch."""

    def __init__(self) -> None:
        self._others: dict[str, str] = {}
        self._waiting: list[tuple[list[list[Point]], Sequence[Point], Hatching]] = []

    def colour(self, fill: str) -> str:
        if not fill or fill in _FILLS:
            return _FILLS[fill or "none"][0]
        return self._others.setdefault(fill, tint(COLOURS[(len(self._others) + 4) % len(COLOURS)], 0.16))

    def paint(self, scene: Scene, outline: Sequence[Point], fill: str) -> None:
        if colour := self.colour(fill):
            scene.draw([outline], Ink("", fill=colour), closed=True, layer=FILLS)
        for hatching in _FILLS.get(fill, ("", ()))[1]:
            lines: list[list[Point]] = []
            scene.paths.append(Path(lines, hatching.ink, False, FILLS))
            self._waiting.append((lines, outline, hatching))

    def finish(self, scene: Scene) -> None:
        """Hatching comes last and spares the labels, since a dot among digits would be read as a decimal point."""
        for lines, outline, hatching in self._waiting:
            area = Rectangle.around(outline)
            spared = [text.area.grown(0.6).corners for text in scene.texts if text.area.meets(area)]
            lines += _hatch(outline, hatching, spared)
        scene.paths[:] = [path for path in scene.paths if path.lines]


def chords(outline: Sequence[Point], along: Point, level: float) -> list[tuple[float, float]]:
    """Returns the stretches inside `outline` of the line that runs `along`, at the distance `level` from the origin."""
    normal = across(along)
    corners = [(dot(point, along), dot(point, normal)) for point in (*outline, outline[0])]
    cuts = sorted(
        u0 + (u1 - u0) * (level - v0) / (v1 - v0)
        for (u0, v0), (u1, v1) in pairwise(corners)
        if (v0 <= level) != (v1 <= level)
    )
    return list(zip(cuts[::2], cuts[1::2], strict=True))


def is_inside(point: Point, outline: Sequence[Point]) -> bool:
    return any(start < point[0] < end for start, end in chords(outline, (1, 0), point[1]))


def _hatch(
    outline: Sequence[Point], hatching: Hatching, spared: Sequence[Sequence[Point]]
) -> Iterator[list[Point]]:
    along = at_angle(math.radians(hatching.degrees))
    normal, period = across(along), sum(hatching.ink.dashes)
    levels = [dot(point, normal) for point in outline]
    inset = hatching.ink.width / 2 if period else 0
    for row in range(
        math.ceil((min(levels) + inset) / hatching.gap), math.ceil((max(levels) - inset) / hatching.gap)
    ):
        level = row * hatching.gap
        stretches = chords(outline, along, level)
        for low, high in (gap for each in spared for gap in chords(each, along, level)):
            pieces = (
                piece
                for start, end in stretches
                for piece in ((start, min(end, low)), (max(start, high), end))
            )
            stretches = [(start, end) for start, end in pieces if start < end]
        for start, end in stretches:
            if period:
                # Every other row is shifted, as in brickwork.
                shift = row % 2 * period / 2
                start, end = math.ceil((start + inset - shift) / period) * period + shift, end - inset
            if start < end:
                yield [
                    (u * along[0] + level * normal[0], u * along[1] + level * normal[1]) for u in (start, end)
                ]
