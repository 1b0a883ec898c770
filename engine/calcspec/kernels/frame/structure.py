"""This module holds the joints, members and supports, checked and indexed from 0."""

from dataclasses import dataclass

import numpy as np

from calcspec.diagnostics import fault
from calcspec.kernels.arrays import Flags, Floats, Indices
from calcspec.kernels.rows import InputRows

MOST_MEMBERS = 20_000


@dataclass(frozen=True)
class Structure:
    joint_ids: Indices
    points: Floats
    member_ids: Indices
    ends: Indices
    """These are the start and end joint of each member. `hinges` has the same shape."""
    hinges: Flags
    length: Floats
    axes: Floats
    """For each member, these are the unit vectors along it and across it, as rows."""
    E: Floats
    A: Floats
    I: Floats  # noqa: E741
    beds: Floats
    """These are the distributed springs along and across each member."""
    decay: Floats
    """This is the inverse of each member's characteristic length on its springs, which sets how finely it is divided."""
    shear_range: Floats
    """These are the distances from each member's start between which its shear is taken."""
    group_names: list[str]
    group: Indices
    supported: Indices
    fixed: Flags
    """This says whether each joint is fixed in x, y and rotation. `springs` has the same shape."""
    springs: Floats

    @property
    def size(self) -> float:
        return float(np.ptp(self.points, axis=0).max())

    @property
    def has_shear_sections(self) -> bool:
        return bool((np.diff(self.shear_range)[:, 0] < self.length).any())

    @property
    def held(self) -> Flags:
        return self.fixed | (self.springs > 0)

    @property
    def pins(self) -> Flags:
        """Marks the joints where every member is hinged and no support resists rotation. They have no rotation to solve for."""
        pins = ~self.held[:, 2]
        pins[self.ends[~self.hinges]] = False
        return pins

    def place(self, member: Indices, distance: Floats) -> Floats:
        """Returns the points at these distances from the members' starts."""
        points: Floats = self.points[self.ends[member, 0]] + distance[..., None] * self.axes[member, 0]
        return points


def read_structure(
    joints: InputRows, members: InputRows, supports: InputRows, shear_sections: InputRows
) -> Structure:
    if not 1 <= len(members) <= MOST_MEMBERS:
        raise fault(f"a frame needs from 1 to {MOST_MEMBERS:,} members, and this has {len(members):,}")
    joint_ids, points = joints.ids("joint"), joints.side_by_side("x", "y")
    ends = np.stack([members.find_ids(end, joint_ids, "joint") for end in ("start", "end")], axis=1)
    span = points[ends[:, 1]] - points[ends[:, 0]]
    length = np.hypot(span[:, 0], span[:, 1])
    members.refuse(
        length <= 1e-9 * length.max(), "the member has no length", "its joints must lie at different places"
    )
    members.refuse_repeats(
        [f"{low} and {high}" for low, high in np.sort(joint_ids[ends]).tolist()],
        "more than one member joins joints {}",
        "keep one, with the sum of their stiffnesses if both are real",
    )
    if (loose := ~np.isin(np.arange(len(joints)), ends)).any():
        joints.refuse(
            joint_ids == joint_ids[loose][0],
            f"joint {joint_ids[loose][0]} is loose, since no member reaches it",
            "connect it or remove it; a member joins only its `start` and its `end`",
        )
    cos, sin = (span / length[:, None]).T
    group_names = list(dict.fromkeys(members.texts("group")))

    supported = supports.find_ids("joint", joint_ids, "joint")
    supports.refuse_repeats(
        joint_ids[supported].tolist(), "joint {} is supported more than once", "put its restraints in one row"
    )
    fixed, springs = np.zeros((len(joints), 3), dtype=bool), np.zeros((len(joints), 3))
    fixed[supported] = supports.flags("fix_x", "fix_y", "fix_rotation")
    springs[supported] = supports.springs("kx", "ky", "k_rotation")
    member_ids = members.ids("member")
    modulus, area, inertia = map(members.positive, "EAI")
    beds = members.springs("k_along", "k_across")
    return Structure(
        joint_ids=joint_ids,
        points=points,
        member_ids=member_ids,
        ends=ends,
        hinges=members.flags("hinge_start", "hinge_end"),
        length=length,
        axes=np.stack([cos, sin, -sin, cos], axis=1).reshape(-1, 2, 2),
        E=modulus,
        A=area,
        I=inertia,
        beds=beds,
        decay=np.maximum(
            (beds[:, 0] / (modulus * area)) ** 0.5, (beds[:, 1] / (4 * modulus * inertia)) ** 0.25
        ),
        shear_range=_shear_range(shear_sections, member_ids, length),
        group_names=group_names,
        group=members.find_names("group", group_names, "group"),
        supported=supported,
        fixed=fixed,
        springs=springs,
    )


def _shear_range(rows: InputRows, member_ids: Indices, length: Floats) -> Floats:
    member = rows.find_ids("member", member_ids, "member")
    rows.refuse_repeats(
        member_ids[member].tolist(), "member {} is given more than once", "put both its ends in one row"
    )
    insets = np.zeros((len(length), 2))
    insets[member] = given = rows.side_by_side("from_start", "from_end")
    rows.refuse(
        (given < 0).any(axis=1) | (given.sum(axis=1) >= length[member] * (1 - 1e-9)),
        "the two sections leave no part of the member between them",
        "give distances that are not negative, and together less than the member's length",
    )
    return np.stack([insets[:, 0], length - insets[:, 1]], axis=1)
