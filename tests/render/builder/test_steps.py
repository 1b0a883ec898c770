"""Each kind of step, as it reads."""

import pytest

from support.reports import report, step_lines, steps

BEAM = """
sources: {code: 'A design code, 2020'}
inputs:
  b: {unit: mm, default: 300, about: Width}
  fck: {unit: MPa, default: 27}
  soil: {choices: {sand: {en: Sand, ja: 砂}, clay: {en: Clay, ja: 粘土}}, default: sand}
  w: {unit: m, default: b/3}
equations:
  A: {eq: b*w, unit: m^2, about: Area, ref: code eq. 3.10, overridable: true}
  fv: {eq: 0.2*fck^(1/3)*(1200/b)^0.5, empirical: {fck: MPa, b: m}, unit: N/mm^2}
  E: {eq: "interp(fck, [21, 24, 30]*1[MPa], [23.5, 25, 28]*1[GPa])", unit: GPa}
  c:
    cases:
      - {when: soil == 'clay', eq: 1}
      - {when: b/w > 3.5, eq: 2}
      - {when: b/w > 2, eq: 1 + b/w, ref: code table 2}
      - {eq: 0}
  g: 9.80665[m/s^2]
"""


def test_a_step_gives_its_source_and_its_working():
    step = steps(report(BEAM))["A"]
    assert step.title == "Area"
    assert [getattr(part, "text", part) for part in step.source] == ["[1]", " eq. 3.10"]
    assert step_lines(report(BEAM), "A") == ["A = b·w = 300 mm × 0.1 m = 0.03 m²"]


def test_a_constant_keeps_its_digits_and_a_default_formula_says_what_it_is():
    document = report(BEAM)
    assert step_lines(document, "g") == ["g = 9.80665 m/s²"]
    assert step_lines(document, "w") == ["w = b/3 = (300 mm)/3 = 0.1 m", "b | Width |"]
    assert "| w | 0.1 m | default; (1)" in step_lines(document, "inputs:")


def test_an_overridden_value_is_marked_as_given():
    document = report(BEAM, {"A": "0.05 m2"})
    assert step_lines(document, "A") == [
        "A = 0.05 m²",
        "This value is given in the design conditions (1.1), in place of the method's formula.",
    ]
    assert "Area | A | 0.05 m² | given in place of the formula" in step_lines(document, "inputs:")


def test_an_empirical_formula_takes_bare_numbers_in_its_own_units():
    shown = step_lines(report(BEAM), "fv")
    assert shown[0].endswith("= 0.2 × 27^(1/3) × (1200/0.3)^(0.5) = 37.95 N/mm²")
    assert shown[1] == "Empirical formula, with f_ck in MPa, b in m, the result in N/mm²."


def test_interpolation_shows_the_two_points():
    shown = step_lines(report(BEAM), "E")
    assert shown[0].endswith("= 25 + (28 − 25) × (27 − 24)/(30 − 24) = 26.5 GPa")
    assert (
        shown[1] == "Linear interpolation between the table's points (24 MPa, 25 GPa) and (30 MPa, 28 GPa)."
    )
    assert "Read from the table at its point (24 MPa, 25 GPa)." in step_lines(report(BEAM, {"fck": 24}), "E")


def test_a_branch_is_told_by_the_condition_that_held():
    assert step_lines(report(BEAM), "c") == [
        "Since 2 < b/w = (300 mm)/(0.1 m) = 3 ≤ 3.5:",
        "c = 1 + b/w = 1 + (300 mm)/(0.1 m) = 4",
    ]
    assert "soil：粘土" in step_lines(report(BEAM, {"soil": "clay"}, lang="ja"), "c")[0]


def test_a_close_condition_has_digits_enough():
    shown = step_lines(report('equations: {x: 1 + 1/300000, y: "if(x > 1, 2*x, 0)"}'), "y")
    assert shown[1] == "Here x = 1.000003 > 1."


def test_an_equation_is_shown_as_written_and_then_rearranged():
    shown = step_lines(report("equations: {a: 3, b: 6, K: 1/K = 1/a + 1/b}"), "K")
    assert shown[0] == "1/K = 1/a + 1/b"
    assert shown[1].startswith("K = ") and shown[1].endswith(" = 2") and "6" in shown[1]


def test_a_numerical_root_shows_its_bracket_its_residual_and_a_check():
    shown = step_lines(report("equations: {a: 1, x: {eq: x*exp(x) = a, between: [0, 2]}}"), "x")
    assert shown[1] == "x = 0.5671"  # the omega constant
    assert shown[2].startswith("Solved numerically for x. The root is the one between 0 and 2. ")
    assert "no other root" in shown[2] and "Residual" in shown[2]
    assert shown[4] == "x·e^x = 0.5671 × e^(0.5671) = 1"


