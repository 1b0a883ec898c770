"""This module finds where a least or greatest value lies, so that a report or an explanation can follow it there."""

from __future__ import annotations

from collections.abc import Callable

from calcspec.evaluate.failures import Unavailable
from calcspec.evaluate.observations import Notes
from calcspec.evaluate.scope import Scope
from calcspec.formula import tree
from calcspec.formula.evaluator import Locals
from calcspec.formula.values import Array, Value


def governing_argument(
    node: tree.Call, result: Value, value_of: Callable[[tree.Node], Value]
) -> tuple[tree.Node, tuple[int, ...]] | None:
    """Returns the argument of `min` or `max` that gives its result, with the entry if that argument is an array.

    A result that is an array has no single such argument.
    """
    for argument in node.arguments if isinstance(result, float) else ():
        value = value_of(argument)
        if not isinstance(value, Array):
            if value == result:
                return argument, ()
        elif indices := next(value.indices_where(value.data == result), None):
            return argument, indices
    return None


def place_of(scope: Scope, node: tree.Reduce, local: Locals) -> Locals | None:
    """Returns the value of each of the node's variables, or None if the search does not give them all. Raises CalcError."""
    try:
        with scope.guarded(), scope.noting(Notes()) as notes:
            scope.branch(node, local)
    except Unavailable:
        return None
    at = notes.accuracies[node].at
    return at if at and len(at) == len(node.loops) else None
