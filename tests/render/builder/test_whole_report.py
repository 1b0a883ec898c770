"""The order of a report, its verdicts, and what the review page needs of it."""

import re
import subprocess
import sys
import tomllib

import pytest

from calcspec.prose import Prose
from calcspec.render.document import Heading, Link, Paragraph, StepBlock, TableBlock, Where
from calcspec.resources import REPORTS
from calcspec.review.proof import NamedValue, Proof
from calcspec.units import PURE
from support.reports import document_of, lines, report, step_lines, steps
from support.specs import load_spec, spec_text

WALL = """
title: {en: Wall, ja: 壁}
about: A wall in shear.
sources: {paper: A paper on walls}
inputs:
  t: {unit: m, default: 0.3, about: Thickness}
  L: {unit: m, default: 4}
  V: {unit: kN, default: 600}
  Hs: {unit: m, optional: true}
  spare: {default: 1}
  layers: {columns: {d: {unit: m}}, default: [{d: 1.25}, {d: 2}]}
sections:
  - title: Stress
    equations:
      tau: {eq: V/A, unit: N/mm^2, ref: paper (2), erratum: The paper prints V·A.}
  - title: Section
    equations:
      A: t*L
      D: sum(layers.d)
  - title: Soil
    when: given(Hs)
    equations:
      z: Hs/2
results: [tau, D]
requires: {thin: {that: t < L}}
checks:
  shear: {that: "tau <= 0.6[N/mm^2]", about: Shear}
  layer: {that: "layers.d[i] <= 1.5[m]", for: i in 1..2, when: "V > 700[kN]"}
  cover: {that: "z > 1[m]"}
limits: {long: {that: "L <= 10[m]", about: Length}}
identities: {force: {that: tau*A == V}}
"""


@pytest.fixture(scope="module")
def wall():
    return load_spec(WALL)


def headings(document):
    return [block.text for block in document.body if isinstance(block, Heading)]


def test_the_chapters_come_in_order_and_each_step_after_what_it_needs(wall):
    document = document_of(wall.run({}))
    assert headings(document) == [
        *("Method", "Design conditions", "Stress", "Section", "Checks"),
        *("Range of validity", "Departures from the sources", "References"),
    ]
    assert [steps(document)[name].number for name in ("A", "tau", "D")] == ["(1)", "(2)", "(3)"]
    assert lines(document.body)[-1] == "[1] A paper on walls"


def test_what_does_not_apply_is_said_not_to_have_been_done(wall):
    document = document_of(wall.run({}))
    summary = lines(document.summary)
    assert summary[0] == (
        "Overall verdict: incomplete. Checks satisfied: 1 of 1. Checks or limits not made for want of an input: 1."
    )
    assert "layer | Here V = 600 kN ≤ 700 kN. | | does not apply |" in summary
    assert "Not made: cover. Missing input: Hs." in summary
    assert "“Soil” was not carried out. Not given: H_s." in lines(document.body)


def test_failures_and_exceeded_limits_stand_at_the_head(wall):
    document = document_of(wall.run({"L": 12, "V": 2400}))
    summary = lines(document.summary)
    assert summary[0].startswith("Overall verdict: NG, outside the method's range of validity.")
    assert summary[2:4] == [
        "Shear | τ = 0.6667 N/mm² > 0.6 N/mm² | 1.111 | NG | 5.1",
        "layer: No. 2 | d = 2 m > 1.5 m | 1.333 | NG | 5.2",
    ]
    assert summary[4].endswith("“Length” is not met. The method needs L ≤ 10 m, but here L = 12 m > 10 m.")
    assert step_lines(document, "check:layer")[-2:] == ["1 | 1.25 | 0.833 | OK", "2 | 2.00 | 1.333 | NG"]


def test_an_exceeded_limit_is_never_called_ok(wall):
    assert "OK" not in lines(document_of(wall.run({"L": 12})).summary)[0]


def test_a_check_that_fails_on_a_choice_does_not_show_numbers_that_pass():
    document = report("equations: {a: 1, fixed: a > 2}\nchecks: {c: {that: a < 3 and fixed}}")
    assert lines(document.summary)[2] == "c | a < 3 and fixed; a = 1 < 3, fixed: no | NG | 2.1"


def test_design_conditions_mark_defaults_sources_and_unused_inputs(wall):
    given = {"t": {"value": "312.55 mm", "source": "Drawing S-04"}, "spare": 2}
    document = document_of(wall.run(given))
    assert step_lines(document, "inputs:")[1:] == [
        "Thickness | t | 0.31255 m | Drawing S-04",
        "| L | 4 m | default",
        "| V | 600 kN | default",
        "| spare | 2 | not used in this case",
    ]
    assert step_lines(document, "input:layers") == ["No. | d (m)", "1 | 1.25", "2 | 2.00"]
    assert "spare" not in document_of(wall.run({})).symbols


def test_the_title_block_translates_usual_keys_and_leaves_room_to_sign(wall):
    project = {"Site": Prose("Kobe"), "Prepared by": Prose("A. Sato"), "name": Prose("Tank", "水槽")}
    document = document_of(wall.run({}), "ja", project)
    assert document.title_block[:4] == (
        ("業務名", "水槽"),
        ("Site", "Kobe"),
        ("作成者", "A. Sato"),
        ("照査者", ""),
    )


