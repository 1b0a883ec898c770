"""This module follows the governing check back through maxima and indices, to the entries and the runs that decide it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice, product
from typing import NamedTuple

from calcspec.diagnostics import CalcError
from calcspec.evaluate.extreme_places import governing_argument
from calcspec.evaluate.observations import Comparison, Point
from calcspec.evaluate.trace import Entry, KernelRun, Run, Trace, Verdict, use_name
from calcspec.formula import tree
from calcspec.formula.evaluator import NO_LOCALS, Locals
from calcspec.formula.functions import called
from calcspec.formula.tree import Node
from calcspec.formula.values import Array, as_float

Indices = tuple[int, ...]
_MOST_FAILURES = 3
_MOST_VISITS = 2_000
_MOST_POINTS = 2_000


def severity(verdict: Verdict) -> tuple[bool, bool, float]:
    return verdict.ok is False, verdict.ok is not None, verdict.ratio or 0.0


def deciding(point: Point) -> Comparison | None:
    """Returns the comparison that decides a point."""
    alike = [each for each in point.comparisons if each.ok == point.ok] or point.comparisons
    return next((each for each in alike if each.ratio == point.ratio), alike[0] if alike else None)


class Picked(NamedTuple):
    """These are the values through which one number was handed on, and the formula that gave it to the last of them."""

    entries: list[Entry]
    formula: Node | None
    local: Locals


class GoverningEntries:
    """The worst check is followed first, and then the other checks and the results. What is found first stays."""

    def __init__(self, trace: Trace) -> None:
        self.trace = trace
        self.entries: dict[str, Indices] = {}
        """This is the entry of each vector or matrix that decides."""
        self.runs: dict[tuple[str, str], Run | KernelRun] = {}
        """This is the run that decides, by the path of the caller and the name of its `use`."""
        self.failing: dict[tuple[str, str], list[Run | KernelRun]] = {}
        """These are the runs that decide the few worst checks that fail, by the same key."""
        self._found: dict[tuple[str, str], Run | KernelRun] = {}
        self._seen: set[tuple[str, Indices]] = set()
        self._pending: list[tuple[Run, Node, Locals, Indices]] = []
        if not any(each.has_arrays for each in trace.plan.family()):
            return
        for rank, verdict in enumerate(sorted(trace.claims("checks"), key=severity, reverse=True)):
            self._found = {}
            if verdict.worst and (comparison := deciding(verdict.worst)):
                self._note_run(verdict.run)
                self._follow(
                    [(verdict.run, side, verdict.worst.local, comparison.index) for side in comparison.sides]
                )
            for key, run in self._found.items() if verdict.ok is False and rank < _MOST_FAILURES else ():
                self.failing.setdefault(key, []).append(run)
        self._follow(
            [
                (trace.top, tree.Name(each.name), NO_LOCALS, ())
                for each in trace.results
                if each.run is trace.top
            ]
        )

    def picked(self, run: Run, node: Node, local: Locals) -> Picked:
        """Follows a value back for as long as each formula only picks it: by a name, an index, a condition or an extreme."""
        entries: list[Entry] = []
        at: Indices = ()
        with suppress(CalcError, TypeError, ValueError):
            while len(entries) < _MOST_VISITS:
                if not isinstance(node := tree.ungrouped(node), tree.Name):
                    if not _only_picks(node):
                        return Picked(entries, node, local)
                    ((node, local, at),) = self._parts(run, node, local, at)
                elif node.name in local or not (entry := self.trace.entries.get(run.path + node.name)):
                    break
                else:
                    entries.append(entry)
                    ((run, node, local, at),) = self._sources(
                        entry, at if isinstance(entry.value, Array) else ()
                    )
        return Picked(entries, None, local)

    def _note_run(self, run: Run | KernelRun) -> None:
        while run.parent:
            self.runs.setdefault(key := (run.parent.path, use_name(run)), run)
            self._found.setdefault(key, run)
            run = run.parent

    def _follow(self, starts: Sequence[tuple[Run, Node, Locals, Indices]]) -> None:
        self._pending = list(reversed(starts))
        while self._pending and len(self._seen) < _MOST_VISITS:
            run, node, local, at = self._pending.pop()
            # This only chooses what to print first, so a formula that cannot be followed is left alone.
            with suppress(CalcError, TypeError, ValueError):
                self._pending += reversed([(run, *each) for each in self._parts(run, node, local, at)])

    def _parts(
        self, run: Run, node: Node, local: Locals, at: Indices
    ) -> Iterator[tuple[Node, Locals, Indices]]:
        """`at` is the entry that is wanted, where `node` is an array."""
        if isinstance(node, tree.Name):
            if node.name not in local and (entry := self.trace.entries.get(run.path + node.name)):
                self._enter(entry, at if isinstance(entry.value, Array) else ())
        elif isinstance(node, tree.Index):
            if not any(isinstance(each, tree.Range) for each in node.indices):
                found = enumerate(run.value(each, local) for each in node.indices)
                at = tuple(
                    run.scope.row_index(node.base, axis, each)
                    if isinstance(each, str)
                    else round(as_float(each))
                    for axis, each in found
                )
            yield node.base, local, at
        elif isinstance(node, tree.Conditional) and not at:
            yield node.then if run.value(node.condition, local) else node.otherwise, local, at
        elif isinstance(node, tree.Reduce):
            if node.extreme and not any(loop.is_continuous for loop in node.loops):
                points = (
                    each
                    for each in islice(_points(run, node.loops, local), _MOST_POINTS)
                    if not node.condition or run.value(node.condition, each)
                )
                choose = min if "min" in node.operation else max
                yield node.body, choose(points, key=lambda each: as_float(run.value(node.body, each))), ()
        elif isinstance(node, tree.Call) and called(node).arrays == "extreme" and not at:
            if chosen := governing_argument(
                node, run.value(node, local), lambda each: run.value(each, local)
            ):
                yield chosen[0], local, chosen[1]
        else:
            yield from ((each, local, at) for each in tree.children(node))

    def _enter(self, entry: Entry, at: Indices) -> None:
        if (entry.path, at) in self._seen:
            return
        self._seen.add((entry.path, at))
        if at:
            self.entries.setdefault(entry.path, at)
        if entry.origin == "gathered" and (inner := self._gathered_from(entry, at)):
            self._note_run(inner.run)
        self._pending += self._sources(entry, at)

    def _gathered_from(self, entry: Entry, at: Indices) -> Entry | None:
        use, _, name = entry.name.partition(".")
        own = at[: len(entry.equation.loops)] if entry.equation else ()
        return self.trace.entries.get(f"{entry.run.path}{use}[{','.join(map(str, own))}].{name}")

    def _sources(self, entry: Entry, at: Indices) -> list[tuple[Run, Node, Locals, Indices]]:
        """Returns the formulas that gave a value, or its entry `at`."""
        run, equation = entry.run, entry.equation
        count = len(equation.loops) if equation else 0
        if entry.origin == "gathered":
            inner = self._gathered_from(entry, at)
            return [(self.trace.top, tree.Name(inner.path), NO_LOCALS, at[count:])] if inner else []
        if entry.formula and run.parent:
            return [(run.parent, entry.formula, run.local, at)]
        if not (equation and entry.origin == "computed" and isinstance(run, Run) and len(at) >= count):
            return []
        local = equation.locals_at(at)
        branch = equation.first_branch(lambda when: run.value(when, local) is True)
        if not branch or isinstance(branch.formula, tree.Rows):
            return []
        return [(run, side, local, at[count:]) for side in branch.sides]


def _only_picks(node: Node) -> bool:
    if isinstance(node, tree.Call):
        return called(node).arrays == "extreme"
    return isinstance(node, tree.Index | tree.Conditional) or (
        isinstance(node, tree.Reduce) and bool(node.extreme)
    )


def _points(run: Run, loops: Sequence[tree.Loop], local: Locals) -> Iterator[Locals]:
    ends = [[round(as_float(run.value(end, local))) for end in (loop.low, loop.high)] for loop in loops]
    for point in product(*(range(low, high + 1) for low, high in ends)):
        yield {**local, **{loop.variable: float(index) for loop, index in zip(loops, point, strict=True)}}
