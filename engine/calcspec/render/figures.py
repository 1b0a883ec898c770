"""This module turns drawings into pictures at their printed size. The same drawing always gives the same bytes."""

from __future__ import annotations

import io
import pickle
from functools import lru_cache
from hashlib import sha256
from types import MappingProxyType
from typing import Literal

from calcspec.exhibits import DiagramScale, Drawing, Image
from calcspec.render.drawing import images
from calcspec.render.drawing.operators import pdf_operators
from calcspec.render.drawing.scene import Page
from calcspec.render.drawing.sheet import compose
from calcspec.render.drawing.svg import svg_of

PictureKind = Literal["png", "svg", "pdf", "operators", "typst"]


def picture(drawing: Drawing, lang: str, kind: PictureKind) -> bytes:
    """The picture is at most 155 mm wide and 200 mm high. A PNG states its resolution.

    `typst` is an SVG whose labels are text in the bundled fonts. `operators` is described in `drawing.operators`.
    """
    if drawing.image:
        return _of_image(drawing.image, kind)
    page = _composed(_Content(drawing), lang)
    if kind == "operators":
        return pdf_operators(page).encode("ascii")
    return _from_svg(svg_of(page, with_fonts=kind in ("pdf", "typst")), kind, is_ours=True)


def raster(drawing: Drawing, lang: str) -> tuple[bytes, Literal["png", "jpeg"]]:
    """Returns the picture for a format that takes no vector art.

    A photograph stays a JPEG, since a PNG of it is far larger.
    """
    if drawing.image and drawing.image.kind == "jpeg":
        return images.as_raster(drawing.image, "jpeg"), "jpeg"
    return picture(drawing, lang, "png"), "png"


class _Content:
    """This is a key that equals any drawing with the same content. Pickling is the quickest way to compare them."""

    def __init__(self, drawing: Drawing) -> None:
        self.drawing, file = drawing, io.BytesIO()
        _WithoutScales(file, pickle.HIGHEST_PROTOCOL).dump(drawing)
        self.code = sha256(file.getbuffer()).digest()

    def __hash__(self) -> int:
        return hash(self.code)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Content) and other.code == self.code


class _WithoutScales(pickle.Pickler):
    """A diagram's scale holds a function, which cannot be pickled. It has done its work before the panel is drawn."""

    dispatch_table = MappingProxyType({DiagramScale: lambda _: (tuple, ())})


@lru_cache(maxsize=32)
def _composed(key: _Content, lang: str) -> Page:
    """Placing labels is slow. Each format asks for the same figures, and many are the same in the next case."""
    return compose(key.drawing, lang)


def _of_image(image: Image, kind: PictureKind) -> bytes:
    if kind == "operators":
        return images.as_operators(_of_image(image, "png"), images.printed_size(image))
    if kind == "png" and image.kind != "svg":
        return images.as_raster(image, "png")
    return _from_svg(images.as_svg(image), kind)


def _from_svg(svg: bytes, kind: PictureKind, is_ours: bool = False) -> bytes:
    if kind == "png" or kind == "pdf":
        # Typst is a large library, which an HTML report does not need.
        from calcspec.render.drawing.conversion import converted

        return converted(svg, kind, is_ours)
    return svg
