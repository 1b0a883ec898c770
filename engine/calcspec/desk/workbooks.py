"""This module holds the job that turns a dropped workbook into a spec."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from calcspec.desk import Data
from calcspec.importing.importer import import_book


def import_workbook(request: Data) -> Iterator[Data]:
    imported, lang = import_book(Path(request["book"])), request["lang"]
    summary = "\n".join([*imported.summary(lang), *imported.finding_lines(lang)])
    yield {"kind": "text", "text": imported.spec, "summary": summary}
