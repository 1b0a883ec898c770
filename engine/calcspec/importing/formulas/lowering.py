"""From the tree of one cell's formula to a term, by Excel's rules for empty cells, words and TRUE."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Protocol

from calcspec.importing.formulas import terms
from calcspec.importing.formulas.functions import OF_NUMBERS
from calcspec.importing.formulas.grids import Operand, TermGrid, as_grid, entrywise, grid_of, listed
from calcspec.importing.formulas.lookups import LOOKUPS, as_interpolation
from calcspec.importing.formulas.parsing import ExcelNode, FormulaShape, Reference
from calcspec.importing.formulas.statistics import STATISTICS
from calcspec.importing.formulas.terms import (
    FAIL,
    FALSE,
    ONE,
    TRUE,
    ZERO,
    Term,
    all_of,
    any_of,
    as_number,
    as_text,
    as_truth,
    choice,
    fails,
    is_number,
    negation,
    number,
    text,
    truth,
)
from calcspec.importing.formulas.totals import TOTALS, is_filled
from calcspec.importing.reading.book import Area, Cell
from calcspec.importing.remarks import Untranslatable

FEW_CELLS = 16
_SIGNS = {"=": "==", "<>": "!="}
_MOST_TERMS = 60_000
_OMITTED = replace(ZERO, word="omitted")

Names = Mapping[str, Operand]


class Surroundings(Protocol):
    """What a formula can know of the other cells."""

    def term(self, sheet: str, row: int, column: int, moves: bool) -> Term: ...

    def used_part(self, sheet: str, area: Area) -> Area: ...

    def runs(self, sheet: str, area: Area, moves: tuple[bool, bool]) -> list[Term]: ...

    def spellings(self, word: str) -> Sequence[str]:
        """Each way in which the book writes this word, in capitals or not."""

    def is_listed(self, cell: Cell) -> bool: ...


class Lowering:
    """`axis` is 0 for a cell of a column that is filled down, 1 for one of a row, and None for a lone cell."""

    def __init__(self, around: Surroundings, cell: Cell, axis: int | None = None) -> None:
        self.around, self.cell, self.axis = around, cell, axis
        self.counters = 0
        self.is_own = False
        """Whether the term holds for this cell alone, and not for the like cells of its table."""

    def whole(self, shape: FormulaShape) -> Term:
        if shape.problem:
            raise Untranslatable(shape.problem.kind, **dict(shape.problem.parts))
        try:
            term = self.single(self.value(shape.tree, {}))
            # LET can double a formula's length with each name.
            if any(count > _MOST_TERMS for count, _ in enumerate(term.walk())):
                raise Untranslatable("too_large")
            return as_number(term) if term.kind == "blank" else as_interpolation(term)
        except RecursionError:
            raise Untranslatable("too_large") from None

    def counter(self, first: int, last: int) -> Term:
        self.counters += 1
        return terms.variable(str(self.counters), first, last)

    def is_listed(self, term: Term) -> bool:
        return term.cell is not None and self.around.is_listed(term.cell)

    def single(self, operand: Operand) -> Term:
        """Where one value is needed of a range, Excel takes the one in the formula's own row or column."""
        if isinstance(operand, Term):
            return operand
        if operand.size == 1 or operand.area is None:
            return operand.at(ONE, ONE)
        self.is_own = True
        row = self.cell.row - operand.area.top + 1 if operand.height > 1 else 1
        column = self.cell.column - operand.area.left + 1 if operand.width > 1 else 1
        return _moving(operand.at(number(row), number(column)), self.cell, self.axis)

    def numeric(self, term: Term) -> Term:
        if term.kind != "text":
            return as_number(term)
        if term.op != "constant":
            raise Untranslatable("text_as_number")
        try:
            return number(float(term.word))
        except ValueError:
            return FAIL

    def compared(self, sign: str, left: Term, right: Term) -> Term:
        sign = _SIGNS.get(sign, sign)
        if left is FAIL or right is FAIL:
            return FAIL
        if sign in ("==", "!="):
            is_equal = self.equal(left, right)
            return is_equal if sign == "==" else negation(is_equal)
        if left.kind == right.kind == "text":
            raise Untranslatable("text_as_number")
        # Any word is greater than any number.
        greater, lesser = (left, right) if ">" in sign else (right, left)
        holds = terms.relation(sign, as_number(left), as_number(right))
        return any_of(_is_word(greater), all_of(negation(_is_word(lesser)), holds))

    def equal(self, left: Term, right: Term) -> Term:
        if (right.kind == "text" and left.kind != "text") or right.kind == "blank":
            left, right = right, left
        if left.kind == "blank" and (right.op == "constant" or right.kind in ("text", "blank")):
            return self.equal(text(""), right) if right.kind == "text" else truth(not right.number)
        if left.kind == "text":
            if right.kind == "mixed":
                return self.same_word(terms.note_of(right), terms.note_of(left))
            if right.op == "pick" and left == text("") and right.kind == "number":
                return negation(is_filled(right))
            return self.same_word(left, as_text(right)) if right.kind in ("text", "blank") else FALSE
        if "truth" in (left.kind, right.kind):
            if left.kind != right.kind:
                return FALSE
            left, right = (right, left) if left.op == "constant" else (left, right)
            return choice(right, left, negation(left))
        are_numbers = [negation(_is_word(each)) for each in (left, right)]
        return all_of(*are_numbers, terms.relation("==", as_number(left), as_number(right)))

    def same_word(self, left: Term, right: Term) -> Term:
        """Excel ignores case and we do not, so each spelling that the book has is tried."""
        left, right = (right, left) if left.op == "constant" else (left, right)
        if right.op != "constant":
            return terms.same_text(left, right)
        spellings = {right.word, *self.around.spellings(right.word), *(terms.words_of(left) or ())}
        alike = sorted(each for each in spellings if each.lower() == right.word.lower())
        return any_of(*(terms.same_text(left, text(each)) for each in alike))

    def value(self, node: ExcelNode, names: Names) -> Operand:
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
        if node.reference:
            return self.referred(node.reference)
        return entrywise(partial(self.operated, node.op), [self.value(each, names) for each in node.args])

    def operated(self, sign: str, *operands: Term) -> Term:
        if sign == "&":
            return _joined(*operands)
        if sign not in ("+", "-", "*", "/", "^", "neg"):
            return self.compared(sign, *operands)
        if sign == "neg" and operands[0].op == "neg":
            return operands[0].args[0]
        numbers = [self.numeric(each) for each in operands]
        if (sign in "+-" and numbers[0].op in ("constant", "position") and numbers[1].op == "constant") and (
            numbers[0].op == "position"
        ):
            step = numbers[1].number if sign == "+" else -numbers[1].number
            return replace(numbers[0], number=numbers[0].number + step)
        return terms.operation(sign, *numbers)

    def referred(self, reference: Reference) -> TermGrid:
        sheet, axis = reference.sheet, self.axis
        whole = reference.area(self.cell.row, self.cell.column)
        moves = (False, False) if axis is None else (not reference.fixed[axis], not reference.fixed[axis + 2])
        is_few = (whole.bottom - whole.top + 1) * (whole.right - whole.left + 1) <= FEW_CELLS
        area = whole if is_few else self.around.used_part(sheet, whole)

        def entry(row: int, column: int) -> Term:
            self.is_own |= any(moves) and not (is_few and all(moves))
            if area.top + row > whole.bottom or area.left + column > whole.right:
                return FAIL
            return self.around.term(sheet, area.top + row, area.left + column, all(moves))

        grid = grid_of(area.bottom - area.top + 1, area.right - area.left + 1, entry, area)
        return TermGrid(grid.height, grid.width, grid.at, area, partial(self.around.runs, sheet, area, moves))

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
            rule = TOTALS.get(name) or STATISTICS.get(name) or LOOKUPS.get(name)
            plain = OF_NUMBERS.get(name)
            other = self.of_any_kind(name)
            if not (rule or plain or other):
                raise Untranslatable("function", name=name)
            operands = [self.value(each, names) for each in nodes]
            if rule:
                return rule(self, *operands)
            if plain:
                return entrywise(lambda *parts: plain(*map(self.numeric, parts)), operands)
            assert other
            return entrywise(other, operands)
        except (TypeError, ValueError, IndexError):
            # Each rule takes the arguments that it knows, and no others.
            raise Untranslatable("arguments", name=name) from None

    def branching(
        self, names: Names, test: ExcelNode, then: ExcelNode, otherwise: ExcelNode | None = None
    ) -> Operand:
        """A branch that is never taken may hold what we cannot translate."""
        condition = entrywise(as_truth, [self.value(test, names)])
        if condition is FAIL:
            return FAIL
        first = FAIL if condition == FALSE else self.value(then, names)
        second = FALSE if condition == TRUE or otherwise is None else self.value(otherwise, names)
        if condition in (TRUE, FALSE):
            return first if condition == TRUE else second

        def chosen(*parts: Term) -> Term:
            found = choice(*parts)
            is_open = otherwise is None and found.op == "if" and found.args[0] is parts[0]
            return replace(found, word="one-sided") if is_open else found

        return entrywise(chosen, [condition, first, second])

    def position(self, name: str, node: ExcelNode | None = None) -> Term:
        axis = int(name.startswith("C"))
        own = Reference("", Area(0, 0, 0, 0), (False,) * 4)
        reference = own if node is None else node.reference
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

    def of_any_kind(self, name: str) -> Callable[..., Term] | None:
        def first_of(*parts: Term) -> Term:
            if len(parts) < 2:
                return parts[0] if parts else FAIL
            return choice(as_truth(parts[0]), parts[1], first_of(*parts[2:]))

        def switch(key: Term, *parts: Term) -> Term:
            is_test = [place % 2 == 0 and place + 1 < len(parts) for place in range(len(parts))]
            pairs = zip(parts, is_test, strict=True)
            return first_of(*(self.compared("=", key, each) if tests else each for each, tests in pairs))

        rules: dict[str, Callable[..., Term]] = {
            "IFS": first_of,
            "SWITCH": switch,
            "CHOOSE": lambda key, *parts: switch(
                self.numeric(key), *(each for at, part in enumerate(parts, 1) for each in (number(at), part))
            ),
            "NOT": lambda term: negation(as_truth(term)),
            "EXACT": lambda *sides: terms.same_text(*map(_joined, sides)),
            "ISBLANK": lambda term: negation(is_filled(term)),
            "ISNUMBER": lambda term: all_of(negation(fails(term)), is_number(term)),
            "ISTEXT": _is_word,
            "ISLOGICAL": lambda term: truth(term.kind == "truth"),
            "N": as_number,
            "SINGLE": lambda term: term,
            "TYPE": lambda term: choice(fails(term), number(16), choice(_is_word(term), number(2), ONE)),
            **dict.fromkeys(("ISERROR", "ISERR", "ISNA"), fails),
            **dict.fromkeys(
                ("IFERROR", "IFNA"),
                lambda term, other: choice(fails(term), other, terms.without_failures(term)),
            ),
            **dict.fromkeys(("CONCATENATE", "CONCAT"), _joined),
        }
        return rules.get(name)


def _is_word(term: Term) -> Term:
    return negation(is_number(term)) if term.kind == "mixed" else truth(term.kind == "text")


def _joined(*operands: Term) -> Term:
    parts = [part for each in operands for part in (each.args if each.op == "join" else [as_text(each)])]
    parts = [
        text(f"{each.number:.15g}") if (each.op, each.kind) == ("constant", "number") else each
        for each in parts
    ]
    if any(each is FAIL for each in parts):
        return FAIL
    if all(each.op == "constant" for each in parts):
        return text("".join(each.word for each in parts))
    return parts[0] if len(parts) == 1 and parts[0].kind == "text" else Term("join", tuple(parts), "text")


def _moving(term: Term, cell: Cell, axis: int | None) -> Term:
    """A cell that was taken from a range for being in line with the formula's own moves with it."""
    if term.cell and axis is not None:
        return replace(
            term, moves=term.moves or (term.cell.row == cell.row, term.cell.column == cell.column)[axis]
        )
    return (
        term.over(_moving(each, cell, axis) for each in term.args)
        if term.args and term.op != "vector"
        else term
    )
