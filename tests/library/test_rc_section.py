"""`rc-section` against closed forms, and against a section cut into fibres."""

import itertools

import numpy as np
import pytest

import calcspec
from support.sections import fibre_stresses

SLAB = {"b": 1000, "h": 300, "d": 240, "d2": 50, "As": 1500}
STRESSES = ("sigma_c", "sigma_s", "sigma_sc")


@pytest.fixture(scope="module")
def method():
    return calcspec.load("rc-section")


def test_pure_bending_needs_no_overall_depth(method):
    calc = method.run({"b": 1000, "d": 200, "As": 1600, "M": 30, "V": -40})
    # np = 0.12 gives k² + 0.24k − 0.24 = 0.
    k = max(np.roots([1, 0.24, -0.24]))
    assert calc["k"].value == pytest.approx(k)
    assert calc["j"].value == pytest.approx(1 - k / 3)
    assert calc["sigma_c"].value == pytest.approx(2 * 30e6 / (k * (1 - k / 3) * 1000 * 200**2))
    assert calc["sigma_s"].value == pytest.approx(30e6 / (1600 * (1 - k / 3) * 200))
    assert calc["tau"].value == pytest.approx(0.2)


@pytest.mark.parametrize(
    ("given", "state", "stresses"),
    [
        ({"As2": 1500, "d2": 60, "M": 0, "N": 690}, "compressed", (2, 0, 30)),
        ({"As2": 1500, "d2": 60, "M": 0, "N": -300}, "stretched", (0, 100, 0)),
        # The lever rule: 300/2 + 9/0.18 = 200 kN in one layer.
        ({"As2": 1500, "d2": 60, "M": -9, "N": -300}, "stretched", (0, 200 / 1.5, 0)),
        # A pull exactly on the only layer.
        ({"M": 13.5, "N": -150}, "stretched", (0, 100, 0)),
        ({"M": 0}, "bending", (0, 0, 0)),
    ],
)
def test_closed_forms(method, given, state, stresses):
    calc = method.run(SLAB | given)
    assert calc["state"].value == state
    assert [calc[name].value for name in STRESSES] == pytest.approx(stresses, abs=1e-9)


@pytest.mark.parametrize(("As2", "d"), [(0, 240), (0, 150), (400, 240), (1500, 250), (9000, 200)])
def test_stresses_agree_with_fibres_all_round(method, As2, d):
    section, states = SLAB | {"As2": As2, "d": d}, set()
    for angle in np.linspace(0, 2 * np.pi, 24, endpoint=False):
        forces = {"M": 50 * np.sin(angle), "N": 500 * np.cos(angle)}
        calc = method.run(section | forces)
        states.add(calc["state"].value)
        expected = fibre_stresses(**section, **forces)
        assert [calc[name].value for name in STRESSES] == pytest.approx(expected, rel=1e-4, abs=1e-3), forces
    assert states >= {"bending", "cracked", "compressed", *["stretched"] * bool(As2)}


def test_stresses_are_continuous_where_the_state_changes(method):
    section = SLAB | {"As2": 1500, "d2": 60}
    kern = (1000 * 300**3 / 12 + 15 * 3000 * 90**2) / (345_000 * 150) / 1000
    edges = [(30, 0), (500 * kern, 500), (500 * 0.09**2 / 0.15, -500)]
    for (M, N), step in itertools.product(edges, (1e-5, 1e-7, 1e-9, 1e-11)):
        one, other = (method.run(section | {"M": M, "N": N + side * 500 * step}) for side in (1, -1))
        for name in STRESSES:
            assert one[name].value == pytest.approx(other[name].value, rel=1e-3, abs=1e-3)


@pytest.mark.parametrize(("M", "N"), [(40, 0), (40, 150), (40, -150), (25, -250)])
def test_the_steel_required_works_at_its_allowable_stress(method, M, N):
    given = {"b": 1000, "h": 300, "d": 240, "d2": 50, "M": M, "N": N}
    area = method.run(given | {"sigma_sa": 180, "increase": 1.5})["As_req"].value
    assert fibre_stresses(**given, As=area, As2=0)[1] == pytest.approx(270, rel=1e-4)


def test_a_negative_moment_needs_its_steel_at_face_two(method):
    area = method.run(SLAB | {"M": -40, "N": 100})["As_req"].value
    assert fibre_stresses(1000, 300, 250, 60, area, 0, 40, 100)[1] == pytest.approx(160, rel=1e-4)


@pytest.mark.parametrize("M", [10, -10])
def test_tension_between_the_layers_needs_steel_at_both_faces(method, M):
    calc = method.run(SLAB | {"M": M, "N": -400})
    near, far = calc["As_req"].value, calc["As_opp"].value
    As, As2 = (near, far) if M > 0 else (far, near)
    assert near + far == pytest.approx(400e3 / 160)
    assert fibre_stresses(1000, 300, 240, 50, As, As2, M, -400)[1] == pytest.approx(160, rel=1e-4)


def test_compression_near_the_centre_needs_no_steel(method):
    assert method.run(SLAB | {"M": 10, "N": 800})["As_req"].value == 0


def test_the_increase_raises_every_allowable_stress(method):
    given = SLAB | {"M": 100, "V": 70}
    assert not any(check.ok for check in method.run(given | {"sigma_sa": 250}).checks.values())
    assert method.run(given | {"sigma_sa": 250, "increase": 1.5}).ok


@pytest.mark.parametrize("wrong", [{"d": 300}, {"d": 100}, {"d2": 200}, {"As": 0}])
def test_impossible_sections_are_refused(method, wrong):
    with pytest.raises(calcspec.CalcError, match=next(iter(wrong))):
        method.run(SLAB | {"M": 10} | wrong)
