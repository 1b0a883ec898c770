"""This module tries the usual slips on a figure that does not follow, and keeps those that give it."""

from __future__ import annotations

import math
from collections import Counter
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
from calcspec.formula.values import Array, Value, as_numeric
from calcspec.lazy import np
from calcspec.plan.model import closure
from calcspec.review.claimed.figures import LEAST_DIGITS, ClaimedFigure
from calcspec.review.hand_calculations import AS_PRINTED, HandCalculations, by_parts, to_digits, with_pi

_OfAValue = Literal["factor", "power", "gravity", "degrees", "sign"]
SlipKind = _OfAValue | Literal["term", "term_sign", "omitted", "exponent", "angle", "branch"]
_Change = Callable[[Value], Value]

_MOST_STEPS = 25
_MOST_REWRITES = 400
_MOST_SUGGESTED = 3
_MOST_SUSPECTS = 12
_LEAST_WORK = 5_000
_MOST_TIMES_THE_WORK = 4
_GRAVITIES = (9.80665, 9.8, 9.81)
_DEGREE = math.pi / 180


class Slip(NamedTuple):
    kind: SlipKind
    step: str = ""
    """This is the path of the value at which it was made, if that is not the figure's own."""
    part: str = ""
    """This is the part of the formula that it concerns, as the spec writes it."""
    factor: float = 0.0


_FACTORS = (
    Slip("sign", factor=-1.0),
    *(Slip("factor", factor=factor) for factor in (2.0, 0.5)),
    *(Slip("power", factor=10.0 ** (sign * power)) for power in range(1, 13) for sign in (1, -1)),
    *(Slip("gravity", factor=g**sign) for g in _GRAVITIES for sign in (1, -1)),
    *(Slip("degrees", factor=_DEGREE**sign) for sign in (1, -1)),
)
_OPERAND_FACTORS = sorted(
    (slip for slip in _FACTORS if 1e-3 <= slip.factor <= 1e3), key=lambda slip: abs(math.log(slip.factor))
)
"""These are the factors that are tried on an operand, the nearest to 1 first."""


