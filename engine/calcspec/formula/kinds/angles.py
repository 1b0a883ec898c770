"""This module holds the rules for angles. The engine computes in radians, where the author may think in degrees."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from fractions import Fraction

from calcspec.diagnostics import fault
from calcspec.formula import tree
from calcspec.formula.constants import adds_bare_number, exact_value, holds_bare_number
from calcspec.formula.kinds.terms import Doubts, KindedTerm, Meeting, both_readings, constants_of, is_near
from calcspec.formula.meaning import Meaning
from calcspec.formula.tree import Node
from calcspec.units import DIMENSIONLESS, PURE, Unit, parse_unit

DEGREES_IN_A_RADIAN = 180 / math.pi
TermsOf = Callable[[tree.Call], Sequence[Node]]
_A_TURN = 6.3
_RIGHT_ANGLES = (1 / 90, 1 / 180, 1 / 360)


def meet(doubts: Doubts, terms: Sequence[KindedTerm], how: Meeting, terms_of: TermsOf) -> None:
    angles = [each for each in terms if each.meaning.is_degrees]
    if how == "sum" and any(each.meaning.constant == 1 for each in terms):
        # In 1 + mu*alpha or 1 - theta/tan(theta), the angle is a factor and the 1 is no angle.
        angles = [each for each in angles if not _is_weighted(each.node)]
        if not angles:
            return
    if angles:
        _refuse_bare_literals(terms, terms_of)
    for term in terms:
        if angles and not term.meaning.is_angle:
            _beside_degrees(doubts, term, is_weighted=all(each.meaning.is_weighted for each in angles))
        elif any(
            each.meaning.is_angle and not each.meaning.is_weighted and not each.meaning.unit for each in terms
        ):
            taken_in_radians(doubts, term, least=2)


def declare(doubts: Doubts, term: KindedTerm, wanted: KindedTerm, terms_of: TermsOf) -> None:
    if wanted.meaning.is_degrees:
        _refuse_bare_literals([term], terms_of)
        if not term.meaning.is_angle:
            _beside_degrees(doubts, term, is_weighted=False)
        # A ratio of two lengths is an angle, but seldom one of more than a full turn.
        if term.meaning == Meaning(is_weighted=term.meaning.is_weighted) and term.dimension:
            doubts.add_if_above(_A_TURN, "kind_bare_angle", term, **both_readings(term, parse_unit("deg")))
    elif wanted.meaning.is_angle:
        taken_in_radians(doubts, term, least=5)
    elif term.meaning.is_degrees and wanted.meaning.is_ratio:
        doubts.add("kind_slope", term)


def _beside_degrees(doubts: Doubts, term: KindedTerm, is_weighted: bool) -> None:
    meaning = term.meaning
    if is_near(meaning.counts, DEGREES_IN_A_RADIAN):
        doubts.add("kind_degrees_counted", term)
    elif meaning.is_ratio:
        doubts.add("kind_slope", term)
    elif meaning.is_bare and meaning.constant != 0:
        parts = both_readings(term, parse_unit("deg"))
        if is_weighted:
            doubts.add_if_above(2, "kind_bare_angle", term, **parts)
        else:
            doubts.add("kind_bare_angle", term, **parts)


def taken_in_radians(doubts: Doubts, term: KindedTerm, least: float) -> None:
    """Doubts a bare number that is used as radians, if it is above a full turn or is a round number of at least `least`."""
    meaning = term.meaning
    if is_near(meaning.counts, DEGREES_IN_A_RADIAN):
        doubts.add("kind_degrees_counted", term)
    elif meaning.is_bare and not meaning.is_weighted:
        is_round = meaning.constant is not None and meaning.constant % 0.5 == 0
        parts = both_readings(term, parse_unit("deg"))
        doubts.add_if_above(least - 0.1 if is_round else _A_TURN, "kind_bare_angle", term, **parts)


def rounded_to_one(doubts: Doubts, whole: KindedTerm, argument: KindedTerm) -> None:
    if argument.meaning.is_angle and not argument.meaning.is_ratio:
        doubts.add("kind_rounded", whole, taken="57.3°", meant="1°", unit="deg")


def as_argument(doubts: Doubts, call: tree.Call, argument: KindedTerm) -> None:
    """Checks the argument of a sine, a cosine or a tangent."""
    parts = tree.walk(argument.node)
    for node in parts:
        if (
            isinstance(node, tree.InUnit)
            and node.unit.flavour == "degrees"
            and tree.Constant("pi") not in parts
        ):
            raise fault(
                f"{call.function} would take this bare number of degrees for radians",
                node.span,
                hint="take the angle out of `empirical`, or multiply by pi/180",
            )
    taken_in_radians(doubts, argument, least=5)


def of_product(doubts: Doubts, whole: KindedTerm, factors: Sequence[KindedTerm]) -> tuple[bool, Unit | None]:
    """Finds whether the product is an angle, and whether it is in degrees. A ratio of two angles is not an angle."""
    angles = [each for each in factors if each.meaning.is_angle]
    in_degrees = [each for each in angles if each.meaning.is_degrees]
    constants = constants_of(factors)
    converts = any(is_near(each, 1 / DEGREES_IN_A_RADIAN) for each in (*constants, math.prod(constants)))
    is_multiple = sum(each.power for each in angles) == 1
    if is_multiple and in_degrees and whole.dimension == DIMENSIONLESS and _has_pi_over_180(whole.node):
        hint = "remove pi/180: angles are converted for you"
        raise fault("this converts an angle from degrees a second time", whole.node.span, hint=hint)
    named = [each for each in angles if not each.is_literal and each.power > 0]
    by_right_angle = bool(in_degrees) and any(is_near(each, *_RIGHT_ANGLES) for each in constants)
    by_one_degree = any(each.text.startswith("1[") and each.power > 0 for each in in_degrees)
    if named and ((is_multiple and (converts or by_right_angle)) or by_one_degree):
        doubts.add("kind_degrees_converted", whole, name=named[0].text)
    if whole.dimension != DIMENSIONLESS or any(each.meaning.pis * each.power < 0 for each in factors):
        return False, None
    if is_near(math.prod(constants), DEGREES_IN_A_RADIAN):
        return False, None
    is_one_angle = [each.power for each in in_degrees] == [1] and is_multiple
    return is_multiple or converts, in_degrees[0].meaning.unit if is_one_angle else None


def refuse_bare_table(value: Meaning, table: KindedTerm) -> None:
    is_bare = isinstance(table.node, tree.Name) and table.unit in (None, PURE) and not table.meaning.is_angle
    if value.is_degrees and is_bare and table.dimension == DIMENSIONLESS:
        raise fault(
            "an angle in degrees is looked up among bare numbers, which would be taken in radians",
            table.node.span,
            hint="give them the unit deg, or declare  unit: rad",
        )


def _has_pi_over_180(node: Node) -> bool:
    assert isinstance(node, tree.Product)
    signed = list(zip(("*", *node.operators), node.operands, strict=True))
    return ("*", tree.Constant("pi")) in signed and ("/", tree.Number("180", 180.0)) in signed


def _is_weighted(node: Node) -> bool:
    """Returns whether this is a product of two or more factors that are not plain numbers."""
    node = tree.ungrouped(node)
    return isinstance(node, tree.Product) and sum(exact_value(each) is None for each in node.operands) > 1


def _refuse_bare_literals(terms: Sequence[KindedTerm], terms_of: TermsOf) -> None:
    """Refuses a bare number beside degrees.

    The author of `45 + phi/2` surely means degrees, and can easily write the unit.
    """
    for term in terms:
        node, written = term.node, term.text or "45"
        if holds_bare_number(node):
            hint = (
                f"write {written}[deg]"
                if isinstance(node, tree.Number)
                else "give each number the unit [deg]"
            )
            angles = (tree.ungrouped(each.node) for each in terms if each.meaning.is_degrees)
            if right := next(filter(None, map(_bare_right_angle, angles)), None):
                hint = f"for a ratio of two angles, divide by {right}[deg]; otherwise {hint}"
        elif not term.meaning.is_degrees and adds_bare_number(node, terms_of):
            hint = (
                f"if it gives a number of degrees, write ({written})*1[deg]; if radians, give its terms [rad]"
            )
        else:
            continue
        raise fault(
            "a bare number beside an angle in degrees would be taken in radians", node.span, hint=hint
        )


def _bare_right_angle(node: Node) -> Fraction | None:
    """Finds a bare right angle, such as the 90 of `theta/90`."""
    if not isinstance(node, tree.Product):
        return None
    divisors = (each for sign, each in zip(node.operators, node.operands[1:], strict=True) if sign == "/")
    return next((value for value in map(exact_value, divisors) if value and value % 45 == 0), None)
