"""Plans, kept in the user's cache folder so that a method that has run before starts without sympy."""

from __future__ import annotations

import os
import pickle
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path

from calcspec.diagnostics import CalcError
from calcspec.files.cache import read_cached, write_cached
from calcspec.kernels.registry import is_built_in
from calcspec.plan.model import Plan
from calcspec.spec.library import Finder
from calcspec.version import __version__

_PLANNING_PACKAGES = ("formula", "kernels", "plan", "spec", "units")


def load_plan(key: str, finder: Finder) -> Plan:
    source = finder.spec(key)
    cache_key = "\n".join(("plan", _engine(), key, source.name, source.text))
    if (plan := _unpacked(read_cached(cache_key))) and _is_current(plan, finder):
        return plan
    from calcspec.plan.planner import make_plan

    plan = make_plan(key, finder)
    # A firm's kernel or a table's file can change while the spec stays the same.
    if all(map(is_built_in, plan.kernels())) and not any(each.tables for each in plan.family()):
        with suppress(RecursionError):
            write_cached(cache_key, pickle.dumps(plan, pickle.HIGHEST_PROTOCOL))
    return plan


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
    """Tells one state of the planner from another, also within a version, as in a checkout."""
    package = Path(__file__).parent.parent
    folders = [package, *(folder for name in _PLANNING_PACKAGES for folder, _, _ in os.walk(package / name))]
    files = (
        entry for folder in folders for entry in os.scandir(folder) if entry.name.endswith((".py", ".toml"))
    )
    stamps = sorted((entry.name, entry.stat().st_size, entry.stat().st_mtime_ns) for entry in files)
    return repr((__version__, sys.version, stamps))
