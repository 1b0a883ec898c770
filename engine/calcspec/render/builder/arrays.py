"""This module writes the step of a vector, a matrix or a table: its formula once, one entry worked out, and its values."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from calcspec.diagnostics import CalcError
from calcspec.evaluate.trace import Entry, KernelRun, Run
from calcspec.formula import tree
from calcspec.formula.functions import called
from calcspec.formula.names import free_names
from calcspec.formula.tree import Loop, Node
from calcspec.formula.values import Array, Table, as_array, as_table
from calcspec.numbers import without_residue
from calcspec.render.builder.context import ReportContext
from calcspec.render.builder.formula_scope import FormulaScope, if_computable
from calcspec.render.builder.guards import shortened
from calcspec.render.builder.named_rows import named_matrix, named_table
from calcspec.render.builder.origins import is_copy, reads, taken_formula
from calcspec.render.builder.remarks import remarks
from calcspec.render.builder.steps import defined, result_of, scope_of, terms
from calcspec.render.builder.substitution import figures_box
from calcspec.render.builder.tables import (
    MOST_ROWS,
    ValueColumn,
    column_head,
    has_room_for_labels,
    index_series,
    omitted,
    series_of,
    tabulated,
    titled,
)
from calcspec.render.builder.working import branch_taken
from calcspec.render.document import Block, EquationBlock, ExplainedSymbol, Maths, Paragraph, Rich
from calcspec.render.maths.boxes import Box, Digits, Fence, Grid, Sign, Words
from calcspec.render.maths.breaking import LINE_WIDTH, arrange
from calcspec.render.maths.layout import relation_sign
from calcspec.render.maths.rows import EQUALS, INDENT, SPACE, joined, row, scripted
from calcspec.render.maths.symbols import number_box, symbol_box, unit_box
from calcspec.render.maths.widths import width
from calcspec.units import PURE

_LARGEST_GRID = 12
_MOST_COLUMNS = 12
_MOST_SUPPORT = 6
_ROOM_FOR_NAME = 8.0


def array_blocks(report: ReportContext, entry: Entry, values: Sequence[Block]) -> list[Block]:
    """`values` show the entries, or say where they are."""
    blocks, nodes = _formula(report, entry)
    if is_literal(entry):
        return blocks
    return [*blocks, *report.where(terms(report, [entry], nodes)), *values]


def table_blocks(report: ReportContext, columns: Sequence[Entry]) -> list[Block]:
    """Returns the blocks for a table that is computed by columns."""
    blocks: list[Block] = []
    nodes: list[Node] = []
    for column in columns:
        if is_copied(report, column):
            continue
        own, named = _formula(report, column, with_range=not blocks)
        blocks += [each for each in own if not (isinstance(each, Paragraph) and each in blocks)]
        nodes += named
    # Where the table's head has no room for the meanings of its columns, they are listed with the other symbols.
    unlabelled = () if has_room_for_labels(len(columns)) else filter(report.titles.of, columns)
    meanings = [
        ExplainedSymbol(report.symbol(column), (report.titles.of(column),), "") for column in unlabelled
    ]
    copied = [formula for each in columns if is_copied(report, each) and (formula := taken_formula(each))]
    sources = report.named_in(columns[0].run_of_formula, copied, frozenset())
    places = report.listed(
        report.places.links_to(each.path for each in sources if each.type.rank and each not in columns)
    )
    is_tabulated = all(map(report.tiers.is_tabulated, columns))
    return [
        *blocks,
        *report.where([*meanings, *terms(report, columns, nodes)]),
        *([report.remark("columns_copied" if blocks else "table_copied", places=places)] if places else []),
        *([] if is_tabulated and blocks else vector_table(report, columns, True)),
    ]


def is_copied(report: ReportContext, column: Entry) -> bool:
    """Returns whether a column only repeats the cells of another table, row for row."""
    formula, loops = taken_formula(column), column.equation.loops if column.equation else ()
    is_by_row = isinstance(formula, tree.Index) and formula.indices == tuple(
        tree.Name(each.variable) for each in loops
    )
    return is_by_row and report.only is None


def titled_values(report: ReportContext, entry: Entry) -> list[Block]:
    return titled(value_blocks(report, entry), report.titles.of(entry) or entry.name)


def columns_of(table: Entry) -> list[Entry]:
    """The trace has no entries for the columns of a kernel's input, so those are made here."""
    run, columns = table.run, []
    for column, values in as_table(table.value).columns.items():
        name = f"{table.name}.{column}"
        if isinstance(run, KernelRun) and table.origin != "kernel":
            declared = run.plan.inputs[table.name.removeprefix("inputs.")].columns[column]
            found = table.type.members[column]
            columns.append(Entry(run.path + name, name, run, "column", values, found, declared.display))
        elif name in run.entries:
            columns.append(run.entries[name])
    return [
        column for column in columns if any(cell is not None for cell in as_array(column.value).entries())
    ]


