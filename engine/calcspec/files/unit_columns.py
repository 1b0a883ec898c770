"""This module reads a column of units, which gives the unit of another column row by row."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from calcspec.diagnostics import fault, listed
from calcspec.files.file_rows import FileRow
from calcspec.files.header import UNIT_HEAD, ColumnsByPlace
from calcspec.files.names import DASHES, KnownNames, converts, unbracketed, unit_in
from calcspec.units import Unit


class UnitColumn(NamedTuple):
    position: int
    of: int
    """This is the position of the numbers that it is for."""


def find_unit_columns(
    columns: ColumnsByPlace,
    used: Collection[int],
    wanted: Mapping[int, Unit],
    known: KnownNames,
    body: Sequence[FileRow],
) -> list[UnitColumn]:
    """A column headed `unit` that holds no fitting unit, such as a geological one, is an ordinary column."""
    heads = {at: UNIT_HEAD.fullmatch(column.name) for at, column in columns.items() if at not in used}
    found = []
    for at, head in heads.items():
        if not head:
            continue
        units = [unit_in(record.cells[at]) for record in body if at < len(record.cells)]
        fitting = [other for other, unit in wanted.items() if any(converts(each, unit) for each in units)]
        left = max((other for other in columns if other < at), default=None)
        if owner := head["before"] or head["after"]:
            fitting = [other for other in wanted if columns[other].name == known.find(owner)]
        elif left in fitting and sum(map(bool, heads.values())) > 1:
            fitting = [left]
        elif left is not None and left not in used and _holds_numbers(body, left):
            continue
        elif len(fitting) > 1:
            fitting = [other for other in fitting if not columns[other].unit] or fitting
        if len(fitting) > 1:
            names = [columns[other].name for other in fitting]
            raise fault(
                f"this column of units could be for any of {listed(f'`{name}`' for name in names)}",
                columns[at].span,
                hint=f"head it `{names[0]} unit`, or write each unit in its column's head",
            )
        found += [UnitColumn(at, other) for other in fitting]
    return found


def _holds_numbers(body: Sequence[FileRow], at: int) -> bool:
    return any(record.cells[at][:1].isdigit() for record in body if at < len(record.cells))


def with_units(
    cells: list[str], unit_columns: Sequence[UnitColumn], columns: ColumnsByPlace
) -> tuple[list[str], str]:
    """Returns the cells with each unit written after its number, and what is wrong with them."""
    cells = list(cells)
    for at, of in unit_columns:
        written, number = (cells[each] if each < len(cells) else "" for each in (at, of))
        name, own = columns[of].name, columns[of].unit
        if not number or unbracketed(written) in DASHES or (own and not written):
            continue
        if not written:
            if number[-1].isdigit():
                return cells, f"the unit of `{name}` is missing in this row: write it, as in the other rows"
        elif own and unit_in(written) != own:
            return cells, f"`{name}` has two units here, `{own.text}` and `{written}`: keep one"
        elif not number.endswith(f" {unbracketed(written)}"):
            cells[of] = f"{number} {unbracketed(written)}"
    return cells, ""
