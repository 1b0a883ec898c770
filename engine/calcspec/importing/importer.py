"""This module turns a workbook into a spec, and gives an account of what became of each cell."""

from __future__ import annotations

import gc
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, NamedTuple

from calcspec import limits
from calcspec.diagnostics import fault
from calcspec.files.book import Book, Cell
from calcspec.files.xlsx import read_book
from calcspec.formula.depth import DeepStack
from calcspec.garbage import NEVER, collecting_seldom
from calcspec.importing.cycles import settle_cycles
from calcspec.importing.dimensioning import Dimensioning
from calcspec.importing.drafting import Draft
from calcspec.importing.findings import PatternSlips
from calcspec.importing.graph import CellGraph
from calcspec.importing.model import Decisions
from calcspec.importing.reading.labels import SheetLabels
from calcspec.importing.remarks import Remark, remark
from calcspec.importing.verifying import TrialRun
from calcspec.importing.writing import SpecWriter

_MOST_DRAFTS = 30
_MOST_LISTED = 5


class CellOutcome(NamedTuple):
    """This says what became of one cell."""

    name: str
    """This is the name as `explain` takes it. That value, in its unit, is the value of the cell."""
    status: Literal["input", "formula", "held"]
    is_number: bool
    reason: Remark | None = None
    solved: float | None = None
    """This is the value in the spec, if it differs from the saved one because Excel had not finished a loop."""


class CellFinding(NamedTuple):
    cell: str
    remark: Remark


@dataclass(frozen=True)
class ImportedBook:
    spec: str
    cells: dict[str, CellOutcome]
    """The keys are addresses such as `Sheet!B7`."""
    findings: list[CellFinding]
    left_out: dict[str, Remark]
    """These are the formulas and numbers that the spec does not have, each with the reason."""

    def numbers(self, status: str) -> int:
        return sum(each.is_number and each.status == status for each in self.cells.values())

    def summary(self, lang: str = "en") -> list[str]:
        """Returns lines that say how much was translated, and which cells were held or left out for each reason."""
        translated, held = self.numbers("formula"), self.numbers("held")
        share = f"{100 * translated // (translated + held) if translated + held else 100}"
        unsettled = sum(each.solved is not None for each in self.cells.values())
        counts = {
            "translated": f"{translated:,}",
            "all": f"{translated + held:,}",
            "unsettled": f"{unsettled:,}",
        }
        lines = [remark("summary_unsettled" if unsettled else "summary", share=share, **counts).text(lang)]
        reasons = {address: each.reason for address, each in self.cells.items() if each.reason}
        for kind, remarks in (("held_cells", reasons), ("left_out", self.left_out)):
            cells = defaultdict(list)
            for address, reason in remarks.items():
                cells[reason.text(lang)].append(address)
            lines += [
                remark(kind, cells=_listed(each, lang), reason=text).text(lang)
                for text, each in cells.items()
            ]
        return lines

    def finding_lines(self, lang: str = "en") -> list[str]:
        return [f"{each.cell}: {each.remark.text(lang)}" for each in self.findings]

    def as_json(self, lang: str = "en") -> dict[str, object]:
        return {
            "cells": {
                address: {"name": name, "status": status}
                | ({"reason": reason.text(lang)} if reason else {})
                | ({} if solved is None else {"solved": solved})
                for address, (name, status, _, reason, solved) in self.cells.items()
            },
            "findings": [
                {"cell": cell, "kind": each.kind, "message": each.text(lang)} for cell, each in self.findings
            ],
            "left_out": {address: reason.text(lang) for address, reason in self.left_out.items()},
        }


def _listed(addresses: list[str], lang: str) -> str:
    first, more = ", ".join(addresses[:_MOST_LISTED]), len(addresses) - _MOST_LISTED
    return remark("more", cells=first, count=f"{more:,}").text(lang) if more > 0 else first


def import_book(path: Path) -> ImportedBook:
    """Raises CalcError if the book cannot be used."""
    with DeepStack(), collecting_seldom(NEVER):
        return translate_book(read_book(path))


