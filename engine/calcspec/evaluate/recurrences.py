"""This module computes vectors whose entries use earlier entries, their own or each other's."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

from calcspec.diagnostics import CalcError, fault
from calcspec.evaluate.array_ranges import array_over, points_over, ranges_of
from calcspec.evaluate.branches import entry_value, require_finite
from calcspec.evaluate.observations import Notes
from calcspec.evaluate.scope import Scope
from calcspec.evaluate.uses.runs import Runs, one_run
from calcspec.formula.evaluator import Pace
from calcspec.formula.values import Array, GrowingVector, Index, NotInLanes, Value, member_of, picked
from calcspec.plan.model import Cycle
from calcspec.spec.model import Equation


def unroll(scope: Scope, cycle: Cycle) -> None:
    equations = [scope.plan.spec.equations[name] for name in cycle.members]
    wanted = [each for each in equations if not scope.is_overridden(each)]
    members = [_Unrolling(scope, each) for each in wanted if each.name not in scope.values]
    scope.growing |= {member.equation.name: _EarlierEntries(member, lambda cell: cell) for member in members}
    try:
        for member in members:
            member.grow(member.size)
    finally:
        for member in members:
            del scope.growing[member.equation.name]
    for member in members:
        equation = member.equation
        value = Runs(member.ranges, member.cells) if equation.use else array_over(member.ranges, member.cells)
        scope.values[equation.name], scope.notes[equation.name] = value, member.notes


class _Unrolling:
    def __init__(self, scope: Scope, equation: Equation) -> None:
        self.scope, self.equation, self.notes = scope, equation, Notes()
        with scope.noting(self.notes):
            self.ranges = ranges_of(scope, equation)
        self.points = points_over(equation, self.ranges)
        self.size = math.prod(map(len, self.ranges))
        self.cells: list[Value] = []
        self.is_busy = False

    def grow(self, count: int) -> None:
        scope, equation = self.scope, self.equation
        scope.work.foresee(3 * (count - len(self.cells)))
        self.is_busy = True
        pace = Pace(scope.work)
        with scope.noting(self.notes):
            while len(self.cells) < count:
                scope.work.spend(3)
                local = self.notes.local = next(self.points)
                try:
                    cell = (
                        one_run(scope, equation, local)
                        if equation.use
                        else entry_value(scope, equation, local)
                    )
                    require_finite(cell, equation)
                except CalcError as error:
                    what = f"cannot compute `{scope.path}{equation.name}`"
                    raise scope.blamed(error.at(equation.span), what, self.notes) from None
                self.cells.append(scope.carried(scope.path + equation.name, cell, local))
                pace.foresee(count - len(self.cells))
        self.is_busy = False

    def cell(self, indices: Sequence[int], name: str) -> Value:
        offset = 0
        for index, valid in zip(indices, self.ranges, strict=True):
            if index not in valid:
                hint = "give the first entry a case of its own, as in if(i == 1, …, …)"
                raise fault(
                    f"there is no entry {index}: {name} runs from {valid.start} to {valid.stop - 1}",
                    hint=hint,
                )
            offset = offset * len(valid) + index - valid.start
        if offset >= len(self.cells):
            if self.is_busy:
                hint = "an entry may use only earlier ones; to solve for all at once, use solve(A, b) or add `guess`"
                raise fault(f"entry {', '.join(map(str, indices))} of {name} is not known yet", hint=hint)
            self.grow(offset + 1)
        return self.cells[offset]


class _EarlierEntries(GrowingVector):
    """This is a growing vector as formulas see it or, for a `use`, one name of each of its runs."""

    def __init__(self, growing: _Unrolling, part: Callable[[Value], Value]) -> None:
        self.growing, self.part = growing, part

    def member(self, name: str) -> _EarlierEntries:
        return _EarlierEntries(self.growing, lambda cell: member_of(self.part(cell), name))

    def pick(self, indices: Sequence[Index], name: str) -> Value:
        ranges = self.growing.ranges
        if not all(isinstance(index, int | range) for index in indices):
            raise NotInLanes
        indices = [*indices, *ranges[len(indices) :]]
        for axis, index in enumerate(indices[: len(ranges)]):
            if isinstance(index, range):
                self.growing.scope.work.spend(len(index))
                return Array.of(
                    [self.pick([*indices[:axis], each, *indices[axis + 1 :]], name) for each in index]
                )
        place = [index for index in indices[: len(ranges)] if isinstance(index, int)]
        value = self.part(self.growing.cell(place, name))
        return picked(value, indices[len(ranges) :], name) if len(indices) > len(ranges) else value
