"""This module reads the plates, and what acts on them, from the kernel's tables."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from calcspec.diagnostics import fault
from calcspec.kernels.arrays import Flags, Floats, Indices
from calcspec.kernels.rows import InputRows
from calcspec.kernels.shell.ports import DIRECTIONS, FIXITIES

MOST_PLATES = 200
MOST_CASES = 100
_SAME_PLACE = 1e-7
_SQUARE = 1e-6


@dataclass(frozen=True)
class Plates:
    names: list[str]
    corners: Floats
    axes: Floats
    """These are the unit vectors along u, along v and normal to each plate, as rows."""
    lengths: Floats
    thickness: Floats
    E: Floats
    nu: Floats
    tolerance: float
    """Places that are closer together than this are one place."""

    def place(self, plate: int, local: Floats) -> Floats:
        return np.asarray(self.corners[plate] + local @ self.axes[plate, :2])

    def local(self, plate: int, points: Floats) -> Floats:
        """Gives u, v and the distance from the plate's plane."""
        return np.asarray((points - self.corners[plate]) @ self.axes[plate].T)

    def outline(self, plate: int) -> Floats:
        return self.place(plate, np.array([[0, 0], [1, 0], [1, 1], [0, 1]]) * self.lengths[plate])


@dataclass(frozen=True)
class Regions:
    """This is a rectangle, a line or a point on a plate for each row of a table. `low` and `high` hold u and v."""

    plate: Indices
    low: Floats
    high: Floats


@dataclass(frozen=True)
class ShellModel:
    plates: Plates
    supports: Regions
    held: Flags
    springs: Regions
    spring_constants: Floats
    loads: Regions
    load_case: Indices
    load_direction: Floats
    pressures: Floats
    """These are the pressures at the start of each load's area, at its end along u, and at its end along v."""
    cases: list[str]
    points: Regions
    point_names: list[str]
    cuts: Regions
    cut_names: list[str]


def read_model(tables: Mapping[str, InputRows]) -> ShellModel:
    plates = _plates(tables["plates"])
    loads, cuts = tables["loads"], tables["cuts"]
    if not len(loads):
        raise fault("the shell has no load", hint="give `loads` at least one row")
    cases = list(dict.fromkeys(loads.texts("case")))
    if len(cases) > MOST_CASES:
        raise fault(
            f"the shell has {len(cases):,} load cases, and the limit is {MOST_CASES}",
            hint="solve fewer at a time",
        )
    cuts.refuse(cuts.given("u") == cuts.given("v"), "a cut needs either `u` or `v`", "give one of them")
    for rows in (tables["points"], cuts):
        rows.refuse_repeats(rows.texts("name"), "`{}` is named more than once", "give each its own `name`")
    loaded, p = _areas(loads, plates), loads.numbers("p")
    direction = loads.find_names("direction", DIRECTIONS, "direction")
    is_normal = (direction == DIRECTIONS.index("normal"))[:, None]
    supports, held = _supports(tables["supports"], plates)
    return ShellModel(
        plates=plates,
        supports=supports,
        held=held,
        springs=_areas(tables["springs"], plates),
        spring_constants=tables["springs"].springs("k_normal", "k_shear"),
        loads=loaded,
        load_case=loads.find_names("case", cases, "case"),
        load_direction=np.where(is_normal, plates.axes[loaded.plate, 2], np.eye(4, 3)[direction]),
        pressures=np.stack([p, loads.numbers("p_u", p), loads.numbers("p_v", p)], axis=1),
        cases=cases,
        points=_lines(tables["points"], plates),
        point_names=tables["points"].texts("name"),
        cuts=_lines(cuts, plates),
        cut_names=cuts.texts("name"),
    )


def _plates(rows: InputRows) -> Plates:
    if not 0 < len(rows) <= MOST_PLATES:
        raise fault(f"the shell has {len(rows):,} plates", hint=f"give it from 1 to {MOST_PLATES}")
    names = rows.texts("name")
    rows.refuse_repeats(names, "the plate `{}` is defined more than once", "give each its own `name`")
    corners = rows.side_by_side(*"xyz")
    sides = np.stack([rows.side_by_side(*(side + axis for axis in "xyz")) for side in "ab"], axis=1)
    lengths = np.linalg.norm(sides, axis=2)
    tolerance = _SAME_PLACE * max(float(lengths.max()), float(np.ptp(corners, axis=0).max()))
    rows.refuse(
        (lengths <= 100 * tolerance).any(axis=1),
        "a side has no length",
        "give both sides, as in `ax: 4[m], bz: 3[m]`",
    )
    along, across = (sides / lengths[:, :, None]).swapaxes(0, 1)
    rows.refuse(
        np.abs((along * across).sum(axis=1)) > _SQUARE,
        "the sides a and b are not at right angles",
        "a plate must be a rectangle; give a sloping side by a formula, and not by rounded figures",
    )
    nu = rows.numbers("nu")
    rows.refuse((nu < 0) | (nu >= 0.5), "`nu` must be at least 0 and below 0.5")
    normal = np.cross(along, across)
    axes = np.stack([along, np.cross(normal, along), normal], axis=1)
    return Plates(names, corners, axes, lengths, rows.positive("t"), rows.positive("E"), nu, tolerance)


def _areas(rows: InputRows, plates: Plates) -> Regions:
    areas = _regions(rows, plates, ("u_start", "v_start"), ("u_end", "v_end"))
    rows.refuse(
        (areas.high - areas.low).min(axis=1) < 0,
        "the area ends before it starts",
        "exchange its start and its end",
    )
    return areas


def _lines(rows: InputRows, plates: Plates) -> Regions:
    """With both `u` and `v`, the line shrinks to a point."""
    return _regions(rows, plates, ("u", "v"), ("u", "v"))


def _regions(rows: InputRows, plates: Plates, starts: tuple[str, str], ends: tuple[str, str]) -> Regions:
    plate = rows.find_names("plate", plates.names, "plate")
    lengths = plates.lengths[plate]
    low = np.stack([rows.numbers(column, 0.0) for column in starts], axis=1)
    high = np.stack([rows.numbers(column, lengths[:, axis]) for axis, column in enumerate(ends)], axis=1)
    is_off = (np.minimum(low, high) < -plates.tolerance) | (
        np.maximum(low, high) > lengths + plates.tolerance
    )
    rows.refuse(
        is_off[:, 0] | is_off[:, 1],
        "this place is off its plate",
        "u and v run from 0 to the lengths of the sides a and b",
    )
    return Regions(plate, low.clip(0, lengths), high.clip(0, lengths))


def _supports(rows: InputRows, plates: Plates) -> tuple[Regions, Flags]:
    """A row with neither `u` nor `v` stands for the plate's four edges."""
    given, held = _lines(rows, plates), rows.flags(*FIXITIES)
    rows.refuse(
        held.sum(axis=1) == 0, "this support holds nothing", "set at least one of `fix_x` to `fix_rz` to true"
    )
    is_rim = ~rows.given("u") & ~rows.given("v")
    edges = np.array([[[0, 0], [0, 1]], [[1, 0], [1, 1]], [[0, 0], [1, 0]], [[0, 1], [1, 1]]])
    rims = (given.high[is_rim][:, None, None] * edges).reshape(-1, 2, 2)
    row = np.concatenate([np.flatnonzero(~is_rim), np.repeat(np.flatnonzero(is_rim), 4)])
    low, high = (
        np.concatenate([ends[~is_rim], rims[:, end]]) for end, ends in enumerate((given.low, given.high))
    )
    return Regions(given.plate[row], low, high), held[row]
