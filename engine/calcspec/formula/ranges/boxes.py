"""This module holds boxes, which are stretches of one or more ranges, and the decisions that a formula takes on them.

A decision that turns within rounding of a box's edge counts as taken for the whole box. That box is *grazed*: its
bounds hold inside it, and whoever needs the edge must look at it apart.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from calcspec.formula.ranges.enclosure import (
    UNKNOWN_VALUE,
    Enclosure,
    Flags,
    Floats,
    Indices,
    Truth,
    enclosed,
)
from calcspec.formula.residue import CLOSE, RESIDUE

DISC = 1.5
"""This is the radius of the complex disc of `Enclosure.reach`, in half widths of the box."""
_WIDEST_EDGE = 1000


class Places(NamedTuple):
    """These are the places where decisions change: `at[k]` is a value of variable `axis[k]` in box `box[k]`."""

    axis: Indices
    box: Indices
    at: Floats


class Sides(NamedTuple):
    """This says whether one value may be below, equal to and above another."""

    below: Flags
    equal: Flags
    above: Flags
    moves: Flags


class Boxes:
    """`low` and `high` have a row for each variable and a column for each box."""

    def __init__(self, low: Floats, high: Floats) -> None:
        self.low, self.high = low, high
        self.radius = (high - low) / 2
        self.centre = low + self.radius
        self.edge = 2 * CLOSE * np.maximum(abs(low), abs(high))
        """Points that are closer together than this compare as equal."""
        self.count: int = low.shape[1]
        self.active: Flags = np.ones(self.count, bool)
        """These are the boxes that can reach the part of the formula that is being walked."""
        self.undecided: Flags = np.zeros(self.count, bool)
        self.opaque: Flags = np.zeros(self.count, bool)
        """This marks the boxes where a part of the formula cannot be run on intervals, or only coarsely."""
        self.doubtful: Flags = np.zeros(self.count, bool)
        """This marks the boxes where the formula may be undefined at some points. The bounds hold for the others."""
        self.located: Flags = np.zeros(self.count, bool)
        """This marks the boxes for which `cuts` has a turning point to full precision."""
        self.grazed: Floats = np.zeros(low.shape)
        """This says how far from its edges a point of a grazed box must lie to be inside it."""
        self.cuts: list[Places] = []
        self.touches: list[Places] = []
        """These are the turning points on the edges of the grazed boxes."""

    def variable(self, axis: int) -> Enclosure:
        slope = np.zeros(self.low.shape)
        slope[axis] = 1
        return Enclosure(
            self.low[axis], self.high[axis], self.centre[axis], slope, slope, DISC * self.radius[axis]
        )

    @contextmanager
    def only(self, reached: Flags) -> Iterator[None]:
        before = self.active
        self.active = before & reached
        try:
            yield
        finally:
            self.active = before

    def unknown(self) -> Enclosure:
        self.opaque |= self.active
        return UNKNOWN_VALUE

    def truth(self, holds: bool | None) -> Truth:
        """Returns a condition that is the same on every box. None means that it is not known."""
        every = np.ones(self.count, bool)
        return Truth(
            every & (holds is not False), every & (holds is not True), (self.radius > 0) & (holds is None)
        )

    def tightened(self, value: Enclosure) -> Enclosure:
        """Narrows the bounds of a value by its slopes and the mean value theorem.

        Terms that cancel would otherwise leave them wide.
        """
        if value.is_fixed:
            return value
        steps = np.maximum(-value.slope_low, value.slope_high) * self.radius
        spread = steps[0] if len(steps) == 1 else np.where(self.radius > 0, steps, 0).sum(axis=0)
        low, high = np.fmax(value.low, value.middle - spread), np.fmin(value.high, value.middle + spread)
        return Enclosure(low, high, value.middle, value.slope_low, value.slope_high, value.reach)

    def total(self, terms: Sequence[Enclosure]) -> Enclosure:
        """Adds the terms. As with single numbers, a sum that is only the rounding of its terms is zero."""
        result = self.tightened(sum(terms[1:], terms[0]))
        residue = RESIDUE * sum(abs(term.middle) for term in terms)
        if result.is_fixed:
            return Enclosure.fixed(result.low * (abs(result.low) >= residue))
        # Where terms overflow, one bound may be lost without the other.
        low, high = np.fmax(result.low, -np.inf), np.fmin(result.high, np.inf)
        low, high = np.where(abs(low) < residue, 0.0, low), np.where(abs(high) < residue, 0.0, high)
        return Enclosure(low, high, result.middle, result.slope_low, result.slope_high, result.reach)

    def compare(self, sign: str, left: Enclosure | float, right: Enclosure | float) -> Truth:
        gap, sides = self.sides(enclosed(left), enclosed(right))
        below, equal, above, moves = sides
        match sign:
            case "<" | ">=":
                may_hold, may_fail = below, equal | above
            case ">" | "<=":
                may_hold, may_fail = above, equal | below
            case _:
                may_hold, may_fail = below | above, equal
        is_open = may_hold & may_fail
        self.locate(gap, is_open)
        truth = Truth(may_hold, may_fail, moves & is_open)
        return truth if sign in ("<", ">", "!=") else truth.negated()

    def crosses(self, left: Enclosure, right: Enclosure | float) -> Sides:
        """Compares two values at a corner of the formula, where it does not matter which way a tie is taken."""
        gap, sides = self.sides(left, enclosed(right))
        self.locate(gap, sides.below & sides.above)
        return sides

    def require(self, value: Enclosure, low: float, high: float = np.inf) -> Enclosure:
        """Returns the part of `value` within the domain of a function."""
        if value.is_fixed:
            return value
        if not ((value.low > low) & (value.high < high) | ~self.active).all():
            holds = self.compare(">=", value, low)
            holds = holds.both(self.compare("<=", value, high)) if high < np.inf else holds
            self.doubtful |= self.active & holds.may_fail
            lost = np.where(holds.may_hold, 0.0, np.nan)
            ends = (np.clip(each, low, high) + lost for each in (value.low, value.high, value.middle))
            return Enclosure(
                next(ends), next(ends), next(ends), value.slope_low, value.slope_high, value.reach
            )
        return value

    def sides(self, left: Enclosure, right: Enclosure) -> tuple[Enclosure, Sides]:
        gap = self.tightened(left - right)
        same = np.nan_to_num(CLOSE * np.maximum(left.smallest, right.smallest), posinf=0.0) + np.zeros(
            self.count
        )
        # A comparison with NaN is false, so an unknown value may lie on every side.
        below, above = ~(gap.low >= -same), ~(gap.high <= same)
        equal = ~((gap.low > same) | (gap.high < -same))
        moves = ~((gap.slope_low == 0) & (gap.slope_high == 0)) & (self.radius > 0)
        steep = self._steepness(gap, moves)
        slack = np.fmax.reduce(steep * self.edge)
        slack = np.clip(same, slack, _WIDEST_EDGE * slack)
        rises, falls = gap.high > slack, gap.low < -slack
        grazed = (slack > 0) & (rises != falls) & (gap.low <= slack) & (gap.high >= -slack)
        if (grazed & self.active).any():
            below, above, equal = (
                np.where(grazed, falls, below),
                np.where(grazed, rises, above),
                equal & ~grazed,
            )
            axis, box = np.nonzero((steep > 0) & grazed & self.active)
            self.grazed[axis, box] = np.maximum(self.grazed[axis, box], 2 * slack[box] / steep[axis, box])
            is_at_low = (np.broadcast_to(gap.slope_low, steep.shape)[axis, box] > 0) == rises[box]
            self.touches.append(
                Places(axis, box, np.where(is_at_low, self.low[axis, box], self.high[axis, box]))
            )
        return gap, Sides(below, equal, above, moves)

    def _steepness(self, gap: Enclosure, moves: Flags) -> Floats:
        """Returns the least size of the slope, where the gap moves one way with one variable alone. Elsewhere it is 0."""
        steep = np.fmax(np.maximum(gap.slope_low, -gap.slope_high), 0.0)
        return np.where(moves & (moves.sum(axis=0) == 1) & (steep < np.inf), steep, 0.0)

    def locate(self, gap: Enclosure, is_open: Flags) -> None:
        """Notes where `gap` changes its sign in the open boxes.

        One step of Newton's method on intervals brackets that point, and for a straight line it is exact.
        """
        is_open = is_open & self.active
        if not is_open.any():
            return
        self.undecided |= is_open
        moves = ~((gap.slope_low == 0) & (gap.slope_high == 0)) & (self.radius > 0)
        axis, box = np.nonzero((self._steepness(gap, moves) > 0) & is_open)
        one, other = (
            (self.centre - gap.middle / slope)[axis, box] for slope in (gap.slope_low, gap.slope_high)
        )
        edge = self.edge[axis, box]
        is_exact = abs(one - other) <= edge / 4
        for at, wanted in (((one + other) / 2, is_exact), (one, ~is_exact), (other, ~is_exact)):
            kept = wanted & (at > self.low[axis, box] + edge / 4) & (at < self.high[axis, box] - edge / 4)
            self.cuts.append(Places(axis[kept], box[kept], at[kept]))
            self.located[box[kept & is_exact]] = True

    def split(self, chosen: Flags, parts: Indices | int) -> tuple[Floats, Floats, Indices]:
        """Cuts the chosen boxes at their turning points and into equal parts.

        The last result gives the parent of each part.
        """
        parent = np.flatnonzero(chosen)
        low, high = self.low[:, parent], self.high[:, parent]
        cuts = joined(self.cuts)
        for axis in range(len(low)):
            counts = np.where(self.radius[axis] > 0, parts, 1) * chosen
            box = np.repeat(np.arange(self.count), counts)
            step = np.arange(len(box)) - np.repeat(np.cumsum(counts) - counts, counts)
            even = self.low[axis, box] + 2 * self.radius[axis, box] * (step / counts[box])
            kept = (cuts.axis == axis) & chosen[cuts.box]
            box, starts = np.concatenate([box, cuts.box[kept]]), np.concatenate([even, cuts.at[kept]])
            order = np.lexsort((starts, box))
            box, starts = box[order], starts[order]
            is_new = np.append(True, (box[1:] != box[:-1]) | (np.diff(starts) > self.edge[axis, box[1:]] / 4))
            box, starts = box[is_new[: len(box)]], starts[is_new[: len(box)]]
            is_last = np.roll(box, -1) != box
            is_last[-1:] = True
            ends = np.where(is_last, self.high[axis, box], np.roll(starts, -1))
            # Each part from the earlier variables is paired with each piece of its parent along this one.
            pieces = np.bincount(box, minlength=self.count)
            each = pieces[parent]
            piece = np.arange(each.sum()) + np.repeat(
                (np.cumsum(pieces) - pieces)[parent] - np.cumsum(each) + each, each
            )
            low, high, parent = (
                np.repeat(low, each, axis=1),
                np.repeat(high, each, axis=1),
                np.repeat(parent, each),
            )
            low[axis], high[axis] = starts[piece], ends[piece]
        return low, high, parent


def joined(places: Sequence[Places]) -> Places:
    if not places:
        return Places(np.zeros(0, np.intp), np.zeros(0, np.intp), np.zeros(0))
    return Places(*(np.concatenate(column) for column in zip(*places, strict=True)))
