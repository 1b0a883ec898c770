"""An outside author's spec reads like an engineer's calculation, and not like a log."""

import pytest

from calcspec.render.document import Heading, StepBlock
from calcspec.render.step_shapes import shape_of
from support.reports import document_of, lines, report, step_lines, steps
from support.specs import load_spec

BEAM = """
inputs:
  L: {unit: m, default: 6, group: Shape}
  b: {unit: m, default: L/6}
  count_of_beams: {default: 1, group: Loads, symbol: m}
  cases:
    columns: {name: {type: text}, w: {unit: kN/m}}
    default: [{name: D, w: 12}, {name: D+L, w: 20}, {name: D+S, w: 16}, {name: D+W, w: -4}, {name: D+E, w: 8}]
equations:
  n: count(cases)
  M: {for: i in 1..n, eq: "cases.w[i]*L^2/8/count_of_beams"}
  sigma: {eq: abs(M)/b^3}
  M_max: max(M[i] for i in 1..n)
  sigma_max: max(sigma)
  last: M[n]
  twice: 2*last
checks: {bending: {for: i in 1..n, that: "sigma[i] <= 60[kPa]"}}
"""


@pytest.fixture(scope="module")
def beam():
    return report(BEAM)


def test_a_vector_has_the_names_of_the_table_that_it_was_computed_from(beam):
    assert lines(beam.summary)[2].startswith("bending: D+L (NG in 2: D+L; D+S) |")
    assert "M_i is greatest for D+L." in step_lines(beam, "M_max")
    assert "σ is greatest for D+L." in step_lines(beam, "sigma_max")


def test_nothing_is_divided_by_one(beam):
    assert step_lines(beam, "M")[1] == "M_2 = 20 × 6²/8 = 90 kN·m"


def test_a_name_for_one_entry_is_explained_where_it_is_used(beam):
    assert "last" not in steps(beam)
    assert step_lines(beam, "twice")[1] == "last | from M_n in (1) | 36 kN·m"


def test_inputs_stand_in_their_groups(beam):
    assert [line.split(" | ")[:2] for line in step_lines(beam, "inputs:")[1:]] == [
        ["Shape", "L"],
        ["| b", "1 m"],
        ["Loads", "m"],
    ]


@pytest.mark.parametrize(
    ("equation", "idle", "acting"),
    [
        ('"6[kN]/max(N, 1e-9[kN])"', ["y = (6 kN)/N = 6/3 = 2"], "10⁻⁹"),
        ('"6[kN]/(N + 1e-9[kN])"', ["y = (6 kN)/N = 6/3 = 2"], "10⁻⁹"),
        ('"if(abs(N) > 1e-9[kN], 6[kN]/N, 0)"', ["y = (6 kN)/N = 6/3 = 2"], "10⁻⁹"),
        ('"if(N == 0, 0, 6[kN]/N)"', ["y = (6 kN)/N = 6/3 = 2"], "N = 0"),
        ('{cases: [{when: N > 0, eq: "6[kN]/N"}, {eq: 0}]}', ["y = (6 kN)/N = 6/3 = 2"], "N = 0"),
        (
            '{cases: [{when: "N < 1[kN]", eq: 6, guard: true}, {eq: "6[kN]/N"}]}',
            ["y = (6 kN)/N = 6/3 = 2"],
            "N = 0 kN < 1 kN",
        ),
        (
            '{cases: [{when: "N > 1[kN]", eq: "6[kN]/N"}, {eq: 6, guard: true}]}',
            ["y = (6 kN)/N = 6/3 = 2"],
            "N = 0 kN ≤ 1 kN",
        ),
        ('{for: i in 1..3, eq: "if(i*N == 0, 0, 6[kN]/(i*N))"}', ["y_i = (6 kN)/(i·N) (i = 1, …, 3)"], "if"),
    ],
)
def test_a_guard_is_printed_only_if_it_acts(equation, idle, acting):
    method = load_spec(f"inputs: {{N: {{unit: kN}}}}\nequations: {{y: {equation}}}")
    shown = step_lines(document_of(method.run({"N": 3})), "y")
    assert shown[:1] == idle and not any("Since" in line or "Here" in line for line in shown)
    assert acting in " ".join(step_lines(document_of(method.run({"N": 0})), "y"))


