"""This module holds what every part of the builder shares: the trace, the words, the symbols and the places."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from functools import cached_property
from itertools import count
from typing import NamedTuple

from calcspec.evaluate.rows_read import cells_read
from calcspec.evaluate.trace import Entry, KernelRun, Run, Trace, names_of_run, use_name, use_of
from calcspec.formula import tree
from calcspec.formula.evaluator import Locals
from calcspec.formula.names import free_names
from calcspec.formula.tree import Node
from calcspec.formula.values import Array, Table, Value, as_complex
from calcspec.numbers import Rounded, figures, is_listed, number_text, shown_value, with_unit, without_residue
from calcspec.plan.model import KernelPlan, Plan, kept_with_plan
from calcspec.prose import NO_PROSE, Prose
from calcspec.render.builder.choices import COUNT_OF, label_of, with_counts_named, with_labels
from calcspec.render.builder.citations import Citations
from calcspec.render.builder.governing import GoverningEntries
from calcspec.render.builder.naming import Naming, symbol_or_meaning
from calcspec.render.builder.origins import branch_keys, has_formula, stated_values, taken_formula
from calcspec.render.builder.ports import port_of
from calcspec.render.builder.readers import values_read
from calcspec.render.builder.row_titles import words_of_rows
from calcspec.render.builder.tiers import Tiers, with_holders
from calcspec.render.builder.wording import Wording, capitalised
from calcspec.render.document import Block, Detail, ExplainedSymbol, Link, Maths, Paragraph, Rich, Where
from calcspec.render.maths.boxes import Box, Words
from calcspec.render.maths.layout import typeset
from calcspec.render.maths.rows import unnamed
from calcspec.render.maths.symbols import symbol_box
from calcspec.spec.model import Tier
from calcspec.units import Unit
from calcspec.words import report_words


class StepLabel(NamedTuple):
    """This is what is known of a step before it is written."""

    name: str
    number: str
    link: Link
    part: str
    """This is the number of the part that holds it."""
    tier: Tier


class Place(NamedTuple):
    """This says where a value is shown. `number` is that of its equation, if it has one."""

    step: StepLabel
    link: Link
    number: str = ""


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
        self.plans = list({run.plan.key: run.plan for run in self.runs if isinstance(run, Run)}.values())
        self.citations = Citations(self.plans, self)
        self.tiers = Tiers(trace, [run for run in self.runs if isinstance(run, Run)], only is not None)
        self.has_checks = any(each.ok is not None for each in trace.claims("checks"))
        self.read, self.read_outside = values_read(trace)
        self.naming = Naming(trace, self.read_outside, lang)
        self.stated = stated_values(trace)
        """These are the values that someone wrote down, which print with all their digits."""
        self.places: dict[str, Place] = {}
        self.tabulated_in: dict[str, Link] = {}
        """For each value that one of the spec's own tables shows, this holds a link to that table."""
        self._explained: dict[tuple[str, str, int], Entry] = {}
        self._texts: dict[str, str] = {}
        self._figures: dict[str, tuple[Rounded, ...]] = {}
        self._terms: dict[tuple[str, Unit | None], ExplainedSymbol] = {}
        self.keeps_formulas = len(self.runs) == 1 and words is report_words(lang)
        self.reasons: dict[Rich, Rich] = {}
        """This holds the facts behind each sentence that says why a branch was taken."""
        self.departures = Link(words["step_departs"], "departures")
        self.kernel_notes: set[Prose] = set()
        self._notes = [each for each in trace.cautions if each.caution.level == "note"]
        self._row_names: dict[Run | KernelRun, dict[str, str]] = {}
        self._rows = count(1)
        self.table_numbers, self.figure_numbers = count(1), count(1)

    def wants(self, path: str) -> bool:
        return self.only is None or path in self._wanted

    @cached_property
    def governing(self) -> GoverningEntries:
        return GoverningEntries(self.trace)

    def place_equation(self, entry: Entry, step: StepLabel, number: str) -> None:
        link = Link(self.say("equation_label", number=number), step.link.anchor) if number else step.link
        self.places[entry.path] = Place(step, link, f"({number})" if number else "")
        for key in branch_keys(entry) if entry.run.parent else ():
            self._explained.setdefault(key, entry)

    def first_shown(self, entry: Entry) -> Entry | None:
        """Returns the used method's value with which `entry`'s formula was shown, or None if a branch has not been shown."""
        shown = [self._explained.get(key) for key in branch_keys(entry)]
        return shown[0] if shown and all(shown) else None

    def place_row(self, path: str, step: StepLabel) -> None:
        self.places[path] = Place(step, Link(step.number, f"value-{next(self._rows)}"))

    def place_in(self, path: str, step: StepLabel) -> None:
        self.places.setdefault(path, Place(step, step.link))

    def place_of(self, path: str) -> Place | None:
        """A column is where its table is."""
        while path and path not in self.places:
            path = path.rpartition(".")[0]
        return self.places.get(path)

    def is_written(self, place: Place) -> bool:
        return self.lists or place.step.tier != "listing"

    def link_to(self, path: str) -> tuple[Link, ...]:
        """A value that only renames another leads to that one. What is not printed leads nowhere."""
        entry = self.trace.entries.get(path)
        place = self.place_of(path := self.original(entry).path if entry else path)
        if entry and isinstance(entry.run, KernelRun) and path in self.tabulated_in:
            return (self.tabulated_in[path],)
        if place and not self.is_written(place):
            return self._link_past_the_listing(path)
        return (place.link,) if place else ()

    def links_to(self, paths: Iterable[str]) -> tuple[Link, ...]:
        return tuple(dict.fromkeys(link for path in paths for link in self.link_to(path)))

    def _link_past_the_listing(self, path: str) -> tuple[Link, ...]:
        """Links to the table that shows the value, or else to the arrays from which it was picked or joined."""
        if link := self.tabulated_in.get(path):
            return (link,)
        entry = self.trace.entries.get(path)
        formula = taken_formula(entry) if entry and entry.origin == "computed" else None
        if entry and isinstance(formula, tree.Rows):
            parts = (self.trace.entries[each] for each in entry.operands)
            return self.links_to(each.path for each in parts if isinstance(each.value, Array | Table))
        if entry and isinstance(formula, tree.Index) and isinstance(formula.base, tree.Name):
            source = entry.run.path + formula.base.name
            return self.link_to(source) if isinstance(entry.value, float) else ()
        return ()

    def link_to_picked(self, run: Run, node: Node, local: Locals) -> tuple[Link, ...]:
        """Links to where one picked number is printed: the equation of its own run if that is shown, or else a table."""
        link = None
        for entry in self.governing.picked(run, node, local).entries:
            place = self.place_of(entry.path)
            if not place or place.step.tier == "listing":
                link = self.tabulated_in.get(entry.path, link)
            elif entry.origin == "gathered":
                link = place.link
            else:
                link = Link(place.number or place.link.text, place.link.anchor)
                return (link,) if entry.run.parent or has_formula(entry) else ()
        return (link,) if link else ()

    def original(self, entry: Entry) -> Entry:
        """Returns the value that `entry` only renames or counts, or else `entry` itself."""
        while (
            self.tiers.is_minor(entry) and entry.operands and not isinstance(taken_formula(entry), tree.Index)
        ):
            entry = self.trace.entries[entry.operands[0]]
        return entry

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
        texts = (self.within(each.run, each.caution.text(self.lang, self.words)) for each in notes)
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

    def title(self, entry: Entry) -> str:
        title = self.line(entry.display.about)
        if isinstance(entry.run, KernelRun):
            return capitalised(title)
        if entry.origin == "gathered":
            is_kernel = isinstance(entry.run.plan.uses.get(entry.name.partition(".")[0]), KernelPlan)
            return capitalised(title) if is_kernel else title
        if title or entry.origin != "column":
            return title
        label, port = entry.run.plan.spec.labels.get(entry.name.rpartition(".")[2]), port_of(entry)
        return capitalised(self.line((port and port.display.about) or label or NO_PROSE))

    def method_title(self, plan: Plan | KernelPlan) -> str:
        if isinstance(plan, KernelPlan):
            return self.line(plan.title) or plan.key
        return self.line(plan.spec.title) or plan.spec.name

    def use_title(self, caller: Plan, name: str) -> str:
        if about := self.line(caller.spec.equations[name].display.about):
            return about
        used = caller.uses[name]
        title = self.method_title(used)
        return title if _times_used(caller)[used.key] == 1 else self.say("bracketed", text=title, note=name)

    def run_title(self, run: Run | KernelRun) -> str:
        """Returns a title that tells this run of a used method from its other runs."""
        assert run.parent
        title = self.use_title(run.parent.plan, use_name(run))
        title = self.say("bracketed", text=title, note=self.run_label(run)) if run.local else title
        return f"{self.run_title(run.parent)} / {title}" if run.parent.parent else title

    def row_names(self, run: Run | KernelRun) -> dict[str, str]:
        """Returns the name of the row that each variable of its `use` stands at, for those that have one."""
        if run not in self._row_names and run.parent:
            worded = self.words_of_rows(run.parent, use_of(run).bindings.values(), run.local)
            self._row_names[run] = worded | self.labelled_names(run.parent, names_of_run(run))
        return self._row_names[run]

    def words_of_rows(self, run: Run, nodes: Iterable[Node], local: Locals) -> dict[str, str]:
        found = words_of_rows(run, nodes, local, lambda entry, word: str(self.labelled(entry, word)))
        return {variable: self.words["comma"].join(words) for variable, words in found.items()}

    def labelled_names(self, run: Run, names: Mapping[str, str]) -> dict[str, str]:
        return {variable: label_of(run.plan, "", name, self.lang) for variable, name in names.items()}

    def row_labels(self, run: Run | KernelRun, names: Iterable[str]) -> list[str]:
        plan = run.plan if isinstance(run, Run) else run.parent.plan
        return [label_of(plan, "", name, self.lang) for name in names]

    def run_label(self, run: Run | KernelRun) -> str:
        """Returns a label that tells one run of a `use` with `for` from the others."""
        names = self.row_names(run)
        numbers = "-".join(f"{at:.0f}" for variable, at in run.local.items() if variable not in names)
        named = [names[variable] for variable in run.local if variable in names]
        return self.words["comma"].join([*named, *[self.say("row_numbers", numbers=numbers)] * bool(numbers)])

    def within(self, run: Run | KernelRun, text: str) -> str:
        """Returns `text` as it should read in a place away from the steps of `run`."""
        return self.say("labelled", label=self.run_title(run), text=text) if run.parent else text

    def value_text(self, entry: Entry, unit: Unit | None = None) -> str:
        """A long array is described by its range. A table or a function has no text."""
        if isinstance(entry.value, Table) or entry.origin == "function":
            return ""
        if isinstance(entry.value, Array) and not is_listed(entry.value, entry.unit):
            return self._range_text(entry, entry.value)
        if entry.type.meaning.is_degrees and entry.equation and not (entry.operands or entry.equation.unit):
            # Angles that the spec writes out in degrees are quoted so, although their own unit is the radian.
            unit = unit or entry.type.meaning.unit
        if unit is not None and unit != entry.unit:
            return shown_value(entry.value, unit, lang=self.lang, given=entry.path in self.stated)
        if entry.path not in self._texts and type(entry.value) is float:
            self._texts[entry.path] = with_unit(self.figures(entry), entry.unit)
        elif entry.path not in self._texts:
            value = self.labelled(entry, entry.value)
            if isinstance(value, Array) and value.data.shape == (1,) and not entry.unit.entries:
                value = next(iter(value.entries()))
            text = shown_value(value, entry.unit, entry.display, self.lang, entry.path in self.stated)
            self._texts[entry.path] = text
        return self._texts[entry.path]

    def _range_text(self, entry: Entry, array: Array) -> str:
        numbers = array.data[array.data == array.data] if array.data.dtype.kind == "f" else ()
        if not len(numbers) or entry.unit.entries:
            return ""
        ends = without_residue([float(min(numbers)), float(max(numbers))], entry.path in self.stated)
        low, high = (self.figures_like(entry, end, entry.unit) for end in ends)
        return self.say("value_range", low=number_text(low), high=with_unit(high, entry.unit))

    def figures(self, entry: Entry) -> tuple[Rounded, ...]:
        """Returns the figures of a number, with its usual digits."""
        if entry.path not in self._figures:
            self._figures[entry.path] = self.figures_like(entry, entry.value, entry.unit)
        return self._figures[entry.path]

    def figures_like(self, entry: Entry, value: Value, unit: Unit) -> tuple[Rounded, ...]:
        """Rounds one number of an entry's array as the entry itself is rounded."""
        return figures(unit.from_si(as_complex(value)), entry.display, entry.path in self.stated)

    def labelled(self, entry: Entry, value: Value) -> Value:
        """Returns the label of a choice, and any other value as it is."""
        if isinstance(value, Array) and entry.type.kind == "text" and value.data.ndim == 1:
            return Array.of([self.labelled(entry, each) for each in value.entries()])
        if not isinstance(value, str):
            return value
        if isinstance(entry.run, KernelRun):
            return label_of(entry.run.parent.plan, "", value, self.lang)
        return label_of(entry.run.plan, entry.name, value, self.lang)

    def term(self, entry: Entry, unit: Unit | None = None) -> ExplainedSymbol:
        if (key := (entry.path, unit)) not in self._terms:
            title = "" if self._goes_by_meaning(entry) else self.title(entry)
            table = isinstance(entry.run, KernelRun) and entry.run.entries.get(entry.name.rpartition(".")[0])
            if table and self.title(table):
                title = self.say("labelled", label=self.title(table), text=title)
            source = self.original(entry)
            is_input = source.run.parent is None and not source.equation and source.origin != "column"
            origin = self.listed([self._renamed(entry), () if is_input else self.link_to(entry.path)], "gap")
            place = None if origin or is_input or self.tiers.is_minor(entry) else self.place_of(entry.path)
            if place and place.step.tier == "listing" and isinstance(entry.value, float):
                origin = (self.words["full_report"],)
            meaning = self.rich("term_from" if title else "term_only_from", meaning=title, place=origin)
            is_evident = isinstance(entry.value, Array) or (is_input and not origin and unit is None)
            value = self._cells_text(entry, unit) or ("" if is_evident else self.value_text(entry, unit))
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


@kept_with_plan
def _times_used(plan: Plan) -> Counter[str]:
    return Counter(each.key for each in plan.uses.values())
