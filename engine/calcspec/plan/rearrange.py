"""This module rearranges an equation for its unknown. What has no closed form here is left to numerics.

Only the shape of the equation decides. `sympy.solve` is not used, since it would need an allowance of time or of
calls, and the same spec might then get a closed form in one process and a numerical root in another.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

import sympy

from calcspec.formula import tree
from calcspec.formula.symbolic.algebra import Algebra
from calcspec.formula.symbolic.call_limit import NoAlgebra
from calcspec.formula.symbolic.translation import Expression
from calcspec.formula.tree import Node
from calcspec.spec.model import Branch

_MANY_VALUED = (sympy.sin, sympy.cos, sympy.tan, sympy.sign, sympy.Abs, sympy.re, sympy.im, sympy.arg)
_MOST_SOLUTIONS = 4
_MOST_TERMS = 2000
_INVERSES: dict[type, Callable[[Expression], list[Expression]]] = {
    sympy.exp: lambda y: [sympy.log(y)],
    sympy.log: lambda y: [sympy.exp(y)],
    sympy.sin: lambda y: [sympy.pi - sympy.asin(y), sympy.asin(y)],
    sympy.cos: lambda y: [2 * sympy.pi - sympy.acos(y), sympy.acos(y)],
    sympy.tan: lambda y: [sympy.atan(y)],
    sympy.asin: lambda y: [sympy.sin(y)],
    sympy.acos: lambda y: [sympy.cos(y)],
    sympy.atan: lambda y: [sympy.tan(y)],
    sympy.sinh: lambda y: [sympy.asinh(y)],
    sympy.cosh: lambda y: [-sympy.acosh(y), sympy.acosh(y)],
    sympy.tanh: lambda y: [sympy.atanh(y)],
    sympy.asinh: lambda y: [sympy.sinh(y)],
    sympy.acosh: lambda y: [sympy.cosh(y)],
    sympy.atanh: lambda y: [sympy.tanh(y)],
}


def rearranged(branch: Branch) -> Branch:
    assert branch.left is not None
    sides = (branch.left, branch.formula)
    parts = tree.walk(*sides)
    unknowns = [part for part in parts if isinstance(part, tree.Unknown)]
    if not unknowns:
        return branch
    if linear := _linear_system(*sides) or _linear_system(*sides[::-1]):
        return replace(branch, solutions=(linear,), complete=True)
    bare = next((part for part in parts if isinstance(part, tree.InUnit) and part.operand in unknowns), None)
    algebra = Algebra(bare or unknowns[0], lambda part: tree.holds(tree.Unknown, part))

    try:
        left, right = map(algebra.to_sympy, sides)
        roots, complete = _solved(left - right, algebra.symbol)
        solutions = [algebra.from_sympy(root) for root in roots]
    except (NoAlgebra, ArithmeticError, TypeError, ValueError):
        return branch
    if bare:
        solutions = [tree.OfUnit(solution, bare.unit) for solution in solutions]
    return replace(branch, solutions=tuple(solutions), complete=complete and bool(solutions))


def _linear_system(left: Node, right: Node) -> Node | None:
    match tree.ungrouped(left):
        case tree.Product(operators=("@",), operands=(matrix, tree.Unknown())):
            if not tree.holds(tree.Unknown, matrix, right):
                return tree.Call("solve", (tree.ungrouped(matrix), tree.ungrouped(right)))
    return None


@lru_cache(maxsize=256)
def _solved(expression: Expression, x: Expression) -> tuple[tuple[Expression, ...], bool]:
    """Returns the roots of `expression`, and whether there can be no other real ones."""
    once = expression.count(x) == 1
    if expression.is_rational_function(x) and _terms(above := expression.as_numer_denom()[0]) <= _MOST_TERMS:
        polynomial = sympy.Poly(above, x)
        if polynomial.degree() == 1:
            slope, rest = polynomial.all_coeffs()
            if slope.could_extract_minus_sign():
                slope, rest = -slope, -rest
            # Every x satisfies a·x = 0 where a is zero, and the closed form would not show it.
            return (-rest / slope,), rest != 0 or slope.is_number
        if polynomial.degree() == 2 and not once:
            return _quadratic(*polynomial.all_coeffs()), True
    if not once:
        return (), False
    found = dict.fromkeys(_inverted(expression, x, sympy.S.Zero))
    real = tuple(root for root in found if not root.has(sympy.I, sympy.zoo, sympy.oo, -sympy.oo, sympy.nan))
    powers = [power.exp for power in expression.atoms(sympy.Pow) if power.base.has(x) and power.exp != -1]
    # An odd root of a negative number is real, yet no closed form gives it.
    plain = len(powers) <= 1 and all(power.is_Rational for power in powers)
    return real[:_MOST_SOLUTIONS], plain and len(found) <= _MOST_SOLUTIONS and not expression.has(
        *_MANY_VALUED
    )


def _terms(polynomial: Expression) -> int:
    """Returns how many terms it has at most, once it is multiplied out."""
    if polynomial.is_Pow and polynomial.exp.is_Integer:
        power = abs(int(polynomial.exp))
        return math.comb(_terms(polynomial.base) + power - 1, power) if power <= _MOST_TERMS else power
    if polynomial.is_Add or polynomial.is_Mul:
        counts = [_terms(part) for part in polynomial.args]
        return min(sum(counts) if polynomial.is_Add else math.prod(counts), _MOST_TERMS + 1)
    return 1


def _inverted(side: Expression, x: Expression, other: Expression) -> list[Expression]:
    """Returns each x for which `side`, which holds x once, equals `other`. It undoes operations from the outside in."""
    if side == x:
        return [other]
    inner = next(part for part in side.args if part.has(x))
    if side.is_Add or side.is_Mul:
        rest = side.func(*(part for part in side.args if part is not inner))
        values = [other - rest if side.is_Add else other / rest]
    elif side.is_Pow and inner is side.exp:
        values = [sympy.log(other) / sympy.log(side.base)]
    elif side.is_Pow:
        root = (1 / other) ** (-1 / side.exp) if side.exp.is_negative else other ** (1 / side.exp)
        root = sympy.real_root(root) if root.is_number and side.exp.is_odd else root
        values = [-root, root] if side.exp.is_even else [root]
    elif type(side) in _INVERSES:
        values = _INVERSES[type(side)](other)
    else:
        raise NoAlgebra
    found: list[Expression] = []
    for value in values:
        # The search stops at as many roots as can be used, since each layer may double their number.
        found += _inverted(inner, x, value) if len(found) <= _MOST_SOLUTIONS else []
    return found


def _quadratic(a: Expression, b: Expression, c: Expression) -> tuple[Expression, ...]:
    if a.could_extract_minus_sign():
        a, b, c = -a, -b, -c
    if c == 0:
        return (sympy.S.Zero, -b / a)
    root = sympy.sqrt(b**2 - 4 * a * c)
    return tuple(sympy.Mul(-b + sign * root, 1 / (2 * a), evaluate=False) for sign in (1, -1))
