"""This module extends the translation to follow one way through a formula's branches, and to take vectors entry by entry."""

from __future__ import annotations

import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence

import sympy

from calcspec.formula import tree
from calcspec.formula.function_entry import Function
from calcspec.formula.functions import FUNCTIONS
from calcspec.formula.symbolic import vectors
from calcspec.formula.symbolic.call_limit import NoAlgebra
from calcspec.formula.symbolic.translation import Expression, Term, TermsByName, Translator, is_tame
from calcspec.formula.symbolic.vectors import Vector, entrywise, listed, scalar
from calcspec.formula.tree import Node


class Unfolder(Translator, ABC):
    """A subclass says what the names stand for, and decides the conditions."""

    most_written_out = 40

    def __init__(self) -> None:
        super().__init__(evaluate=True)

    @abstractmethod
    def truth(self, node: Node, local: TermsByName) -> bool: ...

    @abstractmethod
    def length(self, low: Expression, high: Expression) -> Expression:
        """Returns the number of entries of a range. One that runs backwards is empty."""

    def long_total(self, count: Expression, term: Callable[[Expression], Expression]) -> Expression:
        """Returns a sum that is not written out."""
        raise NoAlgebra

    def function(self, name: str) -> Callable[..., Term]:
        function: Callable[..., Term] = self.named(name)
        return function

    def each(self, operation: Callable[..., Term], *terms: Term) -> Term:
        return entrywise(operation, *terms)

    def power(self, base: Expression, exponent: Expression) -> Expression:
        if not is_tame(base, exponent):
            raise NoAlgebra
        return base**exponent

    def matrix_product(self, left: Term, right: Term) -> Term:
        if not isinstance(left, Vector) or not isinstance(right, Vector) or not right.length.is_Integer:
            raise NoAlgebra
        if isinstance(left.entry(sympy.S.Zero), Vector):
            return Vector(None, left.length, lambda offset: self.matrix_product(left.entry(offset), right))
        terms = self.written_out(
            right.length, lambda k: entrywise(operator.mul, left.entry(k), right.entry(k))
        )
        return entrywise(self._added, *terms)

    def call(self, function: Function, arguments: Sequence[Term]) -> Term:
        first = arguments[0]
        if function.unfolded:
            return getattr(vectors, function.unfolded)(*arguments)
        if isinstance(first, Vector) and len(arguments) == 1:
            if function.counts:
                return first.length
            if function.arrays == "total":
                return self._summed(first.length, lambda offset: scalar(first.entry(offset)))
            if function.arrays == "extreme":
                return self.call(
                    function, [scalar(each) for each in self.written_out(first.length, first.entry)]
                )
        if function.arrays == "extreme" and len(arguments) == 1:
            return first
        if not (function.sympy or function.has_step):
            raise NoAlgebra
        return super().call(function, arguments)

    def construct(self, node: Node, local: TermsByName) -> Term:
        match node:
            case tree.Boolean() | tree.Text():
                return node.value
            case tree.Compare() | tree.Logic() | tree.Not() | tree.Given():
                return self.truth(node, local)
            case tree.Conditional():
                return self.term(node.then if self.truth(node.condition, local) else node.otherwise, local)
            case tree.ArrayLiteral():
                return listed(self.terms(node.items, local))
            case tree.Index():
                return self._indexed(self.term(node.base, local), node.indices, local)
            case tree.Reduce():
                return self.reduced(node, node.loops, local)
        raise NoAlgebra

    def reduced(self, node: tree.Reduce, loops: Sequence[tree.Loop], local: TermsByName) -> Expression:
        function = FUNCTIONS.get(node.operation)
        if (
            function is None
            or node.is_search
            or node.gives_place
            or function.arrays not in ("total", "extreme")
        ):
            raise NoAlgebra
        if function.arrays == "extreme":
            points = [
                at
                for at in self._points(loops, local)
                if not node.condition or self.truth(node.condition, at)
            ]
            if not points:
                raise NoAlgebra
            return self.call(function, [scalar(self.term(node.body, at)) for at in points])
        if not loops:
            return self.body_of(node, local)
        low, high = self.ends(loops[0], local)
        count = high if high is sympy.oo else self.length(low, high)
        return self._summed(
            count, lambda offset: self.reduced(node, loops[1:], {**local, loops[0].variable: low + offset})
        )

    def body_of(self, node: tree.Reduce, local: TermsByName) -> Expression:
        """Returns a term of a sum or an integral, which is zero where the condition fails."""
        counts = node.condition is None or self.truth(node.condition, local)
        return scalar(self.term(node.body, local)) if counts else sympy.S.Zero

    def over(
        self, loops: Sequence[tree.Loop], local: TermsByName, entry: Callable[[TermsByName], Term]
    ) -> Term:
        """Returns the array that `entry` gives at each point of the ranges."""
        if not loops:
            return entry(local)
        low, high = self.ends(loops[0], local)
        return Vector(
            low,
            self.length(low, high),
            lambda offset: self.over(loops[1:], {**local, loops[0].variable: low + offset}, entry),
        )

    def ends(self, bounds: tree.Loop | tree.Range, local: TermsByName) -> tuple[Expression, Expression]:
        return self.index(bounds.low, local), self.index(bounds.high, local)

    def index(self, node: Node, local: TermsByName) -> Expression:
        return scalar(self.term(node, local))

    def written_out(self, count: Expression, entry: Callable[[Expression], Term]) -> list[Term]:
        if not count.is_Integer or not 0 < count <= self.most_written_out:
            raise NoAlgebra
        return [entry(sympy.Integer(offset)) for offset in range(count)]

    def _points(self, loops: Sequence[tree.Loop], local: TermsByName) -> list[TermsByName]:
        if not loops:
            return [local]
        low, high = self.ends(loops[0], local)
        rows = self.written_out(
            self.length(low, high), lambda k: self._points(loops[1:], {**local, loops[0].variable: low + k})
        )
        return [point for row in rows for point in row]

    def _added(self, *terms: Expression) -> Expression:
        return self.total([sympy.S.Zero, *terms], "+" * len(terms))

    def _summed(self, count: Expression, term: Callable[[Expression], Expression]) -> Expression:
        if count.is_Integer and count <= self.most_written_out:
            return self._added(*(term(sympy.Integer(k)) for k in range(count)))
        return self.long_total(count, term)

    def _indexed(self, base: Term, indices: Sequence[Node], local: TermsByName) -> Term:
        if not indices:
            return base
        if not isinstance(base, Vector) or base.start is None:
            raise NoAlgebra

        def entry(index: Expression) -> Term:
            return self._indexed(base.entry(index - base.start), indices[1:], local)

        if not isinstance(first := indices[0], tree.Range):
            return entry(self.index(first, local))
        low, high = self.ends(first, local)
        return Vector(sympy.S.One, self.length(low, high), lambda offset: entry(low + offset))
