"""This module writes a layout with xlsxwriter.

Only `FormulaCell.formula` is written as a formula, so users' text stays text.
"""

from __future__ import annotations

import io
import re
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from functools import cache, lru_cache, partial
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_rowcol_to_cell

from calcspec.diagnostics import fault
from calcspec.excel.formulas.expressions import APART, CLOSE, OPEN, Expr, FormulaCell, Position
from calcspec.excel.sheets import styles
from calcspec.excel.sheets.layout import Anchor, Layout, OutputSheet, PlacedBlock, SheetLink, SymbolText
from calcspec.excel.sheets.pages import set_up
from calcspec.excel.sheets.scripts import runs_of
from calcspec.excel.sheets.validation import list_block, validation
from calcspec.numbers import NOTHING
from calcspec.render.characters import showable
from calcspec.render.document import Document

_UNFIT_FOR_A_SHEET = re.compile(r"[\[\]:*?/\\']")
_CREATED = datetime(2000, 1, 1, tzinfo=UTC)
_ROWS, _LONGEST_TEXT, _LONGEST_TITLE, _MOST_LINKS = 1_048_576, 32_000, 80, 65_000
_ALARMING = (
    "ng",
    "exceeded",
    "excel_not_met",
    "excel_refused",
    "excel_stale",
    "excel_unavailable",
    "excel_missing",
    "excel_not_allowed",
    "verdict_incomplete",
    "not_made",
    "excel_warning",
)
_ALARMED = ("verdict", "overall", "state", "head_state", "figure_state")


def workbook_bytes(layout: Layout, document: Document) -> bytes:
    _add_working_sheet(layout, document.words)
    if any(sheet.row > _ROWS for sheet in layout.sheets):
        raise fault(
            "this calculation has more rows than a sheet can hold", hint="use another format, such as json"
        )
    file = io.BytesIO()
    font = {"font_name": styles.FONTS[document.lang], "font_size": styles.SIZE}
    with xlsxwriter.Workbook(file, {"in_memory": True, "default_format_properties": font}) as workbook:
        title = showable(document.title)[:_LONGEST_TITLE]
        workbook.set_properties({"title": title, "comments": document.fingerprint, "created": _CREATED})
        _XlsxWriter(workbook, layout, document, font).write()
    return file.getvalue()


def _add_working_sheet(layout: Layout, words: Mapping[str, str]) -> None:
    first, sheet = layout.sheets[0], OutputSheet(words["excel_sheet_working"], [24.0, 44.0, 15.0])
    banner = layout.banner.cells[0, 0]
    first.puts.append(PlacedBlock(0, 0, banner, "banner"))
    sheet.line(words["excel_working_note"], "heading2")
    sheet.head(words[key] for key in ("excel_head_for", "head_item", "head_value"))
    inputs = (declared for each in layout.sheets for _, _, declared, _ in each.validations)
    lists = [(block, declared.name) for declared in inputs if (block := list_block(declared))]
    for block, owner in [*layout.unplaced(), *lists]:
        if block.key not in layout.anchors and block.cells:
            sheet.put(0, owner, "text")
            sheet.put(
                1, words.get(f"excel_working_{block.purpose}") or words[f"excel_held_{block.purpose}"], "text"
            )
            layout.place(block, Anchor(sheet, sheet.row, 2), "value")
            sheet.row += block.shape[0]
            sheet.fits_width &= block.shape[1] <= 8
    layout.sheets.append(sheet)
    repeated = FormulaCell(Expr(layout.banner.mark((0, 0)) + '&""', banner.value, "text"), banner.value)
    for each in layout.sheets[1:]:
        each.puts.append(PlacedBlock(0, 0, repeated, "banner"))


def _complex_text(number: complex) -> str:
    """Excel keeps a complex number as text."""
    return f"{number.real:.15G}{number.imag:+.15G}i"


def _showable_runs(runs: Sequence[tuple[str, str]]) -> Sequence[tuple[str, str]]:
    runs = [(style, "\n".join(map(showable, text.split("\n")))) for style, text in runs if text]
    if len(runs) == 1 and runs[0][1].startswith("<r>"):
        # xlsxwriter would take this for its own rich text, and write it unescaped.
        return [("plain", runs[0][1][:1]), ("plain", runs[0][1][1:])]
    return runs


@lru_cache(maxsize=1024)
def _runs_of_text(text: str) -> Sequence[tuple[str, str]]:
    return _showable_runs(runs_of(text[:_LONGEST_TEXT]))


