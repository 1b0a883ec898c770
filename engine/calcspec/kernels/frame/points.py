"""This module gives movements and forces at points that a spec names, which need no joint."""

from typing import Any

import numpy as np
from numpy.polynomial.polynomial import polyval
from numpy.typing import NDArray

from calcspec.kernels.arrays import Floats, Indices, without_residue
from calcspec.kernels.frame.analysis import FrameAnalysis
from calcspec.kernels.frame.loading import MOST_RESULTS, refuse_past
from calcspec.kernels.frame.mesh import AXIAL, MOMENT, SHEAR
from calcspec.kernels.frame.structure import Structure
from calcspec.kernels.rows import InputRows

_TOLERANCE = 1e-6
"""The tolerance is a share of the frame's size."""


def point_columns(analysis: FrameAnalysis, points: InputRows) -> dict[str, NDArray[Any]]:
    """Each array broadcasts to (point, case)."""
    structure, names = analysis.structure, points.texts("name")
    points.refuse_repeats(names, "the point `{}` is defined more than once", "give each its own `name`")
    refuse_past(len(points) * len(structure.length), 10 * MOST_RESULTS, "points × members")
    refuse_past(len(points) * len(analysis.loading.names), MOST_RESULTS, "points × cases")
    member, s = _places(structure, points)
    state = states_at(analysis, member, s)
    state[:, :2] = structure.axes[member].mT @ state[:, :2]
    state = without_residue(state, analysis.scales)
    components = {"ux": 0, "uy": 1, "N": AXIAL, "V": SHEAR, "M": MOMENT}
    return {"name": np.array(names, dtype=object)[:, None]} | {
        name: state[:, component] for name, component in components.items()
    }


def states_at(analysis: FrameAnalysis, member: Indices, distance: Floats) -> Floats:
    """Returns the state at these distances from the members' starts, by place, component and case."""
    stretch, fraction = analysis.mesh.stretch_at(member, distance)
    states: Floats = polyval(fraction[:, None, None], analysis.polynomials[:, stretch], tensor=False)
    return states


def _places(structure: Structure, points: InputRows) -> tuple[Indices, Floats]:
    """Returns the first member of its group on which each point lies, and the distance from that member's start."""
    group = points.find_names("group", structure.group_names, "group")
    offsets = points.side_by_side("x", "y")[:, None] - structure.points[structure.ends[:, 0]]
    along, across = np.einsum("mij,pmj->ipm", structure.axes, offsets)
    nearest = np.clip(along, 0, structure.length)
    is_on = np.hypot(along - nearest, across) <= _TOLERANCE * structure.size
    is_on &= structure.group == group[:, None]
    points.refuse(~is_on.any(axis=1), "the point lies on no member of its group", "look at its `x` and `y`")
    member = is_on.argmax(axis=1)
    return member, nearest[np.arange(len(member)), member]
