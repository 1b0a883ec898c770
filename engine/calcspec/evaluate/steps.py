"""This module works out one input or equation: its branches, its entries, or the function that it defines.

Loops and recurrences are imported where a method first needs them, so that other methods start sooner.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from calcspec.diagnostics import CalcError, fault
from calcspec.evaluate.array_ranges import array_over, ranges_of
from calcspec.evaluate.branches import DefinedFunction, entry_value, require_finite
from calcspec.evaluate.failures import Unavailable
from calcspec.evaluate.named_rows import chooses_rows, require_named, with_known_rows
from calcspec.evaluate.observations import Notes
from calcspec.evaluate.scope import Scope
from calcspec.evaluate.unread_tables import note_reading
from calcspec.evaluate.uses.runs import used
from calcspec.formula import tree
from calcspec.formula.evaluator import NO_LOCALS, Locals
from calcspec.formula.reductions import are_worth_lanes, each_point, in_lanes
from calcspec.formula.tree import Node
from calcspec.formula.values import (
    Array,
    Table,
    Value,
    as_array,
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
        note_reading(name, value, scope.work.files)
        if chooses_rows(declared):
            value = with_known_rows(
                scope, declared, value, scope.notes[name].place if name in scope.notes else None
            )
        scope.values[name] = value
        return ()
    equation = plan.spec.equations[name]
    if not scope.applies(equation.section):
        raise Unavailable(sections=[(scope, equation.section)])
    if equation.override and (value := scope.given(equation.override)) is not None:
        note_reading(name, value, scope.work.files)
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
    if equation.loops:
        notes.keys = scope.plan.row_keys.of_equation(equation)
    # A method without a loop never loads the modules that solve one.
    if cycle and equation.name in cycle.unknowns:
        from calcspec.evaluate.roots.loops import solve_together

        return solve_together(scope, cycle)
    if cycle and not cycle.unknowns:
        from calcspec.evaluate.recurrences import unroll

        return unroll(scope, cycle)
    if equation.use:
        value = used(scope, equation)
    elif equation.columns:
        value = _table(scope, equation)
    elif equation.arguments:
        value, notes.origin = DefinedFunction(scope, equation, notes), "function"
        notes.reads |= dict.fromkeys(scope.plan.needs[equation.name])
    else:
        value = _entries(scope, equation) if equation.loops else entry_value(scope, equation, NO_LOCALS)
        require_finite(value, equation)
        if equation.is_default and equation.override:
            value, notes.origin = require_allowed(value, equation.override), "default"
    require_named(scope, equation, value)
    scope.values[equation.name], scope.notes[equation.name] = value, notes
    return None


def _entries(scope: Scope, equation: Equation) -> Array:
    ranges = ranges_of(scope, equation)
    if are_worth_lanes(scope, ranges, (each.formula for each in equation.branches)):
        data = in_lanes(scope, lambda at: entry_value(scope, equation, at), equation.loops, ranges, NO_LOCALS)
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
    ranges, value = ranges_of(scope, equation), as_array(value)
    if value.data.shape[: len(ranges)] != tuple(map(len, ranges)):
        wanted, found = ("×".join(map(str, shape)) for shape in (map(len, ranges), value.data.shape))
        raise fault(f"{wanted} entries are needed, and {found} are given", hint="give one for each index")
    return Array(value.data, (*(each.start for each in ranges), *value.start[len(ranges) :]))


def _further_needs(scope: Scope, equation: Equation) -> list[Unavailable]:
    """Returns the other inputs that the step will miss, as far as the branches can be told already."""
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
