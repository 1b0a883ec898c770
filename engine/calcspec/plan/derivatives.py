"""This module works `diff` out as a formula, through the steps between, where sympy can. The rest is done numerically."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from itertools import islice

import sympy

from calcspec.formula import tree
from calcspec.formula.names import free_names, substituted
from calcspec.formula.symbolic.algebra import Algebra
from calcspec.formula.symbolic.call_limit import NoAlgebra, bounded
from calcspec.formula.symbolic.translation import Expression
from calcspec.formula.tree import Node
from calcspec.plan.model import Plan
from calcspec.spec.model import Equation

_MOST_NODES = 600
_MOST_INLINED = 5000
_CALLS = 10_000_000
"""The limits on size decide what is worked out, as they are the same in every process. This is only a last resort."""


def with_derivatives(node: Node, plan: Plan, local: frozenset[str]) -> Node:
    if tree.Derivative not in tree.kinds_in(node):
        return node
    if isinstance(node, tree.Reduce | tree.Row):
        local |= {loop.variable for loop in node.loops}
    node = tree.rebuild(node, lambda part: with_derivatives(part, plan, local))
    if not isinstance(node, tree.Derivative):
        return node
    try:
        return replace(node, worked=bounded(lambda: _worked(node, plan, local), _CALLS))
    except NoAlgebra:
        return node


def _worked(node: tree.Derivative, plan: Plan, local: frozenset[str]) -> Node:
    name = node.variable.name
    body = _Inliner(plan, name, local).inlined(node.body, local)
    algebra = Algebra(node.variable, lambda part: any(used.name == name for used in free_names(part)))
    derivative = algebra.to_sympy(body)
    for _ in range(node.order):
        derivative = sympy.diff(_small(derivative), algebra.symbol)
    derivative = _small(derivative)
    if node.order > 1:
        derivative = sympy.factor_terms(sympy.signsimp(derivative))
    if derivative == 0:
        # A bare 0 would lose the shape of a vector.
        raise NoAlgebra
    worked = algebra.from_sympy(derivative)
    if len(tree.walk(worked)) > _MOST_NODES or _has_vectors(body, plan, local):
        raise NoAlgebra
    return worked


def _small(expression: Expression) -> Expression:
    if next(islice(sympy.preorder_traversal(expression), 2 * _MOST_NODES, None), None) is not None:
        raise NoAlgebra
    return expression


def _has_vectors(body: Node, plan: Plan, local: Collection[str]) -> bool:
    """Returns whether a term that the derivative drops might have set its shape."""
    if isinstance(body, tree.Name):
        return body.name not in local and plan.type_of(body.name).rank > 0
    if isinstance(body, tree.Index | tree.Reduce):
        return tree.holds(tree.Range, body)
    return isinstance(body, tree.ArrayLiteral) or any(
        _has_vectors(part, plan, local) for part in tree.children(body)
    )


class _Inliner:
    """This class writes out each step and function through which the variable acts."""

    def __init__(self, plan: Plan, variable: str, local: frozenset[str]) -> None:
        self.plan, self.variable, self.local = plan, variable, local
        self.between = frozenset() if variable in local else plan.affected([variable]) - {variable}
        self.count = 0

    def inlined(self, node: Node, bound: frozenset[str]) -> Node:
        self.count += 1
        if self.count > _MOST_INLINED:
            raise NoAlgebra
        if isinstance(node, tree.Derivative) and node.worked:
            return self.inlined(node.worked, bound)
        if isinstance(node, tree.Name):
            if node.name in bound or self.plan.spec.owner(node.name) not in self.between:
                return node
            return self.inlined(self._formula(self._equation(node.name)), frozenset())
        if isinstance(node, tree.Apply):
            arguments = tuple(self.inlined(argument, bound) for argument in node.arguments)
            varies = any(used.name == self.variable for part in arguments for used in free_names(part))
            if not varies and self.plan.spec.owner(node.function.name) not in self.between:
                return replace(node, arguments=arguments)
            equation = self._equation(node.function.name)
            body = substituted(self._formula(equation), dict(zip(equation.arguments, arguments, strict=True)))
            return self.inlined(body, bound)
        if isinstance(node, tree.Reduce):
            bound |= {loop.variable for loop in node.loops}
        return tree.rebuild(node, lambda part: self.inlined(part, bound))

    def _equation(self, name: str) -> Equation:
        equation = self.plan.spec.equations.get(name)
        if not equation or equation.loops or equation.override or name in self.plan.cycles:
            raise NoAlgebra
        return equation

    def _formula(self, equation: Equation) -> Node:
        if len(equation.branches) != 1 or equation.branches[0].when or equation.branches[0].left:
            raise NoAlgebra
        formula = equation.branches[0].formula
        captured = any(used.name in self.local for used in free_names(formula, equation.bound))
        if captured or any(map(_binds, tree.walk(formula))):
            raise NoAlgebra
        return formula


def _binds(node: Node) -> bool:
    """Returns whether `node` has a variable of its own, which writing a function out would disturb."""
    return isinstance(node, tree.Reduce) or (isinstance(node, tree.Derivative) and not node.worked)
