"""This module applies operators and calls to any mixture of plain values and values that vary over boxes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial, reduce
from typing import TypeAlias

import numpy as np

from calcspec.formula.function_entry import Function
from calcspec.formula.ranges import complexes, rules
from calcspec.formula.ranges.boxes import Boxes
from calcspec.formula.ranges.complexes import Complex
from calcspec.formula.ranges.enclosure import Enclosure, Truth, either
from calcspec.formula.values import Array, Value

_MOST_ENTRIES = 2000


class NoBound(Exception):
    """This part of a formula cannot be run on intervals."""


@dataclass
class VaryingVector:
    """This is a vector, some of whose entries vary."""

    items: list[Bound]
    start: int = 1


VARYING = (Enclosure, Complex, Truth, VaryingVector)
Bound: TypeAlias = Enclosure | Complex | Truth | VaryingVector | Value


def real(value: Bound) -> Enclosure:
    if isinstance(value, Enclosure):
        return value
    if isinstance(value, float):
        return Enclosure.fixed(value)
    raise NoBound


def complex_of(value: Bound) -> Complex:
    if isinstance(value, complex):
        return Complex(Enclosure.fixed(value.real), Enclosure.fixed(value.imag))
    return value if isinstance(value, Complex) else Complex(real(value), Enclosure.fixed(0.0))


def truth_of(boxes: Boxes, value: Bound) -> Truth:
    """A vector of conditions holds if all of them hold. A condition that could not be bounded may hold or fail."""
    if isinstance(value, VaryingVector | Array):
        return reduce(Truth.both, (truth_of(boxes, item) for item in entries(value).items), boxes.truth(True))
    return value if isinstance(value, Truth) else boxes.truth(value if isinstance(value, bool) else None)


def entries(value: VaryingVector | Array) -> VaryingVector:
    if isinstance(value, VaryingVector):
        return value
    if value.data.size > _MOST_ENTRIES:
        raise NoBound
    rows = (
        value.data.tolist() if value.data.ndim == 1 else [Array(row, value.start[1:]) for row in value.data]
    )
    return VaryingVector(rows, value.start[0])


def each(operation: Callable[..., Bound], *operands: Bound) -> Bound:
    """Applies an operation to single values, or entry by entry to vectors."""
    vectors = {
        place: entries(part) for place, part in enumerate(operands) if isinstance(part, VaryingVector | Array)
    }
    if not vectors:
        return operation(*operands)
    size, *others = {len(vector.items) for vector in vectors.values()}
    if others:
        raise NoBound
    columns = [
        vectors[place].items if place in vectors else [part] * size for place, part in enumerate(operands)
    ]
    start = next((vector.start for vector in vectors.values() if vector.start != 1), 1)
    return VaryingVector([each(operation, *row) for row in zip(*columns, strict=True)], start)


def _any_complex(*values: Bound) -> bool:
    return any(isinstance(value, Complex | complex) for value in values)


def negated(value: Bound) -> Bound:
    if _any_complex(value):
        return Complex(*(-part for part in complex_of(value)))
    return -real(value)


def total(boxes: Boxes, *terms: Bound) -> Bound:
    if _any_complex(*terms):
        return complexes.total(boxes, *map(complex_of, terms))
    return boxes.total([real(term) for term in terms])


def multiplied(boxes: Boxes, sign: str, left: Bound, right: Bound) -> Bound:
    if sign == "@":
        return _matrix_product(boxes, left, right)
    if isinstance(left, VaryingVector | Array) or isinstance(right, VaryingVector | Array):
        return each(partial(multiplied, boxes, sign), left, right)
    right = raised(boxes, right, -1.0) if sign == "/" else right
    if _any_complex(left, right):
        return complexes.times(boxes, complex_of(left), complex_of(right))
    return real(left) * real(right)


def _matrix_product(boxes: Boxes, left: Bound, right: Bound) -> Bound:
    if not isinstance(left, VaryingVector | Array) or not isinstance(right, VaryingVector | Array):
        raise NoBound
    rows, others = entries(left), entries(right).items
    if any(isinstance(row, VaryingVector | Array) for row in rows.items):
        return VaryingVector([_matrix_product(boxes, row, right) for row in rows.items], rows.start)
    if len(rows.items) != len(others) or not others:
        raise NoBound
    return each(partial(total, boxes), *map(partial(multiplied, boxes, "*"), rows.items, others))


def raised(boxes: Boxes, base: Bound, exponent: Bound) -> Bound:
    if _any_complex(base, exponent):
        return complexes.power(
            boxes, complex_of(base), exponent if isinstance(exponent, float) else complex_of(exponent)
        )
    if isinstance(exponent, Enclosure) and exponent.is_fixed and np.ndim(exponent.low) == 0:
        exponent = float(exponent.low)
    return rules.power(boxes, real(base), exponent if isinstance(exponent, float) else real(exponent))


def compared(boxes: Boxes, signs: Sequence[str], *sides: Bound) -> Truth:
    pairs = zip(signs, sides, sides[1:], strict=False)
    return reduce(Truth.both, (boxes.compare(sign, real(left), real(right)) for sign, left, right in pairs))


def chosen(boxes: Boxes, condition: Bound, then: Bound, otherwise: Bound) -> Bound:
    truth = truth_of(boxes, condition)
    if isinstance(then, Truth | bool) or isinstance(otherwise, Truth | bool):
        one, other = truth_of(boxes, then), truth_of(boxes, otherwise)
        may_hold = truth.may_hold & one.may_hold | truth.may_fail & other.may_hold
        may_fail = truth.may_hold & one.may_fail | truth.may_fail & other.may_fail
        moves = truth.moves | one.moves & truth.may_hold | other.moves & truth.may_fail
        return Truth(may_hold, may_fail, moves & may_hold & may_fail)
    if _any_complex(then, otherwise):
        return Complex(*map(partial(either, truth), complex_of(then), complex_of(otherwise)))
    return either(truth, real(then), real(otherwise))


def applied(boxes: Boxes, function: Function, arguments: Sequence[Bound]) -> Bound:
    if not function.interval:
        raise NoBound
    if function.arrays == "lookup":
        return _looked_up(boxes, arguments)
    if function.arrays != "entrywise" and len(arguments) == 1:
        if not isinstance(arguments[0], VaryingVector) or not arguments[0].items:
            raise NoBound
        return _ruled(boxes, function.interval, *arguments[0].items)
    return each(partial(_ruled, boxes, function.interval), *arguments)


def greatest_entry(boxes: Boxes, value: Bound) -> Bound:
    if not isinstance(value, VaryingVector | Array):
        return value
    if not (items := entries(value).items):
        raise NoBound
    return rules.greatest(boxes, *(real(greatest_entry(boxes, item)) for item in items))


def _ruled(boxes: Boxes, name: str, *arguments: Bound) -> Bound:
    module, convert = (complexes, complex_of) if _any_complex(*arguments) else (rules, real)
    rule: Callable[..., Bound] | None = getattr(module, name, None)
    if rule is None:
        raise NoBound
    return rule(boxes, *map(convert, arguments))


def _looked_up(boxes: Boxes, arguments: Sequence[Bound]) -> Bound:
    """Interpolates in a one-way or a two-way table. Its values may vary, but the places where they stand may not."""
    ways = len(arguments) // 2
    places, axes, values = arguments[:ways], arguments[ways:-1], arguments[-1]

    def between(remaining: Sequence[Bound], table: Bound, *at: Bound) -> Bound:
        axis = remaining[0]
        if not isinstance(axis, Array) or not isinstance(table, VaryingVector | Array) or len(axis) < 2:
            raise NoBound
        order = np.argsort(axis.data)
        xs = axis.data[order]
        if isinstance(table, Array) and table.data.shape == xs.shape and table.data.dtype.kind == "f":
            return rules.interpolated(boxes, real(at[0]), xs, table.data[order])
        rows = entries(table).items
        if len(rows) != len(xs):
            raise NoBound
        # Each row counts with a weight that is 1 at its own place and falls to 0 at its neighbours'.
        terms = []
        for place, row in enumerate(order):
            weight = rules.interpolated(boxes, real(at[0]), xs, 1.0 * (np.arange(len(xs)) == place))
            with boxes.only(~(weight.largest == 0) | np.zeros(boxes.count, bool)):
                value = between(remaining[1:], rows[row], *at[1:]) if remaining[1:] else rows[row]
            terms.append(multiplied(boxes, "*", weight, value))
        return total(boxes, *terms)

    return each(partial(between, axes, values), *places)