class SlipSearch:
    """This class searches a figure's own step, and the nearest steps between it and their earlier figures.

    `spread` says how far rounding alone could move the figure's step.
    """

    def __init__(self, by_hand: HandCalculations, figure: ClaimedFigure, spread: float = 0.0) -> None:
        self.by_hand, self.figure, self.spread = by_hand, figure, spread
        entries, seen = by_hand.trace.entries, {figure.address.path}
        self.steps: list[Entry] = [entries[figure.address.path]]
        self.edge: list[Entry] = []
        """These are the values that the steps read: their figures, the inputs and the results of kernels."""
        for step in self.steps:
            for path in () if step.origin == "kernel" else step.operands:
                if path not in seen:
                    seen.add(path)
                    entry = entries[path]
                    is_inside = path not in by_hand.listed and entry.origin not in ("given", "kernel")
                    (self.steps if is_inside and len(self.steps) < _MOST_STEPS else self.edge).append(entry)
        self.is_cut_short = False
        """This says that some trials were left out, because the audit had done all the work that it may."""

    @cached_property
    def _held(self) -> dict[str, Value]:
        printed = self.by_hand.replay(AS_PRINTED)
        plain = (each for each in self.edge if each.type.kind == "number" and each.origin != "column")
        return {each.path: value for each in plain if (value := printed.carried(each.path)) is not None}

    @cached_property
    def _most_work(self) -> float:
        """A slip can make a series diverge, which would otherwise be pursued for millions of terms."""
        before = self.by_hand.work.spent
        self.by_hand.altered([each.path for each in self.steps], self._held).computed(self.figure.address)
        return _LEAST_WORK + _MOST_TIMES_THE_WORK * (self.by_hand.work.spent - before)

    def _tried(
        self, paths: Sequence[str], rewrite: Rewrite | None = None, change: _Change | None = None
    ) -> Value:
        if self.by_hand.is_spent:
            self.is_cut_short = True
            return None
        replay = self.by_hand.altered(paths, self._held, rewrite, change)
        replay.most_work = min(self._most_work, replay.most_work)
        # A slip that is only tried must not end the audit, however absurd its numbers are.
        with suppress(ArithmeticError):
            return replay.computed(self.figure.address)
        return None

    def rounded_early(self) -> str:
        """Returns the unlisted step, or `pi`, that gives the figure to its last digit if it is rounded further."""
        figure, by_hand = self.figure, self.by_hand
        unlisted = [each for each in self._operands() if each.path not in by_hand.listed]
        # A match says something only if the figure has digits to spare.
        for digits in range(LEAST_DIGITS, min(figure.digits - 1, 7)):
            found = self._tried([each.path for each in self.steps], with_pi(to_digits(math.pi, digits)))
            if figure.distance_to(found) <= figure.half_step:
                return "pi"
            for entry in (each for each in unlisted if each.path in by_hand.worked):
                change = partial(_rounded, digits=digits, scale=entry.unit.scale)
                if figure.distance_to(self._tried([entry.path], change=change)) <= figure.half_step:
                    return entry.path
        return ""

    def slips(self, right: Value) -> list[Slip]:
        """Returns the slips that give the figure in place of `right`, the likeliest first."""
        if not self.figure.step or not isinstance(right, float | complex):
            return []
        whole = self.whole_factors(right)
        found = list(whole)
        # A function has many parts and is called many times, so its slips cost the most to try.
        for entry in sorted(self.steps, key=lambda each: each.origin == "function"):
            if (found and entry is not self.steps[0]) or self.is_cut_short:
                break
            found += [
                slip._replace(step="" if entry is self.steps[0] else entry.path)
                for slip, rewrite in islice(_rewrites(entry), _MOST_REWRITES)
                if not (whole and slip.kind in ("omitted", "exponent"))
                and self.fits(self._tried([entry.path], rewrite), right)
            ]
        found = found or [slip for entry in self._operands() for slip in self._factors_on(entry, right)]
        distinct: dict[tuple[str, ...], Slip] = {}
        for slip in found:
            distinct.setdefault((slip.kind, slip.step, slip.part), slip)
        return list(distinct.values())[:_MOST_SUGGESTED]

    def _factors_on(self, entry: Entry, right: float | complex) -> Iterator[Slip]:
        """Factors are tried outwards from 1, for as long as each brings the result nearer to the figure."""
        larger, smaller = (
            [each for each in _OPERAND_FACTORS if (each.factor > 1) == up] for up in (True, False)
        )
        for slips in (_FACTORS[:1], larger, smaller):
            nearest = self.figure.distance_to(right)
            for slip in slips:
                mistaken = self._tried([entry.path], change=_times(slip.factor))
                if self.fits(mistaken, right):
                    yield slip._replace(step=entry.path)
                if (off := self.figure.distance_to(mistaken)) >= nearest:
                    break
                nearest = off

    def whole_factors(self, right: Value) -> list[Slip]:
        """Returns the usual factors that turn `right` into the figure, the closest first."""
        if not self.figure.step or not isinstance(right, float | complex):
            return []
        fitting = [slip for slip in _FACTORS if self.fits(right * slip.factor, right)]
        return sorted(fitting, key=lambda slip: self.figure.distance_to(right * slip.factor))

    def fits(self, mistaken: Value, right: Value) -> bool:
        """The spread of rounding grows and shrinks with the result."""
        if not isinstance(mistaken, float | complex) or (mistaken and not self.figure.value):
            return False
        share = abs(mistaken / right) if right and isinstance(right, float | complex) else 1.0
        return self.figure.distance_to(mistaken) <= self.figure.half_step + self.spread * share

    def _operands(self) -> list[Entry]:
        near = [*self.steps[1:], *self.edge[:_MOST_STEPS]]
        return [each for each in near if each.type.kind == "number" and each.origin != "gathered"]


