"""This module defines vectors, matrices and tables of formulas. Their sizes are those of this case."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import assert_never

from calcspec.excel.formulas.expressions import (
    FALSE,
    NOT_AVAILABLE,
    all_of,
    call,
    choice,
    literal,
    reusable,
    working,
)
from calcspec.excel.formulas.quantities import SI, UNKNOWN, CellQuantity, alike, binary, is_whole, relation
from calcspec.excel.formulas.ranges import entry_at

GAP = CellQuantity(NOT_AVAILABLE, given=FALSE)


class Inexpressible(Exception):
    """No formula can give this value. The words `excel_held_REASON` tell the reader why."""

    def __init__(self, reason: str) -> None:
        self.reason = reason


@dataclass(frozen=True, eq=False)
class FormulaArray:
    """This is a vector or a matrix. `entry` takes an offset, counted row by row."""

    ranges: tuple[range, ...]
    entry: Callable[[int], CellQuantity]

    @classmethod
    def of(cls, entries: Sequence[CellQuantity], ranges: Sequence[range] = ()) -> FormulaArray:
        return cls(tuple(ranges) or (from_one(len(entries)),), entries.__getitem__)

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(map(len, self.ranges))

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    def entries(self) -> list[CellQuantity]:
        return [self.entry(offset) for offset in range(self.size)]

    def rows(self) -> list[list[CellQuantity]]:
        entries, width = self.entries(), math.prod(self.shape[1:])
        return [entries[row * width : (row + 1) * width] for row in range(self.shape[0])]

    def counted_from_one(self) -> FormulaArray:
        return FormulaArray(tuple(map(from_one, self.shape)), self.entry)


@dataclass(frozen=True, eq=False)
class Columns:
    columns: dict[str, FormulaArray]

    @classmethod
    def of(cls, columns: Mapping[str, Live]) -> Columns:
        """A single value is repeated in every row."""
        ranges = next(
            (each.ranges for each in columns.values() if isinstance(each, FormulaArray)), (from_one(1),)
        )
        return cls(
            {
                name: each
                if isinstance(each, FormulaArray)
                else FormulaArray.of([single(each)] * len(ranges[0]), ranges)
                for name, each in columns.items()
            }
        )

    def __len__(self) -> int:
        return next((column.size for column in self.columns.values()), 0)


Live = CellQuantity | FormulaArray | Columns
"""This is what a formula becomes in the workbook."""


def entries_of(value: Live) -> list[CellQuantity]:
    match value:
        case CellQuantity():
            return [value]
        case FormulaArray():
            return value.entries()
        case Columns():
            return [each for column in value.columns.values() for each in column.entries()]
        case _:
            assert_never(value)


def single(value: Live) -> CellQuantity:
    """Returns a value that the planner has found to be a single one. Anything else is unknown."""
    return value if isinstance(value, CellQuantity) else UNKNOWN


def from_one(count: int) -> range:
    return range(1, count + 1)


def entry_by_entry(function: Callable[..., CellQuantity], *operands: Live) -> CellQuantity | FormulaArray:
    grids = [operand for operand in operands if isinstance(operand, FormulaArray)]
    if not grids:
        return function(*operands)
    if len({grid.shape for grid in grids}) > 1:
        return UNKNOWN
    columns = [
        each.entries() if isinstance(each, FormulaArray) else [each] * grids[0].size for each in operands
    ]
    ranges = next((grid for grid in grids if any(axis.start != 1 for axis in grid.ranges)), grids[0]).ranges
    return FormulaArray.of([function(*parts) for parts in zip(*columns, strict=True)], ranges)


def stacked(parts: Sequence[Live], ranges: Sequence[range]) -> Live:
    """Returns a vector of single values, or a matrix of vectors."""
    rows = [part for part in parts if isinstance(part, FormulaArray)]
    if not rows:
        return FormulaArray.of([single(part) for part in parts], ranges)
    if len({row.shape for row in rows}) > 1:
        return UNKNOWN
    entries = (
        part.entries() if isinstance(part, FormulaArray) else [single(part)] * rows[0].size for part in parts
    )
    return FormulaArray.of(list(itertools.chain(*entries)), (*ranges, *rows[0].ranges))


def picked(grid: FormulaArray, indices: Sequence[int | range | CellQuantity]) -> Live:
    """Returns an entry or a slice. An index that is a `CellQuantity` follows the inputs."""
    for axis, index in enumerate(indices):
        if isinstance(index, CellQuantity):
            options = [picked(grid, [*indices[:axis], at, *indices[axis + 1 :]]) for at in grid.ranges[axis]]
            return _looked_up(options, index, grid.ranges[axis])
    chosen = [
        index for index in (*indices, *grid.ranges[len(indices) :]) if not isinstance(index, CellQuantity)
    ]
    axes = [index if isinstance(index, range) else range(index, index + 1) for index in chosen]
    if any(
        axis and not (axis[0] in valid and axis[-1] in valid)
        for axis, valid in zip(axes, grid.ranges, strict=True)
    ):
        return UNKNOWN
    entries = [grid.entry(_offset(grid, point)) for point in itertools.product(*axes)]
    kept = [from_one(len(index)) for index in indices if isinstance(index, range)]
    ranges = (*kept, *grid.ranges[len(indices) :])
    return FormulaArray.of(entries, ranges) if ranges else entries[0]


def _offset(grid: FormulaArray, point: Sequence[int]) -> int:
    offset = 0
    for index, axis in zip(point, grid.ranges, strict=True):
        offset = offset * len(axis) + index - axis.start
    return offset


def _looked_up(options: Sequence[Live], index: CellQuantity, valid: range) -> Live:
    if not options:
        return UNKNOWN
    at = index.at_scale(SI)
    at = reusable(at if at.whole else call("ROUND", [at, literal(9)], lambda x, _: round(x, 9)))
    inside = [relation(">=", at, literal(valid[0])), relation("<=", at, literal(valid[-1])), is_whole(at)]
    place = at if valid.start == 1 else binary("-", at, literal(valid.start - 1))
    place = working(choice(all_of(inside), place, NOT_AVAILABLE), "position")

    def one(*entries: CellQuantity) -> CellQuantity:
        parts, scale = alike(entries)
        is_full = all(each.given.is_always(True) for each in entries)
        given = entries[0].given if is_full else entry_at([each.given for each in entries], place)
        return CellQuantity(entry_at(parts, place), scale, given)

    return entry_by_entry(one, *options)
