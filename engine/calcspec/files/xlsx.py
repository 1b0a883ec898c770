"""This module is the one reader of xlsx and xlsm files. It runs no macro and follows no link.

The XML is read directly. openpyxl would need two passes to give both the formulas and their saved values, and it
refuses some books that Excel opens.
"""

from __future__ import annotations

import math
import posixpath
import re
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO
from xml.etree.ElementTree import Element, fromstring, iterparse

from openpyxl.styles.numbers import BUILTIN_FORMATS

from calcspec import limits
from calcspec.diagnostics import CalcError, fault
from calcspec.files.book import (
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
from calcspec.files.number_formats import is_date
from calcspec.files.text import open_input

_OLD_OFFICE = bytes.fromhex("d0cf11e0")
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
_ESCAPE = re.compile(r"_x(00[01][0-9A-Fa-f]|005[Ff])_")
_SYMBOL_FONT = str.maketrans(
    "abcdefghijklmnopqrstuwxyzABCDEFGHIKLMNOPQRSTUWXYZ", "αβχδεφγηιφκλμνοπθρστυωξψζΑΒΧΔΕΦΓΗΙΚΛΜΝΟΠΘΡΣΤΥΩΞΨΖ"
)
_RAISED = str.maketrans("0123456789+-−()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁽⁾")
_YES = ("1", "true")
_PLAIN = Style()

_Runs = list[tuple[str, str, bool | None]]
"""Each item has a stretch of text, whether it is raised or lowered, and whether its own font is Symbol."""


def read_book(path: Path, name: str | None = None) -> Book:
    """Reads a whole file, which messages call `name`."""
    name = name or str(path)
    with open_archive(path, name) as archive:
        _refuse_by_contents(archive, name)
        return _BookReader(archive, name).book()


@contextmanager
def open_archive(path: Path, name: str) -> Iterator[zipfile.ZipFile]:
    """Opens a workbook. Any damage that is found while it is open becomes a CalcError."""
    with open_input(path, name) as file:
        if file.read(4) == _OLD_OFFICE:
            if _ENCRYPTED in file.read(limits.BOOK_BYTES):
                raise fault(f"{name} is protected by a password", hint="save a copy without the password")
            raise _other_format(name, "xls")
        try:
            with zipfile.ZipFile(file) as archive:
                yield archive
        except (CalcError, MemoryError):
            raise
        except Exception as error:  # Damage can show as almost any type of error.
            raise fault(
                f"cannot read {name}: it is damaged, or not an xlsx workbook",
                hint="open it in Excel or LibreOffice and save it as .xlsx",
            ) from error


def _other_format(name: str, kind: str) -> CalcError:
    return fault(
        f"{name} is in the {kind} format, which cannot be read",
        hint="save it as .xlsx in Excel, or convert it with  soffice --headless --convert-to xlsx FILE",
    )


def _refuse_by_contents(archive: zipfile.ZipFile, name: str) -> None:
    parts = archive.infolist()
    for sign, kind in (("xl/workbook.bin", "xlsb"), ("content.xml", "ods")):
        if any(part.filename == sign for part in parts):
            raise _other_format(name, kind)
    if (
        any(part.file_size > limits.BOOK_BYTES for part in parts)
        or sum(part.file_size for part in parts if part.filename.endswith(".xml")) > limits.BOOK_BYTES
    ):
        raise fault(
            f"{name} is too large: it unpacks to more than {limits.BOOK_BYTES:,} bytes",
            hint="copy the sheets of the calculation to a workbook of their own",
        )


def related_parts(archive: zipfile.ZipFile, path: str) -> dict[str, tuple[str, str]]:
    listing = relations_path(path)
    return targets_in(fromstring(archive.read(listing)), path) if listing in archive.NameToInfo else {}


def relations_path(path: str) -> str:
    """Returns the path of the part that lists the parts to which this one refers."""
    return posixpath.join(posixpath.dirname(path), "_rels", posixpath.basename(path) + ".rels")


def targets_in(relations: Iterable[Element], path: str) -> dict[str, tuple[str, str]]:
    """Returns the kind and the path of each part to which the part at `path` refers, by the id of the reference."""
    folder = "/" + posixpath.dirname(path)
    return {
        each.attrib["Id"]: (
            each.attrib["Type"].rpartition("/")[2],
            posixpath.normpath(posixpath.join(folder, each.attrib["Target"])).lstrip("/"),
        )
        for each in relations
    }


class CellReader:
    """This class holds what the sheets of a workbook share, and reads their cells a row at a time.

    With `as_typed`, the text of a cell takes no account of subscripts or of the Symbol font.
    """

    def __init__(self, archive: zipfile.ZipFile, as_typed: bool = False) -> None:
        main = next(path for kind, path in related_parts(archive, "").values() if kind == "officeDocument")
        self.root, self.related = fromstring(archive.read(main)), related_parts(archive, main)
        self.as_typed = as_typed
        self.strings: list[_Runs] = []
        self.styles: list[Style] = []
        for kind, path in self.related.values():
            if kind == "sharedStrings":
                with archive.open(path) as xml:
                    self.strings = list(map(_runs, _streamed(xml, "}si")))
            elif kind == "styles":
                self.styles = list(_styles(fromstring(archive.read(path))))
        self.is_calculated = not self.is_set("calcPr", "fullCalcOnLoad")
        self.listed = self.root.findall("{*}sheets/{*}sheet")
        parts = ((entry, *self.related[id_of(entry)]) for entry in self.listed)
        self.worksheets = {entry: path for entry, kind, path in parts if kind == "worksheet"}

    def is_set(self, tag: str, option: str) -> bool:
        return any(each.get(option) in _YES for each in self.root.iterfind("{*}" + tag))

    def rows(self, xml: IO[bytes], sheet: Sheet) -> Iterator[tuple[int, bool, list[Cell]]]:
        """Yields the number of each row, whether it is hidden, and its filled cells. The merges are added to `sheet`."""
        shared: dict[str, tuple[str, Place]] = {}
        row = 0
        for element in _streamed(xml, "}row", "}mergeCell"):
            if not element.tag.endswith("}row"):
                sheet.merges.append(area_of(element.attrib["ref"]))
                continue
            row, column, cells = int(element.get("r", row + 1)), 0, []
            for each in element:
                coordinate = each.get("r")
                column = place_of(coordinate)[1] if coordinate else column + 1
                if len(each) and (cell := self.cell(sheet, (row, column), each, shared)):
                    cells.append(cell)
            yield row, element.get("hidden") in _YES, cells

    def cell(
        self, sheet: Sheet, place: Place, element: Element, shared: dict[str, tuple[str, Place]]
    ) -> Cell | None:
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
            cell.value = "".join(run[0] for run in runs)
            cell.text = _with_powers(runs) if self.as_typed else _as_seen(runs, cell.style.is_greek)
        # An empty text is kept, since a formula that copies it gives '' and not 0.
        return cell if cell.formula or cell.value is not None else None


class _BookReader(CellReader):
    def __init__(self, archive: zipfile.ZipFile, name: str) -> None:
        super().__init__(archive)
        self.archive, self.name, self.count = archive, name, 0

    def book(self) -> Book:
        book, root = Book(self.name, is_calculated=self.is_calculated), self.root
        for entry, path in self.worksheets.items():
            book.sheets[entry.attrib["name"]] = sheet = Sheet(entry.attrib["name"])
            with self.archive.open(path) as xml:
                self.add(sheet, (cell for _, _, cells in self.rows(xml, sheet) for cell in cells))
            for first in [cell for cell in sheet.cells.values() if cell.array]:
                _spread(first, sheet)
            book.tables |= self.tables(sheet, path)
        for count, entry in enumerate(root.iterfind("{*}externalReferences/*"), 1):
            if (path := self.related.get(id_of(entry), ("", ""))[1]) in self.archive.NameToInfo:
                book.linked |= self.saved_copies(self.xml(path), count)
        for entry in root.iterfind("{*}definedNames/{*}definedName"):
            scope = entry.get("localSheetId")
            if entry.text and not entry.attrib["name"].startswith("_xl"):
                title = self.listed[int(scope)].attrib["name"] if scope else ""
                book.names[title, entry.attrib["name"]] = entry.text
        return book

    def xml(self, path: str) -> Element:
        return fromstring(self.archive.read(path))

    def tables(self, sheet: Sheet, path: str) -> dict[str, ListTable]:
        found = {}
        for table in (
            self.xml(part) for kind, part in related_parts(self.archive, path).values() if kind == "table"
        ):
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
            saved = data.iterfind("{*}row/{*}cell[@r]")
            self.add(sheet, (self.cell(sheet, place_of(each.attrib["r"]), each, {}) for each in saved))
        return {each.title: each for each in sheets if each.cells}

    def add(self, sheet: Sheet, cells: Iterable[Cell | None]) -> None:
        for cell in filter(None, cells):
            sheet.cells[cell.row, cell.column] = cell
            self.count += 1
            if self.count > limits.BOOK_CELLS:
                raise fault(
                    f"{self.name} is too large: it has more than {limits.BOOK_CELLS:,} filled cells",
                    hint="copy the sheets of the calculation to a workbook of their own",
                )


def _streamed(xml: IO[bytes], *endings: str) -> Iterator[Element]:
    """Yields each element whose tag has one of these endings, and then empties it to save memory."""
    for _, element in iterparse(xml):
        if element.tag.endswith(endings):
            yield element
            element.clear()


def id_of(entry: Element) -> str:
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
        is_bold, is_struck = (
            any(each.get("val", "1") in _YES for each in font.iterfind(tag)) for tag in ("{*}b", "{*}strike")
        )
        size, is_greek = float(_setting(font, "sz") or 11), _setting(font, "name") == "Symbol"
        yield Style(code, is_date(code, number), is_bold, size, is_greek, is_struck)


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


def _with_powers(runs: _Runs) -> str:
    """A raised 3 after 10 must not be read as 103."""
    return "".join(text.translate(_RAISED) if at == "superscript" else text for text, at, _ in runs).strip()


def _as_seen(runs: _Runs, is_greek: bool) -> str:
    parts = []
    for written, height, own in runs:
        text = written.translate(_SYMBOL_FONT) if own or (own is None and is_greek) else written
        if height == "subscript" and text.strip():
            text = "_{" + text.strip() + "}" + " " * text[-1].isspace()
        parts.append((text, height, own))
    return _with_powers(parts).replace("}_{", "")
