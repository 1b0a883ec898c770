"""This module divides a range into stretches of the tables' columns, so that a sum of a thousand cells is one term."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from calcspec.files.book import Area, Cell
from calcspec.importing.formulas.terms import Kind, Term
from calcspec.importing.graph import CellGraph
from calcspec.importing.model import Home, Series, SeriesCase

_LONG = 60

Stretch = tuple[Cell, Cell, Kind | None]
"""A stretch has a first cell, a last cell and a kind. The kind is None for a cell that is in no table.

The kind is `mixed` if the stretch has gaps or words. A sum may take those as 0, but a minimum may not.
"""


def as_running_sum(series: Series, cases: list[SeriesCase], homes: Mapping[Cell, Home]) -> list[SeriesCase]:
    """Writes a long `SUM(A$1:A9)` as the sum before it plus one entry. Otherwise its work grows as the square of its rows."""
    if len(cases) != 2 or not _LONG < len(cases[1].indices) == len(series.cells) - 1:
        return cases
    start, (term, indices) = cases[0].term, cases[1]
    if term.op != "call" or term.word != "sum" or term.args[0].op != "slice":
        return cases
    first, last = term.args[0].args
    if first.moves or not last.moves or not (first.cell and last.cell) or start.cell is not first.cell:
        return cases
    if start.op != "cell" or indices[0] != 2 or homes[last.cell].place != homes[first.cell].place + 1:
        return cases
    return [cases[0], SeriesCase(Term("+", (last._replace(cell=series.cells[0]), last)), indices)]


class Stretches:
    def __init__(self, graph: CellGraph, homes: Mapping[Cell, Home]) -> None:
        self.graph, self.homes = graph, homes
        self.unbroken: dict[Series, bool] = {}

    def of(self, sheet: str, area: Area) -> Iterator[Stretch]:
        if area.top == area.bottom:
            columns = [each.column for each in self.graph.filled(sheet, area)]
            yield from self.of_line(sheet, 1, area.top, columns, 0, len(columns))
        else:
            for column, rows, first, end in self.graph.rows_in(sheet, area):
                yield from self.of_line(sheet, 0, column, rows, first, end)

    def of_line(
        self, sheet: str, axis: int, line: int, filled: Sequence[int], at: int, end: int
    ) -> Iterator[Stretch]:
        cells = self.graph.book.sheets[sheet].cells

        def cell_at(place: int) -> Cell:
            return cells[(line, filled[place]) if axis else (filled[place], line)]

        while at < end:
            first = last = cell_at(at)
            home = self.homes.get(first)
            block = home.series.block if home else None
            if not (home and block and block.axis == axis and home.series.kind == "number"):
                at += 1
                yield first, first, None
                continue
            stop = min(end, at + len(block) - home.place + 1)
            if self.is_unbroken(home.series):
                at = stop
                yield first, cell_at(stop - 1), "number"
                continue
            numbers = 0
            while at < stop and (own := self.homes.get(cell_at(at))) and own.series is home.series:
                last, at = cell_at(at), at + 1
                numbers += self.graph.state(last).kind == "number"
            yield first, last, "number" if numbers == self.homes[last].place - home.place + 1 else "mixed"

    def is_unbroken(self, series: Series) -> bool:
        """Returns whether every entry of the column is a number."""
        if series not in self.unbroken:
            self.unbroken[series] = all(
                each and self.graph.state(each).kind == "number" for each in series.cells
            )
        return self.unbroken[series]
