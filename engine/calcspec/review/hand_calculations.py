"""The many ways in which one calculation can be worked by hand.

A listed figure may have been carried on as printed, or with more digits. A step that is not listed may have
been rounded. A rounding habit is one set of such choices, and the case is replayed with each habit.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_HALF_UP, Context
from itertools import product
from statistics import median_low

from calcspec.evaluate.addresses import Address
from calcspec.evaluate.replay import Replay, Rewrite, Tally
from calcspec.evaluate.trace import Trace
from calcspec.evaluate.uses.kernel_memory import KernelMemory
from calcspec.formula import tree
from calcspec.formula.interpreter import NO_LOCALS, Locals
from calcspec.formula.values import Array, Value, as_complex
from calcspec.review.claimed.figures import LEAST_DIGITS, ClaimedFigure

_HABITS = 32
_HABITS_OF_A_LONG_METHOD = 11
_LONG_METHOD = 8_000
"""In operations. A shorter method counts as this long, since more replays of it still take no time."""
_MOST_EVALUATIONS = 36
"""No more slips are tried once the audit has done this many times the work of the calculation."""
_MOST_ENTRIES_BY_HAND = 2_000
_MOST_DIGITS_BY_HAND = 10
_RESIDUE = 1e-10
_LARGEST_ROUNDED = 1e200
_MIXER = 0x9E3779B97F4A7C15


@dataclass(frozen=True)
class RoundingHabit:
    mends: bool = False
    """Whether a figure that is no rounding of what its step gives is put right."""
    digits: int = 0
    """To which the steps that are not listed are rounded. Zero for not at all."""
    seed: int = 0
    """Zero carries figures as printed, and rounds to the nearest. Others take each rounding to an extreme."""
    ignored: frozenset[ClaimedFigure] = frozenset()
    """Figures that are not carried on, as if they were mere misprints."""


AS_PRINTED = RoundingHabit()
MENDING = RoundingHabit(mends=True)


def distance(one: Value, other: Value) -> float:
    """Between numbers, by the further of their parts. Other values are the same or infinitely far apart."""
    if isinstance(one, float | complex) and isinstance(other, float | complex):
        return math.inf if other != other else max(abs((one - other).real), abs((one - other).imag))
    return 0.0 if one == other else math.inf


def half_step(figure: ClaimedFigure) -> float:
    return figure.step / 2 + _RESIDUE * figure.size if figure.step else 0.0


def is_rounding_of(figure: ClaimedFigure, value: Value) -> bool:
    """With three digits or more, rounding up or down is rounding too."""
    off = distance(figure.value, value)
    return off <= half_step(figure) or (figure.digits >= LEAST_DIGITS and off < figure.step * (1 - 1e-6))


def to_digits(number: float, digits: int) -> float:
    return float(Context(prec=digits, rounding=ROUND_HALF_UP).create_decimal(f"{number:.14e}"))


class HandCalculations:
    def __init__(self, trace: Trace, figures: Sequence[ClaimedFigure], kernels: KernelMemory) -> None:
        self.trace, self._kernels, self.work = trace, kernels, Tally()
        self.listed: dict[str, dict[tuple[int, ...], ClaimedFigure]] = {}
        # Where a value is written twice and differs, the wrong one is carried on, since it may be a misprint.
        for figure in sorted(figures, key=lambda each: is_rounding_of(each, each.expected_in(trace))):
            self.listed.setdefault(figure.address.path, {}).setdefault(figure.address.indices, figure)
        rounded = [each for each in figures if distance(each.value, each.expected_in(trace)) > 0]
        self._usual_digits = median_low([each.digits for each in rounded] or [LEAST_DIGITS])
        self._replays: dict[RoundingHabit, Replay] = {}
        self._past_kernel: set[str] = set()
        for path, entry in trace.entries.items():
            if entry.origin == "kernel" or not self._past_kernel.isdisjoint(entry.operands):
                self._past_kernel.add(path)
        for path in self.listed:
            self.replay(AS_PRINTED).carried(path)
        self._one_evaluation = max(self.work.spent, _LONG_METHOD), max(kernels.solved, 1)

    @property
    def is_spent(self) -> bool:
        """Work is counted and not timed, so that every machine gives the same findings."""
        return self.work.spent > _MOST_EVALUATIONS * self._one_evaluation[0] or self.are_kernels_spent

    @property
    def are_kernels_spent(self) -> bool:
        return self._kernels.solved > _MOST_EVALUATIONS * self._one_evaluation[1]

    def replay(self, habit: RoundingHabit) -> Replay:
        if habit not in self._replays:
            self._replays[habit] = Replay(
                self.trace,
                lambda *step: self.carry(habit, *step),
                rewrite=with_pi(_rounded(math.pi, habit)) if habit.digits else None,
                base=self.replay(AS_PRINTED) if habit.ignored and not habit.digits else None,
                changed={each.address.path for each in habit.ignored},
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
        """The figures as printed, with the formulas at `paths` rewritten or their values changed."""

        def carry(address: Address, value: Value) -> Value:
            value = self.carry(AS_PRINTED, address, value)
            return change(value) if change and address.path in paths else value

        kept = {each: held[each] for each in held if each not in paths}
        return Replay(self.trace, carry, kept, rewrite, base=self.replay(AS_PRINTED), changed=paths)

    def digits_carried(self, figure: ClaimedFigure) -> int:
        """The digits to which the unlisted steps before it may have been rounded."""
        usual = min(max(self._usual_digits, LEAST_DIGITS), _MOST_DIGITS_BY_HAND)
        if figure.digits < usual and self._is_long(figure):
            # Each number of digits has replays of its own, and a long method can afford only two sets.
            return LEAST_DIGITS
        return min(max(figure.digits, LEAST_DIGITS), usual)

    def _is_long(self, figure: ClaimedFigure) -> bool:
        return figure.address.path in self._past_kernel or self._one_evaluation[0] > _LONG_METHOD

    def spread(self, figure: ClaimedFigure, plain: RoundingHabit, enough: float = math.inf) -> float:
        """How far rounding can take its step from what the `plain` habit gives. It stops at `enough`."""
        centre, is_long = self.replay(plain).computed(figure.address), self._is_long(figure)
        offs, spread = list[float](), 0.0
        for seed in range((_HABITS_OF_A_LONG_METHOD if is_long else _HABITS) + 1):
            habit = replace(plain, digits=self.digits_carried(figure), seed=seed)
            off = distance(centre, self.replay(habit).computed(figure.address))
            if math.isfinite(off):
                offs.append(off)
                if (spread := max(spread, off)) >= enough:
                    return spread
        # The largest of a few replays may fall short by chance, and their mean square does so far less often.
        return max(spread, 2 * math.hypot(*offs) / math.sqrt(len(offs))) if is_long and offs else spread

    def can_give(self, figure: ClaimedFigure, plain: RoundingHabit) -> bool:
        """Whether its step gives the figure with the `plain` habit, or with habits that round more."""
        centre = self.replay(plain).computed(figure.address)
        if is_rounding_of(figure, centre):
            return True
        if figure.step and math.isfinite(off := distance(figure.value, centre) - half_step(figure)):
            return self.spread(figure, plain, enough=off) >= off
        # Rounding may decide a choice, or whether there is a result at all.
        habits = (replace(plain, digits=self.digits_carried(figure), seed=seed) for seed in range(8))
        return any(is_rounding_of(figure, self.replay(each).computed(figure.address)) for each in habits)

    def carry(self, habit: RoundingHabit, address: Address, value: Value) -> Value:
        listed = self.listed.get(address.path, {})
        is_rounded = bool(habit.digits) and self.is_worked(address.path)
        if not listed and not is_rounded:
            return value
        entry = self.trace.entries[address.path]

        def carried(indices: tuple[int, ...], cell: Value) -> Value:
            if figure := listed.get(indices):
                return _carried_figure(figure, cell, habit, is_stated=not entry.operands)
            scale = entry.unit.at([index - 1 for index in indices]).scale
            return by_parts(cell, lambda part: _rounded(part / scale, habit) * scale) if is_rounded else cell

        if not isinstance(value, Array):
            return carried(address.indices, value)
        is_rounded = is_rounded and value.data.size <= _MOST_ENTRIES_BY_HAND
        if is_rounded and habit.seed and not listed and not entry.type.is_mixed and value.data.dtype == float:
            return _all_rounded(value, entry.unit.scale, habit)
        return _changed(value, address.indices, None if is_rounded else listed, carried)

    def is_worked(self, path: str) -> bool:
        """Whether a value is one that could be rounded, and no mere copy of another."""
        entry = self.trace.entries.get(path)
        if entry is None or entry.origin == "passed" or entry.type.kind != "number":
            return False
        if len(entry.operands) != 1:
            return True
        source = self.trace.entries[entry.operands[0]]
        if entry.origin == "column":
            return source.origin in ("given", "kernel")
        return not (
            source.value is entry.value or (type(entry.value) is float and source.value == entry.value)
        )


def with_pi(value: float) -> Rewrite:
    pi = tree.Number(str(value), value)
    return lambda node: pi if type(node) is tree.Constant and node.name == "pi" else node


def by_parts(value: Value, change: Callable[[float], float]) -> Value:
    if isinstance(value, complex):
        return complex(change(value.real), change(value.imag))
    return change(value) if isinstance(value, float) and math.isfinite(value) else value


def _tosses(*facts: float) -> float:
    """−1 or 1. Equal values round alike, so that a model's symmetry survives."""
    return 1.0 if hash(facts) * _MIXER >> 61 & 1 else -1.0


