"""This module breaks an equation into lines that fit A4, at the loosest operators that will do."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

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
from calcspec.render.maths.rows import COMMA, EQUALS, INDENT, SLASH, items_of, joined, row, unnamed
from calcspec.render.maths.widths import text_width, width

LINE_WIDTH = 37.0
"""The width is in ems: 160 mm at 10.5 pt, less an indent and an equation's number."""

_BESIDE_A_TITLE = 35.5
_WIDEST_LEFT = 11.0
_LEAST_ROOM = 8.0
_HALF = BoxRow((Digits("1"), Sign("/"), Digits("2")))

Items = Sequence[Box]


def arrange(left: Box | None, sides: Sequence[Box]) -> tuple[Line, ...]:
    """Sets `left = side = side` on one line if it fits, or else the formula on a line of its own. `left` may be None."""
    left_width = width(left) if left else 0.0
    whole = row(*[part for side in sides for part in (EQUALS, side)][0 if left else 1 :])
    if left_width + width(whole) <= LINE_WIDTH:
        return (Line(left, whole),)
    parts = [row(EQUALS, side) if left or place else side for place, side in enumerate(sides)]
    if left and left_width > _WIDEST_LEFT:
        parts = [left, *parts]
        left, left_width = None, 0.0
    lines = [line for part in parts for line in broken(part, LINE_WIDTH - left_width)]
    if len(parts) > 2 and lines[-1] is parts[-1]:
        # The result ends the substitution's line, unless the step would then no longer fit beside its title.
        room = _BESIDE_A_TITLE if left_width + max(map(width, lines)) <= _BESIDE_A_TITLE else LINE_WIDTH
        if left_width + width(lines[-2]) + width(lines[-1]) <= room:
            lines[-2:] = [row(*lines[-2:])]
    return tuple(Line(None if place else left, line) for place, line in enumerate(lines))


def broken(box: Box, room: float) -> list[Box]:
    """Returns `box` as lines of at most `room` ems. Those after the first are indented."""
    if width(box) <= room:
        return [box]
    lines: list[list[Box]] = [[]]
    used = 0.0
    for piece in pieces(box, room - width(INDENT)):
        size = width(piece)
        if used + size > room and lines[-1]:
            lines.append([INDENT])
            used = width(INDENT)
        lines[-1].append(piece)
        used += size
    return [row(*line) for line in lines]


def pieces(box: Box, room: float) -> list[Box]:
    """Returns `box` cut where a line may break, and only as finely as it takes for each piece to fit `room`."""
    room = max(room, _LEAST_ROOM)
    done: list[Box] = []
    pending: list[Items] = [items_of(box)]
    while pending:
        items = pending.pop()
        smaller = _smaller(items, room) if sum(map(width, items)) > room else None
        if smaller:
            pending += reversed(smaller)
        else:
            done.append(row(*items))
    return done


def _is_sign(box: Box, role: str, among: str = "") -> bool:
    return isinstance(box, Sign) and box.role == role and (not among or box.text in among)


# Each test says whether a line may break between two boxes. The loosest comes first.
_BREAKS: tuple[Callable[[Box, Box], bool], ...] = (
    lambda before, after: _is_sign(before, "comma"),
    lambda before, after: isinstance(after, Words) and after.text[:1] == " " == after.text[-1:],
    lambda before, after: _is_sign(after, "relation"),
    lambda before, after: _is_sign(after, "binary", "+−"),
    lambda before, after: _is_sign(after, "binary"),
)


def _smaller(items: Items, room: float) -> list[Items] | None:
    for may_break in _BREAKS:
        if cuts := [place for place in range(1, len(items)) if may_break(items[place - 1], items[place])]:
            return [items[start:end] for start, end in zip([0, *cuts], [*cuts, len(items)], strict=True)]
    sizes = [width(item) for item in items]
    widest = sizes.index(max(sizes))
    beside = sum(sizes) - sizes[widest]
    opened = _opened(items[widest], room - beside) if beside < room / 2 else None
    if opened:
        return [[*items[:widest], *opened, *items[widest + 1 :]]]
    middle = len(items) // 2
    return [items[:middle], items[middle:]] if middle else None


def _opened(box: Box, room: float) -> Items | None:
    """Returns the same mathematics as a run of boxes between which a line can break."""
    match box:
        case BoxRow():
            return box.items
        case Named():
            return items_of(box.inner)
        case Fence(inner=Grid(flush_left=True) as choice):
            narrower = replace(box, inner=_narrow_choice(choice, room - 3))
            return [narrower] if width(narrower) < width(box) else None
        case Fence(inner=Grid(rows=rows)):
            vectors = (Fence(joined(cells), "[", "]") if len(cells) > 1 else cells[0] for cells in rows)
            return [replace(box, inner=joined(vectors))]
        case Fence():
            return [Sign(box.open), *items_of(box.inner), Sign(box.close)]
        case Fraction():
            return [_bracketed(box.above), SLASH, _bracketed(box.below)]
        case Radical(index=""):
            return [Scripts(Fence(box.inner), above=_HALF)]
        case Radical():
            # A power of a negative number is not its cube root, so the function is named.
            return [Letters("cbrt", upright=True), Fence(box.inner)]
        case Scripts():
            return _opened_scripts(box, room)
        case Big():
            return _opened_big(box, room)
        case Accent():
            return [Letters(box.mark, upright=True), Fence(box.base)]
        case Words() | Letters() | Digits() if len(box.text) > 1 and text_width(box.text) > room:
            return [replace(box, text=half) for half in _halves(box.text)]
        case _:
            return None


def _bracketed(box: Box) -> Box:
    return Fence(box) if isinstance(unnamed(box), BoxRow | Fraction | Big) else box


def _halves(text: str) -> tuple[str, str]:
    middle = text.rfind(" ", len(text) // 4, len(text) // 2) + 1 or len(text) // 2
    return text[:middle], text[middle:]


def _opened_scripts(box: Scripts, room: float) -> Items | None:
    if width(box) - width(box.base) < room / 2:
        base = _opened(box.base, room - (width(box) - width(box.base)))
        return base and [*base[:-1], replace(box, base=base[-1])]
    if box.above:
        lowered = Scripts(box.base, box.below) if box.below else box.base
        if isinstance(box.base, Letters) and box.base.upright and box.base.text == "e":
            return [Letters("exp", upright=True), Fence(box.above)]
        return [lowered, Sign("^", "binary"), Fence(box.above)]
    return [box.base, Fence(box.below, "[", "]")] if box.below else [box.base]


def _opened_big(box: Big, room: float) -> Items | None:
    operator_width = width(box) - width(box.body)
    if operator_width > room * 0.6:
        limits = row(box.below, *((Sign("…"), box.above) if box.above else ()))
        name = Letters(box.operator, upright=True) if box.operator.isascii() else Sign(box.operator)
        return [name, Fence(row(box.body, replace(COMMA, text=";"), limits))]
    body = items_of(box.body) if isinstance(box.body, BoxRow) else _opened(box.body, room - operator_width)
    return body and [replace(box, body=body[0]), *body[1:]]


def _narrow_choice(choice: Grid, room: float) -> Grid:
    """Sets the choice in one column. A condition goes under its value if the two do not fit side by side."""
    lines: list[Box] = []
    for value, *conditions in choice.rows:
        if width(together := joined([value, *conditions], INDENT)) <= room:
            lines.append(together)
            continue
        lines += broken(value, room)
        for condition in conditions:
            lines += [row(INDENT, INDENT, line) for line in broken(condition, room - 2 * width(INDENT))]
    return Grid(tuple((line,) for line in lines), flush_left=True)
