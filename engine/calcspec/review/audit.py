"""This module judges someone else's figures. Each agrees, is the origin of an error, or follows from an origin."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from calcspec.evaluate.trace import Run, Trace
from calcspec.evaluate.uses.kernel_memory import remembering_kernels
from calcspec.formula.values import Value, as_complex
from calcspec.plan.model import closure, readers_of
from calcspec.progress import progress
from calcspec.review.chain import is_stated, readers_with_table
from calcspec.review.claimed import MatchedFile
from calcspec.review.claimed.figures import LEAST_DIGITS, ClaimedFigure
from calcspec.review.hand_calculations import AS_PRINTED, MENDING, HandCalculations, RoundingHabit, to_digits
from calcspec.review.slips import Slip, SlipSearch, shared_slip

Status = Literal["agrees", "origin", "follows"]

_MOST_ORIGINS_SEARCHED = 50
_MOST_TRIED_ALONE = 6
_PLAINLY_OFF = 0.05
_NOTICEABLY_OFF = 0.02
_EARLY_ROUNDING = 0.01


@dataclass(eq=False)
class Finding:
    figure: ClaimedFigure
    expected: Value
    """This is the method's value for the case. It is None on a branch that the case does not take."""
    recomputed: Value = None
    """This is what the method gives from their earlier figures. It is None if those allow no result."""
    status: Status = "agrees"
    needs_rounding: bool = False
    """This says that the figure agrees only if the rounding of earlier steps is allowed for."""
    has_too_few_digits: bool = False
    """This says that the figure is some per cent off, and that rounding could explain this as well as a slip."""
    rounded_early: str = ""
    """This is the unlisted value that explains the figure if it is rounded to a few digits."""
    allowance: float = 0.0
    """This is how far rounding could have taken the figure from `recomputed`."""
    causes: list[ClaimedFigure] = field(default_factory=list)
    """These are the origins that come before it."""
    slips: Sequence[Slip] = ()
    unlisted: Sequence[str] = ()
    """These are the unlisted steps before an origin, in which the slip may lie instead."""
    is_cut_short: bool = False
    """This says that the limit of work was reached before every slip had been tried."""


def audit(theirs: MatchedFile) -> list[Finding]:
    """Returns a finding for each figure, in the order of the calculation. A doubtful match may be set aside."""
    findings = _findings(theirs.trace, theirs.figures)
    doubtful = [each for each in findings if each.figure.is_doubtful and each.status != "agrees"]
    if others := [each.figure for each in doubtful if not _is_borne_out(each, findings, theirs.trace)]:
        theirs.set_aside(others)
        return _findings(theirs.trace, theirs.figures)
    return findings


def _is_borne_out(finding: Finding, findings: Sequence[Finding], trace: Trace) -> bool:
    """Returns whether a figure behaves like the value that it was taken for, although its label fits only loosely."""
    figure, path = finding.figure, finding.figure.address.path
    paths = set(closure([path], _possible_readers(trace))) - {path}
    later = [each for each in findings if each.figure.address.path in paths]
    following = sum(each.status == "follows" and each.causes == [figure] for each in later)
    agreeing = sum(each.status == "agrees" for each in later)
    if finding.status == "follows" or following >= max(agreeing, 1):
        return True
    is_plausible = bool(finding.slips) or figure.distance_to(finding.expected) < figure.size / 2
    # A symbol of several letters is seldom another quantity, so its figure may be a misprint that nothing follows.
    return is_plausible and figure.ground != "neighbours" and (not later or len(figure.written.symbol) > 1)


def _findings(trace: Trace, figures: Sequence[ClaimedFigure]) -> list[Finding]:
    places = {path: place for place, path in enumerate(trace.entries)}
    ordered = sorted(figures, key=lambda each: (places[each.address.path], each.address.indices))
    with remembering_kernels() as kernels, progress("figures", len(figures)) as advance:
        auditor, findings = _Auditor(HandCalculations(trace, figures, kernels)), list[Finding]()
        for figure in ordered:
            findings.append(auditor.judged(figure))
            advance(1)
        for place, finding in enumerate(findings):
            # In a loop, a figure may also follow from an origin that comes after it.
            if finding.needs_rounding and auditor.origins_before(finding.figure) != finding.causes:
                findings[place] = auditor.judged(finding.figure)
        auditor.narrow_causes(findings)
        _suggest_slips(auditor.by_hand, [each for each in findings if each.status == "origin"])
    return findings


