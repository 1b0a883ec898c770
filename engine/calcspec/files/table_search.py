"""This module finds a table in its file: the sheet or the delimiter, and the header among the title rows."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from calcspec.diagnostics import fault, listed
from calcspec.files.delimited import delimited_grids
from calcspec.files.file_rows import FileRow, RowSource
from calcspec.files.names import NUMERIC, KnownNames
from calcspec.files.text import open_input

MOST_TITLE_ROWS = 50

_SAMPLE_ROWS = 20


class FoundTable(NamedTuple):
    names: set[str]
    """These are the known names in the header."""
    rank: tuple[int, int]
    """The rank is higher for a likelier header: first by its known names, and then by its words."""
    grid: RowSource
    titles: list[FileRow]
    header: FileRow
    body: list[FileRow]
    """These are the first rows under the header."""
    other_sheets: tuple[str, ...] = ()


def find_table(path: Path, name: str, known: KnownNames) -> FoundTable:
    grids, hidden = _grids(path, name)
    candidates = [found for grid in grids if (found := _best_header(grid, known))]
    if not candidates:
        raise fault(f"{name} is empty", hint="a table needs a row of column names, then its rows")
    best = max(candidates, key=lambda each: each.rank)
    if best.grid.delimiter:
        return best
    others = [each for each in candidates if each is not best]
    rivals = [each.grid.name for each in candidates if each is best or _is_rival(each, best, known)]
    if len(rivals) > 1:
        raise fault(
            f"several sheets could hold the table: {listed(rivals)}",
            hint="hide or remove the others, or save the right one as CSV",
        )
    return best._replace(other_sheets=(*(each.grid.title for each in others), *hidden))


def _is_rival(other: FoundTable, best: FoundTable, known: KnownNames) -> bool:
    """Returns whether another sheet could be the one that was meant.

    One with fewer known columns is not, if the best is active.
    """
    if not other.names or other.rank[0] == best.rank[0]:
        return bool(other.names)
    required = {name for name, each in known.expected.items() if each.required}
    could_serve = required <= other.names and 2 * len(other.names) >= len(best.names)
    return could_serve and not best.grid.is_active


def _best_header(grid: RowSource, known: KnownNames) -> FoundTable | None:
    top = list(islice(grid.records(), MOST_TITLE_ROWS + 1 + _SAMPLE_ROWS))
    ranks = [
        (
            len(known.found_in(record.cells)),
            sum(1 for cell in record.cells if cell and not NUMERIC.match(cell)),
        )
        for record in top[: MOST_TITLE_ROWS + 1]
    ]
    if not ranks:
        return None
    index = ranks.index(max(ranks))
    # In a header of two rows, a head that is merged downwards stands in the upper one.
    header = top[index].with_merged(down=True)
    return FoundTable(known.found_in(header.cells), ranks[index], grid, top[:index], header, top[index + 1 :])


def _grids(path: Path, name: str) -> tuple[Sequence[RowSource], Sequence[str]]:
    """Returns each way to read the file, and the titles of its hidden sheets."""
    with open_input(path, name) as file:
        signature = file.read(4)
    if signature == b"\xd0\xcf\x11\xe0":
        raise fault(
            f"{name} is an old (.xls) or password-protected workbook",
            hint="save it as .xlsx without a password, or as CSV",
        )
    if signature == b"PK\x03\x04":
        # This loads openpyxl, which is slow.
        from calcspec.files.workbook import sheet_grids

        return sheet_grids(path, name)
    return delimited_grids(path, name), ()
