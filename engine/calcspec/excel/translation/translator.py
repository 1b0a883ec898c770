"""This module turns a syntax tree into formulas. Ranges are written out, one term or one cell for each index."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import partial, reduce

from calcspec.excel.formulas.arrays import (
    FormulaArray,
    Inexpressible,
    Live,
    entry_by_entry,
    from_one,
    picked,
    stacked,
)
from calcspec.excel.formulas.expressions import (
    ENDLESS,
    FALSE,
    TRUE,
    Expr,
    all_of,
    choice,
    literal,
    negation,
    reusable,
)
from calcspec.excel.formulas.functions import PI, applied, is_known
from calcspec.excel.formulas.linear import matrix_product
from calcspec.excel.formulas.quantities import (
    SI,
    UNKNOWN,
    CellQuantity,
    ResidueCare,
    compare,
    negative,
    power,
    product,
    scale_of,
    total,
)
from calcspec.excel.translation import held_values, loops
from calcspec.excel.translation.context import FormulaContext
from calcspec.excel.translation.items import InlinedFunction
from calcspec.excel.translation.named_rows import names_in, row_index
from calcspec.excel.translation.residue import care_within, keeps_decimals
from calcspec.excel.translation.scope import LiveLocals
from calcspec.excel.translation.texts import joined_text
from calcspec.formula import tree
from calcspec.formula.functions import called, defined
from calcspec.formula.reductions import is_endless
from calcspec.formula.tree import UNKNOWN as TRIAL
from calcspec.formula.tree import Node


class ExcelTranslator(FormulaContext):
    def value(self, node: Node, local: LiveLocals, scale: Fraction | None = None) -> Live:
        self.scope.book.spend(1)
        match node:
            case tree.Number():
                return _number(node)
            case tree.Boolean() | tree.Text():
                return CellQuantity(literal(node.value))
            case tree.Constant():
                return CellQuantity(PI if node.name == "pi" else literal(ENDLESS))
            case tree.Unknown():
                return local[TRIAL]
            case tree.Name():
                return local[node.name] if node.name in local else self.scope.value(node.name, self.reading)
            case tree.Group():
                return self.value(node.inner, local, scale)
            case tree.Conditional():
                then, otherwise = (
                    partial(self.value, arm, local, scale) for arm in (node.then, node.otherwise)
                )
                return self.choose(self.value(node.condition, local), then, otherwise, scale)
            case tree.Sum():
                # Excel itself drops the residue of a cell's last addition.
                careful = self.care == ResidueCare.SIGN and node is not self.whole
                careful |= (
                    bool(self.care) and "-" in node.operators and all(map(keeps_decimals, tree.walk(node)))
                )
                terms = self._values(node.operands, local)
                return entry_by_entry(lambda *each: total(each, node.operators, scale, careful), *terms)
            case tree.InUnit() | tree.OfUnit():
                factor = scale_of(node.unit) ** (1 if isinstance(node, tree.OfUnit) else -1)
                operand = self.value(node.operand, local, scale and scale / factor)
                return entry_by_entry(lambda each: each._replace(scale=each.scale * factor), operand)
            case tree.Call() if not is_known(node.function) and (simpler := defined(node)):
                return self.value(simpler, local, scale)
            case tree.Derivative(worked=tree.Node() as worked):
                return self.value(worked, local, scale)
        try:
            return self._composite(node, local)
        except Inexpressible as refusal:
            if node is self.whole or refusal.reason not in held_values.OF_PARTS:
                raise
            return held_values.held_part(
                self, [node], local, refusal.reason, partial(held_values.of_node, node)
            )

    def _composite(self, node: Node, local: LiveLocals) -> Live:
        match node:
            case tree.Negate():
                operand = self.value(node.operand, local)
                return entry_by_entry(lambda each: CellQuantity(negative(each.expr), each.scale), operand)
            case tree.Not():
                return entry_by_entry(
                    lambda each: CellQuantity(negation(each.expr)), self.value(node.operand, local)
                )
            case tree.Product():
                first, *factors = self._values(node.operands, local)
                return reduce(self._multiplied, zip(node.operators, factors, strict=True), first)
            case tree.Power():
                return entry_by_entry(power, *self._values((node.base, node.exponent), local))
            case tree.Compare():
                return entry_by_entry(partial(chained, node.operators), *self.sides(node, local))
            case tree.Logic():
                return reduce(
                    partial(self._logic, node, local), node.operands[1:], self.value(node.operands[0], local)
                )
            case tree.Call() if called(node).needs_plan:
                return joined_text(self, node, local)
            case tree.Call():
                with self._caring(node):
                    arguments = self._values(node.arguments, local)
                self._spend(arguments)
                return applied(node.function, arguments, self.care)
            case tree.Apply():
                function = self.scope.lookup(node.function.name, self.reading)
                arguments = self._values(node.arguments, local)
                return (
                    function.call(arguments, self.reading, self.care)
                    if isinstance(function, InlinedFunction)
                    else UNKNOWN
                )
            case tree.Index():
                entry = self._index(node, local)
                # To read an empty cell is an error, which only `given` may ask about.
                return (
                    entry._replace(given=TRUE)
                    if isinstance(entry, CellQuantity) and entry.given is not TRUE
                    else entry
                )
            case tree.Given(target=tree.Name(name=name)):
                return self.scope.is_given(name, self.reading)
            case tree.Given(target=tree.Index() as target):
                entry = self._index(target, local)
                return (
                    entry
                    if entry is UNKNOWN
                    else entry_by_entry(lambda each: CellQuantity(each.given), entry)
                )
            case tree.ArrayLiteral():
                return stacked(self._values(node.items, local), [from_one(len(node.items))])
            case tree.Rows():
                return loops.joined_rows(self, node, local)
            case tree.Reduce(operation="integral"):
                raise Inexpressible("integral")
            case tree.Reduce() if node.is_search:
                raise Inexpressible("search")
            case tree.Reduce() if any(map(is_endless, node.loops)):
                raise Inexpressible("series")
            case tree.Reduce():
                return loops.reduced(self, node, local)
        raise Inexpressible("derivative")

    def sides(self, node: tree.Compare, local: LiveLocals) -> list[Live]:
        with self._caring(node):
            return self._values(node.operands, local)

    def holds(self, condition: Node, local: LiveLocals) -> Expr:
        """A condition that reads an absent value does not hold."""
        aside = ExcelTranslator(self.scope, self.reading.aside())
        truth = aside.single(condition, local).expr
        conditions = aside.reading.conditions()
        self.reading.take(conditions, with_absence=False)
        self.reading.reasons |= aside.reading.reasons
        return choice(all_of(conditions.present), truth, FALSE)

    def _values(self, nodes: Sequence[Node], local: LiveLocals) -> list[Live]:
        return [self.value(node, local) for node in nodes]

    def _spend(self, operands: Sequence[Live]) -> None:
        self.scope.book.spend(sum(each.size for each in operands if isinstance(each, FormulaArray)) / 4)

    @contextmanager
    def _caring(self, node: Node) -> Iterator[None]:
        before, self.care = self.care, max(self.care, care_within(node))
        try:
            yield
        finally:
            self.care = before

    def _multiplied(self, left: Live, by: tuple[str, Live]) -> Live:
        sign, right = by
        self._spend([left, right])
        if sign != "@":
            return entry_by_entry(partial(product, sign), left, right)
        if isinstance(left, FormulaArray) and isinstance(right, FormulaArray):
            self.scope.book.spend(left.size * right.size / max(right.shape[0], 1) / 4)
        return matrix_product(left, right)

    def _logic(self, node: tree.Logic, local: LiveLocals, left: Live, operand: Node) -> Live:
        """Writes `and` or `or` with IF, since Excel's AND and OR would compute an operand that the engine skips."""
        right = partial(self.value, operand, local)
        if node.operators[0] == "or":
            return self.choose(left, lambda: CellQuantity(TRUE), right)
        return self.choose(left, right, lambda: CellQuantity(FALSE))

    def _index(self, node: tree.Index, local: LiveLocals) -> Live:
        base = self.value(node.base, local)
        indices: list[int | range | CellQuantity] = []
        for axis, index in enumerate(node.indices):
            if isinstance(index, tree.Range):
                found = loops.range_of(self, index, local)
                indices.append(UNKNOWN if found is None else found)
            else:
                position = self.single(index, local)
                if position.expr.kind == "text":
                    names = names_in(self.scope, self.scope.plan.row_keys.at(node.base, axis), self.reading)
                    position = row_index(names, position.expr)
                known = loops.known_index(self, position)
                indices.append(position if known is None else known)
        if not isinstance(base, FormulaArray) or any(each is UNKNOWN for each in indices):
            return UNKNOWN
        if any(isinstance(each, CellQuantity) for each in indices):
            self._spend([base])
        return picked(base, indices)


def chained(signs: Sequence[str], *sides: CellQuantity) -> CellQuantity:
    if signs[1:]:
        sides = tuple(side._replace(expr=reusable(side.expr)) for side in sides)
    return CellQuantity(all_of(compare(sign, *sides[at : at + 2]) for at, sign in enumerate(signs)))


def _number(node: tree.Number) -> CellQuantity:
    if node.unit is None:
        return CellQuantity(literal(node.value), SI)
    return CellQuantity(literal(node.unit.from_si(node.value)), scale_of(node.unit))
