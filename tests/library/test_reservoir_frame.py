"""`reservoir-frame` against PyNiteFEA, whose model is built here from the tank's dimensions."""

from itertools import pairwise

import numpy as np
import pytest
import yaml

import calcspec
from calcspec.resources import SPECS
from support.pynite import FEModel3D, without_reactions

PAPER = {"Lx": 5, "Le": 5, "Ht": 4, "tw": 0.3, "ts": 0.25, "tb": 0.4, "Fc": 24, "N_side": 10, "N_base": 25}
PILES = {"Lx": 12, "Le": 8, "Ht": 5, "hg": 4.2, "tw": 0.4, "ts": 0.3, "tb": 0.5, "Fc": 30, "N_side": 6}
PILES |= {"foundation": "pile", "n_pile": 12, "kp": 45000}
LOADS = {"kh": 0.3, "q_top": 9, "p_top": 5, "p_bottom": 25, "hp": 5}
PIECES = 32


def subgrade(N, area):
    return 2 * 2800 * N / 0.3 * (area**0.5 / 0.3) ** -0.75


def sides(tank, Ku):
    """Each stretch of the box: group, ends, thickness, horizontal and vertical spring, in kN and m."""
    Lf, Hf, strip = tank["Lx"] - tank["tw"], tank["Ht"] - (tank["tb"] + tank["ts"]) / 2, tank.get("Lea", 1)
    hg = tank.get("hg", tank["Ht"])
    if "kp" in tank:
        bed = np.array([tank["kp"], tank.get("kp_axial", 0)]) * tank["n_pile"] / (tank["Le"] * Lf)
    else:
        bed = np.array([0.3, 1]) * subgrade(tank["N_base"], tank["Lx"] * tank["Le"])
    yield "base", (0, 0), (Lf, 0), tank["tb"], bed * strip
    yield "top", (0, Hf), (Lf, Hf), tank["ts"], np.array([Ku, 0])
    surface = np.clip(hg - tank["tb"] / 2, 0, Hf)
    for group, x in (("left", 0), ("right", Lf)):
        if surface > 0:
            soil = np.array([1, 0.3]) * subgrade(tank["N_side"], tank["Le"] * hg)
            yield group, (x, 0), (x, surface), tank["tw"], soil * strip
        if surface < Hf:
            yield group, (x, surface), (x, Hf), tank["tw"], np.zeros(2)


@without_reactions()
def lumped(tank, E, Ku, pieces):
    """Sway, the force in Ku, and the moment at each corner, with the springs lumped at the joints."""
    model, springs, strip = FEModel3D(), {}, tank.get("Lea", 1)
    Lf, Hf = tank["Lx"] - tank["tw"], tank["Ht"] - (tank["tb"] + tank["ts"]) / 2
    model.add_material("concrete", E, E / 2.4, 0.2, 0)

    def joint(point):
        name = f"{point[0]:.6f} {point[1]:.6f}"
        if name not in springs:
            model.add_node(name, *point, 0)
            springs[name] = np.zeros(2)
        return name

    top, groups = tank.get("p_top", 10), {}
    pressures = [tank.get("p_bottom", top), top] if tank.get("hg", 1) else [0, 0]
    is_full = tank.get("wall_model") == "full_height"
    reach = [-tank["tb"] / 2, Hf + tank["ts"] / 2] if is_full else [0, Hf]
    for number, (group, start, end, t, bed) in enumerate(sides(tank, Ku)):
        model.add_section(str(number), strip * t, 1, strip * t**3 / 12, 1)
        inertia = tank.get("kh", 0.2) * (24.5 * t + (group == "top") * tank.get("q_top", 0))
        for piece, ends in enumerate(pairwise(np.linspace(start, end, pieces + 1))):
            name = f"{number}-{piece}"
            model.add_member(name, *map(joint, ends), "concrete", str(number))
            groups.setdefault(group, []).append(model.members[name])
            loads = [inertia + (group == "left") * np.interp(y, reach, pressures) for _, y in ends]
            model.add_member_dist_load(name, "FX", loads[0] * strip, loads[1] * strip)
            for point in ends:
                springs[joint(point)] += bed * np.linalg.norm(ends[1] - ends[0]) / 2
    for corner, edge in zip((0, Hf), reach, strict=True) if is_full else ():
        near, far = np.interp([corner, edge], reach, pressures) * strip * abs(edge - corner)
        model.add_node_load(joint((0, corner)), "FX", (near + far) / 2)
        model.add_node_load(joint((0, corner)), "MZ", -(edge - corner) * (near + 2 * far) / 6)
    held = [joint((0, 0)), joint((Lf, 0))] if "kp" in tank and "kp_axial" not in tank else []
    for name, stiffnesses in springs.items():
        model.def_support(name, False, name in held, True, True, True, False)
        for direction, stiffness in zip(("DX", "DY"), stiffnesses, strict=True):
            if stiffness:
                model.def_support_spring(name, direction, stiffness)
    model.analyze_linear(check_stability=False)
    along = [model.nodes[joint((x, Hf))].DX["Combo 1"] for x in np.linspace(0, Lf, pieces + 1)]
    force = Ku * Lf * np.mean([a + b for a, b in pairwise(along)]) / 2
    corners = [abs(groups[group][end].f()[5 - 6 * end, 0]) for group in ("base", "top") for end in (0, -1)]
    return np.array([(along[0] + along[-1]) / 2 * 1000, force, *corners])


