"""This module holds what all the runs of one workbook share."""

from __future__ import annotations

from collections.abc import Sequence

from calcspec.evaluate.trace import Trace
from calcspec.excel.formulas.arrays import Inexpressible
from calcspec.excel.formulas.expressions import Expr, all_of, literal, or_else, working
from calcspec.excel.formulas.quantities import CellQuantity, compare
from calcspec.excel.translation.dependencies import Demand
from calcspec.excel.translation.items import Alert, ClaimFormulas, DisplayTable, Item
from calcspec.spec.model import Claim

MOST_OPERATIONS_A_STEP = 150_000
MOST_OPERATIONS = 600_000
_ALWAYS_ALLOWED = 2_000


class WorkbookState:
    def __init__(self, trace: Trace, refuted: Sequence[Claim]) -> None:
        self.trace = trace
        self.refuted = refuted
        """These are the identities that a proof has refuted. They stay refuted whatever the inputs are."""
        self.demand = Demand()
        self.items: list[Item] = []
        self.judgements: list[ClaimFormulas] = []
        self.alerts: list[Alert] = []
        self.tables: list[DisplayTable] = []
        self.left_out: list[tuple[str, Expr]] = []
        """This holds the key of each `use` that has checks, and whether it is left out for want of an input."""
        self.goals: list[tuple[str, str]] = []
        """This is the key of each run, with each path that it is to compute."""
        self.pins: dict[str, Expr] = {}
        """For each cell that sets a length, by its block's key, this is a formula for whether it still has its value."""
        self.untraced_runs = 0
        self._sources: list[Expr] = []
        self._spent = self._limit = 0.0

    def add_source(self, name: str, unchanged: Expr) -> int:
        """Gives the input its bit in `Conditions.sources`."""
        self._sources.append(working(or_else(unchanged, False), "unchanged", name))
        return 1 << len(self._sources) - 1

    def unchanged(self, sources: int) -> Expr:
        return working(all_of(each for bit, each in enumerate(self._sources) if sources >> bit & 1), "fresh")

    def pinned(self, expr: Expr) -> Expr:
        guard = working(
            or_else(compare("==", CellQuantity(expr), CellQuantity(literal(expr.value))), False), "size"
        )
        if expr.position and len(expr.blocks[0].cells) == 1:
            self.pins[expr.blocks[0].key] = guard
        return guard

    def entries(self) -> list[Item | ClaimFormulas]:
        return [*self.items, *self.judgements]

    def forget(self, prefixes: tuple[str, ...]) -> None:
        """Drops runs that could not be finished."""
        self.items = [each for each in self.items if not each.path.startswith(prefixes)]
        self.judgements = [each for each in self.judgements if not each.path.startswith(prefixes)]
        self.alerts = [each for each in self.alerts if not each.prefix.startswith(prefixes)]
        self.goals = [(key, path) for key, path in self.goals if not key.startswith(prefixes)]

    def begin_step(self) -> None:
        left = MOST_OPERATIONS - self._spent
        self._limit = self._spent + max(_ALWAYS_ALLOWED, min(MOST_OPERATIONS_A_STEP, left))

    def spend(self, operations: float) -> None:
        if self._spent + operations > self._limit:
            raise Inexpressible("large")
        self._spent += max(operations, 0)
