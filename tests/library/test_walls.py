"""`earth-pressure` and `retaining-wall` against a search over wedges, and on inputs that they must not pass."""

import math
import random

import numpy as np
import pytest

import calcspec
from support.walls import plane_thrusts, wall

SOIL = {"theory": "coulomb", "H": 5, "gamma": 19, "phi": 30}
WALL = {"H": 5, "t_top": 0.3, "t_stem": 0.5, "toe": 0.8, "heel": 2.4, "t_base": 0.5, "gamma": 19, "phi": 30}
WALL |= {"q": 10, "mu": 0.6, "qa": 300, "As": 2027, "cover": 100}


@pytest.fixture(scope="module")
def pressure():
    return calcspec.load("earth-pressure")


@pytest.fixture(scope="module")
def cantilever():
    return calcspec.load("retaining-wall")


def test_random_plane_walls(pressure):
    draw = random.Random(3)
    for _ in range(25):
        case = {"H": draw.uniform(1, 8), "gamma": 19, "phi": draw.uniform(28, 40), "q": draw.choice([0, 15])}
        case |= {"delta": draw.uniform(0, 25), "delta_p": draw.uniform(0, 14), "alpha": draw.uniform(-15, 25)}
        case |= {
            "beta": draw.uniform(-12, 12),
            "kh": draw.choice([0, 0.2]),
            "kv": draw.choice([0, 0.1, -0.1]),
        }
        calc = pressure.run(case | {"theory": "coulomb"})
        active, passive = plane_thrusts(**case)
        assert [calc["Pa"].value, calc["Pp"].value] == pytest.approx([active, passive])
        assert calc["Pah"].value == pytest.approx(
            active * math.cos(math.radians(case["alpha"] + case["delta"]))
        )


@pytest.mark.parametrize(("phi", "c", "q"), [(20, 10, 0), (20, 5, 30), (0, 20, 10), (30, 0, 10), (0, 0, 0)])
def test_rankines_pressure_summed_over_strips(pressure, phi, c, q):
    sine, z = math.sin(math.radians(phi)), (np.arange(5000) + 0.5) / 1000
    Ka = (1 - sine) / (1 + sine)
    strips = np.maximum(Ka * (19 * z + q) - 2 * c * Ka**0.5, 0) / 1000
    calc = pressure.run(SOIL | {"theory": "rankine", "phi": phi, "c": c, "q": q})
    assert calc["Pa"].value == pytest.approx(strips.sum(), rel=1e-5)
    assert calc["ya"].value == pytest.approx(strips @ (5 - z) / strips.sum(), rel=1e-5)
    assert calc["Pp"].value == pytest.approx(5 * np.mean((19 * z + q) / Ka + 2 * c / Ka**0.5))


def test_a_slope_at_its_angle_of_repose(pressure):
    calc = pressure.run(SOIL | {"beta": 30})
    assert calc["Ka"].value == pytest.approx(0.75)


@pytest.mark.parametrize(
    ("given", "reason"),
    [
        ({"beta": 25, "kh": 0.2}, "ground itself slides"),
        ({"beta": -31}, "ground itself slides"),
        ({"phi": 40, "delta_p": 30, "beta": 25}, "below 1"),
        ({"delta_p": -10}, "positive angle"),
        ({"delta": 31}, "must not exceed"),
        ({"alpha": -65}, "active wedge"),
        ({"c": 5}, "Cohesion needs"),
        ({"theory": "rankine", "kh": 0.1}, "no earthquake"),
    ],
)
def test_soil_without_an_answer_is_refused(pressure, given, reason):
    with pytest.raises(calcspec.CalcError, match=reason):
        pressure.run(SOIL | given)


@pytest.mark.parametrize(
    ("given", "warning"),
    [
        ({"delta_p": 20}, "overrates"),
        ({"theory": "rankine", "delta": 20}, "not used"),
        ({"theory": "rankine", "c": 80}, "reaches the foot"),
    ],
)
def test_doubtful_soil_is_warned_of(pressure, given, warning):
    assert any(warning in each for each in pressure.run(SOIL | given).warnings)


