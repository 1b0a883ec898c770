"""Methods from textbooks, written as an engineer first writes them."""

import math

import numpy as np
import pytest

from calcspec.evaluate.roots import implicit
from calcspec.formula.series import sum_series
from support.checking import spec_file
from support.commands import calcspec
from support.specs import load_spec, refusal, run_spec

OSAKI = """
inputs:
  N: {default: 11.25}
equations:
  phi: {eq: "FORMULA", unit: deg}
"""
SHEAR_BUILDING = """
inputs:
  m: {type: list, unit: t, default: [200, 200, 200]}
  k: {unit: kN/mm, default: 300}
equations:
  K: k*[[2, -1, 0], [-1, 2, -1], [0, -1, 1]]
  A: solve(diag(m), K)
  omega: {eq: sqrt(eigvals(A)), unit: rad/s}
  shapes: eigvecs(A)
  first: shapes[1..3, 1]
"""
CONSOLIDATION = """
inputs:
  cv: {unit: cm^2/day, default: 200}
  H: {unit: m, default: 5}
equations:
  D: H/2
  U:
    args: {t: day}
    eq: 1 - sum(8/((2*m + 1)*pi)^2*exp(-((2*m + 1)*pi/2)^2*cv*t/D^2) for m in 0..inf)
  t90: {eq: U(t90) = 0.9, unit: day, between: [1, 10000]}
figures:
  curve: {for: t in 0..2*t90, points: 5, x: t, y: U(t)}
"""


@pytest.mark.parametrize(
    "formula",
    [
        "sqrt(20*N) + 15",
        "min(sqrt(20*N) + 15, 45[deg])",
        "min(sqrt(20*N), 45)",
        "if(N > 5, 4.8*ln(N) + 21, 0)",
        "floor(27.1 + 0.3*N)",
    ],
)
def test_a_number_of_degrees_is_not_taken_for_radians(formula):
    assert ")*1[deg]" in refusal(OSAKI.replace("FORMULA", formula))


@pytest.mark.parametrize(
    ("formula", "degrees"),
    [("(sqrt(20*N) + 15)*1[deg]", 30), ("pi/4 + atan(N/11.25)/2", 67.5), ("N/11.25", 180 / math.pi)],
)
def test_angles_that_say_what_they_are(formula, degrees):
    assert run_spec(OSAKI.replace("FORMULA", formula))["phi"].value == pytest.approx(degrees)


def test_the_modes_of_a_uniform_shear_building():
    calc, odd = run_spec(SHEAR_BUILDING), np.array([1, 3, 5])
    assert calc["omega"].value == pytest.approx(2 * math.sqrt(1500) * np.sin(odd * math.pi / 14))
    shapes = np.sin(np.outer([1, 2, 3], odd) * math.pi / 7)
    shapes /= shapes[abs(shapes).argmax(axis=0), range(3)]
    assert calc["shapes"].value == pytest.approx(shapes)
    assert calc["first"].value == pytest.approx(shapes[:, 0])


def test_modes_are_orthogonal_through_unequal_masses():
    shapes = run_spec(SHEAR_BUILDING, m=[300, 200, 50])["shapes"].value
    modal = shapes.T @ np.diag([300, 200, 50]) @ shapes
    assert modal == pytest.approx(np.diag(np.diag(modal)), abs=1e-9)


def test_an_antisymmetric_mode_begins_with_one():
    assert run_spec("equations: {X: 'eigvecs([[2, -1], [-1, 2]])'}")["X"].value[:, 1] == pytest.approx(
        [1, -1]
    )


def test_equal_eigenvalues_have_no_single_vectors():
    assert "not unique" in refusal("equations: {X: 'eigvecs(diag([2, 2, 3]))'}")


def test_a_range_to_a_multiple_is_in_the_unit_of_what_is_multiplied():
    calc = run_spec(CONSOLIDATION)
    assert calc["t90"].value == pytest.approx(0.848 * 250**2 / 200, rel=2e-4)
    assert calc._trace.plan.spec.sections[0].exhibits[0].unit.text == "day"


def test_terms_that_underflow_are_not_doubled_up_to_the_long_look():
    counts = []

    def terms(count):
        counts.append(count)
        return np.exp(-100.0 * np.arange(count) ** 2)

    assert sum_series(terms, 1).value == 1
    assert len(counts) == 4


def test_a_gap_in_a_series_is_not_its_end():
    assert sum_series(lambda count: np.isin(np.arange(count), [0, 1000]) * 1.0, 1).value == 2


@pytest.fixture
def scans(monkeypatch):
    made, scan = [], implicit.scan
    monkeypatch.setattr(implicit, "scan", lambda *arguments: made.append(1) or scan(*arguments))
    return made


def test_solve_does_not_search_again_for_a_root_that_it_cannot_move(tmp_path, scans):
    spec = CONSOLIDATION.replace("inputs:", "inputs:\n  wait: {unit: day}") + "checks: {done: wait >= t90}"
    arguments = ("--find", "wait", "--between", 10, 500, "--step", 10)
    assert "wait = 270 day" in calcspec("solve", spec_file(tmp_path, spec), *arguments).stderr
    assert len(scans) == 2


def test_an_audit_follows_a_root_from_where_it_was(tmp_path, scans):
    theirs = tmp_path / "theirs.csv"
    theirs.write_text("name,value\nt90,1060.1\n", encoding="utf-8")
    result = calcspec("audit", spec_file(tmp_path, CONSOLIDATION), theirs)
    assert "`2` is left out" in result.stdout
    assert len(scans) < 16  # Its replays are more than 64.


def test_a_branch_that_is_another_column_is_reported_where_it_stands(tmp_path):
    spec = """
    equations:
      rows:
        for: i in 1..2
        columns:
          p: i
          a: if(i > 0, p, 1)
          b: if(i < 0, p, 1)
    examples:
      one: {expect: {rows.a: [1, 2]}}
    """
    assert (
        "the `if` in `rows.b` where its condition is true"
        in calcspec("check", spec_file(tmp_path, spec)).stderr
    )


def test_a_title_block_in_japanese_has_each_label_once():
    report = load_spec("equations: {y: 1}").run(project={"設計者": "山田"}).render("md", "ja")
    assert "設計者" not in report and "山田" in report


def test_a_sweep_calls_a_case_by_its_name_before_its_number(tmp_path):
    spec = spec_file(tmp_path, "inputs: {x: {}}\nequations: {y: x}\nchecks: {small: y <= 2}")
    cases = tmp_path / "cases.csv"
    cases.write_text("No.,ケース名,x\n1,常時,1\n2,地震時,3\n", encoding="cp932")
    assert "(地震時)" in calcspec("sweep", spec, "--cases", cases).stderr
    assert "step 50" in calcspec("sweep", spec, "--vary", "x=1..3:0.5").stderr


@pytest.mark.parametrize(
    ("spec", "words"),
    [
        ("inputs: {e: {unit: m}, x: {}}\nequations: {y: e^x}", "exp(…)"),
        ("equations:\n  x: 1\n  y:\xa02\n  z: 3", "no-break space"),
    ],
)
def test_the_hint_names_the_mend(spec, words):
    assert words in refusal(spec)
