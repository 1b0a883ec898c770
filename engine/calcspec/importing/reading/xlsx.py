"""This module reads an xlsx or xlsm file. It runs no macro and follows no link.

The XML is read directly. openpyxl would need two passes to give both the formulas and their saved values, and it
refuses some books that Excel opens.
"""

from __future__ import annotations

import math
import posixpath
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO
from xml.etree.ElementTree import Element, fromstring, iterparse

from openpyxl.styles.numbers import BUILTIN_FORMATS

from calcspec import limits
from calcspec.diagnostics import CalcError, fault
from calcspec.files.number_formats import is_date
from calcspec.files.sheet_layout import with_superscripts
from calcspec.files.text import open_input
from calcspec.importing.reading.book import (
    Area,
    Book,
    Cell,
    Content,
    ErrorValue,
    ListTable,
    Place,
    Sheet,
    Style,
    area_of,
    place_of,
)

_OLD_OFFICE = bytes.fromhex("d0cf11e0")
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
_ESCAPE = re.compile(r"_x(00[01][0-9A-Fa-f]|005[Ff])_")
_SYMBOL_FONT = str.maketrans(
    "abcdefghijklmnopqrstuwxyzABCDEFGHIKLMNOPQRSTUWXYZ", "αβχδεφγηιφκλμνοπθρστυωξψζΑΒΧΔΕΦΓΗΙΚΛΜΝΟΠΘΡΣΤΥΩΞΨΖ"
)
_YES = ("1", "true")
_PLAIN = Style()

_Runs = list[tuple[str, str, bool | None]]
"""Each item has a stretch of text, whether it is raised or lowered, and whether its own font is Symbol."""


def read_book(path: Path, name: str | None = None) -> Book:
    """Reads a file, which messages call `name`."""
    name = name or str(path)
    with open_input(path, name) as file:
        _refuse_old_format(file, name)
        try:
            with zipfile.ZipFile(file) as archive:
                return _WorkbookReader(archive, name).book()
        except (CalcError, MemoryError):
            raise
        except Exception as error:  # Damage can show as almost any type of error.
            raise fault(
                f"cannot read {name}: it is damaged, or not an xlsx workbook",
                hint="open it in Excel or LibreOffice and save it as .xlsx",
            ) from error


def _refuse_old_format(file: BinaryIO, name: str) -> None:
    if file.read(4) != _OLD_OFFICE:
        return
    if _ENCRYPTED in file.read(limits.BOOK_BYTES):
        raise fault(f"{name} is protected by a password", hint="save a copy without the password")
    raise _other_format(name, "xls")


def _other_format(name: str, kind: str) -> CalcError:
    return fault(
        f"{name} is in the {kind} format, which cannot be read",
        hint="save it as .xlsx in Excel, or convert it with  soffice --headless --convert-to xlsx FILE",
    )


