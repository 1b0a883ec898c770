"""Finds the filled blocks of a book, and the tables that its formulas look things up in."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from calcspec.importing.formulas.lookups import LOOKUPS
from calcspec.importing.formulas.lowering import FEW_CELLS
from calcspec.importing.formulas.parsing import FormulaShape
from calcspec.importing.formulas.statistics import STATISTICS
from calcspec.importing.formulas.terms import Kind
from calcspec.importing.formulas.totals import TOTALS
from calcspec.importing.graph import Graph, size_of
from calcspec.importing.model import Block, Home, Series
from calcspec.importing.reading.book import Area, Cell
from calcspec.importing.reading.labels import CellLabel, SheetLabels, is_percent, unit_of_format

_SHORTEST, _WIDEST_GAP, _NEAR, _MOST_LONE = 3, 4, 8, 8
_OF_TABLES = {*LOOKUPS, *TOTALS, *STATISTICS} - {
    "SUM",
    "MIN",
    "MAX",
    "AVERAGE",
    "COUNT",
    "COUNTA",
    "AND",
    "OR",
    "PRODUCT",
}


class _CellRun(NamedTuple):
    sheet: str
    line: int
    first: int
    last: int


def along(cell: Cell, axis: int) -> int:
    return cell.column if axis else cell.row


def line_of(cell: Cell, axis: int) -> int:
    return cell.row if axis else cell.column


class Blocks:
    def __init__(self, graph: Graph, labels: Mapping[str, SheetLabels], apart: Collection[Cell]) -> None:
        self.graph, self.labels, self.apart = graph, labels, apart
        self.blocks: list[Block] = []
        self.homes: dict[Cell, Home] = {}
        for axis in (0, 1):
            start = len(self.blocks)
            for run in sorted(self.runs(axis), key=lambda each: (each.first - each.last, each.line)):
                self.place_run(run, axis)
            for block in self.blocks[start:]:
                self.fill(block)
            # The list grows as blocks are found that feed these.
            for block in self.blocks:
                self.add_operands(block)
        self.add_ranges()

    def is_free(self, cell: Cell) -> bool:
        is_taken = cell in self.homes or cell in self.apart or cell in self.graph.loops
        return not is_taken and self.graph.state(cell).is_live

    def runs(self, axis: int) -> Iterator[_CellRun]:
        """The stretches of each line that are filled with one formula, or with one after another."""
        alike: dict[tuple[FormulaShape, int], list[Cell]] = defaultdict(list)
        for cell, shape in self.graph.shapes.items():
            if self.is_free(cell):
                alike[shape, line_of(cell, axis)].append(cell)
        found = []
        for (_, line), cells in alike.items():
            start = 0
            for end in range(1, len(cells) + 1):
                if end == len(cells) or self.is_break(cells[end - 1], cells[end], axis):
                    if self.is_filled_block(cells[start:end], axis):
                        found.append(
                            _CellRun(
                                cells[0].sheet, line, along(cells[start], axis), along(cells[end - 1], axis)
                            )
                        )
                    start = end
        joined: list[_CellRun] = []
        for run in sorted(found):
            if joined and joined[-1][:2] == run[:2] and run.first <= joined[-1].last + 1:
                run = joined.pop()._replace(last=run.last) if run.last > joined[-1].last else joined.pop()
            joined.append(run)
        yield from joined

    def is_break(self, one: Cell, other: Cell, axis: int) -> bool:
        """A wide gap or a new header parts two tables."""
        between = range(along(one, axis) + 1, along(other, axis))
        cells = self.graph.book.sheets[one.sheet].cells
        places = ((one.row, at) if axis else (at, one.column) for at in between)
        return len(between) >= _WIDEST_GAP or any(
            (each := cells.get(at)) and len(each.text) > 1 and not each.formula for at in places
        )

    def is_filled_block(self, cells: list[Cell], axis: int) -> bool:
        if len(cells) < _SHORTEST or (
            len(cells) < 5 and along(cells[-1], axis) - along(cells[0], axis) > len(cells)
        ):
            return False
        # A row of totals is no table of its own.
        operands = zip(self.graph.precedents(cells[0]), self.graph.precedents(cells[1]), strict=False)
        if axis and any(one is not other and one in self.homes for one, other in operands):
            return False
        return self.is_one_quantity(cells, axis)

    def is_one_quantity(self, cells: list[Cell], axis: int) -> bool:
        if axis or len(cells) > FEW_CELLS:
            return True
        labels = self.labels[cells[0].sheet]
        if labels.heads_quantities(cells[0]):
            return True
        found = [labels.of(each) for each in cells]
        has_symbols = all(
            each.symbol and labels.unit_after(cell) for each, cell in zip(found, cells, strict=True)
        )
        return len({each.unit for each in found if each.unit}) < 2 and not (
            has_symbols and found[0].symbol != found[1].symbol
        )

    def near(self, run: _CellRun, axis: int, slack: int) -> Block | None:
        for block in self.blocks:
            is_beside = block.lines and min(abs(run.line - each) for each in block.lines) <= _NEAR
            overhang = max(block.first - run.first, 0) + max(run.last - block.last, 0)
            is_level = overhang <= slack and 2 * overhang < run.last - run.first + 1
            if (block.sheet, block.axis) == (run.sheet, axis) and is_beside and is_level:
                return block
        return None

    def new_block(self, run: _CellRun, axis: int) -> Block:
        self.blocks.append(Block(run.sheet, axis, run.first, run.last))
        return self.blocks[-1]

    def place_run(self, run: _CellRun, axis: int) -> None:
        block = self.near(run, axis, 2) or self.new_block(run, axis)
        block.first, block.last = min(block.first, run.first), max(block.last, run.last)
        block.lines[run.line] = Series([], "number", CellLabel())

    def fill(self, block: Block) -> None:
        lines, block.lines = sorted(block.lines), {}

        def cell_at(at: int, line: int) -> Cell:
            return self.graph.cell(block.sheet, *block.place(at, line))

        # The first row of a running calculation has formulas of its own, or starting values.
        before = [cell_at(block.first - 1, line) for line in lines]
        if (
            all(each.is_number and self.is_free(each) for each in before)
            and not cell_at(block.first - 2, lines[0]).is_number
        ):
            read = {each for line in lines for each in self.graph.precedents(cell_at(block.first, line))}
            block.first -= all(each.formula for each in before) or not read.isdisjoint(before)
        for line in range(lines[0], lines[-1] + 1):
            cells = [cell_at(at, line) for at in range(block.first, block.last + 1)]
            if line in lines or 2 * sum(bool(each.formula) for each in cells) > len(cells):
                self.claim(block, line)

    def claim(self, block: Block, line: int) -> None:
        cells = [
            self.graph.cell(block.sheet, *block.place(at, line)) for at in range(block.first, block.last + 1)
        ]
        kinds = {each: self.kind_of(each) for each in cells if self.is_free(each)}
        if line in block.lines or not kinds:
            return
        counts = Counter(kinds.values())
        kind: Kind = "number" if 3 * counts["number"] >= len(kinds) else counts.most_common(1)[0][0]
        is_entry = [
            kinds.get(each) == kind or (self.graph.state(each).kind == "blank" and each not in self.homes)
            for each in cells
        ]
        members = [each for each in cells if kinds.get(each) == kind]
        entries = [each if belongs else None for each, belongs in zip(cells, is_entry, strict=True)]
        block.lines[line] = series = Series(entries, kind, self.label(members, block.axis), block)
        self.homes |= {each: Home(series, place) for place, each in enumerate(entries, 1) if each}

    def kind_of(self, cell: Cell) -> Kind:
        kind = self.graph.state(cell).kind
        return "number" if kind == "mixed" else kind

    def label(self, cells: list[Cell], axis: int) -> CellLabel:
        labels, first = self.labels[cells[0].sheet], cells[0]
        own = labels.of(first)
        words = labels.along_row(first)[0] if axis else labels.above(first.row, first.column)
        unit = words.unit or labels.unit_after(cells[-1])
        unit = unit_of_format(first) or unit or (None if axis else labels.unit_after(first))
        return CellLabel(words.symbol, words.description, None if is_percent(first) else unit, own.entry)

    def add_operands(self, block: Block) -> None:
        """Gives a table to each line that the block's formulas read entry by entry."""
        axis, done = block.axis, set[int]()
        while waiting := [line for line in block.lines if line not in done]:
            done.update(waiting)
            uses: dict[FormulaShape, list[Cell]] = defaultdict(list)
            for cell in (
                each for line in waiting for each in block.lines[line].cells if each and each.formula
            ):
                uses[self.graph.shapes[cell]].append(cell)
            for shape, cells in uses.items():
                for reference in shape.references:
                    area = reference.area(cells[0].row, cells[0].column)
                    if reference.fixed[axis] or reference.fixed[axis + 2] or size_of(area) > FEW_CELLS:
                        continue
                    shift = area[axis] - along(cells[0], axis)
                    is_level = reference.sheet == block.sheet and abs(shift) <= 1
                    first, last = (
                        (block.first, block.last) if is_level else (block.first + shift, block.last + shift)
                    )
                    if len(cells) > 1 or (is_level and not shift):
                        for line in range(area[1 - axis], area[3 - axis] + 1):
                            self.add_line(
                                _CellRun(reference.sheet, line, first, last),
                                axis,
                                block if is_level else None,
                            )

    def add_line(self, run: _CellRun, axis: int, block: Block | None = None) -> None:
        corners = (
            (run.line, run.first, run.line, run.last) if axis else (run.first, run.line, run.last, run.line)
        )
        if block and run.line in block.lines:
            return
        free = [each for each in self.graph.filled(run.sheet, Area(*corners)) if self.is_free(each)]
        if len(free) >= (1 if block else 2) and self.is_one_quantity(free if free[1:] else free * 2, axis):
            self.claim(block or self.near(run, axis, 1) or self.new_block(run, axis), run.line)

    def add_ranges(self) -> None:
        ends: dict[FormulaShape, list[Cell]] = defaultdict(list)
        for cell, shape in self.graph.shapes.items():
            if self.graph.state(cell).is_live:
                ends[shape][1:] = [cell]
        ranges: dict[tuple[str, Area], int] = {}
        for shape, cells in ends.items():
            names = {each.word for each in shape.tree.walk() if each.op == "call"}
            for sheet, whole in (each for cell in cells for each in self.graph.areas[cell]):
                if size_of(whole) > 1 and size_of(area := self.graph.used_part(sheet, whole)) > (
                    1 if names & _OF_TABLES else _MOST_LONE
                ):
                    is_across = area.top == area.bottom or ("HLOOKUP" in names and area.left < area.right)
                    ranges.setdefault((sheet, area), int(is_across))

        def priority(entry: tuple[tuple[str, Area], int]) -> tuple[bool, bool, int]:
            """The header of a two-way table goes before its body, and a list of names joins its numbers."""
            (sheet, area), _ = entry
            has_numbers = self.graph.cell(sheet, area.bottom, area.right).is_number
            return area.top != area.bottom, not has_numbers, -size_of(area)

        for (sheet, area), axis in sorted(ranges.items(), key=priority):
            free = [each for each in self.graph.filled(sheet, area) if self.is_free(each)]
            places = [along(each, axis) for each in [each for each in free if each.is_number] or free]
            if len(set(places)) > 1 and max(places) - min(places) < 4 * len(places):
                for line in sorted({line_of(each, axis) for each in free}):
                    self.add_line(_CellRun(sheet, line, min(places), max(places)), axis)
