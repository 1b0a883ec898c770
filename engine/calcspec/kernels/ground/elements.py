"""This module defines nine-node rectangles. Each matrix is a sum of Kronecker products of integrals along r and along z.

Unknowns are numbered with all radial displacements before all vertical ones, and within each, down one
line of nodes after another from the axis outwards.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from calcspec.kernels.arrays import Floats, Indices
from calcspec.kernels.ground.model import Complexes, GroundModel

Samples: TypeAlias = NDArray[Any]
"""These are the three shape functions, or their slopes, by element, Gauss point and node."""
Blocks: TypeAlias = NDArray[Any]
"""This is a matrix along one line, as the 3 × 3 block of each element."""

_gauss = cache(np.polynomial.legendre.leggauss)
_FULL = 3
_REDUCED = 2
"""This is the number of Gauss points for the terms in λ, which would otherwise lock nearly incompressible ground."""


class ElementLine:
    """These are quadratic shape functions on a row of elements, sampled at Gauss points."""

    def __init__(self, sizes: Floats | Complexes, points: int) -> None:
        x, weights = _gauss(points)
        self.weights = np.outer(sizes / 2, weights)
        self.places = (np.cumsum(sizes) - sizes / 2)[:, None] + np.outer(sizes / 2, x)
        self.value = np.stack([x * (x - 1) / 2, 1 - x**2, x * (x + 1) / 2], axis=1)[None]
        self.slope = (2 / sizes)[:, None, None] * np.stack([x - 0.5, -2 * x, x + 0.5], axis=1)

    def integral(self, left: Samples, right: Samples, factor: NDArray[Any]) -> Blocks:
        """Returns ∫ factor·leftᵀ·right, with the factor given by element and Gauss point."""
        blocks: Blocks = left.mT @ (right * (self.weights * factor)[:, :, None])
        return blocks


class Rings(ElementLine):
    """This is the radial line, whose integrals run over rings."""

    def __init__(self, radii: Floats, points: int) -> None:
        super().__init__(np.diff(radii), points)
        self.hoop = self.value / self.places[:, :, None]

    def over_area(self, left: Samples, right: Samples) -> Blocks:
        return self.integral(left, right, 2 * np.pi * self.places)


class DepthIntegrals(NamedTuple):
    """These are ∫c·NᵀN dz, ∫c·NᵀN′ dz and ∫c·N′ᵀN′ dz, for one property c of the layers."""

    values: Blocks
    mixed: Blocks
    slopes: Blocks


class Profile:
    """These are the integrals over depth, which the interior and the transmitting boundary share."""

    def __init__(self, model: GroundModel, thicknesses: Complexes, layer_of_row: Indices) -> None:
        full, reduced = ElementLine(thicknesses, _FULL), ElementLine(thicknesses, _REDUCED)

        def integrals(line: ElementLine, by_layer: NDArray[Any]) -> DepthIntegrals:
            pairs = (line.value, line.value), (line.value, line.slope), (line.slope, line.slope)
            factor = by_layer[layer_of_row, None]
            return DepthIntegrals(*(line.integral(left, right, factor) for left, right in pairs))

        self.nodes = 2 * len(thicknesses) + 1
        self.lame = integrals(reduced, model.lame_modulus)
        self.shear = integrals(full, model.shear_modulus)
        self.mass = integrals(full, model.density).values
        shear, pressure = model.density * model.shear_speed, model.density * model.pressure_speed
        # Each pair acts on the radial, then the vertical displacement.
        self.side_dashpots = [
            integrals(full, impedance).values * (model.side == "viscous") for impedance in (pressure, shear)
        ]
        self.base_dashpots = [
            _at_last_node(len(thicknesses)) * impedance[-1] * (model.base == "viscous")
            for impedance in (shear, pressure)
        ]


@dataclass(frozen=True)
class Matrices:
    """The three matrices have their entries at the same rows and columns."""

    size: int
    rows: Indices
    columns: Indices
    stiffness: Complexes
    dashpots: Complexes
    mass: Complexes

    def of(self, unknowns: Indices) -> Matrices:
        place = np.full(self.size, -1)
        place[unknowns] = np.arange(len(unknowns))
        rows, columns = place[self.rows], place[self.columns]
        kept = (rows >= 0) & (columns >= 0)
        return Matrices(
            len(unknowns),
            rows[kept],
            columns[kept],
            self.stiffness[kept],
            self.dashpots[kept],
            self.mass[kept],
        )

    def dynamic_stiffness(self, omega: float) -> sparse.csc_array[Any]:
        entries = self.stiffness + 1j * omega * self.dashpots - omega**2 * self.mass
        return sparse.csc_array((entries, (self.rows, self.columns)), shape=(self.size, self.size))


def assemble(radii: Floats, profile: Profile) -> Matrices:
    full, reduced = Rings(radii, _FULL), Rings(radii, _REDUCED)
    lame, shear = profile.lame, profile.shear
    area = full.over_area(full.value, full.value)
    slopes = full.over_area(full.slope, full.slope)
    dilatation = reduced.slope + reduced.hoop

    radial = _products(
        (reduced.over_area(dilatation, dilatation), lame.values),
        (2 * (slopes + full.over_area(full.hoop, full.hoop)), shear.values),
        (area, shear.slopes),
    )
    vertical = _products(
        (reduced.over_area(reduced.value, reduced.value), lame.slopes),
        (2 * area, shear.slopes),
        (slopes, shear.values),
    )
    coupling = _products(
        (reduced.over_area(dilatation, reduced.value), lame.mixed),
        (full.over_area(full.value, full.slope), shear.mixed.mT),
    )
    rim = _at_last_node(len(area)) * (2 * np.pi * radii[-1])
    dashpots = [
        _products((rim, side), (area, base))
        for side, base in zip(profile.side_dashpots, profile.base_dashpots, strict=True)
    ]
    mass, uncoupled = _products((area, profile.mass)), np.zeros(2 * len(coupling))

    rows, columns = (
        np.add.outer(line * profile.nodes, node).ravel()
        for line, node in zip(_places(len(area)), _places(len(profile.mass)), strict=True)
    )
    half = (2 * len(area) + 1) * profile.nodes
    return Matrices(
        size=2 * half,
        rows=np.concatenate([rows, rows + half, rows, columns + half]),
        columns=np.concatenate([columns, columns + half, columns + half, rows]),
        stiffness=np.concatenate([radial, vertical, coupling, coupling]),
        dashpots=np.concatenate([*dashpots, uncoupled]),
        mass=np.concatenate([mass, mass, uncoupled]),
    )


def pressure_shares(radii: Floats) -> Floats:
    """Returns the nodal forces of a unit load spread evenly over the disc that `radii` divide."""
    rings = Rings(radii, _FULL)
    shares: Floats = dense(rings.over_area(rings.value, rings.value)).sum(axis=1) / (np.pi * radii[-1] ** 2)
    return shares


def dense(blocks: Blocks) -> NDArray[Any]:
    matrix = np.zeros((2 * len(blocks) + 1,) * 2, blocks.dtype)
    matrix[_places(len(blocks))] = _entries(blocks)
    return matrix


def _entries(blocks: Blocks) -> NDArray[Any]:
    """Adds the blocks up. The last entry of each falls on the first of the next."""
    entries = np.append(blocks.reshape(-1, 9)[:, :8], 0)
    entries[8::8] += blocks[:, 2, 2]
    return entries


def _places(elements: int) -> tuple[Indices, Indices]:
    """Returns the row and the column of each of the `_entries`."""
    element, entry = np.divmod(np.arange(8 * elements + 1), 8)
    return 2 * element + entry // 3, 2 * element + entry % 3


def _products(*pairs: tuple[Blocks, Blocks]) -> Complexes:
    """Returns the entries of a sum of Kronecker products, each of a radial and a vertical matrix."""
    return np.ravel(sum(np.outer(_entries(radial), _entries(vertical)) for radial, vertical in pairs))


def _at_last_node(elements: int) -> Blocks:
    blocks = np.zeros((elements, 3, 3))
    blocks[-1, 2, 2] = 1
    return blocks
