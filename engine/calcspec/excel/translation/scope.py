"""This module holds what a formula may ask of the run that it belongs to."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from calcspec.evaluate.trace import Run
from calcspec.excel.formulas.arrays import Columns, FormulaArray, Live, entries_of, entry_by_entry
from calcspec.excel.formulas.expressions import all_of
from calcspec.excel.formulas.quantities import UNKNOWN, CellQuantity, ResidueCare
from calcspec.excel.translation.dependencies import CASE, ConditionCollector, Path
from calcspec.excel.translation.items import InlinedFunction, Item, NamedLive, Used, as_value
from calcspec.excel.translation.residue import care_of_names
from calcspec.excel.translation.workbook_state import WorkbookState
from calcspec.plan.model import Plan
from calcspec.plan.questions import named_by
from calcspec.spec.model import Input, Use

LiveLocals = Mapping[str, Live]


class Unfinished(NamedTuple):
    """This is a member of a recurrence whose entries are still being written."""

    view: Callable[[], NamedLive]
    reading: ConditionCollector


class Caller(NamedTuple):
    scope: CellScope
    name: str
    use: Use
    local: LiveLocals


class CellScope(Used):
    """`run` is None if this case did not run the method. `present` are the conditions of its `use`."""

    def __init__(
        self,
        book: WorkbookState,
        plan: Plan,
        run: Run | None,
        prefix: str = "",
        caller: Caller | None = None,
        present: Path = (),
    ) -> None:
        self.book, self.plan, self.run = book, plan, run
        self.prefix, self.caller, self.present = prefix, caller, present
        self.key = prefix or CASE
        self.items: dict[str, Item] = {}
        self.overrides: dict[str, Item] = {}
        self.unfinished: dict[str, Unfinished] = {}
        stem, cares = (caller.name + ".", caller.scope.cares) if caller else ("", {})
        outside = (name.removeprefix(stem) for name in cares if name.startswith(stem))
        self.cares: Mapping[str, ResidueCare] = care_of_names(plan, frozenset(outside))
        self.sections: dict[int, Item] = {}

    def care(self, *names: str) -> ResidueCare:
        return max(self.cares.get(name, ResidueCare.NONE) for name in names)

    def has_traced(self, name: str) -> bool:
        return self.run is not None and (name in self.run.entries or name in self.run.uses)

    def key_of(self, name: str) -> str:
        """Returns the key under which the demand for a name is noted. Equations that depend on each other share one."""
        cycle = self.plan.cycles.get(name)
        return self.prefix + (cycle.members[0] if cycle else name)

    def within(self, names: Iterable[str]) -> tuple[str, ...]:
        """Returns how the paths begin of all that lies within the runs of these uses."""
        return tuple(self.prefix + name + sign for name in names for sign in ".[")

    @abstractmethod
    def item(self, name: str) -> Item:
        """Translates an input or an equation when it is first asked for."""

    @abstractmethod
    def override(self, declared: Input) -> Item:
        """Returns the cell in which a case may give the value of an overridable equation."""

    @abstractmethod
    def section(self, number: int) -> Item | None:
        """Returns the cell that says whether an optional section applies."""

    @abstractmethod
    def inner(self, plan: Plan, run: Run | None, prefix: str, caller: Caller, present: Path) -> CellScope:
        """Translates one run of a used method."""

    def value(self, name: str, reading: ConditionCollector) -> Live:
        return as_value(self.lookup(name, reading))

    def lookup(self, name: str, reading: ConditionCollector) -> NamedLive:
        owner = self.plan.spec.owner(name)
        if owner in self.unfinished:
            value = self.unfinished[owner].view()
            if reading.key != self.key_of(owner):
                self._touch_loop(owner, reading)
        else:
            value = self.read(self.item(owner), reading)
        rest = name[len(owner) + 1 :]
        if isinstance(value, Columns) and rest:
            return value.columns.get(rest, UNKNOWN)
        return value.lookup(rest, reading) if rest and isinstance(value, Used) else value

    def read(self, item: Item, reading: ConditionCollector, with_absence: bool = True) -> NamedLive:
        # A method that a loop runs does not itself make the loop needed.
        cycle = self.plan.cycles.get(item.name)
        if not (cycle and reading.key.startswith(self.within(cycle.members))):
            reading.want(item.key)
        reading.take(item.conditions, with_absence)
        return item.if_given if item.if_given and reading.knows(item.given) else item.value

    def touch(self, names: Iterable[str], reading: ConditionCollector) -> bool:
        """Collects the conditions of all that `names` may depend on. Returns whether they all have values."""
        lacking = 0
        for name in names:
            owner = self.plan.spec.owner(name)
            if owner in self.unfinished:
                self._touch_loop(owner, reading)
            elif isinstance(value := self.lookup(name, reading), InlinedFunction):
                lacking += not value.touch(reading)
            elif isinstance(value, CellQuantity) or (
                isinstance(value, FormulaArray) and owner in self.plan.uses
            ):
                lacking += any(each.expr.value is None for each in entries_of(value))
        return not lacking

    def _touch_loop(self, member: str, reading: ConditionCollector) -> None:
        """Collects the conditions of all that a recurrence names, since it has none of its own until it is finished."""
        behind = reading.unread()
        self.touch(named_by(self.plan, member), behind)
        for conditions in (behind.conditions(), self.unfinished[member].reading.conditions()):
            reading.take(conditions, with_absence=False)

    def is_given(self, name: str, reading: ConditionCollector) -> Live:
        spec = self.plan.spec
        if declared := spec.settable().get(name):
            item = self.item(name) if name in spec.inputs else self.override(declared)
            reading.take(item.conditions, with_absence=False)
            if item.role == "passed":
                reading.want(item.key)
            return CellQuantity(item.given)
        holder, _, last = name.rpartition(".")
        aside = reading.aside()
        within = self.lookup(holder, aside) if holder and name not in spec.equations else None
        value = within.is_given(last, aside) if isinstance(within, CellScope) else self.value(name, aside)
        conditions = aside.conditions()
        reading.take(conditions, with_absence=False)
        if isinstance(within, CellScope):
            return entry_by_entry(lambda each: CellQuantity(all_of([*conditions.present, each.expr])), value)
        if (
            isinstance(value, FormulaArray)
            and holder
            and (isinstance(within, Columns) or name in spec.equations)
        ):
            return entry_by_entry(lambda each: CellQuantity(all_of([*conditions.present, each.given])), value)
        return CellQuantity(all_of(conditions.present))
