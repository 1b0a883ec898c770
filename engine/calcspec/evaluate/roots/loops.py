"""This module solves equations that depend on each other.

Each trial holds the unknowns, and runs the steps between as usual.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Literal

from calcspec import limits
from calcspec.compact import mutable
from calcspec.diagnostics import fault, listed
from calcspec.evaluate.array_ranges import array_over, points_over, ranges_of
from calcspec.evaluate.failures import in_words
from calcspec.evaluate.observations import Notes, Root
from calcspec.evaluate.roots.implicit import (
    Start,
    TrialFunction,
    difference,
    largest_term,
    pick_root,
    start_of,
)
from calcspec.evaluate.roots.isolation import Isolation, isolated
from calcspec.evaluate.roots.noise import NoiseEstimate, probe_branch
from calcspec.evaluate.roots.search import SAMPLES, Residual
from calcspec.evaluate.roots.systems import UnknownVector, root_from, spread_starts
from calcspec.evaluate.scope import Scope
from calcspec.formula import tree
from calcspec.formula.evaluator import Locals
from calcspec.formula.residue import REACH
from calcspec.formula.tree import UNKNOWN
from calcspec.formula.values import Array, Value, as_float, is_complex, magnitude, picked
from calcspec.lazy import np
from calcspec.plan.model import Cycle
from calcspec.spec.model import Equation

_STARTS = 24
_SAMPLES_THROUGH_A_KERNEL = 16


@mutable
class _LoopUnknown:
    equation: Equation
    notes: Notes
    points: list[Locals]
    starts: list[Start]
    first: Value
    """This is the start value, which also gives the shape."""

    @classmethod
    def of(cls, scope: Scope, equation: Equation) -> _LoopUnknown:
        with scope.noting(Notes()) as notes:
            ranges = ranges_of(scope, equation)
            _require_few(math.prod(map(len, ranges)))
            points = list(points_over(equation, ranges))
            starts = [start_of(scope, equation, point) for point in points]
        cells = [_first_value(start, scope.plan.unit_of(equation.name).scale) for start in starts]
        return cls(equation, notes, points, starts, array_over(ranges, cells) if ranges else cells[0])

    @property
    def size(self) -> int:
        return self.first.data.size if isinstance(self.first, Array) else 1

    def shaped(self, numbers: UnknownVector) -> Value:
        return (
            Array(numbers.reshape(self.first.data.shape), self.first.start)
            if isinstance(self.first, Array)
            else numbers.item()
        )

    def bounds(self, side: int) -> list[float]:
        ends = [
            start.between[side] if start.between else (-math.inf, math.inf)[side] for start in self.starts
        ]
        return [end for end in ends for _ in range(self.size // len(ends))]

    def probe(self, trial: Scope, cycle: Cycle) -> NoiseEstimate | None:
        branches = self.equation.branches
        if self.equation.loops or len(branches) > 1:
            return None
        return probe_branch(trial, branches[0], {UNKNOWN: trial.values[self.equation.name]}, cycle.members)

    def isolated(self, scope: Scope, cycle: Cycle, points: Sequence[float]) -> Isolation:
        """Looks for hidden roots with intervals.

        That is possible only if the loop's other steps are plain formulas of single numbers.
        """
        name, equations = self.equation.name, scope.plan.spec.equations
        steps: list[tuple[str, tree.Node]] = [(UNKNOWN, tree.Name(name))]
        for each in (equations[member] for member in cycle.members):
            is_plain = len(each.branches) == 1 and not (each.loops or each.arguments or each.branches[0].when)
            if not is_plain or each.name in scope.values or scope.plan.types[each.name].rank:
                return Isolation()
            if each.name != name:
                if each.override or each.branches[0].left:
                    return Isolation()
                steps.append((each.name, each.branches[0].formula))
        return isolated(scope, self.equation.branches[0], {}, points, name, steps)

    def balance(self, trial: Scope) -> Iterator[tuple[Value, float]]:
        """Returns the residual and the largest term at each point."""
        equation, whole = self.equation, trial.values[self.equation.name]
        for point in self.points:
            own = (
                picked(whole, [int(as_float(index)) for index in point.values()], equation.name)
                if point
                else whole
            )
            if not (branch := equation.first_branch(partial(trial.branch, local=point))):
                raise fault("none of the cases applies", equation.span, hint="add a last case without `when`")
            trial.current.branches[equation.branches.index(branch)] = None
            local = {**point, UNKNOWN: own}
            yield difference(trial, branch, local), largest_term(trial, branch, local)


def _first_value(start: Start, one_unit: float) -> Value:
    if start.guess is not None:
        return start.guess
    finite = [end for end in start.between if math.isfinite(end)]
    if len(finite) == 1:
        return finite[0] + math.copysign(one_unit, sum(start.between))
    return sum(finite) / 2 if finite else one_unit


def _require_few(count: int) -> None:
    if count > limits.UNKNOWNS:
        hint = "write linear equations as solve(A, b)"
        raise fault(
            f"{count:,} unknowns are more than the limit of {limits.UNKNOWNS:,} in one loop", hint=hint
        )


def _flat(values: Sequence[Value]) -> UnknownVector:

    return np.concatenate(
        [np.ravel(value.data if isinstance(value, Array) else np.asarray(value)) for value in values]
    )


def solve_together(scope: Scope, cycle: Cycle) -> None:

    equations = [scope.plan.spec.equations[name] for name in cycle.unknowns if name not in scope.values]
    unknowns = [_LoopUnknown.of(scope, each) for each in equations if not scope.is_overridden(each)]
    _require_few(sum(unknown.size for unknown in unknowns))

    def held(numbers: UnknownVector) -> Scope:
        parts = np.split(numbers, np.cumsum([unknown.size for unknown in unknowns])[:-1])
        return scope.fork(
            {each.equation.name: each.shaped(part) for each, part in zip(unknowns, parts, strict=True)}
        )

    def balance(numbers: UnknownVector) -> tuple[UnknownVector, UnknownVector]:
        trial = held(numbers)
        pairs = [pair for unknown in unknowns for pair in unknown.balance(trial)]
        residuals = _flat([residual for residual, _ in pairs])
        if len(residuals) != len(numbers):
            hint = "give `guess` as many entries as the equation has"
            raise fault(f"there are {len(residuals)} equations for {len(numbers)} unknowns", hint=hint)
        if not np.isfinite(residuals).all():
            raise OverflowError
        return residuals, np.concatenate([np.full(len(_flat([each])), term) for each, term in pairs])

    trials, first = TrialFunction(balance, scope), _flat([unknown.first for unknown in unknowns])
    is_real = not is_complex(first) and not is_complex((trials(first) or [first])[0])
    if len(first) == 1 and is_real:
        single = TrialFunction[Value, Value](lambda x: balance(np.array([x]))[0].item(), scope)
        residual = Residual(
            single.real,
            lambda x: float(balance(np.array([x]))[1].item()),
            probe=lambda x: unknowns[0].probe(held(np.array([x])), cycle),
            isolate=lambda points: unknowns[0].isolated(scope, cycle, points),
        )
        is_slow = any(name in scope.plan.uses for name in cycle.members) and scope.plan.kernels()
        start, unit = unknowns[0].starts[0], scope.plan.unit_of(unknowns[0].equation.name)
        start = start if start.guess is None else start._replace(guess=first.item())
        samples = _SAMPLES_THROUGH_A_KERNEL if is_slow else SAMPLES
        root = np.array([pick_root(residual, single, start, unit, samples=samples)])
        search = residual.search
    else:
        search = "sampled"
        root = _with_zeros(_root_of_several(scope, unknowns, trials, first), trials)
    is_guessed = any(unknown.equation.guess for unknown in unknowns)
    _keep(scope, unknowns, held(root), "" if is_guessed else search)


def _root_of_several(
    scope: Scope,
    unknowns: Sequence[_LoopUnknown],
    trials: TrialFunction[UnknownVector, tuple[UnknownVector, UnknownVector]],
    first: UnknownVector,
) -> UnknownVector:

    low, high = (np.array([end for unknown in unknowns for end in unknown.bounds(side)]) for side in (0, 1))
    units = [scope.plan.unit_of(unknown.equation.name) for unknown in unknowns for _ in range(unknown.size)]
    boxed = np.isfinite(high - low)
    sizes = np.where(first != 0, abs(first), np.where(boxed, high - low, [unit.scale for unit in units]))
    is_guessed = any(unknown.equation.guess for unknown in unknowns)
    reach = 10 * max(1.0, *(np.maximum(abs(low), abs(high)) / [unit.scale for unit in units])[boxed], 1.0)
    box = [np.where(boxed, end, first.real + side * reach * sizes) for side, end in ((-1, low), (1, high))]
    starts = spread_starts(box[0], box[1], _STARTS) if boxed.any() else []
    roots: list[UnknownVector] = []
    for attempt, start in enumerate([first, *starts[1:]]):
        root = root_from(trials, start, sizes, patient=not attempt)
        slack = 1e-9 * sizes
        if root is None or (root.real < low - slack).any() or (root.real > high + slack).any():
            continue
        if not any((abs(root - other) <= 1e-6 * (sizes + abs(root))).all() for other in roots):
            roots.append(root)
        if is_guessed or len(roots) > 1:
            break
    names = listed(unknown.equation.name for unknown in unknowns)
    if len(roots) > 1:
        quoted = " and ".join(f"({listed(map(in_words, root.tolist(), units), 6)})" for root in roots)
        raise fault(
            f"the equations of {names} have several roots: {quoted}",
            hint="narrow `between` to the one that is meant",
        )
    if not roots and trials.trouble and trials(first) is None:
        raise trials.trouble
    if not roots:
        hint = "start nearer to the root with `guess`, widen `between`, or look at the equations"
        raise fault(f"no root of the equations of {names} was found", hint=hint)
    return roots[0]


def _with_zeros(
    root: UnknownVector, trials: TrialFunction[UnknownVector, tuple[UnknownVector, UnknownVector]]
) -> UnknownVector:
    """Unknowns that are tiny beside the others become zero, if the equations then hold equally well."""

    before = trials(root)
    for most in (1e-7, 1e-13):
        tiny = (root != 0) & (abs(root) < most * max(1.0, abs(root).max()))
        after = trials(zeroed := np.where(tiny, 0, root)) if tiny.any() else None
        if before and after and (abs(after[0]) <= abs(before[0]) + REACH * before[1]).all():
            return zeroed
    return root


def _keep(
    scope: Scope, unknowns: Sequence[_LoopUnknown], final: Scope, search: Literal["", "bounded", "sampled"]
) -> None:
    for unknown in unknowns:
        name, start = unknown.equation.name, unknown.starts[0]
        with final.noting(unknown.notes) as notes:
            worst = max((residual for residual, _ in unknown.balance(final)), key=magnitude)
        branch = unknown.equation.branches[next(iter(notes.branches))]
        residual = worst if isinstance(worst, float) else magnitude(worst)
        unit = branch.unit if branch.left else scope.plan.unit_of(name)
        notes.root = Root(None, residual, unit, start.between, start.single_guess(), search)
        notes.reads.pop(name, None)
    for unknown in unknowns:
        name = unknown.equation.name
        scope.values[name], scope.notes[name] = final.values[name], unknown.notes
    if not scope.quiet:
        # The steps between are traced at the root, like any others.
        scope.settle([scope.plan.spec.owner(name) for unknown in unknowns for name in unknown.notes.reads])
