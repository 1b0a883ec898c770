"""This module shows that an expression is zero, as a polynomial in its symbols, exponentials and roots."""

from __future__ import annotations

import cmath
import math
import random
from collections import Counter
from contextlib import suppress
from typing import Any

import sympy
from sympy.core.function import AppliedUndef
from sympy.functions.elementary.hyperbolic import HyperbolicFunction
from sympy.functions.elementary.trigonometric import TrigonometricFunction
from sympy.polys.rings import PolyRing

from calcspec.formula.symbolic.call_limit import NoAlgebra
from calcspec.formula.symbolic.translation import Expression

_ROUNDS = 3
_SIMPLIFIED_UP_TO = 40
"""This counts operations. On a larger expression, sympy's general simplification takes long and seldom succeeds."""
_HIGHEST_DEGREE = 200
_Ratio = tuple[Any, Counter[Any]]
"""This is a polynomial, over the product of others, each to a power."""


def is_zero(expression: Expression) -> bool:
    """Returns whether the expression is zero wherever it is defined. False only means that it could not be shown."""
    if expression == 0:
        return True
    if _is_plainly_not_zero(expression):
        return False
    rest = expression
    with suppress(NoAlgebra):
        for _ in range(_ROUNDS):
            # Writing the generators back lets sympy see that a root squared is its radicand.
            rest, before = _numerator(_prepared(rest)), rest
            if rest == 0:
                return True
            if rest == before:
                break
    return bool(sympy.count_ops(expression) <= _SIMPLIFIED_UP_TO and sympy.simplify(expression) == 0)


def _is_plainly_not_zero(expression: Expression) -> bool:
    """Tries the expression with numbers, which spares the algebra when it cannot succeed."""
    pick = random.Random(0)
    values: dict[Expression, complex] = {}

    def number(part: Expression) -> tuple[complex, float]:
        """Returns the value, and the size of the terms that make it."""
        if part.is_Symbol or isinstance(part, AppliedUndef):
            if part not in values:
                size = pick.randint(2, 4) if part.is_integer else pick.uniform(0.6, 1.4)
                values[part] = -size if part.is_nonpositive else size
            return values[part], abs(values[part])
        if not part.args:
            return complex(part), abs(complex(part))
        numbers, sizes = zip(*map(number, part.args), strict=True)
        if part.is_Add or part.is_Mul:
            return (sum(numbers), sum(sizes)) if part.is_Add else (math.prod(numbers), math.prod(sizes))
        if part.is_Pow:
            value = complex(numbers[0]) ** numbers[1]
        else:
            value = (
                abs(*numbers)
                if isinstance(part, sympy.Abs)
                else getattr(cmath, type(part).__name__)(*numbers)
            )
        return value, abs(value) + 1e-6 * (not part.is_Pow)

    try:
        value, size = number(expression)
    except (ArithmeticError, AttributeError, TypeError, ValueError):
        return False
    return bool(abs(value) > 1e-6 * size)


def _prepared(expression: Expression) -> Expression:
    """Gives one spelling to each root and each exponential."""

    def split_root(power: Expression) -> Expression:
        return sympy.expand_power_base(sympy.factor(power.base) ** power.exp, deep=False)

    expression = expression.replace(lambda part: part.is_Pow and not part.exp.is_Integer, split_root)
    expression = expression.replace(sympy.log, lambda x: sympy.expand_log(sympy.log(sympy.factor(x))))
    return expression.replace(
        lambda part: isinstance(part, HyperbolicFunction | TrigonometricFunction),
        lambda part: part.rewrite(sympy.exp, deep=False),
    )


def _numerator(expression: Expression) -> Expression:
    powers: dict[Expression, list[tuple[tuple[Expression, Expression], Expression]]] = {}
    """For each part that is not a sum or a product, this holds its factors: a base to a term, to a rational power."""

    def collect(part: Expression) -> None:
        if part.is_Add or part.is_Mul:
            for each in part.args:
                collect(each)
        elif part.is_Pow and part.exp.is_Integer:
            collect(part.base)
        elif not part.is_Rational and part not in powers:
            base, exponent = part.as_base_exp()
            terms = (term.as_coeff_Mul(rational=True) for term in sympy.Add.make_args(sympy.expand(exponent)))
            powers[part] = [((base, term), share) for share, term in terms]

    collect(expression)
    parts: dict[tuple[Expression, Expression], int] = {}
    for key, share in (factor for factors in powers.values() for factor in factors):
        parts[key] = math.lcm(parts.get(key, 1), share.q)
    if not parts:
        return expression
    ring = PolyRing([f"g{position}" for position in range(len(parts))], sympy.QQ)
    generators = dict(zip(parts, ring.gens, strict=True))

    def ratio(part: Expression) -> _Ratio:
        if part.is_Rational:
            return ring(part), Counter()
        if part.is_Add:
            return _sum([ratio(each) for each in part.args])
        if part.is_Mul:
            return _product([ratio(each) for each in part.args])
        if part not in powers:
            return _raised(ratio(part.base), int(part.exp))
        return _product(
            [_raised((generators[key], Counter()), int(share * parts[key])) for key, share in powers[part]]
        )

    return ratio(expression)[0].as_expr(*(base ** (term / count) for (base, term), count in parts.items()))


def _sum(ratios: list[_Ratio]) -> _Ratio:
    common: Counter[Any] = Counter()
    for _, below in ratios:
        common |= below
    return sum(above * _expanded(common - below) for above, below in ratios), common


def _product(ratios: list[_Ratio]) -> _Ratio:
    return math.prod(above for above, _ in ratios), sum((below for _, below in ratios), Counter())


def _raised(ratio: _Ratio, power: int) -> _Ratio:
    above, below = ratio
    if abs(power) > _HIGHEST_DEGREE or (power < 0 and not above):
        raise NoAlgebra
    if power < 0:
        above, below = above.ring.one * _expanded(below), Counter([above])
    return above ** abs(power), Counter({factor: count * abs(power) for factor, count in below.items()})


def _expanded(factors: Counter[Any]) -> Any:
    return math.prod(factor**count for factor, count in factors.items())
