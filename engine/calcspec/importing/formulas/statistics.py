"""Excel's functions of ranks, spreads, fitted lines and matrices."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from calcspec.importing.formulas.grids import Context, Operand, TermGrid, as_grid, grid_of
from calcspec.importing.formulas.terms import (
    ONE,
    TRUE,
    ZERO,
    Term,
    as_number,
    call,
    number,
    operation,
    pick,
    reduction,
    relation,
    total,
    vector,
)
from calcspec.importing.formulas.totals import each_number, mean_of, sum_of_products
from calcspec.importing.remarks import Untranslatable


def _ranked(sign: str, context: Context, values: Operand, rank: Operand) -> Term:
    """The k-th largest is the largest entry that at least k entries reach."""
    items = vector(each_number([values]))
    outer, inner = context.counter(1, len(items.args)), context.counter(1, len(items.args))
    reaching = reduction("sum", inner, ONE, relation(sign, pick(items, inner), pick(items, outer)))
    is_reached = relation(">=", reaching, context.numeric(context.single(rank)))
    return reduction("max" if sign == ">=" else "min", outer, pick(items, outer), is_reached)


def _median(context: Context, *operands: Operand) -> Term:
    terms = each_number(operands)
    if len(terms) == 3:
        return call("max", call("min", *terms[:2]), call("min", call("max", *terms[:2]), terms[2]))
    items = grid_of(len(terms), 1, lambda row, _: terms[row])
    middle = [
        _ranked(">=", context, items, number(each))
        for each in sorted({len(terms) // 2 + 1, (len(terms) + 1) // 2})
    ]
    return call("mean", *middle) if middle[1:] else middle[0]


def _spread(context: Context, one: Operand, other: Operand) -> Term:
    """The sum of the products of the deviations from the means."""
    items = [vector(each_number([each])) for each in (one, other)]
    if len(items[0].args) != len(items[1].args):
        raise Untranslatable("text_as_number")
    counter = context.counter(1, len(items[0].args))
    deviations = (
        operation("-", pick(each, counter), mean_of(context, whole))
        for each, whole in zip(items, (one, other), strict=True)
    )
    return reduction("sum", counter, total(deviations, "*"))


def _variance(lost: int, is_root: bool, context: Context, values: Operand) -> Term:
    found = operation("/", _spread(context, values, values), number(len(each_number([values])) - lost))
    return call("sqrt", found) if is_root else found


def _slope(context: Context, ys: Operand, xs: Operand) -> Term:
    return operation("/", _spread(context, xs, ys), _spread(context, xs, xs))


def _forecast(context: Context, at: Operand, ys: Operand, xs: Operand) -> Term:
    x = context.numeric(context.single(at))
    if as_grid(xs).size == 2:
        (x1, x2), (y1, y2) = each_number([xs]), each_number([ys])
        rise = operation("*", operation("-", x, x1), operation("-", y2, y1))
        return operation("+", y1, operation("/", rise, operation("-", x2, x1)))
    rise = operation("*", _slope(context, ys, xs), operation("-", x, mean_of(context, xs)))
    return operation("+", mean_of(context, ys), rise)


def _line(context: Context, ys: Operand, xs: Operand, *flags: Operand) -> TermGrid:
    if as_grid(xs).size != as_grid(ys).size or (flags and flags[0] != TRUE):
        raise Untranslatable("arguments", name="LINEST")

    def entry(row: int, column: int) -> Term:
        if row or column > 1:
            raise Untranslatable("arguments", name="LINEST")
        return _forecast(context, ZERO, ys, xs) if column else _slope(context, ys, xs)

    return grid_of(1, 2, entry)


def _product_of_matrices(context: Context, one: Operand, other: Operand) -> TermGrid:
    left, right = as_grid(one), as_grid(other)
    return grid_of(
        left.height,
        right.width,
        lambda row, column: sum_of_products(
            context, left.row(number(row + 1)).transposed(), right.column(number(column + 1))
        ),
    )


def _matrix(operand: Operand) -> Term:
    grid = as_grid(operand)
    return vector(vector(map(as_number, grid.row(number(row + 1)).entries())) for row in range(grid.height))


def _inverse(_: Context, operand: Operand) -> TermGrid:
    size = as_grid(operand).height

    def entry(row: int, column: int) -> Term:
        solved = call("solve", _matrix(operand), vector(number(each == column) for each in range(size)))
        return Term("pick", (solved, number(row + 1)))

    return grid_of(size, size, entry)


STATISTICS: dict[str, Callable[..., Operand]] = {
    "LARGE": partial(_ranked, ">="),
    "SMALL": partial(_ranked, "<="),
    "MEDIAN": _median,
    **dict.fromkeys(("STDEV", "STDEV.S"), partial(_variance, 1, True)),
    **dict.fromkeys(("STDEVP", "STDEV.P"), partial(_variance, 0, True)),
    **dict.fromkeys(("VAR", "VAR.S"), partial(_variance, 1, False)),
    **dict.fromkeys(("VARP", "VAR.P"), partial(_variance, 0, False)),
    "SLOPE": _slope,
    "INTERCEPT": lambda context, ys, xs: _forecast(context, ZERO, ys, xs),
    **dict.fromkeys(("FORECAST", "FORECAST.LINEAR"), _forecast),
    "TREND": lambda context, ys, xs, x: _forecast(context, x, ys, xs),
    "LINEST": _line,
    "TRANSPOSE": lambda _, operand: as_grid(operand).transposed(),
    "MMULT": _product_of_matrices,
    "MINVERSE": _inverse,
    "MDETERM": lambda _, operand: call("det", _matrix(operand)),
}
