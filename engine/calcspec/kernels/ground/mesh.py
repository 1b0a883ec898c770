"""This module chooses the grid lines: close at the footing's edge, and nowhere too far apart for the waves."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from calcspec.diagnostics import fault
from calcspec.kernels.arrays import Floats, Indices
from calcspec.kernels.ground.model import Complexes, GroundModel

MOST_UNKNOWNS = 100_000
MOST_ACROSS = 250
"""This limits the elements along a boundary that couples all its nodes, since the cost grows as their cube."""
TAIL_ANGLE = math.pi / 6

_EDGE_RADII = 0.004
_EDGE_GROWTH = 1.1
_NEAR_RADII = 0.06
_GROWTH = 0.45
_PER_WAVELENGTH = 5.0
_PER_WAVELENGTH_NEAR_SURFACE = 8.0
_TAIL_RADII = 3000.0
_TAIL_GROWTH = 0.8

_Sizes = Callable[[Floats], Floats]


@dataclass(frozen=True)
class GroundMesh:
    """A mesh has rectangles between `radii` and `depths`, and under them perhaps a `tail` of complex thicknesses."""

    radii: Floats
    depths: Floats
    tail: Complexes
    layer_of_row: Indices
    loaded_columns: int

    @property
    def thicknesses(self) -> Complexes:
        return np.concatenate([np.diff(self.depths), self.tail])

    @property
    def columns(self) -> int:
        return len(self.radii) - 1

    @property
    def rows(self) -> int:
        return len(self.layer_of_row)


class _MeshInterval:
    """This is an interval to be divided into elements, which can be counted before they are made."""

    def __init__(self, start: float, end: float, sizes: _Sizes) -> None:
        from_an_end = np.geomspace(1e-9, 0.5, 300)
        shares = np.concatenate([[0], from_an_end, 1 - from_an_end[-2::-1], [1]])
        self.samples = start * (1 - shares) + end * shares
        steps = np.diff(self.samples) / sizes((self.samples[1:] + self.samples[:-1]) / 2)
        self.elements_so_far = np.concatenate([[0], np.cumsum(steps)])
        self.count = max(1.0, float(np.ceil(self.elements_so_far[-1] - 0.05)))

    def ends(self) -> Floats:
        """Returns the far end of each element."""
        marks = np.linspace(0, self.elements_so_far[-1], int(self.count) + 1)[1:-1]
        return np.append(np.interp(marks, self.elements_so_far, self.samples), self.samples[-1])


class _Grading:
    """This is the element size that each place asks for."""

    def __init__(self, model: GroundModel, frequency: float, refinement: float) -> None:
        self.model = model
        self.refinement = refinement
        a = model.radius
        # The bounds keep the arithmetic finite, for a static load and for a mesh that will be refused.
        self.wavelengths = (model.shear_speed / max(frequency, 1e-12)).clip(min=1e-6 * a)
        shortest = float(self.wavelengths.min())
        # Phase error builds up along a wave's path, and falls as the fourth power of the element size.
        self.radial_limit = shortest / _PER_WAVELENGTH / max(1, 4 * model.width / shortest) ** 0.25
        self.near = min(_NEAR_RADII * a, self.wavelengths[0] / 16)
        # The rigid disc's singular edge converges only as the first power of the size there.
        self.edge = min(_EDGE_RADII * a, self.near / 4, model.bottoms[0] / 8) / refinement**2

    def _from_edge(self, distance: Floats) -> Floats:
        return np.minimum(self.edge + _EDGE_GROWTH * distance, self.near + _GROWTH * distance)

    def radial(self, r: Floats) -> Floats:
        a = self.model.radius
        # Waves from the edge come to a focus on the axis, where the centre spring is read.
        from_axis = min(2 * _NEAR_RADII * a, self.radial_limit / 10) + _GROWTH * r
        sizes: Floats = np.minimum(self._from_edge(abs(r - a)), from_axis).clip(max=self.radial_limit)
        return sizes / self.refinement

    def vertical(self, z: Floats) -> Floats:
        # A soft layer's short waves reach a little way into its stiffer neighbours.
        outside = np.maximum(self.model.tops - z[:, None], z[:, None] - self.model.bottoms).clip(min=0)
        nearness = 1 / (1 + (z[:, None] / (3 * self.model.radius)) ** 2)
        per_wavelength = _PER_WAVELENGTH + (_PER_WAVELENGTH_NEAR_SURFACE - _PER_WAVELENGTH) * nearness
        for_waves = (self.wavelengths / per_wavelength + _GROWTH * outside).min(axis=1)
        sizes: Floats = np.minimum(self._from_edge(z), for_waves) / self.refinement
        return sizes

    def tail(self, top: float, below: Floats) -> Floats:
        first = self.vertical(np.array([top]))[0]
        # What is left to resolve so far down has little effect on the footing.
        far = (below - 4 * top).clip(min=0)
        sizes: Floats = first + (_GROWTH * below + (_TAIL_GROWTH - _GROWTH) * far) / self.refinement
        return sizes


def make_mesh(model: GroundModel, frequency: float, refinement: float = 1.0) -> GroundMesh:
    """Returns a mesh for all frequencies up to `frequency`. The limits on size grow with `refinement`."""
    if len(model.bottoms) > MOST_ACROSS:
        raise fault(
            f"the model has {len(model.bottoms):,} layers, and the limit is {MOST_ACROSS}",
            hint="merge neighbouring layers that are alike",
        )
    a = model.radius
    grading = _Grading(model, frequency, refinement)
    across = [_MeshInterval(0, a, grading.radial), _MeshInterval(a, model.width, grading.radial)]
    bottoms = model.bottoms.copy()
    if model.base == "halfspace":
        bottoms[-1] = model.tops[-1] + min(a, grading.wavelengths[-1] / 2)
    down = [
        _MeshInterval(top, bottom, grading.vertical) for top, bottom in zip(model.tops, bottoms, strict=True)
    ]
    tails = []
    if model.base == "halfspace" and model.side == "transmitting":
        stiffness = model.shear_modulus.real
        length = max(_TAIL_RADII * a * stiffness.max() / stiffness[-1], 30 * bottoms[-1]) * refinement**3
        tails.append(_MeshInterval(0, length, partial(grading.tail, bottoms[-1])))

    if refinement == 1:
        columns, rows = (sum(stretch.count for stretch in line) for line in (across, down + tails))
        _refuse_too_large(model, frequency, columns, rows)

    tail = np.diff(np.concatenate([[0.0], *(stretch.ends() for stretch in tails)]))
    layers = np.repeat(np.arange(len(down)), [int(stretch.count) for stretch in down])
    return GroundMesh(
        radii=np.concatenate([[0.0], *(stretch.ends() for stretch in across)]),
        depths=np.concatenate([[0.0], *(stretch.ends() for stretch in down)]),
        tail=tail * np.exp(-1j * TAIL_ANGLE),
        layer_of_row=np.concatenate([layers, np.full(len(tail), layers[-1])]),
        loaded_columns=int(across[0].count),
    )


def _refuse_too_large(model: GroundModel, frequency: float, columns: float, rows: float) -> None:
    unknowns = 2 * (2 * columns + 1) * (2 * rows + 1)
    if unknowns > MOST_UNKNOWNS:
        amount = f"about {unknowns:,.0f}" if unknowns < 1e9 else "over a billion"
        excess = f"{amount} unknowns, and the limit is {MOST_UNKNOWNS:,}"
    elif model.side == "transmitting" and rows > MOST_ACROSS:
        excess = f"{rows:,.0f} elements down the transmitting side, and the limit is {MOST_ACROSS}"
    elif model.side != "transmitting" and model.base == "halfspace" and columns > MOST_ACROSS:
        excess = f"{columns:,.0f} elements across the half-space base, and the limit is {MOST_ACROSS}"
    else:
        return
    cause = f"the model has {len(model.bottoms)} layers"
    mends = ["merge layers that are alike"] if len(model.bottoms) > 10 else []
    if frequency > 0:
        slowest = model.shear_speed.min()
        cause = (
            f"at {frequency:g} Hz, shear waves of {slowest:g} m/s are only {slowest / frequency:.3g} m long"
        )
        mends += ["lower the highest frequency", "check `Vs` and `a`"]
    if model.base != "halfspace":
        mends.append("reduce `depth` or make `base` halfspace")
    if model.side != "transmitting":
        mends.append("reduce `width` or make `side` transmitting")
    raise fault(f"the mesh would need {excess}: {cause}", hint="; or ".join(mends))
