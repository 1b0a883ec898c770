"""This module writes the step of a table that is joined from rows: each cell's formula stands beside its value."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from calcspec.evaluate.trace import Entry
from calcspec.formula import tree
from calcspec.formula.tree import Node
from calcspec.formula.values import as_array, as_table
from calcspec.numbers import NOTHING, figures, number_text
from calcspec.render.builder.arrays import columns_of, range_box
from calcspec.render.builder.context import ReportContext
from calcspec.render.builder.expansion import Decision, points_of
from calcspec.render.builder.formula_scope import FormulaScope
from calcspec.render.builder.guards import is_sign_test
from calcspec.render.builder.origins import is_copy, reads
from calcspec.render.builder.ports import port_of, ports_of
from calcspec.render.builder.substitution import figures_box
from calcspec.render.builder.tables import (
    GAP,
    ValueColumn,
    column_head,
    has_room_for_labels,
    head_of,
    index_series,
    series_of,
    tabulated,
    text_table,
)
from calcspec.render.builder.value_texts import labelled
from calcspec.render.builder.working import decided, word_box
from calcspec.render.document import Block, Maths, Paragraph, Rich, TableBlock
from calcspec.render.fitting import fit_table
from calcspec.render.maths.rows import EQUALS, row
from calcspec.render.maths.symbols import symbol_box
from calcspec.units import PURE

_MOST_LISTED = 5
_NARROWEST_PAGE = 48.0
"""The width is in ems of a table's type."""


class _JoinedPart(NamedTuple):
    """This is a row, a range of rows or a table, and the places that it takes, counted from 0."""

    node: Node
    places: range


def joined_blocks(
    scope: FormulaScope, entry: Entry, formula: tree.Rows, is_brief: bool = False
) -> list[Block]:
    """If `is_brief`, it is one table, in which a long range of rows takes one line."""
    report, scope = scope.report, scope.in_text()
    parts = list(_parts(scope, formula))
    written = {name for part in parts for name in _names(scope, part.node)}
    order = list(ports_of(entry, entry.name))
    columns = [column for column in columns_of(entry) if _name(column) in written]
    # The columns that are passed on take the order of their input, and any other keeps its place.
    passed = iter(
        sorted((each for each in columns if _name(each) in order), key=lambda each: order.index(_name(each)))
    )
    columns = [next(passed) if _name(each) in order else each for each in columns]
    single = {
        part.places[0]: part.node
        for part in parts
        if isinstance(part.node, tree.Row) and part.places and not part.node.loops
    }
    labels = has_room_for_labels(len(columns))
    numbers = index_series((report.words["head_row"],), range(1, len(as_table(entry.value)) + 1))

    def values(worked: dict[int, tree.Row]) -> list[Block]:
        series = (_worked(scope, column, worked, labels) for column in columns)
        return tabulated(report, [numbers, *series], keep=worked)

    if is_brief:
        return _in_one_table(scope, [part for part in parts if part.places], columns, labels)
    blocks = values(single)
    if isinstance(blocks[0], TableBlock) and len(fit_table(blocks[0], _NARROWEST_PAGE)) > 1:
        blocks = values(single := {})
    apart = [part for part in parts if part.places and part.places[0] not in single]
    return [
        *_formulas(scope, apart if len(as_table(entry.value)) else parts, columns, labels),
        *blocks,
        *_remarks(scope, parts, with_reasons=not entry.equation or entry.equation.tier != "appendix"),
    ]


def _parts(scope: FormulaScope, formula: tree.Rows) -> Iterator[_JoinedPart]:
    start = 0
    for node in formula.parts:
        if isinstance(node, tree.Row):
            points = map(scope.inside, points_of(scope, node.loops))
            count = sum(not node.condition or bool(point.whole(node.condition)) for point in points)
        else:
            count = len(as_table(scope.whole(node)))
        yield _JoinedPart(node, range(start, start + count))
        start += count


def _names(scope: FormulaScope, node: Node) -> Sequence[str]:
    return node.names if isinstance(node, tree.Row) else list(as_table(scope.whole(node)).columns)


def _name(column: Entry) -> str:
    return column.name.rpartition(".")[2]


def _formulas(
    scope: FormulaScope, parts: Sequence[_JoinedPart], columns: Sequence[Entry], labels: bool
) -> list[Block]:
    """Shows the formulas of the rows that have a `for`, or whose formulas would make the table of values too wide."""
    report, lines = scope.report, list[list[Rich]]()
    for node, places in parts:
        if isinstance(node, tree.Row):
            inner, cells = _inside(scope, node), dict(zip(node.names, node.cells, strict=True))
            formulas = [_formula_cell(inner, column, cells.get(_name(column))) for column in columns]
            lines.append([(_numbers(places) or NOTHING,), _extent(inner, node), *formulas])
    heads = [head_of(report, column, labels, PURE) for column in columns]
    return [text_table(report, ["row", "rows", *heads], lines, "rc" + "c" * len(heads))] if lines else []


def _in_one_table(
    scope: FormulaScope, parts: Sequence[_JoinedPart], columns: Sequence[Entry], labels: bool
) -> list[Block]:
    """Shows each cell's formula with its values. Joints and members go by their numbers alone."""
    report, lines, ranges = scope.report, list[list[Rich]](), defaultdict[Rich, list[int]](list)
    for node, places in parts:
        if isinstance(node, tree.Row):
            inner, cells = _inside(scope, node), _printed_cells(report, columns, node)
            # A few rows have a line each, and the first of them has the formulas.
            runs = [places] if len(places) > _MOST_LISTED else [range(at, at + 1) for at in places]
            for run in runs:
                lines.append([(_numbers(run),)])
                for column in columns:
                    formula = cells.get(_name(column))
                    shown = _formula_cell(inner, column, formula)
                    if _name(column) in node.names and _has_values_to_show(column, formula):
                        shown = shown if run is runs[0] else ()
                        shown = (*shown, " = " * bool(shown) + _values(column, run))
                    lines[-1].append(shown)
            if _reads_its_range(node, cells.values()):
                ranges[_extent(inner, node)] += places
    heads = [_head_as_passed(report, column, labels) for column in columns]
    table = [text_table(report, ["row", *heads], lines, "r" + "c" * len(heads))] if lines else []
    return [*table, *_about_rows(report, ranges), *_remarks(scope, parts, with_reasons=False)]


