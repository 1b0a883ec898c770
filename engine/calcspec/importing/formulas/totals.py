"""This module holds Excel's functions that make one number out of many."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from calcspec.importing.formulas.functions import OF_ARRAYS
from calcspec.importing.formulas.grids import Operand, RuleContext, TermGrid, as_grid, entrywise
from calcspec.importing.formulas.logic import compared
from calcspec.importing.formulas.terms import (
    FAIL,
    FALSE,
    NUMBER,
    ONE,
    TRUE,
    ZERO,
    Term,
    all_of,
    as_number,
    as_truth,
    call,
    choice,
    fixed_number,
    is_among,
    is_filled,
    is_number,
    logic,
    negation,
    number,
    operation,
    pick,
    reduction,
    relation,
    text,
    total,
    vector,
)
from calcspec.importing.formulas.texts import words_like
from calcspec.importing.remarks import Untranslatable

Entry = Callable[[Term, Term], Term]
_MOST_SPELT_OUT = 4
_TWO = number(2)
_CRITERION = re.compile(r"(<=|>=|<>|<|>|=)?(.*)", re.DOTALL)
_SUBTOTALS = {1: "AVERAGE", 2: "COUNT", 3: "COUNTA", 4: "MAX", 5: "MIN", 6: "PRODUCT", 9: "SUM"}


def _parts(
    context: RuleContext, name: str, grid: TermGrid, body: Entry, condition: Entry
) -> Iterator[tuple[Term, Term]]:
    """Yields the grid's terms with their conditions. A long line is one `reduce`, and a short one is written out."""
    is_upright = grid.height >= grid.width
    length, lines = (grid.height, grid.width) if is_upright else (grid.width, grid.height)
    for line in range(1, lines + 1):

        def place(index: Term, line: int = line) -> tuple[Term, Term]:
            return (index, number(line)) if is_upright else (number(line), index)

        def counts(index: int) -> bool:
            at = place(number(index))
            return condition(*at) != FALSE and (body(*at) != ZERO or name != "sum")

        first = next((index for index in range(1, length + 1) if counts(index)), length + 1)
        last = next((index for index in range(length, first, -1) if counts(index)), first)
        if last - first >= _MOST_SPELT_OUT or (
            last - first > 1 and context.around.is_listed(grid.at(*place(number(first))).cell)
        ):
            counter = context.counter(first, last)
            if name == "sum" or condition(*place(counter)) == TRUE or lines == 1:
                yield reduction(name, counter, body(*place(counter)), condition(*place(counter))), TRUE
                continue
        for index in range(first, min(last, length) + 1):
            yield body(*place(number(index))), condition(*place(number(index)))


def _combined(context: RuleContext, name: str, parts: Sequence[tuple[Term, Term]]) -> Term:
    parts = [each for each in parts if each[1] != FALSE]
    if name == "sum":
        return total(choice(condition, term, ZERO) for term, condition in parts)
    if any(condition != TRUE for _, condition in parts):
        counter = context.counter(1, len(parts))
        terms, flags = vector(each[0] for each in parts), vector(as_number(each[1]) for each in parts)
        return reduction(name, counter, pick(terms, counter), relation("==", pick(flags, counter), ONE))
    return call(name, *(term for term, _ in parts)) if len(parts) > 1 else parts[0][0] if parts else ZERO


def _numbers(context: RuleContext, name: str, operands: Sequence[Operand]) -> Iterator[tuple[Term, Term]]:
    """Yields each term with the condition that it counts. In a range only numbers count, but TRUE as an argument does too."""
    for operand in operands:
        if isinstance(operand, Term):
            yield context.numeric(operand), TRUE
        elif operand.runs is None:
            yield from _parts(
                context, name, operand, partial(_number_at, operand), partial(_counts_at, operand)
            )
        else:
            for each in operand.runs():
                if each.op != "slice":
                    yield (
                        as_number(each),
                        TRUE if each is FAIL or (name, each.kind) == ("sum", "mixed") else is_number(each),
                    )
                elif name == "sum" or each.kind == "number":
                    yield call(name, as_number(each)), TRUE
                else:
                    yield from _numbers(context, name, [TermGrid(operand.height, operand.width, operand.at)])
                    break


