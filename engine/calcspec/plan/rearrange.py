"""Rearranges an equation for its unknown. What sympy cannot do quickly is left to numerics."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache

import sympy

from calcspec.formula import tree
from calcspec.formula.algebra import Algebra, Expression, NoAlgebra, bounded
from calcspec.formula.tree import Node
from calcspec.spec.model import Branch

_MANY_VALUED = (sympy.sin, sympy.cos, sympy.tan, sympy.sign, sympy.Abs, sympy.re, sympy.im, sympy.arg)
_MOST_SOLUTIONS = 4


def holds_unknown(node: Node) -> bool:
    return any(isinstance(part, tree.Unknown) for part in tree.walk(node))


def rearranged(branch: Branch) -> Branch:
    assert branch.left is not None
    sides = (branch.left, branch.formula)
    parts = [part for side in sides for part in tree.walk(side)]
    unknowns = [part for part in parts if isinstance(part, tree.Unknown)]
    if not unknowns:
        return branch
    if linear := _linear_system(*sides) or _linear_system(*sides[::-1]):
        return replace(branch, solutions=(linear,), complete=True)
    bare = next((part for part in parts if isinstance(part, tree.InUnit) and part.operand in unknowns), None)
    algebra = Algebra(bare or unknowns[0], holds_unknown)

    def closed_forms() -> tuple[list[Node], bool]:
        left, right = map(algebra.to_sympy, sides)
        solutions, complete = _solved(left - right, algebra.symbol)
        return [algebra.from_sympy(solution) for solution in solutions], complete

    try:
        solutions, complete = bounded(closed_forms)
    except NoAlgebra:
        return branch
    if bare:
        solutions = [tree.OfUnit(solution, bare.unit) for solution in solutions]
    return replace(branch, solutions=tuple(solutions), complete=complete and bool(solutions))


def _linear_system(left: Node, right: Node) -> Node | None:
    match tree.ungrouped(left):
        case tree.Product(operators=("@",), operands=(matrix, tree.Unknown())):
            if not holds_unknown(matrix) and not holds_unknown(right):
                return tree.Call("solve", (tree.ungrouped(matrix), tree.ungrouped(right)))
    return None


@lru_cache(maxsize=256)
def _solved(expression: Expression, x: Expression) -> tuple[tuple[Expression, ...], bool]:
    """The roots of `expression`, and whether there can be no other real ones."""
    once = expression.count(x) == 1
    if expression.is_rational_function(x):
        polynomial = sympy.Poly(expression.as_numer_denom()[0], x)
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
    found = sympy.solve(expression, x, simplify=False, check=False, rational=None)
    real = tuple(root for root in found if not root.has(sympy.I))
    powers = [power.exp for power in expression.atoms(sympy.Pow) if power.base.has(x) and power.exp != -1]
    # An odd root of a negative number is real, yet no closed form gives it.
    plain = len(powers) <= 1 and all(power.is_Rational for power in powers)
    return real[:_MOST_SOLUTIONS], plain and len(real) <= _MOST_SOLUTIONS and not expression.has(
        *_MANY_VALUED
    )


def _quadratic(a: Expression, b: Expression, c: Expression) -> tuple[Expression, ...]:
    if a.could_extract_minus_sign():
        a, b, c = -a, -b, -c
    if c == 0:
        return (sympy.S.Zero, -b / a)
    root = sympy.sqrt(b**2 - 4 * a * c)
    return tuple(sympy.Mul(-b + sign * root, 1 / (2 * a), evaluate=False) for sign in (1, -1))
