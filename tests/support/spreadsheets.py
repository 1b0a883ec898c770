"""Reads a workbook, changes its inputs and has LibreOffice recalculate it. It shares nothing with the writer."""

import io
import re
import zipfile
from functools import cached_property, partial
from xml.etree import ElementTree
from xml.parsers import expat
from xml.sax.saxutils import escape, unescape

from openpyxl.utils.cell import get_column_letter, range_boundaries

from calcspec.formula.values import Array, Table
from support.libreoffice import convert

_MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
_FILLED_CELL = re.compile(r'<c r="(\w+)"(?: s="\d+")?(?: t="(\w+)")?>(?:<f\b[^<]*</f>)?<v>([^<]*)</v></c>')
_FORMULA = re.compile(r'<c r="(\w+)"[^>]*><f\b[^>]*>([^<]*)</f>')
_CACHED_VALUE = re.compile(r"</f><v>[^<]*</v>")
_CACHED_KIND = re.compile(r' t="\w+"><f>')
# LibreOffice lays out all the pages again for each of these, and no value depends on them.
_PAGING = re.compile(r'<rowBreaks.*?</rowBreaks>|<definedName name="_xlnm.Print_.*?</definedName>')
# Commas, UTF-8, quoted text, all the digits of each number, and a file for each sheet.
_VALUES_AS_CSV = "csv:Text - txt - csv (StarCalc):44,34,76,1,,1033,true,true,false,false,false,-1"
_CSV_FIELD = re.compile(r'(?:((?:"[^"]*")+)|([^,\n]*))([,\n])')
_ERROR = re.compile(r"#[A-Z][A-Z/0]*[!?]?|Err:\d+")
_STATE_COLUMN = "H"
_STATE_HEADS = ("State", "状態")


class Error(str):
    """Such as #N/A."""


class Workbook:
    def __init__(self, content, read_sheet=None):
        """`read_sheet` gives the values of a sheet by its title, in place of those that the file holds."""
        self.content = content
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            self.parts = {name: archive.read(name) for name in archive.namelist()}
        book = ElementTree.fromstring(self.parts["xl/workbook.xml"])
        titles = [sheet.get("name") for sheet in book.iter(f"{_MAIN}sheet")]
        self.files = {title: f"xl/worksheets/sheet{number}.xml" for number, title in enumerate(titles, 1)}
        self.names = {each.get("name"): each.text for each in book.iter(f"{_MAIN}definedName")}
        if read_sheet:
            self.values = {(title, at): each for title in titles for at, each in read_sheet(title)}
            return
        strings = ElementTree.fromstring(self.parts["xl/sharedStrings.xml"])
        texts = ["".join(each.text or "" for each in item.iter(f"{_MAIN}t")) for item in strings]
        readers = {
            "": float,
            "s": lambda text: texts[int(text)],
            "b": "1".__eq__,
            "e": Error,
            "str": _unescaped,
        }
        self.values = {}
        for title, file in self.files.items():
            # A parser that builds nothing proves the XML sound, and a pattern then reads it much faster than a tree.
            expat.ParserCreate().Parse(self.parts[file], True)
            xml = self.parts[file].decode()
            cells = _FILLED_CELL.findall(xml)
            assert len(cells) == xml.count("</c>")
            for at, kind, text in cells:
                self.values[title, at] = readers[kind](text) if text or kind else None

    @cached_property
    def formulas(self):
        return {
            (title, at): _unescaped(text)
            for title, file in self.files.items()
            for at, text in _FORMULA.findall(self.parts[file].decode())
        }

    def cells(self, name):
        sheet, _, area = self.names[name].rpartition("!")
        left, top, right, bottom = range_boundaries(area.replace("$", ""))
        rows, columns = range(top, bottom + 1), range(left, right + 1)
        return [(sheet.strip("'"), f"{get_column_letter(column)}{row}") for row in rows for column in columns]

    def __getitem__(self, name):
        """A single value, or those of a range row by row."""
        values = [self.values.get(cell) for cell in self.cells(name)]
        return values if values[1:] else values[0]

    def formula(self, name):
        return self.formulas.get(self.cells(name)[0])

    def state(self, name):
        """What stands at the end of a value's row, or over its column."""
        sheet, cell = self.cells(name)[0]
        column, row = re.fullmatch(r"(\D+)(\d+)", cell).groups()
        if sheet == next(iter(self.files)):
            return self.values.get((sheet, _STATE_COLUMN + row)) or ""
        # The heads of a matrix's columns stand between its state and its entries.
        is_next = self.values.get((sheet, f"A{int(row) - 1}")) in _STATE_HEADS
        return self.values.get((sheet, f"{column}{int(row) - (1 if is_next else 2)}")) or ""

    def remark(self, name):
        sheet, cell = self.cells(name)[0]
        return self.values.get((sheet, "D" + cell[1:])) or ""

    @property
    def banner(self):
        return self.values.get((next(iter(self.files)), "A1")) or ""

    def name_of(self, path, typed=False):
        """The defined name of a value of the trace, or of the cell in which it is `typed`. None if it has none."""
        stem = re.sub(r"[\[\],.]+", "_", path)
        stems = (
            f"{stem}_given" if typed else f"{stem}_used",
            stem,
            f"_{stem}",
            f"{stem}_2",
            f"_{stem}_2",
            f"{stem}_3",
        )
        return next((name for name in stems if name in self.names), None)

    def changed(self, changes):
        """The file without cached values or page breaks. `changes` are by name or by cell, and None empties a cell."""
        sheets = {title: self.parts[file].decode() for title, file in self.files.items()}
        for name, value in changes.items():
            cells = self.cells(name) if isinstance(name, str) else [name]
            for (title, cell), each in zip(cells, value if isinstance(value, list) else [value], strict=True):
                sheets[title] = _with_cell(sheets[title], cell, each)
        stripped = {
            self.files[title]: _CACHED_KIND.sub("><f>", _CACHED_VALUE.sub("</f>", xml))
            for title, xml in sheets.items()
        }
        assert not any("</f><v" in xml or "<f " in xml for xml in stripped.values())
        stripped["xl/workbook.xml"] = self.parts["xl/workbook.xml"].decode()
        stripped = {name: _PAGING.sub("", xml) for name, xml in stripped.items()}
        file = io.BytesIO()
        with zipfile.ZipFile(file, "w") as archive:
            for name, part in (self.parts | stripped).items():
                archive.writestr(name, part)
        return file.getvalue()


