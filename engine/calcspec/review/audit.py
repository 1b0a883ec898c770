"""Judges someone else's figures: each agrees, is the origin of an error, or follows from an earlier one."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from calcspec.evaluate.replay import Replay
from calcspec.evaluate.trace import Run, Trace
from calcspec.evaluate.uses.kernel_memory import remembering_kernels
from calcspec.formula.values import Value
from calcspec.plan.model import closure, readers_of
from calcspec.progress import progress
from calcspec.review.chain import is_stated, readers_with_table
from calcspec.review.claimed.figures import LEAST_DIGITS, ClaimedFigure
from calcspec.review.hand_calculations import (
    AS_PRINTED,
    MENDING,
    HandCalculations,
    RoundingHabit,
    distance,
    half_step,
    is_as_stated,
    is_rounding_of,
)
from calcspec.review.slips import Neighbourhood, Slip, times

Status = Literal["agrees", "origin", "follows"]

_MOST_ORIGINS_TRACED = 50
_MOST_TRIED_ALONE = 6
_MOST_SUSPECTS = 12
_TRIALS_AT_A_ROOT = 60
_PLAINLY_OFF = 0.05
_EARLY_ROUNDING = 0.01


@dataclass(eq=False)
class Finding:
    figure: ClaimedFigure
    expected: Value
    """By the method, from the case. None if it lies on a branch that the case does not take."""
    recomputed: Value = None
    """By the method, from their earlier figures. None if those allow no result, or it was not needed."""
    status: Status = "agrees"
    by_carrying: bool = False
    """It agrees only if earlier roundings are allowed for."""
    rounded_early: str = ""
    """The unlisted value whose rounding to a few digits explains it."""
    allowance: float = 0.0
    """Of an origin: how far rounding could have taken it from `recomputed`."""
    slips: Sequence[Slip] = ()
    unlisted: Sequence[str] = ()
    """Of an origin: the steps before it that they do not list, where the slip may lie instead."""
    causes: list[ClaimedFigure] = field(default_factory=list)
    """The origins that it follows from."""
    is_cut_short: bool = False
    """Of an origin: the limit of work was reached before every slip had been tried."""


def audit(trace: Trace, figures: Sequence[ClaimedFigure]) -> list[Finding]:
    """In the order of the calculation."""
    places = {path: place for place, path in enumerate(trace.entries)}
    ordered = sorted(figures, key=lambda each: (places[each.address.path], each.address.indices))
    with remembering_kernels() as kernels, progress("figures", len(figures)) as advance:
        auditor, findings = _Auditor(HandCalculations(trace, figures, kernels)), list[Finding]()
        for figure in ordered:
            findings.append(auditor.judged(figure))
            advance(1)
        auditor.name_causes(findings)
        _suggest_slips(auditor.by_hand, [each for each in findings if each.status == "origin"])
    return findings


class _Auditor:
    def __init__(self, by_hand: HandCalculations) -> None:
        self.by_hand, self.trace = by_hand, by_hand.trace
        self.readers = _possible_readers(self.trace)
        self.origins: list[Finding] = []
        self.reach: dict[str, set[str]] = {}
        """From the path of each origin to the paths that it may have spoiled."""

    def judged(self, figure: ClaimedFigure) -> Finding:
        """The figures before it have been judged."""
        finding = Finding(figure, figure.expected_in(self.trace))
        if is_stated(self.trace.entries[figure.address.path]):
            finding.recomputed = finding.expected
            finding.status = "agrees" if is_as_stated(figure, finding.expected) else "origin"
        elif not is_rounding_of(figure, finding.expected):
            finding.recomputed = self.by_hand.replay(AS_PRINTED).computed(figure.address)
            self._judge_step(finding, self._origins_before(figure))
        if finding.status == "origin":
            self._add_origin(finding)
        return finding

    def _judge_step(self, finding: Finding, earlier: Sequence[Finding]) -> None:
        by_hand, figure = self.by_hand, finding.figure
        finding.causes = [each.figure for each in earlier]
        if earlier and finding.recomputed is None:
            finding.status = "follows"
        elif by_hand.can_give(figure, AS_PRINTED):
            finding.status = "follows" if earlier and not self._is_unharmed(finding) else "agrees"
        elif any(each.expected is None for each in earlier):
            # They are on a branch that their own figures do not lead to, so no replay can follow them.
            finding.status, finding.recomputed = "follows", None
        elif earlier and self._nearly_gives(figure, MENDING):
            finding.status = "agrees"
        elif len(earlier) > 1 and any(
            self._nearly_gives(figure, RoundingHabit(ignored=frozenset([each.figure])))
            for each in earlier[-_MOST_TRIED_ALONE:]
            if not by_hand.is_spent
        ):
            # One of the earlier origins was only printed wrongly.
            finding.status = "follows"
        else:
            self._examine(finding, is_sound=not earlier)
        finding.by_carrying = finding.status == "agrees"

    def _is_unharmed(self, finding: Finding) -> bool:
        """Whether the figure is explained as well with the earlier origins put right."""
        figure = finding.figure
        off = distance(figure.value, self.by_hand.replay(MENDING).computed(figure.address))
        if off <= distance(figure.value, finding.recomputed) + half_step(figure):
            return True
        return (
            not self.by_hand.is_spent
            and not is_rounding_of(figure, finding.recomputed)
            and (off <= _PLAINLY_OFF * figure.size and off <= self.by_hand.spread(figure, AS_PRINTED, off))
        )

    def _nearly_gives(self, figure: ClaimedFigure, habit: RoundingHabit) -> bool:
        """A habit has replays of its own, which are made only if the figure is near and work is left."""
        centre = self.by_hand.replay(habit).computed(figure.address)
        if not figure.step or is_rounding_of(figure, centre):
            return is_rounding_of(figure, centre)
        off, spread = distance(figure.value, centre), self.by_hand.spread(figure, AS_PRINTED)
        if off > _PLAINLY_OFF * figure.size + spread:
            return False
        if self.by_hand.is_spent:
            return off <= spread + half_step(figure)
        return self.by_hand.can_give(figure, habit)

    def _examine(self, finding: Finding, is_sound: bool) -> None:
        """It is an origin, unless one step was rounded further than the rest. `is_sound`: no origin lies before it."""
        figure, finding.status = finding.figure, "origin"
        if not figure.step or finding.recomputed is None:
            return
        spread = self.by_hand.spread(figure, AS_PRINTED)
        finding.allowance = spread + figure.step / 2
        widest = 2 * finding.allowance * 10 ** (self.by_hand.digits_carried(figure) - LEAST_DIGITS)
        if distance(figure.value, finding.recomputed) <= max(widest, _EARLY_ROUNDING * figure.size):
            finding.rounded_early = Neighbourhood(self.by_hand, figure).rounded_early()
        if finding.rounded_early:
            finding.status = "agrees" if is_sound else "follows"

    def _origins_before(self, figure: ClaimedFigure) -> list[Finding]:
        paths = {path for path, reached in self.reach.items() if figure.address.path in reached}
        return [each for each in self.origins if each.figure.address.path in paths] if paths else []

    def _add_origin(self, finding: Finding) -> None:
        self.origins.append(finding)
        entry = self.trace.entries[finding.figure.address.path]
        if entry.path not in self.reach:
            readers = readers_with_table(self.trace, entry.path, self.readers)
            self.reach[entry.path] = set(closure(readers, self.readers))
            if isinstance(entry.run, Run) and entry.name in entry.run.plan.cycles:
                self.reach[entry.path].add(entry.path)

    def name_causes(self, findings: Sequence[Finding]) -> None:
        """An origin may reach only some entries of a vector, or stop at a figure that is right."""
        wrong = frozenset(each.figure for each in findings if each.status != "agrees")
        for finding in findings:
            if finding.status != "follows" or not 1 < len(finding.causes) <= _MOST_TRIED_ALONE:
                continue
            if self.by_hand.is_spent:
                return
            without, *alone = (
                self.by_hand.replay(RoundingHabit(ignored=wrong - {each})).computed(finding.figure.address)
                for each in (None, *finding.causes)
            )
            felt = [each for each, value in zip(finding.causes, alone, strict=True) if value != without]
            finding.causes = felt or finding.causes


def _possible_readers(trace: Trace) -> dict[str, list[str]]:
    """With those on the branches that the case does not take, since a slip may lead into one."""
    operands = {path: list(entry.operands) for path, entry in trace.entries.items()}
    for run in (each for each in trace.top.family() if isinstance(each, Run)):
        for name, reads in run.plan.graph.items():
            entry = run.entries.get(name)
            if name not in run.plan.uses and (entry is None or entry.origin == "computed"):
                operands.setdefault(run.path + name, []).extend(run.path + each for each in reads)
    return readers_of(operands)


def _suggest_slips(by_hand: HandCalculations, origins: Sequence[Finding]) -> None:
    nears = [Neighbourhood(by_hand, each.figure) for each in origins[:_MOST_ORIGINS_TRACED]]
    for near in nears[:1]:
        # A replay starts from the known root, so its work falls far short of that of a real evaluation.
        near.owed_trials = _TRIALS_AT_A_ROOT * any(each.root for each in near.steps)
    shared = _shared_slips(by_hand, origins, nears[0]) if len(origins) > 1 else {}
    for finding, near in zip(origins, nears, strict=False):
        spread = max(finding.allowance - finding.figure.step / 2, 0.0)
        finding.slips = [shared[finding]] if finding in shared else near.slips(finding.recomputed, spread)
        if not finding.slips and finding.causes:
            # The earlier origins may be misprints, which this step never read.
            finding.slips = near.whole_factors(finding.expected, spread)[:1]
        finding.unlisted = [each.path for each in near.steps[1:] if each.origin == "computed"]
        finding.is_cut_short = near.is_cut_short and not finding.slips
    for finding in origins:
        finding.allowance = finding.allowance or finding.figure.step / 2 * (finding.recomputed is not None)


def _shared_slips(
    by_hand: HandCalculations, origins: Sequence[Finding], first: Neighbourhood
) -> dict[Finding, Slip]:
    """One wrong value that they do not list makes an origin of every figure that reads it."""
    entries = by_hand.trace.entries
    unlisted = {
        path: [each for each in entry.operands if each not in by_hand.listed]
        for path, entry in entries.items()
    }
    counts = Counter(
        path
        for each in origins[:_MOST_ORIGINS_TRACED]
        for path in closure(unlisted[each.figure.address.path], unlisted)
        if entries[path].type.kind == "number"
    )
    before_first = closure(unlisted[first.figure.address.path], unlisted)
    suspects = sorted((path for path in before_first if counts[path] > 1), key=lambda path: -counts[path])

    def gives(replay: Replay, finding: Finding) -> bool:
        mistaken = replay.computed(finding.figure.address)
        if not isinstance(mistaken, float | complex) or not isinstance(finding.recomputed, float | complex):
            return False
        share = abs(mistaken / finding.recomputed) if finding.recomputed else 1.0
        return distance(finding.figure.value, mistaken) <= finding.allowance * max(share, 1.0)

    for slip in first.whole_factors(origins[0].recomputed, origins[0].allowance)[:1]:
        for path in suspects[:_MOST_SUSPECTS]:
            if by_hand.is_spent:
                break
            replay = by_hand.altered([path], change=times(slip.factor))
            if (
                gives(replay, origins[0])
                and len(found := [each for each in origins if gives(replay, each)]) > 1
            ):
                return dict.fromkeys(found, slip._replace(step=path))
    return {}