class _Auditor:
    def __init__(self, by_hand: HandCalculations) -> None:
        self.by_hand, self.trace = by_hand, by_hand.trace
        self.readers = _possible_readers(self.trace)
        self.origins: list[ClaimedFigure] = []
        self.spoiled: dict[str, set[str]] = {}
        """This leads from the path of each origin to the paths that it may have spoiled."""

    def judged(self, figure: ClaimedFigure) -> Finding:
        """The figures before this one must have been judged."""
        finding = Finding(figure, figure.expected_in(self.trace))
        if is_stated(self.trace.entries[figure.address.path]):
            finding.recomputed, finding.allowance = finding.expected, figure.step / 2
            finding.status = "agrees" if figure.states(finding.expected) else "origin"
        elif not figure.is_rounding_of(finding.expected):
            finding.recomputed = self.by_hand.computed(figure, AS_PRINTED)
            finding.causes = self.origins_before(figure)
            finding.status = self._status_of_step(finding)
            finding.needs_rounding = finding.status == "agrees"
        if finding.status == "origin":
            self._add_origin(figure)
        return finding

    def _status_of_step(self, finding: Finding) -> Status:
        by_hand, figure, earlier = self.by_hand, finding.figure, finding.causes
        if earlier and finding.recomputed is None:
            return "follows"
        if by_hand.can_give(figure, AS_PRINTED):
            if earlier:
                return "agrees" if self._is_unharmed(finding) else "follows"
            return self._status_within_rounding(finding)
        if any(each.expected_in(self.trace) is None for each in earlier):
            # They are on a branch that their own figures do not lead to, so no replay can follow them.
            finding.recomputed = None
            return "follows"
        if earlier and self._nearly_gives(figure, MENDING):
            return "agrees"
        misprints = (RoundingHabit(ignored=frozenset([each])) for each in earlier[-_MOST_TRIED_ALONE:])
        if len(earlier) > 1 and any(
            not by_hand.is_spent and self._nearly_gives(figure, each) for each in misprints
        ):
            # One of the earlier origins was only printed wrongly, and the figure follows from the others.
            return "follows"
        if figure.step and finding.recomputed is not None and self._is_rounded_early(finding):
            return "follows" if earlier else "agrees"
        return "origin"

    def _is_unharmed(self, finding: Finding) -> bool:
        """Returns whether the figure is explained just as well when the earlier origins are put right."""
        by_hand, figure = self.by_hand, finding.figure
        off = figure.distance_to(by_hand.computed(figure, MENDING))
        if off <= figure.distance_to(finding.recomputed) + figure.half_step:
            return True
        if by_hand.is_spent or figure.is_rounding_of(finding.recomputed) or off > _PLAINLY_OFF * figure.size:
            return False
        return off <= by_hand.spread(figure, AS_PRINTED, off)

    def _status_within_rounding(self, finding: Finding) -> Status:
        """Where large terms cancel, rounding can hide a slip, and the checker must not take that for agreement."""
        figure = finding.figure
        off = min(map(figure.distance_to, (finding.expected, finding.recomputed))) - figure.half_step
        if not figure.step or not _NOTICEABLY_OFF * figure.size < off < math.inf:
            return "agrees"
        if figure.digits >= LEAST_DIGITS and not _is_round(finding.expected, figure):
            # Rounding would hardly give every digit of a usual factor times the exact value.
            finding.slips = SlipSearch(self.by_hand, figure).whole_factors(finding.expected)[:1]
        if finding.slips:
            return "origin"
        finding.has_too_few_digits = True
        finding.allowance = self.by_hand.spread(figure, AS_PRINTED) + figure.step / 2
        return "agrees"

    def _nearly_gives(self, figure: ClaimedFigure, habit: RoundingHabit) -> bool:
        """Each habit needs replays of its own, so they are made only if the figure is near and work is left."""
        by_hand, centre = self.by_hand, self.by_hand.computed(figure, habit)
        if not figure.step or figure.is_rounding_of(centre):
            return figure.is_rounding_of(centre)
        off = figure.distance_to(centre)
        spread = by_hand.spread(figure, AS_PRINTED, off)
        if off > _PLAINLY_OFF * figure.size + spread:
            return False
        return off <= spread + figure.half_step if by_hand.is_spent else by_hand.can_give(figure, habit)

    def _is_rounded_early(self, finding: Finding) -> bool:
        """Returns whether one step, rounded further than the rest, explains it. This also notes its allowance."""
        by_hand, figure = self.by_hand, finding.figure
        off = figure.distance_to(finding.recomputed)
        finding.allowance = by_hand.spread(figure, AS_PRINTED, off - figure.half_step) + figure.step / 2
        widest = 2 * finding.allowance * 10 ** (by_hand.digits_carried(figure) - LEAST_DIGITS)
        if off <= max(widest, _EARLY_ROUNDING * figure.size):
            finding.rounded_early = SlipSearch(by_hand, figure).rounded_early()
        return bool(finding.rounded_early)

    def origins_before(self, figure: ClaimedFigure) -> list[ClaimedFigure]:
        paths = {path for path, spoiled in self.spoiled.items() if figure.address.path in spoiled}
        return [each for each in self.origins if each.address.path in paths] if paths else []

    def _add_origin(self, figure: ClaimedFigure) -> None:
        self.origins.append(figure)
        entry = self.trace.entries[figure.address.path]
        if entry.path not in self.spoiled:
            readers = readers_with_table(self.trace, entry.path, self.readers)
            self.spoiled[entry.path] = set(closure(readers, self.readers))
            if isinstance(entry.run, Run) and entry.name in entry.run.plan.cycles:
                self.spoiled[entry.path].add(entry.path)

    def narrow_causes(self, findings: Sequence[Finding]) -> None:
        """An origin may reach only some entries of a vector, or may stop at a figure that is right."""
        wrong = frozenset(each.figure for each in findings if each.status != "agrees")
        for finding in findings:
            is_unsure = finding.status == "follows" and 1 < len(finding.causes) <= _MOST_TRIED_ALONE
            if is_unsure and not self.by_hand.is_spent:
                without, *alone = (
                    self.by_hand.computed(finding.figure, RoundingHabit(ignored=wrong - {each}))
                    for each in (None, *finding.causes)
                )
                felt = [each for each, value in zip(finding.causes, alone, strict=True) if value != without]
                finding.causes = felt or finding.causes


