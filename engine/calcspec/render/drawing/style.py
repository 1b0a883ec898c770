"""The look of every figure, and its labels."""

from __future__ import annotations

import re
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import matplotlib
from matplotlib.font_manager import FontEntry, fontManager, get_font

from calcspec.render.characters import showable
from calcspec.render.fonts import japanese_font, latin_font
from calcspec.render.maths.latex import latex
from calcspec.render.maths.plain import plain
from calcspec.render.maths.symbols import symbol_box

_JAPANESE = "calcspec Japanese"
_SETTINGS: dict[Any, Any] = {
    "font.family": ["DejaVu Sans", _JAPANESE],
    "font.size": 8.5,
    "text.parse_math": False,
    "axes.titlesize": 8.5,
    "axes.linewidth": 0.6,
    "axes.axisbelow": True,
    "grid.color": "0.87",
    "grid.linewidth": 0.5,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
    "legend.fontsize": 8,
    "legend.frameon": False,
    "legend.handlelength": 2.8,
    "lines.markersize": 3.8,
    "svg.hashsalt": "calcspec",
    "agg.path.chunksize": 20_000,
}
# What our TeX and matplotlib's mathtext have in common.
_IS_SIMPLE = re.compile(
    r"(?!.*\\(text|left|big|frac|mathbin|le|ge))(\\[A-Za-z]+|[A-Za-z0-9_^{}.,/() +-])+"
).fullmatch
_lock = threading.RLock()


class Label(NamedTuple):
    text: str
    properties: dict[str, Any]


@contextmanager
def house_style() -> Iterator[None]:
    """matplotlib's settings and fonts are global, so ours hold only for a while, and in one thread."""
    font = FontEntry(fname=str(japanese_font()), name=_JAPANESE, size="scalable")
    with _lock, matplotlib.rc_context(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", message="constrained_layout not applied")
        warnings.filterwarnings("ignore", message="Glyph .* missing")  # `figure_warnings` names them
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_SETTINGS)
        fontManager.ttflist.append(font)
        try:
            yield
        finally:
            fontManager.ttflist.remove(font)


def label(words: str, symbol: str = "", unit: str = "") -> Label:
    """As in "depth z (m)". The only mathtext is what we write for `symbol`."""
    unit = f"({unit})" if unit else ""
    box = symbol_box(symbol)
    tex = latex(box)
    if symbol and _IS_SIMPLE(tex) and not re.search(r"[$\\]", words):
        # Beside mathtext there is no falling back from one font to the next.
        for family, path in (("DejaVu Sans", latin_font()), (_JAPANESE, japanese_font())):
            font = get_font(str(path))
            if all(font.get_char_index(ord(character)) for character in words.replace("\n", "") + unit):
                return Label(f"{words} ${tex}$ {unit}".strip(), {"parse_math": True, "family": family})
    return Label(" ".join(filter(None, (words, showable(plain(box)), unit))), {})
