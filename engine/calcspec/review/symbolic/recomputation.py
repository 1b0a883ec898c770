"""This module uses sympy as a second engine. It computes each step that it can again, at 50 digits, from the inputs on.

The difference from the run shows the digits that floating point lost, in that step or in any before it.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import mpmath
import sympy

from calcspec.cautions import Level, caution
from calcspec.diagnostics import Span
from calcspec.evaluate.doubts import add_cautions
from calcspec.evaluate.failures import in_words
from calcspec.evaluate.trace import Entry, KernelRun, Raised, Recomputed, Run, Trace
from calcspec.formula.depth import DeepStack
from calcspec.formula.function_entry import Function
from calcspec.formula.residue import CLOSE, RESIDUE, rounding_slack
from calcspec.formula.symbolic.call_limit import NoAlgebra
from calcspec.formula.symbolic.translation import Expression, Term, TermsByName, exact, exact_in
from calcspec.formula.symbolic.vectors import Vector, scalar
from calcspec.formula.tree import UNKNOWN
from calcspec.formula.values import Array, Value, as_complex
from calcspec.review.symbolic.retracing import CANNOT, Place, Retracer
from calcspec.spec.model import Branch
from calcspec.units import Unit

DIGITS = 50
LOST = 1e-7
"""A step that differs by more than this share is warned of."""
DOUBTFUL = 1e-4
"""Beyond this share, a check that rests on the step is in doubt."""
_NOTHING = 1e-30
_MOST_ENTRIES = 5000


class Discrepancy(NamedTuple):
    """This is the worst entry of a step, or the worse side of a claim."""

    share: float
    ours: float | complex
    precise: complex
    unit: Unit


def recompute(trace: Trace) -> Recomputed:
    """Fills `trace.recomputed`, and warns of each place where digits were lost."""
    with DeepStack(), mpmath.workdps(DIGITS):
        found = _differences(trace)
    steps = {path: each.share for path, each in found.items() if path in trace.entries}
    total = sum(map(_is_step, trace.entries.values()))
    worst = max(steps, key=steps.__getitem__, default="")
    trace.recomputed = Recomputed(len(steps), total, steps.get(worst, 0.0), worst)
    add_cautions(trace, list(_losses(trace, found)))
    return trace.recomputed


def _is_step(entry: Entry) -> bool:
    is_computed = entry.origin == "computed" or (entry.origin == "default" and entry.equation is not None)
    return is_computed and entry.type.kind == "number"


def _differences(trace: Trace) -> dict[str, Discrepancy]:
    compared = list(_compared(_Engine(trace)))
    found = {path: _worst(pairs, unit, size) for path, pairs, unit, size in compared}
    if all(each.share <= CLOSE for each in found.values()):
        return found
    # A kernel's result, say, is itself good to only 16 digits. What its last digit can move is no loss of ours.
    shaken = {path: pairs for path, pairs, _, _ in _compared(_Engine(trace, dice=random.Random(0)))}
    for path, pairs, unit, size in compared:
        moved = zip(pairs, shaken.get(path, pairs), strict=True)
        excused = [
            (x, complex(x) if abs(x - y) <= 100 * abs(other - y) else y) for (x, y), (_, other) in moved
        ]
        if found[path].share > CLOSE:
            found[path] = _worst(excused, unit, size)
    return found


_Pairs = list[tuple[float | complex, complex]]


def _compared(engine: _Engine) -> Iterator[tuple[str, _Pairs, Unit, float]]:
    """Returns each step and each claim, with its values from both engines and the size against which a zero is judged."""
    trace = engine.trace
    for path, entry in trace.entries.items():
        if _is_step(entry) and not (isinstance(entry.value, Array) and entry.value.data.size > _MOST_ENTRIES):
            with suppress(*CANNOT):
                pairs = list(_paired(entry.value, engine.of(entry)))
                if path not in engine.not_retraced:
                    operands = (trace.entries[each] for each in entry.operands)
                    alike = (each.value for each in operands if each.type.dimension == entry.type.dimension)
                    yield path, pairs, entry.unit, max([entry.unit.scale, *map(_size, alike)])
    for verdict in trace.verdicts:
        if verdict.worst and verdict.claim.kind != "requires" and verdict.path not in trace.entries:
            with suppress(*CANNOT):
                within = engine.within(verdict.run)
                local = {name: exact(as_complex(x)) for name, x in verdict.worst.local.items()}
                singles = [each for each in verdict.worst.comparisons if not each.index]
                sides = (pair for each in singles for pair in zip(each.values, each.sides, strict=True))
                pairs = [
                    (as_complex(x), complex(scalar(within.term(side, local))))
                    for x, side in sides
                    if _size(x) < float("inf")
                ]
                if pairs:
                    unit = singles[0].unit
                    yield verdict.path, pairs, unit, max(unit.scale, *(abs(x) for x, _ in pairs))


def _paired(value: Value, term: Term) -> Iterator[tuple[float | complex, complex]]:
    if isinstance(value, Array):
        if not isinstance(term, Vector) or term.length != len(value):
            raise NoAlgebra
        for offset, index in enumerate(value.indices()):
            entry = value.pick([index], "")
            # An empty entry has no formula.
            if isinstance(entry, Array) or entry == entry:
                yield from _paired(entry, term.entry(sympy.Integer(offset)))
    elif isinstance(value, float | complex):
        yield value, complex(term)


def _size(value: Value) -> float:
    if isinstance(value, Array) and value.data.dtype.kind in "fc":
        return float(abs(value.data[value.data == value.data]).max(initial=0))
    return abs(value) if isinstance(value, float | complex) else 0.0


def _worst(pairs: _Pairs, unit: Unit, size: float) -> Discrepancy:
    """A true zero has no digits to lose, so it is measured against `size`. So is a tiny entry against the largest."""
    least = 1e-6 * max((abs(y) for _, y in pairs), default=0.0)
    shares = (
        Discrepancy(abs(x - y) / (size if abs(y) < _NOTHING * size else max(abs(y), least)), x, y, unit)
        for x, y in pairs
    )
    return max(shares, key=lambda each: each.share, default=Discrepancy(0.0, 0.0, 0j, unit))


def _losses(trace: Trace, found: dict[str, Discrepancy]) -> Iterator[Raised]:
    """A loss is reported where it arises, and again only where it grows into a doubt."""
    inherited: dict[str, int] = {}
    places: list[tuple[str, Run | KernelRun, str, Span | None, Sequence[str]]] = [
        *(
            (e.path, e.run, e.name, e.equation.span if e.equation else None, e.operands)
            for e in trace.entries.values()
        ),
        *((v.path, v.run, v.claim.name, v.claim.span, v.operands) for v in trace.verdicts),
    ]
    for path, run, name, span, operands in places:
        before = max((inherited.get(each, 0) for each in operands), default=0)
        grade = sum(found[path].share > limit for limit in (LOST, DOUBTFUL)) if path in found else 0
        inherited[path] = max(before, grade)
        if grade > before:
            _, ours, precise, unit = found[path]
            precise = precise if isinstance(ours, complex) else precise.real
            parts = {"name": name, "ours": in_words(ours, unit, 10), "precise": in_words(precise, unit, 10)}
            level: Level = "doubt" if grade == 2 else "warning"
            yield Raised(caution(level, "caution_digits_lost", span, [name], **parts), run)


def _rounded(x: Expression) -> Expression:
    """Whole numbers stay exact, so that they can be indices, and the exponents of negative numbers."""
    return x if x.is_Float or (x.is_Integer and x.p.bit_length() < 160) else x.evalf(DIGITS)


class _Engine(Retracer):
    def __init__(self, trace: Trace, dice: random.Random | None = None) -> None:
        """With `dice`, each value that is kept from the run is moved in its last digit."""
        super().__init__(trace)
        self.dice = dice

    def given(self, entry: Entry, number: float | complex, place: Place) -> Expression:
        """An input is the decimal that was typed. One of more than 15 digits was computed, and is not exact."""
        for unit in (entry.unit, None):
            typed = (unit.from_si(number) if unit else number).real
            if float(f"{typed:.15g}") == typed:
                return _rounded(exact_in(number, unit))
        return self.kept(entry.path, number, place)

    def kept(self, path: str, number: float | complex, place: Place) -> Expression:
        dice, value = self.dice, _rounded(exact(number))
        if dice and not value.is_Integer:
            return _rounded(
                value + value * sympy.Float(dice.choice((-1, 1)) * dice.uniform(1, 2) * RESIDUE, DIGITS)
            )
        return value

    def number_of(self, expression: Expression) -> float | complex:
        return (
            float(expression) if expression.is_Number or not expression.has(sympy.I) else complex(expression)
        )

    def total(self, terms: Sequence[Expression], signs: Sequence[str]) -> Expression:
        """As in a run, what is only the rounding of the terms is zero."""
        terms = list(map(_rounded, terms))
        result = terms[0]
        for sign, term in zip(signs, terms[1:], strict=True):
            result = result + term if sign == "+" else result - term
        return _without_residue(result, terms)

    def product(self, factors: Sequence[Expression], signs: Sequence[str]) -> Expression:
        result = _rounded(factors[0])
        for sign, factor in zip(signs, map(_rounded, factors[1:]), strict=True):
            result = _rounded(result * factor if sign == "*" else result / factor)
        return result

    def power(self, base: Expression, exponent: Expression) -> Expression:
        is_small = base.is_Integer and exponent.is_Integer and abs(exponent.p) * base.p.bit_length() < 1000
        return _rounded((base if is_small or base == -1 else base.evalf(DIGITS)) ** _rounded(exponent))

    def elementary(self, function: Function, arguments: Sequence[Expression]) -> Expression:
        kind, numbers = getattr(sympy, function.sympy), [each.evalf(DIGITS) for each in arguments]
        if function.arrays == "extreme":
            return (min if kind is sympy.Min else max)(map(_rounded, arguments))
        result = _rounded(kind(*numbers))
        return _without_residue(result, numbers) if function.angle == "takes" else result

    def whole(self, function: Function, x: Expression) -> Expression:
        """This has the slack with which a run rounds."""
        half = sympy.floor(2 * x + sympy.S.Half) / 2
        return super().whole(function, half if abs(x - half) < rounding_slack(x) else x)

    def root(self, branch: Branch, local: TermsByName, found: Value) -> Expression:
        """The secant method takes the run's root on to 50 digits."""
        if not isinstance(found, float) or branch.left is None:
            raise NoAlgebra
        sides = branch.left, branch.formula

        def residual(x: Expression) -> Expression:
            return self.total([scalar(self.term(side, {**local, UNKNOWN: x})) for side in sides], "-")

        size = abs(found) or 1.0
        x, other = (exact(found + share * size).evalf(DIGITS) for share in (0.0, 1e-13))
        y, at_other = residual(x), residual(other)
        for _ in range(30):
            if y.is_zero or abs(x - other) < 1e-40 * size:
                return x
            x, other, at_other = x - y * (x - other) / (y - at_other), x, y
            y = residual(x)
        raise NoAlgebra


def _without_residue(result: Expression, terms: Sequence[Expression]) -> Expression:
    if result.is_Integer or not all(each.is_Number for each in (result, *terms)):
        return _rounded(result)
    return sympy.S.Zero if abs(float(result)) < 1e-44 * max(abs(float(each)) for each in terms) else result
