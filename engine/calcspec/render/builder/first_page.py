"""This module writes the first page: the verdict, the worst of each check, the warnings, the results, and what was left out."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice, starmap

from calcspec.evaluate.trace import Entry, Raised, Run, Verdict
from calcspec.formula import tree
from calcspec.formula.functions import called
from calcspec.formula.values import Array, Table, as_array, as_table
from calcspec.render import document
from calcspec.render.builder.arrays import have_same_rows, value_blocks, vector_table
from calcspec.render.builder.context import ReportContext
from calcspec.render.builder.governing import severity
from calcspec.render.builder.inputs import in_words
from calcspec.render.builder.origins import taken_formula
from calcspec.render.builder.settings import inputs_by_name
from calcspec.render.builder.tables import plain_cell, text_table, titled
from calcspec.render.builder.verdicts import (
    check_name,
    claim_title,
    condition_of,
    failing_names,
    failing_rows,
    governing_condition,
    grouped,
    ok_or_ng,
    point_of,
    ratio_text,
    values_of,
    why_not_applied,
)
from calcspec.render.document import Block, Paragraph, Rich, Strong
from calcspec.review.proof import Proof, overall_verdict

_MOST_CHECKS = 16
_MOST_WARNINGS = 10
_MOST_RESULTS = 30
_MOST_VECTORS = 6
_MOST_ROWS = 22
"""This limits the rows of checks and results together. A result that is a table is printed here only if it fits."""


def first_page(report: ReportContext, proofs: Sequence[Proof]) -> Iterator[Block]:
    yield _overall(report, proofs)
    yield from _checks(report)
    yield from _warnings(report, proofs)
    yield from _not_made(report)
    yield from _key_results(report)
    trace = report.trace
    if trace.unused:
        yield Paragraph((Strong(report.words["unused_lead"]), *inputs_by_name(report, trace.unused)))
    if trace.not_covered:
        items = report.listed(map(report.line, trace.not_covered), "list_of_items")
        yield Paragraph((Strong(report.words["not_covered"]), *items))
    yield from report.notes_left()


def key_results(report: ReportContext) -> list[Entry]:
    """If a spec declares no results, the last of the values that nothing else reads are taken."""
    results, spec = report.trace.results, report.trace.plan.spec
    if spec.results is not None:
        return results
    own = [entry for entry in results if "." not in entry.name and entry.path not in report.tiers.for_figures]
    return [each for each in own if spec.equations[each.name].tier in (None, "body")][-_MOST_RESULTS:]


def _overall(report: ReportContext, proofs: Sequence[Proof]) -> Paragraph:
    trace, overall = report.trace, overall_verdict(report.trace, proofs)
    made = [each for each in trace.claims("checks") if each.ok is not None]
    word = report.words[f"verdict_{overall}"]
    verdicts: list[str | document.VerdictText] = [
        word if overall == "none" else document.VerdictText(word, overall == "OK")
    ]
    if any(each.ok is False for each in trace.claims("limits")):
        verdicts.append(document.VerdictText(report.words["out_of_range"], False))
    counts = {"overall_not_made": len(trace.not_made), "overall_doubted": len(trace.doubted)}
    passed = sum(each.ok is True for each in made)
    sentences = [report.say("overall_passed", passed=passed, count=len(made))] if made else []
    sentences += (report.say(key, count=count) for key, count in counts.items() if count)
    gap = report.words["overall_gap"] if sentences else ""
    content = (
        Strong(report.words["overall"]),
        *report.listed(verdicts),
        gap,
        *report.sentences(sentences),
    )
    return Paragraph(tuple(filter(None, content)))


def _checks(report: ReportContext) -> Iterator[Block]:
    """A check that many runs make has one row. If there are very many checks, only the worst have a row."""
    groups = grouped(each for each in report.trace.claims("checks") if each.ok is not None)
    worst = [(max(group, key=severity), group) for group in groups]
    chosen = {
        each for each, _ in sorted(worst, key=lambda pair: severity(pair[0]), reverse=True)[:_MOST_CHECKS]
    }
    rows = [_check_row(report, verdict, group) for verdict, group in worst if verdict in chosen]
    idle = [
        group[0]
        for group in grouped(report.trace.claims("checks"))
        if not any(each.ok is not None or each.awaits for each in group)
        # An optional check that was left out stands under what is not covered.
        and group[0].claim.name not in group[0].run.plan.spec.covered_by
    ]
    for verdict in idle[: max(0, _MOST_CHECKS - len(rows))]:
        title, reason = claim_title(report, verdict), why_not_applied(report, verdict)
        rows.append([(title,), reason, (), (report.words["not_applicable"],), ()])
    if rows:
        table = text_table(report, ("check", "governing", "ratio", "verdict", "step"), rows, "llrcc")
        yield replace(table, caption=report.words["checks_summary"])
    if rest := [verdict for verdict, _ in worst if verdict not in chosen]:
        yield report.remark(
            "checks_left", count=str(len(rest)), failing=str(sum(not each.ok for each in rest))
        )


def _check_row(report: ReportContext, verdict: Verdict, group: Sequence[Verdict]) -> list[Rich]:
    title: Rich = (claim_title(report, verdict),)
    if place := point_of(report, verdict):
        title = report.rich("labelled", label=title, text=place)
    if failing := failing_rows(report, group):
        title = report.rich("bracketed", text=title, note=failing)
    outcome: Rich = (ok_or_ng(report, bool(verdict.ok)),)
    if any(each.doubts for each in group):
        outcome = report.rich("bracketed", text=outcome, note=report.words["in_doubt"])
    ratio = plain_cell(ratio_text(verdict.ratio))
    condition = governing_condition(report, verdict)
    if not verdict.ok and (message := report.line(verdict.claim.message)):
        condition = report.listed([condition, message], "semicolon")
    return [title, condition, ratio, outcome, report.places.link_to(check_name(verdict))]


def _warnings(report: ReportContext, proofs: Sequence[Proof]) -> Iterator[Paragraph]:
    exceeded = [each for each in report.trace.claims("limits") if each.ok is False]
    refuted = [each.claim for each in proofs if each.verdict == "refuted"]
    # The runs of one `use` often warn alike, and must not crowd out the other warnings.
    alike: dict[object, list[Raised]] = {}
    for raised in report.trace.warnings:
        alike.setdefault((raised.run.plan.key, raised.caution), []).append(raised)
    yield from _limited(report, (_exceeded(report, each) for each in exceeded), len(exceeded))
    yield from _limited(report, (_caution(report, each) for each in alike.values()), len(alike))
    identities = (report.line(claim.display.about) or claim.name for claim in refuted)
    yield from _limited(
        report, (report.rich("warning_identity", identity=each) for each in identities), len(refuted)
    )


def _limited(report: ReportContext, warnings: Iterable[Rich], count: int) -> Iterator[Paragraph]:
    yield from (Paragraph(content, "warning") for content in islice(warnings, _MOST_WARNINGS))
    if count > _MOST_WARNINGS:
        yield Paragraph((report.say("warning_more", count=count - _MOST_WARNINGS),), "warning")


def _exceeded(report: ReportContext, limit: Verdict) -> Rich:
    title, condition = claim_title(report, limit), condition_of(report, limit)
    facts, message = values_of(report, limit) or "—", report.line(limit.claim.message)
    said = report.rich("warning_limit", limit=title, condition=condition, facts=facts)
    return (*said, " " * (report.lang != "ja") + message) if message else said


def _caution(report: ReportContext, alike: Sequence[Raised]) -> Rich:
    raised = alike[0]
    text = raised.caution.text(report.lang, report.words)
    if raised.verdict:
        return report.rich(
            "bracketed", text=report.titles.within(raised.run, text), note=_compared(report, raised.verdict)
        )
    places = (
        link
        for path in raised.paths
        for link in report.places.link_to(path) or report.places.link_to(f"check:{path}")
    )
    others = report.say("in_further_runs", count=len(alike) - 1) if alike[1:] else ""
    content = (report.titles.within(raised.run, text),)
    note = report.listed([*dict.fromkeys(places), others])
    return report.rich("bracketed", text=content, note=note) if note else content


def _compared(report: ReportContext, verdict: Verdict) -> Rich:
    """Returns the values that a spec's own warning names, side by side; or the rows at which it arises."""
    failing = failing_names(report, verdict)
    if failing and all(is_named for _, is_named in failing):
        return report.items([name for name, _ in failing], _MOST_CHECKS)
    named = report.named_in(
        verdict.run, [verdict.claim.that], frozenset(each.variable for each in verdict.claim.loops)
    )
    if not named or not all(isinstance(each.value, float) for each in named):
        return values_of(report, verdict) or (condition_of(report, verdict),)
    values = ((report.titles.of(each), report.symbol_cell(each), report.values.text(each)) for each in named)
    return report.listed(
        (
            report.rich("named_value", name=report.listed([title, symbol], "gap"), value=value)
            for title, symbol, value in values
        ),
        "semicolon",
    )


