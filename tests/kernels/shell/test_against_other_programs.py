from itertools import product

import numpy as np
import pytest

from support.pynite import FEModel3D, Quad3D, without_reactions
from support.shells import CLAMPED, half_box, plate, read, solved

SECTIONS = [f"{wall}_{level}" for wall in ("left", "right") for level in ("bottom", "mid", "top")]


@without_reactions()
def test_a_channel_with_a_rib_agrees_with_pynite(monkeypatch):
    """It is held at one end and loaded on one side, so it bends, twists and distorts."""
    shapes = {
        "floor": ((0, 0, 0), (3, 0, 0), (0, 2, 0), 0.12),
        "side": ((0, 0, 0), (3, 0, 0), (0, 0, 1), 0.1),
        "rib": ((0, 1.5, 0), (2, 0, 0), (0, 0, 0.5), 0.08),
    }
    places = {"floor": (3, 2), "side": (3, 1), "rib": (2, 0.5)}
    ours = solved(
        0.0625,
        plates=[plate(name, *shape) for name, shape in shapes.items()],
        supports=[{"plate": name, "u": 0} | CLAMPED for name in shapes],
        loads=[
            {"plate": "side", "direction": "normal", "p": 8e3},
            {"plate": "floor", "direction": "normal", "p": -3e3},
        ],
        points=[{"name": name, "plate": name, "u": u, "v": v} for name, (u, v) in places.items()],
    )
    model, step = FEModel3D(), 0.125
    model.add_material("concrete", 25e9, 25e9 / 2.4, 0.2, 0)

    def node(name, u, v):
        corner, a, b = map(np.array, shapes[name][:3])
        point = corner + u * a / np.linalg.norm(a) + v * b / np.linalg.norm(b)
        key = "{:.4f} {:.4f} {:.4f}".format(*point)
        if key not in model.nodes:
            model.add_node(key, *map(float, point))
            model.def_support(key, *[bool(point[0] == 0)] * 6)
        return key

    for name, (length, width) in places.items():
        for u, v in product(np.arange(0, length, step), np.arange(0, width, step)):
            corners = [node(name, u + i * step, v + j * step) for i, j in ((0, 0), (1, 0), (1, 1), (0, 1))]
            quad = model.add_quad(f"{name} {u} {v}", *corners, shapes[name][3], "concrete")
            model.add_quad_surface_pressure(quad, {"side": 8e3, "floor": -3e3, "rib": 0}[name])
    # The elements are equal squares, so those of one thickness have the same stiffness in their own axes.
    samples = {quad.t: quad for quad in model.quads.values()}
    stiffnesses = {t: quad.ke() for t, quad in samples.items()}
    monkeypatch.setattr(Quad3D, "ke", lambda quad: stiffnesses[quad.t])
    model.analyze_linear(check_stability=False)
    theirs = [
        [getattr(model.nodes[node(name, *at)], each)["Combo 1"] for each in ("DX", "DY", "DZ")]
        for name, at in places.items()
    ]
    found = [[read(ours, "at", name, each) for each in ("ux", "uy", "uz")] for name in places]
    assert np.abs(np.array(found) - theirs).max() < 0.02 * np.abs(theirs).max()


@pytest.mark.parametrize(
    ("box", "sway", "moments", "shear"),
    [
        ({}, 0.2381, [-4.318, 3.026, -1.950, -2.275, 1.691, -1.187], 15.8),
        ({"B": 319.7}, 0.3757, [-5.729, 3.121, 0.734, -1.190, 3.964, -2.650], None),
    ],
)
def test_a_buried_box_agrees_with_opensees(box, sway, moments, shear):
    """The figures are ShellMITC4's, extrapolated from its two finest meshes. The long box is a plane frame."""
    solution = solved(3.675 / 16, **half_box(**box))
    tops = [read(solution, "at", f"{wall}_top", "ux") for wall in ("left", "right")]
    assert 1e3 * np.mean(tops) == pytest.approx(sway, rel=0.002)
    assert [read(solution, "at", name, "Mv") / 1e3 for name in SECTIONS] == pytest.approx(moments, abs=0.05)
    if shear:
        assert 2 * read(solution, "across", "mid", "V") / 1e3 == pytest.approx(shear, rel=0.01)
    else:
        assert read(solution, "at", "left_mid", "Mu") == pytest.approx(
            0.2 * read(solution, "at", "left_mid", "Mv"), rel=0.002
        )
