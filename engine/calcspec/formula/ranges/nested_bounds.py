"""This module gives coarse bounds of an integral or a search whose formula, or whose range, varies with an outer variable.

The inner range is cut into equal strips, so the bounds never close in on the value. They still show the outer
variable's breakpoints and narrow peaks, and they settle a check that is not near its limit.
"""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from calcspec.formula.ranges.boxes import Boxes, Places, joined
from calcspec.formula.ranges.enclosure import Enclosure, Floats
from calcspec.formula.ranges.operations import VARYING, Bound, NoBound

_CELLS = 16_384
_FEWEST_STRIPS, _MOST_STRIPS = 8, 128


class Strips:
    """These are the outer boxes with one more variable, which runs from 0 to 1 along the inner range."""

    def __init__(self, outer: Boxes) -> None:
        if outer.count > _CELLS:
            raise NoBound
        self.outer, self.each = outer, int(np.clip(_CELLS // outer.count, _FEWEST_STRIPS, _MOST_STRIPS))
        edges = np.linspace(0, 1, self.each + 1)
        self.boxes = Boxes(
            np.vstack([self._repeated(outer.low), np.tile(edges[:-1], outer.count)]),
            np.vstack([self._repeated(outer.high), np.tile(edges[1:], outer.count)]),
        )
        self.boxes.active = np.repeat(outer.active, self.each)

    def _repeated(self, values: Floats) -> Floats:
        return np.repeat(values, self.each, axis=-1)

    def inside(self, value: Enclosure) -> Enclosure:
        zeros = np.zeros(self.outer.count)
        if value.is_fixed:
            return Enclosure.fixed(self._repeated(value.low + zeros))
        low, high, middle = (self._repeated(each + zeros) for each in (value.low, value.high, value.middle))
        least, most = (
            self._repeated(np.vstack([slope + np.zeros(self.outer.low.shape), zeros]))
            for slope in (value.slope_low, value.slope_high)
        )
        return Enclosure(low, high, middle, least, most, np.inf)

    def locals(
        self, local: Mapping[str, Bound], low: Enclosure, high: Enclosure, variable: str
    ) -> dict[str, Bound]:
        if any(isinstance(value, VARYING) and not isinstance(value, Enclosure) for value in local.values()):
            raise NoBound
        inner = {
            name: self.inside(value) if isinstance(value, Enclosure) else value
            for name, value in local.items()
        }
        share = self.boxes.variable(len(self.outer.low))
        return {**inner, variable: self.inside(low) + share * self.inside(high - low)}

    def gathered(self, value: Enclosure, extreme: str) -> Enclosure:
        """Returns the least or the greatest value over the inner range or, if `extreme` is empty, the mean."""
        self._tell_outer()
        value, shape = self.boxes.tightened(value), (len(self.outer.low), self.outer.count, self.each)
        low, high = (
            (each + np.zeros(self.boxes.count)).reshape(shape[1:]) for each in (value.low, value.high)
        )
        least, most = (
            (slope + np.zeros(self.boxes.low.shape))[:-1].reshape(shape)
            for slope in (value.slope_low, value.slope_high)
        )
        if not extreme:
            return Enclosure(low.mean(-1), high.mean(-1), np.nan, least.mean(-1), most.mean(-1), np.inf)
        pick = np.min if extreme == "min" else np.max
        return Enclosure(pick(low, -1), pick(high, -1), np.nan, least.min(-1), most.max(-1), np.inf)

    def _tell_outer(self) -> None:
        outer, inner, axes = self.outer, self.boxes, len(self.outer.low)
        outer.opaque |= outer.active
        outer.doubtful |= inner.doubtful.reshape(-1, self.each).any(axis=1)
        outer.grazed = np.maximum(outer.grazed, inner.grazed[:axes].reshape(axes, -1, self.each).max(axis=2))
        for own, found in ((outer.touches, joined(inner.touches)), (outer.cuts, joined(inner.cuts))):
            kept = found.axis < axes
            own.append(Places(found.axis[kept], found.box[kept] // self.each, found.at[kept]))
        has_cut = np.bincount(outer.cuts[-1].box, minlength=outer.count) > 0
        outer.located |= has_cut
        outer.undecided |= has_cut
