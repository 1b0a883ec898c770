"""This module runs rows one at a time, in this process, in processes of our own or through the caller's executor."""

from __future__ import annotations

import os
import pickle
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future
from contextlib import contextmanager
from functools import lru_cache
from itertools import islice
from time import perf_counter
from types import ModuleType

from calcspec.diagnostics import CalcError, Diagnostic, fault
from calcspec.evaluate.calculation import scope_of
from calcspec.evaluate.completion import complete
from calcspec.evaluate.sweep.cases import Cases
from calcspec.evaluate.sweep.outputs import OutputCell, Outputs, SweptCases
from calcspec.plan.model import Plan
from calcspec.spec.model import Supplied

SECONDS_WORTH_PROCESSES = 3.0
"""Starting a process takes about one second, most of which goes in importing scipy."""
_SECONDS_IN_A_TASK = 0.25
_MOST_TASKS_WAITING = 1024
_MOST_PROCESSES = 61  # Windows allows no more.
_ONE_THREAD = dict.fromkeys(["OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"], "1")
_starting = threading.Lock()

RowInputs = Mapping[str, Supplied]
RowOutcome = list[OutputCell] | CalcError


def run_row(plan: Plan, fixed: RowInputs, outputs: Outputs, row: RowInputs) -> RowOutcome:
    scope = scope_of(plan, {**fixed, **row})
    try:
        with scope.reporting_faults():
            complete(scope)
            return outputs.cells(scope, {**fixed, **row})
    except CalcError as error:
        return error


def run_task(job: bytes, rows: Sequence[RowInputs]) -> list[RowOutcome]:
    """Runs rows in another process. It needs only calcspec there, and reads no file."""
    plan, fixed, outputs = _unpacked(job)
    return [_without_sources(run_row(plan, fixed, outputs, row)) for row in rows]


@lru_cache(maxsize=4)
def _unpacked(job: bytes) -> tuple[Plan, RowInputs, Outputs]:
    unpacked: tuple[Plan, RowInputs, Outputs] = pickle.loads(job)
    return unpacked


def _without_sources(answer: RowOutcome) -> RowOutcome:
    """Each fault's place holds the whole text of its spec, which need not travel back with every row."""
    if isinstance(answer, CalcError):
        return CalcError(*(Diagnostic(each.message, (), each.hint) for each in answer.diagnostics))
    return answer


def _leave_interrupts_to_the_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


class SingleRowRunner:
    def __init__(
        self, plan: Plan, fixed: RowInputs, outputs: Outputs, executor: Executor | None, jobs: int | None
    ) -> None:
        self.job = plan, fixed, outputs
        self.executor, self.is_ours = executor, executor is None
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        self.jobs = min(jobs or cores or 1, _MOST_PROCESSES)
        self._seconds: list[float] = []
        self._spent = 0.0

    def close(self) -> None:
        if self.executor is not None and self.is_ours:
            self.executor.shutdown(cancel_futures=True)
            self.executor = None

    def run(
        self, cases: Cases, rows: Sequence[int], swept: SweptCases, advance: Callable[[int], None]
    ) -> None:
        def keep(row: int, answer: RowOutcome) -> None:
            if isinstance(answer, CalcError):
                swept.refuse(row, answer)
            else:
                swept.put(row, answer)
            advance(1)

        def readable() -> Iterator[tuple[int, RowInputs]]:
            for row in rows:
                try:
                    supplied = cases.supplied(row)
                except CalcError as error:
                    keep(row, error)
                else:
                    yield row, supplied

        waiting = readable()
        for done, (row, supplied) in enumerate(waiting if self.executor is None else (), 1):
            keep(row, self._timed(supplied))
            if self._are_processes_worthwhile(len(rows) - done):
                self._start_processes()
                if self.executor is not None:
                    break
        if self.executor is not None and rows:
            self._hand_out(waiting, self._rows_in_a_task(len(rows)), keep)

    def _timed(self, row: RowInputs) -> RowOutcome:
        start = perf_counter()
        answer = run_row(*self.job, row)
        self._seconds = [*self._seconds[-4:], perf_counter() - start]
        self._spent += self._seconds[-1]
        return answer

    def _are_processes_worthwhile(self, rows: int) -> bool:
        # The first row pays for imports, so it is no measure of the rest.
        if self.jobs < 2 or rows < 2 or len(self._seconds) < 2:
            return False
        return max(rows * min(self._seconds), self._spent / 4) > SECONDS_WORTH_PROCESSES

    def _rows_in_a_task(self, rows: int) -> int:
        if self._seconds:
            return max(1, min(int(_SECONDS_IN_A_TASK / min(self._seconds)), rows // (4 * self.jobs)))
        return max(1, min(rows // _MOST_TASKS_WAITING, 256))

    def _start_processes(self) -> None:
        # These are slow to load, and most sweeps start no process.
        from concurrent.futures import ProcessPoolExecutor
        from multiprocessing import current_process, get_context

        try:
            if not current_process().daemon:
                self.executor = ProcessPoolExecutor(
                    self.jobs, get_context("spawn"), _leave_interrupts_to_the_parent
                )
        except (OSError, NotImplementedError):
            pass  # The system allows no new process, as in some sandboxes.
        self.jobs = self.jobs if self.executor else 1

    def _hand_out(
        self, rows: Iterator[tuple[int, RowInputs]], size: int, keep: Callable[[int, RowOutcome], None]
    ) -> None:
        job = pickle.dumps(self.job, pickle.HIGHEST_PROTOCOL)
        tasks: deque[tuple[dict[int, RowInputs], Future[list[RowOutcome]] | None]] = deque()

        def collect() -> None:
            batch, future = tasks.popleft()
            try:
                answers = future.result() if future else None
            except BrokenExecutor as error:
                answers = self._give_up(error)
            for row, answer in zip(batch, answers or map(self._timed, batch.values()), strict=True):
                keep(row, answer)

        try:
            while batch := dict(islice(rows, size)):
                tasks.append((batch, self._submit(job, list(batch.values()))))
                if len(tasks) > (4 * self.jobs if self.is_ours else _MOST_TASKS_WAITING):
                    collect()
            while tasks:
                collect()
        finally:
            for _, future in tasks:
                if future:
                    future.cancel()

    def _submit(self, job: bytes, rows: list[RowInputs]) -> Future[list[RowOutcome]] | None:
        if self.executor is None:
            return None
        if not self.is_ours:
            return self.executor.submit(run_task, job, rows)
        try:
            with _fit_for_spawning():
                return self.executor.submit(run_task, job, rows)
        except (BrokenExecutor, OSError) as error:
            self._give_up(error)
            return None

    def _give_up(self, error: Exception) -> list[RowOutcome]:
        """If our own processes die, as for want of memory, the rest is run here."""
        if not self.is_ours:
            raise fault(
                f"the executor failed: {error}", hint="look at its workers, or leave it out"
            ) from error
        if self.executor is not None:
            self.executor.shutdown(wait=False)
        self.executor, self.jobs = None, 1
        return []


@contextmanager
def _fit_for_spawning() -> Iterator[None]:
    """A process that starts within this block uses one thread for linear algebra, and does not run the user's script again."""
    with _starting:
        main, before = sys.modules["__main__"], {name: os.environ.get(name) for name in _ONE_THREAD}
        sys.modules["__main__"] = ModuleType("__main__")
        os.environ.update(_ONE_THREAD)
        try:
            yield
        finally:
            sys.modules["__main__"] = main
            for name, value in before.items():
                if value is None:
                    del os.environ[name]
                else:
                    os.environ[name] = value
