import numpy as np
import pytest

from calcspec.diagnostics import CalcError
from calcspec.kernels.frame import KERNEL

CASES = {
    "member_loads": [
        {"case": "dead", "member": 1, "direction": "y", "w": -8e3},
        {"case": "wind", "member": 1, "direction": "y", "w": 12e3},
    ],
    "joint_loads": [{"case": "wind", "joint": 2, "Fx": 7e3}],
    "combinations": [
        {"name": "gravity", "case": "dead", "factor": 1.5},
        {"name": "uplift", "case": "dead"},
        {"name": "uplift", "case": "wind", "factor": 2},
    ],
}


def test_outputs_are_as_declared(beam):
    values = beam(**CASES).values
    assert set(values) == set(KERNEL.outputs)
    for name, port in KERNEL.outputs.items():
        if port.columns:
            assert list(values[name]) == list(port.columns)
            assert len({column.shape for column in values[name].values()}) == 1


def test_the_default_envelope_is_of_the_combinations_and_keeps_concurrent_forces(beam):
    values = beam(**CASES).values
    assert list(values["groups"]["case"]) == ["dead", "wind", "gravity", "uplift"]
    assert values["groups"]["M"] == pytest.approx([36e3, 54e3, 54e3, 72e3])
    for table in ("group_envelopes", "member_envelopes"):
        row = {name: column.item() for name, column in values[table].items()}
        assert (row["envelope"], row["case_at_M_max"], row["case_at_M_min"]) == ("all", "gravity", "uplift")
        assert (row["M_max"], row["N_at_M_max"]) == pytest.approx((54e3, 0))
        assert (row["M_min"], row["N_at_M_min"]) == pytest.approx((-72e3, 14e3))


def test_named_envelopes(beam):
    envelopes = [
        {"name": name, "case": case} for name, case in (("a", "dead"), ("b", "uplift"), ("a", "wind"))
    ]
    table = beam(**CASES, envelopes=envelopes).values["group_envelopes"]
    assert list(table["envelope"]) == ["a", "b"]
    assert [*table["M_max"], *table["M_min"]] == pytest.approx([36e3, 0, -54e3, -72e3])


def test_a_load_on_a_group_is_that_load_on_each_member(solve, box):
    load = {"direction": "x", "w": 1e3, "w_end": 5e3, "s_start": 1}
    frame = box(3, base=3e7)
    by_group = solve(**frame, member_loads=[load | {"group": "wall"}]).values
    by_member = solve(**frame, member_loads=[load | {"member": member} for member in (7, 10)]).values
    assert by_group["forces"]["M"] == pytest.approx(by_member["forces"]["M"])
    assert by_group["groups"]["spring_x"] == pytest.approx([-12e3, 0, 0, 0])


@pytest.mark.parametrize("sign", [1, -1])
def test_of_equal_moments_the_one_with_most_tension_is_given(solve, box, sign):
    loads = [{"group": "top", "direction": "x", "w": sign * 1e4}]
    values = solve(**box(1, base=3e7), member_loads=loads).values
    forces, groups = values["forces"], values["groups"]
    assert forces["M_max"][2] == pytest.approx(forces["M_max"][3])
    assert groups["N_at_M_max"][2] == pytest.approx(forces["N_max"][2:].max())
    assert groups["member_at_M_max"][2] == (3 if sign > 0 else 4)


def test_listings_show_the_equilibrium(beam):
    listings = {listing.title.en.split(",")[0]: listing for listing in beam(**CASES).listings()}
    _, source, _, vertical, moment = (column.values[:3] for column in listings["Equilibrium"].columns)
    assert [name.en for name in source] == ["loads", "supports", "sum"]
    assert [*vertical, *moment] == pytest.approx([-48e3, 48e3, 0, -144e3, 144e3, 0], abs=0, rel=1e-9)


def test_a_large_frame_is_reported_briefly_in_both_languages(solve, box):
    solution = solve(
        **box(50, base=3e7, wall=2e7), member_loads=[{"group": "top", "direction": "y", "w": -1e4}]
    )
    listings = solution.listings()
    assert max(len(listing.columns[0].values) for listing in listings) <= 4
    for listing in listings:
        assert len({len(column.values) for column in listing.columns}) == 1
    assert all(prose.en and prose.ja for prose in [*solution.notes, *(listing.title for listing in listings)])
    for name in KERNEL.drawings:
        assert len(solution.drawings[name]().panels[0].notes) <= 8


def test_moment_is_drawn_on_the_tension_side_at_a_round_scale(beam):
    sagging, hogging = beam(**CASES, draw="gravity, uplift").drawings["moment_diagram"]().panels
    assert (sagging.title.en, sagging.scale.per_metre) == ("gravity: values in kN·m", 50e3)
    assert np.nanmin(sagging.curves[0].y) == pytest.approx(-54 / 50)
    assert (hogging.title.en, hogging.scale.per_metre) == ("uplift: values in kN·m", 100e3)
    assert np.nanmax(hogging.curves[0].y) == pytest.approx(72 / 100)
    assert [note.text.en for note in (*sagging.notes, *hogging.notes)] == ["54.0", "−72.0"]


def test_a_case_of_no_load_can_be_drawn(beam):
    solution = beam(member_loads=[{"member": 1, "direction": "y", "w": 0}])
    assert solution.values["M"] == 0
    assert all(len(solution.drawings[name]().panels) == 1 for name in KERNEL.drawings)


