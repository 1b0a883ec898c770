"""This module gives each cell that matters its place in the spec, and each formula its term."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator, Mapping, Sequence

from calcspec.files.book import Area, Cell, Content
from calcspec.importing.blocks import BlockFinder
from calcspec.importing.formulas import terms
from calcspec.importing.formulas.lookups import LOOKUPS
from calcspec.importing.formulas.lowering import FEW_CELLS, Lowering
from calcspec.importing.formulas.parsing import Reference
from calcspec.importing.formulas.terms import FAIL, Term
from calcspec.importing.graph import CellGraph, saved_state
from calcspec.importing.model import Decisions, FilledBlock, Home, ImportedCheck, Series, SeriesCase
from calcspec.importing.reading.labels import CellLabel, SheetLabels
from calcspec.importing.reading.wording import plain
from calcspec.importing.remarks import Untranslatable
from calcspec.importing.stretches import Stretches, as_running_sum
from calcspec.importing.verdicts import checks_of, is_silent, is_verdict

_MOST_LONE_CONSTANTS = 6
_TOTAL = re.compile(r"(?i)total|計|[Σ∑]")


class Draft:
    """This is one attempt at the spec, made with the decisions that earlier attempts have led to."""

    def __init__(self, graph: CellGraph, labels: Mapping[str, SheetLabels], decisions: Decisions) -> None:
        self.graph, self.labels, self.decisions = graph, labels, decisions
        self.held = decisions.held
        self.blocks = BlockFinder(graph, labels, decisions.apart)
        self.homes = self.blocks.homes
        self.stretches = Stretches(graph, self.homes)
        self.typed: dict[Cell, Home] = {}
        """These are the inputs that hold the typed and the held cells of computed columns."""
        self.notes: dict[Series, Series] = {}
        self.operands: dict[Series, list[Series]] = {}
        """Every series of the spec is a key here, with the series that it reads."""
        self.checks: list[ImportedCheck] = []
        self.switch: Cell | None = None
        waiting = [self.home_for(cell).series for cell in reversed(graph.order) if self.is_wanted(cell)]
        while waiting:
            if (series := waiting.pop()) not in self.operands:
                self.work_out(series)
                waiting += self.operands[series] + ([self.notes[series]] if series in self.notes else [])
        if decisions.has_keys:
            self.choose_keys()
        sheets = {title: place for place, title in enumerate(graph.book.sheets)}

        def place(series: Series) -> tuple[int, int, int]:
            first = series.first
            row = series.block.first if series.block and not series.block.axis else first.row
            return sheets[first.sheet], row, first.column

        self.series = sorted(self.operands, key=place)

    def is_wanted(self, cell: Cell) -> bool:
        """Numbers and verdicts are always wanted. Other words are wanted if they are chosen, and not only copied or joined."""
        state = self.graph.state(cell)
        if not state.is_live or state.kind != "text":
            return state.is_live
        if cell in self.held:
            return is_verdict(cell.text)
        if state.words is None:
            shape = self.graph.shapes[cell]
            is_lookup = shape.tree.word in LOOKUPS and cell not in self.homes and bool(cell.value)
            return is_lookup or ("IF" in shape.functions and is_verdict(cell.text))
        return sum(not is_silent(each) for each in state.words) > 1

    def home_for(self, cell: Cell) -> Home:
        """Returns the home of a cell. A cell that is in no table becomes a series of its own."""
        if cell not in self.homes:
            kind = self.graph.state(cell).kind
            labels = self.labels[cell.sheet]
            label = labels.of(cell)
            if not (
                label.symbol
                or label.description
                or label.entry
                or label.is_operand
                or cell in self.graph.loops
            ):
                label = label._replace(description=labels.row_name(cell))
            elif label.entry and cell.formula.startswith("SUM(") and not _TOTAL.search(label.entry):
                # The words at the start of a row of totals often belong to its first number alone.
                label = (
                    label._replace(entry="sum") if labels.neighbour(cell, -1) in self.graph.shapes else label
                )
            self.homes[cell] = Home(Series([cell], kind if kind in ("text", "truth") else "number", label), 1)
        return self.homes[cell]

    def home_of(self, term: Term) -> Home | None:
        """Returns where the spec has the cell of this term. It returns None for an empty cell that is not an input."""
        assert term.cell
        if term.word == "typed":
            return self.typed[term.cell]
        if term.moves and term.cell in self.blocks.gathered:
            return self.blocks.gathered[term.cell]
        home = self.homes.get(term.cell)
        if home and term.word == "note":
            return Home(self.notes[home.series], home.place)
        return home

    def term(self, sheet: str, row: int, column: int, moves: bool) -> Term:
        cell = self.graph.cell(sheet, row, column)
        if moves and cell in self.blocks.gathered:
            return self.graph.term(sheet, row, column, moves)
        if cell in self.held and self.graph.state(cell).kind == "mixed":
            return Term("cell", cell=cell, moves=moves) if cell.is_number else terms.text(str(cell.value))
        if source := self.repeated(cell):
            return self.term(source.sheet, source.row, source.column, False)
        return self.graph.term(sheet, row, column, moves)

    def repeated(self, cell: Cell) -> Cell | None:
        """Returns the cell that this one only repeats in a printed substitution. Formulas read better with that name."""
        shape = self.graph.shapes.get(cell)
        if (
            not (shape and shape.tree.reference)
            or cell in self.held
            or cell in self.graph.loops
            or self.is_listed(cell)
        ):
            return None
        sources = self.graph.precedents(cell)
        is_copy = len(sources) == 1 and sources[0].is_number and sources[0].value == cell.value
        return sources[0] if is_copy and self.home_for(cell).series.label.is_operand else None

    def used_part(self, sheet: str, area: Area) -> Area:
        return self.graph.used_part(sheet, area)

    def spellings(self, word: str) -> Sequence[str]:
        return self.graph.spellings(word)

    def alternatives(self, cell: Cell) -> Sequence[Content]:
        """A cell of a table may have any value of its column, so that one term serves all the rows."""
        if not self.is_listed(cell):
            return self.graph.alternatives(cell)
        values = (each.value for each in self.homes[cell].series.cells if each)
        return list(dict.fromkeys(each for each in values if isinstance(each, str | float)))

    def reference_in(self, address: str, reader: Cell) -> Reference | None:
        return self.graph.reference_in(address, reader)

    def is_listed(self, cell: Cell | None) -> bool:
        return cell in self.homes and self.homes[cell].series.block is not None

    def runs(self, sheet: str, area: Area, moves: tuple[bool, bool]) -> list[Term]:
        found = []
        for first, last, kind in self.stretches.of(sheet, area):
            ends = [
                self.term(sheet, each.row, each.column, at)
                for each, at in zip((first, last), moves, strict=True)
            ]
            if kind is None or (first is last and moves[0] == moves[1]):
                found.append(ends[0]._replace(moves=all(moves)) if ends[0].cell else ends[0])
            else:
                found.append(Term("slice", tuple(each._replace(kind="number") for each in ends), kind))
        return found

    def work_out(self, series: Series) -> None:
        """Translates a series, and notes which other series it reads."""
        if series.role == "gathered":
            steps = terms.vector(Term("cell", cell=each) if each else terms.ZERO for each in series.cells)
            entry = terms.pick(steps, Term("position", number=1, moves=True))
            series.cases = [SeriesCase(entry, list(range(1, len(series.cells) + 1)))]
        elif not series.role:
            self.translate(series)
        operands: dict[Series, None] = {}
        seen: set[int] = set()
        stack = [case.term for case in series.cases]
        while stack:
            term = stack.pop()
            if term.args and id(term) not in seen:
                seen.add(id(term))
                stack += term.args
            elif term.cell and (home := self.operand(term)):
                operands[home.series] = None
        self.operands[series] = list(operands)

    def operand(self, term: Term) -> Home | None:
        assert term.cell
        if term.cell not in self.homes and self.graph.state(term.cell).kind == "blank":
            labels = self.labels[term.cell.sheet]
            if term.moves or not labels.is_left_open(term.cell):
                return None
        home = self.home_for(term.cell)
        if term.word == "note" and home.series not in self.notes:
            self.notes[home.series] = self.note_series(home.series)
        return self.home_of(term)

    def note_series(self, series: Series) -> Series:
        self.translate(series)
        note = Series(series.cells, "text", series.label, series.block, role="note")
        note.cases = [SeriesCase(terms.note_of(case.term), case.indices) for case in series.whole_cases]
        return note

    def translate(self, series: Series) -> None:
        if series.whole_cases:
            return
        axis = series.block.axis if series.block else None
        alike: dict[Hashable, SeriesCase] = {}
        cases, constants = list[SeriesCase](), list[int]()
        for index, cell in enumerate(series.cells, 1):
            if cell is None or not (cell.formula or cell.value is not None):
                continue
            if cell in self.decisions.frozen:
                cases.append(SeriesCase(self.switched(series, cell), [index]))
                continue
            key = self.signature(cell, index, axis) if cell.formula and cell not in self.held else None
            if key in alike:
                alike[key].indices.append(index)
                continue
            if key is not None:
                lowering = Lowering(self, cell, axis)
                try:
                    cases.append(SeriesCase(self.possible(lowering.whole(self.graph.shapes[cell])), [index]))
                    alike |= {} if lowering.is_own else {key: cases[-1]}
                    continue
                except Untranslatable as problem:
                    self.held[cell] = problem.reason
            constants.append(index)
        if series.kind == "text" and series.first not in self.decisions.unchecked:
            self.checks += checks_of(series, cases, self.held)
        if cases:
            series.whole_cases = as_running_sum(series, cases, self.homes) + self.constants(series, constants)
            shown = {"number": terms.as_number, "text": terms.as_text}.get(series.kind, terms.as_truth)
            series.cases = [SeriesCase(shown(each.term), each.indices) for each in series.whole_cases]
            # The empty text of a spare row needs no note, unless a formula reads it.
            if series.kind == "number" and any(_has_words(each.term) for each in cases):
                self.notes[series] = self.note_series(series)

    def switched(self, series: Series, cell: Cell) -> Term:
        """Returns a term that gives the saved value of a loop's cell, or its formula if the input `iterate` is set."""
        if self.switch is None:
            self.switch = Cell(cell.sheet, 0, 1, False, cell.style)
            self.homes[self.switch] = Home(
                Series([self.switch], "truth", CellLabel(defined_name="iterate"), role="switch"), 1
            )
        formula = terms.as_number(Lowering(self, cell).whole(self.graph.shapes[cell]))
        return terms.choice(
            Term("cell", kind="truth", cell=self.switch), formula, self.constants(series, [1])[0].term
        )

    @staticmethod
    def possible(term: Term) -> Term:
        if term is FAIL:
            raise Untranslatable("no_value")
        return term

    def signature(self, cell: Cell, index: int, axis: int | None) -> Hashable:
        """Returns a key that is equal for the cells of a column which one term can serve, with the row as its index."""
        shape = self.graph.shapes[cell]
        if axis is None:
            return shape

        def of(target: Cell, moves: bool) -> Hashable:
            home = (self.blocks.gathered.get(target) if moves else None) or self.homes.get(target)
            state = saved_state(target) if target in self.held else self.graph.state(target)
            if home and home.series.block:
                return home.series, home.place - index * (moves and home.series.block.axis == axis), state
            return target if state.is_live else state

        parts: list[Hashable] = [shape]
        for reference, (sheet, area) in zip(shape.references, self.graph.areas[cell], strict=False):
            moves = (not reference.fixed[axis], not reference.fixed[axis + 2])
            if all(moves) and area.size <= FEW_CELLS:
                for row in range(area.top, area.bottom + 1):
                    parts += [
                        of(self.graph.cell(sheet, row, at), True) for at in range(area.left, area.right + 1)
                    ]
            elif any(moves):
                parts += [
                    (of(a, moves[0]), of(b, moves[1]), kind) for a, b, kind in self.stretches.of(sheet, area)
                ]
        return tuple(parts)

    def constants(self, series: Series, indices: list[int]) -> list[SeriesCase]:
        """Returns the cases for the typed and the held entries of a computed column. Their numbers become inputs."""
        cells = {index: cell for index in indices if (cell := series.cells[index - 1])}
        words = [
            SeriesCase(terms.text(cell.value), [index])
            for index, cell in cells.items()
            if isinstance(cell.value, str)
        ]
        if series.kind == "number":
            cells = {index: cell for index, cell in cells.items() if not isinstance(cell.value, str)}
        else:
            words = []
        if len(cells) > _MOST_LONE_CONSTANTS:
            entries = [cells.get(index) for index in range(1, len(series.cells) + 1)]
            column = Series(entries, series.kind, series.label, series.block, role="typed")
            self.typed |= {cell: Home(column, index) for index, cell in cells.items()}
            groups = [list(cells)]
        else:
            for cell in cells.values():
                label = series.label._replace(
                    entry=self.labels[cell.sheet].row_name(cell) if series.block else "saved"
                )
                self.typed[cell] = Home(Series([cell], series.kind, label, role="typed"), 1)
            groups = [[index] for index in cells]
        return words + [
            SeriesCase(Term("cell", kind=series.kind, word="typed", cell=cells[each[0]], moves=True), each)
            for each in groups
        ]

    def choose_keys(self) -> None:
        """Names the rows of each table, by the column that is searched for a word or else by its first words."""
        searched = {
            home.series
            for series in self.operands
            for case in series.cases
            if series.block or not self.graph.shapes[series.first].is_arithmetic
            for term in case.term.walk()
            if term.op == "match"
            and term.args[1].args[0].cell
            and (home := self.home_of(term.args[1].args[0]))
        }
        for block in dict.fromkeys(each.block for each in list(self.operands) if each.block):
            own = [each for each in block.lines.values() if each in searched]
            columns = own or list(self.leading_words(block))
            block.key = next(filter(_can_be_key, columns), None)
            # Words that cannot be a key still tell a reader what each row is.
            for series in [block.key] if block.key else filter(_is_typed_text, columns[:1]):
                self.operands.setdefault(series, [])

    def leading_words(self, block: FilledBlock) -> Iterator[Series]:
        if any(
            other.block not in (None, block)
            for each in block.lines.values()
            for other in self.operands.get(each, ())
        ):
            return
        for line in range(min(block.lines), max(min(block.lines) - 4, 0), -1):
            if self.graph.cell(block.sheet, *block.place(block.first, line)).text:
                self.blocks.claim(block, line)
                if line in block.lines:
                    yield block.lines[line]
                    if _can_be_key(block.lines[line]):
                        return


def _has_words(term: Term) -> bool:
    words = terms.words_of(term)
    return words is None or any(words)


def _is_typed_text(series: Series) -> bool:
    return series.kind == "text" and not any(each and each.formula for each in series.cells)


def _can_be_key(series: Series) -> bool:
    names = ["".join(plain(each.text).lower().split()) for each in series.cells if each and not each.formula]
    return series.kind == "text" and all(names) and len(set(names)) == len(series.cells)
