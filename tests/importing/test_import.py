"""Whole books: the spec that they become, and the slips that are found in them."""

import io
import json
import zipfile

import pytest
import xlsxwriter

import calcspec
from calcspec.diagnostics import CalcError
from calcspec.importing.importer import import_book
from support import commands
from support.imported_books import Import, book_of, calculated, saved_values, with_cell
from support.sample_books import HONEST, SLIPS, sample


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    made = {name: sample(name) for name in HONEST} | {slip: sample(*slip[:3]) for slip in SLIPS}
    return calculated(made, tmp_path_factory.mktemp("books"))


@pytest.fixture(scope="module")
def honest(books):
    return {name: Import(books[name]) for name in HONEST}


def written(path, cells):
    """A book with the saved values that the test gives. A formula is a pair of its text and its value."""
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("S")
        for coordinate, content in cells.items():
            if isinstance(content, tuple):
                sheet.write_formula(coordinate, content[0], None, content[1])
            else:
                sheet.write(coordinate, content)
    return path


@pytest.mark.parametrize("name", HONEST)
def test_an_honest_book_is_translated_whole_and_quietly(honest, name):
    assert (honest[name].held, honest[name].findings, honest[name].trace.warnings) == ({}, {}, [])


def test_conversions_give_way_to_units(honest):
    beam = honest["beam"].equations
    assert beam["Mx"]["eq"] == "M*cos(theta)"
    assert beam["sigma_b"]["eq"] == "roundup(Mx/Z, 0.1[N/mm^2])"
    assert beam["delta"]["eq"] == "5*w*L^4/(384*E*I)"
    assert (beam["delta"]["unit"], beam["delta"]["ref"]) == ("mm", "S!D18")
    assert beam["fv"]["empirical"] == {"fb": "MPa"}
    assert honest["wall"].equations["Ka"]["eq"] == "tan(45[deg] - phi/2)^2"


def test_headings_become_sections_and_a_block_one_table(honest):
    wall = honest["wall"]
    assert [each["title"] for each in wall.spec["sections"]] == ["設計条件", "自重", "滑動"]
    assert wall.cells["S!G16"].name == "自重.モーメント[3]"
    assert wall.equations["Fs"]["eq"] == "mu*重量_合計/Pa"
    assert honest["cases"].cells["S!E4"].name.endswith(".v[3]")


def test_a_verdict_becomes_a_check(honest):
    verdicts = {name: [each.ok for each in honest[name].trace.claims("checks")] for name in honest}
    # The beam's stress is 199 N/mm², and it sags 13.7 mm. The first storey drifts 7.8 mm, and may 10.6 mm.
    assert verdicts == {"beam": [False, False], "wall": [True], "storeys": [True], "cases": []}
    assert calcspec.load(honest["beam"].path).run({"w": 3}).verdict == "OK"
    assert calcspec.load(honest["storeys"].path).run({"Co": 0.4}).verdict == "NG"


@pytest.mark.parametrize("slip", SLIPS, ids=str)
def test_a_planted_slip_is_found_and_nothing_else(books, slip):
    findings = import_book(books[slip]).findings
    assert {each.cell for each in findings} == {f"S!{slip[1]}"}
    assert slip[3] in {each.remark.kind for each in findings}


def test_a_stale_value_is_held_and_blamed_on_no_later_cell(books):
    imported = Import(with_cell(books["wall"], "B15", "<v>2.9</v>"))
    assert imported.held == imported.findings == {"S!E15": "stale"}
    assert "S!E15" in imported.spec["not_covered"][0]["en"]
    assert imported.trace.verdict == "incomplete"


def test_a_check_on_a_held_value_is_in_doubt_once_its_operands_change(tmp_path):
    cells = {"A1": "a", "B1": 2, "C1": "mm", "A2": "b", "B2": 9, "B3": ("=MyMacro(B1)", 5)}
    cells["B4"] = ('=IF(B3+B1<B2,"OK","NG")', "OK")
    method = calcspec.load(Import(written(tmp_path / "held.xlsx", cells)).path)
    assert [method.run(each).verdict for each in ({}, {"b": 8}, {"a": 1})] == ["OK", "OK", "incomplete"]
    cells["B5"] = ("=Judge(B1)", "NG")
    assert Import(written(tmp_path / "judged.xlsx", cells)).trace.verdict == "NG"


