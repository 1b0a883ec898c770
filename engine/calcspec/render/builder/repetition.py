"""This module says each thing once: a symbol where a formula first uses it, and a reason where it first decides."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import groupby
from string import digits

from calcspec.render.builder.context import ReportContext
from calcspec.render.builder.naming import same_value
from calcspec.render.builder.places import StepLabel
from calcspec.render.document import Block, ExplainedSymbol, Link, Maths, Paragraph, Rich, Where
from calcspec.render.maths.boxes import Named
from calcspec.render.maths.rows import unnamed


class Repetition:
    """This class removes what the reader has met. It must see the steps in the order in which they are printed."""

    def __init__(self, report: ReportContext) -> None:
        self.report = report
        self.checked: set[str] = set()
        """A check leads straight to the steps with these anchors, so they name all the equations that they draw on."""
        self._explained: set[str] = set()
        self._said: set[tuple[str, Rich | Link]] = set()

    def removed(
        self, blocks: Iterable[Block], step: StepLabel, named: Iterable[Link]
    ) -> tuple[list[Block], Rich]:
        """Returns the blocks without what the reader has met, and the equations of other parts that the step draws on."""
        kept: list[Block] = []
        origins = list(named)
        for block in blocks:
            if isinstance(block, Where):
                kept += self.report.where([each for each in block.terms if self._is_new(each, step, origins)])
                continue
            reason = self.report.reasons.get(block.content) if isinstance(block, Paragraph) else None
            if reason is None or self._is_first(step, reason):
                kept.append(block)
        return kept, self.report.rich("term_only_from", place=self._in_stretches(origins)) if origins else ()

    def _in_stretches(self, equations: Iterable[Link]) -> Rich:
        """Four or more equations in a row are given by their ends: (6)–(11)."""
        once = {link.text: link for link in equations}.values()
        ordered = sorted(once, key=lambda link: (len(link.text), link.text))
        parts: list[Rich] = []
        for _, found in groupby(enumerate(ordered), key=lambda pair: _stretch_of(pair[1], pair[0])):
            links = [link for _, link in found]
            parts += [self.report.rich("stretch", low=links[0], high=links[-1])] if links[3:] else zip(links)
        return self.report.listed(parts)

    def _is_new(self, term: ExplainedSymbol, step: StepLabel, origins: list[Link]) -> bool:
        if not isinstance(term.symbol, Named) or not term.meaning:
            return bool(term.meaning) and self._is_first(
                step, (Maths(term.symbol), *term.meaning, term.value)
            )
        path = term.symbol.name
        entry = self.report.trace.entries.get(path)
        while True:
            place = self.report.places.get(path)
            if place and place.number and place.step.tier in ("body", step.tier):
                # The title of its own step explains it.
                is_new = place.step.part != step.part and self._is_first(step, place.link)
                if is_new or step.link.anchor in self.checked:
                    origins.append(Link(place.number, place.link.anchor))
                return False
            above = same_value(entry) if entry else None
            if not (entry and above) or unnamed(self.report.symbol(entry)) != unnamed(
                self.report.symbol(above)
            ):
                break
            entry, path = above, above.path
        if entry and entry.run.local and entry.origin in ("passed", "default"):
            # The table of its run's inputs explains it, and may be some pages back.
            is_apart = place and place.step.part != step.part and entry.origin == "passed"
            if place and is_apart and place.step.tier == step.tier and self._is_first(step, (path,)):
                origins.append(place.link)
            return False
        if path in self._explained or (entry and entry.type.kind not in ("number", "function")):
            return False
        self._explained.add(path)
        return True

    def _is_first(self, step: StepLabel, what: Rich | Link) -> bool:
        """Returns whether this is the first mention under the step's heading. A reader may start at any heading."""
        is_first = (step.part, what) not in self._said
        self._said.add((step.part, what))
        return is_first


def _stretch_of(equation: Link, place: int) -> tuple[str, int]:
    """Returns what neighbours in a sorted list share if their numbers, such as (A6) and (A7), follow each other."""
    number = equation.text.strip("()")
    if number == equation.text:
        return number, place
    letter = number.rstrip(digits)
    return letter, int(number.removeprefix(letter)) - place
