"""This module meshes the plates so that their nodes meet along every junction.

Each plate is ruled by lines at its junctions, supports, and the edges of its springs and loads. A line that
reaches a junction continues on the other plate. The gap between two lines is then divided by a rule that
depends on its length alone, so that both plates divide it alike.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from calcspec.diagnostics import CalcError, fault
from calcspec.kernels.arrays import Flags, Floats, Indices
from calcspec.kernels.shell.junctions import Junction, junctions
from calcspec.kernels.shell.model import Plates, ShellModel

MOST_ELEMENTS = 60_000
_ELEMENTS_ACROSS = 16
_MOST_LINES = 400
_NARROWEST_SHARE = 1 / 20


@dataclass(frozen=True)
class PlateMesh:
    """This is the mesh of one plate. Each pair holds one item for u and one for v."""

    lines: tuple[Floats, Floats]
    breaks: tuple[Indices, Indices]
    """These are the lines across which a force may jump: the plate's edges, junctions and supports."""
    nodes: Indices

    @property
    def elements(self) -> Indices:
        """Returns the four nodes of each element, anticlockwise, by its place along u and along v."""
        nodes = self.nodes
        return np.stack([nodes[:-1, :-1], nodes[1:, :-1], nodes[1:, 1:], nodes[:-1, 1:]], axis=2)

    def within(self, axis: int, low: float, high: float, tolerance: float) -> Flags:
        return (self.lines[axis] >= low - 2 * tolerance) & (self.lines[axis] <= high + 2 * tolerance)


@dataclass(frozen=True)
class ShellMesh:
    grids: list[PlateMesh]
    points: Floats

    @property
    def element_count(self) -> int:
        return sum((grid.nodes.shape[0] - 1) * (grid.nodes.shape[1] - 1) for grid in self.grids)


class Ruling:
    """These are the lines that every mesh of a model has, and the size of the elements beside them."""

    def __init__(self, model: ShellModel, size: float | None) -> None:
        self.plates = plates = model.plates
        self.junctions = list(junctions(plates))
        self._lines = [([0.0, float(a)], [0.0, float(b)]) for a, b in plates.lengths]
        for trace in (each for junction in self.junctions for each in junction):
            self._add(trace.plate, 1 - trace.axis, trace.across)
        for plate, low, high in zip(
            model.supports.plate, model.supports.low, model.supports.high, strict=True
        ):
            for axis in np.flatnonzero(low == high).tolist():
                self._add(plate, axis, low[axis])
        self._breaks = [(list(along_u), list(along_v)) for along_u, along_v in self._lines]
        for regions in (model.springs, model.loads):
            for plate, *ends in zip(regions.plate, regions.low, regions.high, strict=True):
                for u, v in ends:
                    self._add(plate, 0, u)
                    self._add(plate, 1, v)
        while sum([self._continue_across(junction) for junction in self.junctions]):
            pass
        widths = plates.lengths.min(axis=1)
        self.width = float(max(widths.min(), widths.max() * _NARROWEST_SHARE))
        self.size = self.width / _ELEMENTS_ACROSS if size is None else size
        if not self.size > 0:
            raise fault(
                "the `size` of the elements must be above 0", hint="leave it out for an automatic mesh"
            )

    def mesh(self, is_fine: bool) -> ShellMesh:
        """The fine mesh has every line of the coarse one, and one more between each two."""
        counts = [
            [[self._pairs(b - a) * (1 + is_fine) for a, b in pairwise(lines)] for lines in both]
            for both in self._lines
        ]
        total = sum(sum(along_u) * sum(along_v) for along_u, along_v in counts)
        if total > MOST_ELEMENTS:
            raise _too_many(f"{total:,} elements, and the limit is {MOST_ELEMENTS:,}")
        lines = [
            (self._divided(u, n), self._divided(v, m))
            for (u, v), (n, m) in zip(self._lines, counts, strict=True)
        ]
        points, nodes = _merged(self.plates, lines)
        breaks = [
            (_nearest(along_u, at_u), _nearest(along_v, at_v))
            for (along_u, along_v), (at_u, at_v) in zip(lines, self._breaks, strict=True)
        ]
        return ShellMesh([PlateMesh(*parts) for parts in zip(lines, breaks, nodes, strict=True)], points)

    def _add(self, plate: int, axis: int, place: float) -> bool:
        lines = self._lines[plate][axis]
        after = bisect_left(lines, place)
        if any(
            abs(line - place) <= 2 * self.plates.tolerance for line in lines[max(after - 1, 0) : after + 1]
        ):
            return False
        if len(lines) >= _MOST_LINES:
            raise _too_many(f"more than {_MOST_LINES} ruled lines on `{self.plates.names[plate]}`")
        lines.insert(after, float(place))
        return True

    def _continue_across(self, junction: Junction) -> int:
        added = 0
        for here, there in (junction, junction[::-1]):
            low, high = sorted((here.start, here.end))
            inside = [line for line in self._lines[here.plate][here.axis] if low < line < high]
            for line in (low, *inside, high):
                share = (line - here.start) / (here.end - here.start)
                added += self._add(there.plate, there.axis, there.start + share * (there.end - there.start))
        return added

    def _stretched(self, distance: float) -> float:
        """Elements keep their size within half a `width` of a line, and beyond that grow with the distance."""
        near = self.width / 2
        return distance if distance <= near else near * (1 + math.log(distance / near))

    def _pairs(self, length: float) -> int:
        # The odd allowance keeps round figures away from the step, where two plates might round differently.
        return max(1, math.ceil(self._stretched(length / 2) / self.size - 1.234e-3))

    def _divided(self, lines: Sequence[float], counts: Sequence[int]) -> Floats:
        near, places = self.width / 2, [np.zeros(1)]
        for (start, end), count in zip(pairwise(lines), counts, strict=True):
            steps = np.arange(1, count + 1)
            stretched = np.minimum(steps, count - steps) * 2 / count * self._stretched((end - start) / 2)
            distance = np.where(stretched <= near, stretched, near * np.exp(stretched / near - 1))
            places.append(np.where(2 * steps <= count, start + distance, end - distance))
        return np.concatenate(places)


def _too_many(what: str) -> CalcError:
    hint = (
        "give a larger `size`, line up the edges of loads and springs, or model half of a symmetric structure"
    )
    return fault(f"the shell's mesh would have {what}", hint=hint)


def _nearest(lines: Floats, places: Sequence[float]) -> Indices:
    return np.array([np.abs(lines - place).argmin() for place in places])


def _merged(plates: Plates, lines: Sequence[tuple[Floats, Floats]]) -> tuple[Floats, list[Indices]]:
    """Gives the nodes' places and each plate's grid of nodes. Nodes of different plates at one place are one node."""
    grids = [
        plates.place(plate, np.stack(np.meshgrid(*both, indexing="ij"), axis=2))
        for plate, both in enumerate(lines)
    ]
    points = np.concatenate([grid.reshape(-1, 3) for grid in grids])
    pairs = KDTree(points).query_pairs(8 * plates.tolerance, output_type="ndarray")
    links = sparse.coo_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(len(points),) * 2)
    node = connected_components(links, directed=False)[1].astype(np.intp)
    parts = np.split(node, np.cumsum([grid.size // 3 for grid in grids])[:-1])
    first = np.unique(node, return_index=True)[1]
    return points[first], [part.reshape(grid.shape[:2]) for part, grid in zip(parts, grids, strict=True)]
