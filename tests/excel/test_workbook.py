"""The file itself, as openpyxl reads it."""

import io

import openpyxl
import pytest

from calcspec import CalcError, limits
from calcspec.excel.sheets.names import Names
from calcspec.render.document import StepBlock
from calcspec.reporting import Report
from support.commands import calcspec
from support.specs import load_spec, run_spec
from support.spreadsheets import Workbook
from support.workbook_scenarios import NAMED

SPEC = """
title: "=1+1 & more"
sources: {book: "<r>A book</r>"}
inputs:
  tw: {unit: mm, default: 300, min: 100, max: 900, symbol: t_w, about: {en: "=HYPERLINK(1)", ja: 壁厚}}
  L: {unit: m, default: 4, above: 0, below: 20, about: "{=SUM(1)}"}
  n: {type: integer, default: 2, min: 1, about: "<r>&</r>"}
  base: {choices: [spread, pile], default: pile}
  odd: {choices: ["a, b", "=c"], default: "=c"}
  note: {type: text, default: "=2*3"}
equations:
  A: {eq: n*tw*L, unit: m^2, about: Area, ref: book eq. 3}
  said: "if(base == 'pile', '=SORT(1)', note)"
checks:
  enough: {that: "A >= 2[m^2]", about: Enough area}
"""


def content_of(calculation, lang="en"):
    return Report(calculation._trace, {}, lang).output("xlsx").content


@pytest.fixture(scope="module")
def workbook():
    return Workbook(content_of(run_spec(SPEC)))


@pytest.fixture(scope="module")
def sheet(workbook):
    return openpyxl.load_workbook(io.BytesIO(workbook.content)).worksheets[0]


def test_a_step_is_a_formula_over_names_beside_its_meaning_unit_and_source(workbook, sheet):
    [(_, cell)] = workbook.cells("A")
    [number] = [
        each.number
        for each in Report(run_spec(SPEC)._trace, {}).document.body
        if isinstance(each, StepBlock) and each.name == "A"
    ]
    assert [each.value for each in sheet[cell[1:]][:7]] == [
        number,
        "Area",
        "A",
        "n·tw·L",
        "=IF(COUNT(n,tw,L)=3,n*tw*L/1000,NA())",
        "m²",
        "[1] eq. 3",
    ]
    assert (workbook["A"], workbook["enough"], workbook["verdict"]) == (pytest.approx(2.4), "OK", "OK")


def test_an_input_is_a_marked_cell_in_its_declared_unit(workbook, sheet):
    given, computed = (sheet[workbook.cells(name)[0][1]] for name in ("tw", "A"))
    assert given.value == 300
    assert given.fill.fgColor.rgb != computed.fill.fgColor.rgb


def test_inputs_are_validated(workbook, sheet):
    def rule(name):
        cell = workbook.cells(name)[0][1]
        [found] = [each for each in sheet.data_validations.dataValidation if cell in each]
        return found.type, found.formula1.replace(cell, "x"), found.formula2

    assert rule("tw") == ("decimal", "100.0", "900.0")
    assert rule("L") == ("custom", "AND(ISNUMBER(x),x>0,x<20)", None)
    assert rule("n") == ("whole", "1.0", None)
    assert rule("base") == ("list", '"spread,pile"', None)
    assert rule("odd")[1].startswith("'Working'!")


def test_text_stays_text(workbook):
    typed = [value for cell, value in workbook.values.items() if cell not in workbook.formulas]
    assert {"=1+1 & more", "=HYPERLINK(1)", "{=SUM(1)}", "<r>&</r>", "=2*3", "=c"} <= set(typed)
    assert workbook["said"] == "=SORT(1)"
    assert '"=SORT(1)"' in workbook.formula("said")


def test_the_title_block_and_the_fingerprint_print_on_a4(workbook, sheet):
    fingerprint = run_spec(SPEC)._trace.fingerprint
    assert {"Checked by", fingerprint} <= set(workbook.values.values())
    assert fingerprint in sheet.oddFooter.left.text
    assert (sheet.page_setup.paperSize, sheet.page_setup.fitToHeight) == (9, 0)
    assert sheet.sheet_properties.pageSetUpPr.fitToPage


def test_japanese_has_its_own_words_and_the_same_formulas(workbook):
    japanese = Workbook(content_of(run_spec(SPEC), "ja"))
    assert {"総合判定", "壁厚", "単位"} <= set(japanese.values.values())
    assert japanese.formula("A") == workbook.formula("A")


def test_the_same_calculation_gives_the_same_bytes(workbook):
    assert content_of(run_spec(SPEC)) == workbook.content


