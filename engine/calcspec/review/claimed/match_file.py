"""This module reads and writes the file in which a checker corrects how their figures were matched."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from calcspec.diagnostics import Faults, Span, fault
from calcspec.files.table import open_table
from calcspec.review.claimed.figures import TheirValue
from calcspec.review.claimed.spelling import symbol_key
from calcspec.units import Unit, parse_unit

_HEADS = ("cell", "theirs", "description", "value", "unit", "name")
UNDECIDED = "?"
"""A line with this for its name corrects nothing."""


class Correction(NamedTuple):
    name: str
    """This is empty for a figure that is to be left out."""
    unit: Unit | None
    theirs: str
    span: Span


@dataclass
class Corrections:
    by_place: dict[str, Correction] = field(default_factory=dict)
    by_symbol: dict[str, Correction] = field(default_factory=dict)
    used: set[Correction] = field(default_factory=set)

    def of(self, written: TheirValue) -> Correction | None:
        """A line for a cell lapses if the cell holds another symbol, as it does once a row has been inserted."""
        keys = [symbol_key(each) for each in (written.symbol, written.description, written.title) if each]
        found = self.by_place.get(written.place)
        if not found or (found.theirs and found.theirs not in keys):
            found = next((self.by_symbol[key] for key in keys if key in self.by_symbol), None)
        if found:
            self.used.add(found)
        return found

    @property
    def idle(self) -> list[Correction]:
        return [each for each in (*self.by_place.values(), *self.by_symbol.values()) if each not in self.used]


def read_corrections(path: Path) -> Corrections:
    table = open_table(path, _HEADS, allow_totals=True)
    at = {column.name: position for position, column in enumerate(table.columns)}
    if "name" not in at or not ("cell" in at or "theirs" in at):
        raise fault(
            f"{table.name} is not a file of matches",
            table.columns[0].span,
            hint="head the columns  theirs, name  or  cell, name;  -o matches.csv writes such a file",
        )
    corrections, faults = Corrections(), Faults()
    for row in table.rows():
        place, theirs, unit, name = (
            row.cells[at[key]].removeprefix("'") if key in at else ""
            for key in ("cell", "theirs", "unit", "name")
        )
        with faults.gather(row.span(at.get("unit", 0))):
            if row.problem:
                raise fault(row.problem, row.problem_span)
            found = Correction(
                name.strip("-"), parse_unit(unit) if unit else None, symbol_key(theirs), row.span(at["name"])
            )
            if name == UNDECIDED:
                continue
            if place:
                corrections.by_place[place.replace("$", "").replace("'!", "!")] = found
            else:
                corrections.by_symbol[found.theirs] = found
    faults.raise_any()
    return corrections


def matches_as_csv(matches: Iterable[tuple[TheirValue, str]]) -> bytes:
    """The file begins with a byte-order mark, so that Excel reads it as UTF-8."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(_HEADS)
    for written, name in matches:
        place, title, description = map(_as_text, (written.place, written.title, written.description))
        value = written.text if written.number is not None else _as_text(written.text)
        writer.writerow([place, title, description, value, written.unit.text if written.unit else "", name])
    return text.getvalue().encode("utf-8-sig", "replace")


def _as_text(cell: str) -> str:
    """An apostrophe keeps Excel from taking their words for a formula."""
    return "'" + cell if cell.startswith(("=", "+", "-", "@")) else cell
