"""This module runs the written spec with the engine, and compares each cell with the value that the book saved.

Each fault or difference leads to a decision that makes the next draft more cautious. The last resort is to hold the cell.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Iterator, Mapping
from pathlib import Path

from calcspec.diagnostics import CalcError, Diagnostic, Source, Span
from calcspec.evaluate.branches import entry_value
from calcspec.evaluate.calculation import CaseInputs, evaluate
from calcspec.evaluate.failures import Unavailable
from calcspec.evaluate.method_scope import MethodScope
from calcspec.evaluate.scope import Budget
from calcspec.evaluate.trace import Trace
from calcspec.files.book import Cell
from calcspec.formula.values import Array, Value
from calcspec.importing.model import ImportedCheck, Series
from calcspec.importing.remarks import Remark, remark
from calcspec.importing.verdicts import saved_verdict
from calcspec.importing.writing import SpecWriter
from calcspec.plan.model import Plan
from calcspec.plan.planner import make_plan
from calcspec.spec.library import Folder
from calcspec.units import PURE

CLOSE = 1e-9
CLOSE_IN_A_LOOP = 1e-6
"""Excel stops iterating before the last digits have settled."""
_UNSETTLED, _AFTER_UNSETTLED = 1e-3, 1e-2
"""A loop that Excel left unfinished is still solved if the solution is this close to it, in the loop and after it."""
_KEY = "imported.yaml"


def _margin(gap: float) -> float:
    """Returns a number of one digit that is a little larger than the gap."""
    return float(f"{1.5 * gap:.0e}")


class TrialRun:
    """This runs one draft. If `is_good` is false, it has added to the decisions for the next one."""

    def __init__(self, writer: SpecWriter) -> None:
        self.writer, self.draft, self.decisions = writer, writer.draft, writer.draft.decisions
        self.computed = [each for each in self.draft.series if each.cases]
        self.looping = [
            each for each in self.computed if each.loop and each.first not in self.decisions.frozen
        ]
        self.tolerance = CLOSE_IN_A_LOOP if self.looping else CLOSE
        self.margins: dict[Cell, float] = {}
        self.unsettled: dict[Cell, float] = {}
        """These are the solved values that differ from the saved ones because Excel had not finished a loop."""
        self.checks_made: list[str] = []
        self.is_good = False
        source = Source(_KEY, writer.text())
        try:
            self.plan: Plan = make_plan(_KEY, Folder(Path(), (_KEY, source)))
        except CalcError as error:
            self.blame(error.diagnostics)
            return
        scaled = {
            each.first
            for each in self.computed
            if not each.has_unit and self.plan.unit_of(each.path).scale != 1
        }
        if not scaled <= self.decisions.stated:
            self.decisions.stated |= scaled
            return
        try:
            trace = evaluate(self.plan, {}, exhibits=False)
        except CalcError as error:
            if not self.hold_those_that_differ():
                self.blame(error.diagnostics)
            return
        wrong = dict(self.differences(trace))
        if wrong and not self.hold_those_that_differ():
            if self.is_nearly_settled(wrong):
                wrong = {}
            else:
                self.hold_first_of(wrong)
        self.is_good = not self.answer_cautions(trace) and not wrong and self.checks_agree(trace)

    def owner(self, span: Span | None) -> Series | ImportedCheck | None:
        return self.writer.owners[span.line - 1] if span and span.line <= len(self.writer.owners) else None

    def blame(self, diagnostics: Iterable[Diagnostic]) -> None:
        """Answers the engine's errors. It gives up loops, warnings and keys first, and only then changes formulas."""
        decisions = self.decisions
        faults = {
            self.owner(each.labels[0].span if each.labels else None): each.message for each in diagnostics
        }
        if loops := {each.loop for each in faults if isinstance(each, Series) and each in self.looping}:
            self.freeze(loops)
        elif decisions.has_warnings and None in faults:
            decisions.has_warnings = False
        elif decisions.has_keys and any(block.key for block in self.writer.columns):
            decisions.has_keys = False
        else:
            self.retreat(faults)

    def retreat(self, faults: Mapping[Series | ImportedCheck | None, str]) -> None:
        """Writes each faulty formula with bare numbers. If it was written so already, its cells are held."""
        decisions = self.decisions
        for owner, message in faults.items():
            reason = remark("engine", message=message)
            # The engine may take an operand without a unit for degrees or per cent.
            read = (
                self.draft.operands[owner.series if isinstance(owner, ImportedCheck) else owner]
                if owner
                else []
            )
            decisions.stated.update(each.first for each in read if each.cases)
            if isinstance(owner, ImportedCheck) and owner.series.first in decisions.styles:
                decisions.unchecked.add(owner.series.first)
            elif isinstance(owner, ImportedCheck):
                decisions.styles[owner.series.first] = "divided"
            elif owner and owner.first in decisions.frozen:
                decisions.frozen.clear()
            elif owner and owner.cases and decisions.styles.get(owner.first) != "divided":
                decisions.styles[owner.first] = "divided"
            elif owner and owner.cases:
                self.hold(owner.cells, reason)
            else:
                readers = [
                    each for each in self.computed if owner is None or owner in self.draft.operands[each]
                ]
                self.hold([cell for each in readers for cell in each.cells], reason)

    def freeze(self, loops: Collection[int]) -> None:
        """Holds the cells of these loops, or of all loops if none is named."""
        chosen = [each for each in self.looping if each.loop in loops or not loops]
        # A column gets another chance, with a loop of its own for each row.
        self.decisions.apart.update(cell for each in chosen if each.block for cell in each.cells if cell)
        cells = [each.first for each in chosen if not each.block]
        self.hold(cells, remark("unsettled"))
        self.decisions.frozen.update(cells)

    def hold(self, cells: Iterable[Cell | None], reason: Remark) -> None:
        for cell in cells:
            if cell and cell.formula:
                self.decisions.held.setdefault(cell, reason)

    def found(self, series: Series, value: Value) -> Value:
        return (series.unit or PURE).from_si(value) if isinstance(value, float) else value

    def agrees(self, series: Series, cell: Cell, found: Value, tolerance: float) -> bool:
        saved = series.saved(cell)
        if not isinstance(saved, float) or not isinstance(found, float):
            return bool(found == saved)
        gap = abs(found - saved)
        if gap <= tolerance * abs(saved):
            return True
        # When large numbers cancel, the last digits are only rounding, both in the book and in our engine.
        cells, largest = [cell], 0.0
        for _ in range(4 if gap < 1e-7 else 0):
            cells = [each for reader in cells[:30] for each in self.draft.graph.precedents(reader)]
            largest = max([largest, *(abs(each.value) for each in cells if isinstance(each.value, float))])
        if gap <= 1e-14 * largest:
            self.margins[cell] = _margin(10 * gap)
        return gap <= 1e-14 * largest

    def differences(self, trace: Trace) -> Iterator[tuple[Cell, Value]]:
        for series in self.computed:
            value = trace.top.scope.member(series.path)
            for cell, entry in zip(
                series.cells, value.entries() if isinstance(value, Array) else [value], strict=True
            ):
                if (cell and cell.formula and cell not in self.decisions.held) and (
                    not self.agrees(series, cell, found := self.found(series, entry), self.tolerance)
                ):
                    yield cell, found

    def hold_those_that_differ(self) -> bool:
        """Computes each cell from the saved values of its operands, so that no later cell is blamed for a fault."""
        pins: dict[str, Value] = {}
        for series in self.computed:
            saved = [series.saved(each) for each in series.cells]
            values = [
                (series.unit or PURE).to_si(each) if isinstance(each, float) else each for each in saved
            ]
            pins[series.path] = Array.of(values) if series.block else values[0]
        scope = MethodScope(self.plan, CaseInputs({}), Budget(), pins=pins)
        count = len(self.decisions.held)
        for series in self.computed:
            equation = self.plan.spec.equations[series.path]
            for index, cell in enumerate(series.cells, 1):
                if cell is None or series.loop or not cell.formula or cell in self.decisions.held:
                    continue
                try:
                    with scope.guarded():
                        local = {loop.variable: float(index) for loop in equation.loops}
                        found = self.found(series, entry_value(scope, equation, local))
                except (CalcError, Unavailable) as error:
                    faults = error.diagnostics if isinstance(error, CalcError) else error.faults
                    reason = remark("engine", message=faults[0].message if faults else "")
                    self.hold([cell], reason)
                else:
                    if not self.agrees(series, cell, found, CLOSE):
                        self.hold([cell], self.difference(cell, found))
        return len(self.decisions.held) > count

    def difference(self, cell: Cell, found: Value) -> Remark:
        is_near = (
            isinstance(found, float)
            and isinstance(cell.value, float)
            and math.isclose(found, cell.value, rel_tol=1e-7)
        )
        if any(sheet in self.draft.graph.book.linked for sheet, _ in self.draft.graph.areas[cell]):
            return remark("link")
        return remark("drift" if is_near else "stale", saved=cell.value, found=found)

    def is_nearly_settled(self, wrong: Mapping[Cell, Value]) -> bool:
        """Returns whether all the differences are small, and come from a loop that Excel stopped a little early.

        Each formula after the loop has already given its saved value from the saved values of its operands.
        """
        graph = self.draft.graph
        after = {cell for each in self.looping for cell in each.cells}
        after.update(cell for cell in graph.order if not after.isdisjoint(graph.precedents(cell)))
        found = {}
        for cell, value in wrong.items():
            if cell not in after or not isinstance(value, float) or not isinstance(cell.value, float):
                return False
            share = _UNSETTLED if cell in graph.loops else _AFTER_UNSETTLED
            sizes = [share * abs(cell.value)]
            sizes += [
                _UNSETTLED * abs(each.value)
                for each in graph.precedents(cell)
                if each in after and isinstance(each.value, float)
            ]
            if abs(value - cell.value) > max(sizes):
                return False
            found[cell] = value
            self.margins[cell] = _margin(abs(value - cell.value))
        self.unsettled = found
        return True

    def hold_first_of(self, wrong: dict[Cell, Value]) -> None:
        """Holds the first cells that differ, when small differences have added up or have tipped a comparison."""
        graph = self.draft.graph
        if self.looping:
            self.freeze({each.loop for each in self.looping if not wrong.keys().isdisjoint(each.cells)})
            return
        for cell in [each for each in wrong if wrong.keys().isdisjoint(graph.precedents(each))] or wrong:
            self.hold([cell], remark("drift", saved=cell.value, found=wrong[cell]))

    def answer_cautions(self, trace: Trace) -> bool:
        """Gives a formula its bare numbers back if the engine doubts its units. It returns whether any was changed."""
        owners = (self.owner(raised.caution.span) for raised in trace.warnings)
        doubted = {each.series if isinstance(each, ImportedCheck) else each for each in owners}
        styles = self.decisions.styles
        changing = {
            each.first for each in doubted if each and each.cases and styles.get(each.first) != "divided"
        }
        for cell in changing:
            styles[cell] = "divided" if cell in styles else "empirical"
        return bool(changing)

    def checks_agree(self, trace: Trace) -> bool:
        verdicts = {each.path: each.ok for each in trace.claims("checks")}
        self.checks_made = [name for name in self.writer.checks if verdicts.get(name) is not None]
        wrong = [
            name for name in self.checks_made if verdicts[name] != saved_verdict(self.writer.checks[name])
        ]
        self.decisions.unchecked.update(self.writer.checks[name].series.first for name in wrong)
        return not wrong
