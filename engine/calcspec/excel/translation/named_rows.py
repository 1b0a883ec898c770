"""This module reads the rows of a table by their names."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from calcspec.compact import replace
from calcspec.diagnostics import CalcError
from calcspec.excel.formulas.arrays import FormulaArray
from calcspec.excel.formulas.expressions import (
    NOT_AVAILABLE,
    Expr,
    choice,
    computed,
    literal,
    strict,
    working,
    written,
)
from calcspec.excel.formulas.quantities import UNKNOWN, CellQuantity, binary
from calcspec.excel.formulas.ranges import range_of, together
from calcspec.excel.translation.dependencies import ConditionCollector
from calcspec.excel.translation.scope import CellScope
from calcspec.formula.row_names import find_row
from calcspec.render.maths.precedence import Precedence


def names_in(scope: CellScope, key: str, reading: ConditionCollector) -> dict[int, Expr]:
    """Returns the name of each row by its index. `key` is the column that holds the names, or is empty."""
    column = scope.value(key, reading) if key else UNKNOWN
    if not isinstance(column, FormulaArray):
        return {}
    return {index: each.expr for index, each in zip(column.ranges[0], column.entries(), strict=True)}


def row_index(names: dict[int, Expr], name: Expr) -> CellQuantity:
    if not names:
        return UNKNOWN
    start, cells = next(iter(names)), list(names.values())
    if name.fixed:
        # The engine accepts another spelling of a name, but a formula does not.
        with suppress(CalcError):
            place = find_row([str(each.value) for each in cells], str(name.value), "")
            if all(each.fixed for each in cells):
                return CellQuantity(literal(start + place))
            name = literal(cells[place].value)
    cells, name = [row[0] for row in together([[each] for each in cells], "table")], working(strict(name))
    place_of = computed(lambda every, one: every.index(one) + 1.0, [range_of(cells), name])
    # MATCH would ignore case, and would take the * of a name such as H-300*150 for a wildcard.
    found = written(
        "SUMPRODUCT(EXACT({0},{1})*(ROW({0})-ROW({2})+1))", [range_of(cells), name, cells[0]], place_of
    )
    found = choice(is_one_of(cells, name), found, NOT_AVAILABLE)
    return CellQuantity(replace(found if start == 1 else binary("+", found, literal(start - 1)), whole=True))


def is_one_of(cells: Sequence[Expr], name: Expr) -> Expr:
    """Returns a formula for whether just one of `cells`, which lie together, holds the name."""
    operands = [range_of(cells), name]
    holds = computed(lambda every, one: every.count(one) == 1, operands)
    return written("SUMPRODUCT(--EXACT({0},{1}))=1", operands, holds, "truth", Precedence.COMPARE)
