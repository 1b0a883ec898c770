"""This module prepares a tape to run on blocks of rows, in buffers that are used again as soon as they are free."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from itertools import chain
from operator import itemgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from calcspec.evaluate.sweep.outputs import OutputCell
from calcspec.evaluate.sweep.tape import Recorded, RecordedCall, RecordedDecision, Tape
from calcspec.formula.values import Array, NotInLanes, Value, is_varying

Mask = NDArray[np.bool_]
_MOST_BUFFERS = 2_000


class Buffers:
    """The buffers are shared by all the routes of a sweep, which run one after another."""

    def __init__(self, rows: int) -> None:
        self.rows = rows
        self._held: dict[tuple[Any, int], NDArray[Any]] = {}

    def get(self, dtype: Any, number: int) -> NDArray[Any]:
        if (dtype, number) not in self._held:
            # Stores that straddle two cache lines take twice as long.
            raw = np.empty(self.rows * dtype.itemsize + 64, np.uint8)
            start = -raw.ctypes.data % 64
            self._held[dtype, number] = raw[start : start + self.rows * dtype.itemsize].view(dtype)
        return self._held[dtype, number]


class Route:
    """Without `cells`, this is a dead end: the rows that pass all its guards are run singly."""

    def __init__(self, tape: Tape, cells: Sequence[OutputCell] | None, buffers: Buffers) -> None:
        entries = list(tape.entries)
        while cells is None and entries and isinstance(entries[-1], RecordedCall):
            entries.pop()
        self.is_dead_end = cells is None
        self.others: dict[int, Route] = {}
        """For each guard, this holds the route of the rows that fail it."""
        self._registers: list[Any] = [None] * len(tape.sources)
        self._sources = [key for key, _ in tape.sources]
        self._place = {id(value): at for at, (_, value) in enumerate(tape.sources)}
        self._buffered: list[int] = []
        self._calls: list[tuple[Any, Any, int]] = []
        parts = [_parts(cell) for cell in cells or ()]
        self._lay_out(entries, list(chain(*parts)), buffers)
        self._cells = [
            (
                list(map(self._register_of, each)),
                cell.data.shape if isinstance(cell, Array) and each[0] is not cell else (),
            )
            for cell, each in zip(cells or (), parts, strict=True)
        ]

    def _register_of(self, value: OutputCell) -> int:
        if isinstance(value, Recorded):
            return self._place[id(value)]
        self._registers.append(value)
        return len(self._registers) - 1

    def _lay_out(
        self,
        entries: Sequence[RecordedCall | RecordedDecision],
        cells: Sequence[OutputCell],
        buffers: Buffers,
    ) -> None:
        last_use = {
            id(operand): position
            for position, entry in enumerate(entries)
            for operand in ((*entry.operands, entry.result) if isinstance(entry, RecordedCall) else entry[:1])
        } | dict.fromkeys(map(id, cells), len(entries))
        free: dict[Any, list[int]] = {}
        sources = len(self._sources)

        def release(values: Sequence[Value], position: int) -> None:
            for value in {id(each): each for each in values if isinstance(each, Recorded)}.values():
                if last_use[id(value)] == position and self._place[id(value)] >= sources:
                    free.setdefault(value.dtype, []).append(self._place[id(value)])

        for position, entry in enumerate(entries):
            if isinstance(entry, RecordedDecision):
                self._calls.append((None, entry.expected, self._register_of(entry.truth)))
                release([entry.truth], position)
                continue
            function, operands, result = entry
            pick = _picker([self._register_of(each) for each in operands])
            in_place = isinstance(function, np.ufunc)
            release(operands if in_place else (), position)
            if not free.get(result.dtype):
                if len(self._buffered) >= _MOST_BUFFERS:
                    raise NotInLanes
                free[result.dtype] = [self._register_of(buffers.get(result.dtype, len(self._buffered)))]
                self._buffered += free[result.dtype]
            self._place[id(result)] = free[result.dtype].pop()
            self._calls.append((function, pick, self._place[id(result)]))
            release([result] if in_place else [*operands, result], position)

    def run(
        self, sources: Mapping[tuple[str, str], NDArray[Any]], count: int
    ) -> tuple[list[Value], dict[int, Mask], Mask | None]:
        """Returns the cells, the rows that leave at each guard, and the rows that must be run singly.

        Rows that have left are computed on with the rest, so the caller must write over their cells.
        """
        registers = self._registers.copy()
        registers[: len(self._sources)] = [sources[key] for key in self._sources]
        for at in self._buffered:
            registers[at] = registers[at][:count]
        signals: list[str] = []
        leaving: dict[int, Mask] = {}
        staying: Mask | None = None
        suspect: Mask | None = None
        with np.errstate(all="call", under="ignore", call=lambda kind, _: signals.append(kind)):
            for position, (function, pick, at) in enumerate(self._calls):
                out = registers[at]
                if function is not None:
                    function(*pick(registers), out=out)
                    if not signals:
                        continue
                    signals.clear()
                    lost = ~np.isfinite(out)
                elif out.all() if pick else not out.any():
                    continue
                else:
                    lost = out != pick
                if staying is not None:
                    lost &= staying
                if not lost.any():
                    continue
                staying = ~lost if staying is None else staying & ~lost
                if function is None:
                    leaving[position] = lost
                else:
                    suspect = lost if suspect is None else suspect | lost
                if not staying.any():
                    return [], leaving, suspect
        if self.is_dead_end:
            staying = np.ones(count, bool) if staying is None else staying
            suspect = staying if suspect is None else suspect | staying
        cells = [_joined([registers[at] for at in places], shape) for places, shape in self._cells]
        return cells, leaving, suspect


def _parts(cell: OutputCell) -> list[OutputCell]:
    return list(cell.data.flat) if isinstance(cell, Array) and is_varying(cell) else [cell]


def _joined(parts: Sequence[Value], shape: tuple[int, ...]) -> Value:
    """Returns the column of one part, or of a vector for each row."""
    if not shape:
        return parts[0]
    rows = np.stack([np.asarray(part) for part in parts], axis=1).reshape(-1, *shape)
    return np.fromiter(map(Array, rows), object, len(rows))


def _picker(places: Sequence[int]) -> Callable[[list[Any]], Sequence[Any]]:
    return itemgetter(*places) if len(places) > 1 else itemgetter(slice(places[0], places[0] + 1))
