"""This module gives each part of a formula its meaning, as the checker gives it its dimension."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

from calcspec.compact import NamedTuple, replace
from calcspec.formula import tree
from calcspec.formula.constants import exact_value
from calcspec.formula.kinds import angles, cycles, ratios, temperatures
from calcspec.formula.kinds.terms import Doubts, KindedTerm, Meeting, both_readings, constants_of, is_near
from calcspec.formula.meaning import PLAIN, Meaning, bare, is_absolute, meaning_of
from calcspec.formula.tree import Node
from calcspec.formula.types import NUMBER, Type
from calcspec.units import DIMENSIONLESS, Dimension, Unit

_COUNTS = (100.0, 1000.0, 1e6, angles.DEGREES_IN_A_RADIAN)
_HALF_THE_LEAST_COUNT = min(_COUNTS) / 2
_KEEP_THEIR_MEANING = frozenset([tree.Name, tree.Group, tree.Sum])
_SPANS_IN_DEGREES = (45, 60, 90, 180, 360)


class Traits(NamedTuple):
    """This is what the table of functions says of the function that is called."""

    angle: str
    degree: Fraction | None
    has_step: bool
    is_entrywise: bool
    adds_up: bool


def term_of(node: Node, found: Type, power: int = 1) -> KindedTerm:
    dimension = found.dimension if isinstance(found.dimension, Dimension) else None
    return KindedTerm(node, found.meaning, dimension, found.unit, power)


class Kinds:
    def __init__(self, terms_of: angles.TermsOf) -> None:
        self.doubts = Doubts()
        self.terms_of = terms_of
        self._seen: dict[int, tuple[Node, Type]] = {}

    def follow(self, node: Node, found: Type, traits: Traits | None = None) -> Type:
        """Returns `found` with its meaning. The parts of `node` have been followed already."""
        if found.kind != "number":
            return found
        if type(node) is tree.Number and isinstance(node.value, float) and not node.unit:
            found = _type_of_a_bare_number(node.value)
        elif type(node) not in _KEEP_THEIR_MEANING:
            whole = term_of(node, found)
            meaning = self._call(whole, traits) if traits else self._meaning(whole)
            found = found if meaning is found.meaning else replace(found, meaning=meaning)
        self._seen[id(node)] = node, found
        return found

    def _term(self, node: Node, power: int = 1) -> KindedTerm:
        """Returns what `follow` found for this node. A lone 0 has not been followed, since it fits anything."""
        seen = self._seen.get(id(node))
        return term_of(*seen, power) if seen else KindedTerm(node, PLAIN, None, None, power)

    def _meaning(self, whole: KindedTerm) -> Meaning:
        node, meaning = whole.node, whole.meaning
        match node:
            case tree.Product():
                return self._product(whole, self._factors(node, 1))
            case tree.Number(value=float(value)) if whole.dimension == temperatures.TEMPERATURE:
                is_kelvins = meaning.flavour == "kelvin" and is_absolute(value)
                return replace(meaning, usual=value, level="absolute" if is_kelvins else meaning.level)
            case tree.Number(value=float(value)) if meaning.is_degrees and is_near(value, 2 * math.pi):
                return replace(meaning, pis=1)
            case tree.Constant(name="pi"):
                return Meaning(constant=math.pi, pis=1)
            case tree.Negate():
                constant, weight = meaning.constant, meaning.weight
                return replace(meaning, constant=constant and -constant, weight=weight and -weight)
            case tree.Power():
                exponent = exact_value(node.exponent)
                return self._power(whole, self._term(node.base), exponent, self._term(node.exponent))
            case tree.InUnit():
                is_scaled = node.unit.dimension == DIMENSIONLESS
                return Meaning(is_bare=True, counts=1 / node.unit.scale if is_scaled else 1.0)
            case tree.OfUnit():
                operand = self._term(node.operand)
                if operand.meaning.is_angle and meaning.is_degrees:
                    self.doubts.add("kind_degrees_converted", whole, name=operand.text)
                return meaning if node.unit.factors else Meaning(is_bare=True, is_weighted=True)
            case tree.Reduce(operation="sum"):
                return replace(meaning, constant=None, weight=None)
            case tree.Reduce() | tree.Index():
                return replace(meaning, constant=None)
        return meaning

    def _factors(self, node: tree.Product, power: int) -> list[KindedTerm]:
        factors = []
        for sign, operand in zip(("*", *node.operators), node.operands, strict=True):
            inner, term = tree.ungrouped(operand), self._term(operand, -power if sign == "/" else power)
            if isinstance(inner, tree.Product) and term.meaning.constant is None:
                factors += self._factors(inner, term.power)
            else:
                factors.append(term)
        return factors

    def _product(self, whole: KindedTerm, factors: Sequence[KindedTerm]) -> Meaning:
        meanings = [each.meaning for each in factors]
        variables = [each for each in meanings if each.constant is None]
        is_bare = all(each.is_bare for each in meanings)
        usual = _product_of([(each.meaning.usual, each.power) for each in factors]) if is_bare else None
        if not variables:
            constant = _product_of([(each.meaning.constant, each.power) for each in factors])
            pis = sum(each.meaning.pis * each.power for each in factors)
            return Meaning(is_bare=is_bare, constant=constant, usual=usual, pis=pis)
        is_weighted, counts = len(variables) > 1 or variables[0].is_weighted, _counts(factors)
        has_no_kind = whole.dimension != DIMENSIONLESS and not any(map(_has_kind, factors))
        if has_no_kind and whole.dimension and not (is_bare or is_weighted) and counts == 1:
            return PLAIN
        found = Meaning(is_bare=is_bare, usual=usual, is_weighted=is_weighted, counts=counts)
        if has_no_kind:
            return found
        is_angle, degrees = angles.of_product(self.doubts, whole, factors)
        unit = ratios.of_product(self.doubts, whole, factors)
        found = replace(found, unit=degrees or unit, is_angle=is_angle, is_bare=is_bare and not is_angle)
        found = cycles.of_product(self.doubts, whole, factors, found)
        return temperatures.of_product(self.doubts, whole, factors, found)

    def _power(
        self, whole: KindedTerm, base: KindedTerm, exact: Fraction | None, exponent: KindedTerm | None = None
    ) -> Meaning:
        temperatures.not_linear(self.doubts, whole, base, is_radiation=exact == 4)
        meaning, power = base.meaning, float(exact or 0)
        is_bare = meaning.is_bare and (exponent is None or exponent.meaning.is_bare)
        # √(k/m) is in radians per second, whatever unit it is then shown in.
        is_natural = power == 0.5 and whole.dimension == cycles.PER_TIME and not meaning.cycles
        return Meaning(
            # A root or a power of a small ratio is small too, so a number above 1 beside it is in the same doubt.
            unit=meaning.unit if meaning.is_ratio and power > 0 else None,
            is_bare=is_bare,
            constant=_product_of([(meaning.constant, power)]) if exact else None,
            usual=_product_of([(meaning.usual, power)]) if exact and is_bare else None,
            is_weighted=meaning.constant is None,
            cycles=meaning.cycles * power,
            radians=meaning.radians * power or float(is_natural and not _has_constant(base.node)),
            pis=meaning.pis * power,
        )

    def _call(self, whole: KindedTerm, traits: Traits) -> Meaning:
        call = whole.node
        assert isinstance(call, tree.Call)
        arguments = [self._term(each) for each in call.arguments]
        first = arguments[0]
        if traits.angle == "gives":
            return Meaning(is_angle=True)
        if traits.has_step and len(arguments) == 1:
            ratios.rounded_to_one(self.doubts, whole, first)
            angles.rounded_to_one(self.doubts, whole, first)
            return replace(first.meaning, constant=None) if first.meaning.is_bare else whole.meaning
        if traits.adds_up and traits.degree is None:
            return replace(whole.meaning, constant=None, weight=None)
        if not traits.is_entrywise or traits.degree == 1:
            return replace(whole.meaning, constant=None)
        if traits.degree is not None:
            return self._power(whole, first, traits.degree) if traits.degree else PLAIN
        if traits.angle == "takes":
            angles.as_argument(self.doubts, call, first)
        if traits.angle == "takes" or any(map(_is_imaginary, tree.walk(first.node))):
            cycles.as_angle(self.doubts, first)
            return PLAIN
        temperatures.not_linear(self.doubts, whole, first)
        return Meaning(is_bare=first.meaning.is_bare, is_weighted=True)

    def meet(self, parts: Sequence[tuple[Node, Type]], how: Meeting, signs: Sequence[str] = ()) -> Meaning:
        """Returns the meaning of a sum of `parts`, or of a choice among them."""
        if all(found.meaning is PLAIN for _, found in parts):
            return PLAIN
        powers = [-1 if sign == "-" else 1 for sign in ("+", *signs)] if signs else [1] * len(parts)
        terms = [term_of(*part, power) for part, power in zip(parts, powers, strict=True)]
        if all(each.meaning is PLAIN or (each.dimension and each.meaning == PLAIN) for each in terms):
            return PLAIN
        if how == "comparison":
            terms = [each._replace(meaning=self._settled(each, "")) for each in terms]
        angles.meet(self.doubts, terms, how, self.terms_of)
        ratios.meet(self.doubts, terms, how)
        cycles.meet(self.doubts, terms)
        merged = _merged(terms, how)
        if not any(each.meaning.level for each in terms):
            return merged
        if how == "sum":
            return temperatures.of_sum(self.doubts, terms, merged)
        return temperatures.meet(self.doubts, terms, merged)

    def declare(self, node: Node, found: Type, wanted: Type) -> None:
        """Checks `node` against the declaration `wanted`, which is that of an equation, an argument or an input."""
        term, target = term_of(node, found), term_of(tree.Name(""), wanted)
        if found.kind != "number" or wanted.unit is None:
            return
        angles.declare(self.doubts, term, target, self.terms_of)
        cycles.declare(self.doubts, term, target)
        temperatures.declare(self.doubts, term, target)
        if target.meaning.is_ratio:
            ratios.declare(self.doubts, term, wanted.unit)
        elif target.meaning.is_bare and (target.meaning.usual or 0) >= 2:
            unit = term.meaning.unit
            if unit and unit.dimension == DIMENSIONLESS:
                size = target.meaning.usual or 0
                parts = both_readings(target, unit) | {"value": f"{size * unit.scale:.4g}"}
                self.doubts.add("kind_passed_bare", term, **parts)

    def _settled(self, term: KindedTerm, name: str) -> Meaning:
        if term.meaning is PLAIN and term.dimension:
            return PLAIN
        term = term._replace(meaning=cycles.settle(self.doubts, term, name))
        return temperatures.settle(self.doubts, term)

    def settle(self, node: Node, found: Type, name: str, unit: Unit | None) -> Type:
        """Raises the doubts that remain about `node`, the whole formula of `name`.

        No later factor can cancel or convert what it holds.
        """
        if found.meaning is PLAIN and isinstance(found.dimension, Dimension):
            return found
        term = term_of(node, found)._replace(unit=unit)
        return replace(found, meaning=self._settled(term, name.rpartition(".")[2]))


def named(found: Type, unit: Unit | None, name: str, words: str, is_fixed: bool) -> Meaning:
    """Returns the meaning of an equation's name. A declared unit says more than the formula does."""
    meaning = found.meaning
    if found.dimension == temperatures.TEMPERATURE:
        return temperatures.named(meaning, unit, name, words)
    if unit is not None and unit.factors:
        own = meaning_of(unit)
        is_rate = own is PLAIN and unit.dimension != DIMENSIONLESS
        return Meaning(cycles=meaning.cycles, radians=meaning.radians) if is_rate else own
    if unit is not None:
        meaning = replace(meaning, unit=None, is_stated=False)
    return meaning if is_fixed else replace(meaning, constant=None)


