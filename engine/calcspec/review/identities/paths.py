"""This module follows each path through a method's branches.

Work is run once for each, and decides its conditions as it goes.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import TypeVar

import sympy

from calcspec.formula.symbolic.call_limit import NoAlgebra
from calcspec.formula.symbolic.translation import Expression

Signs = frozenset[int]
"""These are the signs that a value may have. A complex number is only zero or not zero."""

SIGNS: dict[str, Signs] = {
    "<": frozenset([-1]),
    "<=": frozenset([-1, 0]),
    "==": frozenset([0]),
    "!=": frozenset([-1, 1]),
    ">=": frozenset([0, 1]),
    ">": frozenset([1]),
}
ANY_SIGN = frozenset([-1, 0, 1])

_Result = TypeVar("_Result")
_MOST_PATHS = 128


class Absent(Exception):
    """On this path the value does not exist, so nothing is claimed of it."""


def opposite(signs: Signs) -> Signs:
    return frozenset(-sign for sign in signs)


def evident_signs(expression: Expression) -> Signs:
    if expression.is_zero:
        return SIGNS["=="]
    signs = SIGNS["!="] if expression.is_zero is False else ANY_SIGN
    if expression.is_nonnegative:
        return signs & SIGNS[">="]
    return signs & SIGNS["<="] if expression.is_nonpositive else signs


class BranchPath:
    def __init__(self, choices: Sequence[int]) -> None:
        self.choices = list(choices)
        self.options: list[int] = []
        self.facts: dict[Expression, Signs] = {}
        self.decided: list[Expression] = []
        """These are the facts that this path chose, which may contradict the others."""
        self.running: set[Expression] = set()
        """These are the variables of the sums and integrals under way. No one branch holds for all their values."""
        self.moving: dict[Expression, Expression] = {}
        """These are the variables of the derivatives under way, with the values at which they are taken."""
        self.is_settled = False
        """This says that no further choice may be made."""
        self.inverses: dict[Expression, Expression] = {}
        self._count = 0

    def name(self) -> str:
        self._count += 1
        return f"s{self._count}"

    def symbol(self, **assumptions: bool) -> Expression:
        return sympy.Symbol(self.name(), **assumptions)

    def choose(self, options: int) -> int:
        if self.is_settled:
            raise NoAlgebra
        if len(self.options) == len(self.choices):
            self.choices.append(0)
        self.options.append(options)
        return self.choices[len(self.options) - 1]

    def has_sign(self, expression: Expression, wanted: Signs) -> bool:
        if expression.has(*self.moving):
            # A branch that holds at one point only says nothing of the slope there.
            if wanted in (SIGNS["=="], SIGNS["!="]):
                raise NoAlgebra
            for variable, value in reversed(self.moving.items()):
                expression = expression.subs(variable, value)
        expression, wanted = _canonical(expression, wanted)
        possible = self.facts.get(expression, ANY_SIGN) & evident_signs(expression)
        if possible <= wanted or not possible & wanted:
            return possible <= wanted
        if expression.has(*self.running):
            raise NoAlgebra
        holds = not self.choose(2)
        self.decided.append(expression)
        self.facts[expression] = possible & wanted if holds else possible - wanted
        return holds

    def assume(self, expression: Expression, signs: Signs) -> None:
        if not expression.has(*self.running, *self.moving) and not evident_signs(expression) <= signs:
            expression, signs = _canonical(expression, signs)
            self.facts[expression] = self.facts.get(expression, ANY_SIGN) & signs

    @contextmanager
    def run_over(self, **assumptions: bool) -> Iterator[Expression]:
        self.running.add(variable := self.symbol(**assumptions))
        try:
            yield variable
        finally:
            self.running.remove(variable)

    @contextmanager
    def move_from(self, value: Expression) -> Iterator[Expression]:
        variable = self.symbol(**{"positive" if value.is_positive else "real": True})
        self.moving[variable] = value
        try:
            yield variable
        finally:
            del self.moving[variable]


def _canonical(expression: Expression, signs: Signs) -> tuple[Expression, Signs]:
    expression = expression.primitive()[1]
    return (-expression, opposite(signs)) if expression.could_extract_minus_sign() else (expression, signs)


def on_every_path(work: Callable[[BranchPath], _Result]) -> Iterator[_Result]:
    choices: list[int] = []
    for _ in range(_MOST_PATHS):
        path = BranchPath(choices)
        with suppress(Absent):
            yield work(path)
        choices = path.choices
        while choices and choices[-1] + 1 == path.options[len(choices) - 1]:
            choices.pop()
        if not choices:
            return
        choices[-1] += 1
    raise NoAlgebra
