import pytest

from support.specs import refusal, run_spec


def check(that, more=""):
    inputs = "inputs: {a: {unit: kN, default: 3}, b: {unit: N, default: 4000}, L: {unit: m, default: 7}}"
    return run_spec(
        f'{inputs}\nequations:\n  v: "[1, 5, 2]*1[kN]"\nchecks:\n  c: {{that: "{that}"{more}}}'
    ).checks["c"]


@pytest.mark.parametrize(
    ("that", "ok", "ratio"),
    [
        ("a <= b", True, 0.75),
        ("b >= a", True, 0.75),
        ("a > b", False, 4 / 3),
        ("-b <= -a", True, 0.75),
        ("1[kN] <= a <= b", True, 0.75),
        ("a <= b and a <= 2[kN]", False, 1.5),
        ("a <= 2[kN] or a <= b", True, 0.75),
        ("v <= b", False, 1.25),
        ("a >= 0", True, None),
        ("a <= -b", False, None),
        ("a == 3000[N]", True, None),
        ("0.1*3 <= 0.3", True, 1),
        ("0.1*3 < 0.3", False, 1),
    ],
)
def test_a_check_has_a_verdict_and_a_ratio(that, ok, ratio):
    assert check(that) == (ok, ratio and pytest.approx(ratio))


def test_a_check_over_entries_takes_the_worst():
    assert check("v[i] <= b", ", for: i in 1..3") == (False, 1.25)
    assert check("v[i] <= b", ", for: i in 1..3, when: i != 2") == (True, 0.5)


def test_a_check_over_a_length_finds_the_peak_between_samples():
    # x²(L − x) peaks at x = 2L/3, where it is 4L³/27.
    assert check("x^2*(L - x) <= L^3", ", for: x in 0..L").ratio == pytest.approx(4 / 27, rel=1e-9)


def test_a_limit_warns_and_still_gives_the_values():
    calculation = run_spec("equations: {x: 2}\nlimits: {small: {that: x < 1, about: Only small ones}}")
    assert not calculation.ok and calculation["x"].value == 2
    assert "Only small ones" in calculation.warnings[0]


REQUIRING = """
inputs: {a: {unit: m}, b: {unit: m, default: 2}, n: {}, other: {}}
equations: {y: other/(b - a)}
requires:
  fits: {that: a < b, about: It must fit}
  some: n > 0
"""


def test_a_requirement_refuses_before_the_steps_fail():
    message = refusal(REQUIRING, a=2)
    assert "It must fit" in message and "a = 2 m" in message and "missing input: `other`" in message
    assert "division" not in message


def test_a_requirement_does_not_ask_for_an_input():
    assert run_spec(REQUIRING, a=1, other=3)["y"].value == 3
    assert "`some`" in refusal(REQUIRING, a=1, other=3, n=0)
