"""This module reads the rows of an xlsx workbook's sheets. It is imported only when a workbook is read."""

from __future__ import annotations

import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import Any, BinaryIO

import openpyxl
from openpyxl.cell.read_only import EMPTY_CELL
from openpyxl.cell.rich_text import CellRichText

from calcspec.diagnostics import CalcError, Source, Span, fault
from calcspec.files.file_rows import FileRow, Merged, RowSource
from calcspec.files.number_formats import is_date, is_scaling, shown_number
from calcspec.files.sheet_layout import SheetLayout, read_layout, with_superscripts
from calcspec.files.text import open_input

MOST_UNPACKED_BYTES = 1_000_000_000
MOST_EXPANSION = 200

_EXCEL_ROWS = 1_048_576
_SEPARATOR = " | "
_HARMLESS_BYTES = 10_000_000
_NEVER_CALCULATED = re.compile(rb'fullCalcOnLoad="(1|true)"')


def sheet_grids(path: Path, name: str) -> tuple[list[SheetGrid], list[str]]:
    """Returns the visible sheets in order, and the titles of the hidden ones."""
    with _reading(path, name) as file, zipfile.ZipFile(file) as archive:
        _refuse_bomb(archive, name)
        uncalculated = bool(_NEVER_CALCULATED.search(archive.read("xl/workbook.xml")))
        book = _load(file)
        visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
        grids = [
            SheetGrid(
                path, f"{name}[{each.title}]", uncalculated, title=each.title, is_active=each is book.active
            )
            for each in visible
        ]
        return grids, [sheet.title for sheet in book.worksheets if sheet not in visible]


@dataclass(frozen=True)
class SheetGrid(RowSource):
    uncalculated: bool
    """If this is true, the program that wrote the file left its formulas to Excel, and may have stored 0 as their values."""

    @cached_property
    def layout(self) -> SheetLayout:
        with _reading(self.path, self.name) as file:
            return read_layout(_load(file)[self.title]._get_source)

    def records(self) -> Iterator[FileRow]:
        layout = self.layout
        merges: list[tuple[int, range, Merged]] = []
        with ExitStack() as files:
            values = self._rows(files, formulas=False)
            formulas: Iterator[Any] | None = None
            formula_row: Any = ()
            formula_line = 0
            for line, row in enumerate(values, 1):
                doubtful = [position for position, cell in enumerate(row) if self._may_lack_value(cell)]
                # openpyxl gives values or formulas, not both, so the second reading is only made at need.
                if doubtful:
                    formulas = formulas or self._rows(files, formulas=True)
                    formula_row = next(islice(formulas, line - formula_line - 1, None))
                    formula_line = line
                unsaved = {at: formula_row[at] for at in doubtful if formula_row[at].data_type == "f"}
                cells = [unsaved.get(position, cell) for position, cell in enumerate(row)]
                record = _record(line, cells, layout)
                merges = [each for each in merges if each[0] >= line] + [
                    (last, across, Merged(line, across[0], record.cells[across[0]]))
                    for last, across in layout.merges.get(line, ())
                    if any(record.cells[across[0] : across[0] + 1])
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

    def _rows(self, files: ExitStack, formulas: bool) -> Iterator[Any]:
        file = files.enter_context(_reading(self.path, self.name))
        sheet = _load(file, formulas)[self.title]
        sheet.reset_dimensions()  # Some programs declare a range smaller than the data.
        return islice(sheet.iter_rows(), _EXCEL_ROWS)

    def _may_lack_value(self, cell: Any) -> bool:
        if cell.value is None:
            # The type "str" marks a formula whose saved result is the empty text.
            return cell is not EMPTY_CELL and (cell.data_type != "str" or self.uncalculated)
        return self.uncalculated and cell.value == 0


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


def _record(line: int, row: list[Any], layout: SheetLayout) -> FileRow:
    cells, problems = [], {}
    doubts: dict[int, tuple[str, dict[str, str]]] = {}
    for position, cell in enumerate(row):
        value = cell.value
        if isinstance(value, CellRichText):
            value = with_superscripts((str(run), _is_raised(run)) for run in value)
        text = "" if value is None else str(layout.texts.get((line, position), value)).strip()
        is_number = isinstance(value, int | float) and not isinstance(value, bool)
        if text and cell.font.strike:
            doubts[position] = ("struck", {})
        if cell.data_type == "f":
            text = value if isinstance(value, str) else "="
            problems[position] = (
                f"cell {cell.coordinate} is a formula with no saved result: "
                "open the workbook in Excel and save it"
            )
        elif cell.data_type == "e":
            problems[position] = f"cell {cell.coordinate} holds the error {text}: mend its formula"
        elif cell.data_type == "d" or (
            is_number and is_date(cell.number_format or "", cell.style_array.numFmtId)
        ):
            text = text.removesuffix(" 00:00:00")
            problems[position] = (
                f"cell {cell.coordinate} is a date or a time ({text}): "
                "format it as a number or as text, and type it again"
            )
        elif isinstance(value, bool):
            text = text.lower()
        elif isinstance(value, int | float):
            text, _ = shown_number(value, cell.number_format or "")
            if value and is_scaling(cell.number_format or ""):
                doubts[position] = ("scaled", {"format": cell.number_format})
        cells.append(text)
    total, is_hidden = layout.totals.get(line, ""), line in layout.hidden
    is_plain = not (problems or doubts or total or is_hidden)
    return FileRow(line, cells, "", problems, None, doubts, total, is_hidden, is_plain)


def _is_raised(run: Any) -> bool:
    return not isinstance(run, str) and run.font is not None and run.font.vertAlign == "superscript"


def _load(file: BinaryIO, formulas: bool = False) -> Any:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # They concern styles and extensions, which are not read.
        return openpyxl.load_workbook(
            file, read_only=True, data_only=not formulas, keep_links=False, rich_text=True
        )


@contextmanager
def _reading(path: Path, name: str) -> Iterator[BinaryIO]:
    with open_input(path, name) as file:
        try:
            yield file
        except CalcError:
            raise
        except Exception as error:  # A damaged workbook makes openpyxl raise almost any type.
            raise fault(
                f"cannot read {name}: it is damaged, or not an xlsx workbook",
                hint="open it in Excel or LibreOffice and save it as .xlsx or as CSV",
            ) from error


def _refuse_bomb(archive: zipfile.ZipFile, name: str) -> None:
    parts = archive.infolist()
    unpacked = sum(part.file_size for part in parts)
    packed = sum(part.compress_size for part in parts)
    if unpacked > min(MOST_UNPACKED_BYTES, max(_HARMLESS_BYTES, packed * MOST_EXPANSION)):
        raise fault(
            f"{name} is too large: it unpacks from {packed:,} to {unpacked:,} bytes",
            hint="save the table as CSV",
        )
