"""This module holds vectors whose entries are sympy expressions, and the functions that take whole vectors.

An entry of the table of functions names its rule here under `unfolded`.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import NamedTuple

import mpmath
import sympy

from calcspec.formula.symbolic.call_limit import NoAlgebra
from calcspec.formula.symbolic.translation import Expression, Term

MOST_UNKNOWNS = 12


class Vector(NamedTuple):
    """A matrix is a vector of rows. `start` is None where it is not known."""

    start: Expression | None
    length: Expression
    entry: Callable[[Expression], Term]
    """It gives an entry by its distance from the first entry."""


def entrywise(function: Callable[..., Term], *terms: Term) -> Term:
    vectors = [term for term in terms if isinstance(term, Vector)]
    if not vectors:
        return function(*terms)
    starts = {vector.start for vector in vectors}

    def entry(offset: Expression) -> Term:
        return entrywise(function, *(t.entry(offset) if isinstance(t, Vector) else t for t in terms))

    return Vector(starts.pop() if len(starts) == 1 else None, vectors[0].length, entry)


def scalar(term: Term) -> Expression:
    if not isinstance(term, sympy.Expr) or term.has(sympy.nan, sympy.zoo):
        raise NoAlgebra
    return term


def listed(items: Sequence[Term], start: Expression | None = sympy.S.One) -> Vector:
    def entry(offset: Expression) -> Term:
        if not offset.is_Integer or not 0 <= offset < len(items):
            raise NoAlgebra
        return items[int(offset)]

    return Vector(start, sympy.Integer(len(items)), entry)


def entries(vector: Vector, most: int = 100_000) -> list[Term]:
    if not isinstance(vector, Vector) or not vector.length.is_Integer or vector.length > most:
        raise NoAlgebra
    return [vector.entry(sympy.Integer(offset)) for offset in range(vector.length)]


def _matrix(vector: Vector) -> Expression:
    rows = entries(vector, MOST_UNKNOWNS)
    return sympy.Matrix([entries(row, MOST_UNKNOWNS) if isinstance(row, Vector) else [row] for row in rows])


def _numbers(vector: Vector) -> Expression:
    """Converts a matrix for mpmath, which is sympy's own arithmetic and chooses its pivots by size."""
    matrix = _matrix(vector)
    if not all(each.is_number for each in matrix):
        raise NoAlgebra
    return mpmath.matrix([[each._to_mpmath(mpmath.mp.prec) for each in row] for row in matrix.tolist()])


def cumsum(vector: Vector) -> Vector:
    return listed(list(accumulate(map(scalar, entries(vector)))), vector.start)


def transpose(matrix: Vector) -> Vector:
    first = matrix.entry(sympy.S.Zero)
    if not isinstance(first, Vector):
        return matrix
    return Vector(
        first.start, first.length, lambda j: matrix._replace(entry=lambda i: matrix.entry(i).entry(j))
    )


def diag(vector: Vector) -> Vector:
    return vector._replace(entry=lambda i: vector._replace(entry=lambda j: vector.entry(i) * int(i == j)))


def det(matrix: Vector) -> Expression:
    return sympy.sympify(mpmath.det(_numbers(matrix)))


def solve(matrix: Vector, loads: Vector) -> Vector:
    if isinstance(loads.entry(sympy.S.Zero), Vector):
        columns = [solve(matrix, column) for column in entries(transpose(loads), MOST_UNKNOWNS)]
        return transpose(listed(columns))
    return listed([sympy.sympify(each) for each in mpmath.lu_solve(_numbers(matrix), _numbers(loads))], None)


def interp(x: Term, *table: Vector) -> Term:
    """Only a one-way table is read, at a number."""
    if len(table) != 2:
        raise NoAlgebra
    points = list(zip(*map(entries, table), strict=True))
    if len(points) < 2 or not all(each[0].is_number for each in points):
        raise NoAlgebra
    points.sort(key=lambda point: point[0])

    def read(at: Expression) -> Expression:
        if not at.is_number:
            raise NoAlgebra
        k = min(max(sum(bool(each[0] <= at) for each in points), 1), len(points) - 1)
        (x0, y0), (x1, y1) = points[k - 1 : k + 1]
        return y0 + (at - x0) * (y1 - y0) / (x1 - x0)

    return entrywise(read, x)
