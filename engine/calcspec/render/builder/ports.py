"""This module describes a column of `rows` by the input to which its table is passed, since it has no description itself."""

from __future__ import annotations

from collections.abc import Mapping

from calcspec.evaluate.trace import Entry, KernelRun
from calcspec.formula import tree
from calcspec.plan.bindings import inputs_of
from calcspec.plan.model import Plan, kept_with_plan
from calcspec.spec.model import Input


def port_of(column: Entry) -> Input | None:
    table, _, name = column.name.rpartition(".")
    return ports_of(column, table).get(name) if table else None


def ports_of(entry: Entry, table: str) -> Mapping[str, Input]:
    """Returns the columns that are declared for a table of `entry`'s run."""
    run = entry.run
    if isinstance(run, KernelRun):
        return (run.plan.outputs.get(table) or run.plan.inputs[table.removeprefix("inputs.")]).columns
    return _passed_tables(run.plan).get(table, {})


def is_joined(plan: Plan, table: str) -> bool:
    equation = plan.spec.equations.get(table)
    return bool(equation and any(isinstance(branch.formula, tree.Rows) for branch in equation.branches))


@kept_with_plan
def _passed_tables(plan: Plan) -> dict[str, Mapping[str, Input]]:
    tables = {}
    for name, used in plan.uses.items():
        use = plan.spec.equations[name].use
        for key, formula in use.bindings.items() if use else ():
            columns = inputs_of(used)[key].columns
            pending, seen = [formula] if columns else [], set()
            while pending:
                node = pending.pop()
                if isinstance(node, tree.Rows):
                    pending += node.parts
                elif isinstance(node, tree.Name) and node.name not in seen and is_joined(plan, node.name):
                    seen.add(node.name)
                    pending += [branch.formula for branch in plan.spec.equations[node.name].branches]
                    tables[node.name] = columns
    return tables
