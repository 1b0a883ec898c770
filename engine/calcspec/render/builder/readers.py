"""This module finds which values a calculation reads, and which of them it reads away from their own run."""

from __future__ import annotations

from collections.abc import Collection

from calcspec.evaluate.trace import KernelRun, Run, Trace
from calcspec.formula.names import free_names


def values_read(trace: Trace) -> tuple[set[str], set[str]]:
    """Returns the paths that are read, and those of them that are named away from the steps of their own run."""
    read = {path for each in trace.verdicts for path in each.operands}
    outside = {entry.path for entry in trace.results}
    outside.update(path for each in trace.claims("checks") for path in each.operands)

    def note(reader: Run | KernelRun | None, paths: Collection[str]) -> None:
        read.update(paths)
        if trace.top.uses:
            outside.update(path for path in paths if trace.entries[path].run is not reader)

    for run in trace.top.family():
        if isinstance(run, Run):
            for shown in run.exhibits:
                note(run, shown.operands)
            read.update(read_by_sections(run))
    read |= outside
    if trace.plan.spec.results is None:
        read.update(name for name, each in trace.plan.spec.equations.items() if not each.is_default)
    for entry in trace.entries.values():
        if entry.origin not in ("gathered", "column"):
            note(entry.run.parent if entry.origin == "passed" else entry.run, entry.operands)
    for entry in reversed(trace.entries.values()):
        if entry.origin == "gathered" and entry.path in read:
            note(entry.run, entry.operands)
    return read | {path.rpartition(".")[0] for path in read if "." in path}, outside


def read_by_sections(run: Run) -> list[str]:
    """Returns what the conditions of a run's sections and its prose read."""
    names = [name.name for each in run.plan.spec.sections if each.when for name in free_names(each.when)]
    return [run.path + name for name in (*names, *(run.prose.reads if run.prose else ()))]