def as_argument(passed: Meaning) -> Meaning:
    """Returns what an argument without a unit knows of the value that is passed for it."""
    if passed.is_angle and not passed.is_ratio:
        return Meaning(is_angle=True)
    return passed if passed.is_ratio or (passed.is_bare and (passed.usual or 0) > 1) else PLAIN


def of_range(spanned: Meaning, is_counted: bool) -> Meaning:
    """Returns the meaning of a range's variable.

    A range of bare numbers may be one of degrees only if it ends at 45, 60, 90, 180 or 360.
    """
    if spanned.is_bare and spanned.usual in _SPANS_IN_DEGREES:
        return bare(spanned.usual)
    return (
        bare(1.0) if is_counted else PLAIN if spanned.is_bare else replace(spanned, constant=None, usual=None)
    )


@lru_cache(maxsize=1024)
def _type_of_a_bare_number(value: float) -> Type:
    return replace(NUMBER, meaning=bare(value, is_fixed=True))


def _has_kind(term: KindedTerm) -> bool:
    """Returns whether any rule of angles, ratios, cycles or temperatures can apply to it."""
    meaning = term.meaning
    return bool(meaning.unit or meaning.is_angle or meaning.cycles or meaning.radians or meaning.level)


def _merged(terms: Sequence[KindedTerm], how: Meeting) -> Meaning:
    meanings = [each.meaning for each in terms if each.dimension is not None or each.meaning is not PLAIN]
    is_bare = all(each.is_bare for each in meanings)
    has_one = how == "sum" and any(each.constant == 1 for each in meanings)
    # 1 + μ·α is not an angle, and 1 + 10·h is not a percentage. However, 1 − n is a percentage.
    measured = [each for each in meanings if not (has_one and (each.is_weighted or not each.is_stated))]
    leading = next((each for each in measured if each.is_degrees), None)
    leading = leading or next((each for each in measured if each.unit), PLAIN)
    if has_one and leading.is_ratio and all(each.power > 0 for each in terms):
        leading = PLAIN
    constant, usual = None, max((each.usual or 0 for each in meanings), default=0) if is_bare else None
    if how == "sum" and all(each.constant is not None for each in meanings):
        constant = sum((each.meaning.constant or 0) * each.power for each in terms)
        usual = abs(constant) if is_bare else None
    elif how == "sum" and is_bare:
        usual = abs(sum((each.meaning.usual or 0) * each.power for each in terms))
    return Meaning(
        leading.unit,
        any(each.is_stated for each in measured if each.flavour == leading.flavour and leading.unit),
        is_bare,
        constant,
        usual,
        is_weighted=any(each.is_weighted for each in meanings if is_bare) or leading.is_weighted,
        counts=next((each.counts for each in meanings if each.counts != 1), 1.0),
        is_angle=any(each.is_angle for each in measured),
        cycles=next((each.cycles for each in meanings if each.cycles), 0.0),
        radians=next((each.radians for each in meanings if each.radians), 0.0),
        needs_radians=any(each.needs_radians for each in meanings),
    )


