"""This kernel analyses two channel walls, coupled by beams at every floor, under torsion by the stiffness method.

One wall is modelled, with half of each torque. The unknowns are chosen so that nothing cancels: a storey's
mean rate of twist stands for the twist, and the stretch of a floor's spring stands for the bending rotation.
A very stiff beam or base then adds to one diagonal entry only, and its force is no small difference.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.linalg import solveh_banded

from calcspec.diagnostics import Faults, fault
from calcspec.exhibits import Column, Listing
from calcspec.kernels.arrays import Floats
from calcspec.kernels.interface import Kernel, Solution
from calcspec.kernels.ports import number, optional, text, vector
from calcspec.kernels.solving import power_above
from calcspec.prose import Prose, as_prose

MOST_STOREYS = 10_000
_WORST_IMBALANCE = 1e-6

_BASES = {
    "fixed": Prose("fixed", "固定"),
    "elastic": Prose("elastic", "弾性支持"),
    "pinned": Prose("pinned", "ピン"),
}

_INPUTS = {
    "T": vector("kN*m", "torque on the core at each floor", "各階でコアに加わるねじりモーメント"),
    "H": number("m", "storey height", "階高"),
    "E": number("kN/m^2", "Young's modulus", "ヤング係数"),
    "G": number("kN/m^2", "shear modulus", "せん断弾性係数"),
    "Jx": number("m^4", "second moment of area of one wall", "壁の断面二次モーメント", "J_x"),
    "Jw": number("m^6", "warping constant of one wall", "壁の曲げねじり定数", "J_omega"),
    "Jt": number("m^4", "St Venant constant of one wall", "壁のサンブナンねじり定数", "J_t"),
    "c": number("m", "depth of the web", "ウェブのせい"),
    "Xs": number("m", "core's centre to a wall's shear centre", "コア中心から壁のせん断中心まで", "X_s"),
    "omega_c": number("m^2", "sectorial coordinate at a beam's midspan", "梁中央の扇形座標"),
    "gamma_w": number("", "shear flexibility of a wall", "壁のせん断変形の係数", default=0.0),
    "kb": number("kN/m", "shear stiffness of one beam", "つなぎ梁 1 本のせん断剛性", "k_b"),
    "base": text("base", "脚部の支持条件", "fixed", tuple(_BASES)),
    "Kx": optional(number("kN*m", "rocking stiffness of a base", "基礎の回転剛性", "K_x")),
    "KB": optional(number("kN*m^3", "warping stiffness of a base", "基礎の反り剛性", "K_B")),
    "offset": optional(
        number("m", "rocking of the base for a unit rate of twist", "単位ねじり率による基礎の回転", "e_b")
    ),
}

_OUTPUTS = {
    "phi": vector("rad", "twist of the floor", "床のねじれ角"),
    "Q": vector("kN", "shear in one beam", "つなぎ梁のせん断力"),
    "V": vector("kN", "shear in one wall", "壁のせん断力"),
    "M_foot": vector("kN*m", "wall moment, foot of storey", "壁の曲げモーメント（層下端）"),
    "M_head": vector("kN*m", "wall moment, head of storey", "壁の曲げモーメント（層上端）"),
    "B_foot": vector("kN*m^2", "bimoment, foot of storey", "バイモーメント（層下端）"),
    "B_head": vector("kN*m^2", "bimoment, head of storey", "バイモーメント（層上端）"),
    "phi_top": number("rad", "twist of the top floor", "最上階のねじれ角"),
    "Q_max": number("kN", "greatest beam shear, unsigned", "つなぎ梁の最大せん断力（絶対値）"),
    "M_base": number("kN*m", "wall moment at the base", "壁脚の曲げモーメント"),
    "B_base": number("kN*m^2", "bimoment at the base", "壁脚のバイモーメント"),
}


@dataclass(frozen=True)
class _Core:
    T: Floats
    H: float
    E: float
    G: float
    Jx: float
    Jw: float
    Jt: float
    c: float
    Xs: float
    omega_c: float
    kb: float
    gamma_w: float = 0.0
    base: str = "fixed"
    Kx: float | None = None
    KB: float | None = None
    offset: float | None = None

    @property
    def storey_work(self) -> Floats:
        """Returns the work of one wall's share of the torques on a unit rate of twist in each storey."""
        return np.cumsum(self.T[::-1])[::-1] * self.H / 2

    @property
    def beam_arm(self) -> float:
        """Returns how far a beam is sheared by a unit rate of twist of the whole core."""
        return self.c * self.Xs - 2 * self.omega_c


