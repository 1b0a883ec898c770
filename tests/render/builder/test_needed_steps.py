"""Steps and names that a reader has no use for stay out of the standard report."""

from textwrap import dedent

import pytest

import calcspec
from support.reports import lines, report

PLATE = """
format: 1
method: plate
inputs: {b: {unit: m}}
equations:
  A: {eq: b^2, about: Area of the plate}
  V: {eq: A*b, about: Volume of the block}
  U: {eq: 4*b, about: Perimeter of the plate, erratum: The source has three sides.}
results: [V, U]
"""
CALLER = """
format: 1
method: caller
inputs:
  a: {unit: m, default: 2}
  width: {unit: m, optional: true}
  is_doubled_up: {type: boolean, default: true, about: The block is counted twice in the total below}
equations:
  side:
    cases: [{when: given(width), eq: width/2}, {eq: a}]
    about: Side in the analysis
  block: {use: plate.yaml, with: {b: side}, report: needed}
  last: {eq: "if(a > 1[m], 3, 2)", report: listing}
  stack: {for: i in 1..last, eq: i*block.V}
  total:
    cases: [{when: is_doubled_up, eq: 2*sum(stack)}, {eq: sum(stack)}]
results: [total]
"""


@pytest.fixture(scope="module")
def caller(tmp_path_factory):
    folder = tmp_path_factory.mktemp("needed")
    (folder / "plate.yaml").write_text(PLATE, encoding="utf-8")
    (folder / "caller.yaml").write_text(CALLER, encoding="utf-8")
    return calcspec.load(folder / "caller.yaml")


def test_only_the_steps_that_the_caller_needs_are_shown(caller):
    text = caller.run({}).render("md")
    assert "Area of the plate" in text and "Volume of the block" in text
    assert "Perimeter" not in text and "three sides" not in text


def test_the_full_report_has_the_others(caller):
    text = caller.run({}).render("md", detail="full")
    assert "Perimeter" in text and "three sides" in text


def test_a_branch_that_only_renames_an_input_is_no_step(caller):
    renamed, computed = (caller.run(inputs).render("md") for inputs in ({}, {"width": 6}))
    assert "### Side in the analysis" in computed and "### Side in the analysis" not in renamed


def test_names_that_no_printed_formula_explains_are_left_out(caller):
    text = caller.run({}).render("md")
    assert "counted twice" in text
    assert "doubled" not in text and "last" not in text


def test_the_place_of_a_greatest_term_names_only_the_variable_that_was_searched():
    spec = """
    equations:
      p: 2
      peak: {for: k in 1..3, eq: "max(p*k*i*(8 - i) for i in 1..7)"}
    """
    (remark,) = (line for line in lines(report(dedent(spec)).body) if "is greatest" in line)
    assert remark.endswith("is greatest for No. 4.")


def test_a_table_of_runs_does_not_repeat_their_names():
    spec = """
    inputs:
      layers: {columns: {Vs: {unit: m/s}, nu: {}, rho: {unit: t/m^3}}, default: [{Vs: 200, nu: 0.3, rho: 2}]}
    equations:
      kinds: {key: name, rows: [{name: "'fixed'"}, {name: "'roller'"}]}
      each:
        for: k in kinds
        use: axisymmetric-ground
        with: {a: "2[m]", layers: layers, f: "0[Hz]", base: "kinds.name[k]", depth: "4[m]", second_mesh: false}
        report: summary
      K: re(each.K_rigid[1, 1])
    """
    text = "\n".join(lines(report(dedent(spec)).body))
    assert "roller | " in text and "roller | roller" not in text
    assert "Check on a finer mesh: no" in text and "second_mesh" not in text
