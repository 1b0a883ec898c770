"""This module writes a claim's verdict in words and numbers."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress

from calcspec.diagnostics import CalcError
from calcspec.evaluate.observations import Comparison, Point
from calcspec.evaluate.trace import Verdict
from calcspec.formula import arithmetic, tree
from calcspec.formula.evaluator import Locals
from calcspec.formula.values import Array
from calcspec.lazy import lazy_pattern
from calcspec.numbers import MOST_DIGITS, Rounded, number_text, rounded
from calcspec.render import document
from calcspec.render.builder.context import ReportContext
from calcspec.render.builder.expansion import Decision
from calcspec.render.builder.formula_scope import FormulaScope
from calcspec.render.builder.governing import deciding
from calcspec.render.builder.names_of_places import entry_name, point_name, variable_names
from calcspec.render.builder.origins import reads
from calcspec.render.builder.substitution import figures_box
from calcspec.render.builder.working import (
    OPPOSITE,
    decided,
    facts,
    is_literal,
    ordered_figures,
    point_box,
)
from calcspec.render.document import Maths, Rich
from calcspec.render.maths.boxes import Box
from calcspec.render.maths.layout import relation_sign
from calcspec.render.maths.rows import EQUALS, row
from calcspec.render.maths.symbols import unit_box
from calcspec.render.maths.widths import width
from calcspec.spec.model import Claim
from calcspec.units import PURE

_RATIO_DECIMALS = 3
_MOST_PLACES = 12
_WIDEST_SIDE = 9.0
_WIDEST_OUTCOME, _NARROW_UNIT = 16.0, 2.5
"""To fit its cell, a wider comparison has its unit only on the right. A narrow unit would save too little."""
_INDICES = lazy_pattern(r"\[[^]]*\]")


def check_name(verdict: Verdict) -> str:
    return f"check:{verdict.path}"


def grouped(verdicts: Iterable[Verdict]) -> list[list[Verdict]]:
    """The verdicts that the runs of one `use` with `for` have on one claim belong together."""
    groups: dict[tuple[str, str], list[Verdict]] = {}
    for verdict in verdicts:
        groups.setdefault((verdict.claim.kind, _INDICES.sub("", verdict.path)), []).append(verdict)
    return list(groups.values())


def claim_title(report: ReportContext, verdict: Verdict) -> str:
    return report.titles.within(verdict.run, report.line(verdict.claim.display.about) or verdict.claim.name)


def claim_scope(
    report: ReportContext, verdict: Verdict, point: Point | None = None, at: Comparison | None = None
) -> FormulaScope:
    """Returns the scope at a point of the claim's ranges and, between arrays, at the entry that `at` compares."""
    scope = FormulaScope(report, verdict.run, dict.fromkeys(loop.variable for loop in verdict.claim.loops))
    if point is None:
        return scope
    scope = scope.inside(point.local)
    with suppress(CalcError):
        loops = [loop for loop in verdict.claim.loops if loop.variable in verdict.claim.continuous]
        scope.units = {loop.variable: scope.unit(loop.high) for loop in loops}
        if at and at.index:
            starts = [value.start for value in map(scope.whole, at.sides) if isinstance(value, Array)]
            start = next((each for each in starts if set(each) != {1}), starts[0])
            scope.position = tuple(index - first for index, first in zip(at.index, start, strict=True))
    return scope


def condition_of(report: ReportContext, verdict: Verdict) -> Maths:
    return Maths(claim_scope(report, verdict).in_text().kept_box(verdict.claim.that))


def condition_with_values(report: ReportContext, verdict: Verdict) -> Rich:
    return report.listed([condition_of(report, verdict), values_of(report, verdict)], "semicolon")


def names_at(report: ReportContext, verdict: Verdict, point: Point) -> dict[str, str]:
    return variable_names(report, verdict.run, *_counted(verdict, point))


def _counted(verdict: Verdict, point: Point) -> tuple[list[tree.Loop], list[tree.Node], Locals]:
    """Returns the claim's counted ranges, its formulas, and where the point stands in those ranges."""
    claim = verdict.claim
    loops = [each for each in claim.loops if each.variable not in claim.continuous]
    local = {name: at for name, at in point.local.items() if name not in claim.continuous}
    return loops, list(filter(None, (claim.that, claim.when))), local


def failing_names(report: ReportContext, verdict: Verdict) -> list[tuple[str, bool]]:
    """Returns each point of its ranges at which a claim fails, and whether that has a name or only a number."""
    failing = (each for each in verdict.points if not each.ok and each.local)
    return [point_name(report, verdict.run, *_counted(verdict, each)) for each in failing]


def failing_rows(report: ReportContext, group: Sequence[Verdict]) -> Rich:
    """Returns where else a check fails, so that its worst place does not hide the others."""
    places = [report.titles.run_label(each.run) for each in group if each.ok is False and each.run.local]
    if len(group) == 1 and group[0].ok is False:
        places = [name for name, _ in failing_names(report, group[0])] or group[0].failing
    if len(places) < 2:
        return ()
    return report.rich("failing_at", count=str(len(places)), places=report.items(places, _MOST_PLACES))


