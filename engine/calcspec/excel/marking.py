"""This module colours cells of someone else's workbook, and gives them comments.

The XML is edited in place. A library that reads a book and writes it anew would lose its charts and shapes, and
the values that were saved with its formulas.
"""

from __future__ import annotations

import io
import zipfile
from collections.abc import Iterable, Mapping
from copy import deepcopy
from pathlib import Path
from typing import Any, NamedTuple

from lxml import etree

from calcspec.diagnostics import fault
from calcspec.files.book import Cell
from calcspec.files.text import open_input
from calcspec.files.xlsx import id_of, relations_path, targets_in

_AUTHOR = "calcspec"
_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_NO_RELATIONS = b'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"/>'
_COMMENTS = "application/vnd.openxmlformats-officedocument.spreadsheetml.comments+xml"
_DRAWING = "application/vnd.openxmlformats-officedocument.vmlDrawing"
_AFTER_THE_DRAWING = (
    "legacyDrawingHF", "drawingHF", "picture", "oleObjects", "controls", "webPublishItems", "tableParts", "extLst",
)  # fmt: skip
_NO_SHAPES = (
    '<xml xmlns:v="urn:schemas-microsoft-com:vml" xmlns:o="urn:schemas-microsoft-com:office:office" '
    'xmlns:x="urn:schemas-microsoft-com:office:excel"><v:shapetype id="_x0000_t202" coordsize="21600,21600" '
    'o:spt="202" path="m,l,21600r21600,l21600,xe"><v:stroke joinstyle="miter"/>'
    '<v:path gradientshapeok="t" o:connecttype="rect"/></v:shapetype></xml>'
)
_SHAPE = (
    '<v:shape xmlns:v="urn:schemas-microsoft-com:vml" xmlns:x="urn:schemas-microsoft-com:office:excel" '
    'id="calcspec_{row}_{column}" type="#_x0000_t202" fillcolor="#ffffe1" '
    'style="position:absolute;width:300pt;height:{height}pt;visibility:hidden"><v:textbox/>'
    '<x:ClientData ObjectType="Note"><x:MoveWithCells/><x:SizeWithCells/><x:AutoFill>False</x:AutoFill>'
    "<x:Row>{row}</x:Row><x:Column>{column}</x:Column></x:ClientData></v:shape>"
)

_Element = Any


class Mark(NamedTuple):
    cell: Cell
    colour: str
    """The colour is written as RRGGBB."""
    comment: str


def marked_copy(path: Path, marks: Iterable[Mark]) -> bytes:
    by_sheet: dict[str, dict[str, Mark]] = {}
    for mark in marks:
        by_sheet.setdefault(mark.cell.sheet, {})[mark.cell.coordinate] = mark
    with open_input(path, str(path)) as file, zipfile.ZipFile(file) as archive:
        package = _Package({name: archive.read(name) for name in archive.namelist()})
    try:
        main = package.related("", "officeDocument")
        styles, targets = package.xml(package.related(main, "styles")), package.targets(main)
        fills = _CellFills(styles)
        for sheet in package.xml(main).iterfind("{*}sheets/{*}sheet"):
            if own := by_sheet.get(sheet.get("name")):
                part = targets[id_of(sheet)][1]
                for cell in package.xml(part).iterfind("{*}sheetData/{*}row/{*}c"):
                    if found := own.get(cell.get("r")):
                        cell.set("s", fills.style(int(cell.get("s", 0)), found.colour))
                _add_comments(package, part, own)
    except (LookupError, ValueError, AttributeError, TypeError, etree.XMLSyntaxError) as error:
        hint = "open it in Excel or LibreOffice and save it as .xlsx"
        raise fault(
            f"cannot mark a copy of {path}: some part of it is missing or damaged", hint=hint
        ) from error
    return package.zipped()


