"""Beam formulas of any handbook, and those of Hetényi, Beams on Elastic Foundation."""

from math import cos, cosh, exp, pi, sin, sinh, sqrt, tanh

import numpy as np
import pytest

pytestmark = pytest.mark.usefixtures("each_solver")

EI, EA, L, W, P = 2e7, 2e9, 6.0, 1e4, 5e4
CLAMP = {"fix_x": True, "fix_y": True, "fix_rotation": True}


def close(expected):
    return pytest.approx(expected, rel=1e-9, abs=0)


def first(solution, table="forces"):
    return {name: values[0] for name, values in solution.values[table].items()}


def test_uniform_load_peaks_at_midspan(beam):
    solution = beam()
    forces = first(solution)
    assert (forces["M_max"], forces["s_at_M_max"]) == close((W * L**2 / 8, L / 2))
    assert (forces["V_start"], forces["V_end"]) == close((W * L / 2, -W * L / 2))
    assert forces["deflection_min"] == close(-5 * W * L**4 / (384 * EI))
    assert forces["M_start"] == forces["M_end"] == forces["V_at_M_max"] == forces["N"] == 0
    assert solution.values["reactions"]["Ry"] == close([W * L / 2] * 2)
    assert first(solution, "displacements")["rotation"] == close(-W * L**3 / (24 * EI))


def test_triangular_load(beam):
    forces = first(beam(member_loads=[{"member": 1, "direction": "across", "w": 0, "w_end": -W}]))
    assert (forces["M_max"], forces["s_at_M_max"]) == close((W * L**2 / (9 * sqrt(3)), L / sqrt(3)))


def test_reversing_load_has_two_peaks_of_moment_and_one_of_shear_inside(beam):
    forces = first(beam(member_loads=[{"member": 1, "direction": "y", "w": -W, "w_end": W}]))
    peak = W * L**2 / (36 * sqrt(3))
    assert (forces["M_max"], forces["M_min"], forces["V_min"]) == close((peak, -peak, -W * L / 12))


def test_partial_load(beam):
    forces = first(beam(member_loads=[{"member": 1, "direction": "y", "w": -W, "s_end": L / 2}]))
    assert (forces["M_max"], forces["s_at_M_max"]) == close((9 * W * L**2 / 128, 3 * L / 8))


def test_loads_that_nearly_meet_or_have_no_length_do_no_harm(beam):
    load = {"member": 1, "direction": "y", "w": -W}
    loads = [load | {"s_end": 0.3}, load | {"s_start": 0.1 * 3}, load | {"s_start": L}, load | {"s_end": 0}]
    assert beam(member_loads=loads).values["M"] == close(W * L**2 / 8)


@pytest.mark.parametrize(
    ("hinges", "hogging", "sagging"),
    [
        ((), 1 / 12, 1 / 24),
        (("end",), 1 / 8, 9 / 128),
        (("start",), 1 / 8, 9 / 128),
        (("start", "end"), 0, 1 / 8),
    ],
)
def test_hinges_between_clamps(beam, hinges, hogging, sagging):
    clamps = [{"joint": 1} | CLAMP, {"joint": 2} | CLAMP]
    forces = first(beam(member={f"hinge_{end}": True for end in hinges}, supports=clamps))
    assert (forces["M_min"], forces["M_max"]) == close((-hogging * W * L**2, sagging * W * L**2))


def test_cantilever_on_springs(beam):
    support = {"joint": 1, "kx": 1e8, "ky": 2e7, "k_rotation": 3e7}
    solution = beam(supports=[support], member_loads=[], joint_loads=[{"joint": 2, "Fx": P, "Fy": -P}])
    moved, reaction = solution.values["displacements"], first(solution, "reactions")
    assert moved["ux"][1] == close(P / 1e8 + P * L / EA)
    assert moved["uy"][1] == close(-P * (1 / 2e7 + L**2 / 3e7 + L**3 / (3 * EI)))
    assert (reaction["Rx"], reaction["Ry"], reaction["M"]) == close((-P, P, P * L))


