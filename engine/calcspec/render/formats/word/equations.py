"""This module writes a displayed equation: a table without rules, since beside its number Word would set the fractions small."""

from collections.abc import Sequence

from calcspec.render.document import EquationBlock
from calcspec.render.fitting import rich_width
from calcspec.render.formats.word.markup import INDENT, TEXT_EM, Markup, cell, row
from calcspec.render.maths import rows
from calcspec.render.maths.boxes import Box, Line
from calcspec.render.maths.breaking import broken
from calcspec.render.maths.omml import omml_lines
from calcspec.render.maths.widths import width

# The sizes are in twips. LibreOffice sets every equation at 12 pt, perhaps in a wide font, and cuts it off at the cell.
_WIDEST_EM = 275
_LINES_TOGETHER = 12
_TITLE_SHARE = 0.28
_GUTTER = 140


def fits_beside_a_title(equation: EquationBlock, markup: Markup) -> bool:
    room = markup.width * (1 - _TITLE_SHARE) - _margin(equation)
    return (
        len(equation.lines) <= _LINES_TOGETHER
        and _narrowed(equation.lines, room / _WIDEST_EM) is equation.lines
    )


def _margin(equation: EquationBlock) -> int:
    return round(TEXT_EM * (rich_width((equation.number,)) + 0.3))


def equation_table(
    equation: EquationBlock, markup: Markup, keep: bool = False, title: str = "", lead: str = ""
) -> str:
    """`title` is a paragraph to stand on the left of an equation that `fits_beside_a_title`, and `lead` stands above it."""
    margin, left = _margin(equation), round(markup.width * _TITLE_SHARE) if title else INDENT
    room = markup.width - left - margin
    lines = _narrowed(equation.lines, room / _WIDEST_EM)
    head = [cell(title, left - _GUTTER), cell(markup.paragraph("CalcCell", ""), _GUTTER)] if title else []
    parts = []
    # One equation cannot break over pages, so a long one is several.
    for start in range(0, len(lines), _LINES_TOGETHER):
        is_last = start + _LINES_TOGETHER >= len(lines)
        content = omml_lines(lines[start : start + _LINES_TOGETHER])
        maths = markup.paragraph("CalcEquation", content, keep=keep and is_last)
        number = markup.run(equation.number if is_last else "")
        label = markup.paragraph("CalcEquation", number, keep=keep and is_last, align="r")
        parts.append(row([*head, cell(lead + maths, room), cell(label, margin)]))
    if title:
        return markup.table("CalcLayout", [left - _GUTTER, _GUTTER, room, margin], parts)
    return markup.table("CalcLayout", [room, margin], parts, indent=INDENT)


def _narrowed(lines: Sequence[Line], room: float) -> Sequence[Line]:
    """Returns the same equation within `room` ems, broken afresh if it must be."""
    left_width = max(width(line.left) if line.left else 0 for line in lines)
    if left_width + max(width(line.right) for line in lines) <= room:
        return lines
    sides: list[tuple[Box | None, list[Box]]] = []
    for line in lines:
        items = rows.items_of(line.right)
        if sides and line.left is None and items[:1] == (rows.INDENT,):
            sides[-1][1].extend(items[1:])
            continue
        sides.append((line.left, []))
        for item in items:
            if item is rows.EQUALS and sides[-1][1]:
                sides.append((None, []))
            sides[-1][1].append(item)
    # A side stays on the line of the one before it, if both fit.
    for place in range(len(sides) - 1, 0, -1):
        (before, first), (left, second) = sides[place - 1 : place + 1]
        if left is None and left_width + width(rows.row(*first, *second)) <= room:
            sides[place - 1 : place + 1] = [(before, first + second)]
    if left_width > room / 3:
        sides = [(None, part) for left, items in sides for part in ([left] if left else [], items) if part]
        left_width = 0
    return [
        Line(None if index else left, part)
        for left, items in sides
        for index, part in enumerate(broken(rows.row(*items), room - left_width))
    ]
