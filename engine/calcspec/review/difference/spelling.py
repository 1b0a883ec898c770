"""This module holds what a part of a spec says, apart from how it is laid out."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import fields, is_dataclass, replace
from typing import Any

from calcspec.diagnostics import Span
from calcspec.evaluate.fingerprint import si_data
from calcspec.formula import tree
from calcspec.formula.arithmetic import MIRRORED
from calcspec.formula.tree import Node
from calcspec.formula.values import Array, Table
from calcspec.spec.model import Claim, Equation
from calcspec.spec.nodes import Scalar
from calcspec.spec.open_prose import OpenProse, as_authored
from calcspec.units import Unit

_LAYOUT = frozenset(["span", "keys", "section", "worked", "solutions", "complete"])
"""These are the fields that say where a part stands, or that the planner fills in."""


def content(part: Any) -> Any:
    """Returns plain data that is equal for parts that differ only in spacing, or in the order of a mapping."""
    if isinstance(part, str | Scalar):
        return "".join((part if isinstance(part, str) else part.text).split())
    if isinstance(part, tree.Text):
        return part.value
    if isinstance(part, OpenProse):
        return content(tuple(as_authored(part)))
    if isinstance(part, Span):
        return None
    if isinstance(part, Array | Table):
        return si_data(part)
    if isinstance(part, Unit):
        return part.factors
    if isinstance(part, Mapping):
        return {key: content(each) for key, each in part.items()}
    if isinstance(part, tuple | list):
        return [content(each) for each in part]
    if is_dataclass(part):
        said = (each.name for each in fields(part) if each.name not in _LAYOUT)
        return [type(part).__name__, *(content(getattr(part, name)) for name in said)]
    return part


def in_order(node: Node) -> Node:
    """The result is equal for formulas that differ only in the order of terms, needless brackets or the spelling of numbers."""
    node = tree.rebuild(tree.ungrouped(node), in_order)
    match node:
        case tree.Number():
            return tree.Number(f"{node.value!r} {node.unit and node.unit.dimension}", node.value)
        case tree.Derivative():
            return replace(node, worked=None)
        case tree.Sum() | tree.Product() if "@" not in node.operators:
            signs = ("+" if isinstance(node, tree.Sum) else "*", *node.operators)
            terms = sorted(zip(signs, node.operands, strict=True), key=lambda term: repr(content(term)))
            return type(node)(tuple(term for _, term in terms), tuple(sign for sign, _ in terms))
        case tree.Compare():
            return facing_up(node)
    return node


def facing_up(node: tree.Compare) -> tree.Compare:
    """Rewrites `b >= a` as `a <= b`."""
    if ">" not in node.operators[0]:
        return node
    return tree.Compare(node.operands[::-1], tuple(MIRRORED[sign] for sign in node.operators[::-1]))


def written(node: Node | None) -> str:
    if node is None:
        return ""
    if isinstance(node, tree.Row):
        cells = ", ".join(
            f"{name}: {written(cell)}" for name, cell in zip(node.names, node.cells, strict=True)
        )
        return _with_keys(f"{{{cells}}}", loops=_loops(node.loops), when=written(node.condition))
    if isinstance(node, tree.Rows):
        return "; ".join(map(written, node.parts))
    if isinstance(node, tree.ArrayLiteral):
        return f"[{', '.join(map(written, node.items))}]"
    return " ".join(tree.as_written(node).split())


def _loops(loops: tuple[tree.Loop, ...]) -> str:
    return ", ".join(
        f"{loop.variable} in {f'{written(loop.low)}..' * (not loop.over_rows)}{written(loop.high)}"
        for loop in loops
    )


def _with_keys(text: str, loops: str = "", **keys: str) -> str:
    notes = [f"{key}: {value}" for key, value in {"for": loops, **keys}.items() if value]
    return f"{text}  ({'; '.join(notes)})" if notes else text


def equation_text(equation: Equation) -> str:
    """Returns one line for each case."""
    lines = [
        _with_keys(" = ".join(map(written, each.sides)), when=written(each.when))
        for each in equation.branches
    ]
    if equation.use:
        lines.append(f"use: {equation.use.target}" + "  (checks: false)" * (not equation.use.with_checks))
    return _with_keys(
        "\n".join(lines) or "columns: " + ", ".join(name.partition(".")[2] for name in equation.columns),
        _loops(equation.loops),
        args=", ".join(equation.arguments),
        between=", ".join(map(written, equation.between)),
        guess=written(equation.guess),
        empirical=", ".join(f"{name} in {unit.text}" for name, unit in (equation.empirical or {}).items()),
        unit=equation.unit.text if equation.empirical is not None and equation.unit else "",
    )


def claim_text(claim: Claim) -> str:
    at = ", ".join(f"{name} = {written(node)}" for name, node in claim.at.items())
    return _with_keys(written(claim.that), _loops(claim.loops), when=written(claim.when), at=at)
