"""This module writes a page as SVG, with only the elements that browsers, Word and Typst all draw alike."""

from __future__ import annotations

from calcspec.render.characters import xml_text
from calcspec.render.drawing.glyphs import EM, FAMILIES, glyph
from calcspec.render.drawing.scene import Page, Path, PlacedText

HALO = 1.8
_NAMESPACES = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'


def svg_of(page: Page, with_fonts: bool = False) -> bytes:
    """Letters are outlines, unless the reader has our fonts: then they are text, which a PDF can search."""
    outlines: dict[str, str] = {}
    body = []
    for scene, (x, y) in page.scenes:
        body.append(f'<g transform="translate({x:.2f} {y:.2f})">')
        body += map(_path, sorted(scene.paths, key=lambda path: path.layer))
        body += (_text(text, outlines, with_fonts) for text in scene.texts)
        body.append("</g>")
    shapes = "".join(f'<path id="{name}" d="{outline}"/>' for outline, name in outlines.items())
    return svg_file(
        page.width,
        page.height,
        page.scale,
        f'<defs>{shapes}</defs>\n<g stroke-linejoin="round">',
        *body,
        "</g>",
    )


def svg_file(width: float, height: float, scale: float, *content: str) -> bytes:
    size = f'width="{width * scale:.2f}pt" height="{height * scale:.2f}pt" viewBox="0 0 {width:.2f} {height:.2f}"'
    paper = f'<rect width="{width:.2f}" height="{height:.2f}" fill="#ffffff"/>'
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        f"<svg {_NAMESPACES} {size}>",
        paper,
        *content,
        "</svg>\n",
    ]
    return "\n".join(lines).encode()


def _path(path: Path) -> str:
    ink, end = path.ink, "Z" * path.closed
    data = "".join(["M" + " ".join([f"{x:.2f},{y:.2f}" for x, y in line]) + end for line in path.lines])
    paint = f'fill="{ink.fill or "none"}"'
    if ink.stroke:
        paint += f' stroke="{ink.stroke}" stroke-width="{ink.width:g}"'
    if ink.dashes:
        paint += f' stroke-dasharray="{" ".join(f"{dash:g}" for dash in ink.dashes)}"'
    if ink.round_ends:
        paint += ' stroke-linecap="round"'
    return f'<path d="{data}" {paint}/>'


def _text(text: PlacedText, outlines: dict[str, str], with_fonts: bool) -> str:
    label, area = text.label, text.area
    place = (
        f"{area.left:.2f} {area.bottom:.2f}) rotate(-90" if text.turned else f"{area.left:.2f} {area.top:.2f}"
    )
    rims, letters = [], []
    for run in label.runs:
        face = glyph(run.text[0], run.italic).face
        is_text = with_fonts and face is not None
        if text.halo or not is_text:
            uses, x = [], 0
            for character in run.text:
                _, advance, outline = glyph(character, run.italic)
                if outline:
                    uses.append(
                        f'<use xlink:href="#{outlines.setdefault(outline, f"g{len(outlines)}")}" x="{x}"/>'
                    )
                x += advance
            scale = run.size / EM
            start = f'<g transform="matrix({scale:.5f} 0 0 {-scale:.5f} {run.x:.2f} {run.y:.2f})"'
            if text.halo:
                rims.append(
                    f'{start} stroke="{text.halo}" stroke-width="{HALO / scale:.0f}">{"".join(uses)}</g>'
                )
            if not is_text:
                letters.append(f"{start}>{''.join(uses)}</g>")
        if is_text and face:
            font = f'font-family="{FAMILIES[face]}" font-size="{run.size:.2f}"'
            font += ' font-style="italic"' * (face == "italic")
            letters.append(
                f'<text x="{run.x:.2f}" y="{run.y:.2f}" {font} xml:space="preserve">{xml_text(run.text)}</text>'
            )
    head = f'<g transform="translate({place})" fill="{text.colour}" aria-label="{xml_text(label.text)}">'
    return "".join([head, *rims, *letters, "</g>"])