def test_what_cannot_be_translated_is_held_and_the_rest_goes_on(tmp_path):
    cells = {"A1": 2, "A2": ("=MyMacro(A1)", 5), "A3": ("=[1]Other!A1*2", 7), "A4": ("=A1+A2+A3", 14)}
    cells |= {
        "A5": ("=1/(A1-2)", "#DIV/0!"),
        "A6": ("=A1+*", 3),
        "A7": ("=" + "(" * 90 + "A1" + "+1)*1" * 90, 92),
    }
    imported = Import(written(tmp_path / "held.xlsx", cells))
    assert imported.held.items() >= {"S!A2": "function", "S!A3": "link", "S!A6": "unreadable"}.items()
    assert imported.cells["S!A4"].status == "formula"
    assert imported.findings == {"S!A5": "error"}


def test_a_circular_reference_becomes_a_loop(tmp_path):
    cells = {"A1": "a", "B1": 2, "A2": "x", "B2": ("=(B3+B1/B3)/2", 2**0.5), "A3": "y", "B3": ("=B2", 2**0.5)}
    imported = Import(written(tmp_path / "loop.xlsx", cells))
    assert not imported.held
    assert calcspec.load(imported.path).run({"a": 9})["x"].to("") == pytest.approx(3)


def test_a_circular_reference_in_each_row_is_one_equation_of_a_table(tmp_path):
    cells = {"A1": "a", "B1": "x", "C1": "y"}
    for row in range(2, 8):
        cells |= {
            f"A{row}": row**2,
            f"B{row}": (f"=(C{row}+A{row}/C{row})/2", row),
            f"C{row}": (f"=ABS(B{row})", row),
        }
    imported = Import(written(tmp_path / "rows.xlsx", cells))
    assert not imported.held
    assert imported.equation("S!B2")["eq"] == "x = (abs(x) + S_data.a[i]/abs(x))/2"
    assert calcspec.load(imported.path).run({"S_data": [{"a": 81}]})._trace.top.scope.member("S.y").data[
        0
    ] == pytest.approx(9)


def test_a_loop_that_had_not_settled_is_held_but_can_be_solved(tmp_path):
    imported = Import(written(tmp_path / "loop.xlsx", {"B1": 3, "A2": "x", "B2": ("=B1+B2/2", 5.99)}))
    assert imported.held == {"S!B2": "unsettled"}
    assert calcspec.load(imported.path).run({"iterate": True})["x"].to("") == pytest.approx(6)


def test_a_loop_that_had_nearly_settled_is_solved_and_the_difference_is_stated(tmp_path):
    cells = {"B1": 3, "A2": "x", "B2": ("=B1+B2/2", 5.9995), "A3": "y", "B3": ("=B2^2", 5.9995**2)}
    imported = Import(written(tmp_path / "loop.xlsx", cells))
    assert not imported.held
    assert imported.findings == {"S!B2": "circular", "S!B3": "unfinished"}
    assert imported.result.as_json()["cells"]["S!B3"]["solved"] == pytest.approx(36)
    assert "2 differ slightly" in imported.result.summary()[0]


def test_a_stale_value_after_a_loop_is_not_taken_for_an_unfinished_loop(tmp_path):
    cells = {"B1": 3, "B2": ("=B1+B2/2", 5.9995), "B3": ("=B2^2", 36.01)}
    assert Import(written(tmp_path / "loop.xlsx", cells)).held == {"S!B3": "stale"}


def test_a_book_in_which_every_formula_is_held_still_gives_a_spec(tmp_path):
    assert Import(written(tmp_path / "macro.xlsx", {"A1": 2, "A2": ("=MyMacro(A1)", 5)})).held == {
        "S!A2": "function"
    }


