"""This module turns the scopes of a finished calculation into its trace."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from calcspec.diagnostics import CalcError
from calcspec.evaluate.awaited_inputs import awaited_in
from calcspec.evaluate.doubts import add_cautions, mark_doubts
from calcspec.evaluate.failures import Unavailable
from calcspec.evaluate.observations import Notes, Origin, TracedExhibit
from calcspec.evaluate.scope import Scope
from calcspec.evaluate.trace import Entry, KernelRun, Run, Trace, Verdict
from calcspec.evaluate.uses.runs import Runs
from calcspec.formula.evaluator import NO_LOCALS
from calcspec.formula.types import Type
from calcspec.formula.values import Array, Table, Value
from calcspec.plan.declarations import type_of_input
from calcspec.plan.model import Plan
from calcspec.spec.model import Equation, Supplied


def trace_of(scope: Scope, supplied: Mapping[str, Supplied], fills_prose: bool = True) -> Trace:
    tracer = _Tracer(supplied, fills_prose)
    top = tracer.run(scope, None)
    exhibits = (each for run in top.family() if isinstance(run, Run) for each in run.exhibits)
    holders: list[Entry | Verdict | TracedExhibit] = [*tracer.entries.values(), *tracer.verdicts, *exhibits]
    for holder in holders:
        holder.operands = tuple([path for path in holder.operands if path in tracer.entries])
    trace = Trace(top, supplied, tracer.entries, tracer.verdicts, not_made=tracer.not_made)
    mark_doubts(trace)
    return trace


def with_unfilled_prose(trace: Trace) -> Trace:
    """Returns the trace with its prose unfilled, since a workbook's words would keep old numbers when its inputs change."""
    if not any(plan.has_open_prose for plan in trace.plan.family()):
        return trace
    with trace.top.scope.guarded():
        unfilled = trace_of(trace.top.scope, trace.supplied, fills_prose=False)
    # A recomputation adds its cautions after the tracing, so the new trace lacks them.
    runs = {run.path: run for run in unfilled.top.family()}
    later = (each for each in trace.cautions if each.caution.key == "caution_digits_lost")
    add_cautions(unfilled, [each._replace(run=runs[each.run.path]) for each in later])
    return replace(
        unfilled,
        files=trace.files,
        asked=trace.asked,
        unused=trace.unused,
        case_figures=trace.case_figures,
        recomputed=trace.recomputed,
    )


def _retitled(shown: TracedExhibit, plan: Plan) -> TracedExhibit:
    exhibit = next(
        each for each in plan.spec.sections[shown.section].exhibits if each.span is shown.exhibit.span
    )
    if exhibit.title == shown.exhibit.title:
        return shown
    return replace(shown, exhibit=exhibit, make=lambda: replace(shown.content, title=exhibit.title))


