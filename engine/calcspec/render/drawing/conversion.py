"""This module turns SVG into PNG and PDF with Typst, which sets the PDF reports too."""

from __future__ import annotations

import struct
import zlib
from functools import cache, lru_cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal

import typst

from calcspec.render.fonts import bundled_font_folders, japanese_font, latin_font

DOTS_PER_INCH = 200
_SOURCE = b'#set page(width: auto, height: auto, margin: 0pt)\n#image("figure.svg")'


@lru_cache(maxsize=64)
def converted(svg: bytes, kind: Literal["png", "pdf"], is_ours: bool = False) -> bytes:
    """The result is kept, since several formats hold the same picture, and so do the reports of similar cases."""
    with TemporaryDirectory(prefix="calcspec-", ignore_cleanup_errors=True) as scratch:
        Path(scratch, "figure.svg").write_bytes(svg)
        if is_ours:
            fonts = _fonts_of_our_figures()
        else:
            fonts = typst.Fonts(include_system_fonts=False, font_paths=bundled_font_folders(Path(scratch)))
        compiler = typst.Compiler(_SOURCE, root=scratch, font_paths=fonts)
        content = compiler.compile(format=kind, ppi=DOTS_PER_INCH, timestamp=0)
    assert isinstance(content, bytes)
    return _with_resolution(content) if kind == "png" else content


@cache
def _fonts_of_our_figures() -> typst.Fonts:
    """Finding fonts takes longer than drawing. Our figures name the font of each letter, so the others there do no harm."""
    folders = [japanese_font().parent, latin_font().parent]
    return typst.Fonts(include_system_fonts=False, include_embedded_fonts=False, font_paths=folders)


def _with_resolution(png: bytes) -> bytes:
    """A program that places the picture reads from this chunk how large it should print."""
    chunk = b"pHYs" + struct.pack(">IIB", *[round(DOTS_PER_INCH / 0.0254)] * 2, 1)
    header = 33
    return png[:header] + struct.pack(">I", 9) + chunk + struct.pack(">I", zlib.crc32(chunk)) + png[header:]
