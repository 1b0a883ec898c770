"""This module defines the plan, which is a spec that is typed and ordered, with its equations rearranged."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import field, replace
from functools import cached_property
from typing import Any, TypeVar, TypeVarTuple

from calcspec.cautions import Caution
from calcspec.compact import NamedTuple, frozen, mutable
from calcspec.diagnostics import Source
from calcspec.formula import tree
from calcspec.formula.types import Type
from calcspec.formula.values import Table
from calcspec.plan.row_keys import RowKeys
from calcspec.prose import Prose
from calcspec.spec.model import NO_DISPLAY, Display, Input, Spec
from calcspec.units import PURE, Unit
from calcspec.units.systems import System


class Cycle(NamedTuple):
    """A cycle holds equations that depend on each other, in the order in which they are computed.

    With `unknowns` they are solved together: once those are known, the other members follow as ordinary
    steps. Without, they are a recurrence.
    """

    members: tuple[str, ...]
    unknowns: tuple[str, ...] = ()


class CautionIf(NamedTuple):
    """This is a caution of a plan, with the cases in which it holds. By default it holds in all of them."""

    caution: Caution
    when: tree.Node | None = None
    """This is a condition in the spec's names.

    For a vector, one true entry is enough. If it cannot be decided, it holds.
    """
    branch: int | None = None
    """This is the branch, of the first equation that the caution names, that must have been taken."""


@frozen
class KernelPlan:
    """These are a kernel's ports, in a spec's terms. The kernel itself is imported only to be run."""

    key: str
    title: Prose
    about: Prose
    inputs: Mapping[str, Input]
    outputs: Mapping[str, Input]
    drawings: tuple[str, ...]
    types: Mapping[str, Type]
    force_unit: Unit | None = None

    @property
    def row_keys(self) -> RowKeys:
        return RowKeys(self.outputs, {}, {})

    def display_of(self, name: str) -> Display:
        root, _, column = name.partition(".")
        port = self.outputs.get(root) or self.inputs[root]
        return (port.columns[column] if column else port).display


_Key = TypeVarTuple("_Key")
_Kept = TypeVar("_Kept")


def kept_with_plan(compute: Callable[[Plan, *_Key], _Kept]) -> Callable[[Plan, *_Key], _Kept]:
    """Makes a function of a plan work out each result once. Its other arguments must be hashable.

    It is given the plan before its prose was filled, so that no case's values can reach the next case.
    """

    def kept(plan: Plan, *key: *_Key) -> _Kept:
        plan = plan.before_filling or plan
        memo: dict[object, _Kept] = plan.memo[compute]
        if key not in memo:
            memo[key] = compute(plan, *key)
        return memo[key]

    return kept


@mutable
class Plan:
    """A *name* here is an input, an equation, or `table.column` of a computed table."""

    key: str
    """This is a library method's name, or the spec's path from the first spec's folder."""
    spec: Spec
    types: Mapping[str, Type]
    """The `unit` of each number is the one that it is shown in."""
    uses: Mapping[str, Plan | KernelPlan]
    graph: Mapping[str, tuple[str, ...]]
    """These are the names that each equation may read, on any branch."""
    needs: Mapping[str, tuple[str, ...]]
    """These are the names that each equation reads whichever branch it takes."""
    order: tuple[str, ...]
    """This holds every equation, each after what it reads, and otherwise as written."""
    cycles: Mapping[str, Cycle]
    goals: tuple[str, ...]
    """This is what a run evaluates besides its claims, tables and figures. These may have dots: `side.k`."""
    required: frozenset[str]
    """These are the inputs that every case must give."""
    has_arrays: bool
    tables: Mapping[str, Table]
    """These are the files that the spec names as defaults, by key."""
    cautions: tuple[CautionIf, ...] = ()
    """This is what the planner found doubtful. Each is raised in the cases that compute something that it names."""
    chosen_units: System | None = None
    """This is the system that a case or a command has chosen for every value. See `systems.shown_in`."""
    has_open_prose: bool = False
    """This says whether any of its prose has values in it."""
    memo: dict[object, dict[Any, Any]] = field(
        default_factory=lambda: defaultdict(dict), init=False, repr=False
    )
    """This is kept from one run to the next. Each `kept_with_plan` function has its own part, and so may a module."""

    before_filling: Plan | None = field(default=None, init=False, repr=False)
    """This is the plan from which `with_filled` made this one."""

    def with_filled(self, spec: Spec) -> Plan:
        """`spec` must differ from this plan's own only in its prose."""
        filled = replace(self, spec=spec)
        filled.before_filling = self.before_filling or self
        return filled

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "memo": defaultdict(dict)}

    @cached_property
    def row_keys(self) -> RowKeys:
        return self.before_filling.row_keys if self.before_filling else row_keys_of(self.spec, self.uses)

    @cached_property
    def readers(self) -> dict[str, list[str]]:
        return readers_of(self.graph)

    def family(self) -> Iterator[Plan]:
        """Gives this plan and every plan that it uses at any depth, each once."""
        pending, seen = [self], {self.key}
        for plan in pending:
            yield plan
            for used in plan.uses.values():
                if isinstance(used, Plan) and used.key not in seen:
                    seen.add(used.key)
                    pending.append(used)

    def kernels(self) -> set[str]:
        used = (used for plan in self.family() for used in plan.uses.values())
        return {kernel.key for kernel in used if isinstance(kernel, KernelPlan)}

    def sources(self) -> dict[str, Source]:
        return {plan.key: plan.spec.source for plan in self.family()}

    def affected(self, names: Iterable[str]) -> frozenset[str]:
        """Returns `names` and all that may depend on them."""
        return _affected(self, frozenset(names))

    def type_of(self, name: str) -> Type:
        """Returns the type of any name that a formula may hold, such as `layers.d` or `side.k`."""
        owner = self.spec.owner(name)
        found = self.types[owner]
        for member in name[len(owner) :].split(".")[1:]:
            found = found.members[member]
        return found

    def unit_of(self, name: str) -> Unit:
        found = self.type_of(name)
        return (found.result or found).unit or PURE

    def display_of(self, name: str) -> Display:
        owner = self.spec.owner(name)
        rest = name[len(owner) + 1 :]
        if declared := self.spec.inputs.get(owner):
            return (declared.columns[rest] if rest else declared).display
        equation = self.spec.equations[owner]
        if not rest:
            return equation.display
        if owner in self.uses:
            return self.uses[owner].display_of(rest)
        formula = equation.branches[0].formula
        for part in formula.parts if isinstance(formula, tree.Rows) else (formula,):
            if isinstance(part, tree.Name) and rest in self.type_of(part.name).members:
                return self.display_of(f"{part.name}.{rest}")
        return NO_DISPLAY


@kept_with_plan
def _affected(plan: Plan, names: frozenset[str]) -> frozenset[str]:
    return frozenset(closure(names, plan.readers))


def row_keys_of(spec: Spec, uses: Mapping[str, Plan | KernelPlan]) -> RowKeys:
    return RowKeys(spec.inputs, spec.equations, {name: used.row_keys for name, used in uses.items()})


def readers_of(graph: Mapping[str, Iterable[str]]) -> dict[str, list[str]]:
    readers: dict[str, list[str]] = {}
    for reader, operands in graph.items():
        for operand in operands:
            readers.setdefault(operand, []).append(reader)
    return readers


def closure(start: Iterable[str], links: Mapping[str, Iterable[str]]) -> list[str]:
    """Returns `start` and all that can be reached from it, nearest first."""
    found = list(dict.fromkeys(start))
    seen = set(found)
    for name in found:
        for other in links.get(name, ()):
            if other not in seen:
                seen.add(other)
                found.append(other)
    return found
