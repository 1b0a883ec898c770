"""This module decides which changes moved a value, by making each of them alone and by taking it back.

Following the formulas can only give suspects. A kernel's result need not feel every input, and nor need a product
with a factor of zero.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from calcspec import limits
from calcspec.diagnostics import CalcError
from calcspec.evaluate.addresses import locate
from calcspec.evaluate.calculation import CaseInputs
from calcspec.evaluate.completion import complete
from calcspec.evaluate.failures import Unavailable
from calcspec.evaluate.method_scope import MethodScope
from calcspec.evaluate.scope import Budget
from calcspec.evaluate.trace import Trace
from calcspec.evaluate.tracing import trace_of
from calcspec.formula.values import Array, Table, Value, as_array
from calcspec.plan.model import Plan
from calcspec.review.difference.blending import blended, carried_over
from calcspec.review.difference.changes import Change
from calcspec.review.difference.following import are_same
from calcspec.spec.model import Supplied

_OLD, _NEW = 0, 1
_MOST_CELLS = 12
_MOST_ENTRIES_TRIED = 100_000
"""A small calculation may be repeated more often than the limit, until it has computed this many values."""
_NOISE = 100
"""A kernel that is given other inputs may round otherwise, by this many times the tolerance of a move."""
_MISFITS = (CalcError, LookupError, TypeError, ValueError, AttributeError, AssertionError)
"""A blend of two revisions is never checked, so a step in it may meet a value of a kind that it cannot take."""

Probe = Callable[[Trace], Sequence[Value] | None]
"""A probe reads what is compared of one value or one verdict. It gives None if the calculation lacks it."""
_Edits = frozenset[tuple[Change, str]]
"""Each edit is a change, with the name of a cell if only that cell of an input is changed."""


@dataclass
class Causes:
    certain: list[Change] = field(default_factory=list)
    possible: list[Change] = field(default_factory=list)
    """These reach the value, and the trials could neither confirm them nor rule them out."""
    cells: dict[Change, list[str]] = field(default_factory=dict)
    """For a cause that is a table or a list, these are the names of the cells through which it acts."""


class _HalfRevised(NamedTuple):
    trace: Trace
    is_complete: bool


class ChangeTrials:
    """This class repeats the old or the new calculation with some of the changes as the other has them.

    `carriers` gives, for a part that only one revision has, the changed formulas through which it acts.
    """

    def __init__(
        self, old: Trace, new: Trace, changes: Sequence[Change], carriers: Callable[[Change], set[Change]]
    ) -> None:
        self.traces, self.changes, self.carriers = (old, new), changes, carriers
        self.most = max(limits.DIFF_TRIALS, min(_MOST_ENTRIES_TRIED // max(len(new.entries), 1), 1000))
        self._made: dict[tuple[int, _Edits], _HalfRevised | None] = {}
        self._plans: dict[tuple[int, frozenset[Change]], Plan] = {}

    def causes(self, probe: Probe, reaching: Collection[Change], suspects: Collection[Change]) -> Causes:
        """`reaching` are all the changes that lead to the value, and `suspects` those that do so through moves."""
        if len(reaching) == 1 and all(probe(each) is not None for each in self.traces):
            return Causes(list(reaching))
        felt = {each: self._is_felt(probe, each) for each in self.changes if each in suspects}
        for each in felt:
            # A new input cannot be taken back while a formula reads it, so it is judged with that formula.
            if felt[each] is None and (carriers := self.carriers(each)):
                verdicts = {felt.get(carrier, False) for carrier in carriers}
                felt[each] = True if True in verdicts else None if None in verdicts else False
        certain = {each for each in felt if felt[each]}
        if not certain or 2 * len(self.changes) <= self.most:
            # A change may also matter by staying out of the way, as a term of a `max` does that has fallen too.
            aside = [each for each in self.changes if each in reaching and each not in suspects]
            needed = {each for each in aside if self._moves(probe, _NEW, [each])}
            if needed and (not certain or self._moves(probe, _NEW, aside) is not False):
                certain |= needed
        possible, idle = ({each for each in felt if felt[each] is state} for state in (None, False))
        if len(idle) > 1 and self._moves(probe, _NEW, idle) is not False:
            # Some changes act only together, as the two halves of a condition do.
            possible |= idle
        if not certain and not possible and all(probe(each) is not None for each in self.traces):
            possible = set(reaching)
        in_order = [[each for each in self.changes if each in found] for found in (certain, possible)]
        return Causes(in_order[0], in_order[1])

    def acting_cells(self, probe: Probe, change: Change, cells: Sequence[str]) -> list[str]:
        """Returns those cells of a cause that moved the value, or none if that cannot be told of each."""
        if len(cells) == 1 or len(cells) > _MOST_CELLS:
            return list(cells[: len(cells) == 1])
        felt = {cell: self._is_felt(probe, change, cell) for cell in cells}
        return [] if None in felt.values() else [cell for cell in cells if felt[cell]]

    def alone(self, change: Change) -> Trace | None:
        """Returns the old calculation with only this change made."""
        trial = self._trial(_OLD, frozenset([(change, "")]))
        return trial.trace if trial else None

    def _is_felt(self, probe: Probe, change: Change, cell: str = "") -> bool | None:
        made = self._moves(probe, _OLD, [change], cell)
        taken_back = made or self._moves(probe, _NEW, [change], cell)
        return taken_back or (None if None in (made, taken_back) else False)

    def _moves(self, probe: Probe, side: int, changes: Collection[Change], cell: str = "") -> bool | None:
        """Returns whether these changes move the value on one side, or None if that could not be tried."""
        trial = self._trial(side, frozenset((each, cell) for each in changes))
        if trial is None:
            return None
        own, other, found = map(probe, (self.traces[side], self.traces[1 - side], trial.trace))
        if found is None and (not trial.is_complete or None not in (own, other)):
            return None
        if own is None or found is None:
            return own is not found
        return not all(map(_stands_still, own, found, other or own))

    def _trial(self, side: int, edits: _Edits) -> _HalfRevised | None:
        if (side, edits) not in self._made and len(self._made) < self.most:
            self._made[side, edits] = None
            with suppress(*_MISFITS):
                self._made[side, edits] = self._evaluated(side, edits)
        return self._made.get((side, edits))

    def _evaluated(self, side: int, edits: _Edits) -> _HalfRevised:
        base, other = self.traces[side], self.traces[1 - side]
        of_method = frozenset(change for change, _ in edits if change.kind != "input")
        if (side, of_method) not in self._plans:
            self._plans[side, of_method] = blended(base.plan, other.plan, of_method)
        plan, supplied = self._plans[side, of_method], dict(base.supplied)
        for change, cell in (each for each in edits if each[0].kind == "input"):
            name = change.name
            if cell:
                supplied[name] = Supplied(_with_cell(base, other, name, cell))
            elif name in other.supplied:
                supplied |= carried_over({name: other.supplied[name]}, other.plan, plan)
            else:
                del supplied[name]
        scope, is_complete = MethodScope(plan, CaseInputs(supplied), Budget()), False
        with scope.guarded():
            # A step that fails spoils the trial only for the values that read it.
            with suppress(Unavailable):
                complete(scope)
                is_complete = True
            return _HalfRevised(trace_of(scope, supplied), is_complete)


def _stands_still(own: Value, found: Value, other: Value) -> bool:
    """A move that is itself very small is judged by its own size, and not by the noise of a kernel."""
    if isinstance(own, float) and isinstance(other, float) and not are_same(own, other, _NOISE * abs(own)):
        return are_same(own, found, _NOISE * abs(own))
    return are_same(own, found)


def _with_cell(base: Trace, other: Trace, name: str, cell: str) -> Value:
    """Returns an input of `base` with one of its cells as `other` has it."""
    address, whole = locate(base, cell), base.entries[name].value
    array = as_array(base.entries[address.path].value)
    data = array.data.copy()
    data[array.offsets_of(address.indices)] = locate(other, cell).value_in(other)
    columns: Mapping[str, Array] = {address.path.partition(".")[2]: Array(data, array.start)}
    return Table({**whole.columns, **columns}) if isinstance(whole, Table) else Array(data, array.start)
