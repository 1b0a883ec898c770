"""This module finds the part of a chain that decides a check or a value, by following the governing entry alone."""

from __future__ import annotations

from dataclasses import dataclass, field

from calcspec.evaluate.addresses import Address, ungathered
from calcspec.evaluate.claims import conditions_at
from calcspec.evaluate.observations import Comparison, severity
from calcspec.evaluate.trace import Entry, Trace, Verdict
from calcspec.formula import tree
from calcspec.formula.values import Array
from calcspec.lazy import np
from calcspec.review.chain import DependencyChain, is_input
from calcspec.review.entry_reads import EntryReads, Reads

_MOST_LINES = 60
_SHORT_CHAIN = 120


@dataclass(eq=False)
class GoverningStep:
    address: Address
    source: Address
    """This says where the number is worked out, past the steps that only pass it on."""
    reads: Reads
    below: list[GoverningStep] = field(default_factory=list)
    is_cut: bool = False
    """This says whether it has operands that are not shown."""


@dataclass
class Governing:
    conditions: list[Comparison]
    """For a claim, these are the comparisons at its worst point, with the deciding one first."""
    steps: list[GoverningStep]
    sources: list[str]
    """These are the paths of all the values that it rests on, shown or not, the nearest first."""


def is_better_cut(chain: DependencyChain) -> bool:
    """A claim is explained by what governs it. So is a value whose chain is long and runs through arrays."""
    if chain.feeds:
        return False
    if isinstance(chain.members[chain.subject.path], Verdict):
        return True
    has_arrays = any(isinstance(each, Entry) and each.type.rank for each in chain.members.values())
    return has_arrays and len(chain.members) > _SHORT_CHAIN


def governing(chain: DependencyChain) -> Governing:
    trace, subject = chain.trace, chain.members[chain.subject.path]
    reads, conditions = EntryReads(trace), list[Comparison]()
    if isinstance(subject, Verdict) and subject.worst:
        first = subject.worst.deciding()
        every = conditions_at(subject.run.scope, subject.claim, subject.worst)
        others = (each for each in every if all(each.sides != one.sides for one in first))
        conditions = [*first, *sorted(others, key=severity, reverse=True)]
        roots = list(reads.of_claim(subject, subject.worst, first).operands)
    else:
        roots = [largest_entry(chain)]
    return Governing(conditions, _steps(trace, reads, roots), reads.paths_behind(roots))


def largest_entry(chain: DependencyChain) -> Address:
    subject, value = chain.subject, chain.subject.value_in(chain.trace)
    if not isinstance(value, Array) or value.data.dtype.kind not in "fc" or not value.data.size:
        return subject
    indices = value.indices_at(value.offsets_of_entry(np.nan_to_num(abs(value.data)).argmax()))
    return ungathered(chain.trace, Address(subject.path, (*subject.indices, *indices)))


def _steps(trace: Trace, reads: EntryReads, roots: list[Address]) -> list[GoverningStep]:
    """Lists the nearest steps first, each once, until the lines are used up."""
    shown: set[Address] = set()

    def fresh(addresses: list[Address]) -> list[GoverningStep]:
        steps = []
        for address in addresses:
            if (source := _source(trace, reads, address)) not in shown:
                shown.add(source)
                steps.append(GoverningStep(address, source, reads.of(source)))
        return steps

    top = fresh(roots[:_MOST_LINES])
    queue = list(top)
    for step in queue:
        operands = [] if is_from_a_kernel(trace, step.source) else list(step.reads.operands)
        wanted = {_source(trace, reads, each) for each in operands[: _MOST_LINES + 1]} - shown
        if len(shown) + len(wanted) > _MOST_LINES:
            step.is_cut = bool(wanted)
        else:
            step.below = fresh(operands)
            queue += step.below
    return top


def is_from_a_kernel(trace: Trace, address: Address) -> bool:
    entry = trace.entries[address.path]
    return (trace.entries[entry.operands[0]] if entry.origin == "column" else entry).origin == "kernel"


def _source(trace: Trace, reads: EntryReads, address: Address) -> Address:
    """A step that only passes a number on, by another name, gets no line."""
    seen = {address}
    while not is_from_a_kernel(trace, address) and len((own := reads.of(address)).operands) == 1:
        entry, (operand,) = trace.entries[address.path], own.operands
        formula = own.formula or entry.formula or (own.branch.formula if own.branch else None)
        is_bare = formula is None or isinstance(formula, tree.Name | tree.Index)
        if operand in seen or is_input(entry) or not (is_bare or entry.origin == "passed"):
            break
        one, other = address.value_in(trace), operand.value_in(trace)
        if one is not other and (isinstance(one, Array) or one != other):
            break
        seen.add(address := operand)
    return address
