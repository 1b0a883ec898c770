from dataclasses import replace

import numpy as np
import pytest

from calcspec.kernels.ground.mesh import make_mesh
from calcspec.kernels.ground.model import BASES, SIDES, checked_model
from calcspec.kernels.ground.system import System
from support import wavenumber
from support.grounds import PAPER_RADIUS, ground, paper_ground, springs

FINITE_SIDES = [side for side in SIDES if side != "transmitting"]


def paper_system(base, f, width=None):
    layers, depth = paper_ground("layered"), 5 * PAPER_RADIUS
    model = checked_model(PAPER_RADIUS, layers, np.array([f]), base, "transmitting", depth, None)
    model = replace(model, width=width or model.width)
    return System(model, make_mesh(model, f))


@pytest.mark.parametrize(("base", "f"), [(b, f) for b in BASES for f in (0, 5) if f or b != "viscous"])
def test_the_transmitting_matrix_is_symmetric(base, f):
    matrix = paper_system(base, f).beyond.stiffness(2 * np.pi * f)
    scale = np.sqrt(abs(matrix.diagonal()))
    assert abs((matrix - matrix.T) / np.outer(scale, scale)).max() < 1e-5


@pytest.mark.parametrize("base", BASES)
def test_the_place_of_the_transmitting_side_does_not_matter(base):
    near, far = (paper_system(base, 3, radii * PAPER_RADIUS).springs(3) for radii in (1.1, 4))
    assert near == pytest.approx(far, rel=5e-4)


@pytest.mark.parametrize("side", FINITE_SIDES)
@pytest.mark.parametrize("base", BASES)
def test_a_distant_side_is_not_felt_through_heavy_damping(base, side):
    layers = ground((3, 150, 0.3, 1700), (None, 200, 0.3, 1900), xi=0.25)
    case = {"a": 5, "layers": layers, "f": 10, "base": base, "depth": 12}
    assert springs(**case, side=side, width=70)[0] == pytest.approx(wavenumber.springs(**case), rel=0.005)


@pytest.mark.parametrize(
    ("base", "side"),
    [*((base, "roller") for base in BASES), ("halfspace", "free"), ("roller", "free")],
)
def test_a_column_as_wide_as_the_footing_is_a_rod(base, side):
    a, length, speed, nu, density, f = 0.5, 30, 200, 0.3, 1800, 2
    shear = density * speed**2 * (1 + 0.04j)
    modulus = shear * ((2 - 2 * nu) / (1 - 2 * nu) if side == "roller" else 2 + 2 * nu)
    omega, impedance = 2 * np.pi * f, np.sqrt(modulus * density)
    tangent = np.tan(omega * length * density / impedance)
    dashpot = np.sqrt(modulus.real * density) / impedance
    ends = {"halfspace": 1j, "viscous": (1j * dashpot - tangent) / (1 + 1j * dashpot * tangent)}
    exact = np.pi * a**2 * omega * impedance * ends.get(base, 1 / tangent)
    layers = ground((None, speed, nu, density))
    found = springs(a=a, layers=layers, f=f, base=base, side=side, depth=length, width=a * 1.0001)
    assert found == pytest.approx(exact, rel=0.002)


def test_a_viscous_side_drags_on_a_slender_column():
    a, speed, density, omega = 0.5, 200, 1800, 2 * np.pi * 0.02
    axial = np.pi * a**2 * 2 * density * speed**2 * (1 + 0.04j)
    drag = 1j * omega * density * speed * 2 * np.pi * a - omega**2 * density * np.pi * a**2
    found = springs(a=a, layers=ground((None, speed, 0, density)), f=0.02, side="viscous", width=a * 1.0001)
    assert found[0, 1] == pytest.approx(np.sqrt(axial * drag), rel=0.01)


@pytest.mark.parametrize("side", FINITE_SIDES)
def test_a_half_space_with_a_finite_side_is_a_very_deep_model(side):
    """At 12 Hz a free column of this width carries a wave whose crests travel against its energy."""
    case = {"a": 4, "layers": ground((None, 200, 0.3, 1800), xi=0.08), "f": 12, "side": side, "width": 10}
    assert springs(**case) == pytest.approx(springs(**case, base="fixed", depth=500), rel=0.003)


def test_static_springs_stiffen_as_the_side_is_held():
    case = {
        "a": 5,
        "layers": ground((None, 200, 0.3, 1800)),
        "f": 0,
        "base": "fixed",
        "depth": 20,
        "width": 10,
    }
    free, viscous, roller, fixed = (
        springs(**case, side=side).real for side in ("free", "viscous", "roller", "fixed")
    )
    assert viscous == pytest.approx(free)
    assert np.all((free < roller) & (roller < fixed))
    assert springs(**case | {"base": "halfspace"}, side="fixed").real == pytest.approx(fixed, rel=0.01)
