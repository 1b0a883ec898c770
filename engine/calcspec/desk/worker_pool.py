"""This module starts the server's worker processes, and passes jobs and answers to and from them."""

from __future__ import annotations

import asyncio
import json
import os
import sys
from asyncio.subprocess import PIPE, Process
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from calcspec import limits
from calcspec.desk import Data
from calcspec.desk.jobs import JOBS
from calcspec.render.terminal import Phrases

_GRACE_SECONDS = 2.0
"""A job that cannot be interrupted, such as one inside a solver, gets this long before its process is ended."""
_LONGEST_LINE = 500_000_000


@dataclass(eq=False)
class Ticket:
    """This is one job. Its `answers` end with None."""

    request: Data
    answers: asyncio.Queue[Data | None] = field(default_factory=asyncio.Queue)
    cancelled: asyncio.Event = field(default_factory=asyncio.Event)

    def fail(self, word: str, **parts: object) -> None:
        message = Phrases(self.request["lang"], "desk")(word, **parts)
        self.answers.put_nowait({"kind": "failed", "faults": [{"severity": "error", "message": message}]})


class WorkerProcess:
    """This process does one job at a time, and is started again if it dies."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.turn = folder, asyncio.Lock()
        self.process: Process | None = None
        self.is_warm = False

    async def start(self) -> Process:
        if self.process is None or self.process.returncode is not None:
            # -P keeps the folder off the import path, or a stranger's `yaml.py` in it would be run.
            path = os.pathsep.join(each for each in sys.path if os.path.isabs(each))  # noqa: PTH117
            self.process = await asyncio.create_subprocess_exec(
                *(sys.executable, "-P", "-m", "calcspec.desk.worker"),
                stdin=PIPE,
                stdout=PIPE,
                cwd=self.folder,
                env={**os.environ, "PYTHONPATH": path},
                limit=_LONGEST_LINE,
            )
            self.is_warm = False
        return self.process

    async def stop(self) -> None:
        if process := self.process:
            self.process = None
            with suppress(ProcessLookupError):
                process.kill()
            await process.communicate()

    async def do(self, ticket: Ticket) -> None:
        async with self.turn:
            try:
                if not ticket.cancelled.is_set():
                    async with asyncio.timeout(limits.DESK_JOB_SECONDS) as deadline:
                        await self._relay(await self.start(), ticket, deadline)
            except (OSError, ValueError) as error:
                if not ticket.cancelled.is_set():
                    word = "too_slow" if isinstance(error, TimeoutError) else "worker_died"
                    ticket.fail(word, seconds=limits.DESK_JOB_SECONDS)
                await self.stop()
            finally:
                ticket.answers.put_nowait(None)

    async def _relay(self, process: Process, ticket: Ticket, deadline: asyncio.Timeout) -> None:
        stdin, stdout = process.stdin, process.stdout
        assert stdin and stdout

        def allow_grace() -> None:
            if self.is_warm:
                deadline.reschedule(asyncio.get_running_loop().time() + _GRACE_SECONDS)

        async def pass_on_cancellation() -> None:
            await ticket.cancelled.wait()
            stdin.write(b"null\n")
            allow_grace()

        stdin.write(json.dumps(ticket.request).encode("ascii") + b"\n")
        watcher = asyncio.create_task(pass_on_cancellation())
        try:
            # A worker that has died gives an empty line, which raises ValueError here.
            while (answer := json.loads(await stdout.readline()))["kind"] != "done":
                self.is_warm = True
                if ticket.cancelled.is_set():
                    allow_grace()
                else:
                    ticket.answers.put_nowait(answer)
        finally:
            watcher.cancel()


class WorkerPool:
    def __init__(self, folder: Path) -> None:
        self.lanes = {job.lane: WorkerProcess(folder) for job in JOBS.values()}
        self.running: dict[asyncio.Task[None], Ticket] = {}

    def submit(self, request: Data) -> Ticket:
        """Starts a job, and cancels the earlier ones in its `slot`. A slot is one purpose in one tab."""
        ticket = Ticket(request)
        for other in self.running.values():
            if other.request["slot"] == request["slot"]:
                other.cancelled.set()
        if sum(not each.cancelled.is_set() for each in self.running.values()) >= limits.DESK_JOBS:
            ticket.fail("too_busy")
            ticket.answers.put_nowait(None)
        else:
            task = asyncio.create_task(self.lanes[JOBS[request["job"]].lane].do(ticket))
            self.running[task] = ticket
            task.add_done_callback(self.running.pop)
        return ticket

    async def stop(self) -> None:
        tasks = list(self.running)
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)
        for lane in self.lanes.values():
            await lane.stop()
