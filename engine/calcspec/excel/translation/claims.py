"""This module writes requirements, checks and limits as formulas."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial

from calcspec.evaluate.claims import unit_of_sides
from calcspec.evaluate.trace import Verdict
from calcspec.excel.formulas.arrays import FormulaArray, Inexpressible, entries_of, entry_by_entry, single
from calcspec.excel.formulas.expressions import (
    ENDLESS,
    FALSE,
    NOT_AVAILABLE,
    TRUE,
    Expr,
    all_of,
    any_of,
    choice,
    joined,
    literal,
    negation,
    or_else,
    reusable,
    working,
)
from calcspec.excel.formulas.quantities import CellQuantity, alike, binary, relation
from calcspec.excel.formulas.ranges import aggregate
from calcspec.excel.translation import held_values, loops
from calcspec.excel.translation.awaited_inputs import could_be
from calcspec.excel.translation.dependencies import ConditionCollector, Conditions, claim_key
from calcspec.excel.translation.items import ClaimFormulas
from calcspec.excel.translation.named_rows import names_in
from calcspec.excel.translation.scope import CellScope, LiveLocals
from calcspec.excel.translation.store import Store
from calcspec.excel.translation.translator import ExcelTranslator, chained
from calcspec.formula import tree
from calcspec.formula.constants import is_zero
from calcspec.spec.model import Claim

_ZERO = literal(0)


def judged(scope: CellScope, claim: Claim) -> ClaimFormulas:
    verdicts = [*scope.run.verdicts, *scope.run.warnings] if scope.run else []
    verdict = next((each for each in verdicts if each.claim is claim), None)
    if scope.run and not verdict and claim.kind == "warnings":
        # A run keeps only the warnings that it raises.
        verdict = Verdict(scope.prefix + claim.name, claim, scope.run, True)
    scope.book.demand.note(claim_key(scope.prefix + claim.name), scope.key)
    scope.book.begin_step()
    try:
        if claim.continuous:
            raise Inexpressible("search")
        found = _as_formulas(scope, claim)
        outcome = found.holds.value if found.made.value else claim.kind == "warnings" or None
        if verdict and verdict.ok is not None and outcome is not verdict.ok:
            raise Inexpressible("other")
    except Inexpressible as refusal:
        return _held(scope, claim, verdict, refusal.reason)
    traced = verdict and verdict.ratio
    if found.ratio and traced and abs((found.ratio.number or 0) / traced - 1) > 1e-6:
        found.ratio = None
    if verdict and found.awaits.value != bool(verdict.awaits):
        # The engine is the authority. Once an input changes, a claim that is not made is taken to be waiting.
        is_same = scope.book.unchanged(found.conditions.sources)
        found.awaits = TRUE if verdict.awaits else choice(is_same, FALSE, found.awaits)
    return found


def of_verdict(verdict: Verdict, key: str, conditions: Conditions, reason: str) -> ClaimFormulas:
    ratio = None if verdict.ratio is None else literal(verdict.ratio)
    made, holds = literal(verdict.ok is not None), literal(bool(verdict.ok))
    run, awaits = verdict.run, literal(bool(verdict.awaits))
    return ClaimFormulas(
        run.plan, run.path, verdict.claim, key, made, holds, awaits, ratio, [], conditions, [reason]
    )


def _held(scope: CellScope, claim: Claim, verdict: Verdict | None, reason: str) -> ClaimFormulas:
    scope.book.begin_step()
    reading = ConditionCollector(scope.book.demand, claim_key(scope.prefix + claim.name))
    names = held_values.named_in(
        (*claim.loops, claim.when, claim.that), (loop.variable for loop in claim.loops)
    )
    held_values.depend_on(scope, reading, names)
    if verdict:
        return of_verdict(verdict, scope.key, reading.conditions(), reason)
    found = ClaimFormulas(scope.plan, scope.prefix, claim, scope.key)
    found.conditions, found.reasons = reading.conditions(), [reason, "not_run"]
    return found


def _as_formulas(scope: CellScope, claim: Claim) -> ClaimFormulas:
    found = ClaimFormulas(scope.plan, scope.prefix, claim, scope.key)
    reading = ConditionCollector(scope.book.demand, claim_key(scope.prefix + claim.name), scope.present)
    translator, by_point = ExcelTranslator(scope, reading), claim.applies_by_point
    applies = translator.holds(claim.when, {}) if claim.when and not by_point else TRUE
    keys = scope.plan.row_keys.of_claim(claim)
    names = {variable: names_in(scope, key, reading.unread()) for variable, key in keys.items()}
    counted, truths, ratios, skipped = [], [], [], []
    with reading.under(applies):
        try:
            for at in () if applies.is_always(False) else loops.each_point(translator, claim.loops, {}):
                counted.append(
                    reusable(translator.holds(claim.when, at)) if claim.when and by_point else TRUE
                )
                if claim.when and by_point:
                    skipped.append(all_of([negation(counted[-1]), could_be(translator, claim.when, at)]))
                with reading.under(counted[-1]):
                    truth, parts = _point(translator, found, at)
                truths.append(choice(counted[-1], truth, TRUE))
                if any(names.values()):
                    found.rows.append((_label(names, at), truths[-1]))
                ratios += [choice(counted[-1], each, NOT_AVAILABLE) for each in parts]
        except loops.UnknownRange:
            counted, truths, ratios = [TRUE], [NOT_AVAILABLE], []
    found.conditions, found.reasons = reading.conditions(), list(reading.reasons)
    found.made = choice(applies, all_of([*found.conditions.present, any_of(counted)]), FALSE)
    found.holds = all_of(truths)
    if claim.kind in ("checks", "limits"):
        present = found.conditions.present
        waits = choice(all_of(present), any_of(skipped), scope.book.demand.could_hold(present))
        possible = could_be(translator, claim.when, {}) if claim.when and not by_point else TRUE
        found.awaits = or_else(choice(applies, waits, possible), False)
    if len(ratios) > 1:
        worst = working(aggregate("MAX", [or_else(each, -ENDLESS) for each in ratios]), "ratio")
        # A part that fails and has no ratio leaves the whole without one.
        floor = choice(found.holds, literal(-ENDLESS), literal(1 - 1e-9))
        ratios = [choice(relation(">", worst, floor), worst, NOT_AVAILABLE)]
    found.ratio = ratios[0] if ratios else None
    return found


def _label(names: Mapping[str, Mapping[int, Expr]], local: LiveLocals) -> Expr:
    indices = {variable: round(single(each).expr.number or 0) for variable, each in local.items()}
    parts = [
        names.get(variable, {}).get(at) or literal(f"{variable} = {at}") for variable, at in indices.items()
    ]
    return joined([each for part in parts for each in (literal(", "), part)][1:])


def _point(translator: ExcelTranslator, found: ClaimFormulas, local: LiveLocals) -> tuple[Expr, list[Expr]]:
    """Returns whether the claim holds at one point of its ranges, and the ratio of each comparison."""
    node = tree.ungrouped(found.claim.that)
    if not isinstance(node, tree.Compare):
        return all_of(each.expr for each in entries_of(translator.value(node, local))), []
    sides = translator.sides(node, local)
    numbers = [side for side in sides if isinstance(side, CellQuantity) and side.expr.kind == "number"]
    if not local and len(numbers) == len(sides) and found.claim.kind == "checks":
        unit = unit_of_sides(found.plan, found.claim, node)
        for place, (formula, side) in enumerate(zip(node.operands, numbers, strict=True)):
            store = Store(f"{found.path}#side {place}", unit)
            store.put_all(side)
            found.sides.append((formula, store))
    compared = entry_by_entry(partial(chained, node.operators), *sides)
    truths = entries_of(compared)
    if not local and isinstance(compared, FormulaArray) and len(compared.ranges) == 1:
        key, *_ = (*found.plan.row_keys.of_formula(node), "")
        names = names_in(translator.scope, key, translator.reading.unread())
        found.rows = [
            (names[at], each.expr) for at, each in zip(compared.ranges[0], truths, strict=True) if at in names
        ]
    ratios = [
        ratio.expr
        for at, sign in enumerate(node.operators)
        if found.claim.kind == "checks"
        and sign not in ("==", "!=")
        and not any(map(is_zero, node.operands[at : at + 2]))
        for ratio in entries_of(entry_by_entry(partial(_ratio, sign), *sides[at : at + 2]))
    ]
    return all_of(each.expr for each in truths), ratios


def _ratio(sign: str, *sides: CellQuantity) -> CellQuantity:
    """The ratio is at most 1 where the comparison holds."""
    small, large = map(reusable, alike(sides if "<" in sign else sides[::-1])[0])
    are_negative = all_of([relation("<", small, _ZERO), relation("<", large, _ZERO)])
    otherwise = choice(are_negative, binary("/", large, small), NOT_AVAILABLE)
    return CellQuantity(choice(relation(">", large, _ZERO), binary("/", small, large), otherwise))
