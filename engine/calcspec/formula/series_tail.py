"""This module looks at the terms of a series that were not summed, since the early terms do not show what later ones do.

The later terms are taken in blocks, each twice as long as the one before. Every block is sampled. For a single
series, intervals also bound each block, and lead the samples to any narrow peak.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from calcspec.diagnostics import CalcError, fault
from calcspec.formula.evaluator import Evaluator, Locals, Truncation
from calcspec.formula.ranges.enclosure import Flags, Floats
from calcspec.formula.ranges.range_function import RangeFunction
from calcspec.formula.series import TOLERANCE
from calcspec.formula.tree import Node
from calcspec.formula.values import NotInLanes

FARTHEST = 2**46
"""Much further out, a term such as ln(1 + 1/n) would be nothing but rounding."""
_PLACES = np.arange(1, 33) * (5**0.5 - 1) / 2 % 1
_STEADY_BLOCKS = 8
_MOST_TURNING_BLOCKS = 6
_MOST_OPEN = 200
_PARTS = 8
_FARTHEST_SINGLY = 2**12


class Terms(NamedTuple):
    """These are the terms of a series, indexed by their distance from the first term along each index."""

    at: Callable[[Floats], NDArray[np.complex128]]
    """It takes a row for each index. It gives 0 for a term that cannot be computed."""
    bounds: Callable[[Floats, Floats], tuple[Floats, Flags]] | None
    """It gives the greatest size of the terms on each stretch, and whether the formula may change its branch there."""
    indices: int
    farthest: int = FARTHEST
    places: int = len(_PLACES)


class SeriesTail(NamedTuple):
    is_bounded: bool
    reach: int = 0
    """If this is not 0, the sum has missed something in the terms up to about here."""


def later_terms(
    evaluator: Evaluator, body: Node, starts: Mapping[str, int], local: Locals, in_lanes: bool
) -> Terms:
    """Prepares the terms for sampling. If they cannot be computed in lanes they may be slow, so few are sampled."""
    first = np.array(list(starts.values()), dtype=float)[:, None]
    curve = RangeFunction(evaluator, body, list(starts), local)

    @contextmanager
    def trying() -> Iterator[None]:
        """Far terms may overflow, or cost more than the spec is allowed. Neither is a fault of the spec."""
        allowance = evaluator.work.left
        with suppress(CalcError, NotInLanes, ArithmeticError), np.errstate(all="ignore"):
            yield
        evaluator.work.left = allowance

    def at(offsets: Floats) -> NDArray[np.complex128]:
        points, values = offsets + first, np.zeros(offsets.shape[1], complex)
        with trying():
            if in_lanes:
                values += evaluator.value(body, {**local, **dict(zip(starts, points, strict=True))})
            else:
                for position, point in enumerate(points.T.tolist()):
                    values[position] = curve.single(point)
        return np.where(np.isfinite(values), values, 0.0)

    def bounds(low: Floats, high: Floats) -> tuple[Floats, Flags]:
        sizes, turns = np.full(len(low), np.inf), np.zeros(len(low), bool)
        with trying():
            boxes, real, imaginary, _ = curve.enclose(low + first - 0.5, high + first + 0.5)
            sizes, turns = real.largest + (imaginary.largest if imaginary else 0.0), boxes.undecided
        return sizes, turns

    if not in_lanes:
        return Terms(at, None, len(starts), _FARTHEST_SINGLY, 1)
    return Terms(at, bounds if len(starts) == 1 else None, len(starts))


def examined(terms: Terms, summed: Truncation) -> SeriesTail:
    """Raises a fault if the far terms show that the series diverges."""
    blocks = int(np.log2(terms.farthest / summed.terms)) + 1
    if blocks < 2:
        return SeriesTail(is_bounded=False)
    # The first block holds the last terms that were summed.
    starts = summed.terms * 2.0 ** np.arange(-1, blocks - 1)
    tolerance = TOLERANCE * max(abs(summed.value), 1e-5 * summed.whole)
    far = np.floor(starts[:, None] * (1 + _PLACES[: terms.places]))
    # Neighbours are sampled too, since odd and even terms often differ.
    far = np.hstack([far, far + 1])
    missed = np.zeros(blocks, bool)
    for points, size in _rays(far, starts, terms.indices):
        values = terms.at(points.reshape(terms.indices, -1)).reshape(far.shape)
        peaks = abs(values).max(axis=1)
        # Rounding in the far terms has either sign, so only terms of one sign are believed to be large.
        one_sign = abs(values.sum(axis=1)) > 0.999 * abs(values).sum(axis=1)
        if terms.farthest == FARTHEST:
            _require_decay(abs(values).mean(axis=1) * size, one_sign)
        matters = peaks * size > tolerance
        earlier = np.maximum(np.roll(peaks, 1), np.roll(peaks, 2))
        earlier[:2] = np.inf, 2 * peaks[0]
        missed |= matters & (one_sign & (peaks > 0.95 * earlier) if summed.tail else starts >= summed.terms)
    if missed.any() or terms.bounds is None:
        return SeriesTail(False, _reach(starts, missed))
    bounds, turns = terms.bounds(starts, 2 * starts)
    if not summed.tail and (bounds * starts)[1:].sum() <= tolerance:
        return SeriesTail(is_bounded=True)
    # A branch that changes in every block, as between odd and even terms, is the normal behaviour of the series.
    if summed.tail and turns.sum() <= _MOST_TURNING_BLOCKS and (turns & matters).any():
        return SeriesTail(False, int(2 * starts[turns & matters][-1]))
    usual = 2 * peaks if summed.tail else np.zeros(blocks)
    return SeriesTail(False, _peak(terms, starts[1:], 2 * starts[1:], bounds[1:], usual[1:], tolerance))


def _rays(far: Floats, starts: Floats, indices: int) -> list[tuple[Floats, Floats]]:
    """Returns points far along each index and along all at once, with the number of terms that each block stands for."""
    if indices == 1:
        return [(far, starts)]
    near = [np.broadcast_to(np.arange(far.shape[1]) >> axis & 1, far.shape) for axis in range(indices)]
    along = [np.array([*near[:axis], far, *near[axis + 1 :]]) for axis in range(indices)]
    return [*((points, starts) for points in along), (far + np.array(near), starts**indices)]


def _require_decay(masses: Floats, one_sign: Flags) -> None:
    last = masses[-_STEADY_BLOCKS:]
    if one_sign[-_STEADY_BLOCKS:].all() and last[-1] >= 0.9999 * last[0]:
        raise fault(
            "the series does not converge: its far terms have one sign, and fall too slowly or not at all",
            hint="look for a part of the term that stays constant or falls as 1/n",
        )


def _reach(starts: Floats, missed: Flags) -> int:
    return int(2 * starts[missed][0]) if missed.any() else 0


def _peak(terms: Terms, low: Floats, high: Floats, bounds: Floats, usual: Floats, tolerance: float) -> int:
    """Returns where a term is well above the `usual` size of its block, or 0 if none is found."""
    assert terms.bounds is not None
    while True:
        is_open = ~((bounds <= usual) | (bounds * (high - low + 1) <= tolerance)) & (high - low >= 1)
        if not is_open.any() or (is_open.sum() > _MOST_OPEN and usual.any()):
            return 0
        # Where the later terms should be nothing, the nearest stretches are followed even if there are too many.
        is_open &= low <= np.sort(low[is_open])[:_MOST_OPEN][-1]
        edges = np.floor(np.linspace(low[is_open], high[is_open], _PARTS + 1))
        usual = np.tile(usual[is_open], _PARTS)
        low, high = edges[:-1].ravel(), edges[1:].ravel()
        sizes = np.maximum(abs(terms.at(low[None])), abs(terms.at(high[None])))
        if (found := (sizes > usual) & (sizes > tolerance)).any():
            return int(high[found].min()) + 1
        bounds = np.where(high - low > 1, terms.bounds(low, high)[0], 0.0)
