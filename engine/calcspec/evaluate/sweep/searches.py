"""This module does the searches of `roots.search` for many rows at once.

They give NaN wherever that module might differ.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from calcspec.evaluate.roots.search import grid

_SAMPLES_AT_ONCE = 1 << 16
_NEWTON_STEPS = 60
_BRACKET_STEPS = 60


class Curves(NamedTuple):
    """This is an equation's residual and its largest term, as functions of the unknown and of each row's parameters."""

    miss_at: Callable[[Any, Sequence[Any]], Any]
    size_at: Callable[[Any, Sequence[Any]], Any]
    parameters: Sequence[Any]
    rows: int
    divisors: Sequence[Callable[[Any, Sequence[Any]], Any]] = ()

    def miss(self, x: Any) -> Any:
        y = self.miss_at(x, self.parameters)
        return np.where(np.isinf(y), np.nan, y)

    def size(self, x: Any) -> Any:
        return self.size_at(x, self.parameters)

    def take(self, rows: Any) -> Curves:
        return self._replace(parameters=[each[rows] for each in self.parameters], rows=len(rows))

    def has_lone_root(self, x: Any) -> Any:
        step = 1e-2 * abs(x)
        flat = [abs(self.miss(near)) <= 1e-13 * self.size(near) for near in (x - step, x + step)]
        return (
            (abs(self.miss(x)) <= 1e-12 * self.size(x))
            & ~flat[0]
            & ~flat[1]
            & (x != 0)
            & self._is_clear_of_holes(x)
        )

    def _is_clear_of_holes(self, x: Any) -> Any:
        """Returns whether every divisor is steady about `x`, and the residual grows from there in line and not as noise."""
        clear = np.ones(len(x), bool)
        for share in (-1e-3, 1e-3) if self.divisors else ():
            for divisor in self.divisors:
                clear &= (
                    abs(divisor(x * (1 + share), self.parameters) / divisor(x, self.parameters) - 1) < 0.25
                )
            clear &= abs(1e3 * self.miss(x * (1 + share / 1e3)) / self.miss(x * (1 + share)) - 1) < 0.25
        return clear


def sure_roots(curves: Curves, ends: Sequence[Any], guess: Any) -> Any:
    roots = np.full(curves.rows, np.nan)
    with np.errstate(all="ignore"):
        low: Any
        high: Any
        low, high = (np.minimum(*ends), np.maximum(*ends)) if ends else (-math.inf, math.inf)
        if guess is not None:
            roots = _followed(curves, np.broadcast_to(guess, curves.rows).astype(float))
            roots[~((low < roots) & (roots < high))] = np.nan
        rows = np.flatnonzero(np.isnan(roots) & (low < high))
        if len(rows) and (ends or guess is None):
            spans = (low[rows], high[rows]) if np.ndim(low) else (float(low), float(high))
            roots[rows] = _only_root(curves.take(rows), *spans)
    return roots


def _followed(curves: Curves, x: Any) -> Any:
    """Applies Newton's method with the steps of `roots.search.follow`, so that it reaches the same root."""
    y, start, rows = curves.miss(x), abs(x), np.arange(curves.rows)
    for _ in range(_NEWTON_STEPS):
        moving, here = curves.take(rows), x[rows]
        step = 1e-7 * np.where(here == 0, 1e-3, abs(here))
        move = -y[rows] / ((moving.miss(here + step) - y[rows]) / step)
        trying = np.flatnonzero(np.isfinite(move) & (abs(move) > 2e-16 * abs(here)))
        moved = np.zeros(len(rows), bool)
        for _ in range(30):
            if not len(trying):
                break
            there = here[trying] + move[trying]
            height = moving.take(trying).miss(there)
            better = abs(height) < abs(y[rows[trying]])
            x[rows[trying[better]]], y[rows[trying[better]]] = there[better], height[better]
            moved[trying[better]] = True
            trying = trying[~better & (there != here[trying])]
            move /= 2
        if not len(rows := rows[moved]):
            break
    x[rows] = np.nan
    return np.where(curves.has_lone_root(x) & (abs(x) > 1e-12 * start), x, np.nan)


