"""This module keeps plans in the user's cache folder, so that a method that has run before starts without sympy."""

from __future__ import annotations

import os
import pickle
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path

from calcspec.diagnostics import CalcError, Source
from calcspec.files.cache import cache_folder, read_cached, write_cached
from calcspec.kernels.registry import is_built_in
from calcspec.plan.model import Plan
from calcspec.spec.library import Finder, Folder, catalogues
from calcspec.version import __version__

_PLANNING_PACKAGES = ("formula", "kernels", "plan", "spec", "units")


def cached_plan(key: str, finder: Finder) -> Plan | None:
    plan = _unpacked(read_cached(_cache_key(key, finder.spec(key))))
    return plan if plan and _may_share_tables(plan, finder) and _is_current(plan, finder) else None


def load_plan(key: str, finder: Finder) -> Plan:
    if plan := cached_plan(key, finder):
        return plan
    from calcspec.plan.planner import make_plan

    plan = make_plan(key, finder)
    # A firm's kernel or a file that the spec names can change while the spec stays the same.
    if (
        cache_folder()
        and all(map(is_built_in, plan.kernels()))
        and _may_share_tables(plan, finder)
        and not any(each.tables.keys() - catalogues().keys() or each.spec.images for each in plan.family())
    ):
        with suppress(RecursionError):
            write_cached(_cache_key(key, plan.spec.source), pickle.dumps(plan, pickle.HIGHEST_PROTOCOL))
    return plan


def _may_share_tables(plan: Plan, finder: Finder) -> bool:
    """A record has its own copy of a table, which may be older than the library's."""
    return isinstance(finder, Folder) or not any(each.tables for each in plan.family())


def _cache_key(key: str, source: Source) -> str:
    return "\n".join(("plan", _engine(), key, source.name, source.text))


def _unpacked(content: bytes | None) -> Plan | None:
    try:
        plan = pickle.loads(content) if content else None
    except Exception:
        return None
    return plan if isinstance(plan, Plan) else None


def _is_current(plan: Plan, finder: Finder) -> bool:
    try:
        return all(finder.spec(key) == source for key, source in plan.sources().items())
    except CalcError:
        return False


@cache
def _engine() -> str:
    """Returns a code that changes whenever the planner does, even within one version, as in a checkout."""
    package = Path(__file__).parent.parent
    files, folders = [], [str(package)]
    for folder in folders:
        for entry in os.scandir(folder):
            if entry.name.endswith(".py"):
                files.append(entry)
            elif entry.is_dir() and entry.name != "__pycache__":
                folders += [entry.path] if folder != folders[0] or entry.name in _PLANNING_PACKAGES else []
    entries: list[os.DirEntry[str] | Path] = [*files, *catalogues().values()]
    stamps = sorted((entry.name, (status := entry.stat()).st_size, status.st_mtime_ns) for entry in entries)
    return repr((__version__, sys.version, stamps))
