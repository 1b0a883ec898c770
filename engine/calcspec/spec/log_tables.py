"""This module reads a table input from a boring log: its layers or its penetration tests, as the columns ask."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from calcspec.cautions import Caution, caution, tabulated
from calcspec.diagnostics import CalcError, Faults, fault, listed
from calcspec.files.boring_log import Layer, read_boring_log
from calcspec.files.remarks import TableRemarks
from calcspec.formula.values import Table, Value, as_float
from calcspec.prose import Prose
from calcspec.spec import log_notes, nodes
from calcspec.spec.log_additions import Addition, additions_for, layer_list, read_additions, require_layers
from calcspec.spec.log_notes import depth, figure, said
from calcspec.spec.model import Bound, Input
from calcspec.spec.n_values import NValue, n_value
from calcspec.spec.table_cautions import table_cautions
from calcspec.spec.values import read_scalar, read_written, table_of
from calcspec.units import parse_unit

_TOP = Input("top", unit=parse_unit("m"), bounds=(Bound(">=", 0.0, "0"),))
_N_MAX = Input("N_max", bounds=(Bound(">", 0.0, "0"),))


class _LogRow(NamedTuple):
    """`number` is that of its layer in the log, and `logged` holds the log's cells as a case would write them."""

    number: int
    layer: Layer | None
    logged: dict[str, str]
    averaged: Sequence[Decimal] = ()


def takes_a_log(declared: Input) -> bool:
    return "d" in declared.columns or {"z", "N"} <= declared.columns.keys()


def read_log_table(path: Path, declared: Input) -> Table:
    if not takes_a_log(declared):
        hint = f"a log gives layers (`d`, `soil`) or tests (`z`, `N`), and the columns here are {listed(declared.columns)}"
        raise fault(f"a boring log has no table that fits `{declared.name}`", hint=hint)
    log, options = read_boring_log(path), declared.log_options or nodes.Mapping()
    is_layers = "d" in declared.columns
    top, most = _option(options, _TOP) or Decimal(0), _option(options, _N_MAX)
    additions = read_additions(options.get("add"), declared, ["d"] if is_layers else ["z", "N"])
    require_layers(additions, log.layers)
    values = [value for test in log.tests if (value := n_value(test, most)).z > top]
    rows = list(_layer_rows(log.layers, values, top) if is_layers else _test_rows(log.layers, values, top))
    if is_layers and not rows:
        raise fault(f"{path} has no layer below {depth(top)} m", hint="check the log, or type its rows")
    chosen = [additions_for(additions, row.number, row.layer) if row.layer else {} for row in rows]
    table = _table(rows, chosen, declared, path)
    cautions = list(log_notes.about_the_log(log, declared.name))
    if top:
        cautions.append(caution("note", "caution_log_top", table=declared.name, top=depth(top)))
    if not is_layers:
        key = "caution_log_middle" if rows else "caution_log_no_tests"
        cautions.append(caution("note" if rows else "doubt", key, table=declared.name))
    has_means = is_layers and "N" in declared.columns
    cautions += _origins(rows, chosen, has_means)
    cautions += table.cautions
    if idle := [each.label for each in additions if all(each not in row.values() for row in chosen)]:
        items = listed(f"“{label or '*'}”" for label in idle)
        cautions.append(caution("note", "caution_log_idle", table=declared.name, items=items))
    if has_means or not is_layers:
        cautions += log_notes.conversions(values, most, declared.name)
    return replace(table, cautions=(*cautions, log_notes.water_readings(log)))


def _option(options: nodes.Mapping, declared: Input) -> Decimal | None:
    item = options.get(declared.name)
    return Decimal(repr(as_float(read_written(item, declared)))) if item else None


def _layer_at(layers: Sequence[Layer], value: NValue) -> int:
    """Returns the layer's number, counted from 1, or 0 below the log.

    A test that starts in the last layer belongs to it.
    """
    inside = (number for number, layer in enumerate(layers, 1) if value.z <= layer.bottom)
    return next(inside, len(layers) if layers and value.test.start <= layers[-1].bottom else 0)


