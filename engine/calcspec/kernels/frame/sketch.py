"""This module holds what the frame's drawings share: its outline, and labels that keep clear of one another."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from calcspec.exhibits import Curve, Note, Panel
from calcspec.kernels.arrays import Floats, Indices, run_starts
from calcspec.kernels.frame.structure import Structure
from calcspec.prose import Prose

_LETTER_WIDTH, _LETTER_HEIGHT = 0.014, 0.028
"""These are the sizes of a label's letters, as fractions of the width of the page that the drawing fills."""


def strokes(lines: Floats, **look: Any) -> Curve:
    """Returns one curve from separate lines, given by line, point and coordinate."""
    lifted = np.pad(lines, ((0, 0), (0, 1), (0, 0)), constant_values=np.nan)
    return through(lifted.reshape(-1, 2), **look)


def through(points: Floats, **look: Any) -> Curve:
    return Curve(points[:, 0].tolist(), points[:, 1].tolist(), **look)


def shapes_by_member(structure: Structure, member: Indices, edges: Floats, **look: Any) -> Curve:
    """Shades from each member to an edge, which is given by stretch, point and coordinate."""
    starts = run_starts(member)
    shapes = [
        np.vstack([start, edge.reshape(-1, 2), end, start, [np.nan, np.nan]])
        for (start, end), edge in zip(
            structure.points[structure.ends[member[starts]]], np.split(edges, starts)[1:], strict=True
        )
    ]
    return through(np.vstack([np.empty((0, 2)), *shapes]), style="area", **look)


def outline(structure: Structure, style: str = "structure") -> Curve:
    return strokes(structure.points[structure.ends], style=style)


def panel(title: Prose, curves: Sequence[Curve], notes: Sequence[Note]) -> Panel:
    drawn = [curve for curve in curves if len(curve.x)]
    return Panel(drawn, title=title, notes=notes, to_scale=True)


def room(structure: Structure) -> float:
    """Returns how far a diagram may stand out from its member without running into the next."""
    return min(max(0.3 * float(np.median(structure.length)), 0.04 * structure.size), 0.15 * structure.size)


def round_up(value: float) -> float:
    """Rounds up to 1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(value))
    return next(step * power for step in (1, 2, 5, 10) if step * power >= value * (1 - 1e-9))


def figure(value: float) -> str:
    """Writes three significant digits, but every digit before the point."""
    value *= 1 + 1e-12  # A half is rounded up, as in the rest of the report.
    text = f"{value:,.0f}" if abs(value) >= 99.95 else f"{value:#.3g}"
    return text.replace("-", "−")


class LabelPlacer:
    """This class takes labels in order of importance, and drops those that would touch an earlier one."""

    def __init__(self, structure: Structure, most: int) -> None:
        width, height = np.ptp(structure.points, axis=0) + 2 * room(structure)
        self._page = max(width, 1.5 * height)
        self._most = most
        self._lines = structure.points[structure.ends]
        self._across = structure.axes[:, 1]
        self._boxes = np.empty((0, 4))
        self.notes: list[Note] = []
        self.anchors = np.empty((0, 2))

    @property
    def full(self) -> bool:
        return len(self.notes) >= self._most

    def add(self, point: Floats, directions: Iterable[Floats], text: str) -> None:
        """Puts `text` beside `point`, in the first direction that has room; off the members if it can."""
        half = self._page * np.array([_LETTER_WIDTH * (len(text) + 0.6), _LETTER_HEIGHT]) / 2
        centres = [point + 1.2 * half * direction / np.abs(direction).max() for direction in directions]
        free = [centre for centre in centres if not self._meets_label(centre, half)]
        if free and not self.full:
            centre = min(free, key=lambda centre: self._meets_member(centre, half))
            self._boxes = np.vstack([self._boxes, [*centre, *half]])
            self.anchors = np.vstack([self.anchors, point])
            self.notes.append(Note(float(centre[0]), float(centre[1]), Prose(text)))

    def attach(self, point: Floats, direction: Floats, text: str) -> None:
        """Leaves it to the page to find a clear place near `point`, with a leader if need be. This suits a long label."""
        if not self.full:
            (x, y), (right, up) = point.tolist(), direction.tolist()
            self.anchors = np.vstack([self.anchors, point])
            self.notes.append(Note(x, y, Prose(text), (right, up)))

    def _meets_label(self, centre: Floats, half: Floats) -> bool:
        return bool((np.abs(self._boxes[:, :2] - centre) < self._boxes[:, 2:] + half).all(axis=1).any())

    def _meets_member(self, centre: Floats, half: Floats) -> bool:
        lines = self._lines - centre
        near = ((lines.min(axis=1) < half) & (lines.max(axis=1) > -half)).all(axis=1)
        crossing = np.abs((lines[:, 0] * self._across).sum(axis=1)) < np.abs(self._across) @ half
        return bool((near & crossing).any())
