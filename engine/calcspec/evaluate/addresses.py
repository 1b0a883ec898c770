"""Finds the value that a user names: `Ku`, `Q[3]`, `layers.d[2]`, `side.k` or `bases[2].Q`."""

from __future__ import annotations

import re
from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from calcspec.diagnostics import CalcError, did_you_mean, fault
from calcspec.evaluate.trace import Run, Trace
from calcspec.evaluate.tracing import trace_of
from calcspec.formula import tree
from calcspec.formula.tokens import normal_name
from calcspec.formula.values import Array, Value

_INDEXED = re.compile(r"(.+)\[(-?[0-9]{1,9}(?:,-?[0-9]{1,9})*)\]")
_CELL_OF_A_ROW = re.compile(r"(.+)(\[[^\]]*\])(\.[^.\[]+)")


class Address(NamedTuple):
    """A value of a trace or, with `indices`, an entry or a row of it."""

    path: str
    indices: tuple[int, ...] = ()

    def __str__(self) -> str:
        return self.path + (f"[{','.join(map(str, self.indices))}]" if self.indices else "")

    def value_in(self, trace: Trace) -> Value:
        return entry_of(trace.entries[self.path].value, self.indices, self.path)


def entry_of(value: Value, indices: tuple[int, ...], path: str) -> Value:
    if not indices:
        return value
    if not isinstance(value, Array) or len(indices) > value.data.ndim:
        rank = value.data.ndim if isinstance(value, Array) else 0
        hint = (f"write {path}, or name a column of a table", f"write {path}[i]", f"write {path}[i,j]")[rank]
        raise fault(f"`{path}` has no entry {','.join(map(str, indices))}", hint=hint)
    return value.pick(indices, f"`{path}`")


def _written(text: str) -> Address:
    plain = "".join(normal_name(text).split())
    match = _INDEXED.fullmatch(plain)
    return Address(match[1], tuple(map(int, match[2].split(",")))) if match else Address(plain)


def with_values(trace: Trace, names: Iterable[str]) -> Trace:
    """The trace with these values too, where the method has them but its results did not need them."""
    wanted = {path for name in names if (path := _written(name).path) not in trace.entries}
    runs = {run.path: run for run in trace.top.family() if isinstance(run, Run)} if wanted else {}
    for path in sorted(wanted):
        run = next(runs[path[:end]] for end in range(len(path), -1, -1) if path[:end] in runs)
        name = path.removeprefix(run.path)
        with suppress(KeyError, CalcError):
            run.plan.type_of(name)
            run.value(tree.Name(name))
    return trace_of(trace.top.scope, trace.supplied) if wanted else trace


def locate(trace: Trace, text: str) -> Address:
    """Raises CalcError without a place. An entry gathered from the runs of a `use` is found in its run."""
    address = _written(text)
    if address.path not in trace.entries and (cell := _CELL_OF_A_ROW.fullmatch(str(address))):
        address = found if (found := _written(cell.expand(r"\1\3\2"))).path in trace.entries else address
    if address.path not in trace.entries:
        raise _unknown(trace, address.path)
    address.value_in(trace)
    return ungathered(trace, address)


def ungathered(trace: Trace, address: Address) -> Address:
    entry = trace.entries[address.path]
    count = len(entry.equation.loops) if entry.origin == "gathered" and entry.equation else 0
    if not 0 < count <= len(address.indices):
        return address
    use, _, rest = entry.name.partition(".")
    path = f"{entry.run.path}{Address(use, address.indices[:count])}.{rest}"
    return ungathered(trace, Address(path, address.indices[count:])) if path in trace.entries else address


def _unknown(trace: Trace, path: str) -> CalcError:
    if inside := [each for each in trace.entries if each.startswith((path + ".", path + "["))]:
        return fault(f"`{path}` is a used method", hint=f"name one of its values, such as `{inside[-1]}`")
    if path in trace.plan.types:
        hint = "it is an input that is not given, needs one, or lies in a section that does not apply"
        return fault(f"`{path}` has no value in this case", hint=hint)
    symbols = [each for each, entry in trace.entries.items() if entry.display.symbol == path]
    hint = f"did you mean `{symbols[0]}`?" if path and symbols else did_you_mean(path, trace.entries)
    return fault(
        f"the calculation has no value `{path}`",
        hint=hint or "the names are listed under `values` by  calcspec run --format json",
    )
