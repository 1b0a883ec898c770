"""This module works a calculation in the many ways in which it could have been worked by hand.

A listed figure may have been carried on as it is printed, or with more digits. A step that is not listed may have
been rounded. A rounding habit is one set of such choices, and the case is replayed with each habit.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Sequence
from itertools import product
from statistics import median_low
from typing import NamedTuple

from calcspec.evaluate.addresses import Address
from calcspec.evaluate.replay import Replay, ReplayBudget, Rewrite
from calcspec.evaluate.trace import Entry, Run, Trace
from calcspec.evaluate.uses.kernel_memory import KernelMemory
from calcspec.formula import tree
from calcspec.formula.evaluator import NO_LOCALS, Locals
from calcspec.formula.values import Array, Value
from calcspec.lazy import np
from calcspec.review.claimed.figures import LEAST_DIGITS, ClaimedFigure, distance

_HABITS = 32
_HABITS_OF_A_LONG_METHOD = 11
_LEAST_HABITS = 5
_FAR_BEYOND = 10
"""A figure that is plainly off, by this many times the spread of the first few habits, needs no more of them."""
_MARGIN = 1.25
"""Habits that are drawn at random seldom take all roundings to the same side, so their spread is widened by this."""
_LONG_METHOD = 8_000
_LEAST_EVALUATION = 2_000
_COST_OF_AN_ENTRY = 25
"""These are counted in operations."""
_WITH_A_SEARCH = 3
"""A replay starts from a known single root, so an evaluation that must search for it does this many times the work."""
_MOST_EVALUATIONS = 30
"""No more slips are tried once the audit has done this many times the work of the calculation."""
_MOST_ENTRIES_BY_HAND = 2_000
_MOST_DIGITS_BY_HAND = 10
_LARGEST_ROUNDED = 1e200
_MIXER = 0x9E3779B97F4A7C15


class RoundingHabit(NamedTuple):
    mends: bool = False
    """This says whether a figure is put right if it is no rounding of what its step gives."""
    digits: int = 0
    """Steps that are not listed are rounded to this many digits. With zero they are not rounded."""
    seed: int = 0
    """With zero, figures are carried on as printed and steps are rounded to the nearest.

    Any other seed takes each rounding to one of its extremes, and 1 carries on all the digits that a figure hides.
    """
    ignored: frozenset[ClaimedFigure] = frozenset()
    """These figures are not carried on, as if they were mere misprints."""


AS_PRINTED = RoundingHabit()
MENDING = RoundingHabit(mends=True)


class HandCalculations:
    def __init__(self, trace: Trace, figures: Sequence[ClaimedFigure], kernels: KernelMemory) -> None:
        self.trace, self._kernels, self.work = trace, kernels, ReplayBudget()
        self.listed: dict[str, dict[tuple[int, ...], ClaimedFigure]] = {}
        # Where a value is written twice and differs, the wrong one is carried on, since it may be a misprint.
        for figure in sorted(figures, key=lambda each: each.is_rounding_of(each.expected_in(trace))):
            self.listed.setdefault(figure.address.path, {}).setdefault(figure.address.indices, figure)
        rounded = [each for each in figures if each.distance_to(each.expected_in(trace)) > 0]
        self._usual_digits = median_low([each.digits for each in rounded] or [LEAST_DIGITS])
        self._in_loops = [own[()] for path, own in self.listed.items() if _is_in_a_loop(trace.entries[path])]
        self._has_pi = any(
            word in each.text for each in trace.plan.sources().values() for word in ("pi", "π")
        )
        self.worked = {path for path, entry in trace.entries.items() if _is_worked(trace, entry)}
        """These are the paths of the values that could have been rounded."""
        self._replays: dict[RoundingHabit, Replay] = {}
        self._past_kernel: set[str] = set()
        for path, entry in trace.entries.items():
            if entry.origin == "kernel" or not self._past_kernel.isdisjoint(entry.operands):
                self._past_kernel.add(path)
        for path in self.listed:
            self.replay(AS_PRINTED).carried(path)
        self._is_long_method = self.work.spent > _LONG_METHOD
        roots = (each.root for each in trace.entries.values() if type(each.value) is float)
        searches = not kernels.solved and any(each and each.search for each in roots)
        evaluation = max(self.work.spent * (_WITH_A_SEARCH if searches else 1), _LEAST_EVALUATION)
        self._most_work = _MOST_EVALUATIONS * max(evaluation, _COST_OF_AN_ENTRY * len(trace.entries))
        self._most_kernel_runs = _MOST_EVALUATIONS * max(kernels.solved, 1)

    @property
    def is_spent(self) -> bool:
        """Work is counted and not timed, so that every machine gives the same findings."""
        return self.work.spent > self._most_work or self._kernels.solved > self._most_kernel_runs

    def computed(self, figure: ClaimedFigure, habit: RoundingHabit) -> Value:
        """Returns what the figure's step gives from their earlier figures, when those are carried with the habit."""
        return self.replay(habit).computed(figure.address)

    def replay(self, habit: RoundingHabit) -> Replay:
        if habit not in self._replays:
            carried = (each for each in self._in_loops if not habit.mends and each not in habit.ignored)
            self._replays[habit] = Replay(
                self.trace,
                lambda address, value: self._carry(habit, address, value),
                rewrite=with_pi(_rounded(math.pi, habit)) if habit.digits and self._has_pi else None,
                base=self.replay(AS_PRINTED) if habit.ignored and not habit.digits else None,
                changed={each.address.path for each in habit.ignored},
                in_loops={each.address.path: _carried_figure(each, None, habit) for each in carried},
                work=self.work,
            )
        return self._replays[habit]

    def altered(
        self,
        paths: Collection[str],
        held: Locals = NO_LOCALS,
        rewrite: Rewrite | None = None,
        change: Callable[[Value], Value] | None = None,
    ) -> Replay:
        """Returns a replay of the figures as printed, in which the steps at `paths` are rewritten or changed."""

        def carry(address: Address, value: Value) -> Value:
            value = self._carry(AS_PRINTED, address, value)
            return change(value) if change and address.path in paths else value

        base, kept = self.replay(AS_PRINTED), {each: held[each] for each in held if each not in paths}
        return Replay(self.trace, carry, kept, rewrite, base=base, changed=paths, in_loops=base.in_loops)

    def digits_carried(self, figure: ClaimedFigure) -> int:
        """Returns the digits to which the unlisted steps before the figure may have been rounded."""
        usual = min(max(self._usual_digits, LEAST_DIGITS), _MOST_DIGITS_BY_HAND)
        if figure.digits < usual and self._is_dear(figure):
            # Each number of digits has replays of its own, and a long method can afford only two sets of them.
            return LEAST_DIGITS
        return min(max(figure.digits, LEAST_DIGITS), usual)

    def _is_dear(self, figure: ClaimedFigure) -> bool:
        return self._is_long_method or figure.address.path in self._past_kernel

    def spread(self, figure: ClaimedFigure, plain: RoundingHabit, off: float | None = None) -> float:
        """Returns how far rounding can take the figure's step from what the `plain` habit gives.

        With `off`, it stops as soon as it is clear whether rounding can take the step that far.
        """
        centre, digits, is_dear = (
            self.computed(figure, plain),
            self.digits_carried(figure),
            self._is_dear(figure),
        )
        gaps = [0.0]
        for seed in range((_HABITS_OF_A_LONG_METHOD if is_dear else _HABITS) + 1):
            gap = distance(centre, self.computed(figure, plain._replace(digits=digits, seed=seed)))
            gaps += [gap] * math.isfinite(gap)
            if off is not None and max(gaps) >= off:
                return max(gaps)
            if seed >= _LEAST_HABITS and (off or 0.0) > max(_FAR_BEYOND * max(gaps), 0.02 * figure.size):
                break
        # The largest of a few replays may fall short by chance, and their mean square does so far less often.
        mean = math.hypot(*gaps) / math.sqrt(max(len(gaps) - 1, 1))
        return max(_MARGIN * max(gaps), 2 * mean * is_dear)

    def can_give(self, figure: ClaimedFigure, plain: RoundingHabit) -> bool:
        """Returns whether the figure's step gives it with the `plain` habit, or with habits that round more."""
        centre = self.computed(figure, plain)
        if figure.is_rounding_of(centre):
            return True
        if figure.step and math.isfinite(off := figure.distance_to(centre) - figure.half_step):
            return self.spread(figure, plain, off) >= off
        # Rounding may decide a choice, or whether there is a result at all.
        habits = (plain._replace(digits=self.digits_carried(figure), seed=seed) for seed in range(8))
        return any(figure.is_rounding_of(self.computed(figure, each)) for each in habits)

    def _carry(self, habit: RoundingHabit, address: Address, value: Value) -> Value:
        """Returns what later steps read of a value that has just been computed."""
        listed = self.listed.get(address.path, {})
        is_rounded = bool(habit.digits) and address.path in self.worked
        if not listed and not is_rounded:
            return value
        entry = self.trace.entries[address.path]

        def carried(indices: tuple[int, ...], cell: Value) -> Value:
            if figure := listed.get(indices):
                return _carried_figure(figure, cell, habit, is_stated=not entry.operands)
            if not is_rounded:
                return cell
            scale = entry.unit.at([index - 1 for index in indices]).scale
            return by_parts(cell, lambda part: _rounded(part / scale, habit) * scale)

        if not isinstance(value, Array):
            return carried(address.indices, value)
        is_rounded = is_rounded and value.data.size <= _MOST_ENTRIES_BY_HAND
        if is_rounded and habit.seed and not listed and not entry.type.is_mixed and value.data.dtype == float:
            return _all_rounded(value, entry.unit.scale, habit)
        return _with_cells_changed(value, address.indices, None if is_rounded else listed, carried)


