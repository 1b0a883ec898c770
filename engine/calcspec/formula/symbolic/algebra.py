"""This module turns formulas in one variable into sympy expressions, and sympy's results back into formulas."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import sympy

from calcspec.formula import tree
from calcspec.formula.constants import exact_value
from calcspec.formula.functions import FUNCTIONS, called, defined
from calcspec.formula.symbolic.call_limit import NoAlgebra
from calcspec.formula.symbolic.translation import Expression, TermsByName, Translator
from calcspec.formula.tree import Node

_OUR_NAMES = {
    function.sympy: name for name, function in FUNCTIONS.items() if function.sympy and not function.has_step
}
_LARGEST_EXACT = 1000


class Algebra(Translator):
    """This class translates formulas in one variable.

    Each part that does not hold the variable becomes one symbol, so that it comes back exactly as it was written.
    """

    def __init__(self, variable: Node, varies: Callable[[Node], bool]) -> None:
        super().__init__(evaluate=True)
        self.variable = variable
        self.varies = varies
        self.symbol = sympy.Symbol("x")
        self.parts: dict[Node, Expression] = {}

    def stand_in(self, node: Node, **assumptions: bool) -> Expression:
        node = tree.ungrouped(node)
        return self.parts.setdefault(node, sympy.Symbol(f"c{len(self.parts):04}", **assumptions))

    def to_sympy(self, node: Node) -> Expression:
        return self.term(node, {})

    def term(self, node: Node, local: TermsByName) -> Expression:
        node = tree.ungrouped(node)
        if node == self.variable:
            return self.symbol
        if not self.varies(node):
            small = isinstance(node, tree.Number) and node.text.isdecimal() and not node.unit
            exact = exact_value(node) if small else None
            return self.stand_in(node) if exact is None or exact > _LARGEST_EXACT else sympy.Integer(exact)
        match node:
            case tree.Power():
                return self.power(self.term(node.base, local), self._exponent(node.exponent))
            case tree.Negate() | tree.Sum():
                return super().term(node, local)
            case tree.Product() if "@" not in node.operators:
                return super().term(node, local)
            case tree.Call() if called(node).arrays == "entrywise" and not called(node).has_step:
                if len(node.arguments) == 1 and (called(node).sympy or defined(node)):
                    return super().term(node, local)
        raise NoAlgebra

    def _exponent(self, node: Node) -> Expression:
        exact = exact_value(node)
        if exact is not None and exact.denominator <= 4 and abs(exact) <= 12:
            return sympy.Rational(exact.numerator, exact.denominator)
        return self.to_sympy(node) if self.varies(node) else self.stand_in(node)

    def from_sympy(self, expression: Expression) -> Node:
        if expression == self.symbol:
            return self.variable
        if expression.is_Symbol:
            return next(node for node, symbol in self.parts.items() if symbol == expression)
        if expression.is_Add:
            terms = sorted(expression.as_ordered_terms(), key=_is_negative)
            signs = tuple("-" if _is_negative(term) else "+" for term in terms[1:])
            rest = (-term if _is_negative(term) else term for term in terms[1:])
            return tree.Sum(tuple(map(self.from_sympy, (terms[0], *rest))), signs)
        if _is_negative(expression):
            return tree.Negate(self.from_sympy(-expression))
        if expression.is_Integer:
            return tree.Number(str(expression), float(expression))
        if expression.is_Mul or expression.is_Rational or _is_divisor(expression):
            return self._quotient(expression)
        if expression.is_Pow:
            base = self.from_sympy(expression.base)
            half = expression.exp == sympy.S.Half
            return tree.Call("sqrt", (base,)) if half else tree.Power(base, self.from_sympy(expression.exp))
        if expression == sympy.pi:
            return tree.Constant("pi")
        if expression == sympy.E:
            return tree.Call("exp", (tree.Number("1", 1.0),))
        if name := _OUR_NAMES.get(type(expression).__name__):
            return tree.Call(name, tuple(map(self.from_sympy, expression.args)))
        raise NoAlgebra

    def _quotient(self, expression: Expression) -> Node:
        number, rest = expression.as_coeff_Mul(rational=True)
        factors = rest.as_ordered_factors()
        above = [sympy.Integer(number.p), *(factor for factor in factors if not _is_divisor(factor))]
        below = [sympy.Integer(number.q), *(1 / factor for factor in factors if _is_divisor(factor))]
        if all(factor == 1 for factor in below):
            return self._product(above)
        return tree.Product((self._product(above), self._product(below)), ("/",))

    def _product(self, factors: Sequence[Expression]) -> Node:
        nodes = [self.from_sympy(factor) for factor in factors if factor != 1] or [tree.Number("1", 1.0)]
        return nodes[0] if len(nodes) == 1 else tree.Product(tuple(nodes), ("*",) * (len(nodes) - 1))


def _is_negative(expression: Expression) -> bool:
    return bool(expression.as_coeff_Mul()[0] < 0)


def _is_divisor(expression: Expression) -> bool:
    return bool(expression.is_Pow and _is_negative(expression.exp))
