"""Plants a slip in a spec, works that spec as an engineer might, and audits the figures against the right spec."""

from contextlib import suppress
from dataclasses import replace
from time import process_time
from typing import NamedTuple

import numpy as np

from calcspec.diagnostics import CalcError
from calcspec.evaluate.calculation import evaluate
from calcspec.evaluate.method_scope import MethodScope
from calcspec.formula import tree
from calcspec.formula.values import Array
from calcspec.review.audit import audit
from calcspec.review.claimed import match_figures
from calcspec.review.claimed.match_file import Corrections
from calcspec.review.claimed.reading import read_their_file
from calcspec.target import open_target

FACTORS = (2.0, 0.5, 10.0, 0.001, 9.81, 1.25, 0.9, -1.0)
LEAST_EFFECT = 0.05
"""A slip that moves its own step by less than this could be rounding to three digits."""
LONGEST_VECTOR = 12


class Audited(NamedTuple):
    findings: list
    seconds: float
    digits: int = 0

    @property
    def blamed(self):
        """The steps that have an origin among their figures."""
        return list(
            dict.fromkeys(each.figure.address.path for each in self.findings if each.status == "origin")
        )


def numbers(value):
    return np.atleast_1d(value.data if isinstance(value, Array) else value)


def steps_of(run):
    """The steps of a run, or of a whole trace, that an engineer would write down: single numbers and short vectors."""

    def is_written(entry):
        if isinstance(entry.value, Array):
            data = entry.value.data
            is_short = data.ndim == 1 and 0 < data.size <= LONGEST_VECTOR and not entry.type.is_mixed
            return is_short and data.dtype == float and np.isfinite(data).all()
        return type(entry.value) is float

    return [each for each in run.entries.values() if each.origin == "computed" and is_written(each)]


def rows_of(steps, digits):
    for each in steps:
        is_vector = isinstance(each.value, Array)
        names = [f"{each.path}[{index}]" for index in each.value.indices()] if is_vector else [each.path]
        for name, number in zip(names, numbers(each.value).tolist(), strict=True):
            yield f"{name},{each.unit.from_si(number):.{digits - 1}e}"


def changing_scope(names, change):
    """Passes each named step through `change`, in the unit in which it is printed, before later steps read it."""

    class Changing(MethodScope):
        def work_out(self, name, notes):
            waiting = super().work_out(name, notes)
            if not self.pins and self.path + name in names and name in self.values:
                unit, value = self.plan.unit_of(name), self.values[name]
                changed = [unit.to_si(change(unit.from_si(each))) for each in numbers(value).tolist()]
                is_vector = isinstance(value, Array)
                self.values[name] = Array(np.array(changed), value.start) if is_vector else changed[0]
            return waiting

    return Changing


class Trial:
    def __init__(self, target, example, folder):
        case = open_target(target).with_example(example)
        self.plan, self.supplied, self.file = case.plan, case.supplied(), folder / "theirs.csv"
        self.trace = self.worked(self.plan)
        self.steps = [
            each for each in steps_of(self.trace.top) if numbers(each.value).any() and each.branches
        ]

    def worked(self, plan, kind=MethodScope):
        return evaluate(plan, self.supplied, exhibits=False, kind=kind)

    def with_slip(self, step, factor, term=None):
        """The plan with the step's formula, or one term of it, multiplied by the factor."""
        equation, position = self.plan.spec.equations[step.name], step.branches[0]
        branch = equation.branches[position]

        def slipped(node):
            is_it = node is (term or branch.formula)
            return (
                tree.Product((tree.Number("", factor), node), ("*",))
                if is_it
                else tree.rebuild(node, slipped)
            )

        branches = list(equation.branches)
        branches[position] = replace(branch, formula=slipped(branch.formula), solutions=(), complete=False)
        equations = {**self.plan.spec.equations, step.name: replace(equation, branches=tuple(branches))}
        return replace(self.plan, spec=replace(self.plan.spec, equations=equations))

    def honest(self, chance):
        return self._by_hand(self.plan, chance)

    def slipped(self, chance):
        """The slipped step and its audit, or None if the slip has no clear effect or allows no result."""
        step = chance.choice(self.steps)
        formula = self.plan.spec.equations[step.name].branches[step.branches[0]].formula
        term = chance.choice([formula, *(formula.operands if isinstance(formula, tree.Sum) else ())])
        plan = self.with_slip(step, chance.choice(FACTORS), term)
        with suppress(CalcError):
            moved, right = self.worked(plan).entries.get(step.path), numbers(step.value)
            is_alike = moved and numbers(moved.value).shape == right.shape
            if is_alike and (abs(numbers(moved.value) - right) > LEAST_EFFECT * abs(right)).any():
                audited = self._by_hand(plan, chance, step.path)
                is_listed = any(each.figure.address.path == step.path for each in audited.findings)
                return (step.path, audited) if is_listed else None
        return None

    def _by_hand(self, plan, chance, always=""):
        digits, share = chance.choice([3, 4, 5]), chance.choice([0.4, 0.7, 1])
        rounding = chance.choice([0, 0.5, 1])
        carried = {each.path for each in self.steps if chance.random() < rounding}
        try:
            worked = self.worked(plan, changing_scope(carried, lambda x: float(f"{x:.{digits - 1}e}")))
        except CalcError:
            worked = self.worked(plan)
        listed = [each for each in steps_of(worked.top) if each.path == always or chance.random() < share]
        return self.audited(rows_of(listed or steps_of(worked.top), digits))._replace(digits=digits)

    def audited(self, rows):
        self.file.write_text("\n".join(["name,value", *rows]), encoding="utf-8")
        start = process_time()
        claimed = match_figures(read_their_file(self.file), self.trace, Corrections())
        assert not claimed.unmatched
        return Audited(audit(claimed), process_time() - start)
