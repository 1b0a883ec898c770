"""This module solves an equation for its unknown: by its closed forms where they suffice, and otherwise numerically."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Generic, TypeVar, cast

from calcspec.compact import NamedTuple
from calcspec.diagnostics import CalcError, fault
from calcspec.evaluate.failures import Unavailable, in_words
from calcspec.evaluate.observations import Root
from calcspec.evaluate.roots.isolation import isolated
from calcspec.evaluate.roots.noise import probe_branch
from calcspec.evaluate.roots.search import SAMPLES, Residual, RootSearch, distinct, follow, grid, scan
from calcspec.evaluate.roots.systems import UnknownVector, root_from
from calcspec.evaluate.scope import Scope
from calcspec.formula import tree
from calcspec.formula.arithmetic import compare, require_real
from calcspec.formula.evaluator import Locals
from calcspec.formula.reductions import has_lanes
from calcspec.formula.residue import CLOSE
from calcspec.formula.tree import UNKNOWN
from calcspec.formula.values import (
    Array,
    NotInLanes,
    Numeric,
    Value,
    Varying,
    as_array,
    as_complex,
    as_float,
    as_numeric,
    as_real,
    is_complex,
    is_varying,
    magnitude,
)
from calcspec.lazy import np
from calcspec.spec.model import Branch, Equation
from calcspec.units import Unit

_Tried = TypeVar("_Tried")
_Found = TypeVar("_Found")
_NEARLY_ZERO = 1e-4
"""Only a root below this, in its own unit, is tested for being noise about zero."""


class Start(NamedTuple):
    between: tuple[float, ...]
    guess: Value

    def single_guess(self) -> float | complex | None:
        return self.guess if isinstance(self.guess, float | complex) else None

    def admits(self, x: Value) -> bool:
        if not self.between:
            return True
        slack = CLOSE * max((abs(end) for end in self.between if math.isfinite(end)), default=0)
        return not is_complex(x) and bool(self.between[0] - slack <= as_real(x) <= self.between[1] + slack)


def start_of(scope: Scope, equation: Equation, local: Locals) -> Start:
    between = [scope.branch(end, local) for end in equation.between]
    require_real("`between`", *between)
    if between and between[0] == between[1]:
        raise fault(
            "the range of `between` is empty", equation.between[0].span, hint="give it two different ends"
        )
    if is_varying(*between):
        raise NotInLanes
    return Start(
        tuple(sorted(map(as_float, between))), scope.branch(equation.guess, local) if equation.guess else None
    )


def difference(scope: Scope, branch: Branch, local: Locals) -> Numeric:
    """Returns the left side minus the right side, where `local` has the unknown.

    A plain formula has the unknown on its left.
    """
    left = scope.branch(branch.left, local) if branch.left else local[UNKNOWN]
    return as_numeric(left) - as_numeric(scope.branch(branch.formula, local))


def largest_term(scope: Scope, branch: Branch, local: Locals) -> float:
    terms = [scope.value(term, local) for term in branch.terms]
    return max(map(magnitude, terms if branch.left else [*terms, local[UNKNOWN]]))


class TrialFunction(Generic[_Tried, _Found]):
    """This is an equation as a function. Where it is undefined, it gives NaN and remembers the reason."""

    def __init__(self, function: Callable[[_Tried], _Found], scope: Scope) -> None:
        self.function, self.scope = function, scope
        self.trouble: CalcError | Unavailable | None = None

    def __call__(self, x: _Tried) -> _Found | None:
        self.scope.work.spend(5)
        try:
            return self.function(x)
        except ArithmeticError:
            pass
        except CalcError as error:
            self.scope.work.foresee(0)
            self.trouble = self.trouble or error
        except Unavailable as reason:
            self.scope.work.foresee(0)
            if not reason.faults:
                raise
            self.trouble = self.trouble or reason
        return None

    def real(self: TrialFunction[Value, Value], x: float) -> float:
        y = self(x)
        if isinstance(y, complex):
            raise fault("this equation is complex, so no range holds its root", hint="give it `guess` alone")
        if isinstance(y, Varying):
            raise NotInLanes
        return math.nan if y is None or math.isinf(as_float(y)) else float(as_float(y))


def solved(scope: Scope, equation: Equation, branch: Branch, local: Locals) -> Value:
    if has_lanes(local):
        raise NotInLanes
    at = {**local, UNKNOWN: 0.0}
    scope.require([name for side in branch.nodes() for name in scope.certain_names(side, at)])
    if scope.work.sweep and (x := scope.work.sweep.root(scope, equation, branch, local)) is not None:
        return x
    start, unit = start_of(scope, equation, local), scope.plan.unit_of(equation.name)
    trials = TrialFunction[Value, Value](lambda x: difference(scope, branch, {**local, UNKNOWN: x}), scope)

    def scale(x: Value) -> float:
        return largest_term(scope, branch, {**local, UNKNOWN: x})

    residual = Residual(
        trials.real,
        scale,
        lambda points: _in_lanes(scope, branch, local, points),
        probe=lambda x: probe_branch(scope, branch, {**local, UNKNOWN: x}),
        isolate=lambda points: isolated(scope, branch, local, points),
    )
    forms = TrialFunction[tree.Node, Value](lambda solution: scope.value(solution, local), scope)
    has_divisor = len(branch.solutions) > 0 and divides_by_unknown(branch)
    closed = [(solution, forms(solution)) for solution in branch.solutions]
    valid = {
        solution: x
        for solution, x in closed
        if x is not None
        and _satisfies(trials, scale, x)
        and not (isinstance(x, float) and has_divisor and residual.is_hole(x))
    }
    is_complete = branch.complete and len(valid) == len(closed)
    type_ = scope.plan.types[equation.name]
    # A search lists real roots. Complex closed forms pass through it only to be counted and named.
    closed_roots = cast("dict[tree.Node, float]", valid)
    if (type_.result or type_).rank > len(equation.loops):
        x = _whole_array(closed[0][1], forms, trials, start, is_complete)
    elif is_complete and len(found := distinct([x for x in closed_roots.values() if start.admits(x)])) == 1:
        x = found[0]
    elif start.guess is not None and not start.between and is_complex(trials(start.guess) or start.guess):
        x = _complex_root(trials, scale, start.guess)
    else:
        if not is_complete:
            near = start._replace(guess=scope.known_root(equation.name)) if start.guess is None else start
            x = pick_root(residual, trials, near, unit, list(closed_roots.values()))
        elif start.guess is None or len(found) < 2:
            x = _only(RootSearch(found, is_defined=True), trials, start, unit)
        else:
            x = pick_root(residual, trials, start, unit, found)
    solution = next(
        (
            node
            for node, value in closed_roots.items()
            if isinstance(x, Array) or len(distinct([cast(float, x), value])) == 1
        ),
        None,
    )
    x = valid[solution] if solution else x
    if isinstance(x, float) and abs(x) < _NEARLY_ZERO * unit.scale and start.admits(0.0):
        x = residual.or_zero(x) if isinstance(trials(x), float) else x
    search = residual.search if start.guess is None else ""
    _note(scope, Root(solution, _signed(trials(x)), branch.unit, start.between, start.single_guess(), search))
    return x


def divides_by_unknown(branch: Branch) -> bool:
    """Returns whether the equation may have a hole such as 0/0.

    For that it must divide, and hold the unknown more than once.
    """
    parts = tree.walk(*branch.sides)
    divides = (isinstance(part, tree.Power) or "/" in getattr(part, "operators", ()) for part in parts)
    return sum(isinstance(part, tree.Unknown) for part in parts) > 1 and any(divides)


def _signed(residual: Value) -> float:
    return residual if isinstance(residual, float) else magnitude(residual or 0.0)


def _note(scope: Scope, root: Root) -> None:
    """Notes the root. Among many entries the worst residual is kept, and a closed form only if it gave every entry."""
    earlier = scope.current.root
    if earlier is not None:
        worst = max(earlier, root, key=lambda each: abs(each.residual))
        search = max(earlier.search, root.search, key=("", "bounded", "sampled").index)
        root = worst._replace(
            search=search, solution=root.solution if root.solution is earlier.solution else None
        )
    scope.current.root = root


def _satisfies(trials: TrialFunction[Value, Value], scale: Callable[[Value], float], x: Value) -> bool:
    residual = trials(x)
    if residual is None:
        return False
    size = magnitude(residual)
    return size <= 1e-10 * scale(x) or size <= 1e-4 * magnitude(trials(as_numeric(x) * (1 + 1e-6)) or 0.0)


def _whole_array(
    x: Value,
    forms: TrialFunction[tree.Node, Value],
    trials: TrialFunction[Value, Value],
    start: Start,
    is_valid: bool,
) -> Value:
    if not is_valid:
        raise (
            forms.trouble
            or trials.trouble
            or fault("an entry of this equation has no root", hint="solve it entry by entry with `for`")
        )
    if not all(map(start.admits, as_array(x).entries())):
        raise fault("an entry's root lies outside `between`", hint="widen the range, or look at the equation")
    return x


def _complex_root(
    trials: TrialFunction[Value, Value], scale: Callable[[Value], float], guess: Value
) -> complex:

    def balance(x: UnknownVector) -> tuple[UnknownVector, UnknownVector] | None:
        residual = trials(x.item())
        return None if residual is None else (np.array([residual]), np.array([scale(x.item())]))

    found = root_from(balance, np.array([complex(first := as_complex(guess))]), np.array([abs(first) or 1.0]))
    if found is None:
        raise trials.trouble or fault("no root was found from this `guess`", hint="start nearer to the root")
    return complex(found.item())


def _in_lanes(scope: Scope, branch: Branch, local: Locals, points: Sequence[float]) -> list[float] | None:

    scope.work.spend(len(points) / 5)
    with suppress(NotInLanes, CalcError, Unavailable), np.errstate(all="ignore"):
        heights = difference(scope, branch, {**local, UNKNOWN: np.array(points)})
        if isinstance(heights, np.ndarray) and heights.dtype == float:
            return [y if math.isfinite(y) else math.nan for y in heights.tolist()]
    return None


def pick_root(
    residual: Residual,
    trials: TrialFunction[Value, Value],
    start: Start,
    unit: Unit,
    known: Sequence[float] = (),
    samples: int = SAMPLES,
) -> float:
    """Returns the one root that the author means. `known` are roots that a search might miss."""
    if isinstance(start.guess, Varying):
        raise NotInLanes
    require_real("with `between`, `guess`", start.guess)
    guess = None if start.guess is None else as_float(start.guess)
    residual.size = max((abs(x) for x in (*start.between, guess or 0) if abs(x) < math.inf), default=0)
    if guess is not None:
        search = follow(residual, guess, samples)
        if search.roots and start.admits(search.roots[0]):
            return _isolated(residual, search.roots[0], unit)
        if not start.between:
            search.roots = sorted(known, key=lambda root: abs(root - guess))[:1]
            return _only(search, trials, start, unit)
    low, high = start.between or (-math.inf, math.inf)
    search = scan(residual, grid(low, high, samples))
    search.roots = sorted(distinct([*(root for root in known if start.admits(root)), *search.roots]))
    if guess is not None:
        search.roots = sorted(search.roots, key=lambda root: abs(root - guess))[:1]
    return _isolated(residual, _only(search, trials, start, unit), unit)


def _isolated(residual: Residual, root: float, unit: Unit) -> float:
    if residual.is_flat(root):
        message = f"the equation has no single solution: it holds for all values near {in_words(root, unit)}"
        raise fault(
            message, hint="look for an equation that only repeats the others, or a factor that is zero"
        )
    return root


def _only(search: RootSearch, trials: TrialFunction[Value, Value], start: Start, unit: Unit) -> float:
    if len(search.roots) == 1:
        return search.roots[0]
    where = f" between {' and '.join(in_words(end, unit) for end in start.between)}" if start.between else ""
    if search.roots:
        roots = ", ".join(
            in_words(root, unit) for root in sorted(search.roots, key=lambda root: root.real)[:6]
        )
        hint = "narrow `between` to the one that is meant" if where else "pick one with  between: [low, high]"
        raise fault(f"the equation has several roots{where}: {roots}", hint=hint)
    if trials.trouble and not search.is_defined:
        raise trials.trouble
    hint = (
        "widen `between`, or look at the equation and its inputs"
        if where
        else "look at the equation and its inputs"
    )
    if search.holes:
        near = in_words(search.holes[0], unit, 4)
        message = f"the equation has no root{where}: its sides meet near {near}, but a divisor is zero there"
        raise fault(
            message, hint="if that value is meant, cancel the factor that is zero above and below the line"
        )
    if search.breaks:
        place = 0.0 if compare("==", 1 + search.breaks[0], 1.0) else search.breaks[0]
        message = f"the equation has no root{where}: its sign changes at {in_words(place, unit)}, in a hole, a pole or a jump"
        raise fault(message, hint=hint)
    raise fault(f"the equation has no root{where}" if where else "the equation has no real root", hint=hint)
