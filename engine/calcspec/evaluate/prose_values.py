"""This module fills the values of a finished run into the prose of its spec."""

from __future__ import annotations

from collections.abc import Sequence

from calcspec.cautions import caution
from calcspec.diagnostics import CalcError
from calcspec.evaluate.failures import Unavailable
from calcspec.evaluate.observations import Judgement, Notes, Point, severity
from calcspec.evaluate.row_labels import names_at
from calcspec.evaluate.scope import Scope
from calcspec.evaluate.wording import name_in, value_in_words, word_label
from calcspec.formula.checker import Checker
from calcspec.formula.evaluator import NO_LOCALS
from calcspec.formula.templates import Blank, blanks_of, template_in
from calcspec.formula.tree import Node
from calcspec.formula.type_matching import LocalTypes
from calcspec.formula.values import Array, Value
from calcspec.numbers import NOTHING
from calcspec.plan.model import Plan
from calcspec.plan.prose import Owner, with_prose
from calcspec.prose import Prose
from calcspec.spec.model import Branch, Claim, Equation, Exhibit, Section
from calcspec.spec.open_prose import OpenProse


def filled_plan(scope: Scope) -> tuple[Plan, Notes]:
    """Returns a copy of the plan whose prose has this run's values, so that every view prints them alike.

    A step that only prose reads is computed for it, and so appears in the report. The notes say what was read.
    """
    while True:
        known, filler = len(scope.values), _ProseFiller(scope, scope.findings.judgements)
        spec = with_prose(scope.plan.spec, filler.filled)
        if len(scope.values) == known:
            return scope.plan.with_filled(spec), filler.notes


def unfilled_plan(plan: Plan) -> Plan:
    return plan.with_filled(with_prose(plan.spec, lambda prose, _: prose.unfilled()))


class _ProseFiller:
    def __init__(self, scope: Scope, judgements: Sequence[Judgement] = ()) -> None:
        self.scope, self.plan = scope, scope.plan
        self.notes = Notes()
        self.worst = {each.claim: each.worst for each in judgements}

    def filled(self, prose: OpenProse, owner: Owner) -> Prose:
        if not self.is_used(owner):
            return prose.unfilled()
        point = self.worst.get(owner) if isinstance(owner, Claim) else None
        if isinstance(owner, Claim) and prose is owner.message and point and point.ok:
            return prose.unfilled()
        return self.at(prose, owner, point)

    def is_used(self, owner: Owner) -> bool:
        """Returns whether this case uses the part that owns the prose.

        Nothing may be computed for the prose of any other part.
        """
        scope, spec = self.scope, self.plan.spec
        match owner:
            case Equation():
                return owner.name in scope.values
            case Branch():
                taken = ((each, scope.notes.get(name)) for name, each in spec.equations.items())
                return any(
                    each.branches[at] is owner for each, notes in taken if notes for at in notes.branches
                )
            case Claim():
                return self.worst.get(owner) is not None
            case Section():
                return spec.sections.index(owner) not in scope.findings.absent
            case Exhibit():
                return any(each.exhibit.name == owner.name for each in scope.findings.exhibits)
        return True

    def at(self, prose: OpenProse, owner: Owner, point: Point | None) -> Prose:
        loops = owner.loops if isinstance(owner, Claim) else ()
        types = Checker(self.plan.types).bind(loops, {}, continuous=True)
        keys = self.plan.row_keys.of_loops(loops, ())
        rows = names_at(self.scope, keys, point.local) if point else {}
        texts = {}
        for lang, call in prose.parsed.items():
            values = [
                rows.get(blank.formula.strip()) or self.in_words(blank, node, point, types, lang)
                for blank, node in blanks_of(call)
            ]
            texts[lang] = template_in(call).filled(values)
        return prose.reading(texts)

    def in_words(self, blank: Blank, node: Node, point: Point | None, types: LocalTypes, lang: str) -> str:
        """A value that the case does not have is printed as a dash, since prose must never make a calculation fail."""
        try:
            with self.scope.noting(self.notes):
                value = self.scope.branch(node, point.local if point else NO_LOCALS)
        except (Unavailable, CalcError) as reason:
            if isinstance(reason, CalcError) or reason.faults:
                self.notes.cautions[
                    caution("warning", "caution_unfilled", node.span, formula=blank.formula.strip())
                ] = None
            return NOTHING
        value = _worst_entry(value, point)
        if isinstance(value, str):
            return word_label(self.plan.spec, name_in(node, types), value).text(lang)
        return value_in_words(self.plan, blank, node, value, types, lang)


def _worst_entry(value: Value, point: Point | None) -> Value:
    """Returns the entry of `value` at which a claim between arrays is worst. Any other value is returned as it is."""
    worst = max(point.comparisons, key=severity, default=None) if point else None
    if worst is None or not isinstance(value, Array) or len(worst.index) != value.data.ndim:
        return value
    if all(index in value.indices(axis) for axis, index in enumerate(worst.index)):
        return value.pick(worst.index, "")
    return value


def failure_in_words(scope: Scope, claim: Claim, point: Point | None) -> Prose:
    """Returns what a requirement says when it refuses the case, which then has no finished run."""
    prose = claim.message or claim.display.about
    return _ProseFiller(scope).at(prose, claim, point) if isinstance(prose, OpenProse) else prose
