"""This module says how a value came to be: from its own formula, or as someone wrote it down."""

from __future__ import annotations

from collections.abc import Container

from calcspec.evaluate.trace import Entry, Trace
from calcspec.formula import tree
from calcspec.formula.names import free_names
from calcspec.formula.tree import Node


def has_formula(entry: Entry) -> bool:
    """Returns whether its own equation gave it. That may be an input's default."""
    return entry.origin in ("computed", "function", "default") and entry.equation is not None


def branch_keys(entry: Entry) -> list[tuple[str, str, int]]:
    """Returns the method, the name and the number of each branch that a computed value takes."""
    if not entry.equation or not entry.equation.branches or not has_formula(entry):
        return []
    return [(entry.run.plan.key, entry.name, branch) for branch in entry.branches or (0,)]


def taken_formula(entry: Entry) -> Node | None:
    """Returns the one formula that gave a value, if there is such a one."""
    if entry.origin == "passed":
        return entry.formula
    if not entry.equation or not has_formula(entry) or len(entry.branches) != 1:
        return None
    branch = entry.equation.branches[entry.branches[0]]
    formula = None if branch.left else branch.formula
    # A default cannot have `cases`, so it chooses between inputs with `if`. The table of inputs shows which were given.
    while (
        entry.origin == "default"
        and isinstance(formula, tree.Conditional)
        and isinstance(formula.condition, tree.Given)
    ):
        formula = formula.then if entry.run_of_formula.value(formula.condition) else formula.otherwise
    return formula


def is_copy(node: Node) -> bool:
    """Returns whether a formula only states a value or repeats one, and so computes nothing."""
    while isinstance(node, tree.Group | tree.Negate | tree.OfUnit):
        node = node.inner if isinstance(node, tree.Group) else node.operand
    if isinstance(node, tree.ArrayLiteral):
        return all(map(is_copy, node.items))
    return isinstance(node, tree.Number | tree.Name | tree.Index | tree.Text | tree.Boolean)


def reads(node: Node, names: Container[str]) -> bool:
    return any(name.name in names for name in free_names(node))


def stated_values(trace: Trace) -> set[str]:
    """Returns the paths of the inputs, the constants and their copies."""
    stated: set[str] = set()
    for path, entry in trace.entries.items():
        if entry.origin == "given" or (entry.origin == "default" and not entry.equation):
            stated.add(path)
        elif entry.origin == "column":
            if path.rpartition(".")[0] in stated:
                stated.add(path)
        elif (node := taken_formula(entry)) and is_copy(node) and not _has_rounding(entry):
            sources = (entry.run_of_formula.path + name.name for name in free_names(node))
            if all(source in stated or source not in trace.entries for source in sources):
                stated.add(path)
    return stated


def _has_rounding(entry: Entry) -> bool:
    return has_formula(entry) and (entry.display.digits is not None or entry.display.decimals is not None)
