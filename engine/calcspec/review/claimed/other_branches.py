"""This module makes room in a trace for the steps of a branch that their work took, and that the case does not."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

from calcspec.evaluate.trace import Entry, Run, Trace
from calcspec.formula import tree
from calcspec.formula.names import free_names
from calcspec.plan.model import closure, readers_of


def with_other_branches(trace: Trace, paths: Iterable[str]) -> Trace:
    """Each such step gets an entry without a value. A step that only lacks an input gets no entry."""
    entries = list(trace.entries.values())
    for path in sorted(set(paths) - trace.entries.keys()):
        run = trace.run_of(path)
        if not _is_off_the_branch(run, name := path.removeprefix(run.path)):
            continue
        plan, owner = run.plan, run.plan.spec.owner(name)
        operands = tuple(
            run.path + each for each in _operands(run, owner) if run.path + each in trace.entries
        )
        entry = Entry(path, name, run, "computed", None, plan.type_of(name), plan.display_of(name), operands)
        earlier = {*operands, *(run.path + each for each in plan.order[: plan.order.index(owner)])}
        entries.insert(
            max((at + 1 for at, each in enumerate(entries) if each.path in earlier), default=0), entry
        )
    return replace(trace, entries={each.path: each for each in entries})


def _is_off_the_branch(run: Run, name: str) -> bool:
    reason = run.scope.failed.get(run.plan.spec.owner(name))
    if reason is None or reason.missing or run.plan.spec.owner(name) not in run.plan.order:
        return False
    try:
        if run.plan.type_of(name).kind not in ("number", "text", "truth"):
            return False
    except KeyError:
        return False
    conditions = (scope.plan.spec.condition_of(section) for scope, section in reason.sections)
    return not any(isinstance(node, tree.Given) for each in conditions if each for node in tree.walk(each))


def _operands(run: Run, name: str) -> list[str]:
    """Returns what the step would read, and what decides whether the step is read."""
    graph, equations = run.plan.graph, run.plan.spec.equations
    unknown = {each: reads for each, reads in graph.items() if each not in run.entries}
    before = closure([name], unknown)
    readers = closure([name], {each: found for each, found in readers_of(graph).items() if each in unknown})
    deciding = (used.name for each in readers for node in _conditions(run, each) for used in free_names(node))
    later = run.plan.affected([name])
    return [
        each for each in dict.fromkeys([*before, *deciding]) if each not in later or each not in equations
    ]


def _conditions(run: Run, name: str) -> Iterator[tree.Node]:
    equation = run.plan.spec.equations[name]
    if when := run.plan.spec.condition_of(equation.section):
        yield when
    for branch in equation.branches:
        yield from [branch.when] if branch.when else []
        yield from (
            each.condition for each in tree.walk(branch.formula) if isinstance(each, tree.Conditional)
        )
