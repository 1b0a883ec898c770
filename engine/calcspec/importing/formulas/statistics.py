"""This module holds Excel's functions of ranks, spreads, fitted lines and matrices."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from calcspec.importing.formulas.grids import Operand, RuleContext, TermGrid, as_grid, entrywise, grid_of
from calcspec.importing.formulas.terms import (
    FALSE,
    ONE,
    TRUE,
    ZERO,
    Term,
    as_number,
    as_truth,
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


def _ranked(sign: str, context: RuleContext, values: Operand, rank: Operand) -> Term:
    """The k-th largest is the largest entry that at least k entries reach."""
    items = vector(each_number([values]))
    outer, inner = context.counter(1, len(items.args)), context.counter(1, len(items.args))
    reaching = reduction("sum", inner, ONE, relation(sign, pick(items, inner), pick(items, outer)))
    is_reached = relation(">=", reaching, context.numeric(context.single(rank)))
    return reduction("max" if sign == ">=" else "min", outer, pick(items, outer), is_reached)


def _median(context: RuleContext, *operands: Operand) -> Term:
    terms = each_number(operands)
    if len(terms) == 3:
        return call("max", call("min", *terms[:2]), call("min", call("max", *terms[:2]), terms[2]))
    items = grid_of(len(terms), 1, lambda row, _: terms[row])
    middle = [
        _ranked(">=", context, items, number(each))
        for each in sorted({len(terms) // 2 + 1, (len(terms) + 1) // 2})
    ]
    return call("mean", *middle) if middle[1:] else middle[0]


def _spread(context: RuleContext, one: Operand, other: Operand) -> Term:
    """Returns the sum of the products of the deviations from the means."""
    counts = {len(each_number([each])) for each in (one, other)}
    if len(counts) > 1:
        raise Untranslatable("text_as_number")
    counter = context.counter(1, count := counts.pop())

    def deviation(grid: TermGrid) -> Term:
        is_plain = count == max(grid.height, grid.width) == grid.size
        entry = as_number(grid.along(counter)) if is_plain else pick(vector(each_number([grid])), counter)
        return operation("-", entry, mean_of(context, grid))

    first = deviation(as_grid(one))
    product = (
        operation("^", first, number(2)) if one is other else operation("*", first, deviation(as_grid(other)))
    )
    return reduction("sum", counter, product)


def _variance(lost: int, is_root: bool, context: RuleContext, values: Operand) -> Term:
    found = operation("/", _spread(context, values, values), number(len(each_number([values])) - lost))
    return call("sqrt", found) if is_root else found


def _slope(context: RuleContext, ys: Operand, xs: Operand) -> Term:
    return operation("/", _spread(context, xs, ys), _spread(context, xs, xs))


def _forecast(context: RuleContext, at: Operand, ys: Operand, xs: Operand) -> Term:
    x = context.numeric(context.single(at))
    if as_grid(xs).size == 2:
        (x1, x2), (y1, y2) = each_number([xs]), each_number([ys])
        rise = operation("*", operation("-", x, x1), operation("-", y2, y1))
        return operation("+", y1, operation("/", rise, operation("-", x2, x1)))
    rise = operation("*", _slope(context, ys, xs), operation("-", x, mean_of(context, xs)))
    return operation("+", mean_of(context, ys), rise)


def _correlation(context: RuleContext, ys: Operand, xs: Operand) -> Term:
    scale = call("sqrt", operation("*", _spread(context, xs, xs), _spread(context, ys, ys)))
    return operation("/", _spread(context, xs, ys), scale)


def _predictors(ys: Operand, xs: Operand) -> Sequence[TermGrid]:
    """Returns the lines of `xs` that are as long as `ys`. A polynomial has one for each power."""
    y, x = as_grid(ys), as_grid(xs)
    if x.size == y.size:
        return [x]
    x = x if y.width == 1 else x.transposed()
    if x.height != y.size:
        raise ValueError(x.height)
    return [x.column(number(each + 1)) for each in range(x.width)]


def _fit(context: RuleContext, ys: Operand, xs: Operand, has_constant: Operand) -> list[Term]:
    """Returns the slope for each predictor and then the constant, by least squares."""
    lines, flag = _predictors(ys, xs), context.single(has_constant)
    is_centred = flag.word == "omitted" or float(context.known(flag, "LINEST") or 0)
    product = partial(_spread if is_centred else sum_of_products, context)
    if len(lines) == 1:
        slopes = [operation("/", product(xs, ys), product(xs, xs))]
    else:
        matrix = vector(vector(product(one, other) for other in lines) for one in lines)
        solved = call("solve", matrix, vector(product(each, ys) for each in lines))
        slopes = [Term("pick", (solved, number(place + 1))) for place in range(len(lines))]
    if not is_centred:
        return [*slopes, ZERO]
    shares = (
        operation("*", slope, mean_of(context, line)) for slope, line in zip(slopes, lines, strict=True)
    )
    return [*slopes, total([mean_of(context, ys), *shares], "-")]


def _linest(
    context: RuleContext,
    ys: Operand,
    xs: Operand,
    has_constant: Operand = TRUE,
    has_statistics: Operand = FALSE,
) -> TermGrid:
    """Excel lists the slopes from the last to the first. Of its statistics, only r² of a straight line is translated."""
    *slopes, constant = _fit(context, ys, xs, has_constant)

    def entry(row: int, column: int) -> Term:
        if (row, column, len(slopes)) == (2, 0, 1) and constant != ZERO:
            return operation("^", _correlation(context, ys, xs), number(2))
        if row or column > len(slopes):
            raise Untranslatable("arguments", name="LINEST")
        return [*reversed(slopes), constant][column]

    return grid_of(1 if as_truth(context.single(has_statistics)) == FALSE else 5, len(slopes) + 1, entry)


def _trend(
    context: RuleContext, ys: Operand, xs: Operand, new: Operand | None = None, has_constant: Operand = TRUE
) -> Operand:
    points = xs if new is None or (isinstance(new, Term) and new.word == "omitted") else new
    if as_grid(xs).size == as_grid(ys).size and has_constant == TRUE:
        return entrywise(lambda x: _forecast(context, x, ys, xs), [points])
    *slopes, constant = _fit(context, ys, xs, has_constant)
    grid = as_grid(points)
    part = grid.column if as_grid(ys).width == 1 else grid.row

    def fitted(*values: Term) -> Term:
        return total(
            [constant, *(operation("*", a, as_number(x)) for a, x in zip(slopes, values, strict=True))]
        )

    return entrywise(
        fitted, [part(number(place + 1)) for place in range(len(slopes))] if slopes[1:] else [grid]
    )


def _rank(context: RuleContext, value: Operand, values: Operand, order: Operand = ZERO) -> Term:
    items = vector(each_number([values]))
    counter = context.counter(1, len(items.args))
    sign = "<" if float(context.known(context.single(order), "RANK") or 0) else ">"
    is_ahead = relation(sign, pick(items, counter), context.numeric(context.single(value)))
    return operation("+", ONE, reduction("sum", counter, ONE, is_ahead))


def _product_of_matrices(context: RuleContext, one: Operand, other: Operand) -> TermGrid:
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


def _inverse(_: RuleContext, operand: Operand) -> TermGrid:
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
    "TREND": _trend,
    "LINEST": _linest,
    **dict.fromkeys(("CORREL", "PEARSON"), _correlation),
    "RSQ": lambda *parts: operation("^", _correlation(*parts), number(2)),
    **dict.fromkeys(("RANK", "RANK.EQ"), _rank),
    "TRANSPOSE": lambda _, operand: as_grid(operand).transposed(),
    "MMULT": _product_of_matrices,
    "MINVERSE": _inverse,
    "MDETERM": lambda _, operand: call("det", _matrix(operand)),
}