def _solve(T: Floats, **inputs: Any) -> Solution:
    core = _Core(np.asarray(T, dtype=float), **inputs)
    _validate(core)
    values = _analyse(core)
    applied, resisted = _equilibrium(core, values)
    imbalance = abs(applied - sum(resisted)) / (float(np.abs(core.storey_work).sum()) or 1.0)
    if not imbalance <= _WORST_IMBALANCE:
        raise _too_loose()
    return Solution(values, _notes(core, applied, resisted, imbalance), listings=lambda: [_listing(values)])


def _validate(core: _Core) -> None:
    faults = Faults()
    if core.T.ndim != 1 or not 1 <= len(core.T) <= MOST_STOREYS:
        faults.add(fault(f"`T` needs one torque for each floor, and from 1 to {MOST_STOREYS:,} floors"))
    if core.base not in _BASES:
        faults.add(fault(f"there is no base `{core.base}`", hint=f"choose from {', '.join(_BASES)}"))
    for name, port in _INPUTS.items():
        value = getattr(core, name)
        if port.kind == "text" or (port.optional and core.base != "elastic"):
            continue
        if value is None:
            faults.add(fault(f"an elastic base needs `{name}`", hint=f"give the {as_prose(port.about).en}"))
        elif not np.isfinite(value).all():
            faults.add(fault(f"`{name}` must be finite"))
        elif name in ("H", "E", "G", "Jx", "Jw", "c") and value <= 0:
            faults.add(fault(f"`{name}`, the {as_prose(port.about).en}, must be above 0"))
        elif name in ("Jt", "kb", "gamma_w", "Kx", "KB") and value < 0:
            faults.add(fault(f"`{name}`, the {as_prose(port.about).en}, cannot be negative"))
    faults.raise_any()


def _too_loose() -> Exception:
    return fault(
        "the core is free to twist, or so nearly free that its forces cannot be computed",
        hint="fix the base, or give the beams (`kb`) or the walls (`Jt`) some stiffness",
    )


def _vlasov_ratio(mu: float) -> float:
    """Returns mu²/(mu·coth mu − 1). Lambert's continued fraction avoids the cancellation at small mu."""
    if mu > 1:
        return mu / (1 / math.tanh(mu) - 1 / mu)
    ratio = 23.0
    for odd in range(21, 1, -2):
        ratio = odd + mu * mu / ratio
    return ratio


def _storey_modes(core: _Core) -> tuple[Floats, Floats]:
    """Returns the five ways in which a storey strains, as rows over its unknowns, and the stiffness of each.

    The unknowns are (stretch, psi) at the foot, the mean rate of twist, and (stretch, psi) at the head.
    The modes are sway and uniform bending of the beam, the same two for warping, and St Venant twist.
    """
    storeys = len(core.T)
    psi_foot, chord, psi_head = np.eye(5)[[1, 2, 4]]
    theta_head = np.array([0, 0, 0, 1, 2 * core.omega_c]) / core.c
    theta_foot = np.tile(np.roll(theta_head, -3), (storeys, 1))
    theta_foot[0] = [1, -(core.offset or 0.0) if core.base == "elastic" else 0.0, 0, 0, 0]
    modes = np.broadcast_arrays(
        core.Xs * chord - (theta_foot + theta_head) / 2,
        theta_head - theta_foot,
        chord - (psi_foot + psi_head) / 2,
        psi_head - psi_foot,
        chord,
    )
    bending, warping = core.E * core.Jx / core.H, core.E * core.Jw / core.H
    mu = core.H / 2 * math.sqrt(core.G * core.Jt / (core.E * core.Jw))
    ratio = _vlasov_ratio(mu)
    stiffness = [
        12 * bending / (1 + 2 * core.gamma_w),
        bending,
        4 * warping * ratio,
        warping * (1 + mu * mu / ratio),
        core.G * core.Jt * core.H,
    ]
    return np.stack(modes, axis=1), np.array(stiffness)


