"""This module prints the words of a choice as their labels, in formulas and values alike."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace

from calcspec.formula import tree
from calcspec.formula.functions import called
from calcspec.formula.tree import Node
from calcspec.plan.model import KernelPlan, Plan, kept_with_plan
from calcspec.prose import NO_PROSE, Prose
from calcspec.spec.model import Input

COUNT_OF = "#count:"


def label_of(plan: Plan | KernelPlan, name: str, word: str, lang: str) -> str:
    """Returns the label of `word` as a value of `name`.

    A computed word takes the label that the method's inputs agree on.
    """
    if isinstance(plan, KernelPlan):
        return word
    declared, shared = _labels(plan)
    return declared.get(name, shared).get(word, NO_PROSE).text(lang) or word


def with_labels(plan: Plan, node: Node, lang: str) -> Node:
    return _relabelled(plan, node, "", lang) if tree.Text in tree.kinds_in(node) else node


def with_counts_named(node: Node) -> Node:
    """`count(layers)` prints as n with the subscript "layers"."""
    if tree.Call not in tree.kinds_in(node):
        return node
    if isinstance(node, tree.Call) and called(node).counts and isinstance(node.arguments[0], tree.Name):
        return tree.Name(COUNT_OF + node.arguments[0].name.partition(".")[0])
    return tree.rebuild(node, with_counts_named)


def compared_name(node: tree.Compare) -> str:
    sides = (side.base if isinstance(side, tree.Index) else side for side in node.operands)
    return next((side.name for side in sides if isinstance(side, tree.Name)), "")


def _relabelled(plan: Plan, node: Node, name: str, lang: str) -> Node:
    if isinstance(node, tree.Text):
        return replace(node, value=label_of(plan, name, node.value, lang))
    name = compared_name(node) if isinstance(node, tree.Compare) else name
    if called(node).notation.form == "member":
        name = compared_name(tree.Compare(tuple(tree.children(node)), ("==",)))
    return tree.rebuild(node, lambda child: _relabelled(plan, child, name, lang))


@kept_with_plan
def _labels(plan: Plan) -> tuple[dict[str, Mapping[str, Prose]], dict[str, Prose]]:
    """Returns the labels that each input declares, and those that the whole method agrees on."""
    declared = {name: each.choices for name, each in _inputs(plan) if each.kind == "text"}
    shared: dict[str, Prose] = {}
    for choices in declared.values():
        for word, label in choices.items():
            shared[word] = label if shared.get(word, label) == label else NO_PROSE
    has_labels = any(any(each.values()) for each in declared.values())
    return declared if has_labels else {}, shared | dict(plan.spec.labels)


def _inputs(plan: Plan) -> Iterator[tuple[str, Input]]:
    for name, declared in plan.spec.inputs.items():
        yield name, declared
        yield from ((f"{name}.{column}", each) for column, each in declared.columns.items())
