"""This module holds what the frame's drawings share: its outline, its shaded areas and its labels."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from calcspec.exhibits import Curve, Note, Panel
from calcspec.kernels.arrays import Floats, Indices, run_starts
from calcspec.kernels.frame.structure import Structure
from calcspec.prose import Prose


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


def label(point: Floats, direction: Floats, text: str) -> Note:
    """The page puts `text` beside `point`, in this direction if there is room, and with a leader if need be."""
    (x, y), (right, up) = point.tolist(), (direction / np.linalg.norm(direction)).tolist()
    return Note(x, y, Prose(text), (right, up))
