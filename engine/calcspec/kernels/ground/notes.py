"""This module holds what the report says about the model, its boundaries, its mesh and its convergence."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from calcspec.exhibits import Column, Listing
from calcspec.kernels.arrays import Floats
from calcspec.kernels.ground.mesh import GroundMesh
from calcspec.kernels.ground.model import DAMPING_FLOOR, LENGTH_RATIO, GroundModel
from calcspec.prose import Prose

TOLERANCE = 0.01

BOUNDARY_NAMES = {
    "halfspace": Prose("half-space", "半無限地盤"),
    "transmitting": Prose("transmitting", "伝達境界"),
    "fixed": Prose("fixed", "固定境界"),
    "roller": Prose("roller", "ローラー境界"),
    "free": Prose("free", "自由境界"),
    "viscous": Prose("viscous", "粘性境界"),
}
_BOUNDARY_MEANINGS = {
    "transmitting": Prose("the layers continue outwards without end", "地層は側方に無限に続く"),
    "fixed": Prose("no displacement", "変位を拘束"),
    "roller": Prose("no normal displacement", "法線方向の変位を拘束"),
    "free": Prose("no stress", "応力は 0"),
    "viscous": Prose(
        "dashpots of ρVp normal and ρVs tangential, per area",
        "単位面積あたり法線方向 ρVp、接線方向 ρVs のダッシュポット",
    ),
}
_SPRING_NAMES = (Prose("centre", "中心変位"), Prose("mean", "平均変位"), Prose("rigid", "剛体円板"))


class ConvergenceCheck(NamedTuple):
    """`changes` has a row for each frequency, and a column for each spring."""

    unknowns: int
    frequencies: Floats
    changes: Floats

    def worst(self) -> tuple[str, Prose, str]:
        """Returns the largest change, its spring and its frequency, ready to print."""
        row, column = np.unravel_index(self.changes.argmax(), self.changes.shape)
        percent = np.ceil(self.changes.max() * 1e4) / 100
        return f"{percent:.2f} %", _SPRING_NAMES[column], f"{_figure(self.frequencies[row])} Hz"


def on_model(model: GroundModel, frequencies: Floats) -> Iterator[Prose]:
    radius, count = _figure(model.radius), len(model.bottoms)
    yield Prose(
        f"A massless disc of radius {radius} m loads the surface of {count} horizontal "
        f"{'layer' if count == 1 else 'layers'}. The load varies as exp(iωt), and damping replaces G = ρVs² "
        "by G(1 + 2iξ). Each spring is the force divided by the settlement.",
        f"水平成層地盤（{count} 層）の地表に、半径 {radius} m の質量のない円形基礎を置く。"
        "時間項は exp(iωt) とし、減衰は G = ρVs² を G(1 + 2iξ) として考慮する。"
        "ばねは荷重を沈下量で除した値である。",
    )
    if frequencies[0] == 0 and model.damping.any():
        yield Prose(
            "Damping of this kind acts at 0 Hz too: there the real part is the static spring.",
            "この減衰は 0 Hz でも虚部を与える。0 Hz の実部が静的ばねである。",
        )
    if model.damping.min() < DAMPING_FLOOR and (frequencies[-1] > 0 or np.ptp(model.damping) > 0):
        yield Prose(
            f"Damping ratios below {DAMPING_FLOOR} are raised to it, to tell outgoing waves from incoming.",
            f"波の進行方向を判別するため、{DAMPING_FLOOR} 未満の減衰定数は {DAMPING_FLOOR} とした。",
        )


def on_boundaries(model: GroundModel, mesh: GroundMesh, depth: float | None, width: float | None) -> Prose:
    meshed = _figure(mesh.depths[-1])
    if model.base != "halfspace":
        name, meaning = BOUNDARY_NAMES[model.base], _BOUNDARY_MEANINGS[model.base]
        base = Prose(
            f"Base: {name.en} ({meaning.en}), {meshed} m deep.",
            f"底面は深さ {meshed} m の{name.ja}（{meaning.ja}）とする。",
        )
    elif model.side == "transmitting":
        base = Prose(
            f"Base: half-space. Below {meshed} m, {len(mesh.tail)} rows of elements of complex thickness "
            "absorb the waves.",
            f"底面は半無限地盤とし、深さ {meshed} m 以深は"
            f"複素数の厚さをもつ {len(mesh.tail)} 段の要素で波を吸収する。",
        )
    else:
        base = Prose(
            f"Base: half-space. Below {meshed} m, the last row of elements and its side repeat without end.",
            f"底面は半無限地盤とし、深さ {meshed} m 以深は最下段の要素と側面境界が無限に続くものとする。",
        )
    name, meaning, distance = BOUNDARY_NAMES[model.side], _BOUNDARY_MEANINGS[model.side], _figure(model.width)
    sentences = [
        base,
        Prose(
            f"Side: {name.en} ({meaning.en}), {distance} m from the axis.",
            f"側面は中心軸から {distance} m の{name.ja}（{meaning.ja}）とする。",
        ),
    ]
    if depth is not None and model.base == "halfspace":
        sentences.append(
            Prose("A half-space does not use the given depth.", "半無限地盤では入力した深さを用いない。")
        )
    if width is not None and model.side == "transmitting":
        sentences.append(
            Prose("A transmitting side does not use the given width.", "伝達境界では入力した幅を用いない。")
        )
    return Prose(" ".join(part.en for part in sentences), "".join(part.ja for part in sentences))


def on_mesh(mesh: GroundMesh, unknowns: int, highest: float) -> Prose:
    sizes = np.concatenate([np.diff(mesh.radii), np.diff(mesh.depths)])
    least, most, frequency = _figure(sizes.min(), 3), _figure(sizes.max(), 3), _figure(highest)
    purpose = (
        Prose(f"up to {frequency} Hz", f"{frequency} Hz まで")
        if highest
        else Prose("a static load", "静的載荷")
    )
    return Prose(
        f"Mesh, for {purpose.en}: {mesh.columns} across by {mesh.rows} down, of nine-node elements, "
        f"with {unknowns:,} unknowns. The elements measure from {least} m to {most} m.",
        f"メッシュ（{purpose.ja}）は 9 節点要素で、半径方向 {mesh.columns} × 深さ方向 {mesh.rows} 分割、"
        f"未知数 {unknowns:,}、要素寸法 {least}～{most} m である。",
    )


def on_convergence(check: ConvergenceCheck | None) -> Prose:
    if check is None:
        return Prose(
            "Convergence was not estimated: no second mesh was solved.",
            "細分メッシュによる収束の確認は行っていない。",
        )
    change, _, _ = check.worst()
    frequencies = [_figure(frequency) for frequency in check.frequencies]
    return Prose(
        f"Convergence: a finer mesh of {check.unknowns:,} unknowns, solved at {', '.join(frequencies)} Hz, "
        f"changes no spring by more than {change}.",
        f"収束の確認：未知数 {check.unknowns:,} の細分メッシュで {'、'.join(frequencies)} Hz を"
        f"再計算した結果、ばねの変化は {change} 以下である。",
    )


def poor_convergence(check: ConvergenceCheck | None) -> Iterator[Prose]:
    if check and check.changes.max() > TOLERANCE:
        change, spring, frequency = check.worst()
        yield Prose(
            f"On a finer mesh the {spring.en} spring at {frequency} changes by {change}, so it may not be "
            "within 1 %. The usual cause is a sharp resonance, or a settlement near zero.",
            f"細分メッシュでは {frequency} のばね（{spring.ja}）が {change} 変化し、"
            "誤差が 1 % を超えるおそれがある。鋭い共振や、沈下量が 0 に近いことが主な原因である。",
        )


def last_layer_extended(model: GroundModel, thicknesses: ArrayLike) -> Iterator[Prose]:
    stated = float(np.sum(np.asarray(thicknesses, dtype=float)))
    if stated < model.bottoms[-1] - model.radius / LENGTH_RATIO:
        yield Prose(
            f"The layers end at {_figure(stated)} m, but the model goes deeper, so the last layer was "
            "continued downwards. Leave its thickness empty to accept that, or put the base at that depth.",
            f"地層は深さ {_figure(stated)} m までであるが、モデルはそれより深いため、最下層を下方に延長した。"
            "これでよければ最下層の層厚を空欄とし、そうでなければその深さに底面境界を設けること。",
        )


def listings(check: ConvergenceCheck | None) -> list[Listing]:
    if check is None:
        return []
    columns = [Column(check.frequencies.tolist(), "f", Prose("frequency", "振動数"), "Hz")]
    columns += [
        Column(changes.tolist(), label=name, unit="%", decimals=2)
        for name, changes in zip(_SPRING_NAMES, check.changes.T, strict=True)
    ]
    return [
        Listing(Prose("Change of the springs on a finer mesh", "細分メッシュによるばねの変化率"), columns)
    ]


def _figure(value: float, digits: int = 5) -> str:
    return np.format_float_positional(value, precision=digits, unique=False, fractional=False, trim="-")
