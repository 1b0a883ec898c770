"""This module runs a sweep from files to files, in memory that does not grow with the number of rows."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import BinaryIO

from calcspec import limits
from calcspec.diagnostics import fault, listed
from calcspec.evaluate.sweep.blocks import Sweeper
from calcspec.evaluate.sweep.cases import NumberColumn
from calcspec.evaluate.sweep.outputs import Outputs
from calcspec.files.writing import atomic_output, refuse_overwrite, write_atomically
from calcspec.progress import progress
from calcspec.sweeps.batch import fixed_inputs
from calcspec.sweeps.files import LABEL, files_among
from calcspec.sweeps.grid import crossed, grid_size, read_axes
from calcspec.sweeps.row_reports import RowReports, require_few_reports
from calcspec.sweeps.sheet import sheet_columns
from calcspec.sweeps.summary import ClaimSummary, Summary
from calcspec.sweeps.table import CaseTable
from calcspec.sweeps.writers import SHEET_ROWS, CsvWriter, WorkbookWriter, require_room_in_sheet
from calcspec.target import Target
from calcspec.words import report_words


@dataclass(frozen=True)
class Request:
    """These are the options of `calcspec sweep`."""

    cases: Path | None = None
    ranges: Sequence[str] = ()
    results: Sequence[str] = ()
    labels: Sequence[str] = ()
    output: Path | None = None
    plot: Path | None = None
    plot_x: str | None = None
    reports: str | None = None
    lang: str = "en"
    template: Path | None = None
    jobs: int | None = None


class SweepJob:
    """Creating a job finds all that is wrong with the request, before any row is run."""

    def __init__(self, target: Target, request: Request) -> None:
        self.target, self.request, plan = target, request, target.plan
        if not (request.cases or request.ranges):
            hint = 'give a table with  --cases cases.csv, or a range with  --vary "tw=0.2..0.6 step 0.05"'
            raise fault("a sweep needs its cases", hint=hint)
        if request.output and request.output.suffix.lower() not in (".csv", ".xlsx"):
            raise fault(
                f"a sweep cannot be written to {request.output}", hint="end the name in .csv or .xlsx"
            )
        self.is_workbook = bool(request.output and request.output.suffix.lower() == ".xlsx")
        self.files, ranges = files_among(target, request.ranges, request.lang)
        if self.files and request.cases:
            hint = "to give each file inputs of its own, name the files in the table of cases"
            raise fault("a sweep takes a folder of files or a table of cases, not both", hint=hint)
        self.table = table = request.cases and CaseTable(request.cases, target, request.labels)
        by_row = [*(self.files.inputs if self.files else table.inputs if table else ())]
        self.axes = read_axes(target, ranges, by_row)
        self.fixed = fixed_inputs(target, [*by_row, *self.axes])
        self.outputs = Outputs.of(plan, request.results or None)
        self.words = report_words(request.lang, request.template)
        self.written = [path for path in (request.output, request.plot) if path]
        self._refuse_overwrite()
        self.plot, self.reports = None, None
        if request.plot:
            from calcspec.sweeps.plot import Plot

            units = {name: axis.unit for name, axis in self.axes.items() if isinstance(axis, NumberColumn)}
            units |= table.units if table else {}
            self.plot = Plot(request.plot, plan, self.outputs, units, self.axes, request.plot_x, bool(table))
        if request.reports:
            labels = [LABEL] if self.files else list(table.labels if table else ())
            self.reports = RowReports(request.reports, target, labels, request.lang, request.template)
            require_few_reports(self._rows_up_to(limits.SWEEP_REPORTS))
        rows = len(self.files.paths) if self.files else table.most_rows() or 0 if table else 1
        self.total = rows * grid_size(self.axes) or None
        if self.is_workbook and (self.total or 0) > SHEET_ROWS:
            require_room_in_sheet(self._rows_up_to(SHEET_ROWS))

    def _rows_up_to(self, most: int) -> int:
        size = grid_size(self.axes) * (len(self.files.paths) if self.files else 1)
        return size * (sum(1 for _ in islice(self.table.file.rows(), most // size + 1)) if self.table else 1)

    def _refuse_overwrite(self) -> None:
        refuse_overwrite(self.written, [*self.target.files, *filter(None, [self.request.cases])])

    def run(self, otherwise: BinaryIO) -> Summary:
        """Runs every row. They are written to `otherwise` if the request names no file."""
        if self.request.output is None:
            return self._run_into(otherwise)
        with atomic_output(self.request.output) as file:
            return self._run_into(file)

    def _run_into(self, file: BinaryIO) -> Summary:
        plan, request = self.target.plan, self.request
        summary = Summary([ClaimSummary(each) for each in self.outputs.claims], request.lang)
        writer = WorkbookWriter(file, self.words) if self.is_workbook else CsvWriter(file)
        sweeper = Sweeper(plan, self.fixed, self.outputs, jobs=request.jobs)
        with closing(writer), sweeper, progress("sweep", self.total) as advance:
            waiting: Callable[[int], None] = (lambda _: advance(0)) if self.reports else advance
            source = self.files or self.table
            for batch in crossed(source.batches() if source else None, self.axes):
                # A cell may have named another table.
                self._refuse_overwrite()
                swept = sweeper.run(batch.cases, waiting)
                if self.table and (doubted := self.table.file.doubted(batch.lines or ())):
                    swept.doubt(doubted, self.words["sweep_row_doubted"])
                if self.reports:
                    protected = [*self.written, *filter(None, [request.cases])]
                    self.reports.write(self.fixed, batch, swept, summary.rows, protected, advance)
                if self.plot:
                    self.plot.add(batch, swept)
                writer.write(sheet_columns(plan, self.fixed, batch, swept))
                summary.add(batch, swept)
            writer.finish(summary)
        if self.plot:
            write_atomically(self.plot.path, self.plot.content(request.lang, self.words))
        summary.notes += self._notes(summary)
        return summary

    def _notes(self, summary: Summary) -> list[str]:
        notes, table = self.files.remarks() if self.files else [], self.table
        if table:
            notes += table.remarks(self.request.lang)
        if table and table.labels:
            notes.append(
                f"carried through as labels, not used as inputs: {listed(f'`{n}`' for n in table.labels)}"
            )
        if table and table.empty:
            counts = listed(f"{count:,} of `{name}`" for name, count in table.empty.items())
            notes.append(f"an empty cell is not given, so it takes the case's value or the default: {counts}")
        if both := [name for name in (*(table.inputs if table else ()), *self.axes) if name in self.fixed]:
            notes.append(f"each row's own value replaces the case's: {listed(f'`{name}`' for name in both)}")
        if self.plot and len(self.plot.points) < summary.rows - summary.bad:
            notes.append(f"the plot shows a sample of {len(self.plot.points):,} cases")
        return notes + [each.message for each in (self.reports.warnings if self.reports else ())]
