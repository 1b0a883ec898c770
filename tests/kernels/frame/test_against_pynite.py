from itertools import pairwise

import numpy as np
import pytest

from support.pynite import FEModel3D

FACTORS = {"a": 1.3, "b": -0.7}


def random_frame(seed):
    """Two bays and two storeys, askew, with members that run either way."""
    random = np.random.default_rng(seed)
    uniform = random.uniform
    joints = [
        {"x": 4 * i + uniform(-1, 1), "y": 3 * j + uniform(-0.5, 0.5)} for j in range(3) for i in range(3)
    ]
    members, loads = [], []
    for ends in [(i, i + 3) for i in range(1, 7)] + [(4, 5), (5, 6), (7, 8), (8, 9), (1, 5)]:
        start, end = map(int, random.permutation(ends))
        hinges = {f"hinge_{side}": len(members) >= 6 and uniform() < 0.4 for side in ("start", "end")}
        section = {"E": 3e10, "A": uniform(0.05, 0.3), "I": uniform(1e-4, 5e-3)}
        members.append({"start": start, "end": end} | section | hinges)
        for case in FACTORS:
            load = {
                "case": case,
                "member": len(members),
                "direction": str(random.choice(["x", "y", "along"])),
            }
            reach = {"s_start": uniform(0, 0.9), "s_end": uniform(1, 1.9)} if uniform() < 0.5 else {}
            loads.append(load | reach | {"w": uniform(-2e4, 2e4), "w_end": uniform(-2e4, 2e4)})
    return {
        "joints": joints,
        "members": members,
        "supports": [
            {"joint": 1, "fix_x": True, "fix_y": True, "fix_rotation": True},
            {"joint": 2, "fix_x": True, "fix_y": True},
            {"joint": 3, "kx": 1e7, "ky": 5e7, "k_rotation": 2e7},
        ],
        "member_loads": loads,
        "joint_loads": [
            {"case": case, "joint": int(random.integers(1, 10))}
            | {key: uniform(-3e4, 3e4) for key in ("Fx", "Fy", "M")}
            for case in FACTORS
        ],
        "combinations": [
            {"name": "both", "case": case, "factor": factor} for case, factor in FACTORS.items()
        ],
    }


def pynite(frame):
    model = FEModel3D()
    supports = {row["joint"]: row for row in frame["supports"]}
    for number, joint in enumerate(frame["joints"], 1):
        name, support = str(number), supports.get(number, {})
        model.add_node(name, joint["x"], joint["y"], 0)
        x, y, rotation = (support.get(key, False) for key in ("fix_x", "fix_y", "fix_rotation"))
        model.def_support(name, x, y, True, True, True, rotation)
        for key, direction in (("kx", "DX"), ("ky", "DY"), ("k_rotation", "RZ")):
            if key in support:
                model.def_support_spring(name, direction, support[key])
    for number, member in enumerate(frame["members"], 1):
        name = str(number)
        model.add_material(name, member["E"], member["E"] / 2.4, 0.2, 0)
        model.add_section(name, member["A"], member["I"], member["I"], member["I"])
        model.add_member(name, str(member["start"]), str(member["end"]), name, name)
        model.def_releases(name, Rzi=member.get("hinge_start", False), Rzj=member.get("hinge_end", False))
    for load in frame.get("member_loads", ()):
        direction = {"x": "FX", "y": "FY", "along": "Fx"}[load["direction"]]
        reach = load.get("s_start"), load.get("s_end")
        model.add_member_dist_load(
            str(load["member"]), direction, load["w"], load["w_end"], *reach, load["case"]
        )
    for load in frame["joint_loads"]:
        for key, direction in (("Fx", "FX"), ("Fy", "FY"), ("M", "MZ")):
            model.add_node_load(str(load["joint"]), direction, load[key], load["case"])
    model.add_load_combo("both", FACTORS)
    model.analyze_linear(check_stability=False)
    return model


def combined(table):
    return {name: values[table["case"] == "both"] for name, values in table.items()}


def assert_close(ours, theirs, tolerance=1e-8):
    np.testing.assert_allclose(ours, theirs, rtol=0, atol=tolerance * np.abs(theirs).max())


@pytest.mark.parametrize("seed", range(8))
def test_random_frames(solve, seed):
    frame = random_frame(seed)
    values, model = solve(**frame).values, pynite(frame)
    nodes = list(model.nodes.values())
    for ours, theirs in (("ux", "DX"), ("uy", "DY"), ("rotation", "RZ")):
        assert_close(
            combined(values["displacements"])[ours], [getattr(node, theirs)["both"] for node in nodes]
        )
    for ours, theirs in (("Rx", "RxnFX"), ("Ry", "RxnFY"), ("M", "RxnMZ")):
        assert_close(
            combined(values["reactions"])[ours], [getattr(node, theirs)["both"] for node in nodes[:3]]
        )

    # PyNite's axial force is positive in compression, and it turns some members over.
    forces, members = combined(values["forces"]), list(model.members.values())
    sign = np.array([-member.T()[2, 2] for member in members])
    assert_close(forces["M_start"], sign * [member.moment("Mz", 0, "both") for member in members])
    assert_close(forces["V_start"], -sign * [member.shear("Fy", 0, "both") for member in members])
    assert_close(forces["N_end"], [-member.axial(member.L(), "both") for member in members])
    extremes = [[member.max_moment("Mz", "both"), member.min_moment("Mz", "both")] for member in members]
    assert_close(np.stack([forces["M_min"], forces["M_max"]], axis=1), np.sort(sign[:, None] * extremes))
    places = zip(members, forces["s_at_M_max"] * (1 - 1e-13), strict=True)
    assert_close(forces["N_at_M_max"], [-member.axial(s, "both") for member, s in places])


def test_distributed_springs_are_the_limit_of_lumped_ones(solve):
    """An L on springs, against Richardson's extrapolation from PyNite with 12 and 24 pieces a leg."""
    section, along, across = {"E": 3e10, "A": 0.25, "I": 1.3e-3}, 6e6, 2e7
    load = {"case": "a", "joint": 1, "Fx": 3e4, "Fy": -5e4, "M": 1e4}

    def lumped(pieces):
        steps = np.linspace(0, 3, pieces + 1)
        joints = [{"x": 0, "y": y} for y in steps[:0:-1]] + [{"x": x, "y": 0} for x in steps]
        share = np.convolve(np.ones(pieces), [1.5 / pieces] * 2)
        wall, base = np.pad(share, (0, pieces)), np.pad(share, (pieces, 0))
        springs = zip(across * wall + along * base, along * wall + across * base, strict=True)
        frame = {
            "joints": joints,
            "members": [{"start": i, "end": j} | section for i, j in pairwise(range(1, len(joints) + 1))],
            "supports": [{"joint": i, "kx": kx, "ky": ky} for i, (kx, ky) in enumerate(springs, 1)],
            "joint_loads": [load],
        }
        top = pynite(frame).nodes["1"]
        return np.array([top.DX["both"], top.DY["both"], top.RZ["both"]]) / FACTORS["a"]

    moved = solve(
        joints=[{"x": 0, "y": 3}, {"x": 0, "y": 0}, {"x": 3, "y": 0}],
        members=[{"start": i, "end": i + 1, "k_along": along, "k_across": across} | section for i in (1, 2)],
        joint_loads=[load],
    ).values["displacements"]
    assert_close([moved[key][0] for key in ("ux", "uy", "rotation")], (4 * lumped(24) - lumped(12)) / 3, 5e-5)