class _Package:
    def __init__(self, parts: dict[str, bytes]) -> None:
        self.parts = parts
        self.opened: dict[str, _Element] = {}

    def xml(self, name: str) -> _Element:
        if name not in self.opened:
            self.opened[name] = etree.fromstring(self.parts[name], etree.XMLParser(resolve_entities=False))
        return self.opened[name]

    def relations(self, part: str) -> _Element:
        self.parts.setdefault(name := relations_path(part), _NO_RELATIONS)
        return self.xml(name)

    def targets(self, part: str) -> dict[str, tuple[str, str]]:
        return targets_in(self.relations(part), part)

    def related(self, part: str, kind: str) -> str:
        return next((name for own, name in self.targets(part).values() if own == kind), "")

    def add(self, owner: str, kind: str, extension: str, content_type: str, content: str) -> str:
        """Adds a part, and returns the identifier by which `owner` refers to it."""
        stem = f"{_AUTHOR}_{kind}{len(self.parts)}"
        name = f"xl/{stem}.{extension}"
        self.parts[name] = content.encode()
        _child(self.xml("[Content_Types].xml"), "Override", PartName="/" + name, ContentType=content_type)
        _child(self.relations(owner), "Relationship", Id=stem, Type=f"{_RELATIONS}/{kind}", Target="/" + name)
        return stem

    def zipped(self) -> bytes:
        output = io.BytesIO()
        with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, content in self.parts.items():
                if name in self.opened:
                    content = etree.tostring(self.opened[name], encoding="UTF-8", standalone=True)
                archive.writestr(name, content)
        return output.getvalue()


def _child(parent: _Element, tag: str, **attributes: str) -> _Element:
    return etree.SubElement(parent, f"{{{etree.QName(parent).namespace}}}{tag}", attributes)


class _CellFills:
    def __init__(self, styles: _Element) -> None:
        self.fills, self.formats = styles.find("{*}fills"), styles.find("{*}cellXfs")
        self.colours: dict[str, int] = {}
        self.styles: dict[tuple[int, str], str] = {}

    def style(self, own: int, colour: str) -> str:
        """Returns the number of a style that differs from the cell's own only in its fill."""
        if colour not in self.colours:
            self.colours[colour] = len(self.fills)
            pattern = _child(_child(self.fills, "fill"), "patternFill", patternType="solid")
            _child(pattern, "fgColor", rgb="FF" + colour)
            self.fills.set("count", str(len(self.fills)))
        if (own, colour) not in self.styles:
            self.styles[own, colour] = str(len(self.formats))
            self.formats.append(deepcopy(self.formats[own]))
            self.formats[-1].attrib.update({"fillId": str(self.colours[colour]), "applyFill": "1"})
            self.formats.set("count", str(len(self.formats)))
        return self.styles[own, colour]


def _add_comments(package: _Package, part: str, marks: Mapping[str, Mark]) -> None:
    """Adds our comments to a sheet. If a cell has a comment already, ours follows it."""
    sheet = package.xml(part)
    if not package.related(part, "comments"):
        empty = f'<comments xmlns="{etree.QName(sheet).namespace}"><authors/><commentList/></comments>'
        package.add(part, "comments", "xml", _COMMENTS, empty)
    if (drawing := sheet.find("{*}legacyDrawing")) is None:
        later = [each for tag in _AFTER_THE_DRAWING for each in sheet.iterfind("{*}" + tag)]
        later += sheet.findall("{*}AlternateContent")
        drawing = _child(sheet, "legacyDrawing")
        drawing.set(f"{{{_RELATIONS}}}id", package.add(part, "vmlDrawing", "vml", _DRAWING, _NO_SHAPES))
        if later:
            min(later, key=sheet.index).addprevious(drawing)
    comments = package.xml(package.related(part, "comments"))
    authors, listed = comments.find("{*}authors"), comments.find("{*}commentList")
    _child(authors, "author").text = _AUTHOR
    theirs, shapes = {each.get("ref"): each.find("{*}text") for each in listed}, ""
    for coordinate, (cell, _, comment) in marks.items():
        text = theirs.get(coordinate)
        if text is None:
            text = _child(_child(listed, "comment", ref=coordinate, authorId=str(len(authors) - 1)), "text")
            height = 30 + 28 * comment.count("\n")
            shapes += _SHAPE.format(row=cell.row - 1, column=cell.column - 1, height=height)
        else:
            comment = f"\n\n{_AUTHOR}: {comment}"
        words = _child(_child(text, "r"), "t")
        words.text = comment
        words.set("{http://www.w3.org/XML/1998/namespace}space", "preserve")
    # Excel's drawings of this old kind are not always well-formed XML.
    name = package.targets(part)[id_of(drawing)][1]
    before, end, after = package.parts[name].rpartition(b"</xml>")
    package.parts[name] = before + shapes.encode() + end + after
