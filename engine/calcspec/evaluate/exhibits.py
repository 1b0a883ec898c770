"""This module evaluates a section's tables and figures."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from weakref import ref

from calcspec import limits
from calcspec.diagnostics import CalcError, fault
from calcspec.evaluate.columns import (
    LARGEST_PLOTTED,
    IndexedCells,
    as_drawing,
    as_listing,
    axis_of,
    series_of,
)
from calcspec.evaluate.failures import Unavailable
from calcspec.evaluate.observations import Notes, TracedExhibit
from calcspec.evaluate.plots.jumps import breaks_of, with_jumps
from calcspec.evaluate.plots.kernel_drawings import at_common_scale, joined_title, labelled_drawing
from calcspec.evaluate.plots.sampling import (
    SampledRow,
    points_of,
    row_at,
    rows_at,
    rows_in_lanes,
    studied_row,
)
from calcspec.evaluate.plots.shapes import shapes_of
from calcspec.evaluate.record.writing import unit_text
from calcspec.evaluate.row_labels import names_along
from calcspec.evaluate.scope import Scope
from calcspec.evaluate.uses.kernel_calls import KernelCall
from calcspec.evaluate.uses.kernel_memory import KernelMemory, remembering_kernels
from calcspec.evaluate.wording import word_label
from calcspec.exhibits import Axis, Drawing, Field, Listing, Panel, Shape
from calcspec.formula import tree
from calcspec.formula.evaluator import NO_LOCALS
from calcspec.formula.values import Array, Value
from calcspec.progress import progress
from calcspec.prose import NO_PROSE, Prose
from calcspec.spec import model
from calcspec.spec.model import Exhibit

_Make = Callable[[], Listing | Drawing]


def prepared(scope: Scope, exhibit: Exhibit, section: int, notes: Notes) -> list[TracedExhibit]:
    """Returns nothing if the exhibit does not apply. Its steps are evaluated now, so that the report has them."""
    with scope.noting(notes):
        make = _maker(scope, exhibit) if scope.applies(section) else None
    return (
        [TracedExhibit(exhibit, section, tuple(scope.path + name for name in notes.reads), make)]
        if make
        else []
    )


def _maker(scope: Scope, exhibit: Exhibit) -> _Make | None:
    if exhibit.when and not scope.holds(exhibit.when, NO_LOCALS):
        return None
    if exhibit.image:
        return lambda: Drawing(exhibit.title, (), image=exhibit.image)
    if exhibit.drawing:
        step, _, name = exhibit.drawing.rpartition(".")
        call = scope.lookup(tree.Name(step))
        assert isinstance(call, KernelCall)
        draw = call.solution.drawings[name]
        return lambda: replace(labelled_drawing(draw(), scope.plan.spec.labels), title=exhibit.title)
    if exhibit.panels:
        return _side_by_side(scope, exhibit)
    shapes = shapes_of(scope, exhibit.sketch, exhibit.drawn_in)
    if not exhibit.columns:
        x, y = (Axis(unit=unit_text(exhibit.drawn_in), reverse=axis in exhibit.reverse) for axis in "xy")
        return (
            (lambda: Drawing(exhibit.title, [Panel((), x, y, shapes=shapes, is_sketch=True)]))
            if shapes
            else None
        )
    columns = _present(scope, exhibit)
    wanted = [exhibit.show] if exhibit.show else [exhibit.x, exhibit.y, exhibit.contours or exhibit.y]
    if not all(any(each in columns for each in part) for part in wanted):
        return None
    make = _of_contours(scope, exhibit) if exhibit.contours else _of_columns(scope, exhibit, columns)
    return lambda: _with_shapes(make(), exhibit, shapes)


def _side_by_side(scope: Scope, exhibit: Exhibit) -> _Make | None:
    makers = []
    for each in exhibit.panels:
        try:
            makers.append(_maker(scope, each))
        except Unavailable as reason:
            if not reason.absent:
                raise

    def make() -> Drawing:
        drawings = [each for maker in makers if maker and isinstance(each := maker(), Drawing)]
        panels = [
            replace(panel, title=joined_title(each.title, panel.title))
            for each in drawings
            for panel in (at_common_scale(own, drawings) for own in each.panels)
        ]
        return Drawing(exhibit.title, panels, exhibit.shares_y)

    return make if any(makers) else None


def _with_shapes(content: Listing | Drawing, exhibit: Exhibit, shapes: Sequence[Shape]) -> Listing | Drawing:
    if isinstance(content, Listing):
        return content
    panel = content.panels[0]
    return replace(content, panels=[replace(panel, shapes=[*shapes, *panel.shapes], equal=exhibit.equal)])


def _present(scope: Scope, exhibit: Exhibit) -> list[model.Shown]:
    """Returns the columns or coordinates that this case has."""
    local = dict.fromkeys(loop.variable for loop in exhibit.loops)
    present, reasons = [], []
    for shown in exhibit.columns:
        try:
            if shown.when is None or scope.holds(shown.when, NO_LOCALS):
                scope.prepare(shown.formula, local)
                if not local:
                    scope.value(shown.formula)
                present.append(shown)
        except Unavailable as reason:
            missing = {each.declared.name for each in reason.missing}
            if missing and missing <= {loop.variable for loop in exhibit.vary} and not reason.faults:
                present.append(shown)
            elif not reason.absent:
                reasons.append(reason)
    if reasons:
        raise Unavailable.merged(reasons)
    return present


def _of_columns(scope: Scope, exhibit: Exhibit, columns: Sequence[model.Shown]) -> _Make:
    """A study may take long, so it is left until its content is asked for."""
    if exhibit.vary:
        name, points = exhibit.vary[0].variable, points_of(scope, exhibit, exhibit.vary[0])

        def study() -> Listing | Drawing:
            with _studying(exhibit):
                rows = _studied_rows(scope, exhibit, columns, [{name: x} for x in points])
                return _arranged(scope, exhibit, _by_column(columns, rows), points)

        return study
    if exhibit.loops:
        loop = exhibit.loops[0]
        points = points_of(scope, exhibit, loop)

        def row(x: float) -> SampledRow:
            return row_at(scope, columns, {loop.variable: x})

        rows = rows_in_lanes(scope, columns, loop.variable, points) or rows_at(
            points, row, strict=bool(exhibit.show)
        )
        is_joined = all((each.style or exhibit.style) in ("", "line", "dashed", "area") for each in columns)
        if not exhibit.show and exhibit.continuous and is_joined:
            cells = zip(columns, next(filter(None, rows)), strict=True)
            numbers = [each.formula for each, cell in cells if isinstance(cell, float)]
            breaks = breaks_of(scope, numbers, loop.variable, points[0], points[-1])
            points, rows = with_jumps(points, rows, row, breaks)
        content = _arranged(scope, exhibit, _by_column(columns, rows), points)
    else:
        content = _arranged(scope, exhibit, {shown: scope.value(shown.formula) for shown in columns}, [])
    return lambda: content


@contextmanager
def _studying(exhibit: Exhibit) -> Iterator[None]:
    """Adds the place to a fault in a study. A study is made after the run has ended, so nothing else would do that."""
    try:
        yield
    except Unavailable as reason:
        raise reason.error() from None
    except CalcError as error:
        raise error.at(exhibit.span, f"cannot make `{exhibit.name}`: ") from None


def _studied_rows(
    scope: Scope, exhibit: Exhibit, columns: Sequence[model.Shown], cases: Sequence[dict[str, float]]
) -> list[SampledRow | None]:
    with (
        remembering_kernels(_kernels_of_studies(scope)),
        progress(exhibit.title.text("en"), len(cases)) as advance,
    ):

        def row(varied: dict[str, float]) -> SampledRow:
            advance(1)
            return studied_row(scope, exhibit, columns, varied)

        return rows_at(cases, row)


def _kernels_of_studies(scope: Scope) -> KernelMemory:
    """The studies of one run often vary the same input over the same range, so they share their kernels' solutions.

    The next case is offered them too, since a change of that input, or of one that no kernel reads, leaves them as they are.
    """
    kept: dict[str, tuple[ref[Scope], KernelMemory]] = scope.plan.memo[__name__]
    owner, memory = kept.get("studied") or (None, KernelMemory())
    if not owner or owner() is not scope:
        memory = KernelMemory(earlier=memory.kept)
        kept["studied"] = ref(scope), memory
    return memory


def _of_contours(scope: Scope, exhibit: Exhibit) -> _Make:
    columns = exhibit.columns
    levels = [_height(scope.branch(each, NO_LOCALS), exhibit) for each in exhibit.levels]

    def drawing(field: Field) -> Drawing:
        labels = (*exhibit.labels, NO_PROSE)
        x, y, z = (
            axis_of(exhibit, axis, series_of(scope.plan, exhibit, shown, 0.0), label)
            for axis, shown, label in zip("xyz", columns, labels, strict=True)
        )
        return Drawing(exhibit.title, [Panel((), x, y, fields=[field], z=z, levels=levels)])

    loops = exhibit.loops + exhibit.vary
    if not loops:
        content = drawing(_field_of_matrix(exhibit, *(scope.value(each.formula) for each in columns)))
        return lambda: content
    cases, width = _grid(scope, exhibit, *loops)

    def of_rows(rows: Sequence[SampledRow | None]) -> Drawing:
        flat = [[_height(row[at] if row else None, exhibit) for row in rows] for at in range(3)]
        starts = range(0, len(rows), width or 1)
        x, y, z = ([cells[at : at + width] for at in starts] for cells in flat)
        return drawing(Field(x, y, z))

    def study() -> Drawing:
        with _studying(exhibit):
            return of_rows(_studied_rows(scope, exhibit, columns, cases))

    if exhibit.vary:
        return study
    content = of_rows(rows_at(cases, lambda local: row_at(scope, columns, local)))
    return lambda: content


def _grid(
    scope: Scope, exhibit: Exhibit, first: tree.Loop, second: tree.Loop
) -> tuple[list[dict[str, float]], int]:
    """Returns every pair of values, and how many share one of the `first`. The second range may depend on the first."""
    cases: list[dict[str, float]] = []
    widths = set()
    for one in points_of(scope, exhibit, first):
        others = points_of(scope, exhibit, second, {first.variable: one} if exhibit.loops else NO_LOCALS)
        cases += [{first.variable: one, second.variable: other} for other in others]
        widths.add(len(others))
        if len(cases) > limits.CONTOUR_POINTS:
            message = f"contours are drawn through at most {limits.CONTOUR_POINTS:,} points"
            raise fault(message, exhibit.span, hint="ask for fewer `points`, or use shorter ranges")
    if len(widths) > 1:
        raise fault(
            "contours need as many points in every row", second.span, hint="give this range fixed ends"
        )
    return cases, max(widths, default=0)


def _field_of_matrix(exhibit: Exhibit, x: Value, y: Value, z: Value) -> Field:
    assert isinstance(x, Array) and isinstance(y, Array) and isinstance(z, Array)
    if z.data.shape != (len(x), len(y)):
        message = f"the matrix is {' × '.join(map(str, z.data.shape))}, but x has {len(x)} entries and y has {len(y)}"
        raise fault(
            message, exhibit.contours[0].formula.span, hint="give it a row for each x and a column for each y"
        )
    xs, ys, *rows = (
        [_height(cell, exhibit) for cell in cells] for cells in (x.entries(), y.entries(), *z.data.tolist())
    )
    return Field(xs, ys, rows)


def _height(value: Value, exhibit: Exhibit) -> float:
    if isinstance(value, complex):
        raise fault("a complex number cannot be plotted", exhibit.span, hint="plot re(…), im(…) or abs(…)")
    return value if isinstance(value, float) and abs(value) < LARGEST_PLOTTED else math.nan


def _by_column(
    columns: Sequence[model.Shown], rows: Sequence[list[Value] | None]
) -> dict[model.Shown, Value]:
    values: dict[model.Shown, Value] = {}
    sample = next(filter(None, rows), None)
    for position, shown in enumerate(columns):
        shape = sample[position] if sample else None
        gap = shape * math.nan if isinstance(shape, Array) else None
        values[shown] = Array.of([row[position] if row else gap for row in rows])
    return values


def _arranged(
    scope: Scope, exhibit: Exhibit, values: dict[model.Shown, Value], points: Sequence[float]
) -> Listing | Drawing:
    series: dict[model.Shown, list[IndexedCells]] = {
        shown: [
            each._replace(style=shown.style, names=_names(scope, shown))
            for each in series_of(scope.plan, exhibit, shown, value)
        ]
        for shown, value in values.items()
    }
    if not exhibit.show:
        return as_drawing(exhibit, series)
    return as_listing(scope.plan, exhibit, series, points, partial(names_along, scope))


def _names(scope: Scope, shown: model.Shown) -> dict[int, Prose]:
    """Returns the label of each point, by its index."""
    if shown.names is None or not isinstance(names := scope.branch(shown.names, NO_LOCALS), Array):
        return {}
    if len(names) > limits.SKETCH_LABELS:
        message = f"at most {limits.SKETCH_LABELS} points of a curve can be named"
        raise fault(
            message, shown.names.span, hint="leave `names` out, and mark a few with a `point` under `sketch`"
        )
    column = getattr(shown.names, "name", "")
    return {
        index: word_label(scope.plan.spec, column, name if isinstance(name, str) else f"{name:.12g}")
        for index, name in zip(names.indices(), names.entries(), strict=True)
        if name is not None and name == name
    }
