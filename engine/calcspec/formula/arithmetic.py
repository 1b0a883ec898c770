"""This module computes operators and scalar functions for single numbers, arrays and lanes alike.

Decimal inputs are not exact in binary. Sums, comparisons, rounding and the circular functions here all
ignore that residue, so that a spec decides as a calculator would.
"""

from __future__ import annotations

import cmath
import math
import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import reduce

from calcspec.diagnostics import fault
from calcspec.formula.residue import (
    CLOSE,
    RELATIONS,
    RESIDUE,
    rounding_slack,
    settle_each,
    settled,
    with_slack,
)
from calcspec.formula.values import (
    SCALARS,
    Array,
    Number,
    Numeric,
    Real,
    Value,
    absolute,
    as_array,
    as_lanes,
    as_number,
    as_numeric,
    as_real,
    entry_by_entry,
    first_varying,
    has_gaps,
    is_complex,
    is_scalar,
    is_varying,
)
from calcspec.lazy import np

MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "==", "!=": "!="}
"""This maps the sign of a comparison to the sign that it has once its sides have changed places."""


def total(terms: Sequence[Value], signs: Sequence[str]) -> Numeric:
    """Returns the first term, plus or minus each of the others."""
    if len(terms) == 2 and type(one := terms[0]) is float and type(other := terms[1]) is float:
        return settled(one + other if signs[0] == "+" else one - other, max(abs(one), abs(other)))
    plain = [term for term in terms if isinstance(term, (float, complex))]
    if len(plain) < len(terms):
        return as_numeric(entry_by_entry(lambda *parts: _array_total(parts, signs), *terms))
    result, largest = _signed_sum(plain, signs), max(map(abs, plain))
    if isinstance(result, float):
        return settled(result, largest)
    return 0j if absolute(result) < RESIDUE * largest else result


def _signed_sum(terms: Sequence[Number], signs: Sequence[str]) -> Number:
    result = terms[0]
    for place, sign in enumerate(signs, 1):
        result = result + terms[place] if sign == "+" else result - terms[place]
    return result


def _array_total(terms: Sequence[Number], signs: Sequence[str]) -> Number:
    if (varying := first_varying(terms)) is not None:
        return varying.total(terms, signs)
    larger: Callable[..., Real] = np.maximum
    largest = as_lanes(reduce(larger, map(absolute, terms)))
    return settle_each(as_lanes(_signed_sum(terms, signs)), largest)


def power(base: Value, exponent: Value) -> Value:
    if not (isinstance(base, (float, complex)) and isinstance(exponent, (float, complex))):
        return entry_by_entry(operator.pow, base, exponent)
    result = base**exponent
    if type(result) is complex and type(base) is float and type(exponent) is float:
        raise fault(
            f"the negative number {base:.6g} has no real power {exponent:.6g}",
            hint="look at the sign of the base; add 0j to it if a complex result is meant",
        )
    return result


def compare(sign: str, left: Value, right: Value) -> Value:
    if type(left) is float and type(right) is float and math.isfinite(left + right):
        sign, left, right = with_slack(sign, left, right)
        return RELATIONS[sign](left, right)
    if is_scalar(left) and is_scalar(right):
        if isinstance(left, (str, bool)) or isinstance(right, str):
            return (left == right) == (sign == "==")
        if sign not in ("==", "!="):
            require_real(f"`{sign}`", left, right)
        if cmath.isfinite(left) and cmath.isfinite(right):
            sign, left, right = with_slack(sign, left, right)
        return RELATIONS[sign](left, right)
    return entry_by_entry(lambda a, b: _array_compare(sign, a, b), left, right)


def _array_compare(sign: str, left: Value, right: Value) -> Value:
    if (varying := first_varying([left, right])) is not None:
        return varying.compare(sign, left, right)

    left, right = np.asarray(left), np.asarray(right)
    if has_gaps(left) or has_gaps(right):
        raise fault("an empty cell cannot be compared", hint="test the cell with given(…) first")
    if sign not in ("==", "!="):
        require_real(f"`{sign}`", left, right)
    if left.dtype.kind not in "fc":
        return RELATIONS[sign](left, right)
    with np.errstate(invalid="ignore"):
        exact, one, other = with_slack(sign, left, right)
        holds = RELATIONS[exact](one, other)
    is_finite = np.isfinite(right)
    return holds if is_finite.all() else np.where(is_finite, holds, RELATIONS[sign](left, right))


def require_real(what: str, *operands: Value) -> None:
    if any(map(is_complex, operands)):
        raise fault(
            f"{what} needs real numbers, and this is complex", hint="take re(…), im(…) or abs(…) first"
        )


