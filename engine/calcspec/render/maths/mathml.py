"""This module writes boxes as MathML Core, the part of MathML that every browser draws."""

from __future__ import annotations

from collections.abc import Container
from functools import lru_cache
from html import escape
from typing import assert_never

from calcspec.compact import frozen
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
    Named,
    Radical,
    Scripts,
    Sign,
    Words,
)

_ACCENTS = {"bar": "¯", "hat": "ˆ", "dot": "˙", "ddot": "¨", "tilde": "˜"}
_THIN_SPACE = '<mspace width="0.1667em"></mspace>'
_NO_SPACE = ' lspace="0" rspace="0"'
_escaped = lru_cache(maxsize=4096)(escape)


def mathml(box: Box, *, display: bool = False, linked: Container[str] = ()) -> str:
    """Returns a `<math>` element. `display` keeps fractions at full size; the names in `linked` become links."""
    style = ' displaystyle="true"' if display else ""
    return f"<math{style}>{_MathMLWriter(linked).write(box)}</math>"


@frozen
class _MathMLWriter:
    linked: Container[str]
    in_script: bool = False

    def write(self, box: Box) -> str:
        """The result is always one element, since fractions and scripts count their children."""
        match box:
            case Sign():
                return _sign(box.text, box.role, self.in_script)
            case Letters():
                return _letters(box)
            case Digits(text):
                return f"<mn>{_escaped(text)}</mn>"
            case Words(text):
                return "<mtext>" + _escaped(text).replace(" ", "\N{NO-BREAK SPACE}") + "</mtext>"
            case BoxRow(items):
                return f"<mrow>{''.join(map(self.write, items))}</mrow>"
            case Fraction(above, below):
                return f"<mfrac>{self.write(above)}{self.write(below)}</mfrac>"
            case Scripts(base, below, above):
                return self._attach(self.write(base), below, above, ("msub", "msup", "msubsup"))
            case Accent(base, mark):
                accent = f'<mo stretchy="false">{_ACCENTS[mark]}</mo>'
                return f'<mover accent="true">{self.write(base)}{accent}</mover>'
            case Radical(inner, index) if index:
                return f"<mroot>{self.write(inner)}<mn>{index}</mn></mroot>"
            case Radical(inner):
                return f"<msqrt>{self.write(inner)}</msqrt>"
            case Fence(inner, opening, closing):
                return f"<mrow>{_bracket(opening)}{self.write(inner)}{_bracket(closing)}</mrow>"
            case Big():
                return self._big(box)
            case Grid():
                return self._grid(box)
            case Named(inner, name) if name in self.linked:
                return f'<mrow data-symbol="{_escaped(name)}" tabindex="0" role="link">{self.write(inner)}</mrow>'
            case Named(inner, _):
                return self.write(inner)
            case _:
                assert_never(box)

    def _attach(self, base: str, below: Box | None, above: Box | None, tags: tuple[str, str, str]) -> str:
        scripts = [_MathMLWriter(self.linked, True).write(box) for box in (below, above) if box is not None]
        if not scripts:
            return base
        tag = tags[0] if above is None else tags[1] if below is None else tags[2]
        return f"<{tag}>{base}{''.join(scripts)}</{tag}>"

    def _big(self, big: Big) -> str:
        tags = ("msub", "msup", "msubsup") if big.operator == "∫" else ("munder", "mover", "munderover")
        operator = f'<mo movablelimits="true" lspace="0" rspace="0.1667em">{escape(big.operator)}</mo>'
        return f"<mrow>{self._attach(operator, big.below, big.above, tags)}{self.write(big.body)}</mrow>"

    def _grid(self, grid: Grid) -> str:
        rows = ("".join(f"<mtd>{self.write(entry)}</mtd>" for entry in row) for row in grid.rows)
        style = ' class="flush-left" displaystyle="true"' if grid.flush_left else ""
        return f"<mtable{style}>{''.join(f'<mtr>{row}</mtr>' for row in rows)}</mtable>"


@lru_cache(maxsize=256)
def _sign(text: str, role: str, in_script: bool) -> str:
    if role == "space":
        return _THIN_SPACE
    # Browsers, unlike TeX, keep the spaces around an operator in a script.
    if role == "plain" or in_script:
        return f'<mo stretchy="false"{_NO_SPACE}>{escape(text)}</mo>'
    # Without a form, the + that begins a continued line is spaced as a leading sign.
    return f'<mo form="infix" stretchy="false">{escape(text)}</mo>'


@lru_cache(maxsize=4096)
def _letters(letters: Letters) -> str:
    """MathML slants an identifier only if it is a single character."""
    if letters.upright:
        return f'<mi mathvariant="normal">{escape(letters.text)}</mi>'
    each = "".join(f"<mi>{escape(letter)}</mi>" for letter in letters.text)
    return each if len(letters.text) == 1 else f"<mrow>{each}</mrow>"


def _bracket(text: str) -> str:
    return f"<mo{_NO_SPACE}>{escape(text)}</mo>" if text else ""
