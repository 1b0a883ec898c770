"""This module writes the step of one value: a number, a root or a function."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from calcspec.evaluate.trace import Entry, Run
from calcspec.formula import arithmetic, tree
from calcspec.formula.constants import is_zero
from calcspec.formula.functions import called
from calcspec.formula.tree import UNKNOWN, Node
from calcspec.formula.values import Array, Table, Value
from calcspec.numbers import figures
from calcspec.render.builder.context import ReportContext
from calcspec.render.builder.expansion import Decision
from calcspec.render.builder.formula_scope import FormulaScope, if_computable
from calcspec.render.builder.guards import is_told, shortened
from calcspec.render.builder.origins import reads, taken_formula
from calcspec.render.builder.remarks import derivatives_in, remarks, worked_out
from calcspec.render.builder.settings import deciding_parts, is_setting
from calcspec.render.builder.substitution import figures_box
from calcspec.render.builder.working import Working, decided, deciding_branches, distinct, word_box, working
from calcspec.render.document import Block, EquationBlock, ExplainedSymbol, Paragraph, Rich
from calcspec.render.maths.boxes import Box, Fence, Grid, Words
from calcspec.render.maths.breaking import arrange
from calcspec.render.maths.precedence import Precedence, precedence
from calcspec.render.maths.rows import EQUALS, joined, row, unnamed
from calcspec.render.maths.symbols import symbol_box
from calcspec.spec import model
from calcspec.spec.model import NO_DISPLAY, Branch
from calcspec.units import PURE, Unit


def scope_of(report: ReportContext, entry: Entry) -> FormulaScope:
    """Returns the scope of the step, with the equation's own local names, which have no values yet."""
    assert isinstance(entry.run, Run) and entry.equation
    return FormulaScope(report, entry.run, dict.fromkeys(entry.equation.bound), entry.equation.arguments)


def taken(entry: Entry) -> list[Branch]:
    assert entry.equation
    return [entry.equation.branches[place] for place in entry.branches] or list(entry.equation.branches)


def source_of(report: ReportContext, entry: Entry) -> Rich:
    branches = entry.equation.branches if entry.equation else ()
    if entry.display is NO_DISPLAY and all(each.display is NO_DISPLAY for each in branches):
        return ()
    refs = [entry.display.ref]
    if entry.equation and entry.origin != "given" and len(entry.equation.branches) > 1:
        refs += [branch.display.ref for branch in taken(entry)]
    cited = [report.citations.of_ref(entry.run.plan, ref) for ref in dict.fromkeys(filter(None, refs))]
    if entry.equation and entry.origin != "given":
        displays = [entry.display, *(branch.display for branch in taken(entry))]
        cited += [(report.departures,)] * any(each.erratum for each in displays)
    return report.listed(cited, "semicolon")


def given_blocks(report: ReportContext, entry: Entry, origin: Rich) -> list[Block]:
    number = report.places[entry.path].number
    value: Box = Words(report.values.text(entry))
    if isinstance(entry.value, float | complex):
        value = figures_box(report.values.figures(entry), entry.unit)
    return [
        EquationBlock(arrange(report.symbol(entry), [value]), number),
        report.remark("step_given", place=origin),
    ]


def scalar_blocks(report: ReportContext, entry: Entry) -> list[Block]:
    equation, scope, branch = entry.equation, scope_of(report, entry), taken(entry)[0]
    assert equation
    decisions = _reasons(scope, equation, branch)
    blocks: list[Block] = [*decided(decisions, "branch_before")] if decisions else []
    if about := report.line(branch.display.about):
        # The author's name for the branch says more than which inputs were given.
        is_named = all(is_setting(part) for each in decisions for part in deciding_parts(each))
        blocks = [Paragraph((about,), "remark"), *([] if is_named or branch.is_guard else blocks)]
    number, formula = report.places[entry.path].number, taken_formula(entry) or branch.formula
    if isinstance(entry.value, bool):
        return [*blocks, *_truth(report, entry, scope, formula)]
    if branch.left is not None:
        blocks.append(EquationBlock(arrange(scope.kept_box(branch.left), [scope.kept_box(formula)]), number))
        number, formula = "", (entry.root and entry.root.solution) or tree.Name(entry.name)
    short, chosen = shortened(scope, formula)
    sides, support = result_of(report, entry, scope, short, entry.value)
    if chosen:
        support, decisions = [*decided(chosen), *support], [*decisions, *chosen]
    if (
        isinstance(short, tree.Number)
        and (short.unit or PURE) == entry.unit
        and not short.text.endswith("j")
        and (entry.path in report.values.stated or report.values.figures(entry)[0].value == float(short.text))
    ):
        sides = []
    if (number or (entry.root and entry.root.solution)) and not (sides and is_zero(short)):
        sides = [*written(scope, short, short is formula), *sides]
    blocks += [stated(report.symbol(entry), sides, number), *support]
    blocks += remarks(report, entry, [branch])
    if branch.left is not None and not (entry.root and entry.root.solution):
        blocks += _both_sides(scope, entry, branch.left, branch.formula)
    told = [each.condition for each in decisions if deciding_parts(each)]
    nodes = [branch.left, branch.formula, *told] if branch.left else [short, *told]
    return [*blocks, *report.where(terms(report, [entry], nodes))]


