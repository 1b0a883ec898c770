import math
from unittest import mock

import pytest

from calcspec.kernels import frame
from support.specs import load_spec, refusal, run_spec

SPEC = """
inputs: {h: {unit: m, default: 4, about: Height}, n: {type: integer, default: 3}, H: {unit: m}}
sections:
  - equations:
      floor: {for: i in 1..n, eq: i}
      Q: {for: i in 0..n, eq: "i*1[kN]", about: Shear}
      u: {args: {z: m}, eq: z^2/h, unit: mm}
      K: 1/h
    KIND: {it: {title: It, BODY}}
  - {when: given(H), equations: {R: 2*Q}}
requires: {tall: "h > 1.5[m]"}
"""


def shown(kind, body, **inputs):
    (exhibit,) = run_spec(SPEC.replace("KIND", kind).replace("BODY", body), **inputs)._trace.top.exhibits
    return exhibit.content


def test_vectors_are_lined_up_by_index():
    columns = shown("tables", "show: [Q, floor]").columns
    assert [list(column.values) for column in columns] == [
        [0, 1, 2, 3],
        [0, 1000, 2000, 3000],
        [None, 1, 2, 3],
    ]
    assert (columns[1].unit, columns[1].label.en) == ("kN", "Shear")
    (curve,) = shown("figures", "x: Q, y: floor").panels[0].curves
    assert (curve.x, curve.y) == ([1000, 2000, 3000], [1, 2, 3])


def test_a_curve_from_an_absent_section_is_left_out():
    assert len(shown("figures", "x: [Q, R], y: floor").panels[0].curves) == 1
    assert [each.symbol for each in shown("figures", "x: [Q, R], y: floor", H=1).panels[0].curves] == [
        "Q",
        "R",
    ]


def test_a_function_over_a_range():
    (panel,) = shown("figures", "for: z in 0..h, x: u(z), y: z").panels
    assert (panel.x.unit, panel.y.unit) == ("mm", "m")
    assert panel.curves[0].x == pytest.approx([z * z / 4 for z in panel.curves[0].y])
    assert panel.curves[0].y[-1] == 4


def test_a_study_has_a_gap_where_the_case_is_refused():
    (curve,) = shown("figures", "vary: h in 1..8, points: 4, log: x, x: h, y: K").panels[0].curves
    assert curve.x == pytest.approx([math.nan, 2, 4, 8], nan_ok=True)
    assert curve.y[1:] == pytest.approx([1 / 2, 1 / 4, 1 / 8])


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("x: [Q, h], y: floor", "one axis cannot show both"),
        ("x: h, y: K", "only one point"),
        ("x: Q, y: flor", "did you mean `floor`"),
        ("x: 1e308, y: floor", "too large"),
        ("x: Q*1j, y: floor", "complex"),
        ("vary: 'h in 1[kN]..2[kN]', x: h, y: K", "must be m"),
        ("from: K.drawing", "not a kernel's drawing"),
    ],
)
def test_faults(body, words):
    assert words in refusal(SPEC.replace("KIND", "figures").replace("BODY", body))


STUDIED_BEAM = """
inputs: {L: {unit: m, default: 6}, q: {unit: kN/m, default: 10}}
sections:
  - equations:
      joints: {rows: [{x: 0, y: 0}, {x: L, y: 0}]}
      members: {rows: [{start: 1, end: 2, E: "200[GPa]", A: "0.01[m^2]", I: "1e-4[m^4]"}]}
      supports: {rows: [{joint: 1, fix_x: true, fix_y: true}, {joint: 2, fix_x: false, fix_y: true}]}
      loads: {rows: [{member: 1, direction: "'y'", w: -q}]}
      beam: {use: plane-frame, with: {joints: joints, members: members, supports: supports, member_loads: loads}}
    figures: {it: {title: It, vary: L in 2..4, points: 3, x: L, y: beam.M}}
"""


def test_a_study_solves_again_only_the_frames_that_the_next_case_changes():
    method = load_spec(STUDIED_BEAM)
    for span, load, solutions in ((6, 10, 3), (7, 10, 0), (7, 20, 3), (7, 10, 3)):
        (exhibit,) = method.run({"L": span, "q": load})._trace.top.exhibits
        with mock.patch.object(frame, "superposed", wraps=frame.superposed) as solver:
            (curve,) = exhibit.content.panels[0].curves
        assert curve.y == pytest.approx([1000 * load * each**2 / 8 for each in (2, 3, 4)])
        assert solver.call_count == solutions


def test_a_range_with_a_complex_end_is_refused():
    spec = SPEC.replace("KIND", "figures").replace("BODY", "for: z in 0..h*1j, x: z, y: z")
    assert "a range needs real numbers" in refusal(spec)