def _number_at(grid: TermGrid, row: Term, column: Term) -> Term:
    return as_number(grid.at(row, column))


def _counts_at(grid: TermGrid, row: Term, column: Term) -> Term:
    return _counts(grid.at(row, column))


def _counts(term: Term) -> Term:
    """Returns the condition that an entry counts. In `MAX(IF(a, b))` the entries that are FALSE do not."""
    if term.op == "if" and term.word == "one-sided":
        return all_of(term.args[0], _counts(term.args[1]))
    if (
        term.op == "pick"
        and term.kind == "number"
        and any(each.kind != "number" for each in term.args[0].args[3:])
    ):
        return relation(
            "==", pick(vector(as_number(is_number(each)) for each in term.args[0].args), term.args[1]), ONE
        )
    return TRUE if term is FAIL else is_number(term)


def _aggregate(name: str, context: RuleContext, *operands: Operand) -> Term:
    return _combined(context, name, list(_numbers(context, name, operands)))


def _count(context: RuleContext, *operands: Operand, counts: Callable[[Term], Term] = is_number) -> Term:
    tests = []
    for each in map(as_grid, operands):
        tests += [
            FALSE if entry is FAIL and counts is is_number else counts(entry) for entry in each.entries()
        ]
    certain, doubtful = tests.count(TRUE), [as_number(each) for each in tests if each.op != "constant"]
    return total([number(certain), *doubtful] if certain else doubtful)


def mean_of(context: RuleContext, *operands: Operand) -> Term:
    if all(isinstance(each, Term) or each.runs for each in operands):
        runs = [
            run
            for each in operands
            for run in (each.runs() if isinstance(each, TermGrid) and each.runs else [each])
        ]
        terms = [each for each in runs if isinstance(each, Term) and each.kind not in ("text", "blank")]
        if (all(each.kind == "number" for each in terms) and terms) and (
            len(terms) == 1 or all(each.op != "slice" for each in terms)
        ):
            return call("mean", *terms) if terms[1:] or terms[0].op == "slice" else terms[0]
    counted = (
        _count(context, each)
        if isinstance(each, Term) or each.runs
        else _combined(
            context, "sum", list(_parts(context, "sum", each, lambda *_: ONE, partial(_counts_at, each)))
        )
        for each in operands
    )
    return operation("/", _aggregate("sum", context, *operands), total(counted))


def each_number(operands: Sequence[Operand]) -> list[Term]:
    terms = [
        each
        for operand in operands
        for each in as_grid(operand).entries()
        if each.kind not in ("text", "blank")
    ]
    if any(each.kind == "mixed" for each in terms):
        raise Untranslatable("text_as_number")
    return [as_number(each) for each in terms]


def sum_of_products(context: RuleContext, *operands: Operand) -> Term:
    def product(*terms: Term) -> Term:
        numbers = [ZERO if each.kind == "truth" else as_number(each) for each in terms]
        return ZERO if ZERO in numbers else total(numbers, "*")

    grid = as_grid(entrywise(product, operands))
    return _combined(context, "sum", list(_parts(context, "sum", grid, grid.at, lambda *_: TRUE)))


def _sum_of_squares(context: RuleContext, *operands: Operand) -> Term:
    def square(term: Term) -> Term:
        return operation("^", as_number(term), _TWO) if term.kind not in ("text", "blank") else ZERO

    return total(sum_of_products(context, entrywise(square, [each])) for each in operands)


