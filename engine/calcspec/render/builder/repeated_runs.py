"""This module writes the one table of a `use` with `for`: what differs between its runs, and what is read of them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from calcspec.evaluate.trace import Entry, KernelRun, Run, use_name, use_of
from calcspec.formula.values import SCALARS, Array, Value, as_array, as_float
from calcspec.numbers import NOTHING
from calcspec.render.builder.context import ReportContext
from calcspec.render.builder.inputs import inputs_of, is_bulky, results_of
from calcspec.render.builder.naming import own_symbol
from calcspec.render.builder.origins import has_formula
from calcspec.render.builder.outline import OutlinePart
from calcspec.render.builder.tables import (
    ValueColumn,
    column_head,
    has_room_for_labels,
    index_series,
    series_of,
    tabulated,
    titled,
)
from calcspec.render.builder.wording import capitalised
from calcspec.render.document import Block, ExplainedSymbol, Maths, Paragraph, Rich
from calcspec.render.maths.symbols import symbol_box
from calcspec.units import PURE

_MOST_COLUMNS = 10
_MOST_VECTORS_ACROSS = 8


def runs_step(
    report: ReportContext,
    part: OutlinePart,
    caller: Run,
    name: str,
    runs: Sequence[Run | KernelRun],
    has_example: bool,
) -> None:
    """`has_example` says whether one of the runs has been printed in full."""
    rows: dict[str, list[Entry | None]] = {}
    for place, run in enumerate(runs):
        is_brief = use_of(run).report == "summary" or isinstance(run, KernelRun)
        own = [] if is_brief else [each for each in run.entries.values() if has_formula(each)]
        for entry in (*inputs_of(report, run), *own, *results_of(report, run)):
            if report.wants(entry.path):
                rows.setdefault(entry.path[len(run.path) :], [None] * len(runs))[place] = entry
    entries = [entry for found in rows.values() for entry in found if entry]
    write = partial(_blocks, report, runs, rows, has_example)
    label = part.step(caller.path + name, report.words["use_all"], write, entries)
    report.places.add_to_step(caller.path + name, label)
    for run in runs:
        report.places.add_to_step(run.path[:-1], label)


def _blocks(
    report: ReportContext,
    runs: Sequence[Run | KernelRun],
    rows: dict[str, list[Entry | None]],
    has_example: bool,
) -> list[Block]:
    if not rows:
        return [report.remark("no_rows")]
    lines = [_NameAcrossRuns(report, runs[0], name, entries) for name, entries in rows.items()]
    single = [line for line in lines if line.fits_a_cell()]
    found = [line for line in single if not line.is_input and (line.is_read() or report.only is not None)]
    found = found or [line for line in single if line.first in results_of(report, line.first.run)]
    common = [line for line in found if line.is_common() and len(runs) > 1 and found[1:]]
    found = [line for line in found if line not in common]
    given = [line for line in single if line.is_input and not line.is_common()]
    labels = [report.titles.run_label(run) for run in runs]
    given = [line for line in given if not line.repeats(labels)]
    # A table that is too wide first loses the inputs that change least, which stand in the caller's own tables.
    excess = len(runs[0].local) + len(given) + len(found) - _MOST_COLUMNS
    spared = sorted(given, key=_NameAcrossRuns.variety)[: max(0, excess)]
    columns = [line for line in (*given, *found) if line not in spared or not has_example]
    has_room = has_room_for_labels(len(columns) + 3)
    blocks = tabulated(report, [*_names(report, runs), *(line.series(has_room) for line in columns)])
    blocks += _origins(report, given)
    # The names alone say nothing where they also head the vectors below.
    is_across = len(runs) <= _MOST_VECTORS_ACROSS and any(line.is_vector_read() for line in lines)
    blocks = [] if is_across and not columns else blocks
    terms = [] if has_room or has_example else [line.term() for line in columns]
    shared = [] if has_example else [line for line in single if line.is_input and line.is_common()]
    terms += [line.term() for line in shared if not line.is_word()]
    common = [*(line for line in shared if line.is_word()), *common]
    values = (line.named_value() for line in common)
    blocks += [report.remark("in_every_case", values=report.listed(values))] if common else []
    for line in lines:
        if is_across and line.is_vector_read():
            blocks += line.side_by_side(labels)
    shapes = {tuple(entry.branches for entry in run.entries.values()) for run in runs}
    other: list[Paragraph] = [report.remark("use_other_branches")] * (has_example and len(shapes) > 1)
    return [*report.where(terms), *blocks, *(other if report.detail != "full" else ())]


def _origins(report: ReportContext, given: Sequence[_NameAcrossRuns]) -> list[Block]:
    """Says where the inputs that differ between the runs come from."""
    symbols: dict[Rich, list[Maths]] = {}
    for line in (each for each in given if not each.is_word()):
        paths = dict.fromkeys(path for entry in filter(None, line.entries) for path in entry.operands)
        read = (path for path in paths if report.trace.entries[path].type.kind == "number")
        links = {link.text: link for path in read for link in report.places.link_to(path)}
        if links:
            symbols.setdefault(report.listed(links.values()), []).append(Maths(line.symbol))
    said = [
        report.rich("term_from", meaning=report.listed(each), place=place) for place, each in symbols.items()
    ]
    return [report.remark("kernel_given", inputs=report.listed(said, "list_of_values"))] if said else []


def _names(report: ReportContext, runs: Sequence[Run | KernelRun]) -> list[ValueColumn]:
    """Returns a column for each loop variable: the names of its rows, or else their numbers."""
    columns: list[ValueColumn] = []
    assert runs[0].parent
    plan = runs[0].parent.plan
    keys = plan.row_keys.of_equation(plan.spec.equations[use_name(runs[0])])
    for variable in runs[0].local:
        names = [report.titles.row_names(run).get(variable, "") for run in runs]
        numbers = index_series(
            (Maths(symbol_box(variable)),), [round(as_float(run.local[variable])) for run in runs]
        )
        # Every row has its names, since a page may begin with any of them.
        cells = [(name,) for name in names]
        label = plan.spec.labels.get(keys.get(variable, "").rpartition(".")[2])
        head = capitalised(report.line(label)) if label else report.words["head_case"]
        columns.append(ValueColumn((head,), cells) if all(names) else numbers)
    return columns


def _listed(value: Value) -> object:
    return tuple(value.entries()) if isinstance(value, Array) else value


class _NameAcrossRuns:
    """This is one name, with its value in every run."""

    def __init__(
        self, report: ReportContext, run: Run | KernelRun, name: str, entries: Sequence[Entry | None]
    ) -> None:
        self.report, self.entries = report, entries
        self.first = next(filter(None, entries))
        self.is_input = self.first.origin in ("passed", "default")
        self.symbol = own_symbol(run.plan, name)

    def term(self) -> ExplainedSymbol:
        value = self.report.values.text(self.first) if self.is_common() else ""
        return ExplainedSymbol(self.symbol, (self.report.titles.of(self.first) or self.first.name,), value)

    def is_word(self) -> bool:
        """A choice or a switch goes by its meaning, since its name is no symbol."""
        return self.first.type.kind != "number" and bool(self.report.titles.of(self.first))

    def named_value(self) -> Rich:
        value = self.report.values.text(self.first)
        if self.is_word():
            return self.report.rich("labelled", label=self.report.titles.of(self.first), text=value)
        return self.report.rich("named_value", name=Maths(self.symbol), value=value)

    def repeats(self, labels: Sequence[str]) -> bool:
        """Returns whether it is a word that only says again what each run is called."""
        texts = (self.report.values.text(entry) if entry else "" for entry in self.entries)
        return self.first.type.kind == "text" and list(texts) == list(labels)

    def is_read(self) -> bool:
        return any(entry.path in self.report.read_outside for entry in filter(None, self.entries))

    def fits_a_cell(self) -> bool:
        """Returns whether it is a single value, or a short vector, in every run."""
        return all(
            type(entry.value) in SCALARS or (isinstance(entry.value, Array) and not is_bulky(entry))
            for entry in filter(None, self.entries)
        )

    def variety(self) -> int:
        return len({_listed(entry.value) if entry else None for entry in self.entries})

    def is_common(self) -> bool:
        return self.variety() == 1

    def series(self, with_title: bool) -> ValueColumn:
        is_word = self.first.type.kind != "number"
        title = self.report.titles.of(self.first) if with_title or is_word else ""
        symbol = None if title and is_word else self.symbol
        if isinstance(self.first.value, Array):
            cells = [(self.report.values.text(entry) if entry else NOTHING,) for entry in self.entries]
            return ValueColumn(column_head(title, symbol, PURE), cells)
        values = [entry.value if entry else None for entry in self.entries]
        head = column_head(title, symbol, self.first.unit)
        return series_of(self.report, self.first, values=values)._replace(head=head)

    def is_vector_read(self) -> bool:
        first = self.first
        is_vector = isinstance(first.value, Array) and first.value.data.ndim == 1
        return is_vector and is_bulky(first) and not self.is_input and self.is_read()

    def side_by_side(self, labels: Sequence[str]) -> list[Block]:
        found = [(entry, label) for entry, label in zip(self.entries, labels, strict=True) if entry]
        indices = sorted({index for entry, _ in found for index in as_array(entry.value).indices()})
        columns = [index_series((self.report.words["head_row"],), indices)]
        for entry, label in found:
            values = dict(zip(as_array(entry.value).indices(), as_array(entry.value).entries(), strict=True))
            series = series_of(self.report, entry, values=[values.get(at) for at in indices])
            columns.append(series._replace(head=column_head(label, self.symbol, entry.unit)))
        return titled(tabulated(self.report, columns), self.report.titles.of(self.first))
