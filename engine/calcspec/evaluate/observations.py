"""This module holds what a scope observes while it works, and a trace keeps: origins, roots and comparisons."""

from __future__ import annotations

from typing import Literal

from calcspec.compact import NamedTuple
from calcspec.formula.interpreter import Locals
from calcspec.formula.tree import Node
from calcspec.formula.values import Value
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