def _head_as_passed(report: ReportContext, column: Entry, labels: bool) -> Rich:
    """A quantity goes by the symbol that the kernel has for it."""
    port = port_of(column)
    if not port or port.kind != "number":
        return head_of(report, column, labels, column.unit)
    symbol = symbol_box(port.display.symbol or _name(column))
    return column_head(report.titles.of(column) if labels else "", symbol, column.unit)


def printed_formulas(report: ReportContext, entry: Entry, formula: tree.Rows) -> Iterator[Node]:
    """Returns the formulas that the brief form of a table prints."""
    columns = columns_of(entry)
    for node in formula.parts:
        if isinstance(node, tree.Row):
            cells = tuple(_printed_cells(report, columns, node).values())
            loops = node.loops if _reads_its_range(node, cells) else ()
            yield replace(node, cells=cells, loops=loops, condition=None)
        else:
            yield node


def _printed_cells(report: ReportContext, columns: Sequence[Entry], node: tree.Row) -> dict[str, Node]:
    ports = ((_name(column), port_of(column)) for column in columns if report.detail != "full")
    numbered = {name for name, port in ports if port and port.kind == "integer"}
    return {name: cell for name, cell in zip(node.names, node.cells, strict=True) if name not in numbered}


def _inside(scope: FormulaScope, node: tree.Row) -> FormulaScope:
    return scope.inside({**scope.local, **dict.fromkeys(loop.variable for loop in node.loops)})


def _extent(scope: FormulaScope, node: tree.Row) -> Rich:
    extent = [range_box(scope, loop) for loop in node.loops]
    if node.condition and _reads_its_range(node, [node.condition]):
        extent.append(scope.box(node.condition))
    return scope.report.listed(map(Maths, extent))


def _reads_its_range(node: tree.Row, formulas: Iterable[Node]) -> bool:
    return any(reads(formula, [loop.variable for loop in node.loops]) for formula in formulas)


def _formula_cell(scope: FormulaScope, column: Entry, formula: Node | None) -> Rich:
    if isinstance(formula, tree.Text):
        return (str(labelled(column, formula.value, scope.report.lang)),)
    return (Maths(scope.box(formula)),) if formula else ()


def _has_values_to_show(column: Entry, formula: Node | None) -> bool:
    return column.type.kind == "number" and not (formula and isinstance(_core(formula), tree.Number))


def _values(column: Entry, places: range) -> str:
    """Returns one value if they are all equal, and the ends of a long run."""
    values = as_array(column.value).data[places.start : places.stop].tolist()
    values = values[:1] if len(set(values)) == 1 else values
    ends = [*values[:2], None, values[-1]] if values[1:] else values
    return "; ".join(
        GAP if each is None else number_text(figures(column.unit.from_si(each))) for each in ends
    )


def _worked(scope: FormulaScope, column: Entry, rows: dict[int, tree.Row], labels: bool) -> ValueColumn:
    """A cell that is not a literal shows its formula before its value."""
    series = series_of(scope.report, column, labels)
    cells, values = list(series.values), list(as_array(column.value).entries())
    for place, node in rows.items():
        formula, value = dict(zip(node.names, node.cells, strict=True)).get(_name(column)), values[place]
        if formula is None or value is None or (is_copy(formula) and not scope.entry(_core(formula))):
            continue
        if isinstance(value, str | bool):
            result = word_box(scope, column.name, value)
        else:
            result = figures_box(scope.figures(_core(formula), value, column.unit), PURE)
        cells[place] = (Maths(row(scope.box(formula), EQUALS, result)),)
    return series._replace(values=cells, given=len(rows) == len(cells))


def _remarks(scope: FormulaScope, parts: Sequence[_JoinedPart], with_reasons: bool) -> Iterator[Paragraph]:
    """Says which rows come from another table, and why a row with a `when` is there."""
    report = scope.report
    said: dict[Rich, list[int]] = defaultdict(list)
    for node, places in parts:
        if not isinstance(node, tree.Row):
            if places:
                said[report.rich("rows_of", table=Maths(scope.box(node)))] += places
        elif with_reasons and node.condition and not node.loops and not is_sign_test(node.condition):
            for reason in decided([Decision(scope, node.condition, True)], "row_since") if places else ():
                said[reason.content] += places
    return _about_rows(report, said)


def _about_rows(report: ReportContext, said: Mapping[Rich, Sequence[int]]) -> Iterator[Paragraph]:
    for text, taken in said.items():
        label = report.say("row_numbers", numbers=_numbers(taken))
        yield report.remark("labelled", label=label, text=text)


def _numbers(places: Sequence[int]) -> str:
    """Returns `1–3, 7` for the places 0, 1, 2 and 6."""
    stretches = (
        [place + 1 for _, place in stretch]
        for _, stretch in groupby(enumerate(places), key=lambda each: each[1] - each[0])
    )
    return ", ".join(f"{each[0]}–{each[-1]}" if each[1:] else str(each[0]) for each in stretches)


def _core(node: Node) -> Node:
    node = tree.ungrouped(node)
    return _core(node.operand) if isinstance(node, tree.Negate) else node
