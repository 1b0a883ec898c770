import datetime
import zipfile

import openpyxl
import pytest
import xlsxwriter

from calcspec.diagnostics import CalcError
from calcspec.files.number_formats import shown_number
from calcspec.files.table import open_table


@pytest.fixture
def path(tmp_path):
    return tmp_path / "book.xlsx"


def saved(path, number_format="General", **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        sheet["B2"].number_format = sheet["B2"].number_format.replace("General", number_format)
    book.save(path)
    return open_table(path, ["a", "b"], "book.xlsx")


def test_the_sheet_and_the_header_are_found(path):
    data = [["土質"], [], [None, "a", "b"], [None, "mm", None], [None, 3.475, True], [], [None, "2 m", None]]
    table = saved(path, cover=[["Report", "2024"]], data=data)
    first, second = table.rows()
    assert [(column.name, column.unit and column.unit.text) for column in table.columns] == [
        ("a", "mm"),
        ("b", None),
    ]
    assert (first.cells, second.cells) == (["3.475", "true"], ["2 m", ""])
    assert table.quantity(first.cells[0]).number == 3.475
    assert (second.line, second.span(0).source.name, second.span(0).text) == (7, "book.xlsx[data]", "2 m")


def test_two_sheets_that_both_fit_are_not_chosen_between(path):
    with pytest.raises(CalcError, match=r"book.xlsx\[old\], book.xlsx\[new\]"):
        saved(path, old=[["a", "b"], [1, 2]], new=[["a", "b"], [1, 3]])


@pytest.mark.parametrize(
    ("value", "words"),
    [("=A2*2", "no saved result"), ("#DIV/0!", "error #DIV/0!"), (datetime.date(2024, 1, 2), "is a date")],
)
def test_a_cell_without_a_number_is_never_empty(path, value, words):
    bad, good = saved(path, sheet=[["a", "b", "note"], [1, value], [2, 0, value]]).rows()
    assert bad.cells[1]
    assert "B2" in bad.problem
    assert words in bad.problem
    assert not good.problem


def test_a_saved_result_is_read_but_a_placeholder_is_not(path):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["a", "b"])
        sheet.write_formula("A2", "=1+2", None, 3)
        sheet.write_formula("A3", "=1+2")
    calculated, placeholder = open_table(path, ["a", "b"]).rows()
    assert (calculated.cells, calculated.problem) == (["3", ""], "")
    assert "no saved result" in placeholder.problem


def test_a_rounded_display_keeps_the_full_value(path):
    (row,) = saved(path, "0.00", sheet=[["a", "b"], [1.5, 1.23456]]).rows()
    assert row.cells == ["1.5", "1.23456"]


@pytest.mark.parametrize(
    ("number", "number_format", "text", "step"),
    [
        (0.07, "0.0%", "7 %", 0.1),
        (7, '0"%"', "7 %", 1),
        (41751.56, "#,##0_);[Red](#,##0)", "41751.56", 1),
        (41751.56, "0.00E+00", "41751.56", 100),
        (41751.56, "##0.0E+0", "41751.56", 100),
        (41751.56, '#,##0," kN"', "41751.56", 1000),
        (350, '0.0" mm"', "350 mm", 0.1),
        (350, '0" piles"', "350", 1),
        (0.5, "# ?/?", "0.5", None),
        (1e-7, "General", "1e-07", None),
    ],
)
def test_number_formats(number, number_format, text, step):
    assert shown_number(number, number_format) == (text, step)


def test_damaged_and_old_workbooks(path):
    saved(path, sheet=[["a", "b"], [1, 2]])
    for data, words in [(path.read_bytes()[:900], "damaged"), (b"\xd0\xcf\x11\xe0\xa1", "password")]:
        path.write_bytes(data)
        with pytest.raises(CalcError, match=words):
            open_table(path, ["a"])


def test_a_workbook_that_unpacks_out_of_all_proportion_is_refused(path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", b" " * 11_000_000)
    with pytest.raises(CalcError, match="too large"):
        open_table(path, ["a"])


@pytest.mark.parametrize("date_1904", [False, True])
def test_a_date_in_a_column_of_labels_is_read_as_it_is_shown(path, date_1904):
    with xlsxwriter.Workbook(path, {"date_1904": date_1904, "default_date_format": "yyyy-mm-dd"}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["a", "surveyed", "note"])
        sheet.write_row(1, 0, [1, datetime.date(2024, 1, 2), '<mergeCell ref="A2:C2"/>'])
    (row,) = open_table(path, ["a"]).rows()
    assert (row.cells, row.problem) == (["1", "2024-01-02", '<mergeCell ref="A2:C2"/>'], "")
