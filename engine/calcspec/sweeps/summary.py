"""This module holds what is kept of all the rows of a sweep: counts, the first bad rows, and the governing case of each check."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from calcspec.diagnostics import CalcError
from calcspec.evaluate.failures import in_words
from calcspec.evaluate.sweep.cases import NumberColumn
from calcspec.evaluate.sweep.outputs import NG, NOT_MADE, OVERALL, Judged, SweptCases, governing_row
from calcspec.sweeps.batch import Batch, cause

MOST_BAD_ROWS_KEPT = 1000


class RowPlace(NamedTuple):
    """`row` counts the cases from 1, and `line` is the case's line in the table."""

    row: int
    line: int | None
    case: str


def place_of(batch: Batch, row: int, rows_before: int) -> RowPlace:
    """Names a case by one label and by the inputs that no table gave. Without a label, all its inputs name it."""
    labels = [text for texts in batch.labels.values() if (text := texts[row])]
    words = sorted(labels, key=str.isdigit)[:1]
    is_labelled = bool(words)
    for name, column in batch.cases.columns.items():
        if name in batch.written:
            text = "" if is_labelled else batch.written[name][row]
            if isinstance(column, NumberColumn) and text and not math.isnan(column.values[row]):
                text = in_words(column.unit.to_si(float(column.values[row])), column.unit, 12)
        elif isinstance(column, NumberColumn):
            text = in_words(column.unit.to_si(float(column.values[row])), column.unit, 12)
        else:
            text = column.names[column.codes[row]]
        words += [f"{name} = {text}"] if text else []
    case = ", ".join(words[:6]) + ", …" * (len(words) > 6)
    return RowPlace(rows_before + row + 1, batch.lines[row] if batch.lines else None, case)


@dataclass
class ClaimSummary:
    judged: Judged
    made: int = 0
    failing: int = 0
    worst: tuple[bool, float] = (False, -math.inf)
    place: RowPlace | None = None

    @property
    def ratio(self) -> float | None:
        return self.worst[1] if self.judged.claim.kind == "checks" and self.worst[1] > -math.inf else None

    def as_json(self) -> dict[str, Any]:
        return {
            "ok": not self.failing if self.made else None,
            "ratio": self.ratio,
            "made": self.made,
            "failing": self.failing,
            "governing": self.place._asdict() if self.place else None,
        }


@dataclass
class Summary:
    claims: list[ClaimSummary]
    lang: str = "en"
    rows: int = 0
    passed: int = 0
    bad: int = 0
    warned: int = 0
    verdicts: dict[str, int] = field(default_factory=lambda: dict.fromkeys(OVERALL, 0))
    awaited: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """These are the inputs that each check or limit waits on, in the first row in which it does."""
    bad_rows: list[tuple[RowPlace, CalcError]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def add(self, batch: Batch, swept: SweptCases) -> None:
        for summary, (judged, verdicts, ratios) in zip(self.claims, swept.verdicts(), strict=True):
            summary.made += int((verdicts != NOT_MADE).sum())
            summary.failing += int((verdicts == NG).sum())
            row = governing_row(verdicts, ratios)
            if row is not None and (judged.claim.kind == "checks" or verdicts[row] == NG):
                ratio = float(ratios[row])
                worst = bool(verdicts[row] == NG), -math.inf if math.isnan(ratio) else ratio
                if summary.place is None or worst > summary.worst:
                    summary.worst, summary.place = worst, place_of(batch, row, self.rows)
        for row in sorted(swept.faults)[: MOST_BAD_ROWS_KEPT - len(self.bad_rows)]:
            self.bad_rows.append((place_of(batch, row, self.rows), swept.faults[row]))
        self.rows += swept.count
        self.passed += int(swept.ok().sum())
        self.bad += len(swept.faults)
        overall = swept.overall()
        for code, verdict in enumerate(OVERALL):
            self.verdicts[verdict] += int((overall == code).sum())
        for each, rows in swept.reservations():
            self.warned += len(rows) if each.warnings else 0
            self.awaited = dict(each.not_made) | self.awaited

    @property
    def verdict(self) -> str:
        """Returns the verdict of all the rows together. A row that could not be computed has not been checked."""
        if self.verdicts["NG"]:
            return "NG"
        if self.verdicts["incomplete"] or self.bad:
            return "incomplete"
        return "OK" if self.verdicts["OK"] else "none"

    def _claim_verdict(self, each: ClaimSummary, words: Mapping[str, str]) -> str:
        if each.failing:
            return "NG"
        if each.judged.path in self.awaited:
            return words["not_made"]
        return "OK" if each.made else words["not_applicable"]

    def claim_rows(self, words: Mapping[str, str]) -> list[list[float | str]]:
        """Returns the rows of the workbook's sheet of checks. A case's row there is its number plus one, for the header."""
        return [
            [
                each.judged.path,
                words[f"sweep_{each.judged.claim.kind}"],
                each.judged.claim.display.about.text(self.lang),
                self._claim_verdict(each, words),
                "" if each.ratio is None else each.ratio,
                each.failing,
                each.made,
                each.place.row + 1 if each.place else "",
                each.place.case if each.place else "",
            ]
            for each in self.claims
        ]

    def as_json(self) -> dict[str, Any]:
        claims = {
            kind: {each.judged.path: each.as_json() for each in self.claims if each.judged.claim.kind == kind}
            for kind in ("checks", "limits")
        }
        counts = {"rows": self.rows, "passed": self.passed, "failed": self.rows - self.passed - self.bad}
        errors = [place._asdict() | {"message": cause(error)} for place, error in self.bad_rows]
        return {
            "ok": self.passed == self.rows,
            "verdict": self.verdict,
            "verdicts": {verdict: self.verdicts[verdict] for verdict in OVERALL[:-1]},
            **counts,
            "bad": self.bad,
            **claims,
            "errors": errors,
            "notes": self.notes,
        }
