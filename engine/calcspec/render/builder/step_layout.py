"""This module lays out the steps of one run, section by section. `calculation` adds the methods that it uses."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import filterfalse
from typing import Literal

from calcspec.evaluate.observations import TracedExhibit
from calcspec.evaluate.trace import Entry, KernelRun, Run
from calcspec.exhibits import Drawing, Listing
from calcspec.formula import tree
from calcspec.formula.values import Array, Table
from calcspec.prose import Prose
from calcspec.render.builder import arrays, steps
from calcspec.render.builder.context import ReportContext
from calcspec.render.builder.formula_scope import FormulaScope
from calcspec.render.builder.inputs import inputs_of, run_blocks
from calcspec.render.builder.kernel_steps import MODEL_DRAWINGS
from calcspec.render.builder.order import steps_by_section
from calcspec.render.builder.origins import has_formula, taken_formula
from calcspec.render.builder.outline import OutlinePart
from calcspec.render.builder.reuse import reused
from calcspec.render.builder.rows import joined_blocks, printed_formulas
from calcspec.render.builder.tables import listing_blocks, table_link
from calcspec.render.document import Block, FigureBlock, Rich
from calcspec.spec.model import Exhibit, Section

Manner = Literal["full", "steps", "again", "unexplained"]
"""`again` puts in a table what an earlier run has explained, and `unexplained` leaves that to the table of all runs."""

_MOST_SHARING_A_TABLE = 6
_MOST_STEPS_UNDIVIDED = 12


def exhibit_blocks(report: ReportContext, run: Run, shown: TracedExhibit, number: int = 0) -> list[Block]:
    content = shown.content
    if isinstance(content, Listing):
        if analyses := report.words["comma"].join(_analyses_behind(report, shown)):
            source = report.say("term_only_from", place=analyses)
            title = report.say("bracketed", text=report.line(content.title), note=source)
            content = replace(content, title=Prose(title))
        return listing_blocks(report, content, run.plan.spec.labels, number=number)
    title = report.line(shown.exhibit.title) or report.line(content.title)
    return [numbered_figure(report, content, title)]


def numbered_figure(report: ReportContext, drawing: Drawing, title: str) -> FigureBlock:
    number = next(report.figure_numbers)
    if drawing.image and drawing.image.outside:
        title = report.say("image_outside", title=title, file=drawing.image.outside)
    return FigureBlock(drawing, report.say("figure_caption", number=number, title=title), f"figure-{number}")


def _analyses_behind(report: ReportContext, shown: TracedExhibit) -> list[str]:
    """Returns the numbers of the kernels' steps whose results reach a table through no step that is printed."""
    found, pending = set[str](), list(shown.operands)
    seen = set(pending)
    while pending and any(isinstance(run, KernelRun) for run in report.runs):
        entry, place = report.trace.entries.get(path := pending.pop()), report.places.of(path)
        if entry and place and isinstance(entry.run, KernelRun):
            found.update([place.step.number] if place.step.tier != "listing" else [])
        elif entry and (not place or place.step.tier == "listing"):
            pending += (each for each in entry.operands if each not in seen)
            seen.update(entry.operands)
    return sorted(found)


def _abreast(blocks: list[Block]) -> list[Block]:
    """Neighbouring figures are drawn narrow, so that a format can set them two abreast."""
    fits = [False, *(isinstance(each, FigureBlock) and each.drawing.can_be_narrow for each in blocks), False]
    return [
        replace(block, drawing=replace(block.drawing, is_narrow=True))
        if isinstance(block, FigureBlock) and fits[place + 1] and (fits[place] or fits[place + 2])
        else block
        for place, block in enumerate(blocks)
    ]