def _layer_rows(layers: Sequence[Layer], values: Sequence[NValue], top: Decimal) -> Iterator[_LogRow]:
    within: dict[int, list[Decimal]] = {}
    for value in values:
        if value.N is not None:
            within.setdefault(_layer_at(layers, value), []).append(value.N)
    for number, layer in enumerate(layers, 1):
        if layer.bottom > top:
            found = within.get(number, [])
            mean = f"{sum(found) / len(found):f}" if found else ""
            logged = {"d": f"{layer.bottom - max(layer.top, top):f} m", "soil": layer.soil, "N": mean}
            yield _LogRow(number, layer, logged, found)


def _test_rows(layers: Sequence[Layer], values: Sequence[NValue], top: Decimal) -> Iterator[_LogRow]:
    for value in values:
        if value.N is not None:
            number = _layer_at(layers, value)
            layer = layers[number - 1] if number else None
            logged = {"z": f"{value.z - top:f} m", "N": f"{value.N:f}", "soil": layer.soil if layer else ""}
            yield _LogRow(number, layer, logged)


def _table(
    rows: Sequence[_LogRow], chosen: Sequence[dict[str, Addition]], declared: Input, path: Path
) -> Table:
    faults, remarks = Faults(), TableRemarks()
    cells: dict[str, list[Value]] = {name: [] for name in declared.columns}
    for name, column in declared.columns.items():
        empty = []
        for at, (row, added) in enumerate(zip(rows, chosen, strict=True)):
            if name in added:
                cells[name].append(added[name].cells[name].value)
            elif text := row.logged.get(name):
                with faults.gather():
                    cells[name].append(_logged_cell(text, column, row))
            else:
                cells[name].append(column.default)
                empty.append(at)
        if empty and column.must_be_given:
            faults.add(_lacking(name, [rows[at] for at in empty], path))
        for at in empty if column.default is not None else ():
            remarks.add("default_column" if len(empty) == len(rows) else "default_rows", at + 1, column=name)
    faults.raise_any()
    return replace(table_of(cells, declared), cautions=table_cautions(remarks, declared))


def _logged_cell(text: str, column: Input, row: _LogRow) -> Value:
    try:
        return read_scalar(text, column)
    except CalcError as error:
        message = f"`{column.name}` in layer {row.number} of the log: {error.diagnostics[0].message}"
        hint = error.diagnostics[0].hint
        if column.name == "soil" and column.choices:
            hint = f"under `add`, write  {{layer: {row.number}, as: …}}  with one of {listed(column.choices)}"
        raise fault(message, hint=hint) from None


def _lacking(name: str, rows: Sequence[_LogRow], path: Path) -> CalcError:
    layers = layer_list(list({row.number: row.layer for row in rows if row.layer}.items())) or "—"
    entry = f"{{layer: {rows[0].number}, {'as' if name == 'soil' else name}: …}}"
    hint = f"add it by layer or by soil, as in  {{file: {path.name}, add: [{entry}]}}"
    return fault(f"the boring log gives no `{name}` for the layers {layers}", hint=hint)


def _origins(
    rows: Sequence[_LogRow], chosen: Sequence[dict[str, Addition]], has_means: bool
) -> Iterator[Caution]:
    """Returns a row for each layer: its depths, what the case added, and the N-values in its mean."""
    lines: dict[int, list[str | Prose]] = {}
    for row, added in zip(rows, chosen, strict=True):
        if row.layer and ("d" in row.logged or added):
            mean = " + ".join(map(figure, row.averaged))
            mean = f"({mean})/{len(row.averaged)}" if len(row.averaged) > 1 else mean or "—"
            depths = f"{depth(row.layer.top)}–{depth(row.layer.bottom)}"
            is_averaged = has_means and "N" not in added
            lines[row.number] = [str(row.number), depths, row.layer.soil, mean * is_averaged, _added(added)]
    if lines:
        key = "caution_log_means" if has_means else "caution_log_layers"
        yield caution("note", key, tabulated=tabulated(said("layer_heads"), lines.values()))


def _added(added: dict[str, Addition]) -> str:
    """An entry by soil is named, since it is an assumption about all such layers."""
    groups: dict[Addition, list[str]] = {}
    for name, each in added.items():
        groups.setdefault(each, []).append(f"{name} = {each.cells[name].written}")
    return "; ".join(
        ", ".join(cells) + ("" if each.numbers else f" ({each.soil or '*'})")
        for each, cells in groups.items()
    )
