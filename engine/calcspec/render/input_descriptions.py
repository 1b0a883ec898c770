"""This module describes a method's inputs as plain data, from which a program can build a form."""

from __future__ import annotations

from typing import Any

from calcspec.evaluate.record.writing import unit_text
from calcspec.formula.tree import as_written
from calcspec.formula.values import Array, Table, Value
from calcspec.plan.model import Plan, closure
from calcspec.spec.model import Input
from calcspec.units import Unit

_RANKS = {1: "list", 2: "matrix"}


def described_inputs(plan: Plan, lang: str) -> list[dict[str, Any]]:
    """Returns all that a case may give, in the order of the spec. docs/python.md lists the keys."""
    spec = plan.spec
    inputs = sorted(spec.settable().values(), key=lambda each: each.span.start if each.span else 0)
    groups, described = _groups(plan, inputs, lang), []
    for declared in inputs:
        data = _described(declared, lang) | {"group": groups[declared.name]}
        data |= {"required": declared.name in plan.required, "overrides": _overrides(plan, declared)}
        if (equation := spec.equations.get(declared.name)) and equation.is_default:
            data["default"] = as_written(equation.branches[0].formula)
        described.append(data)
    return described


def _overrides(plan: Plan, declared: Input) -> bool:
    equation = plan.spec.equations.get(declared.name)
    return equation is not None and not equation.is_default


def _described(declared: Input, lang: str) -> dict[str, Any]:
    return {
        "name": declared.name,
        "type": _RANKS.get(declared.rank, declared.kind),
        "symbol": declared.display.symbol or declared.name,
        "about": declared.display.about.text(lang),
        "unit": unit_text(declared.unit),
        "default": as_typed(declared.default, declared),
        "bounds": {bound.sign: declared.unit.from_si(bound.value) for bound in declared.bounds},
        "choices": {word: label.text(lang) or word for word, label in declared.choices.items()},
        "one_of": declared.one_of,
        "if_omitted": declared.if_omitted.text(lang),
        "columns": [_described(column, lang) for column in declared.columns.values()],
    }


def as_typed(value: Value, declared: Input) -> str | list[dict[str, str]] | None:
    """Returns a value as a user would give it: text in the declared unit, or the rows of a table."""
    if not isinstance(value, Table):
        return None if value is None else _text(value, declared.unit)
    columns = {
        name: [_text(cell, declared.columns[name].unit) for cell in column.entries()]
        for name, column in value.columns.items()
    }
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _text(value: Value, unit: Unit) -> str:
    if isinstance(value, Array):
        parts = map(Array, value.data) if value.data.ndim > 1 else value.entries()
        return f"[{', '.join(_text(part, unit) for part in parts)}]"
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return f"{unit.from_si(value):.12g}" if value == value else ""
    return "" if value is None else str(value)


def _groups(plan: Plan, inputs: list[Input], lang: str) -> dict[str, str]:
    """If the spec names no `group`, each input stands under the title of the first section that reads it."""
    spec, groups, heading = plan.spec, dict[str, str](), ""
    is_grouped = any(declared.group for declared in inputs)
    for declared in inputs:
        if _overrides(plan, declared):
            groups[declared.name] = spec.sections[spec.equations[declared.name].section].title.text(lang)
        elif is_grouped:
            groups[declared.name] = heading = declared.group.text(lang) or heading
    defaults = {name: plan.graph[name] for name, each in spec.equations.items() if each.is_default}
    for name, equation in spec.equations.items():
        if not equation.is_default:
            for read in closure(plan.graph.get(name, ()), defaults):
                groups.setdefault(read, spec.sections[equation.section].title.text(lang))
    # An input that only a check reads stays with the one above it.
    heading = ""
    for declared in inputs:
        heading = groups.setdefault(declared.name, heading)
    return groups
