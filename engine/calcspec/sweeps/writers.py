"""This module writes a sweep's rows as they come, as CSV or as a workbook."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, BinaryIO

import numpy as np

from calcspec.diagnostics import display_width, fault
from calcspec.sweeps.sheet import SheetColumn
from calcspec.sweeps.summary import Summary

SHEET_ROWS = 1_048_575
_SHEET_COLUMNS = 16_384
_STARTS_A_FORMULA = re.compile(r"\s*[-+=@－＋＝＠]|[\t\r]")
_NUMBER = re.compile(r"[-+]?[0-9]*\.?[0-9]+(?:[eE][-+]?[0-9]+)?")
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')
_NEEDS_CARE = re.compile(f"{_NEEDS_QUOTES.pattern}|\0(?:{_STARTS_A_FORMULA.pattern})")


def require_room_in_sheet(rows: int, columns: int = 0) -> None:
    if rows > SHEET_ROWS or columns > _SHEET_COLUMNS:
        limit = f"{SHEET_ROWS:,} cases" if rows > SHEET_ROWS else f"{_SHEET_COLUMNS:,} columns"
        raise fault(f"a workbook holds at most {limit}", hint="write a .csv file instead")


class CsvWriter:
    """This class writes UTF-8 with a byte order mark and CRLF, which Excel opens correctly in any locale."""

    def __init__(self, file: BinaryIO) -> None:
        self.file, self.has_header = file, False

    def write(self, columns: Sequence[SheetColumn]) -> None:
        if not self.has_header:
            self.file.write(
                (",".join(_text(each.head) for each in columns) + "\r\n").encode("utf-8-sig", "replace")
            )
            self.has_header = True
        rows = map(",".join, zip(*(_texts(each.cells) for each in columns), strict=True))
        self.file.write(("\r\n".join(rows) + "\r\n").encode("utf-8", "replace"))

    def finish(self, summary: Summary) -> None:
        """A CSV file holds nothing but the rows."""

    def close(self) -> None:
        """The caller closes the file."""


def _texts(cells: Any) -> list[str]:
    if not isinstance(cells, np.ndarray):
        different = set(cells)
        if set(map(type, different)) == {str} and not _NEEDS_CARE.search("\0" + "\0".join(different)):
            return list(cells)
        texts = {cell: _text(cell) for cell in different}
        return list(map(texts.__getitem__, cells))
    # Printing is the slow part, and the inputs of a grid repeat.
    numbers, places = np.unique(cells + 0.0, return_inverse=True)
    printed = np.array([text.removesuffix(".0") for text in map(repr, numbers.tolist())], object)
    printed[np.isnan(numbers)] = ""
    return list(printed[places].tolist())


def _text(cell: float | str) -> str:
    if not isinstance(cell, str):
        return repr(cell + 0.0).removesuffix(".0") if cell == cell else ""
    if _STARTS_A_FORMULA.match(cell) and not _NUMBER.fullmatch(cell):
        cell = "'" + cell
    return '"' + cell.replace('"', '""') + '"' if _NEEDS_QUOTES.search(cell) else cell


class WorkbookWriter:
    def __init__(self, file: BinaryIO, words: Mapping[str, str]) -> None:
        import xlsxwriter

        self.words, self.rows = words, 0
        self.scratch = TemporaryDirectory(prefix="calcspec-", ignore_cleanup_errors=True)
        options = {"constant_memory": True, "tmpdir": Path(self.scratch.name), "use_zip64": True}
        self.book = xlsxwriter.Workbook(file, options)
        self.book.set_properties({"created": datetime(2000, 1, 1)})
        self.sheet = self.book.add_worksheet(words["sweep_cases"])
        self.bold = self.book.add_format({"bold": True, "bottom": 1, "bg_color": "#EEEEEE"})
        self.red = self.book.add_format({"bold": True, "font_color": "#B00020"})

    def write(self, columns: Sequence[SheetColumn]) -> None:
        require_room_in_sheet(self.rows + len(columns[0].cells), len(columns))
        cells = [
            each.cells.tolist() if isinstance(each.cells, np.ndarray) else each.cells for each in columns
        ]
        rows = list(zip(*cells, strict=True))
        if not self.rows:
            self._head(self.sheet, [each.head for each in columns], rows[:100])
        for row in rows:
            self.rows += 1
            self._row(self.sheet, self.rows, row)
        self.sheet.autofilter(0, 0, self.rows, len(columns) - 1)

    def finish(self, summary: Summary) -> None:
        if summary.claims:
            sheet = self.book.add_worksheet(self.words["sweep_governing"])
            keys = ("name", "kind", "about", "verdict", "ratio", "failing", "made", "row", "case")
            heads = [self.words[f"sweep_{key}"] for key in keys]
            rows = summary.claim_rows(self.words)
            self._head(sheet, heads, rows)
            for number, row in enumerate(rows, 1):
                self._row(sheet, number, row)
        self.book.close()

    def close(self) -> None:
        for sheet in self.book.worksheets():
            sheet.row_data_fh.close()
        self.book.fileclosed = True
        self.scratch.cleanup()

    def _head(self, sheet: Any, heads: Sequence[str], rows: Sequence[Sequence[float | str]]) -> None:
        for at, head in enumerate(heads):
            texts = [head, *(row[at] for row in rows)]
            widest = max(display_width(text) for text in texts if isinstance(text, str))
            sheet.set_column(at, at, min(max(widest + 4, 12), 70))
            sheet.write_string(0, at, head, self.bold)
        sheet.freeze_panes(1, 0)

    def _row(self, sheet: Any, number: int, cells: Sequence[float | str]) -> None:
        for at, cell in enumerate(cells):
            if isinstance(cell, str):
                if cell:
                    sheet.write_string(
                        number, at, cell[:32_767], self.red if cell in ("NG", "ERROR") else None
                    )
            elif abs(cell) < np.inf:
                sheet.write_number(number, at, cell)
