"""This module applies the stiffness method to exact elements, and checks the equilibrium."""

from dataclasses import dataclass

import numpy as np

from calcspec.diagnostics import fault
from calcspec.kernels.arrays import Floats, Indices, run_starts, sum_by, without_residue
from calcspec.kernels.frame.loading import Loading
from calcspec.kernels.frame.mesh import AXIAL, MOMENT, ROTATION, FrameMesh
from calcspec.kernels.frame.structure import Structure
from calcspec.kernels.solving import SINGULAR, assembled_solver

_WORST_ERROR = 1e-4
_END_FORCE_SIGNS = np.array([-1.0, 1, -1, 1, -1, 1])[:, None]
"""These signs turn (N, V, M) at an element's start and end into the forces that its nodes put on it."""


@dataclass(frozen=True)
class FrameAnalysis:
    """The last axis of each array runs over `loading.names`."""

    structure: Structure
    loading: Loading
    mesh: FrameMesh
    displacements: Floats
    reactions: Floats
    polynomials: Floats
    scales: Floats
    """This is the order of magnitude of each component of the state."""
    spring_forces: Floats
    """This is what each member's distributed springs put on it, in x and y."""
    totals: Floats
    """These are the loads, support reactions and spring forces, each in x, in y and as a moment about the origin."""
    imbalance: float
    error: float
    """This is the greater of `imbalance` and the share of the forces that rounding may have spoilt."""


def analyse(structure: Structure, loading: Loading) -> FrameAnalysis:
    mesh = FrameMesh(structure, loading)
    joints, cases = len(structure.points), len(loading.names)
    unknowns, count = _number_unknowns(structure, mesh)
    to_local = np.tile(np.eye(6), (len(unknowns), 1, 1))
    to_local[:, :2, :2] = to_local[:, 3:5, 3:5] = structure.axes[mesh.element_member]
    from_movement, from_load = _section_forces(mesh, cases)
    to_nodes = to_local.mT * _END_FORCE_SIGNS.T
    stiffnesses = to_nodes @ from_movement @ to_local
    load = -sum_by(unknowns.ravel(), (to_nodes @ from_load).reshape(-1, cases), count)
    load[: 3 * joints] += loading.on_joints.reshape(-1, cases)

    movement = _movement(structure, unknowns, stiffnesses, load)
    local = to_local @ movement[unknowns]
    sections = from_movement @ local + from_load
    polynomials = mesh.polynomials(np.concatenate([local[:, :3], sections[:, :3]], axis=1))
    displacements = movement[: 3 * joints].reshape(joints, 3, cases)
    resisted = sum_by(unknowns.ravel(), (stiffnesses @ movement[unknowns]).reshape(-1, cases), count)
    reactions = np.where(
        structure.fixed[:, :, None],
        (resisted - load)[: 3 * joints].reshape(joints, 3, cases),
        -structure.springs[:, :, None] * displacements,
    )

    line_loads = _resultants(structure, mesh, mesh.load)
    springs = _resultants(structure, mesh, -structure.beds[mesh.member, :, None] * polynomials[:, :, :2])
    applied = np.concatenate([line_loads, _about(structure.points[0], structure.points, loading.on_joints)])
    sources = applied, _about(structure.points[0], structure.points, reactions), springs
    totals = np.stack([source.sum(axis=0) for source in sources])
    arms = np.array([1, 1, structure.size])[:, None]
    scales = _scales(structure, mesh, polynomials, loading.on_joints)
    gross = np.maximum(sum(np.abs(source / arms).sum(axis=(0, 1)) for source in sources), scales[AXIAL])
    imbalance = float(np.abs(totals.sum(axis=0) / arms / gross).max())
    rounding = np.finfo(float).eps * (np.abs(from_movement) @ np.abs(to_local) @ np.abs(movement[unknowns]))
    error = float(np.maximum(imbalance, (rounding / np.tile(scales[AXIAL:], (2, 1))).max()))
    if not error <= _WORST_ERROR:
        raise _ill_conditioned()
    return FrameAnalysis(
        structure=structure,
        loading=loading,
        mesh=mesh,
        displacements=without_residue(displacements, scales[:AXIAL]),
        reactions=without_residue(reactions, scales[AXIAL:]),
        polynomials=polynomials,
        scales=scales,
        spring_forces=without_residue(sum_by(mesh.member, springs[:, :2], len(structure.length)), gross),
        totals=without_residue(_about(np.zeros(2), structure.points[:1], totals), gross * arms),
        imbalance=imbalance,
        error=error,
    )


