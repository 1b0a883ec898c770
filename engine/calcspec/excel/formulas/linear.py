"""This module writes functions of whole vectors and matrices, as formulas."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from contextlib import suppress

from calcspec.excel.formulas.arrays import Columns, FormulaArray, Inexpressible, Live, entry_by_entry
from calcspec.excel.formulas.expressions import (
    FALSE,
    NOT_AVAILABLE,
    TRUE,
    Expr,
    all_of,
    any_of,
    call,
    choice,
    computed,
    literal,
    reusable,
    working,
    written,
)
from calcspec.excel.formulas.quantities import (
    SI,
    UNKNOWN,
    CellQuantity,
    alike,
    binary,
    compare,
    negative,
    relation,
    size_of,
)
from calcspec.excel.formulas.ranges import aggregate, entry_at, in_line, range_of, rectangle, together
from calcspec.formula.residue import CLOSE
from calcspec.lazy import np

LARGEST_SYSTEM = 60
"""The size is limited because the formula of each entry of a solution inverts the matrix again."""
_LONGEST_WRITTEN_PRODUCT = 4


def aggregated(name: str, entries: Sequence[CellQuantity]) -> CellQuantity:
    parts, scale = alike(entries)
    return CellQuantity(aggregate(name, parts), scale)


def cumsum(vector: FormulaArray) -> FormulaArray:
    parts, scale = alike(vector.entries())
    parts = list(in_line(parts)) if parts else []
    return FormulaArray.of(
        [CellQuantity(aggregate("SUM", parts[: end + 1]), scale) for end in range(len(parts))], vector.ranges
    )


def count(rows: FormulaArray | Columns) -> CellQuantity:
    return CellQuantity(literal(len(rows) if isinstance(rows, Columns) else rows.shape[0]))


def transpose(grid: FormulaArray) -> FormulaArray:
    if len(grid.shape) == 1:
        return grid
    rows = grid.rows()
    return FormulaArray.of(
        [row[column] for column in range(grid.shape[1]) for row in rows], grid.ranges[::-1]
    )


def matrix_product(left: Live, right: Live) -> Live:
    if (
        not (isinstance(left, FormulaArray) and isinstance(right, FormulaArray))
        or left.shape[-1] != right.shape[0]
    ):
        return UNKNOWN
    inner, ranges = right.shape[0], (*left.ranges[:-1], *right.ranges[1:])
    if not (left.size and right.size):
        raise Inexpressible("other")
    (first, first_scale), (second, second_scale) = alike(left.entries()), alike(right.entries())
    rows, others = _split(first, inner), _split(second, right.size // inner)
    is_written = inner <= _LONGEST_WRITTEN_PRODUCT or _has_complex([*first, *second])
    if not is_written:
        rows, others = together(rows, "matrix"), together(others, "matrix")

    def entry(row: Sequence[Expr], column: Sequence[Expr]) -> CellQuantity:
        if is_written:
            found = aggregate("SUM", [binary("*", *pair) for pair in zip(row, column, strict=True)])
        else:
            cells = [range_of(row), range_of(column)]
            value = computed(lambda a, b: sum(x * y for x, y in zip(a, b, strict=True)), cells)
            found = written("SUMPRODUCT(MMULT({0},{1}))", cells, value)
        return CellQuantity(found, first_scale * second_scale)

    entries = [entry(row, column) for row in rows for column in zip(*others, strict=True)]
    return FormulaArray.of(entries, ranges) if ranges else entries[0]


def solve(matrix: FormulaArray, right: FormulaArray) -> Live:
    size = matrix.shape[0]
    if matrix.shape != (size, size) or right.shape[0] != size or not right.size:
        return UNKNOWN
    (first, first_scale), (second, second_scale) = alike(matrix.entries()), alike(right.entries())
    width = right.size // size
    if _has_complex([*first, *second]):
        entries = _solved_in_parts(_split(first, size), _split(second, width))
    else:
        entries = _solved(_split(first, size), _split(second, width))
    ranges = (*matrix.ranges[1:], *right.ranges[1:])
    return FormulaArray.of([CellQuantity(each, second_scale / first_scale) for each in entries], ranges)


def _solved(rows: Sequence[Sequence[Expr]], right: Sequence[Sequence[Expr]]) -> list[Expr]:
    size, width = len(rows), len(right[0])
    if size > LARGEST_SYSTEM:
        raise Inexpressible("large")
    cells = [rectangle(rows), rectangle(right)]
    found = None
    if cells[0].entries and cells[1].entries:
        with suppress(ValueError):
            found = np.linalg.solve(*(np.array(each.entries).reshape(size, -1) for each in cells)).tolist()
    template = "INDEX(MMULT(MINVERSE({{0}}),{{1}}),{},{})"
    return [
        written(template.format(row + 1, column + 1), cells, found[row][column] if found else None)
        for row, column in itertools.product(range(size), range(width))
    ]


def _solved_in_parts(rows: Sequence[Sequence[Expr]], right: Sequence[Sequence[Expr]]) -> list[Expr]:
    """Excel's matrices are real: the real and the imaginary parts make one system of twice the size."""

    def parts(lines: Sequence[Sequence[Expr]]) -> list[list[list[Expr]]]:
        return [
            [[part(reusable(each)) for each in line] for line in lines]
            for part in (real_part, imaginary_part)
        ]

    real, imaginary = parts(rows)
    upper = [[*a, *map(negative, b)] for a, b in zip(real, imaginary, strict=True)]
    lower = [[*b, *a] for a, b in zip(real, imaginary, strict=True)]
    found = _solved([*upper, *lower], list(itertools.chain(*parts(right))))
    pairs = zip(found[: len(found) // 2], found[len(found) // 2 :], strict=True)
    return [working(call("COMPLEX", pair, complex, "complex")) for pair in pairs]


def det(matrix: FormulaArray) -> CellQuantity:
    size = matrix.shape[0]
    if matrix.shape != (size, size) or not size:
        return UNKNOWN
    parts, scale = alike(matrix.entries(), SI if size > _LONGEST_WRITTEN_PRODUCT else None)
    if _has_complex(parts):
        if size != 2:
            raise Inexpressible("function")
        return CellQuantity(
            binary("-", binary("*", parts[0], parts[3]), binary("*", parts[1], parts[2])), scale**2
        )
    cells = rectangle(_split(parts, size))
    found = call("MDETERM", [cells], lambda a: float(np.linalg.det(np.reshape(a, (size, size)))))
    return CellQuantity(found, scale**size)


def interp(*arguments: Live) -> Live:
    """Takes `x, xs, ys` for a one-way table, and `x, y, xs, ys, values` for a two-way table."""
    ways = len(arguments) // 2
    *axes, table = grids = [each for each in arguments[ways:] if isinstance(each, FormulaArray)] or [
        FormulaArray.of([])
    ]
    if len(grids) <= ways or table.shape != tuple(each.size for each in axes) or not table.size:
        return UNKNOWN
    lines = [(in_line(known, "table"), scale) for known, scale in (alike(each.entries()) for each in axes)]
    values, scale = alike(table.entries())
    rows = together(_split(values, table.shape[1]), "table") if axes[1:] else [in_line(values, "table")]

    def one(*point: CellQuantity) -> CellQuantity:
        found = rows
        for at, (points, axis_scale) in reversed(list(zip(point, lines, strict=True))):
            x = reusable(at.at_scale(axis_scale))
            found = [[_between(x, points, in_line(row, "table")) for row in found]]
        return CellQuantity(found[0][0], scale)

    return entry_by_entry(one, *arguments[:ways])


def _between(x: Expr, points: Sequence[Expr], heights: Sequence[Expr]) -> Expr:
    if len(points) == 1:
        return choice(_is_within(x, points), heights[0], NOT_AVAILABLE)
    place = working(choice(_is_within(x, points), _interval(x, points), NOT_AVAILABLE), "interval")
    after = binary("+", place, literal(1))
    (x0, x1), (y0, y1) = ([entry_at(line, each) for each in (place, after)] for line in (points, heights))
    return binary(
        "+", y0, binary("/", binary("*", binary("-", y1, y0), binary("-", x, x0)), binary("-", x1, x0))
    )


def among(x: Live, choices: Live) -> Live:
    """Writes `x in choices`. An empty cell among the choices equals nothing."""
    if not isinstance(choices, FormulaArray):
        return UNKNOWN

    def one(at: CellQuantity) -> CellQuantity:
        at = at._replace(expr=reusable(at.expr))
        return CellQuantity(
            any_of(choice(each.given, compare("==", at, each), FALSE) for each in choices.entries())
        )

    return entry_by_entry(one, x)


def _is_within(x: Expr, points: Sequence[Expr]) -> Expr:
    """Returns a formula for whether `x` is within the points. It also tests their order, since they may be inputs."""
    ends = [points[0], points[-1]]
    slack = binary("*", literal(CLOSE), aggregate("MAX", [size_of(end) for end in ends]))
    low, high = binary("-", aggregate("MIN", ends), slack), binary("+", aggregate("MAX", ends), slack)
    in_order = TRUE
    if len(points) > 1:
        cells = [range_of(points[1:]), range_of(points[:-1]), *ends]
        value = computed(
            lambda up, down, a, b: all((p - q) * (b - a) > 0 for p, q in zip(up, down, strict=True)), cells
        )
        in_order = written("AND(SUMPRODUCT(--(({0}-{1})*({3}-{2})<=0))=0)", cells, value, "truth")
    return all_of([relation(">=", x, low), relation("<=", x, high), in_order])


def _interval(x: Expr, points: Sequence[Expr]) -> Expr:
    cells = [x, range_of(points[:-1]), points[0], points[-1]]
    value = computed(
        lambda x, starts, a, b: float(max(1, sum((x - p) * (b - a) >= 0 for p in starts))), cells
    )
    return written("MAX(1,SUMPRODUCT(--(({0}-{1})*({3}-{2})>=0)))", [reusable(working(x)), *cells[1:]], value)


def real_part(expr: Expr) -> Expr:
    return call("IMREAL", [expr], lambda z: z.real) if expr.kind == "complex" else expr


def imaginary_part(expr: Expr) -> Expr:
    if expr.kind == "complex":
        return call("IMAGINARY", [expr], lambda z: z.imag)
    return literal(0) if expr.is_literal else binary("*", literal(0), expr)


def _split(entries: Sequence[Expr], width: int) -> Sequence[Sequence[Expr]]:
    return [entries[at : at + width] for at in range(0, len(entries), width)]


def _has_complex(entries: Sequence[Expr]) -> bool:
    return any(each.kind == "complex" for each in entries)
