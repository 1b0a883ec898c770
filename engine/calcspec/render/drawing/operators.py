"""This module writes a page as PDF drawing operators in plain text, which a .tex file can hold in itself."""

from __future__ import annotations

import re
from collections.abc import Iterator

from calcspec.render.drawing.glyphs import EM, glyph
from calcspec.render.drawing.scene import Page, Path, PlacedText
from calcspec.render.drawing.svg import HALO
from calcspec.render.outlines import Stroke, pdf_path


def pdf_operators(page: Page) -> str:
    """The first line is the width and height in points. Each further line paints one path or label."""
    scale = page.scale
    lines = [f"{page.width * scale:.2f} {page.height * scale:.2f}"]
    for scene, (x, y) in page.scenes:
        place = f"{scale:.4f} 0 0 {-scale:.4f} {x * scale:.2f} {(page.height - y) * scale:.2f} cm 1 j"
        painted = [*map(_path, sorted(scene.paths, key=lambda path: path.layer)), *map(_text, scene.texts)]
        lines += [f"q {place} {each} Q" for each in painted]
    return "\n".join(lines)


def _colour(colour: str) -> str:
    return " ".join(f"{int(colour[at : at + 2], 16) / 255:.3f}" for at in (1, 3, 5))


def _path(path: Path) -> str:
    ink, parts = path.ink, []
    if ink.fill:
        parts.append(f"{_colour(ink.fill)} rg")
    if ink.stroke:
        dashes = " ".join(f"{dash:g}" for dash in ink.dashes)
        parts.append(f"{_colour(ink.stroke)} RG {ink.width:g} w {ink.round_ends:d} J [{dashes}] 0 d")
    for line in path.lines:
        parts += [f"{x:.2f} {y:.2f} {'l' if place else 'm'}" for place, (x, y) in enumerate(line)]
        parts += ["h"] * path.closed
    return " ".join([*parts, "B" if ink.fill and ink.stroke else "f" if ink.fill else "S"])


def _text(text: PlacedText) -> str:
    area, letters = text.area, pdf_path(_letters(text), 2)
    if not letters:
        return ""
    place = (
        f"0 -1 1 0 {area.left:.2f} {area.bottom:.2f}"
        if text.turned
        else f"1 0 0 1 {area.left:.2f} {area.top:.2f}"
    )
    rim = f"{_colour(text.halo)} RG {HALO} w {letters} S " if text.halo else ""
    return f"{place} cm {rim}{_colour(text.colour)} rg {letters} f"


def _letters(text: PlacedText) -> Iterator[Stroke]:
    for run in text.label.runs:
        x, scale = run.x, run.size / EM
        for character in run.text:
            found = glyph(character, run.italic)
            for command, numbers in re.findall("([MLQZ])([^MLQZ]*)", found.outline):
                parts = enumerate(map(int, numbers.split()))
                yield command, [run.y - part * scale if at % 2 else x + part * scale for at, part in parts]
            x += found.advance * scale
