"""This module finds the order of a run's steps: by section, and each after what it depends on."""

from __future__ import annotations

from collections.abc import Iterator

from calcspec.evaluate.trace import Run
from calcspec.plan.model import Plan


def steps_by_section(run: Run) -> list[list[str]]:
    """Returns the names of the steps in each section. A step that an earlier section needs moves there."""
    plan = run.plan
    evaluated = {step_of(name) for name in plan.order if name in run.entries or name in run.uses}
    overridden = {name for name, entry in run.entries.items() if entry.origin in ("given", "passed")}
    state = evaluated, overridden & plan.spec.equations.keys(), run.absent
    last = plan.memo[__name__].get("order")
    if not last or last[0] != state:
        last = plan.memo[__name__]["order"] = state, _ordered(plan, *state)
    sections: list[list[str]] = last[1]
    return sections


def _ordered(
    plan: Plan, evaluated: set[str], overridden: set[str], absent: frozenset[int]
) -> list[list[str]]:
    sections: list[list[str]] = [[] for _ in plan.spec.sections] or [[]]
    written: list[list[str]] = [[] for _ in sections]
    last = max(set(range(len(sections))) - absent, default=0)
    # An input's default formula belongs to no section, and waits until it is needed.
    for name in sorted(plan.order, key=lambda name: plan.spec.equations[name].section < 0):
        if step_of(name) in evaluated:
            place = plan.spec.equations[name].section
            written[last if place < 0 else place].append(step_of(name))
    groups, members = _groups(plan)
    seen: set[tuple[str, ...]] = set()
    done: set[str] = set()

    def needed(group: tuple[str, ...]) -> Iterator[str]:
        return (
            needed_step
            for step in group
            if step not in overridden
            for name in members[step]
            for operand in plan.graph.get(name, ())
            if (needed_step := step_of(operand)) in evaluated and needed_step not in done
        )

    for section, names in zip(sections, written, strict=True):
        # This uses a stack of its own, since a chain may be thousands of steps long.
        pending: list[tuple[tuple[str, ...], Iterator[str]]] = [((), iter(names))]
        while pending:
            name = next(pending[-1][1], "")
            if not name:
                section += [step for step in pending[-1][0] if step in evaluated and step not in done]
                done.update(pending.pop()[0])
            elif (group := groups.get(name, (name,))) not in seen:
                seen.add(group)
                pending.append((group, needed(group)))
    return sections


def step_of(name: str) -> str:
    """The columns of a table are one step, and so are the values of a used method."""
    return name.partition(".")[0]


def _groups(plan: Plan) -> tuple[dict[str, tuple[str, ...]], dict[str, list[str]]]:
    """Returns the steps that form a loop with each step, and the equations of each step."""
    members: dict[str, list[str]] = {}
    for name in plan.order:
        members.setdefault(step_of(name), []).append(name)
    groups: dict[str, tuple[str, ...]] = {}
    for name, cycle in plan.cycles.items():
        if step_of(name) not in groups:
            group = tuple(dict.fromkeys(map(step_of, cycle.members)))
            groups |= dict.fromkeys(group, group)
    return groups, members