def pynite(tank, E, Ku):
    """Lumping errs by the square of the spacing, so two meshes extrapolate to the continuous bed."""
    return (4 * lumped(tank, E, Ku, PIECES) - lumped(tank, E, Ku, PIECES // 2)) / 3


def ours(calc, run, sway):
    forces = calc[f"{run}.forces"].value
    base, top = 2, -1
    corners = [forces["M_end"][base], forces["M_start"][base], forces["M_start"][top], forces["M_end"][top]]
    return [calc[sway].value, calc["F_Ku"].value * (run == "with_Ku"), *np.abs(corners)]


@pytest.fixture(scope="module")
def frame():
    return calcspec.load("reservoir-frame")


@pytest.mark.parametrize(
    ("tank", "E", "Ku"),
    [
        (PAPER, 25e6, 41752.2538),
        (PILES | LOADS | {"kp_axial": 3e5}, 28e6, 12358.2875),
        (PAPER | {"wall_model": "full_height", "p_top": 4, "p_bottom": 20}, 25e6, 41752.2538),
        (PILES | {"hg": 0, "Lea": 2, "Ku": 9000}, 28e6, 9000),
    ],
)
def test_both_frames_agree_with_pynite(frame, tank, E, Ku):
    calc = frame.run(tank)
    assert ours(calc, "without", "sway_without") == pytest.approx(pynite(tank, E, 0), rel=2e-4)
    assert ours(calc, "with_Ku", "sway_with") == pytest.approx(pynite(tank, E, Ku), rel=2e-4)


@pytest.mark.parametrize("hg", [0.3, 0.401, 2, 3.749, 3.9])
def test_the_whole_load_is_applied_wherever_the_ground_surface_is(frame, hg):
    calc = frame.run(PAPER | {"hg": hg, "hp": 3, "p_top": 4, "p_bottom": 20})
    inertia = 0.2 * 24.5 * (4.7 * (0.25 + 0.4) + 2 * 3.675 * 0.3)
    assert calc["with_Ku.totals"].value["load_x"] == pytest.approx([inertia + 12 * 2.8])
    assert not any("rounding" in each for each in calc.warnings)


def test_the_springs_force_is_scaled_to_the_whole_tank(frame):
    calc = frame.run(PAPER | {"Lea": 0.5, "strip_offset": 1, "walls": [{"t": 0.2, "L": 3}], "tau_a": 0.01})
    whole = calc["F_Ku"].value * 5 / 0.5
    assert calc["V_plane"].value == pytest.approx(whole)
    assert calc["tau_wall"].to("kN/m^2") == pytest.approx(whole / (2 * 4.7 * 0.3 + 3 * 0.2))
    assert calc["tau_slab"].to("kN/m^2") == pytest.approx(whole * 3.1 / (3.1 + 1.1) / (4.7 * 0.25))
    assert not calc.ok


def test_measured_values_stand_in_for_strength_and_N_values(frame):
    geometry = {name: PAPER[name] for name in ("Lx", "Le", "Ht", "tw", "ts", "tb")}
    measured = {"E": 25, "ksg1": 7381.47, "kvg": 24604.9, "ksg2": 16972.3}
    for options in ({}, {"rigid_slab": True}):
        expected = frame.run(PAPER | options)["tau_slab"].value
        assert frame.run(geometry | measured | options)["tau_slab"].value == pytest.approx(expected, rel=1e-5)


def test_it_takes_each_input_of_the_spring_as_the_spring_declares_it():
    spring, frame = (
        yaml.load((SPECS / "reservoir" / f"{name}.yaml").read_text(encoding="utf-8"), yaml.CSafeLoader)
        for name in ("reservoir-3d-spring", "reservoir-frame")
    )
    passed = frame["sections"][0]["equations"]["spring"]["with"]
    for name, declared in spring["inputs"].items():
        assert (frame["inputs"][name], passed[name]) == (declared, name)


@pytest.mark.parametrize("hg", [0.2, 0.4, 3.75, 3.875])
def test_on_the_full_height_nothing_jumps_and_the_whole_thrust_acts(frame, hg):
    tank = PAPER | {"wall_model": "full_height", "p_top": 4, "p_bottom": 20}
    below, above = (frame.run(tank | {"hg": hg + step}) for step in (-1e-6, 1e-6))
    for name in ("sway_without", "sway_with", "M_without", "M_with"):
        assert below[name].value == pytest.approx(above[name].value, rel=1e-4)
    load = 0.2 * 24.5 * (4.7 * (0.25 + 0.4) + 2 * 3.675 * 0.3) + 12 * hg
    assert [above["P"].value, *above["with_Ku.totals"].value["load_x"]] == pytest.approx([load] * 2, rel=1e-5)
    assert not any("rounding" in each or "within a slab" in each for each in above.warnings)


def test_the_summary_shows_what_the_spring_raises_and_what_the_model_leaves_out(frame):
    """The corner moments are OpenSees' and PyNiteFEA's, and the thrust acts on 3.675 m of 4 m."""
    calc = frame.run(PAPER)
    corners = [0, 2, 3, 5]
    assert calc["compared.M_A"].value[corners] == pytest.approx([0.72, -5.72, -2.62, -1.24], abs=0.006)
    assert calc["compared.M_B"].value[corners] == pytest.approx([-3.14, -4.47, 1.24, -2.49], abs=0.006)
    assert calc["thrust_left_out"].value == pytest.approx(100 * 0.325 / 4)
    summary = calc.render().partition("## 1")[0]
    assert "73 %" in summary and "left wall, span" in summary.lower()


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({}, ["leans"]),
        ({"Le": 20}, ["heights apart", "leans"]),
        ({"Le": 40}, ["heights apart"]),
        ({"Le": 20, "strip_offset": 5, "walls": [{"t": 0.3, "offset": 0}]}, ["leans"]),
        ({"kh": 0, "p_top": -10}, ["leans"]),
        ({"q_top": 20}, ["on the top slab", "leans"]),
        ({"hg": 3.8}, ["within a slab", "leans"]),
        ({"hg": 3}, ["not fully buried", "leans"]),
    ],
)
def test_it_warns_where_the_spring_is_not_to_be_trusted(frame, change, words):
    calc = frame.run(PAPER | {"p_top": 10} | change)
    assert calc.ok and len(calc.warnings) == len(words)
    assert all(any(word in warning for warning in calc.warnings) for word in words)


def test_the_placeholder_pressure_is_warned_of(frame):
    assert any("placeholder" in each for each in frame.run(PAPER).warnings)