def _criterion(context: RuleContext, tested: TermGrid, wanted: Term) -> Callable[[Term], Term]:
    """Returns the test that a criterion such as `">5"` or `"D*"` makes of an entry."""
    sign = "="
    if wanted.cell and _CRITERION.sub(r"\1", str(wanted.cell.value)):
        wanted = text(context.known(wanted, "SUMIF"))
    if wanted.op == "join" and _CRITERION.sub(r"\2", wanted.args[0].word or "x") == "":
        sign, rest = wanted.args[0].word, wanted.args[1:]
        wanted = wanted.over(rest) if rest[1:] else rest[0]
    elif wanted.op == "constant" and wanted.word and (found := _CRITERION.fullmatch(wanted.word)):
        sign, wanted = (
            found[1] or "=",
            number(float(found[2])) if NUMBER.fullmatch(found[2]) else text(found[2]),
        )
    words = words_like(context, wanted, tested) if wanted.kind == "text" and sign in ("=", "<>") else None

    def meets(entry: Term) -> Term:
        if words is not None:
            holds = is_among(entry, words) if entry.kind == "text" else FALSE
        elif wanted.kind == "number":
            holds = all_of(
                _counts(entry), compared(context, sign.replace("<>", "="), as_number(entry), wanted)
            )
        else:
            return compared(context, sign, entry, wanted)
        return negation(holds) if sign == "<>" else holds

    return meets


def _conditional(name: str, context: RuleContext, values: Operand | None, *pairs: Operand) -> Term:
    """Translates SUMIFS and its like. Without `values`, it counts."""
    ranges = [as_grid(each) for each in pairs[::2]]
    criteria = [
        (each, _criterion(context, each, context.single(wanted)))
        for each, wanted in zip(ranges, pairs[1::2], strict=True)
    ]
    source = ranges[0] if values is None else as_grid(values)

    def condition(row: Term, column: Term) -> Term:
        tests = (meets(each.at(row, column)) for each, meets in criteria)
        if values is not None and row.op == column.op == "constant" and source.at(row, column).kind == "text":
            return FALSE
        return all_of(TRUE if name == "sum" else _counts_at(source, row, column), *tests)

    def combined(how: str, body: Entry) -> Term:
        return _combined(context, how, list(_parts(context, how, ranges[0], body, condition)))

    if values is None:
        return combined("sum", lambda *_: ONE)
    found = combined("sum" if name == "mean" else name, partial(_number_at, source))
    return operation("/", found, combined("sum", lambda *_: ONE)) if name == "mean" else found


def _logic(word: str, _: RuleContext, *operands: Operand) -> Term:
    terms = (each for operand in operands for each in as_grid(operand).entries())
    return logic(word, [as_truth(each) for each in terms if each.kind not in ("text", "blank")])


def _subtotal(context: RuleContext, code: Operand, *operands: Operand) -> Operand:
    name = _SUBTOTALS.get(int(fixed_number(context.single(code)) or 0) % 100)
    cells = (each.cell for operand in operands for each in as_grid(operand).entries())
    if name is None or any(each and "SUBTOTAL(" in each.formula for each in cells):
        raise Untranslatable("arguments", name="SUBTOTAL")
    return TOTALS[name](context, *operands)


TOTALS: dict[str, Callable[..., Operand]] = {
    **{excel: partial(_aggregate, name) for excel, name in OF_ARRAYS.items()},
    "AVERAGE": mean_of,
    "COUNT": _count,
    "COUNTA": partial(_count, counts=is_filled),
    "COUNTBLANK": lambda context, cells: _count(
        context, cells, counts=partial(compared, context, "=", text(""))
    ),
    "PRODUCT": lambda _, *operands: total(each_number(operands), "*"),
    "SUMPRODUCT": sum_of_products,
    "SUMSQ": _sum_of_squares,
    "SUMIF": lambda context, tested, criterion, values=None: _conditional(
        "sum", context, values or tested, tested, criterion
    ),
    "AVERAGEIF": lambda context, tested, wanted, values=None: _conditional(
        "mean", context, values or tested, tested, wanted
    ),
    **dict.fromkeys(
        ("COUNTIF", "COUNTIFS"), lambda context, *pairs: _conditional("sum", context, None, *pairs)
    ),
    "SUMIFS": partial(_conditional, "sum"),
    "AVERAGEIFS": partial(_conditional, "mean"),
    "MAXIFS": partial(_conditional, "max"),
    "MINIFS": partial(_conditional, "min"),
    "AND": partial(_logic, "and"),
    "OR": partial(_logic, "or"),
    "SUBTOTAL": _subtotal,
}
