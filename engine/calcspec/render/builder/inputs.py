"""This module writes the design conditions, and the tables that list a run's inputs and values one to a row."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from calcspec.evaluate.trace import Entry, KernelRun, Run
from calcspec.formula import tree
from calcspec.formula.values import Array, Table
from calcspec.numbers import LISTED_ENTRIES
from calcspec.render.builder.arrays import value_blocks, vector_table
from calcspec.render.builder.context import ReportContext
from calcspec.render.builder.formula_scope import FormulaScope, if_computable
from calcspec.render.builder.guards import shortened
from calcspec.render.builder.origins import is_copy, reads, taken_formula
from calcspec.render.builder.rows import joined_blocks
from calcspec.render.builder.steps import result_of, scope_of, stated
from calcspec.render.builder.substitution import figures_box
from calcspec.render.builder.tables import plain_cell, text_table, titled
from calcspec.render.builder.working import distinct, working
from calcspec.render.document import Block, ExplainedSymbol, Maths, Rich
from calcspec.render.maths.boxes import Box
from calcspec.render.maths.rows import EQUALS, joined, unnamed
from calcspec.units import read_value

_MOST_LINES = 4


def is_bulky(entry: Entry) -> bool:
    """Returns whether a value needs a table of its own."""
    value = entry.value
    return isinstance(value, Table) or (
        isinstance(value, Array) and (value.data.ndim > 1 or len(value) > LISTED_ENTRIES)
    )


def inputs_of(report: ReportContext, run: Run | KernelRun) -> list[Entry]:
    """Returns what was given or passed, and the defaults that were needed."""

    def is_listed(entry: Entry) -> bool:
        if entry.origin != "default":
            return entry.origin in ("given", "passed")
        is_step = entry.equation is not None and (run.parent is not None or is_bulky(entry))
        return not is_step and (isinstance(run, KernelRun) or entry.path in report.read)

    return [entry for entry in run.entries.values() if is_listed(entry) and report.wants(entry.path)]


def results_of(report: ReportContext, run: Run | KernelRun) -> list[Entry]:
    """Returns what others read of a run and of those below it, and the results that its method declares."""
    declared = run.plan.spec.results or () if isinstance(run, Run) else ()
    wanted = {run.path + node.name for node in declared if isinstance(node, tree.Name)}
    found: dict[str, Entry] = {}
    for each in run.family() if isinstance(run, Run) else (run,):
        for entry in each.entries.values():
            is_read = entry.path in report.read_outside
            if (is_read or entry.path in wanted) and report.wants(entry.path) and entry.origin != "gathered":
                whole = each.entries.get(entry.name.partition(".")[0], entry)
                found[whole.path] = whole
    return list(found.values())


def conditions_table(report: ReportContext, entries: Sequence[Entry], anchors: Sequence[str]) -> Block:
    groups = _groups_of(report, entries)
    rows = [
        (
            plain_cell("" if place and group == groups[place - 1] else group),
            plain_cell(report.titles.of(entry)),
            report.symbol_cell(entry) if _needs_symbol(report, entry) else (),
            (_value(report, entry),),
            origin_of(report, entry),
        )
        for place, (entry, group) in enumerate(zip(entries, groups, strict=True))
    ]
    return text_table(report, ("group", "item", "symbol", "value", "source"), rows, "llcrl", anchors)


def brief_conditions(report: ReportContext, entries: Sequence[Entry]) -> Iterator[Block]:
    """Each group of inputs has one row, and the defaults a paragraph."""
    groups: dict[str, list[Rich]] = {}
    defaults = []
    for entry, group in zip(entries, _groups_of(report, entries), strict=True):
        text, source = in_words(report, entry), report.line(entry.source)
        if entry.origin != "default":
            groups.setdefault(group, []).append(
                report.rich("bracketed", text=text, note=source) if source else text
            )
        elif not _restates_an_input(report, entry):
            defaults.append(text)
    if rows := [(plain_cell(group), report.listed(each, "list_of_values")) for group, each in groups.items()]:
        yield text_table(report, ("group", "value"), rows, "ll")
    if defaults:
        yield report.remark("defaults_in_words", values=report.listed(defaults, "list_of_values"))


def _restates_an_input(report: ReportContext, default: Entry) -> bool:
    """Returns whether a default only repeats another input, or looks one up in a table."""
    if report.tiers.is_minor(default):
        return report.tiers.original(default).origin != "computed"
    return any(report.trace.entries[path].origin == "column" for path in default.operands)


def in_words(report: ReportContext, entry: Entry) -> Rich:
    return report.rich("labelled", label=report.titles.of(entry) or entry.name, text=_value(report, entry))


def _groups_of(report: ReportContext, entries: Sequence[Entry]) -> list[str]:
    """Returns the `group` under which each input stands. They are all empty unless there are several."""
    found = report.trace.plan.spec.input_groups(report.lang)
    groups = [found.get(entry.name, "") for entry in entries]
    if len(set(filter(None, groups))) < 2:
        return [""] * len(entries)
    return [each or report.words["group_others"] for each in groups]


def _needs_symbol(report: ReportContext, entry: Entry) -> bool:
    """A switch or a choice that only picks branches is told in words, so no formula shows its name."""
    if entry.type.kind == "number" or entry.display.symbol or not report.titles.of(entry):
        return True
    if any(entry.path in each.operands for each in report.trace.verdicts if each.claim.kind != "requires"):
        return True
    for reader in report.tiers.readers(entry):
        equation, formula = reader.equation, taken_formula(reader)
        if equation is None or equation.tier == "listing" or reader.origin == "passed":
            continue
        nodes = equation.nodes() if equation.bound or formula is None else [formula]
        if any(reads(node, [entry.name]) for node in nodes):
            return True
    return False


def origin_of(report: ReportContext, entry: Entry) -> Rich:
    """Returns where an input of the case came from."""
    notes: list[str | Rich] = [report.line(entry.source)]
    if entry.origin == "default":
        formula = taken_formula(entry)
        notes.append(report.words["default"])
        if formula and isinstance(entry.run, Run) and report.tiers.is_minor(entry):
            notes[-1] = report.rich(
                "default_as", formula=Maths(report.formula(entry.run, formula, inline=True))
            )
        elif entry.equation and report.detail != "summary":
            notes.append(report.places.link_to(entry.path))
    elif entry.origin != "given":
        return report.citations.of_ref(entry.run.plan, entry.display.ref)
    elif entry.equation and not entry.equation.is_default:
        notes.append(report.words["overrides"])
    if not entry.source and (not entry.equation or entry.equation.is_default):
        ref = report.citations.of_ref(entry.run.plan, entry.display.ref)
        # The spec's source explains an input, but did not supply the case's value.
        notes.append(report.rich("see", ref=ref) if ref and entry.origin == "given" else ref)
    if entry.path not in report.read and entry.origin == "given":
        notes.append(report.words["unused"])
    return report.listed(notes, "semicolon")


def run_blocks(report: ReportContext, rows: Sequence[tuple[Entry, Rich]]) -> list[Block]:
    """A few numbers are lines of equations, and anything more is a table."""
    if len(rows) > _MOST_LINES or not all(isinstance(entry.value, float) for entry, _ in rows):
        return run_table(report, rows)
    blocks: list[Block] = []
    terms, equations = [], report.listed(explained for _, explained in rows)
    for entry, explained in rows:
        formula, run = (entry.root and entry.root.solution) or taken_formula(entry), entry.run
        symbol, title = report.symbol(entry), report.titles.of(entry)
        if formula is None or not (explained or entry.origin == "passed"):
            blocks.append(stated(symbol, [figures_box(report.values.figures(entry), entry.unit)]))
            terms.append(ExplainedSymbol(symbol, report.listed([title, origin_of(report, entry)]), ""))
            continue
        caller = run.parent if entry.origin == "passed" else None
        scope = FormulaScope(report, caller, run.local) if caller else scope_of(report, entry)
        formula = scope.resolved(formula) if caller and run.local else formula
        formula = formula if caller else shortened(scope, formula)[0]
        sides, support = result_of(report, entry, scope, formula, entry.value)
        sides = [scope.box(formula), *sides] if caller or len(sides) < 2 else sides
        blocks += [stated(symbol, sides), *support]
        if caller:
            terms += [] if equations else [ExplainedSymbol(symbol, plain_cell(title), "")]
            terms += map(report.term, report.named_in(caller, [formula], frozenset(run.local)))
    return [
        *([report.remark("by_equations", places=equations)] if equations else []),
        *blocks,
        *report.where(terms),
    ]


def run_table(report: ReportContext, rows: Sequence[tuple[Entry, Rich]]) -> list[Block]:
    """Lists the values of a used method. Each comes with where its formula is shown, unless it is an input."""
    cells, anchors, after = [], [], list[Block]()
    side_by_side: dict[range, list[Entry]] = {}
    for entry, explained in rows:
        if entry.origin == "passed":
            origin, more = _passed(report, entry)
        elif explained:
            origin, more = _substituted(report, entry, explained)
        else:
            origin, more = origin_of(report, entry), []
        if is_bulky(entry) and not more and not isinstance(entry.formula, tree.Name):
            if isinstance(entry.value, Array) and entry.value.data.ndim == 1:
                side_by_side.setdefault(entry.value.indices(), []).append(entry)
            else:
                more = value_blocks(report, entry)
        after += titled(more, report.titles.of(entry) or entry.name)
        if is_bulky(entry) and (entry.origin == "kernel" or isinstance(entry.formula, tree.Rows)):
            continue
        value = plain_cell(_value(report, entry))
        cells.append((plain_cell(report.titles.of(entry)), report.symbol_cell(entry), origin, value))
        place = report.places.get(entry.path)
        anchors.append(place.link.anchor if place and place.link.anchor.startswith("value-") else "")
    for vectors in side_by_side.values():
        after += vector_table(report, vectors, vectors[0].origin == "kernel")
    return (
        [text_table(report, ("item", "symbol", "from", "value"), cells, "lclr", anchors), *after]
        if cells
        else after
    )


def _value(report: ReportContext, entry: Entry) -> str:
    """A number that is one of several choices is followed by its label."""
    text = report.values.text(entry)
    declared = entry.run.plan.spec.inputs.get(entry.name) if isinstance(entry.run, Run) else None
    if declared and isinstance(entry.value, float):
        for choice, label in declared.choices.items():
            if label and read_value(choice, declared.unit) == entry.value:
                return report.say("bracketed", text=text, note=report.line(label))
    return text


def _substituted(report: ReportContext, entry: Entry, equation: Rich) -> tuple[Rich, list[Block]]:
    """Returns an equation that has been shown, with this run's numbers put in."""
    formula = (entry.root and entry.root.solution) or taken_formula(entry)
    if formula is None or not isinstance(entry.value, float | complex):
        return equation, []
    sides, support = result_of(report, entry, scope_of(report, entry).in_text(), formula, entry.value)
    return (report.rich("labelled", label=equation, text=Maths(sides[0])) if sides[1:] else equation), support


