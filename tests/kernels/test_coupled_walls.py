import mpmath
import numpy as np
import pytest

from calcspec.diagnostics import CalcError
from calcspec.kernels.coupled_walls import KERNEL

TF = 9806.65


def core(shear=False, **changes):
    """The core of Iguchi, 「弾性地盤上コアー形式構造物の応力解析」."""
    b, c, t, span, H, E, G, Jb, kg = 2, 4, 0.2, 2, 3.5, 2.1e6 * TF, 0.9e6 * TF, 0.0089, 30000 * TF
    Jx, e = t * c**2 * (c + 6 * b) / 12, 3 * b**2 / (6 * b + c)
    Xs = span / 2 + b + e
    gamma_b = shear * 6 * E * Jb / (G * 0.135 * span**2)
    return {
        "T": np.full(10, 10 * TF),
        "H": H,
        "E": E,
        "G": G,
        "Jx": Jx,
        "Jw": t * b**3 * c**2 * (3 * b + 2 * c) / (12 * (6 * b + c)),
        "Jt": t**3 * (c + 2 * b) / 3,
        "c": c,
        "Xs": Xs,
        "omega_c": Xs * c / 2 - c * (span / 2 + b),
        "gamma_w": shear * 6 * E * Jx / (G * c * t * H**2),
        "kb": 12 * E * Jb / (span**3 * (1 + 2 * gamma_b)),
        "base": "fixed",
        "Kx": kg * b * c**3 / 12 * 0.894140,
        "KB": kg * b**3 * c**3 / 144 * 0.983361,
        "offset": b / 2 - e,
    } | changes


@pytest.mark.parametrize(
    ("shear", "base", "Q_max", "phi_top"),
    [
        (False, "fixed", 4.22390, 1.78404e-4),
        (False, "elastic", 6.38488, 2.51362e-4),
        (False, "pinned", 7.40134, 2.72271e-4),
        (True, "fixed", 3.94733, 2.83017e-4),
        (True, "elastic", 6.08277, 3.79123e-4),
        (True, "pinned", 7.16225, 4.10582e-4),
    ],
)
def test_figures_from_an_independent_program(shear, base, Q_max, phi_top):
    values = KERNEL.solve(**core(shear, base=base)).values
    assert set(values) == set(KERNEL.outputs)
    assert values["Q_max"] / TF == pytest.approx(Q_max, abs=0.5e-5)
    assert values["phi_top"] == pytest.approx(phi_top, abs=0.5e-9)


@pytest.mark.parametrize("kH", [1e-7, 1e-3, 0.5, 1.999, 2.001, 30, 1e5])
def test_one_wall_twisting_alone_is_vlasovs_cantilever(kH):
    inputs = core(Xs=0.0, kb=0.0, T=np.array([0, 0, 2e4]))
    k, height = kH / inputs["H"], 3 * inputs["H"]
    GJ = k**2 * inputs["E"] * inputs["Jw"]
    values = KERNEL.solve(**inputs | {"Jt": GJ / inputs["G"]}).values
    with mpmath.workdps(50):
        reach = mpmath.tanh(mpmath.mpf(k) * height) / k
        twist = float(1e4 / GJ * (height - reach))
    assert values["phi_top"] == pytest.approx(twist, rel=1e-11, abs=0)
    assert values["B_base"] == pytest.approx(1e4 * float(reach), rel=1e-10)


def test_uncoupled_walls_share_unequal_torques_as_cantilevers():
    inputs = core(kb=0.0, Jt=0.0, T=np.array([3e4, -1e4, 5e4]))
    values = KERNEL.solve(**inputs).values
    moments = np.array([3 - 2 + 15, -1 + 10, 5, 0]) * 1e4 * 3.5 / 2
    warping = inputs["Xs"] ** 2 * inputs["Jx"] + inputs["Jw"]
    for name, share in (("M", inputs["Xs"] * inputs["Jx"] / warping), ("B", inputs["Jw"] / warping)):
        assert values[f"{name}_foot"] == pytest.approx(share * moments[:-1])
        assert values[f"{name}_head"] == pytest.approx(share * moments[1:], abs=1e-6)


@pytest.mark.parametrize("base", ["fixed", "elastic", "pinned"])
@pytest.mark.parametrize("kb", [1e11, 1e30])
def test_a_tall_core_with_very_stiff_beams_acts_as_a_closed_tube(base, kb):
    """Away from the ends, the beams carry Bredt's shear flow T/(2A) over a storey's height."""
    values = KERNEL.solve(**core(True, T=np.full(2000, 1e5), kb=kb, Jt=0.0, base=base)).values
    torque = 1e5 * (2000.5 - np.arange(1, 2001))
    assert values["Q"][100:-100] == pytest.approx(torque[100:-100] / (2 * 6 * 4) * 3.5, rel=1e-9)


def test_each_floor_is_in_equilibrium():
    inputs = core(True, base="elastic")
    values = KERNEL.solve(**inputs).values
    for name, arm in (("M", inputs["c"]), ("B", -2 * inputs["omega_c"])):
        jump = np.append(values[f"{name}_foot"][1:], 0) - values[f"{name}_head"]
        assert jump == pytest.approx(arm * values["Q"])
    assert values["V"] * 3.5 == pytest.approx(values["M_foot"] - values["M_head"])


@pytest.mark.parametrize(("stiffness", "base"), [(0.0, "pinned"), (1e30, "fixed")])
def test_an_elastic_base_has_the_other_two_as_limits(stiffness, base):
    elastic = KERNEL.solve(**core(base="elastic", Kx=stiffness, KB=stiffness)).values
    limit = KERNEL.solve(**core(base=base, Kx=None, KB=None, offset=None)).values
    assert elastic["Q"] == pytest.approx(limit["Q"])


def test_the_report_shows_the_equilibrium():
    solution = KERNEL.solve(**core())
    work = 55 * 10 * TF * 3.5 / 2
    beams = 24 * solution.values["Q"].sum()  # on the arm c·Xs − 2ωc = 4 × 3.75 + 2 × 4.5 m²
    for note in solution.notes[1]:
        assert "100.00 %" in note and f"{100 * beams / work:.2f} %" in note
    assert {len(column.values) for column in solution.listings()[0].columns} == {10}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"base": "elastic", "KB": None}, "an elastic base needs `KB`"),
        ({"base": "roller"}, "no base `roller`"),
        ({"base": "pinned", "kb": 0.0, "Jt": 0.0}, "free to twist"),
        ({"H": 0.0}, "`H`, the storey height, must be above 0"),
        ({"kb": -1.0}, "cannot be negative"),
        ({"T": np.array([np.nan])}, "`T` must be finite"),
        ({"T": np.empty(0)}, "from 1 to 10,000 floors"),
        ({"T": np.ones(10_001)}, "from 1 to 10,000 floors"),
    ],
)
def test_bad_input_is_refused(changes, message):
    with pytest.raises(CalcError, match=message):
        KERNEL.solve(**core(**changes))