class _WorkbookReader:
    def __init__(self, archive: zipfile.ZipFile, name: str) -> None:
        self.archive, self.name = archive, name
        self.strings: list[_Runs] = []
        self.styles: list[Style] = []
        self.count = 0

    def book(self) -> Book:
        self.refuse_by_contents()
        main = next(path for kind, path in self.related("").values() if kind == "officeDocument")
        root, related = self.xml(main), self.related(main)
        for kind, path in related.values():
            if kind == "sharedStrings":
                self.strings = [_runs(item) for item in self.xml(path)]
            elif kind == "styles":
                self.styles = list(_styles(self.xml(path)))
        book = Book(self.name)
        book.is_calculated = all(
            each.get("fullCalcOnLoad") not in _YES for each in root.iterfind("{*}calcPr")
        )
        listed = root.findall("{*}sheets/{*}sheet")
        for entry in listed:
            kind, path = related[_id_of(entry)]
            if kind == "worksheet":
                sheet = Sheet(entry.attrib["name"])
                book.sheets[sheet.title] = sheet
                self.fill(sheet, path)
                book.tables |= self.tables(sheet, path)
        for count, entry in enumerate(root.iterfind("{*}externalReferences/*"), 1):
            if (path := related.get(_id_of(entry), ("", ""))[1]) in self.archive.NameToInfo:
                book.linked |= self.saved_copies(self.xml(path), count)
        for entry in root.iterfind("{*}definedNames/{*}definedName"):
            scope = entry.get("localSheetId")
            if entry.text and not entry.attrib["name"].startswith("_xl"):
                title = listed[int(scope)].attrib["name"] if scope else ""
                book.names[title, entry.attrib["name"]] = entry.text
        return book

    def refuse_by_contents(self) -> None:
        parts = self.archive.infolist()
        for sign, kind in (("xl/workbook.bin", "xlsb"), ("content.xml", "ods")):
            if any(part.filename == sign for part in parts):
                raise _other_format(self.name, kind)
        if (
            any(part.file_size > limits.BOOK_BYTES for part in parts)
            or sum(part.file_size for part in parts if part.filename.endswith(".xml")) > limits.BOOK_BYTES
        ):
            raise fault(
                f"{self.name} is too large: it unpacks to more than {limits.BOOK_BYTES:,} bytes",
                hint="copy the sheets of the calculation to a workbook of their own",
            )

    def xml(self, path: str) -> Element:
        return fromstring(self.archive.read(path))

    def related(self, path: str) -> dict[str, tuple[str, str]]:
        """Returns the kind and the path of each part that this part names, by its id."""
        folder, file = posixpath.split(path)
        listing = posixpath.join(folder, "_rels", file + ".rels")
        if listing not in self.archive.NameToInfo:
            return {}
        return {
            each.attrib["Id"]: (
                each.attrib["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, each.attrib["Target"])).lstrip("/"),
            )
            for each in self.xml(listing)
        }

    def tables(self, sheet: Sheet, path: str) -> dict[str, ListTable]:
        found = {}
        for table in (self.xml(part) for kind, part in self.related(path).values() if kind == "table"):
            top, left, bottom, right = area_of(table.attrib["ref"])
            top += int(table.get("headerRowCount", 1))
            bottom -= int(table.get("totalsRowCount", 0))
            columns = tuple(_unescaped(each.attrib["name"]) for each in table.iterfind(".//{*}tableColumn"))
            found[table.attrib["displayName"].lower()] = ListTable(
                sheet.title, Area(top, left, bottom, right), columns
            )
        return found

    def saved_copies(self, link: Element, count: int) -> dict[str, Sheet]:
        """Returns the cells of another workbook as this file last saw them. The other workbook is not opened."""
        titles = [f"[{count}]{each.get('val')}" for each in link.iterfind(".//{*}sheetName")]
        sheets = [Sheet(each) for each in titles]
        for sheet, data in zip(sheets, link.iterfind(".//{*}sheetData"), strict=False):
            for each in data.iterfind("{*}row/{*}cell[@r]"):
                self.add(sheet, place_of(each.attrib["r"]), each, {})
        return {each.title: each for each in sheets if each.cells}

    def fill(self, sheet: Sheet, path: str) -> None:
        shared: dict[str, tuple[str, Place]] = {}
        row = 0
        with self.archive.open(path) as xml:
            for _, element in iterparse(xml):
                if element.tag.endswith("}row"):
                    row, column = int(element.get("r", row + 1)), 0
                    for each in element:
                        coordinate = each.get("r")
                        column = place_of(coordinate)[1] if coordinate else column + 1
                        if len(each):
                            self.add(sheet, (row, column), each, shared)
                    element.clear()
                elif element.tag.endswith("}mergeCell"):
                    sheet.merges.append(area_of(element.attrib["ref"]))
        for first in [cell for cell in sheet.cells.values() if cell.array]:
            _spread(first, sheet)

    def add(self, sheet: Sheet, place: Place, element: Element, shared: dict[str, tuple[str, Place]]) -> None:
        index, kind = int(element.get("s", 0)), element.get("t", "n")
        cell = Cell(sheet.title, *place, None, self.styles[index] if index < len(self.styles) else _PLAIN)
        runs: _Runs | None = None
        for part in element:
            if part.tag.endswith("}f"):
                _read_formula(cell, part, shared)
            elif part.tag.endswith("}is"):
                runs = _runs(part)
            elif part.tag.endswith("}v"):
                if kind == "s" and part.text:
                    runs = self.strings[int(part.text)]
                elif kind in ("str", "d"):
                    runs = [(_unescaped(part.text or ""), "", None)]
                elif part.text:
                    cell.value = _content(part.text, kind)
        if runs is not None:
            cell.value, cell.text = "".join(run[0] for run in runs), _as_seen(runs, cell.style.is_greek)
        # An empty text is kept, since a formula that copies it gives '' and not 0.
        if cell.formula or cell.value is not None:
            sheet.cells[place] = cell
            self.count += 1
        if self.count > limits.BOOK_CELLS:
            raise fault(
                f"{self.name} is too large: it has more than {limits.BOOK_CELLS:,} filled cells",
                hint="copy the sheets of the calculation to a workbook of their own",
            )


def _id_of(entry: Element) -> str:
    return next((value for key, value in entry.items() if key.endswith("}id")), "")


def _content(text: str, kind: str) -> Content:
    if kind == "b":
        return text in _YES
    if kind == "e":
        return ErrorValue(text)
    return float(text) if math.isfinite(float(text)) else ErrorValue("#NUM!")


def _read_formula(cell: Cell, element: Element, shared: dict[str, tuple[str, Place]]) -> None:
    cell.formula, cell.origin = element.text or "", (cell.row, cell.column)
    kind = element.get("t")
    if kind == "shared":
        if cell.formula:
            shared[element.attrib["si"]] = cell.formula, cell.origin
        cell.formula, cell.origin = shared[element.attrib["si"]]
    elif kind in ("array", "dataTable"):
        cell.formula = cell.formula or "TABLE()"
        cell.array = area_of(element.get("ref", cell.coordinate))


def _spread(first: Cell, sheet: Sheet) -> None:
    """Copies an array formula to all its cells. The file has it in the first alone, and the others look like typed numbers."""
    top, left, bottom, right = area = first.array or Area(0, 0, 0, 0)
    if area.size > len(sheet.cells):
        places = [at for at in sheet.cells if top <= at[0] <= bottom and left <= at[1] <= right]
    else:
        places = [(row, column) for row in range(top, bottom + 1) for column in range(left, right + 1)]
    for cell in filter(None, map(sheet.cells.get, places)):
        cell.formula, cell.origin, cell.array = first.formula, first.origin, first.array


def _styles(root: Element) -> Iterator[Style]:
    formats = dict(BUILTIN_FORMATS) | {
        int(each.attrib["numFmtId"]): each.get("formatCode", "")
        for each in root.iterfind("{*}numFmts/{*}numFmt")
    }
    fonts = root.findall("{*}fonts/{*}font")
    for entry in root.iterfind("{*}cellXfs/{*}xf"):
        number, index = int(entry.get("numFmtId", 0)), int(entry.get("fontId", 0))
        code, font = formats.get(number, "General"), fonts[index] if index < len(fonts) else Element("font")
        is_bold = any(each.get("val", "1") in _YES for each in font.iterfind("{*}b"))
        size = float(_setting(font, "sz") or 11)
        yield Style(code, is_date(code, number), is_bold, size, _setting(font, "name") == "Symbol")


def _setting(element: Element, tag: str) -> str:
    found = element.find("{*}" + tag)
    return "" if found is None else found.get("val", "")


def _runs(item: Element) -> _Runs:
    """Returns the stretches of a text. The phonetic readings that Japanese Excel keeps beside it are left out."""
    runs: _Runs = []
    for part in item:
        if part.tag.endswith("}t"):
            runs.append((_unescaped(part.text or ""), "", None))
        elif part.tag.endswith("}r"):
            text, font = _unescaped(part.findtext("{*}t") or ""), part.find("{*}rPr")
            if font is None:
                runs.append((text, "", None))
            else:
                runs.append((text, _setting(font, "vertAlign"), _setting(font, "rFont") == "Symbol"))
    return runs


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text) if "_x" in text else text


def _as_seen(runs: _Runs, is_greek: bool) -> str:
    parts = []
    for written, height, own in runs:
        text = written.translate(_SYMBOL_FONT) if own or (own is None and is_greek) else written
        if height == "subscript" and text.strip():
            text = "_{" + text.strip() + "}" + " " * text[-1].isspace()
        parts.append((text, height == "superscript"))
    return with_superscripts(parts).replace("}_{", "").strip()
