"""This module makes a short code of what a step says, apart from its number and its language."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from hashlib import sha256
from typing import assert_never

from calcspec.evaluate.rows_read import rows_read
from calcspec.evaluate.trace import Entry, Run, Trace, Verdict
from calcspec.formula.values import Array, Parts, SpecFunction, Table, Value, Varying, is_lanes
from calcspec.lazy import np
from calcspec.plan.model import Plan, kept_with_plan
from calcspec.render.builder.origins import has_formula

_MOST_KEPT = 1024


class Digests:
    def __init__(self, trace: Trace) -> None:
        self.entries = trace.entries
        self.values: dict[str, str] = {}

    def of(self, entries: Iterable[Entry] = (), verdicts: Iterable[Verdict] = ()) -> str:
        parts: list[str] = []
        for entry in entries:
            parts += [entry.path, self._formula(entry), *map(self._value, (entry.path, *entry.operands))]
            # A catalogue's step shows the rows that were read, so a mark on it must lapse when they change.
            parts += map(str, rows_read(entry) or ())
        for verdict in verdicts:
            claim = verdict.claim
            parts += [repr((claim.that, claim.loops, verdict.ok)), *map(self._value, verdict.operands)]
        return sha256("\n".join(parts).encode("utf-8", "replace")).hexdigest()[:16]

    def _formula(self, entry: Entry) -> str:
        if not has_formula(entry) or not entry.equation or not isinstance(entry.run, Run):
            return repr(entry.formula)
        return _written(entry.run.plan, entry.equation.name)

    def _value(self, path: str) -> str:
        if path not in self.values:
            self.values[path] = _text(self.entries[path].value) if path in self.entries else ""
        return self.values[path]


@kept_with_plan
def _written(plan: Plan, name: str) -> str:
    equation = plan.spec.equations[name]
    formulas = ([*equation.nodes()], equation.loops, [*equation.arguments])
    return sha256(repr(formulas).encode("utf-8", "replace")).hexdigest()


def _text(value: Value) -> str:
    """Only ten digits are kept, so that another machine's last bits change nothing."""
    if isinstance(value, float | complex):
        return f"{value + 0:.10g}"
    if isinstance(value, Array):
        return f"{value.start} {value.data.shape} {_code_of(value)}"
    if isinstance(value, Table):
        return " ".join(f"{name} {_text(column)}" for name, column in value.columns.items())
    if isinstance(value, str | int):
        return repr(value)
    if value is None or isinstance(value, SpecFunction | Parts | Varying) or is_lanes(value):
        return ""
    assert_never(value)


def _code_of(array: Array) -> str:
    data = array.data
    if data.dtype.kind not in "fc":
        return sha256(repr(data.tolist()).encode("utf-8", "replace")).hexdigest()
    code_of = _code_of_numbers if data.size <= _MOST_KEPT else _code_of_numbers.__wrapped__
    return code_of(data.tobytes(), data.dtype.str)


@lru_cache(maxsize=_MOST_KEPT)
def _code_of_numbers(content: bytes, kind: str) -> str:
    """A column is met again in its table and in each run that is given it, and most do not change from case to case."""
    data = np.frombuffer(content, kind)
    parts = np.array([data.real, data.imag])
    mantissas, exponents = np.frexp(parts if np.isfinite(parts).all() else np.nan_to_num(parts, nan=-1e300))
    with np.errstate(over="ignore"):
        short = np.ldexp((mantissas * 2**33).round(), exponents - 33) + 0.0
    return sha256(short.astype("<f8").tobytes()).hexdigest()
