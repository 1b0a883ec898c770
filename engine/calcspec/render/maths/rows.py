"""This module holds the small builders and views of boxes that the modules of this package share."""

from __future__ import annotations

from collections.abc import Iterable

from calcspec.render.maths.boxes import Box, BoxRow, Named, Scripts, Sign, Words

COMMA = Sign(",", "comma")
EQUALS = Sign("=", "relation")
MINUS = Sign("−")
SLASH = Sign("/", "binary")
SPACE = Sign("\u2009", "space")
INDENT = Words("    ")
"""It opens a line that continues the one above."""


def row(*boxes: Box) -> Box:
    """Returns the boxes side by side, with no row inside a row. A single box is itself."""
    items: list[Box] = []
    for box in boxes:
        if type(box) is BoxRow:
            items += box.items
        else:
            items.append(box)
    return items[0] if len(items) == 1 else BoxRow(tuple(items))


def items_of(box: Box) -> tuple[Box, ...]:
    return box.items if isinstance(box, BoxRow) else (box,)


def joined(boxes: Iterable[Box], separator: Box = COMMA) -> Box:
    return row(*[part for box in boxes for part in (separator, box)][1:])


def unnamed(box: Box) -> Box:
    while isinstance(box, Named):
        box = box.inner
    return box


def scripted(box: Box, below: Box | None = None, above: Box | None = None) -> Scripts:
    """Returns `box` with more scripts. A second subscript follows the first after a comma."""
    inner = unnamed(box)
    if not isinstance(inner, Scripts):
        return Scripts(box, below, above)
    if below and inner.below:
        below = row(inner.below, COMMA, below)
    if above and inner.above:
        above = row(inner.above, above)
    base = Named(inner.base, box.name) if isinstance(box, Named) else inner.base
    return Scripts(base, below or inner.below, above or inner.above)
