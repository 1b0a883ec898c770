"""This module takes the rows through their routes, a block at a time."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from typing import Any

import numpy as np
from numpy.typing import NDArray

from calcspec.evaluate.sweep.cases import CaseColumn, Cases, NumberColumn
from calcspec.evaluate.sweep.outputs import Outputs, SweptCases
from calcspec.evaluate.sweep.recording import record_route
from calcspec.evaluate.sweep.route import Buffers, Route
from calcspec.evaluate.sweep.single_rows import SingleRowRunner
from calcspec.plan.model import Plan
from calcspec.spec.model import Supplied

BLOCK_ROWS = 1 << 15
_CELLS_IN_A_BLOCK = 1 << 22
_MOST_ROUTES = 1_000
_MOST_DEAD_ENDS = 100
_FEWEST_ROWS_FOR_A_ROUTE = 3

Indices = NDArray[np.intp]


class Sweeper:
    """This class keeps its routes and its processes from one batch of cases to the next. Use it in a `with` statement."""

    def __init__(
        self,
        plan: Plan,
        fixed: Mapping[str, Supplied],
        outputs: Outputs,
        executor: Executor | None = None,
        jobs: int | None = None,
    ) -> None:
        self.plan, self.fixed, self.outputs = plan, fixed, outputs
        self.singles = SingleRowRunner(plan, fixed, outputs, executor, jobs)
        steps = sum(len(each.order) for each in plan.family())
        self._buffers = Buffers(max(1024, min(BLOCK_ROWS, _CELLS_IN_A_BLOCK // max(steps, 1))))
        self._starts: dict[Any, dict[int, Route]] = {}
        self._options: list[Any] = []
        self._routes = self._dead_ends = 0

    def __enter__(self) -> Sweeper:
        return self

    def __exit__(self, *_: object) -> None:
        self.singles.close()

    def run(self, cases: Cases, advance: Callable[[int], None]) -> SweptCases:
        swept = SweptCases(self.outputs, cases.count)
        options = [each.options for each in cases.columns.values() if not isinstance(each, NumberColumn)]
        if list(map(id, options)) != list(map(id, self._options)):
            # Routes know an option only by its number in these lists.
            self._starts, self._options, self._routes, self._dead_ends = {}, options, 0, 0
        unread = np.array(sorted(cases.faults), np.intp)
        left: list[Indices] = [unread[:0]]
        for start in range(0, cases.count, self._buffers.rows):
            rows = slice(start, min(start + self._buffers.rows, cases.count))
            found = self._block(cases, rows, unread, swept)
            advance(rows.stop - start - sum(map(len, found)))
            left += found
        self.singles.run(cases, np.sort(np.concatenate(left)).tolist(), swept, advance)
        return swept

    def _block(self, cases: Cases, block: slice, unread: Indices, swept: SweptCases) -> list[Indices]:
        """Computes one block, and returns the rows that are left to be run singly."""
        columns = {name: column.take(block) for name, column in cases.columns.items()}
        start, count = block.start, block.stop - block.start
        screened = {name: each.screen() for name, each in columns.items() if isinstance(each, NumberColumn)}
        unsigned = {name: is_unsigned for name, (is_unsigned, _) in screened.items()}
        doubtful = np.zeros(count, bool)
        doubtful[unread[slice(*unread.searchsorted([start, block.stop]))] - start] = True
        for _, mask in screened.values():
            if mask is not None:
                doubtful |= mask
        left, sound = (
            ([np.flatnonzero(doubtful)], np.flatnonzero(~doubtful)) if doubtful.any() else ([], None)
        )
        arrays = {(name, part): data for name, each in columns.items() for part, data in each.parts().items()}
        pending = [(self._starts.setdefault((*arrays, *unsigned.values()), {}), 0, sound)]
        while pending:
            routes, key, rows = pending.pop()
            size = count if rows is None else len(rows)
            if key not in routes and self._is_worth_a_route(size):
                routes[key] = self._record(columns, 0 if rows is None else int(rows[0]), unsigned)
            if key not in routes or not size:
                left.append(np.arange(count) if rows is None else rows)
                continue
            cells, leaving, suspect = routes[key].run(
                arrays if rows is None else _SelectedRows(arrays, rows), size
            )
            swept.put(block if rows is None else rows + start, cells)
            pending += [(routes[key].others, guard, _among(rows, mask)) for guard, mask in leaving.items()]
            left += [] if suspect is None else [_among(rows, suspect)]
        return [rows + start for rows in left]

    def _is_worth_a_route(self, rows: int) -> bool:
        is_early = self._routes < _MOST_ROUTES and self._dead_ends < _MOST_DEAD_ENDS
        return is_early and rows >= _FEWEST_ROWS_FOR_A_ROUTE

    def _record(self, columns: Mapping[str, CaseColumn], row: int, unsigned: Mapping[str, bool]) -> Route:
        pilot = {name: column.take(np.array([row])) for name, column in columns.items()}
        route = record_route(self.plan, self.fixed, pilot, unsigned, self.outputs, self._buffers)
        self._routes += 1
        self._dead_ends += route.is_dead_end
        return route


class _SelectedRows(dict[tuple[str, str], NDArray[Any]]):
    """These are some rows of the arrays, copied only if they are read."""

    def __init__(self, arrays: Mapping[tuple[str, str], NDArray[Any]], rows: Indices) -> None:
        self.arrays, self.rows = arrays, rows

    def __missing__(self, key: tuple[str, str]) -> NDArray[Any]:
        return self.arrays[key].take(self.rows)


def _among(rows: Indices | None, mask: NDArray[np.bool_]) -> Indices:
    return np.flatnonzero(mask) if rows is None else rows[mask]
