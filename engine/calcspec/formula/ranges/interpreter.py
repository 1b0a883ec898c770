"""This module walks a formula's tree on intervals. A part that does not vary is left to the ordinary interpreter."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from calcspec.formula import tree
from calcspec.formula.evaluator import DefinedByCases, Evaluator
from calcspec.formula.functions import FUNCTIONS, called, defined
from calcspec.formula.names import free_names
from calcspec.formula.ranges import operations, rules
from calcspec.formula.ranges.boxes import Boxes
from calcspec.formula.ranges.enclosure import UNKNOWN_VALUE, Enclosure, Truth
from calcspec.formula.ranges.nested_bounds import Strips
from calcspec.formula.ranges.operations import VARYING, Bound, NoBound, VaryingVector, each, real, truth_of
from calcspec.formula.tree import UNKNOWN, Node
from calcspec.formula.values import Array, NotInLanes, is_varying

Bounds = Mapping[str, Bound]
_MOST_TERMS = 2000
LEFT_OUT = -1e300
"""It stands for a term that the condition of a `max` leaves out."""
_MOST_REMEMBERED = 20_000
_names: dict[int, tuple[Node, frozenset[str]]] = {}


def names_in(node: Node) -> frozenset[str]:
    """Returns the names that `node` reads. The cache keeps the node too, so that no other node can take its id."""
    if id(node) not in _names:
        if len(_names) > _MOST_REMEMBERED:
            _names.clear()
        unknown = [UNKNOWN] if tree.holds(tree.Unknown, node) else []
        _names[id(node)] = node, frozenset(name.name for name in free_names(node)).union(unknown)
    return _names[id(node)][1]


class IntervalInterpreter:
    def __init__(self, evaluator: Evaluator, boxes: Boxes) -> None:
        self.evaluator, self.boxes = evaluator, boxes
        self.cost = 10 + boxes.count / 50

    def of(self, node: Node, local: Bounds) -> Bound:
        names = names_in(node)
        if not any(name in names and isinstance(value, VARYING) for name, value in local.items()):
            plain = {name: value for name, value in local.items() if not isinstance(value, VARYING)}
            value = self.evaluator.attempt(node, plain)
            if is_varying(value):
                raise NotInLanes
            # The fault is reported if a point of the range comes this way.
            return UNKNOWN_VALUE if value is None else value
        self.evaluator.work.left -= self.cost
        try:
            return self._varying(node, local)
        except NoBound:
            return self.boxes.unknown()

    def truth(self, node: Node, local: Bounds) -> Truth:
        return truth_of(self.boxes, self.of(node, local))

    def _varying(self, node: Node, local: Bounds) -> Bound:
        boxes = self.boxes
        match node:
            case tree.Name():
                return local[node.name]
            case tree.Unknown():
                return local[UNKNOWN]
            case tree.Group():
                return self.of(node.inner, local)
            case tree.Negate():
                return each(operations.negated, self.of(node.operand, local))
            case tree.Sum():
                first, *others = (self.of(operand, local) for operand in node.operands)
                signed = zip(node.operators, others, strict=True)
                terms = [term if sign == "+" else each(operations.negated, term) for sign, term in signed]
                return each(partial(operations.total, boxes), first, *terms)
            case tree.Product():
                result = self.of(node.operands[0], local)
                for sign, operand in zip(node.operators, node.operands[1:], strict=True):
                    result = operations.multiplied(boxes, sign, result, self.of(operand, local))
                return result
            case tree.Power():
                return each(
                    partial(operations.raised, boxes),
                    self.of(node.base, local),
                    self.of(node.exponent, local),
                )
            case tree.Compare():
                sides = [self.of(operand, local) for operand in node.operands]
                return each(partial(operations.compared, boxes, node.operators), *sides)
            case tree.Not():
                return each(lambda part: truth_of(boxes, part).negated(), self.of(node.operand, local))
            case tree.Logic():
                return self._logic(node.operators[0] == "or", node.operands, local)
            case tree.Conditional():
                return self._cases([(node.condition, node.then), (None, node.otherwise)], local)
            case tree.Call() if not called(node).interval and (simpler := defined(node)):
                return self.of(simpler, local)
            case tree.Call():
                return operations.applied(
                    boxes, called(node), [self.of(part, local) for part in node.arguments]
                )
            case tree.Apply():
                return each(
                    partial(self._apply, node.function), *(self.of(part, local) for part in node.arguments)
                )
            case tree.ArrayLiteral():
                return VaryingVector([self.of(item, local) for item in node.items])
            case tree.Index():
                return self._index(node, local)
            case tree.Reduce():
                return self._reduce(node, local)
            case tree.Derivative() if node.worked:
                return self.of(node.worked, local)
            case tree.InUnit() | tree.OfUnit():
                convert = node.unit.from_si if isinstance(node, tree.InUnit) else node.unit.to_si
                zero = convert(0.0)
                return each(lambda x: real(x) * (convert(1.0) - zero) + zero, self.of(node.operand, local))
        raise NoBound

    def _choose(self, condition: Bound, then: Callable[[], Bound], otherwise: Callable[[], Bound]) -> Bound:
        """A branch that no box can take is not entered, so that it asks for no input."""
        boxes = self.boxes
        if isinstance(condition, bool):
            return then() if condition else otherwise()
        if isinstance(condition, VaryingVector | Array):
            return each(partial(operations.chosen, boxes), condition, then(), otherwise())
        truth = truth_of(boxes, condition)
        if not (truth.may_fail & boxes.active).any():
            return then()
        if not (truth.may_hold & boxes.active).any():
            return otherwise()
        with boxes.only(truth.may_hold):
            one = then()
        with boxes.only(truth.may_fail):
            other = otherwise()
        return each(partial(operations.chosen, boxes, truth), one, other)

    def _logic(self, decisive: bool, operands: Sequence[Node], local: Bounds) -> Bound:
        result = self.of(operands[0], local)
        for operand in operands[1:]:
            branches: list[Callable[[], Bound]] = [lambda: decisive, partial(self.of, operand, local)]
            result = self._choose(result, *(branches if decisive else branches[::-1]))
        return result

    def _cases(self, cases: Sequence[tuple[Node | None, Node | None]], local: Bounds) -> Bound:
        if not cases:
            return UNKNOWN_VALUE
        when, formula = cases[0]

        def taken() -> Bound:
            return self.boxes.unknown() if formula is None else self.of(formula, local)

        if when is None:
            return taken()
        return self._choose(self.of(when, local), taken, lambda: self._cases(cases[1:], local))

    def _apply(self, name: tree.Name, *arguments: Bound) -> Bound:
        function = self.evaluator.attempt(name, {})
        if not isinstance(function, DefinedByCases):
            return UNKNOWN_VALUE
        with function.entered() as evaluator:
            local = dict(zip(function.arguments, arguments, strict=True))
            return IntervalInterpreter(evaluator, self.boxes)._cases(function.cases, local)

    def _index(self, node: tree.Index, local: Bounds) -> Bound:
        if any(isinstance(index, tree.Range) for index in node.indices):
            raise NoBound
        base, indices = self.of(node.base, local), [self.of(index, local) for index in node.indices]
        if isinstance(base, VaryingVector) and len(indices) == 1 and isinstance(indices[0], float):
            offset = round(indices[0]) - base.start
            return base.items[offset] if 0 <= offset < len(base.items) else UNKNOWN_VALUE
        if not isinstance(base, Array) or base.data.dtype.kind != "f" or base.data.ndim != len(indices):
            raise NoBound
        offsets = [real(index) - float(start) for index, start in zip(indices, base.start, strict=True)]
        return rules.picked(self.boxes, base.data, offsets)

    def _reduce(self, node: tree.Reduce, local: Bounds) -> Bound:
        function = FUNCTIONS[node.operation]
        if node.operation == "integral" or (node.is_search and not node.gives_place):
            return self._nested(node, local)
        if not function.interval:
            raise NoBound
        left_out = {"min": -LEFT_OUT, "max": LEFT_OUT}.get(node.operation, 0.0)
        terms: list[Bound] = [left_out]
        for at, is_within in self._points(node.loops, local, True):
            if len(terms) > _MOST_TERMS:
                raise NoBound
            conditions = [(node.condition, node.body), (None, tree.Number("", left_out))]
            terms.append(self._choose(is_within, partial(self._cases, conditions, at), lambda: left_out))
        return operations.applied(self.boxes, function, [*terms, left_out] if len(terms) == 1 else terms)

    def _nested(self, node: tree.Reduce, local: Bounds) -> Enclosure:
        loop, body = node.loops[0], node.body
        if node.extreme and (node.condition or not loop.is_continuous):
            raise NoBound
        if len(node.loops) > 1:
            body = replace(node, loops=node.loops[1:])
        elif node.condition:
            body = tree.Conditional(node.condition, body, tree.Number("0", 0.0))
        low, high = (real(self.of(end, local)) for end in (loop.low, loop.high))
        if not np.isfinite((high - low).largest).any():
            raise NoBound
        strips = Strips(self.boxes)
        value = IntervalInterpreter(self.evaluator, strips.boxes).of(
            body, strips.locals(local, low, high, loop.variable)
        )
        found = strips.gathered(real(value), node.extreme)
        return found if node.extreme else found * (high - low)

    def _points(
        self, loops: Sequence[tree.Loop], local: Bounds, is_within: Bound
    ) -> Iterator[tuple[Bounds, Bound]]:
        """Returns each index that counted ranges can have, and on which boxes they have it."""
        if not loops:
            yield local, is_within
            return
        boxes, ends = self.boxes, [self.of(end, local) for end in (loops[0].low, loops[0].high)]
        low, high = map(real, ends)
        first = float(np.min(np.broadcast_to(low.low, boxes.count), where=boxes.active, initial=math.inf))
        last = float(np.max(np.broadcast_to(high.high, boxes.count), where=boxes.active, initial=-math.inf))
        if not abs(last - first) <= _MOST_TERMS:
            raise NoBound
        for index in map(float, range(round(first), round(last) + 1)):
            holds = is_within
            if not all(isinstance(end, float) for end in ends):
                inside = operations.compared(boxes, ("<", "<"), low - 0.5, Enclosure.fixed(index), high + 0.5)
                holds = truth_of(boxes, is_within).both(inside)
            yield from self._points(loops[1:], {**local, loops[0].variable: index}, holds)
