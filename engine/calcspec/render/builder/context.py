"""This module holds what every part of the builder shares: the trace, the words, the symbols and the notes."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from itertools import count

from calcspec.evaluate.rows_read import cells_read
from calcspec.evaluate.trace import Entry, KernelRun, Run, Trace
from calcspec.formula import tree
from calcspec.formula.names import free_names
from calcspec.formula.tree import Node
from calcspec.formula.values import Array, Table
from calcspec.numbers import shown_value
from calcspec.prose import Prose
from calcspec.render.builder.choices import COUNT_OF, with_counts_named, with_labels
from calcspec.render.builder.citations import Citations
from calcspec.render.builder.naming import Naming, symbol_or_meaning
from calcspec.render.builder.origins import taken_formula
from calcspec.render.builder.places import ReportPlaces
from calcspec.render.builder.readers import values_read
from calcspec.render.builder.tiers import Tiers, with_holders
from calcspec.render.builder.titles import Titles
from calcspec.render.builder.value_texts import ValueTexts
from calcspec.render.builder.wording import Wording
from calcspec.render.document import Block, Detail, ExplainedSymbol, Link, Maths, Paragraph, Rich, Where
from calcspec.render.maths.boxes import Box, Words
from calcspec.render.maths.layout import typeset
from calcspec.render.maths.rows import unnamed
from calcspec.render.maths.symbols import symbol_box
from calcspec.units import Unit
from calcspec.words import report_words


class ReportContext(Wording):
    def __init__(
        self,
        trace: Trace,
        lang: str,
        words: Mapping[str, str],
        only: Collection[str] | None,
        detail: Detail,
        lists: bool,
    ) -> None:
        """With `lists`, the listings are written."""
        super().__init__(lang, words)
        self.trace, self.detail, self.lists = trace, detail, lists
        self.only = None if only is None else frozenset(only)
        self._wanted = set(with_holders(only or ()))
        """These are the values of `only`, and the tables, uses and runs that hold them."""
        self.runs = list(trace.top.family())
        self.plans = list({run.plan.key: run.plan for run in trace.runs.values()}.values())
        self.citations = Citations(self.plans, self)
        self.tiers = Tiers(trace, list(trace.runs.values()), only is not None)
        self.has_checks = any(each.ok is not None for each in trace.claims("checks"))
        self.read, self.read_outside = values_read(trace)
        self.naming = Naming(trace, self.read_outside, lang)
        self.titles, self.values = Titles(self), ValueTexts(trace, self)
        self.places = ReportPlaces(trace, self.tiers, self, lists)
        self._terms: dict[tuple[str, Unit | None], ExplainedSymbol] = {}
        self.keeps_formulas = len(self.runs) == 1 and words is report_words(lang)
        self.reasons: dict[Rich, Rich] = {}
        """This holds the facts behind each sentence that says why a branch was taken."""
        self.departures = Link(words["step_departs"], "departures")
        self.kernel_notes: set[Prose] = set()
        self._notes = [each for each in trace.cautions if each.caution.level == "note"]
        self.table_numbers, self.figure_numbers = count(1), count(1)

    def wants(self, path: str) -> bool:
        return self.only is None or path in self._wanted

    def notes_on(self, paths: Collection[str]) -> list[Block]:
        """Each note is given once, at the first step that shows its value."""
        if not self._notes:
            return []
        found = [each for each in self._notes if any(path in paths for path in each.paths)]
        # Two tables from one boring log bring the same rows, which are shown once.
        shown = [each.caution.parts for each in found if each.caution.table(self.lang)]
        self._notes = [each for each in self._notes if each not in found and each.caution.parts not in shown]
        return [block for each in found for block in self.note_blocks(each.caution)]

    def notes_left(self) -> list[Paragraph]:
        """A summary leaves out the tables of inputs, and so the tables that explain them and the sources of defaults."""
        defaults = {
            path
            for path, each in self.trace.entries.items()
            if each.origin == "default" and isinstance(each.value, Table)
        }
        notes = (
            each
            for each in self._notes
            if self.detail != "summary"
            or not (each.caution.table(self.lang) or defaults.intersection(each.paths))
        )
        texts = (self.titles.within(each.run, each.caution.text(self.lang, self.words)) for each in notes)
        return [Paragraph((text,), "remark") for text in texts]

    def symbol(self, entry: Entry) -> Box:
        return self.naming.box(entry.run, entry.name)

    def symbol_cell(self, entry: Entry) -> Rich:
        """Returns the symbol to print beside the meaning. It is empty if the symbol only repeats the meaning."""
        is_port = isinstance(entry.run, KernelRun) and entry.origin != "kernel" and entry.display.about
        if self._goes_by_meaning(entry) or (is_port and entry.type.kind != "number"):
            return ()
        return (Maths(self.symbol(entry)),)

    def _goes_by_meaning(self, entry: Entry) -> bool:
        return entry.type.kind != "number" and unnamed(self.symbol(entry)) == Words(
            self.line(entry.display.about)
        )

    def formula(self, run: Run, node: Node, local: Collection[str] = (), inline: bool = False) -> Box:
        def symbol(name: str) -> Box:
            if name.startswith(COUNT_OF):
                return symbol_or_meaning(run.plan, name, self.lang)
            return symbol_box(name) if name in local else self.naming.box(run, name)

        node = with_counts_named(with_labels(run.plan, node, self.lang))
        return typeset(node, symbol, self.lang, self.words, inline)

    def kept_formula(self, run: Run, node: Node, local: Collection[str] = (), inline: bool = False) -> Box:
        """`node` is the plan's own, so its box can serve the next calculation if no symbol is marked."""
        if not self.keeps_formulas:
            return self.formula(run, node, local, inline)
        key = ("formula", id(node), self.lang, inline, *local)
        if key not in run.plan.memo[__name__]:
            run.plan.memo[__name__][key] = (node, self.formula(run, node, local, inline))
        box: Box = run.plan.memo[__name__][key][1]
        return box

    def term(self, entry: Entry, unit: Unit | None = None) -> ExplainedSymbol:
        if (key := (entry.path, unit)) not in self._terms:
            title = "" if self._goes_by_meaning(entry) else self.titles.of(entry)
            table = isinstance(entry.run, KernelRun) and entry.run.entries.get(entry.name.rpartition(".")[0])
            if table and self.titles.of(table):
                title = self.say("labelled", label=self.titles.of(table), text=title)
            source = self.tiers.original(entry)
            is_input = source.run.parent is None and not source.equation and source.origin != "column"
            renamed, links = self._renamed(entry), () if is_input else self.places.link_to(entry.path)
            origin = (
                self.rich("renamed_in", symbol=renamed, place=links)
                if renamed and links
                else renamed or links
            )
            place = None if origin or is_input or self.tiers.is_minor(entry) else self.places.of(entry.path)
            if place and place.step.tier == "listing" and isinstance(entry.value, float):
                origin = (self.words["full_report"],)
            meaning = self.rich("term_from" if title else "term_only_from", meaning=title, place=origin)
            is_evident = isinstance(entry.value, Array) or (is_input and not origin and unit is None)
            value = self._cells_text(entry, unit) or ("" if is_evident else self.values.text(entry, unit))
            self._terms[key] = ExplainedSymbol(
                self.symbol(entry), meaning if origin else (title,) * bool(title), value
            )
        return self._terms[key]

    def _renamed(self, entry: Entry) -> Rich:
        """Returns the symbol of the value that `entry` only renames, if it is another."""
        formula = taken_formula(entry) if self.tiers.is_minor(entry) else None
        if not isinstance(formula, tree.Name | tree.Index):
            return ()
        box = self.formula(entry.run_of_formula, formula, inline=True)
        return () if unnamed(box) == unnamed(self.symbol(entry)) else (Maths(box),)

    def _cells_text(self, entry: Entry, unit: Unit | None) -> str:
        """Returns the few cells that were read of a catalogue's column."""
        texts = {
            name: shown_value(cell, unit or entry.unit, entry.display, self.lang, given=True)
            for name, cell in cells_read(entry).items()
        }
        notes = (
            text if text == name else self.say("bracketed", text=text, note=name)
            for name, text in texts.items()
        )
        return self.words["semicolon"].join(notes)

    def where(self, terms: Collection[ExplainedSymbol]) -> list[Where]:
        return [Where(self.words["where"], tuple(terms))] if terms else []

    def named_in(self, run: Run, nodes: Iterable[Node], bound: frozenset[str]) -> list[Entry]:
        """Returns the values that formulas name, once each and in reading order."""
        paths = dict.fromkeys([run.path + name.name for node in nodes for name in free_names(node, bound)])
        return [self.trace.entries[path] for path in paths if path in self.trace.entries]
