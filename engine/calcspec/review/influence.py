"""This module ranks the inputs of a value by how far 1 % of each moves it."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from calcspec import limits
from calcspec.evaluate.addresses import Address
from calcspec.evaluate.claims import conditions_at
from calcspec.evaluate.replay import Replay
from calcspec.evaluate.trace import Entry, Verdict
from calcspec.evaluate.uses.kernel_memory import remembering_kernels
from calcspec.formula.values import Table, Value, as_complex, as_numeric
from calcspec.progress import progress
from calcspec.review.chain import DependencyChain, is_input
from calcspec.review.entry_reads import EntryReads
from calcspec.review.governing import largest_entry

_COARSE, _FINE = 1e-2, 1e-5
_SMOOTH = 0.02
"""Slopes that differ by less than this share are those of one smooth curve."""
_NOISE = 1e-9
_JUMP = 0.1
_RIVAL = 0.8
"""A point of a check whose ratio is at least this share of the worst may come to govern."""


class Influence(NamedTuple):
    path: str
    percent: float | None
    """This is None if the case cannot be computed with this input changed, as with a count of storeys."""


class Ranking(NamedTuple):
    subject: Address | None = None
    """This is what was measured, which for an array is its largest entry. It is None for a word or a zero."""
    influences: tuple[Influence, ...] = ()
    left_out: int = 0
    """This counts the inputs that were not tried because there are too many. They are those furthest away."""


def rank_inputs(chain: DependencyChain, among: Sequence[str] | None = None) -> Ranking:
    """A complex value is measured by its modulus, and a check by its ratio.

    `among` are the paths of the values that can move it, if fewer are known than the chain holds.
    """
    member, subject = chain.members[chain.subject.path], chain.subject
    if isinstance(member, Verdict):
        base: Value = member.ratio
    else:
        subject = largest_entry(chain)
        base = subject.value_in(chain.trace)
    if not isinstance(base, float | complex) or not base or base != base:
        return Ranking()
    unchanged, unread = Replay(chain.trace, lambda _, value: value), _unread(chain, subject)

    def measured(replay: Replay) -> Value:
        return replay.ratio(member) if isinstance(member, Verdict) else replay.computed(subject)

    def change(path: str, share: float) -> float | None:
        def carry(address: Address, value: Value) -> Value:
            return as_numeric(value) * (1 + share) if address.path == path else value

        found = measured(Replay(chain.trace, carry, base=unchanged, changed=[path], frozen=unread))
        if found is None or found != found:
            return None
        if path == subject.path:
            return share
        ratio = as_complex(found) / as_complex(base)
        return (abs(ratio) if isinstance(base, complex) else ratio.real) - 1

    paths = list(_numeric_inputs(chain))
    if among is not None:
        order = {path: place for place, path in enumerate(among)}
        places = {path: order.get(path, order.get(path.rpartition(".")[0], -1)) for path in paths}
        paths = sorted((path for path in paths if places[path] >= 0), key=places.__getitem__)
    has_kernel = any(getattr(each, "origin", "") == "kernel" for each in chain.members.values())
    influences = []
    with remembering_kernels(), progress("influence", len(paths)) as advance:
        measured(unchanged)
        for path in paths:
            if unchanged.work.steps > limits.INFLUENCE_STEPS * (2 if has_kernel else 4):
                break
            is_dear = has_kernel and among is not None
            one = partial(change, path)
            slope = _by_one_run(one) if is_dear else _elasticity(one, has_kernel)
            influences.append(
                Influence(path, slope and (float(f"{slope:.7g}") if abs(slope) > _NOISE else 0.0))
            )
            advance(1)
    influences.sort(key=lambda each: 1 if each.percent is None else -round(abs(each.percent), 6))
    return Ranking(subject, tuple(influences), len(paths) - len(influences))


def _unread(chain: DependencyChain, subject: Address) -> set[str]:
    """Returns the paths that need not be computed again, above all the runs of a `use` for other rows."""
    trace, member = chain.trace, chain.members[chain.subject.path]
    if not any(isinstance(each, Entry) and each.origin == "gathered" for each in chain.members.values()):
        return set()
    reads, roots = EntryReads(trace, every_term=True), [subject]
    if isinstance(member, Verdict):
        roots, least = [], _RIVAL * abs(member.ratio or 0.0)
        for point in (each for each in member.points if not each.ok or abs(each.ratio or 0.0) >= least):
            conditions = conditions_at(member.run.scope, member.claim, point)
            own = reads.of_claim(member, point, [each._replace(index=()) for each in conditions])
            roots += [*own.operands, *own.selectors]
    read = set(reads.paths_behind(roots, with_selectors=True))
    # A cell is followed past its table, which must be computed again for it.
    read |= {path.rpartition(".")[0] for path in read}
    return trace.entries.keys() - read


def _numeric_inputs(chain: DependencyChain) -> Iterator[str]:
    """A list, or a table's column, counts as one input."""
    for path in chain.nearest_first():
        entry = chain.members[path]
        if not isinstance(entry, Entry) or not is_input(entry):
            continue
        if isinstance(entry.value, Table):
            columns = [
                f"{path}.{name}" for name, found in entry.type.members.items() if found.kind == "number"
            ]
            readers = {each for each, operands in chain.links.items() if path in operands}
            is_read_whole = any(not each.startswith(path + ".") for each in readers)
            yield from (each for each in columns if is_read_whole or each in readers)
        elif entry.type.kind == "number":
            yield path


def _elasticity(change: Callable[[float], float | None], has_kernel: bool) -> float | None:
    """Returns the derivative, unless a jump lies within 1 % or a kernel's mesh might disturb it."""
    coarse = _slope(change, _COARSE)
    if coarse is None:
        return None
    fine = None if has_kernel else _slope(change, _FINE)
    is_smooth = fine is not None and abs(fine - coarse) <= _SMOOTH * max(abs(coarse), _SMOOTH)
    return fine if is_smooth else coarse


def _by_one_run(change: Callable[[float], float | None]) -> float | None:
    """Returns the slope between logarithms, which needs one run and is exact for a power."""
    for share in (_COARSE, -_COARSE):
        if (found := change(share)) is not None:
            return math.log1p(found) / math.log1p(share) if abs(found) < _JUMP else found / share
    return None


def _slope(change: Callable[[float], float | None], share: float) -> float | None:
    slopes = [found / each for each in (share, -share) if (found := change(each)) is not None]
    return sum(slopes) / len(slopes) if slopes else None
