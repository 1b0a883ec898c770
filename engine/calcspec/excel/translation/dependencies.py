"""This module holds what a step depends on, and under which conditions.

Three things follow from it, each as a formula: whether the step applies, whether it is stale, and whether
the case needs it at all.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from calcspec.excel.formulas.expressions import (
    FALSE,
    TRUE,
    Expr,
    all_of,
    any_of,
    choice,
    guarded,
    or_else,
    reusable,
    working,
)

Path = tuple[Expr, ...]
"""These are the conditions under which a part of a formula is reached."""

CASE = "<case>"
"""This key stands for the case itself, a reader that is always needed."""

_MOST_CONDITIONS = 4


def claim_key(path: str) -> str:
    """A claim may have the same name as a value."""
    return f"{path}#claim"


class Conditions(NamedTuple):
    """This is what a value passes on to every step that reads it."""

    sources: int = 0
    """It has one bit for each input that it may depend on."""
    fresh: Path = ()
    """The value is stale unless all of these hold."""
    present: Path = ()
    """The value is left out unless all of these hold."""


class Paths(dict[tuple[str, ...], Path]):
    """These are the paths on which something is reached, by the texts of their conditions."""

    def add(self, path: Path) -> None:
        if () not in self:
            self[tuple([each.text for each in path])] = path


class Demand:
    """This notes who reads each value, since the engine computes only what a case needs and an unused method makes no checks."""

    def __init__(self) -> None:
        self.readers: dict[str, dict[str, Paths]] = {}
        self.possible: dict[str, Expr] = {}
        """For each condition of presence, by its text, this says whether it holds or would hold once some input is given."""
        self._wanted: dict[str, Expr] = {CASE: TRUE}
        self._holds: dict[tuple[str, int], Expr] = {}
        self._taken: dict[tuple[tuple[str, ...], ...], Expr] = {}

    def taken(self, ways: Paths) -> Expr:
        """Returns whether any of the paths is taken. Thousands of cells ask this, so a long answer is written only once."""
        if () in ways:
            return TRUE
        if (key := tuple(ways)) not in self._taken:
            self._taken[key] = reusable(any_of(all_of(map(self._held, path)) for path in ways.values()))
        return self._taken[key]

    def _held(self, condition: Expr) -> Expr:
        """A condition that cannot be computed does not hold."""
        if (key := (condition.text, len(condition.inputs))) not in self._holds:
            self._holds[key] = reusable(or_else(condition, False))
        return self._holds[key]

    def note(self, key: str, reader: str, path: Path = ()) -> None:
        if reader and key != reader:
            readers = self.readers.setdefault(key, {})
            (readers.get(reader) or readers.setdefault(reader, Paths())).add(path)

    def could_hold(self, present: Iterable[Expr]) -> Expr:
        return all_of(self.possible.get(each.text, each) for each in present)

    def wanted(self, key: str) -> Expr:
        """Returns a formula for whether the case needs `key`. It may be asked only after every step is written."""
        return self.read_by(key, self._wanted)

    def read_by(self, key: str, known: dict[str, Expr]) -> Expr:
        """Returns whether a reader that is true in `known` reads `key`, directly or not.

        The answers are added to `known`.
        """
        # A chain may be too long for Python's own stack.
        pending, begun = [key], set()
        while pending:
            current = pending[-1]
            readers = self.readers.get(current, {})
            if current not in begun and current not in known:
                begun.add(current)
                pending += [each for each in readers if each not in known and each not in begun]
                continue
            if pending.pop() not in known:
                ways = (all_of([known.get(each, FALSE), self.taken(way)]) for each, way in readers.items())
                known[current] = working(any_of(ways), "needed", current.partition("#")[0].rstrip("."))
        return known[key]


class ConditionCollector:
    """This class gathers the conditions of one step while its formula is written."""

    def __init__(self, demand: Demand, key: str, assumed: Path = (), name: str = "") -> None:
        self.demand, self.key, self.assumed, self.name = demand, key, assumed, name
        self.path: Path = ()
        self.sources = 0
        self.reasons: dict[str, None] = {}
        """This says why some of its parts are held values."""
        self._fresh: dict[str, tuple[Expr, Paths]] = {}
        self._present: dict[str, tuple[Expr, Paths]] = {}

    def aside(self) -> ConditionCollector:
        """Returns a collector for a part that may be absent while the step itself is present."""
        return ConditionCollector(self.demand, self.key, (*self.assumed, *self.path), self.name)

    def unread(self) -> ConditionCollector:
        """Returns a collector that looks at a value without making the case need it."""
        return ConditionCollector(self.demand, "", self.assumed, self.name)

    @contextmanager
    def under(self, condition: Expr) -> Iterator[None]:
        before = self.path
        self.path = before if condition.is_always(True) else (*before, condition)
        try:
            yield
        finally:
            self.path = before

    def knows(self, condition: Expr) -> bool:
        known = (*self.assumed, *self.path)
        return any(_meaning(each) == _meaning(condition) for each in known)

    @property
    def is_reached(self) -> bool:
        return all(each.value for each in (*self.assumed, *self.path))

    def want(self, key: str) -> None:
        self.demand.note(key, self.key, (*self.assumed, *self.path))

    def take(self, conditions: Conditions, with_absence: bool = True) -> None:
        self.sources |= conditions.sources
        self.rely_on(conditions.fresh)
        self.need(conditions.present if with_absence else ())

    def rely_on(self, conditions: Iterable[Expr]) -> None:
        self._add(self._fresh, conditions)

    def need(self, conditions: Iterable[Expr]) -> None:
        self._add(self._present, (each for each in conditions if not self.knows(each)))

    def conditions(self) -> Conditions:
        present = self._settled(self._present.values(), "applies")
        hoped = [(self.demand.could_hold([each]), paths) for each, paths in self._present.values()]
        for each, possible in zip(present, self._settled(hoped, "possible"), strict=True):
            self.demand.possible.setdefault(each.text, possible)
        return Conditions(self.sources, self._settled(self._fresh.values(), "fresh"), present)

    def _settled(self, found: Iterable[tuple[Expr, Paths]], purpose: str) -> Path:
        each = [working(choice(self.demand.taken(ways), one, TRUE), purpose) for one, ways in found]
        return tuple(each) if len(each) <= _MOST_CONDITIONS else (working(all_of(each), purpose),)

    def _add(self, found: dict[str, tuple[Expr, Paths]], conditions: Iterable[Expr]) -> None:
        for each in conditions:
            if not each.is_always(True):
                (found.get(each.text) or found.setdefault(each.text, (each, Paths())))[1].add(self.path)


def _meaning(condition: Expr) -> str:
    """Returns a text that is the same for a condition and for the cell that holds it."""
    formula = condition.blocks[0].cells[condition.position].formula if condition.position else None
    return (formula or guarded(condition)).text
