"""This module arranges values as the columns of a table or the curves of a figure, each with its label and unit."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from typing import NamedTuple

from calcspec.diagnostics import fault
from calcspec.evaluate.record.writing import unit_text
from calcspec.exhibits import CURVE_STYLES, Axis, Column, Curve, Drawing, Listing, Panel, Shape
from calcspec.formula import tree
from calcspec.formula.tree import Node
from calcspec.formula.values import Array, Scalar, Table, Value, as_array, as_float
from calcspec.plan.model import Plan
from calcspec.prose import NO_PROSE, Prose
from calcspec.spec.model import NO_DISPLAY, Display, Exhibit, Shown
from calcspec.units import Unit

_MOST_MARKED = 25
_MOST_SERIES = 60
LARGEST_PLOTTED = 1e200


class IndexedCells(NamedTuple):
    """A series has cells by their index, or one `constant` for all indices."""

    display: Display
    unit: Unit | None
    cells: Mapping[int, Scalar | None]
    constant: Scalar | None = None
    style: str = ""
    names: Mapping[int, Prose] = {}
    """These are the labels of its points."""

    def at(self, index: int) -> Scalar | None:
        return self.cells.get(index, self.constant)


def series_of(plan: Plan, exhibit: Exhibit, shown: Shown, value: Value) -> list[IndexedCells]:
    display = _display(plan, exhibit, shown)
    if isinstance(value, Table):
        if not isinstance(shown.formula, tree.Name):
            raise fault(
                "a table is shown by its name", shown.formula.span, hint="give it one under `equations`"
            )
        found = []
        for name, column in value.columns.items():
            whole = f"{shown.formula.name}.{name}"
            own = plan.display_of(whole)
            found.append(
                IndexedCells(own._replace(symbol=own.symbol or name), plan.unit_of(whole), _cells(column))
            )
        return found
    if not isinstance(value, Array):
        assert value is None or isinstance(value, float | complex | bool | str)
        return [IndexedCells(display, shown.unit, {}, value)]
    if value.data.ndim == 1:
        return [IndexedCells(display, shown.unit, _cells(value))]
    # The runs of a `use` are the rows of what it gathers; any other matrix is read by columns.
    by_rows = isinstance(shown.formula, tree.Name) and plan.spec.owner(shown.formula.name) in plan.uses
    matrix = (
        value if by_rows and not (exhibit.loops or exhibit.vary) else Array(value.data.T, value.start[::-1])
    )
    if len(matrix) > _MOST_SERIES:
        raise fault(
            f"this makes more than {_MOST_SERIES} columns or curves", shown.formula.span, hint="show a slice"
        )
    return [
        IndexedCells(
            display._replace(symbol=f"{display.symbol}({index})", about=NO_PROSE),
            shown.unit,
            _cells(as_array(matrix.pick([index], ""))),
        )
        for index in matrix.indices()
    ]


def _cells(vector: Array) -> dict[int, Scalar | None]:
    return dict(zip(vector.indices(), vector.entries(), strict=True))


def _display(plan: Plan, exhibit: Exhibit, shown: Shown) -> Display:
    """Returns the author's own choices, and otherwise those of the name that is shown."""
    node, local = shown.formula, {loop.variable for loop in exhibit.loops}
    named: Node = (
        node.base if isinstance(node, tree.Index) else node.function if isinstance(node, tree.Apply) else node
    )
    text = node.span.text.replace("**", "^").replace("*", "·") if node.span else ""
    known = NO_DISPLAY._replace(symbol=text)
    if isinstance(named, tree.Name) and named.name not in local:
        known = plan.display_of(named.name)
        symbol = known.symbol or named.name.rpartition(".")[2]
        rest = text[len(named.name) :].replace("[", "(").replace("]", ")")
        is_whole_slice = isinstance(node, tree.Index) and all(
            isinstance(index, tree.Range) or getattr(index, "name", "") in local for index in node.indices
        )
        known = known._replace(symbol=symbol if is_whole_slice else symbol + rest)
    own = shown.display
    rounding = own if own.digits is not None or own.decimals is not None else known
    has_short_symbol = isinstance(named, tree.Name) and len(getattr(node, "arguments", ())) < 2
    symbol = own.symbol or ("" if own.about and not has_short_symbol else known.symbol)
    return Display(symbol, own.about or known.about, digits=rounding.digits, decimals=rounding.decimals)


