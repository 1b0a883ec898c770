"""This module refuses a case that does not meet the requirements of its method."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from calcspec.diagnostics import CalcError, Span, fault
from calcspec.evaluate.claims import judge
from calcspec.evaluate.failures import Unavailable, sides_in_words
from calcspec.evaluate.observations import Judgement, Notes
from calcspec.evaluate.scope import Scope
from calcspec.translation import message_language


class Reasons(list[Unavailable]):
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


def require(scope: Scope) -> list[Judgement]:
    """Judges the requirements.

    One that reads a missing input is skipped, since the run reports that input if it needs it.
    """
    judgements, troubles, refusals = [], Reasons(), []
    for claim in scope.plan.spec.claims_of("requires"):
        with troubles.gather(scope, f"cannot judge `{scope.path}{claim.name}`", claim.span) as notes:
            judgements.append(judge(scope, claim, notes))
            if (worst := judgements[-1].worst) and not worst.ok:
                notes.local = worst.local
                refusals.append(scope.blamed(_refusal(scope, judgements[-1]), "the case is refused", notes))
    if reasons := refusals or [reason for reason in troubles if reason.faults]:
        needed = [name for name in scope.plan.spec.inputs if name in scope.plan.required]
        scope.settle(needed)
        raise Unavailable.merged([*reasons, *(scope.failed[name] for name in needed if name in scope.failed)])
    return judgements


def _refusal(scope: Scope, judgement: Judgement) -> CalcError:
    # A case that is not refused may never need this module.
    from calcspec.evaluate.prose_values import failure_in_words

    claim, worst = judgement.claim, judgement.worst
    about = failure_in_words(scope, claim, worst).text(message_language())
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