def test_pin_jointed_truss_far_from_the_origin(solve):
    bar = {"E": 2e11, "A": 1e-2, "I": 1e-4, "hinge_start": True, "hinge_end": True}
    solution = solve(
        joints=[{"id": i, "x": 1e6 + x, "y": y} for i, x, y in ((30, 0, 0), (10, 8, 0), (20, 4, 3))],
        members=[bar | {"start": i, "end": j} for i, j in ((30, 10), (30, 20), (10, 20))],
        supports=[{"joint": 30, "fix_x": True, "fix_y": True}, {"joint": 10, "fix_y": True}],
        joint_loads=[{"joint": 20, "Fy": -P}],
    )
    assert solution.values["forces"]["N_start"] == close([2 * P / 3, -5 * P / 6, -5 * P / 6])
    assert solution.values["M"] == 0
    totals = first(solution, "totals")
    assert (totals["load_M"], totals["support_M"]) == close((-P * (1e6 + 4), P * (1e6 + 4)))


@pytest.mark.parametrize("turns", [40, 2000])
def test_end_load_on_a_long_beam_on_a_bed(beam, turns):
    beta = turns / L
    k = 4 * EI * beta**4
    solution = beam(
        member={"k_across": k, "k_along": 1e6},
        supports=[],
        member_loads=[],
        joint_loads=[{"joint": 1, "Fy": -P}],
    )
    forces = first(solution)
    assert forces["deflection_min"] == close(-2 * P * beta / k)
    assert forces["M_min"] == close(-P / beta * exp(-pi / 4) * sin(pi / 4))
    assert forces["M_max"] == close(P / beta * exp(-5 * pi / 4) * sin(pi / 4))
    assert forces["s_at_M_min"] == close(pi / (4 * beta))
    assert first(solution, "groups")["spring_y"] == close(P)


@pytest.mark.parametrize("turns", [0.1, 1, 2.5])
def test_simply_supported_beam_on_a_bed(beam, turns):
    beta = turns / L
    k, ends = 4 * EI * beta**4, cosh(turns) + cos(turns)
    forces = first(beam(member={"k_across": k}))
    assert forces["M_max"] == close(W / beta**2 * sinh(turns / 2) * sin(turns / 2) / ends)
    assert forces["deflection"] == close(W / k * (1 - 2 * cosh(turns / 2) * cos(turns / 2) / ends))


def test_patch_load_on_a_long_beam_on_a_bed(beam):
    patch = {"member": 1, "direction": "y", "w": -W, "s_start": 39.3, "s_end": 40.5}
    forces = first(beam(length=80, member={"k_across": 4 * EI}, member_loads=[patch]))
    assert (forces["M_max"], forces["s_at_M_max"]) == close((W / 2 * exp(-0.6) * sin(0.6), 39.9))


@pytest.mark.parametrize("turns", [0.5, 3, 900])
def test_bar_on_springs_along_it(beam, turns):
    decay = turns / L
    solution = beam(
        member={"k_along": EA * decay**2},
        supports=[{"joint": 1, "fix_y": True}, {"joint": 2, "fix_y": True}],
        joint_loads=[{"joint": 2, "Fx": P}],
    )
    assert solution.values["displacements"]["ux"][1] == close(P / (EA * decay * tanh(turns)))
    assert first(solution, "groups")["spring_x"] == close(-P)


def test_linear_load_on_a_free_beam_on_a_bed_does_not_bend_it(beam):
    load = {"member": 1, "direction": "y", "w": -W, "w_end": -3 * W}
    solution = beam(member={"k_across": 1e8, "k_along": 1e7}, supports=[], member_loads=[load])
    assert solution.values["displacements"]["uy"] == close(np.array([-W, -3 * W]) / 1e8)
    assert solution.values["M"] == 0
