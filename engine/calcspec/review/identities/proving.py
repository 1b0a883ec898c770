"""This module proves an identity on every path through the branches, for all the inputs that the method accepts."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import suppress
from functools import partial

import sympy

from calcspec.formula import tree
from calcspec.formula.depth import DeepStack
from calcspec.formula.functions import called
from calcspec.formula.symbolic.call_limit import NoAlgebra, bounded
from calcspec.formula.symbolic.translation import Expression, Term, TermsByName
from calcspec.formula.symbolic.vectors import Vector, entrywise, scalar
from calcspec.formula.tree import Node
from calcspec.plan.model import Plan
from calcspec.plan.planner import formulas_of
from calcspec.review.identities.deduction import Fact, follows
from calcspec.review.identities.model import Assumptions, SymbolicMethod
from calcspec.review.identities.paths import ANY_SIGN, SIGNS, Absent, BranchPath, on_every_path
from calcspec.review.identities.statement import Statement

_CALLS = 1_500_000
_DEPTHS = (0, 1, 2, 3, 5)
_MOST_ENTRIES = 40

StepSigns = dict[str, Assumptions]
"""This is what has been found of each step's sign, for all the inputs that the method allows."""


def is_proved(statement: Statement, effort: int = 1, signs: StepSigns | None = None) -> bool:
    """The steps nearest to the statement are written out first, which keeps the expressions small.

    `signs` may be shared by the proofs of one method, which ask about the same steps.
    """
    known = {} if signs is None else signs
    with DeepStack(), suppress(NoAlgebra):
        return bounded(
            lambda: any(map(_Prover(statement, known).attempt, _hidden_steps(statement))), effort * _CALLS
        )
    return False


def _hidden_steps(statement: Statement) -> Iterator[frozenset[str]]:
    plan = statement.plan
    depths = dict.fromkeys(statement.names, 0)
    for name in reversed(plan.order):
        for operand in plan.graph[name] if name in depths else ():
            depths[operand] = max(depths.get(operand, 0), depths[name] + _is_plain_step(plan, name))
    plain = {name: depth for name, depth in depths.items() if _is_plain_step(plan, name)}
    cuts = (frozenset(name for name, depth in plain.items() if depth >= cut) for cut in _DEPTHS)
    yield from dict.fromkeys([*cuts, frozenset()])


def _is_plain_step(plan: Plan, name: str) -> bool:
    found = plan.types[name]
    return name in plan.spec.equations and found.kind == "number" and not found.rank


def is_real(plan: Plan) -> bool:
    """Returns whether no value of the method can be complex."""
    parts = (part for each in plan.family() for part in tree.walk(*formulas_of(each.spec)))
    return not plan.kernels() and not any(
        isinstance(getattr(part, "value", 0), complex) or called(part).turns_complex for part in parts
    )


class _Prover:
    def __init__(self, statement: Statement, known: StepSigns) -> None:
        self.statement, self.plan, self.claim = statement, statement.plan, statement.claim
        self.is_real = is_real(self.plan)
        self.known, self.signs = known, dict(known)

    def attempt(self, hidden: Collection[str]) -> bool:
        try:
            outcomes = on_every_path(lambda path: self._holds(self._model(path, hidden)))
            return next(outcomes, False) and all(outcomes)
        except NoAlgebra:
            return False

    def _model(self, path: BranchPath, hidden: Collection[str]) -> SymbolicMethod:
        return SymbolicMethod(
            self.plan, path, self.is_real, {name: partial(self._sign, name) for name in hidden}
        )

    def _sign(self, name: str) -> Assumptions:
        """Returns what is evident of a step from the signs of its operands."""
        if name not in self.signs:
            found = self.signs[name] = {}
            others = [each for each in self.statement.reach - {name} if _is_plain_step(self.plan, each)]
            with suppress(NoAlgebra):
                values = list(on_every_path(lambda path: _above_bounds(self._model(path, others), name)))
                for key in ("real", "positive", "nonnegative") if name not in self.plan.cycles else ():
                    if values and all(getattr(value, f"is_{key}") for value in values):
                        found[key] = True
            # It is shared only now, since the calls may run out before it is complete.
            self.known[name] = found
        return self.signs[name]

    def _holds(self, base: SymbolicMethod) -> bool:
        statement, path = self.statement, base.path
        model = base.with_pins({name: base.term(node, {}) for name, node in statement.fixed_pins.items()})
        local: dict[str, Term] = {}
        for loop in self.claim.loops:
            low, high = (scalar(model.term(end, local)) for end in (loop.low, loop.high))
            is_counted = loop.variable not in self.claim.continuous
            if not is_counted and not path.has_sign(high - low, SIGNS[">="]):
                low, high = high, low
            local[loop.variable] = _within(path, low, high, is_counted)
        pins: dict[str, Term] = {}
        for name, node in self.claim.at.items():
            if name not in statement.fixed_pins:
                (pins if name in statement.pins else local)[name] = model.term(node, dict(local))
        model = model.with_pins(pins)
        if self.claim.when and not model.truth(self.claim.when, local):
            raise Absent
        goals = list(_goals(model, self.claim.that, local))
        _assume_requirements(base)
        return all(follows(goal, signs, path) for goal, signs in goals)


