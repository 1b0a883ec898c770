"""This module names a point of a range, or an entry of an array, for a reader: "D+L" or "No. 2", and never "i = 2"."""

from __future__ import annotations

from collections.abc import Sequence

from calcspec.evaluate.row_labels import entry_names, names_at
from calcspec.evaluate.trace import Run
from calcspec.formula import tree
from calcspec.formula.evaluator import Locals
from calcspec.formula.tree import Node
from calcspec.formula.values import as_float
from calcspec.render.builder.context import ReportContext
from calcspec.render.builder.row_titles import arrays_in


def variable_names(
    report: ReportContext, run: Run, loops: Sequence[tree.Loop], nodes: Sequence[Node], local: Locals
) -> dict[str, str]:
    """Returns the name of the row that each variable stands at, for those that have one. A key is the best name."""
    keyed = names_at(run.scope, run.plan.row_keys.of_loops(loops, nodes), local)
    return report.titles.words_of_rows(run, nodes, local) | report.titles.labelled_names(run, keyed)


def point_name(
    report: ReportContext, run: Run, loops: Sequence[tree.Loop], nodes: Sequence[Node], local: Locals
) -> tuple[str, bool]:
    """Returns the name of a point of counted ranges, and whether it is more than a number."""
    names = variable_names(report, run, loops, nodes, local)
    numbers = [round(as_float(at)) for variable, at in local.items() if variable not in names]
    parts = [*(names[variable] for variable in local if variable in names), _numbered(report, numbers)]
    return report.words["comma"].join(filter(None, parts)), bool(names)


def entry_name(report: ReportContext, run: Run, node: Node, indices: Sequence[int]) -> str:
    """Returns the name of one entry of the array that `node` gives."""
    if keyed := entry_names(run.scope, node, indices):
        return report.words["comma"].join(report.titles.row_labels(run, keyed))
    local = {f"#{axis}": float(at) for axis, at in enumerate(indices)}
    picks = [tree.Index(each, tuple(map(tree.Name, local))) for each in arrays_in(run.plan, node)]
    return point_name(report, run, (), picks, local)[0]


def _numbered(report: ReportContext, numbers: Sequence[int]) -> str:
    return report.say("row_numbers", numbers=", ".join(map(str, numbers))) if numbers else ""
