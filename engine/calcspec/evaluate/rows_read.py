"""This module finds which rows of a catalogue a calculation has read, so that only those need be shown."""

from __future__ import annotations

from collections.abc import Iterator

from calcspec.evaluate.trace import Entry, Run
from calcspec.formula import tree
from calcspec.formula.tree import Node
from calcspec.formula.values import Array, Table, Value, as_table
from calcspec.plan.model import Plan, kept_with_plan

_MOST_CELLS = 4


def rows_read(entry: Entry) -> list[int] | None:
    """Returns the indices that were read of a keyed input table or of its column, or None if any row may have been read."""
    run, table = entry.run, entry.name.partition(".")[0]
    declared = run.plan.spec.inputs.get(table) if isinstance(run, Run) else None
    if not isinstance(run, Run) or declared is None or not declared.key or table not in run.entries:
        return None
    rows = _rows_in(run, table)
    return sorted(rows) if rows else None


def cells_read(column: Entry) -> dict[str, Value]:
    """Returns the cells of a catalogue's column in the rows that were read, by name, or nothing if they are many."""
    rows = rows_read(column) if isinstance(column.value, Array) else None
    if not rows or len(rows) > _MOST_CELLS or not isinstance(column.value, Array):
        return {}
    names, cells = column.row_names(), list(column.value.entries())
    return {names[row - 1]: cells[row - 1] for row in rows}


def _rows_in(run: Run, table: str) -> set[int] | None:
    if table in _read_whole(run.plan):
        return None
    key = run.plan.row_keys.of_table(table)
    rows = set(run.rows_read.get(key, ()))
    for entry in run.entries.values():
        # A choice is shown even if no step reads its row.
        if entry.name in run.plan.spec.inputs and run.plan.spec.inputs[entry.name].one_of == table:
            rows |= _indices_of(as_table(run.entries[table].value), key, entry.value)
    for used in (each for runs in run.uses.values() for each in runs):
        for passed in used.entries.values():
            if passed.origin == "passed" and passed.formula == tree.Name(table):
                is_keyed = isinstance(used, Run) and used.plan.row_keys.of_table(passed.name)
                if (
                    not isinstance(used, Run)
                    or not is_keyed
                    or (inner := _rows_in(used, passed.name)) is None
                ):
                    return None
                rows |= inner
    return rows


def _indices_of(table: Table, key: str, name: object) -> set[int]:
    column = table.columns[key.partition(".")[2]]
    return {index for index, each in zip(column.indices(), column.entries(), strict=True) if each == name}


@kept_with_plan
def _read_whole(plan: Plan) -> frozenset[str]:
    """Returns the inputs that some formula reads otherwise than by a row's name. Passing one on is not reading it."""
    return frozenset(name for node in _formulas(plan) for name in _whole_in(plan, node))


def _formulas(plan: Plan) -> Iterator[Node]:
    spec = plan.spec
    yield from spec.results or ()
    for equation in spec.equations.values():
        yield from equation.loops
        yield from (
            node
            for node in equation.nodes()
            if not (equation.use and isinstance(node, tree.Name) and "." not in node.name)
        )
    for claim in spec.claims:
        yield from filter(None, (claim.that, claim.when, *claim.loops))
    yield from (section.when for section in spec.sections if section.when)


def _whole_in(plan: Plan, node: Node) -> Iterator[str]:
    if isinstance(node, tree.Name):
        yield node.root
    elif isinstance(node, tree.Index) and isinstance(node.base, tree.Name) and is_text(plan, node.indices[0]):
        yield from (name for index in node.indices for name in _whole_in(plan, index))
    elif not (isinstance(node, tree.Given) and isinstance(node.target, tree.Name)):
        yield from (name for child in tree.children(node) for name in _whole_in(plan, child))


def is_text(plan: Plan, node: Node) -> bool:
    match node:
        case tree.Name():
            return plan.spec.owner(node.name) in plan.types and plan.type_of(node.name).kind == "text"
        case tree.Index(base=inner) | tree.Group(inner=inner) | tree.Conditional(then=inner):
            return is_text(plan, inner)
        case tree.Apply():
            result = plan.type_of(node.function.name).result
            return result is not None and result.kind == "text"
    return isinstance(node, tree.Text)