def _rounded(number: float, habit: RoundingHabit) -> float:
    if not 1 / _LARGEST_ROUNDED < abs(number) < _LARGEST_ROUNDED:
        return number
    step = 10.0 ** (math.floor(math.log10(abs(number))) - habit.digits + 1)
    if abs(round(number / step) * step - number) <= 1e-13 * abs(number):
        return number
    if not habit.seed:
        return to_digits(number, habit.digits)
    return number + _tosses(habit.seed, abs(number)) * math.copysign(step / 2, number)


def _all_rounded(array: Array, scale: float, habit: RoundingHabit) -> Array:
    """Does what `_rounded` does to every entry at once, since a kernel's tables have thousands."""
    import numpy as np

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


def _carried_figure(figure: ClaimedFigure, computed: Value, habit: RoundingHabit, is_stated: bool) -> Value:
    is_close = distance(figure.value, computed) <= max(half_step(figure), figure.step * (figure.digits > 1))
    if is_stated:
        is_close = is_as_stated(figure, computed)
    if figure in habit.ignored or (habit.mends and not is_close):
        return computed
    if not habit.seed or not figure.step or (is_stated and not is_close):
        return figure.value
    if is_close:
        # This toss is not the one below, or the copy of a figure could pass on only one side of its rounding.
        return figure.value if _tosses(figure.size, habit.seed) > 0 else computed
    toss = _tosses(habit.seed, figure.size, figure.step)
    return by_parts(figure.value, lambda part: part + toss * figure.step / 2)


