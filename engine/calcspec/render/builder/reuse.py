"""Keeps the substitution of a formula of plain arithmetic, with all that it was made from."""

from __future__ import annotations

from collections.abc import Sequence

from calcspec.formula import tree
from calcspec.formula.tree import Node
from calcspec.render.builder.site import Site
from calcspec.render.maths.boxes import Box
from calcspec.render.numbers import Rounded
from calcspec.units import Unit

_PLAIN = frozenset(
    [tree.Name, tree.Number, tree.Constant, tree.Group, tree.Negate, tree.Sum, tree.Product, tree.Power]
)
_MOST_KEPT = 2000


class LastWorking:
    def __init__(self, names: Sequence[str]) -> None:
        self.names = names
        self.known: tuple[object, Sequence[Box]] = (None, ())

    def state_at(self, site: Site, result: Sequence[Rounded], unit: Unit) -> object:
        """None unless every operand is a real number."""
        report, operands = site.report, []
        for name in self.names:
            entry = report.trace.entries.get(site.run.path + name)
            if entry is None or type(entry.value) is not float:
                return None
            operands.append((entry.value, entry.unit, report.figures(entry)))
        return operands, tuple(result), unit, site.inline, report.lang, report.words


def last_working(site: Site, node: Node) -> LastWorking | None:
    """None for a formula that has remarks to go with it, or local names."""
    if site.local or site.position is not None:
        return None
    # Each node is kept with its entry, so that no other can take its id.
    kept: dict[int, tuple[Node, LastWorking | None]] = site.run.plan.memo.setdefault("workings", {})
    if id(node) not in kept:
        if len(kept) >= _MOST_KEPT:
            return None
        parts = list(tree.walk(node))
        names = [part.name for part in parts if isinstance(part, tree.Name)]
        kept[id(node)] = node, LastWorking(names) if set(map(type, parts)) <= _PLAIN else None
    return kept[id(node)][1]
