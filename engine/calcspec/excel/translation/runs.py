"""This module holds one run of a method in the workbook. It has every step that some value of the inputs could lead to."""

from __future__ import annotations

from calcspec.evaluate.trace import Run
from calcspec.excel.translation import claims, steps
from calcspec.excel.translation.alerts import alerts_of
from calcspec.excel.translation.dependencies import ConditionCollector, Path
from calcspec.excel.translation.display_tables import display_tables
from calcspec.excel.translation.inputs import typed_input
from calcspec.excel.translation.items import Item
from calcspec.excel.translation.named_rows import names_in
from calcspec.excel.translation.scope import Caller, CellScope
from calcspec.plan.model import Plan
from calcspec.spec.model import Input


class TranslatedRun(CellScope):
    def inner(self, plan: Plan, run: Run | None, prefix: str, caller: Caller, present: Path) -> CellScope:
        inner = TranslatedRun(self.book, plan, run, prefix, caller, present)
        inner.complete()
        return inner

    def complete(self) -> None:
        """Writes what the engine would compute: the goals, the claims, and what the exhibits read."""
        spec, run = self.plan.spec, self.run
        if self.caller is None:
            for name, declared in spec.settable().items():
                self.item(name) if name in spec.inputs else self.override(declared)
        for name in (*spec.inputs, *self.plan.order):
            if self.has_traced(name):
                self.item(name)
        reading = ConditionCollector(self.book.demand, self.key)
        for goal in self.plan.goals:
            self.lookup(goal, reading)
            self.book.goals.append((self.key, self.prefix + goal))
        for shown in run.exhibits if run else ():
            for path in shown.operands:
                self.lookup(path[len(self.prefix) :], reading)
        for claim in spec.claims:
            if claim.kind not in ("identities", "warnings"):
                self.book.judgements.append(claims.judged(self, claim))
        self._name_rows()
        alerts = list(alerts_of(self))
        self.book.alerts += alerts
        self.book.tables += list(display_tables(self))

    def item(self, name: str) -> Item:
        if name in self.items:
            return self.items[name]
        if declared := self.plan.spec.inputs.get(name):
            self.items[name] = self._input(declared, False)
            return self.items[name]
        # Operands are written first, since a chain of steps may be too long for Python's own stack.
        pending = [name]
        while pending:
            needs = () if pending[-1] in self.plan.cycles else self.plan.needs[pending[-1]]
            waiting = [each for each in needs if each in self.plan.graph and not self._has(each)]
            if waiting:
                pending += waiting
            elif not self._has(current := pending.pop()):
                self.items |= steps.written(self, self.plan.spec.equations[current])
        return self.items[name]

    def override(self, declared: Input) -> Item:
        if declared.name not in self.overrides:
            self.overrides[declared.name] = self._input(declared, True)
        return self.overrides[declared.name]

    def section(self, number: int) -> Item | None:
        if self.plan.spec.condition_of(number) is None:
            return None
        if number not in self.sections:
            self.sections[number] = steps.section_item(self, number)
        return self.sections[number]

    def _name_rows(self) -> None:
        reading, keys = ConditionCollector(self.book.demand, ""), self.plan.row_keys
        for item, store in [each for whole in self.items.values() for each in whole.stores() if keys.exist]:
            if item.role != "input":
                axes = zip(keys.of_name(item.name), store.ranges, strict=False)
                named = [(names_in(self, key, reading), indices) for key, indices in axes]
                item.row_names = [
                    [names[at] for at in indices] if names.keys() >= set(indices) else []
                    for names, indices in named
                ]

    def _has(self, name: str) -> bool:
        return name in self.items or name in self.unfinished or name in self.plan.spec.inputs

    def _input(self, declared: Input, is_override: bool) -> Item:
        if self.caller is None:
            item = typed_input(self, declared, is_override)
            self.book.items.append(item)
            return item
        return steps.passed(self, declared, is_override)