def _unescaped(text):
    return unescape(text, {"&quot;": '"'}) if "&" in text else text


def _with_cell(xml, cell, value):
    content = "/>"
    if isinstance(value, str):
        content = f' t="inlineStr"><is><t>{escape(value)}</t></is></c>'
    elif value is not None:
        content = f' t="b"><v>{value:d}</v></c>' if isinstance(value, bool) else f"><v>{value!r}</v></c>"
    found, count = re.subn(
        f'(<c r="{cell}" s="\\d+")[^>]*?(/>|>.*?</c>)', lambda old: old[1] + content, xml, count=1
    )
    if count:
        return found
    row = re.sub(r"\D", "", cell)
    return xml.replace(
        f'<row r="{int(row) + 1}"', f'<row r="{row}"><c r="{cell}"{content}</row><row r="{int(row) + 1}"'
    )


def converted(files, folder, extension):
    """In one start of LibreOffice."""
    paths = [folder / f"{number}.xlsx" for number in range(len(files))]
    for path, content in zip(paths, files, strict=True):
        path.write_bytes(content)
    convert(paths, extension, folder / "out")
    return [folder / "out" / f"{path.stem}.{extension}" for path in paths]


def recalculated(files, folder):
    """The books have values but no formulas, which would take LibreOffice almost as long to write as to compute."""
    converted(files, folder, _VALUES_AS_CSV)
    return [Workbook(each, partial(_csv_cells, folder / "out", number)) for number, each in enumerate(files)]


def _csv_cells(folder, number, title):
    """Only text and errors stand in quotation marks."""
    row, column = 1, 1
    for text, bare, end in _CSV_FIELD.findall((folder / f"{number}-{title}.csv").read_text(encoding="utf-8")):
        if text:
            text = text[1:-1].replace('""', '"')
            yield f"{get_column_letter(column)}{row}", Error(text) if _ERROR.fullmatch(text) else text
        elif bare:
            yield f"{get_column_letter(column)}{row}", bare == "TRUE" if bare.isalpha() else float(bare)
        row, column = (row, column + 1) if end == "," else (row + 1, 1)


def are_close(ours, theirs, size=0.0):
    if isinstance(ours, str) and re.fullmatch(r"[-+.\dE]+i", ours):
        ours, theirs = (complex(str(each).replace("i", "j")) for each in (ours, theirs))
    if isinstance(ours, float | complex) and isinstance(theirs, float | complex):
        return abs(ours - theirs) <= 1e-9 * max(abs(theirs), size) + 1e-11
    return ours == theirs or (ours in (None, "", "—") and theirs in (None, ""))


def differences(workbook, trace):
    """The paths of the engine's values that the workbook has otherwise, and the number that it has alike."""
    wrong, right = {}, 0
    for path, entry in trace.entries.items():
        if isinstance(entry.value, Table) or entry.origin in ("function", "gathered"):
            continue
        value = Array(entry.unit.from_si(entry.value.data)) if entry.unit.entries else entry.value
        values = list(value.entries()) if isinstance(value, Array) else [value]
        values = [entry.unit.from_si(each) if isinstance(each, float | complex) else each for each in values]
        size = max((abs(each) for each in values if isinstance(each, float | complex)), default=0.0)
        parts = {path: values}
        if workbook.name_of(f"{path}_re") and not workbook.name_of(path):
            parts = {
                f"{path}_re": [each.real for each in values],
                f"{path}_im": [each.imag for each in values],
            }
        for wish, expected in parts.items():
            if name := workbook.name_of(wish):
                found = [workbook.values.get(cell) for cell in workbook.cells(name)]
                if entry.origin == "default" and found == [None]:
                    continue
                if len(found) == len(expected) and all(map(are_close, found, expected, [size] * len(found))):
                    right += 1
                else:
                    wrong[name] = found, expected
    return wrong, right


def miscached(written, fresh):
    """The cells whose cached value is not what LibreOffice computes."""
    pairs = ((cell, written.values[cell], fresh.values.get(cell)) for cell in written.formulas)
    return [
        (cell, written.formulas[cell], cached, computed)
        for cell, cached, computed in pairs
        if not are_close(cached, computed, 100.0 if isinstance(cached, float) and abs(cached) < 1e-6 else 0.0)
    ]
