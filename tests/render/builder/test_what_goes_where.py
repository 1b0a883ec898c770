"""The governing case leads, each thing is said once, and the rest waits in the appendices."""

import re

import pytest

from calcspec import CalcError
from calcspec.render.document import Heading, Link, StepBlock
from calcspec.render.formats.github_maths import MOST_COST
from support.katex import cost_of
from support.reports import document_of, lines, report, rich_text, step_lines, steps
from support.specs import load_spec

STRESS = "inputs: {P: {unit: kN}, A: {unit: m^2}}\nequations: {s: {eq: P/A, unit: kPa, about: Stress}}\n"
POSTS = """
inputs:
  posts:
    columns: {mark: {type: text}, P: {unit: kN}, A: {unit: m^2}}
    default: [{mark: C1, P: 90, A: 3}, {mark: C2, P: 80, A: 1}, {mark: C3, P: 60, A: 1}]
equations:
  n: count(posts)
  each: {use: stress.yaml, for: i in 1..n, with: {P: "posts.P[i]", A: "posts.A[i]"}}
  worst: max(each.s)
  same: {eq: worst, about: Design stress}
results: [same]
checks: {bearing: "same <= 50[kPa]"}
"""


@pytest.fixture(scope="module")
def posts():
    return load_spec(POSTS, stress=STRESS).run({})


def headings(document):
    return [block.text for block in document.body if isinstance(block, Heading)]


def test_the_run_that_governs_is_worked_out_by_name(posts):
    document = document_of(posts)
    assert "Governing case: C2" in headings(document)
    assert [name for name in steps(document) if name.endswith(".s")] == ["each[2].s"]
    assert [line.split(" | ")[::3] for line in step_lines(document, "each")[1:]] == [
        ["C1", "30"],
        ["C2", "80"],
        ["C3", "60"],
        ["Inputs: P, A, from 1.1."],
    ]


def test_a_check_of_many_runs_has_one_row_that_names_every_failure():
    spec = POSTS.partition("checks:")[0]
    document = report(spec, stress=STRESS + 'checks: {low: {that: "s <= 50[kPa]", about: Bearing}}')
    (row,) = (line for line in lines(document.summary) if "Bearing" in line)
    assert "NG in 2: C2; C3" in row and "Stress s = 80 kPa > 50 kPa | 1.600 | NG" in row
    assert [name for name in steps(document) if name.startswith("check:")] == ["check:each[2].low"]


def test_a_step_that_only_renames_or_counts_is_explained_where_it_is_used(posts):
    document = document_of(posts)
    assert not {"n", "same"} & steps(document).keys()
    assert "same | Design stress, from worst in (2) | 80 kN/m²" in step_lines(document, "check:bearing")
    assert "count" not in posts.render()


def test_the_levels_of_detail_share_their_first_page_and_their_body(posts):
    summary, standard, full = (document_of(posts, detail=each) for each in ("summary", "standard", "full"))
    assert lines(summary.summary)[0] == lines(standard.summary)[0] and not steps(summary)
    assert [each.number for each in steps(full).values()][: len(steps(standard))] == [
        each.number for each in steps(standard).values()
    ]
    assert {"n", "same", "each[1].s", "each[3].s"} <= steps(full).keys()
    with pytest.raises(CalcError, match="summary, standard, full"):
        posts.render(detail="brief")


@pytest.mark.parametrize("detail", ["summary", "standard", "full"])
@pytest.mark.parametrize("format", ["md", "html"])
def test_every_link_leads_to_something_that_is_printed(posts, detail, format):
    text = posts.render(format, detail=detail)
    assert set(re.findall(r'(?:\]\(|href=")#([\w-]+)', text)) <= set(re.findall(r'id="([\w-]+)"', text))


def test_the_review_page_folds_the_listings_into_their_chapter(posts):
    page = posts.render("html")
    assert page.index('data-step="worst"') < page.index("<details") < page.index('data-step="same"')
    assert page.index('data-step="same"') < page.index('data-step="check:bearing"')


HELPERS = """
inputs: {L: {unit: m, default: 4}}
equations:
  half: {eq: L/2, report: appendix}
  quarter: {eq: half/2, report: listing}
  copy: {eq: L, report: body}
  y: quarter + half + copy
  curve: {for: i in 1..3, eq: i*shared}
  shared: 3*L
  z: 2*shared
figures: {plot: {for: i in 1..3, x: i, y: "curve[i]"}}
"""


@pytest.mark.parametrize("results", ["", "results: [y, z]"])
def test_helpers_go_to_the_appendix(results):
    document = report(HELPERS + results)
    assert {name: each.number for name, each in steps(document).items() if name != "inputs:"} == {
        "copy": "(1)",
        "y": "(2)",
        "shared": "(3)",
        "z": "(4)",
        "half": "(A1)",
        "curve": "(A2)",
    }
    assert "curve" not in document.results


def test_only_a_use_can_be_summarised():
    with pytest.raises(CalcError, match="only for a `use`"):
        load_spec("equations: {a: {eq: 1, report: summary}}")


def test_a_symbol_is_explained_once_and_a_reason_given_once():
    text = lines(
        report("""
        inputs: {N: {default: 3, about: Axial force}}
        equations:
          a: {cases: [{when: N == 0, eq: 0}, {when: N > 1e-9 and N > 1, eq: 2*N}, {eq: N}]}
          b: {cases: [{when: N > 1, eq: 3*N}, {eq: N}]}
        """).body
    )
    assert [line for line in text if "Axial force" in line] == [
        "Axial force | N | 3 | default",
        "N | Axial force |",
    ]
    assert [line for line in text if line.startswith("Since")] == ["Since N = 3 > 1:"]


def test_an_equation_of_a_source_does_not_look_like_one_of_the_report():
    step = steps(report("sources: {p: A paper}\nequations: {a: {eq: 2*3, ref: 'p (9), (10); p §3 (2)'}}"))[
        "a"
    ]
    assert rich_text(step.source) == "[1] Eq. 9, 10; [1] §3 (2)"


def test_a_later_chapter_says_which_equations_it_draws_on():
    document = report("sections: [{title: A, equations: {a: 2*3}}, {title: B, equations: {b: 2*a}}]")
    assert Link("(1)", steps(document)["a"].anchor) in steps(document)["b"].source


def test_a_default_that_fills_a_table_is_noted_beside_it():
    spec = "inputs: {t: {columns: {d: {}, xi: {default: 0.02}}}}\nequations: {s: sum(t.d*t.xi)}"
    assert "0.02" in step_lines(report(spec, {"t": [{"d": 1}]}), "input:t")[-1]
    assert "default" in step_lines(report(spec, {"t": [{"d": 1}]}), "input:t")[-1]


def test_an_unused_input_is_named_on_the_first_page():
    document = report(
        "inputs: {a: {}, b: {about: Spare}}\nequations: {c: 2*a}\nresults: [c]", {"a": 1, "b": 2}
    )
    assert "Given, but not used: b (Spare)" in lines(document.summary)
    assert not any(isinstance(block, StepBlock) for block in document.summary)


@pytest.mark.parametrize(("count", "is_warned"), [(300, False), (1200, True)])
def test_markdown_spares_braces_and_then_warns_of_githubs_limit(count, is_warned, recwarn):
    chain = "\n".join(f"  x{i}: x{i - 1} + w_top^2" for i in range(1, count))
    text = load_spec(f"equations:\n  x0: 1\n  w_top: 2\n{chain}").run({}).render()
    assert (cost_of(text) > MOST_COST) == is_warned == any("GitHub" in str(each.message) for each in recwarn)
    assert r"w_{\rm top}^2" in text
