"""This module declares what sums, integrals and tables need from the interpreter, and their shared allowance of work."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from typing import Any, Literal, Protocol, runtime_checkable

from calcspec import limits
from calcspec.cautions import Caution
from calcspec.diagnostics import fault
from calcspec.formula import tree
from calcspec.formula.tree import Node
from calcspec.formula.values import Value
from calcspec.lazy import np

Locals = Mapping[str, Value]
"""These are the values of the variables of ranges, and of a function's arguments."""
NO_LOCALS: Locals = {}

_LANES_TO_AN_OPERATION = 500


class Work:
    """This counts down the operations that one calculation may still make."""

    def __init__(self) -> None:
        self.left: float = limits.WORK

    def spend(self, operations: float) -> None:
        self.left -= operations
        self.foresee(0)

    def foresee(self, operations: float) -> None:
        if operations > self.left:
            raise fault(
                f"this needs more work than the limit of {limits.WORK:,} operations",
                hint="use shorter ranges, or fewer of them inside each other",
            )

    @contextmanager
    def in_lanes(self, count: int, overflow: Literal["raise", "ignore"]) -> Iterator[None]:
        """Within this block each operation works on `count` lanes, and so costs more. numpy raises its faults."""
        cost = 1 + count / _LANES_TO_AN_OPERATION
        self.left /= cost
        try:
            with np.errstate(all="raise", under="ignore", over=overflow):
                yield
        finally:
            self.left *= cost


class Pace:
    """This class estimates the work that a range still needs from what its entries have cost so far."""

    def __init__(self, work: Work) -> None:
        self.work, self.before, self.done = work, work.left, 0

    def foresee(self, entries_left: int) -> None:
        """Refuses a range that cannot be finished within the allowance. It is called after each entry."""
        if self.done:
            self.work.foresee((self.before - self.work.left) / self.done * entries_left)
        else:
            # The first entry may pay for things that the others reuse.
            self.work.foresee(0)
            self.before = self.work.left
        self.done += 1


class Evaluator(Protocol):
    """This is the interpreter, as seen by the modules that it calls. They cannot import it, since it imports them."""

    remarks: dict[Node, Any]

    @property
    def work(self) -> Work: ...

    def raise_caution(self, caution: Caution) -> None: ...

    def value(self, node: Node, local: Locals = NO_LOCALS) -> Value: ...

    def branch(self, node: Node, local: Locals) -> Value: ...

    def attempt(self, node: Node, local: Locals) -> Value | None: ...

    def integrates(self, node: Node) -> bool: ...

    def range_of(self, bounds: tree.Loop | tree.Range, local: Locals) -> range: ...


@runtime_checkable
class DefinedByCases(Protocol):
    """This is a function that a spec defines with `args`, as seen by what runs its formulas on intervals."""

    @property
    def arguments(self) -> Sequence[str]: ...

    @property
    def cases(self) -> Sequence[tuple[Node | None, Node | None]]:
        """Returns each branch's condition and formula. An equation that must be solved has no formula."""

    def entered(self) -> AbstractContextManager[Evaluator]: ...
