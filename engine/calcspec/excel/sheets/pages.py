"""This module holds the sizes of a sheet's rows and columns, and how it prints."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from calcspec.excel.sheets import styles
from calcspec.excel.sheets.layout import EMPTY_ROW, OutputSheet
from calcspec.excel.sheets.scripts import runs_of
from calcspec.render.characters import showable
from calcspec.render.document import Document

_A4 = 9
_MARGINS = (0.6, 0.5, 0.7, 0.7)
_ROOM_ACROSS, _ROOM_DOWN = 516.0, 720.0
_NARROWEST_CHARACTER = 5.0
"""This is a character's least width in points. Fonts differ, so a page is filled as if it were shrunk the least."""
_LONGEST_MARGIN_TEXT = 80
_HEADS = ("heading1", "heading2", "head", "column_head", "step", "caption")


def set_up(page: Any, sheet: OutputSheet, document: Document) -> None:
    widths = [_width(sheet, column) for column in range(max(put.column + put.width for put in sheet.puts))]
    for column, width in enumerate(widths):
        page.set_column(column, column, width)
    heights = _heights(sheet)
    for row, height in heights.items():
        page.set_row(row, height)
    page.hide_gridlines(2)
    page.freeze_panes(1, 0)
    page.set_paper(_A4)
    page.set_margins(*_MARGINS)
    page.repeat_rows(0)
    if sheet.fits_width:
        page.fit_to_pages(1, 0)
        scale = min(1.0, _ROOM_ACROSS / (_NARROWEST_CHARACTER * sum(widths)))
        page.set_h_pagebreaks(_breaks(sheet, heights, _ROOM_DOWN / scale))
    else:
        page.set_landscape()
    words = document.words
    title, fingerprint, pages = (
        showable(each)[:_LONGEST_MARGIN_TEXT].replace("&", "&&")
        for each in (document.title, f"{words['fingerprint']} {document.fingerprint}", words["page_of"])
    )
    page.set_header(f"&L&8 {title}&R&8 &A")
    page.set_footer(f"&L&8 {fingerprint}&R&8 " + pages.replace("{page}", "&P").replace("{pages}", "&N"))


def _width(sheet: OutputSheet, column: int) -> float:
    return sheet.widths[min(column, len(sheet.widths) - 1)]


def _heights(sheet: OutputSheet) -> dict[int, float]:
    heights = {each.row + row: EMPTY_ROW for each in sheet.pictures for row in range(each.rows)}
    known: dict[tuple[str, str, int, int], float] = {}
    for put in sheet.puts:
        key = put.content if isinstance(put.content, str) else "", put.style, put.column, put.width
        if key not in known:
            width = sum(_width(sheet, put.column + each) for each in range(put.width))
            known[key] = styles.height("".join(run for _, run in runs_of(key[0])), put.style, width)
        if known[key] > heights.get(put.row, 0):
            heights[put.row] = known[key]
    return heights


def _breaks(sheet: OutputSheet, heights: Mapping[int, float], room: float) -> list[int]:
    """Returns the first row of each further page. A heading stays with what follows it, and a picture stays whole."""
    heads = {put.row for put in sheet.puts if put.style in _HEADS}
    heads |= {each.row + row for each in sheet.pictures for row in range(each.rows - 1)}
    breaks, row, used = [0], 1, 0.0
    while row < sheet.row:
        used += heights.get(row, EMPTY_ROW)
        if used > room and row > breaks[-1]:
            first = row
            while first - 1 in heads:
                first -= 1
            row, used = first if first > breaks[-1] else row, 0.0
            breaks.append(row)
        else:
            row += 1
    return breaks[1:]
