"""This module writes formula = substitution = result, the reasons that go with it, and conditions with their numbers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, pairwise
from typing import NamedTuple

from calcspec.diagnostics import CalcError
from calcspec.evaluate.trace import Run
from calcspec.formula import arithmetic, tree
from calcspec.formula.constants import is_zero
from calcspec.formula.functions import called
from calcspec.formula.tree import Node
from calcspec.formula.values import Value, as_complex, as_float
from calcspec.numbers import MOST_DIGITS, SIGNIFICANT, Rounded, figures, widened
from calcspec.render.builder.choices import label_of
from calcspec.render.builder.expansion import Decision, Expansion, Extreme, Subformula, is_endless
from calcspec.render.builder.formula_scope import FormulaScope, NoSingleValue, if_computable
from calcspec.render.builder.guards import is_told, shortened
from calcspec.render.builder.names_of_places import entry_name, point_name
from calcspec.render.builder.origins import reads
from calcspec.render.builder.settings import deciding_parts, is_setting, settings_in_words
from calcspec.render.builder.substitution import Operand, calculator_true, figures_box
from calcspec.render.document import Block, EquationBlock, Maths, Paragraph, Rich
from calcspec.render.maths.boxes import Box, Fence, Words
from calcspec.render.maths.breaking import arrange
from calcspec.render.maths.layout import relation_sign, typeset
from calcspec.render.maths.rows import EQUALS, joined, row
from calcspec.render.maths.symbols import quantity_box, symbol_box
from calcspec.render.maths.widths import width
from calcspec.spec.model import Branch
from calcspec.units import PURE, Unit

OPPOSITE = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}
_BEYOND = {"<": "<=", "<=": "<"}
_DEEPEST_CALL = 2
_MOST_PARTS = 8
_WIDEST_TERM = 12.0


class Working(NamedTuple):
    """These are the sides that follow a formula, the last being its value, and the blocks that support them."""

    sides: list[Box]
    support: list[Block]


def working(
    scope: FormulaScope, node: Node, result: Sequence[Rounded], unit: Unit, depth: int = 0
) -> Working:
    value = figures_box(result, unit)
    inner = tree.ungrouped(node)
    if isinstance(inner, tree.Number) or is_endless(inner):
        return Working([value], [])
    if isinstance(inner, tree.Apply):
        return _called(scope, inner, result, unit, depth)
    expansion = Expansion()
    try:
        arithmetic_only = expansion.of(inner, scope)
    except (NoSingleValue, CalcError):
        return Working([value], [])
    numbers = calculator_true(arithmetic_only, expansion.operands, result, unit)
    if numbers and "1" in [each.printed.text for each in expansion.operands.values()]:
        numbers = _without_divisors_of_one(numbers)
    support: list[Block] = [*decided(expansion.decisions)] if expansion.decisions else []
    support += map(_extreme, expansion.extremes)
    support += map(partial(_lookup, scope), expansion.lookups)
    is_converted = (
        isinstance(numbers, tree.Number) and scope.entry(inner) and numbers.unit not in (None, unit)
    )
    if numbers is None or not expansion.has_values or (_is_one_number(numbers, result) and not is_converted):
        return Working([value], support)
    parts = expansion.parts
    is_evident = len(parts) == 1 and not parts[0].unit.factors and not isinstance(parts[0].node, tree.Apply)
    if len(parts) <= _MOST_PARTS and not is_evident:
        support += [block for part in parts for block in _part(part, depth + 1)]
    report = scope.report
    return Working([typeset(numbers, symbol_box, report.lang, report.words, scope.inline), value], support)


def distinct(sides: Sequence[Box]) -> list[Box]:
    """Drops each side that repeats the one before. Widths are known later anyway, and are quick to compare."""
    kept = [*sides[:1]]
    for side in sides[1:]:
        if width(side) != width(kept[-1]) or side != kept[-1]:
            kept.append(side)
    return kept


def decided(decisions: Iterable[Decision], key: str = "branch_after") -> list[Paragraph]:
    """Says why these branches were taken or passed over, by the facts that decided them."""
    parts = [part for each in decisions for part in deciding_parts(each)]
    if not parts:
        return []
    report = parts[0].scope.report
    settings = settings_in_words(report, [each for each in parts if is_setting(each)])
    known = report.listed(dict.fromkeys(_fact(each) for each in parts if not is_setting(each)))
    sentences = {settings: settings, report.rich(key, facts=known) if known else (): known}
    report.reasons |= sentences
    return [Paragraph(sentence, "remark") for sentence in sentences if sentence]


def deciding_branches(decisions: Sequence[Decision]) -> Sequence[Decision]:
    """A branch is described by its own condition, and by the one before if that is the other end of a range."""
    if not decisions or not decisions[-1].holds:
        return decisions
    match [tree.ungrouped(each.condition) for each in decisions[-2:]]:
        case [
            tree.Compare(operands=(x, far), operators=(passed,)),
            tree.Compare(operands=(y, near), operators=(held,)),
        ]:
            if x == y and passed[0] == held[0] == "<":
                return [
                    decisions[-1]._replace(condition=tree.Compare((far, x, near), (_BEYOND[passed], held)))
                ]
            if x == y and passed[0] == held[0] == ">":
                signs = (held.replace(">", "<"), OPPOSITE[passed])
                return [decisions[-1]._replace(condition=tree.Compare((near, x, far), signs))]
    return decisions[-1:]


def _fact(part: Decision) -> Rich:
    scope, condition, holds = part
    return facts(scope, condition) or (
        Maths(scope.in_text().box(condition if holds else tree.Not(condition))),
    )


def branch_taken(scope: FormulaScope, branches: Sequence[Branch]) -> tuple[Branch, list[Decision]]:
    """Returns the branch, and the decisions that led to it. It may raise `NoSingleValue` or `CalcError`."""
    decisions = []
    for place, branch in enumerate(branches):
        holds = not branch.when or scope.holds(branch.when)
        if branch.when and is_told(branches, place, holds):
            decisions.append(Decision(scope, branch.when, holds))
        if holds:
            return branch, decisions
    raise NoSingleValue


def facts(scope: FormulaScope, condition: Node) -> Rich:
    """Returns the numbers that settle a condition, each comparison with the sign that is true of them."""
    boxes: list[Box] = []
    with if_computable:
        for box in _facts(scope.in_text(), condition):
            boxes.append(box)
    return scope.report.listed(map(Maths, dict.fromkeys(boxes)))


def ordered_figures(
    scope: FormulaScope, sides: Sequence[Node], values: Sequence[Value], unit: Unit
) -> list[tuple[Rounded, ...]]:
    """Writes neighbouring sides with enough digits to show their true order."""
    usual = [scope.figures(side, as_complex(value), unit) for side, value in zip(sides, values, strict=True)]
    if any(len(parts) > 1 for parts in usual):
        return usual
    printed, reals = usual, [as_float(value) for value in values]
    for digits in range(SIGNIFICANT, MOST_DIGITS + 1):
        if _order([parts[0].value for parts in printed]) == _order(reals):
            break
        printed = [
            (widened(unit.from_si(value), parts[0], digits),)
            for value, parts in zip(reals, usual, strict=True)
        ]
    return printed


def word_box(scope: FormulaScope, name: str, value: str | bool) -> Box:
    report = scope.report
    if isinstance(value, bool):
        return Words(report.words["maths_true" if value else "maths_false"])
    return Words(report.words["maths_text"].replace("{}", label_of(scope.run.plan, name, value, report.lang)))


def point_box(scope: FormulaScope) -> Box:
    """Typesets the point, such as `i = 3, z = 1.5 m`."""
    return joined(row(symbol_box(name), EQUALS, _value_box(scope, tree.Name(name))) for name in scope.local)


def _value_box(scope: FormulaScope, node: Node) -> Box:
    unit = scope.unit(node)
    return figures_box(figures(unit.from_si(scope.number(node))), unit)


def common_unit(scope: FormulaScope, sides: Sequence[Node]) -> Unit:
    """Returns the unit of a side that has a name, if there is one."""
    ranked = sorted(sides, key=lambda side: (scope.entry(side) is None, isinstance(side, tree.Number)))
    return scope.unit(ranked[0])


def _facts(scope: FormulaScope, node: Node) -> Iterator[Box]:
    match node:
        case tree.Group() | tree.Not():
            yield from _facts(scope, node.inner if isinstance(node, tree.Group) else node.operand)
        case tree.Logic():
            for operand in node.operands:
                yield from _facts(scope, operand)
                if scope.value(operand) == (node.operators[0] == "or"):
                    break
        case tree.Conditional():
            yield from _facts(scope, node.condition)
            yield from _facts(scope, node.then if scope.value(node.condition) else node.otherwise)
        case tree.Compare():
            values = [scope.value(side) for side in node.operands]
            if isinstance(values[0], str | bool):
                for side in node.operands:
                    yield from _facts(scope, side)
            else:
                yield _comparison(scope, node, values)
        case tree.Call(arguments=(x, _)) if called(node).notation.form == "member":
            value = scope.value(x)
            if isinstance(value, str | bool):
                yield from _facts(scope, x)
            elif not is_literal(x, unit := scope.unit(x)):
                worked = working(scope, x, scope.figures(x, value, unit), unit, _DEEPEST_CALL)
                yield joined(distinct([scope.kept_box(x), *worked.sides]), EQUALS)
        case tree.Name() | tree.Index():
            entry, word = scope.entry(node), scope.value(node)
            assert isinstance(word, str | bool)
            colon = Words(scope.report.words["colon"])
            yield row(scope.box(node), colon, word_box(scope, entry.name if entry else "", word))


def _comparison(scope: FormulaScope, node: tree.Compare, values: Sequence[Value]) -> Box:
    unit = common_unit(scope, node.operands)
    sides: list[Box] = []
    for side, result in zip(node.operands, ordered_figures(scope, node.operands, values, unit), strict=True):
        worked = [] if is_literal(side, unit) else working(scope, side, result, unit, _DEEPEST_CALL).sides
        sides.append(joined(distinct([scope.kept_box(side), *worked]), EQUALS))
    signs = [
        sign if arithmetic.compare(sign, *pair) else OPPOSITE[sign]
        for sign, pair in zip(node.operators, pairwise(values), strict=True)
    ]
    if set(signs) == {"=="} or (not any(values) and any(map(is_zero, node.operands))):
        # A row of equals signs would hide which side is which, and "A = 0 ≤ 0" says no more than "A = 0".
        return joined(
            box for box, side in zip(sides, node.operands, strict=True) if not is_literal(side, unit)
        )
    relations = (relation_sign(sign, scope.report.lang) for sign in signs)
    return row(sides[0], *chain.from_iterable(zip(relations, sides[1:], strict=True)))


def is_literal(node: Node, unit: Unit) -> bool:
    """Returns whether a side already reads as its value in `unit`."""
    node = node.operand if isinstance(node, tree.Negate) else node
    return (isinstance(node, tree.Constant) and node.name == "inf") or (
        isinstance(node, tree.Number) and (node.unit or PURE) in (unit, PURE)
    )


def _order(values: Sequence[float]) -> list[int]:
    return [
        bool(arithmetic.compare(">", a, b)) - bool(arithmetic.compare("<", a, b)) for a, b in pairwise(values)
    ]


def _without_divisors_of_one(node: Node) -> Node:
    node = tree.rebuild(node, _without_divisors_of_one)
    if not isinstance(node, tree.Product):
        return node
    kept = [
        (sign, each)
        for sign, each in zip(node.operators, node.operands[1:], strict=True)
        if not (sign == "/" and isinstance(each, tree.Number) and each.text == "1" and not each.unit)
    ]
    if not kept:
        return tree.ungrouped(node.operands[0])
    return tree.Product((node.operands[0], *(each for _, each in kept)), tuple(sign for sign, _ in kept))


def _is_one_number(node: Node, result: Sequence[Rounded]) -> bool:
    """Returns whether a substitution would only repeat the result, as |3.5| does."""
    node = node.operand if isinstance(node, tree.OfUnit) else node
    if isinstance(node, tree.Call) and len(node.arguments) == 1 and called(node).degree == 1:
        inner = node.arguments[0]
        return isinstance(inner, tree.Number) and inner.text == result[0].text and not inner.unit
    if isinstance(node, tree.Sum) and len(node.operands) == 2:
        real, imaginary = node.operands
        return (
            isinstance(real, tree.Number)
            and isinstance(imaginary, tree.Number)
            and imaginary.text.endswith("j")
        )
    return isinstance(node, tree.Number)


def _called(
    scope: FormulaScope, node: tree.Apply, result: Sequence[Rounded], unit: Unit, depth: int
) -> Working:
    """Returns a function's own formula, with its arguments and its other values put in."""
    entry = scope.entry(node)
    if entry and entry.equation and isinstance(entry.run, Run) and depth < _DEEPEST_CALL:
        with if_computable:
            arguments = entry.equation.arguments
            local = dict(zip(arguments, map(scope.value, node.arguments), strict=True))
            inner = FormulaScope(scope.report, entry.run, local, arguments, inline=scope.inline)
            branch, decisions = branch_taken(inner, entry.equation.branches)
            if branch.left is None:
                sides, support = working(inner, shortened(inner, branch.formula)[0], result, unit, depth + 1)
                # The function's own step has settled the conditions that hold for any argument.
                own = [each for each in decisions if reads(each.condition, local)]
                return Working(sides, [*decided(deciding_branches(own)), *support])
    return Working([figures_box(result, unit)], [])


