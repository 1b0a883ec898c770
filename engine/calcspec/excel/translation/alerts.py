"""This module writes the warnings of a run, each with a formula that says whether it holds for the inputs in the workbook."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from calcspec.cautions import Caution
from calcspec.evaluate.doubts import caution_of_claim
from calcspec.evaluate.trace import KernelRun
from calcspec.excel.formulas.arrays import Inexpressible, entries_of
from calcspec.excel.formulas.expressions import FALSE, TRUE, Expr, all_of, any_of, choice, negation, or_else
from calcspec.excel.translation.claims import judged
from calcspec.excel.translation.dependencies import ConditionCollector, Conditions, claim_key
from calcspec.excel.translation.items import Alert
from calcspec.excel.translation.scope import CellScope
from calcspec.excel.translation.translator import ExcelTranslator
from calcspec.excel.translation.workbook_state import WorkbookState
from calcspec.plan.model import CautionIf


def alerts_of(scope: CellScope) -> Iterator[Alert]:
    raised = [
        each.caution for each in scope.book.trace.warnings if each.run is scope.run and not each.verdict
    ]
    for claim in scope.plan.spec.claims_of("warnings"):
        found = judged(scope, claim)
        fails = or_else(choice(found.made, negation(found.holds), FALSE), True)
        yield _alert(scope, caution_of_claim(claim), fails, found.conditions)
    for planned in scope.plan.cautions:
        if planned.caution.level != "note":
            yield _planned(scope, planned, planned.caution in raised)
            raised = [other for other in raised if other != planned.caution]
    # A caution that the engine raised while it computed has no formula, so it always holds.
    yield from (_alert(scope, each, TRUE, Conditions()) for each in raised)


def kernel_alerts(book: WorkbookState) -> list[Alert]:
    raised = (each for each in book.trace.warnings if isinstance(each.run, KernelRun))
    return [Alert(each.caution, each.run.path, each.run.path, TRUE, (), Conditions()) for each in raised]


def _planned(scope: CellScope, planned: CautionIf, is_raised: bool) -> Alert:
    """Writes one of the plan's cautions. It is taken to hold unless a formula can show that it does not."""
    caution, when, branch = planned
    translator, tests = ExcelTranslator(scope, ConditionCollector(scope.book.demand, "")), []
    step = scope.plan.spec.equations.get(caution.names[0]) if caution.names else None
    scope.book.begin_step()
    with suppress(Inexpressible):
        if when:
            tests.append(any_of(each.expr for each in entries_of(translator.value(when, {}))))
        if step and branch is not None and not step.bound:
            whens = [
                translator.holds(each.when, {}) if each.when else TRUE for each in step.branches[: branch + 1]
            ]
            tests += [*map(negation, whens[:-1]), whens[-1]]
    holds = all_of(or_else(each, True) for each in tests)
    if holds.value != is_raised and scope.run:
        holds = TRUE if is_raised else all_of([holds, negation(scope.book.unchanged(-1))])
    return _alert(scope, caution, holds, Conditions())._replace(needs_subject=True)


def _alert(scope: CellScope, caution: Caution, holds: Expr, conditions: Conditions) -> Alert:
    spec = scope.plan.spec
    claims = {each.name for each in spec.claims}
    subjects = [claim_key(scope.prefix + name) for name in caution.names if name in claims]
    subjects += [scope.key_of(spec.owner(name)) for name in caution.names]
    return Alert(caution, scope.prefix, scope.key, holds, tuple(subjects), conditions)
