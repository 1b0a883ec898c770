"""This module measures how much of a value is rounding, by computing it again with every operation slightly off.

This is Monte Carlo arithmetic. It sees cancellation wherever it happens, also in an earlier step.
"""

from __future__ import annotations

import random
from collections.abc import Callable
from dataclasses import replace
from functools import reduce
from typing import Any, ClassVar

from calcspec.evaluate.method_scope import MethodScope
from calcspec.evaluate.scope import Scope
from calcspec.formula import arithmetic, tree
from calcspec.formula.evaluator import Locals
from calcspec.formula.functions import called
from calcspec.formula.reductions import is_endless, reduce_over
from calcspec.formula.residue import CLOSE
from calcspec.formula.values import (
    SCALARS,
    Array,
    Lanes,
    Number,
    Real,
    Value,
    absolute,
    as_complex,
    as_numeric,
    entry_by_entry,
    is_lanes,
)
from calcspec.lazy import np
from calcspec.plan.model import KernelPlan

_ROUNDING = 1e-15
_SOLVING = 1e-11
_APPROXIMATING = 1e-8
"""Series, integrals and numerical derivatives are computed to a tolerance."""
_UNDERFLOW = 1e-150
_EXACT_WHOLES = 2.0**50


def shaken(seed: int) -> type[Scope]:
    """Returns a class of scope that shakes the rounding of one calculation.

    Its forks and used methods draw on the same seeded numbers.
    """
    return type("Shaken", (_Shaken,), {"dice": random.Random(seed)})


def largest(value: Value) -> float:
    data = value.data if isinstance(value, Array) else value
    return float(abs(data[data == data]).max(initial=0) if is_lanes(data) else abs(as_complex(data)))


def _inexact(x: complex | Lanes) -> bool | Lanes:
    """Whole numbers are exact, which keeps indices and the exponents of negative numbers whole."""
    return (x.real % 1 != 0) | (x.imag % 1 != 0) | (absolute(x) > _EXACT_WHOLES)


def _entrywise(function: Callable[..., Value], *values: Value) -> Value:
    plain = all(type(value) in SCALARS for value in values)
    return function(*values) if plain else entry_by_entry(function, *values)


