import numpy as np
import pytest

from calcspec.diagnostics import CalcError
from calcspec.kernels.ground import KERNEL, springs
from calcspec.kernels.registry import find_kernel
from support.grounds import ground

TOP, BOTTOM = (3, 150, 0.4, 1700), (None, 300, 0.45, 1900)
CASE = {"a": 5, "layers": ground(TOP, BOTTOM), "f": np.array([0.0, 4.0])}


def solve(**changes):
    return KERNEL.solve(**CASE | changes)


def said(prose, lang="en"):
    return " ".join(getattr(text, lang) for text in prose)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"a": 0}, "radius"),
        ({"layers": ground(TOP, (None, 300, 0.5, 1900))}, "layer 2 is 0.5: .* incompressible"),
        ({"layers": ground(TOP, (None, 300, -0.1, 1900))}, "Poisson"),
        ({"layers": ground(BOTTOM, BOTTOM)}, "layer 1 has no thickness"),
        ({"layers": ground((0, 150, 0.4, 1700), BOTTOM)}, "thickness `d` of layer 1 is 0 m"),
        ({"layers": ground((1e-9, 150, 0.4, 1700), BOTTOM)}, "out of all proportion"),
        ({"layers": ground((None, 0, 0.4, 1700))}, "`Vs` of layer 1"),
        ({"layers": ground((None, 100, 0.4, np.nan))}, "`rho` of layer 1"),
        ({"layers": ground(BOTTOM, xi=2)}, "2 % is 0.02"),
        ({"layers": ground(BOTTOM, xi=-0.02)}, "damping ratio"),
        ({"layers": {name: np.array([]) for name in CASE["layers"]}}, "no rows"),
        ({"layers": ground(*[TOP] * 300, BOTTOM)}, "301 layers"),
        ({"f": [-1]}, "frequency `f` is -1"),
        ({"f": []}, "0 frequencies"),
        ({"f": np.linspace(0, 5, 2001)}, "2,001 frequencies"),
        ({"base": "viscous", "depth": 20}, "no static stiffness"),
        ({"base": "fixed"}, "needs a `depth`"),
        ({"base": "fixed", "depth": -3}, "`depth` is -3 m"),
        ({"base": "rock"}, "not a kind of base"),
        ({"side": "open"}, "not a kind of side"),
        ({"side": "fixed"}, "needs a `width`"),
        ({"side": "fixed", "width": 5}, "not outside the footing"),
        ({"side": "free", "width": 20}, "nothing holds up"),
        ({"side": "roller", "width": 20}, "nothing holds up"),
        ({"side": "viscous", "width": 20}, "nothing holds up"),
        ({"f": [5000]}, "limit is 100,000: at 5000 Hz"),
        ({"f": [1e300]}, "limit is 100,000"),
        ({"f": [15], "base": "fixed", "depth": 1200}, "down the transmitting side"),
        ({"f": [10], "side": "free", "width": 350}, "across the half-space base"),
    ],
)
def test_refusals_come_before_any_assembly(monkeypatch, changes, cause):
    monkeypatch.setattr(springs, "System", None)
    with pytest.raises(CalcError, match=cause) as refusal:
        solve(**changes)
    assert all(diagnostic.hint and len(diagnostic.message) < 200 for diagnostic in refusal.value.diagnostics)


def test_independent_faults_come_together():
    with pytest.raises(CalcError) as refusal:
        solve(layers=ground((None, 300, 0.6, 1900)), base="fixed", side="free")
    assert len(refusal.value.diagnostics) == 3


def test_the_solution_is_what_the_kernel_declares():
    solution = solve()
    assert find_kernel("axisymmetric-ground") is KERNEL
    assert solution.values.keys() == KERNEL.outputs.keys()
    assert tuple(solution.drawings) == KERNEL.drawings
    assert not solution.warnings
    for lang in ("en", "ja"):
        assert f"{solution.values['unknowns']:,}" in said(solution.notes, lang)
    (listing,) = solution.listings()
    assert max(max(column.values) for column in listing.columns[1:]) == solution.values["convergence"]


def test_the_second_mesh_can_be_left_out():
    solution = solve(second_mesh=False)
    assert np.array_equal(solution.values["K_rigid"], solve().values["K_rigid"])
    assert "not estimated" in said(solution.notes)
    assert not solution.listings()


def test_a_sharp_resonance_is_found_in_a_range_and_warned_of():
    closed = {"layers": ground(BOTTOM, xi=0), "base": "fixed", "depth": 30, "side": "roller", "width": 10}
    # The column's second natural frequency is three quarters of a P wave.
    resonance = 0.75 * 300 * np.sqrt(11) / 30
    solution = solve(**closed, f=[1, 5, 12, 15, resonance, 26])
    assert solution.values["convergence"] > 0.01
    assert f"{resonance:.3f} Hz" in said(solution.warnings)
    assert len(solution.listings()[0].columns[0].values) == 4


def test_a_last_thickness_is_warned_of_only_if_the_model_goes_deeper():
    case = {"layers": ground(TOP, (7, 300, 0.45, 1900)), "second_mesh": False}
    assert "layers end at 10 m" in said(solve(**case).warnings)
    assert not solve(**case, base="fixed", depth=10).warnings


def test_empty_damping_cells_take_the_default():
    empty = solve(layers=ground(TOP, BOTTOM, xi=np.nan), f=[0], second_mesh=False).values["K_mean"]
    assert empty.imag / empty.real == pytest.approx(0.04)


def test_unused_sizes_are_mentioned():
    notes = said(solve(depth=30, width=40, second_mesh=False).notes)
    assert "not use the given depth" in notes
    assert "not use the given width" in notes


def test_drawings_show_the_layers_and_the_whole_mesh():
    drawings = solve(base="fixed", depth=50, side="free", width=40, second_mesh=False).drawings
    section, profile = drawings["ground"]().panels
    assert [curve.style for curve in section.curves].count("area") == 2
    assert profile.curves[-1].x == [150, 150, 300, 300]
    whole, close = (panel.curves[0] for panel in drawings["mesh"]().panels)
    assert (np.nanmax(whole.x), np.nanmax(whole.y)) == (40, 50)
    assert np.nanmax(close.x) == 7.5
