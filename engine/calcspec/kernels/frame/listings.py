"""The tables of the frame's step in a report, short enough to be checked."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from calcspec.exhibits import Cell, Column, Listing
from calcspec.kernels.frame.analysis import Analysis
from calcspec.kernels.frame.arrays import without_residue
from calcspec.kernels.frame.ports import INPUTS, OUTPUTS
from calcspec.kernels.frame.rows import Rows
from calcspec.kernels.frame.structure import Structure
from calcspec.kernels.interface import Port
from calcspec.prose import Prose, as_prose

MOST_ROWS = 60

_DIRECTIONS = {"along": Prose("along", "軸方向"), "across": Prose("across", "軸直角方向")}
_HINGES = (None, Prose("start", "始端"), Prose("end", "終端"), Prose("both", "両端"))
_FIXED, _FREE = Prose("fixed", "固定"), Prose("free", "自由")
_SOURCES = (
    Prose("loads", "荷重"),
    Prose("supports", "支点反力"),
    Prose("distributed springs", "分布ばね反力"),
    Prose("sum", "合計"),
)


def listings(analysis: Analysis, tables: Mapping[str, Rows], values: Mapping[str, Any]) -> list[Listing]:
    structure = analysis.structure
    joints = {"id": structure.joint_ids, "x": structure.points[:, 0], "y": structure.points[:, 1]}
    every = [
        _listing(Prose("Joints", "節点座標"), INPUTS["joints"], joints),
        *_members(structure),
        _supports(structure),
        _given(Prose("Joint loads", "節点荷重"), tables["joint_loads"]),
        _given(Prose("Member loads", "分布荷重"), tables["member_loads"]),
        _given(Prose("Combinations", "荷重の組合せ"), tables["combinations"]),
        _given(Prose("Cases in each envelope", "包絡の対象ケース"), tables["envelopes"]),
        _reactions(values["reactions"]),
        _equilibrium(analysis),
        _peaks(Prose("Peak forces by group", "グループ別の最大断面力"), "groups", values),
    ]
    if any(len(cases) > 1 for cases in analysis.loading.envelopes.values()):
        every.append(_peaks(Prose("Envelopes by group", "グループ別の包絡値"), "group_envelopes", values))
    return [_shortened(listing) for listing in every if listing.columns and len(listing.columns[0].values)]


def _listing(title: Prose, table: Port, cells: Mapping[str, Any]) -> Listing:
    ports = table.columns or {}
    return Listing(title, [_column(name, ports[name], values) for name, values in cells.items()])


def _column(name: str, port: Port, values: Any) -> Column:
    cells = [cell.item() if isinstance(cell, np.generic) else cell for cell in values]
    label = Prose(as_prose(port.about).en.capitalize(), as_prose(port.about).ja)
    if port.kind == "integer":
        return Column([None if cell is None else str(int(cell)) for cell in cells], label=label)
    if port.unit:
        return Column(cells, port.symbol or name, unit=port.unit)
    return Column(cells, label=label)


def _shortened(listing: Listing) -> Listing:
    rows = len(listing.columns[0].values)
    if rows <= MOST_ROWS:
        return listing
    title = Prose(
        f"{listing.title.en} (first {MOST_ROWS} of {rows} rows)",
        f"{listing.title.ja}（全 {rows} 行のうち先頭 {MOST_ROWS} 行）",
    )
    return Listing(title, [replace(column, values=column.values[:MOST_ROWS]) for column in listing.columns])


def _ranges(ids: Sequence[int]) -> str:
    """`1–5, 8` for 1, 2, 3, 4, 5, 8."""
    ordered = np.sort(ids)
    runs = np.split(ordered, np.flatnonzero(np.diff(ordered) > 1) + 1)
    texts = [f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]
    return ", ".join(texts if len(texts) <= 8 else [*texts[:6], "…", texts[-1]])


def _alike(ids: Any, rows: Sequence[tuple[Cell, ...]]) -> tuple[list[str], list[tuple[Cell, ...]]]:
    """Equal rows as one: the ids that share each, and the remaining columns."""
    sharing: dict[tuple[Cell, ...], list[int]] = {}
    for label, row in zip(ids, rows, strict=True):
        sharing.setdefault(row, []).append(label)
    return [_ranges(labels) for labels in sharing.values()], list(zip(*sharing, strict=True))


def _members(structure: Structure) -> list[Listing]:
    groups = [structure.group_names[group] for group in structure.group]
    start, end = structure.joint_ids[structure.ends].T
    cells: dict[str, Any] = {"id": structure.member_ids, "group": groups, "start": start, "end": end}
    layout = _listing(Prose("Members", "部材"), INPUTS["members"], cells)
    more = [Column(structure.length.tolist(), "L", unit="m")]
    if structure.hinges.any():
        more.append(
            Column([_HINGES[code] for code in structure.hinges @ [1, 2]], label=Prose("Hinge", "ヒンジ"))
        )

    sections = {"E": structure.E, "A": structure.A, "I": structure.I}
    if structure.beds.any():
        sections |= {"k_along": structure.beds[:, 0], "k_across": structure.beds[:, 1]}
    ids, columns = _alike(structure.member_ids, list(zip(groups, *sections.values(), strict=True)))
    cells = dict(zip(["group", *sections], columns, strict=True))
    properties = _listing(Prose("Member properties", "部材の諸元"), INPUTS["members"], cells)
    return [
        replace(layout, columns=[*layout.columns, *more]),
        replace(properties, columns=[Column(ids, label=Prose("Members", "部材")), *properties.columns]),
    ]


def _supports(structure: Structure) -> Listing:
    rows = [
        tuple(
            _FIXED if fixed else float(spring) or _FREE
            for fixed, spring in zip(structure.fixed[joint], structure.springs[joint], strict=True)
        )
        for joint in structure.supported
    ]
    ids, columns = _alike(structure.joint_ids[structure.supported], rows)
    cells = dict(zip(("kx", "ky", "k_rotation"), columns, strict=False))
    listing = _listing(Prose("Supports", "支点条件"), INPUTS["supports"], cells)
    return replace(listing, columns=[Column(ids, label=Prose("Joints", "節点")), *listing.columns])


def _given(title: Prose, rows: Rows) -> Listing:
    """An input table as it was given, without the columns that say nothing."""
    cells: dict[str, Any] = {}
    for name, port in (INPUTS[rows.name].columns or {}).items():
        given = rows.given(name)
        values: list[Any] = rows.texts(name) if port.kind == "text" else rows.numbers(name, 0.0).tolist()
        if name == "w_end":
            values, given = rows.numbers(name, rows.numbers("w")).tolist(), rows.given("w")
        if name == "direction":
            values = [_DIRECTIONS.get(value, value) for value in values]
        if given.any() and (port.default != 0 or any(values)):
            cells[name] = [value if there else None for value, there in zip(values, given, strict=True)]
    return _listing(title, INPUTS[rows.name], cells)


def _reactions(reactions: Mapping[str, Any]) -> Listing:
    cells = {name: values for name, values in reactions.items() if name != "M" or values.any()}
    return _listing(Prose("Support reactions", "支点反力"), OUTPUTS["reactions"], cells)


def _equilibrium(analysis: Analysis) -> Listing:
    structure, names = analysis.structure, analysis.loading.names
    sums = without_residue(analysis.totals.sum(axis=0), 100 * np.abs(analysis.totals).sum(axis=0))
    shown = np.flatnonzero([True, len(structure.supported) > 0, bool(structure.beds.any()), True])
    x, y, moment = (
        np.concatenate([analysis.totals, sums[None]])[shown].transpose(1, 2, 0).reshape(3, -1).tolist()
    )
    return Listing(
        Prose("Equilibrium, with moments about the origin", "荷重と反力のつり合い（モーメントは原点回り）"),
        [
            Column([name for name in names for _ in shown], label=Prose("Case", "ケース")),
            Column([_SOURCES[source] for source in shown] * len(names), label=Prose("Forces", "種別")),
            Column(x, "F_x", unit="kN"),
            Column(y, "F_y", unit="kN"),
            Column(moment, "M", unit="kN*m"),
        ],
    )


def _peaks(title: Prose, output: str, values: Mapping[str, Any]) -> Listing:
    shown = ("case", "envelope", "group", "M_max", "M_min", "V_max", "V_min", "N_max", "N_min")
    return _listing(
        title, OUTPUTS[output], {name: values[output][name] for name in shown if name in values[output]}
    )