def governing_condition(report: ReportContext, verdict: Verdict) -> Rich:
    """Returns the comparison that decides a check, led by the meaning of what is compared."""
    point = verdict.worst
    comparison = deciding(point) if point else None
    if not point or not comparison or not is_numeric(comparison) or comparison.ok != point.ok:
        return condition_with_values(report, verdict)
    scope = claim_scope(report, verdict, point, comparison).in_text()
    # The meaning stands just before the left side, so it is read as the name of that side.
    subject = tree.ungrouped(comparison.sides[is_literal(comparison.sides[0], comparison.unit)])
    if isinstance(subject, tree.Call) and len(subject.arguments) == 1:
        subject = subject.arguments[0]
    entry = scope.entry(subject)
    title = report.titles.of(entry) if entry else ""
    # The row's title names the place, so the symbols need no indices for it.
    is_placed = bool(point.local) or is_about_one_row(verdict.claim)
    sides = [without_indices(side) if isinstance(side, tree.Index) else side for side in comparison.sides]
    rows = {part.indices for side in sides for part in tree.walk(side) if isinstance(part, tree.Index)}
    if is_placed and len(rows) == 1:
        sides = list(map(without_indices, sides))
    names = [short_box(scope, side) for side in sides]
    box = outcome_box(scope, comparison, names)
    if width(box) > _WIDEST_OUTCOME and width(unit_box(comparison.unit)) > _NARROW_UNIT:
        box = outcome_box(scope, comparison, names, unit_once=True)
    return report.listed(
        ["" if title == report.line(verdict.claim.display.about) else title, Maths(box)], "gap"
    )


def why_not_applied(report: ReportContext, verdict: Verdict) -> Rich:
    when = verdict.claim.when
    if not when or reads(when, [loop.variable for loop in verdict.claim.loops]):
        return ()
    reasons = decided([Decision(FormulaScope(report, verdict.run), when, False)], "branch_because")
    return report.sentences(each.content for each in reasons)


def point_of(report: ReportContext, verdict: Verdict) -> Rich:
    """Returns where a claim over a range or between arrays is at its worst."""
    point = verdict.worst
    if point is None:
        return ()
    comparison = deciding(point)
    scope, claim = claim_scope(report, verdict, point), verdict.claim
    measured = {name: at for name, at in point.local.items() if name in claim.continuous}
    parts: list[str | Rich] = [point_name(report, verdict.run, *_counted(verdict, point))[0]]
    parts.append((Maths(point_box(scope.inside(measured))),) if measured else ())
    if comparison and comparison.index:
        compared = tree.Compare(comparison.sides, (comparison.sign,))
        parts.append(entry_name(report, verdict.run, compared, comparison.index))
    return report.listed([*parts, report.line(claim.place)])


def values_of(report: ReportContext, verdict: Verdict) -> Rich:
    """Returns the numbers that settle the claim at its worst point."""
    point = verdict.worst
    if point is None:
        return ()
    comparison = deciding(point)
    scope = claim_scope(report, verdict, point, comparison)
    known = facts(scope, verdict.claim.that)
    if not known and comparison and is_numeric(comparison):
        known = (Maths(outcome_box(scope, comparison)),)
    where = point_of(report, verdict)
    return report.rich("bracketed", text=known, note=where) if where and known else known


def is_numeric(comparison: Comparison | None) -> bool:
    return comparison is not None and all(isinstance(value, float | complex) for value in comparison.values)


def short_box(scope: FormulaScope, side: tree.Node) -> Box | None:
    """Returns the formula of a side, unless it is too long to stand before its value."""
    box = scope.box(side)
    return box if width(box) <= _WIDEST_SIDE else None


def is_about_one_row(claim: Claim) -> bool:
    """Returns whether the claim has several comparisons in the same named row, which its title then names."""
    rows = [
        tuple(map(tree.as_written, part.indices))
        for part in tree.walk(claim.that)
        if isinstance(part, tree.Index)
    ]
    is_named = all(index.startswith(("'", '"')) for each in rows for index in each)
    return bool(claim.display.about) and len(rows) > 2 and is_named and len(set(rows)) == 1


def without_indices(node: tree.Node) -> tree.Node:
    return node.base if isinstance(node, tree.Index) else tree.rebuild(node, without_indices)


def outcome_box(
    scope: FormulaScope,
    comparison: Comparison,
    names: Sequence[Box | None] = (None, None),
    unit_once: bool = False,
) -> Box:
    """Returns both sides, with the sign that is true of them. Each follows what `names` has for it."""
    printed = ordered_figures(scope, comparison.sides, comparison.values, comparison.unit)
    sides: list[Box] = []
    for side, name, number in zip(comparison.sides, names, printed, strict=True):
        value = figures_box(number, PURE if unit_once and not sides else comparison.unit)
        is_named = name and not is_literal(side, comparison.unit)
        sides.append(row(name, EQUALS, value) if name and is_named and name != value else value)
    sign = relation_sign(comparison.sign if comparison.ok else OPPOSITE[comparison.sign], scope.report.lang)
    return row(sides[0], sign, sides[1])


def ratio_figures(ratio: float) -> Rounded:
    """Writes the ratio with enough digits to show on which side of 1 it lies."""
    if not math.isfinite(ratio) or (ratio and not 0.0095 <= abs(ratio) < 1000):
        return rounded(ratio, digits=2 if abs(ratio) < 1 else None)
    shown = (rounded(ratio, decimals=decimals) for decimals in range(_RATIO_DECIMALS, MOST_DIGITS))
    return next(each for each in shown if each.value != 1 or arithmetic.compare("==", ratio, 1.0))


def ratio_text(ratio: float | None) -> str:
    return "" if ratio is None else number_text([ratio_figures(ratio)])


def ok_or_ng(report: ReportContext, ok: bool) -> document.VerdictText:
    return document.VerdictText(report.words["ok" if ok else "ng"], ok)


def why_no_verdict(report: ReportContext, verdict: Verdict) -> str:
    """The text is empty for a claim that was made."""
    return report.words["not_made" if verdict.awaits else "not_applicable"] if verdict.ok is None else ""
