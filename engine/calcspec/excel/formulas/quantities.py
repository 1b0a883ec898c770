"""This module does arithmetic on cells that hold their values in different units.

Each number carries the factor that would make it SI. Factors are multiplied out here, so a formula shows a
conversion only where its units do not already agree.
"""

from __future__ import annotations

import math
import operator
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from fractions import Fraction
from functools import reduce
from typing import NamedTuple

from calcspec.compact import replace
from calcspec.excel.formulas.expressions import (
    NOT_AVAILABLE,
    TRUE,
    CellValue,
    Expr,
    all_of,
    bracketed,
    call,
    choice,
    computed,
    literal,
    negation,
    number_text,
    places,
    reusable,
    strict,
    working,
    written,
)
from calcspec.formula.arithmetic import MIRRORED
from calcspec.formula.residue import RELATIONS, settled, with_slack
from calcspec.render.maths.precedence import Precedence
from calcspec.units import Unit

SI = Fraction(1)

_HIGHEST_FOLDED_POWER = 12
_OPERATORS = {
    "+": (operator.add, "IMSUM", Precedence.SUM),
    "-": (operator.sub, "IMSUB", Precedence.SUM),
    "*": (operator.mul, "IMPRODUCT", Precedence.PRODUCT),
    "/": (operator.truediv, "IMDIV", Precedence.PRODUCT),
}
_CANCELLED, _TINY = 1e-3, 1e-290
_MOST_TERMS = 200


class ResidueCare(IntEnum):
    """This says how much depends on the float residue of a value. A formula stays short where nothing does."""

    NONE = 0
    TIE = 1
    """It is compared or rounded, so a difference of large numbers must be the decimal that it stands for."""
    SIGN = 2
    """It is compared with zero, so no residue at all may pass for a number."""


class CellQuantity(NamedTuple):
    """The value in SI is `expr` times `scale`. For an empty cell, `given` is false and `expr` is an error."""

    expr: Expr
    scale: Fraction = SI
    given: Expr = TRUE

    @property
    def si_value(self) -> CellValue:
        value = self.expr.value
        return value * float(self.scale) if isinstance(value, float | complex) else value

    def at_scale(self, scale: Fraction) -> Expr:
        expr = self.expr
        if (
            self.scale is scale
            or expr.kind in ("truth", "text")
            or expr is NOT_AVAILABLE
            or self.scale == scale
        ):
            return expr
        factor = self.scale / scale
        if expr.is_literal and expr.kind == "number":
            return literal(float(Fraction(repr(expr.value)) * factor))
        for name, convert in (("RADIANS", math.radians), ("DEGREES", math.degrees)):
            if expr.kind == "number" and math.isclose(factor, convert(1), rel_tol=1e-15):
                return call(name, [expr], convert)
        if factor.numerator == 1:
            return binary("/", expr, literal(factor.denominator))
        return binary("*", expr, literal(float(factor)))


UNKNOWN = CellQuantity(NOT_AVAILABLE)
"""This is a value that no formula gives. It also stands for an array or a table whose size is unknown."""


def scale_of(unit: Unit) -> Fraction:
    return Fraction(*unit.ratio)


def shared_scale(parts: Sequence[CellQuantity]) -> Fraction:
    """Returns the scale that needs the fewest conversions."""
    if parts and all(part.scale == parts[0].scale for part in parts[1:]):
        return parts[0].scale
    counts = Counter(
        part.scale for part in parts if not part.expr.is_literal and part.expr is not NOT_AVAILABLE
    )
    if any(part.scale == 1 and part.expr.is_literal and part.expr.value for part in parts):
        counts[SI] += 1
    counts = counts or Counter(part.scale for part in parts)
    return max(counts, key=lambda scale: (counts[scale], scale == 1), default=SI)


def alike(parts: Sequence[CellQuantity], scale: Fraction | None = None) -> tuple[list[Expr], Fraction]:
    scale = scale or shared_scale(parts)
    return [part.at_scale(scale) for part in parts], scale