def test_a_loop_names_the_equations_that_were_solved_together():
    document = report("equations: {p: {eq: cos(q), guess: 1}, q: 1*p}")
    remark = "Equations (1), (2) depend on each other and are solved together."
    assert step_lines(document, "p")[0] == remark and remark not in step_lines(document, "q")
    assert "p = cos(q) = cos(0.7391) = 0.7391" in step_lines(document, "p")  # the Dottie number


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("sum(x[i]*i for i in 1..3)", "= 2 × 1 + 5 × 2 + 3 × 3 = 21"),
        ("sum(x^2)", "= 2² + 5² + 3² + (−7)² + 1² = 88"),
        ("2*max(abs(x))", "= 2 × |−7| = 14\n|x| is greatest for No. 4."),
        ("min(x[i]/i for i in 1..5)", "= −7/4 = −1.75\nx_i/i is least for No. 4."),
        ("x[2] + count(x)", "= 5 + 5 = 10"),
        ("sum(a/n^2 for n in 1..inf)", "= 4.935\nThe series is summed over"),
        ("integral(z^2 for z in 0..a)", "= 9\nThe integral is evaluated numerically."),
        ("diff(a^3, a)", "= 3·a² = 3 × 3² = 27"),
        ("u(a)", "y = u(a) = 3² + 3 = 12"),
        ("u(2) - u(1)", "= 7 − 4 = 3\nu(2) = 2² + 3 = 7\nu(1) = 1² + 3 = 4"),
        ("(a + 4j)*1[kN]", "= (3 + 4i) kN"),
        ("abs(c)", "y = |c| = |3 − 4i| = 5"),
        ("a < 4", "a < 4\nHere a = 3 < 4. So it holds."),
    ],
)
def test_sums_calculus_functions_and_complex_numbers(formula, expected):
    spec = f"""
    equations:
      a: 3
      c: a - 4j
      x: [2, 5, 3, -7, 1]
      u: {{args: {{z: 1}}, eq: z^2 + a}}
      y: "{formula}"
    """
    assert expected in "\n".join(step_lines(report(spec), "y"))


def test_neighbouring_vectors_are_formulas_with_one_table():
    spec = """
    equations:
      h: 3.5[m]
      z: {for: i in 1..3, eq: i*h, about: Level}
      M: {eq: "z*2[kN]"}
    """
    document = report(spec)
    assert step_lines(document, "z") == ["z_i = i·h (i = 1, …, 3)", "z_3 = 3 × 3.5 = 10.5 m"]
    assert step_lines(document, "M")[-4:] == [
        "i | z (m) | M (kN·m)",
        "1 | 3.5 | 7",
        "2 | 7.0 | 14",
        "3 | 10.5 | 21",
    ]


def test_a_long_vector_is_abridged_and_keeps_its_peak():
    shown = step_lines(report("equations: {v: {for: i in 1..1000, eq: i*(1000 - i)}}"), "v")
    assert "500 | 250,000" in shown and "… | …" in shown and len(shown) < 40
    assert shown[-1] == "969 of the 1,000 rows are left out. The JSON record has every value."


def test_a_matrix_prints_as_one():
    shown = step_lines(report('equations: {K: {for: [i in 1..2, j in 1..2], eq: "i*j*1.5[kN/m]"}}'), "K")
    assert shown[-1] == "K = [1.5, 3; 3, 6] kN/m"


def test_the_columns_of_a_table_are_one_step_and_rows_show_their_formulas():
    spec = """
    equations:
      L: 4[m]
      t: {for: i in 1..2, columns: {x: i*L, A: x^2}}
      r: {rows: [{x: "1[m]"}, {x: L/2}]}
    """
    document = report(spec)
    assert list(steps(document)) == ["L", "t", "r"]
    assert step_lines(document, "t")[-2:] == ["1 | 4 | 16", "2 | 8 | 64"]
    assert step_lines(document, "r")[:3] == ["No. | x (m)", "1 | 1", "2 | L/2 = 2"]
    assert document.symbols["t.A"].step == "t"


def test_columns_that_look_alike_take_their_tables_names_where_they_meet():
    spec = """
    equations:
      t: {for: i in 1..2, columns: {x: i}}
      r: {for: i in 1..2, columns: {x: 2*i}}
      y: t.x[2] + r.x[2]
    """
    assert step_lines(report(spec), "y")[0] == "y = x_{t,2} + x_{r,2} = 2 + 4 = 6"


@pytest.mark.parametrize("formula", ["max(x, 0)", "min(2, x)", "max(x, -x)"])
def test_an_extreme_entry_by_entry_may_be_a_result(formula):
    spec = f"inputs: {{x: {{type: list, default: [1, -2, 3]}}}}\nequations: {{y: '{formula}'}}\nresults: [y]"
    assert any(formula[:3] in line for line in step_lines(report(spec), "y"))
