"""This module holds the load cases, combinations and envelopes, checked and indexed from 0."""

import re
from dataclasses import dataclass

import numpy as np

from calcspec.diagnostics import fault
from calcspec.kernels.arrays import Flags, Floats, Indices, spread, sum_by
from calcspec.kernels.frame.ports import DIRECTIONS
from calcspec.kernels.frame.structure import Structure
from calcspec.kernels.rows import InputRows, choices

MOST_CASES = 500
MOST_RESULTS = 100_000
"""This limits the product of two counts: the stretches of the members, and the cases with the combinations."""
MOST_LOADED_STRETCHES = 2_000_000
MOST_DRAWN_UNASKED = 6


@dataclass(frozen=True)
class LineLoads:
    """There is one entry for each load on each member. The columns are for its start and its end."""

    case: Indices
    member: Indices
    reach: Floats
    """These are fractions of the member's length."""
    intensity: Floats
    direction: Floats
    """This is a unit vector, along and across the member."""


@dataclass(frozen=True)
class Loading:
    names: list[str]
    """These are the load cases, then the combinations. Every array of results has these along its last axis."""
    factors: Floats
    """This says how much of each load case (row) is in each name (column)."""
    on_joints: Floats
    on_members: LineLoads
    on_springs: Flags
    """This marks the load cases that the distributed springs carry alone. The supports then carry the others alone."""
    envelopes: dict[str, Indices]
    drawn: list[int]
    drawn_loads: list[int]
    drawn_envelopes: list[str]


def refuse_past(count: float, most: int, what: str) -> None:
    if not count <= most:
        raise fault(
            f"the frame is too large: it has {count:,.0f} {what}, and the limit is {most:,}",
            hint="use fewer members, loads or cases; a very stiff distributed spring also divides its member "
            "finely, so check the units of `k_along` and `k_across`",
        )


def read_loading(
    structure: Structure,
    tables: dict[str, InputRows],
    draw: str | None,
    draw_loads: str | None,
    on_springs: str | None,
) -> Loading:
    joint_loads, member_loads = tables["joint_loads"], tables["member_loads"]
    cases = list(dict.fromkeys(member_loads.texts("case") + joint_loads.texts("case")))
    if not cases:
        raise fault("the frame has no loads", hint="give `joint_loads` or `member_loads`")
    names, factors = _combine(cases, tables["combinations"])
    refuse_past(len(structure.length) * len(names), MOST_RESULTS, "members × cases")

    joint = joint_loads.find_ids("joint", structure.joint_ids, "joint")
    forces = joint_loads.side_by_side("Fx", "Fy", "M")
    if (spinning := structure.pins[joint] & (forces[:, 2] != 0)).any():
        joint_loads.refuse(
            spinning,
            f"joint {structure.joint_ids[joint[spinning][0]]} is free to rotate under this moment",
            "every member is hinged there: take away one of the hinges",
        )
    on_joints = np.zeros((len(structure.points), len(cases), 3))
    np.add.at(on_joints, (joint, joint_loads.find_names("case", cases, "load case")), forces)
    envelopes = _envelopes(tables["envelopes"], names, len(cases))
    wanted = _named("draw", draw, [*names, *envelopes]) or names[-MOST_DRAWN_UNASKED:]
    bedded = _named("on_springs", on_springs, cases)
    return Loading(
        names=names,
        factors=factors,
        on_joints=on_joints.mT @ factors,
        on_members=_line_loads(structure, member_loads, cases),
        on_springs=np.array([case in bedded for case in cases]),
        envelopes=envelopes,
        drawn=[names.index(name) for name in wanted if name in names],
        drawn_loads=[names.index(name) for name in _named("draw_loads", draw_loads, names)],
        drawn_envelopes=[name for name in wanted if name not in names],
    )


def _combine(cases: list[str], rows: InputRows) -> tuple[list[str], Floats]:
    names = list(dict.fromkeys(cases + rows.texts("name")))
    refuse_past(len(names), MOST_CASES, "cases and combinations")
    combination = rows.find_names("name", names, "combination")
    rows.refuse(combination < len(cases), "the combination has the name of a load case", "rename one of them")
    case = rows.find_names("case", cases, "load case")
    rows.refuse_repeats(
        list(zip(rows.texts("name"), rows.texts("case"), strict=True)),
        "the combination `{0[0]}` has the case `{0[1]}` more than once",
        "keep one row, with the whole `factor`",
    )
    factors = np.eye(len(cases), len(names))
    factors[case, combination] = rows.numbers("factor")
    return names, factors


