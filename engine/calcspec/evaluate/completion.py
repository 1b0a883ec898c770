"""All that a run does, in order: requirements, results, checks and limits, tables and figures."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from calcspec.diagnostics import CalcError, Span, fault
from calcspec.evaluate.claims import Judgement, judge
from calcspec.evaluate.failures import Unavailable, sides_in_words
from calcspec.evaluate.scope import Notes, Scope
from calcspec.evaluate.trace import Shown


@dataclass
class Findings:
    judgements: list[Judgement] = field(default_factory=list)
    exhibits: list[Shown] = field(default_factory=list)
    absent: set[int] = field(default_factory=set)


class _Reasons(list[Unavailable]):
    @contextmanager
    def gather(self, scope: Scope, what: str, span: Span | None) -> Iterator[Notes]:
        notes = Notes()
        try:
            yield notes
        except Unavailable as reason:
            if not reason.absent:
                self.append(reason)
        except CalcError as error:
            self.append(scope.blamed(error.at(span), what, notes))


def complete(scope: Scope) -> None:
    """Raises every reason why the run cannot be finished. A trial stops after the requirements."""
    spec, reasons = scope.plan.spec, _Reasons()
    scope.findings = findings = Findings(require(scope))
    if scope.quiet:
        return
    scope.settle([spec.owner(goal) for goal in scope.plan.goals])
    for goal in scope.plan.goals:
        if goal not in scope.values:
            with reasons.gather(
                scope,
                f"cannot compute `{scope.path}{goal}`",
                spec.equations[spec.owner(goal)].span if spec.owner(goal) in spec.equations else None,
            ):
                scope.member(goal)
    for claim in spec.claims:
        if claim.kind in ("checks", "limits"):
            with reasons.gather(scope, f"cannot judge `{scope.path}{claim.name}`", claim.span) as notes:
                findings.judgements.append(judge(scope, claim, notes))
    for number, section in enumerate(spec.sections):
        if section.when:
            with reasons.gather(scope, "cannot tell whether this section applies", section.when.span):
                findings.absent |= set() if scope.applies(number) else {number}
        for exhibit in section.exhibits if scope.with_exhibits and number not in findings.absent else ():
            from calcspec.evaluate.exhibits import prepared

            with reasons.gather(scope, f"cannot make `{scope.path}{exhibit.name}`", exhibit.span) as notes:
                findings.exhibits += prepared(scope, exhibit, number, notes)
    if reasons:
        raise Unavailable.merged(reasons)


def require(scope: Scope) -> list[Judgement]:
    """A requirement on an input that is not given is passed over: if the run needs it, it is reported then."""
    judgements, troubles, refusals = [], _Reasons(), []
    for claim in scope.plan.spec.claims_of("requires"):
        with troubles.gather(scope, f"cannot judge `{scope.path}{claim.name}`", claim.span) as notes:
            judgements.append(judge(scope, claim, notes))
            if (worst := judgements[-1].worst) and not worst.ok:
                notes.local = worst.local
                refusals.append(scope.blamed(_refusal(judgements[-1]), "the case is refused", notes))
    if reasons := refusals or [reason for reason in troubles if reason.faults]:
        needed = [name for name in scope.plan.spec.inputs if name in scope.plan.required]
        scope.settle(needed)
        raise Unavailable.merged([*reasons, *(scope.failed[name] for name in needed if name in scope.failed)])
    return judgements


def _refusal(judgement: Judgement) -> CalcError:
    claim, worst = judgement.claim, judgement.worst
    about = claim.display.about.text("en")
    failing = [each for each in (worst.comparisons if worst else ()) if not each.ok]
    sides = [
        sides_in_words(each)
        + " is false"
        + (f" at entry {', '.join(map(str, each.index))}" if each.index else "")
        for each in failing
    ]
    hint = "; ".join([*sides, "look at these inputs and their units"])
    return fault(
        f"it does not meet `{claim.name}`" + (f": {about}" if about else ""),
        claim.that.span or claim.span,
        hint=hint,
    )
