"""All that `check` finds out about one spec or case."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from calcspec.api.target import open_target
from calcspec.diagnostics import CalcError, Diagnostic
from calcspec.evaluate.calculation import evaluate
from calcspec.review.coverage import Coverage, unused
from calcspec.review.examples import Figure, compare_with
from calcspec.review.proof import Proof


@dataclass
class Outcome:
    name: str
    errors: list[Diagnostic] = field(default_factory=list)
    """Why the target, or one of its examples, cannot be used."""
    examples: dict[str, list[Figure]] = field(default_factory=dict)
    proofs: list[Proof] = field(default_factory=list)
    warnings: list[Diagnostic] = field(default_factory=list)

    @property
    def misses(self) -> list[Diagnostic]:
        missed = (figure.miss for figures in self.examples.values() for figure in figures)
        refuted = (proof.complaint for proof in self.proofs if proof.verdict == "refuted")
        return list(filter(None, (*missed, *refuted)))


def check_target(name: str) -> Outcome:
    outcome = Outcome(name)
    try:
        target = open_target(name)
    except CalcError as error:
        outcome.errors += error.diagnostics
        return outcome
    bare, coverage = replace(target, given={}, place=None), Coverage(target.plan)
    for key, example in target.plan.spec.examples.items():
        try:
            case = bare.with_example(key)
            trace = evaluate(case.plan, case.supplied(), case.place, kind=coverage.scope)
            outcome.examples[key] = compare_with(example, trace)
        except CalcError as error:
            outcome.errors += error.at(example.span, f"example `{key}`: ").diagnostics
    # An example that stops halfway would make its later branches look untried.
    outcome.warnings = unused(target.plan) + ([] if outcome.errors else coverage.unreached())
    if target.is_case:
        try:
            target.evaluate()
        except CalcError as error:
            outcome.errors += error.diagnostics
    if target.plan.spec.claims_of("identities"):
        from calcspec.review.identities import proofs_of

        outcome.proofs = proofs_of(target.plan)
        untested = (proof.complaint for proof in outcome.proofs if proof.verdict == "untested")
        outcome.warnings += filter(None, untested)
    return outcome
