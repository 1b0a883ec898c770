"""This module reads the ground to be analysed, and refuses what cannot be analysed."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from calcspec.diagnostics import CalcError, Faults, fault, listed
from calcspec.kernels.arrays import Floats

Complexes = NDArray[np.complex128]

BASES = ("halfspace", "fixed", "roller", "viscous")
SIDES = ("transmitting", "fixed", "roller", "free", "viscous")
DEFAULT_DAMPING = 0.02
DAMPING_FLOOR = 1e-4
"""Without damping, rounding would decide which way a wave travels."""
MOST_FREQUENCIES = 2_000
MOST_POISSON_RATIO = 0.49999
LENGTH_RATIO = 1e5
"""This says how many times smaller or larger than the radius a length may be before rounding spoils the result."""

_TRANSMITTING_RADII = 1.5


@dataclass(frozen=True)
class GroundModel:
    """These are the layers above the base, from the top. Over a half-space the last of `bottoms` is infinite."""

    radius: float
    width: float
    base: str
    side: str
    bottoms: Floats
    shear_speed: Floats
    poisson: Floats
    density: Floats
    damping: Floats

    @property
    def tops(self) -> Floats:
        return np.concatenate([[0.0], self.bottoms[:-1]])

    @property
    def pressure_speed(self) -> Floats:
        return self.shear_speed * np.sqrt((2 - 2 * self.poisson) / (1 - 2 * self.poisson))

    @property
    def shear_modulus(self) -> Complexes:
        return self.density * self.shear_speed**2 * (1 + 2j * np.maximum(self.damping, DAMPING_FLOOR))

    @property
    def lame_modulus(self) -> Complexes:
        return self.shear_modulus * 2 * self.poisson / (1 - 2 * self.poisson)


def checked_model(
    a: float,
    layers: Mapping[str, ArrayLike],
    frequencies: Floats,
    base: str,
    side: str,
    depth: float | None,
    width: float | None,
) -> GroundModel:
    if not 0 < a < math.inf:
        raise fault(f"the radius `a` is {a:g} m", hint="give the footing's radius, above 0")
    table = {name: np.asarray(layers[name], dtype=float) for name in ("d", "Vs", "nu", "rho")}
    damping = np.asarray(layers.get("xi", np.full(len(table["d"]), np.nan)), dtype=float)
    table["xi"] = np.where(np.isnan(damping), DEFAULT_DAMPING, damping)

    faults = Faults()
    for error in (
        *_layer_faults(a, table),
        *_frequency_faults(frequencies, base, side),
        *_base_faults(a, base, depth),
        *_side_faults(a, side, width),
    ):
        faults.add(error)
    faults.raise_any()

    bottom = math.inf if depth is None or base == "halfspace" else depth
    interfaces = np.cumsum(table["d"][:-1])
    # A base that meets an interface, but for rounding, leaves no sliver of the next layer.
    interfaces = interfaces[interfaces < bottom - a / LENGTH_RATIO]
    kept = slice(len(interfaces) + 1)
    return GroundModel(
        radius=a,
        width=_TRANSMITTING_RADII * a if width is None or side == "transmitting" else width,
        base=base,
        side=side,
        bottoms=np.append(interfaces, bottom),
        shear_speed=table["Vs"][kept],
        poisson=table["nu"][kept],
        density=table["rho"][kept],
        damping=table["xi"][kept],
    )


def _layer_faults(a: float, table: Mapping[str, Floats]) -> Iterator[CalcError]:
    count = len(table["d"])
    if not count:
        yield fault("`layers` has no rows", hint="give at least one layer, and leave the last `d` empty")
    for row in range(count):
        layer = f"layer {row + 1}"
        thickness, poisson, damping = table["d"][row], table["nu"][row], table["xi"][row]
        if not math.isnan(thickness):
            yield from _length_faults(f"the thickness `d` of {layer}", thickness, a)
        elif row < count - 1:
            yield fault(
                f"{layer} has no thickness `d`, but more layers lie under it",
                hint="give its thickness: only the last layer is unbounded",
            )
        for name, meaning, unit in (("Vs", "shear-wave speed", "m/s"), ("rho", "density", "kg/m³")):
            if not 0 < table[name][row] < math.inf:
                yield fault(
                    f"the {meaning} `{name}` of {layer} is {table[name][row]:g} {unit}",
                    hint="give a value above 0",
                )
        if poisson > MOST_POISSON_RATIO:
            yield fault(
                f"Poisson's ratio `nu` of {layer} is {poisson:.10g}: at 0.5 the ground is incompressible, "
                "and its bulk modulus infinite",
                hint=f"give a ratio below 0.5 (at most {MOST_POISSON_RATIO}), such as 0.49 for wet clay",
            )
        elif not poisson >= 0:
            yield fault(
                f"Poisson's ratio `nu` of {layer} is {poisson:g}", hint="give a ratio from 0 to below 0.5"
            )
        if not 0 <= damping <= 0.5:
            yield fault(
                f"the damping ratio `xi` of {layer} is {damping:g}",
                hint="give a ratio from 0 to 0.5: 2 % is 0.02",
            )


def _frequency_faults(frequencies: Floats, base: str, side: str) -> Iterator[CalcError]:
    if frequencies.ndim != 1 or not 1 <= len(frequencies) <= MOST_FREQUENCIES:
        yield fault(
            f"`f` has {frequencies.size:,} frequencies",
            hint=f"give a list of 1 to {MOST_FREQUENCIES:,} frequencies",
        )
    unusable = frequencies[~(np.isfinite(frequencies) & (frequencies >= 0))]
    if unusable.size:
        yield fault(f"the frequency `f` is {unusable[0]:g} Hz", hint="give 0 for a static load, or more")
    if not np.any(frequencies == 0):
        return
    if base == "viscous":
        yield fault(
            "a viscous base cannot carry a static load (`f` = 0): dashpots have no static stiffness",
            hint="give frequencies above 0, or make `base` halfspace, fixed or roller",
        )
    elif base == "halfspace" and side in ("roller", "free", "viscous"):
        yield fault(
            f"a half-space with a {side} side cannot carry a static load (`f` = 0): "
            "it is an endless column that nothing holds up",
            hint="give frequencies above 0, a transmitting or fixed `side`, or a fixed or roller `base`",
        )


def _base_faults(a: float, base: str, depth: float | None) -> Iterator[CalcError]:
    if base not in BASES:
        yield fault(f"`{base}` is not a kind of base", hint=f"choose from {listed(BASES)}")
    elif base != "halfspace":
        if depth is None:
            yield fault(
                f"a {base} base needs a `depth`",
                hint="give the depth of the base below the surface, or make `base` halfspace",
            )
        else:
            yield from _length_faults("`depth`", depth, a)


def _side_faults(a: float, side: str, width: float | None) -> Iterator[CalcError]:
    if side not in SIDES:
        yield fault(f"`{side}` is not a kind of side", hint=f"choose from {listed(SIDES)}")
    elif side != "transmitting":
        if width is None:
            yield fault(
                f"a {side} side needs a `width`",
                hint="give the distance from the axis to the side, or make `side` transmitting",
            )
        elif not width > a * (1 + 1 / LENGTH_RATIO):
            yield fault(
                f"`width` is {width:g} m, so the side is not outside the footing, whose radius is {a:g} m",
                hint="give the distance from the axis to the side, larger than `a`",
            )
        else:
            yield from _length_faults("`width`", width, a)


def _length_faults(subject: str, length: float, a: float) -> Iterator[CalcError]:
    if not length > 0:
        yield fault(f"{subject} is {length:g} m", hint="give a length above 0")
    elif not a / LENGTH_RATIO <= length <= a * LENGTH_RATIO:
        yield fault(
            f"{subject} is {length:g} m, out of all proportion to the radius of {a:g} m",
            hint=f"check the units: it must be from {a / LENGTH_RATIO:g} m to {a * LENGTH_RATIO:g} m",
        )
