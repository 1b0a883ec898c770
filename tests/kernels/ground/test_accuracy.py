import numpy as np
import pytest

from calcspec.kernels.ground import KERNEL
from support import wavenumber
from support.grounds import (
    OTHER_GROUNDS,
    PAPER_RADIUS,
    REFERENCE_SPRINGS,
    ground,
    paper_ground,
    reference_case,
    springs,
)


def error(found, expected):
    return abs(found / expected - 1).max()


@pytest.mark.parametrize("row", REFERENCE_SPRINGS, ids=lambda row: "-".join(map(str, row[:4])))
def test_reference_springs(row):
    case, expected = reference_case(*row[:4]), np.array(row[4:]) * 1e10
    assert error(wavenumber.springs(**case), expected) < 2e-5
    assert error(springs(**case), expected) < 0.003


def test_one_mesh_serves_a_range_in_any_order():
    expected = {row[3]: row[4:] for row in REFERENCE_SPRINGS if row[:2] == ("layered", "halfspace")}
    expected[0] = np.array(expected[0]) * (1 + 0.04j)
    frequencies = [15, 0, 5, 0.5, 5, 10]
    found = springs(a=PAPER_RADIUS, layers=paper_ground("layered"), f=frequencies)
    assert error(found, np.array([expected[f] for f in frequencies]) * 1e10) < 0.003


@pytest.mark.parametrize("nu", [0, 0.25, 0.49, 0.49999])
@pytest.mark.parametrize("a", [0.01, 300])
def test_exact_static_half_space(a, nu):
    found = springs(a=a, layers=ground((None, 200, nu, 1800), xi=0), f=0)
    exact = 1800 * 200**2 * a / (1 - nu) * np.array([np.pi, 3 * np.pi**2 / 8, 4])
    assert error(found, exact) < 0.002
    assert not found.imag.any()


def test_static_springs_with_unequal_damping():
    layers = paper_ground("layered") | {"xi": np.array([0, 0.1, 0.05, 0.01])}
    assert error(springs(a=10, layers=layers, f=0), wavenumber.springs(10, layers, 0)) < 0.002


@pytest.mark.parametrize("name", OTHER_GROUNDS)
@pytest.mark.parametrize(
    ("base", "depth", "share"),
    [("halfspace", None, 0), ("halfspace", None, 1), ("fixed", 7, 0.6), ("roller", 40, 0.3)],
)
def test_other_ground_against_wavenumber_integration(name, base, depth, share):
    a, highest, rows = OTHER_GROUNDS[name]
    case = {"a": a, "layers": ground(*rows), "f": share * highest, "base": base, "depth": depth}
    assert error(springs(**case), wavenumber.springs(**case)) < 0.01


@pytest.mark.parametrize("f", [0.01, 0.2, 1, 3, 7, 7.3, 12])
def test_undamped_waves_leave_the_footing(f):
    """Near 7 Hz the soft layer carries a wave whose crests travel inwards."""
    a, _, rows = OTHER_GROUNDS["soft over stiff"]
    expected = wavenumber.springs(a, ground(*rows, xi=1e-4), f)
    assert error(springs(a=a, layers=ground(*rows, xi=0), f=f), expected) < 0.005


def test_a_base_on_an_interface_leaves_out_the_layers_below():
    upper = [(0.1, 150, 0.3, 1700), (0.2, 200, 0.4, 1800)]
    case = {"a": 1, "f": 3, "base": "viscous"}
    expected = wavenumber.springs(layers=ground(*upper), depth=0.3, **case)
    for depth in (0.3, 0.1 + 0.2, 0.3 + 1e-12):
        found = springs(layers=ground(*upper, (None, 900, 0.2, 2400)), depth=depth, **case)
        assert error(found, expected) < 0.005


@pytest.mark.parametrize("f", [0, 10])
def test_the_convergence_estimate_is_near_the_true_error(f):
    case = {"a": PAPER_RADIUS, "layers": paper_ground("layered"), "f": f}
    true_error = error(springs(**case), wavenumber.springs(**case))
    assert 0.5 < KERNEL.solve(**case).values["convergence"] / true_error < 1.5
