"""This module gives the value and the definition of each function that can be written with simpler ones."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from functools import cache, partial, reduce

from calcspec.compact import replace
from calcspec.diagnostics import fault
from calcspec.formula import arithmetic, tree
from calcspec.formula.arithmetic import require_real
from calcspec.formula.names import substituted
from calcspec.formula.parser import parse_formula
from calcspec.formula.residue import CLOSE, REACH
from calcspec.formula.tree import Node
from calcspec.formula.values import (
    SCALARS,
    Array,
    Lanes,
    Real,
    Value,
    absolute,
    as_array,
    as_numeric,
    as_real,
    entry_by_entry,
    gaps,
    is_complex,
    is_varying,
)
from calcspec.lazy import np

_MOST_PERIODS = 1e11
"""Beyond this, the rounding of a decimal divisor is as large as the remainder's leading digits."""


def written(formula: str) -> Callable[..., Node]:
    """Makes a definition from a formula in `x`, and in `y` if there is a second argument."""
    return lambda *arguments: substituted(_parsed(formula), dict(zip("xy", arguments, strict=False)))


@cache
def _parsed(formula: str) -> Node:
    def as_if_generated(node: Node) -> Node:
        return replace(tree.rebuild(tree.ungrouped(node), as_if_generated), span=None)

    return as_if_generated(parse_formula(formula))


def cot(x: Value) -> Value:
    return as_numeric(arithmetic.cos(x)) / as_numeric(arithmetic.sin(x))


def cbrt(x: Value) -> Value:
    if is_complex(x):
        raise fault("cbrt needs real numbers, and this is complex", hint="write x^(1/3) for a complex root")
    return arithmetic.paired(math.cbrt, "cbrt")(x)


def by_size(name: str, x: Value, step: Value) -> Value:
    """Applies `ceil` or `floor` to the size of x and keeps its sign, as Excel's ROUNDUP and ROUNDDOWN do."""
    if isinstance(x, Array) or isinstance(step, Array):
        return entry_by_entry(partial(by_size, name), x, step)
    require_real(name, x, step)
    return as_real(arithmetic.rounding(name)(absolute(as_real(x)), step)) * (1 - 2 * (as_real(x) < 0)) + 0.0


def mod(a: Value, b: Value) -> Value:
    """The remainder has the sign of `b`. A whole multiple of a decimal leaves none, as on a calculator."""
    if isinstance(a, Array) or isinstance(b, Array):
        return entry_by_entry(mod, a, b)
    require_real("mod", a, b)
    return _remainder(as_real(a), as_real(b))


def _remainder(a: Real, b: Real) -> Real:
    if _anywhere(b == 0):
        raise fault("mod cannot divide by zero", hint="look at the divisor, or treat this case with if(…)")
    inexact = (a % 1 != 0) | (b % 1 != 0) | (absolute(a) > 2**53)
    if _anywhere(inexact & (absolute(a) > _MOST_PERIODS * absolute(b))):
        hint = "the remainder would be nothing but rounding; use a larger divisor, or whole numbers"
        raise fault(f"mod cannot take a number more than {_MOST_PERIODS:.0e} times its divisor", hint=hint)
    rest, slack = a % b, (REACH * absolute(a) + CLOSE * absolute(b)) * inexact
    # The sum gives the decimal that a calculator would. Whole numbers have no residue to remove.
    decimal = as_real(arithmetic.total([a, a - rest], "-"))
    rest = decimal * inexact + rest * (1.0 - inexact)
    return rest * ((absolute(rest) > slack) & (absolute(b - rest) > slack)) + 0.0


def _anywhere(truth: bool | Lanes) -> bool:
    return truth if isinstance(truth, bool) else bool(np.any(truth))


def mean(*values: Value) -> Value:
    if len(values) > 1:
        return arithmetic.total(values, "+" * (len(values) - 1)) / float(len(values))
    from calcspec.formula.linear import sum_of

    if not len(vector := as_array(values[0])):
        raise fault("there is no mean of nothing", hint="test with count(…) first")
    return sum_of(vector) / float(len(vector))


def mean_defined(*values: Node) -> Node:
    if len(values) == 1:
        return written("sum(x)/count(x)")(*values)
    return written(f"x/{len(values)}")(tree.Sum(values, ("+",) * (len(values) - 1)))


def is_among(x: Value, choices: Array) -> Value:
    """An empty cell among the choices equals nothing."""
    filled = Array(choices.data[~gaps(choices.data)])
    if type(x) in SCALARS and not is_varying(choices):
        return bool(len(filled) and as_array(arithmetic.compare("==", x, filled)).data.any())
    matches = (arithmetic.compare("==", x, choice) for choice in filled.data.tolist())
    return reduce(partial(entry_by_entry, operator.or_), matches, arithmetic.compare("!=", x, x))


def among_defined(x: Node, choices: Node) -> Node | None:
    """Only a list that is written out has a definition."""
    choices = tree.ungrouped(choices)
    if not isinstance(choices, tree.ArrayLiteral):
        return None
    tests = tuple(tree.Compare((x, item), ("==",), span=item.span) for item in choices.items)
    return tree.Logic(tests, ("or",) * (len(tests) - 1)) if len(tests) > 1 else tests[0]
