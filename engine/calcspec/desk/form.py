"""This module describes the form of a case: its fields, and the values in them."""

from __future__ import annotations

import math
from collections.abc import Mapping
from contextlib import suppress

from calcspec import limits
from calcspec.desk import Data
from calcspec.desk.document import OpenDocument, value_and_source
from calcspec.desk.tables import preview
from calcspec.diagnostics import CalcError
from calcspec.evaluate.calculation import row_names_in
from calcspec.evaluate.trace import Trace
from calcspec.plan.model import Plan, kept_with_plan
from calcspec.render.builder.opening import project_label
from calcspec.render.input_descriptions import described_inputs
from calcspec.render.maths.mathml import mathml
from calcspec.render.maths.symbols import symbol_box
from calcspec.spec.log_tables import takes_a_log
from calcspec.spec.model import Input, Supplied
from calcspec.spec.nodes import plain_data


def symbol_markup(symbol: str) -> str:
    return mathml(symbol_box(symbol))


@kept_with_plan
def form_of(plan: Plan, lang: str) -> Mapping[str, object]:
    spec, fields = plan.spec, described_inputs(plan, lang)
    settable = spec.settable()
    for field in fields:
        _add_display(field, settable[field["name"]])
    return {
        "method": spec.name,
        "fields": fields,
        "examples": list(spec.examples),
        "hasChecks": any(each.spec.claims_of("checks") for each in plan.family()),
        "names": _names(plan, lang),
    }


def _add_display(field: Data, declared: Input) -> None:
    field |= {"maths": symbol_markup(field["symbol"]), "takesLog": takes_a_log(declared)}
    field["pretty"] = declared.unit.pretty if declared.unit.factors else ""
    if isinstance(field["default"], list):
        field["default"] = preview(field["default"])
    for column in field["columns"]:
        _add_display(column, declared.columns[column["name"]])


def _names(plan: Plan, lang: str) -> list[list[str]]:
    """Returns each name with its unit and its description, for the editor to complete."""
    names = list(plan.types)
    names += [f"{name}.{member}" for name, found in plan.types.items() for member in found.members]
    found = []
    for name in dict.fromkeys(names):
        with suppress(KeyError, IndexError):
            unit = plan.unit_of(name)
            found.append([name, unit.pretty if unit.factors else "", plan.display_of(name).about.text(lang)])
    return found


def values_of(document: OpenDocument) -> Data:
    """Returns what the case's text gives, by the keys of the edits that would replace it."""
    data = plain_data(document.case_root)
    values: Data = {"units": data.get("units"), "example": document.example or ""}
    for name, written in (data.get("inputs") or {}).items():
        values[f"value:{name}"], values[f"source:{name}"] = value_and_source(written)
    project = data.get("project") or {}
    project = {"name": project} if isinstance(project, str) else project
    values |= {f"project:{key}": text for key, text in project.items()}
    return {"values": values, "labels": {key: project_label(key) for key in project}}


def row_options(plan: Plan, supplied: Mapping[str, Supplied | None]) -> dict[str, list[str]]:
    """Returns the names of the rows of each table that a `one_of` chooses from."""
    inputs = (
        each for declared in plan.spec.inputs.values() for each in (declared, *declared.columns.values())
    )
    options = {}
    for table in {each.one_of for each in inputs if each.one_of}:
        with suppress(CalcError):
            options[table] = row_names_in(plan, supplied, table)[: limits.DESK_ROWS]
    return options


def present_numbers(plan: Plan, supplied: Mapping[str, Supplied], trace: Trace | None) -> dict[str, float]:
    """Returns each number in the unit of its field. A search or a plot starts from a range around it."""
    values = {name: each.value for name, each in (trace.top.entries if trace else supplied).items()}
    return {
        name: declared.unit.from_si(value)
        for name, declared in plan.spec.settable().items()
        if isinstance(value := values.get(name), float) and math.isfinite(value)
    }