def _not_made(report: ReportContext) -> Iterator[Paragraph]:
    verdicts = {each.path: each for each in report.trace.verdicts if each.awaits}
    runs = {run.path: run for run in report.runs if isinstance(run, Run)}

    def title(path: str) -> str:
        if not (verdict := verdicts.get(path)):
            name = path.rpartition(".")[2]
            return report.titles.of_use(runs[path.removesuffix(name)].plan, name)
        text = claim_title(report, verdict)
        return (
            text if verdict.ok is None else report.say("bracketed", text=text, note=report.words["some_rows"])
        )

    def warning(inputs: Sequence[str], paths: Sequence[str]) -> Rich:
        claims = report.items(list(map(title, paths)), _MOST_CHECKS)
        return report.rich("not_made_for", claims=claims, inputs=inputs_by_name(report, inputs))

    waiting = report.trace.awaited
    return _limited(report, starmap(warning, waiting.items()), len(waiting))


def _key_results(report: ReportContext) -> Iterator[Block]:
    results = [each for each in key_results(report) if each.origin != "function"]
    checks = grouped(each for each in report.trace.claims("checks") if each.ok is not None)
    if len(checks) <= _MOST_CHECKS and len(results) + len(checks) > _MOST_ROWS:
        stated = {path for first, *others in checks if not others for path in _stated_by(first)}
        results = [each for each in results if each.path not in stated]
    if asides := [each for each in results if _is_an_aside(each) and each.path not in report.trace.in_doubt]:
        results = [each for each in results if each not in asides]
        yield Paragraph(
            report.sentences(report.rich("sentence", text=in_words(report, each)) for each in asides),
            "remark",
        )
    tables = [each for each in results if isinstance(each.value, Table)]
    vectors = _side_by_side(
        [each for each in results if each.path not in report.trace.in_doubt],
        _MOST_ROWS - len(results) - len(checks),
    )
    singles = [each for each in results if each not in tables and each not in vectors]
    rows = [_result_row(report, each) for each in singles if report.values.text(each)]
    if rows:
        table = text_table(report, ("item", "symbol", "value", "step"), rows, "lcrc")
        yield replace(table, caption=report.words["key_results"])
    if vectors:
        yield from titled(vector_table(report, vectors, True), "" if rows else report.words["key_results"])
        places = report.listed(report.places.links_to(each.path for each in vectors))
        yield from [report.remark("table_copied", places=places)] if places else ()
    used = (
        len(rows)
        + len(grouped(report.trace.claims("checks")))
        + (len(as_array(vectors[0].value)) + 2 if vectors else 0)
    )
    room, elsewhere = _MOST_ROWS - used, list[Rich]()
    for entry in tables:
        title = report.titles.of(entry) or entry.name
        room -= len(as_table(entry.value)) + 2
        if room >= 0 or (report.detail == "summary" and not rows):
            yield from titled(value_blocks(report, entry), title)
        elif link := report.places.link_to(entry.path):
            elsewhere.append(report.rich("bracketed", text=title, note=link))
    if elsewhere:
        yield report.remark("result_tables", tables=report.listed(elsewhere, "list_of_items"))


