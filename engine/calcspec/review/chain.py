"""This module finds what a value comes from, and what it feeds."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from calcspec.diagnostics import CalcError
from calcspec.evaluate.addresses import Address, locate, path_of, with_values
from calcspec.evaluate.trace import Entry, Trace, Verdict
from calcspec.plan.model import closure, readers_of

_CLAIM_MARKS = {"checks": "check:", "limits": "limit:", "requires": "requirement:"}


@dataclass(frozen=True)
class DependencyChain:
    """Its members are values by their paths, and claims by such names as `check:shear`."""

    trace: Trace
    subject: Address
    feeds: bool
    members: Mapping[str, Entry | Verdict]
    """These are in the order of the calculation."""
    links: Mapping[str, Sequence[str]]
    """These lead from each member to its operands or, with `feeds`, to what reads it."""

    def nearest_first(self) -> list[str]:
        return closure([self.subject.path], self.links)


def chain_of(trace: Trace, name: str, feeds: bool = False) -> DependencyChain:
    """`name` is that of a value, of one of its entries, or of a check."""
    trace = with_values(trace, [name])
    claims = {
        _CLAIM_MARKS[each.claim.kind] + each.path: each for each in trace.verdicts if each.ok is not None
    }
    every: dict[str, Entry | Verdict] = {**trace.entries, **claims}
    try:
        subject = locate(trace, name)
    except CalcError:
        named = (mark + path_of(trace, name) for mark in ("", *_CLAIM_MARKS.values()))
        if not (found := next((each for each in named if each in claims), "")):
            raise
        subject = Address(found)
    operands = {path: member.operands for path, member in every.items()}
    links: Mapping[str, Sequence[str]] = readers_of(operands) if feeds else operands
    if feeds and subject.path in trace.entries:
        links = {**links, subject.path: readers_with_table(trace, subject.path, links)}
    reached = set(closure([subject.path], links))
    members = {path: member for path, member in every.items() if path in reached}
    return DependencyChain(trace, subject, feeds, members, {path: links.get(path, ()) for path in members})


def readers_with_table(trace: Trace, path: str, readers: Mapping[str, Sequence[str]]) -> list[str]:
    """A column also goes wherever its table is read whole."""
    entry = trace.entries[path]
    table = entry.operands[0] if entry.origin == "column" else ""
    whole = (each for each in readers.get(table, ()) if not each.startswith(table + "."))
    return list(dict.fromkeys([*readers.get(path, ()), *whole]))


def is_input(member: Entry | Verdict) -> bool:
    """Returns whether the case gives it, or it is a default of this method or of one that is used."""
    return isinstance(member, Entry) and member.origin in ("given", "default")


def is_stated(entry: Entry) -> bool:
    """Returns whether it is an input that is not computed from other values."""
    return is_input(entry) and not entry.operands
