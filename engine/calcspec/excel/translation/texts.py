"""This module writes `text(…)` as a formula that joins words and numbers, rounded as the report rounds them."""

from __future__ import annotations

import math

from calcspec.evaluate.wording import name_in, unit_of_blank, value_in_words
from calcspec.excel.formulas.expressions import (
    Expr,
    all_of,
    any_of,
    computed,
    joined,
    literal,
    or_else,
    strict,
    working,
    written,
)
from calcspec.excel.formulas.quantities import CellQuantity, relation, scale_of, size_of
from calcspec.excel.translation.context import FormulaContext
from calcspec.excel.translation.scope import LiveLocals
from calcspec.formula import tree
from calcspec.formula.templates import Blank, blanks_of, template_in
from calcspec.formula.types import NUMBER
from calcspec.numbers import SIGNIFICANT, unit_suffix
from calcspec.render.maths.precedence import Precedence
from calcspec.spec.model import NO_DISPLAY

_SMALLEST, _LARGEST = 1e-3, 1e6
"""Outside these sizes the report may write a power of ten, which the formula does not."""


def joined_text(translator: FormulaContext, node: tree.Call, local: LiveLocals) -> CellQuantity:
    first, *words = template_in(node).words
    parts = [literal(first)]
    for (blank, formula), after in zip(blanks_of(node), words, strict=True):
        value = translator.single(formula, local)
        is_text = value.expr.kind == "text"
        parts += [
            strict(value.expr) if is_text else _in_words(translator, blank, formula, value, local),
            literal(after),
        ]
    return CellQuantity(joined(parts))


def _in_words(
    translator: FormulaContext, blank: Blank, node: tree.Node, value: CellQuantity, local: LiveLocals
) -> Expr:
    plan, types = translator.scope.plan, dict.fromkeys(local, NUMBER)
    unit, name = unit_of_blank(plan, blank, node, types), name_in(node, types)
    x = working(value.at_scale(scale_of(unit)))
    if value.si_value is None:
        return x
    text = value_in_words(plan, blank, node, value.si_value, types)
    text = text if unit.factors else text.replace(",", "")
    own = plan.display_of(name) if name and unit == plan.unit_of(name) else NO_DISPLAY
    digits, decimals = (
        (blank.digits, blank.decimals)
        if blank.digits or blank.decimals is not None
        else (own.digits, own.decimals)
    )
    is_given = name.partition(".")[0] in plan.spec.inputs and blank.decimals is None
    places = literal(decimals or 0)
    if decimals is None:
        count = max(0, SIGNIFICANT - 1 - math.floor(math.log10(max(abs(x.number or 0), _SMALLEST))))
        places = working(
            written(f"MAX(0,{SIGNIFICANT - 1}-INT(LOG10(MAX(ABS({{0}}),{_SMALLEST}))))", [x], float(count)),
            "digits",
        )
    is_exact = computed(lambda at, count: abs(round(at, int(count)) - at) <= 1e-5 * 10**-count, [x, places])
    exact = written(
        "ABS(ROUND({0},{1})-{0})<=0.00001*10^-{1}", [x, places], is_exact, "truth", Precedence.COMPARE
    )
    is_plain = any_of([relation("=", x, literal(0)), relation(">=", size_of(x), literal(_SMALLEST))])
    can_write = all_of([is_plain, relation("<", size_of(x), literal(_LARGEST)), *[exact] * is_given])
    if x.fixed or digits or not can_write.value:
        # No formula writes these digits, so they are held until the number changes.
        translator.settled(x)
        return literal(text)
    translator.reading.rely_on([working(or_else(can_write, True), "fresh")])
    template = f"FIXED({{0}},{{1}},{'FALSE' if unit.factors else 'TRUE'})"
    if decimals is None:
        template = f'IF(AND({{2}},ABS({{0}})<1000),ROUND({{0}},{{1}})&"",{template})'
    template = f'SUBSTITUTE({template},"-","−")' + "&{3}" * bool(unit.factors)
    return written(template, [x, places, exact, literal(unit_suffix(unit))], text, "text", Precedence.COMPARE)
