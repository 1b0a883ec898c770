"""This module treats a formula as a function of continuous variables, with bounds on boxes and values at points."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from calcspec.diagnostics import CalcError
from calcspec.formula import tree
from calcspec.formula.evaluator import Evaluator, Locals
from calcspec.formula.ranges import operations
from calcspec.formula.ranges.boxes import Boxes
from calcspec.formula.ranges.complexes import Complex
from calcspec.formula.ranges.enclosure import UNKNOWN_VALUE, Enclosure, Floats, Indices, Truth
from calcspec.formula.ranges.interpreter import LEFT_OUT, Bounds, IntervalInterpreter, names_in
from calcspec.formula.tree import Node
from calcspec.formula.values import Array, NotInLanes, Value

Samples = NDArray[np.inexact[Any]]
_MOST_LANES = 20_000


class Enclosed(NamedTuple):
    """Each field of `value` has an entry for every box. For a complex formula, `value` is the real part."""

    boxes: Boxes
    value: Enclosure
    imaginary: Enclosure | None
    applies: Truth
    """This says whether the curve's condition holds."""


@dataclass(eq=False)
class RangeFunction:
    """Where `local` holds lanes, this is one curve for each lane, and `owner` gives the lane of each box or point.

    Of a formula that gives an array, the greatest entry is taken.
    """

    evaluator: Evaluator
    node: Node
    variables: Sequence[str]
    local: Locals
    condition: Node | None = None
    """Points at which this fails are left out."""
    derived: Sequence[tuple[str, Node]] = ()
    """These are further local names, each computed from the variables and the names before it."""
    may_overflow: bool = False
    """If this is true, a divisor that overflows simply gives zero, as happens far out on an infinite range."""
    _takes_lanes: bool = field(default=True, init=False)

    def _own(self, owner: Indices | None) -> dict[str, Value]:
        return {
            name: value[owner] if isinstance(value, np.ndarray) else value
            for name, value in self.local.items()
            if name not in self.variables
        }

    def enclose(self, low: Floats, high: Floats, owner: Indices | None = None) -> Enclosed:
        """`low` and `high` have a row for each variable. With one variable they may be plain vectors."""
        with np.errstate(all="ignore"):
            boxes = Boxes(np.atleast_2d(low), np.atleast_2d(high))
            walk, local = IntervalInterpreter(self.evaluator, boxes), _as_fixed(self._own(owner))
            local = {**local, **{name: boxes.variable(axis) for axis, name in enumerate(self.variables)}}
            for name, node in self.derived:
                local[name] = walk.of(node, local)
            applies = walk.truth(self.condition, local) if self.condition else boxes.truth(True)
            with boxes.only(applies.may_hold):
                found = walk.of(self.node, local) if applies.may_hold.any() else UNKNOWN_VALUE
                with suppress(operations.NoBound):
                    found = operations.greatest_entry(boxes, found)
                if not isinstance(found, Enclosure | Complex | float | complex):
                    found = boxes.unknown()
            self.evaluator.work.foresee(0)
            if isinstance(found, Complex | complex):
                real, imaginary = operations.complex_of(found)
                return Enclosed(boxes, _filled(boxes, real), _filled(boxes, imaginary), applies)
            return Enclosed(boxes, _filled(boxes, operations.real(found)), None, applies)

    def at(self, points: Floats, owner: Indices | None = None) -> Samples:
        """Returns the values that the interpreter gives, and NaN where the condition fails."""
        points = np.atleast_2d(points)
        count = points.shape[1]
        if count > _MOST_LANES:
            parts = (slice(start, start + _MOST_LANES) for start in range(0, count, _MOST_LANES))
            return np.concatenate(
                [self.at(points[:, part], None if owner is None else owner[part]) for part in parts]
            )
        if count > 1 and self._takes_lanes:
            try:
                return self._in_lanes(
                    {**self._own(owner), **dict(zip(self.variables, points, strict=True))}, count
                )
            except NotInLanes:
                self._takes_lanes = False
            except CalcError:
                # When the points are taken one at a time, the fault is reported with its numbers.
                self.evaluator.work.foresee(0)
        if count and any(isinstance(value, np.ndarray) for value in self.local.values()):
            raise NotInLanes
        return np.array([self.single(point) for point in points.T.tolist()])

    def place(self, point: Sequence[float]) -> Locals:
        """Returns the local names at one point."""
        return self._with_derived({**self.local, **dict(zip(self.variables, point, strict=True))})

    def single(self, point: Sequence[float]) -> float | complex:
        self.evaluator.work.spend(5)
        local = self.place(point)
        if self.condition and not self.evaluator.branch(self.condition, local):
            return np.nan
        value = self.evaluator.branch(self.node, local)
        if isinstance(value, Array) and value.data.dtype.kind == "f":
            return float(value.data.max(initial=LEFT_OUT))
        if not isinstance(value, float | complex):
            raise NotInLanes
        return value

    def _with_derived(self, local: dict[str, Value]) -> Locals:
        for name, node in self.derived:
            local[name] = self.evaluator.value(node, local)
        return local

    def _in_lanes(self, local: dict[str, Value], count: int) -> Samples:
        node = tree.Conditional(self.condition, self.node, _EXCLUDED) if self.condition else self.node
        with self.evaluator.work.in_lanes(count, "ignore" if self.may_overflow else "raise"):
            values = self.evaluator.value(node, self._with_derived(local))
        if not isinstance(values, float | complex | np.ndarray):
            raise NotInLanes
        samples: Samples = np.broadcast_to(values, count)
        return samples


_EXCLUDED = tree.Number("", np.nan)


def lanes_read(node: Node, local: Locals) -> Locals:
    """Returns `local` without the lanes that `node` does not read."""
    names = names_in(node)
    return {
        name: value for name, value in local.items() if name in names or not isinstance(value, np.ndarray)
    }


def _as_fixed(local: Locals) -> Bounds:
    if any(isinstance(value, np.ndarray) and value.dtype.kind != "f" for value in local.values()):
        raise NotInLanes
    return {
        name: Enclosure.fixed(value) if isinstance(value, np.ndarray) else value
        for name, value in local.items()
    }


def _filled(boxes: Boxes, value: Enclosure) -> Enclosure:
    value, zeros, slopes = boxes.tightened(value), np.zeros(boxes.count), np.zeros(boxes.low.shape)
    low, high = np.fmax(value.low + zeros, -np.inf), np.fmin(value.high + zeros, np.inf)
    return Enclosure(
        low,
        high,
        value.middle + zeros,
        value.slope_low + slopes,
        value.slope_high + slopes,
        value.reach + zeros,
    )
