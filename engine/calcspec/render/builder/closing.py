"""This module writes the end of a report: the identities, the departures from the sources, and the references."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from calcspec.evaluate.trace import Run
from calcspec.formula.tree import Node
from calcspec.numbers import number_text, rounded, shown_value
from calcspec.plan.model import Plan
from calcspec.render.builder.arrays import extent_box
from calcspec.render.builder.choices import with_labels
from calcspec.render.builder.context import ReportContext
from calcspec.render.builder.naming import own_symbol
from calcspec.render.builder.outline import OutlinePart
from calcspec.render.builder.tables import text_table
from calcspec.render.document import Maths, Paragraph, Rich, VerdictText
from calcspec.render.maths.boxes import Box
from calcspec.render.maths.layout import typeset
from calcspec.render.maths.rows import EQUALS, row
from calcspec.render.maths.symbols import symbol_box
from calcspec.review.proof import NamedValue, Proof
from calcspec.spec.model import Display


def identities_chapter(report: ReportContext, root: OutlinePart, proofs: Sequence[Proof]) -> None:
    if not proofs:
        return
    rows = [
        (_identity_title(report, proof), _statement(report, proof), _proof_verdict(report, proof))
        for proof in proofs
    ]
    root.part(report.words["chapter_identities"]).add(
        [text_table(report, ("item", "identity", "verdict"), rows, "lll")]
    )


def recomputation_chapter(report: ReportContext, root: OutlinePart) -> None:
    if not (recomputed := report.trace.recomputed):
        return
    steps, total, worst, path = recomputed
    sentences = [report.rich("recomputed_steps", steps=f"{steps:,}", total=f"{total:,}")]
    if worst:
        share, symbol = number_text([rounded(worst, digits=1)]), report.symbol(report.trace.entries[path])
        sentences.append(report.rich("recomputed_worst", share=share, symbol=Maths(symbol)))
    elif steps:
        sentences.append(report.rich("recomputed_alike"))
    if steps < total:
        sentences.append(report.rich("recomputed_others"))
    root.part(report.words["chapter_recomputed"]).add([Paragraph(report.sentences(sentences))])


def departures_chapter(report: ReportContext, root: OutlinePart) -> None:
    runs: dict[str, list[Run]] = {}
    for run in report.runs:
        if isinstance(run, Run):
            runs.setdefault(run.plan.key, []).append(run)
    rows = []
    for plan in report.plans:
        for name, prefix, display in _errata(plan):
            if (
                not prefix
                and name in plan.spec.equations
                and report.detail != "full"
                and all(report.tiers.is_needless(run, name) for run in runs[plan.key])
            ):
                continue
            places = (report.places.get(prefix + run.path + name) for run in runs[plan.key])
            place = next(filter(None, places), None)
            if place or report.only is None:
                title = report.line(display.about) or name
                if plan is not report.trace.plan:
                    title = report.say("labelled", label=report.titles.of_method(plan), text=title)
                source = report.citations.of_ref(plan, display.ref)
                link = (place.link,) if place and report.places.is_written(place) else ()
                rows.append(((title,), link, source, (report.line(display.erratum),)))
    if rows:
        table = text_table(report, ("item", "step", "source", "departure"), rows, "lcll")
        rows_anchors = (report.departures.anchor, *[""] * (len(rows) - 1))
        root.part(report.words["chapter_departures"]).add([replace(table, row_anchors=rows_anchors)])


def references_chapter(report: ReportContext, root: OutlinePart) -> OutlinePart:
    part = root.part(report.words["chapter_references"])
    part.add(report.citations.references(only_cited=report.only is not None or report.detail == "summary"))
    return part


def _errata(plan: Plan) -> Iterator[tuple[str, str, Display]]:
    """Returns each name, the prefix of its place, and what the spec says of it."""
    spec = plan.spec
    yield from (
        (name, "", each.display)
        for name, each in spec.inputs.items()
        if each.display.erratum and name not in spec.equations
    )
    for name, equation in spec.equations.items():
        whole = equation.display
        for display in dict.fromkeys([whole, *(branch.display for branch in equation.branches)]):
            if display.erratum:
                yield (
                    name,
                    "",
                    display._replace(about=display.about or whole.about, ref=display.ref or whole.ref),
                )
    yield from ((claim.name, "check:", claim.display) for claim in spec.claims if claim.display.erratum)


def _identity_title(report: ReportContext, proof: Proof) -> Rich:
    title = report.line(proof.claim.display.about) or proof.claim.name
    if proof.plan.key != report.trace.plan.key:
        title = report.say("labelled", label=report.titles.of_method(proof.plan), text=title)
    has_run = any(plan.key == proof.plan.key for plan in report.plans)
    return report.listed(
        [title, report.citations.of_ref(proof.plan, proof.claim.display.ref) if has_run else ()]
    )


def _statement(report: ReportContext, proof: Proof) -> Rich:
    claim, plan = proof.claim, proof.plan

    def symbol(name: str) -> Box:
        return own_symbol(plan, name) if plan.spec.owner(name) in plan.types else symbol_box(name)

    def box(node: Node) -> Box:
        return typeset(with_labels(plan, node, report.lang), symbol, report.lang, report.words, inline=True)

    points = [row(symbol(name), EQUALS, box(value)) for name, value in claim.at.items()]
    points += [
        extent_box(
            loop.variable, box(loop.low), box(loop.high), loop.variable in claim.continuous, report.lang
        )
        for loop in claim.loops
    ]
    statement = (Maths(box(claim.that)),)
    return (
        report.rich("identity_for", statement=statement, point=report.listed(map(Maths, points), "semicolon"))
        if points
        else statement
    )


def _proof_verdict(report: ReportContext, proof: Proof) -> Rich:
    text = report.say(f"identity_{proof.verdict}", points=f"{proof.points:,}")
    if proof.verdict != "refuted":
        return (VerdictText(text, True) if proof.verdict == "proved" else text,)
    sides, point = (_readings(report, readings) for readings in (proof.sides, proof.counterexample))
    shown = report.listed([sides, report.rich("identity_at", point=point) if point else ()], "semicolon")
    refuted = VerdictText(text, False)
    return report.rich("labelled", label=refuted, text=shown) if shown else (refuted,)


def _readings(report: ReportContext, readings: Sequence[NamedValue]) -> Rich:
    return report.listed(
        f"{each.name} = {shown_value(each.value, each.unit, lang=report.lang)}" for each in readings
    )
