"""This module gives the type and the value of a table that is joined from tables and single rows."""

from __future__ import annotations

from dataclasses import replace

from calcspec.diagnostics import fault
from calcspec.formula import tree
from calcspec.formula.evaluator import Evaluator, Locals
from calcspec.formula.reductions import each_point
from calcspec.formula.type_matching import LocalTypes, TypeMatcher
from calcspec.formula.types import Type
from calcspec.formula.values import Array, Table, Value, as_table, require_size


def type_of_rows(checker: TypeMatcher, node: tree.Rows, local: LocalTypes) -> Type:
    columns: dict[str, list[tuple[tree.Node, Type]]] = {}
    for part in node.parts:
        if isinstance(part, tree.Row):
            inner = checker.bind(part.loops, local)
            if part.condition:
                checker.truth(part.condition, inner, single=True)
            for name, cell in zip(part.names, part.cells, strict=True):
                found = checker.ranked(cell, checker.operand(cell, inner), "a cell", 0)
                columns.setdefault(name, []).append((cell, found))
            continue
        found = checker.type_of(part, local)
        if found.kind != "table":
            hint = "list tables by name, and single rows as {column: formula, …}"
            raise fault(f"a table or a row is needed here, not {found.describe()}", part.span, hint=hint)
        for name, column in found.members.items():
            columns.setdefault(name, []).append(
                (part, checker.fresh() if column.all_zero else column.with_rank(0))
            )
    members = {}
    for name, cells in columns.items():
        shared = checker.alike(cells, f"the column `{name}` cannot hold both {{0}} and {{1}}")
        units = {found.unit for _, found in cells if found.unit}
        members[name] = replace(shared, rank=1, unit=units.pop() if len(units) == 1 else None)
    return Type("table", members=members)


def joined_rows(interpreter: Evaluator, node: tree.Rows, local: Locals) -> Table:
    """A column that some rows lack has empty cells there."""
    columns: dict[str, list[Value]] = {}
    count = 0

    def append(cells: dict[str, list[Value]], added: int) -> None:
        nonlocal count
        require_size(count + added)
        for name in {**columns, **cells}:
            columns.setdefault(name, [None] * count).extend(cells.get(name) or [None] * added)
        count += added

    for part in node.parts:
        if not isinstance(part, tree.Row):
            table = as_table(interpreter.value(part, local))
            append({name: list(column.entries()) for name, column in table.columns.items()}, len(table))
            continue
        append({name: [] for name in part.names}, 0)
        for at in each_point(interpreter, part.loops, local):
            if part.condition is None or interpreter.branch(part.condition, at):
                values = [[interpreter.branch(cell, at)] for cell in part.cells]
                append(dict(zip(part.names, values, strict=True)), 1)
    return Table({name: Array.of(cells) for name, cells in columns.items()})