def _counts(factors: Sequence[KindedTerm]) -> float:
    """Returns the scale of a product: 100 for `100*As/Ac` and `rho/1[%]`, and 1 once it is divided by 100 again."""
    constants = constants_of(factors)
    inherited = units = 1.0
    for each in factors:
        inherited *= each.meaning.counts**each.power
        if each.unit and type(each.node) is not tree.Name and each.text.startswith("1["):
            units *= each.unit.scale**each.power if each.unit.dimension == DIMENSIONLESS else 1.0
    sizes = [inherited * units * math.prod(constants)]
    if inherited == units == 1 and min(constants, default=0) > 0.1:
        sizes += constants
    for size in sizes:
        for count in _COUNTS if size > _HALF_THE_LEAST_COUNT else ():
            if is_near(size, count):
                return count
    return 1.0


def _product_of(factors: Sequence[tuple[float | None, float]]) -> float | None:
    result = 1.0
    for value, power in factors:
        if value is None:
            return None
        try:
            result *= math.pow(value, power)
        except (ValueError, OverflowError):
            return None
    return result if math.isfinite(result) else None


def _has_constant(node: Node) -> bool:
    node = tree.ungrouped(node)
    factors = node.operands if isinstance(node, tree.Product) else ()
    return tree.holds(tree.Constant, node) or any(map(exact_value, factors))


def _is_imaginary(node: Node) -> bool:
    return isinstance(node, tree.Number) and isinstance(node.value, complex)
