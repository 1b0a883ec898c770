"""This module holds the columns of a sweep's output: labels, inputs, results, verdicts and a message."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from calcspec.diagnostics import listed
from calcspec.evaluate.record.writing import unit_text
from calcspec.evaluate.sweep.cases import CaseColumn, NumberColumn
from calcspec.evaluate.sweep.outputs import OVERALL, SweptCases
from calcspec.formula.interpreter import rescaled
from calcspec.formula.values import Array, Value, as_float
from calcspec.plan.model import Plan
from calcspec.spec.model import Input, Supplied
from calcspec.sweeps.batch import Batch, cause
from calcspec.units import Unit

_VERDICTS = np.array(["NG", "OK", ""], object)


class SheetColumn(NamedTuple):
    """`cells` are an array of floats, in which NaN is empty; or a list of floats and text."""

    name: str
    unit: Unit | None
    cells: NDArray[Any] | Sequence[float | str]

    @property
    def head(self) -> str:
        return f"{self.name} [{text}]" if (text := unit_text(self.unit)) else self.name


def sheet_columns(
    plan: Plan, fixed: Mapping[str, Supplied], batch: Batch, swept: SweptCases
) -> list[SheetColumn]:
    inputs = list(_inputs(plan, fixed, batch))
    shown = {column.name for column in inputs if plan.spec.inputs.get(column.name)}
    results = [
        SheetColumn(
            wanted.name, wanted.unit, cells if cells.dtype == float else list(map(_cell, cells.tolist()))
        )
        for wanted, cells in swept.values()
        if wanted.name not in shown
    ]
    # An overridable value has one column, which holds what was given or else what was computed.
    inputs = [column for column in inputs if all(column.name != each.name for each in results)]
    labels = [SheetColumn(head, None, texts) for head, texts in batch.labels.items()]
    columns, names = [], set()
    for column in (*labels, *inputs, *results, *_verdicts(batch, swept)):
        while column.name in names:
            column = column._replace(name=column.name + "_")
        names.add(column.name)
        columns.append(column)
    return columns


def _inputs(plan: Plan, fixed: Mapping[str, Supplied], batch: Batch) -> Iterator[SheetColumn]:
    """Returns the inputs that vary, and then those that the case holds fixed."""
    for name, column in batch.cases.columns.items():
        held = fixed[name].value if name in fixed else column.declared.default
        unit = column.unit if isinstance(column, NumberColumn) else column.declared.unit
        cells = _varied(column, _shown(held, column.declared, unit), batch.written.get(name))
        if batch.cases.faults and name in batch.written:
            cells = cells.tolist() if isinstance(cells, np.ndarray) else cells
            for row in batch.cases.faults:
                cells[row] = batch.written[name][row]
        yield SheetColumn(name, unit, cells)
    for name, declared in plan.spec.settable().items():
        if name in fixed and name not in batch.cases.columns and not declared.columns:
            cell = _shown(fixed[name].value, declared, declared.unit)
            yield SheetColumn(name, declared.unit, [cell] * batch.cases.count)


def _varied(column: CaseColumn, held: float | str, written: Sequence[str] | None) -> Any:
    """An empty cell shows the value that took its place."""
    if isinstance(column, NumberColumn):
        blank = math.nan if isinstance(held, str) else held
        return column.values if column.given is None else np.where(column.given, column.values, blank)
    codes, declared = column.codes.tolist(), column.declared
    if declared.columns:
        return list(written or [column.names[code] for code in codes])
    shown = {code: _shown(column.options[code], declared, declared.unit) or held for code in set(codes)}
    return [shown[code] for code in codes]


def _shown(value: Value, declared: Input, unit: Unit) -> float | str:
    if value is None or declared.columns:
        return ""
    return _cell(rescaled(unit.from_si, value) if declared.kind in ("number", "integer") else value)


def _cell(value: Value) -> float | str:
    """A vector is one cell, written as a list input is."""
    if isinstance(value, Array | list):
        entries = value.data.tolist() if isinstance(value, Array) else value
        return f"[{', '.join(str(_cell(entry)) for entry in entries)}]"
    if value is None or value != value:
        return ""
    if isinstance(value, complex):
        return f"({value.real!r}{value.imag:+}j)"
    if isinstance(value, bool):
        return str(value).lower()
    return value if isinstance(value, str) else as_float(value)


def _verdicts(batch: Batch, swept: SweptCases) -> Iterator[SheetColumn]:
    for judged, verdicts, ratios in swept.verdicts():
        if judged.claim.kind == "checks":
            yield SheetColumn(f"{judged.path}.ratio", None, ratios)
        ending = "check" if judged.claim.kind == "checks" else "limit"
        yield SheetColumn(f"{judged.path}.{ending}", None, _VERDICTS[verdicts].tolist())
    overall, messages = np.array(OVERALL, object)[swept.overall()].tolist(), np.full(swept.count, "", object)
    for each, rows in swept.reservations():
        texts = [f"not made: {path}, for want of {listed(inputs)}" for path, inputs in each.not_made]
        messages[rows] = "; ".join([f"warning: {each.warnings}"] * bool(each.warnings) + texts)
    for row, error in swept.faults.items():
        messages[row] = (f"line {batch.lines[row]}: " if batch.lines else "") + cause(error)
    yield SheetColumn("verdict", None, overall)
    yield SheetColumn("message", None, messages.tolist())
    if batch.notes:
        yield SheetColumn("notes", None, batch.notes)
