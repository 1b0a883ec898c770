"""This module finds the ranges over which an equation with `for` runs, and makes an array of its entries."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import product

from calcspec.diagnostics import fault
from calcspec.evaluate.scope import Scope
from calcspec.formula.evaluator import NO_LOCALS, Locals
from calcspec.formula.reductions import are_independent
from calcspec.formula.values import (
    Array,
    Value,
    require_size,
)
from calcspec.spec.model import Equation


def ranges_of(scope: Scope, equation: Equation) -> list[range]:
    if not are_independent(equation.loops):
        hint = "let both run over fixed ranges, and choose with if(j <= i, …, 0)"
        raise fault("the rows of a matrix must be equally long", equation.loops[1].span, hint=hint)
    ranges = [scope.range_of(loop, NO_LOCALS) for loop in equation.loops]
    require_size(math.prod(map(len, ranges)))
    return ranges


def points_over(equation: Equation, ranges: Sequence[range]) -> Iterator[Locals]:
    """Returns the equation's variables at each entry, row by row."""
    variables = [loop.variable for loop in equation.loops]
    return (dict(zip(variables, map(float, at), strict=True)) for at in product(*ranges))


def array_over(ranges: Sequence[range], cells: Sequence[Value]) -> Array:
    start = tuple(each.start for each in ranges)
    if len(ranges) == 1:
        return Array.of(cells, start)
    return Array(Array.of(cells).data.reshape(tuple(map(len, ranges))), start)
