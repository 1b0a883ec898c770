"""Builds workbooks for the importer, has LibreOffice calculate them, and compares a spec with their cells."""

import io
import re
import zipfile

import openpyxl
import pytest
import yaml
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula

from calcspec.evaluate.addresses import locate
from calcspec.importing.importer import import_book
from calcspec.review.checking import check_target
from calcspec.target import open_target
from support.spreadsheets import converted


def book_of(sheets, names=()):
    """`#` in a formula is its own row, and `#-1` the row before. A formula in braces is an array formula."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row, values in enumerate(rows, 1):
            for column, value in enumerate(values, 1):
                cell = sheet.cell(row, column)
                if isinstance(value, str) and value.startswith(("=", "{=")) and value != "=":
                    text = re.sub(
                        r"#([-+]1(?![\d.]))?", lambda found, row=row: str(row + int(found[1] or 0)), value
                    )
                    cell.value = ArrayFormula(cell.coordinate, text[1:-1]) if text[0] == "{" else text
                else:
                    cell.value = value
    for name, target in dict(names).items():
        book.defined_names[name] = DefinedName(name, attr_text=target)
    return book


def calculated(books, folder):
    """The path of each book, by its name, once LibreOffice has calculated and saved it."""
    return dict(
        zip(books, converted([content_of(each) for each in books.values()], folder, "xlsx"), strict=True)
    )


def content_of(book):
    book.save(file := io.BytesIO())
    return file.getvalue()


def with_cell(path, coordinate, xml):
    """Changes one cell of the first sheet and no saved value, as if Excel were set not to recalculate."""
    changed = path.with_name(f"{path.stem}-{coordinate}.xlsx")
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(changed, "w") as new:
        for name in old.namelist():
            part = old.read(name).decode("utf-8")
            if name == "xl/worksheets/sheet1.xml":
                part = re.sub(f'<c r="{coordinate}".*?</c>', f'<c r="{coordinate}">{xml}</c>', part, count=1)
            new.writestr(name, part)
    return changed


def saved_values(path):
    book = openpyxl.load_workbook(path, data_only=True, keep_links=False)
    return {f"{sheet.title}!{cell.coordinate}": cell.value for sheet in book for row in sheet for cell in row}


class Import:
    """An imported book, whose spec has passed `check` and gives the saved value of every cell."""

    def __init__(self, path):
        self.result = import_book(path)
        self.cells, self.text = self.result.cells, self.result.spec
        self.spec = yaml.load(self.text, yaml.CBaseLoader)
        self.path = path.with_suffix(".yaml")
        self.path.write_text(self.text, encoding="utf-8")
        checked = check_target(str(self.path))
        assert not checked.errors + checked.misses
        self.trace = open_target(self.path).evaluate()
        self.assert_agrees(self.trace, saved_values(path))
        self.held = {address: fate.reason.kind for address, fate in self.cells.items() if fate.reason}
        self.findings = {each.cell: each.remark.kind for each in self.result.findings}
        self.equations = {
            name: each
            for section in self.spec.get("sections", ())
            for name, each in section["equations"].items()
        }

    def equation(self, address):
        table, _, column = self.cells[address].name.partition("[")[0].partition(".")
        return self.equations[table]["columns"][column] if column else self.equations[table]

    def assert_agrees(self, trace, values):
        for address, fate in self.cells.items():
            place, wanted = locate(trace, fate.name), values[address] if fate.solved is None else fate.solved
            found = place.value_in(trace)
            if isinstance(found, float):
                # A word in place of a number is 0 here, and stands in the note beside it.
                wanted = 0 if wanted is None or isinstance(wanted, str) else float(wanted)
                assert place.unit_in(trace).from_si(found) == pytest.approx(wanted, rel=1e-9, abs=1e-12), (
                    address
                )
            else:
                assert found == (wanted or type(found)()), address
