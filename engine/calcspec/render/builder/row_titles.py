"""This module finds names for the runs of a `use` with `for`, and for the points of a check, in place of their indices."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence

from calcspec.evaluate.trace import Entry, Run
from calcspec.formula import tree
from calcspec.formula.evaluator import Locals
from calcspec.formula.functions import called
from calcspec.formula.names import free_names
from calcspec.formula.tree import Node
from calcspec.formula.values import Array, as_array, as_float
from calcspec.plan.model import Plan
from calcspec.plan.row_keys import is_entrywise
from calcspec.render.builder.origins import is_copy, taken_formula

_MOST_WORDS = 2
_DEEPEST = 40


def words_of_rows(
    run: Run, nodes: Iterable[Node], local: Locals, text_of: Callable[[Entry, str], str]
) -> dict[str, list[str]]:
    """For tables without a key, this gives the first words of the row that each variable picks.

    It picks a row in `loads.w[i]`, and also in `M[i]` if `M` was computed row by row from that table.
    """
    found: dict[str, list[str]] = {}
    nodes = list(nodes)
    for variable, value in local.items():
        at = round(as_float(value))
        for table in _tables(run.plan, nodes, variable, 0):
            columns = (each for each in _naming_columns(run, table) if at in as_array(each.value).indices())
            cells = ((each, as_array(each.value).pick([at], each.name)) for each in columns)
            if words := [text_of(each, cell) for each, cell in cells if isinstance(cell, str) and cell]:
                found[variable] = words
                break
    return found


def arrays_in(plan: Plan, node: Node) -> list[tree.Name]:
    """Returns the arrays whose rows are those of `node`. There are none unless it works entry by entry."""
    for part in tree.walk(node):
        if isinstance(part, tree.Index | tree.Reduce | tree.ArrayLiteral | tree.Apply | tree.Rows):
            return []
        if isinstance(part, tree.Product) and "@" in part.operators:
            return []
        if isinstance(part, tree.Call) and not is_entrywise(part):
            return []
    known = (each for each in free_names(node) if plan.spec.owner(each.name) in plan.types)
    return [each for each in known if plan.type_of(each.name).rank]


def _tables(plan: Plan, nodes: Iterable[Node], variable: str, depth: int) -> Iterator[str]:
    """Yields the tables whose rows a variable counts, the nearest first."""
    for part in (part for node in nodes for part in tree.walk(node)):
        match part:
            case tree.Index(base=tree.Name(name=name)) if tree.Name(variable) in part.indices:
                yield from _tables_along(plan, name, part.indices.index(tree.Name(variable)), depth + 1)
            case tree.Loop(high=tree.Call(arguments=(tree.Name(name=table),)) as end) if called(end).counts:
                yield from [table.partition(".")[0]] * (part.variable == variable)


def _tables_along(plan: Plan, name: str, axis: int, depth: int) -> Sequence[str]:
    memo: dict[tuple[str, int], Sequence[str]] = plan.memo[__name__]
    if (name, axis) not in memo and depth < _DEEPEST:
        table = name.rpartition(".")[0]
        # A vector may read its own earlier entries, and must then find nothing more.
        found = memo[name, axis] = [table] if table else []
        equation = plan.spec.equations.get(name) or plan.spec.equations.get(plan.spec.owner(name))
        further: Iterable[str] = ()
        if equation and axis < len(equation.loops):
            further = _tables(plan, equation.nodes(), equation.loops[axis].variable, depth)
        elif equation and not equation.bound and len(equation.branches) == 1:
            arrays = arrays_in(plan, equation.branches[0].formula)
            further = (each for array in arrays for each in _tables_along(plan, array.name, axis, depth + 1))
        memo[name, axis] = list(dict.fromkeys([*found, *further]))
    return memo.get((name, axis), ())


def _naming_columns(run: Run, table: str) -> list[Entry]:
    """Returns as many leading columns of words as tell its rows apart. A computed word, such as a verdict, is no name."""
    columns = []
    for name in run.plan.types[table].members if table in run.plan.types else ():
        column = run.entries.get(f"{table}.{name}")
        formula = taken_formula(column) if column else None
        if not column or column.type.kind != "text" or not isinstance(column.value, Array):
            break
        if column.origin == "column" or (formula and is_copy(formula)):
            columns.append(column)
    words = list(as_array(columns[0].value).entries()) if columns else []
    return columns[: 1 if len(set(words)) == len(words) else _MOST_WORDS]
