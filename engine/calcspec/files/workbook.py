"""This module reads the sheets of a workbook as rows of text. It is imported only when a workbook is read."""

from __future__ import annotations

import re
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from itertools import islice
from pathlib import Path

from openpyxl.styles import numbers
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

from calcspec.diagnostics import Source, Span, fault
from calcspec.files.book import Area, Cell, ErrorValue, Sheet, area_of, column_letters
from calcspec.files.file_rows import FileRow, Merged, RowSource
from calcspec.files.number_formats import is_scaling, shown_number
from calcspec.files.xlsx import CellReader, open_archive

MOST_UNPACKED_BYTES = 1_000_000_000
MOST_EXPANSION = 200

_EXCEL_ROWS, _EXCEL_COLUMNS = 1_048_576, 16_384
_SEPARATOR = " | "
_HARMLESS_BYTES = 10_000_000
_BLOCK, _OVERLAP = 1 << 20, 1 << 10
_MERGE = re.compile(rb"""mergeCell(?<=[<:]mergeCell)\s[^<>]{0,200}?\bref\s*=\s*["']([\w$:]+)["']\s*/?>""")
_OVER_A_COLUMN = re.compile(r"(?:SUM\(|AVERAGE\(|SUBTOTAL\(\d+,)\$?([A-Z]+)\$?(\d+):\$?\1\$?(\d+)\)")
_OVER_A_TABLE = re.compile(r"SUBTOTAL\(\d+,\w*\[(?!@|\[#This)")
_shows_a_date = lru_cache(maxsize=256)(numbers.is_date_format)


def sheet_grids(path: Path, name: str) -> tuple[list[SheetGrid], list[str]]:
    """Returns the visible sheets in order, and the titles of the hidden ones."""
    grids, hidden = [], []
    with open_archive(path, name) as archive:
        _refuse_bomb(archive, name)
        reader = CellReader(archive, as_typed=True)
        view = reader.root.find("{*}bookViews/*")
        active = 0 if view is None else int(view.get("activeTab", 0))
        for entry, part in reader.worksheets.items():
            title, is_active = entry.attrib["name"], reader.listed.index(entry) == active
            if entry.get("state", "visible") == "visible":
                grids.append(
                    SheetGrid(path, f"{name}[{title}]", reader, part, title=title, is_active=is_active)
                )
            else:
                hidden.append(title)
    return grids, hidden