def binary(sign: str, left: Expr, right: Expr) -> Expr:
    compute, of_complex, binding = _OPERATORS[sign]
    if "complex" in (left.kind, right.kind):
        return call(of_complex, [strict(left), strict(right)], lambda a, b: complex(compute(a, b)), "complex")
    after = Precedence.POWER if binding == Precedence.PRODUCT or right.binding == Precedence.SIGNED else None
    operands = [bracketed(left, binding), bracketed(right, after or Precedence.PRODUCT)]
    found = written(f"{{0}}{sign}{{1}}", operands, computed(compute, operands), binding=binding)
    return replace(found, whole=True) if left.whole and right.whole and sign != "/" else found


def negative(expr: Expr) -> Expr:
    if expr.kind == "complex":
        return binary("-", literal(0), expr)
    if expr.is_literal and expr.number is not None:
        return literal(-expr.number)
    # Excel's minus binds more tightly than its power.
    operand = bracketed(expr, Precedence.ATOM)
    found = written("-{0}", [operand], computed(lambda x: 0.0 - x, [expr]), binding=Precedence.SIGNED)
    return replace(found, whole=expr.whole)


def size_of(expr: Expr) -> Expr:
    if expr.is_literal and isinstance(expr.value, float | complex):
        return literal(abs(expr.value))
    return call("IMABS" if expr.kind == "complex" else "ABS", [expr], abs)


def total(
    terms: Sequence[CellQuantity], signs: Sequence[str], scale: Fraction | None, careful: bool
) -> CellQuantity:
    parts, scale = alike(terms, scale)
    found = reduce(
        lambda left, pair: binary(pair[0], left, pair[1]), zip(signs, parts[1:], strict=True), parts[0]
    )
    return CellQuantity(settled_sum(found, parts, careful), scale)


def settled_sum(found: Expr, terms: Sequence[Expr], careful: bool, cells: Expr | None = None) -> Expr:
    """Rounds a sum to 15 digits of its largest term, if `careful` or if this case needs it.

    Then 25000.7 - 25000.1 is 0.6, as it is in the engine. `cells` is a range that holds the terms.
    """
    largest, number = max(abs(each.number or 0.0) for each in terms), found.number or 0.0
    is_needed = abs(number) < _CANCELLED * largest and settled(number, largest) != number
    if (
        found.kind != "number"
        or found.whole
        or not (careful or is_needed)
        or (terms[_MOST_TERMS:] and not cells)
    ):
        return found
    sizes = (
        [size_of(each) for each in terms] if cells is None else [written("MAX({0}),-MIN({0})", [cells], 0.0)]
    )
    count = 14.0 - math.floor(math.log10(max(largest, _TINY)))
    has_values = all(each.value is not None for each in terms)
    digits = written(
        f"14-INT(LOG10(MAX({places(len(sizes))},{number_text(_TINY)})))", sizes, count if has_values else None
    )
    return call("ROUND", [found, working(digits, "digits")], lambda x, count: round(x, int(count)) + 0.0)


def product(sign: str, left: CellQuantity, right: CellQuantity) -> CellQuantity:
    scale = left.scale if right.scale == 1 else _OPERATORS[sign][0](left.scale, right.scale)
    found = CellQuantity(binary(sign, left.expr, right.expr), scale)
    return (
        found
        if abs(math.log10(scale.numerator) - math.log10(scale.denominator)) < 60
        else CellQuantity(found.at_scale(SI))
    )


def raised_scale(scale: Fraction, exponent: CellValue) -> Fraction | None:
    """Returns a power of a scale, or None if that is not an exact fraction."""
    if scale == 1 or not isinstance(exponent, float) or abs(exponent) > _HIGHEST_FOLDED_POWER:
        return None
    exact = Fraction(exponent).limit_denominator(_HIGHEST_FOLDED_POWER)
    if float(exact) != exponent or not 1e-20 < scale < 1e20:
        return None
    root = Fraction(*(round(part ** (1 / exact.denominator)) for part in scale.as_integer_ratio()))
    return root**exact.numerator if root**exact.denominator == scale else None


def power(base: CellQuantity, exponent: CellQuantity) -> CellQuantity:
    times = exponent.at_scale(SI)
    scale = raised_scale(base.scale, times.value) if times.fixed else None
    return CellQuantity(_raised(base.expr if scale else base.at_scale(SI), times), scale or SI)


