"""This module tells the page where to show each diagnostic: at a field, at a cell, or underlined in the editor."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace

from calcspec.desk import Data
from calcspec.desk.document import OpenDocument
from calcspec.diagnostics import Diagnostic, Span
from calcspec.spec.nodes import Item, Mapping, Sequence

_OF_INPUT = re.compile(r"input `([^`]+)`: ")
_MOST_FAULTS = 100


def faults_data(
    diagnostics: Iterable[Diagnostic], lang: str, document: OpenDocument | None = None
) -> list[Data]:
    return [_fault(each, lang, document) for each in list(diagnostics)[:_MOST_FAULTS]]


def _fault(diagnostic: Diagnostic, lang: str, document: OpenDocument | None) -> Data:
    data: Data = {"severity": diagnostic.severity}
    if document and (named := _OF_INPUT.match(diagnostic.message)):
        data["input"] = named[1]
        diagnostic = replace(diagnostic, message=diagnostic.message[named.end() :])
    diagnostic = diagnostic.in_language(lang)
    data |= {"message": diagnostic.message, "hint": diagnostic.hint}
    if not diagnostic.labels:
        return data
    span = diagnostic.labels[0].span
    # The case is read only if it has been made already, since making it may be what failed.
    case = vars(document).get("case") if document else None
    if document and span.source == case:
        data |= _place_in_form(document.case_root, span)
    if "input" not in data or span.source != case:
        data |= {"file": span.source.name, "line": span.line}
    if document:
        own = (label for label in diagnostic.labels if label.span.source == document.source)
        data["marks"] = [[_units(span, span.start), _units(span, span.end), note] for span, note in own]
    return data


def _units(span: Span, offset: int) -> int:
    """Converts an offset for JavaScript, which counts a character beyond U+FFFF as two."""
    return len(span.source.text[:offset].encode("utf-16-le", "surrogatepass")) // 2


def _place_in_form(root: Item, span: Span) -> Data:
    inputs = root.get("inputs") if isinstance(root, Mapping) else None
    name = _key_at(inputs, span)
    if not name or not isinstance(inputs, Mapping):
        return {}
    value = inputs.get(name)
    rows = value.get("value") if isinstance(value, Mapping) else value
    for number, row in enumerate(rows.items if isinstance(rows, Sequence) else ()):
        if isinstance(row, Mapping) and row.span and row.span.start <= span.start < row.span.end:
            return {"input": name, "row": number, "column": "" if span == row.span else _key_at(row, span)}
    return {"input": name}


def _key_at(mapping: Item | None, span: Span) -> str:
    entries = mapping.entries() if isinstance(mapping, Mapping) else []
    for key, item in reversed(entries):
        if key.span and item.span and key.span.start <= span.start <= item.span.end:
            return key.text
    return ""