def _passed(report: ReportContext, entry: Entry) -> tuple[Rich, list[Block]]:
    """Returns the caller's formula with its numbers, and where its values come from."""
    formula, caller = entry.formula, entry.run.parent
    assert formula and caller
    scope = FormulaScope(report, caller, entry.run.local, inline=True)
    formula = scope.resolved(formula) if scope.local else formula
    named = report.named_in(caller, [formula], frozenset(scope.local))
    links = report.listed(
        {link.text: link for each in named for link in report.places.link_to(each.path)}.values()
    )
    origin = report.rich("term_only_from", place=links) if links else ()
    if isinstance(formula, tree.Rows):
        return origin, joined_blocks(scope, entry, formula)
    if is_copy(formula) and not named and (not scope.local or isinstance(entry.formula, tree.Text)):
        return (report.words["stated"],), []
    sides, support = [scope.box(formula)], list[Block]()
    is_named = isinstance(formula, tree.Name | tree.Index) and entry.type.kind != "number"
    if origin and (is_named or unnamed(sides[0]) == unnamed(report.symbol(entry))):
        return origin, []
    if isinstance(entry.value, float | complex) and not is_copy(formula):
        worked, support = result_of(report, entry, scope, formula, entry.value)
        sides += worked[:-1]
    elif isinstance(entry.value, float):
        sides += _unlisted_working(report, entry)
    shown = Maths(joined(distinct(sides), EQUALS))
    return report.rich("term_from", meaning=shown, place=links) if links else (shown,), support


def _unlisted_working(report: ReportContext, passed: Entry) -> list[Box]:
    """Returns the arithmetic of a number that is picked from a step of the listings, where few readers would find it."""
    assert passed.formula and passed.run.parent
    entries, formula, local = report.places.governing.picked(
        passed.run.parent, passed.formula, passed.run.local
    )
    places = (report.places.of(each.path) for each in entries)
    if (
        not (entries and formula)
        or is_copy(formula)
        or any(each and each.step.tier != "listing" for each in places)
    ):
        return []
    source = entries[-1]
    if not isinstance(source.run, Run) or source.unit != passed.unit:
        return []
    with if_computable:
        scope = FormulaScope(report, source.run, local, inline=True)
        return list(working(scope, formula, report.values.figures(passed), passed.unit).sides[:-1])
    return []