def value_blocks(report: ReportContext, entry: Entry, most: int = MOST_ROWS) -> list[Block]:
    """Returns the blocks that show every entry of an array or a table."""
    if isinstance(entry.value, Table):
        return vector_table(report, columns_of(entry), True, most)
    if entry.unit.entries:
        return _with_units(report, entry)
    if as_array(entry.value).data.ndim == 1:
        return vector_table(report, [entry], False, most)
    return named_matrix(report, entry, most) or _matrix(report, entry, most)


def vector_table(
    report: ReportContext, entries: Sequence[Entry], labels: bool, most: int = MOST_ROWS
) -> list[Block]:
    if not entries:
        return [report.remark("no_rows")]
    loops = next((entry.equation.loops for entry in entries if entry.equation and entry.equation.loops), ())
    head: Rich = (Maths(symbol_box(loops[0].variable)),) if loops else (report.words["head_row"],)
    labels = labels and has_room_for_labels(len(entries))
    columns = [series_of(report, entry, labels) for entry in entries]
    if named := named_table(report, entries, columns, most):
        return named
    first = [index_series(head, as_array(entries[0].value).indices())]
    if names := _row_names(report, entries, loops):
        first = [*first, ValueColumn((report.words["head_row_name"],), names)]
    return tabulated(report, [*first, *columns], most=most)


def _row_names(report: ReportContext, entries: Sequence[Entry], loops: Sequence[Loop]) -> list[str]:
    """The result is empty if the rows have no names, or if the table's first column gives them already."""
    first, run = entries[0], entries[0].run
    if first.type.kind == "text" or first.origin == "column" or not isinstance(run, Run):
        return []
    if not loops or not first.equation or len(as_array(first.value)) > MOST_ROWS:
        return []
    nodes, variable = [loops[0], *first.equation.nodes()], loops[0].variable
    names = [
        report.titles.words_of_rows(run, nodes, {variable: float(at)}).get(variable, "")
        for at in as_array(first.value).indices()
    ]
    return names if all(names) else []


def is_literal(entry: Entry) -> bool:
    """A formula such as [1, 2, 3] needs no table."""
    formula = taken_formula(entry)
    return isinstance(formula, tree.ArrayLiteral) and is_copy(formula) and not entry.operands


def have_same_rows(one: Entry, other: Entry) -> bool:
    is_as_long = as_array(one.value).indices() == as_array(other.value).indices()
    return is_as_long and one.row_names() == other.row_names()