def _is_in_a_loop(entry: Entry) -> bool:
    """Returns whether it is a single number that is worked out on the way round a loop, and is no unknown of it."""
    cycle = entry.run.plan.cycles.get(entry.name) if isinstance(entry.run, Run) else None
    return bool(cycle and cycle.unknowns and entry.name not in cycle.unknowns) and type(entry.value) is float


def _is_worked(trace: Trace, entry: Entry) -> bool:
    """Returns whether the value is a number of its own, and no mere copy of another."""
    if entry.origin == "passed" or entry.type.kind != "number":
        return False
    if len(entry.operands) != 1:
        return True
    source = trace.entries[entry.operands[0]]
    if entry.origin == "column":
        return source.origin in ("given", "kernel")
    return not (source.value is entry.value or (type(entry.value) is float and source.value == entry.value))


def with_pi(value: float) -> Rewrite:
    pi = tree.Number(str(value), value)
    return lambda node: pi if type(node) is tree.Constant and node.name == "pi" else node


def by_parts(value: Value, change: Callable[[float], float]) -> Value:
    """Changes a real number, or each part of a complex one."""
    if isinstance(value, complex):
        return complex(change(value.real), change(value.imag))
    return change(value) if isinstance(value, float) and math.isfinite(value) else value


def to_digits(number: float, digits: int) -> float:
    """A half is rounded away from zero, as it is by hand."""
    return float(f"{number * (1 + 1e-14):.{digits - 1}e}")