def _above_bounds(model: SymbolicMethod, name: str) -> Expression:
    """Returns the step, with each count such as n >= 1 written as 1 + p."""
    value = scalar(model.named(name))
    for expression, signs in model.path.facts.items():
        shift, symbol = expression.as_coeff_Add()
        if symbol.is_Symbol and shift < 0 and signs <= SIGNS[">="]:
            value = value.xreplace({symbol: model.path.symbol(nonnegative=True) - shift})
    return value


def _within(path: BranchPath, low: Expression, high: Expression, is_counted: bool) -> Expression:
    if is_counted and low.is_Integer and high.is_Integer and 0 <= high - low < _MOST_ENTRIES:
        return low + path.choose(int(high - low) + 1)
    variable = path.symbol(**{"integer" if is_counted else "real": True})
    path.assume(variable - low, SIGNS[">="])
    path.assume(high - variable, SIGNS[">="])
    return variable


def _goals(model: SymbolicMethod, node: Node, local: TermsByName) -> Iterator[Fact]:
    """Returns the signs that must be shown. A statement that is false on this path asks that 1 be 0."""
    match node := tree.ungrouped(node):
        case tree.Compare():
            sides = [model.term(side, local) for side in node.operands]
            for left, sign, right in zip(sides, node.operators, sides[1:], strict=False):
                gap = entrywise(_difference, left, right)
                while isinstance(gap, Vector):
                    if model.path.is_settled:
                        raise NoAlgebra
                    gap = gap.entry(_within(model.path, sympy.S.Zero, gap.length - 1, True))
                yield gap, SIGNS[sign]
        case tree.Logic() if node.operators[0] == "and":
            for operand in node.operands:
                yield from _goals(model, operand, local)
        case tree.Logic():
            if not any(model.truth(operand, local) for operand in node.operands[:-1]):
                yield from _goals(model, node.operands[-1], local)
        case tree.Conditional():
            yield from _goals(
                model, node.then if model.truth(node.condition, local) else node.otherwise, local
            )
        case tree.Not(operand=tree.Group(inner=tree.Compare(operators=(sign,), operands=(left, right)))):
            yield _difference(model.term(left, local), model.term(right, local)), ANY_SIGN - SIGNS[sign]
        case _:
            yield sympy.Integer(not model.truth(node, local)), SIGNS["=="]


def _difference(left: Term, right: Term) -> Expression:
    if isinstance(left, str | bool) and isinstance(right, str | bool):
        return sympy.Integer(left != right)
    return scalar(scalar(left) - scalar(right))


def _assume_requirements(model: SymbolicMethod) -> None:
    """Assumes only the requirements that every case on this path is tested against."""
    model.path.is_settled = True
    for claim in model.plan.spec.claims_of("requires"):
        with suppress(NoAlgebra, Absent):
            if claim.loops or (claim.when and not model.truth(claim.when, {})):
                continue
            for expression, signs in list(_goals(model, claim.that, {})):
                model.path.assume(expression, signs)
