"""`rainwater-tank` against independent figures, PyNiteFEA and a fibre section."""

import itertools
import json
from pathlib import Path

import numpy as np
import pytest

import calcspec
from calcspec.kernels.frame import KERNEL
from calcspec.reporting import Report
from calcspec.target import open_target
from support import commands
from support.frames import frame_inputs
from support.library import sharing_kernels
from support.sections import fibre_stresses
from support.tanks import GROUPS, TANK, places, seismic_forces, static_forces

LAYER = {"Hs": 20, "kV": 30000}
STEEL = {"As_top": 1324, "As_base": 1986, "As_wall": 1800, "As_col": 1014}
STEEL |= {"sigma_ca": 14, "sigma_sa": 160, "tau_a": 0.4}
# No two dimensions are equal, and the water levels fall on the reference's joints.
UNEVEN = TANK | {"n_cell": 3, "L": 2.6, "h": 2.4, "cover": 0.8, "t_top": 0.2, "t_base": 0.6, "t_wall": 0.3}
UNEVEN |= {"q": 12, "K0": 0.45, "gamma_w": 10, "gamma_sat": 20, "h_water": 1.5}
UNEVEN |= STEEL | {"As_top_out": 1900, "As_base_out": 800, "c_in": 45, "c_out": 70}
REINFORCED = TANK | {"n_cell": 3, "t_col": 0.3, "b_col": 0.5, "s_col": 2, "z_w": 2.125, "reaction": "by_cell"}
REINFORCED |= {f"bars_{group}": "D16@150" for group in GROUPS[:3]} | {"As_column": 1550}
REINFORCED |= {"sigma_ca": 14, "sigma_sa": 160, "tau_a": 0.32, "tau_pa": 0.9}


@pytest.fixture(scope="module")
def method():
    with sharing_kernels("rainwater-tank"):
        yield calcspec.load("rainwater-tank")


def design_forces(calc, state, group):
    design = calc["design"].value
    (row,) = np.flatnonzero((design["state"] == state) & (design["group"] == group))
    return row, [design[name][row] for name in ("M_max", "M_min", "N_max", "N_min", "V")]


def envelope(forces):
    M, V, N = np.concatenate(forces).T
    return [M.max(), M.min(), N.max(), N.min(), abs(V).max()]


def test_the_geometry_and_ground_alone_run_and_say_what_was_not_done(method):
    calc = method.run(TANK)
    assert calc.ok and not calc.warnings and "ratio_min" not in calc
    assert calc["comparison"].value == "not made"
    assert calc["M_base"].value == pytest.approx(30.4921, rel=1e-5)
    departures = calc.render("md").rpartition("Departures")[2]
    assert "printed with Hs/Vs" in departures and "without α" in departures


def test_slower_ground_raises_the_moment(method):
    assert method.run(TANK | {"Vs": 100})["M_base"].value == pytest.approx(40.55, abs=0.005)


def test_the_factors_make_the_seismic_coefficient(method):
    given = TANK | {"c_zone": 0.8, "c_ground": 1.2, "c_depth": 0.9}
    del given["kh"]
    assert method.run(given)["M_base"].value == pytest.approx(30.4921 * 0.864, rel=1e-5)


@pytest.mark.parametrize(
    ("change", "ratio"),
    [
        ({}, 1.22),
        ({"cover": 0.3}, 0.96),
        ({"kH": 5000, "kV": 7500}, 0.84),
        ({"cover": 0.3, "kH": 5000, "kV": 7500}, 0.64),
    ],
)
def test_the_comparison_warns_on_the_unsafe_side(method, change, ratio):
    calc = method.run(TANK | LAYER | change)
    assert calc["ratio_base"].value == pytest.approx(ratio, abs=0.005)
    assert any("safe_side" in warning for warning in calc.warnings) == (ratio < 1)