def shared_slip(searches: Sequence[SlipSearch]) -> dict[SlipSearch, Slip]:
    """Finds one factor on one unlisted value that explains the first origin, and other origins too."""
    first, by_hand = searches[0], searches[0].by_hand
    entries = by_hand.trace.entries
    unlisted = {
        path: [each for each in entry.operands if each not in by_hand.listed]
        for path, entry in entries.items()
    }
    before = [closure(unlisted[each.figure.address.path], unlisted) for each in searches]
    counts = Counter(path for paths in before for path in paths if entries[path].type.kind == "number")
    suspects = sorted((path for path in before[0] if counts[path] > 1), key=lambda path: -counts[path])
    rights = {each: by_hand.computed(each.figure, AS_PRINTED) for each in searches}
    for slip in first.whole_factors(rights[first])[:1]:
        for path in (each for each in suspects[:_MOST_SUSPECTS] if not by_hand.is_spent):
            replay = by_hand.altered([path], change=_times(slip.factor))
            fitting = (
                each for each in searches if each.fits(replay.computed(each.figure.address), rights[each])
            )
            if (
                first.fits(replay.computed(first.figure.address), rights[first])
                and len(found := list(fitting)) > 1
            ):
                return dict.fromkeys(found, slip._replace(step=path))
    return {}


def _rewrites(entry: Entry) -> Iterator[tuple[Slip, Rewrite]]:
    """Gives each way to get the formula of a step wrong."""
    formulas = [entry.formula] if entry.formula else []
    if entry.equation and not formulas:
        branches = (entry.equation.branches[at] for at in entry.branches)
        formulas = [side for branch in branches for side in branch.sides]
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
    """Gives each condition that the step met, decided the other way."""
    branches = entry.equation.branches if entry.equation and not entry.formula else ()
    met = [each.when for each in branches[: max(entry.branches, default=-1) + 1] if each.when]
    for condition in (*met, *(each.condition for each in parts if isinstance(each, tree.Conditional))):
        yield _slip("branch", condition), partial(_swapped, condition, tree.Not(replace(condition)))


def _slip(kind: SlipKind, part: Node) -> Slip:
    return Slip(kind, part=tree.as_written(part))


def _swapped(old: Node, new: Node, node: Node) -> Node:
    return new if node is old else node


def _in_wrong_mode(ratio: float, node: Node) -> Node:
    if not isinstance(node, tree.Call) or called(node).angle != "takes":
        return node
    return replace(node, arguments=(_scaled(node.arguments[0], ratio),))


def _times(factor: float) -> _Change:
    return lambda value: as_numeric(value) * factor


def _rounded(value: Value, digits: int, scale: float) -> Value:
    def one(number: Value) -> Value:
        return by_parts(number, lambda part: to_digits(part / scale, digits) * scale)

    if not isinstance(value, Array):
        return one(value)
    return rescaled(np.vectorize(one, otypes=[value.data.dtype]), value)


def _scaled(node: Node, factor: float) -> Node:
    return tree.Product((node, tree.Number("", factor)), ("*",))


def _mistaken(node: Node) -> Iterator[tuple[Slip, Node]]:
    """Gives each way to get this one part of a formula wrong."""

    def with_operand(chain: tree.Chain, at: int, operand: Node) -> Node:
        return replace(chain, operands=(*chain.operands[:at], operand, *chain.operands[at + 1 :]))

    if isinstance(node, tree.Sum):
        for at, term in enumerate(node.operands):
            yield _slip("term", term), with_operand(node, at, _scaled(term, 0.0))
            yield _slip("term_sign", term), with_operand(node, at, _scaled(term, -1.0))
    elif isinstance(node, tree.Product) and "@" not in node.operators:
        for at, factor in enumerate(node.operands):
            # The power of 0 gives a 1 that has the shape of the factor.
            yield _slip("omitted", factor), with_operand(node, at, tree.Power(factor, tree.Number("0", 0.0)))
    elif isinstance(node, tree.Power):
        yield _slip("exponent", node), node.base
    elif called(node).angle == "takes":
        for ratio in (1 / _DEGREE, _DEGREE):
            yield _slip("angle", node), _in_wrong_mode(ratio, node)
    elif called(node).angle == "gives":
        yield _slip("angle", node), _scaled(replace(node), 1 / _DEGREE)
