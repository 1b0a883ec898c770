"""This module holds the rules for scaled ratios: %, ‰, με and mm/m.

The engine computes with 0.05 where the author may think of 5.

A small bare number beside one, as in `rho <= 0.04` or `1 + 10*h`, is a fraction. A number above 1 is in doubt.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

from calcspec.formula import tree
from calcspec.formula.kinds.terms import (
    Doubts,
    KindedTerm,
    Meeting,
    both_readings,
    constants_of,
    is_near,
    literal,
    number,
    quantity,
)
from calcspec.units import DIMENSIONLESS, Unit

_TENTH = 0.0999
"""From about here to 1, a bare number is as likely to be 0.2 % as 20 %."""
_NEAR = 5
"""If a value is within this factor of the bare number read as per cent, the author probably meant per cent."""
_LARGEST_COEFFICIENT = 10
_ABOVE_IN_A_SUM = 1.999


def meet(doubts: Doubts, terms: Sequence[KindedTerm], how: Meeting) -> None:
    ratio = next((each for each in terms if each.meaning.is_ratio), None)
    if ratio is None or (unit := ratio.meaning.unit) is None:
        return
    for term in terms:
        parts = both_readings(term, unit)
        if is_near(term.meaning.counts, 1 / unit.scale):
            _counted_twice(doubts, term, unit)
        elif not term.meaning.is_bare:
            continue
        elif how == "step":
            doubts.add_if_above(_TENTH, "kind_bare_ratio", term, **parts)
        else:
            doubts.add_if_above(_ABOVE_IN_A_SUM if how == "sum" else 1, "kind_bare_ratio", term, **parts)
            # In 1 − n and min(U, 1), the 1 is the whole.
            if how == "comparison" or term.meaning.constant != 1:
                _if_values_agree(doubts, ratio, term, unit, how)


def _if_values_agree(doubts: Doubts, ratio: KindedTerm, term: KindedTerm, unit: Unit, how: Meeting) -> None:
    """Adds a doubt that depends on the case: `rho >= 0.2` is doubtful if rho is 0.15 %, but not if it is 15 %."""
    value, size = doubts.size_of(ratio.node), doubts.size_of(term.node)
    constant = term.meaning.constant
    if value is None or size is None or (constant is not None and not _TENTH < abs(constant) <= 1):
        return
    if how == "sum" and constant is None:
        return
    # Beside a limit of a half or more, a share below a tenth of it is rare, so the doubt reaches further.
    times = 2 * _NEAR if abs(constant or 0) >= 0.5 and how == "comparison" else _NEAR
    near = tree.Product((literal(times * unit.scale), size), ("*",))
    conditions = (
        tree.Compare((literal(_TENTH), size, literal(1)), ("<", "<=")),
        tree.Compare((literal(0), value, near), ("<", "<=")),
    )
    doubts.add("kind_bare_ratio", term, tree.Logic(conditions, ("and",)), **both_readings(term, unit))


def declare(doubts: Doubts, term: KindedTerm, unit: Unit) -> None:
    """Checks a term whose value is declared to be in `unit`."""
    meaning = term.meaning
    if is_near(meaning.counts, 1 / unit.scale):
        _counted_twice(doubts, term, unit)
    elif meaning.is_bare:
        least = 0.1 if meaning.constant is not None else _ABOVE_IN_A_SUM if meaning.is_weighted else 1
        doubts.add_if_above(least, "kind_bare_ratio", term, **both_readings(term, unit))


def _counted_twice(doubts: Doubts, term: KindedTerm, unit: Unit) -> None:
    doubts.add(
        "kind_counted_twice",
        term,
        factor=number(1 / unit.scale),
        unit=unit.text,
        meant=quantity(5, unit),
        taken=quantity(5 / unit.scale, unit),
    )


def of_product(doubts: Doubts, whole: KindedTerm, factors: Sequence[KindedTerm]) -> Unit | None:
    """Returns the unit in which the author still thinks of the product. 2·ρ is a percentage, but 100·ρ and ε·E are not."""
    ratios = [each for each in factors if each.meaning.is_ratio]
    constants = constants_of(factors)
    for ratio in ratios:
        unit = ratio.meaning.unit
        assert unit
        is_unit_itself = [
            each.is_literal and each.text.startswith("1[") and each.power > 0 for each in ratios
        ]
        scaled_again = any(is_near(each**ratio.power, unit.scale) for each in constants)
        if not ratio.is_literal and (scaled_again or (ratio.power > 0 and any(is_unit_itself))):
            doubts.add(
                "kind_scaled_twice",
                whole,
                name=ratio.text,
                given=quantity(20, unit),
                value=number(20 * unit.scale),
                factor=number(1 / unit.scale),
            )
            return None
    is_pure = all(each.dimension == DIMENSIONLESS for each in factors if each not in ratios)
    # A quotient of stresses, as E/fy, turns a strain into a plain number. One of areas or lengths does not.
    if len(ratios) == 1 and whole.dimension == DIMENSIONLESS:
        is_geometric = all(each.dimension and not each.dimension.exponents[0] for each in factors)
        is_pure = is_pure or ratios[0].is_literal or (is_geometric and _is_strain(ratios[0]))
    if not is_pure or not ratios or any(each.power < 0 for each in ratios):
        return None
    return ratios[0].meaning.unit if math.prod(constants) <= _LARGEST_COEFFICIENT else None


def _is_strain(ratio: KindedTerm) -> bool:
    """Returns whether its unit is as small as microstrain. A per cent times L/t can well be a plain number above 1."""
    return ratio.meaning.unit is not None and ratio.meaning.unit.scale < 1e-4


def rounded_to_one(doubts: Doubts, whole: KindedTerm, argument: KindedTerm) -> None:
    if argument.meaning.is_ratio and (unit := argument.meaning.unit):
        doubts.add(
            "kind_rounded",
            whole,
            taken=quantity(1 / unit.scale, unit),
            meant=quantity(1, unit),
            unit=unit.text,
        )
