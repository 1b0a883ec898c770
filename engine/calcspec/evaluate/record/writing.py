"""This module writes the record, which is a whole calculation as JSON that can be computed again. See docs/record.md."""

from __future__ import annotations

import json
import math
from base64 import b64encode
from collections.abc import Mapping
from typing import Any, assert_never

from calcspec.cautions import Caution
from calcspec.evaluate.fingerprint import seal, si_data
from calcspec.evaluate.trace import Entry, Recomputed, Run, Trace, Verdict
from calcspec.evaluate.unread_tables import as_recorded, is_unread
from calcspec.evaluate.warnings import caution_in_words, warnings_of
from calcspec.exhibits import Image
from calcspec.formula.evaluator import Accuracy
from calcspec.formula.tree import Node, Reduce, as_written
from calcspec.formula.types import Type
from calcspec.formula.values import Array, Parts, SpecFunction, Table, Value, Varying, is_lanes
from calcspec.prose import Prose
from calcspec.units import PURE, Unit
from calcspec.version import FORMAT, __version__

Json = dict[str, Any]
SEALED = ("project", "inputs", "specs", "tables", "images", "figures")


def record_of(trace: Trace, project: Mapping[str, Prose]) -> Json:
    plan = trace.plan
    record = {
        "format": FORMAT,
        "calcspec": __version__,
        "method": plan.spec.name,
        "fingerprint": trace.fingerprint,
        "project": {key: prose_data(text) for key, text in project.items()},
        "ok": trace.ok,
        "verdict": trace.verdict,
        "warnings": warnings_of(trace),
        "notes": [caution_in_words(each) for each in trace.cautions if each.caution.level == "note"],
        "results": [entry.path for entry in trace.results],
        "inputs": {
            name: {"si": si_data(as_recorded(given.value, trace.files))}
            | ({"source": prose_data(given.source)} if given.source else {})
            | ({"cautions": list(map(caution_data, given.cautions))} if given.cautions else {})
            | ({"unread": True} if is_unread(given.value, trace.files) else {})
            for name in plan.spec.settable()
            if (given := trace.supplied.get(name))
        },
        "values": {
            path: value_data(entry.value, entry.type)
            for path, entry in trace.entries.items()
            if entry.origin != "function"
        },
        "steps": {path: step_data(entry) for path, entry in trace.entries.items()},
    }
    for kind in ("checks", "limits", "requires"):
        record[kind] = {each.path: verdict_data(each) for each in trace.claims(kind) if each.ok is not None}
    record["not_made"] = [each.path for each in trace.claims("checks") if each.ok is None]
    record["awaits"] = {path: list(inputs) for path, inputs in trace.not_made.items()}
    if trace.recomputed:
        record["recomputed"] = recomputed_data(trace.recomputed)
    record["doubted"] = [each.path for each in trace.doubted]
    record["unused"] = list(trace.unused)
    record["not_covered"] = list(map(prose_data, trace.not_covered))
    if plan.chosen_units:
        record["units"] = plan.chosen_units
    record["spec"] = plan.key
    record["specs"] = {key: source.text for key, source in plan.sources().items()}
    record |= _tables_data(trace)
    if images := {
        key: _image_data(image) for each in plan.family() for key, image in each.spec.images.items()
    }:
        record["images"] = images
    if trace.case_figures:
        record["figures"] = {
            name: {"title": prose_data(figure.title), "image": _image_data(figure.image)}
            for name, figure in trace.case_figures.items()
            if figure.image
        }
    record["seals"] = seals_of(record)
    return record


def _tables_data(trace: Trace) -> Json:
    """Returns the tables that specs name as defaults. One that was not read keeps only the names of its columns."""
    tables, unread, cautions = dict[str, Json](), dict[str, None](), dict[str, list[Json]]()
    for plan in trace.plan.family():
        for key, table in plan.tables.items():
            tables.setdefault(key, {}).update(si_data(as_recorded(table, trace.files)))
            if is_unread(table, trace.files):
                unread[key] = None
                continue
            for each in table.cautions:
                cautions.setdefault(f"{key}:{each.names[0]}", []).append(caution_data(each))
    extras = {"unread_tables": list(unread), "table_cautions": cautions}
    return {"tables": tables} | {key: each for key, each in extras.items() if each}


def _image_data(image: Image) -> str:
    return b64encode(image.content).decode("ascii")


def seals_of(record: Json) -> Json:
    """Returns a seal for each part that cannot be computed again from the others."""
    return {
        part: {key: seal(_as_floats(each)) for key, each in record[part].items()}
        for part in SEALED
        if part in record
    }


def results_seal(record: Json) -> str:
    """Returns the seal of the whole record.

    It shows that the results are as they were written, and not that they are right.
    """
    return seal(_as_floats({part: each for part, each in record.items() if part != "seals"}))


def _as_floats(data: Any) -> Any:
    """Makes every number a float before it is sealed, since another program may write 3.0 as 3, and -0.0 as 0."""
    if isinstance(data, dict):
        return {key: _as_floats(each) for key, each in data.items()}
    if isinstance(data, list):
        return [_as_floats(each) for each in data]
    return data + 0.0 if type(data) in (int, float) else data


def as_text(data: Json) -> str:
    """Writes one line for each value or step, so that two records can be compared as text too."""

    def line(part: Any) -> str:
        return json.dumps(part, ensure_ascii=False, allow_nan=False)

    def block(part: Any) -> str:
        if not isinstance(part, dict) or not part:
            return line(part)
        return "{\n" + ",\n".join(f"    {line(key)}: {line(each)}" for key, each in part.items()) + "\n  }"

    return "{\n" + ",\n".join(f"  {line(key)}: {block(part)}" for key, part in data.items()) + "\n}\n"


