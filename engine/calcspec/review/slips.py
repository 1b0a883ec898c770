"""Tries the usual slips on a figure that does not follow, and keeps those that give it."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial
from itertools import islice
from typing import Literal, NamedTuple

from calcspec.evaluate.replay import Rewrite
from calcspec.evaluate.trace import Entry
from calcspec.formula import tree
from calcspec.formula.functions import called
from calcspec.formula.interpreter import rescaled
from calcspec.formula.tree import Node
from calcspec.formula.values import Array, Value, as_complex, as_numeric
from calcspec.review.claimed.figures import LEAST_DIGITS, ClaimedFigure
from calcspec.review.hand_calculations import (
    AS_PRINTED,
    HandCalculations,
    by_parts,
    distance,
    half_step,
    to_digits,
    with_pi,
)

Kind = Literal[
    "factor",
    "power",
    "gravity",
    "degrees",
    "sign",
    "term",
    "term_sign",
    "omitted",
    "exponent",
    "angle",
    "branch",
]
_Change = Callable[[Value], Value]

_MOST_STEPS = 25
_MOST_REWRITES = 400
_MOST_SUGGESTED = 3
_LEAST_WORK = 20_000
_MOST_TIMES_THE_WORK = 4
_GRAVITIES = (9.80665, 9.8, 9.81)
_DEGREE = math.pi / 180


class Slip(NamedTuple):
    kind: Kind
    step: str = ""
    """The path of the value at which it was made, if that is not the figure's own."""
    part: str = ""
    """The part of the formula, as written."""
    factor: float = 0.0


_FACTORS = (
    Slip("sign", factor=-1.0),
    *(Slip("factor", factor=factor) for factor in (2.0, 0.5)),
    *(Slip("power", factor=10.0 ** (sign * power)) for power in range(1, 13) for sign in (1, -1)),
    *(Slip("gravity", factor=g**sign) for g in _GRAVITIES for sign in (1, -1)),
    *(Slip("degrees", factor=_DEGREE**sign) for sign in (1, -1)),
)
_OPERAND_FACTORS = tuple(
    slip for slip in _FACTORS if slip.kind != "power" or slip.factor in (1e-3, 1e-2, 0.1, 10, 100, 1e3)
)


class Neighbourhood:
    """A figure's own step, and the nearest of the steps between it and their earlier figures."""

    def __init__(self, by_hand: HandCalculations, figure: ClaimedFigure) -> None:
        self.by_hand, self.figure, entries = by_hand, figure, by_hand.trace.entries
        self.steps: list[Entry] = [entries[figure.address.path]]
        self.edge: list[Entry] = []
        seen = {figure.address.path}
        for step in self.steps:
            for path in () if step.origin == "kernel" else step.operands:
                if path not in seen:
                    seen.add(path)
                    entry = entries[path]
                    is_inside = path not in by_hand.listed and entry.origin not in ("given", "kernel")
                    (self.steps if is_inside and len(self.steps) < _MOST_STEPS else self.edge).append(entry)
        printed = by_hand.replay(AS_PRINTED)
        plain = (each for each in self.edge if each.type.kind == "number" and each.origin != "column")
        self.held = {each.path: value for each in plain if (value := printed.carried(each.path)) is not None}
        self.owed_trials = 0
        """So many trials are made even if the audit has done all the work that it may."""
        self.is_cut_short = False
        """Whether some trials were left out, because the audit had done all the work that it may."""

    @cached_property
    def _most_work(self) -> float:
        """A slip can make a series diverge, which would be pursued for millions of terms."""
        before = self.by_hand.work.spent
        self.by_hand.altered([each.path for each in self.steps], self.held).computed(self.figure.address)
        return _LEAST_WORK + _MOST_TIMES_THE_WORK * (self.by_hand.work.spent - before)

    def _tried(
        self, paths: Sequence[str], rewrite: Rewrite | None = None, change: _Change | None = None
    ) -> Value:
        self.owed_trials -= 1
        if self.by_hand.is_spent and (self.owed_trials < 0 or self.by_hand.are_kernels_spent):
            self.is_cut_short = True
            return None
        replay = self.by_hand.altered(paths, self.held, rewrite, change)
        replay.most_work = min(self._most_work, replay.most_work)
        # A slip that is only tried must not end the audit, however absurd its numbers.
        with suppress(ArithmeticError):
            return replay.computed(self.figure.address)
        return None

    def rounded_early(self) -> str:
        """The unlisted step, or `pi`, whose rounding to a few digits gives this figure to its last digit."""
        # A match says something only if the figure has digits to spare.
        for digits in range(LEAST_DIGITS, min(self.figure.digits - 1, 7)):
            pi = with_pi(to_digits(math.pi, digits))
            if self._gives(self._tried([each.path for each in self.steps], pi)):
                return "pi"
            for entry in self._operands():
                if entry.path not in self.by_hand.listed and self.by_hand.is_worked(entry.path):
                    change = partial(_rounded, digits=digits, scale=entry.unit.scale)
                    if self._gives(self._tried([entry.path], change=change)):
                        return entry.path
        return ""

    def slips(self, recomputed: Value, spread: float) -> list[Slip]:
        """`spread` is how far rounding alone could move `recomputed`. The likeliest slips come first."""
        if not self.figure.step or not isinstance(recomputed, float | complex):
            return []
        whole = self.whole_factors(recomputed, spread)
        found = list(whole)
        for entry in self.steps:
            if (found and entry is not self.steps[0]) or self.is_cut_short:
                break
            found += [
                slip._replace(step="" if entry is self.steps[0] else entry.path)
                for slip, rewrite in islice(_rewrites(entry), _MOST_REWRITES)
                if not (whole and slip.kind in ("omitted", "exponent"))
                and self._fits(self._tried([entry.path], rewrite), recomputed, spread)
            ]
        for entry in () if found else self._operands():
            found += [
                slip._replace(step=entry.path)
                for slip in _OPERAND_FACTORS
                if self._fits(self._tried([entry.path], change=times(slip.factor)), recomputed, spread)
            ]
        distinct: dict[tuple[str, ...], Slip] = {}
        for slip in found:
            distinct.setdefault((slip.kind, slip.step, slip.part), slip)
        return list(distinct.values())[:_MOST_SUGGESTED]

    def whole_factors(self, right: Value, spread: float) -> list[Slip]:
        if not self.figure.step or not isinstance(right, float | complex):
            return []
        fitting = [slip for slip in _FACTORS if self._fits(right * slip.factor, right, spread)]
        return sorted(fitting, key=lambda slip: distance(self.figure.value, right * slip.factor))

    def _fits(self, mistaken: Value, right: Value, spread: float) -> bool:
        if not isinstance(mistaken, float | complex) or (mistaken and not self.figure.value):
            return False
        share = abs(mistaken / as_complex(right)) if right else 1.0
        return distance(self.figure.value, mistaken) <= half_step(self.figure) + spread * share

    def _gives(self, value: Value) -> bool:
        return distance(self.figure.value, value) <= half_step(self.figure)

    def _operands(self) -> list[Entry]:
        near = [*self.steps[1:], *self.edge[:_MOST_STEPS]]
        return [each for each in near if each.type.kind == "number" and each.origin != "gathered"]


