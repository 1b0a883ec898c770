"""This module gathers the cautions of a finished calculation, and follows each doubt to the claims that rest on it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from calcspec.cautions import Caution, quoting
from calcspec.diagnostics import CalcError
from calcspec.evaluate.failures import Unavailable
from calcspec.evaluate.scope import Scope
from calcspec.evaluate.trace import Entry, KernelRun, Raised, Run, Trace
from calcspec.formula.evaluator import NO_LOCALS
from calcspec.formula.names import free_names
from calcspec.formula.tree import Node, as_written
from calcspec.formula.values import Array
from calcspec.plan.model import closure, readers_of
from calcspec.prose import Prose
from calcspec.spec.model import Claim, Supplied


def mark_doubts(trace: Trace) -> None:
    """Fills `trace.cautions`, `trace.in_doubt` and each verdict's `doubts`."""
    raised: list[Raised] = []
    for run in trace.top.family():
        if isinstance(run, KernelRun):
            raised += (Raised(quoting("warning", text), run) for text in run.solution.warnings)
        else:
            raised += (Raised(each, run) for each in dict.fromkeys(_of_run(run, trace.supplied)))
            raised += (Raised(caution_of_claim(each.claim), run, each) for each in run.warnings)
    add_cautions(trace, raised)


def add_cautions(trace: Trace, raised: Sequence[Raised]) -> None:
    """Adds cautions, and marks the values and the claims that rest on each doubt among them."""
    trace.cautions += raised
    doubts = [each for each in raised if each.caution.level == "doubt"]
    readers = readers_of({path: _rests_on(entry) for path, entry in trace.entries.items()}) if doubts else {}
    for doubt in doubts:
        reached = set(closure(_origins(trace, doubt), readers))
        trace.in_doubt |= reached & trace.entries.keys()
        for verdict in trace.verdicts:
            is_whole_run = not doubt.caution.names and verdict.run is doubt.run
            if is_whole_run or verdict.path in doubt.paths or not reached.isdisjoint(verdict.operands):
                verdict.doubts += (doubt,)


def _origins(trace: Trace, doubt: Raised) -> list[str]:
    """Returns the values that a doubt is about: all those of its run if it names none, and every column if it names a table."""
    prefixes = tuple(f"{path}." for path in doubt.paths) or (doubt.run.path,)
    return [path for path in trace.entries if path in doubt.paths or path.startswith(prefixes)]


def _rests_on(entry: Entry) -> tuple[str, ...]:
    """Returns what the entry rests on: its operands, and whatever decided that its section applies."""
    run, equation = entry.run, entry.equation
    when = run.plan.spec.condition_of(equation.section) if equation and isinstance(run, Run) else None
    return (*entry.operands, *(run.path + each.name for each in (free_names(when) if when else ())))


def caution_of_claim(claim: Claim) -> Caution:
    text = claim.message or claim.display.about or Prose(as_written(claim.that))
    return quoting("doubt" if claim.doubts else "warning", text, claim.span).about(*claim.doubts)


def _of_run(run: Run, supplied: Mapping[str, Supplied]) -> Iterator[Caution]:
    scope = run.scope
    for name, given in supplied.items() if run.parent is None else ():
        yield from (each if each.names else each.about(name) for each in given.cautions)
    yield from planned_cautions(scope)
    yield from run.prose.cautions if run.prose else ()
    steps = ((name, notes) for name, notes in scope.notes.items() if name in scope.values)
    claims = ((each.claim.name, each.notes) for each in scope.findings.judgements)
    for name, notes in (*steps, *claims):
        yield from (each if each.names else each.about(name) for each in notes.cautions)


def planned_cautions(scope: Scope) -> Iterator[Caution]:
    """Yields the plan's cautions that concern this case, which are those about the steps and branches that it has computed."""
    if not scope.plan.cautions:
        return
    reached = {name: notes for name, notes in scope.notes.items() if notes.origin not in ("given", "passed")}
    reached |= {each.claim.name: each.notes for each in scope.findings.judgements if each.points}
    for caution, when, branch in scope.plan.cautions:
        notes = next((reached[name] for name in caution.names if name in reached), None)
        is_reached = (notes and branch in (None, *notes.branches)) or not caution.names
        if is_reached and (when is None or _may_hold(scope, when)):
            yield caution


def _may_hold(scope: Scope, condition: Node) -> bool:
    try:
        truth = scope.scratch_copy().branch(condition, NO_LOCALS)
    except (Unavailable, CalcError):
        return True
    return bool(truth.data.any() if isinstance(truth, Array) else truth)


def is_plain(scope: Scope, supplied: Mapping[str, Supplied]) -> bool:
    """Returns whether a finished run is sure to have no caution. This spares a sweep the trace of most rows."""
    judgements = scope.findings.judgements
    return not (
        any(given.cautions for given in supplied.values())
        or any(notes.cautions for notes in (*scope.notes.values(), *(each.notes for each in judgements)))
        or any(each.claim.kind == "warnings" and each.worst and not each.worst.ok for each in judgements)
        or any(planned_cautions(scope))
    )
