"""This module says what a report calls each value, method, run and row."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping

from calcspec.evaluate.trace import Entry, KernelRun, Run, names_of_run, use_name, use_of
from calcspec.formula.evaluator import Locals
from calcspec.formula.tree import Node
from calcspec.plan.model import KernelPlan, Plan, kept_with_plan
from calcspec.prose import NO_PROSE
from calcspec.render.builder.choices import label_of
from calcspec.render.builder.ports import port_of
from calcspec.render.builder.row_titles import words_of_rows
from calcspec.render.builder.value_texts import labelled
from calcspec.render.builder.wording import Wording, capitalised


class Titles:
    def __init__(self, wording: Wording) -> None:
        self.wording = wording
        self._row_names: dict[Run | KernelRun, dict[str, str]] = {}

    def of(self, entry: Entry) -> str:
        title = self.wording.line(entry.display.about)
        if isinstance(entry.run, KernelRun):
            return capitalised(title)
        if entry.origin == "gathered":
            is_kernel = isinstance(entry.run.plan.uses.get(entry.name.partition(".")[0]), KernelPlan)
            return capitalised(title) if is_kernel else title
        if title or entry.origin != "column":
            return title
        label, port = entry.run.plan.spec.labels.get(entry.name.rpartition(".")[2]), port_of(entry)
        return capitalised(self.wording.line((port and port.display.about) or label or NO_PROSE))

    def of_method(self, plan: Plan | KernelPlan) -> str:
        if isinstance(plan, KernelPlan):
            return self.wording.line(plan.title) or plan.key
        return self.wording.line(plan.spec.title) or plan.spec.name

    def of_use(self, caller: Plan, name: str) -> str:
        if about := self.wording.line(caller.spec.equations[name].display.about):
            return about
        used = caller.uses[name]
        title = self.of_method(used)
        return (
            title
            if _times_used(caller)[used.key] == 1
            else self.wording.say("bracketed", text=title, note=name)
        )

    def of_run(self, run: Run | KernelRun) -> str:
        """Returns a title that tells this run of a used method from its other runs."""
        assert run.parent
        title = self.of_use(run.parent.plan, use_name(run))
        title = self.wording.say("bracketed", text=title, note=self.run_label(run)) if run.local else title
        return f"{self.of_run(run.parent)} / {title}" if run.parent.parent else title

    def row_names(self, run: Run | KernelRun) -> dict[str, str]:
        """Returns the name of the row that each variable of its `use` stands at, for those that have one."""
        if run not in self._row_names and run.parent:
            worded = self.words_of_rows(run.parent, use_of(run).bindings.values(), run.local)
            self._row_names[run] = worded | self.labelled_names(run.parent, names_of_run(run))
        return self._row_names[run]

    def words_of_rows(self, run: Run, nodes: Iterable[Node], local: Locals) -> dict[str, str]:
        found = words_of_rows(
            run, nodes, local, lambda entry, word: str(labelled(entry, word, self.wording.lang))
        )
        return {variable: self.wording.words["comma"].join(words) for variable, words in found.items()}

    def labelled_names(self, run: Run, names: Mapping[str, str]) -> dict[str, str]:
        return {variable: label_of(run.plan, "", name, self.wording.lang) for variable, name in names.items()}

    def row_labels(self, run: Run | KernelRun, names: Iterable[str]) -> list[str]:
        plan = run.plan if isinstance(run, Run) else run.parent.plan
        return [label_of(plan, "", name, self.wording.lang) for name in names]

    def run_label(self, run: Run | KernelRun) -> str:
        """Returns a label that tells one run of a `use` with `for` from the others."""
        names = self.row_names(run)
        numbers = "-".join(f"{at:.0f}" for variable, at in run.local.items() if variable not in names)
        named = [names[variable] for variable in run.local if variable in names]
        return self.wording.words["comma"].join(
            [*named, *[self.wording.say("row_numbers", numbers=numbers)] * bool(numbers)]
        )

    def within(self, run: Run | KernelRun, text: str) -> str:
        """Returns `text` as it should read in a place away from the steps of `run`."""
        return self.wording.say("labelled", label=self.of_run(run), text=text) if run.parent else text


@kept_with_plan
def _times_used(plan: Plan) -> Counter[str]:
    return Counter(each.key for each in plan.uses.values())