class StepLayout(ABC):
    def __init__(self, report: ReportContext, placed: TracedExhibit | None) -> None:
        self.report = report
        self.placed = {placed}
        """These are the figures that stand ahead of their place in the spec."""

    @abstractmethod
    def use(self, parent: OutlinePart, caller: Run, name: str, outer: Manner) -> None: ...

    def sections(self, parent: OutlinePart, run: Run, manner: Manner) -> None:
        report, sections = self.report, run.plan.spec.sections or (Section(),)
        in_full, by_section = manner == "full" and report.only is None, steps_by_section(run)
        is_divided = len(sections) > 1 and sum(map(len, by_section)) > _MOST_STEPS_UNDIVIDED
        for place, (section, names) in enumerate(zip(sections, by_section, strict=True)):
            if place in run.absent:
                continue
            names = [name for name in names if report.wants(run.path + name)]
            exhibits = [shown for shown in run.exhibits if in_full and shown.section == place]
            title, part = report.line(section.title), parent
            is_bare = not (in_full and section.text) and all(each in self.placed for each in exhibits)
            has_own_heading = (
                is_bare and len(sections) > 1 and self._is_headed_by_a_method(parent, run, names)
            )
            if (run.parent is None or (title and is_divided)) and not has_own_heading:
                part = parent.part(title or report.words["chapter_calculation"])
            is_only_text = not any(each.section == place for each in run.plan.spec.equations.values())
            if in_full and (
                is_only_text or exhibits or any(report.tiers.of(run, each) != "listing" for each in names)
            ):
                part.add(report.paragraphs(section.text))
            self.steps(part, run, names, manner, exhibits)
            if (aside := part.aside("appendix")) and not part.is_empty and part is not parent:
                part.add([report.remark("see_appendix", place=aside.link)])
            self._exhibits(part, run, exhibits)

    def _is_headed_by_a_method(self, parent: OutlinePart, run: Run, names: Sequence[str]) -> bool:
        """Returns whether these steps only use a method, which brings a heading of its own.

        Among lettered headings it is enough that they begin with one, since the section's own would look empty.
        """
        own = (name for name in names if not run.plan.spec.equations[name].is_default)
        shown = [name for name in own if self.report.tiers.of(run, name) != "listing"]
        use = (
            run.plan.spec.equations[shown[0]].use
            if len(shown) == 1 or (shown and parent.is_lettered)
            else None
        )
        if not use or use.report == "summary":
            return False
        return all(isinstance(each, Run) for each in run.uses.get(shown[0]) or [None])

    def _exhibits(self, part: OutlinePart, run: Run, exhibits: Sequence[TracedExhibit]) -> None:
        report, numbers = self.report, {each: 0 for each in exhibits if each not in self.placed}
        self.placed.update(numbers)
        # The body's tables are numbered now, so that an earlier step can refer to them.
        for shown in (each for each in numbers if each.exhibit.show):
            numbers[shown] = next(report.table_numbers) if part.tier == "body" else 0
            link = table_link(report, numbers[shown]) if numbers[shown] else part.link
            report.places.tabulated_in = dict.fromkeys(shown.operands, link) | report.places.tabulated_in

        def write() -> list[Block]:
            return _abreast(
                [block for each in numbers.items() for block in exhibit_blocks(report, run, *each)]
            )

        part.add(write if numbers else [])

    def steps(
        self,
        part: OutlinePart,
        run: Run,
        names: Sequence[str],
        manner: Manner,
        exhibits: Sequence[TracedExhibit] = (),
    ) -> None:
        report = self.report
        rows: list[Entry] = inputs_of(report, run) if manner == "again" else []
        vectors: list[Entry] = []
        for name in names:
            entries = self._entries(run, name)
            if entries and not has_formula(entries[0]) and (run.parent or _is_input(entries[0])):
                continue
            if (
                manner in ("again", "unexplained")
                and entries
                and all(map(report.places.first_shown, entries))
            ):
                rows += entries if manner == "again" else ()
                continue
            tier = report.tiers.of(run, name)
            is_vector = len(entries) == 1 and tier != "listing" and _shares_table([], entries[0])
            is_alike = is_vector and vectors and tier == report.tiers.of(run, vectors[0].name)
            if vectors and tier != "listing" and not (is_alike and _shares_table(vectors, entries[0])):
                self._vectors(part, run, vectors)
                vectors = []
            self.table_of(part, run, rows)
            rows = []
            if name in run.uses:
                self._exhibits(part, run, [each for each in exhibits if _shows_model(each.exhibit, name)])
                self.use(part.at(tier), run, name, manner)
            elif name not in run.entries or run.plan.spec.equations[name].columns:
                self._columns(part.at(tier), run, name, entries)
            elif is_vector:
                vectors.append(entries[0])
            else:
                self._equation(part.at(tier), entries[0], listings=part.at("listing"))
        self._vectors(part, run, vectors)
        self.table_of(part, run, rows)

    def _entries(self, run: Run, name: str) -> list[Entry]:
        names = () if name in run.uses else run.plan.spec.equations[name].columns or (name,)
        return [run.entries[each] for each in names if each in run.entries]

    def _equation(
        self,
        part: OutlinePart,
        entry: Entry,
        table: Sequence[Entry] = (),
        listings: OutlinePart | None = None,
    ) -> None:
        report, formula = self.report, taken_formula(entry)
        is_joined = isinstance(formula, tree.Rows)
        # A kernel's table may have hundreds of rows, so outside the listings a long range of rows takes one line.
        is_brief = is_joined and part.tier != "listing" and report.tiers.is_for_a_kernel(entry)
        origin = report.places.link_to(entry.path) if entry.origin == "given" else ()
        write = partial(self._blocks, entry, table, origin, is_brief)
        number = "" if is_joined else part.equation_number()
        title, source = report.titles.of(entry) or entry.name, steps.source_of(report, entry)
        label = part.step(entry.path, title, write, [entry], source, equation=number)
        report.places.add_equation(entry, label, number)
        if is_brief and listings:
            listings.add(partial(arrays.titled_values, report, entry))

    def _blocks(self, entry: Entry, table: Sequence[Entry], origin: Rich, is_brief: bool) -> list[Block]:
        """`table` has the vectors that are shown together, under the last of them."""
        report, run = self.report, entry.run_of_formula
        if entry.origin == "given":
            return steps.given_blocks(report, entry, origin)
        loop = steps.loop_remark(report, run, entry.name) if run.plan.cycles else []
        if entry.origin == "function":
            return [*loop, *steps.function_blocks(report, entry)]
        if isinstance(entry.value, Table):
            formula = taken_formula(entry)
            if not isinstance(formula, tree.Rows):
                return arrays.array_blocks(report, entry, arrays.value_blocks(report, entry))
            printed = printed_formulas(report, entry, formula) if is_brief else [formula]
            where = report.where(steps.terms(report, [entry], printed))
            return [*joined_blocks(FormulaScope(report, run), entry, formula, is_brief), *where]
        if not isinstance(entry.value, Array):
            return [*loop, *reused(report, entry, steps.scalar_blocks)]
        values: list[Block] = [] if table else arrays.value_blocks(report, entry)
        if table and entry is table[-1] and (own := list(filterfalse(report.tiers.is_tabulated, table))):
            values = arrays.vector_table(report, own, False)
        return [*loop, *arrays.array_blocks(report, entry, values)]

    def _vectors(self, part: OutlinePart, run: Run, vectors: Sequence[Entry]) -> None:
        for entry in vectors:
            self._equation(part.at(self.report.tiers.of(run, entry.name)), entry, vectors)

    def _columns(self, part: OutlinePart, run: Run, name: str, columns: Sequence[Entry]) -> None:
        report, display = self.report, run.plan.spec.equations[name].display
        sources = [
            report.citations.of_ref(run.plan, display.ref),
            *(steps.source_of(report, each) for each in columns),
        ]
        write = partial(arrays.table_blocks, report, columns)
        source = report.listed(dict.fromkeys(sources), "semicolon")
        label = part.step(run.path + name, report.line(display.about) or name, write, columns, source)
        report.places.add_to_step(run.path + name, label)
        for column in columns:
            report.places.add_equation(
                column, label, "" if arrays.is_copied(report, column) else part.equation_number()
            )

    def table_of(self, part: OutlinePart, run: Run, entries: Sequence[Entry]) -> None:
        """Adds a step that lists values of a used method, each with the formula that was shown for it."""
        if not entries:
            return
        report = self.report
        firsts = [report.places.first_shown(entry) for entry in entries]
        rows = [
            (entry, report.places.link_to(first.path) if first else ())
            for entry, first in zip(entries, firsts, strict=True)
        ]
        # A function has no value to list, and its calls are worked out below the table.
        if worked := [
            row for row in rows if not report.tiers.is_minor(row[0]) and row[0].origin != "function"
        ]:
            rows = worked
        else:
            part = part.at("listing")
        title = report.words["use_values" if any(firsts) else "inputs"]
        name = f"values:{entries[0].path}" if any(firsts) and entries[0].equation else f"inputs:{run.path}"
        label = part.step(name, title, partial(run_blocks, report, rows), entries)
        for entry in entries:
            report.places.add_to_step(entry.path, label)
            report.places.add_to_step(
                entry.path.rpartition(".")[0] if "." in entry.name else entry.path, label
            )


def _shows_model(exhibit: Exhibit, kernel: str) -> bool:
    step, _, drawing = exhibit.drawing.rpartition(".")
    return (step == kernel and drawing in MODEL_DRAWINGS) or any(
        _shows_model(each, kernel) for each in exhibit.panels
    )


def _is_input(entry: Entry) -> bool:
    return entry.equation is None or entry.equation.is_default


def _shares_table(vectors: Sequence[Entry], entry: Entry) -> bool:
    """Returns whether `entry` is a computed vector that fits beside `vectors`."""
    if not has_formula(entry) or not isinstance(entry.value, Array) or entry.value.data.ndim != 1:
        return False
    if "." in entry.name or arrays.is_literal(entry) or entry.unit.entries:
        return False
    return not vectors or (len(vectors) < _MOST_SHARING_A_TABLE and arrays.have_same_rows(vectors[0], entry))
