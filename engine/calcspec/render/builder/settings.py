"""This module finds what decided a condition: the inputs given, the choices made, and the comparisons that matter."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress

from calcspec.diagnostics import CalcError
from calcspec.evaluate.trace import Run
from calcspec.formula import tree
from calcspec.formula.constants import is_zero
from calcspec.formula.functions import called
from calcspec.formula.names import free_names
from calcspec.formula.tree import Node
from calcspec.render.builder.context import ReportContext
from calcspec.render.builder.expansion import Decision
from calcspec.render.builder.formula_scope import FormulaScope, NoSingleValue, if_computable
from calcspec.render.builder.naming import own_symbol
from calcspec.render.builder.origins import taken_formula
from calcspec.render.builder.value_texts import labelled
from calcspec.render.document import Maths, Rich
from calcspec.render.maths.boxes import Words
from calcspec.render.maths.rows import unnamed
from calcspec.units import PURE

_LARGEST_GUARD = 1.001e-9
IDLE_SHARE = 1e-6
"""A tiny number is an idle guard beside a value of which it is less than this share."""


def deciding_parts(decision: Decision) -> list[Decision]:
    """Returns the simple conditions that settle it. A guard against zero or rounding that did not act is left out."""
    scope, condition, holds = decision
    match node := tree.ungrouped(condition):
        case tree.Not():
            return deciding_parts(Decision(scope, node.operand, not holds))
        case tree.Logic() if holds == (node.operators[0] == "or"):
            # An input that took its default has a value, so a condition on that value is the better reason.
            ordered = sorted(node.operands, key=lambda each: not holds and _asks_about_a_value(scope, each))
            first = next((each for each in ordered if _truth(scope, each) == holds), None)
            return deciding_parts(Decision(scope, first, holds)) if first else []
        case tree.Logic():
            parts = [part for each in node.operands for part in deciding_parts(Decision(scope, each, holds))]
            compared = {
                name.name for part in parts if not is_setting(part) for name in free_names(part.condition)
            }
            return [each for each in parts if not (each.holds and _given_name(each.condition) in compared)]
        case tree.Name() if (entry := scope.entry(node)) and scope.report.tiers.is_minor(entry):
            formula = taken_formula(entry)
            assert formula
            return deciding_parts(Decision(FormulaScope(scope.report, entry.run_of_formula), formula, holds))
        case tree.Compare(operands=(_, _)):
            plain = tree.Compare(tuple(map(_without_slack, node.operands)), node.operators)
            if plain != node and _truth(scope, plain) == holds:
                node = plain
            return [] if _is_idle_guard(scope, node, holds) else [Decision(scope, node, holds)]
    return [Decision(scope, node, holds)]


def is_setting(part: Decision) -> bool:
    """Returns whether it turns on what is given, switched on or chosen, and not on numbers."""
    match part.condition:
        case tree.Given() | tree.Name() | tree.Compare(operands=(tree.Name(), tree.Text())):
            return True
        case tree.Call(arguments=(tree.Name(), tree.ArrayLiteral(items=(tree.Text(), *_)))):
            return called(part.condition).notation.form == "member"
    return False


def settings_in_words(report: ReportContext, parts: Sequence[Decision]) -> Rich:
    sentences: list[str | Rich] = []
    asked = [(each, each.condition.target) for each in parts if isinstance(each.condition, tree.Given)]
    for key, wanted in (("is_given", True), ("is_not_given", False)):
        names = []
        for part, target in (pair for pair in asked if pair[0].holds == wanted):
            if said := ("" if wanted else _meaning_of_omission(part.scope, target)):
                sentences.append(report.say("sentence", text=said.rstrip(".。")))
            else:
                names.append(_described(part.scope, target))
        sentences += [report.rich(key, name=report.listed(dict.fromkeys(names)))] if names else []
    for scope, condition, _ in parts:
        name = next(iter(free_names(condition)), None)
        if not isinstance(condition, tree.Given) and name and (entry := scope.entry(name)):
            with if_computable:
                value = scope.value(name)
                key = "is_set" if isinstance(value, str) else "is_on" if value else "is_off"
                title = report.titles.of(entry) or Maths(scope.box(name))
                sentences.append(
                    report.rich(key, name=title, answer=str(labelled(entry, value, report.lang)))
                )
    return report.sentences(dict.fromkeys(sentences))


def inputs_by_name(report: ReportContext, paths: Iterable[str]) -> Rich:
    """Lists the name by which a case gives each input, with its meaning."""
    names = []
    for path in paths:
        runs = (run for run in report.runs if isinstance(run, Run) and path.startswith(run.path))
        run, about = max(runs, key=lambda each: len(each.path)), ""
        with suppress(KeyError):
            about = report.line(run.plan.display_of(path.removeprefix(run.path)).about)
        names.append(report.say("bracketed", text=path, note=about) if about else path)
    return report.listed(names)


def _truth(scope: FormulaScope, node: Node) -> bool | None:
    """A condition on a value of a section that was left out is false."""
    try:
        return bool(scope.value(node))
    except NoSingleValue:
        return None
    except CalcError:
        return False


def _given_name(node: Node) -> str:
    return node.target.name if isinstance(node, tree.Given) and isinstance(node.target, tree.Name) else ""


def _asks_about_a_value(scope: FormulaScope, node: Node) -> bool:
    return isinstance(node, tree.Given) and bool(_given_name(node)) and scope.entry(node.target) is not None


def is_tiny(node: Node) -> bool:
    """Returns whether this is a number such as `1e-9` or `1e-9[kN]`, or a product that begins with one."""
    if isinstance(node, tree.Product):
        return is_tiny(node.operands[0])
    return (
        isinstance(node, tree.Number) and 0 < abs((node.unit or PURE).from_si(node.value)) <= _LARGEST_GUARD
    )


def _without_slack(side: Node) -> Node:
    """Returns `a` for a side such as `a + 1e-9*h`."""
    if isinstance(side, tree.Sum) and is_tiny(side.operands[-1]):
        return tree.Sum(side.operands[:-1], side.operators[:-1]) if side.operands[2:] else side.operands[0]
    return side


def _is_idle_guard(scope: FormulaScope, node: tree.Compare, holds: bool) -> bool:
    """Returns whether it only found that a value is not zero, or is far from it."""
    (left, right), sign = node.operands, node.operators[0]
    if sign in ("==", "!="):
        return (is_zero(left) or is_zero(right)) and holds == (sign == "!=")
    lesser, greater = (left, right) if ("<" in sign) == holds else (right, left)
    with if_computable:
        # A permeability may well be compared with 10⁻⁹ m/s, but is then not a million times greater.
        return is_tiny(lesser) and abs(scope.number(lesser)) < IDLE_SHARE * abs(scope.number(greater))
    return False


def _meaning_of_omission(scope: FormulaScope, target: Node) -> str:
    declared = scope.run.plan.spec.inputs.get(target.name) if isinstance(target, tree.Name) else None
    return scope.report.line(declared.if_omitted) if declared else ""


def _described(scope: FormulaScope, node: Node) -> Rich:
    """Returns a name with its meaning. It may have no value, and so no row among the inputs."""
    plan = scope.run.plan
    about = scope.report.line(plan.display_of(node.name).about) if isinstance(node, tree.Name) else ""
    if not about or not isinstance(node, tree.Name):
        return (Maths(scope.in_text().box(node)),)
    if isinstance(unnamed(own_symbol(plan, node.name)), Words):
        return (about,)
    return scope.report.rich("bracketed", text=Maths(scope.box(node)), note=about)
