"""Warns of characters that a report's figures cannot show."""

from collections.abc import Iterable, Iterator

from calcspec.diagnostics import Diagnostic, listed
from calcspec.exhibits import Drawing
from calcspec.render.document import Document, Figure
from calcspec.render.fonts import japanese_font, latin_font


def figure_warnings(document: Document) -> tuple[Diagnostic, ...]:
    drawings = [block.drawing for block in document.blocks() if isinstance(block, Figure)]
    text = "".join(label for drawing in drawings for label in _labels(drawing, document.lang))
    characters = sorted(c for c in set(text) if c.isprintable() and not c.isascii())
    if not characters:
        return ()
    from matplotlib.font_manager import get_font

    fonts = [get_font(str(path)) for path in (latin_font(), japanese_font())]
    missing = [c for c in characters if not any(font.get_char_index(ord(c)) for font in fonts)]
    message = f"the fonts of figures lack {named_characters(missing)}: a figure shows a box instead"
    return (Diagnostic(message, hint="write another character", severity="warning"),) if missing else ()


def named_characters(characters: Iterable[str]) -> str:
    return listed(f"`{character}` (U+{ord(character):04X})" for character in characters)


def _labels(drawing: Drawing, lang: str) -> Iterator[str]:
    for panel in drawing.panels:
        yield panel.title.text(lang)
        yield from (axis.label.text(lang) + axis.symbol for axis in (panel.x, panel.y))
        yield from (curve.label.text(lang) + curve.symbol for curve in panel.curves)
        yield from (note.text.text(lang) for note in panel.notes)
