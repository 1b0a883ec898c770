"""This module finds which cells each formula reads, and what kind of value each cell can hold."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from calcspec.files.book import Area, Book, Cell, Content, ErrorValue, Style
from calcspec.importing.formulas.lookups import LOOKUPS
from calcspec.importing.formulas.lowering import FEW_CELLS, Lowering
from calcspec.importing.formulas.parsing import FormulaShapes, Reference
from calcspec.importing.formulas.terms import FAIL, Kind, Term, words_of
from calcspec.importing.remarks import Remark, Untranslatable, remark
from calcspec.plan.graph import components, is_cyclic


class CellState(NamedTuple):
    """This says what a cell can hold when the inputs change."""

    kind: Kind
    words: frozenset[str] | None = None
    """These are all the words that it can hold, if they are known."""
    fixed: Term | None = None
    """This is its word or its truth value, if its formula can give no other. The formula of a spare row always gives ''."""

    @property
    def is_live(self) -> bool:
        """Returns whether the cell holds a value that the spec may need."""
        return self.fixed is None and self.kind not in ("blank", "error")


_BLANK, _ERROR = CellState("blank"), CellState("error")
_NUMBER, _TEXT, _TRUTH = CellState("number"), CellState("text"), CellState("truth")
_NO_WORD = Term("constant", kind="text")


def saved_state(cell: Cell) -> CellState:
    if isinstance(cell.value, float):
        return _NUMBER
    if isinstance(cell.value, str):
        return _TEXT if cell.value else CellState("text", frozenset([""]), _NO_WORD)
    if isinstance(cell.value, ErrorValue) or (cell.formula and cell.value is None):
        return _ERROR
    return _BLANK if cell.value is None else _TRUTH


class CellGraph:
    """This is the whole book, with its formulas parsed and ordered. It is made once and serves every draft."""

    def __init__(self, book: Book) -> None:
        self.book = book
        self.parser = FormulaShapes(book)
        self.shapes = {cell: self.parser.of(cell) for cell in book.cells() if cell.formula}
        self.areas = {
            cell: [(each.sheet, each.area(cell.row, cell.column)) for each in shape.references]
            for cell, shape in self.shapes.items()
        }
        self.columns: dict[str, dict[int, list[int]]] = {title: defaultdict(list) for title in book.sheets}
        self.words: dict[str, dict[str, list[Cell]]] = defaultdict(dict)
        """These are the cells that hold each word, by the word in small letters and then by its spelling."""
        for cell in book.cells():
            self.columns[cell.sheet][cell.column].append(cell.row)
            if isinstance(cell.value, str):
                self.words[cell.value.lower()].setdefault(cell.value, []).append(cell)
        for rows in (rows for columns in self.columns.values() for rows in columns.values()):
            rows.sort()
        self.blanks: dict[tuple[str, int, int], Cell] = {}
        self.loops: set[Cell] = set()
        self.wide_loops: set[Cell] = set()
        """These cells are in circular references that span several rows, so they cannot be entries of a table."""
        self.order = list(self._ordered())
        self.states: dict[Cell, CellState] = {}
        self.untranslatable: dict[Cell, Remark] = {}
        self._find_states()

    def cell(self, sheet: str, row: int, column: int) -> Cell:
        """Returns the cell at a place. For an empty place it makes one up, and gives the same one each time."""
        found = self.book.sheets[sheet].cells.get((row, column)) or self.blanks.get((sheet, row, column))
        return found or self.blanks.setdefault((sheet, row, column), Cell(sheet, row, column, None, Style()))

    def state(self, cell: Cell) -> CellState:
        return self.states.get(cell) or saved_state(cell)

    def rows_in(self, sheet: str, area: Area) -> Iterator[tuple[int, Sequence[int], int, int]]:
        """Yields each filled column of the area, with all its filled rows and the stretch of them that lies inside."""
        columns = self.columns[sheet]
        inside = range(area.left, area.right + 1)
        for column in inside if len(inside) < 50 else sorted(each for each in columns if each in inside):
            rows = columns.get(column, ())
            first, end = bisect_left(rows, area.top), bisect_right(rows, area.bottom)
            if first < end:
                yield column, rows, first, end

    def filled(self, sheet: str, area: Area) -> list[Cell]:
        cells = self.book.sheets[sheet].cells
        if area.top == area.bottom and area.left == area.right:
            return [cells[area[:2]]] if area[:2] in cells else []
        return [
            cells[row, column]
            for column, rows, first, end in self.rows_in(sheet, area)
            for row in rows[first:end]
        ]

    def precedents(self, cell: Cell) -> list[Cell]:
        return [each for sheet, area in self.areas.get(cell, ()) for each in self.filled(sheet, area)]

    def used_part(self, sheet: str, area: Area) -> Area:
        """Returns the area without the empty cells and spare rows at its end. A line keeps at least two cells."""
        bottom, right = min(area.top + 1, area.bottom), min(area.left + 1, area.right)
        for column, rows, first, end in self.rows_in(sheet, area):
            right = max(right, column)
            for at in range(end - 1, first - 1, -1):
                if rows[at] <= bottom or self.state(self.cell(sheet, rows[at], column)).fixed != _NO_WORD:
                    bottom = max(bottom, rows[at])
                    break
        return Area(area.top, area.left, bottom, right)

    def term(self, sheet: str, row: int, column: int, moves: bool) -> Term:
        cell = self.cell(sheet, row, column)
        kind, words, fixed = self.state(cell)
        return FAIL if kind == "error" else fixed or Term("cell", (), kind, 0, "", cell, moves, words)

    def runs(self, sheet: str, area: Area, moves: tuple[bool, bool]) -> list[Term]:
        return [self.term(sheet, each.row, each.column, False) for each in self.filled(sheet, area)]

    def spellings(self, word: str) -> Sequence[str]:
        """Returns each way in which the book writes this word, in capitals or not."""
        return list(self.words.get(word.lower(), ()))

    def alternatives(self, cell: Cell) -> Sequence[Content]:
        """Returns the words that a cell may be given: those of its formula, or of a list in the book that has its word."""
        if not isinstance(word := cell.value, str) or self.state(cell).words:
            return sorted(self.state(cell).words or ())
        for other in self.words[word.lower()].get(word, [])[:5]:
            cells, rows = self.book.sheets[other.sheet].cells, [other.row, other.row]
            for end, step in ((0, -1), (1, 1)):
                while (
                    rows[1] - rows[0] < 50
                    and (each := cells.get((rows[end] + step, other.column)))
                    and each.text
                ):
                    rows[end] += step
            listed = [cells[row, other.column] for row in range(rows[0], rows[1] + 1)]
            if cell not in listed and listed[1:]:
                beside = [
                    self.filled(each.sheet, Area(each.row, each.column - 2, each.row, each.column + 2))
                    for each in listed[:2]
                ]
                first, second = (any(each.is_number for each in row) for row in beside)
                has_header = second and not first and listed[0] is not other
                return list(dict.fromkeys(each.value for each in listed[has_header:]))
        return list(self.book.sheets) if word in self.book.sheets else []

    def reference_in(self, address: str, reader: Cell) -> Reference | None:
        return self.parser.reference_in(address, reader)

    def is_listed(self, cell: Cell | None) -> bool:
        return False

    def _ordered(self) -> Iterator[Cell]:
        """Yields each formula after those that it reads. A range is a node of its own, so that its cells are listed once."""
        names = {cell: str(place) for place, cell in enumerate(self.shapes)}
        cells, links = list(self.shapes), dict[str, list[str]]()
        ranges: dict[tuple[str, Area], str] = {}
        for cell, areas in self.areas.items():
            links[names[cell]] = operands = []
            for sheet, area in areas:
                if area.top == area.bottom:
                    operands += [names[each] for each in self.filled(sheet, area) if each.formula]
                else:
                    operands.append(ranges.setdefault((sheet, area), f"range {len(ranges)}"))
        for (sheet, area), name in ranges.items():
            # The range of a running sum is that of the row before, and one row more.
            shorter = ranges.get((sheet, area._replace(bottom=area.bottom - 1)))
            rest = area._replace(top=area.bottom)
            if not shorter and (shorter := ranges.get((sheet, area._replace(top=area.top + 1)))):
                rest = area._replace(bottom=area.top)
            links[name] = [
                names[each] for each in self.filled(sheet, rest if shorter else area) if each.formula
            ]
            links[name] += [shorter] if shorter else []
        for members in components(list(links), links):
            found = [cells[int(each)] for each in members if each.isdigit()]
            if is_cyclic(members, links):
                self.loops.update(found)
                self.wide_loops.update(found if len({(each.sheet, each.row) for each in found}) > 1 else ())
            yield from found

    def _find_states(self) -> None:
        known: dict[Hashable, CellState | Remark] = {}
        for cell in self.order:
            if (
                cell.value is None
                and isinstance(own := self._lowered_state(cell), CellState)
                and "" in (own.words or ())
            ):
                # Some programs save the empty text as no value at all.
                cell.value = ""
            if saved_state(cell) is _ERROR:
                continue
            if (source := self.shapes[cell].tree.reference) and source.sheet in self.book.linked:
                self.untranslatable[cell] = remark("link")
                continue
            shape, operands = self.shapes[cell], [self._summary(*each) for each in self.areas[cell]]
            if shape.is_arithmetic and cell.is_number and all(each == _NUMBER for each in operands):
                continue
            key = cell if "INDIRECT" in shape.functions else (shape, *operands)
            found = known.get(key) or known.setdefault(key, self._lowered_state(cell))
            if isinstance(found, CellState) and not _can_hold(found, cell):
                found = self._lowered_state(cell)
            if isinstance(found, CellState) and not _can_hold(found, cell):
                # Programs differ in what a lookup gives for an empty cell, so that is not reported as a slip.
                found = remark("other_kind" if shape.functions.isdisjoint(LOOKUPS) else "text_as_number")
            if isinstance(found, Remark):
                self.untranslatable[cell] = found
            elif cell not in self.loops:
                self.states[cell] = found

    def _summary(self, sheet: str, area: Area) -> Hashable:
        """Returns what a formula's state depends on in this area, so that like formulas are worked out once."""
        if area.top == area.bottom and area.left == area.right:
            return self.state(self.cell(sheet, area.top, area.left))
        if area.size > FEW_CELLS:
            return None
        return tuple(
            (each.row - area.top, each.column - area.left, self.state(each))
            for each in self.filled(sheet, area)
        )

    def _lowered_state(self, cell: Cell) -> CellState | Remark:
        lowering = Lowering(self, cell)
        try:
            term = lowering.whole(self.shapes[cell])
        except Untranslatable as problem:
            return problem.reason
        self.areas[cell] += [(each.sheet, each.area(cell.row, cell.column)) for each in lowering.indirect]
        if lowering.has_assumed or term.kind == "number":
            return CellState(term.kind)
        words = words_of(term) if term.kind in ("text", "mixed") else None
        return CellState(term.kind, words, term if term.op == "constant" else None)


def _can_hold(state: CellState, cell: Cell) -> bool:
    """Returns whether the saved value is one that a formula with this state can give."""
    if state.fixed:
        return cell.value == (state.fixed.word if state.kind == "text" else bool(state.fixed.number))
    kind = saved_state(cell).kind
    # An IF without its third argument gives FALSE, which then counts as 0.
    return (
        kind == state.kind
        or (state.kind == "mixed" and kind != "truth")
        or (state.kind, kind) == ("number", "truth")
    )
