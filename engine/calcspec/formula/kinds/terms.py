"""This module holds the parts of a formula as the rules of kinds see them, and the doubts that the rules raise."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Literal

from calcspec.cautions import Caution, caution
from calcspec.compact import NamedTuple
from calcspec.formula import tree
from calcspec.formula.meaning import Meaning
from calcspec.formula.tree import Node
from calcspec.units import Dimension, Unit

Meeting = Literal["sum", "comparison", "step", "choice"]
"""This says how values of one dimension come together. A `choice` is among branches, entries or the arguments of max."""


class KindedTerm(NamedTuple):
    node: Node
    meaning: Meaning
    dimension: Dimension | None
    """It is None while the dimension is not known, as for a lone 0."""
    unit: Unit | None = None
    power: int = 1
    """It is −1 for a divisor, and for a term that is subtracted."""

    @property
    def text(self) -> str:
        return " ".join(tree.as_written(self.node).split())

    @property
    def name(self) -> str:
        """Returns the last part of its name, if it is a name or an entry of one."""
        node = self.node.base if isinstance(self.node, tree.Index) else self.node
        return node.name.rpartition(".")[2] if isinstance(node, tree.Name) else ""

    @property
    def is_literal(self) -> bool:
        return isinstance(tree.ungrouped(self.node), tree.Number)


def constants_of(factors: Sequence[KindedTerm]) -> list[float]:
    """Returns what each fixed factor multiplies the product by."""
    return [
        size**each.power for each in factors if 1e-100 < (size := abs(each.meaning.constant or 0)) < 1e100
    ]


def is_near(value: float, *targets: float) -> bool:
    """Authors write 57.3 for 180/π and 3.14 for π, so three digits are enough."""
    return any(math.isclose(value, target, rel_tol=3e-3) for target in targets)


def number(value: float) -> str:
    return f"{float(f'{value:.4g}'):,.10g}"


def quantity(value: float, unit: Unit) -> str:
    return f"{number(value)}{'' if unit.flavour == 'degrees' else ' '}{unit.pretty}"


class Doubts:
    """This class gathers the doubts of one formula. A doubt that depends on the case's values carries its condition."""

    def __init__(self) -> None:
        self.found: list[tuple[Caution, Node | None]] = []
        self.local: set[str] = set()
        """These are the names that have no value outside the formula, such as the variables of its ranges."""

    def add(self, key: str, term: KindedTerm, when: Node | None = None, /, **parts: object) -> None:
        found = caution("doubt", key, term.node.span, formula=term.text, **parts)
        self.found.append((found, when))

    def add_if_above(self, least: float, key: str, term: KindedTerm, **parts: object) -> None:
        """Adds a doubt for the cases in which the size of a bare number is above `least`."""
        size = None if term.meaning.constant is not None else self.size_of(term.node)
        if size is not None:
            self.add(key, term, tree.Compare((size, literal(least)), (">",)), **parts)
        elif (term.meaning.usual or 0) > least:
            self.add(key, term, **parts)

    def size_of(self, node: Node) -> Node | None:
        """Returns a formula for the absolute value of `node` that reads no local name, or None.

        The whole of `x` stands for `x[i]`.
        """
        found = tree.ungrouped(node)
        if isinstance(found, tree.Index) and any(map(self._is_local, found.indices)):
            found = found.base
        return None if self._is_local(found) else tree.Call("abs", (found,))

    def _is_local(self, node: Node) -> bool:
        return any(
            isinstance(part, tree.Unknown) or (isinstance(part, tree.Name) and part.name in self.local)
            for part in tree.walk(node)
        )

    def keep_certain(self, start: int) -> None:
        """Drops the conditional doubts from `start` on, since their own formula has raised them already."""
        self.found[start:] = [each for each in self.found[start:] if each[1] is None]

    def take(self) -> list[tuple[Caution, Node | None]]:
        self.local.clear()
        if not self.found:
            return []
        # A product is judged by itself and again within a larger one. The last doubt of a kind says enough.
        once = {(each.key, when): (each, when) for each, when in self.found}
        found, self.found = list(once.values()), []
        return found


def literal(value: float) -> tree.Number:
    return tree.Number(repr(float(value)), float(value))


def both_readings(term: KindedTerm, unit: Unit) -> dict[str, str]:
    """Returns the parts of a sentence about a bare number that may have been meant in `unit`."""
    size = term.meaning.usual or 1.0
    return {
        "number": f"{size:.6g}",
        "taken": quantity(size / unit.scale, unit),
        "meant": quantity(size, unit),
        "unit": unit.text,
    }