def elementary(name: str, numpy_name: str = "") -> Callable[[Value], Value]:
    """Builds a function that `math`, `cmath` and numpy all have. A real argument never gives a complex result."""
    of_real: Callable[[float], float] = getattr(math, name)
    of_complex: Callable[[complex], complex] = getattr(cmath, name)

    def compute(x: Value) -> Value:
        if type(x) is float:
            return of_real(x)
        if type(x) is complex:
            return of_complex(x)
        return entry_by_entry(getattr(np, numpy_name or name), x)

    return compute


def circular(name: str) -> Callable[[Value], Value]:
    """Builds sin or cos so that it is exactly zero at the multiples of a right angle where it should be."""
    plain = elementary(name)
    of_real: Callable[[float], float] = getattr(math, name)

    def compute(x: Value) -> Value:
        if type(x) is float:
            return 0.0 if abs(result := of_real(x)) < RESIDUE * abs(x) else result + 0.0
        return entry_by_entry(compute, x) if isinstance(x, Array) else _without_residue(plain(x), x)

    return compute


def _without_residue(result: Value, x: Value) -> Value:
    number = as_number(result)
    return number * (absolute(number) >= RESIDUE * absolute(as_number(x))) + 0.0


sin, cos = circular("sin"), circular("cos")


def tan(x: Value) -> Value:
    return as_numeric(sin(x)) / as_numeric(cos(x))


def inverse_circular(name: str) -> Callable[[Value], Value]:
    """Builds asin or acos so that an argument just beyond 1, through rounding, counts as 1."""
    plain = elementary(name, "arc" + name[1:])

    def compute(x: Value) -> Value:
        if isinstance(x, Array):
            return entry_by_entry(compute, x)
        if is_complex(x):
            return plain(x)
        size = absolute(ratio := as_real(x))
        over = (size > 1) * (size < 1 + CLOSE)
        return plain(ratio / (1 + over * (size - 1)))

    return compute


def paired(of_scalars: Callable[..., Value], numpy_name: str, real: bool = False) -> Callable[..., Value]:
    """Builds a function from its scalar form and the name of the same function in numpy."""

    def compute(*operands: Value) -> Value:
        if real:
            require_real("this function", *operands)
        if all(type(operand) in SCALARS for operand in operands):
            return of_scalars(*operands)
        return entry_by_entry(getattr(np, numpy_name), *operands)

    return compute


def extreme(name: str) -> Callable[..., Value]:
    """Builds min or max, which compares several values entry by entry, or the entries of one array."""
    choose = min if name == "min" else max

    def of_scalars(a: float, b: float) -> float:
        return choose(a, b) if a == a and b == b else math.nan

    of_two = paired(of_scalars, name + "imum", real=True)

    def compute(*operands: Value) -> Value:
        if len(operands) == 2 and type(a := operands[0]) is float and type(b := operands[1]) is float:
            return of_scalars(a, b)
        if len(operands) > 1:
            return reduce(of_two, operands)
        require_real(name, *operands)
        data = as_array(operands[0]).data
        if not data.size:
            raise fault(f"there is no {name} of nothing", hint="test with count(…) first")
        found: Value = reduce(of_two, data.flat) if is_varying(*operands) else getattr(data, name)().item()
        return found

    return compute


def rounding(name: str) -> Callable[..., Value]:
    """Builds round, floor or ceil, which rounds to a multiple of a step. `round` takes halves away from zero."""

    def compute(x: Value, step: Value = 1.0) -> Value:
        if isinstance(x, Array) or isinstance(step, Array):
            return entry_by_entry(compute, x, step)
        require_real(name, x, step)
        if type(step) is not float:
            singly = np.vectorize(lambda a, b: compute(float(a), float(b)), otypes=[float])
            return as_lanes(singly(x, step))
        if step <= 0:
            raise fault(f"the step of {name} must be above zero", hint="give a positive step, such as 50[mm]")
        steps = as_real(x) / step
        slack = rounding_slack(steps)
        if name == "round":
            count = (absolute(steps) + 0.5 + slack) // 1 * (1 - 2 * (steps < 0))
        else:
            count = (steps + slack) // 1 if name == "floor" else -((slack - steps) // 1)
        # The decimal value of the step is used, so that 3 steps of 0.1 are exactly 0.3.
        exact = Fraction(repr(step))
        if exact.denominator > 10**12:
            return count * step + 0.0
        return count * float(exact.numerator) / float(exact.denominator) + 0.0

    return compute
