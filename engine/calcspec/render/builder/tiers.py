"""This module decides which steps a reader meets in the body, which in the appendix, and which only among the listings."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import cached_property

from calcspec.evaluate.observations import TracedExhibit
from calcspec.evaluate.trace import Entry, KernelRun, Run, Trace, use_of
from calcspec.formula import tree
from calcspec.formula.functions import called
from calcspec.formula.tree import Node
from calcspec.formula.values import Array, Table
from calcspec.plan.model import closure, readers_of
from calcspec.render.builder.origins import has_formula, is_copy, taken_formula
from calcspec.render.builder.readers import read_by_sections
from calcspec.spec.model import Equation, Tier


class Tiers:
    def __init__(self, trace: Trace, runs: Collection[Run], is_excerpt: bool) -> None:
        """An excerpt, as `explain` writes it, has every step in its body."""
        self.trace, self.runs, self.is_excerpt = trace, runs, is_excerpt
        self.exhibits = [(run, shown) for run in runs for shown in run.exhibits]
        self._needed: list[str] = []
        self._minor: dict[str, bool] = {}

    def of(self, run: Run, name: str) -> Tier:
        equation, entry = run.plan.spec.equations[name], run.entries.get(name)
        if self.is_excerpt:
            return "body"
        if self.is_needless(run, name):
            return "listing"
        if equation.tier:
            return "listing" if entry and is_empty_table(entry) else equation.tier
        if entry and self.is_minor(entry):
            return "listing"
        if entry and entry.path in self.model:
            return "listing" if is_empty_table(entry) or _is_only_an_arrangement(entry) else "appendix"
        return "appendix" if run.path + name in self._steps_for_figures else "body"

    def is_needless(self, run: Run, name: str) -> bool:
        """Returns whether it is a step of a method used with `report: needed`, and nothing that is shown rests on it."""
        return not self.is_excerpt and _is_used_as(run, "needed") and run.path + name not in self._in_use

    @cached_property
    def _in_use(self) -> set[str]:
        drawn = (path for _, shown in self.exhibits for path in shown.operands)
        return set(with_holders(closure([*self._read_directly, *drawn], self._operands)))

    @cached_property
    def has_appendix(self) -> bool:
        runs = {run.plan.key: run for run in self.runs}.values()
        if any(each.tier == "appendix" for run in runs for each in run.plan.spec.equations.values()):
            return not self.is_excerpt
        moved = (self.trace.entries[path] for path in {*self.model, *self.for_figures})
        steps = {(each.run, each.name.partition(".")[0]) for each in moved if isinstance(each.run, Run)}
        steps |= {(run, name) for run in self.runs for name in run.uses}
        return any(self.of(run, name) == "appendix" for run, name in steps if name in run.plan.spec.equations)

    def is_minor(self, entry: Entry) -> bool:
        """A minor step only renames a value, counts rows or says what was given. Its readers explain it in passing."""
        if entry.path not in self._minor:
            self._minor[entry.path] = self._is_minor(entry)
        return self._minor[entry.path]

    def original(self, entry: Entry) -> Entry:
        """Returns the value that `entry` only renames or counts, or else `entry` itself."""
        while self.is_minor(entry) and entry.operands and not isinstance(taken_formula(entry), tree.Index):
            entry = self.trace.entries[entry.operands[0]]
        return entry

    def _is_minor(self, entry: Entry) -> bool:
        formula, equation = taken_formula(entry), entry.equation
        if self.is_excerpt or formula is None:
            return False
        formula = tree.ungrouped(formula)
        if entry.origin == "passed":
            return isinstance(formula, tree.Name) and not entry.run.local
        assert equation
        if equation.tier or equation.display.erratum or equation.display.ref:
            return False
        # A choice by what was given is a rename too, where it takes a name and cites nothing.
        if len(equation.branches) > 1 and not (isinstance(formula, tree.Name) and _picks_by_inputs(equation)):
            return False
        if isinstance(formula, tree.Name):
            source = self.trace.entries.get(entry.run.path + formula.name)
            return (
                source is not None and (source.unit == entry.unit or not equation.unit) and not equation.bound
            )
        if isinstance(formula, tree.Index) and isinstance(formula.base, tree.Name):
            # It only gives a name to one entry of a vector whose table has been printed.
            source = self.trace.entries.get(entry.run.path + formula.base.name)
            is_pick = all(isinstance(each, tree.Name | tree.Number | tree.Text) for each in formula.indices)
            if not (is_pick and source and source.origin == "computed" and source.unit == entry.unit):
                return False
            is_printed = isinstance(source.run, Run) and not _is_sent_to_the_listings(source)
            return is_printed and not equation.bound and isinstance(entry.value, float)
        return not equation.bound and (called(formula).counts or _is_about_inputs(formula))

    @cached_property
    def _operands(self) -> Mapping[str, tuple[str, ...]]:
        return {path: entry.operands for path, entry in self.trace.entries.items()}

    @cached_property
    def _readers(self) -> Mapping[str, list[str]]:
        return readers_of(self._operands)

    def readers(self, entry: Entry) -> list[Entry]:
        return [self.trace.entries[path] for path in self._readers.get(entry.path, ())]

    @cached_property
    def _read_directly(self) -> list[str]:
        """Returns what the results, the claims, the tables, the prose and the conditions of sections read directly."""
        trace = self.trace
        drawn = {path for _, shown in self.exhibits if _only_draws(shown) for path in shown.operands}
        # Without `results`, a value that nothing reads counts as a result, unless a figure reads it.
        results = [each.path for each in trace.results if trace.plan.spec.results or each.path not in drawn]
        paths = [path for each in trace.verdicts for path in each.operands]
        paths += results or ([] if paths else [each.path for each in trace.results])
        paths += (path for _, shown in self.exhibits if shown.exhibit.show for path in shown.operands)
        for run in self.runs:
            paths += read_by_sections(run)
            paths += (path for each in run.warnings for path in each.operands)
        return paths

    @cached_property
    def for_figures(self) -> set[str]:
        """Returns the values that only figures read, at any distance."""
        drawn = [path for _, shown in self.exhibits if not shown.exhibit.show for path in shown.operands]
        if not drawn or self.is_excerpt:
            return set()
        reached = set(closure(drawn, self._operands)) & self._operands.keys()
        # A step that no figure reads is there for its own sake, and so is all that it reads.
        entries = (each for run in self.runs if run.exhibits for each in run.entries.values())
        steps = (each for each in entries if has_formula(each) and "." not in each.name)
        own = (each.path for each in steps if each.path not in reached and not isinstance(each.value, Table))
        self._needed = closure([*self._read_directly, *own], self._operands)
        return reached.difference(self._needed)

    @cached_property
    def _steps_for_figures(self) -> set[str]:
        """A table or a used method is one step, and goes only if nothing else reads any part of it."""
        return set(with_holders(self.for_figures)) - set(with_holders(self._needed))

    @cached_property
    def model(self) -> set[str]:
        """Returns the tables of `rows` that are written only to be passed to a kernel, and the numbers of their rows."""
        if self.is_excerpt or not any(isinstance(run, KernelRun) for run in self.trace.top.family()):
            return set()
        entries, found, kept = self.trace.entries, set[str](), set(self._read_directly)
        for entry in reversed(entries.values()):
            if entry.path in kept or not has_formula(entry) or not (_is_joined(entry) or _is_a_count(entry)):
                continue
            # A table whose columns are read is more than the input of a kernel.
            readers = [each for each in self.readers(entry) if each.origin != "column" or self.readers(each)]
            if readers and all(isinstance(each.run, KernelRun) or each.path in found for each in readers):
                found.add(entry.path)
        return found

    def is_for_a_kernel(self, table: Entry) -> bool:
        """Returns whether a kernel is given this table, alone or joined to others."""
        return not self.is_excerpt and any(
            isinstance(each.run, KernelRun) or (_is_joined(each) and self.is_for_a_kernel(each))
            for each in self.readers(table)
        )

    @cached_property
    def _tabulated(self) -> set[str]:
        shown = (
            (run, each.formula)
            for run, table in self.exhibits
            for each in table.exhibit.show
            if not each.when and not _is_used_as(run, "steps", "needed")
        )
        names = ((run, _unsliced(node)) for run, node in shown)
        return {run.path + node.name for run, node in names if isinstance(node, tree.Name)}

    def is_tabulated(self, entry: Entry) -> bool:
        """Returns whether one of the spec's own tables shows this vector, which then needs no other."""
        if self.is_excerpt or not self._tabulated:
            return False
        return not self._tabulated.isdisjoint([entry.path, entry.path.rpartition(".")[0]]) or any(
            each.path in self._tabulated for each in self.readers(entry) if self.is_minor(each)
        )

    def is_shown_by_its_readers(self, output: Entry) -> bool:
        """Returns whether a kernel's vector is only drawn, tabulated, or copied by steps that print what they take."""
        if self.is_excerpt or not isinstance(output.value, Array):
            return False
        if output.path in self.for_figures or self.is_tabulated(output):
            return True
        return output.path not in self._read_directly and all(
            each.path in self.for_figures
            or _is_sent_to_the_listings(each)
            or (_only_copies(each) and not self.is_minor(each))
            for each in self.readers(output)
        )


