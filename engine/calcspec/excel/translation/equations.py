"""This module writes the formula of one equation: its cases, its roots, its entries, or the function that it defines."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from calcspec.excel.formulas.arrays import Inexpressible, Live, entry_by_entry, single, stacked
from calcspec.excel.formulas.expressions import (
    NOT_AVAILABLE,
    Expr,
    all_of,
    choice,
    literal,
    or_else,
    reusable,
    strict,
    working,
)
from calcspec.excel.formulas.quantities import (
    UNKNOWN,
    CellQuantity,
    ResidueCare,
    alike,
    binary,
    compare,
    relation,
    scale_of,
    size_of,
)
from calcspec.excel.formulas.ranges import aggregate
from calcspec.excel.translation import held_values, loops
from calcspec.excel.translation.dependencies import ConditionCollector
from calcspec.excel.translation.items import InlinedFunction
from calcspec.excel.translation.scope import CellScope, LiveLocals
from calcspec.excel.translation.store import is_too_large
from calcspec.excel.translation.translator import ExcelTranslator
from calcspec.formula import tree
from calcspec.formula.tree import UNKNOWN as TRIAL
from calcspec.formula.tree import Node
from calcspec.plan.questions import named_by
from calcspec.spec.model import Branch, Equation

_BALANCED = 1e-9
_RATIONAL = (tree.Sum, tree.Product, tree.Group, tree.Negate, tree.InUnit, tree.Unknown)


@dataclass(eq=False)
class TranslatedFunction(InlinedFunction):
    scope: CellScope
    equation: Equation

    def call(self, arguments: Sequence[Live], reading: ConditionCollector, care: ResidueCare) -> Live:
        translator = ExcelTranslator(self.scope, reading, max(care, self.scope.care(self.equation.name)))

        def at(*point: CellQuantity) -> CellQuantity:
            short = (each._replace(expr=reusable(each.expr)) for each in point)
            local = dict(zip(self.equation.arguments, short, strict=True))
            return single(entry_value(translator, self.equation, local))

        return entry_by_entry(at, *arguments)

    def touch(self, reading: ConditionCollector) -> bool:
        return self.scope.touch(named_by(self.scope.plan, self.equation.name), reading)


def equation_value(translator: ExcelTranslator, equation: Equation) -> Live:
    first, *others = equation.branches
    if not (others or first.when or first.left or equation.override):
        translator.whole = tree.ungrouped(first.formula)
    if not equation.loops:
        return entry_value(translator, equation, {})
    ranges = ranges_of(translator, equation)
    if ranges is None:
        return UNKNOWN
    entry = _entry_or_gap if equation.has_gaps else entry_value
    return stacked([entry(translator, equation, at) for at in points_of(equation, ranges)], ranges)


def _entry_or_gap(translator: ExcelTranslator, equation: Equation, local: LiveLocals) -> Live:
    value = entry_value(translator, equation, local)
    conditions = tuple(each.when or tree.Boolean(True) for each in equation.branches)
    applies = tree.Logic(conditions, ("or",) * (len(conditions) - 1)) if conditions[1:] else conditions[0]
    given = strict(translator.single(applies, local).expr)
    return entry_by_entry(lambda each: each._replace(given=given), value)


def ranges_of(translator: ExcelTranslator, equation: Equation) -> list[range] | None:
    found = [loops.range_of(translator, loop, {}) for loop in equation.loops]
    ranges = [each for each in found if each is not None]
    if is_too_large(list(map(len, ranges))):
        raise Inexpressible("large")
    return ranges if len(ranges) == len(found) else None


def points_of(equation: Equation, ranges: Sequence[range]) -> list[LiveLocals]:
    variables = [loop.variable for loop in equation.loops]
    indices = ([CellQuantity(literal(index)) for index in each] for each in ranges)
    return [dict(zip(variables, point, strict=True)) for point in itertools.product(*indices)]


def entry_value(translator: ExcelTranslator, equation: Equation, local: LiveLocals, first: int = 0) -> Live:
    if first == len(equation.branches):
        return UNKNOWN
    branch = equation.branches[first]
    scale = scale_of(translator.scope.plan.unit_of(equation.name))

    def taken() -> Live:
        if branch.left is None:
            return translator.value(branch.formula, local, None if equation.arguments else scale)
        return _root(translator, equation, branch, local)

    if branch.when is None:
        return taken()
    otherwise = partial(entry_value, translator, equation, local, first + 1)
    return translator.choose(translator.value(branch.when, local), taken, otherwise, scale)


def _root(translator: ExcelTranslator, equation: Equation, branch: Branch, local: LiveLocals) -> Live:
    """Writes the rearranged formula. Where there are several, it takes the one that meets the equation within `between`."""
    assert branch.left is not None
    sides, solutions = (branch.left, branch.formula), branch.solutions
    has_one_choice = branch.complete and len(solutions) == 1
    if has_one_choice and not equation.between and all(map(_is_rational, sides)):
        return translator.value(solutions[0], local)
    if solutions and (equation.guess is None or has_one_choice) and (branch.complete or equation.between):
        values = [translator.value(each, local) for each in solutions]
        candidates = [each for each in values if isinstance(each, CellQuantity)]
        if len(candidates) < len(values):
            if not has_one_choice:
                raise Inexpressible("root")
            return values[0]
        between = [translator.single(end, local) for end in equation.between]
        found = _only_root(candidates, partial(_meets, translator, branch, local, between))
        if found.expr.value is not None or (has_one_choice and candidates[0].expr.value is None):
            return found
        if branch.complete and not (
            translator.reading.is_reached and translator.scope.has_traced(equation.name)
        ):
            return found
    if not equation.arguments and len(equation.branches) == 1 and not equation.override:
        raise Inexpressible("root")
    nodes = [*sides, *equation.between, *filter(None, [equation.guess])]
    return held_values.held_part(
        translator, nodes, local, "root", partial(held_values.of_root, equation, branch)
    )


def _only_root(candidates: Sequence[CellQuantity], meets: Callable[[CellQuantity], Expr]) -> CellQuantity:
    exprs, scale = alike(candidates)
    roots = [CellQuantity(working(each, "candidate"), scale) for each in exprs]
    valid = [working(or_else(meets(root), False), "is_root") for root in roots]
    found = NOT_AVAILABLE
    for place in reversed(range(len(roots))):
        others = zip(roots[place + 1 :], valid[place + 1 :], strict=True)
        is_alone = all_of(
            choice(holds, compare("==", roots[place], other), literal(True)) for other, holds in others
        )
        shown = exprs[place] if len(roots) == 1 else roots[place].expr
        found = choice(valid[place], choice(is_alone, shown, NOT_AVAILABLE), found)
    return CellQuantity(found, scale)


def _meets(
    translator: ExcelTranslator,
    branch: Branch,
    local: LiveLocals,
    between: Sequence[CellQuantity],
    root: CellQuantity,
) -> Expr:
    at = {**local, TRIAL: root}
    nodes = (*map(tree.ungrouped, branch.sides), *branch.terms)
    (left, right, *parts), _ = alike([translator.single(node, at) for node in nodes])
    limit = binary("*", literal(_BALANCED), aggregate("MAX", [size_of(part) for part in parts]))
    inside = []
    if between:
        (low, high), scale = alike(between)
        ends = (CellQuantity(aggregate(name, [low, high]), scale) for name in ("MIN", "MAX"))
        inside = [compare(sign, root, end) for sign, end in zip((">=", "<="), ends, strict=True)]
    return all_of([relation("<=", size_of(binary("-", left, right)), limit), *inside])


def _is_rational(node: Node) -> bool:
    """Returns whether the unknown is only added and multiplied, so that its one solution needs no test."""
    has_unknown = any(isinstance(part, tree.Unknown) for part in tree.walk(node))
    return not has_unknown or (isinstance(node, _RATIONAL) and all(map(_is_rational, tree.children(node))))