def range_box(scope: FormulaScope, loop: Loop, is_continuous: bool = False, key: str = "") -> Box:
    """With the `key` that names its indices, the ends of a counted range are names: `i = C1, …, C4`."""
    key = key or (
        scope.run.plan.row_keys.of_loops([loop], ()).get(loop.variable, "") if loop.over_rows else ""
    )
    with suppress(CalcError):
        if key and not reads(loop, scope.local):
            low, high = (scope.run.scope.row_name(key, scope.whole(end)) for end in (loop.low, loop.high))
            if low and high:
                low, high = scope.report.titles.row_labels(scope.run, (low, high))
                return extent_box(loop.variable, Words(low), Words(high), False, scope.report.lang)
    ends = (scope.box(end if is_continuous else _counted(scope, end)) for end in (loop.low, loop.high))
    return extent_box(loop.variable, next(ends), next(ends), is_continuous, scope.report.lang)


def _counted(scope: FormulaScope, end: Node) -> Node:
    """An end that counts rows, or whose step is only among the listings, prints as its number."""

    def is_unshown(entry: Entry | None) -> bool:
        is_listed = bool(entry and entry.equation and entry.equation.tier == "listing")
        return entry is not None and (is_listed or scope.report.tiers.is_minor(entry))

    counts = any(called(part).counts or is_unshown(scope.entry(part)) for part in tree.walk(end))
    if counts and not reads(end, scope.local):
        with if_computable:
            value = scope.value(end)
            return tree.Number(f"{value:.0f}", value) if isinstance(value, float) and value >= 0 else end
    return end


def extent_box(variable: str, low: Box, high: Box, is_continuous: bool, lang: str) -> Box:
    """Typesets a range as `i = 1, …, n` or `0 ≤ z ≤ h`."""
    if is_continuous:
        return joined([low, symbol_box(variable), high], relation_sign("<=", lang))
    is_pair = isinstance(low, Digits) and low.text.isdigit() and high == Digits(str(int(low.text) + 1))
    # A name such as "left wall, top" has a comma of its own.
    has_comma = any(isinstance(end, Words) and "," in end.text for end in (low, high))
    ends = [low, high] if is_pair else [low, Sign("…"), high]
    return row(symbol_box(variable), EQUALS, joined(ends, Sign(";" if has_comma else ",", "comma")))


def _formula(report: ReportContext, entry: Entry, with_range: bool = True) -> tuple[list[Block], list[Node]]:
    """Returns the blocks, and the formulas whose names they hold."""
    equation, scope = entry.equation, scope_of(report, entry)
    assert equation
    left, after, keys = report.symbol(entry), None, scope.run.plan.row_keys.of_equation(equation)
    if equation.loops:
        left = scripted(left, below=joined(symbol_box(loop.variable) for loop in equation.loops))
        ranges = (range_box(scope, loop, key=keys.get(loop.variable, "")) for loop in equation.loops)
        after = row(INDENT, Fence(joined(ranges, Sign(";", "comma"))))
    blocks, branches = defined(report, entry, left, after if with_range else None)
    nodes = [node for branch in branches for node in branch.nodes()]
    with if_computable:
        blocks += _example(report, entry, scope) if isinstance(entry.value, Array) else []
    ends = [
        _counted(scope, end)
        for loop in equation.loops
        if loop.variable not in keys
        for end in (loop.low, loop.high)
    ]
    return [*blocks, *remarks(report, entry, branches)], [*nodes, *ends]


