"""This module chooses the points of a range at which a table or a figure is evaluated."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TypeVar

from calcspec.diagnostics import CalcError, fault
from calcspec.evaluate.failures import Unavailable
from calcspec.evaluate.requirements import require
from calcspec.evaluate.scope import Scope
from calcspec.formula import tree
from calcspec.formula.evaluator import NO_LOCALS, Locals
from calcspec.formula.reductions import real_ends
from calcspec.formula.values import Value, is_finite
from calcspec.lazy import np
from calcspec.spec.model import Exhibit, Shown
from calcspec.spec.values import require_allowed

SampledRow = list[Value]
_Point = TypeVar("_Point")
_POINTS_OF_A_CURVE = 101
_POINTS_OF_A_STUDY = 21
_POINTS_OF_A_TABLE = 11
_POINTS_OF_CONTOURS = 41
_POINTS_OF_STUDIED_CONTOURS = 11
_MOST_POINTS = 10_000


def points_of(scope: Scope, exhibit: Exhibit, loop: tree.Loop, local: Locals = NO_LOCALS) -> list[float]:
    scope.prepare(loop, local)
    declared = scope.plan.spec.settable().get(loop.variable)
    if (declared and declared.kind == "integer") if exhibit.vary else loop.variable not in exhibit.continuous:
        indices = scope.range_of(loop, local)
        most = (exhibit.points or 2 * _POINTS_OF_A_STUDY) if exhibit.vary else _MOST_POINTS
        if len(indices) > most and not exhibit.vary:
            raise fault(
                f"{len(indices):,} points are more than the limit of {most:,}",
                loop.span,
                hint="use a shorter range",
            )
        return [
            float(index)
            for index in sorted({*indices[:: math.ceil(len(indices) / most) or 1], *indices[-1:]})
        ]
    low, high = real_ends(scope, loop, local)
    count = exhibit.points or _usual_count(exhibit)
    shares = [k / (count - 1) for k in range(count - 1)]
    on_log_axis = any(
        getattr(part, "name", "") == loop.variable
        for axis in exhibit.log
        for shown in getattr(exhibit, axis)
        for part in tree.walk(shown.formula)
        if axis == "x" or part is shown.formula
    )
    if on_log_axis and low * high > 0:
        return [*(low * (high / low) ** share for share in shares), high]
    return [*(low + (high - low) * share for share in shares), high]


def _usual_count(exhibit: Exhibit) -> int:
    if exhibit.contours:
        return _POINTS_OF_STUDIED_CONTOURS if exhibit.vary else _POINTS_OF_CONTOURS
    return _POINTS_OF_A_STUDY if exhibit.vary else _POINTS_OF_A_TABLE if exhibit.show else _POINTS_OF_A_CURVE


def row_at(scope: Scope, columns: Sequence[Shown], local: Locals) -> SampledRow:
    row = []
    for shown in columns:
        scope.work.spend(5)
        row.append(scope.branch(shown.formula, local))
        if not is_finite(row[-1]):
            raise fault("this is not a finite number", shown.formula.span)
    return row


def rows_in_lanes(
    scope: Scope, columns: Sequence[Shown], variable: str, points: Sequence[float]
) -> list[SampledRow | None]:
    """Computes the rows at all points together, which is far quicker for an integral.

    It returns nothing for other formulas, or if a point fails.
    """
    if not points or not any(scope.integrates(each.formula) for each in columns):
        return []

    # The import is late because it loads numpy.
    from calcspec.formula.ranges.range_function import RangeFunction

    with suppress(CalcError, Unavailable):
        if all(isinstance(cell, float) for cell in row_at(scope, columns, {variable: points[0]})):
            cells = np.array(
                [
                    RangeFunction(scope, each.formula, [variable], NO_LOCALS).at(np.array(points))
                    for each in columns
                ]
            )
            if np.isfinite(cells).all() and np.isrealobj(cells):
                return list(cells.T.tolist())
    return []


def studied_row(scope: Scope, exhibit: Exhibit, columns: Sequence[Shown], varied: Locals) -> SampledRow:
    """Computes one row by a further run of the calculation, with the `varied` names held at their values."""
    settable = scope.plan.spec.settable()
    with scope.guarded():
        pins = {name: scope.branch(node, NO_LOCALS) for name, node in exhibit.at.items()} | dict(varied)
        for name in filter(settable.__contains__, pins):
            pins[name] = require_allowed(pins[name], settable[name])
        trial = scope.fork(pins)
        require(trial)
        return row_at(trial, columns, NO_LOCALS)


def rows_at(
    points: Sequence[_Point], row: Callable[[_Point], SampledRow], strict: bool = False
) -> list[SampledRow | None]:
    """Computes the row at each point.

    Unless it is `strict`, a row is None where the curve is undefined or the case is refused.
    """
    rows: list[SampledRow | None] = []
    for point in points:
        rows.append(None)
        with suppress(*(() if strict else (CalcError, Unavailable))):
            rows[-1] = row(point)
    if points and not any(rows):
        row(points[0])
    return rows
