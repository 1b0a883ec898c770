"""This module finds slips that show in the pattern of a book's formulas.

Each rule would rather miss a slip than raise a false alarm.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from functools import cached_property

from calcspec.files.book import Area, Cell, ErrorValue
from calcspec.importing.blocks import along, line_of
from calcspec.importing.formulas.parsing import ExcelNode, FormulaShape
from calcspec.importing.graph import CellGraph
from calcspec.importing.remarks import Remark, remark
from calcspec.importing.verdicts import is_verdict

_TOTALS = ("SUM", "SUBTOTAL", "AVERAGE", "MAX", "MIN")
_MOST_LEFT_OUT = 3


class PatternSlips:
    """In these rules, axis 0 compares a cell with those above and below it, and axis 1 with those beside it."""

    def __init__(self, graph: CellGraph) -> None:
        self.graph = graph
        self.counts = [
            Counter((shape, line_of(cell, axis)) for cell, shape in graph.shapes.items()) for axis in (0, 1)
        ]
        self.filled_lines = [{line for (_, line), count in each.items() if count > 1} for each in self.counts]

    def findings(self) -> Iterator[tuple[Cell, Remark]]:
        repeated: dict[Hashable, int] = defaultdict(int)
        for cell in self.graph.book.cells():
            if cell.sheet in self.graph.book.linked:
                continue
            if isinstance(cell.value, ErrorValue):
                if not any(isinstance(each.value, ErrorValue) for each in self.graph.precedents(cell)):
                    repeated[key := self.graph.shapes.get(cell)] += 1
                    if repeated[key] == 1 and cell.value.code != "#N/A":
                        yield cell, remark("error", code=cell.value.code)
            elif cell.formula and cell not in self.graph.wide_loops:
                if found := self.short_total(cell) or self.odd_one(cell):
                    yield cell, found
            elif (
                not cell.formula
                and (cell.is_number or is_verdict(cell.text))
                and (found := self.typed_over(cell))
            ):
                yield cell, found

    def beside(self, cell: Cell, axis: int, offset: int) -> Cell | None:
        place = (cell.row, cell.column + offset) if axis else (cell.row + offset, cell.column)
        return self.graph.book.sheets[cell.sheet].cells.get(place)

    def shape(self, cell: Cell | None) -> FormulaShape | None:
        return self.graph.shapes.get(cell) if cell else None

    def model(self, cell: Cell, axis: int) -> tuple[Cell, int] | None:
        """Returns a neighbour with the formula that this cell is expected to have, and the side on which it stands.

        The side is 0 if that formula stands on both sides.
        """
        if line_of(cell, axis) not in self.filled_lines[axis]:
            return None
        own = self.shape(cell)
        for near, far in ((-1, 1), (-1, 2), (-2, 1)):
            one, other = self.beside(cell, axis, near), self.beside(cell, axis, far)
            between = self.beside(cell, axis, near + far)
            if near + far and (cell.formula or not between or between.formula or not between.is_number):
                continue
            if one and (shape := self.shape(one)) and shape is self.shape(other) and shape is not own:
                is_alternating = own is not None and own in (
                    self.shape(self.beside(cell, axis, at)) for at in (-2, 2)
                )
                is_common = self.counts[axis][shape, line_of(cell, axis)] >= 2 + axis
                return (one, 0) if is_common and not is_alternating else None
        for side in (-1, 1):
            one, outer = self.beside(cell, axis, side), self.beside(cell, axis, -side)
            if (
                one
                and (shape := self.shape(one))
                and shape is not own
                and (not own or own is not self.shape(outer))
            ) and all(self.shape(self.beside(cell, axis, side * count)) is shape for count in (2, 3)):
                return one, side
        return None

    def could_stand(self, model: Cell, cell: Cell, axis: int) -> bool:
        """Returns whether the model's formula would find its operands here. If not, this row is of another sort."""
        shape, moved = self.graph.shapes[model], 0
        for reference in shape.references:
            here, there = reference.area(cell.row, cell.column), reference.area(model.row, model.column)
            if here != there and there.size == 1:
                own, other = (self.graph.cell(reference.sheet, *each[:2]) for each in (here, there))
                moved += other.value is not None and other is not cell
                if other.value is not None and type(own.value) is not type(other.value) and not own.formula:
                    return False
            moved += here != there and there.size > 1
        is_long = self.counts[axis][shape, line_of(cell, axis)] > 3
        is_inside = all(self.shape(self.beside(cell, axis, at)) is shape for at in (-1, 1))
        return bool(moved) or self.reads_other_rows(shape, axis) or (is_long and is_inside)

    def reads_other_rows(self, shape: FormulaShape, axis: int) -> bool:
        """A formula that reads the row before or after needs a different one at the end of its table."""
        return any(
            not each.fixed[at] and abs(each.edges[at]) == 1
            for each in shape.references
            for at in (axis, axis + 2)
        )

    def is_across_a_table(self, model: Cell, axis: int) -> bool:
        """Columns that are filled down may differ from each other, so they are not compared across."""
        return bool(axis) and self.shape(model) in (self.shape(self.beside(model, 0, at)) for at in (-1, 1))

    def is_filled_across(self, cell: Cell) -> bool:
        return any(
            self.counts[1][shape, cell.row] > 1
            for at in (-1, 1)
            if (shape := self.shape(self.beside(cell, 1, at)))
        )

    def typed_over(self, cell: Cell) -> Remark | None:
        is_data = any(
            (each := self.beside(cell, 0, at)) and each.is_number and not each.formula for at in (-1, 1)
        )
        for axis in (0,) if is_data and not self.is_filled_across(cell) else (0, 1):
            model, side = self.model(cell, axis) or (None, 0)
            if model is None or model in self.graph.wide_loops or self.is_across_a_table(model, axis):
                continue
            if cell.text and not is_verdict(model.text):
                continue
            outer = self.beside(cell, axis, -side)
            if side and (
                (self.reads_other_rows(self.graph.shapes[model], axis) and side > 0) or not cell.value
            ):
                continue
            if (side and outer and outer.is_number and not outer.formula) or (
                side and cell in self.graph.precedents(model)
            ):
                continue
            if self.could_stand(model, cell, axis):
                return remark("typed_over", cell=model.coordinate)
        return None

    def odd_one(self, cell: Cell) -> Remark | None:
        own = self.graph.shapes[cell]
        if self.counts[0][own, cell.column] > 2 or cell.array or own.problem:
            return None
        for axis in (0,) if self.counts[1][own, cell.row] > 2 else (0, 1):
            model, side = self.model(cell, axis) or (None, 0)
            if model is None or self.is_across_a_table(model, axis) or self.is_total(cell, axis):
                continue
            shape = self.graph.shapes[model]
            ours, theirs = _tokens(own.tree, cell), _tokens(shape.tree, cell)
            changes = [(a, b) for a, b in zip(ours, theirs, strict=False) if a != b]
            is_small = len(ours) == len(theirs) and len({*changes}) == 1
            is_of_a_cell = is_small and isinstance(changes[0][1], tuple)
            if ours == theirs or not shape.references or self.is_among_lone_values(cell, model, axis):
                continue
            if (is_of_a_cell or not is_small) and not self.could_stand(model, cell, axis):
                continue
            if side and (
                not is_small or (is_of_a_cell and (self.reads_other_rows(shape, axis) or len(ours) == 1))
            ):
                continue
            return remark("odd", cell=model.coordinate)
        return None

    def is_among_lone_values(self, cell: Cell, model: Cell, axis: int) -> bool:
        """Like formulas in a list of labelled steps may be chance, and say nothing about a step beside them."""
        shape = self.graph.shapes[model]
        count = self.counts[axis][shape, line_of(cell, axis)]
        in_own_row = [each for each in shape.references if not each.fixed[0] and not each.edges.top]
        is_table = not axis and ((count > 2 and len(in_own_row) > 1) or self.is_in_table(cell, model))
        return count < 4 and not is_table

    def totalled(self, cell: Cell) -> Iterator[tuple[str, str, Area]]:
        for node in self.graph.shapes[cell].tree.walk():
            if (
                node.op == "call"
                and node.word in _TOTALS
                and node.args
                and (reference := node.args[-1].reference)
                and (len(node.args) == 1 or reference.edges[:2] != reference.edges[2:])
            ):
                yield node.word, reference.sheet, reference.area(cell.row, cell.column)

    def is_total(self, cell: Cell | None, axis: int) -> bool:
        if cell is None or not cell.formula:
            return False
        line = line_of(cell, axis)
        return any(
            area[1 - axis] == area[3 - axis] == line and area[axis] < area[axis + 2]
            for _, _, area in self.totalled(cell)
        )

    @cached_property
    def read(self) -> set[Cell]:
        areas = {each for areas in self.graph.areas.values() for each in areas if each[1].size <= 200}
        return {cell for sheet, area in areas for cell in self.graph.filled(sheet, area)}

    def short_total(self, cell: Cell) -> Remark | None:
        if self.graph.shapes[cell].functions.isdisjoint(_TOTALS):
            return None
        for name, sheet, area in self.totalled(cell):
            axis = int(area.top == area.bottom and (area.left < area.right or area.top == cell.row))
            if area[1 - axis] != area[3 - axis]:
                continue
            if any(self.shape(self.beside(cell, axis, at)) is self.graph.shapes[cell] for at in (-1, 1)):
                continue
            is_in_line = sheet == cell.sheet and line_of(cell, axis) == area[1 - axis]
            first, last = self.graph.cell(sheet, *area[:2]), self.graph.cell(sheet, *area[2:])
            for end, step in ((last, 1), (first, -1)):
                rest = self.rest(cell, end, axis, step)
                # A sum of the rows above, in a row of the table itself, is meant to stop there.
                if (
                    not rest
                    or along(rest[0], axis) == along(cell, axis)
                    or not set(rest).isdisjoint(self.graph.precedents(cell))
                ):
                    continue
                is_filled_on = self.shape(end) is not None and all(
                    self.shape(each) is self.shape(end) for each in rest
                )
                is_unread = not any(each in self.read for each in rest)
                beyond = self.beside(rest[-1], axis, step)
                if step > 0 and is_in_line and along(cell, axis) - along(rest[-1], axis) in (1, 2):
                    is_short = (
                        is_unread
                        or is_filled_on
                        or (not axis and name == "SUM" and self.is_in_table(end, rest[0]))
                    )
                else:
                    is_headed = step > 0 or (beyond is not None and bool(beyond.text))
                    is_like = is_filled_on or (
                        not axis and not end.formula and is_headed and self.is_in_table(end, rest[0])
                    )
                    is_short = (
                        is_like and (name == "SUM" or is_in_line or is_filled_on) and area.size > len(rest)
                    )
                    is_short = is_short and not self.is_totalled(rest[0], cell)
                if is_short:
                    return remark("short", name=name, cells=", ".join(each.coordinate for each in rest))
        return None

    def rest(self, total: Cell, end: Cell, axis: int, step: int) -> list[Cell]:
        """Returns the few numbers that go on past the end of a range. A longer stretch is taken to be something else."""
        found = list[Cell]()
        while (
            (each := self.beside(end, axis, step * (len(found) + 1))) and each.is_number and each is not total
        ):
            if self.is_total(each, axis) or total in self.graph.precedents(each):
                break
            found.append(each)
            if len(found) > _MOST_LEFT_OUT:
                return []
        return found if end.is_number else []

    def is_in_table(self, one: Cell, other: Cell) -> bool:
        """Returns whether two rows have the same formula in some nearby column."""
        cells = self.graph.book.sheets[one.sheet].cells
        pairs = (
            (cells.get((one.row, at)), cells.get((other.row, at)))
            for at in range(one.column - 6, one.column + 7)
        )
        return any(self.shape(a) is not None and self.shape(a) is self.shape(b) for a, b in pairs)

    def is_totalled(self, cell: Cell, but: Cell) -> bool:
        """Returns whether another total includes this cell and none of the cells that `but` adds up."""
        own = set(self.graph.precedents(but))
        for other, areas in self.graph.areas.items():
            for sheet, area in areas:
                is_inside = area.top <= cell.row <= area.bottom and area.left <= cell.column <= area.right
                if (other is not but and sheet == cell.sheet and is_inside and area.size > 1) and (
                    own.isdisjoint(self.graph.filled(sheet, area))
                ):
                    return True
        return False


def _tokens(tree: ExcelNode, cell: Cell) -> list[Hashable]:
    """Returns the formula as it would stand in this cell, whichever of its references are marked with $."""
    return [
        (each.reference.sheet, each.reference.area(cell.row, cell.column))
        if each.reference
        else float(each.word)
        if each.op == "number"
        else each.word or each.op
        for each in tree.walk()
    ]
