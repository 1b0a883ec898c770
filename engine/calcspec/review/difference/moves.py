"""This module finds which values and verdicts differ between two calculations, and from which changes each follows."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache, partial

from calcspec.diagnostics import CalcError
from calcspec.evaluate.addresses import locate, name_of
from calcspec.evaluate.trace import Entry, Run, Trace, Verdict
from calcspec.formula.names import free_names
from calcspec.formula.values import Array, Table, Value, as_complex, as_float
from calcspec.plan.model import closure, readers_of
from calcspec.review.difference.causes import Causes, ChangeTrials, Probe
from calcspec.review.difference.changes import SAME_VALUE, Change, section_condition
from calcspec.review.difference.following import MoveFollower, Reached, are_same
from calcspec.review.difference.spelling import content
from calcspec.review.rounding import largest

_INDICES = re.compile(r"\[[^\]]*\]")
_OF_VALUES = ("input", "default", "declaration", "formula", "condition")
_CLAIMS = ("checks", "limits")


@dataclass(eq=False)
class Move:
    path: str
    old: Entry | None
    new: Entry | None
    is_result: bool
    causes: Causes = field(default_factory=Causes)
    shares: dict[Change, float] = field(default_factory=dict)
    """Where a result has several causes, this says how far each of them alone moves it, in SI."""

    @property
    def gap(self) -> float | None:
        """Returns new minus old in SI, if both are single real numbers of one dimension."""
        old, new = self.old, self.new
        if (
            old
            and new
            and type(old.value) is type(new.value) is float
            and old.type.dimension == new.type.dimension
        ):
            return float(new.value - old.value)
        return None

    def relative(self, gap: float) -> float | None:
        share = gap / abs(as_complex(self.old.value)) if self.old and self.old.value else math.inf
        return share if math.isfinite(share) else None


@dataclass(eq=False)
class VerdictChange:
    """This is a check or a limit whose verdict or ratio differs."""

    kind: str
    path: str
    old: Verdict | None
    new: Verdict | None
    causes: Causes = field(default_factory=Causes)

    @property
    def ratios(self) -> tuple[float | None, float | None]:
        return self.old.ratio if self.old else None, self.new.ratio if self.new else None

    @property
    def failing(self) -> list[list[str]]:
        """Returns the named rows at which it fails, before and after."""
        return [
            each.failing if each and each.worst and each.label(each.worst) else []
            for each in (self.old, self.new)
        ]

    @property
    def has_turned(self) -> bool:
        return (self.old and self.old.ok) != (self.new and self.new.ok)


class TraceComparison:
    def __init__(self, old: Trace, new: Trace, changes: Sequence[Change]) -> None:
        self.old, self.new = old, new
        self.at: dict[str, list[Change]] = {}
        for change in changes:
            for step in change.steps if change.status not in SAME_VALUE else ():
                self.at.setdefault(step, []).append(change)
        self.paths = list({**new.entries, **old.entries})
        self.direct = {path: self._direct(path) for path in self.paths}
        self.readers = readers_of({path: self._operands(path) for path in self.paths})
        self.reaching: dict[str, set[Change]] = {path: set() for path in self.paths}
        """For each value, these are all the changes from which some chain of formulas leads to it."""
        acting = [
            each for each in changes if self._reached_first(each) or (each.kind in _CLAIMS and each.steps)
        ]
        for change in acting:
            for path in closure(self._reached_first(change), self.readers):
                self.reaching[path].add(change)
        self.followers = [MoveFollower(*pair, self.direct.__getitem__) for pair in ((old, new), (new, old))]
        self.trials = ChangeTrials(old, new, acting, cache(self._carriers))
        self._claims = cache(_claims_by_name)

    def turns(self) -> Iterator[VerdictChange]:
        old, new = self._claims(self.old), self._claims(self.new)
        for kind, name in sorted({**new, **old}, key=lambda key: key[0]):
            turn = VerdictChange(kind, name, old.get((kind, name)), new.get((kind, name)))
            if not turn.has_turned and are_same(*turn.ratios) and turn.failing[0] == turn.failing[1]:
                continue
            sides, step = (turn.old, turn.new), _INDICES.sub("", name)
            own = [each for each in self.at.get(step, ()) if each.kind == kind]
            operands = [path for each in sides if each for path in each.operands]
            reaching = {*own, *self._around(step)}.union(*(self.reaching[path] for path in operands))
            reached = (
                frozenset((each, "") for each in own) if all(each and each.worst for each in sides) else None
            )
            if reached is not None and self._may_be_narrowed(reaching):
                reached = reached.union(*map(MoveFollower.of_claim, self.followers, sides))
            probe = partial(self._verdict_in, kind, name)
            turn.causes = self._causes(probe, reaching or set(self.trials.changes), reached)
            yield turn

    def moves(self) -> list[Move]:
        """A value that only one side has is given only if it is a result."""
        results, moves = {entry.path for trace in (self.old, self.new) for entry in trace.results}, []
        for path in self.paths:
            old, new = self._entries(path)
            origins = {each.origin for each in (old, new) if each}
            is_echo = origins <= {"given", "default", "passed"} or origins == {"column"}
            # Runs of different rows are not compared. The vectors that are gathered from them are, by name.
            is_step = old and new and not is_echo and name_of(old) == name_of(new)
            if (path in results or is_step) and "function" not in origins and self._has_moved(path):
                moves.append(Move(path, old, new, path in results))
        # The results come first, since the number of trials is limited.
        for move in sorted(moves, key=lambda each: not each.is_result):
            own = [] if move.old and move.new else self._own(move.path, "added", "removed")
            move.causes = Causes(own) if own else self.causes_at(move, move.path)
            if move.is_result and len(move.causes.certain) > 1 and move.gap is not None:
                move.shares = dict(self._shares(move))
        return moves

    def causes_at(self, move: Move, name: str) -> Causes:
        """Returns the causes of a value that moved or, if `name` is that of one of its entries, of that entry."""
        reaching, reached = self.reaching[move.path], None
        if move.old and move.new and self._may_be_narrowed(reaching):
            reached = self.followers[0].of_value(name) | self.followers[1].of_value(name)
        return self._causes(partial(_value_in, name), reaching, reached)

    def _causes(self, probe: Probe, reaching: set[Change], reached: Reached | None) -> Causes:
        cells: dict[Change, list[str]] = {}
        for change, cell in sorted(reached or (), key=lambda each: (len(each[1]), each[1])):
            cells.setdefault(change, []).append(cell)
        causes = self.trials.causes(probe, reaching, cells or reaching)
        for change in (each for each in causes.certain if each in cells and all(cells[each])):
            causes.cells[change] = self.trials.acting_cells(probe, change, cells[change])
        return causes

    def _shares(self, move: Move) -> Iterator[tuple[Change, float]]:
        before = as_float(self.old.entries[move.path].value)
        for cause in move.causes.certain:
            trial = self.trials.alone(cause)
            if trial and (entry := trial.entries.get(move.path)) and type(entry.value) is float:
                yield cause, 0.0 if are_same(before, entry.value) else entry.value - before

    def _may_be_narrowed(self, changes: set[Change]) -> bool:
        inputs = (self.new.entries.get(each.name) for each in changes if each.kind == "input")
        return len(changes) > 1 or any(each and isinstance(each.value, Array | Table) for each in inputs)

    def _verdict_in(self, kind: str, name: str, trace: Trace) -> Sequence[Value] | None:
        verdict = self._claims(trace).get((kind, name))
        return (verdict.ok, verdict.ratio, "\n".join(verdict.failing)) if verdict else None

    def _entries(self, path: str) -> tuple[Entry | None, Entry | None]:
        return self.old.entries.get(path), self.new.entries.get(path)

    def _reached_first(self, change: Change) -> list[str]:
        return [path for path, changes in self.direct.items() if change in changes] if change.steps else []

    def _carriers(self, change: Change) -> set[Change]:
        """For a part that only one revision has, this returns the changes of the first steps that read it."""
        if change.status not in ("added", "removed"):
            return set()
        others = {path: {each for each in found if each is not change} for path, found in self.direct.items()}
        onward = {path: readers for path, readers in self.readers.items() if not others.get(path)}
        return {each for path in closure(self._reached_first(change), onward) for each in others[path]}

    def _operands(self, path: str) -> Iterable[str]:
        old, new = self._entries(path)
        for entry in filter(None, (old, new)):
            yield from entry.operands
            if not (old and new) and isinstance(entry.run, Run):
                when = section_condition(entry.run.plan.spec, entry.name)
                yield from (entry.run.path + used.name for used in (free_names(when) if when else ()))

    def _has_moved(self, path: str) -> bool:
        old, new = self._entries(path)
        if not old or not new:
            return True
        if old.type.dimension != new.type.dimension:
            return True
        if are_same(old.value, new.value):
            return False
        # A rewritten formula may leave another residue where terms cancel.
        terms = (self.new.entries[operand] for operand in new.operands)
        alike = [
            each.value
            for each in terms
            if each.type.kind == "number" and each.type.dimension == new.type.dimension
        ]
        return not are_same(old.value, new.value, 1e-3 * max(map(largest, alike), default=0.0))

    def _own(self, path: str, *statuses: str) -> list[Change]:
        changes = self.at.get(_INDICES.sub("", path), ())
        return [
            each for each in changes if each.kind in _OF_VALUES and (not statuses or each.status in statuses)
        ]

    def _around(self, step: str) -> list[Change]:
        """Returns the changes of the `use` steps that a value or a claim lies within."""
        uses = (step[:end] for end, mark in enumerate(step) if mark == ".")
        return [each for use in uses for each in self.at.get(use + ".*", ())]

    def _direct(self, path: str) -> list[Change]:
        own = (each for each in self._own(path) if _acts(each, *self._entries(path)))
        return [*own, *self._around(_INDICES.sub("", path))]


def _claims_by_name(trace: Trace) -> dict[tuple[str, str], Verdict]:
    return {(kind, name_of(each)): each for kind in _CLAIMS for each in trace.claims(kind)}


def _value_in(name: str, trace: Trace) -> Sequence[Value] | None:
    with suppress(CalcError):
        return [trace.entries[name].value if name in trace.entries else locate(trace, name).value_in(trace)]
    return None


def _acts(change: Change, old: Entry | None, new: Entry | None) -> bool:
    """Returns whether this case meets the change: a default that is overridden, or a branch not taken, moves nothing."""
    origins = {each.origin for each in (old, new) if each}
    if change.kind in ("input", "condition"):
        return True
    if change.kind in ("default", "declaration"):
        return "column" in origins or (change.kind == "default" and "default" in origins)
    if not old or not new:
        # A new step acts only through a changed formula, but a new column or a new input of a `use` needs none.
        is_part = origins == {"passed"} or any(each and "." in each.name for each in (old, new))
        return is_part or change.status not in ("added", "removed")
    if origins == {"given"}:
        return False
    if (
        len(origins) > 1
        or not (old.equation and new.equation and old.branches)
        or old.branches != new.branches
    ):
        return True
    return bool(_taken(old) != _taken(new))


def _taken(entry: Entry) -> object:
    equation = entry.equation
    assert equation is not None
    taken = [(equation.branches[number].left, equation.branches[number].formula) for number in entry.branches]
    conditions = [each.when for each in equation.branches] if equation.bound else []
    return content(
        [taken, conditions, equation.loops, equation.between, equation.guess, list(equation.arguments)]
    )
