"""This module finds all that `check` finds out about one spec or case."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field, replace

from calcspec.cautions import Caution
from calcspec.diagnostics import CalcError, Diagnostic
from calcspec.evaluate.calculation import evaluate
from calcspec.evaluate.trace import Recomputed, Run, Trace
from calcspec.review.coverage import Coverage, unused
from calcspec.review.examples import ExpectedFigure, compare_with
from calcspec.review.proof import Proof
from calcspec.target import Target, open_target


@dataclass
class CheckedTarget:
    name: str
    errors: list[Diagnostic] = field(default_factory=list)
    """This says why the target, or one of its examples, cannot be used."""
    examples: dict[str, list[ExpectedFigure]] = field(default_factory=dict)
    recomputed: dict[str, Recomputed] = field(default_factory=dict)
    """This holds the recomputation of each example. That of the case itself, or of the defaults, has an empty name."""
    proofs: list[Proof] = field(default_factory=list)
    warnings: list[Diagnostic] = field(default_factory=list)

    @property
    def misses(self) -> list[Diagnostic]:
        missed = (figure.miss for figures in self.examples.values() for figure in figures)
        refuted = (proof.complaint for proof in self.proofs if proof.verdict == "refuted")
        return list(filter(None, (*missed, *refuted)))


def check_target(name: str) -> CheckedTarget:
    try:
        target = open_target(name)
    except CalcError as error:
        return CheckedTarget(name, list(error.diagnostics))
    return check_opened(name, target)


def check_opened(name: str, target: Target) -> CheckedTarget:
    from calcspec.review.symbolic.recomputation import recompute

    checked = CheckedTarget(name)
    # The examples' bare figures are in the units of the spec, whichever system a case has chosen.
    target = replace(target, plan=target.declared_plan or target.plan)
    bare, coverage = replace(target, given={}, place=None), Coverage(target.plan)
    raised: list[Caution] = []
    for key, example in target.plan.spec.examples.items():
        try:
            case = bare.with_example(key)
            trace = evaluate(case.plan, case.supplied(), case.place, kind=coverage.scope)
            checked.examples[key] = compare_with(example, trace)
            checked.recomputed[key] = recompute(trace)
            raised += _authors_cautions(trace)
        except CalcError as error:
            checked.errors += error.at(example.span, f"example `{key}`: ").diagnostics
    # An example that stops halfway would make its later branches look untried.
    checked.warnings = unused(target.plan) + ([] if checked.errors else coverage.unreached())
    for caution, when, _ in target.plan.cautions:
        raised += [caution] if when is None and caution.level != "note" else []
    if target.is_case:
        try:
            trace = target.evaluate()
            checked.recomputed[""] = recompute(trace)
            raised += _authors_cautions(trace)
        except CalcError as error:
            checked.errors += error.diagnostics
    elif not target.plan.spec.examples:
        # The defaults are the only case that such a spec has, and it need not have them all.
        with suppress(CalcError):
            trace = target.evaluate(exhibits=False)
            checked.recomputed[""] = recompute(trace)
            raised += _authors_cautions(trace)
    checked.warnings += (each.diagnostic() for each in dict.fromkeys(raised))
    if target.plan.spec.claims_of("identities"):
        from calcspec.review.identities import proofs_of

        checked.proofs = proofs_of(target.plan)
        untested = (proof.complaint for proof in checked.proofs if proof.verdict == "untested")
        checked.warnings += filter(None, untested)
    return checked


def _authors_cautions(trace: Trace) -> list[Caution]:
    """A kernel's warning, or one that the spec raises on purpose, is about the example and not about the spec."""
    return [each.caution for each in trace.warnings if isinstance(each.run, Run) and not each.verdict]
