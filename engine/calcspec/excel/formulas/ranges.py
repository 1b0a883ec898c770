"""This module builds formulas over ranges of cells.

Values that do not already lie together are copied to a working block.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import reduce

from calcspec.compact import replace
from calcspec.excel.formulas.expressions import (
    NOT_AVAILABLE,
    TRUE,
    CellBlock,
    Expr,
    FormulaCell,
    Position,
    as_input,
    call,
    cell_of,
    choice,
    computed,
    literal,
    reference,
    strict,
    working_block,
    written,
)
from calcspec.excel.formulas.quantities import binary, relation, settled_sum

CellRows = Sequence[Sequence[Expr]]

_MOST_WRITTEN_OUT = 8
_AGGREGATES: dict[str, Callable[[Sequence[float]], float]] = {"SUM": math.fsum, "MIN": min, "MAX": max}


def area(block: CellBlock, first: Position, last: Position, fixed: bool = False) -> Expr:
    return Expr(block.mark(first, last), None, blocks=(block,), fixed=fixed)


def together(rows: CellRows, purpose: str = "terms") -> CellRows:
    """Returns the same values, as the cells of one rectangle."""
    if _lie_together(rows):
        return rows
    cells = [
        [FormulaCell(None, each.value, "stated") if _is_typed(each) else cell_of(each) for each in row]
        for row in rows
    ]
    block = working_block(cells, purpose)
    return [
        [
            reference(block, (down, across), each.kind, each.fixed, each.value is None)
            for across, each in enumerate(row)
        ]
        for down, row in enumerate(rows)
    ]


def in_line(entries: Sequence[Expr], purpose: str = "terms") -> Sequence[Expr]:
    """Returns the same values, as the cells of one row or one column."""
    return (
        entries
        if _lie_together([entries])
        else [row[0] for row in together([[each] for each in entries], purpose)]
    )


def range_of(entries: Sequence[Expr]) -> Expr:
    """Returns the range of cells that lie together."""
    first, last = entries[0], entries[-1]
    assert first.position and last.position
    values = tuple(each.value for each in entries)
    found = area(first.blocks[0], first.position, last.position, all(each.fixed for each in entries))
    found = replace(
        found, soft=any(each.soft for each in entries), entries=None if None in values else values
    )
    return as_input(replace(found, kind=first.kind)) if all(each.inputs for each in entries) else found


def rectangle(rows: CellRows) -> Expr:
    return range_of([each for row in together(rows, "matrix") for each in row])


def aggregate(name: str, entries: Sequence[Expr]) -> Expr:
    """Writes SUM, MIN or MAX of the entries, as `name` says."""
    if len(entries) < 2:
        return entries[0] if entries else literal(0) if name == "SUM" else NOT_AVAILABLE
    is_few = len(entries) <= _MOST_WRITTEN_OUT and not (_lie_together([entries]) or _is_column(entries))
    if name == "SUM" and (is_few or any(each.kind == "complex" for each in entries)):
        return settled_sum(reduce(lambda left, right: binary("+", left, right), entries), entries, False)
    if is_few:
        return call(name, [strict(each) for each in entries], lambda *values: _AGGREGATES[name](values))
    cells = range_of(in_line(entries))
    found = call(name, [cells], _AGGREGATES[name])
    found = settled_sum(found, entries, False, cells) if name == "SUM" else found
    if not cells.soft:
        return found
    count = written("COUNT({0})", [cells], float(sum(each.value is not None for each in entries)))
    return choice(relation("=", count, literal(len(entries))), found, NOT_AVAILABLE)


def entry_at(entries: Sequence[Expr], place: Expr) -> Expr:
    """Picks an entry. `place` counts from 1, and must be a whole number within the range or an error."""
    entries = in_line(entries, "table")
    cells = range_of(entries)
    value = computed(lambda at: entries[round(at) - 1].value, [place])
    kinds = {each.kind for each in entries if each.value is not None} or {entries[0].kind}
    kind = "complex" if "complex" in kinds else min(kinds)
    return replace(written("INDEX({0},{1})", [cells, place], value, kind), soft=cells.soft)


def first_true(truths: Sequence[Expr]) -> Expr:
    """Returns the place of the first that holds, counted from 1. It is an error if none does."""
    return call(
        "MATCH", [TRUE, range_of(in_line(truths)), literal(0)], lambda _, each, __: each.index(True) + 1.0
    )


def _is_typed(expr: Expr) -> bool:
    return expr.is_literal and expr.kind != "complex"


def _is_column(entries: Sequence[Expr]) -> bool:
    return _lie_together([[each] for each in entries])


def _lie_together(rows: CellRows) -> bool:
    first = rows[0][0]
    if first.position is None:
        return False
    top, left = first.position
    return all(
        each.position == (top + down, left + across) and each.blocks[0].key == first.blocks[0].key
        for down, row in enumerate(rows)
        for across, each in enumerate(row)
    )
