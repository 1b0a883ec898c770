"""`reservoir-shell` against OpenSees 3.7.1 (ShellMITC4 on lumped springs)."""

import pytest

import calcspec
from support.library import sharing_kernels

PAPER = {"Lx": 5, "Le": 5, "Ht": 4, "tw": 0.3, "ts": 0.25, "tb": 0.4, "Fc": 24, "N_side": 10, "N_base": 25}
MOMENTS = [f"M_{wall}_{level}" for wall in ("left", "right") for level in ("bottom", "mid", "top")]
MOMENTS += [f"Mh_{wall}_{place}" for wall in ("left", "right") for place in ("mid", "edge")]


@pytest.fixture(scope="module")
def shell():
    with sharing_kernels("reservoir-shell"):
        yield calcspec.load("reservoir-shell")


def values(calc, names):
    return [calc[name].value for name in names]


@pytest.mark.parametrize(
    ("Le", "sway", "others", "moments"),
    [
        (
            10,
            0.3476,
            [0.1164, 31.0],
            [-5.327, 4.311, -1.182, -2.433, 3.028, -1.175, 1.092, -3.229, 0.751, -2.025],
        ),
        (
            20,
            0.5285,
            [0.2305, 33.1],
            [-6.714, 4.176, 0.283, -0.997, 4.054, -2.479, 0.858, -3.231, 0.795, -2.309],
        ),
    ],
)
def test_longer_tanks_meet_the_converged_figures(shell, Le, sway, others, moments):
    """The example `paper` holds those of 5 m."""
    calc = shell.run(PAPER | {"Le": Le})
    assert calc["sway"].value == pytest.approx(sway, rel=0.01)
    assert values(calc, ["drift", "V_mid"]) == pytest.approx(others, rel=0.02)
    assert values(calc, MOMENTS) == pytest.approx(moments, rel=0.03, abs=0.05)


def test_the_middle_of_a_very_long_tank_is_in_plane_strain(shell):
    calc = shell.run(PAPER | {"Le": 320, "kvg": 24604.9, "ksg1": 7381.47, "ksg2": 16972.3})
    assert values(calc, ["sway", "drift"]) == pytest.approx([0.3757, 0.1996], rel=0.01)
    moments = [-5.729, 3.121, 0.734, -1.190, 3.964, -2.650, 0.2 * 3.121]
    assert values(calc, MOMENTS[:7]) == pytest.approx(moments, rel=0.03, abs=0.05)


def test_a_tank_on_piles_above_the_ground(shell):
    piles = {"foundation": "pile", "n_pile": 8, "kp": 45000, "kp_axial": 3e5}
    calc = shell.run(PAPER | piles | {"Le": 10, "hg": 0, "Fc": 30})
    found = values(calc, ["sway", "drift", "M_left_bottom", "M_left_mid", "M_right_bottom"])
    assert found == pytest.approx([1.1587, 0.4493, -2.469, 1.327, 2.469], rel=0.015)


def test_the_two_assumptions_matter_as_the_report_says(shell):
    names, coarse = ["sway", "M_right_bottom"], PAPER | {"size": 0.23}
    plain, heavy, loose = (
        values(shell.run(coarse | change), names)
        for change in ({}, {"side_inertia": True}, {"side_springs": False})
    )
    ratios = [heavy[0] / plain[0], heavy[1] / plain[1], loose[0] / plain[0]]
    assert ratios == pytest.approx([1.19, 1.28, 1.27], abs=0.01)


def test_it_names_the_sections_at_which_each_frame_is_unsafe(shell):
    """At 20 m, frame B has -2.76, 5.85, -4.88, 0.56, 2.41 and -2.63 kN·m/m, from the left wall's top on."""
    calc = shell.run(PAPER | {"Le": 20})
    walls = ["reversed", "safe", "low", "reversed", "low", "safe", "low"]
    assert list(calc["compared.finding_B"].value[:7]) == walls
    assert calc["compared.r_B"].value[6] == pytest.approx(0.88, abs=0.015)
    summary = calc.render(detail="summary")
    assert (
        "with Ku is on the unsafe side in bending. (left wall, top; left wall, bottom; right wall, top;"
        in summary
    )
    assert "with Ku underrates the sway" in summary and "without Ku underrates" not in summary


@pytest.mark.parametrize(
    ("change", "cause"),
    [({"foundation": "pile", "n_pile": 4, "kp": 45000}, "kp_axial"), ({"kh": 0, "p_top": 0}, "loaded")],
)
def test_what_it_cannot_compare_is_refused(shell, change, cause):
    with pytest.raises(calcspec.CalcError, match=cause):
        shell.run(PAPER | change)
