"""This module follows a finished calculation through sympy, step by step, along the branches that the run took."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable
from copy import copy
from functools import cache
from itertools import count
from typing import Self

import sympy

from calcspec.diagnostics import CalcError
from calcspec.evaluate.trace import Entry, Run, Trace
from calcspec.formula import tree
from calcspec.formula.symbolic.call_limit import NoAlgebra
from calcspec.formula.symbolic.translation import Expression, Term, TermsByName, exact
from calcspec.formula.symbolic.unfolding import Unfolder
from calcspec.formula.symbolic.vectors import Vector, scalar
from calcspec.formula.tree import Node
from calcspec.formula.values import Array, Table, Value, as_array, as_complex
from calcspec.spec.model import Branch, Equation

CANNOT = (NoAlgebra, CalcError, ArithmeticError, TypeError, ValueError, RecursionError)
"""These are the ways in which sympy fails at a step. The step then keeps the run's own value."""
_MOST_OPERATIONS = 400_000

Place = tuple[int, ...]
"""These are the distances of an entry from the first one. A single number has none."""


def term_of(value: Value, number: Callable[[float | complex, Place], Expression], place: Place = ()) -> Term:
    """Returns a run's value, with `number` applied to each number in it."""
    if isinstance(value, Array):
        first = value.start[0]
        return Vector(
            sympy.Integer(first),
            sympy.Integer(len(value)),
            lambda k: term_of(value.pick([first + int(k)], ""), number, (*place, int(k))),
        )
    if isinstance(value, Table):
        return Vector(sympy.S.One, sympy.Integer(len(value)), scalar)
    if isinstance(value, bool | str):
        return value
    if not isinstance(value, float | complex) or value != value:
        raise NoAlgebra
    return number(value, place)


class Retracer(Unfolder):
    """This class stands for one run. A subclass says what an input is, and what stands for a value that has no formula."""

    most_written_out = 5000

    def __init__(self, trace: Trace) -> None:
        super().__init__()
        self.trace, self.run = trace, trace.top
        self.not_retraced: set[str] = set()
        """These are the paths of the values that sympy could not give, wholly or in part."""
        self._known: dict[str, Term] = {}
        self._operations = count(1)

    @abstractmethod
    def given(self, entry: Entry, number: float | complex, place: Place) -> Expression: ...

    @abstractmethod
    def kept(self, path: str, number: float | complex, place: Place) -> Expression: ...

    @abstractmethod
    def number_of(self, expression: Expression) -> float | complex: ...

    def root(self, branch: Branch, local: TermsByName, found: Value) -> Expression:
        """Returns a term for the root that the run `found` numerically."""
        raise NoAlgebra

    def of(self, entry: Entry) -> Term:
        if entry.path not in self._known:
            self._known[entry.path] = self._guarded(entry, entry.value, (), lambda: self._worked_out(entry))
        return self._known[entry.path]

    def named(self, name: str) -> Term:
        if entry := self.trace.entries.get(self.run.path + name):
            return self.of(entry)
        return self._from_run(tree.Name(name), {})

    def term(self, node: Node, local: TermsByName) -> Term:
        if next(self._operations) > _MOST_OPERATIONS:
            raise NoAlgebra
        return super().term(node, local)

    def truth(self, node: Node, local: TermsByName) -> bool:
        if not isinstance(truth := self._value(node, local), bool):
            raise NoAlgebra
        return truth

    def length(self, low: Expression, high: Expression) -> Expression:
        return high - low + 1 if high >= low else sympy.S.Zero

    def index(self, node: Node, local: TermsByName) -> Expression:
        index = scalar(self.term(node, local))
        return index if index.is_Integer else sympy.Integer(round(self.number_of(index).real))

    def construct(self, node: Node, local: TermsByName) -> Term:
        if isinstance(node, tree.Derivative) and node.worked:
            return self.term(node.worked, local)
        if isinstance(node, tree.Reduce) and any(
            tree.ungrouped(loop.high) == tree.Constant("inf") for loop in node.loops
        ):
            raise NoAlgebra
        if isinstance(node, tree.Index) and isinstance(node.base, tree.Name):
            try:
                return super().construct(node, local)
            except NoAlgebra:
                # Only the run can find a row by its name.
                return self._from_run(node, local)
        return super().construct(node, local)

    def _value(self, node: Node, local: TermsByName) -> Value:
        numbers = {
            name: each if isinstance(each, str | bool) else self.number_of(scalar(each))
            for name, each in local.items()
        }
        return self.run.value(node, numbers)

    def _from_run(self, node: Node, local: TermsByName) -> Term:
        return term_of(self._value(node, local), lambda number, place: self.kept("", number, place))

    def within(self, run: Run) -> Self:
        """Returns the retracer of another run, which shares all that this one has worked out."""
        other = copy(self)
        other.run = run
        return other

    def _guarded(self, entry: Entry, value: Value, place: Place, work: Callable[[], Term]) -> Term:
        """Each entry is worked out once, when it is first read. One that fails keeps the run's value."""
        try:
            term = work()
            if isinstance(value, Array):
                if not isinstance(term, Vector):
                    raise NoAlgebra
                first = value.start[0]

                @cache
                def one(k: Expression) -> Term:
                    own = value.pick([first + int(k)], "")
                    return self._guarded(entry, own, (*place, int(k)), lambda: term.entry(k))

                return Vector(sympy.Integer(first), sympy.Integer(len(value)), one)
            return scalar(term) if isinstance(value, float | complex) else term
        except CANNOT:
            self.not_retraced.add(entry.path)
            return term_of(value, lambda number, at: self.kept(entry.path, number, at), place)

    def _worked_out(self, entry: Entry) -> Term:
        run, equation, entries = entry.run, entry.equation, self.trace.entries
        if isinstance(entry.value, Table | bool | str):
            return term_of(entry.value, lambda number, _: exact(number))
        if not isinstance(run, Run):
            raise NoAlgebra
        if entry.origin == "passed" and entry.formula and run.parent:
            return self.within(run.parent).term(
                entry.formula, {name: exact(as_complex(x)) for name, x in run.local.items()}
            )
        if entry.origin == "gathered" and equation and len(equation.loops) == 1:
            return Vector(
                None, sympy.Integer(len(entry.operands)), lambda k: self.of(entries[entry.operands[k]])
            )
        is_read = entry.origin == "column" and entries[entry.operands[0]].origin in ("given", "default")
        if is_read or entry.origin == "given" or (entry.origin == "default" and not equation):
            return term_of(entry.value, lambda number, place: self.given(entry, number, place))
        cycle = run.plan.cycles.get(entry.name)
        if not (equation and equation.branches) or (cycle and entry.name in cycle.unknowns):
            raise NoAlgebra
        within = self.within(run)
        if equation.arguments:
            return lambda *values: within._formula(
                entry, equation, dict(zip(equation.arguments, values, strict=True))
            )
        return within.over(equation.loops, {}, lambda local: within._formula(entry, equation, local))

    def _formula(self, entry: Entry, equation: Equation, local: TermsByName) -> Term:
        if not (branch := equation.first_branch(lambda when: self.truth(when, local))):
            raise NoAlgebra
        if branch.left is None:
            return self.term(branch.formula, local)
        if entry.root and entry.root.solution in branch.solutions:
            return self.term(entry.root.solution, local)
        found = (
            as_array(entry.value).pick(list(map(int, local.values())), "") if equation.loops else entry.value
        )
        return self.root(branch, local, found)