def _is_sent_to_the_listings(entry: Entry) -> bool:
    run = entry.run
    step = run.plan.spec.equations.get(entry.name.partition(".")[0]) if isinstance(run, Run) else None
    return step is not None and step.tier == "listing"


def is_empty_table(entry: Entry) -> bool:
    return isinstance(entry.value, Table) and not len(entry.value)


def _is_used_as(run: Run, *manners: str) -> bool:
    """Returns whether the `use` that made this run, or one above it, has one of these under `report`."""
    return run.parent is not None and (use_of(run).report in manners or _is_used_as(run.parent, *manners))


def _only_draws(shown: TracedExhibit) -> bool:
    """A study is about the values that it varies, so those are more than aids to a drawing."""
    return not shown.exhibit.show and not shown.exhibit.vary


def with_holders(paths: Iterable[str]) -> Iterator[str]:
    for path in paths:
        yield path
        yield from (path[:end] for end, sign in enumerate(path) if sign in ".[")


def _is_about_inputs(node: Node) -> bool:
    if isinstance(node, tree.Logic | tree.Not | tree.Group):
        return all(map(_is_about_inputs, tree.children(node)))
    return isinstance(node, tree.Given) and isinstance(node.target, tree.Name)


def _picks_by_inputs(equation: Equation) -> bool:
    return all(
        (each.when is None or _is_about_inputs(each.when)) and not (each.display.ref or each.display.erratum)
        for each in equation.branches
    )


