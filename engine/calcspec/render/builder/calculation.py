"""This module lays out a whole calculation: the steps of its method, and those of the methods and kernels that it uses."""

from __future__ import annotations

from collections.abc import Sequence

from calcspec.evaluate.observations import TracedExhibit
from calcspec.evaluate.trace import KernelRun, Run, use_of
from calcspec.render.builder.context import ReportContext
from calcspec.render.builder.inputs import inputs_of, results_of, run_table
from calcspec.render.builder.kernel_steps import kernel_step
from calcspec.render.builder.order import steps_by_section
from calcspec.render.builder.origins import branch_keys
from calcspec.render.builder.outline import OutlinePart
from calcspec.render.builder.step_layout import Manner, StepLayout
from calcspec.render.document import Block, Link, Paragraph, Rich


class CalculationLayout(StepLayout):
    def __init__(self, report: ReportContext, placed: TracedExhibit | None) -> None:
        super().__init__(report, placed)
        self.first_uses: dict[str, Link] = {}

    def use(self, parent: OutlinePart, caller: Run, name: str, outer: Manner) -> None:
        report, equation, runs = self.report, caller.plan.spec.equations[name], caller.uses[name]
        assert equation.use
        plan, asked = caller.plan.uses[name], equation.use.report
        # `tiers` moves the steps that are not needed, and the others are laid out as for `steps`.
        asked = "steps" if asked == "needed" else asked
        method, title = report.titles.of_method(plan), report.titles.of_use(caller.plan, name)
        source = report.citations.of_ref(caller.plan, equation.display.ref)
        runs = tuple(run for run in runs if report.wants(run.path[:-1])) or runs[:1]
        if outer == "unexplained":
            for each in runs:
                if isinstance(each, Run) and asked != "summary":
                    self.steps(parent, each, _flat(each), outer)
        elif equation.loops:
            part = parent.part(title)
            said = report.rich("use_each", method=method, count=f"{len(caller.uses[name]):,}")
            part.add([Paragraph(report.sentences([said, source]))])
            self._each(part, caller, name, runs, asked)
        elif asked == "summary" or isinstance(runs[0], KernelRun):
            self._as_one_step(parent, runs[0], title, source, asked)
        else:
            part, first = parent.part(title), self.first_uses.get(plan.key)
            is_again = bool(first) and not asked
            said = report.rich("use_again" if is_again else "use_method", method=method, place=first or "")
            source = source or (() if is_again else report.citations.of_method(runs[0].plan))
            if title == method and not is_again:
                source = () if not equation.display.ref and _cites_by_step(runs[0]) else source
                said, source = report.rich("method_sources", sources=source) if source else (), ()
            manner: Manner = "again" if is_again else "steps" if "steps" in (asked, outer) else "full"
            self._run(part, runs[0], manner, report.sentences([said, source]))

    def _each(
        self, part: OutlinePart, caller: Run, name: str, runs: Sequence[Run | KernelRun], asked: str
    ) -> None:
        """Shows the governing run in full, the numbers of others that fail a check, and then one table of all the runs.

        The listings have the rest.
        """
        report = self.report
        governing = report.places.governing.runs.get((caller.path, name))
        chosen = governing if governing in runs else runs[0] if runs else None
        is_known = chosen is not None and chosen.plan.key in self.first_uses and governing is None
        shown = [] if asked == "summary" or not chosen or (is_known and not asked) else [chosen]
        shown = list(runs) if asked in ("full", "steps") else shown
        for run in shown:
            key = "run_governing" if run is governing and report.has_checks else "run_shown"
            label = report.titles.run_label(run)
            self._one_of_many(
                part, run, report.say(key, label=label) if len(shown) < len(runs) else label, asked
            )
        failing = report.places.governing.failing.get((caller.path, name), []) if shown else []
        for run in dict.fromkeys(failing):
            if isinstance(run, Run) and run in runs and run not in shown and report.only is None:
                # A step with a new branch is printed here, and must not be printed again in the listings.
                shown += [run] * self._takes_new_branch(run)
                self._run(
                    part.part(report.say("run_failing", label=report.titles.run_label(run))), run, "again", ()
                )
        from calcspec.render.builder.repeated_runs import runs_step

        runs_step(report, part, caller, name, runs, bool(shown))
        for place, run in enumerate(runs if asked != "summary" or report.detail == "full" else ()):
            if run in shown:
                continue
            # Marks that a checker has saved may be on the first run, so the review page always has it.
            if report.detail == "full" or (not place and report.lists and not is_known):
                self._one_of_many(part.at("listing"), run, report.titles.run_label(run), "steps")
            elif (
                isinstance(run, Run)
                and (report.lists or report.only is not None)
                and self._takes_new_branch(run)
            ):
                aside = part if report.only is not None else part.at("listing")
                self.steps(aside.part(report.titles.run_label(run)), run, _flat(run), "unexplained")

    def _one_of_many(self, part: OutlinePart, run: Run | KernelRun, title: str, asked: str) -> None:
        if isinstance(run, KernelRun):
            self._as_one_step(part, run, title, (), asked)
        else:
            is_first = run.plan.key not in self.first_uses
            manner: Manner = "full" if asked == "full" or (is_first and not asked) else "steps"
            self._run(part.part(title), run, manner, self.report.rich("use_own_symbols") if is_first else ())

    def _takes_new_branch(self, run: Run) -> bool:
        """Returns whether the run takes a branch that has not been shown."""
        below = (each for each in run.family() if isinstance(each, Run) and not _is_summarised(each, run))
        entries = (entry for each in below for entry in each.entries.values())
        return any(branch_keys(entry) and not self.report.places.first_shown(entry) for entry in entries)

    def _as_one_step(
        self, part: OutlinePart, run: Run | KernelRun, title: str, source: Rich, asked: str
    ) -> None:
        report = self.report
        if isinstance(run, KernelRun):
            manner = asked or ("again" if run.plan.key in self.first_uses else "full")
            self.first_uses.setdefault(
                run.plan.key, kernel_step(report, part, run, title, source, manner).link
            )
            return
        inputs = inputs_of(report, run)
        entries = [*inputs, *(each for each in results_of(report, run) if each not in inputs)]
        said = Paragraph(report.rich("use_summary", method=report.titles.of_method(run.plan)))

        def write() -> list[Block]:
            return [said, *run_table(report, [(entry, ()) for entry in entries])]

        label = part.step(
            run.path[:-1], title, write, entries, source or report.citations.of_method(run.plan)
        )
        report.places.add_to_step(run.path[:-1], label)
        for entry in entries:
            report.places.add_row(entry.path, label)

    def _run(self, part: OutlinePart, run: Run, manner: Manner, lead: Rich) -> None:
        report = self.report
        about = report.paragraphs(run.plan.spec.about) if manner == "full" and report.only is None else []
        first = report.sentences([lead, *(each.content for each in about[:1])])
        part.add([Paragraph(first), *about[1:]] if first else [])
        if part.tier != "listing":
            self.first_uses.setdefault(run.plan.key, part.link)
        if manner == "again":
            self.steps(part, run, [name for name in _flat(run) if report.wants(run.path + name)], manner)
        else:
            self.table_of(part, run, inputs_of(report, run))
            self.sections(part, run, manner)


def _cites_by_step(run: Run) -> bool:
    return any(each.display.ref for each in run.entries.values())


def _flat(run: Run) -> list[str]:
    return [name for names in steps_by_section(run) for name in names]


def _is_summarised(run: Run, top: Run) -> bool:
    while run is not top and run.parent:
        if use_of(run).report == "summary":
            return True
        run = run.parent
    return False
