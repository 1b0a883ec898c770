import math

import pytest

import calcspec
from support.specs import load_spec, refusal, run_spec


def value_of(formula, **inputs):
    declared = "".join(f"  {name}: {{}}\n" for name in inputs)
    return run_spec(f'inputs:\n{declared}equations:\n  y: "{formula}"', **inputs)["y"].value


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("-4^2", -16),
        ("2^3^2", 512),
        ("2**-1", 0.5),
        ("2[m]/50[cm] + 1", 5),
        ("0.3 - 3*0.1", 0),
        ("ceil(3*0.1, 0.1)", 0.3),
        ("round(2.675, 0.01)", 2.68),
        ("round(-2.5)", -3),
        ("floor(0.3/0.1)", 3),
        ("0.1*3 <= 0.3", True),
        ("1 < 2 < 2", False),
        ("not 1 > 2 and (true or 1/0 > 1)", True),
        ("if(1 > 2, 'a', 'b')", "b"),
        ("(1 + 2j)*(3 - 1j)", 5 + 5j),
        ("sqrt(-4 + 0j)", 2j),
    ],
)
def test_exact_values(formula, expected):
    assert value_of(formula) == expected


def test_names_of_units_and_of_sympy_are_ordinary_variables():
    names = {"E": 2, "I": 3, "N": 5, "S": 7, "Q": 11, "gamma": 13, "lambda": 17, "m": 19, "幅": 23}
    assert value_of("E*I*N*S*Q*gamma*lambda*m*幅*3[kN*m/m]", **names) == 3 * math.prod(names.values())


def test_only_the_branch_taken_is_computed():
    assert value_of("if(x > 0, 1/x, 0)", x=0) == 0


@pytest.mark.parametrize(
    ("formula", "x", "words"),
    [
        ("0/x", 0, "division by zero"),
        ("sqrt(x)", -1, "undefined"),
        ("ln(x)", 0, "undefined"),
        ("exp(x)", 1000, "overflow"),
        ("x^300*x^300", 10, "overflow"),
        ("x^0.5", -2, "no real power"),
        ("asin(x)", 2, "undefined"),
        ("x + inf", 1, "not a finite number"),
        ("interp(x, [1, 2], [3, 4])", 3, "outside the table"),
        ("min([1, 2]/[x, 1])", 0, "division by zero"),
    ],
)
def test_an_undefined_step_is_named_with_its_operands(formula, x, words):
    message = refusal(f'inputs:\n  x:\nequations:\n  y: "{formula}"', x=x)
    assert "`y`" in message and words in message and f"x = {x}" in message and "spec.yaml:4:" in message


@pytest.mark.parametrize("step", ["x{0} + 1", "if(x0 >= 0, x{0} + 1, 0)"])
def test_a_long_chain_written_backwards(step):
    lines = "".join(f"  x{i}: {step.format(i - 1)}\n" for i in range(2000, 0, -1))
    assert run_spec(f"results: [x2000]\nequations:\n{lines}  x0: 0")["x2000"].value == 2000


BRANCHED = """
inputs:
  kind: {choices: [spread, pile], default: spread}
  a: {unit: m}
  n: {type: integer}
  k: {unit: kN/m}
  unread: {unit: m}
equations:
  K:
    cases:
      - {when: kind == 'pile', eq: n*k}
      - eq: 0
  F: K*a
  other: 2*unread
results: [F]
"""


def test_an_input_is_asked_for_only_on_its_branch():
    assert run_spec(BRANCHED, a=1)["F"].value == 0
    calculation = run_spec(BRANCHED, a=2, kind="pile", n=3, k="1 MN/m", unread=1)
    assert calculation["F"].to("MN") == 6
    assert "unread" in calculation and "other" not in calculation


def test_all_missing_inputs_are_reported_with_the_faulty_ones():
    assert "missing inputs: `a`, `n`, `k`" in refusal(BRANCHED, kind="pile")
    message = refusal(BRANCHED, kind="pile", n=1.5, kk=1)
    assert all(words in message for words in ("not a whole number", "did you mean `k`", "`a`, `k`"))


def test_missing_inputs_are_found_beyond_a_missing_one():
    spec = "inputs: {a: , b: , c: , d: {default: 1}, n: }\nequations:\n  y: a*if(d > 0, b, 0) + sum(c for i in 1..n)"
    assert "`a`, `b`, `c`, `n`" in refusal(spec)


def test_an_overridable_value_spares_its_inputs():
    spec = "inputs: {Fc: {unit: MPa}}\nequations:\n  E: {eq: 1000*Fc, unit: GPa, overridable: true, above: 0}\n  G: E/2"
    assert run_spec(spec, E=30)["G"].to("GPa") == 15
    assert run_spec(spec, Fc=24)["E"].value == 24
    assert "or give `E` instead" in refusal(spec)
    assert "above 0" in refusal(spec, E=-1)
    assert "is computed by the method" in refusal(spec, G=1, E=1)


def test_a_default_may_be_a_formula():
    spec = "inputs: {H: {unit: m}, h: {unit: m, default: H/2}}\nequations:\n  y: h + if(given(h), 1[m], 0)"
    assert (run_spec(spec, H=4)["y"].value, run_spec(spec, h=1)["y"].value) == (2, 2)


def test_an_empirical_formula_takes_bare_numbers_in_its_own_units():
    spec = "inputs: {f: {unit: kN/m^2}}\nequations:\n  v: {eq: 0.5*sqrt(f), empirical: {f: MPa}, unit: MPa}"
    assert run_spec(spec, f=16000)["v"].to("kPa") == 2000


def test_no_case_applying_is_an_error():
    assert "none of the cases" in refusal("equations:\n  y: {cases: [{when: 1 > 2, eq: 1}]}")


def test_numbers_may_be_choices():
    spec = "inputs: {grade: {choices: [1, 2, 3]}}\nequations:\n  y: if(grade == 2, 10*grade, 0)"
    assert run_spec(spec, grade=2)["y"].value == 20
    assert "not one of the choices" in refusal(spec, grade=4)


def test_an_optional_section_takes_what_reads_it_along():
    method = load_spec("""
        inputs: {a: {default: 1}, H: {}}
        sections:
          - equations: {x: 2*a, later: y + 1}
          - {when: given(H), equations: {y: x*H}}
        checks: {small: y < 5}
    """)
    without = method.run()
    assert set(without) == {"a", "x"} and without.checks == {} and without.ok
    assert method.run({"H": 3})["later"].value == 7 and not method.run({"H": 3}).ok
    with pytest.raises(calcspec.CalcError, match="does not need it"):
        without["y"]
