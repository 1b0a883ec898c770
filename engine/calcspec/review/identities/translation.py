"""This module turns formulas into sympy expressions, on one path through their branches."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Sequence
from functools import reduce

import sympy

from calcspec.formula import tree
from calcspec.formula.function_entry import Function
from calcspec.formula.symbolic.call_limit import NoAlgebra
from calcspec.formula.symbolic.translation import Expression, Term, TermsByName
from calcspec.formula.symbolic.unfolding import Unfolder
from calcspec.formula.symbolic.vectors import scalar
from calcspec.formula.tree import Node
from calcspec.review.identities.paths import SIGNS, BranchPath

_UNDONE_BY = {sympy.acosh: sympy.cosh, sympy.asinh: sympy.sinh, sympy.atanh: sympy.tanh}


class PathTranslator(Unfolder):
    """The path decides each condition. A subclass says what the names stand for."""

    def __init__(self, path: BranchPath) -> None:
        super().__init__()
        self.path = path

    @abstractmethod
    def is_given(self, name: str) -> bool: ...

    @abstractmethod
    def with_pins(self, pins: TermsByName) -> PathTranslator: ...

    def truth(self, node: Node, local: TermsByName) -> bool:
        match node:
            case tree.Compare():
                sides = self.terms(node.operands, local)
                return all(map(self._compared, sides, node.operators, sides[1:]))
            case tree.Logic():
                return (any if node.operators[0] == "or" else all)(
                    self.truth(x, local) for x in node.operands
                )
            case tree.Not():
                return not self.truth(node.operand, local)
            case tree.Given(target=tree.Name(name=name)):
                return self.is_given(name)
        if isinstance(node, tree.Given) or not isinstance(truth := self.term(node, local), bool):
            raise NoAlgebra
        return truth

    def length(self, low: Expression, high: Expression) -> Expression:
        count = high - low + 1
        return count if self.path.has_sign(count, SIGNS[">="]) else sympy.S.Zero

    def call(self, function: Function, arguments: Sequence[Term]) -> Term:
        # A run rounds with a slack, so what sympy proves of rounding need not hold for it.
        if function.has_step or function.unfolded:
            raise NoAlgebra
        return super().call(function, arguments)

    def elementary(self, function: Function, arguments: Sequence[Expression]) -> Expression:
        kind, first = getattr(sympy, function.sympy), arguments[0]
        if kind in (sympy.Min, sympy.Max):
            return reduce(lambda one, other: self._extreme(kind, one, other), arguments)
        if kind is sympy.Abs and first.is_real:
            return self._extreme(sympy.Max, first, -first)
        return self._inverse(kind, first) if kind in _UNDONE_BY else kind(*arguments)

    def construct(self, node: Node, local: TermsByName) -> Term:
        return (
            self._derivative(node, local)
            if isinstance(node, tree.Derivative)
            else super().construct(node, local)
        )

    def long_total(self, count: Expression, term: Callable[[Expression], Expression]) -> Expression:
        with self.path.run_over(integer=True, nonnegative=True) as offset:
            body = term(offset)
        if count.is_Integer and not body.is_polynomial(offset):
            raise NoAlgebra
        return sympy.Sum(body, (offset, 0, count - 1))

    def reduced(self, node: tree.Reduce, loops: Sequence[tree.Loop], local: TermsByName) -> Expression:
        if node.operation != "integral":
            return super().reduced(node, loops, local)
        if not loops:
            return self.body_of(node, local)
        low, high = self.ends(loops[0], local)
        with self.path.run_over(real=True) as variable:
            body = self.reduced(node, loops[1:], {**local, loops[0].variable: variable})
            return sympy.Integral(body, (variable, low, high))

    def _compared(self, left: Term, sign: str, right: Term) -> bool:
        if isinstance(left, str | bool) and isinstance(right, str | bool):
            return (left == right) == (sign == "==")
        return self.path.has_sign(scalar(scalar(left) - scalar(right)), SIGNS[sign])

    def _inverse(self, kind: Expression, x: Expression) -> Expression:
        """acosh(x) becomes a symbol g with cosh(g) = x, so that sinh(n*g) stays a plain exponential."""
        path, call = self.path, kind(x)
        if x.is_number or not x.is_real or x.has(*path.running, *path.moving):
            return call
        if call not in path.inverses:
            path.inverses[call] = path.symbol(**{"nonnegative" if kind is sympy.acosh else "real": True})
            value = _UNDONE_BY[kind](path.inverses[call])
            # A fact is used by solving it for a symbol, which must not stand under a root.
            has_root = any(factor.is_Pow and factor.exp == sympy.S.Half for factor in sympy.Mul.make_args(x))
            path.assume(value**2 - x**2 if has_root else value - x, SIGNS["=="])
        return path.inverses[call]

    def _extreme(self, kind: Expression, one: Expression, other: Expression) -> Expression:
        if (one - other).has(*self.path.running):
            return kind(one, other)
        return one if self._compared(one, ">=", other) == (kind is sympy.Max) else other

    def _derivative(self, node: tree.Derivative, local: TermsByName) -> Expression:
        name, value = node.variable.name, scalar(self.term(node.variable, local))
        with self.path.move_from(value) as variable:
            if name in local:
                body = self.term(node.body, {**local, name: variable})
            else:
                body = self.with_pins({name: variable}).term(node.body, local)
        return scalar(sympy.diff(scalar(body), variable, node.order).subs(variable, value))
