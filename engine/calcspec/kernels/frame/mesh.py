"""This module divides members so that the beam's differential equations can be summed as power series.

The state of a section is (u, v, rotation, N, V, M), in the member's axes. A member on distributed springs
is cut into equal *elements* no longer than its characteristic length: the series then reaches rounding
error in a few terms, and nothing grows exponentially. Elements are cut again into *stretches* where loads
begin and end. Stretches add no unknowns, so they may be as short as they like.
"""

from collections.abc import Iterator

import numpy as np

from calcspec.kernels.arrays import Floats, Indices, run_starts, spread
from calcspec.kernels.frame.loading import MOST_LOADED_STRETCHES, MOST_RESULTS, Loading, refuse_past
from calcspec.kernels.frame.structure import Structure

ALONG, ACROSS, ROTATION, AXIAL, SHEAR, MOMENT = range(6)

_TERMS_ON_SPRINGS = 22
_TERMS_WITHOUT_SPRINGS = 6


class FrameMesh:
    def __init__(self, structure: Structure, loading: Loading) -> None:
        self.terms = _TERMS_ON_SPRINGS if structure.decay.any() else _TERMS_WITHOUT_SPRINGS
        self._slopes = _slopes(structure)
        self.divisions = _divisions(structure, len(loading.names))
        self.element_member, element_rank = spread(self.divisions)
        self.element_length = (structure.length / self.divisions)[self.element_member]

        # Complex numbers sort by real part first, so (member, fraction of its length) is a single key.
        loads = loading.on_members
        element_starts = self.element_member + 1j * element_rank / self.divisions[self.element_member]
        load_ends = loads.member[:, None] + 1j * loads.reach
        cuts = np.unique(np.concatenate([element_starts, load_ends[loads.reach < 1]]))
        refuse_past(len(cuts) * len(loading.names), MOST_RESULTS, "stretches of member × cases")
        self.member: Indices = cuts.real.astype(np.intp)
        self.element: Indices = np.searchsorted(element_starts, cuts, side="right") - 1
        following = np.append(cuts.imag[1:], 0.0)
        reach = np.stack([cuts.imag, np.where(following == 0, 1.0, following)], axis=1)
        self.start: Floats = reach[:, 0] * structure.length[self.member]
        self.length: Floats = (reach[:, 1] - reach[:, 0]) * structure.length[self.member]
        self.load = _stretch_loads(loading, reach, np.searchsorted(cuts, load_ends))
        """The load is indexed by term (first value, rise over the stretch), stretch, direction (along, across) and case."""

    def stretch_at(self, member: Indices, distance: Floats) -> tuple[Indices, Floats]:
        """Returns the stretch that lies at each distance from a member's start, and the fraction of it reached there."""
        stretch = np.searchsorted(self.member + 1j * self.start, member + 1j * distance, side="right") - 1
        return stretch, (distance - self.start[stretch]) / self.length[stretch]

    def transfer(self) -> Floats:
        """Returns the matrix of each unloaded element, from the state at its start to that at its end."""
        identity = np.tile(np.eye(6), (len(self.element_member), 1, 1))
        return sum(self._series(self.element_member, self.element_length, identity), np.zeros_like(identity))

    def march(self, element_starts: Floats) -> tuple[Floats, Floats]:
        """Takes each loaded element's first state, and gives the first state of each stretch and the element's last state."""
        first = run_starts(self.element)
        counts = np.bincount(self.element)
        state = element_starts.copy()
        starts = np.empty((len(self.member), *state.shape[1:]))
        for rank in range(counts.max()):
            going = np.flatnonzero(counts > rank)
            here = first[going] + rank
            starts[here] = state[going]
            state[going] = sum(
                self._series(self.member[here], self.length[here], starts[here], self.load[:, here])
            )
        return starts, state

    def polynomials(self, element_starts: Floats) -> Floats:
        """Returns the state in powers of the fraction of each stretch: by power, stretch, component and case."""
        starts, _ = self.march(element_starts)
        return np.stack(list(self._series(self.member, self.length, starts, self.load)))

    def _series(
        self, member: Indices, length: Floats, term: Floats, load: Floats | None = None
    ) -> Iterator[Floats]:
        slopes = self._slopes[member]
        for power in range(self.terms):
            yield term
            term = slopes @ term
            if load is not None and power < len(load):
                term[:, AXIAL] -= load[power, :, ALONG]
                term[:, SHEAR] += load[power, :, ACROSS]
            term *= length[:, None, None] / (power + 1)


def _slopes(structure: Structure) -> Floats:
    """Returns the matrix of each member, from the state to its derivative."""
    slopes = np.zeros((len(structure.length), 6, 6))
    slopes[:, ALONG, AXIAL] = 1 / (structure.E * structure.A)
    slopes[:, AXIAL, ALONG] = structure.beds[:, ALONG]
    slopes[:, ACROSS, ROTATION] = 1
    slopes[:, ROTATION, MOMENT] = 1 / (structure.E * structure.I)
    slopes[:, MOMENT, SHEAR] = 1
    slopes[:, SHEAR, ACROSS] = -structure.beds[:, ACROSS]
    return slopes


def _divisions(structure: Structure, cases: int) -> Indices:
    divisions = np.maximum(np.ceil(structure.decay * structure.length), 1)
    refuse_past(divisions.sum() * cases, MOST_RESULTS, "stretches of member × cases")
    return np.asarray(divisions, dtype=np.intp)


def _stretch_loads(loading: Loading, reach: Floats, covered: Indices) -> Floats:
    loads = loading.on_members
    counts = covered[:, 1] - covered[:, 0]
    refuse_past(counts.sum(), MOST_LOADED_STRETCHES, "loaded stretches of member")
    load, rank = spread(counts)
    stretch = covered[load, 0] + rank
    fraction = (reach[stretch] - loads.reach[load, :1]) / np.diff(loads.reach)[load]
    intensity = loads.intensity[load, :1] + fraction * np.diff(loads.intensity)[load]
    by_case = np.zeros((len(reach), len(loading.factors), 2, 2))
    np.add.at(by_case, (stretch, loads.case[load]), intensity[:, :, None] * loads.direction[load, None, :])
    start, end = by_case.transpose(2, 0, 3, 1) @ loading.factors
    return np.stack([start, end - start])
