"""This module estimates the width of a box, in ems. It errs on the wide side for both Latin Modern and Cambria Math."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from itertools import zip_longest
from unicodedata import east_asian_width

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

_SCRIPT_SCALE = 0.76
_CHARACTERS = (
    dict.fromkeys("abcdeghknopqsuvxyz0123456789", 0.56)
    | dict.fromkeys("fjrtI/", 0.5)
    | dict.fromkeys("il.,:;'!|()[] ", 0.36)
    | dict.fromkeys("mw", 0.88)
    | dict.fromkeys("MW%@…∞→—", 1.08)
    | dict.fromkeys("·′", 0.32)
)
_AROUND = {"binary": 0.45, "relation": 0.56, "comma": 0.3, "plain": 0.0}


def width(box: Box) -> float:
    if (known := box.known_width) is None:
        box.known_width = known = _measured(box)
    return known


def lines_width(lines: Sequence[Line]) -> float:
    """Returns the width of an equation whose lines are aligned."""
    left = max((width(line.left) for line in lines if line.left), default=0.0)
    return left + max((width(line.right) for line in lines), default=0.0)


def _measured(box: Box) -> float:
    match box:
        case BoxRow():
            return sum([item.known_width or width(item) for item in box.items])
        case Digits() | Words():
            return text_width(box.text)
        case Sign():
            return 0.2 if box.role == "space" else text_width(box.text) + _AROUND[box.role]
        case Letters():
            return text_width(box.text) + 0.05
        case Named():
            return width(box.inner)
        case Scripts():
            return width(box.base) + _scripts_width(box.below, box.above) + 0.05
        case Fraction():
            return max(width(box.above), width(box.below)) + 0.4
        case Fence():
            return width(box.inner) + (1.9 if is_tall(box.inner) else 1.1)
        case Radical():
            return width(box.inner) + 1.1 + 0.2 * len(box.index)
        case Accent():
            return width(box.base)
        case Big():
            limits = _scripts_width(box.below, box.above)
            return (limits + 1.1 if box.operator == "∫" else max(limits, 2)) + 0.35 + width(box.body)
        case Grid():
            columns = zip_longest(*(map(width, cells) for cells in box.rows), fillvalue=0.0)
            return sum(max(column) + 1.0 for column in columns)


@lru_cache(maxsize=4096)
def text_width(text: str) -> float:
    return sum([_CHARACTERS.get(c) or (1.05 if east_asian_width(c) in "WF" else 0.8) for c in text])


def is_tall(box: Box) -> bool:
    """Returns whether brackets must grow to hold `box`."""
    match box:
        case BoxRow():
            return any(map(is_tall, box.items))
        case Named() | Fence():
            return is_tall(box.inner)
        case Scripts():
            return is_tall(box.base)
        case _:
            return isinstance(box, Fraction | Big | Grid | Radical)


def _scripts_width(below: Box | None, above: Box | None) -> float:
    return _SCRIPT_SCALE * max(width(below) if below else 0, width(above) if above else 0)