def _raised(base: Expr, times: Expr) -> Expr:
    if "complex" in (base.kind, times.kind):
        if times.kind == "number":
            return call("IMPOWER", [strict(base), times], lambda z, n: complex(z) ** n, "complex")
        logarithm = written("IMLN({0})", [strict(base)], 0j, "complex")
        value = computed(lambda z, n: complex(z) ** n, [base, times])
        return written("IMEXP(IMPRODUCT({0},{1}))", [strict(times), logarithm], value, "complex")
    is_positive = base.fixed and (base.number or 0) > 0
    # Excel takes an odd root of a negative number, which the engine refuses, and refuses 0^0.
    is_odd_root = times.fixed and times.number and abs(abs(1 / times.number) % 2 - 1) < 1e-9
    may_be_root = not is_positive and not times.whole and (is_odd_root or not times.fixed)
    may_be_zero = not is_positive and (times.value == 0 or not times.fixed)
    if may_be_root or may_be_zero:
        base, times = reusable(base), reusable(times)
    operands = [bracketed(base, Precedence.ATOM), bracketed(times, Precedence.ATOM)]
    found = written("{0}^{1}", operands, computed(math.pow, operands), binding=Precedence.POWER)
    if may_be_root and not (times.fixed and times.value in (1, -1)):
        has_fraction = TRUE if times.fixed else negation(is_whole(times))
        found = choice(all_of([relation("<", base, literal(0)), has_fraction]), NOT_AVAILABLE, found)
    if may_be_zero:
        found = choice(
            relation("=", times, literal(0)), binary("+", binary("*", literal(0), base), literal(1)), found
        )
    return found


def is_whole(expr: Expr) -> Expr:
    return TRUE if expr.whole else relation("=", expr, call("INT", [expr], lambda x: x // 1))


def relation(sign: str, left: Expr, right: Expr) -> Expr:
    """Writes Excel's own comparison, without any slack."""
    operands = [bracketed(strict(side), Precedence.SUM) for side in (left, right)]
    return written(
        f"{{0}}{sign}{{1}}",
        operands,
        computed(lambda *sides: bool(RELATIONS["==" if sign == "=" else sign](*sides)), operands),
        "truth",
        Precedence.COMPARE,
    )


def compare(sign: str, first: CellQuantity, second: CellQuantity) -> Expr:
    """Compares as the engine does: numbers that almost agree are equal, and upper and lower case differ."""
    if sign == "!=":
        return negation(compare("==", first, second))
    if first.expr.is_literal != second.expr.is_literal:
        (left, right), _ = alike([first, second], (second if first.expr.is_literal else first).scale)
    else:
        (left, right), _ = alike([first, second])
    kinds = {left.kind, right.kind}
    if "text" in kinds:
        return call("EXACT", [strict(left), strict(right)], operator.eq, "truth")
    is_exact = "truth" in kinds or (left.whole and right.whole) or left.is_always(0) or right.is_always(0)
    if is_exact and "complex" not in kinds:
        return relation(sign.replace("==", "="), left, right)
    if (left.is_literal, -len(left.text)) > (
        right.is_literal,
        -len(right.text),
    ) and right.depth + left.is_literal:
        left, right, sign = right, left, MIRRORED[sign]
    if "complex" in kinds and sign != "==":
        return NOT_AVAILABLE
    sign, one, other = with_slack(sign, SlackOperand(left), SlackOperand(reusable(right)))
    return relation(sign, one.expr, other.expr)


@dataclass(frozen=True)
class SlackOperand:
    """This gives a formula the operators that `formula/residue.py` uses, so that the workbook shares the engine's slack."""

    expr: Expr

    def __add__(self, other: SlackOperand) -> SlackOperand:
        return SlackOperand(binary("+", self.expr, other.expr))

    def __radd__(self, number: float) -> SlackOperand:
        return SlackOperand(literal(number)) + self

    def __sub__(self, other: SlackOperand) -> SlackOperand:
        return SlackOperand(binary("-", self.expr, other.expr))

    def __rmul__(self, factor: float) -> SlackOperand:
        return SlackOperand(binary("*", literal(factor), self.expr))

    def __abs__(self) -> SlackOperand:
        return SlackOperand(size_of(self.expr))
