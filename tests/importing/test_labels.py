"""Numbers are labelled as a reader of the sheet would label them."""

import zipfile

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from calcspec import limits
from calcspec.diagnostics import CalcError
from calcspec.files.xlsx import read_book
from calcspec.importing.reading.labels import SheetLabels, shown_step


def saved(folder, rows, change=lambda sheet: None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save(folder / "book.xlsx")
    return folder / "book.xlsx"


def labelled_numbers(book):
    """Yields each cell that holds a number and no date, with its label."""
    for sheet in book.sheets.values():
        of_sheet = SheetLabels(book, sheet)
        for cell in sheet.cells.values():
            if cell.is_number and not cell.style.is_date:
                yield cell, of_sheet.of(cell)


def labels(path):
    return {
        cell.coordinate: (label.symbol, label.description, label.unit.pretty if label.unit else None)
        for cell, label in labelled_numbers(read_book(path))
        if not label.is_operand
    }


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        (["Span", 6, "m"], ("", "Span", "m")),
        (["Height", "h", 6], ("h", "Height", None)),
        (["Height", "h", "=", 6, "[mm]"], ("h", "Height", "mm")),
        (["Span, L (m) =", 6], ("L", "Span", "m")),
        (["Height (h)", 6, "sq.m"], ("h", "Height", "m²")),
        (["kd (neutral axis)", None, 6, "mm"], ("kd", "neutral axis", "mm")),
        (["設計基準強度σｃｋ", 24, "Ｎ／ｍｍ２"], ("σck", "設計基準強度", "N/mm²")),
        (["壁高", "H", "m", 3], ("H", "壁高", "m")),
        (["断面積", "Ａ", "＝", 6.5, "×", 1.75, "＝", 11.375, "m2"], ("A", "断面積", "m²")),
    ],
)
def test_a_lone_value(tmp_path, row, expected):
    assert list(labels(saved(tmp_path, [row])).values()) == [expected]


def test_a_table_is_labelled_by_its_header_and_its_row_of_units(tmp_path):
    rows = [["Pipe", "Length", "Flow"], [None, "m", "l/s"], ["P1", 5, 19], ["P2", 7, 20]]
    found = labels(saved(tmp_path, rows))
    assert (found["B4"], found["C3"]) == (("", "Length", "m"), ("", "Flow", "L/s"))


def test_fonts_and_formats_are_read(tmp_path):
    def change(sheet):
        sheet["A1"] = CellRichText("s", TextBlock(InlineFont(vertAlign="subscript", rFont="Arial"), "ca"))
        sheet["A1"].font = Font(name="Symbol")
        sheet["B1"].number_format = '0.00" MPa"'

    path = saved(tmp_path, [["", 8]], change)
    assert labels(path) == {"B1": ("σ_{ca}", "", "MPa")}
    assert shown_step(read_book(path).sheets["Sheet"].cells[1, 2]) == 0.01


def test_a_book_that_cannot_be_read_is_refused_by_cause(tmp_path, monkeypatch):
    path = saved(tmp_path, [[1, 2, 3]])
    whole = path.read_bytes()
    monkeypatch.setattr(limits, "BOOK_CELLS", 2)
    for content, cause in [
        (whole, "more than 2 filled cells"),
        (whole[:900], "damaged"),
        (bytes.fromhex("d0cf11e0") + bytes(600), "convert-to xlsx"),
        (bytes.fromhex("d0cf11e0") + "EncryptedPackage".encode("utf-16-le"), "password"),
    ]:
        path.write_bytes(content)
        with pytest.raises(CalcError, match=cause):
            read_book(path)
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("xl/sheet.xml", " " * 2000)
    monkeypatch.setattr(limits, "BOOK_BYTES", 1000)
    with pytest.raises(CalcError, match="unpacks"):
        read_book(path)
