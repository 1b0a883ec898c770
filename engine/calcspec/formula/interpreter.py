"""This module evaluates a syntax tree, in the order in which it is written."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, ClassVar

from calcspec.diagnostics import CalcError, fault
from calcspec.formula import arithmetic, tree
from calcspec.formula.evaluator import NO_LOCALS, Locals, Remarks, Work
from calcspec.formula.functions import FUNCTIONS
from calcspec.formula.names import free_names
from calcspec.formula.reductions import reduce_over
from calcspec.formula.rows import joined_rows
from calcspec.formula.tree import UNKNOWN, Node
from calcspec.formula.values import (
    SCALARS,
    Array,
    Index,
    Lanes,
    NotInLanes,
    Numeric,
    SpecFunction,
    Value,
    as_array,
    as_float,
    as_lanes,
    as_numeric,
    entry_by_entry,
    gaps,
    is_lanes,
    picked,
    require_size,
    whole_number,
)
from calcspec.lazy import np

_OVERFLOW = (
    "the result is too large for a number (overflow)",
    "rewrite the formula so that large parts cancel",
)
_ZERO = ("division by zero", "look at the divisor, or treat this case with `cases` or if(…)")
_NOT_COUNTED = "; for a check, min or max over every value, give an end a decimal point, as in 0.0..a"
_UNDEFINED = ("the result is undefined", "look for 0/0, or the root or logarithm of a negative number")


class Interpreter:
    """This class evaluates formulas but knows no names. A subclass says where values come from."""

    def __init__(self, work: Work | None = None) -> None:
        self.work = work or Work()
        self.current = Remarks()

    def lookup(self, node: tree.Name) -> Value:
        raise fault(f"`{node.name}` has no value here", node.span)

    def row_index(self, base: Node, axis: int, name: str) -> int:
        """Returns the index, along one axis of `base`, of the row that has this name."""
        raise fault(f"no row is named `{name}` here")

    def is_given(self, node: tree.Name) -> Value:
        return False

    def in_words(self, call: tree.Call, values: Sequence[Value], local: Locals) -> str:
        """Returns the template of `call`, with `values` in its blanks."""
        raise fault("values cannot be put into words here", call.span)

    def varied(self, name: str, value: Value) -> Interpreter:
        """Returns an interpreter for which `name` has another value, and all that follows from it too."""
        raise NotImplementedError

    def prepare(self, branch: Node, local: Locals) -> None:
        """This is called before a branch is entered, so that a subclass can compute the names that the branch reads."""

    def value(self, node: Node, local: Locals = NO_LOCALS) -> Value:
        self.work.left -= 1
        try:
            # Half of all nodes are these, and a test is quicker than a call.
            if type(node) is tree.Name:
                return local[node.name] if node.name in local else self.lookup(node)
            if type(node) is tree.Number:
                return node.value
            return self._RULES[type(node)](self, node, local)
        except CalcError as error:
            raise error.at(node.span) from None
        except ArithmeticError as error:
            text = str(error)
            undefined = isinstance(error, FloatingPointError) and "invalid" in text
            zero = isinstance(error, ZeroDivisionError) or "divide by zero" in text
            message, hint = _UNDEFINED if undefined else _ZERO if zero else _OVERFLOW
            raise fault(message, node.span, hint=hint) from None

    def range_of(self, bounds: tree.Loop | tree.Range, local: Locals) -> range:
        hint = _NOT_COUNTED if isinstance(bounds, tree.Loop) else ""
        try:
            low = whole_number(self.value(bounds.low, local), "the start of a range", hint)
            high = whole_number(self.value(bounds.high, local), "the end of a range", hint)
            require_size(high - low + 1)
        except CalcError as error:
            raise error.at(bounds.span) from None
        return range(low, high + 1)

    def choose(
        self,
        condition: Value,
        then: Callable[[Locals], Value],
        otherwise: Callable[[Locals], Value],
        local: Locals,
    ) -> Value:
        """Only the branch that is taken is computed, also where lanes take different ones."""
        if type(condition) is bool:
            return (then if condition else otherwise)(local)
        if isinstance(condition, Array):
            if condition.data.all() or not condition.data.any():
                taken = (then if condition.data.all() else otherwise)(local)
                return entry_by_entry(_where, condition, taken, taken)
            with np.errstate(all="ignore"):
                return entry_by_entry(_where, condition, then(local), otherwise(local))
        condition = as_lanes(condition)
        if condition.all() or not condition.any():
            return (then if condition.all() else otherwise)(local)
        shapes = [value.shape for value in local.values() if isinstance(value, np.ndarray)]
        mask = np.broadcast_to(condition, np.broadcast_shapes(condition.shape, *shapes))
        parts = then(_only_lanes(mask, local)), otherwise(_only_lanes(~mask, local))
        if any(isinstance(part, Array) for part in parts):
            raise NotInLanes
        kinds = [np.asarray(part).dtype for part in parts]
        if len({kind.kind == "c" for kind in kinds}) > 1:
            raise NotInLanes
        result = np.empty(mask.shape, object if kinds[0].kind in "OU" else np.result_type(*kinds))
        result[mask], result[~mask] = parts
        return result

    def branch(self, node: Node, local: Locals) -> Value:
        self.prepare(node, local)
        return self.value(node, local)

    def attempt(self, node: Node, local: Locals) -> Value | None:
        """Returns the value, or None if it cannot be computed.

        Intervals need this, since they may enter a branch that no point takes.
        """
        try:
            return self.value(node, local)
        except CalcError:
            return None

    def integrates(self, node: Node) -> bool:
        """Returns whether `node` takes an integral. Then even a few of its entries are quicker in lanes."""
        return False

    def _sum(self, node: tree.Sum, local: Locals) -> Value:
        return arithmetic.total([self.value(operand, local) for operand in node.operands], node.operators)

    def _product(self, node: tree.Product, local: Locals) -> Value:
        first = self.value(node.operands[0], local)
        # Nearly every factor is a float, and the test for that is quicker than a call.
        result: Numeric = first if type(first) is float else as_numeric(first)
        for place, sign in enumerate(node.operators, 1):
            found = self.value(operand := node.operands[place], local)
            factor = found if type(found) is float else as_numeric(found)
            if sign == "*":
                result = result * factor
            elif sign == "/":
                if type(factor) is float and factor == 0:
                    raise fault(_ZERO[0], operand.span, hint=_ZERO[1])
                result = result / factor
            else:
                from calcspec.formula.linear import matrix_product

                left, right = as_array(result), as_array(factor)
                self.work.spend(left.data.size * right.data.size / max(len(right), 1) / 2000)
                result = as_numeric(matrix_product(left, right))
        if type(result) is float and math.isinf(result):
            raise OverflowError
        if type(result) is Array:
            self.work.spend(result.data.size / 100)
        return result

    def _compare(self, node: tree.Compare, local: Locals) -> Value:
        sides = [self.value(operand, local) for operand in node.operands]
        result = arithmetic.compare(node.operators[0], sides[0], sides[1])
        for place in range(2, len(sides)):
            holds = arithmetic.compare(node.operators[place - 1], sides[place - 1], sides[place])
            both_plain = type(result) is type(holds) is bool
            result = (result and holds) if both_plain else entry_by_entry(operator.and_, result, holds)
        return result

    def _logic(self, node: tree.Logic, local: Locals) -> Value:
        decisive = node.operators[0] == "or"
        result = self.value(node.operands[0], local)
        for operand in node.operands[1:]:
            if type(result) is bool:
                result = decisive if result is decisive else self.branch(operand, local)
                continue
            branches: list[Callable[[Locals], Value]] = [lambda _: decisive, partial(self.branch, operand)]
            then, otherwise = branches if decisive else branches[::-1]
            result = self.choose(result, then, otherwise, local)
        return result

    def _not(self, node: tree.Not, local: Locals) -> Value:
        truth = self.value(node.operand, local)
        return not truth if type(truth) is bool else entry_by_entry(operator.invert, truth)

    def _conditional(self, node: tree.Conditional, local: Locals) -> Value:
        condition = self.value(node.condition, local)
        if type(condition) is bool:
            return self.branch(node.then if condition else node.otherwise, local)
        return self.choose(
            condition, partial(self.branch, node.then), partial(self.branch, node.otherwise), local
        )

    def _call(self, node: tree.Call, local: Locals) -> Value:
        arguments = [self.value(argument, local) for argument in node.arguments]
        function = FUNCTIONS[node.function]
        if function.needs_plan:
            return self.in_words(node, arguments[1:], local)
        if type(arguments[0]) is Array:
            self.work.spend(arguments[0].data.size ** function.effort / 100**function.effort)
        try:
            return function.compute(*arguments)
        except (ValueError, FloatingPointError, ZeroDivisionError) as error:
            if "overflow" in str(error):
                raise
            shown = f" of {arguments[0]:.6g}" if type(arguments[0]) in SCALARS else " of one of these entries"
            hint = "look at its argument, or treat this case with `cases` or if(…)"
            raise fault(f"{node.function}{shown} is undefined", node.span, hint=hint) from None

    def _apply(self, node: tree.Apply, local: Locals) -> Value:
        arguments = [self.value(argument, local) for argument in node.arguments]
        self.work.spend(10)
        function = self.lookup(node.function)
        assert isinstance(function, SpecFunction)
        return function.call(arguments)

    def _entry(self, node: tree.Index, local: Locals) -> Value:
        indices: list[Index] = []
        for axis, index in enumerate(node.indices):
            if isinstance(index, tree.Range):
                indices.append(self.range_of(index, local))
            else:
                position = self.value(index, local)
                if isinstance(position, str):
                    position = float(self.row_index(node.base, axis, position))
                if type(position) is float or not is_lanes(position):
                    indices.append(whole_number(position, "an index"))
                elif position.dtype == object:
                    raise NotInLanes
                else:
                    indices.append(position)
        name = f"`{node.base.name}`" if isinstance(node.base, tree.Name) else "the array"
        return picked(self.value(node.base, local), indices, name)

    def _index(self, node: tree.Index, local: Locals) -> Value:
        entry = self._entry(node, local)
        if entry is None or (type(entry) is float and math.isnan(entry)):
            raise fault(
                "this cell of the table is empty", hint="fill the cell, or test it with given(…) first"
            )
        return entry

    def _given(self, node: tree.Given, local: Locals) -> Value:
        if isinstance(node.target, tree.Name):
            return self.is_given(node.target)
        assert isinstance(node.target, tree.Index)
        entry = self._entry(node.target, local)
        if isinstance(entry, Array):
            return Array(~gaps(entry.data), entry.start)
        return entry is not None and entry == entry

    def _derivative(self, node: tree.Derivative, local: Locals) -> Value:
        if node.worked is not None:
            # The derivative also depends on the steps that its worked formula passes through.
            for used in free_names(node.body, frozenset(local), certain=True):
                self.lookup(used)
            return self.value(node.worked, local)
        name = node.variable.name
        at = self.value(node.variable, local)
        if type(at) not in SCALARS:
            raise NotInLanes
        arithmetic.require_real("diff", at)

        def body(x: float) -> Numeric:
            if name in local:
                return as_numeric(self.value(node.body, {**local, name: x}))
            return as_numeric(self.varied(name, x).value(node.body, local))

        from calcspec.formula.calculus import differentiate

        return differentiate(body, as_float(at), node.order)

    _RULES: ClassVar[dict[type, Callable[[Any, Any, Locals], Value]]] = {
        tree.Boolean: lambda self, node, local: node.value,
        tree.Text: lambda self, node, local: node.value,
        tree.Constant: lambda self, node, local: math.pi if node.name == "pi" else math.inf,
        tree.Unknown: lambda self, node, local: local[UNKNOWN],
        tree.Group: lambda self, node, local: self.value(node.inner, local),
        tree.Negate: lambda self, node, local: 0.0 - as_numeric(self.value(node.operand, local)),
        tree.Power: lambda self, node, local: arithmetic.power(
            self.value(node.base, local), self.value(node.exponent, local)
        ),
        tree.ArrayLiteral: lambda self, node, local: Array.of(
            [self.value(item, local) for item in node.items]
        ),
        tree.InUnit: lambda self, node, local: rescaled(node.unit.from_si, self.value(node.operand, local)),
        tree.OfUnit: lambda self, node, local: rescaled(node.unit.to_si, self.value(node.operand, local)),
        tree.Sum: _sum,
        tree.Product: _product,
        tree.Compare: _compare,
        tree.Logic: _logic,
        tree.Not: _not,
        tree.Conditional: _conditional,
        tree.Call: _call,
        tree.Apply: _apply,
        tree.Index: _index,
        tree.Given: _given,
        tree.Reduce: reduce_over,
        tree.Derivative: _derivative,
        tree.Rows: joined_rows,
    }


def _only_lanes(mask: Lanes, local: Locals) -> Locals:
    return {
        name: np.broadcast_to(value, mask.shape)[mask] if isinstance(value, np.ndarray) else value
        for name, value in local.items()
    }


def rescaled(convert: Callable[[Any], Any], value: Value) -> Value:
    """Applies a unit's `to_si` or `from_si` to a number or an array."""
    return Array(convert(value.data), value.start) if isinstance(value, Array) else convert(value)


def _where(condition: Value, then: Value, otherwise: Value) -> Value:

    if type(condition) is bool:
        return then if condition else otherwise
    result = np.where(np.asarray(condition), np.asarray(then), np.asarray(otherwise))
    return result.astype(object) if result.dtype.kind == "U" else result
