"""This module says whether a statement holds at one point: yes, no, or None where rounding hides the answer."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from calcspec.diagnostics import fault
from calcspec.evaluate.scope import Scope
from calcspec.formula import tree
from calcspec.formula.arithmetic import compare
from calcspec.formula.evaluator import Locals
from calcspec.formula.residue import CLOSE
from calcspec.formula.tree import Node
from calcspec.formula.values import Array, Value, as_complex, entries_of, index_at, side_by_side

_QUICK_SEEDS = range(2)
_SEEDS = range(8)
_MARGIN = 50
"""A difference counts only if it is this many times the scatter that rounding causes."""
_COARSEST = 1e-3
"""A point at which rounding could hide an error of this share confirms nothing."""


class SamplePoint(NamedTuple):
    scope: Scope
    local: Locals


class Failure(NamedTuple):
    """This is the comparison that fails, with the indices of the `entry` if it compares arrays."""

    sides: tuple[Node, ...] = ()
    values: tuple[Value, ...] = ()
    entry: tuple[int, ...] = ()


class Judge:
    def __init__(
        self, place: SamplePoint, shaken: Callable[[int], SamplePoint], spend: Callable[[float], None]
    ) -> None:
        self.place, self.shaken, self.spend = place, shaken, spend
        self.failure = Failure()

    def truth(self, node: Node) -> bool | None:
        node = tree.ungrouped(node)
        if isinstance(node, tree.Compare):
            pairs = zip(node.operands, node.operators, node.operands[1:], strict=False)
            return _combined((self._compared((left, right), sign) for left, sign, right in pairs), False)
        value = self.place.scope.branch(node, self.place.local)
        if not isinstance(value, Array) or (isinstance(node, tree.Logic) and node.operators[0] == "and"):
            match node:
                case tree.Logic():
                    return _combined(map(self.truth, node.operands), node.operators[0] == "or")
                case tree.Not():
                    truth = self.truth(node.operand)
                    return None if truth is None else not truth
                case tree.Conditional():
                    taken = self.truth(node.condition)
                    return None if taken is None else self.truth(node.then if taken else node.otherwise)
        if all(entries_of(value)):
            return True
        others = (self._again([node], seed)[0] for seed in _SEEDS)
        return False if all(entries_of(other) == entries_of(value) for other in others) else None

    def _again(self, nodes: Sequence[Node], seed: int) -> list[Value]:
        scope, local = self.shaken(seed)
        before = scope.work.left
        try:
            return [scope.branch(node, local) for node in nodes]
        finally:
            self.spend(before - scope.work.left)

    def _compared(self, sides: tuple[Node, Node], sign: str) -> bool | None:
        values = [self.place.scope.branch(side, self.place.local) for side in sides]
        # This also refuses what cannot be compared.
        truths = entries_of(compare(sign, *values))
        pairs = side_by_side(values)
        if any(side != side for pair in pairs for side in pair):
            raise fault("a side of this comparison is undefined", sides[0].span)
        doubtful = [position for position, holds in enumerate(truths) if not holds]
        if not doubtful:
            return True
        scatter = dict.fromkeys(doubtful, 0.0)
        for seed in _SEEDS:
            others = side_by_side(self._again(sides, seed))
            if len(others) != len(pairs):
                return None
            for position in doubtful:
                moved = sum(map(_distance, pairs[position], others[position]))
                scatter[position] = max(scatter[position], moved)
            doubtful = [position for position in doubtful if _fails(pairs[position], scatter[position])]
            if not doubtful and seed >= _QUICK_SEEDS[-1]:
                break
        if doubtful:
            self.failure = Failure(sides, pairs[doubtful[0]], index_at(values, doubtful[0]))
            return False
        if sign in ("<", ">", "!=") or isinstance(pairs[0][0], str | bool):
            return None
        size = max(abs(as_complex(side)) for pair in pairs for side in pair)
        is_sharp = (
            0 in pairs[position] or _MARGIN * each <= _COARSEST * size for position, each in scatter.items()
        )
        return all(is_sharp) or None


def _fails(pair: Sequence[Value], scatter: float) -> bool:
    """For sides that compare as false, this says whether they would also do so without rounding."""
    gap = _distance(*pair)
    if isinstance(pair[0], str | bool) or not gap:
        return not scatter
    return gap > _MARGIN * scatter and gap >= CLOSE * max(abs(as_complex(side)) for side in pair)


def _distance(one: Value, other: Value) -> float:
    return (
        0.0
        if one == other
        else 1.0
        if isinstance(one, str | bool)
        else abs(as_complex(one) - as_complex(other))
    )


def _combined(truths: Iterator[bool | None], decisive: bool) -> bool | None:
    result: bool | None = not decisive
    for truth in truths:
        if truth is decisive:
            return decisive
        result = None if truth is None else result
    return result