@pytest.mark.parametrize(("z_w", "reaction"), [(0.3, "uniform"), (2.1, "by_cell")])
def test_design_forces_and_stresses_agree_with_pynite(method, z_w, reaction):
    given = UNEVEN | {"z_w": z_w, "reaction": reaction, "psi_q": 0.3}
    calc = method.run(given)
    static, quake = static_forces(given, 8, 5), seismic_forces(given, calc["p0"].value, 8, 5)
    states = {"normal": [(0, 0), (1, 0)], "earthquake": [(0.3, 1), (0.3, -1)]}
    for (state, factors), group in itertools.product(states.items(), GROUPS):
        forces = [
            static[ground][group]
            + W * static["water"][group]
            + Q * static["surcharge"][group]
            + E * quake[group]
            for ground, W, (Q, E) in itertools.product(("dry", "wet"), (0, 1), factors)
        ]
        row, found = design_forces(calc, state, group)
        # A peak within a span falls between the reference's stations.
        assert found[0] == pytest.approx(envelope(forces)[0], abs=0.03)
        assert found[1:] == pytest.approx(envelope(forces)[1:], abs=0.01)

        t, c_out = 1000 * given[f"t_{group}"], 45 if group == "col" else 70
        section = (
            1000,
            t,
            t - 45,
            c_out,
            given[f"As_{group}"],
            given.get(f"As_{group}_out", given[f"As_{group}"]),
        )
        corners = [fibre_stresses(*section, M, N) for M in found[:2] for N in found[2:4]]
        assert calc["stress.concrete"].value[row] == pytest.approx(np.max(corners, axis=0)[0], rel=1e-4)
        assert calc["stress.bars"].value[row] == pytest.approx(np.max(corners, axis=0)[1:].max(), rel=1e-4)


def test_each_design_force_acts_where_the_report_says_and_shear_at_half_the_depth(method):
    # The sections at h/2 from the faces fall on the reference's stations, which are 50 mm apart.
    given = UNEVEN | {"L": 2.4, "t_col": 0.2, "z_w": 2.1, "shear_at": "half_depth"}
    calc = method.run(given)
    static, quake = static_forces(given, 8, 7), seismic_forces(given, calc["p0"].value, 8, 7)

    def forces_in(name, group):
        sign = 1 if name.endswith("+E") else -1 if name.endswith("-E") else 0
        loads = [
            static[case][group] for letter, case in (("Q", "surcharge"), ("W", "water")) if letter in name
        ]
        return static["wet" if "G" in name else "dry"][group] + sum(loads) + sign * quake[group]

    for state, group in itertools.product(("normal", "earthquake"), GROUPS):
        row, found = design_forces(calc, state, group)
        member, x = places(given, group, 8, 7)
        for force, value, column in zip(
            ("M_max", "M_min", "N_max", "N_min", "V"), found, (0, 0, 2, 2, 1), strict=True
        ):
            name, number, at = (
                calc[f"{table}.{force}"].value[row] for table in ("combination", "member", "position")
            )
            there = np.interp(at, x[member == number], forces_in(name, group)[member == number, column])
            assert (abs(there) if force == "V" else there) == pytest.approx(value, abs=0.03)

        if group in ("top", "base"):
            index = (member - 1) % 3
            faces = np.where(index == 0, 0.15, 0.1), np.where(index == 2, 0.15, 0.1)
        else:
            faces = 0.3, 0.1
        half = given[f"t_{group}"] / 2
        between = (x > faces[0] + half - 1e-6) & (x < 2.4 - faces[1] - half + 1e-6)
        factors = calc["factors"].value
        names = factors["combination"][factors["state"] == state]
        assert found[4] == pytest.approx(
            max(abs(forces_in(name, group)[between, 1]).max() for name in names), abs=0.01
        )


def test_the_first_page_names_the_stress_and_the_place_that_fail(method):
    row = next(
        line for line in method.run(REINFORCED).render("md").splitlines() if "Base slab, normal" in line
    )
    assert all(part in row for part in ("D+Q+G, span 3, right end", "| Shear ", "0.3262", "NG"))
    # 65.24 kN at the joint, less 0.25 m of the net pressure on the base, which is 41.2 kN/m².
    calc = method.run(REINFORCED | {"shear_at": "half_depth"})
    assert calc["design.V"].value[1] == pytest.approx(65.241 - 0.25 * 41.171, abs=0.005)
    assert "頂版（常時）：D+Q+W、第1径間の右端" in (page := calc.render("md", lang="ja", detail="summary"))
    assert "h/2" in page


def test_bars_by_name_give_their_areas_and_an_area_that_is_given_wins(method):
    bars = {"bars_top": "D13@100", "bars_base": "D19@150", "bars_base_out": "D22@200", "bars_column": "4-D22"}
    given = {name: value for name, value in REINFORCED.items() if name != "As_column"} | bars
    calc = method.run(given | {"As_wall": 1500})
    assert calc["steel.As"].value == pytest.approx([1267, 1910, 1500, 4 * 387.1 / 2])
    assert calc["steel.As2"].value == pytest.approx([1267, 1935.5, 1500, 4 * 387.1 / 2])
    assert json.loads(calc.render("json"))["unused"] == ["bars_wall"]
    walls = {name: value for name, value in (TANK | STEEL).items() if name != "As_col"}
    assert method.run(walls | {"bars_col": "D13@125"})["As_col"].value == pytest.approx(1013.6)


