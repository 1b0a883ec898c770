"""This module is a worker process. It reads one job on each line of standard input, and writes one answer on each line.

A job is cancelled by an exception that is raised in the middle of it. The process lives on, and so it keeps
the libraries and plans that it has loaded.
"""

from __future__ import annotations

import _thread
import contextvars
import gc
import json
import os
import queue
import signal
import sys
import threading
import time
import traceback
from pathlib import Path
from types import FrameType
from typing import BinaryIO

from calcspec.desk import Data
from calcspec.desk.document import forget_work
from calcspec.desk.faults import faults_data
from calcspec.desk.jobs import answers_to
from calcspec.desk.live_run import PAUSE
from calcspec.diagnostics import CalcError, internal_fault
from calcspec.files.named_paths import confined_to
from calcspec.garbage import collect_seldom
from calcspec.progress import watched_by
from calcspec.translation import messages_in

_PAUSE_SECONDS = 0.15
_RETRY_SECONDS = 0.1
_PROGRESS_SECONDS = 0.1


class _Cancelled(BaseException):
    """This derives from BaseException, so that the engine's own handlers let it pass."""


class Worker:
    def __init__(self, incoming: BinaryIO, outgoing: BinaryIO) -> None:
        self.incoming, self.outgoing = incoming, outgoing
        self.jobs: queue.SimpleQueue[tuple[Data, threading.Event]] = queue.SimpleQueue()
        self.cancelled = threading.Event()
        self.is_computing = False
        self.writing = threading.Lock()
        self.last_progress = 0.0

    def serve(self) -> None:
        # This also makes the worker ignore Ctrl-C, which the server handles.
        signal.signal(signal.SIGINT, self.on_interrupt)
        threading.Thread(target=self.listen, daemon=True).start()
        while True:
            request, self.cancelled = self.jobs.get()
            contextvars.copy_context().run(self.do, request)
            self.send({"kind": "done"})
            # Garbage is collected between edits, so that it need not be collected during one.
            if self.jobs.empty() and not self.cancelled.is_set():
                gc.collect(1)

    def listen(self) -> None:
        cancelled = threading.Event()
        for line in self.incoming:
            if request := json.loads(line):
                self.jobs.put((request, cancelled := threading.Event()))
            else:
                cancelled.set()
                threading.Thread(target=self.interrupt, args=[cancelled], daemon=True).start()
        # The server has ended, perhaps by a crash.
        os._exit(0)

    def interrupt(self, cancelled: threading.Event) -> None:
        while self.cancelled is cancelled and self.is_computing:
            if _is_importing(sys._current_frames().get(threading.main_thread().ident or 0)):
                self.send({"kind": "loading"})
            else:
                _thread.interrupt_main()
            time.sleep(_RETRY_SECONDS)

    def on_interrupt(self, _: int, frame: FrameType | None) -> None:
        """Cancels the job, but not during an import, since a library that is stopped while it loads may never load again."""
        if self.is_computing and self.cancelled.is_set() and not _is_importing(frame):
            raise _Cancelled

    def do(self, request: Data) -> None:
        lang = request["lang"]
        try:
            with confined_to(Path.cwd()), messages_in(lang), watched_by(self.tell_progress):
                answers = answers_to(request)
                while True:
                    try:
                        self.is_computing = True
                        answer = None if self.cancelled.is_set() else next(answers, None)
                    finally:
                        self.is_computing = False
                    if answer is None:
                        break
                    if answer is PAUSE:
                        self.cancelled.wait(_PAUSE_SECONDS)
                    else:
                        self.send(answer)
        except _Cancelled:
            self.is_computing = False
            forget_work()
        except Exception as error:
            if not isinstance(error, CalcError) and os.environ.get("CALCSPEC_TRACEBACK"):
                traceback.print_exc()
            found = error if isinstance(error, CalcError) else internal_fault(error)
            self.send({"kind": "failed", "faults": faults_data(found.diagnostics, lang)})

    def tell_progress(self, done: int, total: int | None) -> None:
        if time.monotonic() - self.last_progress > _PROGRESS_SECONDS:
            # The job may not be interrupted while it writes, which would leave half a line.
            self.last_progress, self.is_computing = time.monotonic(), False
            self.send({"kind": "progress", "done": done, "total": total})
            self.is_computing = True
            if self.cancelled.is_set():
                raise _Cancelled

    def send(self, answer: Data) -> None:
        line = json.dumps(answer, allow_nan=False).encode("ascii") + b"\n"
        with self.writing:
            try:
                self.outgoing.write(line)
                self.outgoing.flush()
            except OSError:
                os._exit(0)


def _is_importing(frame: FrameType | None) -> bool:
    while frame and not frame.f_code.co_filename.startswith("<frozen importlib"):
        frame = frame.f_back
    return frame is not None


def main() -> None:
    # The pipes are moved aside, so that whatever a kernel prints cannot be taken for an answer.
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nothing = os.open(os.devnull, os.O_RDWR)
    os.dup2(nothing, 0)
    os.dup2(nothing, 1)
    gc.freeze()
    collect_seldom()
    Worker(incoming, outgoing).serve()


if __name__ == "__main__":
    main()
