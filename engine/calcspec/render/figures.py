"""Drawings as pictures, at the size at which they should print. The same drawing gives the same bytes."""

from __future__ import annotations

import pickle
from collections import OrderedDict
from hashlib import sha256
from io import BytesIO
from typing import Literal

from calcspec.exhibits import Drawing
from calcspec.render.drawing.operators import pdf_operators
from calcspec.render.drawing.sheet import compose
from calcspec.render.drawing.style import house_style

Kind = Literal["png", "svg", "pdf", "operators"]

_DOTS_PER_INCH = 200
_MOST_REMEMBERED = 48
_NO_STAMPS: dict[str, dict[str, None]] = {
    "png": {"Software": None},
    "svg": {"Date": None, "Creator": None, "Format": None, "Type": None},
    "pdf": {"CreationDate": None, "Creator": None, "Producer": None},
}
_remembered: OrderedDict[tuple[bytes, str, str], bytes] = OrderedDict()


def picture(drawing: Drawing, lang: str, kind: Kind) -> bytes:
    """At most 155 mm wide and 200 mm high. `operators` is described in `drawing.operators`."""
    key = (sha256(pickle.dumps(drawing)).digest(), lang, kind)
    if content := _remembered.get(key):
        return content
    with house_style():
        figure = compose(drawing, lang)
        if kind == "operators":
            content = pdf_operators(figure).encode("ascii")
        else:
            stream = BytesIO()
            figure.savefig(stream, format=kind, dpi=_DOTS_PER_INCH, metadata=_NO_STAMPS[kind])
            content = stream.getvalue()
        _remembered[key] = content
        if len(_remembered) > _MOST_REMEMBERED:
            _remembered.popitem(last=False)
    return content