def _rewrites(entry: Entry) -> Iterator[tuple[Slip, Rewrite]]:
    formulas = [entry.formula] if entry.formula else []
    if entry.equation and not formulas:
        branches = (entry.equation.branches[at] for at in entry.branches)
        formulas = [side for branch in branches for side in (branch.left, branch.formula) if side]
    parts = [node for formula in formulas for node in tree.walk(formula)]
    # A calculator in the wrong mode spoils every circular function at once.
    for node in [node for node in parts if _in_wrong_mode(1.0, node) is not node][:1]:
        for ratio in (1 / _DEGREE, _DEGREE):
            yield _slip("angle", node), partial(_in_wrong_mode, ratio)
    for node in parts:
        for slip, new in _mistaken(node):
            yield slip, partial(_swapped, node, new)
    yield from _other_branches(entry, parts)


def _other_branches(entry: Entry, parts: Sequence[Node]) -> Iterator[tuple[Slip, Rewrite]]:
    """Each condition that the step met, decided the other way."""
    branches = entry.equation.branches if entry.equation and not entry.formula else ()
    met = [each.when for each in branches[: max(entry.branches, default=-1) + 1] if each.when]
    for condition in (*met, *(each.condition for each in parts if isinstance(each, tree.Conditional))):
        yield _slip("branch", condition), partial(_swapped, condition, tree.Not(replace(condition)))


def _slip(kind: Kind, part: Node) -> Slip:
    return Slip(kind, part=tree.as_written(part))


def _swapped(old: Node, new: Node, node: Node) -> Node:
    return new if node is old else node


def _in_wrong_mode(ratio: float, node: Node) -> Node:
    if not isinstance(node, tree.Call) or called(node).angle != "takes":
        return node
    return replace(node, arguments=(_scaled(node.arguments[0], ratio),))


def times(factor: float) -> _Change:
    return lambda value: as_numeric(value) * factor


def _rounded(value: Value, digits: int, scale: float) -> Value:
    def one(number: Value) -> Value:
        return by_parts(number, lambda part: to_digits(part / scale, digits) * scale)

    if not isinstance(value, Array):
        return one(value)
    import numpy as np

    return rescaled(np.vectorize(one, otypes=[value.data.dtype]), value)


def _scaled(node: Node, factor: float) -> Node:
    return tree.Product((node, tree.Number("", factor)), ("*",))


def _mistaken(node: Node) -> Iterator[tuple[Slip, Node]]:
    """Each way to get this one part of a formula wrong."""

    def with_operand(chain: tree.Chain, at: int, operand: Node) -> Node:
        return replace(chain, operands=(*chain.operands[:at], operand, *chain.operands[at + 1 :]))

    if isinstance(node, tree.Sum):
        for at, term in enumerate(node.operands):
            yield _slip("term", term), with_operand(node, at, _scaled(term, 0.0))
            yield _slip("term_sign", term), with_operand(node, at, _scaled(term, -1.0))
    elif isinstance(node, tree.Product) and "@" not in node.operators:
        for at, factor in enumerate(node.operands):
            # The power 0 is a 1 of the same shape.
            yield _slip("omitted", factor), with_operand(node, at, tree.Power(factor, tree.Number("0", 0.0)))
    elif isinstance(node, tree.Power):
        yield _slip("exponent", node), node.base
    elif called(node).angle == "takes":
        for ratio in (1 / _DEGREE, _DEGREE):
            yield _slip("angle", node), _in_wrong_mode(ratio, node)
    elif called(node).angle == "gives":
        yield _slip("angle", node), _scaled(replace(node), 1 / _DEGREE)