def test_columns_wait_for_the_punching_check_and_continuous_walls_do_not(method):
    complete = REINFORCED | LAYER | {"tau_a": 0.6, "sigma_sa": 300}
    unchecked = method.run({name: value for name, value in complete.items() if name != "tau_pa"})
    assert unchecked.not_made == {"punching": ["tau_pa"]}
    assert not method.run(complete | {"tau_pa": 0.5}).checks["punching"].ok
    walls = method.run(TANK | STEEL | LAYER | {"z_w": 9})
    assert (walls.not_made, walls.checks["flotation"].ok) == ({}, True)
    assert {"Bearing capacity", "Flotation by liquefaction"} <= set(walls.not_covered)


def test_bearing_and_flotation_in_liquefied_ground(method):
    calc = method.run(REINFORCED | {"phi": 32, "L_run": 20, "FL": 0.8})
    weight = 24.5 * (0.5 * 9.25 + (0.5 + 2 * 0.075) * 2.75) + 18 * 9.25
    # Liquefied soil presses on the base with its whole overburden.
    safety = weight / ((18 + 19) * 2.125 * 9.25)
    assert calc.checks["flotation_liquefied"] == (False, pytest.approx(1.2 / safety))
    ratio = 9.25 / 20
    qu = (0.5 - 0.2 * ratio) * 9.2 * 9.25 * 22.0 + (18 + 9.2) * 2.125 * 23.2
    assert calc["raft.qa"].value[0] == pytest.approx(qu / 3)
    assert calc["raft.q_e"].value[0] == pytest.approx((weight + 9.8 * 2.75 * 8.75) / 9.25 + 10)
    assert calc["H_E"].value == pytest.approx(-calc["frame.reactions.Rx"].value.sum())
    assert calc.checks["bearing"].ok
    assert not {"Bearing capacity", "Flotation by liquefaction"} & set(calc.not_covered)


def test_the_earthquake_leaves_no_reaction_at_the_frame_that_is_only_held(method):
    reactions = method.run(UNEVEN | {"z_w": 0.3})["combined.reactions"].value
    assert abs(np.concatenate([reactions["Rx"], reactions["Ry"]])).max() < 1e-6


def moments_on_springs(calc, given, group, pieces, stations):
    member, along = places(given, group, pieces, stations)
    along, index = np.clip(along, 2e-5, 3 - 2e-5), member - member[0]
    x, y = {
        "top": (3 * index + along, 3),
        "base": (3 * index + along, 0),
        "wall": (3 * given["n_cell"] * index, along),
        "col": (3 * index + 3, along),
    }[group]
    points = [{"name": str(k), "group": group, "x": x, "y": y} for k, (x, y) in enumerate(np.broadcast(x, y))]
    tables = {
        name: {
            column: cells.data for column, cells in calc._trace.entries[f"rdm.{name}"].value.columns.items()
        }
        for name in ("joints", "members", "member_loads")
    }
    return KERNEL.solve(**tables, **frame_inputs(points=points)).values["at"]["M"] / 1e3


def test_members_are_checked_for_the_larger_of_the_two_methods_within_their_spans_too(method):
    given = TANK | STEEL | {"n_cell": 3, "cover": 0.3, "kH": 5000, "t_base": 0.75, "h_water": 2.25}
    alone, compared = method.run(given), method.run(given | {"Hs": 20, "kV": 7500})
    # PyNiteFEA gives the static cases, and the frame on springs is solved apart. Both are read every 25 mm.
    defaults = {"K0": 0.5, "gamma_w": 9.8, "gamma_sat": 19, "z_w": 99, "q": 10}
    static = static_forces(given | defaults, 8, 16)
    for group in GROUPS:
        sprung = moments_on_springs(compared, given, group, 8, 16)
        moments = [
            static["dry"][group][:, 0] + W * static["water"][group][:, 0] + R * sprung
            for W in (0, 1)
            for R in (1, -1)
        ]
        row, found = design_forces(compared, "earthquake", group)
        pinned = design_forces(alone, "earthquake", group)[1]
        assert found[0] == pytest.approx(max(np.max(moments), pinned[0]), abs=0.005)
        assert found[1] == pytest.approx(min(np.min(moments), pinned[1]), abs=0.005)
        assert compared["stress.bars"].value[row] >= alone["stress.bars"].value[row] * (1 - 1e-9)
        normal = [design_forces(each, "normal", group)[1] for each in (compared, alone)]
        assert normal[0] == pytest.approx(normal[1], rel=1e-9)
    assert all(
        any("R" in name for name in compared[f"combination.{peak}"].value) for peak in ("M_max", "M_min")
    )


