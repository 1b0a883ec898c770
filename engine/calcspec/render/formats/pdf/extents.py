"""This module gives generous bounds on the size of equations and tables, in ems.

Typst measures a thing by setting it once more, which is slow. The template measures only
what these bounds cannot show to fit.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

from calcspec.render.document import Maths, Rich
from calcspec.render.fitting import Fitted, rich_width
from calcspec.render.maths.boxes import Big, Box, BoxRow, Fence, Fraction, Grid, Line, Named, Radical, Scripts
from calcspec.render.maths.widths import lines_width

_WIDER_FONT = 1.15
_LINE = 1.3
_ROW_PADDING = 0.6
_CELL_PADDING = 1.0
_TALLEST_UNBROKEN = 22.0
_LEAST_OF_AN_ESTIMATE = 0.6


def equation_fits(lines: Sequence[Line], room: float) -> bool:
    """Returns whether the equation is sure to fit `room`, and is short enough to be kept on one page.

    In our fonts, the library's equations take at most 0.93 of their estimated width.
    """
    height = sum(max(_height(line.right), _height(line.left)) + 1.0 for line in lines)
    return lines_width(lines) <= room and height <= _TALLEST_UNBROKEN


def table_height(part: Fitted, room: float) -> float:
    """`room` is the width that the table was fitted to."""
    widths = [
        max(share * room / part.scale - _CELL_PADDING, 1.0) if flexible else math.inf
        for share, flexible in zip(part.shares, part.flexible, strict=True)
    ]
    rows = filter(None, (part.table.head, *part.table.rows))
    return sum(_ROW_PADDING + max(map(_cell_height, row, widths)) for row in rows)


def least_table_width(part: Fitted, room: float) -> float:
    return _LEAST_OF_AN_ESTIMATE * sum(part.shares) * room / part.scale


def _cell_height(cell: Rich, room: float) -> float:
    tallest = max((_height(inline.box) for inline in cell if isinstance(inline, Maths)), default=_LINE)
    lines = max(math.ceil(_WIDER_FONT * rich_width(cell) / room), 1)
    return tallest * (lines + sum(inline.count("\n") for inline in cell if isinstance(inline, str)))


def _height(box: Box | None) -> float:
    match box:
        case BoxRow():
            return max(map(_height, box.items), default=_LINE)
        case Named() | Fence():
            return _height(box.inner)
        case Radical():
            return _height(box.inner) + 0.4
        case Scripts():
            return _height(box.base) + _height(box.below) + _height(box.above) - 2 * _LINE
        case Fraction():
            return _height(box.above) + _height(box.below) + 0.3
        case Big():
            return max(_height(box.body), _height(box.below) + _height(box.above) + 2.0)
        case Grid():
            return sum(max(map(_height, cells), default=_LINE) + 0.5 for cells in box.rows)
        case _:
            return _LINE
