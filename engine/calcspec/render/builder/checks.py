"""This module writes the design checks, each with both its sides, and the requirements and limits in brief."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import partial

from calcspec.evaluate.observations import Comparison, Point
from calcspec.evaluate.row_labels import names_along
from calcspec.evaluate.trace import Run, Verdict
from calcspec.formula import arithmetic, tree
from calcspec.formula.constants import is_zero
from calcspec.formula.values import Array, Value, as_array, as_float
from calcspec.render.builder.arrays import range_box
from calcspec.render.builder.context import ReportContext
from calcspec.render.builder.formula_scope import FormulaScope, if_computable
from calcspec.render.builder.governing import deciding, severity
from calcspec.render.builder.names_of_places import entry_name
from calcspec.render.builder.naming import own_symbol
from calcspec.render.builder.origins import is_copy, reads
from calcspec.render.builder.outline import OutlinePart
from calcspec.render.builder.remarks import accuracy_remarks
from calcspec.render.builder.settings import inputs_by_name
from calcspec.render.builder.substitution import figures_box
from calcspec.render.builder.tables import (
    ValueColumn,
    column_head,
    index_series,
    tabulated,
    text_table,
)
from calcspec.render.builder.verdicts import (
    check_name,
    claim_scope,
    claim_title,
    condition_with_values,
    grouped,
    is_about_one_row,
    is_numeric,
    names_at,
    ok_or_ng,
    outcome_box,
    point_of,
    ratio_figures,
    ratio_text,
    short_box,
    values_of,
    why_no_verdict,
    why_not_applied,
    without_indices,
)
from calcspec.render.builder.working import (
    distinct,
    facts,
    is_literal,
    ordered_figures,
    working,
)
from calcspec.render.document import Block, EquationBlock, Link, Maths, Paragraph, Rich, Strong, VerdictText
from calcspec.render.maths.boxes import Box, Fence, Words
from calcspec.render.maths.breaking import arrange
from calcspec.render.maths.rows import COMMA, EQUALS, INDENT, joined, row, unnamed
from calcspec.render.maths.symbols import symbol_box
from calcspec.render.maths.widths import width
from calcspec.units import PURE

_MOST_REPEATS = 5
_MOST_FAILURES_KEPT = 20
_WIDEST_WORKING = 9.0


def checks_chapter(report: ReportContext, root: OutlinePart) -> None:
    """A check that many runs make is shown in full for the worst run, with one table of them all."""
    part = root.part(report.words["chapter_checks"])
    for group in grouped(each for each in report.trace.claims("checks") if report.wants(check_name(each))):
        worst = max(group, key=severity)
        for verdict in (worst, *(each for each in group if each is not worst)):
            claim, is_worst = verdict.claim, verdict is worst
            departs = (report.departures,) if claim.display.erratum else ()
            source = report.listed(
                [report.citations.of_ref(verdict.run.plan, claim.display.ref), departs], "semicolon"
            )
            write = partial(_check, report, verdict, group if is_worst else ())
            is_shown = report.only is not None or (is_worst and verdict.ok is not None)
            home = part if is_shown else part.at("listing")
            title, origins = claim_title(report, verdict), _origins(report, verdict)
            root.outline.repetition.checked.update(link.anchor for link in origins)
            label = home.step(check_name(verdict), title, write, (), source, [verdict], origins=origins)
            report.places.add_to_step(check_name(verdict), label)


def validity_chapter(report: ReportContext, root: OutlinePart) -> None:
    """A case that is reported has met every requirement, so those are only listed."""
    if report.only is not None:
        return
    part = root.part(report.words["chapter_validity"])
    for kind, key in (("limits", "limits"), ("requirements", "requires")):
        if verdicts := report.trace.claims(key):
            is_shown = kind == "limits" and any(each.ok is not None for each in verdicts)
            home = part if is_shown else part.at("listing")
            write = partial(_in_brief, report, verdicts)
            report.places.add_to_step(
                f"{kind}:", home.step(f"{kind}:", report.words[kind], write, verdicts=verdicts)
            )


def _check(report: ReportContext, verdict: Verdict, group: Sequence[Verdict]) -> Iterator[Block]:
    claim, scope, point = verdict.claim, claim_scope(report, verdict), verdict.worst
    keys = verdict.run.plan.row_keys.of_claim(claim)
    ranges = joined(
        range_box(scope, loop, loop.variable in claim.continuous, keys.get(loop.variable, ""))
        for loop in claim.loops
    )
    if not (
        point
        and (point.ok or is_about_one_row(claim))
        and _is_plain(claim.that, point.ok)
        and not claim.loops
        and all(map(is_numeric, point.comparisons))
    ):
        stated = scope.box(without_indices(claim.that) if is_about_one_row(claim) else claim.that)
        yield EquationBlock(arrange(None, [row(stated, INDENT, Fence(ranges)) if claim.loops else stated]))
    if verdict.ok is None or point is None:
        yield _skipped(report, verdict)
        return
    if claim.continuous:
        yield report.remark("check_bounded" if verdict.is_bounded else "check_sampled", range=Maths(ranges))
    yield from accuracy_remarks(report, verdict.accuracies)
    where, governs = point_of(report, verdict), _governing_side(report, verdict, point)
    if where and not governs:
        yield report.remark("check_worst", point=where)
    yield from _sides(report, verdict, point)
    if governs:
        yield report.remark("check_governs", side=governs, point=where)
    yield Paragraph((Strong(report.words["check_verdict"]), ok_or_ng(report, verdict.ok)))
    if claim.message and not verdict.ok:
        yield from report.paragraphs(claim.message)
    named = report.named_in(verdict.run, [claim.that], frozenset(scope.local))
    yield from report.where(
        [
            report.term(entry)
            for entry in named
            if not report.tiers.is_minor(entry) or reads(without_indices(claim.that), [entry.name])
        ]
    )
    with if_computable:
        yield from (
            _every_run(report, group)
            if group[1:] and report.only is None
            else _every_point(report, verdict, point)
        )


def _origins(report: ReportContext, verdict: Verdict) -> list[Link]:
    """Returns where the numbers that a check compares are printed."""
    point = verdict.worst
    if not point or report.only is not None:
        return []
    sides = (side for each in point.comparisons if not each.index for side in each.sides)
    return [link for side in sides for link in report.places.link_to_picked(verdict.run, side, point.local)]


def _governing_side(report: ReportContext, verdict: Verdict, point: Point) -> Rich:
    """Of several comparisons, the spec's `place` describes only the one that decides. This returns its left side."""
    decisive = deciding(point)
    if not (decisive and verdict.claim.place and point.comparisons[1:]) or verdict.claim.loops:
        return ()
    side = decisive.sides[0]
    symbol = (Maths(claim_scope(report, verdict).in_text().box(without_indices(side))),)
    links = report.places.link_to_picked(verdict.run, side, point.local)
    # A used method has its own symbol for the value, and that is what the reader will find there.
    entries = report.places.governing.picked(verdict.run, side, point.local).entries
    inner = next((each for each in entries if each.run is not verdict.run), None)
    if links and inner and unnamed(own := own_symbol(inner.run.plan, inner.name)) != unnamed(symbol[0].box):
        return report.rich("side_is", side=symbol, source=Maths(own), place=links)
    return report.rich("side_from", side=symbol, place=links) if links else symbol