def _part(part: Subformula, depth: int) -> list[Block]:
    """Works the part out, with the digits that it has in the substitution."""
    scope, node, unit, operands = part
    if isinstance(node, tree.ArrayLiteral) or called(node).counts:
        return []
    result = [operand.printed for operand in operands]
    if len(result) > 1:
        result = list(figures(unit.from_si(scope.number(node))))
    if isinstance(node, tree.Apply):
        sides, support = _called(scope, node, result, unit, depth - 1)
        return [EquationBlock(arrange(_call_box(scope, node), sides)), *support]
    return [EquationBlock(arrange(scope.box(node), [figures_box(result, unit)]))]


def _call_box(scope: FormulaScope, node: tree.Apply) -> Box:
    """An index or a function's own argument is given by its value, which the step states nowhere else."""
    with if_computable:
        if reads(node, scope.local):
            boxes = (
                _value_box(scope, each) if reads(each, scope.local) else scope.box(each)
                for each in node.arguments
            )
            return row(scope.box(node.function), Fence(joined(boxes)))
    return scope.box(node)


def _extreme(found: Extreme) -> Paragraph:
    """Says where a `min` or `max` lies: by the name of its row, or else by the term itself with its indices."""
    operation, body, scope, indices, loops = found
    report, scope = scope.report, scope.in_text()
    term = Maths(scope.box(body))
    if indices:
        return report.remark(
            f"{operation}_for", term=term, point=entry_name(report, scope.run, body, indices)
        )
    # The entry that is being worked out is named by its own line, so only the search's variables are told.
    searched = {each.variable: scope.local[each.variable] for each in loops}
    if any(each.is_continuous for each in loops):
        return report.remark(f"{operation}_at", term=term, point=Maths(point_box(scope.inside(searched))))
    name, is_named = point_name(report, scope.run, loops, [body], searched)
    picked = scope.resolved(body)
    if is_named or width(scope.box(picked)) > _WIDEST_TERM or reads(picked, searched):
        return report.remark(f"{operation}_for", term=term, point=name)
    return report.remark(f"{operation}_is", term=Maths(scope.box(picked)))


def _lookup(scope: FormulaScope, points: Sequence[Sequence[Operand]]) -> Paragraph:
    boxes = [Maths(Fence(joined(map(_listed_number, point)))) for point in points]
    if len(boxes) > 2:
        return scope.report.remark("interpolated_two_ways", points=scope.report.listed(boxes))
    return scope.report.remark(
        "interpolated" if len(boxes) > 1 else "looked_up", first=boxes[0], second=boxes[-1]
    )


def _listed_number(operand: Operand) -> Box:
    return quantity_box(operand.printed.text.replace(",", ""), operand.unit)
