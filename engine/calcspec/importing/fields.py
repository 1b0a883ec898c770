"""This module writes single fields of a spec as YAML: values, symbols, descriptions and references."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Mapping

from calcspec.files.book import Cell
from calcspec.importing.formulas import terms
from calcspec.importing.model import Series
from calcspec.importing.naming import from_symbol
from calcspec.importing.printing import number_text, unit_text
from calcspec.importing.reading.labels import is_percent, shown_step
from calcspec.importing.remarks import Remark, remark
from calcspec.prose import LANGUAGES

_PLAIN = re.compile(r"[^\W\d][\w .()/*^+!-]*(?<! )|-?\d[\w.+*/^ ()-]*(?<! )")
_UNPRINTABLE = re.compile("[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff\ud800-\udfff]")

Fields = dict[str, str]


def scalar(text: str) -> str:
    """Returns the text as a YAML scalar, in quotes only where they are needed."""
    if _PLAIN.fullmatch(text) and text.lower() != "null":
        return text
    return json.dumps(_UNPRINTABLE.sub(" ", text), ensure_ascii=False)


def flow(fields: Mapping[str, str]) -> str:
    """Returns the fields as a YAML mapping on one line, without the empty ones."""
    return "{" + ", ".join(f"{key}: {value}" for key, value in fields.items() if value) + "}"


def in_both_languages(kind: str, **parts: object) -> str:
    return flow({lang: scalar(remark(kind, **parts).text(lang)) for lang in LANGUAGES})


def saved_text(series: Series, cell: Cell | None) -> str:
    value = series.saved(cell)
    if isinstance(value, str):
        return scalar(value if value.strip() else terms.EMPTY)
    return str(value).lower() if isinstance(value, bool) else number_text(value)


def _decimals(cell: Cell) -> str:
    code = cell.style.number_format
    step = None if code == "General" or "E" in code or is_percent(cell) else shown_step(cell)
    return str(round(-math.log10(step))) if step and 1e-12 <= step <= 1 else ""


def unmarked(text: str) -> str:
    """Returns the text without the marks round its subscripts."""
    return re.sub(r"_\{([^{}]*)\}", r"\1", text)


def _symbol(series: Series) -> str:
    """Returns nothing if the name would be printed as this symbol anyway."""
    symbol = re.sub(r"[\\$%#&]", "", series.label.symbol)
    is_spelt = symbol.isascii() and symbol == series.name
    is_spelt = is_spelt or (from_symbol(symbol) == series.name and not re.search(r"['.,Α-Ω]", symbol))
    return "" if not symbol or is_spelt or symbol.count("_") > 1 else scalar(_subscripted(symbol))


def _subscripted(symbol: str) -> str:
    """Marks the subscript, so that `f'c` is printed as f′ with the subscript c."""
    found = re.fullmatch(r"([ΔΣ]?.'*)([a-z0-9,]{1,6})('*)", symbol)
    return (
        f"{found[1]}{found[3]}_{{{found[2]}}}" if found and len(symbol) > 1 + (symbol[0] in "ΔΣ") else symbol
    )


def display(series: Series, held: Mapping[Cell, Remark]) -> Fields:
    """Returns the fields that say how a series is shown in a report."""
    if series.role == "switch":
        return {"about": in_both_languages("switch")}
    label, cells = series.label, [each for each in series.cells if each]
    has_entry = label.entry and not series.block
    about = unmarked(label.description) + (f" ({label.entry})" if has_entry and label.description else "")
    if not series.cases and (reason := held.get(series.first)):
        notes = {lang: remark("held", reason=reason.text(lang)).text(lang) for lang in LANGUAGES}
        about = flow({lang: scalar(f"{about} {note}".lstrip()) for lang, note in notes.items()})
    else:
        about = (
            scalar(about)
            if about and series.role != "note" and not (series.block and about == series.name)
            else ""
        )
    return {
        "unit": scalar(unit_text(series.unit)) if series.unit and series.has_unit else "",
        "symbol": "" if series.role not in ("", "gathered") or has_entry else _symbol(series),
        "about": about,
        "decimals": _decimals(series.first) if series.cases else "",
        "ref": scalar(cells[0].address + (f":{cells[-1].coordinate}" if cells[1:] else "")),
    }
