"""This module defines boxes, which are typeset mathematics in no particular notation.

Precedence and brackets are settled before boxes are made: a notation writes what it is given and adds none.
"""

from __future__ import annotations

from typing import Literal

from calcspec.compact import compact


class CachingBox:
    """A box keeps its width and its TeX once they are known: a symbol or a formula is printed many times."""

    __slots__ = ("known_tex", "known_width")
    known_tex: tuple[object, str] | None
    known_width: float | None


@compact
class Letters(CachingBox):
    """This is a variable (italic) or a function's name or a subscript's word (upright). Greek is Unicode."""

    text: str
    upright: bool = False


@compact
class Digits(CachingBox):
    """This is an unsigned number, with its thousands separators: `10,416,667` or `3.475`."""

    text: str


@compact
class Words(CachingBox):
    """This is upright text in any script, spaces kept: a unit's name, a choice, "and". It may be a user's."""

    text: str


@compact
class Sign(CachingBox):
    """This is one Unicode character.

    binary: + − · × /    relation: = < > ≤ ≥ ≦ ≧ ≠ ∈ ∉ ≈ →    comma: , ;    space: a thin space, before a unit
    plain, with no space around it: a leading −, the · and / of a unit, ∞ ∂ ′ ° % … and ( ) [ ] | left
    unpaired by a line break
    """

    text: str
    role: Literal["binary", "relation", "comma", "space", "plain"] = "plain"


@compact
class BoxRow(CachingBox):
    items: tuple[Box, ...]


@compact
class Fraction(CachingBox):
    above: Box
    below: Box


@compact
class Scripts(CachingBox):
    base: Box
    below: Box | None = None
    above: Box | None = None


@compact
class Accent(CachingBox):
    base: Box
    mark: Literal["bar", "hat", "dot", "ddot", "tilde"]


@compact
class Radical(CachingBox):
    inner: Box
    index: str = ""
    """This is the index of the root, such as the 3 of a cube root."""


@compact
class Fence(CachingBox):
    """These are brackets that grow with what they hold: () [] || ⌊⌋ ⌈⌉, or { with an empty `close`."""

    inner: Box
    open: str = "("
    close: str = ")"


@compact
class Big(CachingBox):
    """This is ∑, ∫, min or max with its limits, before `body`."""

    operator: str
    below: Box
    above: Box | None
    body: Box


@compact
class Grid(CachingBox):
    """These are the entries of a matrix (centred) or the rows of a choice (flush left), without brackets."""

    rows: tuple[tuple[Box, ...], ...]
    flush_left: bool = False


@compact
class Named(CachingBox):
    """This is the symbol of the value `name`. It prints as `inner`; the review page makes it a link."""

    inner: Box
    name: str


Box = (
    Letters
    | Digits
    | Words
    | Sign
    | BoxRow
    | Fraction
    | Scripts
    | Accent
    | Radical
    | Fence
    | Big
    | Grid
    | Named
)


@compact
class Line:
    """This is one line of a displayed equation. Lines align where `left` ends and `right` begins."""

    left: Box | None
    right: Box
