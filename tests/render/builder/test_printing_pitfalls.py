"""Faults of printing that other tools have had, from the spec to the report's text."""

import pytest

from support.reports import lines, report, step_lines, steps
from support.specs import run_spec


def printed(formula, more="", **values):
    inputs = ", ".join(
        f'{name}: {{default: "{value}", unit: "{unit}"}}' for name, (value, unit) in _split(values)
    )
    return step_lines(report(f'inputs: {{{inputs}}}\nequations:\n  y: {{eq: "{formula}"{more}}}'), "y")[0]


def _split(values):
    return ((name, [*str(value).split(), "1"][:2]) for name, value in values.items())


@pytest.mark.parametrize(
    ("formula", "values", "line"),
    [
        ("k*(a^2 + b)", {"k": 2, "a": 3, "b": 4}, "y = k·(a² + b) = 2 × (3² + 4) = 26"),
        ("a - (a + b)", {"a": 3, "b": 4}, "y = a − (a + b) = 3 − (3 + 4) = −4"),
        (
            "((1/(2*a) + 1)*3 + 1)*4",
            {"a": 2},
            "y = ((1/(2·a) + 1)·3 + 1)·4 = ((1/(2 × 2) + 1) × 3 + 1) × 4 = 19",
        ),
        ("x^2", {"x": -4}, "y = x² = (−4)² = 16"),
        ("a - x", {"a": 5, "x": -4}, "y = a − x = 5 − (−4) = 9"),
        ("x^2", {"x": "3 mm"}, "y = x² = (3 mm)² = 9×10⁻⁶ m²"),
        ("x^2", {"x": "2.5e7"}, "y = x² = (2.5×10⁷)² = 6.25×10¹⁴"),
        ("b*h/b", {"b": 2, "h": 3}, "y = b·h/b = 2 × 3/2 = 3"),
        ("1/2*g*H^2", {"g": 10, "H": 3}, "y = (1/2)·g·H² = (1/2) × 10 × 3² = 45"),
        ("c*Nc + q*Nq", {"c": 1, "Nc": 2, "q": 3, "Nq": 4}, "y = c·N_c + q·N_q = 1 × 2 + 3 × 4 = 14"),
        ("r^0.666", {"r": 2}, "y = r^(0.666) = 2^(0.666) = 1.587"),
        ("0.123456789*r", {"r": 2}, "y = 0.123456789·r = 0.123456789 × 2 = 0.2469"),
        ("2*a", {"a": "1e-4"}, "y = 2·a = 2 × 0.0001 = 0.0002"),
        ("a - 3*b", {"a": 0.3, "b": 0.1}, "y = a − 3·b = 0.3 − 3 × 0.1 = 0"),
        ("a - b", {"a": 1000.0004, "b": 1000}, "y = a − b = 1,000.0004 − 1,000 = 0.0004"),
        (
            "M_pl_Rd + sigma_ca + 幅",
            {"M_pl_Rd": 1, "sigma_ca": 2, "幅": 3},
            "y = M_{pl,Rd} + σ_ca + 幅 = 1 + 2 + 3 = 6",
        ),
    ],
)
def test_a_formula_prints_as_written_with_its_numbers(formula, values, line):
    assert printed(formula, **values) == line


@pytest.mark.parametrize(("value", "text"), [(-0.0001, "0.00"), (0.125, "0.13"), (2.675, "2.68")])
def test_decimals_round_half_up_and_never_to_minus_zero(value, text):
    assert printed("1*a", ", decimals: 2", a=value).endswith(f" = {text}")
    assert printed(value, ", decimals: 2") == f"y = {value} = {text}".replace("-", "−")


def test_computed_operands_that_cancel_get_more_digits():
    document = report("equations: {b: 7000/7, a: b + 0.0004, y: a - b}")
    assert step_lines(document, "y")[0] == "y = a − b = 1,000.0004 − 1,000 = 0.0004"


@pytest.mark.parametrize(
    ("demand", "line", "verdict"),
    [
        ("100.4", "S = 100.4 > R = 100, ratio = 1.004", "NG"),
        ("100 + 1/30000", "S = 100.00003 > R = 100, ratio = 1.0000003", "NG"),
        ("100 - 1/30000", "S = 99.99997 ≤ R = 100, ratio = 0.9999997", "OK"),
    ],
)
def test_a_close_check_has_digits_enough_to_show_why(demand, line, verdict):
    document = report(f"equations: {{S: {demand}, R: 100}}\nchecks: {{c: {{that: S <= R}}}}")
    shown = step_lines(document, "check:c")
    assert shown == [*["S ≤ R"] * (verdict == "NG"), line, f"Verdict: {verdict}"]


def test_float_residue_does_not_fail_a_check():
    document = report("equations: {a: 1}\nchecks: {c: {that: 0.1*3 <= 0.3}}")
    assert step_lines(document, "check:c")[-2:] == ["0.1 × 3 = 0.3 ≤ 0.3, ratio = 1.000", "Verdict: OK"]


def test_a_long_sum_is_broken_into_lines():
    terms = " + ".join(f"c{i}*N{i}" for i in range(30))
    values = ", ".join(f"c{i}: {i}.5, N{i}: 100" for i in range(30))
    equation = steps(report(f"equations: {{y: {terms}, {values}}}"))["y"].blocks[0]
    assert len(equation.lines) > 5
    assert lines([equation])[0].endswith("+ 29.5 × 100 = 45,000")


def test_users_text_stays_text():
    hostile = r"& % $ # _ { } \ ~ ^ < > | * {{ 7*7 }} {place}"
    spec = f"title: '{hostile}'\ninputs: {{a: {{default: 1, about: '{hostile}'}}}}"
    spec += f"\nequations: {{b: {{eq: 2*a, about: '{hostile}'}}}}"
    document = report(spec)
    assert document.title == steps(document)["b"].title == hostile
    assert step_lines(document, "b")[1] == f"a | {hostile} |"
    assert "49" not in run_spec(spec).render("md").replace(document.fingerprint, "")