@dataclass(frozen=True)
class SheetGrid(RowSource):
    reader: CellReader
    part: str
    """This is the path of the sheet within the file."""

    @cached_property
    def merges(self) -> dict[int, list[Area]]:
        """Returns the merges by their first row. They stand after the rows, and a search is quicker than a second parse."""
        found: dict[bytes, None] = {}
        with open_archive(self.path, self.name) as archive, archive.open(self.part) as xml:
            text, by_row = b"", dict[int, list[Area]]()
            for block in iter(partial(xml.read, _BLOCK), b""):
                found |= dict.fromkeys(_MERGE.findall(text := text[-_OVERLAP:] + block))
            for area in (area_of(each.decode()) for each in found):
                by_row.setdefault(area.top, []).append(area._replace(right=min(area.right, _EXCEL_COLUMNS)))
        return by_row

    def records(self) -> Iterator[FileRow]:
        starting = self.merges
        merges: list[tuple[int, range, Merged]] = []
        with open_archive(self.path, self.name) as archive, archive.open(self.part) as xml:
            for line, is_hidden, cells in islice(self.reader.rows(xml, Sheet(self.title)), _EXCEL_ROWS):
                record = self._record(line, is_hidden, cells)
                merges = [each for each in merges if each[0] >= line] + [
                    (bottom, range(left - 1, right), Merged(line, left - 1, record.cells[left - 1]))
                    for _, left, bottom, right in starting.get(line, ())
                    if any(record.cells[left - 1 : left])
                ]
                if any(record.cells):
                    yield _with_merges(record, merges) if merges else record

    def span(self, record: FileRow, position: int) -> Span:
        cells = [cell.replace("\n", " ") for cell in record.cells]
        source = Source(self.name, _SEPARATOR.join(cells), record.line)
        if position >= len(cells):
            return source.whole()
        start = sum(len(cell) + len(_SEPARATOR) for cell in cells[:position])
        return Span(source, start, start + len(cells[position]))

    def _record(self, line: int, is_hidden: bool, row: list[Cell]) -> FileRow:
        cells, total = [""] * min(max((cell.column for cell in row), default=0), _EXCEL_COLUMNS), ""
        problems: dict[int, str] = {}
        doubts: dict[int, tuple[str, dict[str, str]]] = {}
        for cell in row:
            at, style = cell.column - 1, cell.style
            cells[at], problem = self._text(cell)
            if problem:
                problems[at] = problem
            if cell.is_number and cell.value and not problem and is_scaling(style.number_format):
                doubts[at] = ("scaled", {"format": style.number_format})
            elif cells[at] and style.is_struck:
                doubts[at] = ("struck", {})
            if cell.formula and not total and _sums_its_column(cell):
                total = cell.coordinate
        is_plain = not (problems or doubts or total or is_hidden)
        return FileRow(line, cells, "", problems, None, doubts, total, is_hidden, is_plain)

    def _text(self, cell: Cell) -> tuple[str, str]:
        """Returns the text of a cell, and the reason why it cannot be used, if there is one."""
        value, code = cell.value, cell.style.number_format
        # A program that leaves its formulas to Excel may have stored 0 as their values.
        if cell.formula and (value is None or not (value or self.reader.is_calculated)):
            return f"={cell.formula}", (
                f"cell {cell.coordinate} is a formula with no saved result: open the workbook in Excel and save it"
            )
        if isinstance(value, ErrorValue):
            return value.code, f"cell {cell.coordinate} holds the error {value.code}: mend its formula"
        if not isinstance(value, float):
            return str(value).lower() if isinstance(value, bool) else cell.text, ""
        if not (cell.style.is_date or _shows_a_date(code)):
            return shown_number(value + 0.0, code)[0], ""
        text = shown_number(value, "")[0]
        epoch = MAC_EPOCH if self.reader.is_set("workbookPr", "date1904") else WINDOWS_EPOCH
        with suppress(OverflowError, ValueError):
            if _shows_a_date(code):
                text = str(from_excel(value, epoch, numbers.is_timedelta_format(code))).removesuffix(
                    " 00:00:00"
                )
        return text, (
            f"cell {cell.coordinate} is a date or a time ({text}): format it as a number or as text, and type it again"
        )


def _sums_its_column(cell: Cell) -> bool:
    """Returns whether the cell's own formula adds up or averages the cells above it."""
    formula = cell.formula.replace(" ", "") if cell.origin == (cell.row, cell.column) else ""
    if over := _OVER_A_COLUMN.fullmatch(formula):
        return over[1] == column_letters(cell.column) and int(over[2]) < int(over[3]) < cell.row
    return bool(_OVER_A_TABLE.match(formula))


def _with_merges(record: FileRow, merges: list[tuple[int, range, Merged]]) -> FileRow:
    """Empties the cells that a merge covers, since some programs leave an old value there which the user cannot see."""
    merged = {
        at: origin
        for _, across, origin in merges
        for at in across
        if (record.line, at) != (origin.line, origin.position)
    }
    cells = ["" if at in merged else cell for at, cell in enumerate(record.cells)]
    return record._replace(cells=cells if any(cells) else record.cells, merged=merged, is_plain=False)


def _refuse_bomb(archive: zipfile.ZipFile, name: str) -> None:
    parts = archive.infolist()
    unpacked = sum(part.file_size for part in parts)
    packed = sum(part.compress_size for part in parts)
    if unpacked > min(MOST_UNPACKED_BYTES, max(_HARMLESS_BYTES, packed * MOST_EXPANSION)):
        raise fault(
            f"{name} is too large: it unpacks from {packed:,} to {unpacked:,} bytes",
            hint="save the table as CSV",
        )
