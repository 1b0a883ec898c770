"""This module chooses the branch of an equation that applies, for one entry or for one call of a function."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import field
from functools import cached_property

from calcspec.compact import mutable
from calcspec.diagnostics import fault
from calcspec.evaluate.observations import Notes
from calcspec.evaluate.scope import Scope
from calcspec.formula import tree
from calcspec.formula.evaluator import Locals
from calcspec.formula.reductions import has_lanes
from calcspec.formula.values import (
    Array,
    NotInLanes,
    SpecFunction,
    Value,
    as_array,
    entry_by_entry,
    has_gaps,
    is_finite,
)
from calcspec.lazy import np
from calcspec.spec.model import Equation


def require_finite(value: Value, equation: Equation) -> None:
    if is_finite(value) or (equation.has_gaps and _is_finite_or_empty(value)):
        return
    if isinstance(value, Array) and has_gaps(value.data):
        if all(isinstance(branch.formula, tree.Name | tree.Index) for branch in equation.branches):
            return
        hint = "fill the cell, or go entry by entry with `for` and test it with given(…)"
        raise fault("an entry is undefined, or comes from an empty cell", hint=hint)
    raise fault(
        "the result is not a finite number", hint="look for an overflow, or for `inf` used as a value"
    )


def _is_finite_or_empty(value: Value) -> bool:
    entries = value.entries() if isinstance(value, Array) else [value]
    return all(each is None or is_finite(each) for each in entries)


def entry_value(scope: Scope, equation: Equation, local: Locals, first: int = 0) -> Value:
    """Returns the value of the first branch, from `first` on, that applies."""
    position = first
    for position in range(first, len(equation.branches)):
        when = equation.branches[position].when
        holds = True if when is None else scope.branch(when, local)
        if holds is not False:
            break
    else:
        if equation.has_gaps:
            if has_lanes(local):
                raise NotInLanes
            return None
        raise fault(
            "none of the cases applies",
            equation.span,
            hint="add a last case without `when`, or a claim under `requires`",
        )

    if holds is True:
        return _branch_value(scope, equation, local, position)
    return scope.choose(
        holds,
        lambda at: _branch_value(scope, equation, at, position),
        lambda at: entry_value(scope, equation, at, position + 1),
        local,
    )


def _branch_value(scope: Scope, equation: Equation, local: Locals, position: int) -> Value:
    branch = equation.branches[position]
    scope.current.branches[position] = None
    if branch.left is None:
        return scope.branch(branch.formula, local)
    # A method without an equation to solve never loads the root finders.
    from calcspec.evaluate.roots.implicit import solved

    return solved(scope, equation, branch, local)


@mutable
class DefinedFunction(SpecFunction):
    scope: Scope
    equation: Equation
    notes: Notes
    _known: dict[tuple[Value, ...], Value] = field(default_factory=dict, init=False)
    """These are the earlier results of a function that integrates, since a root search and a report ask for the same ones
    again.
    """

    @property
    def arguments(self) -> Sequence[str]:
        return list(self.equation.arguments)

    @property
    def cases(self) -> Sequence[tuple[tree.Node | None, tree.Node | None]]:
        return [(branch.when, None if branch.left else branch.formula) for branch in self.equation.branches]

    @contextmanager
    def entered(self) -> Iterator[Scope]:
        with self.scope.noting(self.notes):
            yield self.scope

    def call(self, arguments: Sequence[Value]) -> Value:
        if Array in map(type, arguments):
            return self._over_arrays(arguments)
        is_kept = self._integrates and all(type(argument) is float for argument in arguments)
        if is_kept and tuple(arguments) in self._known:
            return self._known[tuple(arguments)]
        local = dict(zip(self.equation.arguments, arguments, strict=True))
        # This is `scope.noting`, written out because a root search or a plot calls a function thousands of times.
        scope = self.scope
        before, scope.current = scope.current, self.notes
        try:
            value = entry_value(scope, self.equation, local)
        finally:
            scope.current = before
        if is_kept:
            self._known[tuple(arguments)] = value
        return value

    @cached_property
    def _integrates(self) -> bool:
        return any(
            self.scope.integrates(node) for branch in self.equation.branches for node in branch.nodes()
        )

    def _over_arrays(self, arguments: Sequence[Value]) -> Array:

        if has_lanes(dict(zip(self.equation.arguments, arguments, strict=True))):
            raise NotInLanes
        shape = as_array(entry_by_entry(lambda *parts: np.broadcast_arrays(*parts)[0], *arguments))
        columns = [
            each.data.ravel().tolist() if isinstance(each, Array) else [each] * shape.data.size
            for each in arguments
        ]
        self.scope.work.spend(10 * shape.data.size)
        cells = Array.of([self.call(point) for point in zip(*columns, strict=True)], shape.start[:1])
        return Array(cells.data.reshape(shape.data.shape), shape.start) if shape.data.ndim == 2 else cells
