"""This module finds the filled blocks of a book, and the tables in which its formulas look things up."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from calcspec.files.book import Area, Cell
from calcspec.importing.formulas.lookups import LOOKUPS
from calcspec.importing.formulas.lowering import FEW_CELLS
from calcspec.importing.formulas.parsing import FormulaShape
from calcspec.importing.formulas.statistics import STATISTICS
from calcspec.importing.formulas.terms import Kind
from calcspec.importing.formulas.totals import TOTALS
from calcspec.importing.graph import CellGraph
from calcspec.importing.model import FilledBlock, Home, Series
from calcspec.importing.reading.labels import CellLabel, SheetLabels, is_percent, unit_of_format

_SHORTEST, _WIDEST_GAP, _NEAR, _MOST_LONE = 3, 4, 8, 8
_OF_LONE_VALUES = {"SUM", "MIN", "MAX", "AVERAGE", "COUNT", "COUNTA", "AND", "OR", "PRODUCT"}
_OF_TABLES = {*LOOKUPS, *TOTALS, *STATISTICS} - _OF_LONE_VALUES


class _FilledRun(NamedTuple):
    """This is a stretch of one column or one row."""

    sheet: str
    line: int
    first: int
    last: int


def along(cell: Cell, axis: int) -> int:
    """Returns how far the cell lies along a line. Axis 0 runs down the sheet, and axis 1 runs across."""
    return cell.column if axis else cell.row


def line_of(cell: Cell, axis: int) -> int:
    return cell.row if axis else cell.column


class BlockFinder:
    """This gives each cell of a table its home. The cells in `apart` are kept out of all tables."""

    def __init__(self, graph: CellGraph, labels: Mapping[str, SheetLabels], apart: Collection[Cell]) -> None:
        self.graph, self.labels, self.apart = graph, labels, apart
        self.blocks: list[FilledBlock] = []
        self.homes: dict[Cell, Home] = {}
        self.gathered: dict[Cell, Home] = {}
        """These cells are steps of their own, and a column lists them again for the formulas filled beside them."""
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
        is_taken = cell in self.homes or cell in self.apart or cell in self.graph.wide_loops
        return not is_taken and self.graph.state(cell).is_live

    def runs(self, axis: int) -> Iterator[_FilledRun]:
        """Yields the stretches of each line that are filled with one formula, or with one formula after another."""
        alike: dict[tuple[FormulaShape, int], list[Cell]] = defaultdict(list)
        for cell, shape in self.graph.shapes.items():
            alike[shape, line_of(cell, axis)].append(cell)
        found = []
        for (_, line), like in alike.items():
            cells, start = list(filter(self.is_free, like)) if len(like) >= _SHORTEST else [], 0
            for end in range(1, len(cells) + 1):
                if end == len(cells) or self.is_break(cells[end - 1], cells[end], axis):
                    if self.is_filled_block(cells[start:end], axis):
                        found.append(
                            _FilledRun(
                                cells[0].sheet, line, along(cells[start], axis), along(cells[end - 1], axis)
                            )
                        )
                    start = end
        joined: list[_FilledRun] = []
        for run in sorted(found):
            if joined and joined[-1][:2] == run[:2] and run.first <= joined[-1].last + 1:
                run = joined.pop()._replace(last=run.last) if run.last > joined[-1].last else joined.pop()
            joined.append(run)
        yield from joined

    def is_break(self, one: Cell, other: Cell, axis: int) -> bool:
        """Returns whether a wide gap or a new header lies between two cells, so that they are in different tables."""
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
        # A row of totals is not a table of its own.
        operands = zip(self.graph.precedents(cells[0]), self.graph.precedents(cells[1]), strict=False)
        if axis and any(one is not other and one in self.homes for one, other in operands):
            return False
        return self.is_one_quantity(cells, axis)

    def is_one_quantity(self, cells: list[Cell], axis: int) -> bool:
        """Returns False if the labels show that a few like formulas are different quantities."""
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

    def near(self, run: _FilledRun, axis: int, slack: int) -> FilledBlock | None:
        """Returns a block beside the run whose ends differ from those of the run by at most `slack` cells."""
        for block in self.blocks:
            if (
                block.sheet != run.sheet
                or block.axis != axis
                or block.last < run.first
                or block.first > run.last
            ):
                continue
            is_beside = block.lines and min(abs(run.line - each) for each in block.lines) <= _NEAR
            overhang = max(block.first - run.first, 0) + max(run.last - block.last, 0)
            is_level = overhang <= slack and 2 * overhang < run.last - run.first + 1
            if is_beside and is_level:
                return block
        return None

    def new_block(self, run: _FilledRun, axis: int) -> FilledBlock:
        self.blocks.append(FilledBlock(run.sheet, axis, run.first, run.last))
        return self.blocks[-1]

    def place_run(self, run: _FilledRun, axis: int) -> None:
        block = self.near(run, axis, 2) or self.new_block(run, axis)
        block.first, block.last = min(block.first, run.first), max(block.last, run.last)
        block.lines[run.line] = Series([], "number", CellLabel())

    def fill(self, block: FilledBlock) -> None:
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

    def claim(self, block: FilledBlock, line: int) -> None:
        """Makes one line a column of the block. Cells of another kind than most of the line are left out."""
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

    def add_operands(self, block: FilledBlock) -> None:
        """Gives a table to each line that the block's formulas read entry by entry."""
        axis, done = block.axis, set[int]()
        while waiting := [line for line in block.lines if line not in done]:
            done.update(waiting)
            uses: dict[tuple[FormulaShape, int], list[Cell]] = defaultdict(list)
            for line in waiting:
                for cell in block.lines[line].cells if block.lines[line].role != "gathered" else ():
                    if cell and cell.formula:
                        uses[self.graph.shapes[cell], line].append(cell)
            for (shape, _), cells in uses.items():
                for reference in shape.references:
                    area = reference.area(cells[0].row, cells[0].column)
                    if reference.fixed[axis] or reference.fixed[axis + 2] or area.size > FEW_CELLS:
                        continue
                    shift = area[axis] - along(cells[0], axis)
                    is_level = reference.sheet == block.sheet and abs(shift) <= 1
                    first, last = (
                        (block.first, block.last) if is_level else (block.first + shift, block.last + shift)
                    )
                    if len(cells) > 1 or (is_level and not shift):
                        for line in range(area[1 - axis], area[3 - axis] + 1):
                            self.add_line(
                                _FilledRun(reference.sheet, line, first, last),
                                axis,
                                block if is_level else None,
                            )

    def add_line(self, run: _FilledRun, axis: int, block: FilledBlock | None = None) -> None:
        corners = (
            (run.line, run.first, run.line, run.last) if axis else (run.first, run.line, run.last, run.line)
        )
        if block and run.line in block.lines:
            return
        filled = self.graph.filled(run.sheet, Area(*corners))
        free = [each for each in filled if self.is_free(each)]
        live = [each for each in filled if self.graph.state(each).is_live]
        if block and len(live) > _MOST_LONE and all(map(self.is_lone_number, live)):
            places = {along(each, axis): each for each in live}
            cells = [places.get(at) for at in range(block.first, block.last + 1)]
            block.lines[run.line] = series = Series(
                cells, "number", self.label(live, axis), block, role="gathered"
            )
            self.gathered |= {each: Home(series, place) for place, each in enumerate(cells, 1) if each}
        elif len(free) >= (1 if block else 2) and self.is_one_quantity(free if free[1:] else free * 2, axis):
            self.claim(block or self.near(run, axis, 1) or self.new_block(run, axis), run.line)

    def is_lone_number(self, cell: Cell) -> bool:
        return cell in self.apart and cell not in self.gathered and self.graph.state(cell).kind == "number"

    def add_ranges(self) -> None:
        """Gives a table to each range that a formula searches or adds up."""
        ends: dict[tuple[FormulaShape, int], list[Cell]] = defaultdict(list)
        for cell, shape in self.graph.shapes.items():
            if shape.functions and self.graph.state(cell).is_live:
                ends[shape, cell.column][1:] = [cell]
        ranges: dict[tuple[str, Area], int] = {}
        for (shape, _), cells in ends.items():
            names = shape.functions
            for sheet, whole in (each for cell in cells for each in self.graph.areas[cell]):
                area = self.graph.used_part(sheet, whole) if whole.size > 1 else whole
                if area.size > (1 if names & _OF_TABLES else _MOST_LONE):
                    is_across = area.top == area.bottom or ("HLOOKUP" in names and area.left < area.right)
                    ranges.setdefault((sheet, area), int(is_across))

        def priority(entry: tuple[tuple[str, Area], int]) -> tuple[bool, bool, int]:
            """The header of a two-way table goes before its body, and a list of names goes after its numbers."""
            (sheet, area), _ = entry
            has_numbers = self.graph.cell(sheet, area.bottom, area.right).is_number
            return area.top != area.bottom, not has_numbers, -area.size

        for (sheet, area), axis in sorted(ranges.items(), key=priority):
            free = [each for each in self.graph.filled(sheet, area) if self.is_free(each)]
            places = [along(each, axis) for each in [each for each in free if each.is_number] or free]
            if len(set(places)) > 1 and max(places) - min(places) < 4 * len(places):
                for line in sorted({line_of(each, axis) for each in free}):
                    self.add_line(_FilledRun(sheet, line, min(places), max(places)), axis)