def _reasons(scope: FormulaScope, equation: model.Equation, branch: Branch) -> Sequence[Decision]:
    """Returns the conditions that led to a branch, without the guards that it passed."""
    if branch is equation.branches[0] and not branch.when:
        return ()
    last = equation.branches.index(branch)
    tried = enumerate(equation.branches[: last + 1])
    told = [
        (each.when, place == last)
        for place, each in tried
        if is_told(equation.branches, place, place == last)
    ]
    return deciding_branches([Decision(scope, when, holds) for when, holds in told if when])


def stated(symbol: Box, sides: Sequence[Box], number: str = "") -> EquationBlock:
    """A value that is handed on under the same symbol is not written as `B = B = 2.4 m`."""
    is_echo = len(sides) > 1 and unnamed(sides[0]) == unnamed(symbol)
    sides = distinct(sides[is_echo:])
    # The step's title says what a word stands for, and "state = bending" is no equation.
    is_word = len(sides) == 1 and isinstance(unnamed(symbol), Words) and isinstance(sides[0], Words)
    return EquationBlock(arrange(None if is_word else symbol, sides), number)


def _truth(report: ReportContext, entry: Entry, scope: FormulaScope, formula: Node) -> list[Block]:
    """A condition is no quantity, so it is stated, and then said to hold or not."""
    holds = bool(entry.value)
    stated = EquationBlock(arrange(None, [scope.kept_box(formula)]), report.places[entry.path].number)
    said = [each.content for each in decided([Decision(scope, formula, holds)])]
    outcome = report.rich("truth_holds" if holds else "truth_fails")
    where = report.where(terms(report, [entry], [formula]))
    return [stated, Paragraph(report.sentences([*said, outcome]), "remark"), *where]


def function_blocks(report: ReportContext, entry: Entry) -> list[Block]:
    equation = entry.equation
    assert equation
    left = row(report.symbol(entry), Fence(joined(map(symbol_box, equation.arguments))))
    blocks, branches = defined(report, entry, left)
    nodes = [node for branch in branches for node in branch.nodes()]
    return [
        *blocks,
        *remarks(report, entry, branches),
        *report.where(terms(report, [entry], nodes)),
    ]


def defined(
    report: ReportContext, entry: Entry, left: Box, after: Box | None = None
) -> tuple[list[Block], list[Branch]]:
    """Returns the formula of a function or an array, and the branches shown. `after` gives its range."""
    equation, scope = entry.equation, scope_of(report, entry)
    assert equation
    settled: list[Decision] = []
    branches: list[Branch] = []
    for place, branch in enumerate(equation.branches):
        holds = _holds_throughout(scope, branch.when)
        if branch.when and holds is not None and is_told(equation.branches, place, holds):
            settled.append(Decision(scope.inside({}), branch.when, holds))
        if holds is not False:
            branches.append(replace(branch, when=None) if holds and branches else branch)
        if holds:
            break
    branches = branches or [equation.branches[-1]]
    blocks: list[Block] = [*decided(deciding_branches(settled), "branch_before")]
    if entry.origin != "function" and len(branches) > 1:
        # A case that no entry takes may name values that were never computed.
        used = [each.formula for each in taken(entry)]
        branches = [each for each in branches if any(each.formula is formula for formula in used)]
    head: Box | None = left
    if len(branches) > 1:
        rows = tuple(
            _case(scope, branch, left if any(each.left for each in branches) else None) for branch in branches
        )
        sides: list[Box] = [Fence(Grid(rows, flush_left=True), "{", "")]
        head = None if any(each.left for each in branches) else left
    else:
        # Only a formula that every entry took can be examined at every entry.
        loops = equation.loops if not equation.has_gaps else ()
        short, chosen = shortened(scope, branches[0].formula, loops)
        blocks += decided(chosen, "branch_before")
        sides = written(scope, short, short is branches[0].formula)
        branches = [replace(branches[0], formula=short)] if short is not branches[0].formula else branches
        head = scope.box(branches[0].left) if branches[0].left else left
    if after:
        sides[-1] = row(sides[-1], after)
    blocks.append(EquationBlock(arrange(head, sides), report.places[entry.path].number))
    if len(branches) == 1 and entry.root and entry.root.solution:
        blocks.append(EquationBlock(arrange(left, [scope.box(entry.root.solution)])))
    return blocks, branches


def _holds_throughout(scope: FormulaScope, condition: Node | None) -> bool | None:
    """Settles a condition that is the same for every entry or argument. For any other, the answer is None."""
    with if_computable:
        if condition and not reads(condition, scope.local):
            return scope.inside({}).holds(condition)
    return None


