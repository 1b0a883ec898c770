"""This module writes the step of a kernel: what it was given, its own checks, and the results that are used.

The rest is listed apart.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import takewhile

from calcspec.evaluate.trace import Entry, KernelRun
from calcspec.formula import tree
from calcspec.formula.values import Table
from calcspec.render.builder.arrays import columns_of, vector_table
from calcspec.render.builder.context import ReportContext
from calcspec.render.builder.inputs import inputs_of, is_bulky, results_of, run_table
from calcspec.render.builder.origins import is_copy
from calcspec.render.builder.outline import OutlinePart
from calcspec.render.builder.places import StepLabel
from calcspec.render.builder.tables import listing_blocks, titled
from calcspec.render.builder.tiers import is_empty_table
from calcspec.render.document import Block, Maths, Paragraph, Rich

MODEL_DRAWINGS = ("model", "ground", "mesh", "load_diagram")
"""A kernel's drawings by these names show what it was given, so they come before its step."""
_OWN_CHECKS = ("Equilibrium", "Convergence")


def kernel_step(
    report: ReportContext, part: OutlinePart, run: KernelRun, title: str, source: Rich, manner: str
) -> StepLabel:
    inputs = inputs_of(report, run)
    outputs = [each for each in results_of(report, run) if each.origin == "kernel"]
    write = partial(_blocks, report, run, inputs, outputs, manner)
    label = part.step(run.path[:-1], title, write, [*inputs, *outputs], source)
    report.places.add_to_step(run.path[:-1], label)
    if report.only is None:
        listings = part.at("listing")
        listings.add(partial(_listings, report, run, outputs, title, manner in ("full", "again")))
    return label


def _blocks(
    report: ReportContext, run: KernelRun, inputs: Sequence[Entry], outputs: Sequence[Entry], manner: str
) -> Iterator[Block]:
    # The drawings themselves say which cases are drawn.
    inputs = [each for each in inputs if not each.name.removeprefix("inputs.").startswith("draw")]
    inputs = [
        each
        for each in inputs
        if not is_empty_table(each) and not (isinstance(each.value, str) and not each.value)
    ]
    worked = [each for each in inputs if _needs_working(each)]
    named = report.listed((_named(report, each) for each in inputs if each not in worked), "list_of_values")
    about = report.line(run.plan.about) if manner == "full" else ""
    if said := report.sentences([about, report.rich("kernel_given", inputs=named) if named else ()]):
        yield Paragraph(said)
    yield from run_table(report, [(entry, ()) for entry in worked])
    # A second analysis of the same kind has the same signs and assumptions, but its checks are its own.
    notes = [note for note in run.solution.notes if note not in report.kernel_notes]
    report.kernel_notes.update(note for note in notes if not note.en.startswith(_OWN_CHECKS))
    yield from (Paragraph((report.line(note),), "remark") for note in notes)
    yield from (Paragraph((report.line(warning),), "warning") for warning in run.solution.warnings)
    yield from _outputs(report, run, outputs, apart=False)


def _needs_working(entry: Entry) -> bool:
    formula = entry.formula
    if isinstance(entry.value, str):
        return False
    return not isinstance(formula, tree.Name) and (is_bulky(entry) or bool(formula and not is_copy(formula)))


def _named(report: ReportContext, entry: Entry) -> Rich:
    """Describes the entry by its value, or by the place of its table."""
    title = report.titles.of(entry) or entry.name
    if (
        isinstance(entry.formula, tree.Name)
        and entry.type.kind == "number"
        and not entry.type.rank
        and entry.run.parent
    ):
        # The caller's own symbol has been explained.
        symbol = Maths(report.naming.box(entry.run.parent, entry.formula.name))
        name = report.listed([title * (entry.formula.name != entry.name), symbol], "gap")
        return report.rich("named_value", name=name, value=report.values.text(entry))
    if not is_bulky(entry) and entry.type.kind != "number":
        return report.rich("labelled", label=title, text=report.values.text(entry))
    if not is_bulky(entry):
        name = report.listed([title, report.symbol_cell(entry)], "gap")
        return report.rich("named_value", name=name, value=report.values.text(entry))
    places = report.listed(link for path in entry.operands for link in report.places.link_to(path))
    return report.rich("named_place", name=title, place=places or report.words["full_report"])


def _outputs(report: ReportContext, run: KernelRun, outputs: Sequence[Entry], apart: bool) -> Iterator[Block]:
    """Lists the outputs. With `apart`, it lists only those that the step leaves out because later steps show them."""
    is_shown = report.tiers.is_shown_by_its_readers
    values = [(each, ()) for each in outputs if not isinstance(each.value, Table) and is_shown(each) == apart]
    yield from titled(run_table(report, values), report.words["kernel_outputs"])
    for entry in outputs:
        if isinstance(entry.value, Table):
            columns = columns_of(entry)
            read = [column for column in columns if column.path in report.read_outside]
            if (bool(read) and all(map(is_shown, read))) != apart:
                continue
            ports = run.plan.outputs[entry.name].columns
            labels = takewhile(lambda port: port.kind in ("text", "integer"), ports.values())
            names_rows = {f"{entry.name}.{port.name}" for port in labels}
            columns = [each for each in columns if not read or each in read or each.name in names_rows]
            yield from titled(vector_table(report, columns, True), report.titles.of(entry) or entry.name)


def _listings(
    report: ReportContext, run: KernelRun, outputs: Sequence[Entry], title: str, in_full: bool
) -> list[Block]:
    blocks = list(_outputs(report, run, outputs, apart=True))
    for listing in run.solution.listings() if in_full or report.detail == "full" else ():
        blocks += listing_blocks(report, listing, run.parent.plan.spec.labels, run.plan.force_unit)
    return [
        Paragraph((report.say("kernel_listings" if blocks else "kernel_no_listings", title=title),)),
        *blocks,
    ]
