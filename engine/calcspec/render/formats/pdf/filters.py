"""This module holds the filters that report.typ.j2 prints with. Users' text reaches Typst only inside string literals."""

import re
import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import assert_never

from calcspec.diagnostics import fault
from calcspec.files.text import open_input
from calcspec.render.anchors import Anchors
from calcspec.render.document import Document, FigureBlock, Inline, Link, Maths, Rich, Strong, VerdictText
from calcspec.render.fitting import Fitted, fit_to_pages, inline_pieces, paired
from calcspec.render.formats.pdf.extents import equation_fits, least_table_width, table_height
from calcspec.render.maths.boxes import Box, Line
from calcspec.render.maths.typst import string, typst, typst_lines
from calcspec.render.page_breaks import kept_with_next
from calcspec.render.step_shapes import shape_of
from calcspec.render.templating import Filters

# A long path or checksum may break after every 24 characters, rather than run over its neighbours.
_LONG_WORD = re.compile(r"[!-~]{24}(?=[!-~]{8})")
# The head of a column would otherwise wrap in the middle of a unit.
_UNIT = re.compile(r"\(\S{1,8}[/·]\S{1,5}\)")


class TypstFilters:
    """`root` is the only folder that Typst can read: it holds the figures and the template's assets."""

    def __init__(self, document: Document, root: Path, templates: Path | None) -> None:
        self._lang = document.lang
        self._anchors = Anchors(document)
        self._root = root
        self._templates = templates
        self._files = 0

    def by_name(self) -> Filters:
        return {
            "string": string,
            "rich": self._rich,
            "maths": lambda box: f"[{_maths(box)}]",
            "lines": typst_lines,
            "anchor": self._anchor,
            "fitted": fit_to_pages,
            "equation_bounds": self._equation_bounds,
            "table_bounds": self._table_bounds,
            "paired": paired,
            "shape": shape_of,
            "kept": kept_with_next,
            "picture": self._picture,
            "asset": self._asset,
        }

    def _rich(self, content: Rich | str) -> str:
        inlines = (content,) if isinstance(content, str) else content
        return f"[{''.join(self._inline(inline) for inline in inlines)}]"

    def _inline(self, inline: Inline) -> str:
        match inline:
            case str() if _UNIT.fullmatch(inline):
                return f"#box({string(inline)})"
            case str():
                ends = [match.end() for match in _LONG_WORD.finditer(inline)]
                pieces = (inline[start:end] for start, end in zip([0, *ends], [*ends, None], strict=True))
                return "#box()".join(f"#{string(piece)}" for piece in pieces)
            case Maths(box):
                return _maths(box)
            case Link(text, anchor):
                number = self._anchors.number(anchor)
                return f"#link(<at-{number}>,{self._rich(text)})" if number else self._inline(text)
            case Strong(text):
                return f"#strong({self._rich(text)})"
            case VerdictText(text, ok):
                return f"#verdict({str(ok).lower()},{self._rich(text)})"
            case _:
                assert_never(inline)

    def _equation_bounds(self, lines: Sequence[Line], room: float = 0.0) -> str:
        """A firm may have other fonts and another page, so under its template everything is measured."""
        return " fits: true," if not self._templates and equation_fits(lines, room) else ""

    def _table_bounds(self, part: Fitted, room: float) -> str:
        if self._templates:
            return ""
        return f" at-most: {table_height(part, room):.1f}em, at-least: {least_table_width(part, room):.1f}em,"

    def _anchor(self, anchor: str) -> str:
        number = self._anchors.claim(anchor)
        return f"[#metadata(none)<at-{number}>]" if number else "[]"

    def _picture(self, figure: FigureBlock) -> str:
        from calcspec.render.figures import picture

        path = self._new_file(".svg")
        path.write_bytes(picture(figure.drawing, self._lang, "typst"))
        return string(path.name)

    def _asset(self, name: str) -> str:
        folder = self._templates
        if folder is None or not (folder / name).resolve().is_relative_to(folder.resolve()):
            raise fault(f"the asset `{name}` is not in the template folder", hint="copy it there")
        path = self._new_file(Path(name).suffix)
        with open_input(folder / name, str(folder / name)) as source, path.open("wb") as copy:
            shutil.copyfileobj(source, copy)
        return string(path.name)

    def _new_file(self, suffix: str) -> Path:
        self._files += 1
        return self._root / f"file-{self._files}{suffix}"


def _maths(box: Box) -> str:
    """An empty operand opens each further piece, so that an operator there keeps its spacing."""
    return "$" + '$#box()$""'.join(map(typst, inline_pieces(box))) + "$"
