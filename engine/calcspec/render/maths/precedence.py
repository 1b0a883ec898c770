"""This module says how tightly each kind of node holds together, for every printer of formulas."""

from __future__ import annotations

from enum import IntEnum

from calcspec.formula import tree
from calcspec.formula.functions import called
from calcspec.formula.tree import Node


class Precedence(IntEnum):
    """An operand needs brackets where its precedence is lower than its place asks for."""

    CHOICE = 0
    OR = 1
    AND = 2
    NOT = 3
    COMPARE = 4
    SUM = 5
    PRODUCT = 6
    SIGNED = 7
    POWER = 8
    ATOM = 9


_WRAPPERS = (tree.InUnit, tree.OfUnit, tree.Unknown)
_OF_KIND = {
    tree.Conditional: Precedence.CHOICE,
    tree.Name: Precedence.ATOM,
    tree.Compare: Precedence.COMPARE,
    tree.Sum: Precedence.SUM,
    tree.Product: Precedence.PRODUCT,
    tree.Negate: Precedence.SIGNED,
    tree.Power: Precedence.POWER,
}


def precedence(node: Node) -> Precedence:
    if type(node) in _OF_KIND:
        return _OF_KIND[type(node)]
    if isinstance(node, _WRAPPERS):
        return precedence(shown(node))
    if isinstance(node, tree.Number):
        return Precedence.SIGNED if node.text.startswith(("-", "−")) else Precedence.ATOM
    if isinstance(node, tree.Logic):
        return Precedence.OR if node.operators[0] == "or" else Precedence.AND
    if called(node.operand if isinstance(node, tree.Not) else node).notation.form == "member":
        return Precedence.COMPARE
    return Precedence.NOT if isinstance(node, tree.Not) else Precedence.ATOM


def shown(node: Node) -> Node:
    """Returns `node` without the wrappers that do not print."""
    while isinstance(node, _WRAPPERS):
        node = node.shown if isinstance(node, tree.Unknown) else node.operand
    return node