class _Tracer:
    def __init__(self, supplied: Mapping[str, Supplied], fills_prose: bool) -> None:
        self.supplied, self.fills_prose = supplied, fills_prose
        self.entries: dict[str, Entry] = {}
        self.verdicts: list[Verdict] = []
        self.not_made: dict[str, tuple[str, ...]] = {}

    def add(self, entry: Entry, by_columns: bool = False) -> None:
        self.entries[entry.path] = entry.run.entries[entry.name] = entry
        if isinstance(entry.value, Table) and not by_columns:
            for name, column in entry.value.columns.items():
                found = entry.type.members[name]
                self.add(_entry_of(entry.run, f"{entry.name}.{name}", "column", column, found, (entry.path,)))

    def run(self, scope: Scope, parent: Run | None) -> Run:
        plan, inputs = scope.plan, scope.inputs
        local = getattr(inputs, "local", NO_LOCALS)
        run = Run(plan, scope.path, parent, local, scope, absent=frozenset(scope.findings.absent))
        run.rows_read = {key: frozenset(rows) for key, rows in scope.rows_read.items()}
        run.exhibits = scope.findings.exhibits
        if plan.has_open_prose:
            # A method whose prose has no values never loads this module.
            from calcspec.evaluate.prose_values import filled_plan, unfilled_plan

            run.plan, run.prose = filled_plan(scope) if self.fills_prose else (unfilled_plan(plan), None)
            plan, run.exhibits = run.plan, [_retitled(each, run.plan) for each in run.exhibits]
        claims = dict(zip(scope.plan.spec.claims, plan.spec.claims, strict=True))
        for name in (*plan.spec.inputs, *plan.order):
            if name not in scope.values or name not in scope.notes:
                continue
            equation = plan.spec.equations.get(name)
            if equation and equation.use:
                self.use(run, equation)
            else:
                self.add(
                    self.entry(run, name, scope.notes[name]), by_columns=bool(equation and equation.columns)
                )
        awaited = awaited_in(scope)
        self.not_made |= {run.path + name: inputs for name, inputs in awaited.items()}
        for judgement in scope.findings.judgements:
            claim, worst = claims[judgement.claim], judgement.worst
            operands = tuple(run.path + name for name in judgement.notes.reads)
            ok = worst.ok if worst else None
            verdict = Verdict(run.path + claim.name, claim, run, ok, judgement.points, worst, operands)
            verdict.accuracies = judgement.notes.accuracies
            if claim.kind in ("checks", "limits"):
                verdict.awaits = awaited.get(claim.name, ())
            if claim.kind != "warnings":
                run.verdicts.append(verdict)
            elif ok is False:
                run.warnings.append(verdict)
        self.verdicts += run.verdicts
        return run

    def entry(self, run: Run, name: str, notes: Notes) -> Entry:
        plan, use = run.plan, run.scope.inputs.use
        entry = _entry_of(run, name, notes.origin, run.scope.values[name], plan.types[name])
        entry.equation, entry.branches = plan.spec.equations.get(name), tuple(sorted(notes.branches))
        entry.root, entry.accuracies, entry.truncations = (
            notes.root,
            {**notes.accuracies},
            {**notes.truncations},
        )
        entry.operands = tuple([run.path + read for read in notes.reads if read != name])
        if notes.origin == "passed" and use and run.parent:
            entry.formula, entry.operands = (
                use.bindings[name],
                tuple(run.parent.path + read for read in notes.reads),
            )
        elif notes.origin == "given" and name in self.supplied:
            entry.source = self.supplied[name].source
        return entry

    def use(self, run: Run, equation: Equation) -> None:
        value = run.scope.values[equation.name]
        parts = value.parts if isinstance(value, Runs) else [value]
        made = tuple(
            self.run(part, run) if isinstance(part, Scope) else self.kernel(part, run) for part in parts
        )
        run.uses[equation.name] = made
        if not equation.loops:
            return
        read = (
            name
            for notes in run.scope.notes.values()
            for name in notes.reads
            if name.startswith(equation.name + ".")
        )
        inner = (
            f"{equation.name}.{name}"
            for each in made[:1]
            for name in each.entries
            if all(name in other.entries for other in made)
        )
        for name in dict.fromkeys([*inner, *read]):
            # Not every name can be gathered: a function, or vectors of different lengths.
            with suppress(KeyError, CalcError, Unavailable, AttributeError):
                found, gathered = run.plan.type_of(name), run.scope.member(name)
                if isinstance(gathered, Array):
                    operands = tuple(each.path + name.partition(".")[2] for each in made)
                    entry = _entry_of(run, name, "gathered", gathered, found, operands)
                    entry.equation = equation
                    self.add(entry)

    def kernel(self, call: Any, parent: Run) -> KernelRun:
        plan, bindings = call.plan, call.inputs
        run = KernelRun(plan, bindings.path, parent, bindings.local, call.solution)
        read: dict[str, None] = {}
        for name, (value, notes) in call.passed.items():
            operands = tuple(parent.path + each for each in notes.reads)
            found, display = type_of_input(plan.inputs[name]), plan.inputs[name].display
            entry = Entry(run.path + name, name, run, notes.origin, value, found, display, operands)
            entry.formula = bindings.use.bindings.get(name) if notes.origin == "passed" else None
            if name in call.outputs:
                # An output of the same name takes the path.
                entry.name = f"inputs.{name}"
                entry.path = run.path + entry.name
            self.add(entry, by_columns=True)
            read[entry.path] = None
        for name, value in call.outputs.items():
            self.add(_entry_of(run, name, "kernel", value, plan.types[name], tuple(read)))
        return run


def _entry_of(
    run: Run | KernelRun, name: str, origin: Origin, value: Value, found: Type, operands: tuple[str, ...] = ()
) -> Entry:
    return Entry(run.path + name, name, run, origin, value, found, run.plan.display_of(name), operands)
