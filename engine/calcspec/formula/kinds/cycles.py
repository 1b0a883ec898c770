"""This module tells cycles from radians.

A frequency in Hz or rpm counts cycles, and the factor 2π is the author's to write.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

from calcspec.compact import replace
from calcspec.diagnostics import fault
from calcspec.formula.kinds.terms import Doubts, KindedTerm, constants_of, is_near, number
from calcspec.formula.meaning import Meaning
from calcspec.lazy import lazy_pattern
from calcspec.units import DIMENSIONLESS, Dimension

PER_TIME = Dimension(time=-1)
_MOMENT, _POWER = Dimension(1, 2, -2), Dimension(1, 2, -3)
_LENGTH, _FORCE = Dimension(0, 1), Dimension(1, 1, -2)
_RADIUS = lazy_pattern(r"([rRdD]|radius|dia|diameter|半径|直径)(_\w*|\d*|[a-z])")
_PERIOD = lazy_pattern(r"(T|period|周期)(_\w*|\d*|[a-z])")
_HOLDS_PI = (math.pi, 2 * math.pi, math.pi**2, 2 * math.pi**2, 4 * math.pi**2)
_HOLDS_A_MINUTE = (60, 120, 30 / math.pi, 30_000 / math.pi, 5252)
"""These are the constants of handbooks' formulas that take a speed as a bare number of rpm."""


def meet(doubts: Doubts, terms: Sequence[KindedTerm]) -> None:
    counted = next((each for each in terms if each.meaning.cycles and not each.meaning.radians), None)
    angular = next((each for each in terms if each.meaning.radians and not each.meaning.cycles), None)
    if counted and angular:
        _clash(doubts, counted, angular, counted)
    elif counted and any(each.meaning.is_angle for each in terms):
        doubts.add("kind_cycles", counted)


def _clash(doubts: Doubts, counted: KindedTerm, angular: KindedTerm, blamed: KindedTerm) -> None:
    are_stated = counted.meaning.is_stated and angular.meaning.is_stated
    if are_stated and (counted.meaning.flavour, angular.meaning.flavour) == ("cycles", "angular"):
        raise fault(
            "Hz and rad/s do not convert to each other",
            counted.node.span,
            angular.node.span,
            hint="write the conversion in the formula, such as 2*pi*f",
        )
    doubts.add("kind_cycles" if blamed is counted else "kind_radians", blamed)


def declare(doubts: Doubts, term: KindedTerm, wanted: KindedTerm) -> None:
    meaning = term.meaning
    if meaning.cycles > 0 and (wanted.meaning.radians or wanted.meaning.is_angle):
        _clash(doubts, term, wanted, term)
    elif meaning.radians > 0 and wanted.meaning.cycles:
        _clash(doubts, wanted, term, term)


def as_angle(doubts: Doubts, argument: KindedTerm) -> None:
    if argument.meaning.cycles > 0:
        doubts.add("kind_cycles", argument)


def of_product(doubts: Doubts, whole: KindedTerm, factors: Sequence[KindedTerm], found: Meaning) -> Meaning:
    cycles = sum(each.meaning.cycles * each.power for each in factors)
    radians = sum(each.meaning.radians * each.power for each in factors)
    if not cycles and not radians:
        return found
    constants = constants_of(factors)
    pis = sum(each.meaning.pis * each.power for each in factors) or sum(
        is_near(each, *_HOLDS_PI) - is_near(1 / each, *_HOLDS_PI) for each in constants
    )
    if any(each.meaning.cycles for each in factors) or radians * pis < 0:
        _look_for_a_minute(doubts, whole, constants)
    is_inferred = not cycles and not any(each.meaning.flavour == "angular" for each in factors)
    if pis:
        # 2π turns cycles into radians, and dividing by it turns them back.
        if cycles * pis > 0:
            return replace(found, radians=radians + cycles)
        if radians * pis < 0:
            return replace(found, cycles=cycles + radians)
        is_alone = len(factors) == len(constants) + 1 and is_near(
            math.prod(constants), 2 * math.pi, 0.5 / math.pi
        )
        if is_alone and not is_inferred:
            doubts.add("kind_cycles" if cycles else "kind_radians", whole)
        return found
    if is_inferred and any(each.dimension == DIMENSIONLESS for each in factors):
        # A coefficient, such as the 0.18 of 0.18·√(g/δ), may hold the 2π.
        return found
    unit = next(
        (each.meaning.unit for each in factors if each.meaning.flavour in ("cycles", "angular")), None
    )
    return replace(
        found,
        unit=unit if whole.dimension == PER_TIME else found.unit,
        cycles=cycles,
        radians=radians,
        needs_radians=_is_mechanics(whole, factors, cycles),
    )


def _look_for_a_minute(doubts: Doubts, whole: KindedTerm, constants: Sequence[float]) -> None:
    for constant in (*constants, math.prod(constants)):
        size = max(constant, 1 / constant) if constant else 0
        if is_near(size, *_HOLDS_A_MINUTE):
            doubts.add("kind_minutes", whole, factor=number(size))
            return


def _is_mechanics(whole: KindedTerm, factors: Sequence[KindedTerm], cycles: float) -> bool:
    """Returns whether this looks like T·ω, P/ω, r·ω or m·r·ω². An energy or a stroke for each cycle needs no 2π."""
    if any(each.meaning.needs_radians for each in factors):
        return True
    if abs(cycles) == 2:
        # 4·m·L²·f² is the tension of a cable.
        is_cable = whole.dimension == _FORCE and any(each.meaning.constant == 4 for each in factors)
        return not is_cable and whole.dimension not in (DIMENSIONLESS, PER_TIME ** int(cycles))
    if whole.dimension == _MOMENT:
        return abs(cycles) == 1
    has_torque = any(each.dimension == _MOMENT and not _is_energy(each) for each in factors)
    has_radius = any(each.dimension == _LENGTH and _RADIUS.fullmatch(each.name) for each in factors)
    if whole.dimension == _POWER:
        return cycles == 1 and (
            has_torque or (has_radius and any(each.dimension == _FORCE for each in factors))
        )
    return cycles == 1 and has_radius and whole.dimension == _LENGTH * PER_TIME


def _is_energy(term: KindedTerm) -> bool:
    return term.unit is not None and any(symbol.endswith(("J", "Wh")) for symbol, _ in term.unit.factors)


def settle(doubts: Doubts, term: KindedTerm, name: str) -> Meaning:
    """Judges a value that is named or compared, since no later factor of 2π can then correct it."""
    meaning = term.meaning
    is_mixed = meaning.cycles * meaning.radians < 0 and term.dimension == DIMENSIONLESS
    if (meaning.needs_radians and not _is_energy(term)) or is_mixed:
        doubts.add("kind_cycles", term)
    elif meaning.radians == -1 and term.dimension == PER_TIME**-1 and _PERIOD.fullmatch(name):
        doubts.add("kind_radians", term)
    elif term.dimension is None or term.dimension.exponents[:2] == (0, 0):
        return meaning
    return replace(meaning, cycles=0.0, radians=0.0, needs_radians=False)
