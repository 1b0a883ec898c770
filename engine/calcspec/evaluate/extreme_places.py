"""This module finds where a least or greatest value over continuous ranges lies, so that a report can substitute there."""

from __future__ import annotations

from calcspec.evaluate.failures import Unavailable
from calcspec.evaluate.observations import Notes
from calcspec.evaluate.scope import Scope
from calcspec.formula import tree
from calcspec.formula.evaluator import Locals


def place_of(scope: Scope, node: tree.Reduce, local: Locals) -> Locals | None:
    """Returns the value of each of the node's variables, or None if the search does not give them all. Raises CalcError."""
    try:
        with scope.guarded(), scope.noting(Notes()) as notes:
            scope.branch(node, local)
    except Unavailable:
        return None
    at = notes.accuracies[node].at
    return at if at and len(at) == len(node.loops) else None
