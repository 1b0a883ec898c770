"""This module records the solution of an equation.

Only a root that is beyond doubt is accepted: other rows are run singly.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import chain
from typing import Any

import numpy as np

from calcspec.diagnostics import CalcError
from calcspec.evaluate.roots.implicit import difference
from calcspec.evaluate.roots.isolation import residual_of
from calcspec.evaluate.scope import Scope
from calcspec.evaluate.sweep.hidden_roots import has_other_root
from calcspec.evaluate.sweep.operations import writing
from calcspec.evaluate.sweep.searches import Curves, sure_roots
from calcspec.evaluate.sweep.tape import Recorded, RecordedCall, Tape, largest_of
from calcspec.formula import tree
from calcspec.formula.evaluator import Locals
from calcspec.formula.names import free_names
from calcspec.formula.ranges.range_function import RangeFunction
from calcspec.formula.residue import CLOSE
from calcspec.formula.tree import UNKNOWN
from calcspec.formula.values import (
    Array,
    NotInLanes,
    Number,
    Value,
    absolute,
    as_number,
    as_real,
    is_complex,
    is_varying,
)
from calcspec.spec.model import Branch, Equation


def root_in_lanes(tape: Tape, scope: Scope, equation: Equation, branch: Branch, local: Locals) -> Value:
    """Returns None if the equation is the same for every row, or is not one that can be recorded."""
    ends = [scope.branch(end, local) for end in equation.between]
    guess = scope.branch(equation.guess, local) if equation.guess else None
    try:
        solve = _closed_form if branch.complete else _searched
        root = solve(tape, scope, branch, local, ends, guess)
    except CalcError:
        return None
    if isinstance(root, Recorded):
        # Only a single run can tell whether so small a root is noise about zero.
        tape.insist((abs(root) > 1e-13 * scope.plan.unit_of(equation.name).scale) | (root == 0))
    return root


def _terms(scope: Scope, branch: Branch, local: Locals) -> list[Number]:
    values = [scope.value(term, local) for term in branch.terms]
    if any(isinstance(value, Array) for value in values):
        raise NotInLanes
    return [as_number(value) for value in values]


def _is_undone_exactly(branch: Branch) -> bool:
    """Returns whether the unknown stands once, under nothing but + - * /, so that no false root can arise."""
    holders = (part for part in tree.walk(*branch.sides) if tree.holds(tree.Unknown, part))
    return (
        sum(not isinstance(part, tree.Sum | tree.Product | tree.Group | tree.Negate) for part in holders) == 1
    )


def _closed_form(
    tape: Tape, scope: Scope, branch: Branch, local: Locals, ends: Sequence[Value], guess: Value
) -> Value:
    roots = [scope.value(solution, local) for solution in branch.solutions]
    if any(isinstance(root, Array) for root in roots):
        return None
    # Putting a root back in also finds the rows for which the equation, as written, is undefined.
    substituted = [_terms(scope, branch, {**local, UNKNOWN: root}) for root in roots]
    if not is_varying(*roots, *chain(*substituted), *ends, guess):
        return None
    for root, terms in () if _is_undone_exactly(branch) else zip(roots, substituted, strict=True):
        miss = absolute(as_number(difference(scope, branch, {**local, UNKNOWN: root})))
        # The first term is no larger than the largest, and mostly large enough.
        tape.insist(miss <= 1e-10 * absolute(terms[0]) or miss <= 1e-10 * largest_of(terms))
    if ends:
        tape.insist(not any(map(is_complex, [*roots, *ends])) and ends[0] != ends[1])
        one, other = map(as_real, ends)
        low, high = (one, other) if one < other else (other, one)
        finite = [end for end in (one, other) if not isinstance(end, float) or math.isfinite(end)]
        slack = CLOSE * largest_of([0.0, *finite])
        roots = [root for root in map(as_real, roots) if root >= low - slack and root <= high + slack]
    if len(roots) > 1 and guess is not None:
        return _searched(tape, scope, branch, local, ends, guess)
    tape.insist(len(roots) == 1)
    return roots[0]


def _divisor_of(step: RecordedCall) -> Value:
    if step.function is np.power and isinstance(step.operands[1], float) and step.operands[1] < 0:
        return step.operands[0]
    return step.operands[1] if step.function is np.divide else 1.0


def _searched(
    tape: Tape, scope: Scope, branch: Branch, local: Locals, ends: Sequence[Value], guess: Value
) -> Value:
    if any(isinstance(each, Recorded) and each.is_trial for each in local.values()):
        raise NotInLanes
    unknown = Recorded(tape, np.ones(1), is_trial=True)
    first = len(tape.trial_steps)
    at = {**local, UNKNOWN: unknown}
    miss = difference(scope, branch, at)
    last = len(tape.trial_steps)
    if not isinstance(miss, Recorded) or not miss.is_trial or is_complex(miss):
        return None
    size = largest_of(_terms(scope, branch, at))
    assert isinstance(size, Recorded)
    steps = tape.trial_steps[first:]
    outer = {
        id(each): each
        for step in steps
        for each in step.operands
        if isinstance(each, Recorded) and not each.is_trial
    }
    if not is_varying(*outer.values(), *ends, guess):
        return None
    tape.insist(guess is None or not is_complex(guess))

    def function(target: Recorded, needed: Sequence[RecordedCall]) -> Any:
        def compute(x: Any, parameters: Sequence[Any]) -> Any:
            known = {id(unknown): x, **dict(zip(outer, parameters, strict=True))}
            for operation, operands, result in needed:
                known[id(result)] = operation(*(known.get(id(each), each) for each in operands))
            return known[id(target)]

        return compute

    miss_at, size_at = function(miss, steps[: last - first]), function(size, steps)
    divisors = [
        function(divisor, steps[:position])
        for position, step in enumerate(steps[: last - first])
        if isinstance(divisor := _divisor_of(step), Recorded) and divisor.is_trial
    ]

    residual = residual_of(branch)
    named = {name.name: scope.branch(name, local) for name in free_names(residual)}
    lanes = {
        name: value for name, value in named.items() if isinstance(value, Recorded) and value.dtype == float
    }
    # Intervals can be run for all rows at once only if each value that varies is a number that the equation names.
    is_plain = all(name in lanes or isinstance(value, float | bool | str) for name, value in named.items())

    def search(*operands: Any) -> Any:
        parameters, start = operands[: len(outer)], operands[len(outer) : len(operands) - len(lanes)]
        count = next(len(each) for each in operands if isinstance(each, np.ndarray))
        curves = Curves(miss_at, size_at, parameters, count, divisors)
        roots = sure_roots(curves, start[: len(ends)], None if guess is None else start[-1])
        if guess is None and is_plain:
            own = named | dict(zip(lanes, operands[len(operands) - len(lanes) :], strict=True))
            low, high = (np.minimum(*start), np.maximum(*start)) if ends else (-np.inf, np.inf)
            curve = RangeFunction(scope, residual, [UNKNOWN], own)
            roots[has_other_root(curve, lambda x, rows: curves.take(rows).miss(x), roots, low, high)] = np.nan
        return roots

    start = [*ends, *([] if guess is None else [guess])]
    root = tape.record(writing(search), *outer.values(), *start, *lanes.values(), gaps=True)
    tape.insist(np.isfinite(root))
    return root
