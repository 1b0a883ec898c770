"""This module finds the value of one input at which a case meets an equation, a condition or all its checks."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Generic, NamedTuple, TypeVar

from calcspec.diagnostics import CalcError, Diagnostic, fault, listed
from calcspec.evaluate.calculation import evaluate, trial
from calcspec.evaluate.claims import worst_point
from calcspec.evaluate.failures import in_words
from calcspec.evaluate.goals.smallest_passing import SearchRange, Shortfall, largest_passing, smallest_passing
from calcspec.evaluate.method_scope import MethodScope
from calcspec.evaluate.observations import Point
from calcspec.evaluate.roots.noise import NoiseEstimate, probe
from calcspec.evaluate.roots.search import Residual, scan
from calcspec.evaluate.scope import Scope
from calcspec.evaluate.uses.kernel_memory import remembering_kernels
from calcspec.formula import tree
from calcspec.formula.arithmetic import require_real
from calcspec.formula.residue import CLOSE
from calcspec.formula.values import as_complex, as_float
from calcspec.plan.model import Plan
from calcspec.progress import progress
from calcspec.spec.model import Claim, Input, Supplied
from calcspec.spec.values import require_allowed

_Sought = TypeVar("_Sought")
_SAMPLES = 200
_SAMPLES_IF_SLOW = 24
_MANY_STEPS = 1_000
_REFUSED = Shortfall(frozenset([""]))


@dataclass(frozen=True)
class Goal:
    """This is a search for one number. `axis` is in the input's own unit. Without `so_that`, every check must pass."""

    plan: Plan
    others: Mapping[str, Supplied]
    sought: Input
    axis: SearchRange
    so_that: tree.Node | None = None
    largest: bool = False
    """This says whether the search is from the top of the range, as for a capacity."""

    @property
    def equation(self) -> tree.Compare | None:
        node = self.so_that and tree.ungrouped(self.so_that)
        return node if isinstance(node, tree.Compare) and node.operators == ("==",) else None

    @cached_property
    def condition(self) -> Claim:
        assert self.so_that
        return Claim("checks", "--so-that", self.so_that.span, self.so_that)

    def inputs_at(self, x: float) -> dict[str, Supplied]:
        return {
            **self.others,
            self.sought.name: Supplied(require_allowed(self.sought.unit.to_si(x), self.sought)),
        }

    def in_words(self, x: float) -> str:
        return in_words(self.sought.unit.to_si(x), self.sought.unit)


class GoalResult(NamedTuple, Generic[_Sought]):
    """If `value` is None nothing passes, and `nearest` comes closest."""

    value: _Sought | None
    tried: int
    refused: int
    nearest: _Sought | None = None
    failing: tuple[str, ...] = ()
    """This is what fails at `nearest`, or else at the value tried just beyond `value`."""
    outside_limits: _Sought | None = None
    """This is a value beyond it that passes the checks, but lies outside the method's range of validity."""


