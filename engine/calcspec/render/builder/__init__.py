"""This package turns a calculation's trace into the format-neutral document. docs/reports.md says what it holds."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence

from calcspec.evaluate.trace import Trace
from calcspec.prose import Prose
from calcspec.render.builder import checks, closing, opening
from calcspec.render.builder.calculation import CalculationLayout
from calcspec.render.builder.context import ReportContext
from calcspec.render.builder.first_page import first_page, key_results
from calcspec.render.builder.outline import Outline
from calcspec.render.builder.step_layout import exhibit_blocks, numbered_figure
from calcspec.render.builder.verdicts import check_name, claim_title, ratio_text, why_no_verdict
from calcspec.render.document import Detail, Document, Symbol
from calcspec.review.proof import Proof


def build_document(
    trace: Trace,
    lang: str,
    words: Mapping[str, str],
    project: Mapping[str, Prose],
    proofs: Sequence[Proof] = (),
    only: Collection[str] | None = None,
    linked: bool = True,
    detail: Detail = "standard",
    lists: bool = False,
) -> Document:
    """Builds the report.

    With `only`, it is a short report of the values at those paths, and of checks named as `check:PATH`.

    Without `linked`, the steps' digests and the table of symbols are left out: only the review page and the workbook use them.
    With `lists`, a standard report has the listings too, for a format that can fold them away.
    """
    report = ReportContext(
        trace, lang, words, only, detail, detail == "full" or (lists and detail == "standard")
    )
    outline, drawing = Outline(report, linked), trace.top.opening_figure if only is None else None
    figure = exhibit_blocks(report, trace.top, drawing) if drawing else []
    if only is None:
        figure += [
            numbered_figure(report, each, report.line(each.title)) for each in trace.case_figures.values()
        ]
    if detail != "summary":
        opening.method_chapter(report, outline.root)
    opening.conditions_chapter(report, outline.root)
    if detail != "summary":
        CalculationLayout(report, drawing).sections(outline.root, trace.top, "full")
        checks.checks_chapter(report, outline.root)
        checks.validity_chapter(report, outline.root)
    closing.identities_chapter(report, outline.root, proofs)
    closing.recomputation_chapter(report, outline.root)
    if detail != "summary":
        closing.departures_chapter(report, outline.root)
    body = tuple(outline.root.blocks())
    # Only now is it known which sources a short report cites.
    last = [closing.references_chapter(report, outline.root), outline.roots["appendix"]]
    body += tuple(
        block for part in (*last, *[outline.roots["listing"]] * report.lists) for block in part.blocks()
    )
    symbols = _symbols(report) if linked else {}
    results = [
        *(entry.path for entry in key_results(report)),
        *map(check_name, trace.claims("checks")),
    ]
    return Document(
        lang=lang,
        title=report.titles.of_method(trace.plan),
        subtitle=words["subtitle"],
        title_block=opening.title_block(report, project),
        fingerprint=trace.fingerprint,
        summary=(*first_page(report, proofs), *figure) if only is None else (),
        body=body,
        words=words,
        symbols=symbols,
        detail=detail,
        results=tuple(name for name in results if name in symbols),
    )


def _symbols(report: ReportContext) -> dict[str, Symbol]:
    symbols = {}
    for path, entry in report.trace.entries.items():
        if (place := report.places.of(path)) and report.places.is_written(place):
            value = report.values.text(entry)
            symbols[path] = Symbol(
                report.titles.of(entry), value, place.step.name, place.link.anchor, entry.operands
            )
    for verdict in report.trace.claims("checks"):
        if report.places.link_to(name := check_name(verdict)) and (place := report.places[name]):
            outcome = why_no_verdict(report, verdict) or report.words["ok" if verdict.ok else "ng"]
            ratio = ratio_text(verdict.ratio)
            value = report.say("bracketed", text=outcome, note=ratio) if ratio else outcome
            symbols[name] = Symbol(
                claim_title(report, verdict), value, name, place.link.anchor, verdict.operands
            )
    return symbols