def _analyse(core: _Core) -> dict[str, Any]:
    modes, stiffness = _storey_modes(core)
    storeys = len(core.T)
    elements = np.einsum("smi,m,smj->sij", modes, stiffness, modes)
    unknowns = 3 * np.arange(storeys)[:, None] + np.arange(5)
    band = np.zeros((5, 3 * storeys + 2))
    for row, column in zip(*np.tril_indices(5), strict=True):
        band[row - column, unknowns[:, column]] += elements[:, row, column]
    band[0, 3::3] += core.kb
    if core.base == "elastic":
        band[0, :2] += [core.Kx or 0.0, core.KB or 0.0]
    load = np.zeros(band.shape[1])
    load[2::3] = core.storey_work
    held = 2 if core.base == "fixed" else 0
    movement = np.zeros_like(load)
    try:
        movement[held:] = solveh_banded(band[:, held:], load[held:], lower=True)
    except np.linalg.LinAlgError:
        raise _too_loose() from None

    sway, bend, warp_sway, warp, _ = (np.einsum("smi,si->sm", modes, movement[unknowns]) * stiffness).T
    M_foot, B_foot = bend + sway / 2, warp + warp_sway / 2
    if core.base == "pinned":
        M_foot[0] = B_foot[0] = 0.0
    phi, Q = np.cumsum(movement[2::3]) * core.H, core.kb * movement[3::3]
    return {
        "phi": phi,
        "Q": Q,
        "V": sway / core.H,
        "M_foot": M_foot,
        "M_head": bend - sway / 2,
        "B_foot": B_foot,
        "B_head": warp - warp_sway / 2,
        "phi_top": float(phi[-1]),
        "Q_max": float(np.abs(Q).max()),
        "M_base": float(M_foot[0]),
        "B_base": float(B_foot[0]),
    }


def _equilibrium(core: _Core, values: dict[str, Any]) -> tuple[float, tuple[float, float, float]]:
    """Gives the virtual work on a uniform rate of twist: that of the torques, and that of beams, St Venant torsion and base."""
    return float(core.storey_work.sum()), (
        core.beam_arm * float(values["Q"].sum()),
        core.G * core.Jt * values["phi_top"],
        core.Xs * values["M_base"] + values["B_base"],
    )


def _notes(core: _Core, applied: float, resisted: tuple[float, ...], imbalance: float) -> list[Prose]:
    storeys, base = len(core.T), _BASES[core.base]
    # These are given as shares, since the report may show forces in another unit than ours.
    shares = [100 * part / (float(np.abs(core.storey_work).sum()) or 1.0) for part in (*resisted, applied)]
    *each, total = (f"{share + 0.0:.2f} %".replace("-", "−") for share in shares)
    error = power_above(imbalance)
    return [
        Prose(
            f"One wall of {storeys} storeys carries half of each torque. Each storey is a Timoshenko beam "
            "and an exact Vlasov element; each floor has a twist, a bending rotation and a rate of twist, "
            f"and a spring for its beams. The base is {base.en}, and does not twist.",
            f"{storeys} 層の壁 1 枚に各階のねじりモーメントの 1/2 を加える。各層は Timoshenko 梁と "
            "Vlasov 理論の厳密な要素で表し、各階の未知量はねじれ角・曲げ回転角・ねじり率、"
            f"つなぎ梁はばねとする。脚部は{base.ja}で、ねじれ角は 0 とする。",
        ),
        Prose(
            f"Equilibrium, in shares of half the sum of |storey torque| × storey height: the torques apply "
            f"{total}; the beams resist {each[0]}, St Venant torsion {each[1]} and the base {each[2]} "
            f"(they differ by less than {error}).",
            f"つり合いの確認（|層ねじりモーメント| × 階高の総和の 1/2 に対する割合）：外力 {total} に対し、"
            f"抵抗はつなぎ梁 {each[0]}、サンブナンねじり {each[1]}、脚部 {each[2]} である"
            f"（相対差 {error} 未満）。",
        ),
    ]


def _listing(values: dict[str, Any]) -> Listing:
    floors = Column([str(floor + 1) for floor in range(len(values["phi"]))], label=Prose("Floor", "階"))
    columns = [
        Column(values[name].tolist(), name, unit=port.unit) for name, port in _OUTPUTS.items() if port.rank
    ]
    return Listing(Prose("Each floor and the storey below it", "各階とその直下の層"), [floors, *columns])


KERNEL = Kernel(
    title=Prose("Coupled channel walls under torsion", "つなぎ梁で結ばれた溝形壁のねじり解析"),
    about=Prose(
        "Stiffness-matrix solution for two facing channel walls, joined by two beams at every floor.",
        "向かい合う 2 枚の溝形壁を各階 2 本の梁で結んだコアを、剛性マトリクス法で解く。",
    ),
    inputs=_INPUTS,
    outputs=_OUTPUTS,
    solve=_solve,
)