@pytest.mark.parametrize(
    ("paths", "names"),
    [
        ("tw 幅 σ Ksgx1 N", "tw 幅 σ Ksgx1 N"),
        ("E0 Ksg1 R C rc R1C1 R2D2 TRUE Print_Area", "_E0 _Ksg1 _R _C _rc _R1C1 _R2D2 _TRUE _Print_Area"),
        ("K k k_2 ks1 Ks1", "K k_2 k_2_2 _ks1 _Ks1_2"),
        ("side.k bases[2].Q cell[1,2].M layers.d", "side_k bases_2_Q cell_1_2_M layers_d"),
    ],
)
def test_a_name_changes_only_where_excel_would_refuse_it(paths, names):
    assert " ".join(map(Names().like, paths.split())) == names


def test_a_long_chain_that_this_case_does_not_need_is_written():
    chain = "".join(f"  s_{k}: s_{k - 1} + 1\n" for k in range(900, 0, -1))
    text = (
        f"inputs:\n  a: {{default: 1}}\nresults: [y]\nequations:\n  y: if(a > 1, s_900, 0)\n{chain}  s_0: a\n"
    )
    workbook = Workbook(content_of(run_spec(text)))
    assert (workbook["s_900"], workbook.formula("s_900"), workbook.state("s_900")) == (
        901,
        "s_899+1",
        "not used",
    )


def test_an_array_too_large_to_list_is_held_with_what_reads_all_of_it():
    text = "inputs:\n  a: {default: 2}\nequations:\n  v: {for: i in 1..900000, eq: a*i}\n  s: sum(v)\n  one: v[5]*a\n"
    workbook = Workbook(content_of(run_spec(text)))
    assert (workbook["s"], workbook["one"]) == (900000 * 900001, 20)
    assert workbook.remark("s").endswith("too large for formulas.")
    assert "v" not in workbook.names


def test_too_many_values_are_refused(monkeypatch):
    monkeypatch.setattr(limits, "WORKBOOK_VALUES", 3)
    with pytest.raises(CalcError, match="more than a workbook's limit"):
        content_of(load_spec(SPEC).run())


def test_a_script_within_a_script_is_never_written_as_source():
    text = """
inputs:
  y_lines: {type: list, default: [1, 2]}
  n_g: {type: integer, default: 1}
equations:
  low: min(y_lines[i] for i in 1..count(y_lines) if y_lines[i] > 1)
  last: y_lines[n_g + 1]^(1/3) + sum(y_lines[i] for i in 1..n_g + 1)
"""
    workbook = Workbook(content_of(run_spec(text)))
    assert "y[lines,i]>1" in workbook.remark("low")
    assert not set("_^{}") & set(workbook.remark("low") + workbook.remark("last"))


def test_a_one_of_is_a_drop_down_list_of_the_tables_names():
    workbook = Workbook(content_of(run_spec(NAMED)))
    sheet = openpyxl.load_workbook(io.BytesIO(workbook.content)).worksheets[0]
    [rule] = [
        each for each in sheet.data_validations.dataValidation if workbook.cells("section")[0][1] in each
    ]
    assert (rule.type, rule.formula1) == ("list", "shapes_name")
    assert workbook["section"] == "H-300×150"


def test_a_table_that_no_step_reads_is_left_out():
    text = """
inputs:
  bars: {columns: {name: {type: text}}, default: jis-deformed-bars}
  listed: {type: boolean, default: false}
equations:
  n: if(listed, count(bars), 0)
"""
    workbook = Workbook(content_of(run_spec(text)))
    assert "D16" not in workbook.values.values()
    assert workbook.formula("n") == "IF(COUNTA(listed)=1,IF(listed,NA(),0),NA())"


def test_a_refuted_identity_makes_the_verdict_ng_and_a_column_that_was_passed_over_is_named(tmp_path):
    (tmp_path / "loads.csv").write_text("P,remark\n1,first\n2,second\n", encoding="utf-8")
    text = """
format: 1
method: proved
inputs:
  loads: {columns: {P: {}}, default: loads.csv}
  a: {default: 2}
equations: {b: a*a}
checks: {small: b + sum(loads.P) <= 10}
identities: {doubling: b == 2*a}
"""
    spec, book = tmp_path / "spec.yaml", tmp_path / "book.xlsx"
    spec.write_text(text, encoding="utf-8")
    assert calcspec("run", spec, "--prove", "-o", book).exit_code == 1
    workbook = Workbook(book.read_bytes())
    assert (workbook["small"], workbook["verdict"]) == ("OK", "NG")
    texts = [each for each in workbook.values.values() if isinstance(each, str)]
    assert any("“doubling” does not hold" in each for each in texts)
    assert any("remark" in each for each in texts)


def test_digits_that_a_proof_finds_lost_keep_the_workbook_from_ok(tmp_path):
    text = """
format: 1
method: lost
about: {fill: "The angle is {x}."}
inputs: {x: {default: 1.0e-8}}
equations: {y: (1 - cos(x))/x^2}
checks: {small: y <= 0.1}
"""
    spec, book = tmp_path / "spec.yaml", tmp_path / "book.xlsx"
    spec.write_text(text, encoding="utf-8")
    calcspec("run", spec, "--prove", "-o", book)
    assert Workbook(book.read_bytes())["verdict"] == "incomplete"
