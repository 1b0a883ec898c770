"""This module sets a step on one line where it fits: its title on the left, and its equation beside it.

Widths are in ems.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

from calcspec.render.document import Block, EquationBlock, Paragraph, StepBlock
from calcspec.render.maths.boxes import Box, BoxRow, Fence, Grid, Line
from calcspec.render.maths.breaking import LINE_WIDTH
from calcspec.render.maths.rows import COMMA, INDENT, row
from calcspec.render.maths.widths import lines_width
from calcspec.render.page_breaks import is_verdict

_MOST_ROWS = 12
"""What stands beside a title cannot break over pages, so it must not be taller than this."""


class StepShape(NamedTuple):
    beside: Sequence[Block]
    """This is what stands beside the title. If there is nothing, the title has a line to itself."""
    verdict: Sequence[Block]
    """This is what stands under a title that has something beside it."""
    below: Sequence[Block]
    width: float = 0.0
    """This is the width of the widest equation beside the title."""


def shape_of(step: StepBlock, room: float, most: float = 0.0) -> StepShape:
    """An equation has `room` beside the title, and up to `most` if the title makes way."""
    lead = list(takewhile(lambda block: isinstance(block, EquationBlock | Paragraph), step.blocks))
    widths = [lines_width(each.lines) for each in lead if isinstance(each, EquationBlock)]
    if (
        not widths
        or max(widths) > max(room, most)
        or sum(_rows(line.right) for each in lead if isinstance(each, EquationBlock) for line in each.lines)
        > _MOST_ROWS
    ):
        return StepShape((), (), _paired(step.blocks, LINE_WIDTH))
    verdict = list(filter(is_verdict, lead))
    beside = _paired([each for each in lead if each not in verdict], room)
    return StepShape(beside, verdict, _paired(step.blocks[len(lead) :], LINE_WIDTH), max(widths))


def _rows(box: Box) -> int:
    """Returns how many lines high a box is. Each of the cases of a formula counts."""
    if type(box) is Grid:
        return sum(max(map(_rows, cells), default=1) for cells in box.rows)
    if type(box) is BoxRow:
        return max((_rows(each) for each in box.items if type(each) in (Fence, Grid)), default=1)
    return _rows(box.inner) if type(box) is Fence else 1


def _paired(blocks: Sequence[Block], room: float) -> list[Block]:
    """A short formula and the line that works it out share a line."""
    paired: list[Block] = []
    for block in blocks:
        last = paired[-1] if paired else None
        if (
            isinstance(last, EquationBlock)
            and isinstance(block, EquationBlock)
            and last.number
            and not block.number
        ):
            (first, *more), (second, *others) = last.lines, block.lines
            line = Line(
                first.left, row(first.right, COMMA, INDENT, *filter(None, [second.left]), second.right)
            )
            if not more and not others and second.left and lines_width([line]) <= room:
                paired[-1] = replace(last, lines=(line,))
                continue
        paired.append(block)
    return paired
