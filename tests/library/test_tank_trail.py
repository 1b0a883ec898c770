"""A checker follows each of the tank's checks back to the inputs, by what the standard report prints and nothing else."""

import re
from io import BytesIO
from itertools import pairwise

import pytest
from pypdf import PdfReader

import calcspec
from calcspec.prose import Prose
from calcspec.render.document import Link, StepBlock, TableBlock
from calcspec.render.formats.github_maths import MOST_COST
from calcspec.reporting import Report
from support.katex import cost_of
from support.library import library_output, library_report, library_trace
from support.reports import document_of, lines, rich_text, steps
from support.tanks import TANK

FORCES = {"M_max": "Greatest moments", "M_min": "Least moments", "V": "Greatest shears"}
FORCES |= {"N_max": "Greatest compression", "N_min": "Least compression"}
EXAMPLES = ["reinforced", "every check", "dry site"]


def document(example, lang="en"):
    return library_report("rainwater-tank", example, lang).document


def table(report, title):
    return next(each for each in report.body if isinstance(each, TableBlock) and title in each.caption)


def rows(block):
    """Each row by its first cell, and each cell by the first word of its head."""
    heads = [rich_text(head).split()[0] for head in block.head]
    return {rich_text(row[0]): dict(zip(heads, map(rich_text, row), strict=True)) for row in block.rows}


def number(text):
    return float(text.replace("−", "-").replace(",", ""))


def links(content):
    return [part.anchor for part in content if isinstance(part, Link)]


def links_in(step):
    tables = [block for block in step.blocks if isinstance(block, TableBlock)]
    cells = [cell for block in tables for row in block.rows for cell in row]
    said = [block.content for block in step.blocks if block.kind == "paragraph"]
    return {anchor for content in (step.source, *cells, *said) for anchor in links(content)}


@pytest.mark.parametrize("example", EXAMPLES)
def test_each_design_force_is_the_printed_factors_times_the_printed_forces(example):
    report = document(example)
    factors = rows(table(report, "Combinations and their factors"))
    for title in FORCES.values():
        for name, row in rows(table(report, title)).items():
            combination = factors[row["Combination"]]
            cases = [case for case in "DQWGER" if case in combination]
            total = sum(number(combination[case]) * number(row[case]) for case in cases)
            assert total == pytest.approx(number(row["Sum"]), abs=0.021)
            assert name.endswith(combination["State"])


def test_the_printed_loads_of_each_case_balance_and_are_those_of_the_inputs():
    sums = rows(table(document("reinforced"), "Equilibrium"))
    weight = (2 * 24.5 * 0.25 + 18) * 9 + 24.5 * (2 * 0.25 + 2 * 0.3 * 0.5 / 2) * 3
    by_hand = {"D": weight, "Q": 10 * 9, "W": 9.8 * 2.75 * 9, "G": 9.8 * 2.125 * 9}
    assert {case: number(sums[case]["Down"]) for case in by_hand} == pytest.approx(by_hand, abs=0.0051)
    assert all(row["Down"] == row["Up"] and row["Moment"] == "0.00" for row in sums.values())


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_references_lead_from_the_failing_check_to_the_formulas_of_the_loads(lang):
    report = document("reinforced", lang)
    named = steps(report)
    shears = table(report, {"en": "Greatest shears", "ja": "最大せん断力"}[lang])
    trail = ["check:base_normal", "section[2,1].tau", "inputs:section[2,1]."]
    for step, before in pairwise(trail):
        assert named[before].anchor in links_in(named[step])
    assert named["combined"].number in shears.caption
    assert shears.row_anchors[0] in links_in(named[trail[-1]])
    assert any("1 × 50.51 + 1 × 14.11 + 1 × 0.6252" in line for line in lines([named[trail[-1]]]))
    for step, before in [
        ("section[2,1].tau", "section[2,1].d_t"),
        ("combined", "holds"),
        ("combined", "members"),
        ("combined", "static_loads"),
        ("combined", "floor_loads"),
        ("combined", "wall_loads"),
        ("combined", "seismic_loads"),
        ("static_loads", "p_cover"),
        ("wall_loads", "h_wet"),
        ("seismic_loads", "p0"),
    ]:
        assert named[before].anchor in links_in(named[step]), (step, before)
    assert any(line.endswith("q_D·B = 32.09 |") for line in lines([named["static_loads"]]))


