"""This module writes the review page: one HTML file that holds its own styles, script, font and figures."""

from __future__ import annotations

import re
from base64 import b64encode
from collections.abc import Container, Sequence
from dataclasses import replace
from functools import cache, lru_cache, partial
from hashlib import sha256
from typing import assert_never

from markupsafe import Markup, escape

from calcspec.exhibits import Drawing
from calcspec.render.document import Document, Link, Maths, Rich, Strong, TableBlock, VerdictText
from calcspec.render.fitting import SHORT_CELL, fit_table, inline_pieces, rich_width
from calcspec.render.folding import in_place
from calcspec.render.formats import Options, Output
from calcspec.render.lettering import figure_warnings
from calcspec.render.maths.boxes import Box
from calcspec.render.maths.mathml import mathml
from calcspec.render.step_shapes import shape_of
from calcspec.render.templating import Filters, render_template
from calcspec.resources import REPORTS

_FONT = REPORTS / "review" / "font" / "calcspec-math.woff2"
_PAGE_EMS = 50.0
_WORD_PREFIX = "review_"
_PAGE_COUNTERS = {"{page}": "counter(page)", "{pages}": "counter(pages)"}


def render(document: Document, options: Options) -> Output:
    context = {"document": document, "maths_font": _maths_font(), "script_data": _script_data(document)}
    filters = _filters(document.lang, linked=document.symbols, anchor_prefix="")
    page = render_template("report.html.j2", context, filters, options.templates)
    return Output(page.encode("utf-8"), {}, figure_warnings(document))


def fragment(document: Document) -> str:
    """Returns the report for a notebook's cell: no script, and no style that reaches outside it."""
    # A notebook is one page, on which the reports of several calculations would share their anchors.
    prefix = "calcspec-" + sha256(f"{document.fingerprint} {document.lang}".encode()).hexdigest()[:8] + "-"
    context = {"document": document, "maths_font": _maths_font()}
    filters = _filters(document.lang, linked=(), anchor_prefix=prefix)
    return render_template("review/fragment.html.j2", context, filters, None)


def _filters(lang: str, linked: Container[str], anchor_prefix: str) -> Filters:
    return {
        "rich": partial(_rich, linked=linked, anchor_prefix=anchor_prefix),
        "maths": partial(_maths, linked=linked),
        "in_place": lambda blocks: list(in_place(blocks)),
        "shape": shape_of,
        "parts": _table_parts,
        "is_short": lambda cell, share=1: rich_width(cell) <= share * SHORT_CELL,
        "cells": partial(_cells, linked=linked, anchor_prefix=anchor_prefix),
        "anchor": lambda anchor: anchor_prefix + anchor,
        "picture": partial(_picture, lang=lang),
        "css_text": _css_text,
        "css_page_number": _css_page_number,
        "script_hash": _script_hash,
    }


def _script_data(document: Document) -> dict[str, object]:
    words = {
        key.removeprefix(_WORD_PREFIX): text
        for key, text in document.words.items()
        if key.startswith(_WORD_PREFIX)
    }
    symbols = [
        [name, symbol.meaning, symbol.value, symbol.step, symbol.anchor, symbol.operands]
        for name, symbol in document.symbols.items()
    ]
    return {
        "title": document.title,
        "fingerprint": document.fingerprint,
        "words": words,
        "symbols": symbols,
        "results": document.results,
    }


def _maths(box: Box, display: bool = False, *, linked: Container[str]) -> Markup:
    return Markup(mathml(box, display=display, linked=linked))


def _rich(content: Rich, *, linked: Container[str], anchor_prefix: str) -> Markup:
    return Markup(_inlines(content, linked, anchor_prefix))


def _cells(row: Sequence[Rich], align: str, *, linked: Container[str], anchor_prefix: str) -> Markup:
    """A report has thousands of cells, and a loop of the template's would take several times as long over them."""
    cells = [
        f'<td class="{side}{" short" * (rich_width(cell) <= SHORT_CELL)}">{_inlines(cell, linked, anchor_prefix)}</td>'
        for cell, side in zip(row, align, strict=False)
    ]
    return Markup("".join(cells))


def _inlines(content: Rich, linked: Container[str], anchor_prefix: str) -> str:
    parts: list[str] = []
    for inline in content:
        match inline:
            case str():
                parts.append(_escaped(inline))
            case Maths(box):
                # A browser does not break a line inside <math>.
                parts.append("<wbr>".join([mathml(each, linked=linked) for each in inline_pieces(box)]))
            case Link(text, anchor):
                parts.append(f'<a href="#{_escaped(anchor_prefix + anchor)}">{_escaped(text)}</a>')
            case Strong(text):
                parts.append(f"<strong>{_escaped(text)}</strong>")
            case VerdictText(text, ok):
                parts.append(f'<strong class="verdict {"ok" if ok else "ng"}">{_escaped(text)}</strong>')
            case _:
                assert_never(inline)
    return "".join(parts)


@lru_cache(maxsize=4096)
def _escaped(text: str) -> str:
    return str(escape(text))


def _table_parts(table: TableBlock) -> list[TableBlock]:
    """The scroll bar of a long table is out of sight, so a table that is far too wide is cut into parts, as on paper."""
    first, *others = [part.table for part in fit_table(table, _PAGE_EMS)] or [table]
    return [first, *(replace(part, row_anchors=()) for part in others)]


def _picture(drawing: Drawing, *, lang: str) -> str:
    """Returns the picture as an image's address, because an SVG inside `<img>` cannot run a script or restyle the page."""
    from calcspec.render.figures import picture

    return _data_address("image/svg+xml", picture(drawing, lang, "svg"))


@cache
def _maths_font() -> Markup:
    return Markup(_data_address("font/woff2", _FONT.read_bytes()))


def _data_address(media_type: str, content: bytes) -> str:
    return f"data:{media_type};base64,{b64encode(content).decode('ascii')}"


def _css_text(text: str) -> Markup:
    """Returns a CSS string that can end neither itself nor its `<style>` element."""
    return Markup('"' + re.sub(r"[^\w ]", lambda sign: f"\\{ord(sign[0]):x} ", text) + '"')


def _css_page_number(wording: str) -> Markup:
    pieces = re.split(r"(\{pages?\})", wording)
    return Markup(" ".join(_PAGE_COUNTERS.get(piece) or _css_text(piece) for piece in pieces))


def _script_hash(script: str) -> Markup:
    """Returns what a Content-Security-Policy needs to let this one script run."""
    return Markup("sha256-" + b64encode(sha256(script.encode("utf-8")).digest()).decode("ascii"))
