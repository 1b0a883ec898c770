"""This module holds the inputs that a `use` passes under `with`."""

from __future__ import annotations

from calcspec.compact import mutable
from calcspec.diagnostics import CalcError, fault
from calcspec.evaluate.failures import Missing, Unavailable
from calcspec.evaluate.observations import Notes
from calcspec.evaluate.scope import Scope
from calcspec.formula import tree
from calcspec.formula.evaluator import Locals
from calcspec.formula.values import Array, Table, Value, as_table, gaps, is_finite
from calcspec.lazy import np
from calcspec.spec.model import Input, Use
from calcspec.spec.values import require_allowed


@mutable
class Bindings:
    """This class holds the formulas under `with`. Each is computed only if the method reads it."""

    parent: Scope
    use: Use | None
    local: Locals
    path: str

    def provide(self, declared: Input, notes: Notes) -> Value:
        assert self.use is not None
        formula = self.use.bindings.get(declared.name)
        if formula is None:
            return None
        notes.origin = "passed"
        try:
            with self.parent.noting(notes):
                return require_allowed(_fitted(self.parent.branch(formula, self.local), declared), declared)
        except Unavailable as reason:
            # An input that was not given is passed on as not given.
            is_input = isinstance(formula, tree.Name) and formula.name in self.parent.plan.spec.inputs
            if reason.absent or (is_input and reason.missing):
                return None
            raise
        except CalcError as error:
            what = f"cannot pass `{declared.name}` to {self.use.target}"
            raise self.parent.blamed(error.at(formula.span), what, notes) from None

    def lacking(self, declared: Input) -> Unavailable:
        assert self.use is not None
        try:
            if formula := self.use.bindings.get(declared.name):
                self.parent.branch(formula, self.local)
        except Unavailable as reason:
            return reason
        return Unavailable(missing=[Missing(declared, self.use)])


def _fitted(value: Value, declared: Input) -> Value:
    """Returns the value as a case would have given it: counted from 1, and with just the declared columns."""
    if declared.columns:
        return Table({name: _column(as_table(value), column) for name, column in declared.columns.items()})
    if not is_finite(value):
        raise fault("this is not a finite number, or has an empty cell")
    if isinstance(value, Array):
        return Array(value.data)
    return Array.of([value]) if declared.rank else value


def _column(table: Table, column: Input) -> Array:
    given = table.columns.get(column.name)
    if given is not None and given.data.dtype.kind == "f" and len(given) and is_finite(given):
        return Array(given.data)
    cells = [None] * len(table) if given is None else list(given.entries())
    array = Array.of([column.default if cell is None else cell for cell in cells])
    empty = gaps(array.data)
    if empty.any() and not column.optional:
        raise fault(f"row {empty.argmax() + 1} has no `{column.name}`", hint="give that row the column")
    if column.kind in ("text", "boolean") and empty.all():
        return Array(np.full(len(array), None, dtype=object))
    return array