def as_listing(
    plan: Plan,
    exhibit: Exhibit,
    series: Mapping[Shown, list[IndexedCells]],
    points: Sequence[float],
    names_along: Callable[[str, Sequence[int]], list[str]],
) -> Listing:
    """`names_along` gives the names that some rows have in a key, or nothing."""
    every = [each for shown, group in series.items() for each in _headed(plan, shown, group, names_along)]
    indices = sorted({index for each in every for index in each.cells})
    if exhibit.loops:
        counter = IndexedCells(Display(exhibit.loops[0].variable), exhibit.unit, dict(enumerate(points, 1)))
    else:
        counter = IndexedCells(
            Display(_counter(plan, exhibit)), None, {index: float(index) for index in indices}
        )
    key = _key_of(plan, exhibit)
    if names := key and names_along(key, [round(as_float(each)) for each in counter.cells.values()]):
        own, column = plan.display_of(key), key.rpartition(".")[2]
        head = own._replace(about=own.about or plan.spec.labels.get(column) or Prose(column))
        counter = IndexedCells(head, None, dict(zip(counter.cells, names, strict=True)))
    if indices and not any(each.cells == counter.cells for each in every):
        every.insert(0, counter)
    columns = [
        Column(
            [each.at(index) for index in indices or [1]],
            each.display.symbol,
            each.display.about,
            unit_text(each.unit),
            each.display.digits,
            each.display.decimals,
        )
        for each in every
    ]
    return Listing(exhibit.title, columns)


def _headed(
    plan: Plan,
    shown: Shown,
    series: list[IndexedCells],
    names_along: Callable[[str, Sequence[int]], list[str]],
) -> list[IndexedCells]:
    """The columns of a matrix are headed by their names, if they have any."""
    keys = () if _is_gathered_matrix(plan, shown.formula) else plan.row_keys.of_formula(shown.formula)
    if len(keys) < 2 or not keys[1] or names_along(keys[1], [len(series) + 1]):
        return series
    names = names_along(keys[1], range(1, len(series) + 1))
    heads = (plan.spec.labels.get(name) or Prose(name) for name in names)
    headed = zip(series, heads, strict=False)
    return [
        each._replace(display=each.display._replace(symbol="", about=head)) for each, head in headed
    ] or series


def _key_of(plan: Plan, exhibit: Exhibit) -> str:
    """Returns the key that names the rows of a table of the report, if they have names."""
    keys, formulas = plan.row_keys, [shown.formula for shown in exhibit.show]
    if exhibit.loops:
        return (
            ""
            if exhibit.continuous
            else keys.of_loops(exhibit.loops, formulas).get(exhibit.loops[0].variable, "")
        )
    tables = (keys.of_table(each.name) for each in formulas if isinstance(each, tree.Name))
    vectors = (keys.of_formula(each)[:1] for each in formulas if not _is_gathered_matrix(plan, each))
    return next(filter(None, [*tables, *(key for each in vectors for key in each)]), "")


def _is_gathered_matrix(plan: Plan, node: Node) -> bool:
    """The first index of such a matrix is the run, which gives the columns and not the rows."""
    return (
        isinstance(node, tree.Name)
        and plan.spec.owner(node.name) in plan.uses
        and plan.type_of(node.name).rank > 1
    )


def _counter(plan: Plan, exhibit: Exhibit) -> str:
    equations = (plan.spec.equations.get(getattr(shown.formula, "name", "")) for shown in exhibit.show)
    return next((each.loops[0].variable for each in equations if each and each.loops), "i")


def as_drawing(exhibit: Exhibit, series: Mapping[Shown, list[IndexedCells]]) -> Drawing:
    if len(exhibit.x) == len(exhibit.y):
        groups = [(series.get(x, []), series.get(y, [])) for x, y in zip(exhibit.x, exhibit.y, strict=True)]
    else:
        groups = [(series.get(x, []), series.get(y, [])) for x in exhibit.x for y in exhibit.y]
    pairs = [
        pair
        for xs, ys in groups
        for pair in (zip(xs, ys, strict=True) if len(xs) == len(ys) else [(x, y) for x in xs for y in ys])
    ]
    if not pairs:
        return Drawing(exhibit.title, [Panel([])])
    xs, ys = [x for x, _ in pairs], [y for _, y in pairs]
    named = ys if len({id(y) for y in ys}) > 1 or len({id(x) for x in xs}) == 1 else xs
    are_xs_labelled = len({x.display.about for x in xs}) > 1 and not any(y.display.about for y in ys)
    if are_xs_labelled or len({each.display for each in named}) == 1:
        named = xs
    curves = [
        _curve(exhibit, x, y, label if len(pairs) > 1 else None)
        for (x, y), label in zip(pairs, named, strict=True)
    ]
    axes = (axis_of(exhibit, "x", xs, exhibit.labels[0]), axis_of(exhibit, "y", ys, exhibit.labels[1]))
    return Drawing(
        exhibit.title,
        [Panel(curves, *axes, shapes=[each for pair in pairs for each in _point_labels(*pair)])],
    )