def test_the_saved_copies_of_another_workbook_become_inputs(tmp_path):
    path = written(
        tmp_path / "linked.xlsx", {"A1": ("=SUM([1]Loads!B1:B2)*2", 14), "A2": ("=[1]Loads!B1", 3)}
    )
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    link = '<externalReferences><externalReference r:id="link"/></externalReferences>'
    parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace("</sheets>", "</sheets>" + link)
    relation = '<Relationship Id="link" Type="a/externalLink" Target="link.xml"/></Relationships>'
    parts["xl/_rels/workbook.xml.rels"] = parts["xl/_rels/workbook.xml.rels"].replace(
        "</Relationships>", relation
    )
    parts["xl/link.xml"] = (
        '<externalLink xmlns="a"><sheetName val="Loads"/><sheetData sheetId="0">'
        '<row><cell r="B1"><v>3</v></cell></row><row><cell r="B2"><v>4</v></cell></row></sheetData></externalLink>'
    )
    with zipfile.ZipFile(path, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    imported = Import(path)
    assert (list(imported.cells), imported.held) == (["S!A1", "S!A2"], {"S!A2": "link"})
    assert "[1]Loads!B1" in imported.spec["not_covered"][1]["en"]


def test_a_copy_of_an_empty_text_is_no_slip(tmp_path):
    path = written(tmp_path / "empty.xlsx", {"A1": "x", "B1": ("=A1", 0), "A2": 2, "B2": ("=A2", 2)})
    text = path.read_bytes()
    with zipfile.ZipFile(io.BytesIO(text)) as old, zipfile.ZipFile(path, "w") as new:
        for name in old.namelist():
            part = (
                old.read(name).replace(b"<t>x</t>", b"<t/>").replace(b"<v>0</v></c></row>", b"<v/></c></row>")
            )
            new.writestr(name, part.replace(b'<c r="B1"', b'<c r="B1" t="str"'))
    assert not Import(path).findings


def test_a_formula_filled_both_ways_reads_a_column_for_each_of_its_own(tmp_path):
    cells = {"A1": "a", "B1": "b", "C1": "c", "D1": "d"}
    for row in range(2, 8):
        cells |= {
            f"A{row}": (f"=C{row}/2", row / 2),
            f"B{row}": (f"=D{row}/2", row),
            f"C{row}": row,
            f"D{row}": 2 * row,
        }
    assert Import(written(tmp_path / "both.xlsx", cells)).equation("S!B2")["eq"] == "S_data.d[i]/2"


def test_steps_that_read_later_rows_are_gathered_for_the_column_beside_them(tmp_path):
    values = {row: 20 if row == 2 else row for row in range(2, 13)}
    cells = {"A1": "mean", "B1": "low"} | {f"A{row}": row for row in values} | {"A2": ("=A10*2", 20)}
    cells |= {f"B{row}": (f"=A{row}-1", value - 1) for row, value in values.items()}
    imported = Import(written(tmp_path / "ahead.xlsx", cells))
    assert imported.equation("S!B5")["eq"].endswith(" - 1")
    run = calcspec.load(imported.path).run({imported.cells["S!A10"].name: 50})
    imported.assert_agrees(
        run._trace,
        saved_values(tmp_path / "ahead.xlsx") | {"S!A10": 50, "S!B10": 49, "S!A2": 100, "S!B2": 99},
    )


def test_a_verdict_with_a_figure_in_it_is_still_a_check(tmp_path):
    cells = {"A1": "ratio", "B1": 1.25, "B2": ('=IF(B1<=1,"OK","NG: "&TEXT(B1,"0.00"))', "NG: 1.25")}
    assert Import(written(tmp_path / "figure.xlsx", cells)).trace.verdict == "NG"


def test_a_column_of_words_is_taken_apart_once_for_all_its_rows(tmp_path):
    cells = {"A1": "bar", "B1": "d"}
    for row, size in enumerate((13, 16, 13, 19, 16), 2):
        cells |= {f"A{row}": f"D{size}", f"B{row}": (f"=VALUE(MID(A{row},2,2))", size)}
    cases = Import(written(tmp_path / "bars.xlsx", cells)).equation("S!B2")["cases"]
    assert cases == [{"when": f"S_data.bar[i] == 'D{size}'", "eq": str(size)} for size in (13, 16, 19)]


def test_values_with_one_symbol_are_told_apart(tmp_path):
    cells = {"A1": "Sand", "B1": "γ", "C1": 18, "A2": "Clay", "B2": "γ", "C2": 16, "C4": ("=C1+C2", 34)}
    inputs = Import(written(tmp_path / "symbols.xlsx", cells)).spec["inputs"]
    assert {name: each.get("symbol") for name, each in inputs.items()} == {"gamma": None, "gamma_clay": None}


def test_a_sum_that_includes_itself_is_held(tmp_path):
    assert Import(written(tmp_path / "self.xlsx", {"A1": 3, "A2": ("=SUM(A1:A2)", 300)})).held.keys() == {
        "S!A2"
    }


def test_shared_formulas_and_table_references(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "table.xlsx") as book:
        sheet = book.add_worksheet("S")
        columns = [{"header": "b (mm)"}, {"header": "A", "formula": "=[@[b (mm)]]^2"}]
        sheet.add_table("A1:B5", {"name": "bars", "columns": columns})
        for row, width in enumerate((2, 3, 4, 5), 1):
            sheet.write(row, 0, width)
            sheet.write_formula(row, 1, "=bars[[#This Row],[b (mm)]]^2", None, width**2)
            sheet.write(row, 2, 0)
        sheet.write_formula("E1", "=SUM(bars[A])", None, 54)
    path = with_cell(tmp_path / "table.xlsx", "C2", '<f t="shared" ref="C2:C5" si="0">A2*$E$1</f><v>108</v>')
    for row in (3, 4, 5):
        path = with_cell(path, f"C{row}", f'<f t="shared" si="0"/><v>{54 * row}</v>')
    imported = Import(path)
    assert (imported.result.numbers("formula"), imported.held) == (9, {})
    assert imported.equation("S!B3")["unit"] == "mm^2"


def test_words_of_the_book_stay_text(tmp_path):
    words = ['a: {b} #c "d"', "null", "pi", "*x &y", "- [z]", "1e3", "\u2028%", "if", "it's"]
    cells = {f"A{row}": each for row, each in enumerate(words, 1)} | {f"B{row}": row for row in range(1, 10)}
    cells["B11"] = ("=" + "+".join(f"B{row}" for row in range(1, 10)), 45)
    imported = Import(written(tmp_path / "words.xlsx", cells))
    assert imported.spec["inputs"][imported.cells["S!B1"].name]["about"].endswith('{b} #c "d"')
    assert not imported.held


def test_our_own_workbook_comes_back(tmp_path):
    run = calcspec.load("rc-section").run(example="bending and compression")
    run.save(tmp_path / "own.xlsx")
    imported = Import(tmp_path / "own.xlsx")
    assert not imported.held
    assert imported.trace.entries["sigma_c"].value == pytest.approx(run._trace.entries["sigma_c"].value)


def test_a_book_that_was_never_calculated_is_refused(tmp_path):
    book_of({"S": [[1, "=A1*2"]]}).save(tmp_path / "raw.xlsx")
    with pytest.raises(CalcError, match="no saved results"):
        import_book(tmp_path / "raw.xlsx")


def test_the_command(books, tmp_path):
    book, spec = str(books[SLIPS[5]]), tmp_path / "wall.yaml"
    result = commands.calcspec("import", book, "-o", str(spec), "--format", "json", "--lang", "ja")
    data = json.load(io.StringIO(result.stdout))
    assert data["cells"]["S!C4"] == {"name": "H", "status": "input"}
    assert data["cells"]["S!C9"] == {"name": "Pa", "status": "formula"}
    assert "直接入力" in data["findings"][0]["message"]
    assert commands.calcspec("run", str(spec), "--lang", "ja").exit_code == result.exit_code == 0
    assert commands.calcspec("import", book, "-o", book).exit_code == 2


def test_a_long_table_is_one_formula_a_column(tmp_path):
    cells = {"A1": "x", "B1": "sum", "C1": "k", "E1": 0, "F1": 10, "E2": 50, "F2": 20}
    for x in range(1, 81):
        cells[f"A{x + 1}"] = x
        cells[f"B{x + 1}"] = (f"=SUM(A$2:A{x + 1})", x * (x + 1) / 2)
        cells[f"C{x + 1}"] = (f"=VLOOKUP(A{x + 1},$E$1:$F$2,2)", 10 if x < 50 else 20)
    imported = Import(written(tmp_path / "long.xlsx", cells))
    assert not imported.held
    assert imported.equation("S!B9")["cases"][1]["eq"] == "S.sum[i - 1] + S_data.x[i]"
    assert "cases" not in imported.equation("S!C9")