def test_too_little_steel_is_ng_in_its_own_group(method):
    calc = method.run(TANK | STEEL | {"As_col": 400})
    assert [name for name, check in calc.checks.items() if not check.ok] == ["col_earthquake"]
    assert list(calc["stress.verdict"].value) == ["OK"] * 7 + ["NG"]


def test_reinforcement_is_given_for_every_group_or_none(method):
    with pytest.raises(calcspec.CalcError, match=r"(?s)As_base.*sigma_sa"):
        method.run(TANK | {"As_top": 1324})


def test_columns_at_a_spacing_act_as_their_share_of_a_wall(method):
    given = TANK | STEEL | {"t_col": 0.3, "b_col": 0.5, "s_col": 2, "As_column": 2000}
    del given["As_col"]
    calc = method.run(given)
    assert calc["Gst"].value == pytest.approx(31e6 * (2 * 0.25**3 + 4 * 0.25 * 0.3**3) / (15 * 9))
    row, found = design_forces(calc, "earthquake", "col")
    one_column = [
        fibre_stresses(500, 300, 250, 50, 2000, 2000, 2 * M, 2 * N) for M in found[:2] for N in found[2:4]
    ]
    assert calc["stress.bars"].value[row] == pytest.approx(np.max(one_column), rel=1e-4)
    assert calc["stress.shear"].value[row] == pytest.approx(2e3 * found[4] / (500 * 250))


def test_flotation(method):
    calc = method.run(TANK | {"z_w": 0})
    concrete = 15.25 * 3.25 - (15 - 0.25 - 4 * 0.18) * 2.75
    weight, uplift = 24.5 * concrete + 19 * 15.25, 9.8 * 4.25 * 15.25
    assert calc.checks["flotation"] == (False, pytest.approx(1.2 * uplift / weight))


def test_one_cell_needs_no_inner_supports(method):
    given = TANK | LAYER | STEEL | {"n_cell": 1, "L": 4}
    calc = method.run({name: value for name, value in given.items() if "col" not in name})
    # The base's peak lies within its span.
    expected = seismic_forces(given, calc["p0"].value, 1, 201)
    assert calc["M_base"].value == pytest.approx(abs(expected["base"][:, 0]).max(), rel=1e-4)
    assert len(calc.checks) == 6


def test_fifty_cells(method):
    given = TANK | LAYER | STEEL | {"n_cell": 50}
    calc = method.run(given)
    expected = seismic_forces(given, calc["p0"].value, 1, 2)
    for group in GROUPS:
        assert calc[f"M_{group}"].value == pytest.approx(abs(expected[group][:, 0]).max())


@pytest.mark.parametrize(
    ("change", "limit"),
    [
        ({"Vs": 80}, "soft"),
        ({"n_cell": 1, "L": 2.5, "Vs": 300}, "wide"),
        ({"cover": 8}, "shallow"),
        ({"Hs": 8}, "shallow_in_layer"),
        ({"kh": 0.6}, "moderate_shaking"),
    ],
)
def test_limits_of_validity(method, change, limit):
    (warning,) = method.run(TANK | change).warnings
    assert f"`{limit}`" in warning


@pytest.mark.parametrize(
    "change",
    [
        {"h": 0.2},
        {"L": 0.2},
        {"Hs": 4},
        {"c_in": 90} | STEEL,
        {"h_water": 2.8},
        {"L": 0.45, "shear_at": "half_depth"},
        {"b_col": 2, "s_col": 1},
        {"gamma_sat": 17, "z_w": 1},
    ],
)
def test_impossible_tanks_are_refused(method, change):
    with pytest.raises(calcspec.CalcError, match=f"refused.*{next(iter(change))} = "):
        method.run(TANK | change)


@pytest.mark.parametrize("name", ["rainwater-tank", "rc-section"])
def test_the_case_in_the_manual_passes(tmp_path, name):
    page = (Path(__file__).parents[2] / "docs" / "methods" / f"{name}.md").read_text(encoding="utf-8")
    (tmp_path / "case.yaml").write_text(page.split("```")[1].removeprefix("yaml"), encoding="utf-8")
    assert commands.calcspec("run", tmp_path / "case.yaml", "--format", "json").exit_code == 0


def test_the_printed_study_of_the_speed_follows_the_speed():
    trace = open_target("rainwater-tank").with_example("five cells").evaluate()
    figures = (block for block in Report(trace, {}).document.blocks() if block.kind == "figure")
    study = next(figure for figure in figures if "shear-wave speed" in figure.caption)
    base = study.drawing.panels[0].curves[1]
    moments = dict(zip(base.x, base.y, strict=True))
    assert (moments[100], moments[150]) == pytest.approx((40550, 30492.1), rel=2e-4)
