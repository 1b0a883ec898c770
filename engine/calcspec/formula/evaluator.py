"""This module declares what sums, integrals and tables need from the interpreter, and what they report to it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import field
from typing import Literal, Protocol, runtime_checkable

from calcspec import limits
from calcspec.cautions import Caution
from calcspec.compact import NamedTuple, mutable
from calcspec.diagnostics import fault
from calcspec.formula import tree
from calcspec.formula.tree import Node
from calcspec.formula.values import Value
from calcspec.lazy import np

Locals = Mapping[str, Value]
"""These are the values of the variables of ranges, and of a function's arguments."""
NO_LOCALS: Locals = {}

_LANES_TO_AN_OPERATION = 500


class Accuracy(NamedTuple):
    is_bounded: bool
    """This says whether intervals covered the whole range. If not, the result rests on samples."""
    error: float = 0.0
    """This is the error of an integral, in SI."""
    share: float = 0.0
    """This is the error as a share of the integral of the integrand's absolute value."""
    at: Locals | None = None
    """This says where a least or greatest value lies."""

    def joined(self, other: Accuracy | None) -> Accuracy:
        """Combines two statements about a formula that was computed many times. The worse one stands for both."""
        if other is None:
            return self
        worse = max(self, other, key=lambda each: each.share)
        at = self.at if self.at == other.at else None
        return worse._replace(is_bounded=self.is_bounded and other.is_bounded, at=at)


class Truncation(NamedTuple):
    """`value` is the sum of `terms` terms of each index and the estimated `tail`, to within `error`."""

    value: float | complex
    terms: int
    tail: float
    error: float
    whole: float = 0.0
    """This is the sum of the sizes of those terms."""
    is_bounded: bool = False
    """This says whether intervals have shown that the later terms add nothing."""


@mutable
class Remarks:
    """This is what a report must say about how a formula was computed."""

    truncations: dict[Node, Truncation] = field(default_factory=dict)
    accuracies: dict[Node, Accuracy] = field(default_factory=dict)
    cautions: dict[Caution, None] = field(default_factory=dict)
    """A caution without names of its own is about the step or the claim that is being worked out."""

    def add_accuracy(self, node: Node, accuracy: Accuracy) -> None:
        self.accuracies[node] = accuracy.joined(self.accuracies.get(node))


class Work:
    """This counts down the operations that one calculation may still make."""

    def __init__(self) -> None:
        self.left: float = limits.WORK
        self.cost = 1.0
        """This is what one operation costs at present. `left` counts operations of this cost."""

    def set_cost(self, cost: float) -> float:
        """Changes the cost of an operation, and returns what it was."""
        before, self.cost = self.cost, cost
        self.left *= before / cost
        return before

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
        before = self.set_cost(self.cost * (1 + count / _LANES_TO_AN_OPERATION))
        try:
            with np.errstate(all="raise", under="ignore", over=overflow):
                yield
        finally:
            self.set_cost(before)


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

    @property
    def current(self) -> Remarks: ...

    @property
    def work(self) -> Work: ...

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