def _only_root(curves: Curves, low: Any, high: Any) -> Any:
    points = np.array(grid(0.0, 1.0) if np.ndim(low) else grid(low, high))[:, None]
    brackets = np.full((2, curves.rows), np.nan)
    edges = []
    width = max(1, _SAMPLES_AT_ONCE // len(points))
    for start in range(0, curves.rows, width):
        rows = np.arange(start, min(start + width, curves.rows))
        x = low[rows] + (high[rows] - low[rows]) * points if np.ndim(low) else points
        x, y = np.broadcast_arrays(x, curves.take(rows).miss(x), np.empty(len(rows)))[:2]
        brackets[:, rows] = _lone_bracket(curves.take(rows), x, y)
        undefined = np.isnan(y)
        at, column = np.nonzero(undefined[1:] != undefined[:-1]) if undefined.any() else (rows[:0], rows[:0])
        inside = at + undefined[at, column]
        edges.append((rows[column], x[inside, column], x[2 * at + 1 - inside, column]))
    rows, inside, outside = map(np.concatenate, zip(*edges, strict=True))
    brackets[:, rows[_crosses_near_edge(curves.take(rows), inside, outside)]] = np.nan
    if np.ndim(low):
        # These samples are not dense about zero, as those of a single run are.
        brackets[:, (low < 0) | np.isinf(high)] = np.nan
    roots = _narrowed(curves, *brackets)
    return np.where(curves.has_lone_root(roots), roots, np.nan)


def _lone_bracket(curves: Curves, x: Any, y: Any) -> Any:
    """Returns the two samples between which the sign changes, if it does so once and nothing else looks like a root."""
    signs, size, columns = np.sign(y), abs(y), np.arange(curves.rows)
    turns = signs[1:] * signs[:-1]
    crossings, keeps = turns < 0, turns > 0
    lowest = keeps[1:] & keeps[:-1] & (size[:-2] > size[1:-1]) & (size[1:-1] <= size[2:])
    at, column = np.nonzero(lowest)
    sure = (np.count_nonzero(crossings, axis=0) == 1) & (y != 0).all(axis=0)
    sure[column[size[at + 1, column] < 0.9 * np.maximum(size[at, column], size[at + 2, column])]] = False
    for end in (0, -1):
        sure &= ~(size[end] <= 1e-12 * curves.size(x[end]))
    first = crossings.argmax(axis=0)
    return np.where(sure, [x[first, columns], x[first + 1, columns]], np.nan)


def _crosses_near_edge(curves: Curves, inside: Any, outside: Any) -> Any:
    """Returns whether the sign changes between the last sample and the edge of where the function is defined."""
    sign, crosses = np.sign(curves.miss(inside)), np.zeros(curves.rows, bool)
    for _ in range(40 if curves.rows else 0):
        middle = (inside + outside) / 2
        height = curves.miss(middle)
        crosses |= height * sign <= 0
        inside, outside = np.where(np.isnan(height), [inside, middle], [middle, outside])
    return crosses


def _narrowed(curves: Curves, one: Any, other: Any) -> Any:
    """Narrows the brackets by the Illinois form of false position."""
    at_one, at_other = curves.miss(one), curves.miss(other)
    for _ in range(_BRACKET_STEPS):
        moving = (abs(other - one) > 1e-15 * abs(other)) & (at_other != 0)
        if not moving.any():
            return other
        x = np.where(moving, other - at_other * (other - one) / (at_other - at_one), other)
        y = curves.miss(x)
        flips = (np.signbit(y) != np.signbit(at_other)) | (x == other)
        one, at_one = np.where(flips, other, one), np.where(flips, at_other, at_one / 2)
        other, at_other = x, y
    return np.where(moving, np.nan, other)