class _Shaken(MethodScope):
    dice: ClassVar[random.Random]
    differences: ClassVar[int] = 0
    """This counts the numerical derivatives under way.

    A solver errs alike at neighbouring points, so it is left alone there.
    """

    def _moved(self, x: complex | Lanes, reach: Real) -> Number:
        pick = self.dice
        if not is_lanes(x):
            noise = pick.uniform(0.3, 1) * pick.choice((-1, 1))
            return x + reach * (complex(noise, pick.uniform(-1, 1)) if type(x) is complex else noise)
        return x + reach * np.random.default_rng(pick.getrandbits(32)).uniform(-1, 1, x.shape)

    def _rounded(self, value: Value, share: float = _ROUNDING) -> Value:
        return _entrywise(lambda x: self._moved(x, share * abs(x) * _inexact(x)), value)

    def _blurred(self, value: Value, share: float, floor: float = 0.0) -> Value:
        return _entrywise(lambda x: self._moved(x, share * abs(x) + floor), value)

    def _shaken_sum(self, node: tree.Sum, local: Locals) -> Value:
        def moved(total: complex | Lanes, *terms: complex | Lanes) -> Value:
            inexact = reduce(lambda a, b: a | b, map(_inexact, terms))
            return self._moved(total, _ROUNDING * sum(map(absolute, terms)) * inexact)

        terms = [self.value(operand, local) for operand in node.operands]
        return _entrywise(moved, arithmetic.total(terms, node.operators), *terms)

    def _shaken_product(self, node: tree.Product, local: Locals) -> Value:
        if "@" not in node.operators:
            return self._rounded(self._product(node, local))
        values = [self._rounded(self.value(operand, local)) for operand in node.operands]
        names, held = _held(values)
        floor = _ROUNDING * largest(self._product(replace(node, operands=names), _sizes(held)))
        return self._blurred(self._product(replace(node, operands=names), held), 0.0, floor)

    def _shaken_power(self, node: tree.Power, local: Locals) -> Value:
        base, exponent = self.value(node.base, local), self.value(node.exponent, local)
        whole = _entrywise(lambda x: x if type(x) is complex else _snapped(x), exponent)
        result = self._rounded(arithmetic.power(base, whole))
        return _entrywise(lambda y, x: y + (x != 0) * (abs(y) < _UNDERFLOW) * _UNDERFLOW, result, base)

    def _shaken_call(self, node: tree.Call, local: Locals) -> Value:
        kind = called(node).rounding
        if kind == "none":
            return self._call(node, local)
        values = [self.value(argument, local) for argument in node.arguments]
        if kind != "table":
            values = [self._rounded(value) for value in values]
        names, held = _held(values)
        result = self._call(replace(node, arguments=names), held)
        if kind == "matrix":
            return self._blurred(result, _ROUNDING, _ROUNDING * largest(result))
        if kind in ("sum", "table") or (
            kind == "root" and not largest(as_numeric(_entrywise(_inexact, values[0])) * 1.0)
        ):
            return self._rounded(result)
        return self._blurred(result, _ROUNDING, _UNDERFLOW * (kind == "underflow"))

    def _shaken_reduce(self, node: tree.Reduce, local: Locals) -> Value:
        result = reduce_over(self, node, local)
        if node.operation != "integral" and not any(map(is_endless, node.loops)):
            return result
        found = self.current.truncations.get(node) or self.current.accuracies.get(node)
        return self._blurred(result, _APPROXIMATING, found.error if found else 0.0)

    def _shaken_derivative(self, node: tree.Derivative, local: Locals) -> Value:
        type(self).differences += 1
        try:
            result = self._derivative(node, local)
        finally:
            type(self).differences -= 1
        return result if node.worked else self._blurred(result, _APPROXIMATING)

    def lookup(self, node: tree.Name) -> Value:
        value, owner = super().lookup(node), self.plan.spec.owner(node.name)
        equation = self.plan.spec.equations.get(owner)
        if (
            not equation
            or self.differences
            or owner in self.pins
            or self.plan.type_of(node.name).kind != "number"
        ):
            return value
        if isinstance(self.plan.uses.get(owner), KernelPlan) and isinstance(value, float | complex | Array):
            return self._blurred(value, _SOLVING, _SOLVING * largest(value))
        is_root = equation.has_start or any(each.left and not each.complete for each in equation.branches)
        return (
            self._rounded(value, _SOLVING)
            if is_root and isinstance(value, float | complex | Array)
            else value
        )

    _RULES: ClassVar[dict[type, Callable[[Any, Any, Locals], Value]]] = MethodScope._RULES | {
        tree.Sum: _shaken_sum,
        tree.Product: _shaken_product,
        tree.Power: _shaken_power,
        tree.Call: _shaken_call,
        tree.Reduce: _shaken_reduce,
        tree.Derivative: _shaken_derivative,
        tree.InUnit: lambda self, node, local: self._rounded(
            MethodScope._RULES[tree.InUnit](self, node, local)
        ),
    }


def _snapped(x: float | Lanes) -> Real:
    nearest = (x.real + 0.5) // 1
    return x + (nearest - x) * (absolute(nearest - x) < CLOSE * absolute(x))


def _held(values: list[Value]) -> tuple[tuple[tree.Node, ...], Locals]:
    """Returns names that stand for values already computed, and the locals that hold them."""
    local = {str(position): value for position, value in enumerate(values)}
    return tuple(map(tree.Name, local)), local


def _sizes(local: Locals) -> Locals:
    return {name: _entrywise(abs, value) for name, value in local.items()}