def test_a_japanese_report_is_a_design_calculation(wall):
    document = document_of(wall.run({}), "ja")
    assert (document.subtitle, document.title) == ("設計計算書", "壁")
    assert "設計条件" in headings(document) and lines(document.summary)[0].startswith("総合判定：未完了")
    assert {block.lead for block in document.blocks() if isinstance(block, Where)} == {"ここに、"}
    shown = step_lines(document, "check:shear")
    assert shown == ["τ = 0.5 N/mm² ≦ 0.6 N/mm², 照査比 = 0.833", "判定：OK"]


def test_both_languages_have_the_same_words_with_the_same_placeholders():
    def placeholders(lang):
        words = tomllib.loads((REPORTS / "words" / f"report.{lang}.toml").read_text(encoding="utf-8"))
        return {key: set(re.findall(r"\{\w+\}", text)) for key, text in words.items()}

    assert placeholders("en") == placeholders("ja")


def test_a_sample_is_never_called_a_proof(wall):
    calculation = wall.run({})
    plan = calculation._trace.plan
    claim = plan.spec.claims_of("identities")[0]
    proofs = [
        Proof(plan, claim, "proved"),
        Proof(plan, claim, "numerical", 40),
        Proof(plan, claim, "refuted", counterexample=(NamedValue("x", 2.0, PURE),)),
    ]
    document = document_of(calculation, proofs=proofs)
    assert [line for line in lines(document.body) if line.startswith("force")] == [
        "force | τ·A = V | proved",
        "force | τ·A = V | holds numerically at 40 points; not proved",
        "force | τ·A = V | refuted: at x = 2",
    ]
    assert "The identity “force” does not hold: there is a counterexample." in lines(document.summary)


def test_a_short_report_has_only_what_is_asked_for(wall):
    document = document_of(wall.run({}), only={"A", "t", "L"})
    assert list(steps(document)) == ["inputs:", "A"] and set(document.symbols) == {"A", "t", "L"}
    assert headings(document) == ["Design conditions", "Stress"] and not document.summary


def test_a_digest_changes_only_with_the_formula_or_the_values(wall):
    def digests(calculation, lang="en"):
        return {name: step.digest for name, step in steps(document_of(calculation, lang, lists=True)).items()}

    def changed(other):
        return {name for name, digest in digests(other).items() if before.get(name) != digest}

    before = digests(wall.run({}))
    assert digests(wall.run({}), "ja") == before
    assert changed(wall.run({"V": 500})) == {"inputs:", "tau", "check:shear", "check:layer"}
    assert changed(load_spec(WALL.replace("t*L", "L*t")).run({})) == {"A"}
    assert changed(load_spec(WALL.replace("about: A wall in shear.\n", "")).run({})) == set()


def test_every_link_and_symbol_leads_to_a_place(wall):
    document = document_of(wall.run({"V": 2400, "Hs": 3}))
    anchors, texts = [], []
    for block in document.blocks():
        anchors += block.row_anchors if isinstance(block, TableBlock) else [getattr(block, "anchor", "")]
        texts += [cell for row in getattr(block, "rows", ()) for cell in row]
        texts += [term.meaning for term in getattr(block, "terms", ())]
        texts += (
            [block.content]
            if isinstance(block, Paragraph)
            else [block.source]
            if isinstance(block, StepBlock)
            else []
        )
    anchors = list(filter(None, anchors))
    assert len(anchors) == len(set(anchors))
    assert {part.anchor for text in texts for part in text if isinstance(part, Link)} <= set(anchors)
    assert all(each.anchor in anchors and each.step in steps(document) for each in document.symbols.values())
    assert document.symbols["check:shear"].operands == ("tau",)
    assert document.results[:3] == ("tau", "D", "check:shear")


def test_a_long_chain_needs_no_recursion():
    chain = "\n".join(f"  x{i}: x{i - 1} + 1" for i in range(1500, 0, -1))
    document = report(f"equations:\n{chain}\n  x0: 0")
    assert step_lines(document, "x1500")[0] == "x_1500 = x_1499 + 1 = 1,499 + 1 = 1,500"


def test_a_report_of_scalars_imports_no_numpy(tmp_path):
    path = tmp_path / "spec.yaml"
    path.write_text(spec_text("equations: {a: 2, b: sqrt(a)}\nchecks: {c: {that: b < a}}"), encoding="utf-8")
    code = (
        "import sys, calcspec; calcspec.load(sys.argv[1]).run({}).render('md'); print('numpy' in sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", code, path], capture_output=True, text=True, check=True)
    assert done.stdout.strip() == "False"


def test_a_check_is_shown_in_the_unit_of_its_values():
    spec = """
    inputs: {s: {unit: N/mm^2, default: 120}, sa: {unit: N/mm^2, default: 160}}
    equations: {k: 1.5}
    checks: {c: {that: abs(s) <= k*sa}}
    """
    assert "|s| = 120 N/mm² ≤ k·s_a = 1.5 × 160 = 240 N/mm², ratio = 0.500" in step_lines(
        report(spec), "check:c"
    )
