"""This module finds mechanisms from geometry alone, so that no contrast of stiffness can hide one or look like one.

Members that are rigidly joined move as one body. Hinges, supports and springs each forbid some movement of
the bodies; a mechanism is a movement that none of them forbids.
"""

from collections import deque
from typing import NamedTuple

import numpy as np

from calcspec.diagnostics import fault
from calcspec.kernels.arrays import Floats, Indices, sum_by
from calcspec.kernels.frame.structure import Structure
from calcspec.kernels.solving import assembled_solver

_LOOSE = 1e-9
_found_stable: deque[list[bytes]] = deque(maxlen=8)
"""A study, a goal seek and a sweep solve the same frame again and again, with other loads and stiffnesses."""


class _Measures(NamedTuple):
    """Each row measures one movement. It weighs six unknowns, which belong to one body or to two."""

    unknowns: Indices
    weights: Floats

    def of(self, movement: Floats) -> Floats:
        return np.asarray((self.weights * movement[self.unknowns]).sum(axis=1))

    def less(self, other: "_Measures") -> "_Measures":
        """Returns the difference of two measures, each of which is of one body."""
        unknowns = np.hstack([self.unknowns[:, :3], other.unknowns[:, :3]])
        return _Measures(unknowns, np.hstack([self.weights[:, :3], -other.weights[:, :3]]))


class _Bodies:
    """Each body moves in x and y and turns about its centre; turns are scaled to be of the same order."""

    def __init__(self, structure: Structure) -> None:
        joints, members = len(structure.points), len(structure.length)
        member, end = np.nonzero(~structure.hinges)
        body = _joined(joints + members, structure.ends[member, end], joints + member)
        self.count, self.of_joint, self.of_member = int(body.max()) + 1, body[:joints], body[joints:]
        owner = np.concatenate([self.of_joint, np.repeat(self.of_member, 2)])
        points = np.concatenate([structure.points, structure.points[structure.ends.ravel()]])
        self.centre = sum_by(owner, points, self.count) / np.bincount(owner)[:, None]
        self.radius = np.full(self.count, structure.length.min() / 2)
        np.maximum.at(self.radius, owner, np.linalg.norm(points - self.centre[owner], axis=1))

    def shift(self, body: Indices, points: Floats, direction: Floats) -> _Measures:
        """Returns rows that give the movement of points of bodies in a direction."""
        arm = (points - self.centre[body]) / self.radius[body, None]
        dx, dy = np.broadcast_to(direction, arm.shape).T
        return self._rows(body, np.stack([dx, dy, arm[:, 0] * dy - arm[:, 1] * dx], axis=1))

    def turn(self, body: Indices) -> _Measures:
        return self._rows(body, np.tile([0.0, 0.0, 1.0], (len(body), 1)))

    def _rows(self, body: Indices, weights: Floats) -> _Measures:
        unknowns = 3 * body[:, None] + np.arange(3)
        return _Measures(np.tile(unknowns, 2), np.hstack([weights, np.zeros_like(weights)]))


def _joined(count: int, ones: Indices, others: Indices) -> Indices:
    """Numbers the groups that the links from `ones` to `others` make of `count` things."""
    leaders = list(range(count))

    def leader(thing: int) -> int:
        while leaders[thing] != thing:
            leaders[thing] = leaders[leaders[thing]]
            thing = leaders[thing]
        return thing

    for one, other in zip(ones.tolist(), others.tolist(), strict=True):
        leaders[leader(other)] = leader(one)
    return np.unique([leader(thing) for thing in range(count)], return_inverse=True)[1]


def refuse_mechanism(structure: Structure) -> None:
    parts = structure.points, structure.ends, structure.hinges, structure.held, structure.beds > 0
    if (geometry := [each.tobytes() for each in parts]) in list(_found_stable):
        return
    bodies = _Bodies(structure)
    movement = _free_movement(_restraints(structure, bodies), 3 * bodies.count)
    if movement is None:
        _found_stable.append(geometry)
        return
    shifts = np.abs(
        [bodies.shift(bodies.of_joint, structure.points, axis).of(movement) for axis in np.eye(2)]
    ).T
    joint, axis = divmod(int(np.argmax(shifts >= shifts.max() * (1 - 1e-6))), 2)
    x, y = structure.points[joint]
    raise fault(
        f"the frame is a mechanism: joint {structure.joint_ids[joint]}, at ({x:g} m, {y:g} m), "
        f"is free to move in {'xy'[axis]}",
        hint="add a support, a spring or a member that holds it, or take away a hinge",
    )


def _restraints(structure: Structure, bodies: _Bodies) -> _Measures:
    points, held = structure.points, structure.held
    hinged, end = np.nonzero(structure.hinges)
    hinge = structure.ends[hinged, end]
    rows = [bodies.turn(bodies.of_joint[held[:, 2] | structure.pins])]
    for axis, direction in enumerate(np.eye(2)):
        rows.append(bodies.shift(bodies.of_joint[held[:, axis]], points[held[:, axis]], direction))
        at_member = bodies.shift(bodies.of_member[hinged], points[hinge], direction)
        rows.append(at_member.less(bodies.shift(bodies.of_joint[hinge], points[hinge], direction)))
        bedded = structure.beds[:, axis] > 0
        for joint in structure.ends[bedded].T:
            rows.append(bodies.shift(bodies.of_member[bedded], points[joint], structure.axes[bedded, axis]))
    return _Measures(np.vstack([each.unknowns for each in rows]), np.vstack([each.weights for each in rows]))


def _free_movement(restraints: _Measures, count: int) -> Floats | None:
    """Finds the movement that the restraints resist least, by inverse iteration."""
    unknowns, weights = restraints
    scale = np.maximum(sum_by(unknowns.ravel(), weights.ravel() ** 2, count), 1.0)
    blocks = weights[:, :, None] * weights[:, None, :]
    solve = assembled_solver(unknowns, blocks, 1e-13 * scale, np.arange(count))
    # The start must have a part of every movement, so it follows no pattern that a frame could share.
    movement = np.sin(np.arange(1.0, count + 1) ** 2)
    for _ in range(8):
        movement = solve((scale * movement)[:, None])[:, 0]
        movement /= np.sqrt(scale @ movement**2)
    return movement if np.linalg.norm(restraints.of(movement)) < _LOOSE else None
