"""A figure that varies one name may hold others with `at`."""

import pytest

from support.specs import refusal, run_spec

SPEC = """
inputs:
  b: {unit: mm, default: 300, above: 0}
  h: {unit: m, default: 1}
equations:
  A: {eq: b*h, unit: m^2}
figures:
  study: {STUDY, x: h, y: A}
"""


def curve(study):
    (shown,) = run_spec(SPEC.replace("STUDY", study))._trace.top.exhibits
    return shown.make().panels[0].curves[0]


def test_a_held_name_replaces_the_cases_value_and_a_bare_number_is_in_its_unit():
    assert curve("vary: h in 1..3, points: 3").y == pytest.approx([0.3, 0.6, 0.9])
    assert curve("vary: h in 1..3, points: 3, at: {b: 500}").y == pytest.approx([0.5, 1.0, 1.5])


@pytest.mark.parametrize(
    ("study", "message"),
    [
        ("at: {b: 500}", "while another is varied"),
        ("vary: h in 1..3, at: {h: 2}", "while another is varied"),
        ("vary: h in 1..3, at: {bb: 2}", "`bb`"),
        ("vary: h in 1..3, at: {b: '2[kN]'}", "force"),
    ],
)
def test_misuse_is_refused(study, message):
    assert message in refusal(SPEC.replace("STUDY", study))
