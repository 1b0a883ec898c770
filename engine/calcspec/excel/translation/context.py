"""This module holds what the parts of the translator share while they write the formula of one step."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from fractions import Fraction
from functools import partial

from calcspec.excel.formulas.arrays import Columns, FormulaArray, Live, entry_by_entry, single
from calcspec.excel.formulas.expressions import Expr, choice, negation, strict
from calcspec.excel.formulas.quantities import UNKNOWN, CellQuantity, ResidueCare, alike
from calcspec.excel.translation.dependencies import ConditionCollector
from calcspec.excel.translation.scope import CellScope, LiveLocals
from calcspec.formula.tree import Node

Arm = Callable[[], Live]


class FormulaContext(ABC):
    """This class writes formulas in the names of `scope`, and notes in `reading` what they depend on."""

    def __init__(
        self, scope: CellScope, reading: ConditionCollector, care: ResidueCare = ResidueCare.NONE
    ) -> None:
        self.scope, self.reading = scope, reading
        self.care = care
        self.whole: Node | None = None
        """This is the step's entire formula, if it has just one."""

    @abstractmethod
    def value(self, node: Node, local: LiveLocals, scale: Fraction | None = None) -> Live:
        """Writes a formula. `scale` is that of the cell in which it will stand."""

    def single(self, node: Node, local: LiveLocals) -> CellQuantity:
        return single(self.value(node, local))

    def choose(self, condition: Live, then: Arm, otherwise: Arm, scale: Fraction | None = None) -> Live:
        """Writes a choice between two arms. An arm that no input can lead to is not written at all."""
        if isinstance(condition, FormulaArray):
            return entry_by_entry(partial(_chosen, scale), condition, then(), otherwise())
        truth = single(condition).expr
        if truth.fixed:
            return UNKNOWN if truth.value is None else then() if truth.value else otherwise()
        arms = []
        for holds, arm in ((strict(truth), then), (negation(truth), otherwise)):
            with self.reading.under(holds):
                arms.append(arm())
        known = [arm for arm in arms if arm is not UNKNOWN]
        if (
            any(isinstance(arm, Columns) for arm in arms)
            or len({arm.ranges if isinstance(arm, FormulaArray) else () for arm in known}) > 1
        ):
            taken = self.settled(truth)
            return UNKNOWN if taken is None else arms[0 if taken else 1]
        return entry_by_entry(partial(_chosen, scale), condition, *arms)

    def settled(self, expr: Expr) -> object:
        """Returns a value that decides the shape of an array, and makes the step stale once the inputs change that value."""
        if expr.value is not None and not expr.fixed:
            self.reading.rely_on([self.scope.book.pinned(expr)])
        return expr.value


def _chosen(
    scale: Fraction | None, condition: CellQuantity, then: CellQuantity, otherwise: CellQuantity
) -> CellQuantity:
    arms, scale = alike([then, otherwise], scale)
    return CellQuantity(choice(condition.expr, *arms), scale)