def _point_labels(x: IndexedCells, y: IndexedCells) -> list[Shape]:
    places = {index: (x.at(index), y.at(index)) for index in (*x.names, *y.names)}
    return [
        Shape("point", [(across, up)], y.names.get(index) or x.names[index], style="none")
        for index, (across, up) in places.items()
        if isinstance(across, float) and isinstance(up, float) and math.isfinite(across + up)
    ]


def _curve(exhibit: Exhibit, x: IndexedCells, y: IndexedCells, named: IndexedCells | None) -> Curve:
    is_level = not (x.cells and y.cells)
    indices = sorted(x.cells.keys() | y.cells.keys() if is_level else x.cells.keys() & y.cells.keys())
    if any(isinstance(each.at(index), complex) for each in (x, y) for index in indices):
        raise fault("a complex number cannot be plotted", exhibit.span, hint="plot re(…), im(…) or abs(…)")
    points = [[_coordinate(each.at(index)) for index in indices] for each in (x, y)]
    if any(abs(cell) > LARGEST_PLOTTED for cells in points for cell in cells):
        raise fault("a value is too large to be plotted", exhibit.span, hint="plot its logarithm")
    is_sampled = exhibit.continuous or exhibit.vary or len(indices) > _MOST_MARKED
    style = (
        y.style
        or x.style
        or ("dashed" if is_level else exhibit.style or ("line" if is_sampled else "marked"))
    )
    if not indices and style in ("points", "marked"):
        points = [[_coordinate(x.constant)], [_coordinate(y.constant)]]
    if style == "area" and indices and (points[0][0], points[1][0]) != (points[0][-1], points[1][-1]):
        points = _closed_to_axis(*points)
    curve = Curve(points[0], points[1], style=CURVE_STYLES[style])
    return replace(curve, label=named.display.about, symbol=named.display.symbol) if named else curve


def _closed_to_axis(xs: list[float], ys: list[float]) -> list[list[float]]:
    """An open curve is shaded down to y = 0, or across to x = 0 if it is y that runs evenly, as a depth does."""

    def unevenness(values: Sequence[float]) -> float:
        steps = [after - before for before, after in pairwise(values) if math.isfinite(after - before)]
        return sum(abs(step - sum(steps) / len(steps)) for step in steps) / (sum(map(abs, steps)) or 1)

    points = zip(xs, ys, strict=True)
    is_upright, closed = unevenness(ys) < unevenness(xs) - 1e-6, list[tuple[float, float]]()
    for is_known, group in groupby(points, lambda point: math.isfinite(sum(point))):
        if is_known:
            run = list(group)
            feet = [(0.0, y) if is_upright else (x, 0.0) for x, y in (run[-1], run[0])]
            closed += [*run, *feet, (math.nan, math.nan)]
    return [[x for x, _ in closed], [y for _, y in closed]]


def _coordinate(cell: Scalar | None) -> float:
    return math.nan if cell is None else as_float(cell)


def axis_of(exhibit: Exhibit, name: str, series: Sequence[IndexedCells], label: Prose) -> Axis:
    labels, symbols = ({getattr(each.display, part) for each in series} for part in ("about", "symbol"))
    unit = next((each.unit for each in series if each.unit), None)
    cells = [cell for each in series for cell in each.cells.values() if cell is not None]
    return Axis(
        label or (labels.pop() if len(labels) == 1 else NO_PROSE),
        symbols.pop() if len(symbols) == 1 else "",
        unit_text(unit),
        name in exhibit.log,
        name in exhibit.reverse,
        not unit_text(unit)
        and len(set(cells)) > 1
        and all(isinstance(cell, float) and cell.is_integer() for cell in cells),
    )
