"""This module writes the head of a report: the title block, the method and the design conditions."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import partial

from calcspec.formula import tree
from calcspec.prose import Prose
from calcspec.render.builder.arrays import value_blocks
from calcspec.render.builder.context import ReportContext
from calcspec.render.builder.expansion import Decision
from calcspec.render.builder.formula_scope import FormulaScope
from calcspec.render.builder.inputs import brief_conditions, conditions_table, inputs_of, is_bulky, origin_of
from calcspec.render.builder.outline import OutlinePart
from calcspec.render.builder.tables import MOST_ROWS_ASKED_FOR
from calcspec.render.builder.working import decided
from calcspec.render.document import Block, Paragraph, Rich
from calcspec.version import __version__

_SYNONYMS = {
    "name": "project title project_name job job_name 業務名 件名 工事名",
    "number": "no project_number project_no job_number job_no 業務番号",
    "client": "customer owner 発注者",
    "revision": "rev version 版",
    "date": "日付",
    "prepared": "prepared_by author by designer designed_by engineer calculated_by 作成者 設計者",
    "checked": "checked_by checker reviewer reviewed_by 照査者",
    "approved": "approved_by approver 承認者",
}
_LABELS = {word: key for key, words in _SYNONYMS.items() for word in (key, *words.split())}
_MOST_ROWS_OF_A_SUMMARY = 30
_TO_SIGN = ("prepared", "checked")


def project_label(key: str) -> str | None:
    """Returns the usual key of the title block that `key` stands for, if there is one."""
    return _LABELS.get(re.sub(r"[\s-]+", "_", key.strip().lower()))


def title_block(report: ReportContext, project: Mapping[str, Prose]) -> tuple[tuple[str, str], ...]:
    known: dict[str, str] = {}
    others = []
    for key, prose in project.items():
        label = project_label(key)
        if label and label not in known:
            known[label] = report.line(prose)
        else:
            others.append((key, report.line(prose)))
    usual = [
        (report.words[f"project_{key}"], known.get(key, ""))
        for key in _SYNONYMS
        if key in known or key in _TO_SIGN
    ]
    signing = len(_TO_SIGN) + ("approved" in known)
    made_with = [
        (report.words["project_method"], report.trace.plan.spec.name),
        (report.words["project_program"], f"calcspec {__version__}"),
    ]
    return (*usual[:-signing], *others, *usual[-signing:], *made_with)


def method_chapter(report: ReportContext, root: OutlinePart) -> None:
    if report.only is not None:
        return
    plan, part = report.trace.plan, root.part(report.words["chapter_method"])
    about, left_out = report.paragraphs(plan.spec.about), list(_left_out(report))
    if not (about or left_out):
        # The references and the steps name the sources and the methods, so those alone make no chapter.
        return
    part.add(about)
    sources = {each.key: report.citations.of_method(each) for each in report.plans}
    used = {run.plan.key: report.titles.of_method(run.plan) for run in report.runs[1:]}
    titles = report.listed(
        ((title, " ", *sources[key]) if sources.get(key) else title for key, title in used.items()),
        "semicolon",
    )
    sentences = [
        report.rich("method_sources", sources=sources[plan.key]) if plan.spec.sources else (),
        report.rich("method_uses", methods=titles) if used else (),
    ]
    part.add([Paragraph(said)] if (said := report.sentences(sentences)) else [])
    part.add(left_out)


def _left_out(report: ReportContext) -> Iterator[Paragraph]:
    """An optional section that does not apply has no chapter. Those that are left out for one reason share a line."""
    top = report.trace.top
    titles: dict[Rich, list[str]] = {}
    for number in sorted(top.absent):
        section = top.plan.spec.sections[number]
        if section.when and section.title:
            is_switch = isinstance(section.when, tree.Name) and section.when.name in top.plan.spec.inputs
            decisions = [] if is_switch else [Decision(FormulaScope(report, top), section.when, False)]
            reason = report.sentences(each.content for each in decided(decisions, "branch_because"))
            titles.setdefault(reason, []).append(report.say("quoted", text=report.line(section.title)))
    for reason, alike in titles.items():
        said = report.rich("sections_absent" if alike[1:] else "section_absent", titles=report.listed(alike))
        yield Paragraph(report.sentences([said, reason]), "remark")


def conditions_chapter(report: ReportContext, root: OutlinePart) -> None:
    entries = inputs_of(report, report.trace.top)
    if not entries:
        return
    part = root.part(report.words["chapter_conditions"])
    if rows := [entry for entry in entries if not is_bulky(entry)]:
        # A default that is a formula is computed late, but belongs where the spec declares it.
        order = {name: place for place, name in enumerate(report.trace.plan.spec.input_groups(report.lang))}
        # A saved mark depends on the order of `rows`, so only the print is sorted.
        printed = sorted(rows, key=lambda entry: order.get(entry.name, len(order)))
        anchors: list[str] = []
        # A summary is a page or two, which leaves a long list of inputs no room for a row each or a second heading.
        is_long = report.detail == "summary" and len(rows) > _MOST_ROWS_OF_A_SUMMARY

        def write_rows() -> Iterable[Block]:
            return (
                brief_conditions(report, printed) if is_long else [conditions_table(report, printed, anchors)]
            )

        home, title = (root, part.title) if is_long else (part, report.words["inputs"])
        head = home.step("inputs:", title, write_rows, rows)
        for entry in printed if not is_long else ():
            report.places.add_row(entry.path, head)
            anchors.append(report.places[entry.path].link.anchor)
    for entry in filter(is_bulky, entries) if report.detail != "summary" else ():
        write = partial(value_blocks, report, entry, MOST_ROWS_ASKED_FOR)
        head = part.step(
            f"input:{entry.path}",
            report.titles.of(entry) or entry.name,
            write,
            [entry],
            origin_of(report, entry),
        )
        report.places.add_to_step(entry.path, head)
