"""This module answers each edit: first with the numbers, then with the sketch, and last with the report's page."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from contextlib import suppress
from hashlib import sha256

from calcspec.desk import Data
from calcspec.desk.document import OpenDocument
from calcspec.desk.faults import faults_data
from calcspec.desk.folder import stamp_of
from calcspec.desk.form import form_of, present_numbers, row_options, values_of
from calcspec.desk.needed_fields import needs_of
from calcspec.desk.tables import file_tables
from calcspec.desk.verdicts import verdict_summary
from calcspec.diagnostics import CalcError, Faults
from calcspec.evaluate.calculation import evaluate
from calcspec.evaluate.trace import Trace
from calcspec.exhibits import Drawing
from calcspec.render.figures import picture
from calcspec.render.opening_sketch import opening_sketch
from calcspec.reporting import Report
from calcspec.spec.model import Supplied
from calcspec.target import Target

PAUSE: Data = {"kind": "pause"}
"""This asks the worker to wait a moment, since the next keystroke would make what follows useless."""


def calculate(request: Data) -> Iterator[Data]:
    document, lang = OpenDocument.of(request), request["lang"]
    try:
        target = document.target
    except CalcError as error:
        faults = faults_data(error.diagnostics, lang, document)
        yield {"kind": "unreadable", "isSpec": document.is_spec, "faults": faults}
        return
    plan, found = target.plan, Faults()
    form = form_of(target.declared_plan or plan, lang)
    digest = sha256(json.dumps(form).encode()).hexdigest()[:16]
    # The form comes before the numbers, so that a slow method can be typed into at once.
    yield {
        "kind": "form",
        "isSpec": document.is_spec,
        "digest": digest,
        "form": None if digest == request.get("digest") else form,
        **values_of(document),
    }
    read = target.readable(found)
    stamps = {path.as_posix(): stamp_of(path) for path in target.files}
    supplied, trace = {name: each for name, each in read.items() if each}, None
    if not found.found:
        with found.gather():
            trace = target.illustrated(evaluate(plan, supplied, target.place))
    yield (_numbers(trace, lang) if trace else _obstacles(document, read, found, lang)) | {
        "title": (trace.plan if trace else plan).spec.title.text(lang),
        "files": stamps,
    }
    yield {
        "kind": "rows",
        "options": row_options(plan, read),
        "tables": file_tables(target, read, lang),
        "numbers": present_numbers(target.declared_plan or plan, supplied, trace),
    }
    if trace:
        yield {"kind": "sketch", "svg": _sketch(trace, lang)}
        yield PAUSE
        yield _page(trace, target, lang)
    elif len(supplied) == len(read):
        with suppress(CalcError):
            if svg := opening_sketch(plan, supplied, lang):
                yield {"kind": "sketch", "svg": svg.decode("utf-8")}


def saved_text(request: Data) -> Iterator[Data]:
    yield {"kind": "text", "text": OpenDocument.of(request).saved_text}


def _numbers(trace: Trace, lang: str) -> Data:
    awaited = {name for inputs in trace.not_made.values() for name in inputs}
    return {"kind": "numbers", "asked": sorted(trace.asked | awaited), **verdict_summary(trace, lang)}


def _obstacles(document: OpenDocument, read: Mapping[str, Supplied | None], found: Faults, lang: str) -> Data:
    needs = needs_of(document.target.plan, read)
    # The form marks the missing fields, and the command line's advice on them would mislead.
    others = [
        each for each in found.found if not (needs.missing and each.message.startswith("missing input"))
    ]
    faults = faults_data(others, lang, document)
    return {"kind": "obstacles", "faults": faults, "missing": needs.missing, "asked": sorted(needs.asked)}


def _sketch(trace: Trace, lang: str) -> str:
    shown = trace.top.opening_figure
    if shown and isinstance(drawing := shown.content, Drawing):
        return picture(drawing, lang, "svg").decode("utf-8")
    return ""


def _page(trace: Trace, target: Target, lang: str) -> Data:
    html = Report(trace, target.project, lang).output("html").content.decode("utf-8")
    return {"kind": "page", "html": html, "fingerprint": trace.fingerprint}
