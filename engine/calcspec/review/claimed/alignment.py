"""This module lays the cells of their tables over the entries of a vector or a matrix."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import product

from calcspec.diagnostics import CalcError
from calcspec.evaluate.trace import Entry
from calcspec.formula.row_names import find_row
from calcspec.formula.values import as_array
from calcspec.review.claimed.figures import NumberGrid, TheirValue

_MOST_SHIFTS = 10

Offsets = dict[TheirValue, tuple[int, ...]]
"""This gives the place of each of their cells in the array, counted from 0."""
Agrees = Callable[[TheirValue, tuple[int, ...]], bool]


def number_in(label: str) -> int | None:
    """Returns the one whole number in a label such as `2F`, `第2層` or `②`."""
    found = re.fullmatch(r"\D*(\d{1,9})\D*", unicodedata.normalize("NFKC", label))
    return int(found[1]) if found else None


def _by_names(labels: Sequence[str], entry: Entry, axis: int) -> list[int | None]:
    def offset(label: str) -> int | None:
        with suppress(CalcError):
            return find_row(names, label, "")
        return None

    names = entry.row_names(axis)
    return [offset(label) if label and names else None for label in labels]


def _by_numbers(labels: Sequence[str], entry: Entry, axis: int) -> list[int | None]:
    indices = as_array(entry.value).indices(axis)
    return [
        indices.index(each) if each is not None and each in indices else None
        for each in map(number_in, labels)
    ]


def offsets_of_subscript(theirs: TheirValue, subscript: str, entry: Entry) -> Offsets:
    """The subscript of a matrix has two digits, as in `K12`."""
    labels = list(subscript) if entry.type.rank == 2 else [subscript]
    if len(labels) != entry.type.rank:
        return {}
    found = (
        _by_names([each], entry, axis) + _by_numbers([each], entry, axis) for axis, each in enumerate(labels)
    )
    offsets = [next((each for each in both if each is not None), -1) for both in found]
    return {} if -1 in offsets else {theirs: tuple(offsets)}


def offsets_of_series(
    series: Sequence[TheirValue], entry: Entry, agrees: Agrees, is_upside_down: bool
) -> Offsets:
    """Rows are matched by their names, by their numbers, or else in order. A guess must be borne out by most numbers."""

    def paired(offsets: Sequence[int | None]) -> Offsets:
        return {each: (offset,) for each, offset in zip(series, offsets, strict=False) if offset is not None}

    labels, cells = [each.entry for each in series], list(as_array(entry.value).entries())
    if named := paired(_by_names(labels, entry, 0)):
        return named
    numbered = paired(_by_numbers(labels, entry, 0))
    every, filled = list(range(len(cells))), [at for at, cell in enumerate(cells) if cell is not None]
    orders = [each[:: -1 if is_upside_down else 1] for each in (every, filled) if len(each) == len(series)]
    # The first column may hold depths, such as 2 and 4, and not the numbers of the rows.
    places = set(numbered.values())
    is_run = len(places) == len(series) and max(places)[0] - min(places)[0] < len(series)
    is_numbered = is_run or (len(places) == len(numbered) > 0 and not any(map(str.isdecimal, labels)))
    sure = [numbered] * is_numbered + list(map(paired, orders))
    # Their table may lack some rows at either end, or may leave a cell empty.
    rows = [each.span.line - series[0].span.line for each in series]
    shifted = (
        [each + shift for each in positions]
        for positions in (*[rows] * (len(set(rows)) == len(rows)), list(range(len(series))))
        for shift in range(min(len(cells) - max(positions), _MOST_SHIFTS))
    )
    guesses = (
        [numbered, *(paired(each[::-1]) for each in orders), *map(paired, shifted)] if series[1:] else []
    )
    borne_out = (each for each in guesses if 2 * _count(each, agrees) > len(series))
    return max([*sure[:1], *borne_out], key=lambda each: _count(each, agrees), default={})


def offsets_of_grid(grid: NumberGrid, entry: Entry, agrees: Agrees) -> Offsets:
    """Their matrix may be ours transposed, and its first row or column may only number the others."""
    shape, found = as_array(entry.value).data.shape, list[tuple[int, Offsets]]()
    for axes in ((0, 1), (1, 0)):
        places, named = list[Sequence[int | None]](), 0
        for axis, labels in zip(axes, (grid.row_labels, grid.column_labels), strict=True):
            by_names, by_numbers = _by_names(labels, entry, axis), _by_numbers(labels, entry, axis)
            in_order = [None] * (len(labels) - shape[axis]) + list(range(shape[axis]))
            if any(each is not None for each in by_names):
                named += 1
                places.append(by_names)
            elif len(set(by_numbers) - {None}) == len(labels):
                places.append(by_numbers)
            else:
                is_whole = len(labels) == shape[axis] + _only_numbers(
                    grid, len(places), len(labels) - shape[axis]
                )
                places.append(in_order if is_whole else [])
        cells = product(enumerate(places[0]), enumerate(places[1]))
        offsets = {
            grid.rows[row][column]: (down, across)[:: 1 - 2 * axes[0]]
            for (row, down), (column, across) in cells
            if down is not None and across is not None
        }
        found += [(named, offsets)] * bool(offsets)
    return max(found, key=lambda each: (each[0], _count(each[1], agrees)), default=(0, {}))[1]


def _only_numbers(grid: NumberGrid, side: int, surplus: int) -> bool:
    """Returns whether the one surplus row (side 0) or column (side 1) counts up in steps of 1."""
    line = grid.rows[0] if side == 0 else [row[0] for row in grid.rows]
    numbers = [number_in(each.text) or 0 for each in line]
    return surplus == 1 and numbers == list(range(1, len(line) + 1))


def _count(offsets: Offsets, agrees: Agrees) -> int:
    return sum(map(agrees, offsets, offsets.values()))
