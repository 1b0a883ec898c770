"""Works out one input or equation: its branches, its entries, or the function that it defines."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from calcspec.diagnostics import CalcError, fault
from calcspec.evaluate.failures import Unavailable
from calcspec.evaluate.implicit import solved
from calcspec.evaluate.scope import Notes, Scope
from calcspec.formula import tree
from calcspec.formula.interpreter import NO_LOCALS, Interpreter, Locals
from calcspec.formula.reductions import LANES_FROM, are_independent, each_point, has_lanes, in_lanes
from calcspec.formula.tree import Node
from calcspec.formula.values import (
    Array,
    NotInLanes,
    Table,
    Value,
    entry_by_entry,
    has_gaps,
    is_finite,
    require_size,
)
from calcspec.spec.model import Equation
from calcspec.spec.values import require_allowed


def work_out(scope: Scope, name: str, notes: Notes) -> Sequence[str]:
    """Puts the value of `name` in the scope, or returns the names that must be settled first."""
    plan = scope.plan
    if declared := plan.spec.inputs.get(name):
        value = scope.given(declared)
        if value is None:
            if declared.default is None:
                raise scope.inputs.lacking(declared)
            value, notes.origin, scope.notes[name] = declared.default, "default", notes
        scope.values[name] = value
        return ()
    equation = plan.spec.equations[name]
    if not scope.applies(equation.section):
        raise Unavailable(absent=True)
    if equation.override and (value := scope.given(equation.override)) is not None:
        scope.values[name] = _in_place_of(scope, equation, value)
        return ()
    needs = plan.needs[name]
    if waiting := [
        each
        for each in needs
        if each not in scope.values and each not in scope.failed and each not in scope.growing
    ]:
        return waiting
    try:
        scope.require(needs)
        _compute(scope, equation, notes)
    except Unavailable as reason:
        raise (
            Unavailable.merged([reason, *_further_needs(scope, equation)]) if reason.missing else reason
        ) from None
    return ()


def _compute(scope: Scope, equation: Equation, notes: Notes) -> None:
    cycle = scope.plan.cycles.get(equation.name)
    if cycle and equation.name in cycle.unknowns:
        from calcspec.evaluate.loops import solve_together

        return solve_together(scope, cycle)
    if cycle and not cycle.unknowns:
        from calcspec.evaluate.recurrences import unroll

        return unroll(scope, cycle)
    if equation.use:
        from calcspec.evaluate.uses import used

        value = used(scope, equation)
    elif equation.columns:
        value = _table(scope, equation)
    elif equation.arguments:
        value, notes.origin = Function(scope, equation, notes), "function"
        notes.reads |= dict.fromkeys(scope.plan.needs[equation.name])
    else:
        value = _entries(scope, equation) if equation.loops else entry_value(scope, equation, NO_LOCALS)
        require_finite(value, equation)
        if equation.is_default and equation.override:
            value, notes.origin = require_allowed(value, equation.override), "default"
    scope.values[equation.name], scope.notes[equation.name] = value, notes
    return None


def require_finite(value: Value, equation: Equation) -> None:
    if is_finite(value):
        return
    if isinstance(value, Array) and has_gaps(value.data):
        if all(isinstance(branch.formula, tree.Name | tree.Index) for branch in equation.branches):
            return
        hint = "fill the cell, or go entry by entry with `for` and test it with given(…)"
        raise fault("an entry is undefined, or comes from an empty cell", hint=hint)
    raise fault(
        "the result is not a finite number", hint="look for an overflow, or for `inf` used as a value"
    )


def entry_value(scope: Scope, equation: Equation, local: Locals, first: int = 0) -> Value:
    """The value of the first branch, from `first` on, that applies."""
    position = first
    for position in range(first, len(equation.branches)):
        when = equation.branches[position].when
        holds = True if when is None else scope.branch(when, local)
        if holds is not False:
            break
    else:
        raise fault(
            "none of the cases applies",
            equation.span,
            hint="add a last case without `when`, or a claim under `requires`",
        )

    def taken(_: Interpreter, at: Locals) -> Value:
        branch = equation.branches[position]
        scope.current.branches[position] = None
        return solved(scope, equation, branch, at) if branch.left else scope.branch(branch.formula, at)

    return scope.choose(holds, taken, lambda _, at: entry_value(scope, equation, at, position + 1), local)


def ranges_of(scope: Scope, equation: Equation) -> list[range]:
    if not are_independent(equation.loops):
        hint = "let both run over fixed ranges, and choose with if(j <= i, …, 0)"
        raise fault("the rows of a matrix must be equally long", equation.loops[1].span, hint=hint)
    ranges = [scope.range_of(loop, NO_LOCALS) for loop in equation.loops]
    require_size(math.prod(map(len, ranges)))
    return ranges


def array_over(ranges: Sequence[range], cells: Sequence[Value]) -> Array:
    start = tuple(each.start for each in ranges)
    if len(ranges) == 1:
        return Array.of(cells, start)
    return Array(Array.of(cells).data.reshape(tuple(map(len, ranges))), start)


def _entries(scope: Scope, equation: Equation) -> Array:
    ranges = ranges_of(scope, equation)
    if math.prod(map(len, ranges)) >= LANES_FROM:
        variables = [loop.variable for loop in equation.loops]
        data = in_lanes(scope, lambda at: entry_value(scope, equation, at), variables, ranges, NO_LOCALS)
        if data is not None:
            return Array(data.copy(), tuple(each.start for each in ranges))
    cells = []
    for at in each_point(scope, equation.loops, NO_LOCALS):
        scope.current.local = at
        cells.append(entry_value(scope, equation, at))
        if isinstance(cells[0], Array):
            require_size(cells[0].data.size * len(ranges[0]))
    scope.current.local = NO_LOCALS
    array = array_over(ranges, cells)
    if not cells and scope.plan.types[equation.name].rank > len(ranges):
        return Array(array.data.reshape(0, 0), (ranges[0].start, 1))
    return array


def _table(scope: Scope, equation: Equation) -> Table:
    columns = {name.partition(".")[2]: scope.lookup(tree.Name(name)) for name in equation.columns}
    vectors = {name: column for name, column in columns.items() if isinstance(column, Array)}
    if len(set(map(len, vectors.values()))) > 1:
        lengths = ", ".join(f"`{name}` has {len(column)}" for name, column in vectors.items())
        raise fault(
            f"the columns differ in length: {lengths}", hint="give each as many entries, or use `for`"
        )
    shape = next(iter(vectors.values()), Array.of([0.0]))
    return Table(
        {
            name: vectors[name] if name in vectors else Array.of([cell] * len(shape), shape.start)
            for name, cell in columns.items()
        }
    )


def _in_place_of(scope: Scope, equation: Equation, value: Value) -> Value:
    """A given vector takes the indices of the one that it replaces."""
    if not equation.loops:
        return value
    ranges = ranges_of(scope, equation)
    if value.data.shape[: len(ranges)] != tuple(map(len, ranges)):
        wanted, found = ("×".join(map(str, shape)) for shape in (map(len, ranges), value.data.shape))
        raise fault(f"{wanted} entries are needed, and {found} are given", hint="give one for each index")
    return Array(value.data, (*(each.start for each in ranges), *value.start[len(ranges) :]))


def _further_needs(scope: Scope, equation: Equation) -> list[Unavailable]:
    """The other inputs that the step will miss, as far as the branches can be told already."""
    reasons: list[Unavailable] = []
    if equation.name in scope.plan.cycles:
        inner = [
            each
            for name in scope.plan.cycles[equation.name].members
            for each in scope.plan.needs[name]
            if each not in scope.plan.cycles
        ]
        scope.settle(inner)
        return [Unavailable(missing=scope.failed[name].missing) for name in inner if name in scope.failed]
    if equation.use and any(name in scope.failed for name in scope.plan.needs[equation.name]):
        from calcspec.evaluate.uses import used

        # The method has not been run, and only it knows what else it needs.
        with suppress(CalcError):
            try:
                used(scope, equation)
            except Unavailable as reason:
                reasons.append(Unavailable(missing=reason.missing))

    def decided(condition: Node, local: Locals) -> bool | None:
        explore(condition, local)
        if not any(isinstance(part, tree.Name) and part.name in local for part in tree.walk(condition)):
            with suppress(Unavailable, CalcError):
                truth = scope.value(condition)
                return truth if isinstance(truth, bool) else None
        return None

    def explore(node: Node, local: Locals) -> None:
        if isinstance(node, tree.Conditional):
            if (truth := decided(node.condition, local)) is not None:
                explore(node.then if truth else node.otherwise, local)
        elif isinstance(node, tree.Reduce | tree.Row) and not node.condition:
            for part in tree.children(node):
                explore(part, {**local, **dict.fromkeys(loop.variable for loop in node.loops)})
        elif isinstance(node, tree.Name | tree.Logic | tree.Given | tree.Reduce | tree.Row):
            try:
                scope.prepare(node, local)
            except Unavailable as reason:
                reasons.append(Unavailable(missing=reason.missing))
        else:
            for part in tree.children(node):
                explore(part, local)

    bound = dict.fromkeys(equation.bound)
    for branch in equation.branches:
        truth = True if branch.when is None else decided(branch.when, bound)
        if truth:
            for node in branch.nodes():
                explore(node, bound)
        if truth is not False:
            break
    return reasons


@dataclass(eq=False)
class Function:
    scope: Scope
    equation: Equation
    notes: Notes

    def call(self, arguments: Sequence[Value]) -> Value:
        if any(isinstance(argument, Array) for argument in arguments):
            return self._over_arrays(arguments)
        local = dict(zip(self.equation.arguments, arguments, strict=True))
        with self.scope.noting(self.notes):
            return entry_value(self.scope, self.equation, local)

    def _over_arrays(self, arguments: Sequence[Value]) -> Array:
        import numpy as np

        if has_lanes(dict(zip(self.equation.arguments, arguments, strict=True))):
            raise NotInLanes
        shape: Array = entry_by_entry(lambda *parts: np.broadcast_arrays(*parts)[0], *arguments)
        columns = [
            each.data.ravel().tolist() if isinstance(each, Array) else [each] * shape.data.size
            for each in arguments
        ]
        self.scope.work.spend(10 * shape.data.size)
        cells = Array.of([self.call(point) for point in zip(*columns, strict=True)], shape.start[:1])
        return Array(cells.data.reshape(shape.data.shape), shape.start) if shape.data.ndim == 2 else cells