def test_shear_is_taken_between_the_sections_given(beam):
    # 10 kN/m over the whole 6 m, and 20 kN/m more over the first 0.3 m, which lies before the first section.
    loads = [
        {"member": 1, "direction": "y", "w": -1e4},
        {"member": 1, "direction": "y", "w": -2e4, "s_end": 0.3},
    ]
    values = beam(
        member_loads=loads, shear_sections=[{"member": 1, "from_start": 0.5, "from_end": 0.2}]
    ).values
    forces, envelope = values["forces"], values["member_envelopes"]
    assert [*forces["V_start"], *forces["V_end"]] == pytest.approx([35850 - 6000 - 5000, -30150 + 2000])
    assert [*envelope["V"], *envelope["s_at_V"]] == pytest.approx([28150, 5.8])
    assert values["M"] == pytest.approx(30150**2 / 2e4)


@pytest.mark.parametrize("distances", [{"from_start": 3, "from_end": 3}, {"from_end": -1}])
def test_sections_for_shear_must_lie_on_the_member(beam, distances):
    with pytest.raises(CalcError, match="`shear_sections`, row 1: the two sections leave no part"):
        beam(shear_sections=[{"member": 1, **distances}])


def test_an_envelope_names_the_case_of_each_peak_in_its_table_and_its_diagram(beam):
    loads = [
        {"case": "down", "member": 1, "direction": "y", "w": -1e4},
        {"case": "up", "member": 1, "direction": "y", "w": 3e4, "s_start": 4},
        {"case": "pull", "member": 1, "direction": "x", "w": 1e3},
    ]
    solution = beam(member_loads=loads, draw="all")
    envelope = solution.values["group_envelopes"]
    assert [envelope[f"{key}_at_V"][0] for key in ("case", "member", "s")] == ["up", 1, pytest.approx(6)]
    assert [envelope[f"{key}_at_N_max"][0] for key in ("case", "s")] == ["pull", 0]
    (moments,) = solution.drawings["moment_diagram"]().panels
    assert [note.text.en for note in moments.notes] == ["45.0 (down)", "−41.7 (up)"]
    assert len(solution.drawings["load_diagram"]().panels) == 3
    chosen = beam(member_loads=loads, draw="all", draw_loads="up").drawings["load_diagram"]()
    assert [[note.text.en for note in panel.notes] for panel in chosen.panels] == [["30.0"]]


def test_each_load_case_is_given_at_the_place_of_each_peak(beam):
    loads = [
        {"case": "dead", "member": 1, "direction": "y", "w": -1e4},
        {"case": "drift", "member": 1, "direction": "y", "w": 0, "w_end": -6e3},
    ]
    both = [{"name": "both", "case": "dead", "factor": 1.2}, {"name": "both", "case": "drift", "factor": 1.5}]
    values = beam(member_loads=loads, combinations=both).values
    by_case, s = values["by_case"], values["group_envelopes"]["s_at_M_max"][0]
    assert list(by_case["case"]) == ["dead", "drift"]
    assert by_case["M_max"] == pytest.approx([1e4 * s * (6 - s) / 2, 6e3 * s * (36 - s**2) / 36])
    # The shear is greatest at the right end, where it is negative: wL/2 and wL/3.
    assert by_case["V"] == pytest.approx([30e3, 12e3])
    assert by_case["V"] @ [1.2, 1.5] == pytest.approx(values["group_envelopes"]["V"][0])


def test_the_loads_are_summed_each_way_before_they_cancel(beam):
    loads = [{"case": "tilt", "member": 1, "direction": "y", "w": -2e3, "w_end": 4e3}]
    pushed = [{"case": "tilt", "joint": 2, "Fx": -500}]
    back = [{"name": "back", "case": "tilt", "factor": -2}]
    totals = beam(member_loads=loads, joint_loads=pushed, combinations=back).values["totals"]
    sums = [value for way in ("down", "up", "left", "right") for value in totals[f"load_{way}"]]
    assert sums == pytest.approx([2e3, 16e3, 8e3, 4e3, 500, 0, 0, 1e3])


def test_a_case_on_springs_is_added_to_a_case_on_supports_at_every_point(beam):
    held = {"case": "held", "member": 1, "direction": "y", "w": -1e4}
    bedded = {"case": "bedded", "member": 1, "direction": "y", "w": -5e4, "s_start": 1, "s_end": 2}
    springs = {"k_across": 2e7, "k_along": 1e7}
    points = [{"name": str(k), "x": k / 50, "y": 0} for k in range(301)]
    both = [{"name": "both", "case": "held"}, {"name": "both", "case": "bedded", "factor": -2}]
    together = beam(
        member=springs, member_loads=[held, bedded], combinations=both, on_springs="bedded"
    ).values
    alone = beam(member=springs, member_loads=[bedded], supports=[], points=points).values["at"]["M"]
    moments = [1e4 * each["x"] * (6 - each["x"]) / 2 for each in points] - 2 * alone
    assert together["group_envelopes"]["M_max"][0] == pytest.approx(moments.max(), rel=1e-4)
    assert together["group_envelopes"]["M_min"][0] == pytest.approx(moments.min(), rel=1e-3)
    assert together["totals"]["support_y"] == pytest.approx([6e4, 0, 6e4])
    assert together["totals"]["spring_y"] == pytest.approx([0, 5e4, -1e5])
    with pytest.raises(CalcError, match="mechanism"):
        beam(member_loads=[held, bedded], on_springs="bedded")
