"""This module finds what one entry of a value rests on. A trace knows only which whole values a step read.

Of a `min` or a `max` only the term that governs is followed, and of a choice only the branch that was taken.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice

from calcspec.diagnostics import CalcError
from calcspec.evaluate.addresses import Address, ungathered
from calcspec.evaluate.extreme_places import governing_argument
from calcspec.evaluate.observations import Comparison, Point
from calcspec.evaluate.trace import Entry, Run, Trace, Verdict
from calcspec.formula import tree
from calcspec.formula.evaluator import NO_LOCALS, Locals
from calcspec.formula.functions import called
from calcspec.formula.names import free_names
from calcspec.formula.reductions import is_endless
from calcspec.formula.tree import Node
from calcspec.formula.values import Array, Table, Value, as_float
from calcspec.spec.model import Branch

_MOST_POINTS = 400

_At = tuple[int, ...]
"""This says which entry is wanted of a formula whose value is an array. It is empty for the whole array."""


@dataclass
class Reads:
    operands: dict[Address, None] = field(default_factory=dict)
    """These are the numbers that enter it."""
    selectors: dict[Address, None] = field(default_factory=dict)
    """These are the values that only choose its branches, its indices and its ranges."""
    decisions: list[object] = field(default_factory=list)
    """This is what the selectors chose."""
    branch: Branch | None = None
    formula: Node | None = None
    """For a cell of a table of `rows`, this is the formula of that cell."""


class _TooMany(Exception):
    """The range is too long to follow term by term."""


class EntryReads:
    """With `every_term`, the terms of a `min` or a `max` that do not govern are followed too."""

    def __init__(self, trace: Trace, every_term: bool = False) -> None:
        self.trace, self.every_term = trace, every_term
        self._known: dict[Address, Reads] = {}

    def of(self, address: Address) -> Reads:
        if address not in self._known:
            entry = self.trace.entries[address.path]
            reads = None
            with suppress(CalcError, _TooMany, LookupError):
                reads = self._of_entry(entry, address.indices)
            self._known[address] = reads or Reads(dict.fromkeys(map(Address, entry.operands)))
        return self._known[address]

    def of_claim(self, verdict: Verdict, point: Point, comparisons: Sequence[Comparison]) -> Reads:
        """Without `comparisons`, this follows the claim's whole formula."""
        walk = _ReadsWalk(self, verdict.run)
        with suppress(CalcError, _TooMany, LookupError):
            for each in comparisons:
                for side in each.sides:
                    walk.node(side, point.local, each.index)
            if not comparisons:
                walk.node(verdict.claim.that, point.local)
            return walk.reads
        return Reads(dict.fromkeys(map(Address, verdict.operands)))

    def paths_behind(self, roots: Iterable[Address], with_selectors: bool = False) -> list[str]:
        """Returns the paths of all the values that these entries rest on, the nearest first."""
        found = list(roots)
        seen = set(found)
        for address in found:
            reads = self.of(address)
            before = (*reads.operands, *reads.selectors) if with_selectors else reads.operands
            found += [each for each in dict.fromkeys(before) if each not in seen]
            seen.update(before)
        return list(dict.fromkeys(each.path for each in found))

    def _of_entry(self, entry: Entry, at: _At) -> Reads | None:
        """Returns None where nothing finer is known than the whole values that the entry read."""
        if entry.origin == "column":
            return self._of_cell(self.trace.entries[entry.operands[0]], entry.name.rpartition(".")[2], at)
        if entry.formula and entry.run.parent:
            walk = _ReadsWalk(self, entry.run.parent)
            walk.node(entry.formula, entry.run.local, _shifted(at, walk.run, entry.formula, entry.run.local))
            return walk.reads
        equation = entry.equation
        if entry.origin not in ("computed", "default") or not equation or not isinstance(entry.run, Run):
            return None
        if not equation.branches or len(at) < len(equation.loops) or isinstance(entry.value, Table):
            return None
        local = equation.locals_at(at)
        walk = _ReadsWalk(self, entry.run)
        for position, branch in enumerate(equation.branches):
            if branch.when is None or walk.choice(branch.when, local) is True:
                walk.reads.branch = branch
                walk.reads.decisions.append(position)
                if branch.left:
                    local = {**local, tree.UNKNOWN: Address(entry.path, at).value_in(self.trace)}
                for side in branch.sides:
                    walk.node(side, local, at[len(equation.loops) :])
                return walk.reads
        return None

    def _of_cell(self, table: Entry, column: str, at: _At) -> Reads | None:
        run, local = (table.run.parent, table.run.local) if table.formula else (table.run, NO_LOCALS)
        branches = table.equation.branches if table.equation and table.origin != "given" else ()
        formula = table.formula or (
            branches[table.branches[0]].formula if branches and table.branches else None
        )
        if table.origin == "kernel" or not isinstance(run, Run):
            return None
        if formula is None:
            return None if table.operands else Reads()
        walk = _ReadsWalk(self, run)
        if not at:
            is_passed_on = isinstance(formula, tree.Name) and walk.add(f"{formula.name}.{column}", ())
            return walk.reads if is_passed_on else None
        for part, own, row in islice(walk.rows(formula, local), at[0] - 1, None):
            if isinstance(part, tree.Name):
                walk.add(f"{part.name}.{column}", (row,))
            elif isinstance(part, tree.Row) and column in part.names:
                walk.reads.formula = part.cells[part.names.index(column)]
                walk.node(walk.reads.formula, own)
            return walk.reads
        return None