def _is_round(value: Value, figure: ClaimedFigure) -> bool:
    """Returns whether the value has no more digits than the figure, as a difference of rounded numbers has."""
    size = abs(figure.unit.from_si(as_complex(value))) if value else 0.0
    return math.isclose(size, to_digits(size, figure.digits))


def _possible_readers(trace: Trace) -> dict[str, list[str]]:
    """This includes the readers on branches that the case does not take, since a slip may lead into one."""
    operands = {path: list(entry.operands) for path, entry in trace.entries.items()}
    for run in trace.runs.values():
        for name, reads in run.plan.graph.items():
            entry = run.entries.get(name)
            if name not in run.plan.uses and (entry is None or entry.origin == "computed"):
                operands.setdefault(run.path + name, []).extend(run.path + each for each in reads)
    return readers_of(operands)


def _suggest_slips(by_hand: HandCalculations, origins: Sequence[Finding]) -> None:
    searches = {
        each: SlipSearch(by_hand, each.figure, max(each.allowance - each.figure.step / 2, 0.0))
        for each in origins[:_MOST_ORIGINS_SEARCHED]
    }
    shared = shared_slip(list(searches.values())) if len(searches) > 1 else {}
    for finding, search in searches.items():
        finding.slips = (
            [shared[search]] if search in shared else finding.slips or search.slips(finding.recomputed)
        )
        if not finding.slips and finding.causes:
            # The earlier origins may be misprints, which this step never read.
            finding.slips = search.whole_factors(finding.expected)[:1]
        finding.unlisted = [each.path for each in search.steps[1:] if each.origin == "computed"]
        finding.is_cut_short = search.is_cut_short and not finding.slips
