"""This module finds the dynamic stiffness of the ground that lies beyond the mesh: outside it, or under it.

The dense algebra here is scipy's, as is the sparse solver. numpy has its own BLAS threads, and taking turns
between the two sets doubles the time.
"""

from __future__ import annotations

import numpy as np
from scipy.linalg import eig, lu_factor, lu_solve
from scipy.linalg.blas import zgemm
from scipy.special import hankel2e

from calcspec.diagnostics import fault
from calcspec.kernels.arrays import Flags
from calcspec.kernels.ground.elements import Matrices, Profile, dense
from calcspec.kernels.ground.model import Complexes, GroundModel

_LEAST_ROOT = 1e-7
"""This is kR for the root k = 0 of a static load on a roller base. The stiffness has a limit there."""
_NEARLY_REAL = 0.02
_MOST_DOUBLINGS = 60


class TransmittingSide:
    """This is the layered ground from r = R outwards, as the sum of all the outgoing modes of the mesh's own rows.

    A mode is u_r = U·H₁(kr), u_z = W·H₀(kr), with (k²Ar + Cr)U + kBW = 0 and kBᵀU + (k²Az + Cz)W = 0.
    """

    def __init__(self, model: GroundModel, profile: Profile, free: Flags) -> None:
        """`free` marks the radial, then the vertical displacements of one line of nodes."""
        self.width = model.width
        self.has_tail = model.base == "halfspace"
        u, w = np.flatnonzero(free[0]), np.flatnonzero(free[1])
        uu, uw, wu, ww = np.ix_(u, u), np.ix_(u, w), np.ix_(w, u), np.ix_(w, w)
        lame, shear = profile.lame, profile.shear
        self.a_r = dense(lame.values + 2 * shear.values)[uu]
        self.a_z = dense(shear.values)[ww]
        self.hoop = dense(shear.values)[uu]
        self.lame_mixed = dense(lame.mixed)[uw]
        self.shear_mixed = dense(shear.mixed)[wu]
        self.b = self.lame_mixed - self.shear_mixed.T
        self.d_r = dense(shear.slopes)[uu]
        self.d_z = dense(lame.slopes + 2 * shear.slopes)[ww]
        self.mass_r, self.mass_z = dense(profile.mass)[uu], dense(profile.mass)[ww]
        self.dashpot_r = dense(profile.base_dashpots[0])[uu]
        self.dashpot_z = dense(profile.base_dashpots[1])[ww]

    def stiffness(self, omega: float) -> Complexes:
        k, u, w = self._outgoing_modes(omega)
        # Each mode is divided by its H₁, since the functions themselves underflow.
        ratio = hankel2e(0, k * self.width) / hankel2e(1, k * self.width)
        displacements = np.vstack([u, w * ratio])
        radial = (k * _product(self.a_r, u) + _product(self.lame_mixed, w)) * ratio
        radial -= 2 / self.width * _product(self.hoop, u)
        forces = np.vstack([radial, _product(self.shear_mixed, u) - k * _product(self.a_z, w)])
        return -2 * np.pi * self.width * _solve(displacements.T, forces.T).T

    def _outgoing_modes(self, omega: float) -> tuple[Complexes, Complexes, Complexes]:
        c_r = self.d_r + 1j * omega * self.dashpot_r - omega**2 * self.mass_r
        c_z = self.d_z + 1j * omega * self.dashpot_z - omega**2 * self.mass_z
        zeros, length = np.zeros_like(self.b), self.width
        # With Y = kR·W the problem is linear in k².
        a = np.block([[self.a_r, zeros], [self.b.T * length, self.a_z]])
        c = np.block([[c_r, self.b / length], [zeros.T, c_z]])
        # The roots span many powers of ten. Inverting about the middle keeps both ends accurate, and an
        # ordinary eigenproblem is several times faster than a generalised one.
        shift = 1j / length**2
        shifted = c + shift * a
        scale = 1 / np.sqrt(abs(c.diagonal()) + abs(shift * a.diagonal()))
        scales = np.outer(scale, scale)
        inverses, vectors = eig(_solve(shifted * scales, a * scales))
        vectors = vectors * scale[:, None]

        k = -1j * np.sqrt(1 / inverses - shift)
        k = np.where(abs(k) * length < _LEAST_ROOT, -1j * _LEAST_ROOT / length, k)
        u, w = vectors[: len(c_r)], vectors[len(c_r) :] / (k * length)
        if self.has_tail and omega > 0:
            direction = np.where(self._travels_inwards(k, u, w), -1, 1)
            k, w = k * direction, w * direction
        return k, u, w

    def _travels_inwards(self, k: Complexes, u: Complexes, w: Complexes) -> Flags:
        """Finds the modes whose group velocity overrules Im k < 0.

        In lightly damped ground the mesh's error in complex thicknesses can outweigh the damping, and push
        a surface wave's root across the real axis.
        """

        def form(left: Complexes, matrix: Complexes, right: Complexes) -> Complexes:
            return np.asarray((left * _product(matrix, right)).sum(axis=0))

        flux = k * (form(u, self.a_r, u) + form(w, self.a_z, w)) + form(u, self.b, w)
        velocity = flux / (form(u, self.mass_r, u) + form(w, self.mass_z, w))
        return (abs(k.imag) < _NEARLY_REAL * abs(k.real)) & (velocity.real < -4 * abs(velocity.imag))


class EndlessColumn:
    """This is the half-space under a model with a finite side: one row of elements, repeated without end.

    Complex thicknesses would not do here, because a column carries waves whose crests and energy travel in
    opposite directions, and they would amplify those.
    """

    def __init__(self, row: Matrices) -> None:
        """`row` has the unknowns of its top, middle and bottom lines of nodes, in that order."""
        self.row = row

    def stiffness(self, omega: float) -> Complexes:
        row = self.row.dynamic_stiffness(omega).toarray()
        top, middle, bottom = np.split(np.arange(len(row)), 3)
        ends = np.concatenate([top, bottom])
        link = row[np.ix_(middle, ends)]
        slab = row[np.ix_(ends, ends)] - _product(link.T, _solve(row[np.ix_(middle, middle)], link))
        size = len(top)
        upper, coupling, lower = slab[:size, :size], slab[:size, size:], slab[size:, size:]
        negligible = 1e-12 * abs(coupling).max()
        # Each pass stacks the slab on a copy of itself, until its top no longer feels its bottom.
        for _ in range(_MOST_DOUBLINGS):
            from_top, from_bottom = np.hsplit(_solve(lower + upper, np.hstack([coupling.T, coupling])), 2)
            upper, lower = upper - _product(coupling, from_top), lower - _product(coupling.T, from_bottom)
            coupling = -_product(coupling, from_bottom)
            if abs(coupling).max() < negligible:
                return np.asarray(upper, complex)
        raise fault(
            f"at {omega / (2 * np.pi):g} Hz the column of ground under the model has next to no stiffness",
            hint="raise the frequency, or make `side` transmitting",
        )


def _solve(matrix: Complexes, right: Complexes) -> Complexes:
    return np.asarray(lu_solve(lu_factor(matrix), right), complex)


def _product(left: Complexes, right: Complexes) -> Complexes:
    return np.asarray(zgemm(1, left, right), complex)
