"""This module holds what a scope observes while it works, and a trace keeps: notes on values, judged claims and exhibits."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import field
from functools import cached_property
from typing import Literal

from calcspec.compact import NamedTuple, mutable
from calcspec.diagnostics import Span
from calcspec.exhibits import Drawing, Listing
from calcspec.formula.evaluator import Locals, Remarks
from calcspec.formula.tree import Node
from calcspec.formula.values import Value
from calcspec.spec.model import Claim, Exhibit
from calcspec.units import PURE, Unit

Origin = Literal["given", "default", "passed", "computed", "function", "kernel", "column", "gathered"]
"""A value is `given` by the case, perhaps in place of an overridable equation, or `passed` through `with`.

A `column` is part of a table that was not computed by columns. A `gathered` value comes from the runs of a `use` with
`for`.
"""


class Root(NamedTuple):
    """This says how an equation with `=`, or an unknown of a loop, was solved."""

    solution: Node | None
    """This is the rearranged formula that gives this root. It is None if the root was found numerically."""
    residual: float
    """This is the left side minus the right side, in SI. For many entries it is the largest."""
    unit: Unit = PURE
    """This is the unit in which to show the residual."""
    between: tuple[float, ...] = ()
    guess: float | complex | None = None
    search: Literal["", "bounded", "sampled"] = ""
    """This says how the range was searched for other roots. A closed form or a `guess` needs no such search."""


class Comparison(NamedTuple):
    """These are two neighbouring sides of a claim. Between arrays, these are the entries at the worst `index`."""

    sides: tuple[Node, Node]
    sign: str
    values: tuple[Value, Value]
    unit: Unit
    ok: bool
    ratio: float | None
    index: tuple[int, ...] = ()  # type: ignore[assignment]


class Point(NamedTuple):
    """This is a claim at one value of its loop variables. `ratio` is demand over capacity, where that has a meaning."""

    local: Locals
    ok: bool
    ratio: float | None
    comparisons: tuple[Comparison, ...]

    def deciding(self, of_arrays: bool = False) -> list[Comparison]:
        """Returns the comparison that has the point's verdict and ratio. If none has the ratio, it is all with the verdict."""
        alike = [each for each in self.comparisons if each.ok == self.ok and (each.index or not of_arrays)]
        return [each for each in alike if each.ratio == self.ratio][:1] or alike


def severity(point: Point | Comparison) -> tuple[bool, float]:
    return not point.ok, -1.0 if point.ratio is None else point.ratio


@mutable
class Notes(Remarks):
    """This is what was seen while a value or a claim was worked out."""

    origin: Origin = "computed"
    reads: dict[str, None] = field(default_factory=dict)
    branches: dict[int, None] = field(default_factory=dict)
    root: Root | None = None
    local: Locals = field(default_factory=dict)
    """These are the indices of the entry that is being worked out."""
    keys: Mapping[str, str] = field(default_factory=dict)
    """This is the key that names each of those local indices, where there is one."""
    place: Span | None = None
    """This is where the case gives the value."""


class Judgement(NamedTuple):
    """A judgement without points means that the claim does not apply."""

    claim: Claim
    notes: Notes
    points: tuple[Point, ...] = ()

    @property
    def worst(self) -> Point | None:
        return max(self.points, key=severity, default=None)


@mutable
class TracedExhibit:
    """This is a section's table or figure. A study may take long, so it is made when `content` is first read."""

    exhibit: Exhibit
    section: int
    operands: tuple[str, ...]
    make: Callable[[], Listing | Drawing]

    @cached_property
    def content(self) -> Listing | Drawing:
        return self.make()


@mutable
class Findings:
    judgements: list[Judgement] = field(default_factory=list)
    exhibits: list[TracedExhibit] = field(default_factory=list)
    absent: set[int] = field(default_factory=set)
