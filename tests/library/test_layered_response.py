"""`layered-response` against closed forms and a chain of thin sublayers."""

import numpy as np
import pytest
from scipy.linalg import eigh_tridiagonal, solve_banded

import calcspec
from support.values import values_of

COLUMN = {"Hs": 20, "cover": 1, "h": 3, "Vs": 150}


@pytest.fixture(scope="module")
def method():
    return calcspec.load("layered-response")


def chain(Hs, cover, h, Vs, G_ratio, f, damping=0.05, step=0.01):
    """The first frequency, the box's sway in that mode, and the transfer function, for unit density."""
    middles = np.arange(step / 2, Hs, step)
    springs = Vs**2 / step * np.where((cover < middles) & (middles < cover + h), G_ratio, 1)
    masses = np.r_[step / 2, np.full(len(springs) - 1, step)]
    diagonal, beside = springs + np.r_[0, springs[:-1]], -springs[:-1]
    (square,), mode = eigh_tridiagonal(
        diagonal / masses, beside / np.sqrt(masses[:-1] * masses[1:]), select="i", select_range=(0, 0)
    )
    shape = np.r_[mode[:, 0] / np.sqrt(masses), 0]
    sway = (shape[round(cover / step)] - shape[round((cover + h) / step)]) / shape[0]
    inertia = (2 * np.pi * f) ** 2 * masses / (1 + 2j * damping)
    bands = [np.r_[0, beside], diagonal - inertia, np.r_[beside, 0]]
    motion = solve_banded((1, 1), bands, np.r_[np.zeros(len(beside)), springs[-1]])
    return np.sqrt(square) / (2 * np.pi), sway, motion[0]


def test_a_uniform_column_has_the_closed_form(method):
    calc = method.run(COLUMN | {"G_ratio": 1, "f": 5, "damping": 0.1})
    assert calc["transfer"].value == pytest.approx(1 / np.cos(10 * np.pi * 20 / (150 * np.sqrt(1 + 0.2j))))


@pytest.mark.parametrize("G_ratio", [0.002, 0.3, 50])
@pytest.mark.parametrize("place", [{}, {"cover": 0}, {"cover": 17}, {"cover": 0, "h": 20}])
def test_any_box_agrees_with_thin_sublayers(place, G_ratio):
    given = COLUMN | place | {"G_ratio": G_ratio, "f": 1.3}
    calc, (f1, sway, transfer) = values_of("layered-response", given), chain(**given)
    free = np.cos(np.pi * given["cover"] / 40) - np.cos(np.pi * (given["cover"] + given["h"]) / 40)
    assert calc["f1"].value == pytest.approx(f1, rel=1e-4)
    assert calc["concentration"].value == pytest.approx(sway / free, rel=1e-4)
    assert calc["transfer"].value == pytest.approx(transfer, rel=1e-3)


def test_a_box_below_the_base_is_refused(method):
    with pytest.raises(calcspec.CalcError, match="above the rigid base"):
        method.run(COLUMN | {"G_ratio": 1, "cover": 18})
