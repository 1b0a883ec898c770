"""This module completes a run in order: requirements, results, checks and limits, and then tables and figures."""

from __future__ import annotations

from calcspec.evaluate.claims import judge
from calcspec.evaluate.failures import Unavailable
from calcspec.evaluate.named_rows import keys_in_use
from calcspec.evaluate.observations import Findings
from calcspec.evaluate.requirements import Reasons, require
from calcspec.evaluate.scope import Scope


def complete(scope: Scope) -> None:
    """Raises every reason why the run cannot be finished. A trial stops after the requirements."""
    spec, reasons = scope.plan.spec, Reasons()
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
        if claim.kind in ("checks", "limits", "warnings"):
            with reasons.gather(scope, f"cannot judge `{scope.path}{claim.name}`", claim.span) as notes:
                findings.judgements.append(judge(scope, claim, notes))
    for key in keys_in_use(scope):
        with reasons.gather(scope, f"cannot compute `{scope.path}{key}`", spec.equations[key].span):
            scope.member(key)
    for number, section in enumerate(spec.sections):
        if section.when:
            with reasons.gather(scope, "cannot tell whether this section applies", section.when.span):
                findings.absent |= set() if scope.applies(number) else {number}
        for exhibit in section.exhibits if scope.with_exhibits and number not in findings.absent else ():
            # A method without tables and figures never loads this module.
            from calcspec.evaluate.exhibits import prepared

            with reasons.gather(scope, f"cannot make `{scope.path}{exhibit.name}`", exhibit.span) as notes:
                findings.exhibits += prepared(scope, exhibit, number, notes)
    if reasons:
        raise Unavailable.merged(reasons)
