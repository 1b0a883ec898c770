"""This package finds what changed between two revisions of a calculation, and what it moved. See docs/diff.md."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from calcspec.diagnostics import Diagnostic
from calcspec.evaluate.trace import Overall, Trace
from calcspec.evaluate.uses.kernel_memory import remembering_kernels
from calcspec.plan.model import Plan
from calcspec.plan.questions import asked_whether_given
from calcspec.prose import NO_PROSE, Prose
from calcspec.review.difference.changes import Change, InputValue, method_changes
from calcspec.review.difference.following import are_same
from calcspec.review.difference.moves import Move, TraceComparison, VerdictChange
from calcspec.review.difference.spelling import content
from calcspec.spec.model import Supplied


@dataclass
class Revision:
    """Without `supplied`, only the methods are compared. `project` is None for a bare spec."""

    name: str
    plan: Plan
    supplied: Mapping[str, Supplied] | None = None
    project: Mapping[str, Prose] | None = None
    trace: Trace | None = None


@dataclass
class Difference:
    old: Revision
    new: Revision
    changes: list[Change]
    moves: list[Move] = field(default_factory=list)
    turns: list[VerdictChange] = field(default_factory=list)
    example: str = ""
    """This is the example that was taken because no inputs were given."""
    errors: Sequence[Diagnostic] = ()
    """This says why a side could not be computed."""
    comparison: TraceComparison | None = None

    @property
    def is_computed(self) -> bool:
        return bool(self.old.trace and self.new.trace)

    @property
    def verdicts(self) -> list[Overall | None]:
        return [each.trace.verdict if each.trace else None for each in (self.old, self.new)]

    @property
    def is_same(self) -> bool:
        return not self.moves and not self.turns and all(each.status == "reordered" for each in self.changes)


def difference(old: Revision, new: Revision) -> Difference:
    result = Difference(old, new, [*_input_changes(old, new), *method_changes(old.plan, new.plan)])
    if old.project is not None and new.project is not None:
        for key in {**new.project, **old.project}:
            result.changes += _reworded(
                "project", key, *(each.get(key, NO_PROSE) for each in (old.project, new.project))
            )
    if old.trace and new.trace:
        comparison = result.comparison = TraceComparison(old.trace, new.trace, result.changes)
        with remembering_kernels():
            result.turns, result.moves = list(comparison.turns()), comparison.moves()
    return result


def _reworded(kind: str, name: str, old: Prose, new: Prose) -> list[Change]:
    texts = [" / ".join(filter(None, each)) for each in (old, new)]
    return [Change(kind, name, "changed", texts[0], texts[1])] if content(old) != content(new) else []


def _input_changes(old: Revision, new: Revision) -> Iterator[Change]:
    if old.supplied is None or new.supplied is None:
        return
    for name in {**new.plan.spec.settable(), **old.supplied}:
        before, after = old.supplied.get(name), new.supplied.get(name)
        if before and after:
            yield from _reworded("wording", f"{name}: source", before.source, after.source)
        elif not (before or after):
            continue
        one, other = _quantity(old, name), _quantity(new, name)
        is_alike = one and other and one.declared.unit.dimension == other.declared.unit.dimension
        is_asked = bool(before) != bool(after) and name in asked_whether_given(new.plan)
        if is_asked or not (one and other and is_alike and are_same(one.value, other.value)):
            status = "changed" if one and other else "added" if other else "removed"
            yield Change("input", name, status, one, other, (name,))


def _quantity(revision: Revision, name: str) -> InputValue | None:
    declared, given = revision.plan.spec.settable().get(name), (revision.supplied or {}).get(name)
    if declared is None or (given is None and declared.default is None):
        return None
    return InputValue(given.value if given else declared.default, declared, given is None)
