"""This module opens the two sides of a `diff`, and gives each its inputs."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from calcspec.diagnostics import CalcError, Diagnostic, Faults
from calcspec.evaluate.calculation import evaluate
from calcspec.evaluate.record.reading import record_if_any
from calcspec.review.difference import Difference, Revision, difference
from calcspec.review.difference.blending import carried_over
from calcspec.review.difference.changes import Change
from calcspec.review.verification import Verification, verify
from calcspec.spec.library import library
from calcspec.spec.model import GivenInput, Supplied
from calcspec.spec.values import unknown_input
from calcspec.target import Target, open_target


@dataclass
class _LoadedSide:
    name: str
    target: Target
    verification: Verification | None = None
    recorded: Mapping[str, Supplied] = field(default_factory=dict)

    def read(self, given: Mapping[str, GivenInput]) -> dict[str, Supplied]:
        return replace(self.target, given=given).as_given()

    def own(self) -> dict[str, Supplied]:
        return {**self.recorded, **self.target.as_given()}

    def example(self, name: str) -> dict[str, Supplied]:
        return self.read(Target(self.target.plan, self.target.folder, []).with_example(name).given)


def _open(name: str) -> _LoadedSide:
    path = Path(name)
    record = record_if_any(path) if name not in library() and os.path.isfile(path) else None  # noqa: PTH113
    if record is None:
        return _LoadedSide(name, open_target(name))
    verification = verify(record)
    if verification.trace is None:
        raise CalcError(*verification.obstacles)
    target = Target(verification.trace.plan, path.parent, [path], project=record.project(), is_case=True)
    return _LoadedSide(name, target, verification, verification.trace.supplied)


def compare(old: str, new: str, example: str | None, settings: Mapping[str, GivenInput]) -> Difference:
    """A bare spec takes the inputs of the other side. `example` lies beneath both, and `settings` over both."""
    sides = _open(old), _open(new)
    plans = [side.target.plan for side in sides]
    for name, given in settings.items():
        if not any(name in plan.spec.settable() for plan in plans):
            raise unknown_input(name, plans[1].spec.settable(), plans[1].spec.equations).at(given.span)
    if example is not None and not any(example in plan.spec.examples for plan in plans):
        sides[1].target.with_example(example)
    is_bare = example is None and not any(side.target.is_case for side in sides)
    revisions, errors = _revisions(sides, example, settings)
    taken = (
        next((name for plan in plans[::-1] for name in plan.spec.examples), "") if is_bare and errors else ""
    )
    if taken:
        revisions, errors = _revisions(sides, taken, settings)
    elif is_bare and not settings:
        errors = []
    result = difference(*revisions)
    result.example, result.errors = taken, errors
    for side in sides:
        if side.verification and side.verification.findings:
            names = dict.fromkeys(
                each.name or each.part for each in side.verification.findings if not each.follows
            )
            result.changes.insert(0, Change("record", side.name, new=", ".join(names)))
    return result


def _revisions(
    sides: tuple[_LoadedSide, _LoadedSide], example: str | None, settings: Mapping[str, GivenInput]
) -> tuple[list[Revision], list[Diagnostic]]:
    revisions, faults = [], Faults()
    for side, other in (sides, sides[::-1]):
        target = side.target
        revisions.append(
            revision := Revision(side.name, target.plan, project=target.project if target.is_case else None)
        )
        with faults.gather(prefix=f"{side.name}: "):
            revision.supplied = _supplied(side, other, example, settings)
            trace = (
                side.verification.trace if side.verification and example is None and not settings else None
            )
            revision.trace = trace or evaluate(target.plan, revision.supplied, target.place, exhibits=False)
    return revisions, faults.found


def _is_the_baseline(spec: _LoadedSide, case: _LoadedSide) -> bool:
    """When a case is compared with its own spec, the only possible difference is between its inputs and the defaults."""
    mine, theirs = ([source.text for source in side.target.plan.sources().values()] for side in (spec, case))
    return mine == theirs and case.verification is None and not spec.target.plan.required


def _supplied(
    side: _LoadedSide, other: _LoadedSide, example: str | None, settings: Mapping[str, GivenInput]
) -> dict[str, Supplied]:
    plan, supplied = side.target.plan, {}
    if example is not None:
        has_it = example in plan.spec.examples
        supplied = (
            side.example(example) if has_it else carried_over(other.example(example), other.target.plan, plan)
        )
    if side.target.is_case:
        supplied |= side.own()
    elif not _is_the_baseline(side, other):
        supplied |= carried_over(other.own(), other.target.plan, plan)
    known = {name: given for name, given in settings.items() if name in plan.spec.settable()}
    # A setting that is left empty takes the input away.
    return {name: each for name, each in supplied.items() if name not in known} | side.read(known)