def _is_plain(node: tree.Node, is_met: bool) -> bool:
    """Returns whether the outcomes of these comparisons state the condition too.

    That is so if all must hold, or if the only alternative to the one that is met is that a value is zero.
    """
    if isinstance(node, tree.Logic) and node.operators[0] == "or":
        first, *others = node.operands
        is_guard = (
            isinstance(first, tree.Compare) and first.operators == ("==",) and is_zero(first.operands[1])
        )
        return is_met and is_guard and len(others) == 1 and _is_plain(others[0], is_met)
    if isinstance(node, tree.Logic):
        return all(_is_plain(each, is_met) for each in node.operands)
    return isinstance(node, tree.Compare)


def _skipped(report: ReportContext, verdict: Verdict) -> Paragraph:
    if verdict.awaits:
        return Paragraph(report.rich("check_awaits", inputs=inputs_by_name(report, verdict.awaits)))
    return Paragraph(report.sentences([report.words["check_skipped"], why_not_applied(report, verdict)]))


def _every_run(report: ReportContext, group: Sequence[Verdict]) -> list[Block]:
    made = [(each, deciding(each.worst)) for each in group if each.worst]
    outcomes = [
        (Maths(outcome_box(claim_scope(report, each, each.worst, found), found)),)
        if found and is_numeric(found)
        else ()
        for each, found in made
    ]
    runs = (_repeated_run(each.run) for each, _ in made)
    columns = [
        ValueColumn((report.words["head_case"],), list(map(report.titles.run_label, runs))),
        ValueColumn((report.words["head_values"],), outcomes),
        ValueColumn((report.words["head_ratio"],), [each.ratio for each, _ in made], write=ratio_text),
        ValueColumn(
            (report.words["head_verdict"],), [(ok_or_ng(report, bool(each.ok)),) for each, _ in made]
        ),
    ]
    return tabulated(report, columns, keep=[place for place, (each, _) in enumerate(made) if not each.ok])


