"""This module writes boxes as one line of Unicode text, for terminals, alternative text and labels."""

from __future__ import annotations

from calcspec.lazy import lazy_pattern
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
from calcspec.render.maths.rows import items_of, unnamed

_RAISED = str.maketrans("−0123456789∗", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹*")
_RAISABLE = lazy_pattern("−?[0-9]+|[′∗]+")
_WORD = lazy_pattern(r"[^\W⁰¹²³⁴-⁹]+|.")
_MARKS = {"bar": "\u0304", "hat": "\u0302", "dot": "\u0307", "ddot": "\u0308", "tilde": "\u0303"}


def plain(box: Box) -> str:
    """The text has brackets wherever the height of a part said where it ends."""
    return _text(box, tight=False).strip()


def _text(box: Box, tight: bool) -> str:
    match box:
        case Letters() | Digits() | Words():
            return " ".join(box.text.splitlines())
        case Named():
            return _text(box.inner, tight)
        case Sign():
            return _sign(box, tight)
        case BoxRow():
            return "".join(_item(box.items, place, tight) for place in range(len(box.items)))
        case Scripts():
            return _text(box.base, tight) + _scripts(box.below, box.above)
        case Fraction():
            above = _text(box.above, tight) if _is_product(box.above) else f"({_text(box.above, tight)})"
            return f"{above}/{_single(box.below, tight)}"
        case Fence():
            return box.open + _text(box.inner, tight) + (box.close or "}")
        case Radical():
            return f"{box.index.translate(_RAISED)}√({_text(box.inner, tight)})"
        case Accent():
            return _single(box.base, tight) + _MARKS[box.mark]
        case Big():
            above = f"^{_script(box.above)}" if box.above else ""
            return f"{box.operator}_{_script(box.below)}{above} {_text(box.body, tight)}"
        case Grid():
            gap = " " if box.flush_left else ", "
            return "; ".join(gap.join(_text(cell, tight) for cell in cells) for cells in box.rows)


def _sign(sign: Sign, tight: bool) -> str:
    if sign.role == "space":
        return " "
    if tight or sign.role == "plain" or sign.text in "·/":
        return sign.text
    return f"{sign.text} " if sign.role == "comma" else f" {sign.text} "


def _item(items: tuple[Box, ...], place: int, tight: bool) -> str:
    text = _text(items[place], tight)
    if isinstance(unnamed(items[place]), Fraction):
        neighbours = (*items[max(place - 1, 0) : place], *items[place + 1 : place + 2])
        if not all(map(_separates, neighbours)):
            return f"({text})"
    return text


def _separates(box: Box) -> bool:
    if isinstance(box, Sign):
        return box.role in ("relation", "comma") or box.text in "+−"
    return isinstance(box, Words) and box.text != box.text.strip()


def _is_product(box: Box) -> bool:
    """Returns whether a slash may follow `box` and still divide all of it."""
    items = items_of(unnamed(box))
    return not any(
        isinstance(item, Fraction | Big)
        or (isinstance(item, Sign) and (item.role == "space" or item.text == "/"))
        or (place > 0 and _separates(item))
        for place, item in enumerate(items)
    )


def _single(box: Box, tight: bool) -> str:
    text = _text(box, tight)
    return f"({text})" if isinstance(unnamed(box), BoxRow | Fraction | Big) else text


def _scripts(below: Box | None, above: Box | None) -> str:
    lower = f"_{_script(below)}" if below else ""
    if above is None:
        return lower
    upper = _text(above, tight=True)
    if not _RAISABLE.fullmatch(upper):
        return f"{lower}^{upper}" if _WORD.fullmatch(upper) and "_" not in upper else f"{lower}^({upper})"
    return upper + lower if upper[0] == "′" else lower + upper.translate(_RAISED)


def _script(box: Box) -> str:
    text = _text(box, tight=True)
    return text if _WORD.fullmatch(text) and "_" not in text else f"{{{text}}}"
