"""This module holds the tables of the frame's step in a report.

The model and the loads are shown where the spec gives them.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from calcspec.exhibits import Column, Listing
from calcspec.kernels.arrays import ColumnArrays, without_residue
from calcspec.kernels.frame.analysis import FrameAnalysis
from calcspec.kernels.frame.ports import OUTPUTS
from calcspec.kernels.interface import Port
from calcspec.prose import Prose, as_prose

MOST_ROWS = 60
_PEAKS = ("group", "M_max", "M_min", "V_max", "V_min", "N_max", "N_min")

_SOURCES = (
    Prose("loads", "荷重"),
    Prose("supports", "支点反力"),
    Prose("distributed springs", "分布ばね反力"),
    Prose("sum", "合計"),
)


def listings(analysis: FrameAnalysis, values: Mapping[str, ColumnArrays]) -> list[Listing]:
    def listing(title: Prose, output: str, names: Iterable[str]) -> Listing:
        ports, cells = OUTPUTS[output].columns or {}, values[output]
        return Listing(title, [_column(name, ports[name], cells[name].tolist()) for name in names])

    reactions = (name for name, cells in values["reactions"].items() if name != "M" or cells.any())
    every = [
        listing(Prose("Support reactions", "支点反力"), "reactions", reactions),
        _equilibrium(analysis),
        listing(Prose("Peak forces by group", "グループ別の最大断面力"), "groups", ["case", *_PEAKS]),
    ]
    if any(len(cases) > 1 for cases in analysis.loading.envelopes.values()):
        title = Prose("Envelopes by group", "グループ別の包絡値")
        every.append(listing(title, "group_envelopes", ["envelope", *_PEAKS]))
    return [_shortened(each) for each in every if len(each.columns[0].values)]


def _column(name: str, port: Port, cells: Sequence[float | str]) -> Column:
    label = Prose(as_prose(port.about).en.capitalize(), as_prose(port.about).ja)
    if port.kind == "integer":
        return Column([str(int(cell)) for cell in cells], label=label)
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


def _equilibrium(analysis: FrameAnalysis) -> Listing:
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