@pytest.mark.parametrize(
    "formula", ["max(2e-8[m/s], 1e-9[m/s])", "if(k < 1e-9[m/s], 1, 2)", "ceil(3 + 1e-9)", "max(-a, 1e-9)"]
)
def test_a_small_number_that_matters_is_no_guard(formula):
    document = report(f'equations: {{a: 3, k: "2e-8[m/s]", y: "{formula}"}}')
    assert "10⁻⁹" in " ".join(step_lines(document, "y"))


def test_only_the_full_report_has_the_branch_that_was_not_taken():
    calculation = load_spec('equations: {a: 3, y: "1 + if(a > 2, 2*a, a/7)"}').run({})
    assert step_lines(document_of(calculation), "y") == ["y = 1 + 2·a = 1 + 2 × 3 = 7", "Here a = 3 > 2."]
    assert "a/7 otherwise" in step_lines(document_of(calculation, detail="full"), "y")[0]


def test_methods_within_methods_are_numbered_to_three_levels():
    def using(name):
        return f"inputs: {{x: {{}}}}\nequations: {{u: {{use: {name}.yaml, with: {{x: 2*x}}}}, y: u.y + 1}}"

    inner = {"a": using("b"), "b": using("c"), "c": using("d"), "d": "inputs: {x: {}}\nequations: {y: 3*x}"}
    body = report(using("a"), {"x": 1}, **inner).body
    numbers = [
        each.number for each in body if isinstance(each, Heading | StepBlock) and "(" not in each.number
    ]
    assert numbers[2:] == ["2", "2.1", "2.1.1", "2.1.2", *(f"2.1.2{letter}" for letter in "abcde")]


def test_a_value_that_is_taken_over_under_its_own_symbol_needs_no_mark():
    document = report(
        "equations: {u: {use: inner.yaml, with: {x: 2}}, E: u.E, G: E/2}",
        inner="inputs: {x: {}}\nequations: {E: 3*x}",
    )
    assert step_lines(document, "u.E")[0] == "E = 3·x = 3 × 2 = 6"
    assert step_lines(document, "G") == ["G = E/2 = 6/2 = 3"]


def test_a_value_whose_step_is_not_printed_says_where_it_is():
    document = report("equations: {w: {eq: 2*3, about: Slip, report: listing}, y: 2*w}")
    assert step_lines(document, "y")[1] == "w | Slip, from the full report | 6"


def test_vectors_over_the_same_rows_share_a_table_on_the_first_page():
    document = report("equations: {a: {for: i in 1..2, eq: 2*i}, b: 3*a}\nresults: [a, b]")
    assert lines(document.summary)[1:] == ["i | a | b", "1 | 2 | 6", "2 | 4 | 12", "Taken from (1), (2)."]


def test_a_step_with_many_cases_may_break_over_pages():
    cases = ", ".join(f"{{when: i == {at}, eq: {at}/7}}" for at in range(1, 15))
    document = report(f"equations: {{y: {{for: i in 1..14, cases: [{cases}]}}}}")
    assert not shape_of(steps(document)["y"], 100).beside


TABLE = "equations: {t: {for: i in 1..2, columns: {x: 7*i}}}\ntables: {all: {show: [t]}}"


@pytest.mark.parametrize("spec", [TABLE, "equations: {u: {use: inner.yaml, report: steps}}"])
def test_the_values_of_a_table_are_printed_once(spec):
    assert lines(report(spec, inner=TABLE).body).count("2 | 14") == 1
