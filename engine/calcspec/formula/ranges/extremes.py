"""This module finds the greatest value of a formula over continuous ranges, by branch and bound.

A box is dropped once its bound shows that it holds nothing greater than the best point so far. A box on which the
formula only rises shrinks to its upper edge. Every other box is cut, at its breakpoints and into equal parts.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from calcspec.diagnostics import CalcError, fault
from calcspec.formula import tree
from calcspec.formula.arithmetic import require_real
from calcspec.formula.evaluator import Evaluator, Locals
from calcspec.formula.ranges.enclosure import Flags, Floats
from calcspec.formula.ranges.interpreter import LEFT_OUT, names_in
from calcspec.formula.ranges.range_function import Enclosed, RangeFunction
from calcspec.formula.residue import CLOSE
from calcspec.formula.tree import Node
from calcspec.formula.values import NotInLanes

_LOOSEST = 1e-6
"""A bound within this share of the best value is accepted when the limit on boxes is reached first."""
_BOXES_AT_ONCE = 1024
_MOST_PARENTS = 4096
_MOST_BOXES = 150_000
_SAMPLES = 200
_SAMPLES_OF_SEVERAL = 1000
_PEAKS = 3
_ZOOMS = 9
_APART = 1e-5
"""Equal values that lie closer together than this share of the range belong to one peak."""


class Peak(NamedTuple):
    value: float
    at: Locals | None
    """It is None if the condition holds nowhere."""
    is_bounded: bool
    has_pole: bool = False


def greatest(
    evaluator: Evaluator,
    node: Node,
    loops: Sequence[tree.Loop],
    local: Locals,
    condition: Node | None = None,
    enough: float = math.inf,
) -> Peak:
    """Searches for the greatest value, and takes the first of equal ones. It stops at a value as great as `enough`."""
    variables, ends, derived = list[str](), list[list[float]](), list[tuple[str, Node]]()
    for position, loop in enumerate(loops):
        if any(earlier.variable in names_in(loop) for earlier in loops[:position]):
            # A range that moves with an earlier variable is searched by the share of its length.
            share = tree.Name(f"share of {loop.variable}")
            length = tree.Sum((loop.high, loop.low), ("-",))
            derived.append(
                (loop.variable, tree.Sum((loop.low, tree.Product((share, length), ("*",))), ("+",)))
            )
            variables.append(share.name)
            ends.append([0.0, 1.0])
        else:
            variables.append(loop.variable)
            ends.append(sorted(_end(evaluator, end, local) for end in (loop.low, loop.high)))
    low, high = np.array(ends).T[:, :, None]
    search = _PeakSearch(
        RangeFunction(evaluator, node, variables, local, condition, derived), low, high, enough
    )
    with np.errstate(all="ignore"):
        peak = search.run()
    if peak.at is None:
        return peak
    return peak._replace(at={name: peak.at[name] for name in (*local, *(loop.variable for loop in loops))})


def _end(evaluator: Evaluator, node: Node, local: Locals) -> float:
    end = evaluator.value(node, local)
    if not isinstance(end, float | complex):
        raise NotInLanes
    require_real("the end of a range", end)
    if not math.isfinite(end.real):
        raise fault("this range needs an end", node.span, hint="only a sum or an integral runs to inf")
    return end.real


class _PeakSearch:
    def __init__(self, curve: RangeFunction, low: Floats, high: Floats, enough: float) -> None:
        self.curve, self.low, self.high, self.enough = curve, low, high, enough
        self.length = high - low
        self.points, self.values = np.zeros((len(low), 0)), np.zeros(0)
        """These are the points that tie for the best value."""
        self.best = self.ceiling = -math.inf
        """`best` is the greatest value found, and `ceiling` is the highest bound of the boxes that were given up."""
        self.size = 0.0
        """This is a usual size of the values, by which one that is nearly zero is judged."""
        self.unbounded: list[tuple[Floats, Floats]] = []
        """For each step of the search, this holds the boxes that have no bound and end at a breakpoint."""

    @property
    def slack(self) -> float:
        return CLOSE * max(abs(self.best), 1e-3 * self.size) if self.values.size else 0.0

    @property
    def first(self) -> Floats:
        first: Floats = self.points[:, np.lexsort(self.points[::-1])[:1]]
        return first

    def run(self) -> Peak:
        low, high, used = self.low, self.high, 0
        self.size = float(np.median(abs(np.nan_to_num(self.try_points(_grid(low, high, 5))))))
        while low.size and self.best < self.enough:
            used += low.shape[1]
            low, high = self.step(self.curve.enclose(low, high), is_last=used > _MOST_BOXES)
        is_bounded = self.best >= self.enough or (
            not self.unbounded and self.ceiling <= self.best + _LOOSEST * max(abs(self.best), self.size)
        )
        if not self.values.size:
            is_bounded = not self.unbounded and self.ceiling == -math.inf
        if not is_bounded:
            self.sample()
        if not self.values.size:
            return Peak(math.nan, None, is_bounded)
        if self.enough == math.inf:
            self.polish()
        point = self.first[:, 0].tolist()
        return Peak(self.curve.single(point).real, self.curve.place(point), is_bounded, self.has_pole())

    def has_pole(self) -> bool:
        """Returns whether the best value is huge only because its point lies next to one where a divisor vanishes."""
        if not self.best > 1e3 * self.size:
            return False
        reach = 1e-10 * np.maximum(abs(self.first), 1e-3 * self.length)
        near = np.maximum(self.first - reach, self.low), np.minimum(self.first + reach, self.high)
        found = replace(self.curve, condition=None).enclose(*near)
        return bool(found.value.high[0] == np.inf and not found.boxes.opaque[0])

    def try_points(self, points: Floats) -> Floats:
        found = self.curve.at(points)
        require_real("a search over a range", found)
        values = np.where(found.real <= LEFT_OUT, np.nan, found.real)
        self.points, self.values = np.hstack([self.points, points]), np.append(self.values, values)
        self.best = float(np.fmax.reduce(self.values, initial=-math.inf))
        if self.best == math.inf:
            raise fault("the result is not a finite number", hint="look for an overflow within the range")
        is_best = self.values >= self.best - self.slack
        self.points, self.values = self.points[:, is_best], self.values[is_best]
        return values

    def promising(self, bound: Floats, low: Floats) -> Flags:
        """Returns whether a box may hold a greater value or, along one range, an equal one that comes earlier."""
        is_higher: Flags = bound > self.best + self.slack
        if len(low) > 1 or not self.values.size:
            return is_higher
        is_earlier: Flags = low[0] < self.first[0] - _APART * self.length[0]
        return is_higher | is_earlier & (bound >= self.best - self.slack)

    def step(self, found: Enclosed, is_last: bool) -> tuple[Floats, Floats]:
        boxes, value = found.boxes, found.value
        low, high, is_wide = boxes.low, boxes.high, boxes.radius > 0
        is_sure = ~found.applies.may_fail & ~boxes.doubtful
        bound = np.where(
            found.applies.may_hold & (value.high > LEFT_OUT),
            np.where(boxes.doubtful, np.inf, value.high),
            -np.inf,
        )
        is_point = ~is_wide.any(axis=0)
        is_fine = (high - low <= boxes.edge + 1e-18 * self.length).all(axis=0)
        falls = (value.slope_high <= 0) & is_wide & is_sure
        # Along one range, a level stretch may begin before the upper edge, and its first point is wanted.
        rises = (value.slope_low > 0 if len(low) == 1 else value.slope_low >= 0) & is_wide & is_sure & ~falls
        shrinks = (falls | rises).any(axis=0)
        tried = is_point | self.promising(bound, low) & ~shrinks & ~boxes.opaque
        if tried.any():
            self.try_points(boxes.centre[:, tried])
        is_open = self.promising(bound, low) & ~is_point

        is_endless = is_open & is_fine & (value.high == np.inf) & ~boxes.opaque
        is_coarse = (high - low > self.length / _SAMPLES ** (1 / len(low))).any(axis=0) & (
            value.high < np.inf
        )
        is_blind = is_endless | is_open & boxes.opaque & ~(boxes.located | is_coarse | shrinks)
        if is_blind.any():
            is_beside = is_blind & boxes.grazed.any(axis=0)
            self.unbounded.append((low[:, is_beside], high[:, is_beside]))
        is_open &= ~is_blind & ~is_fine
        is_over = is_open & (is_last or _beyond(bound, is_open, _MOST_PARENTS))
        self.ceiling = max(self.ceiling, value.high[is_over].max(initial=-math.inf))
        is_open &= ~is_over

        pieces = []
        # Rounding may take the first point inside a grazed edge for the edge itself, so there are further ones.
        for inset in (np.minimum(times * boxes.grazed, boxes.radius) for times in (1, 30, 1000)):
            to = np.where(falls, low + inset, high - inset)
            pieces.append(
                tuple(np.where(falls | rises, to, end)[:, is_open & shrinks] for end in (low, high))
            )
        cut = is_open & ~shrinks
        parts = int(np.clip((_BOXES_AT_ONCE / max(cut.sum(), 1)) ** (1 / len(low)), 2, 16))
        pieces.append(boxes.split(cut, np.where(boxes.opaque & boxes.located, 1, parts))[:2])
        # The bounds of a grazed box say nothing of its edges, so they become boxes of their own.
        for axis, end in itertools.product(range(len(low)), (low, high)):
            is_grazed = (boxes.grazed[axis] > 0) & (not is_last)
            edge = low[:, is_grazed], high[:, is_grazed]
            edge[0][axis] = edge[1][axis] = end[axis, is_grazed]
            pieces.append(edge)
        ends = np.unique(np.vstack([np.hstack(side) for side in zip(*pieces, strict=True)]), axis=1)
        return ends[: len(low)], ends[len(low) :]

    def sample(self) -> None:
        """Where there is no bound, this tries an even grid, both sides of each breakpoint, and then the peaks."""
        steps = _SAMPLES if len(self.low) == 1 else round(_SAMPLES_OF_SEVERAL ** (1 / len(self.low)))
        points = [_grid(self.low, self.high, steps + 1)]
        for low, high in self.unbounded:
            inset = np.minimum(1e-10 * np.maximum(abs(low), abs(high)), (high - low) / 2)
            points += [end[:, :_SAMPLES] for end in (low + inset, high - inset)]
        tried = np.hstack(points)
        values = np.nan_to_num(self.try_points(tried), nan=-math.inf, neginf=-math.inf)
        for _ in range(_PEAKS if self.enough == math.inf else 0):
            if values.max() == -math.inf:
                return
            centre, reach = tried[:, [values.argmax()]], self.length / steps
            values[(abs(tried - centre) <= 5 * reach).all(axis=0)] = -math.inf
            for _ in range(_ZOOMS):
                near = _grid(np.maximum(centre - reach, self.low), np.minimum(centre + reach, self.high), 7)
                centre = near[:, [np.nan_to_num(self.try_points(near), nan=-math.inf).argmax()]]
                reach = reach / 3

    def polish(self) -> None:
        """Moves the best point to where the slope changes its sign, since near a smooth peak the values are equal over a
        stretch.
        """
        point = self.first
        if len(point) == 1 and not self.unbounded:
            for reach in (4 * _APART, 1e-3, 0.03, 1.0):
                if (turn := self.turn_near(point.item(), reach * self.length.item())) is not None:
                    point = self.preferred(point, np.array([[turn]]))
                    break
        # A place that differs from a short decimal only by rounding is given as that decimal.
        short = np.array([[float(f"{x:.9g}")] for x in point[:, 0]]) * (abs(point) > CLOSE * self.length)
        is_near = abs(short - point) <= 10 * CLOSE * np.maximum(abs(point), self.length / 10)
        self.points = self.preferred(point, np.clip(np.where(is_near, short, point), self.low, self.high))

    def turn_near(self, start: float, reach: float) -> float | None:
        """Returns where the formula first stops rising, within `reach` of `start`."""
        low, high = start, min(start + reach, self.high.item())
        if not self.curve.enclose(np.array([start]), np.array([start])).value.slope_high[0, 0] > 0:
            low, high = max(start - reach, self.low.item()), start
        for _ in range(6):
            xs = np.linspace(low, high, 257)
            (stops,) = np.nonzero(~(self.curve.enclose(xs, xs).value.slope_high[0] > 0))
            if not stops.size:
                return high if high == self.high.item() else None
            if stops[0] == 0:
                return None if low < start else low
            low, high = xs[stops[0] - 1 : stops[0] + 1].tolist()
        return high

    def preferred(self, point: Floats, other: Floats) -> Floats:
        with suppress(CalcError):
            if self.curve.single(other[:, 0].tolist()).real >= self.best - self.slack:
                return other
        return point


def _grid(low: Floats, high: Floats, points: int) -> Floats:
    axes = [np.linspace(start, end, points) for start, end in zip(low[:, 0], high[:, 0], strict=True)]
    return np.array([axis.ravel() for axis in np.meshgrid(*axes, indexing="ij")])


def _beyond(bound: Floats, is_open: Flags, most: int) -> Flags:
    """Returns the open boxes that are not among the `most` with the highest bounds."""
    is_beyond = np.zeros(len(bound), bool)
    is_beyond[np.argsort(np.where(is_open, -bound, np.inf), kind="stable")[most:]] = True
    return is_beyond
