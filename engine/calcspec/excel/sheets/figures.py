"""This module writes the sheet of figures, sketches and images.

They are pictures, so each says when it has become stale.
"""

from __future__ import annotations

import io
import math

from xlsxwriter.image import Image

from calcspec.excel.formulas.expressions import Expr
from calcspec.excel.sheets.layout import EMPTY_ROW, OutputSheet, Picture
from calcspec.render.document import Document, FigureBlock
from calcspec.render.figures import raster

_WIDTHS = [92.0, 12.0]
"""A picture lies within the first column, since one that spans two is stretched where the fonts differ."""
_POINTS_AN_INCH = 72


def figure_sheet(document: Document, state: Expr) -> OutputSheet:
    sheet = OutputSheet(document.words["excel_sheet_figures"], _WIDTHS)
    figures = {each.anchor: each for each in document.blocks() if isinstance(each, FigureBlock)}
    if figures:
        sheet.line(document.words["excel_figures_note"], "note", 2)
    for figure in figures.values():
        sheet.put(0, figure.caption, "caption")
        sheet.put(1, state, "figure_state")
        content, _ = raster(figure.drawing, document.lang)
        image = Image(io.BytesIO(content))
        rows = math.ceil(image.height / image.y_dpi * _POINTS_AN_INCH / EMPTY_ROW) + 1
        sheet.pictures.append(Picture(sheet.row + 1, rows, content, figure.caption))
        sheet.row += rows + 1
    return sheet
