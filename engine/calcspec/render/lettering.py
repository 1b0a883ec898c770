"""This module warns of characters that a report's figures cannot show."""

from collections.abc import Iterable, Iterator

from calcspec.diagnostics import Diagnostic, listed, warning
from calcspec.exhibits import Drawing
from calcspec.prose import Prose
from calcspec.render.document import Document, FigureBlock


def figure_warnings(document: Document) -> tuple[Diagnostic, ...]:
    drawings = [block.drawing for block in document.blocks() if isinstance(block, FigureBlock)]
    text = "".join(label for drawing in drawings for label in _labels(drawing, document.lang))
    characters = sorted(c for c in set(text) if c.isprintable() and not c.isascii())
    if not characters:
        return ()
    from calcspec.render.drawing.glyphs import glyph

    missing = [character for character in characters if glyph(character).face is None]
    message = f"the fonts of figures lack {named_characters(missing)}: a figure shows a box instead"
    return (warning(message, hint="write another character"),) if missing else ()


def named_characters(characters: Iterable[str]) -> str:
    return listed(f"`{character}` (U+{ord(character):04X})" for character in characters)


def _labels(drawing: Drawing, lang: str) -> Iterator[str]:
    for panel in drawing.panels:
        yield panel.title.text(lang)
        yield from (axis.label.text(lang) + axis.symbol for axis in (panel.x, panel.y, panel.z))
        yield from (curve.label.text(lang) + curve.symbol for curve in panel.curves)
        yield from (note.text.text(lang) for note in panel.notes)
        for shape in panel.shapes:
            yield shape.label.text(lang)
            for reading in shape.readings:
                yield reading.symbol + (reading.value.text(lang) if isinstance(reading.value, Prose) else "")