def _is_joined(entry: Entry) -> bool:
    return isinstance(entry.value, Table) and isinstance(taken_formula(entry), tree.Rows)


def _is_a_count(entry: Entry) -> bool:
    """Returns whether this is a whole number that was computed, such as the number of a member."""
    return isinstance(entry.value, float) and entry.value.is_integer() and not entry.unit.factors


def _unsliced(node: Node) -> Node:
    is_slice = isinstance(node, tree.Index) and all(isinstance(each, tree.Range) for each in node.indices)
    return node.base if isinstance(node, tree.Index) and is_slice else node


def _only_copies(entry: Entry) -> bool:
    formula = taken_formula(entry)
    if isinstance(formula, tree.Rows):
        return all(
            is_copy(cell) for part in formula.parts if isinstance(part, tree.Row) for cell in part.cells
        )
    return formula is not None and is_copy(formula)


def _is_only_an_arrangement(entry: Entry) -> bool:
    """Returns whether a table computes no quantity, and holds only numbers of joints, words and copies of other cells."""
    formula = taken_formula(entry)
    if not isinstance(formula, tree.Rows):
        return True
    rows = (part for part in formula.parts if isinstance(part, tree.Row))
    cells = [
        (entry.type.members[name], cell)
        for row in rows
        for name, cell in zip(row.names, row.cells, strict=True)
    ]
    return not any(
        found.unit and found.unit.factors and not isinstance(cell, tree.Index) for found, cell in cells
    )
