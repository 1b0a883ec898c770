"""This module turns a formula into the arithmetic that a checker keys in: single numbers, and no loops or choices."""

from __future__ import annotations

import itertools
from bisect import bisect_left
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from math import isnan

from calcspec.compact import NamedTuple
from calcspec.evaluate.extreme_places import place_of
from calcspec.formula import arithmetic, tree
from calcspec.formula.constants import is_infinity
from calcspec.formula.evaluator import Locals
from calcspec.formula.functions import called, defined
from calcspec.formula.names import free_names
from calcspec.formula.tree import Node
from calcspec.formula.values import Array, as_array, as_float
from calcspec.numbers import Rounded, figures
from calcspec.render.builder.formula_scope import FormulaScope
from calcspec.render.builder.substitution import Operand
from calcspec.units import PURE, Unit

MOST_TERMS = 12
_MOST_TERMS_IN_ALL = 40
_MOST_COMPARED = 4
_MOST_NODES_WRITTEN_OUT = 120
_MOST_POINTS = 400


class Subformula(NamedTuple):
    """This is a piece of a formula that enters the substitution as one number, such as `u(h)` or an integral."""

    scope: FormulaScope
    node: Node
    unit: Unit
    operands: tuple[Operand, ...]


class Decision(NamedTuple):
    scope: FormulaScope
    condition: Node
    holds: bool


class Extreme(NamedTuple):
    """This is the term that gives the `min` or `max` of many: at the values of `loops` in `scope`, or at `indices`."""

    operation: str
    body: Node
    scope: FormulaScope
    indices: tuple[int, ...] = ()
    loops: Sequence[tree.Loop] = ()