def _tossed_sign(*facts: float) -> float:
    """Returns −1 or 1. The same facts give the same sign, so equal values round alike and symmetry survives."""
    return 1.0 if hash(facts) * _MIXER >> 61 & 1 else -1.0


def _rounded(number: float, habit: RoundingHabit) -> float:
    if not 1 / _LARGEST_ROUNDED < abs(number) < _LARGEST_ROUNDED:
        return number
    step = 10.0 ** (math.floor(math.log10(abs(number))) - habit.digits + 1)
    if abs(round(number / step) * step - number) <= 1e-13 * abs(number):
        return number
    if not habit.seed:
        return to_digits(number, habit.digits)
    return number + _tossed_sign(habit.seed, abs(number)) * math.copysign(step / 2, number)


def _all_rounded(array: Array, scale: float, habit: RoundingHabit) -> Array:
    """Does what `_rounded` does to every entry at once, since a kernel's tables have thousands."""
    with np.errstate(all="ignore"):
        sizes = abs(array.data) / scale
        steps = 10.0 ** (np.floor(np.log10(sizes)) - habit.digits + 1)
        is_inexact = abs(np.round(sizes / steps) * steps - sizes) > 1e-13 * sizes
        bits = sizes.view(np.uint64) ^ np.uint64(habit.seed * _MIXER % 2**64)
        bits *= np.uint64(_MIXER)
        bits = (bits ^ (bits >> np.uint64(29))) * np.uint64(_MIXER)
        tosses = np.where(bits >> np.uint64(63), 0.5, -0.5)
        moved = array.data + tosses * np.copysign(steps * scale, array.data)
    return Array(np.where(is_inexact, moved, array.data), array.start)


def _carried_figure(
    figure: ClaimedFigure, computed: Value, habit: RoundingHabit, is_stated: bool = False
) -> Value:
    """Returns the number that they may have had in their calculator, where they printed `figure`."""
    reach = max(figure.half_step, figure.step * (figure.digits > 1))
    is_close = figure.states(computed) if is_stated else figure.distance_to(computed) <= reach
    if figure in habit.ignored or (habit.mends and not is_close):
        return computed
    if not habit.seed or not figure.step or (is_stated and not is_close):
        return figure.value
    if is_close:
        # This toss differs from the one below, so that the copy of a figure can pass on either side of its rounding.
        return computed if habit.seed == 1 or _tossed_sign(figure.size, habit.seed) < 0 else figure.value
    sign = _tossed_sign(habit.seed, figure.size, figure.step)
    return by_parts(figure.value, lambda part: part + sign * figure.step / 2)


def _with_cells_changed(
    array: Array,
    prefix: tuple[int, ...],
    cells: Collection[tuple[int, ...]] | None,
    change: Callable[[tuple[int, ...], Value], Value],
) -> Array:
    """Without `cells`, every entry is changed. `prefix` says where the array lies within a larger one."""
    axes, data = [array.indices(axis) for axis in range(array.data.ndim)], array.data.copy()
    own = (cell[len(prefix) :] for cell in cells or () if cell[: len(prefix)] == prefix)
    for indices in product(*axes) if cells is None else own:
        if len(indices) == len(axes) and all(map(range.__contains__, axes, indices)):
            offsets = array.offsets_of(indices)
            cell = change(prefix + indices, data.item(offsets))
            data = data.astype(complex, copy=False) if isinstance(cell, complex) else data
            data[offsets] = cell
    return Array(data, array.start)
