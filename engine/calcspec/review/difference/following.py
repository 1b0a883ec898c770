"""This module follows a value that moved back to the changes, through those single entries that moved too."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache
from itertools import islice, product

from calcspec.diagnostics import CalcError
from calcspec.evaluate.addresses import Address, locate, name_of
from calcspec.evaluate.trace import Entry, Trace, Verdict
from calcspec.formula.values import Array, Table, Value, as_array
from calcspec.review.difference.changes import Change
from calcspec.review.entry_reads import EntryReads
from calcspec.review.rounding import largest

_LAST_BITS = 1e-11
_MOST_ENTRIES = 200
_MOST_POINTS = 50

Reached = frozenset[tuple[Change, str]]
"""Each change comes with the name of the cell through which it acts, or with "" if it acts as a whole."""


def are_same(old: Value, new: Value, size: float = 0.0) -> bool:
    """Returns whether the values are the same apart from their last bits.

    `size` is that of the terms from which they were computed.
    """
    if isinstance(old, Table) and isinstance(new, Table):
        columns = new.columns.items()
        return old.columns.keys() == new.columns.keys() and all(
            are_same(old.columns[key], each) for key, each in columns
        )
    if isinstance(old, Array) and isinstance(new, Array):
        if (old.data.shape, old.start) != (new.data.shape, new.start):
            return False
        size = max(size, 0.1 * largest(old)) if old.data.dtype.kind in "fc" else 0.0
        return all(are_same(*pair, size) for pair in zip(old.entries(), new.entries(), strict=True))
    if isinstance(old, float | complex) and isinstance(new, float | complex):
        return abs(new - old) <= _LAST_BITS * max(abs(old), abs(new), size)
    return type(old) is type(new) and bool(old == new)


class MoveFollower:
    """This class works in `trace`, and compares with `other`. `direct` gives the changes that act at a path."""

    def __init__(self, trace: Trace, other: Trace, direct: Callable[[str], Iterable[Change]]) -> None:
        self.trace, self.other, self.direct = trace, other, direct
        self.reads, self.other_reads = EntryReads(trace), EntryReads(other)
        self._known: dict[Address, Reached] = {}
        self._twins: dict[Address, Address | None] = {}
        self._has_same_rows = cache(self._compare_rows)

    def of_value(self, name: str) -> Reached:
        with suppress(CalcError):
            return self._reached([locate(self.trace, name)])
        return frozenset()

    def of_claim(self, verdict: Verdict | None) -> Reached:
        if verdict is None or verdict.worst is None:
            return frozenset()
        points = [verdict.worst, *islice((each for each in verdict.points if not each.ok), _MOST_POINTS)]
        reads = [self.reads.of_claim(verdict, each, each.deciding()) for each in points]
        # Other entries of a comparison of arrays may fail beside the worst.
        if len(verdict.failing) > len(points) - 1:
            reads += [self.reads.of_claim(verdict, each, ()) for each in points]
        return self._reached([address for each in reads for address in (*each.operands, *each.selectors)])

    def _reached(self, roots: list[Address]) -> Reached:
        found, pending, seen = set[tuple[Change, str]](), list(roots), set(roots)
        for address in pending:
            if address in self._known:
                found |= self._known[address]
            elif self._has_moved(address):
                if not (parts := self._moved_parts(address)):
                    found |= self._acting(address)
                fresh = [each for each in parts or self._before(address) if each not in seen]
                seen.update(fresh)
                pending += fresh
        if len(roots) == 1:
            self._known[roots[0]] = frozenset(found)
        return frozenset(found)

    def _acting(self, address: Address) -> Reached:
        entry = self.trace.entries[address.path]
        cell = name_of(entry, address.indices) if address.indices else ""
        paths = (entry.path, *entry.operands[: entry.origin == "column"])
        return frozenset(
            (each, cell * (each.kind == "input")) for path in paths for each in self.direct(path)
        )

    def _moved_parts(self, address: Address) -> list[Address]:
        """Returns the columns of a table, or the entries of a small array, that have moved."""
        entry, value, parts = self.trace.entries[address.path], address.value_in(self.trace), list[Address]()
        if isinstance(value, Table) and entry.origin != "kernel":
            paths = (f"{entry.path}.{name}" for name in value.columns)
            parts = [Address(path) for path in paths if path in self.trace.entries]
        elif isinstance(value, Array) and value.data.size <= _MOST_ENTRIES and entry.origin != "gathered":
            cells = product(*(value.indices(axis) for axis in range(value.data.ndim)))
            parts = [Address(address.path, (*address.indices, *each)) for each in cells]
        return list(filter(self._has_moved, parts))

    def _before(self, address: Address) -> list[Address]:
        """What only chooses a branch or an index counts where the two calculations chose differently."""
        reads, twin = self.reads.of(address), self._twin(address)
        has_turned = twin is None or self.other_reads.of(twin).decisions != reads.decisions
        return [*reads.operands, *(reads.selectors if has_turned else ())]

    def _twin(self, address: Address) -> Address | None:
        """Returns the same entry in the other calculation, by the names of its rows."""
        if self._has_same_rows(address.path):
            return address
        if address not in self._twins:
            self._twins[address] = None
            with suppress(CalcError):
                name = name_of(self.trace.entries[address.path], address.indices)
                self._twins[address] = locate(self.other, name)
        return self._twins[address]

    def _compare_rows(self, path: str) -> bool:
        """Looking a row up by its name is slow, and it is needless where both sides have the same rows."""

        def rows(entry: Entry) -> object:
            axes = range(entry.value.data.ndim) if isinstance(entry.value, Array) else ()
            return name_of(entry), [
                (as_array(entry.value).indices(axis), entry.row_names(axis)) for axis in axes
            ]

        return path in self.other.entries and rows(self.trace.entries[path]) == rows(self.other.entries[path])

    def _has_moved(self, address: Address) -> bool:
        entry, twin = self.trace.entries[address.path], self._twin(address)
        if (
            twin is None
            or entry.origin == "function"
            or entry.type.dimension != self.other.entries[twin.path].type.dimension
        ):
            return True
        return not are_same(address.value_in(self.trace), twin.value_in(self.other))
