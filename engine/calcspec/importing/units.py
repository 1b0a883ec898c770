"""This module puts units into formulas that were written for bare numbers.

A term is read in a `UnitSize`: its number in the book, times the scale of that size, is its value in SI. A factor
such as /1000 may be a conversion, which the spec must leave out, so a term has several readings. We take the one
that ends in the unit of the cell. If there is none, the formula keeps its bare numbers.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from operator import itemgetter
from typing import NamedTuple

from calcspec.diagnostics import CalcError
from calcspec.formula.functions import FUNCTIONS
from calcspec.importing.formulas.terms import ONE, PI, RELATIONS, ZERO, Term, fixed_number, number
from calcspec.units import DIMENSIONLESS, PURE, Dimension, Unit, parse_unit

_CONVERSIONS = {12, 60, 144, 1728, 3600, 12_000, 20_736, 60_000, 86_400, 24, 1440, 25.4, 0.3048, 3.6, 3.6e6}
_CONVERSIONS |= {float(f"1e{each}") for each in range(-30, 31) if each}
_WITH_CONVERSION = {factor * large: large for factor in (2, 4, 8) for large in (1e3, 1e6)}
_OF_GEOMETRY = {0.25, 0.5, 1, 1.5, 2, 3, 4, 5, 6, 8, 12, 16, 32, 48, 64, 384, 3.14, 3.142, 3.1416, 3.14159}
_GRAVITY = {9.8: "m/s^2", 9.81: "m/s^2", 9.807: "m/s^2", 9.80665: "m/s^2", 32.2: "ft/s^2"}
_MOST_READINGS = 24
_doubts = itemgetter(2, 3)
"""A reading is likelier if fewer of its constants hide a unit, and then if it has fewer conversions."""


class UnitSize(NamedTuple):
    """This is a unit without its spelling."""

    dimension: Dimension
    scale: float

    def times(self, other: UnitSize, power: int | Fraction = 1) -> UnitSize:
        if other is PLAIN:
            return self
        return size(self.dimension * other.dimension**power, self.scale * other.scale ** float(power))


@lru_cache(maxsize=4096)
def size(dimension: Dimension, scale: float) -> UnitSize:
    """Rounds the scale, so that equal sizes are equal however they were reached."""
    return UnitSize(dimension, float(f"{scale:.13g}"))


def size_of(unit: Unit | None) -> UnitSize:
    return size(unit.dimension, unit.scale) if unit else PLAIN


def alike(one: UnitSize, other: UnitSize) -> bool:
    return one is other or (
        math.isclose(one.scale, other.scale, rel_tol=1e-11) and one.dimension == other.dimension
    )


PLAIN, _DEGREE = UnitSize(DIMENSIONLESS, 1.0), UnitSize(DIMENSIONLESS, math.pi / 180)


class UnitReading(NamedTuple):
    """This is one way to read a term with units. Its `term` is without the conversions."""

    size: UnitSize
    term: Term
    hiding: int = 0
    """This counts the constants that may hide a unit."""
    conversions: int = 0


@cache
def _usual_units() -> list[Unit]:
    lengths, forces = ("m", "mm", "cm", "ft", "in"), ("kN", "N", "kip", "lbf", "tf", "kgf")
    texts = ["N/mm^2", "ksi", "psi", "psf", "pcf", "kg", "t", "kg/m", "kg/m^3"]
    texts += ["s", "min", "h", "kW", "W", "L/s", "L"]
    texts += [
        f"{length}{power}"
        for length in lengths
        for power in ("", "^2", "^3", "^4", "/s", "/s^2", "^3/s", "^2/s")
    ]
    texts += [f"{length}{per}" for length in ("m", "ft") for per in ("/day", "^2/day", "^3/day", "^3/h")]
    texts += ["deg", *(f"1/{length}" for length in lengths), *forces]
    for force in forces:
        own = lengths[3:] if force in ("kip", "lbf") else lengths[:3]
        texts += [
            force + part.format(length)
            for length in own
            for part in ("*{}", "/{}", "/{}^2", "/{}^3", "*{}^2")
        ]
    return [parse_unit(each) for each in texts]


def has_own_rules(unit: Unit | None) -> bool:
    """The engine has rules for temperatures and frequencies which the formulas of a book do not follow."""
    return unit is not None and unit.flavour in ("celsius", "fahrenheit", "cycles")


class UnitReader:
    """This reads the terms of one formula, and remembers what it met on the way."""

    def __init__(
        self, unit_of: Callable[[Term], Unit | None], is_absent: Callable[[Term], bool], own: Unit | None
    ) -> None:
        self.unit_of, self.is_absent = unit_of, is_absent
        self.units: dict[Unit, None] = {own: None} if own else {}
        self.has_unknown = False
        """This is true once it has met a number whose unit the book does not give."""
        self.clash: tuple[UnitSize, UnitSize] | None = None
        """These are the first two unlike sizes that the formula adds or compares."""
        self.takes_degrees = False
        """This is true if a sine or the like is given a number of degrees."""
        self.known: dict[int, tuple[Term, list[UnitReading]]] = {}

    def named(self, wanted: UnitSize) -> Unit | None:
        """Returns a unit of this size, and prefers one that the formula already uses."""
        if alike(wanted, PLAIN):
            return PURE
        return next((each for each in (*self.units, *_usual_units()) if alike(size_of(each), wanted)), None)

    def fitted(self, term: Term, wanted: UnitSize) -> UnitReading | None:
        if self.is_constant(term):
            return self.adopted(term, wanted)
        return next((each for each in self.readings(term) if alike(each.size, wanted)), None)

    def is_constant(self, term: Term) -> bool:
        """A constant takes the unit of whatever it is added to or compared with."""
        if term.op == "cell":
            return term.kind == "text" or self.is_absent(term)
        if term.op == "if":
            return all(map(self.is_constant, term.args[1:]))
        if term.op == "pick":
            return self.is_constant(term.args[0])
        if term.kind == "truth" and term.args:
            return False
        return term.op not in ("variable", "position", "reduce", "match") and all(
            map(self.is_constant, term.args)
        )

    def adopted(self, term: Term, wanted: UnitSize) -> UnitReading | None:
        """Gives a constant the wanted unit."""
        unit = self.named(wanted)
        if term.op in ("if", "vector", "pick") or (term.op == "neg" and term.args[0].op == "constant"):
            test = {"if": 0, "pick": 1}.get(term.op)
            parts = [
                self.fitted(each, PLAIN if place == test else wanted) for place, each in enumerate(term.args)
            ]
            return _together(wanted, term, parts)
        if term == ZERO or term.op in ("cell", "fail") or term.kind != "number":
            return next(iter(self.readings(term)), None) if term.args else UnitReading(wanted, term)
        if unit is None or not unit.factors:
            return UnitReading(wanted, term) if unit else None
        if term.op == "constant":
            return UnitReading(wanted, term._replace(unit=unit))
        return UnitReading(wanted, Term("*", (term, ONE._replace(unit=unit))))

    def readings(self, term: Term) -> list[UnitReading]:
        """Returns one reading for each size, with the likeliest first."""
        if id(term) not in self.known:
            try:
                found = list(self._readings(term))
            except (CalcError, ArithmeticError):
                found = []
            if len(found) > 1:
                found.sort(key=_doubts)
                best = {each.size: each for each in reversed(found)}
                found = [each for each in found if best[each.size] is each][:_MOST_READINGS]
            self.known[id(term)] = term, found
        return self.known[id(term)][1]

    def _readings(self, term: Term) -> Iterable[UnitReading]:
        op, args = term.op, term.args
        if op == "cell" and term.kind in ("number", "blank") and not self.is_absent(term):
            unit = self.unit_of(term)
            self.has_unknown |= unit is None
            self.units |= {unit: None} if unit else {}
            return [] if has_own_rules(unit) else [UnitReading(size_of(unit), term)]
        self.has_unknown |= op == "position"
        if not args or op in ("variable", "match", "in") or (op in RELATIONS and args[0].kind == "text"):
            return [UnitReading(PLAIN, term)]
        if op in ("*", "/"):
            return self.product(term)
        if op == "^":
            return self.power(term, args[0], _exact(args[1]))
        if op in RELATIONS:
            return [each._replace(size=PLAIN) for each in self.shared(term, range(2))]
        if op in ("+", "-", "neg", "vector", "slice"):
            return self.shared(term, range(len(args)))
        if op != "call":
            return self.shared(term, {"if": (1, 2), "pick": (0,), "reduce": (1,)}.get(op, ()))
        function = FUNCTIONS[term.word]
        if function.arrays == "lookup":
            places = self.shared(term.over(args[:2]), range(2))[:1]
            return [
                y._replace(term=term.over((*x.term.args, y.term)))
                for x in places
                for y in self.readings(args[2])
            ]
        if function.angle == "takes" and not self.fitted(args[0], PLAIN):
            self.takes_degrees |= any(
                not e.hiding and alike(e.size, _DEGREE) for e in self.readings(args[0])[:1]
            )
        if function.degree == 1 or function.adds_up:
            return self.shared(term, range(len(args)))
        if function.degree == 0:
            return [each._replace(size=PLAIN) for each in self.shared(term, range(len(args)))]
        return self.power(term, args[0], function.degree) if function.degree else self.shared(term, ())

    def shared(self, term: Term, places: Sequence[int]) -> list[UnitReading]:
        """The arguments at `places` share one size with the result. The other arguments must be plain numbers."""
        leading = [term.args[place] for place in places if not self.is_constant(term.args[place])]
        sizes = [each.size for each in self.readings(leading[0])] if leading else [PLAIN]
        found = []
        for wanted in sizes:
            parts = [
                self.fitted(each, wanted if place in places else PLAIN)
                for place, each in enumerate(term.args)
            ]
            found.append(_together(wanted, term, parts))
        if not any(found) and not self.clash and term.op != "vector":
            firsts = [readings[0] for each in leading if (readings := self.readings(each))]
            others = [each for each in firsts if not alike(each.size, firsts[0].size)]
            if others and not any(each.hiding for each in firsts):
                self.clash = firsts[0].size, others[0].size
        return [each for each in found if each]

    def power(self, term: Term, base: Term, exponent: Fraction | None) -> list[UnitReading]:
        if exponent is None or exponent.denominator > 4:
            return self.shared(term, ())
        return [
            each._replace(size=PLAIN.times(each.size, exponent), term=term.over((each.term, *term.args[1:])))
            for each in self.readings(base)
        ]

    def product(self, term: Term) -> Iterator[UnitReading]:
        factors = list(_factors(term, 1))
        half_turn = next(
            (at for at, (each, _) in enumerate(factors) if each.number == 180 and not each.args), None
        )
        partner = None if half_turn is None else (PI, -factors[half_turn][1])
        pi = factors.index(partner) if partner and partner in factors else None
        states: list[tuple[UnitSize, tuple[tuple[Term, int], ...], int, int]] = [(PLAIN, (), 0, 0)]
        for place, (factor, power) in enumerate(factors):
            if place == pi:
                continue
            # A factor of 1 is written for a reason, such as the width of a strip.
            is_strip = place > 0 and factor == ONE
            options = [UnitReading(PLAIN, factor, 1)] if is_strip else list(self.factor_readings(factor))
            if place == half_turn and pi is not None:
                whole = Term("/", (factor, PI)) if power > 0 else Term("/", (PI, factor))
                options = [
                    UnitReading(PLAIN, whole, 1),
                    UnitReading(size(DIMENSIONLESS, (math.pi / 180) ** power), ONE, 0, 1),
                ]
                power = 1
            states = [
                (
                    so_far.times(each.size, power),
                    kept + ((each.term, power),) * (each.term is not ONE),
                    hiding + each.hiding,
                    conversions + each.conversions,
                )
                for so_far, kept, hiding, conversions in states
                for each in options
            ]
            states = sorted(states, key=_doubts)[: 2 * _MOST_READINGS] if states[1:] else states
        for found, kept, hiding, conversions in states:
            yield UnitReading(found, _multiplied(kept), hiding, conversions)

    def factor_readings(self, factor: Term) -> Iterator[UnitReading]:
        """Yields a factor as it stands, and then as each conversion that it may be."""
        value = _constant(factor)
        if value is None:
            yield from self.readings(factor)
            return
        yield UnitReading(PLAIN, Term(*factor), abs(value) not in _OF_GEOMETRY)
        if value in _CONVERSIONS or factor.word == "conversion":
            yield UnitReading(size(DIMENSIONLESS, 1 / value), ONE, 0, 1)
        if large := _WITH_CONVERSION.get(value):
            yield UnitReading(size(DIMENSIONLESS, 1 / large), number(value / large), 0, 1)
        if value in _GRAVITY and factor.op == "constant":
            unit = parse_unit(_GRAVITY[value])
            yield UnitReading(size_of(unit), factor._replace(unit=unit), 1, 1)


def _together(wanted: UnitSize, term: Term, parts: Sequence[UnitReading | None]) -> UnitReading | None:
    args, hiding, conversions = [], 0, 0
    for part in parts:
        if part is None:
            return None
        args.append(part.term)
        hiding, conversions = hiding + part.hiding, conversions + part.conversions
    return UnitReading(wanted, term.over(args), hiding, conversions)


def _factors(term: Term, power: int) -> Iterator[tuple[Term, int]]:
    """Yields the factors of a chain such as a*b/c, each with its power. A factor in brackets stays whole."""
    if term.op in ("*", "/"):
        yield from _factors(term.args[0], power)
        yield term.args[1], power if term.op == "*" else -power
    else:
        yield term, power


def _multiplied(factors: Sequence[tuple[Term, int]]) -> Term:
    found = factors[0][0] if factors and factors[0][1] > 0 else None
    for factor, power in factors[found is not None :]:
        if factor != ONE:
            found = Term("*" if power > 0 else "/", (found or ONE, factor))
    return found or ONE


def _constant(term: Term) -> float | None:
    if (
        term.op == "^"
        and fixed_number(term.args[0]) == 10
        and abs(exponent := fixed_number(term.args[1]) or 99) < 30
    ):
        return float(f"{10.0**exponent:.15g}")
    return fixed_number(term)


def _exact(term: Term) -> Fraction | None:
    if term.op == "/":
        above, below = map(_exact, term.args)
        return above / below if above is not None and below else None
    known = fixed_number(term)
    return None if known is None else Fraction(repr(known))
