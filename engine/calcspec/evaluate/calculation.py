"""This module evaluates a plan with a case's inputs, and gives the trace."""

from __future__ import annotations

from collections.abc import Mapping

from calcspec.diagnostics import Faults, Span
from calcspec.evaluate.completion import complete
from calcspec.evaluate.failures import Missing, Unavailable
from calcspec.evaluate.method_scope import MethodScope
from calcspec.evaluate.named_rows import chooses_rows
from calcspec.evaluate.observations import Notes
from calcspec.evaluate.scope import Budget, Scope
from calcspec.evaluate.trace import Trace
from calcspec.evaluate.tracing import trace_of
from calcspec.evaluate.unread_tables import is_unread
from calcspec.formula.values import Value
from calcspec.plan.model import Plan
from calcspec.spec.model import GivenInput, Input, Supplied, Use
from calcspec.spec.values import GivenTableReader, read_inputs


class CaseInputs:
    """These are the inputs of a case. None stands for one that could not be read, and whose fault is reported already."""

    use: Use | None = None

    def __init__(self, supplied: Mapping[str, Supplied | None]) -> None:
        self.supplied = supplied
        self.asked: set[str] = set()

    def provide(self, declared: Input, notes: Notes) -> Value:
        self.asked.add(declared.name)
        if declared.name not in self.supplied:
            return None
        if (given := self.supplied[declared.name]) is None:
            raise Unavailable
        notes.origin, notes.place = "given", given.span
        return given.value

    def lacking(self, declared: Input) -> Unavailable:
        return Unavailable(missing=[Missing(declared)])


def scope_of(plan: Plan, supplied: Mapping[str, Supplied | None], kind: type[Scope] = MethodScope) -> Scope:
    """Returns a run of the case in which nothing has been computed yet."""
    return kind(plan, CaseInputs(supplied), Budget())


def row_names_in(plan: Plan, supplied: Mapping[str, Supplied | None], table: str) -> list[str]:
    """Returns the names of a table's rows, and computes nothing else. Raises CalcError."""
    with (scope := scope_of(plan, supplied)).reporting_faults():
        return scope.row_names(plan.row_keys.of_table(table))


def read_supplied(
    plan: Plan, given: Mapping[str, GivenInput], read_table: GivenTableReader, place: Span | None = None
) -> dict[str, Supplied]:
    """Returns the inputs in SI. If any is at fault, those that are missing are reported with it."""
    faults = Faults()
    supplied = read_inputs(plan.spec.settable(), given, read_table, plan.spec.equations, faults)
    if faults.found:
        scope = scope_of(plan, supplied)
        try:
            with scope.guarded():
                complete(scope)
        except Unavailable as reason:
            faults.add(Unavailable(missing=reason.missing).error(place))
        faults.raise_any()
    return {name: each for name, each in supplied.items() if each}


def evaluate(
    plan: Plan,
    supplied: Mapping[str, Supplied],
    place: Span | None = None,
    exhibits: bool = True,
    kind: type[Scope] = MethodScope,
) -> Trace:
    """`place` is where the case stands. Without `exhibits`, tables and figures are left out."""
    inputs = CaseInputs(supplied)
    scope = kind(plan, inputs, Budget())
    scope.with_exhibits = exhibits
    with scope.reporting_faults(place):
        complete(scope)
        asked = frozenset(inputs.asked)
        unused = tuple(name for name in supplied if name not in scope.values)
        # A name that is not a row is a mistake, even if this case does not read it.
        scope.require(name for name in supplied if chooses_rows(plan.spec.settable()[name]))
        # The record has every input, also those that no step has read, unless it is a file's table.
        values = {name: each.default for name, each in plan.spec.inputs.items()}
        values |= {name: each.value for name, each in supplied.items()}
        read = frozenset(scope.work.files)
        unread = {name for name, value in values.items() if is_unread(value, read)}
        choosing = {name for name, each in plan.spec.inputs.items() if chooses_rows(each)}
        scope.settle([name for name in values if name not in unread | choosing])
        # A note on how a table was read may quote its file.
        kept = {
            name: each._replace(cautions=()) if name in unread else each for name, each in supplied.items()
        }
        trace = trace_of(scope, kept)
        trace.asked, trace.unused, trace.files = asked, unused, read
        return trace


def trial(plan: Plan, supplied: Mapping[str, Supplied]) -> Scope:
    """Returns a run that has met its requirements, and computes only what `answer` is then asked for."""
    scope = scope_of(plan, supplied)
    scope.quiet = True
    with scope.reporting_faults():
        complete(scope)
    return scope