@dataclass
class _GoalTrials:
    """This class remembers each result, and passes over the values that the method refuses."""

    goal: Goal
    advance: Callable[[int], None]
    refusals: dict[float, CalcError] = field(default_factory=dict)
    shortfalls: dict[float, tuple[Shortfall, Shortfall]] = field(default_factory=dict)
    pairs: dict[float, tuple[float, float]] = field(default_factory=dict)
    roots: dict[str, float] = field(default_factory=dict)
    """These are the roots of the equations that do not depend on the sought input, so each is searched for only once."""

    @cached_property
    def scope(self) -> type[Scope]:
        roots = self.roots

        class RootRememberingScope(MethodScope):
            def known_root(self, name: str) -> float | None:
                return None if self.path or self.pins else roots.get(name)

        return RootRememberingScope

    def sides(self, x: float) -> tuple[float, float]:
        if x not in self.pairs:
            assert self.goal.equation
            self.advance(1)
            try:
                scope = trial(self.goal.plan, self.goal.inputs_at(x))
                left, right = map(scope.answer, self.goal.equation.operands)
                require_real("--so-that", left, right)
                self.pairs[x] = as_float(left), as_float(right)
            except CalcError as error:
                self.refusals[x], self.pairs[x] = error, (math.nan, math.nan)
        return self.pairs[x]

    def residual(self, x: float) -> float:
        left, right = self.sides(x)
        return left - right if math.isfinite(left - right) else math.nan

    def probe(self, x: float) -> NoiseEstimate | None:
        """Estimates the rounding in the equation at `x`.

        That cannot be done through a kernel, and each trial of one is slow.
        """
        plan, equation = self.goal.plan, self.goal.equation
        if equation and not plan.kernels():
            with suppress(CalcError), (scope := trial(plan, self.goal.inputs_at(x))).guarded():
                left, right = equation.operands
                return probe(
                    scope, left, right, {}, plan.affected([self.goal.sought.name]) - plan.cycles.keys()
                )
        return None

    def with_limits(self, x: float) -> Shortfall:
        return self._shortfalls(x)[0]

    def without_limits(self, x: float) -> Shortfall:
        return self._shortfalls(x)[1]

    def _shortfalls(self, x: float) -> tuple[Shortfall, Shortfall]:
        if x not in self.shortfalls:
            self.advance(1)
            try:
                checks, limits = self._judged(x)
                self.shortfalls[x] = _shortfall([*checks, *limits]), _shortfall(checks)
            except CalcError as error:
                self.refusals[x], self.shortfalls[x] = error, (_REFUSED, _REFUSED)
        return self.shortfalls[x]

    def _judged(self, x: float) -> tuple[list[tuple[str, Point | None]], ...]:
        goal = self.goal
        trace = evaluate(goal.plan, goal.inputs_at(x), exhibits=False, kind=self.scope)
        reached, values = goal.plan.affected([goal.sought.name]), trace.top.scope.values
        self.roots.update({name: y for name, y in values.items() if name not in reached and type(y) is float})
        if goal.so_that is None:
            return tuple(
                [(each.path, each.worst) for each in trace.claims(kind)] for kind in ("checks", "limits")
            )
        name = goal.so_that.span.text if goal.so_that.span else "--so-that"
        return [(name, worst_point(trace.top.scope, goal.condition))], []

    def require_any_usable(self) -> None:
        if len(self.refusals) == len(self.shortfalls) + len(self.pairs):
            goal, tried = self.goal, sorted(self.refusals)
            middle = tried[len(tried) // 2]
            words = (
                f"the method refuses every value of `{goal.sought.name}` that was tried {_range(goal)}; "
                f"this is what it says at {goal.in_words(middle)}"
            )
            raise CalcError(*self.refusals[middle].diagnostics, Diagnostic(words, severity="note"))


def _shortfall(claims: Sequence[tuple[str, Point | None]]) -> Shortfall:
    failed = {name: worst for name, worst in claims if worst and not worst.ok}
    misses: dict[Hashable, float] = {
        (name, place): abs(each.values[0] - as_complex(each.values[1]))
        for name, worst in failed.items()
        for place, each in enumerate(worst.comparisons)
        if not each.ok and isinstance(each.values[0], float)
    }
    ratios = (sys.float_info.max if each.ratio is None else each.ratio - 1 for each in failed.values())
    return Shortfall(frozenset(failed), max(ratios, default=0.0), misses)


def _range(goal: Goal) -> str:
    return f"between {goal.in_words(goal.axis.low)} and {goal.in_words(goal.axis.high)}"


def seek(goal: Goal) -> GoalResult[float]:
    """Raises CalcError if an equation has no root or several, or if the method refuses every value."""
    is_slow = goal.plan.kernels() or len(goal.plan.order) > _MANY_STEPS
    points = goal.axis.points(_SAMPLES_IF_SLOW if is_slow else _SAMPLES)
    if not points:
        raise fault(
            f"`{goal.sought.name}` can take no value {_range(goal)}",
            hint="widen --between, or shorten --step",
        )
    with remembering_kernels(), progress("values tried") as advance:
        trials = _GoalTrials(goal, advance)
        return _root(trials, points) if goal.equation else _first(trials, points)


def _first(trials: _GoalTrials, points: Sequence[float]) -> GoalResult[float]:
    axis = trials.goal.axis
    first_passing, sign = (largest_passing, -1) if trials.goal.largest else (smallest_passing, 1)
    valid = first_passing(trials.with_limits, axis, points)
    trials.require_any_usable()
    limits_matter = any(both.failed != checks.failed for both, checks in trials.shortfalls.values())
    passing = first_passing(trials.without_limits, axis, points) if limits_matter else valid
    value, counts = passing if valid is None else valid, (len(trials.shortfalls), len(trials.refusals))
    usable = [x for x in trials.shortfalls if x not in trials.refusals]
    if value is None:
        shortfalls = {x: trials.without_limits(x) for x in sorted(usable)}
        nearest = min(shortfalls, key=lambda x: (shortfalls[x].excess, sum(shortfalls[x].misses.values())))
        return GoalResult(None, *counts, nearest, tuple(sorted(trials.without_limits(nearest).failed)))
    test = trials.without_limits if valid is None else trials.with_limits
    earlier = (x for x in trials.shortfalls if sign * x < sign * value and test(x).failed)
    beside = max(earlier, key=lambda x: sign * x, default=None)
    failing = () if beside is None else tuple(sorted(filter(None, test(beside).failed)))
    outside = passing if passing is not None and sign * passing < sign * value else None
    return GoalResult(value, *counts, None, failing, outside)


def _root(trials: _GoalTrials, points: Sequence[float]) -> GoalResult[float]:
    goal = trials.goal
    if goal.axis.is_continuous:
        search = scan(
            Residual(trials.residual, lambda x: max(map(abs, trials.sides(x))), probe=trials.probe), points
        )
        roots, breaks = [_short(trials, root) for root in search.roots], search.breaks
    else:
        roots, breaks = _roots_on_steps(trials, points)
    trials.require_any_usable()
    if len(roots) == 1:
        return GoalResult(roots[0], len(trials.pairs), len(trials.refusals))
    place, name = goal.so_that.span if goal.so_that else None, goal.sought.name
    if roots:
        raise fault(
            f"several values of `{name}` {_range(goal)} meet the equation: {listed(map(goal.in_words, roots), 6)}",
            place,
            hint="narrow --between to the one that is meant, or write <= or >= for the smallest",
        )
    heights = [trials.residual(x) for x in trials.pairs if not math.isnan(trials.residual(x))]
    if breaks:
        reason = f"the two sides change places at {goal.in_words(breaks[0])}, but that is a pole or a jump"
    elif heights and min(heights) * max(heights) > 0:
        reason = f"its left side is {'above' if heights[0] > 0 else 'below'} its right side throughout"
    else:
        reason = "the two sides change places among values that the method refuses"
    raise fault(
        f"no value of `{name}` {_range(goal)} meets the equation: {reason}",
        place,
        hint="widen --between, or write <= or >= for the smallest value that reaches the target",
    )


def _short(trials: _GoalTrials, root: float) -> float:
    """Shortens a root, so that it reads 0.35 and not 0.3500000000000001."""
    short = float(f"{root:.10g}")
    return (
        short if abs(short - root) <= 1e-13 * abs(root) and not math.isnan(trials.residual(short)) else root
    )


def _roots_on_steps(trials: _GoalTrials, points: Sequence[float]) -> tuple[list[float], list[float]]:
    """Returns the roots and the poles.

    Wherever the two sides cross, the step at which they are closer together is the root.
    """

    def is_met(x: float) -> bool:
        return abs(trials.residual(x)) <= CLOSE * max(map(abs, trials.sides(x)))

    roots, breaks = {x for x in points if is_met(x)}, []
    for place, (left, right) in enumerate(pairwise(points)):
        if not trials.residual(left) * trials.residual(right) < 0 or {left, right} & roots:
            continue
        outer = [each for each in (place - 1, place + 2) if 0 <= each < len(points)]
        beyond = [abs(trials.residual(points[each])) for each in outer]
        while (middle := trials.goal.axis.between(left, right)) is not None:
            left, right = (
                (middle, right) if trials.residual(middle) * trials.residual(left) > 0 else (left, middle)
            )
        sizes = {x: abs(trials.residual(x)) for x in (right, left) if not math.isnan(trials.residual(x))}
        # Near a pole, the two sides of the equation move apart from both directions.
        if len(beyond) == 2 and beyond[0] < sizes.get(left, 0) and beyond[1] < sizes.get(right, 0):
            breaks.append((left + right) / 2)
        else:
            roots.add(min(sizes, key=sizes.__getitem__))
    return sorted(roots), breaks
