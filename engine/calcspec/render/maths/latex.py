"""This module writes boxes as TeX mathematics: for LaTeX itself, or for the KaTeX and MathJax that display Markdown."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any, ClassVar

from calcspec.lazy import lazy_pattern
from calcspec.render.characters import showable
from calcspec.render.maths.boxes import (
    Accent,
    Big,
    Box,
    BoxRow,
    Digits,
    Fence,
    Fraction,
    Grid,
    Letters,
    Line,
    Named,
    Radical,
    Scripts,
    Sign,
    Words,
)
from calcspec.render.maths.names import GREEK
from calcspec.render.maths.rows import INDENT, SPACE, unnamed
from calcspec.render.maths.widths import is_tall

SYMBOLS = (
    {letter: f"\\{name}" for name, letter in GREEK.items()}
    | {"φ": r"\varphi", "ϕ": r"\phi", "ε": r"\varepsilon", "ϵ": r"\epsilon", "ς": r"\varsigma"}
    | {greek: rf"\mathrm{{{latin}}}" for greek, latin in zip("ΑΒΕΖΗΙΚΜΝΟΡΤΥΧ", "ABEZHIKMNOPTYX", strict=True)}
    | {"ο": "o", "ℓ": r"\ell", "−": "-", "·": r"\cdot", "×": r"\times", "∗": r"\ast", "′": r"\prime"}
    | {"≤": r"\le", "≥": r"\ge", "≦": r"\leqq", "≧": r"\geqq", "≠": r"\ne", "≈": r"\approx", "→": r"\to"}
    | {"∈": r"\in", "∉": r"\notin"}
    | {"∞": r"\infty", "∂": r"\partial", "…": r"\ldots", "∑": r"\sum", "∫": r"\int", "√": r"\surd"}
    | {"⌊": r"\lfloor", "⌋": r"\rfloor", "⌈": r"\lceil", "⌉": r"\rceil"}
)
"""This holds the TeX for each character beyond ASCII that has any."""

_SIGNS = SYMBOLS | {"°": r"{}^{\circ}", "%": r"\%", "^": r"\mathbin{\hat{}}"}
_BRACKETS = SYMBOLS | {
    "[": r"\lbrack",
    "]": r"\rbrack",
    "{": r"\lbrace",
    "}": r"\rbrace",
    "|": r"\vert",
    "": ".",
}
_OPERATORS = re.compile("(sin|cos|tan)h?|exp|ln|log|min|max|det|arg").fullmatch
_ENDS_IN_COMMAND = re.compile(r"\\[A-Za-z]+$").search
_TEXT = r"\text{"

_ESCAPES = str.maketrans(
    {sign: f"\\{sign}" for sign in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}"}
    | {'"': r"\textquotedbl{}", "`": r"\textasciigrave{}"}
)
# Only a box between the two keeps LuaTeX from joining them.
_LIGATURE = lazy_pattern(r"([-,'])(?=\1)")
# KaTeX and MathJax disagree on escapes inside \text, but not on these outside it.
_WEB_ESCAPES = (
    {sign: f"\\{sign}" for sign in "&%$#_"}
    | {"{": r"\lbrace", "}": r"\rbrace", "\\": r"\backslash", "~": r"{\sim}", "^": r"\hat{}"}
    | {"<": r"{\lt}", ">": r"{\gt}", "|": r"\vert", "*": r"{\ast}", "`": r"\grave{}", "·": r"{\cdot}"}
)
_WEB_SPECIAL = lazy_pattern(f"([{re.escape(''.join(_WEB_ESCAPES))}]|(?<=-)(?=-))")


def escaped(text: str) -> str:
    """Returns `text` as LaTeX that prints it literally."""
    return _LIGATURE.sub(r"\1\\mbox{}", showable(text).translate(_ESCAPES))


def latex(box: Box, web: bool = False, display: bool = False) -> str:
    """With `web`, the TeX avoids what Markdown would take for its own markup, wherever it can."""
    return _WRITERS[web, display].write(box)


def aligned(lines: Sequence[Line], web: bool = False) -> str:
    """Returns the rows of an `align` or `aligned` environment."""
    writer = _WRITERS[web, True]
    rows = (f"{writer.write(line.left) if line.left else ''} & {writer.write(line.right)}" for line in lines)
    return (" \\cr\n" if web else " \\\\\n").join(row.strip() for row in rows)


class _TexWriter:
    def __init__(self, web: bool, display: bool) -> None:
        self.web = web
        self.display = display
        self.signs = _SIGNS | ({"<": r"\lt", ">": r"\gt"} if web else {})

    def write(self, box: Box) -> str:
        known = box.known_tex
        if known is None or known[0] is not self:
            box.known_tex = known = (self, self._KINDS[type(box)](self, box))
        return known[1]

    def inner(self, box: Box) -> str:
        """Writes a part at full size where TeX would set it small, since a checker must read its digits."""
        text = self.write(box)
        return rf"\displaystyle {text}" if self.display and is_tall(box) else text

    def letters(self, box: Letters) -> str:
        return _letters(box.text, box.upright, self.web)

    def words(self, box: Words) -> str:
        return r"\quad{}" if box.text == INDENT.text else _words(box.text, self.web)

    def sign(self, box: Sign) -> str:
        if box.role == "space":
            return r"\thinspace" if self.web else r"\,"
        if box.text in "([⌊⌈)]⌋⌉|":
            size = "big" if box.text == "|" else "bigl" if box.text in "([⌊⌈" else "bigr"
            return f"\\{size}{_BRACKETS.get(box.text, box.text)}"
        text = self.signs.get(box.text) or (box.text if box.text in "+=<>/,;" else _words(box.text, self.web))
        return f"{{{text}}}" if box.role == "plain" and box.text in "·×" else text

    def row(self, box: BoxRow) -> str:
        """A number and its unit go in one \\text, where a search of the file finds them as they print."""
        parts: list[str] = []
        in_text = False
        for place, item in enumerate(box.items, 1):
            text, is_text = self.write(item), False
            if type(item) is Sign:
                if item.role in ("binary", "relation"):
                    parts.append(f" {text} " if parts else f"{text} ")
                    in_text = False
                    continue
                following = box.items[place] if place < len(box.items) else None
                if item.role == "comma":
                    # The gap is wider before a number, where it could pass for a thousands separator.
                    is_wide = type(following) is Digits and len(following.text) > 2
                    text = f"{text}{self.sign(SPACE) * is_wide} "
                elif item.text in _WITHIN_QUANTITY and _is_unit(following):
                    text, is_text = _TEXT + _WITHIN_QUANTITY[item.text] + "}", True
            elif type(item) is Words or type(item) is Digits:
                is_text = text.startswith(_TEXT) and text.count("{") == 1
            if in_text and text.startswith(_TEXT) and not text.startswith(_TEXT + "-"):
                parts[-1] = parts[-1][:-1] + text.removeprefix(_TEXT)
            else:
                parts.append(_after(parts[-1], text) if parts and parts[-1][-1:].isalpha() else text)
            in_text = is_text
        return "".join(parts).rstrip()

    def scripts(self, box: Scripts) -> str:
        base = self.write(box.base)
        if isinstance(unnamed(box.base), BoxRow | Scripts | Big) or not base or base.endswith(r"\circ}"):
            base = f"{{{base}}}"
        return base + self.limits(base, box.below, box.above)

    def limits(self, base: str, below: Box | None, above: Box | None) -> str:
        script = _WRITERS[self.web, False].write
        # Between two punctuation marks, Markdown lets an underscore open italics.
        mark = "_ " if self.web and not base[-1].isalnum() else "_"
        return (f"{mark}{{{script(below)}}}" if below else "") + (f"^{{{script(above)}}}" if above else "")

    def fence(self, box: Fence) -> str:
        inner = self.write(box.inner)
        opening, closing = (_BRACKETS.get(sign, sign) for sign in (box.open, box.close))
        if is_tall(box.inner) or box.open in "{|":
            opening, closing = rf"\left{opening}", rf"\right{closing}"
        return opening + _after(opening, inner) + closing

    def big(self, box: Big) -> str:
        operator = SYMBOLS.get(box.operator, f"\\{box.operator}")
        if box.operator.startswith("arg"):
            operator = rf"\mathop{{\mathrm{{{box.operator}}}}}"
        return f"{operator}{self.limits(operator, box.below, box.above)} {self.write(box.body)}"

    def grid(self, box: Grid) -> str:
        columns = ("l" if box.flush_left else "c") * max(map(len, box.rows))
        rows = " & ".join(map(self.inner, box.rows[0]))
        for above, cells in pairwise(box.rows):
            gap = "2ex" if any(map(is_tall, (*above, *cells))) else "2pt"
            rows += (r" \cr " if self.web else rf" \\[{gap}] ") + " & ".join(map(self.inner, cells))
        columns = columns if self.web else f"@{{}}{columns}@{{}}"
        return rf"\begin{{array}}{{{columns}}} {rows} \end{{array}}"

    _KINDS: ClassVar[dict[type, Callable[[_TexWriter, Any], str]]] = {
        Letters: letters,
        Digits: lambda self, box: f"{_TEXT}{box.text}}}" if "," in box.text else box.text,
        Words: words,
        Sign: sign,
        BoxRow: row,
        Fraction: lambda self, box: rf"\frac{{{self.inner(box.above)}}}{{{self.inner(box.below)}}}",
        Scripts: scripts,
        Accent: lambda self, box: rf"\{box.mark}{{{self.write(box.base)}}}",
        Radical: lambda self, box: rf"\sqrt{box.index and f'[{box.index}]'}{{{self.write(box.inner)}}}",
        Fence: fence,
        Big: big,
        Grid: grid,
        Named: lambda self, box: self.write(box.inner),
    }


_WRITERS = {(web, display): _TexWriter(web, display) for web in (False, True) for display in (False, True)}
_WITHIN_QUANTITY = {SPACE.text: " ", "/": "/"}


def _is_unit(box: Box | None) -> bool:
    return isinstance(box.base if isinstance(box, Scripts) else box, Words)


def _after(before: str, text: str) -> str:
    """Returns `text`, kept from running into a command's name."""
    return f" {text}" if text[:1].isalnum() and _ENDS_IN_COMMAND(before[-20:]) else text


def _run_together(parts: Sequence[str]) -> str:
    return "".join(map(_after, ("", *parts), parts))


@lru_cache(maxsize=4096)
def _letters(text: str, upright: bool, web: bool) -> str:
    if upright and _OPERATORS(text):
        return f"\\{text}"
    if not all(c in SYMBOLS or (c.isascii() and c.isalnum()) for c in text):
        return _words(text, web)
    spelled = _run_together([SYMBOLS.get(c, c) for c in text])
    if not text.isascii() or (len(text) == 1 and not upright):
        return spelled
    return rf"\mathrm{{{spelled}}}" if upright else rf"\mathit{{{spelled}}}"


@lru_cache(maxsize=4096)
def _words(text: str, web: bool) -> str:
    if not web:
        return f"{_TEXT}{escaped(text)}}}"
    if text.isascii() and text.strip("()").isalnum():
        return f"{_TEXT}{text}}}"
    runs = filter(None, _WEB_SPECIAL.split(showable(text)))
    return _run_together([_WEB_ESCAPES.get(run) or f"{_TEXT}{run}}}" for run in runs])
