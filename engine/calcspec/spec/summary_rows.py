"""This module finds a row of an input table that sums up the rows above it, by its numbers."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from calcspec.diagnostics import fault
from calcspec.files.remarks import TableRemarks, quoted
from calcspec.files.row_kinds import EXTREME, SUMMARY
from calcspec.files.table import TableRow

_ROWS_AT_THE_FOOT = 4


class RoundedCell(NamedTuple):
    """This is a cell in SI, and how far its rounding may have moved it."""

    value: float
    margin: float


RoundedColumn = Sequence[RoundedCell | None]


def look_for_summaries(
    rows: Sequence[TableRow], columns: Sequence[RoundedColumn], remarks: TableRemarks
) -> None:
    """Refuses a row whose label and numbers both show a total or an average.

    If only one of them does, it raises a doubt.
    """
    first_summary = None
    for at, row in enumerate(rows):
        is_labelled, is_extreme = SUMMARY.search(row.label), EXTREME.match(row.label)
        is_at_foot = at >= len(rows) - _ROWS_AT_THE_FOOT
        if not at or not (is_labelled or is_at_foot):
            continue
        end = at if first_summary is None else first_summary
        kinds = [_kinds(column[:end], column[at]) for column in columns if column[at]]
        sums, means, extremes = (sum(kind in each for each in kinds) for kind in ("sum", "mean", "extreme"))
        if is_labelled and (sums or means):
            raise fault(
                f"the row `{row.label}` looks like {'a total' if sums else 'an average'} of the rows above it, not data",
                row.span(0),
                hint="delete the row, or rename it if it is data",
            )
        lacks_label = not row.label and all(each.label for each in rows[:end])
        is_doubtful = (
            (is_labelled and is_at_foot)
            or (is_extreme and kinds and extremes == len(kinds))
            or (lacks_label and (sums or means))
            or (at == len(rows) - 1 and at > 2 and sums == len(kinds) > 1)
        )
        if is_doubtful:
            first_summary = end
            remarks.add("summary_row", f"{row.line} {quoted(row.label)}".removesuffix(" “”"), is_doubt=True)


def _kinds(above: RoundedColumn, cell: RoundedCell | None) -> set[str]:
    values = [each.value for each in above if each]
    # Equal numbers are their own mean, and zeros their own sum, which shows nothing.
    if cell is None or len(values) < 2 or not cell.value:
        return set()
    candidates = [("sum", sum(values)), ("extreme", max(values)), ("extreme", min(values))]
    candidates += [("mean", sum(values) / len(values))] * (len(set(values)) > 1)
    return {kind for kind, value in candidates if abs(value - cell.value) <= cell.margin + 1e-9 * abs(value)}