def test_random_cantilever_walls(cantilever):
    draw = random.Random(4)
    for H0, beta in [(0, 0), (0.4, 25), (1.5, 33.7), (3, 15), (8, 26), (6, 33.7), (0.5, 45), (30, 20)] * 2:
        case = WALL | {"H0": H0, "beta": beta, "phi": draw.uniform(28, 38), "kh": draw.uniform(0.05, 0.25)}
        case |= {"toe": draw.choice([0, 1.5]), "heel": draw.uniform(2, 4), "cB": draw.choice([0, 15])}
        calc = cantilever.run(case | {"q": (q := draw.choice([0, 10, 40]))})
        for suffix, kh in (("", None), ("_E", case["kh"])):
            for name, value in wall(**case | {"q": q, "kh": kh}).items():
                if value is None:
                    assert name + suffix not in calc and calc.verdict == "NG"
                else:
                    assert calc[name + suffix].value == pytest.approx(value, rel=1e-6, abs=1e-6)


def test_the_seismic_friction_is_flagged_until_it_is_given(cantilever):
    assert any("from memory" in each for each in cantilever.run(WALL | {"kh": 0.15}).warnings)
    calc = cantilever.run(WALL | {"kh": 0.15, "delta_E": 0})
    assert (calc.verdict, calc.warnings) == ("OK", [])
    found = [calc[name].value for name in ("Pa_E", "e_E", "Fs_E", "q_max_E")]
    assert found == pytest.approx([102.8, 0.5924, 1.202, 156.1], rel=5e-4)


@pytest.mark.parametrize(
    ("change", "word"),
    [
        ({"mu": 0.55}, "sliding"),
        ({"qa_E": 140}, "bearing"),
        ({"kh": 0.35, "mu": 1, "qa": 400, "As": 3000, "tau_a": 1}, "overturning"),
    ],
)
def test_a_check_that_passes_only_with_the_unconfirmed_friction_earns_no_ok(cantilever, change, word):
    case = WALL | {"kh": 0.15} | change
    calc = cantilever.run(case)
    assert calc.verdict == "incomplete" and any(f"fails in seismic {word}" in each for each in calc.warnings)
    assert not cantilever.run(case | {"delta_E": 0}).checks[f"{word}_E"].ok
    assert cantilever.run(case | {"delta_E": calc["delta_E"].value}).verdict == "OK"


def test_an_earthquake_is_checked_or_ruled_out(cantilever):
    assert cantilever.run(WALL).verdict == "incomplete"
    assert cantilever.run(WALL | {"seismic": False}).verdict == "OK"


def test_a_wall_that_overturns_is_ng_and_has_no_ground_pressure(cantilever):
    calc = cantilever.run(WALL | {"toe": 0, "heel": 0.3, "cB": 50, "kh": 0.15})
    assert calc.verdict == "NG" and not calc.checks["overturning"].ok
    assert "q_max" not in calc and "q_max_E" not in calc
    assert sum("outside the base" in each for each in calc.warnings) == 2


def test_a_slope_without_a_height_earns_no_ok(cantilever):
    assert cantilever.run(WALL | {"beta": 20, "seismic": False}).verdict == "incomplete"


@pytest.mark.parametrize(
    ("given", "reason"),
    [
        ({"H0": 2}, "must have an angle"),
        ({"kh": 0.6}, "ground itself slides"),
        ({"kh": 0.1, "delta_E": 35}, "must not exceed"),
        ({"cover": 500}, "back half"),
        ({"t_base": 5}, "higher than"),
    ],
)
def test_a_wall_without_an_answer_is_refused(cantilever, given, reason):
    with pytest.raises(calcspec.CalcError, match=reason):
        cantilever.run(WALL | given)


def test_the_first_page_names_a_safety_factor_and_not_its_bound(cantilever):
    text = cantilever.run(WALL | {"seismic": False}).render("md", "en")
    row = next(line for line in text.splitlines() if line.startswith("| Sliding"))
    assert "Safety factor" in row and "required" not in row


def test_a_full_first_page_states_a_checked_value_once(cantilever):
    page = (
        cantilever.run(WALL | {"kh": 0.15})
        .render(
            "md",
            "en",
        )
        .partition("Not covered")[0]
    )
    assert page.count("1.476") == 1 and page.count("96.83") == 1