def _example(report: ReportContext, entry: Entry, scope: FormulaScope) -> list[Block]:
    """Returns the entry that governs a check, or else the largest, which is least likely to be a special case."""
    array = as_array(entry.value)
    equation = entry.equation
    assert equation
    if array.data.dtype.kind not in "fc" or not array.data.any() or not (entry.operands or equation.loops):
        return []
    sizes = abs(array.data)
    sizes[sizes != sizes] = 0
    position = array.offsets_of_entry(int(sizes.argmax()))
    if len(governing := report.places.governing.entries.get(entry.path, ())) == array.data.ndim:
        position = array.offsets_of(governing)
    indices = array.indices_at(position)
    local = equation.locals_at(indices)
    scope = FormulaScope(report, scope.run, local, position=position[len(local) :] or None)
    branch, _ = branch_taken(scope.at(None), equation.branches)
    formula = branch.formula if branch.left is None else entry.root and entry.root.solution
    formula = formula and shortened(scope.at(None), formula)[0]
    if isinstance(formula, tree.ArrayLiteral) and entry.unit.entries:
        return []
    if formula is None or is_copy(formula) or (branch.left and len(entry.branches) > 1):
        return []
    if (
        not entry.unit.factors
        and all(name.name in local for name in free_names(formula))
        and _are_whole(array)
    ):
        return []
    sides, support = result_of(report, entry, scope, formula, array.data.item(position))
    if len(sides) < 2:
        return []
    names = [report.titles.row_labels(entry.run, entry.row_names(axis)) for axis in range(len(indices))]
    places = zip(names, position, indices, strict=True)
    left = scripted(
        report.symbol(entry),
        below=joined(Words(named[at]) if named else number_box(str(index)) for named, at, index in places),
    )
    return [EquationBlock(arrange(left, sides)), *(support if len(support) <= _MOST_SUPPORT else ())]


def _are_whole(array: Array) -> bool:
    """Returns whether all entries are whole, like the numbers of joints and members, which need no arithmetic shown."""
    return all(isinstance(value, float) and value.is_integer() for value in array.entries())


def _with_units(report: ReportContext, entry: Entry) -> list[Block]:
    """An array of mixed units has a unit on each entry. One that is too wide is written row by row."""
    data = as_array(entry.value).data

    def cell(*position: int) -> Box:
        unit = entry.unit.at(position)
        return figures_box(report.values.figures_like(entry, data.item(position), unit), unit)

    rows = [
        [cell(i, j) for j in range(data.shape[1])] if data.ndim == 2 else [cell(i)] for i in range(len(data))
    ]
    grid = Fence(Grid(tuple(map(tuple, rows))), "[", "]")
    if width(grid) < LINE_WIDTH - _ROOM_FOR_NAME:
        return [EquationBlock(arrange(report.symbol(entry), [grid]))]
    lines = []
    for i, cells in enumerate(rows, 1):
        places = ([number_box(str(i)), number_box(str(j))] for j in range(1, len(cells) + 1))
        named = [
            row(scripted(report.symbol(entry), below=joined(at)), EQUALS, each)
            for at, each in zip(places, cells, strict=True)
        ]
        parts = [part for each in named for part in (report.words["comma"], Maths(each))]
        lines.append(Paragraph(tuple(parts[1:])))
    return [*lines]


def _matrix(report: ReportContext, entry: Entry, most: int) -> list[Block]:
    array = as_array(entry.value)
    rows, count = array.data.shape
    if 0 < rows <= _LARGEST_GRID and 0 < count <= _LARGEST_GRID and array.data.dtype.kind in "fc":
        cells = [
            Words("—")
            if value is None
            else figures_box(report.values.figures_like(entry, value, entry.unit), PURE)
            for value in without_residue(list(array.entries()), entry.path in report.values.stated)
        ]
        grid: Box = Fence(
            Grid(tuple(tuple(cells[at : at + count]) for at in range(0, len(cells), count))), "[", "]"
        )
        if width(grid) < LINE_WIDTH - _ROOM_FOR_NAME:
            grid = row(grid, SPACE, unit_box(entry.unit)) if entry.unit.factors else grid
            return [EquationBlock(arrange(report.symbol(entry), [grid]))]
    loops = entry.equation.loops if entry.equation else ()
    down = symbol_box(loops[0].variable if loops else "i")
    columns = [index_series((Maths(down),), array.indices())]
    for place, index in enumerate(array.indices(1)[:_MOST_COLUMNS]):
        symbol = scripted(report.symbol(entry), below=joined([down, number_box(str(index))]))
        column = series_of(report, entry, values=array.data[:, place].tolist())
        columns.append(column._replace(head=column_head("", symbol, entry.unit)))
    return [*tabulated(report, columns, most=most), *omitted(report, "columns_omitted", _MOST_COLUMNS, count)]
