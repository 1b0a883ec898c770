"""This module gives a result as one sympy expression in the inputs."""

from __future__ import annotations

from collections.abc import Sequence

import sympy

from calcspec.diagnostics import fault
from calcspec.evaluate.trace import Entry, Trace
from calcspec.formula.depth import DeepStack
from calcspec.formula.function_entry import Function
from calcspec.formula.symbolic.call_limit import NoAlgebra, bounded
from calcspec.formula.symbolic.translation import Expression, Term, exact, exact_in
from calcspec.formula.symbolic.vectors import Vector, entries
from calcspec.formula.values import Array
from calcspec.plan.model import closure
from calcspec.review.symbolic.retracing import Place, Retracer

_CALLS = 20_000_000


def closed_form(trace: Trace, entry: Entry) -> Expression:
    """It holds on the branches that this case takes. A value with no formula stays in it as a symbol of its name."""
    if entry.type.kind != "number":
        raise fault(
            f"`{entry.path}` is {entry.type.describe()}, which has no closed form", hint="ask for a number"
        )

    def work() -> Expression:
        writer = _ClosedFormWriter(trace)
        needed = set(closure([entry.path], {path: each.operands for path, each in trace.entries.items()}))
        # The steps are taken in order, so that a long chain of them needs no deep recursion.
        for path, each in trace.entries.items():
            if path in needed and isinstance(each.value, float | complex):
                writer.of(each)
        return _whole(writer.of(entry))

    try:
        with DeepStack():
            return bounded(work, _CALLS)
    except NoAlgebra:
        hint = "ask for an earlier step, or use the method's `equations`"
        raise fault(f"the closed form of `{entry.path}` is too large", hint=hint) from None


def _whole(term: Term) -> Expression:
    if not isinstance(term, Vector):
        return term
    return sympy.Matrix([entries(row) if isinstance(row, Vector) else row for row in entries(term)])


class _ClosedFormWriter(Retracer):
    def __init__(self, trace: Trace) -> None:
        super().__init__(trace)
        self.values: dict[Expression, Expression] = {}

    def given(self, entry: Entry, number: float | complex, place: Place) -> Expression:
        """The default of a used method is no input of the calculation, and stays a number."""
        return exact_in(number, entry.unit) if entry.run.path else self.kept(entry.path, number, place)

    def kept(self, path: str, number: float | complex, place: Place) -> Expression:
        if not path:
            return exact(number)
        value = self.trace.entries[path].value
        symbol = sympy.Symbol(path)
        if isinstance(value, Array):
            symbol = sympy.IndexedBase(path)[tuple(map(sum, zip(value.start, place, strict=True)))]
        self.values[symbol] = sympy.sympify(number)
        return symbol

    def elementary(self, function: Function, arguments: Sequence[Expression]) -> Expression:
        """sympy would study the whole of a long argument, and find nothing to simplify."""
        if not all(isinstance(each, sympy.Expr) for each in arguments):
            raise NoAlgebra
        if any(not each.is_number for each in arguments):
            return getattr(sympy, function.sympy)(*arguments, evaluate=False)
        return super().elementary(function, arguments)

    def number_of(self, expression: Expression) -> float | complex:
        number = complex(expression.xreplace(self.values))
        return number if number.imag else number.real