def is_as_stated(figure: ClaimedFigure, value: Value) -> bool:
    """An input of 0.3 m is another wall than one of 0.34 m, and no rounding of it."""
    is_coarse = (
        figure.step and figure.digits == 1 and distance(figure.value, value) > 0.01 * abs(as_complex(value))
    )
    return is_rounding_of(figure, value) and not is_coarse


def _changed(
    array: Array,
    prefix: tuple[int, ...],
    cells: Collection[tuple[int, ...]] | None,
    change: Callable[[tuple[int, ...], Value], Value],
) -> Array:
    """`cells` are those to change, or None for all. `prefix` is where the array lies within a larger one."""
    axes = [array.indices(axis) for axis in range(array.data.ndim)]
    own = (cell[len(prefix) :] for cell in cells or () if cell[: len(prefix)] == prefix)
    data = array.data.copy()
    for indices in product(*axes) if cells is None else own:
        if len(indices) == len(axes) and all(
            index in axis for index, axis in zip(indices, axes, strict=True)
        ):
            offsets = tuple(index - axis.start for index, axis in zip(indices, axes, strict=True))
            cell = change(prefix + indices, data.item(offsets))
            data = data.astype(complex, copy=False) if isinstance(cell, complex) else data
            data[offsets] = cell
    return Array(data, array.start)