def written(scope: FormulaScope, formula: Node, is_own: bool) -> list[Box]:
    """Returns a formula, and then the same with its derivatives worked out. The plan's own formula is typeset once."""
    if "worked" in derivatives_in([formula]):
        return distinct([scope.box(formula), scope.box(worked_out(formula))])
    box = scope.kept_box(formula) if is_own else scope.box(formula)
    is_condition = precedence(formula) in (Precedence.COMPARE, Precedence.AND, Precedence.OR)
    return [Fence(box) if is_condition else box]


def result_of(
    report: ReportContext, entry: Entry, scope: FormulaScope, formula: Node, value: Value
) -> Working:
    """Returns the result of `entry`, or of one entry of it."""
    if isinstance(value, str | bool):
        decisions = [Decision(scope, formula, value)] if isinstance(value, bool) else []
        with if_computable:
            while isinstance(formula := tree.ungrouped(formula), tree.Conditional):
                holds = scope.holds(formula.condition)
                decisions.append(Decision(scope, formula.condition, holds))
                formula = formula.then if holds else formula.otherwise
        support: list[Block] = [*decided(decisions)]
        return Working([word_box(scope, entry.name, value)], support)
    if value is entry.value:
        return working(scope, formula, report.values.figures(entry), entry.unit)
    unit = entry.unit.at(scope.position or ())
    return working(scope, formula, report.values.figures_like(entry, value, unit), unit)


def terms(report: ReportContext, entries: Sequence[Entry], nodes: Iterable[Node]) -> list[ExplainedSymbol]:
    """Returns the values that the formulas of `entries` name. Those of an empirical formula are in its units."""
    run, equations = entries[0].run_of_formula, [entry.equation for entry in entries if entry.equation]
    bound: frozenset[str] = frozenset()
    units: dict[str, Unit] = {}
    nodes = list(nodes)
    for equation in equations:
        bound |= equation.bound
        if equation.empirical:
            units |= {run.path + name: unit for name, unit in equation.empirical.items()}
    found = []
    for each in report.named_in(run, nodes, bound):
        if each in entries:
            continue
        place = report.places.get(each.path)
        if place and place.number and place.step.tier == "body":
            # Its own step explains it, so only the reference to that step will be printed.
            found.append(ExplainedSymbol(report.symbol(each), (place.link,), ""))
        else:
            found.append(report.term(each, units.get(each.path)))
    return [*found, *_counts(report, run, nodes)] if run.plan.has_arrays else found


def _counts(report: ReportContext, run: Run, nodes: Sequence[Node]) -> list[ExplainedSymbol]:
    """Explains each `count(table)`, which prints as n with the table's name as its subscript."""
    found = []
    for call in (part for node in nodes for part in tree.walk(node) if called(part).counts):
        name = next(iter(tree.children(call)))
        entry = run.entries.get(name.name) if isinstance(name, tree.Name) else None
        if entry and isinstance(entry.value, Table | Array):
            meaning = report.rich("rows_in", table=report.titles.of(entry) or entry.name)
            found.append(ExplainedSymbol(report.formula(run, call), meaning, f"{len(entry.value):,}"))
    return found


def loop_remark(report: ReportContext, run: Run, name: str) -> list[Block]:
    cycle = run.plan.cycles.get(name)
    links = report.places.links_to(run.path + member for member in (cycle.members if cycle else ()))
    # The first step of the loop says it for all of them.
    if not cycle or len(links) < 2 or links[0] not in report.places.link_to(run.path + name):
        return []
    return [
        report.remark("loop_solved" if cycle.unknowns else "loop_recurrence", members=report.listed(links))
    ]


def _case(scope: FormulaScope, branch: Branch, left: Box | None) -> tuple[Box, Box]:
    words = scope.report.words
    value = scope.box(branch.formula)
    if left:
        value = row(scope.box(branch.left) if branch.left else left, EQUALS, value)
    if not branch.when:
        return value, Words(words["maths_otherwise"])
    before, _, after = words["maths_if"].partition("{}")
    return value, row(
        *map(Words, filter(None, [before])), scope.box(branch.when), *map(Words, filter(None, [after]))
    )


def _both_sides(scope: FormulaScope, entry: Entry, left: Node, right: Node) -> list[Block]:
    """Shows a root put back into its equation. A side that only cancels to zero has no digits to show."""
    scope = scope.inside({UNKNOWN: entry.value})
    assert entry.root
    lines: list[Block] = []
    with if_computable:
        values = [scope.number(side) for side in (left, right)]
        if arithmetic.compare("<", abs(values[0] - values[1]), 1e-6 * max(map(abs, values))):
            for side, value in zip((left, right), values, strict=True):
                unit = entry.root.unit
                sides = working(scope, side, figures(unit.from_si(value)), unit).sides
                if len(sides) > 1:
                    lines.append(EquationBlock(arrange(scope.box(side), sides)))
    return [scope.report.remark("root_sides"), *lines] if lines else []