def _shifted(at: _At, run: Run, formula: Node, local: Locals) -> _At:
    """An array that is passed to a method counts from 1 there."""
    value = run.value(formula, local) if at else None
    return value.indices_at(index - 1 for index in at) if isinstance(value, Array) else ()


class _ReadsWalk:
    """This class walks through the formula of one entry, and notes what it reads."""

    def __init__(self, owner: EntryReads, run: Run) -> None:
        self.owner, self.trace, self.run, self.reads = owner, owner.trace, run, Reads()

    def add(self, name: str, at: _At) -> bool:
        entry = self.trace.entries.get(self.run.path + name)
        if entry is None:
            return False
        array = entry.value
        fits = isinstance(array, Array) and all(
            axis < array.data.ndim and index in array.indices(axis) for axis, index in enumerate(at)
        )
        self.reads.operands[ungathered(self.trace, Address(entry.path, at if fits else ()))] = None
        return True

    def choice(self, node: Node, local: Locals, at: _At = ()) -> Value:
        """Returns the value of a condition or an index, whose own operands become selectors."""
        inner = _ReadsWalk(self.owner, self.run)
        inner.node(node, local, at)
        self.reads.selectors |= inner.reads.operands | inner.reads.selectors
        value = self._value(node, local, at)
        self.reads.decisions.append(value if isinstance(value, bool | float | str) else None)
        return value

    def _value(self, node: Node, local: Locals, at: _At) -> Value:
        value = self.run.value(node, local)
        return value.pick(at, "") if at and isinstance(value, Array) else value

    def node(self, node: Node, local: Locals, at: _At = ()) -> None:
        match node:
            case tree.Name():
                if node.name not in local:
                    self.add(node.name, at)
            case tree.Index(base=tree.Name(name=name)) if name not in local:
                self._index(node, name, local, at)
            case tree.Conditional() if isinstance(truth := self.choice(node.condition, local, at), bool):
                self.node(node.then if truth else node.otherwise, local, at)
            case tree.Call() if called(node).arrays == "extreme" and not self.owner.every_term:
                self._extreme(node, local, at)
            case tree.Reduce() if (
                node.operation != "integral" and not node.is_search and not any(map(is_endless, node.loops))
            ):
                self._reduce(node, local, at)
            case tree.ArrayLiteral() if at and 0 < at[0] <= len(node.items):
                self.node(node.items[at[0] - 1], local, at[1:])
            case (
                tree.Reduce()
                | tree.Rows()
                | tree.Derivative()
                | tree.Logic()
                | tree.Conditional()
                | tree.Given()
            ):
                self._whole(node, local)
            case _:
                is_mixing = isinstance(node, tree.Index) or "@" in getattr(node, "operators", ())
                is_mixing = is_mixing or (isinstance(node, tree.Call) and called(node).arrays != "entrywise")
                for child in tree.children(node):
                    self.node(child, local, () if is_mixing else at)

    def _whole(self, node: Node, local: Locals) -> None:
        for used in free_names(node, frozenset(local)):
            self.add(used.name, ())

    def _index(self, node: tree.Index, name: str, local: Locals, at: _At) -> None:
        indices = []
        for axis, index in enumerate(node.indices):
            if isinstance(index, tree.Range):
                self._whole(node, local)
                return
            value = self.choice(index, local)
            if isinstance(value, str):
                # The name is what a user would change to get another number.
                self.node(index, local)
                value = float(self.run.scope.row_index(node.base, axis, value))
            if not isinstance(value, float):
                self._whole(node, local)
                return
            indices.append(round(value))
        self.add(name, (*indices, *at))

    def _extreme(self, node: tree.Call, local: Locals, at: _At) -> None:
        own = at if len(node.arguments) > 1 else ()
        found = governing_argument(
            node, self._value(node, local, at), lambda each: self._value(each, local, own)
        )
        return self.node(found[0], local, found[1] or at) if found else self._whole(node, local)

    def _reduce(self, node: tree.Reduce, local: Locals, at: _At) -> None:
        points = list(islice(self._points(node.loops, node.condition, local), _MOST_POINTS + 1))
        if len(points) > _MOST_POINTS:
            raise _TooMany
        if node.extreme and points and not self.owner.every_term:
            values = [self._value(node.body, each, at) for each in points]
            if all(isinstance(each, float) for each in values):
                numbers = list(map(as_float, values))
                points = [points[numbers.index(min(numbers) if node.extreme == "min" else max(numbers))]]
        for each in points:
            self.node(node.body, each, at)

    def _points(self, loops: Sequence[tree.Loop], condition: Node | None, local: Locals) -> Iterator[Locals]:
        if not loops:
            if condition is None or self.choice(condition, local) is True:
                yield local
            return
        low, high = (round(as_float(self.choice(end, local))) for end in (loops[0].low, loops[0].high))
        if high - low > _MOST_POINTS:
            raise _TooMany
        for index in range(low, high + 1):
            yield from self._points(loops[1:], condition, {**local, loops[0].variable: float(index)})

    def rows(self, formula: Node, local: Locals) -> Iterator[tuple[Node, Locals, int]]:
        """Returns, for each row of a table, the part of the formula that makes it, its locals, and its index in that part."""
        for part in formula.parts if isinstance(formula, tree.Rows) else (formula,):
            if isinstance(part, tree.Row):
                yield from ((part, own, 0) for own in self._points(part.loops, part.condition, local))
            elif isinstance(part, tree.Name) and isinstance(table := self.run.value(part), Table):
                yield from ((part, local, index) for index in next(iter(table.columns.values())).indices())
            else:
                raise _TooMany