def translate_book(book: Book) -> ImportedBook:
    """Writes a spec and runs it until it agrees with the book. Each trial makes the next draft more cautious."""
    _require_calculation(book)
    book.sheets |= book.linked
    graph = CellGraph(book)
    labels = {title: SheetLabels(book, sheet) for title, sheet in book.sheets.items()}
    decisions = Decisions(dict(graph.untranslatable))
    for attempt in range(_MOST_DRAFTS + 2):
        if attempt == _MOST_DRAFTS:
            decisions.held = dict.fromkeys(graph.shapes, remark("too_large")) | decisions.held
        if imported := _attempt(graph, labels, decisions):
            if len(imported.spec.encode("utf-8")) > limits.SPEC_BYTES:
                break
            return imported
        gc.collect(0)  # The draft that failed is garbage.
    raise fault(
        f"{book.name} is too large: its spec would pass the limits of a spec",
        hint="copy the sheets of the calculation to a workbook of their own",
    )


def _attempt(
    graph: CellGraph, labels: Mapping[str, SheetLabels], decisions: Decisions
) -> ImportedBook | None:
    """Makes one draft and tries it. Returns None if that led to new decisions, so that another draft is needed."""
    count = decisions.count()
    draft = Draft(graph, labels, decisions)
    if decisions.count() > count or not settle_cycles(draft):
        return None
    if not draft.series:
        raise fault(
            f"{graph.book.name} has no formula that gives a number", hint="check that this is the right file"
        )
    units = Dimensioning(draft)
    writer = SpecWriter(draft, units)
    if decisions.count() > count or not (trial := TrialRun(writer)).is_good:
        return None
    text = writer.text() + writer.example(trial.tolerance, trial.margins, trial.checks_made)
    return _account(text, draft, trial.unsettled, [*PatternSlips(graph).findings(), *units.findings()])


def _require_calculation(book: Book) -> None:
    values = [cell.value for cell in book.cells() if cell.formula]
    if values and all(each is None or (not each and not book.is_calculated) for each in values):
        raise fault(
            f"the formulas of {book.name} have no saved results to be compared with",
            hint="open the workbook in Excel or LibreOffice, recalculate it and save it",
        )


def _account(
    text: str, draft: Draft, unsettled: Mapping[Cell, float], found: list[tuple[Cell, Remark]]
) -> ImportedBook:
    cells, left_out = {}, {}
    book = draft.graph.book
    for cell in (each for each in book.cells() if each.sheet not in book.linked):
        home = draft.typed.get(cell) or draft.homes.get(cell)
        if home and home.series in draft.operands:
            series = home.series
            if isinstance(cell.value, str) and series.kind == "number":
                series = draft.notes.get(series, series)
            if cell.value == "" or (isinstance(cell.value, str) and series.kind == "number"):
                continue
            reason = draft.held.get(cell)
            status: Literal["input", "formula", "held"] = (
                "held" if reason else "formula" if cell.formula else "input"
            )
            cells[cell.address] = CellOutcome(
                series.address(home.place), status, cell.is_number, reason, unsettled.get(cell)
            )
        elif cell.is_number or (cell.formula and cell.value != ""):
            is_error = draft.graph.state(cell).kind == "error"
            left_out[cell.address] = remark("unsaved" if is_error else "words" if cell.formula else "unread")
    found += [(cell, reason) for cell, reason in draft.held.items() if reason.kind in ("stale", "other_kind")]
    if first := next((cell for cell in draft.graph.order if cell in draft.graph.loops), None):
        found.append((first, remark("circular", count=len(draft.graph.loops))))
    if saved := {cell: cell.value for cell in unsettled if isinstance(cell.value, float)}:
        worst = max(saved, key=lambda cell: abs(unsettled[cell] - saved[cell]) / (abs(saved[cell]) or 1))
        found.append((worst, remark("unfinished", saved=saved[worst], found=unsettled[worst])))
    return ImportedBook(text, cells, list(_in_order(draft.graph, found)), left_out)


def _in_order(graph: CellGraph, found: Iterable[tuple[Cell, Remark]]) -> Iterator[CellFinding]:
    """Yields the findings in reading order. A wrong unit in a filled formula is reported once, and not in each row."""
    sheets, seen = list(graph.book.sheets), Counter[object]()
    for cell, each in sorted(
        found, key=lambda entry: (sheets.index(entry[0].sheet), entry[0].row, entry[0].column)
    ):
        seen[key := (graph.shapes.get(cell), each) if each.kind.startswith("unit") else (cell, each)] += 1
        if seen[key] == 1:
            yield CellFinding(cell.address, each)
