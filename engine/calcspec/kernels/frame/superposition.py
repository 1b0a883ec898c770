"""This module adds load cases that stand on the supports to others that stand on the distributed springs.

A buried box carries its static loads on a ground reaction that is given, and an earthquake on springs. The two
systems are solved on one mesh, so their forces add up exactly at every point of a member.
"""

from copy import copy
from dataclasses import replace

import numpy as np

from calcspec.kernels.arrays import Flags
from calcspec.kernels.frame.analysis import FrameAnalysis, analyse
from calcspec.kernels.frame.loading import Loading
from calcspec.kernels.frame.stability import refuse_mechanism
from calcspec.kernels.frame.structure import Structure


def superposed(structure: Structure, loading: Loading) -> FrameAnalysis:
    """Analyses the frame. Unless some cases are `on_springs`, the supports and the springs carry every case together."""
    if not loading.on_springs.any():
        refuse_mechanism(structure)
        return analyse(structure, loading)
    # `decay` is left as it is, so that both systems get the same mesh.
    held = _part(replace(structure, beds=0 * structure.beds), loading, ~loading.on_springs)
    unsupported = replace(structure, fixed=np.zeros_like(structure.fixed), springs=0 * structure.springs)
    bedded = _part(unsupported, loading, loading.on_springs)
    mesh = copy(bedded.mesh)
    mesh.load = held.mesh.load + bedded.mesh.load
    return FrameAnalysis(
        structure=structure,
        loading=loading,
        mesh=mesh,
        displacements=held.displacements + bedded.displacements,
        reactions=held.reactions,
        polynomials=held.polynomials + bedded.polynomials,
        scales=np.maximum(held.scales, bedded.scales),
        spring_forces=bedded.spring_forces,
        totals=held.totals + bedded.totals,
        imbalance=max(held.imbalance, bedded.imbalance),
        error=max(held.error, bedded.error),
    )


def _part(structure: Structure, loading: Loading, cases: Flags) -> FrameAnalysis:
    """Analyses the share that these load cases have in every combination."""
    refuse_mechanism(structure)
    factors = loading.factors * cases[:, None]
    on_joints = loading.on_joints[:, :, : len(cases)] @ factors
    return analyse(structure, replace(loading, factors=factors, on_joints=on_joints))