class Expansion:
    """`parts`, `decisions`, `extremes` and `lookups` are what a reader must be told to follow the arithmetic."""

    def __init__(self) -> None:
        self.operands: dict[str, Operand] = {}
        self.parts: list[Subformula] = []
        self.decisions: list[Decision] = []
        self.extremes: list[Extreme] = []
        self.lookups: list[list[list[Operand]]] = []
        self.has_values = False
        """This says whether there is more in it than the formula's own literals."""
        self._known: dict[Hashable, Node] = {}
        self._terms = 0

    def of(self, node: Node, scope: FormulaScope) -> Node:
        """Returns `node` as plain arithmetic on operands. It may raise `NoSingleValue` or `CalcError`."""
        # Nearly all nodes are of these kinds, and a test of the type is several times as quick as a pattern.
        if type(node) is tree.Name or type(node) is tree.Index:
            return self.number(node, scope)
        if type(node) is tree.Number:
            return self.literal(node) if node.unit else node
        if isinstance(node, tree.Chain):
            if "@" in node.operators:
                return self.part(node, scope)
            return type(node)(tuple([self.of(each, scope) for each in node.operands]), node.operators)
        match node:
            case tree.Unknown():
                return self.of(node.shown, scope)
            case tree.InUnit():
                return self.bare(node, scope)
            case tree.Conditional():
                holds = scope.holds(node.condition)
                self.decisions.append(Decision(scope, node.condition, holds))
                self.has_values = True
                return self.of(node.then if holds else node.otherwise, scope)
            case tree.Derivative() if node.worked:
                return self.of(node.worked, scope)
            case tree.Reduce():
                return self.reduction(node, scope)
            case tree.Call() if called(node).arrays == "lookup":
                return self.interpolation(node, scope)
            case tree.Call() if called(node).arrays == "total" and (simpler := defined(node)):
                return self.of(simpler, scope)
            case tree.Call(arguments=(array,)) if called(node).arrays in ("total", "extreme"):
                return self.over_entries(node, array, scope)
            case tree.Call() if called(node).arrays == "whole":
                return self.part(node, scope)
            case tree.Apply() | tree.Derivative() | tree.ArrayLiteral():
                return self.part(node, scope)
            case tree.Group():
                inner = self.of(node.inner, scope)
                return inner if isinstance(inner, tree.Name) else tree.Group(inner)
        return tree.rebuild(node, lambda child: self.of(child, scope))

    def number(self, node: Node, scope: FormulaScope) -> Node:
        entry = scope.entry(node) if type(node) is tree.Name else None
        if entry and type(entry.value) is float and not entry.type.meaning.unit and not isnan(entry.value):
            # This is the usual operand, which has the unit and the digits of its own step.
            return self.add(entry.unit.from_si(entry.value), entry.unit, scope.report.values.figures(entry))
        value, unit = scope.number(node), scope.operand_unit(node)
        return self.add(unit.from_si(value), unit, scope.figures(node, value, unit))

    def literal(self, node: tree.Number) -> Node:
        assert node.unit
        text = node.text.removesuffix("j")
        number = float(text)
        return self.name(Operand(number, node.unit, Rounded(text, number, 0.0), text != node.text))

    def bare(self, node: tree.InUnit, scope: FormulaScope) -> Node:
        inner = node.operand.shown if isinstance(node.operand, tree.Unknown) else node.operand
        value = scope.number(inner)
        return self.add(node.unit.from_si(value), PURE, scope.figures(inner, value, node.unit))

    def part(self, node: Node, scope: FormulaScope) -> Node:
        before = len(self.operands)
        number = self.number(node, scope)
        added = tuple(itertools.islice(self.operands.values(), before, None))
        if added and scope.position is None:
            self.parts.append(Subformula(scope, node, added[0].unit, added))
        return number

    def add(self, number: float | complex, unit: Unit, parts: Sequence[Rounded]) -> Node:
        """A value that comes twice has the same digits both times."""
        self.has_values = True
        key = (number, unit.text, *parts)
        if key not in self._known:
            node = self.name(Operand(number.real, unit, parts[0]))
            if len(parts) > 1:
                size = Rounded(parts[1].text.lstrip("-"), abs(parts[1].value), parts[1].last)
                imaginary = self.name(Operand(abs(number.imag), unit, size, is_imaginary=True))
                node = tree.Sum((node, imaginary), ("-" if number.imag < 0 else "+",))
            self._known[key] = node
        return self._known[key]

    def name(self, operand: Operand) -> Node:
        node = _numbered(len(self.operands))
        self.operands[node.name] = operand
        return node

    def reduction(self, node: tree.Reduce, scope: FormulaScope) -> Node:
        if is_endless(node):
            return self.part(node, scope)
        if node.is_search:
            if (at := place_of(scope.run.scope, node, scope.local)) is None:
                return self.part(node, scope)
            for loop in node.loops:
                ends = (scope.unit(loop.high), scope.unit(loop.low))
                units = {**scope.units, loop.variable: next((unit for unit in ends if unit.factors), ends[0])}
                scope = replace(scope, local={**scope.local, loop.variable: at[loop.variable]}, units=units)
            return self.extreme(Extreme(node.operation, node.body, scope, loops=node.loops))
        points = list(itertools.islice(points_of(scope, node.loops), _MOST_POINTS + 1))
        if len(points) > _MOST_POINTS:
            return self.part(node, scope)
        scopes = [scope.inside(local) for local in points]
        if node.condition:
            scopes = [inner for inner in scopes if inner.whole(node.condition)]
        if node.operation != "sum" and len(scopes) > _MOST_COMPARED:
            if len(node.loops) == 1 and scope.run.scope.integrates(node.body):
                index = scope.whole(replace(node, operation=f"arg{node.operation}"))
                taken = scope.inside({**scope.local, node.loops[0].variable: index})
            else:
                choose = min if node.operation == "min" else max
                taken = choose(scopes, key=lambda at: at.number(node.body).real)
            return self.extreme(Extreme(node.operation, node.body, taken, loops=node.loops))
        return self.terms(node, node.operation, node.body, scopes, scope)

    def over_entries(self, node: tree.Call, array: Node, scope: FormulaScope) -> Node:
        value = scope.whole(array)
        if isinstance(value, Array) and called(node).arrays == "extreme" and value.data.size > _MOST_COMPARED:
            position = value.offsets_of_entry(getattr(value.data, f"arg{node.function}")())
            return self.extreme(Extreme(node.function, array, scope.at(position), value.indices_at(position)))
        if not isinstance(value, Array) or value.data.size > MOST_TERMS:
            return self.part(node, scope)
        scopes = [scope.at(position) for position in itertools.product(*map(range, value.data.shape))]
        return self.terms(node, node.function, array, scopes, scope)

    def extreme(self, found: Extreme) -> Node:
        self.extremes.append(found)
        self.has_values = True
        return self.of(found.body, found.scope)

    def terms(
        self, node: Node, operation: str, body: Node, scopes: Sequence[FormulaScope], scope: FormulaScope
    ) -> Node:
        if not 0 < len(scopes) <= MOST_TERMS or self._terms + len(scopes) > _MOST_TERMS_IN_ALL:
            return self.part(node, scope)
        self._terms += len(scopes)
        # Each term would bring its own remarks, which would hide the formula.
        told = [(each, len(each)) for each in (self.parts, self.decisions, self.extremes, self.lookups)]
        # Many long terms would fill half a page, so each is then given by its value.
        is_long = (
            len(scopes) > _MOST_COMPARED
            and len(scopes) * len(list(tree.walk(body))) > _MOST_NODES_WRITTEN_OUT
        )
        terms = tuple((self.number if is_long else self.of)(body, inner) for inner in scopes)
        for remarks, count in told if len(terms) > 1 else ():
            del remarks[count:]
        self.has_values = True
        if len(terms) == 1:
            return terms[0]
        if operation != "sum":
            return tree.Call(operation, terms)
        terms = tuple(tree.Group(term) if isinstance(term, tree.Sum) else term for term in terms)
        return tree.Sum(terms, ("+",) * (len(terms) - 1))

    def interpolation(self, node: tree.Call, scope: FormulaScope) -> Node:
        """A value that stands at one of the table's own places needs no interpolation in that direction."""
        ways = len(node.arguments) // 2
        values, axes, table = node.arguments[:ways], node.arguments[ways:-1], node.arguments[-1]
        around = [
            _around(scope.number(at).real, as_array(scope.whole(axis)))
            for at, axis in zip(values, axes, strict=True)
        ]
        points = [
            [
                *(
                    self.table_entry(axis, scope.at((place,)))
                    for axis, place in zip(axes, corner, strict=True)
                ),
                self.table_entry(table, scope.at(corner)),
            ]
            for corner in itertools.product(*around)
        ]
        self.lookups.append(
            [
                [self.operands[name.name] for number in point for name in free_names(number)]
                for point in points
            ]
        )
        between = [
            (points[0][way], self.of(values[way], scope), points[-1][way])
            for way in range(ways)
            if len(around[way]) > 1
        ]
        return _interpolated(between, [point[-1] for point in points])

    def table_entry(self, column: Node, scope: FormulaScope) -> Node:
        if isinstance(column, tree.InUnit):
            return self.bare(column, scope)
        while isinstance(column, tree.ArrayLiteral) and scope.position:
            column, scope = column.items[scope.position[0]], scope.at(scope.position[1:] or None)
        if scope.entry(column):
            return self.number(column, scope)
        value, unit = scope.number(column), scope.unit(column)
        number = unit.from_si(value)
        return self.add(number, unit, figures(number, given=not any(map(scope.entry, tree.walk(column)))))


