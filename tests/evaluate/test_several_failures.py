"""A check of several comparisons takes the worst of them, whichever fails first."""

import pytest

from support.specs import load_spec

SPEC = """
inputs: {a: {default: 11}, b: {default: 15}, c: {optional: true}}
equations: {root: sqrt(10 - a), need: 2*c}
checks: {both: "CONDITION"}
results: [a]
"""


@pytest.mark.parametrize(
    ("condition", "ratio"),
    [
        ("a <= 10 and b <= 10", 1.5),
        ("a <= 10 and b <= 20", 1.1),
        ("a <= 10 and root <= 1 and b <= 10", 1.5),
        ("a <= 10 and need <= 1", 1.1),
        ("a < 0 and b <= 10", None),
    ],
)
def test_a_failure_hides_no_worse_one_and_a_condition_without_a_value_is_passed_over(condition, ratio):
    calc = load_spec(SPEC.replace("CONDITION", condition)).run({})
    assert calc.checks["both"] == (False, ratio and pytest.approx(ratio))
    assert calc.verdict == "NG" and "NG" in calc.render("md")
