"""This module estimates how much of an equation's residual is rounding, and notes its divisors.

Beside a hole such as 0/0 the residual is mere noise, and may be zero or change its sign anywhere. The search
uses these estimates to tell such a place from a root.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Container, Mapping
from contextlib import suppress

from calcspec.compact import NamedTuple
from calcspec.diagnostics import CalcError
from calcspec.evaluate.failures import Unavailable
from calcspec.evaluate.observations import Notes
from calcspec.evaluate.scope import Scope
from calcspec.formula import tree
from calcspec.formula.arithmetic import power, total
from calcspec.formula.evaluator import Locals
from calcspec.formula.functions import called
from calcspec.formula.residue import REACH, RESIDUE
from calcspec.formula.tree import UNKNOWN, Node
from calcspec.formula.values import NotInLanes
from calcspec.spec.model import Branch, Equation


class NoiseEstimate(NamedTuple):
    value: float
    noise: float
    divisors: Mapping[int, float]
    """These are the values of the divisors, by the identity of their nodes."""


class _Noisy(NamedTuple):
    value: float
    noise: float


_Arguments = Mapping[str, _Noisy]


def probe(
    scope: Scope, left: Node, right: Node, local: Locals, through: Container[str] = ()
) -> NoiseEstimate | None:
    """Computes `left` minus `right` with its noise, or returns None if that is no real number.

    The steps in `through` are followed into their own formulas.
    """
    walk = _NoiseWalk(scope, through)
    with (
        suppress(CalcError, Unavailable, ArithmeticError, ValueError, NotInLanes, RecursionError),
        scope.noting(Notes()),
    ):
        one, other = (walk.noisy(side, local, {}) for side in (left, right))
        noise = one.noise + other.noise + RESIDUE * max(abs(one.value), abs(other.value))
        return NoiseEstimate(one.value - other.value, noise, walk.divisors)
    return None


def probe_branch(
    scope: Scope, branch: Branch, local: Locals, through: Container[str] = ()
) -> NoiseEstimate | None:
    """`local` has the unknown. A plain formula has the unknown on its left."""
    return probe(scope, branch.left or tree.Unknown(tree.Name(UNKNOWN)), branch.formula, local, through)


class _NoiseWalk:
    def __init__(self, scope: Scope, through: Container[str]) -> None:
        self.scope, self.through = scope, through
        self.divisors: dict[int, float] = {}
        self.steps: dict[str, _Noisy] = {}

    def noisy(self, node: Node, local: Locals, arguments: _Arguments) -> _Noisy:
        def parts(nodes: tuple[Node, ...]) -> list[_Noisy]:
            return [self.noisy(each, local, arguments) for each in nodes]

        self.scope.work.spend(1)
        match node := tree.ungrouped(node):
            case tree.Name() if node.name in arguments:
                return arguments[node.name]
            case tree.Name() if node.name not in local and node.name in self.through:
                if node.name not in self.steps and (formula := self._formula(node.name, {})):
                    self.steps[node.name] = self.noisy(formula, {}, {})
                if node.name in self.steps:
                    return self.steps[node.name]
            case tree.Negate():
                value, noise = self.noisy(node.operand, local, arguments)
                return _Noisy(-value, noise)
            case tree.InUnit() | tree.OfUnit():
                value, noise = self.noisy(node.operand, local, arguments)
                convert = node.unit.from_si if isinstance(node, tree.InUnit) else node.unit.to_si
                return _Noisy(convert(value), abs(convert(noise) - convert(0.0)))
            case tree.Conditional() if isinstance(holds := self.scope.branch(node.condition, local), bool):
                return self.noisy(node.then if holds else node.otherwise, local, arguments)
            case tree.Sum():
                values, noises = zip(*parts(node.operands), strict=True)
                return _Noisy(
                    _real(total(values, node.operators)), sum(noises) + REACH * max(map(abs, values))
                )
            case tree.Product() if "@" not in node.operators:
                return self._product(node, parts(node.operands))
            case tree.Power():
                base, exponent = parts((node.base, node.exponent))
                if exponent.value < 0:
                    self.divisors[id(node)] = base.value
                return _spread(power, [base, exponent])
            case tree.Call() if called(node).arrays == "entrywise":
                with suppress(NotInLanes):
                    result = _spread(called(node).compute, parts(node.arguments))
                    if called(node).angle == "takes" and abs(result.value) > 1:
                        # A tangent divides by a cosine.
                        self.divisors[id(node)] = 1 / result.value
                    return result
            case tree.Apply():
                equation = self.scope.plan.spec.equations.get(node.function.name)
                with suppress(NotInLanes):
                    if equation and (found := self._applied(equation, parts(node.arguments))):
                        return found
        value = _real(self.scope.branch(node, local))
        return _Noisy(
            value, 0.0 if isinstance(node, tree.Name | tree.Number | tree.Unknown) else REACH * abs(value)
        )

    def _product(self, node: tree.Product, factors: list[_Noisy]) -> _Noisy:
        value, noise = factors[0]
        for sign, operand, (factor, error) in zip(
            node.operators, node.operands[1:], factors[1:], strict=True
        ):
            if sign == "*":
                value, noise = value * factor, noise * (abs(factor) + error) + abs(value) * error
            else:
                self.divisors[id(operand)] = factor
                value, noise = value / factor, (noise + abs(value / factor) * error) / abs(factor)
        return _Noisy(value, noise + RESIDUE * abs(value))

    def _applied(self, equation: Equation, given: list[_Noisy]) -> _Noisy | None:
        arguments = dict(zip(equation.arguments, given, strict=True))
        local = {name: each.value for name, each in arguments.items()}
        formula = self._formula(equation.name, local)
        return self.noisy(formula, local, arguments) if formula else None

    def _formula(self, name: str, local: Locals) -> Node | None:
        """Returns the formula that gives this step or function here, if it is a plain one."""
        equation = self.scope.plan.spec.equations.get(name)
        if not equation or equation.loops or name in self.scope.pins or self.scope.is_overridden(equation):
            return None
        branch = equation.first_branch(lambda when: self.scope.branch(when, local) is True)
        return branch.formula if branch and not branch.left else None


def _real(value: object) -> float:
    if not isinstance(value, float) or math.isnan(value):
        raise NotInLanes
    return value


def _spread(function: Callable[..., object], arguments: list[_Noisy]) -> _Noisy:
    """Returns a function's value, and how far the noise of each argument moves it."""
    values = [each.value for each in arguments]
    result = _real(function(*values))
    noise = RESIDUE * abs(result)
    for position, (value, error) in enumerate(arguments):
        moves = [0.0]
        for moved in (value - error, value + error) if error else ():
            with suppress(CalcError, ArithmeticError, ValueError, NotInLanes):
                moves.append(
                    abs(_real(function(*values[:position], moved, *values[position + 1 :])) - result)
                )
        noise += max(moves)
    return _Noisy(result, noise)