class _XlsxWriter:
    def __init__(self, workbook: Any, layout: Layout, document: Document, font: Mapping[str, object]) -> None:
        self.workbook, self.layout, self.document, self.font = workbook, layout, document, font
        self.words = document.words
        self.titles = {
            sheet: _UNFIT_FOR_A_SHEET.sub(" ", showable(sheet.name))[:31] for sheet in layout.sheets
        }
        self._format = cache(self._new_format)
        self.alarm, self.struck = (workbook.add_format(each) for each in (styles.ALARM, styles.STRUCK))
        self.links = 0
        self._addresses = {
            sheet: cache(partial(self._name_or_address, sheet)) for sheet in (None, *layout.sheets)
        }

    def write(self) -> None:
        for sheet in self.layout.sheets:
            page = self.workbook.add_worksheet(self.titles[sheet])
            for put in sorted(sheet.puts, key=lambda each: each[:2]):
                self._put(page, sheet, put)
            for first, last, declared, options in sheet.validations:
                block = list_block(declared)
                source = self._address(None, block.key, (0, 0), (block.shape[0] - 1, 0)) if block else None
                source = self._resolved(None, options) if options else source
                page.data_validation(
                    *first, *last, validation(declared, xl_rowcol_to_cell(*first), source, self.words)
                )
            for each in sheet.pictures:
                image = {"image_data": io.BytesIO(each.content), "description": showable(each.description)}
                page.insert_image(each.row, 0, "figure", image | {"object_position": 2})
            self._highlight(page, sheet)
            set_up(page, sheet, self.document)
        for key, (name, last) in self.layout.names.items():
            self.workbook.define_name(name, "=" + self._address(None, key, (0, 0), last))

    def _put(self, page: Any, sheet: OutputSheet, put: PlacedBlock) -> None:
        content, at = put.content, (put.row, put.column)
        numbers = styles.number_format(content, put.display) if isinstance(content, FormulaCell) else ""
        look = self._format(put.style, f'{numbers}" {put.unit}"' if put.unit else numbers)
        if put.width > 1:
            page.merge_range(*at, put.row, put.column + put.width - 1, "", look)
        if isinstance(content, SymbolText):
            is_letter = put.style == "symbol" and [style for style, _ in content.runs] == ["italic"]
            self._runs(
                page,
                at,
                _showable_runs(content.runs),
                self._format("italic_symbol", "") if is_letter else look,
            )
        elif isinstance(content, SheetLink) and self.links < _MOST_LINKS:
            self.links += 1
            target = self._address(None, content.block.key, (0, 0), (0, 0)).replace("$", "")
            page.write_url(*at, f"internal:{target}", look, content.text)
        elif isinstance(content, FormulaCell) and content.formula:
            cached = _complex_text(content.value) if isinstance(content.value, complex) else content.value
            # A cell of a section that does not apply has no value. Excel would refuse a file that stored None.
            cached = NOTHING if cached is None else cached
            page.write_formula(*at, "=" + self._resolved(sheet, content.formula), look, cached)
        else:
            shown = content.text if isinstance(content, SheetLink) else content
            value = shown.value if isinstance(shown, FormulaCell) else shown
            if value is None or value == "":
                page.write_blank(*at, None, look)
            elif isinstance(value, str):
                self._runs(page, at, _runs_of_text(value), look)
            else:
                (page.write_boolean if isinstance(value, bool) else page.write_number)(*at, value, look)

    def _runs(self, page: Any, at: Position, runs: Sequence[tuple[str, str]], look: Any) -> None:
        if runs[1:]:
            parts = (part for style, text in runs for part in (self._format(style, ""), text))
            page.write_rich_string(*at, *parts, look)
        elif runs:
            page.write_string(*at, runs[0][1], look)
        else:
            page.write_blank(*at, None, look)

    def _new_format(self, style: str, numbers: str) -> Any:
        own = styles.STYLES[style] if style in styles.STYLES else styles.RUNS[style]
        return self.workbook.add_format({**self.font, "num_format": numbers or "General", **own})

    def _resolved(self, sheet: OutputSheet | None, formula: Expr) -> str:
        pieces = formula.text.replace(CLOSE, OPEN).split(OPEN)
        pieces[1::2] = map(self._addresses[sheet], pieces[1::2])
        return "".join(pieces)

    def _name_or_address(self, sheet: OutputSheet | None, mark: str) -> str:
        key, *numbers = mark.split(APART)
        top, left, bottom, right = map(int, numbers)
        name, last = self.layout.names.get(key, ("", None))
        if (top, left) == (0, 0) and (bottom, right) == last:
            return name
        return self._address(sheet, key, (top, left), (bottom, right))

    def _address(self, here: OutputSheet | None, key: str, first: Position, last: Position) -> str:
        sheet, row, column = self.layout.anchors[key]
        corners = [
            xl_rowcol_to_cell(row + at[0], column + at[1], here is None, here is None)
            for at in ([first] if first == last else [first, last])
        ]
        return ("" if sheet is here else f"'{self.titles[sheet]}'!") + ":".join(corners)

    def _highlight(self, page: Any, sheet: OutputSheet) -> None:
        def quoted(key: str) -> str:
            return '"' + showable(self.words[key]).replace('"', '""') + '"'

        def when(first: Position, last: Position, formula: str, look: Any) -> None:
            page.conditional_format(
                *first, *last, {"type": "formula", "criteria": f"={formula}", "format": look}
            )

        alarmed = [put[:2] for put in sheet.puts if put.style in _ALARMED]
        for column in sorted({column for _, column in alarmed}):
            rows = [row for row, each in alarmed if each == column]
            cell = xl_rowcol_to_cell(min(rows), column)
            tests = ",".join(f"{cell}={quoted(key)}" for key in _ALARMING)
            when((min(rows), column), (max(rows), column), f"OR({tests})", self.alarm)
        for first, last, state, by_row in sheet.rules:
            is_stale = f"{xl_rowcol_to_cell(*state, not by_row, True)}={quoted('excel_stale')}"
            is_refused = f"$A$1={quoted('excel_banner_refused')}"
            if by_row:
                # An input is not struck through, since the user is to correct it.
                cell = xl_rowcol_to_cell(*first)
                is_refused = f"AND({is_refused},_xlfn.ISFORMULA({cell}),ISNUMBER({cell}))"
            when(first, last, f"OR({is_stale},{is_refused})", self.struck)
