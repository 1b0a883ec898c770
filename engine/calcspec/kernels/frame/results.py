"""This module holds the output tables: one row for each case and each joint, member or group."""

from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from calcspec.kernels.arrays import ColumnArrays, run_starts, sum_by, without_residue
from calcspec.kernels.frame.analysis import FrameAnalysis
from calcspec.kernels.frame.loading import MOST_RESULTS, loads_each_way, refuse_past
from calcspec.kernels.frame.mesh import AXIAL
from calcspec.kernels.frame.peaks import (
    COMPONENTS,
    Peaks,
    evaluate,
    over_cases,
    over_groups,
    shear_reach,
    unsigned,
)
from calcspec.kernels.frame.points import point_columns, states_at
from calcspec.kernels.frame.ports import OUTPUTS, PLACED_PEAKS, WAYS
from calcspec.kernels.rows import InputRows

_Columns = dict[str, NDArray[Any]]
"""These are arrays that broadcast to (place, case)."""


def output_values(analysis: FrameAnalysis, by_member: Peaks, points: InputRows) -> dict[str, Any]:
    structure, loading = analysis.structure, analysis.loading
    by_group = over_groups(by_member, structure.group)
    envelopes = list(loading.envelopes.values())
    refuse_past(
        len(structure.length) * sum(map(len, envelopes)), 10 * MOST_RESULTS, "members × enveloped cases"
    )
    group_names = np.array(structure.group_names, dtype=object)[:, None]
    members = {"member": structure.member_ids[:, None], "group": group_names[structure.group]}
    groups = {"group": group_names}
    group_springs = without_residue(
        sum_by(structure.group, analysis.spring_forces, len(group_names)), analysis.scales[AXIAL]
    )
    enveloped = over_cases(by_group, envelopes)
    tables = {
        "displacements": {"joint": structure.joint_ids[:, None]}
        | _split(structure.points[:, :, None], "x", "y")
        | _split(analysis.displacements, "ux", "uy", "rotation"),
        "reactions": {"joint": structure.joint_ids[structure.supported, None]}
        | _split(analysis.reactions[structure.supported], "Rx", "Ry", "M"),
        "forces": members
        | _end_forces(analysis)
        | _peak_columns(analysis, by_member)
        | _split(analysis.spring_forces, "spring_x", "spring_y"),
        "groups": groups | _peak_columns(analysis, by_group) | _split(group_springs, "spring_x", "spring_y"),
        "member_envelopes": members | _peak_columns(analysis, over_cases(by_member, envelopes)),
        "group_envelopes": groups | _peak_columns(analysis, enveloped),
        "at": point_columns(analysis, points),
        "totals": {
            f"{source}_{axis}": values[None]
            for source, total in zip(("load", "support", "spring"), analysis.totals, strict=True)
            for axis, values in zip("xyM", total, strict=True)
        }
        | _split(loads_each_way(structure, loading)[None], *(f"load_{way}" for way in WAYS)),
    }
    labels = {
        "case": np.array(loading.names, dtype=object),
        "envelope": np.array(list(loading.envelopes), dtype=object),
    }
    values: dict[str, Any] = {name: _flatten(name, labels | columns) for name, columns in tables.items()}
    values["by_case"] = _by_case(analysis, enveloped)
    return values | {field: float(values["groups"][field].max()) for field in COMPONENTS}


def _by_case(analysis: FrameAnalysis, enveloped: Peaks) -> ColumnArrays:
    """Returns the force of each load case at the place of each group's peak in each envelope.

    Times the factors of the governing combination, these forces add up to the peak.
    """
    loading, groups = analysis.loading, analysis.structure.group_names
    cases = loading.names[: len(loading.factors)]
    refuse_past(
        len(loading.envelopes) * len(groups) * len(cases), 10 * MOST_RESULTS, "enveloped groups × cases"
    )
    names = np.array(list(product(loading.envelopes, groups, cases)), dtype=object)
    table = dict(zip(("envelope", "group", "case"), names.T, strict=True))
    by_case = replace(analysis, polynomials=analysis.polynomials[..., : len(cases)])
    for name in PLACED_PEAKS:
        peak, component = enveloped.get(name) or unsigned(enveloped, name), COMPONENTS[name[0]]
        forces = states_at(by_case, peak["member"].T.ravel(), peak["s"].T.ravel())[:, component]
        # The peak of shear has no sign, so its parts are positive in the sense in which it acts.
        sense = np.where((name == "V") & (peak["value"].T.reshape(-1, 1) < 0), -1, 1)
        table[name] = without_residue(sense * forces, analysis.scales[component, : len(cases)]).ravel()
    return table


def _split(array: NDArray[Any], *names: str) -> _Columns:
    return {name: array[:, index] for index, name in enumerate(names)}


def _flatten(table: str, columns: _Columns) -> ColumnArrays:
    names = list(OUTPUTS[table].columns or ())
    shape = np.broadcast_shapes(*{columns[name].shape for name in names})
    whole = (
        each if (each := columns[name]).shape == shape else np.broadcast_to(each, shape) for name in names
    )
    return {name: array.T.flatten() for name, array in zip(names, whole, strict=True)}


def _end_forces(analysis: FrameAnalysis) -> _Columns:
    member = analysis.mesh.member
    columns: _Columns = {}
    for field in "NVM":
        reach, taken = np.array([[0.0, 1.0]]), np.ones(len(member), dtype=bool)
        if field == "V" and analysis.structure.has_shear_sections:
            reach, taken = shear_reach(analysis)
        ends = evaluate(analysis, COMPONENTS[field], reach[:, :, None])[taken]
        first = run_starts(member[taken])
        last = np.append(first[1:], len(ends)) - 1
        columns |= {f"{field}_start": ends[first, 0], f"{field}_end": ends[last, 1]}
    return columns


def _peak_columns(analysis: FrameAnalysis, peaks: Peaks) -> _Columns:
    columns = {name: peak["value"] for name, peak in peaks.items()}
    for field in COMPONENTS:
        columns[field] = np.maximum(np.abs(columns[f"{field}_max"]), np.abs(columns[f"{field}_min"]))
    for name in PLACED_PEAKS:
        peak = peaks.get(name) or unsigned(peaks, name)
        columns |= {f"{key}_at_{name}": peak[key] for key in ("N", "V", "s") if key in peak}
        columns[f"member_at_{name}"] = analysis.structure.member_ids[peak["member"]]
        columns[f"case_at_{name}"] = np.array(analysis.loading.names, dtype=object)[peak["case"]]
    return columns
