"""This module handles values that no formula can give.

The engine's own number stands in until an input behind it changes.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from calcspec.diagnostics import CalcError
from calcspec.evaluate.failures import Unavailable
from calcspec.evaluate.observations import Notes
from calcspec.evaluate.roots.implicit import solved
from calcspec.evaluate.trace import Run
from calcspec.excel.formulas.arrays import FormulaArray, Inexpressible, Live
from calcspec.excel.formulas.expressions import (
    CellValue,
    FormulaCell,
    kind_of,
    literal,
    reference,
    working_block,
)
from calcspec.excel.formulas.quantities import UNKNOWN, CellQuantity
from calcspec.excel.translation.context import FormulaContext
from calcspec.excel.translation.dependencies import ConditionCollector
from calcspec.excel.translation.scope import CellScope, LiveLocals
from calcspec.excel.translation.store import cell_values, ranges_of
from calcspec.formula import evaluator
from calcspec.formula.names import free_names
from calcspec.formula.tree import Node
from calcspec.formula.values import Array, Value
from calcspec.spec.model import Branch, Equation

OF_PARTS = ("series", "integral", "search", "derivative", "function")
"""These are the reasons for which only a part of a formula is held."""

Compute = Callable[[Run, evaluator.Locals], Value]


def of_node(node: Node, run: Run, local: evaluator.Locals) -> Value:
    return run.value(node, local)


def of_root(equation: Equation, branch: Branch, run: Run, local: evaluator.Locals) -> Value:
    entry = run.entries.get(equation.name)
    if not local and entry and entry.branches and equation.branches[entry.branches[0]] is branch:
        return entry.value
    with run.scope.guarded(), run.scope.noting(Notes()):
        return solved(run.scope, equation, branch, local)


def named_in(nodes: Iterable[Node | None], bound: Iterable[str] = (), certain: bool = False) -> list[str]:
    local = frozenset(bound)
    return [name.name for node in nodes if node for name in free_names(node, local, certain)]


def depend_on(
    scope: CellScope, reading: ConditionCollector, names: Iterable[str], certain: Iterable[str] = ()
) -> bool:
    """Makes the step stale once an input behind `names` changes. Returns whether they all have values."""
    behind, names = reading.unread(), list(dict.fromkeys(names))
    is_complete = scope.touch(names, behind)
    for name in names:
        if scope.prefix + name in scope.book.trace.entries or (scope.run and name in scope.run.uses):
            scope.lookup(name, reading.aside())
    for name in dict.fromkeys(certain):
        scope.lookup(name, reading)
    reading.sources |= behind.sources
    reading.rely_on([scope.book.unchanged(behind.sources)])
    return is_complete


def engine_value(scope: CellScope, compute: Compute, local: evaluator.Locals) -> Value | None:
    try:
        return compute(scope.run, local) if scope.run else None
    except (CalcError, Unavailable):
        return None


def held_part(
    translator: FormulaContext, nodes: Sequence[Node], local: LiveLocals, reason: str, compute: Compute
) -> Live:
    scope, reading = translator.scope, translator.reading
    singles = {name: each for name, each in local.items() if isinstance(each, CellQuantity)}
    if len(singles) < len(local):
        raise Inexpressible("other")
    reading.reasons[reason] = None
    if not all(each.expr.fixed for each in singles.values()):
        reading.rely_on([scope.book.unchanged(reading.sources)])
    names = (each for each in named_in(nodes, local) if not (reason == "root" and each == reading.name))
    is_complete = depend_on(scope, reading, names, named_in(nodes, local, certain=True))
    known = {name: each.si_value for name, each in singles.items() if each.si_value is not None}
    # A branch that this case does not take may need a kernel that was never run.
    if len(known) < len(local) or not (
        is_complete or (reading.is_reached and scope.has_traced(reading.name))
    ):
        return UNKNOWN
    value = engine_value(scope, compute, known)
    if value is None:
        return UNKNOWN
    entries = cell_values(value)
    scope.book.spend(len(entries))
    block = working_block([[_held_cell(each)] for each in entries], reason)
    cells = [
        CellQuantity(reference(block, (row, 0), kind_of(each), False)) for row, each in enumerate(entries)
    ]
    return FormulaArray.of(cells, ranges_of(value)) if isinstance(value, Array) else cells[0]


def _held_cell(value: CellValue) -> FormulaCell:
    return FormulaCell(literal(value) if isinstance(value, complex) else None, value, "held")
