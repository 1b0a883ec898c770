"""This package proves, confirms or refutes identities. See docs/identities.md.

Samples come first: they find a counterexample quickly, and no proof is believed against them.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress

from calcspec.diagnostics import CalcError
from calcspec.evaluate.trace import Trace
from calcspec.formula.checker import Checker
from calcspec.formula.types import Type
from calcspec.plan.declarations import shown_type
from calcspec.plan.model import Plan
from calcspec.review.identities.proving import StepSigns, is_proved
from calcspec.review.identities.samples import Sample, free_inputs
from calcspec.review.identities.statement import Statement
from calcspec.review.identities.trials import Counterexample, Trials
from calcspec.review.proof import NamedValue, Proof
from calcspec.spec.model import Claim
from calcspec.units import PURE, Unit

_SAMPLES_BEFORE_PROVING = 40
_SAMPLES = 200


def proofs_of(plan: Plan, cases: Sequence[Sample] = ()) -> list[Proof]:
    """Examines this method's own identities. `cases` are tested besides the samples."""
    signs: StepSigns = {}
    return [prove(plan, claim, cases, signs) for claim in plan.spec.claims_of("identities")]


def proofs_for(trace: Trace) -> list[Proof]:
    """Examines the identities of the calculation's method, and of each method that it uses."""
    free = free_inputs(trace.plan)
    case = {name: given.value for name, given in trace.supplied.items() if name in free}
    plans = trace.plan.family()
    return [proof for plan in plans for proof in proofs_of(plan, [case] if plan is trace.plan else [])]


def prove(plan: Plan, claim: Claim, cases: Sequence[Sample] = (), signs: StepSigns | None = None) -> Proof:
    statement = Statement(plan, claim)
    trials = Trials(statement, cases)
    found = trials.search(_SAMPLES_BEFORE_PROVING)
    if not (found or trials.points):
        found = trials.search(_SAMPLES)
    is_worth_proving = not found and not claim.is_numerical and (trials.points or trials.unclear)
    if is_worth_proving and is_proved(statement, signs=signs):
        return Proof(plan, claim, "proved", trials.points)
    if found := found or trials.search(_SAMPLES):
        return _refuted(statement, found)
    if trials.points:
        return Proof(plan, claim, "numerical", trials.points)
    trouble = trials.trouble.diagnostics if trials.trouble and not trials.unclear else ()
    return Proof(plan, claim, "untested", obstacle=trouble[0].message if trouble else "")


def _refuted(statement: Statement, found: Counterexample) -> Proof:
    plan, claim, (scope, local) = statement.plan, statement.claim, found.place
    checker = Checker(plan.types)
    types = checker.bind(claim.loops, {}, continuous=True)
    for name, node in claim.at.items():
        if name not in statement.pins:
            types[name] = checker.operand(node, types)

    def unit(type_: Type) -> Unit:
        return shown_type(checker, type_).unit or PURE

    def point() -> Iterator[NamedValue]:
        for name, declared in free_inputs(plan).items():
            if name in statement.reach and name not in scope.pins:
                value = scope.given(declared)
                if (value := declared.default if value is None else value) is not None:
                    yield NamedValue(name, value, declared.unit)
        yield from (NamedValue(name, value, plan.unit_of(name)) for name, value in scope.pins.items())
        yield from (NamedValue(name, value, unit(types[name])) for name, value in local.items())

    nodes, values, index = found.failure
    shown = PURE
    with suppress(CalcError):
        if nodes:
            sides = checker.operands(nodes, types)
            shown = next((each.unit for _, each in sides if each.unit), None) or unit(
                checker.alike(sides, "")
            )
    entry = f"[{', '.join(map(str, index))}]" if index else ""
    texts = (" ".join(node.span.text.split()) if node.span else "" for node in nodes)
    names = ((text if text.isidentifier() or not entry else f"({text})") + entry for text in texts)
    readings = tuple(NamedValue(name, value, shown) for name, value in zip(names, values, strict=True))
    return Proof(plan, claim, "refuted", 0, tuple(point()), readings)