@pytest.mark.parametrize("example", EXAMPLES)
def test_every_member_check_leads_to_all_the_sections_and_those_to_the_design_forces(example):
    report = document(example)
    named = steps(report)
    checks = [step for name, step in named.items() if re.fullmatch(r"check:\w+_(normal|earthquake)", name)]
    worked = {
        step.anchor for step in report.body if isinstance(step, StepBlock) and step.name.startswith("section")
    }
    assert len(checks) >= 6 and all(links_in(step) & worked for step in checks)
    assert {table(report, title).row_anchors[0] for title in FORCES.values()} <= links_in(named["section"])


def test_the_japanese_has_no_english_words_in_its_tables_and_the_markdown_is_within_the_cost():
    report = library_report("rainwater-tank", "reinforced", "ja")
    tables = [block for block in report.document.blocks() if isinstance(block, TableBlock)]
    words = [part for block in tables for row in (block.head, *block.rows) for cell in row for part in cell]
    assert [part for part in words if isinstance(part, str) and re.search("[A-Za-z]{4}", part)] == []
    assert (
        cost_of(library_output("rainwater-tank", "reinforced", "ja", "md", "calc").content.decode())
        < MOST_COST
    )


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_it_takes_at_most_twenty_pages_and_the_first_three_have_the_failure_and_every_input(lang):
    pages = PdfReader(BytesIO(library_output("rainwater-tank", "reinforced", lang, "pdf").content)).pages
    assert len(pages) <= 20
    assert "1.019" in pages[0].extract_text()
    # The allowable increase is the last row of the inputs.
    assert {"en": "Allowable increase", "ja": "割増し係数"}[lang] in pages[2].extract_text()


def test_the_first_page_explains_the_load_cases_in_a_line_and_every_result_has_a_step():
    summary = document("reinforced").summary
    assert any(line.startswith("Number of load cases (D dead load, Q surcharge,") for line in lines(summary))
    (results,) = [each for each in summary if isinstance(each, TableBlock) and each.caption == "Key results"]
    assert all(row[-1] for row in results.rows)


def test_the_summary_with_a_full_title_block_takes_two_pages_and_ends_the_first_with_what_is_not_covered():
    keys = ("name", "number", "client", "revision", "date", "prepared", "checked", "approved")
    project = {
        key: Prose("Rainwater storage under the east car park" if key in ("name", "client") else "A")
        for key in keys
    }
    report = Report(library_trace("rainwater-tank", "reinforced"), project, "en", detail="summary")
    first, second = (page.extract_text() for page in PdfReader(BytesIO(report.output("pdf").content)).pages)
    assert "Stronger shaking" in first
    assert "D16@150" in second and "Allowable increase" in second


def test_a_second_check_that_fails_leads_to_its_own_numbers_and_their_design_forces():
    inputs = TANK | {"n_cell": 2, "z_w": 9, "sigma_ca": 14, "sigma_sa": 160, "tau_a": 0.6, "As_col": 2000}
    calc = calcspec.load("rainwater-tank").run(inputs | {"As_top": 1000, "As_base": 2500, "As_wall": 900})
    failing = [name for name, check in calc.checks.items() if not check.ok]
    assert {"top_normal", "wall_earthquake"} <= set(failing)
    report = document_of(calc)
    named, moments = steps(report), table(report, "Least moments").row_anchors[0]
    for name in sorted(failing, key=lambda name: -calc.checks[name].ratio)[1:3]:
        cited = [step for step in named.values() if step.anchor in links_in(named[f"check:{name}"])]
        (worked,) = (step for step in cited if step.name.startswith(("values:", "inputs:section")))
        assert moments in links_in(worked) and any("1 × (−" in line for line in lines([worked]))
        assert "outer face in tension" in " ".join(lines([named[f"check:{name}"]]))
