"""This module finds the first row of a table, or the first choice, with which a case passes."""

from __future__ import annotations

import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from calcspec import limits
from calcspec.diagnostics import CalcError, Diagnostic, fault
from calcspec.evaluate.calculation import evaluate, row_names_in
from calcspec.evaluate.claims import worst_point
from calcspec.evaluate.goals.goal import GoalResult
from calcspec.evaluate.observations import Point
from calcspec.evaluate.uses.kernel_memory import remembering_kernels
from calcspec.formula import tree
from calcspec.formula.row_names import find_row
from calcspec.plan.model import Plan
from calcspec.progress import progress
from calcspec.spec.model import Claim, Input, Supplied


@dataclass(frozen=True)
class ChoiceGoal:
    """`names` are in the order in which they are tried. Without `so_that`, every check must pass."""

    plan: Plan
    others: Mapping[str, Supplied]
    sought: Input
    names: Sequence[str]
    so_that: tree.Node | None = None
    from_the_end: bool = False

    def inputs_at(self, name: str) -> dict[str, Supplied]:
        return {**self.others, self.sought.name: Supplied(name)}


class _ChoiceTrial(NamedTuple):
    failed: dict[str, Point]
    """These are the checks that fail, at their worst points."""
    exceeded: tuple[str, ...]
    unmade: frozenset[str]
    """These are the checks that wait on an input or on an empty cell."""

    @property
    def excess(self) -> float:
        return max(
            (sys.float_info.max if each.ratio is None else each.ratio for each in self.failed.values()),
            default=0,
        )


def names_of(plan: Plan, others: Mapping[str, Supplied], sought: Input, between: Sequence[str]) -> list[str]:
    """Returns the rows or choices of `sought`: all of them, or those from one name of `between` to the other."""
    names = row_names_in(plan, others, sought.one_of) if sought.one_of else list(sought.choices)
    ends = [find_row(names, end, sought.one_of or sought.name) for end in between]
    names = names[min(ends) : max(ends) + 1] if ends else names
    if not 0 < len(names) <= limits.SOLVE_STEPS:
        raise fault(
            f"`{sought.name}` has {len(names):,} rows to try, and the limits are 1 and {limits.SOLVE_STEPS:,}",
            hint="look at its table, or name the first and the last row to try",
        )
    return names


def choose(goal: ChoiceGoal) -> GoalResult[str]:
    """Raises CalcError if the method refuses every name.

    If something passes, `nearest` is the last name before it that was not refused.
    """
    trials, refusals = dict[str, _ChoiceTrial](), dict[str, CalcError]()
    with remembering_kernels(), progress("rows tried", len(goal.names)) as advance:
        for name in goal.names:
            advance(1)
            try:
                trials[name] = trial = _tried(goal, name)
            except CalcError as error:
                refusals[name] = error
                continue
            if not (trial.failed or trial.exceeded or trial.unmade):
                break
    if not trials:
        name, first = next(iter(refusals.items()))
        words = f"the method refuses every value of `{goal.sought.name}`; this is what it says of {name}"
        raise CalcError(*first.diagnostics, Diagnostic(words, severity="note"))
    counts = len(trials) + len(refusals), len(refusals)
    # A row must not win because its check cannot be made, unless no row's can.
    never_made = frozenset.intersection(*(each.unmade for each in trials.values()))
    faults = {name: sorted({*each.failed, *(each.unmade - never_made)}) for name, each in trials.items()}
    passing = [name for name in trials if not faults[name]]
    if not passing:
        nearest = min(trials, key=lambda name: (not trials[name].failed, trials[name].excess))
        return GoalResult(None, *counts, nearest, tuple(faults[nearest]))
    value = next((name for name in passing if not trials[name].exceeded), passing[0])
    before = [None, *trials][list(trials).index(value)]
    failing = (*faults[before], *trials[before].exceeded) if before else ()
    return GoalResult(value, *counts, before, failing, passing[0] if passing[0] != value else None)


def _tried(goal: ChoiceGoal, name: str) -> _ChoiceTrial:
    trace = evaluate(goal.plan, goal.inputs_at(name), exhibits=False)
    if goal.so_that is None:
        failed = {each.path: each.worst for each in trace.claims("checks") if each.worst and not each.ok}
        exceeded = tuple(each.path for each in trace.claims("limits") if each.ok is False)
        return _ChoiceTrial(failed, exceeded, frozenset(trace.not_made))
    worst = worst_point(trace.top.scope, Claim("checks", "--so-that", goal.so_that.span, goal.so_that))
    return _ChoiceTrial(
        {tree.as_written(goal.so_that): worst} if worst and not worst.ok else {}, (), frozenset()
    )
