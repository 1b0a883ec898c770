"""This module lists the jobs that a worker does.

Each takes the page's request and yields its answers, the quickest first.
"""

from __future__ import annotations

from collections.abc import Iterator
from importlib import import_module
from typing import NamedTuple

from calcspec.desk import Data


class Job(NamedTuple):
    module: str
    lane: str
    """The jobs of one lane share a process, so a study cannot delay the answer to an edit."""


JOBS = {
    "calculate": Job("live_run", "live"),
    "new_case": Job("new_work", "live"),
    "new_spec": Job("new_work", "live"),
    "saved_text": Job("live_run", "live"),
    "download": Job("studies", "studies"),
    "explain": Job("studies", "studies"),
    "solve": Job("studies", "studies"),
    "plot": Job("studies", "studies"),
    "compare": Job("studies", "studies"),
    "import_workbook": Job("workbooks", "studies"),
    "gallery": Job("new_work", "background"),
    "vocabulary": Job("new_work", "background"),
    "check": Job("studies", "background"),
}


def answers_to(request: Data) -> Iterator[Data]:
    module = import_module(f"calcspec.desk.{JOBS[request['job']].module}")
    answers: Iterator[Data] = getattr(module, request["job"])(request)
    return answers