def _is_an_aside(entry: Entry) -> bool:
    """A word or a count of rows that the spec sends to the listings is told in a line, and takes no row."""
    formula = taken_formula(entry)
    if not (formula and entry.equation and entry.equation.tier == "listing"):
        return False
    return isinstance(entry.value, str) or bool(called(formula).counts)


def _side_by_side(results: Sequence[Entry], room: int) -> list[Entry]:
    """Returns the vectors over the same rows as the first, if there are several and they fit."""
    vectors = [
        each
        for each in results
        if each.type.rank == 1 and isinstance(each.value, Array) and not each.unit.entries
    ]
    alike = [each for each in vectors if have_same_rows(each, vectors[0]) and each.run is vectors[0].run]
    fits = 1 < len(alike) <= _MOST_VECTORS and 1 < len(as_array(alike[0].value)) <= room + len(alike)
    return alike if fits else []


def _stated_by(check: Verdict) -> list[str]:
    """Returns the value that a check's row prints by name. A full page does not repeat it among the results."""
    that = check.claim.that
    if not isinstance(that, tree.Compare) or len(that.operands) != 2 or check.claim.loops:
        return []
    left = that.operands[0]
    entry = check.run.entries.get(left.name) if isinstance(left, tree.Name) else None
    return [entry.path] if entry and isinstance(entry.value, float) else []


def _result_row(report: ReportContext, entry: Entry) -> list[Rich]:
    title = (
        report.titles.within(entry.run, report.titles.of(entry) or entry.name)
        if entry.run.parent
        else report.titles.of(entry) or report.titles.of(report.tiers.original(entry))
    )
    if entry.path in report.trace.in_doubt:
        title = report.say("bracketed", text=title, note=report.words["in_doubt"]).strip()
    symbol = (
        ()
        if title and entry.type.kind != "number" and not isinstance(entry.value, Array)
        else report.symbol_cell(entry)
    )
    return [plain_cell(title), symbol, (report.values.text(entry),), report.places.link_to(entry.path)]
