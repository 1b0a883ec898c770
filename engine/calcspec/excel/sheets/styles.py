"""This module says how cells look. Each role differs in more than colour, so that a grey print still tells them apart."""

from __future__ import annotations

import math
from typing import Any

from calcspec.excel.formulas.expressions import FormulaCell
from calcspec.numbers import rounded
from calcspec.spec.model import Display

FONTS = {"en": "Arial", "ja": "Yu Gothic"}
SIZE = 9
_TALLEST = 400

_RULED = {"border": 1, "border_color": "#BFBFBF", "valign": "vcenter"}
_TEXT = {**_RULED, "text_wrap": True, "align": "left"}
_HEAD = {**_RULED, "bg_color": "#E7EAEE", "align": "center", "text_wrap": True}
_VALUE = {**_RULED, "align": "right", "shrink": True}
_INPUT = {
    **_VALUE,
    "bg_color": "#FFF8CC",
    "font_color": "#0000C0",
    "border_color": "#000000",
    "locked": False,
}
_LINK = {**_RULED, "align": "right", "font_color": "#0000C0", "underline": 1, "shrink": True}

STYLES: dict[str, dict[str, Any]] = {
    "banner": {"bold": True, "font_color": "#C00000", "valign": "vcenter"},
    "subtitle": {"font_color": "#555555"},
    "title": {"bold": True, "font_size": 15, "text_wrap": True, "valign": "vcenter"},
    "heading1": {"bold": True, "font_size": 11, "text_wrap": True, "valign": "vcenter"},
    "heading2": {"bold": True, "font_size": 10, "valign": "vcenter"},
    "caption": {"bold": True, "text_wrap": True, "valign": "vcenter"},
    "figure_state": {"align": "center", "valign": "vcenter"},
    "reason": {"bold": True, "font_color": "#C00000", "valign": "vcenter", "indent": 1, "shrink": True},
    "note": {"text_wrap": True, "valign": "vcenter"},
    "label": {**_HEAD, "align": "left"},
    "head": {**_HEAD, "bold": True},
    "column_head": _HEAD,
    "head_state": {**_HEAD, "font_size": 8, "text_wrap": False, "shrink": True},
    "index": {**_HEAD, "text_wrap": False, "shrink": True},
    "step": {**_TEXT, "bg_color": "#F5F6F8"},
    "text": _TEXT,
    "unit": {**_VALUE, "align": "left", "indent": 1},
    "small": {**_TEXT, "font_size": 8},
    "symbol": {**_VALUE, "align": "center"},
    "italic_symbol": {**_VALUE, "align": "center", "italic": True},
    "state": {**_VALUE, "align": "center", "font_size": 8, "font_color": "#555555"},
    "value": _VALUE,
    "ratio": _VALUE,
    "result": {**_VALUE, "bold": True},
    "verdict": {**_VALUE, "bold": True, "align": "center"},
    "input": _INPUT,
    "held": {**_VALUE, "bg_color": "#E4DFF0", "italic": True, "border": 3, "border_color": "#000000"},
    "link": _LINK,
    "input_link": {**_LINK, "bg_color": _INPUT["bg_color"]},
    "overall_label": {**_HEAD, "align": "left", "bold": True, "font_size": 11},
    "overall": {
        **_VALUE,
        "bold": True,
        "font_size": 12,
        "align": "center",
        "border": 2,
        "border_color": "#000000",
    },
}
ALARM = {"font_color": "#C00000", "bg_color": "#FDE3E1", "bold": True}
STRUCK = {"font_color": "#C00000", "font_strikeout": True}
RUNS: dict[str, dict[str, object]] = {
    "plain": {},
    "italic": {"italic": True},
    "below": {"font_script": 2},
    "above": {"font_script": 1},
}


def number_format(cell: FormulaCell, display: Display) -> str:
    """Returns the digits that the other formats print. A typed value shows all of its own."""
    value = cell.value
    if cell.role == "input":
        return "@" if isinstance(value, str) else "General"
    if not isinstance(value, float):
        return "General"
    is_plain = display.decimals is None and not display.digits
    if (
        is_plain
        and abs(value) < 1000
        and float(f"{value:.4g}") == value
        and (cell.formula is None or cell.formula.whole)
    ):
        return "General"
    text = rounded(
        value or 1.0, display.digits or (4 if is_plain and abs(value) < 1000 else None), display.decimals
    ).text
    mantissa, _, exponent = text.partition("e")
    decimals = "0" * len(mantissa.partition(".")[2])
    if exponent:
        return (
            f"0.{decimals or '000'}E+00"
            if display.digits or abs(value) < 1 or abs(value) >= 1e12
            else "#,##0"
        )
    return "#,##0" + (decimals and f".{decimals}")


def height(text: str, style: str, width: float) -> float:
    """Returns the height of a row that holds `text`.

    LibreOffice does not fit rows on opening, and no program fits merged cells.
    """
    look = STYLES[style]
    size = look.get("font_size", SIZE)
    room = max(width * SIZE / size - 1, 1)
    lengths = (sum(2.0 if ord(each) > 0x2E7F else 1.0 for each in line) for line in text.split("\n"))
    lines = sum(math.ceil(length * (1.1 if length > room else 1) / room) or 1 for length in lengths)
    return float(min(4 + 1.35 * size * (lines if look.get("text_wrap") else 1), _TALLEST))
