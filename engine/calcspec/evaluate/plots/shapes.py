"""This module evaluates the shapes of a sketch."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from calcspec import limits
from calcspec.diagnostics import fault
from calcspec.evaluate.failures import Unavailable
from calcspec.evaluate.record.writing import unit_text
from calcspec.evaluate.scope import Scope
from calcspec.evaluate.wording import word_label
from calcspec.exhibits import LabelledValue, Shape
from calcspec.formula import tree
from calcspec.formula.evaluator import NO_LOCALS, Locals
from calcspec.formula.tree import Node
from calcspec.formula.values import Array, Value, entries_of, whole_number
from calcspec.spec.model import NO_DISPLAY, Shown, SketchPart
from calcspec.spec.shape_kinds import SHAPE_KINDS
from calcspec.units import Unit

_LARGEST = 1e100
_COUNT_WORDS = {1: "one point", 2: "two points", 3: "three points"}


def shapes_of(scope: Scope, parts: Sequence[SketchPart], unit: Unit | None) -> list[Shape]:
    """A dimension without a value is measured in `unit`. A shape that reads an absent section is left out."""
    shapes: list[Shape] = []
    labels = 0
    for part, local in _repeated(scope, parts, NO_LOCALS):
        try:
            shapes.append(_shape(scope, part, local, part.unit or unit))
        except Unavailable as reason:
            if not reason.absent:
                raise
        labels += bool(part.label or part.values or part.kind == "dimension")
        if labels > limits.SKETCH_LABELS:
            message = f"a sketch has at most {limits.SKETCH_LABELS} labels and dimensions"
            raise fault(
                message, part.span, hint="label only some of them, with `when`, or list them in a table"
            )
        if len(shapes) > limits.SKETCH_SHAPES:
            message = f"a sketch has at most {limits.SKETCH_SHAPES:,} shapes"
            raise fault(message, part.span, hint="use a shorter range, or draw a row of `bars` as one shape")
    return shapes


def _repeated(
    scope: Scope, parts: Sequence[SketchPart], outer: Locals
) -> Iterator[tuple[SketchPart, Locals]]:
    for part in parts:
        try:
            for local in _rounds(scope, part.loops, outer):
                if part.when is None or scope.holds(part.when, local):
                    yield from [(part, local)] if part.kind else _repeated(scope, part.parts, local)
        except Unavailable as reason:
            if not reason.absent:
                raise


def _rounds(scope: Scope, loops: Sequence[tree.Loop], local: Locals) -> Iterator[Locals]:
    if not loops:
        yield local
        return
    scope.prepare(loops[0], local)
    for index in scope.range_of(loops[0], local):
        scope.work.spend(5)
        yield from _rounds(scope, loops[1:], {**local, loops[0].variable: float(index)})


def _shape(scope: Scope, part: SketchPart, local: Locals, unit: Unit | None) -> Shape:
    def number(node: Node) -> float:
        return _real(scope.branch(node, local), node)

    def size(node: Node | None) -> float:
        if node and (value := number(node)) < 0:
            raise fault("this must not be negative", node.span, hint="leave the shape out with `when`")
        return value if node else 0.0

    points = [point for pair in part.points for point in _points(scope, pair, local)]
    readings = [
        reading
        for shown in part.values
        if shown.when is None or scope.holds(shown.when, local)
        for reading in _readings(scope, shown, local)
    ]
    _require_counts(part, len(points), len(readings))
    if part.kind == "dimension" and not readings:
        (x0, y0), (x1, y1) = points
        lengths = dict.fromkeys(("left", "right"), abs(y1 - y0)) | dict.fromkeys(
            ("above", "below"), abs(x1 - x0)
        )
        length = lengths.get(part.side, math.dist(*points))
        readings = [replace(_plain(length, unit), given=_is_round(unit.from_si(length) if unit else length))]
    count = whole_number(size(part.count), "a count")
    if part.count and not count:
        points = []
    fill = scope.branch(part.fill, local) if part.fill else ""
    return Shape(
        part.kind,
        points,
        part.label,
        readings,
        str(fill),
        part.style,
        part.side,
        size(part.radius),
        [number(each) for each in part.angles],
        count,
        size(part.spacing),
    )


def _plain(length: float, unit: Unit | None) -> LabelledValue:
    return LabelledValue(float(f"{length:.12g}"), unit=unit_text(unit))


def _is_round(number: float) -> bool:
    """A round length is written as 1.5 m, and not as 1.500 m."""
    return math.isclose(number, float(f"{number:.4g}"), rel_tol=1e-9)


def _require_counts(part: SketchPart, points: int, values: int) -> None:
    kind = SHAPE_KINDS[part.kind]
    has_vector = any(not isinstance(each, tree.Number) for pair in part.points for each in pair)
    # A table with few rows may give too few points for a line, which is then simply not drawn.
    is_short = points < kind.least and not (has_vector and len(part.points) == 1 and kind.most > 2)
    if is_short or points > kind.most:
        wanted = _COUNT_WORDS[kind.least] + {0: "", 1: " or two"}.get(kind.most - kind.least, " or more")
        raise fault(f"`{part.kind}` takes {wanted}, but this has {points}", part.span, hint=kind.about)
    if part.kind == "pressure" and values > 2 and values != points:
        message = f"this pressure has {values} values for {points} points"
        raise fault(message, part.span, hint="give one value, one for each end, or one for each point")


def _real(value: Value, node: Node) -> float:
    if not isinstance(value, float | int) or not abs(value) < _LARGEST:
        raise fault(
            "a sketch needs a finite, real number here", node.span, hint="leave the shape out with `when`"
        )
    return float(value)


def _points(scope: Scope, pair: tuple[Node, Node], local: Locals) -> list[tuple[float, float]]:
    """A coordinate that is a vector gives one point for each of its entries."""
    x, y = (scope.branch(node, local) for node in pair)
    xs, ys = (
        [_real(each, node) for each in entries_of(value)] for node, value in zip(pair, (x, y), strict=True)
    )
    xs, ys = xs if isinstance(x, Array) else xs * len(ys), ys if isinstance(y, Array) else ys * len(xs)
    if len(xs) != len(ys):
        message = f"x has {len(xs)} entries and y has {len(ys)}"
        raise fault(message, *(node.span for node in pair), hint="give both as many, or one a single value")
    return list(zip(xs, ys, strict=True))


def _readings(scope: Scope, shown: Shown, local: Locals) -> list[LabelledValue]:
    """A name, or an entry of one, is shown with the symbol and the rounding that the report gives it."""
    plan, node, own = scope.plan, shown.formula, shown.display
    value = scope.branch(node, local)
    named = node.base if isinstance(node, tree.Index) else node
    name = named.name if isinstance(named, tree.Name) and named.name not in local else ""
    if isinstance(value, str):
        return [LabelledValue(word_label(plan.spec, name, value), own.symbol)]
    known = plan.display_of(name) if name else NO_DISPLAY
    symbol = own.symbol or known.symbol or name.rpartition(".")[2]
    rounding = own if own.digits is not None or own.decimals is not None else known
    declared = plan.spec.settable().get(plan.spec.owner(name)) if name else None
    is_given = declared is not None and (
        declared.name in plan.spec.inputs or scope.given(declared) is not None
    )
    is_literal = isinstance(node, tree.Number) or getattr(node, "name", "") in local

    def reading(entry: Value, index: Sequence[Value]) -> LabelledValue:
        marks = (
            tuple(f"{each:.0f}" if isinstance(each, float) else str(each) for each in index) if symbol else ()
        )
        digits, decimals = rounding.digits, rounding.decimals
        return LabelledValue(
            _real(entry, node), symbol, marks, unit_text(shown.unit), digits, decimals, is_given or is_literal
        )

    if isinstance(value, Array):
        return [
            reading(entry, [index]) for index, entry in zip(value.indices(), value.entries(), strict=True)
        ]
    indices = node.indices if isinstance(node, tree.Index) and not own.symbol else ()
    return [reading(value, [scope.branch(each, local) for each in indices])]
