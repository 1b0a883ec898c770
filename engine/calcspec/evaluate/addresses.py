"""This module finds the value that a user names: `Ku`, `Q[3]`, `members.M[C2]`, `side.k` or `bases[2].Q`."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

from calcspec.diagnostics import CalcError, did_you_mean, fault
from calcspec.evaluate.trace import Entry, KernelRun, Run, Trace, Verdict, names_of_run
from calcspec.evaluate.tracing import trace_of
from calcspec.formula import tree
from calcspec.formula.row_names import find_row, folded
from calcspec.formula.tokens import normal_name
from calcspec.formula.values import Array, Value, as_array
from calcspec.lazy import lazy_pattern
from calcspec.units import Unit

_INDEXED = lazy_pattern(r"(.+)\[([^\[\]]+)\]")
_WHOLE = lazy_pattern(r"-?[0-9]{1,9}")
_CELL_OF_A_ROW = lazy_pattern(r"(.+)(\[[^\]]*\])(\.[^.\[]+)")


class Address(NamedTuple):
    """This is a value of a trace or, with `indices`, an entry or a row of it."""

    path: str
    indices: tuple[int, ...] = ()

    def __str__(self) -> str:
        return self.path + (f"[{','.join(map(str, self.indices))}]" if self.indices else "")

    def unit_in(self, trace: Trace) -> Unit:
        """An array of mixed units counts from 1, and has a unit for each entry."""
        return trace.entries[self.path].unit.at([index - 1 for index in self.indices])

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


def _plain(text: str) -> str:
    return "".join(normal_name(text).split())


def _split(trace: Trace, text: str) -> tuple[str, str]:
    """Splits an address into its path, with each named run as a number, and the text in its last brackets."""
    plain = _plain(text)
    if "]." in plain and plain not in trace.entries:
        written = folded(re.sub("['\"]", "", plain[: plain.rindex("].") + 2]))
        for run in trace.top.family():
            if run.local and folded(named_path(run)) == written != folded(run.path):
                plain = run.path + plain[plain.rindex("].") + 2 :]
                break
    match = _INDEXED.fullmatch(plain)
    return (match[1], match[2]) if match else (plain, "")


def _indices(entry: Entry, written: str) -> tuple[int, ...]:
    """A whole number is an index. It is a name only in quotation marks, or if there is no such index."""
    array, indices = entry.value, []
    for axis, part in enumerate(written.split(",") if written else ()):
        has_axis = isinstance(array, Array) and axis < array.data.ndim
        names = entry.row_names(axis) if has_axis else []
        if _WHOLE.fullmatch(part) and not (part in names and int(part) not in as_array(array).indices(axis)):
            indices.append(int(part))
        elif names:
            indices.append(as_array(array).start[axis] + find_row(names, part.strip("'\""), entry.path))
        else:
            raise fault(f"`{entry.path}` has no entry {part}", hint="its rows have no names: give a number")
    return tuple(indices)


def named_path(run: Run | KernelRun) -> str:
    """Returns the path of a run with its rows by name: `each[C2].` for `each[2].`."""
    if run.parent is None:
        return ""
    own, names = run.path[len(run.parent.path) :], names_of_run(run)
    if names:
        indices = ",".join(names.get(variable) or f"{at:.0f}" for variable, at in run.local.items())
        own = f"{own.partition('[')[0]}[{indices}]."
    return named_path(run.parent) + own


def name_of(member: Entry | Verdict, indices: Sequence[int] = ()) -> str:
    """Returns what a user calls a value, an entry of it or a claim: `each[C2].M`, `env.Pmax[C2]`."""
    parts = []
    for axis, index in enumerate(indices):
        names = member.row_names(axis) if isinstance(member, Entry) else []
        parts.append(
            names[index - as_array(member.value).start[axis]]
            if names and isinstance(member, Entry)
            else str(index)
        )
    return named_path(member.run) + member.path[len(member.run.path) :] + f"[{','.join(parts)}]" * bool(parts)


def path_of(trace: Trace, text: str) -> str:
    """Returns the path of a claim, whose run may be written by name."""
    return _split(trace, text)[0]


def with_values(trace: Trace, names: Iterable[str]) -> Trace:
    """Returns the trace with these values too, where the method has them but its results did not need them."""
    wanted = {path for name in names if (path := _split(trace, name)[0]) not in trace.entries}
    for path in sorted(wanted):
        run = trace.run_of(path)
        name = path.removeprefix(run.path)
        with suppress(KeyError, CalcError):
            run.plan.type_of(name)
            run.value(tree.Name(name))
    if not wanted:
        return trace
    fuller = trace_of(trace.top.scope, trace.supplied)
    fuller.unused, fuller.files = trace.unused, trace.files
    return fuller


def locate(trace: Trace, text: str) -> Address:
    """Raises CalcError without a place. An entry gathered from the runs of a `use` is found in its run."""
    path, indices = _split(trace, text)
    if path not in trace.entries and (cell := _CELL_OF_A_ROW.fullmatch(_plain(text))):
        found = _split(trace, cell.expand(r"\1\3\2"))
        path, indices = found if found[0] in trace.entries else (path, indices)
    if path not in trace.entries:
        raise _unknown(trace, path)
    address = Address(path, _indices(trace.entries[path], indices))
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
