"""This module holds the inputs, steps and claims that the workbook shows."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, assert_never

from calcspec.cautions import Caution
from calcspec.excel.formulas.arrays import Columns, FormulaArray, Live
from calcspec.excel.formulas.expressions import FALSE, NOT_AVAILABLE, TRUE, Expr, any_of
from calcspec.excel.formulas.quantities import UNKNOWN, CellQuantity, ResidueCare
from calcspec.excel.translation.dependencies import ConditionCollector, Conditions
from calcspec.excel.translation.store import Store
from calcspec.exhibits import Listing
from calcspec.formula.tree import Node
from calcspec.plan.model import KernelPlan, Plan
from calcspec.spec.model import Claim, Display, Equation, Input


class InlinedFunction(ABC):
    """This is a function that a spec defines. Excel 2016 has no user-defined functions, so each call is written out."""

    @abstractmethod
    def call(self, arguments: Sequence[Live], reading: ConditionCollector, care: ResidueCare) -> Live: ...

    @abstractmethod
    def touch(self, reading: ConditionCollector) -> bool:
        """Collects the conditions of all that the function reads, and returns whether all of that has values."""


class Used(ABC):
    """This is what a `use` gives: a run of a method, a kernel, or many runs."""

    @abstractmethod
    def lookup(self, name: str, reading: ConditionCollector) -> NamedLive: ...


NamedLive = Live | InlinedFunction | Used
"""This is what a name may stand for."""


def as_value(named: NamedLive) -> Live:
    match named:
        case CellQuantity() | FormulaArray() | Columns():
            return named
        case InlinedFunction() | Used():
            return UNKNOWN
        case _:
            assert_never(named)


@dataclass(eq=False)
class Item:
    """This is an input or a step of one run. A table has an item for each of its `columns`."""

    plan: Plan | KernelPlan
    prefix: str
    name: str
    display: Display
    role: Literal["input", "step", "passed", "default", "function", "held", "use", "section"]
    key: str
    """The demand for the item is noted under this key."""
    value: NamedLive = UNKNOWN
    conditions: Conditions = field(default_factory=Conditions)
    store: Store | None = None
    columns: Sequence[Item] = ()
    equation: Equation | None = None
    declared: Input | None = None
    formula: tuple[Plan, Node] | None = None
    """A passed input and the condition of a section have a formula, but no equation."""
    reasons: Sequence[str] = ()
    given: Expr = TRUE
    """This is a formula for whether the case gives the value."""
    if_given: CellQuantity | None = None
    """This is the bare cell of an input, for a formula that has already asked whether it is empty."""
    supplied: Expr = TRUE
    """This is a formula for whether it is given or has a default."""
    faulty: Expr = FALSE
    """This is a formula for whether the engine would refuse it."""
    emptied: Expr = FALSE
    """This is a formula for whether its cell is empty although formulas would read it as 0."""
    options: Expr | None = None
    """For a `one_of`, this is the range of cells that holds the names of the rows."""
    row_names: Sequence[Sequence[Expr]] = ()
    """Along each axis of an array, these are the names of its rows. An axis without names has none."""
    suffix: str = ""
    """It tells the two cells of an overridable value apart."""

    @property
    def live(self) -> Live:
        return as_value(self.value)

    @property
    def path(self) -> str:
        return self.prefix + self.name

    def joined_columns(self) -> Columns:
        return Columns.of({each.name.rpartition(".")[2]: each.live for each in self.columns})

    def stores(self) -> list[tuple[Item, Store]]:
        """Returns the item and its columns, each with its cells. Those that have no cells are left out."""
        return [(each, each.store) for each in (self, *self.columns) if each.store]

    def has_failed(self) -> Expr:
        return any_of(store.has_failed() for _, store in self.stores())


@dataclass(eq=False)
class ClaimFormulas:
    """`holds` and `ratio` have a meaning only where the claim is `made` and its run, `key`, is needed."""

    plan: Plan
    prefix: str
    claim: Claim
    key: str
    made: Expr = TRUE
    holds: Expr = NOT_AVAILABLE
    awaits: Expr = FALSE
    """This is a formula for whether a missing input keeps it from being made, at any point."""
    ratio: Expr | None = None
    sides: list[tuple[Node, Store]] = field(default_factory=list)
    conditions: Conditions = field(default_factory=Conditions)
    reasons: list[str] = field(default_factory=list)
    rows: list[tuple[Expr, Expr]] = field(default_factory=list)
    """This is the name of each row that it is made for, and whether it holds there."""

    @property
    def path(self) -> str:
        return self.prefix + self.claim.name


class Alert(NamedTuple):
    """This is a warning. It counts while `holds` is true and its run, `key`, is needed."""

    caution: Caution
    prefix: str
    key: str
    holds: Expr
    subjects: tuple[str, ...]
    """These are the keys of the values and claims that it is about."""
    conditions: Conditions
    needs_subject: bool = False
    """It counts only while the case needs one of its subjects."""


class DisplayTable(NamedTuple):
    """This is a table that a section shows. It has a store for each column of the `listing`."""

    listing: Listing
    stores: Sequence[Store]
    conditions: Conditions
