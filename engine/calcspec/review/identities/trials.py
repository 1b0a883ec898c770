"""This module tests an identity at sampled points."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from calcspec.diagnostics import CalcError
from calcspec.evaluate.calculation import scope_of
from calcspec.evaluate.completion import complete
from calcspec.evaluate.failures import Unavailable
from calcspec.evaluate.method_scope import MethodScope
from calcspec.evaluate.requirements import require
from calcspec.evaluate.scope import Scope
from calcspec.formula import tree
from calcspec.formula.evaluator import Locals
from calcspec.formula.reductions import real_ends
from calcspec.formula.tree import Node
from calcspec.formula.values import Value
from calcspec.plan.derivatives import with_derivatives
from calcspec.plan.model import KernelPlan, Plan
from calcspec.review.identities.judging import Failure, Judge, SamplePoint
from calcspec.review.identities.samples import Sample, Sampler, example_samples
from calcspec.review.identities.statement import Statement
from calcspec.review.rounding import shaken
from calcspec.spec.model import Supplied

_WORK_OF_A_SAMPLE = 25_000
_WORK_OF_AN_EXAMPLE = 5_000_000
_USUAL_WORK = 1_500
"""This is the usual work for one sample. A method that needs more gets fewer samples."""
_LEAST_SAMPLES = 8
_SAMPLES_THROUGH_A_KERNEL = 10
_ATTEMPTS_TO_A_SAMPLE = 6
_MOST_INDICES = 24
_INNER_POINTS = 3
_UNDEFINED = (CalcError, Unavailable, ArithmeticError)


class Counterexample(NamedTuple):
    place: SamplePoint
    failure: Failure


class Trials:
    """`points` counts those at which it held, and `unclear` those that rounding hides."""

    def __init__(self, statement: Statement, cases: Sequence[Sample] = ()) -> None:
        self.statement, self.plan, self.claim = statement, statement.plan, statement.claim
        self.that = _with_exact_derivatives(statement)
        self.is_slow = any(_has_kernel(self.plan.uses.get(name)) for name in statement.reach)
        self.sampler = Sampler(
            self.plan, self.claim.name, statement.reach, statement.formulas(), self.is_slow
        )
        self.waiting = [self.sampler.filled(each) for each in [*example_samples(self.plan), *cases] or [{}]]
        self.points = self.unclear = self.samples = self.attempts = 0
        self.spent, self._cheapest = 0.0, 10.0 * _WORK_OF_A_SAMPLE
        self.trouble: CalcError | None = None
        """This is the fault at the first point that could not be computed."""
        self.respects_requirements = True
        self._seen: set[str] = set()

    def search(self, samples: int) -> Counterexample | None:
        """Goes on until so many samples in all have been tested, or the work allowed is spent."""
        found = self._search(samples)
        if self.statement.pins and self.respects_requirements and not (found or self.samples):
            # A limiting case may be pinned just outside what `requires` allows.
            self.respects_requirements, self.attempts, self.spent = False, 0, 0.0
            self.waiting = list(self.sampler.known)
            return self._search(samples)
        return found

    def _search(self, samples: int) -> Counterexample | None:
        wanted = min(samples, _SAMPLES_THROUGH_A_KERNEL) if self.is_slow else samples
        while self.waiting or (self.samples < wanted and self.attempts < _ATTEMPTS_TO_A_SAMPLE * wanted):
            if self.waiting:
                sample, allowance = self.waiting.pop(0), float(_WORK_OF_AN_EXAMPLE)
            elif self.spent > _USUAL_WORK * samples * (1 if self.samples >= _LEAST_SAMPLES else 10):
                break
            else:
                sample, allowance = self.sampler.next(), max(_WORK_OF_A_SAMPLE, 3 * self._cheapest)
            self.attempts, before = self.attempts + 1, self.samples
            scope = self._scope(MethodScope, sample)
            with suppress(CalcError), scope.guarded():
                scope.work.left = allowance
                if found := self._try(scope, sample):
                    return found
            cost = allowance - scope.work.left
            self._cheapest = min(self._cheapest, cost) if self.samples > before else self._cheapest
            self.spent += cost if allowance < _WORK_OF_AN_EXAMPLE else 0
        return None

    def _scope(self, kind: type[Scope], sample: Sample) -> Scope:
        scope = scope_of(self.plan, {name: Supplied(value) for name, value in sample.items()}, kind)
        scope.quiet = True
        return scope

    def _try(self, scope: Scope, sample: Sample) -> Counterexample | None:
        others: dict[int, Scope] = {}
        before = self.points
        try:
            complete(scope)
            self.sampler.accepted.append(sample)
            points = list(self._points(self._pinned(scope), self.claim.loops, {}))
        except _UNDEFINED as error:
            self._note(error)
            return None
        pinned = self._pinned(scope)
        for point in points:

            def again(seed: int, point: Locals = point) -> SamplePoint:
                if seed not in others:
                    others[seed] = self._pinned(self._scope(shaken(seed), sample))
                left = others[seed].work.left = _WORK_OF_AN_EXAMPLE
                place = self._place(others[seed], point)
                self.spent += left - place.scope.work.left
                return place

            try:
                place = self._place(pinned, point)
                if self.statement.pins and self.respects_requirements:
                    require(place.scope)
                judge = Judge(place, again, self._spend)
                if self.claim.when and not (
                    place.scope.holds(self.claim.when, place.local) and judge.truth(self.claim.when)
                ):
                    continue
                truth = judge.truth(self.that)
            except _UNDEFINED as error:
                self._note(error)
                continue
            if truth is False:
                return Counterexample(place, judge.failure)
            if self._is_new(sample, point):
                self.points += truth is True
                self.unclear += truth is None
        self.samples += self.points > before
        return None

    def _spend(self, work: float) -> None:
        self.spent += work

    def _is_new(self, sample: Sample, point: Locals) -> bool:
        key = repr([[item for item in sample.items() if item[0] in self.statement.reach], point])
        is_new = key not in self._seen
        self._seen.add(key)
        return is_new

    def _note(self, error: Exception) -> None:
        if self.trouble is None and isinstance(error, CalcError | Unavailable):
            self.trouble = error if isinstance(error, CalcError) else error.error()

    def _pinned(self, scope: Scope) -> Scope:
        """Applies the pins that are the same at every point, which the ranges see too."""
        pins = {name: scope.branch(node, {}) for name, node in self.statement.fixed_pins.items()}
        return scope.fork(pins) if pins else scope

    def _place(self, scope: Scope, point: Locals) -> SamplePoint:
        local, pins = dict(point), dict[str, Value]()
        for name, node in self.claim.at.items():
            if name not in self.statement.fixed_pins:
                (pins if name in self.statement.pins else local)[name] = scope.branch(node, dict(local))
        return SamplePoint(scope.fork(pins) if pins else scope, local)

    def _points(self, scope: Scope, loops: Sequence[tree.Loop], local: Locals) -> Iterator[Locals]:
        if not loops:
            yield local
            return
        loop, pick = loops[0], self.sampler.random
        scope.prepare(loop, local)
        if loop.variable in self.claim.continuous:
            low, high = real_ends(scope, loop, local)
            values = [low + (high - low) * round(pick.random(), 3) for _ in range(_INNER_POINTS)]
            # At the end of its range a function may have a corner, which a numerical derivative straddles.
            values += [] if _has_numerical_derivative(self.that) else [low, high]
        else:
            indices = scope.range_of(loop, local)
            most = max(_MOST_INDICES // len(self.claim.loops) ** 2, 4)
            if len(indices) > most:
                values = sorted({*indices[:2], *indices[-2:], *pick.sample(indices, most - 4)})
            else:
                values = list(indices)
        nested = (self._points(scope, loops[1:], {**local, loop.variable: float(x)}) for x in values)
        yield from itertools.islice(itertools.chain.from_iterable(nested), 10 * _MOST_INDICES)


def _has_kernel(used: Plan | KernelPlan | None) -> bool:
    return isinstance(used, KernelPlan) or bool(used and used.kernels())


def _has_numerical_derivative(node: Node) -> bool:
    return any(isinstance(part, tree.Derivative) and not part.worked for part in tree.walk(node))


def _with_exact_derivatives(statement: Statement) -> Node:
    plan, that = statement.plan, statement.claim.that
    variables = {part.variable.name for part in tree.walk(that) if isinstance(part, tree.Derivative)}
    moved = plan.affected(variables - statement.variables) - variables
    # A worked derivative would pass through a step that a pin holds still.
    if not variables or not moved.isdisjoint(statement.pins):
        return that
    return with_derivatives(that, plan, statement.variables)