def _line_loads(structure: Structure, rows: InputRows, cases: list[str]) -> LineLoads:
    rows.refuse(rows.given("member") == rows.given("group"), "give either a `member` or a `group`")
    single = rows.find_ids("member", structure.member_ids, "member")
    group = rows.find_names("group", structure.group_names, "group")
    sizes = np.bincount(structure.group)
    counts = np.where(single < 0, sizes[group], 1)
    refuse_past(counts.sum(), MOST_LOADED_STRETCHES, "member loads")
    row, rank = spread(counts)
    by_group = np.argsort(structure.group, kind="stable")
    member = np.where(single[row] < 0, by_group[(np.cumsum(sizes) - sizes)[group[row]] + rank], single[row])

    length = structure.length[member]
    end = np.where(rows.given("s_end")[row], rows.numbers("s_end", 0.0)[row], length)
    reach = np.stack([rows.numbers("s_start")[row], end], axis=1) / length[:, None]
    outside = (reach[:, 0] < -1e-9) | (reach[:, 1] > 1 + 1e-9) | (reach[:, 0] > reach[:, 1] + 1e-9)
    if outside.any():
        first = outside.argmax()
        rows.refuse(
            np.arange(len(rows)) == row[first],
            f"the load does not lie on member {structure.member_ids[member[first]]}",
            f"keep 0 ≤ `s_start` ≤ `s_end` ≤ {length[first]:.10g} m, the member's length",
        )
    reach = np.clip(reach, 0, 1)
    w = rows.numbers("w")
    direction = rows.find_names("direction", DIRECTIONS, "direction")[row]
    local = np.where(
        direction[:, None] < 2, structure.axes[member, :, direction % 2], np.eye(2)[direction % 2]
    )
    keep = reach[:, 1] > reach[:, 0]
    return LineLoads(
        case=rows.find_names("case", cases, "load case")[row][keep],
        member=member[keep],
        reach=reach[keep],
        intensity=np.stack([w, rows.numbers("w_end", w)], axis=1)[row][keep],
        direction=local[keep],
    )


def _envelopes(rows: InputRows, names: list[str], cases: int) -> dict[str, Indices]:
    if not len(rows):
        return {"all": np.arange(cases if len(names) > cases else 0, len(names))}
    envelopes = list(dict.fromkeys(rows.texts("name")))
    envelope = rows.find_names("name", envelopes, "envelope")
    case = rows.find_names("case", names, "case or combination")
    return {name: np.unique(case[envelope == index]) for index, name in enumerate(envelopes)}


def _named(port: str, text: str | None, known: list[str]) -> list[str]:
    """Returns the names in a text such as `dead, seismic`."""
    if not text or not text.strip():
        return []
    wanted = [text] if text in known else [name.strip() for name in re.split(r"[,、，]", text)]
    for name in wanted:
        if name not in known:
            raise fault(f"`{port}`: there is no case or combination `{name}`", hint=choices(name, known))
    return list(dict.fromkeys(wanted))


def loads_each_way(structure: Structure, loading: Loading) -> Floats:
    """Returns the sums of the loads as they are given, before any of them cancel: to the right, up, to the left and down."""
    loads, cases = loading.on_members, len(loading.factors)
    heading = np.einsum("li,lij->lj", loads.direction, structure.axes[loads.member])
    ends = np.hstack([heading, -heading])[:, :, None] * loads.intensity[:, None]
    # A load that changes sign counts each way for the share of its length that lies on that side of zero.
    positive, size = np.maximum(ends, 0).sum(axis=2), np.abs(ends).sum(axis=2)
    length = np.diff(loads.reach) * structure.length[loads.member, None]
    sums = sum_by(loads.case, length * positive**2 / (2 * np.where(size > 0, size, 1)), cases).T
    forces = loading.on_joints[:, :2, :cases]
    sums += np.maximum(np.hstack([forces, -forces]), 0).sum(axis=0)
    reversed_sums = np.roll(sums, 2, axis=0)
    combined: Floats = sums @ np.maximum(loading.factors, 0) + reversed_sums @ np.maximum(-loading.factors, 0)
    return combined
