"""This module tells a claim that waits on an input from one that does not apply."""

from __future__ import annotations

from collections.abc import Sequence

from calcspec.excel.formulas.expressions import (
    FALSE,
    TRUE,
    Expr,
    all_of,
    any_of,
    choice,
    literal,
    negation,
    or_else,
    working,
)
from calcspec.excel.translation.scope import CellScope, LiveLocals
from calcspec.excel.translation.translator import ExcelTranslator
from calcspec.formula import tree
from calcspec.formula.tree import Node


def could_be(translator: ExcelTranslator, node: Node, local: LiveLocals, wanted: bool = True) -> Expr:
    """Returns a formula for whether a condition has the `wanted` value, or might have it once some input is given."""
    node, scope = tree.ungrouped(node), translator.scope
    if isinstance(node, tree.Not):
        return could_be(translator, node.operand, local, not wanted)
    if isinstance(node, tree.Logic):
        combine = all_of if (node.operators[0] == "and") == wanted else any_of
        return combine([could_be(translator, each, local, wanted) for each in node.operands])
    aside = ExcelTranslator(scope, translator.reading.unread())
    truth = aside.single(node, local).expr
    present = aside.reading.conditions().present
    is_so = any_of(
        [or_else(truth if wanted else negation(truth), True), _could_turn(aside, node, local, wanted)]
    )
    return working(
        or_else(choice(all_of(present), is_so, scope.book.demand.could_hold(present)), True), "possible"
    )


def _could_turn(translator: ExcelTranslator, node: Node, local: LiveLocals, wanted: bool) -> Expr:
    if isinstance(node, tree.Given):
        base = node.target.base if isinstance(node.target, tree.Index) else node.target
        return _is_awaited(translator, translator.scope, base) if wanted else FALSE
    if isinstance(node, tree.Conditional):
        return _of_cases(translator, [(node.condition, node.then), (None, node.otherwise)], local, wanted)
    plan = translator.scope.plan
    base, indices = (node.base, node.indices) if isinstance(node, tree.Index) else (node, ())
    step = plan.spec.equations.get(base.name) if isinstance(base, tree.Name) else None
    if not step or step.name in plan.cycles or step.arguments or len(indices) != len(step.loops):
        return FALSE
    at = {
        loop.variable: translator.value(each, local) for loop, each in zip(step.loops, indices, strict=True)
    }
    return _of_cases(translator, [(each.when, each.formula) for each in step.branches], at, wanted)


def _of_cases(
    translator: ExcelTranslator, cases: Sequence[tuple[Node | None, Node]], local: LiveLocals, wanted: bool
) -> Expr:
    found = FALSE
    for when, formula in reversed(cases):
        own = could_be(translator, formula, local, wanted)
        if when:
            later = any_of([all_of([could_be(translator, when, local), own]), found])
            own = choice(or_else(translator.holds(when, local), False), own, later)
        found = own
    return found


def _is_awaited(translator: ExcelTranslator, scope: CellScope, node: Node) -> Expr:
    """Returns whether a missing value is waited for. It is not if the input has a default or `if_omitted`."""
    if not isinstance(node, tree.Name):
        return FALSE
    spec, (table, _, column) = scope.plan.spec, node.name.partition(".")
    declared = spec.inputs.get(table)
    if declared is None:
        reading = translator.reading.unread()
        scope.lookup(node.name, reading)
        present = reading.conditions().present
        is_cell = bool(column) and table not in scope.plan.uses
        return choice(all_of(present), literal(is_cell), scope.book.demand.could_hold(present))
    if column in declared.columns:
        return choice(
            scope.item(table).supplied,
            literal(not declared.columns[column].if_omitted),
            literal(not declared.if_omitted),
        )
    if declared.default is not None or declared.if_omitted:
        return FALSE
    passed = scope.caller and scope.caller.use.bindings.get(table)
    return (
        _is_awaited(translator, scope.caller.scope, passed)
        if scope.caller and isinstance(passed, tree.Name)
        else TRUE
    )
