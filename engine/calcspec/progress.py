"""This module shows a progress bar on standard error, when a person is watching and has been kept waiting."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from time import monotonic
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.progress import Progress

_PATIENCE_SECONDS = 0.5


class _Bar:
    def __init__(self, description: str, total: int | None) -> None:
        self.description = description
        self.total = total
        self.done = 0
        self.started = monotonic()
        self.display: Progress | None = None

    def advance(self, steps: int) -> None:
        self.done += steps
        if self.display is None and monotonic() - self.started >= _PATIENCE_SECONDS:
            self.display = self._show()
        if self.display is not None:
            self.display.update(self.display.task_ids[0], completed=self.done)

    def _show(self) -> Progress:
        from rich import progress as bars
        from rich.console import Console

        display = bars.Progress(
            bars.TextColumn("{task.description}", markup=False),
            bars.BarColumn(),
            bars.MofNCompleteColumn(),
            bars.TimeElapsedColumn() if self.total is None else bars.TimeRemainingColumn(),
            console=Console(stderr=True),
            transient=True,
            # Standard output may be carrying the report to a file.
            redirect_stdout=False,
        )
        display.add_task(self.description, total=self.total, completed=self.done)
        display.start()
        return display


_running: list[_Bar] = []
Watcher = Callable[[int, int | None], None]
"""A watcher is told how many steps are done, and how many there are if that is known."""
_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


@contextmanager
def watched_by(watcher: Watcher) -> Iterator[None]:
    """Within this block, progress goes to `watcher` and not to a terminal."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


@contextmanager
def progress(description: str, total: int | None = None) -> Iterator[Callable[[int], None]]:
    """Yields a function, which the caller calls with the number of steps that it has just finished.

    Only the outermost use has a bar. Work inside it adds nothing to the count, but makes the bar appear without
    waiting for the end of a long first step.
    """
    if watcher := _watcher.get():
        done = 0

        def advance(steps: int) -> None:
            nonlocal done
            done += steps
            watcher(done, total)

        with watched_by(lambda *_: None):
            yield advance
    elif sys.stderr is None or not sys.stderr.isatty():
        yield lambda steps: None
    elif _running:
        outermost = _running[0]
        yield lambda steps: outermost.advance(0)
    else:
        bar = _Bar(description, total)
        _running.append(bar)
        try:
            yield bar.advance
        finally:
            _running.remove(bar)
            if bar.display is not None:
                bar.display.stop()