def _repeated_run(run: Run) -> Run:
    """Returns the run itself, or the nearest above it, that a `use` with `for` made."""
    return _repeated_run(run.parent) if run.parent and not run.local else run


def _sides(report: ReportContext, verdict: Verdict, point: Point) -> Iterator[Block]:
    # Where a check is met, the alternatives that it did not need are of no interest.
    needed = [each for each in point.comparisons if each.ok or not point.ok] or point.comparisons
    numeric = [each for each in needed if is_numeric(each)]
    decisive = deciding(point)
    shown: set[Box] = set()
    outcomes = []
    for comparison in numeric:
        scope = claim_scope(report, verdict, point, comparison)
        plainly = without_indices if is_about_one_row(verdict.claim) else scope.resolved
        printed = ordered_figures(scope, comparison.sides, comparison.values, comparison.unit)
        names: list[Box | None] = []
        for side, result in zip(comparison.sides, printed, strict=True):
            box, name = scope.box(plainly(side)), short_box(scope, plainly(side))
            sides, support = working(scope, side, result, comparison.unit)
            if box not in shown and not is_literal(side, comparison.unit):
                # A short side is worked out within the comparison, and any other on a line of its own.
                worked = joined(distinct([box, *sides[:-1]]), EQUALS)
                if support or (width(worked) > _WIDEST_WORKING and (sides[1:] or not is_copy(side))):
                    yield from (EquationBlock(arrange(box, distinct(sides))), *support)
                else:
                    name = worked
            shown.add(box)
            names.append(name)
        outcome = _outcome(scope, comparison, names)
        if decisive and comparison.index not in ((), decisive.index):
            compared = tree.Compare(comparison.sides, (comparison.sign,))
            outcome = row(
                outcome, INDENT, Fence(Words(entry_name(report, verdict.run, compared, comparison.index)))
            )
        outcomes.append(EquationBlock(arrange(None, [outcome])))
    yield from outcomes
    is_told = decisive and is_numeric(decisive) and decisive.ok == point.ok
    if not is_told and (known := facts(claim_scope(report, verdict, point, decisive), verdict.claim.that)):
        yield Paragraph(known, "remark")


def _outcome(scope: FormulaScope, comparison: Comparison, names: Sequence[Box | None]) -> Box:
    """Shows both sides and their ratio."""
    outcome = outcome_box(scope, comparison, names)
    if comparison.ratio is None:
        return outcome
    ratio = figures_box([ratio_figures(comparison.ratio)], PURE)
    return row(outcome, COMMA, INDENT, Words(scope.report.words["check_ratio"]), EQUALS, ratio)


def _demand_first(comparison: Comparison) -> tuple[int, ...]:
    """Returns which side is divided by which to give the ratio."""
    values = comparison.values
    for above, below in ((0, 1), (1, 0))[:: -1 if ">" in comparison.sign else 1]:
        if (
            comparison.ratio is not None
            and values[below]
            and math.isclose(as_float(values[above]) / as_float(values[below]), comparison.ratio)
        ):
            return above, below
    return ()


