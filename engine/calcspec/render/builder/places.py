"""This module keeps where each value is printed, and gives the links that lead there."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from itertools import count
from typing import NamedTuple

from calcspec.evaluate.trace import Entry, KernelRun, Run, Trace
from calcspec.formula import tree
from calcspec.formula.evaluator import Locals
from calcspec.formula.tree import Node
from calcspec.formula.values import Array, Table
from calcspec.render.builder.governing import GoverningEntries
from calcspec.render.builder.origins import branch_keys, has_formula, taken_formula
from calcspec.render.builder.tiers import Tiers
from calcspec.render.builder.wording import Wording
from calcspec.render.document import Link
from calcspec.spec.model import Tier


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


class ReportPlaces(dict[str, Place]):
    """The places are kept by the paths of their values."""

    def __init__(self, trace: Trace, tiers: Tiers, wording: Wording, lists: bool) -> None:
        self.trace, self.tiers, self.wording, self.lists = trace, tiers, wording, lists
        self.tabulated_in: dict[str, Link] = {}
        """For each value that one of the spec's own tables shows, this holds a link to that table."""
        self._explained: dict[tuple[str, str, int], Entry] = {}
        self._rows = count(1)

    @cached_property
    def governing(self) -> GoverningEntries:
        return GoverningEntries(self.trace)

    def add_equation(self, entry: Entry, step: StepLabel, number: str) -> None:
        link = (
            Link(self.wording.say("equation_label", number=number), step.link.anchor) if number else step.link
        )
        self[entry.path] = Place(step, link, f"({number})" if number else "")
        for key in branch_keys(entry) if entry.run.parent else ():
            self._explained.setdefault(key, entry)

    def first_shown(self, entry: Entry) -> Entry | None:
        """Returns the used method's value with which `entry`'s formula was shown, or None if a branch has not been shown."""
        shown = [self._explained.get(key) for key in branch_keys(entry)]
        return shown[0] if shown and all(shown) else None

    def add_row(self, path: str, step: StepLabel) -> None:
        self[path] = Place(step, Link(step.number, f"value-{next(self._rows)}"))

    def add_to_step(self, path: str, step: StepLabel) -> None:
        self.setdefault(path, Place(step, step.link))

    def of(self, path: str) -> Place | None:
        """A column is where its table is."""
        while path and path not in self:
            path = path.rpartition(".")[0]
        return self.get(path)

    def is_written(self, place: Place) -> bool:
        return self.lists or place.step.tier != "listing"

    def link_to(self, path: str) -> tuple[Link, ...]:
        """A value that only renames another leads to that one. What is not printed leads nowhere."""
        entry = self.trace.entries.get(path)
        place = self.of(path := self.tiers.original(entry).path if entry else path)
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
            place = self.of(entry.path)
            if not place or place.step.tier == "listing":
                link = self.tabulated_in.get(entry.path, link)
            elif entry.origin == "gathered":
                link = place.link
            else:
                link = Link(place.number or place.link.text, place.link.anchor)
                return (link,) if entry.run.parent or has_formula(entry) else ()
        return (link,) if link else ()
