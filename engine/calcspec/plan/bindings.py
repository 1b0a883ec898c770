"""This module checks what a `use` passes against what the method or kernel declares."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

from calcspec.diagnostics import Faults, did_you_mean, fault, listed
from calcspec.formula import tree
from calcspec.formula.checker import Checker, Unchecked
from calcspec.formula.tree import Node
from calcspec.formula.type_matching import LocalTypes
from calcspec.formula.types import Type
from calcspec.plan.declarations import type_of_input
from calcspec.plan.model import KernelPlan, Plan
from calcspec.spec.model import Input, Use
from calcspec.spec.values import example_value, unknown_input


def inputs_of(used: Plan | KernelPlan) -> Mapping[str, Input]:
    return used.inputs if isinstance(used, KernelPlan) else used.spec.settable()


def required_inputs(used: Plan | KernelPlan) -> list[str]:
    if isinstance(used, KernelPlan):
        return [name for name, port in used.inputs.items() if port.must_be_given]
    return [name for name in used.spec.inputs if name in used.required]


def checked_use(
    use: Use, used: Plan | KernelPlan, checker: Checker, local: LocalTypes, faults: Faults
) -> Use:
    declared, bindings = inputs_of(used), dict(use.bindings)
    for name, node in use.bindings.items():
        with faults.gather(use.keys[name]), suppress(Unchecked):
            if name not in declared:
                raise unknown_input(name, declared, used.types)
            bindings[name] = _as_text(node, declared[name], checker, local)
            _check(bindings[name], declared[name], used, checker, local)
    absent = [name for name in required_inputs(used) if name not in bindings]
    if absent and bindings.keys() <= declared.keys():
        lines = "".join(f"\n{name}: {example_value(declared[name])}" for name in absent)
        message = f"`{use.target}` needs {listed(f'`{name}`' for name in absent)}, which this does not pass"
        faults.add(fault(message, use.span, hint="add under `with`:" + lines))
    return replace(use, bindings=bindings)


def _as_text(node: Node, declared: Input, checker: Checker, local: LocalTypes) -> Node:
    """`base: fixed` passes the choice 'fixed', unless that is a name of this spec."""
    if declared.kind != "text":
        return node
    if isinstance(node, tree.Name) and node.root not in checker.types and node.root not in local:
        return tree.Text(node.name, span=node.span) if node.name in declared.choices else node
    if isinstance(node, tree.Number) and node.text in declared.choices:
        return tree.Text(node.text, span=node.span)
    return node


def _check(node: Node, declared: Input, used: Plan | KernelPlan, checker: Checker, local: LocalTypes) -> None:
    what, found = f"`{declared.name}` of {used.key}", checker.operand(node, local)
    _fit(node, found, declared, what, checker)
    if declared.columns:
        _check_columns(node, found, declared, what, checker)
    elif not (isinstance(used, KernelPlan) and declared.rank == 1 and found.rank == 0):
        checker.ranked(node, found, what, declared.rank)


def _fit(node: Node, found: Type, declared: Input, what: str, checker: Checker) -> None:
    checker.fit(node, found, type_of_input(declared), what)
    if (
        declared.kind == "text"
        and declared.choices
        and found.choices
        and not declared.choices.keys() & found.choices
    ):
        hint = (
            did_you_mean(found.choices[0], declared.choices) or f"the choices are {listed(declared.choices)}"
        )
        raise fault(f"{what} cannot be '{found.choices[0]}'", node.span, hint=hint)


def _check_columns(node: Node, found: Type, declared: Input, what: str, checker: Checker) -> None:
    if node == tree.Rows(()):
        return
    others = [name for name in found.members if name not in declared.columns]
    for name, column in declared.columns.items():
        if name in found.members:
            if not found.members[name].all_zero:
                place = tree.Name(name, span=node.span)
                _fit(place, found.members[name], column, f"the column `{name}` of {what}", checker)
        elif near := [other for other in others if _is_like(other, name)]:
            hint = f"rename it `{name}` or, if it is something else, give it a name less like that"
            raise fault(f"{what} has no column `{near[0]}`", node.span, hint=hint)
        elif column.must_be_given:
            hint = f"its columns are {listed(declared.columns)}"
            raise fault(f"{what} needs the column `{name}`, which this table lacks", node.span, hint=hint)


def _is_like(one: str, other: str) -> bool:
    import difflib

    return difflib.SequenceMatcher(None, one.casefold(), other.casefold()).ratio() >= 0.8
