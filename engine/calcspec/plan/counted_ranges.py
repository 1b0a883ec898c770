"""This module warns of a counted range whose author may have meant every value between its ends."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from calcspec.cautions import Caution, caution
from calcspec.formula import tree
from calcspec.formula.functions import called
from calcspec.formula.ranges.counted_ranges import COUNTERS, indexing
from calcspec.formula.tree import Node
from calcspec.spec.model import Spec


def counted_in_doubt(spec: Spec) -> Iterator[Caution]:
    for claim in spec.claims:
        if claim.kind != "identities":
            nodes = [*filter(None, [claim.that, claim.when]), *claim.loops]
            yield from _doubts(spec, claim.name, claim.loops, nodes)
            yield from _within(spec, claim.name, nodes)
    for name, equation in spec.equations.items():
        nodes = [node for branch in equation.branches for node in branch.nodes()]
        nodes += equation.use.bindings.values() if equation.use else ()
        if searching := [node for node in nodes if tree.Reduce in tree.kinds_in(node)]:
            yield from _within(spec, name, searching)


def _within(spec: Spec, name: str, nodes: Sequence[Node]) -> Iterator[Caution]:
    for part in tree.walk(*nodes):
        if isinstance(part, tree.Reduce) and part.extreme:
            yield from _doubts(spec, name, part.loops, [part])


def _doubts(spec: Spec, name: str, loops: Sequence[tree.Loop], nodes: Sequence[Node]) -> Iterator[Caution]:
    for loop in loops:
        if (
            loop.is_continuous
            or loop.variable in COUNTERS
            or any(called(part).counts for part in tree.walk(loop))
        ):
            continue
        if loop.variable not in _indices(spec, nodes, frozenset()):
            low, high = map(tree.as_written, (loop.low, loop.high))
            mend = f"{low}.0" if low.lstrip("-").isdigit() else f"1.0*({low})"
            parts = {"name": name, "variable": loop.variable, "low": low, "high": high, "mend": mend}
            yield caution("doubt", "caution_range_counted", loop.span, [name], **parts)


def _indices(spec: Spec, nodes: Sequence[Node], entered: frozenset[str]) -> set[str]:
    """Returns the names that index something, here or in a function that they are passed to."""
    found = indexing(nodes)
    for part in tree.walk(*nodes):
        if isinstance(part, tree.Index):
            found |= tree.names_in(part.indices)
        if isinstance(part, tree.Apply) and part.function.name in spec.equations.keys() - entered:
            function = spec.equations[part.function.name]
            body = [node for branch in function.branches for node in branch.nodes()]
            inner = _indices(spec, body, entered | {function.name})
            passed = [
                node for name, node in zip(function.arguments, part.arguments, strict=False) if name in inner
            ]
            found |= tree.names_in(passed)
    return found
