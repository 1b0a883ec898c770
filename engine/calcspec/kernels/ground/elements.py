"""This module defines nine-node rectangles. Each matrix is a sum of Kronecker products of integrals along r and along z.

Unknowns are numbered with all radial displacements before all vertical ones, and within each, down one
line of nodes after another from the axis outwards.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from calcspec.kernels.arrays import Floats, Indices
from calcspec.kernels.ground.model import Complexes, GroundModel

Sparse: TypeAlias = "sparse.csr_array[Any, Any]"

_FULL = 3
_REDUCED = 2
"""This is the number of Gauss points for the terms in λ, which would otherwise lock nearly incompressible ground."""


class ElementLine:
    """These are quadratic shape functions on a row of elements, sampled at Gauss points."""

    def __init__(self, sizes: Floats | Complexes, points: int) -> None:
        x, weights = np.polynomial.legendre.leggauss(points)
        self.points = points
        self.weights = np.outer(sizes / 2, weights).ravel()
        self.places = ((np.cumsum(sizes) - sizes / 2)[:, None] + np.outer(sizes / 2, x)).ravel()
        values = np.stack([x * (x - 1) / 2, 1 - x**2, x * (x + 1) / 2], axis=1)
        slopes = np.stack([x - 0.5, -2 * x, x + 0.5], axis=1)
        self.value = self._spread(np.ones((len(sizes), 1, 1)) * values)
        self.slope = self._spread((2 / sizes)[:, None, None] * slopes)

    @staticmethod
    def _spread(samples: NDArray[Any]) -> Sparse:
        element, _, node = np.indices(samples.shape)
        starts = np.arange(0, samples.size + 1, 3)
        return sparse.csr_array((samples.ravel(), (2 * element + node).ravel(), starts))

    def integral(self, left: Sparse, right: Sparse, factor: NDArray[Any]) -> Sparse:
        """Returns ∫ factor·leftᵀ·right, with the factor given at each Gauss point."""
        return sparse.csr_array(left.T @ right.multiply((self.weights * factor)[:, None]))


class Rings(ElementLine):
    """This is the radial line, whose integrals run over rings."""

    def __init__(self, radii: Floats, points: int) -> None:
        super().__init__(np.diff(radii), points)
        self.hoop = sparse.csr_array(self.value.multiply(1 / self.places[:, None]))

    def over_area(self, left: Sparse, right: Sparse) -> Sparse:
        return self.integral(left, right, 2 * np.pi * self.places)


class DepthIntegrals(NamedTuple):
    """These are ∫c·NᵀN dz, ∫c·NᵀN′ dz and ∫c·N′ᵀN′ dz, for one property c of the layers."""

    values: Sparse
    mixed: Sparse
    slopes: Sparse


class Profile:
    """These are the integrals over depth, which the interior and the transmitting boundary share."""

    def __init__(self, model: GroundModel, thicknesses: Complexes, layer_of_row: Indices) -> None:
        full, reduced = ElementLine(thicknesses, _FULL), ElementLine(thicknesses, _REDUCED)

        def integral(line: ElementLine, left: Sparse, right: Sparse, by_layer: NDArray[Any]) -> Sparse:
            return line.integral(left, right, np.repeat(by_layer[layer_of_row], line.points))

        def integrals(line: ElementLine, by_layer: Complexes) -> DepthIntegrals:
            pairs = (line.value, line.value), (line.value, line.slope), (line.slope, line.slope)
            return DepthIntegrals(*(integral(line, left, right, by_layer) for left, right in pairs))

        self.nodes = 2 * len(thicknesses) + 1
        self.lame = integrals(reduced, model.lame_modulus)
        self.shear = integrals(full, model.shear_modulus)
        self.mass = integral(full, full.value, full.value, model.density)
        shear, pressure = model.density * model.shear_speed, model.density * model.pressure_speed
        # Each pair acts on the radial, then the vertical displacement.
        self.side_dashpots = [
            integral(full, full.value, full.value, impedance) * (model.side == "viscous")
            for impedance in (pressure, shear)
        ]
        self.base_dashpots = [
            _at_last_node(self.nodes) * impedance[-1] * (model.base == "viscous")
            for impedance in (shear, pressure)
        ]


@dataclass(frozen=True)
class Matrices:
    stiffness: Sparse
    dashpots: Sparse
    mass: Sparse

    def of(self, unknowns: Indices) -> Matrices:
        return Matrices(*(part[unknowns][:, unknowns] for part in (self.stiffness, self.dashpots, self.mass)))

    def dynamic_stiffness(self, omega: float) -> Sparse:
        return self.stiffness + 1j * omega * self.dashpots - omega**2 * self.mass


def assemble(radii: Floats, profile: Profile) -> Matrices:
    full, reduced = Rings(radii, _FULL), Rings(radii, _REDUCED)
    lame, shear = profile.lame, profile.shear
    area = full.over_area(full.value, full.value)
    slopes = full.over_area(full.slope, full.slope)
    dilatation = reduced.slope + reduced.hoop

    radial = (
        _product(reduced.over_area(dilatation, dilatation), lame.values)
        + _product(2 * (slopes + full.over_area(full.hoop, full.hoop)), shear.values)
        + _product(area, shear.slopes)
    )
    vertical = (
        _product(reduced.over_area(reduced.value, reduced.value), lame.slopes)
        + _product(2 * area, shear.slopes)
        + _product(slopes, shear.values)
    )
    coupling = _product(reduced.over_area(dilatation, reduced.value), lame.mixed)
    coupling = coupling + _product(full.over_area(full.value, full.slope), shear.mixed.T.tocsr())

    rim = _at_last_node(area.shape[0]) * (2 * np.pi * radii[-1])
    dashpots = [
        _product(rim, side) + _product(area, base)
        for side, base in zip(profile.side_dashpots, profile.base_dashpots, strict=True)
    ]
    mass = _product(area, profile.mass)
    return Matrices(
        stiffness=sparse.block_array([[radial, coupling], [coupling.T.tocsr(), vertical]], format="csr"),
        dashpots=sparse.block_diag(dashpots, format="csr"),
        mass=sparse.block_diag([mass, mass], format="csr"),
    )


def pressure_shares(radii: Floats) -> Floats:
    """Returns the nodal forces of a unit load spread evenly over the disc that `radii` divide."""
    rings = Rings(radii, _FULL)
    shares: Floats = rings.value.T @ (rings.weights * 2 * rings.places) / radii[-1] ** 2
    return shares


def _product(radial: Sparse, vertical: Sparse) -> Sparse:
    return sparse.csr_array(sparse.kron(radial, vertical, format="csr"))


def _at_last_node(nodes: int) -> Sparse:
    return sparse.csr_array(([1.0], ([nodes - 1], [nodes - 1])), shape=(nodes, nodes))