def _ill_conditioned() -> Exception:
    return fault(
        "the frame is so nearly a mechanism, or its stiffnesses differ so widely, that rounding would spoil "
        "the forces",
        hint="look for a very soft spring, a very short member, or a huge `E`, `A` or `I`; "
        "a member 10,000 times as stiff as its neighbours is as good as rigid",
    )


def _number_unknowns(structure: Structure, mesh: FrameMesh) -> tuple[Indices, int]:
    """Returns the six unknowns of each element. Joints come first, then inner nodes, then the rotations of hinges."""
    first = run_starts(mesh.element_member)
    last = first + mesh.divisions - 1
    inner = len(structure.points) + np.arange(len(mesh.element_member)) - mesh.element_member
    nodes = np.stack([inner - 1, inner], axis=1)
    nodes[first, 0], nodes[last, 1] = structure.ends.T
    unknowns = (3 * nodes[:, :, None] + np.arange(3)).reshape(-1, 6)
    count = 3 * (len(structure.points) + len(nodes) - len(first))
    member, end = np.nonzero(structure.hinges)
    unknowns[np.where(end, last[member], first[member]), 3 * end + ROTATION] = count + np.arange(len(member))
    return unknowns, count + len(member)


def _section_forces(mesh: FrameMesh, cases: int) -> tuple[Floats, Floats]:
    """Returns (N, V, M) at both ends of each element, for unit movements of the ends and for the load alone."""
    transfer = mesh.transfer()
    _, loaded = mesh.march(np.zeros((len(transfer), 6, cases)))
    identity = np.broadcast_to(np.eye(3), (len(transfer), 3, 3))
    gap = np.concatenate([-transfer[:, :3, :3], identity, -loaded[:, :3]], axis=2)
    start = np.linalg.solve(transfer[:, :3, 3:], gap)
    end = transfer[:, 3:, 3:] @ start + np.concatenate(
        [transfer[:, 3:, :3], 0 * identity, loaded[:, 3:]], axis=2
    )
    both = np.concatenate([start, end], axis=1)
    return both[:, :, :6], both[:, :, 6:]


def _movement(structure: Structure, unknowns: Indices, stiffnesses: Floats, load: Floats) -> Floats:
    beyond_joints = (0, len(load) - structure.fixed.size)
    known = structure.fixed.copy()
    known[structure.pins, ROTATION] = True
    free = np.flatnonzero(~np.pad(known.ravel(), beyond_joints))
    movement = np.zeros_like(load)
    if len(free):
        springs = np.pad(structure.springs.ravel(), beyond_joints)
        try:
            movement[free] = assembled_solver(unknowns, stiffnesses, springs, free)(load[free])
        except SINGULAR:
            raise _ill_conditioned() from None
    return movement


def _about(pivot: Floats, points: Floats, forces: Floats) -> Floats:
    """Returns the forces (x, y, moment) at points, with their moments taken about `pivot`."""
    arm = (points - pivot)[:, :, None]
    moved = forces.copy()
    moved[:, 2] += arm[:, 0] * forces[:, 1] - arm[:, 1] * forces[:, 0]
    return moved


def _resultants(structure: Structure, mesh: FrameMesh, pressure: Floats) -> Floats:
    """Returns the resultant of a line load on each stretch. Moments are about the first joint, as the origin may be far off."""
    powers = np.arange(len(pressure))
    length = mesh.length[:, None, None]
    force = np.tensordot(1 / (powers + 1), pressure, 1) * length
    moment = np.tensordot(1 / (powers + 2), pressure[:, :, 1:], 1) * length**2
    forces = np.concatenate([structure.axes[mesh.member].mT @ force, moment], axis=1)
    return _about(structure.points[0], structure.place(mesh.member, mesh.start), forces)


def _scales(structure: Structure, mesh: FrameMesh, polynomials: Floats, on_joints: Floats) -> Floats:
    length = structure.length.max()
    bound = np.abs(polynomials).sum(axis=0).max(axis=0)
    shift = np.maximum(bound[:ROTATION].max(axis=0), bound[ROTATION] * length)
    forces = [
        bound[AXIAL:MOMENT].max(axis=0),
        bound[MOMENT] / structure.size,
        np.abs(mesh.load * mesh.length[:, None, None]).max(axis=(0, 1, 2)),
        np.abs(on_joints / np.array([1, 1, structure.size])[:, None]).max(axis=(0, 1)),
    ]
    force = np.maximum(np.max(forces, axis=0), np.finfo(float).tiny)
    return np.stack([shift, shift, shift / length, force, force, np.maximum(bound[MOMENT], force * length)])