def _every_point(report: ReportContext, verdict: Verdict, worst: Point) -> list[Block]:
    """Returns the two sides at each point of a range, or at each entry of vectors."""
    comparison = deciding(worst)
    if not comparison or not is_numeric(comparison):
        return []
    scope = claim_scope(report, verdict, worst)
    values: list[tuple[Value, Value]]
    if len(verdict.points) > 1:
        found = [(point, _like(point, comparison)) for point in verdict.points]
        names = [names_at(report, verdict, point) for point in verdict.points]
        indices = [
            ValueColumn((report.words["head_case"],), [each[name] for each in names])
            if all(name in each for each in names)
            else index_series(
                (Maths(symbol_box(name)),), [round(as_float(point.local[name])) for point, _ in found]
            )
            for name in worst.local
        ]
        values = [each.values if each else (None, None) for _, each in found]
        ratios, oks = [point.ratio for point, _ in found], [point.ok for point, _ in found]
    elif len(comparison.index) == 1 and len(worst.comparisons) == 1:
        wholes = [scope.whole(side) for side in comparison.sides]
        array = next(whole for whole in wholes if isinstance(whole, Array))
        keys = verdict.run.plan.row_keys.of_formula(tree.Compare(comparison.sides, (comparison.sign,)))
        rows = names_along(verdict.run.scope, keys[0] if keys else "", array.indices())
        rows = report.titles.row_labels(verdict.run, rows)
        numbers = index_series((report.words["head_row"],), array.indices())
        indices = [ValueColumn((report.words["head_case"],), rows) if len(rows) == len(array) else numbers]
        left, right = (
            list(whole.entries()) if isinstance(whole, Array) else [whole] * len(array) for whole in wholes
        )
        values, order = list(zip(left, right, strict=True)), _demand_first(comparison)
        ratios = [
            as_float(pair[order[0]]) / as_float(pair[order[1]])
            if order and as_float(pair[order[1]]) > 0
            else None
            for pair in values
        ]
        oks = list(map(bool, as_array(arithmetic.compare(comparison.sign, *wholes)).entries()))
    else:
        return []
    columns = [
        ValueColumn(
            column_head("", scope.in_text().box(side), comparison.unit),
            [pair[place] for pair in values],
            comparison.unit,
        )
        for place, side in enumerate(comparison.sides)
        if not is_literal(side, comparison.unit)
    ]
    if any(ratio is not None for ratio in ratios):
        columns.append(ValueColumn((report.words["head_ratio"],), ratios, write=ratio_text))
    marks = {ok: (ok_or_ng(report, ok),) for ok in (True, False)}
    columns.append(ValueColumn((report.words["head_verdict"],), [marks[ok] for ok in oks]))
    failures = [place for place, ok in enumerate(oks) if not ok]
    # Rows that have names are members or load cases, and someone must attend to each of them.
    failures = failures if verdict.label(worst) else failures[:_MOST_FAILURES_KEPT]
    return tabulated(report, [*indices, *columns], keep=failures)


def _like(point: Point, comparison: Comparison) -> Comparison | None:
    return next((each for each in point.comparisons if each.sides == comparison.sides), None)


def _in_brief(report: ReportContext, verdicts: Sequence[Verdict]) -> list[Block]:
    """A claim that many runs make is given where it fails, or else where it comes nearest to failing."""
    alike: dict[int, list[Verdict]] = {}
    for verdict in [each for each in verdicts if each.ok is not None or each.awaits] or verdicts:
        alike.setdefault(id(verdict.claim), []).append(verdict)
    rows: list[list[Rich]] = []
    for group in alike.values():
        chosen, note = group, ""
        if len(group) > _MOST_REPEATS:
            worst = max(group, key=lambda each: (each.ok is not None, each.ratio or 0.0))
            chosen = [each for each in group if each.ok is False] or [worst]
            note = report.say("worst_of", count=f"{len(group):,}")
        for verdict in chosen:
            source = report.citations.of_ref(verdict.run.plan, verdict.claim.display.ref)
            title = report.listed([claim_title(report, verdict), note, source])
            condition = (verdict.ok and values_of(report, verdict)) or condition_with_values(report, verdict)
            met = VerdictText(report.words["met" if verdict.ok else "not_met"], bool(verdict.ok))
            rows.append([title, condition, (why_no_verdict(report, verdict) or met,)])
    return [text_table(report, ("item", "condition", "verdict"), rows, "llc")]
