"""The reservoir's spring, and the two methods that it uses."""

import pytest

import calcspec

TANK = {"Lx": 5, "Le": 5, "Ht": 4, "tw": 0.3, "ts": 0.25, "tb": 0.4}
PAPER = TANK | {"Fc": 24, "N_side": 10, "N_base": 25}
G = 25e6 / 2.4
SLAB = G * 4.7 * 0.25


@pytest.fixture(scope="module")
def spring():
    return calcspec.load("reservoir-3d-spring")


def values(calc, names):
    return {name: calc[name].value for name in names}


def test_the_papers_tank_to_nine_digits(spring):
    expected = {"Kw": 8453237.41, "K": 5158033.36, "Kg": 1211664.80, "Kt": 981177.964, "Ku": 41752.2538}
    assert values(spring.run(PAPER), expected) == pytest.approx(expected, rel=5e-9)


def test_measured_values_need_no_strength_and_no_N_values(spring):
    calc = spring.run(TANK | {"E": "25000 N/mm2", "ksg1": 7000, "kvg": 24000, "ksg2": 17000})
    expected = {"G": G, "Kg": 2 * 7000 * 20 + 24000 * 20 + 17000 * 25}
    assert values(calc, expected) == pytest.approx(expected)


def test_each_face_has_the_coefficient_of_its_own_area(spring):
    calc = spring.run(PAPER | {"Lx": 20, "hg": 3, "alpha": 1, "shear_ratio": 0.25})
    plate = 2800 / 0.3 * 0.3**0.75
    expected = {
        "ksg1": 0.25 * plate * 10 * 60**-0.375,
        "kvg": plate * 10 * 15**-0.375,
        "ksg2": 0.25 * plate * 25 * 100**-0.375,
    }
    assert values(calc, expected) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("options", "Ls1", "Ls2", "further_section"),
    [
        ({"strip_offset": -1}, 0.85, 2.85, 0),
        ({"walls": []}, 1.85, 1.85, 0),
        ({"walls": [{"t": 0.2}]}, 1.85, 1.85, 0.94),
        ({"walls": [{"t": 0.2, "offset": 1.5}, {"t": 0.25, "L": 2, "offset": 1}]}, 1.85, 0.5, 1.44),
        ({"walls": [{"t": 0.2, "offset": 0}], "strip_offset": -1.2}, 0.65, 0.7, 0.94),
        ({"walls": [{"t": 0.2, "L": 2, "offset": -1}] * 2}, 0.5, 1.85, 0.8),
    ],
)
def test_the_slab_spans_to_the_nearest_wall_on_each_side(spring, options, Ls1, Ls2, further_section):
    expected = {"Ls1": Ls1, "Ks": SLAB / Ls1 + SLAB / Ls2, "Kw": G * (2.82 + further_section) / 3.475}
    assert values(spring.run(PAPER | options), expected) == pytest.approx(expected)


def test_all_missing_inputs_are_named_at_once(spring):
    with pytest.raises(calcspec.CalcError) as caught:
        spring.run({})
    assert all(f"`{name}`" in str(caught.value) for name in PAPER)


def test_piles_are_asked_for_only_on_a_pile_foundation(spring):
    with pytest.raises(calcspec.CalcError) as caught:
        spring.run(TANK | {"Fc": 24, "N_side": 10, "foundation": "pile"})
    assert all(name in str(caught.value) for name in ("n_pile", "kp"))
    assert "N_base" not in str(caught.value)
    assert spring.run(PAPER | {"n_pile": 4, "kp": 45000})["Kp"].value == 0


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"Lx": 0.6}, "length_inside"),
        ({"Le": 0.6, "Lea": 0.1}, "width_inside"),
        ({"tb": 3.75}, "height_inside"),
        ({"hg": 4.1}, "soil_on_wall"),
        ({"Lea": 4.7}, "strip_fits"),
        ({"strip_offset": -1.85, "rigid_slab": True}, "strip_fits"),
        ({"walls": [{"t": 200}]}, "walls_fit"),
        ({"walls": [{"t": 0.2, "L": 5}]}, "wall_length"),
        ({"walls": [{"t": 0.2, "offset": -2.15}]}, "wall_inside"),
        ({"walls": [{"t": 0.2, "offset": 0.5}]}, "wall_beside_strip"),
        ({"walls": [{"t": 0.2, "offset": 1}, {"t": 0.2, "offset": 1.1}]}, "walls_apart"),
        ({"N_side": 0, "N_base": 0}, "ground_holds"),
        ({"Fc": 18}, "give the modulus E"),
        ({"E": 25000}, "`E`"),
    ],
)
def test_an_impossible_tank_is_refused(spring, change, cause):
    with pytest.raises(calcspec.CalcError, match=cause):
        spring.run(PAPER | change)


def test_the_modulus_table_and_between_its_entries():
    modulus = calcspec.load("concrete-modulus")
    table = {21: 23.5, 22.5: 24.25, 24: 25, 27: 26.5, 30: 28, 40: 31, 45: 32, 50: 33, 60: 35}
    assert {Fc: modulus.run({"Fc": Fc})["E"].value for Fc in table} == pytest.approx(table)


def test_a_measured_modulus_of_the_ground_replaces_the_N_value():
    calc = calcspec.load("subgrade-reaction").run({"E0": 9000, "A": 0.09, "alpha": 1})
    assert values(calc, ["k", "k_shear"]) == pytest.approx({"k": 30000, "k_shear": 9000})