def _around(x: float, axis: Array) -> list[int]:
    """Returns the place at which `x` stands, or the two on either side of it, counted from 0."""
    known = axis.data.tolist()
    order = sorted(range(len(known)), key=known.__getitem__)
    if exact := [place for place in order if arithmetic.compare("==", known[place], x)]:
        return exact[:1]
    above = bisect_left(order, x, key=known.__getitem__)
    return sorted(order[above - 1 : above + 1])


def _interpolated(between: Sequence[tuple[Node, Node, Node]], corners: Sequence[Node]) -> Node:
    """`between` has x₀, x and x₁ for each direction, and `corners` are the table's values there."""

    def minus(left: Node, right: Node) -> Node:
        return tree.Group(tree.Sum((left, right), ("-",)))

    match between, corners:
        case [(x0, x, x1)], (y0, y1):
            return tree.Sum(
                (y0, tree.Product((minus(y1, y0), minus(x, x0), minus(x1, x0)), ("*", "/"))), ("+",)
            )
        case [(x0, x, x1), (y0, y, y1)], _:
            weights = itertools.product((minus(x1, x), minus(x, x0)), (minus(y1, y), minus(y, y0)))
            terms = (
                tree.Product((value, *pair), ("*", "*")) for value, pair in zip(corners, weights, strict=True)
            )
            area = tree.Product((minus(x1, x0), minus(y1, y0)), ("*",))
            return tree.Product((tree.Sum(tuple(terms), ("+",) * 3), area), ("/",))
    return corners[0]


def points_of(scope: FormulaScope, loops: Sequence[tree.Loop]) -> Iterator[Locals]:
    """Returns the local names at each point of nested ranges."""
    if not loops:
        yield scope.local
        return
    low, high = (round(as_float(scope.whole(end))) for end in (loops[0].low, loops[0].high))
    for index in range(low, high + 1):
        yield from points_of(scope.inside({**scope.local, loops[0].variable: float(index)}), loops[1:])


@lru_cache(maxsize=256)
def _numbered(place: int) -> tree.Name:
    return tree.Name(f"#{place}")


def is_endless(node: Node) -> bool:
    """Returns whether this is an integral, an infinite sum or the place of an extreme, which cannot be written out."""
    return isinstance(node, tree.Reduce) and (
        node.operation == "integral" or node.gives_place or any(is_infinity(loop.high) for loop in node.loops)
    )
