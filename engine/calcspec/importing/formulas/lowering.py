"""This module turns the tree of one cell's formula into a term, by Excel's rules for empty cells, words and TRUE."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import partial

from calcspec.files.book import Area, Cell
from calcspec.importing.formulas import terms
from calcspec.importing.formulas.functions import OF_NUMBERS
from calcspec.importing.formulas.grids import (
    Operand,
    Surroundings,
    TermGrid,
    as_grid,
    entrywise,
    grid_of,
    listed,
)
from calcspec.importing.formulas.logic import OF_ANY_KIND, compared
from calcspec.importing.formulas.lookups import LOOKUPS, as_interpolation, total_of_window
from calcspec.importing.formulas.parsing import ARITHMETIC, ExcelNode, FormulaShape, Reference
from calcspec.importing.formulas.statistics import STATISTICS
from calcspec.importing.formulas.terms import FAIL, FALSE, ONE, TRUE, ZERO, Term, choice, number, text, truth
from calcspec.importing.formulas.texts import OF_TEXT
from calcspec.importing.formulas.totals import TOTALS
from calcspec.importing.remarks import Untranslatable

FEW_CELLS = 16
_MOST_TERMS, _MOST_ASSUMED, _MOST_ALTERNATIVES = 60_000, 6, 40
_OMITTED = ZERO._replace(word="omitted")
_OF_RANGES = TOTALS | STATISTICS | LOOKUPS
_OF_TERMS = OF_ANY_KIND | OF_TEXT

Names = Mapping[str, Operand]


class _NeedsValue(Exception):
    """A rule raises this when it can go on only with the value of a cell."""

    def __init__(self, term: Term) -> None:
        self.term = term


class Lowering:
    """This translates the formula of one cell.

    `axis` is 0 for a cell of a column that is filled down, 1 for a cell of a row that is filled across, and None for a lone cell.
    """

    def __init__(self, around: Surroundings, cell: Cell, axis: int | None = None) -> None:
        self.around, self.cell, self.axis = around, cell, axis
        self.counters = 0
        self.is_own = False
        """This is true if the term holds for this cell alone, and not for the like cells of its table."""
        self.assumed: dict[Cell, Term] = {}
        """These are the values that some cells are taken to have while one branch is translated."""
        self.has_assumed, self.branches = False, 1
        self.guards: list[Term] = []
        """The translation is right only while these conditions hold. Otherwise the spec gives an error."""
        self.indirect: list[Reference] = []
        """These are the ranges that the formula reads without naming them."""

    def whole(self, shape: FormulaShape) -> Term:
        if shape.problem:
            raise Untranslatable(shape.problem.kind, **dict(shape.problem.parts))
        try:
            term = self.guarded(shape.tree)
            # LET can double a formula's length with each name.
            if shape.functions and any(count > _MOST_TERMS for count, _ in enumerate(term.walk())):
                raise Untranslatable("too_large")
            return term if shape.functions.isdisjoint(LOOKUPS) else as_interpolation(term)
        except RecursionError:
            raise Untranslatable("too_large") from None

    def guarded(self, tree: ExcelNode) -> Term:
        self.guards, self.counters = [], 0
        try:
            term = self.single(self.scalar(tree, {}))
        except _NeedsValue as need:
            return self.for_each_value(tree, need.term)
        term = terms.as_number(term) if term.kind == "blank" else term
        return choice(terms.all_of(*self.guards), term, FAIL) if self.guards else term

    def for_each_value(self, tree: ExcelNode, source: Term) -> Term:
        """Translates the formula once for each value that a cell may have. Any other value gives an error."""
        cell = source.cell
        assert cell
        values, before = self.around.alternatives(cell), self.branches
        if cell.value not in values or before * len(values) > _MOST_ALTERNATIVES:
            values, self.is_own = [cell.value], self.is_own or source.moves
        self.has_assumed, tests = True, dict[Term, list[Term]]()
        for value in values:
            self.branches = before * len(values)
            constant = self.assumed[cell] = number(value) if isinstance(value, float) else text(str(value))
            test = terms.same_text if source.kind == "text" else partial(compared, self, "=")
            try:
                tests.setdefault(self.guarded(tree), []).append(test(source, constant))
            except Untranslatable:
                if value == cell.value:
                    raise
            finally:
                del self.assumed[cell]
        found = FAIL
        for term, conditions in reversed(tests.items()):
            if term is not FAIL:
                found = choice(terms.any_of(*conditions), term, found)
                found = (
                    found._replace(word="exclusive") if found.op == "if" and found.args[1] is term else found
                )
        return found

    def known(self, term: Term, function: str) -> str:
        """Returns the value of a term as Excel would write it. Only words and whole numbers in cells may be assumed."""
        if term.op == "join":
            return "".join(self.known(each, function) for each in term.args)
        if term.op == "figure":
            rounded, decimals = term.args[0].args[0], len(term.word.partition(".")[2])
            return f"{float(self.known(rounded, function)) * (1 + 1e-15):0{len(term.word)}.{decimals}f}"
        if term.kind == "blank" or (term.op, term.kind) == ("constant", "text"):
            return terms.as_text(term).word
        if (value := terms.calculated(term)) is not None:
            self.is_own |= any(each.moves for each in term.walk())
            return f"{value:.15g}"
        source = next((each for each in term.walk() if each.op in ("cell", "vector", "slice")), term)
        saved = source.cell.value if source.cell else None
        is_discrete = isinstance(saved, str) or (isinstance(saved, float) and saved.is_integer())
        if is_discrete and source.cell not in self.assumed and len(self.assumed) < _MOST_ASSUMED:
            raise _NeedsValue(source)
        raise Untranslatable("arguments", name=function) if function else Untranslatable("text_as_number")

    def counter(self, first: int, last: int) -> Term:
        self.counters += 1
        return terms.variable(str(self.counters), first, last)

    def single(self, operand: Operand) -> Term:
        """Where one value of a range is needed, Excel takes the one in the formula's own row or column."""
        if isinstance(operand, Term):
            return operand
        if operand.size == 1 or operand.area is None:
            return operand.at(ONE, ONE)
        self.is_own = True
        row = self.cell.row - operand.area.top + 1 if operand.height > 1 else 1
        column = self.cell.column - operand.area.left + 1 if operand.width > 1 else 1
        return _moving(operand.at(number(row), number(column)), self.cell, self.axis)

    def numeric(self, term: Term) -> Term:
        """Returns the number that arithmetic makes of a term. Excel reads a word that spells a number."""
        if term.kind != "text":
            return terms.as_number(term)
        if term.op in ("figure", "if"):
            return terms.through_branches(term, self.numeric) or term.args[0]
        word = self.known(term, "")
        if terms.NUMBER.fullmatch(word):
            return number(float(word))
        if re.fullmatch(r"[\W\d]*\d[\W\d]*", word):
            # Excel may read this as a date, a percentage or an amount of money.
            raise Untranslatable("text_as_number")
        return FAIL

    def value(self, node: ExcelNode, names: Names) -> Operand:
        if node.reference:
            return self.referred(node.reference)
        match node.op:
            case "number":
                return number(float(node.word))
            case "text":
                return text(node.word)
            case "truth":
                return truth(node.word == "TRUE")
            case "error":
                return FAIL
            case "missing":
                return _OMITTED
            case "name":
                if node.word.lower() not in names:
                    raise Untranslatable("name", name=node.word)
                return names[node.word.lower()]
            case "array":
                return listed(
                    [[self.single(self.value(each, names)) for each in row.args] for row in node.args]
                )
            case "entry":
                grid = as_grid(self.value(node.args[0], names))
                sizes = zip(node.args[1:], (grid.height, grid.width), strict=True)
                return grid.at(*(number(float(each.word) + 1 if size > 1 else 1) for each, size in sizes))
            case "call":
                return self.called(node, names)
        return entrywise(partial(self.operated, node.op), [self.scalar(each, names) for each in node.args])

    def scalar(self, node: ExcelNode, names: Names) -> Operand:
        """Returns the same as `value`, but takes a reference to one cell as that cell, which is much quicker."""
        if not node.reference or not node.reference.is_one_cell:
            return self.value(node, names)
        row, column, _, _ = node.reference.area(self.cell.row, self.cell.column)
        moves = self.axis is not None and not node.reference.fixed[self.axis]
        return self.read(node.reference.sheet, row, column, moves)

    def read(self, sheet: str, row: int, column: int, moves: bool) -> Term:
        term = self.around.term(sheet, row, column, moves)
        return self.assumed.get(term.cell, term) if term.cell else term

    def operated(self, sign: str, *operands: Term) -> Term:
        if sign == "&":
            return terms.joined(*operands)
        if sign not in ARITHMETIC:
            return compared(self, sign, *operands)
        if sign == "neg" and operands[0].op == "neg":
            return operands[0].args[0]
        numbers = [self.numeric(each) for each in operands]
        if sign in "+-" and numbers[0].op == "position" and numbers[1].op == "constant":
            step = numbers[1].number if sign == "+" else -numbers[1].number
            return numbers[0]._replace(number=numbers[0].number + step)
        return terms.operation(sign, *numbers)

    def referred(self, reference: Reference) -> TermGrid:
        sheet, axis = reference.sheet, self.axis
        whole = reference.area(self.cell.row, self.cell.column)
        moves = (False, False) if axis is None else (not reference.fixed[axis], not reference.fixed[axis + 2])
        is_few = whole.size <= FEW_CELLS
        area = whole if is_few else self.around.used_part(sheet, whole)

        def entry(row: int, column: int) -> Term:
            self.is_own |= any(moves) and not (is_few and all(moves))
            if area.top + row > whole.bottom or area.left + column > whole.right:
                return FAIL
            return self.read(sheet, area.top + row, area.left + column, all(moves))

        grid = grid_of(area.bottom - area.top + 1, area.right - area.left + 1, entry)
        return TermGrid(grid.height, grid.width, grid.at, area, partial(self.around.runs, sheet, area, moves))

    def named_by(self, address: str) -> TermGrid:
        """Returns the range that a text names, as INDIRECT does."""
        reference = self.around.reference_in(address, self.cell)
        if reference is None:
            raise Untranslatable("name", name=address)
        self.indirect.append(reference)
        return self.referred(reference)

    def called(self, node: ExcelNode, names: Names) -> Operand:
        name, nodes = node.word, node.args
        try:
            if name == "LET":
                for key, each in zip(nodes[:-1:2], nodes[1::2], strict=True):
                    names = {**names, key.word.lower(): self.value(each, names)}
                return self.value(nodes[-1], names)
            if name in ("ROW", "COLUMN", "ROWS", "COLUMNS"):
                return self.position(name, *nodes)
            if name == "IF":
                return self.branching(names, *nodes)
            if name in TOTALS and len(nodes) == 1 and nodes[0].word in ("OFFSET", ":"):
                parts = [self.value(each, names) for each in nodes[0].args]
                if found := total_of_window(self, name, *parts):
                    return found
            if rule := _OF_RANGES.get(name):
                return rule(self, *(self.value(each, names) for each in nodes))
            if name not in OF_NUMBERS and name not in _OF_TERMS:
                raise Untranslatable("function", name=name)
            return entrywise(partial(self.applied, name), [self.scalar(each, names) for each in nodes])
        except (TypeError, ValueError, IndexError, OverflowError):
            # Each rule takes only the arguments that it knows, so Python's own error shows any other use.
            raise Untranslatable("arguments", name=name) from None

    def applied(self, name: str, *parts: Term) -> Term:
        if name in _OF_TERMS:
            return _OF_TERMS[name](self, *parts)
        return OF_NUMBERS[name](*map(self.numeric, parts))

    def branching(
        self, names: Names, test: ExcelNode, then: ExcelNode, otherwise: ExcelNode | None = None
    ) -> Operand:
        """Translates IF. A branch that is never taken is not read, since it may hold what we cannot translate."""
        condition = entrywise(terms.as_truth, [self.scalar(test, names)])
        if condition is FAIL:
            return FAIL
        first = FAIL if condition == FALSE else self.value(then, names)
        second = FALSE if condition == TRUE or otherwise is None else self.value(otherwise, names)
        if condition in (TRUE, FALSE):
            return first if condition == TRUE else second

        def chosen(*parts: Term) -> Term:
            found = choice(*parts)
            is_open = otherwise is None and found.op == "if" and found.args[0] is parts[0]
            return found._replace(word="one-sided") if is_open else found

        return entrywise(chosen, [condition, first, second])

    def position(self, name: str, node: ExcelNode | None = None) -> Term:
        """Translates ROW, COLUMN, ROWS or COLUMNS."""
        axis = int(name.startswith("C"))
        reference = Reference("", Area(0, 0, 0, 0), (False,) * 4) if node is None else node.reference
        if reference is None:
            raise Untranslatable("arguments", name=name)
        area = reference.area(self.cell.row, self.cell.column)
        first, last = (not reference.fixed[axis], not reference.fixed[axis + 2])
        if name.endswith("S"):
            found, moves = area[axis + 2] - area[axis] + 1, last and not first
            self.is_own |= first and not last
        elif area[axis] != area[axis + 2]:
            raise Untranslatable("arguments", name=name)
        else:
            found, moves = area[axis], first
        return Term("position", number=found, moves=moves and axis == self.axis)


def _moving(term: Term, cell: Cell, axis: int | None) -> Term:
    """A cell that was taken from a range because it is in line with the formula moves with the formula."""
    if term.cell and axis is not None:
        is_in_line = term.cell.column == cell.column if axis else term.cell.row == cell.row
        return term._replace(moves=term.moves or is_in_line)
    if not term.args or term.op == "vector":
        return term
    return term.over(_moving(each, cell, axis) for each in term.args)