def prose_data(text: Prose) -> str | Json:
    return text._asdict() if text.ja else text.en


def caution_data(caution: Caution) -> Json:
    """Stores a caution from reading a file, since it cannot be raised again from the record alone."""
    parts = {name: prose_data(text) for name, text in caution.parts}
    return {"level": caution.level, "key": caution.key, "parts": parts}


def recomputed_data(recomputed: Recomputed) -> Json:
    return {"steps": recomputed.steps, "worst": recomputed.worst}


def unit_text(unit: Unit | None) -> str:
    return unit.text if unit and unit.factors else ""


def value_data(value: Value, found: Type) -> Json:
    """A table is a list of rows, and its `unit` a mapping of its columns."""
    if isinstance(value, Table):
        columns = {name: value_data(column, found.members[name]) for name, column in value.columns.items()}

        def rows(part: str) -> list[Json]:
            return [
                dict(zip(columns, row, strict=True))
                for row in zip(*(each[part] for each in columns.values()), strict=True)
            ]

        start = next((each["start"] for each in columns.values()), 1)
        return {
            "value": rows("value"),
            "unit": {name: each["unit"] for name, each in columns.items()},
            "si": rows("si"),
            "start": start,
        }
    unit = found.unit or PURE
    data = {"value": _plain(value, unit), "unit": _units_data(unit), "si": _plain(value, PURE)}
    if isinstance(value, Array):
        data["start"] = value.start[0] if len(value.start) == 1 else list(value.start)
    return data


def _units_data(unit: Unit) -> Any:
    """An array of mixed units has a list of them, in the shape of its value."""
    return list(map(_units_data, unit.entries)) if unit.entries else unit_text(unit)


def _plain(value: Value, unit: Unit) -> Any:
    match value:
        case None | bool() | str():
            return value
        case float():
            return unit.from_si(value) + 0.0 if math.isfinite(value) else None
        case SpecFunction():
            return None
        case int():
            return value
        case complex():
            return {"re": _plain(value.real, unit), "im": _plain(value.imag, unit)}
        case Array() if unit.entries:
            return _plain(Array(unit.from_si(value.data)), PURE)
        case Array() if value.data.ndim > 1:
            return [_plain(Array(row), unit) for row in value.data]
        case Array() if value.data.dtype.kind == "f":
            return _plain_numbers((value.data + 0.0).tolist(), unit)
        case Array():
            return [_plain(entry, unit) for entry in value.data.tolist()]
    if isinstance(value, Table | Parts | Varying) or is_lanes(value):
        raise TypeError(f"a record has no place for {type(value).__name__} here")
    assert_never(value)


def _plain_numbers(numbers: list[float], unit: Unit) -> list[float | None]:
    """Converts each distinct number once, since converting is slow and a frame's long tables repeat most of their numbers."""
    if unit.scale == 1:
        return [number if math.isfinite(number) else None for number in numbers]
    converted = {number: unit.from_si(number) + 0.0 for number in set(numbers) if math.isfinite(number)}
    return list(map(converted.get, numbers))


def step_data(entry: Entry) -> Json:
    step: Json = {"origin": entry.origin}
    equation = entry.equation
    if entry.formula:
        step["formula"] = as_written(entry.formula)
    elif equation and entry.branches:
        taken = [equation.branches[position] for position in entry.branches]
        step["formula"] = "; ".join(" = ".join(as_written(side) for side in each.sides) for each in taken)
        if len(equation.branches) > 1:
            step["cases"] = [position + 1 for position in entry.branches]
    if entry.origin == "kernel" and not isinstance(entry.run, Run):
        step["kernel"] = entry.run.plan.key
    if entry.operands:
        step["operands"] = list(entry.operands)
    if entry.root:
        step["residual"] = _plain(float(entry.root.residual), PURE)
    if entry.truncations:
        step["truncations"] = [
            {"terms": each.terms, "error": each.error} for each in entry.truncations.values()
        ]
    if entry.accuracies:
        step["ranges"] = _ranges_data(entry.accuracies)
    return step


def _ranges_data(accuracies: Mapping[Node, Accuracy]) -> list[Json]:
    return [
        {"formula": as_written(node), "bounded": each.is_bounded}
        | ({"error": each.error} if not node.extreme else {"at": dict(each.at)} if each.at else {})
        for node, each in accuracies.items()
        if isinstance(node, Reduce)
    ]


def verdict_data(verdict: Verdict) -> Json:
    data: Json = {"ok": verdict.ok, "ratio": verdict.ratio, "that": as_written(verdict.claim.that)}
    if verdict.is_bounded is not None:
        data["bounded"] = verdict.is_bounded
    if ranges := _ranges_data(verdict.accuracies):
        data["ranges"] = ranges
    if worst := verdict.worst:
        data["sides"] = [
            {
                "left": _plain(each.values[0], each.unit),
                "sign": each.sign,
                "right": _plain(each.values[1], each.unit),
                "unit": unit_text(each.unit),
            }
            | ({"index": list(each.index)} if each.index else {})
            for each in worst.comparisons
        ]
        if worst.local:
            data["at"] = dict(worst.local)
        if label := verdict.label(worst):
            data |= {"row": label, "failing": verdict.failing}
        if verdict.run.label:
            data["run"] = verdict.run.label
    return data
