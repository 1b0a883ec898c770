"""This module puts values into words, rounded and with their units as the report shows them."""

from __future__ import annotations

from collections.abc import Sequence

from calcspec import limits
from calcspec.diagnostics import fault
from calcspec.formula import tree
from calcspec.formula.checker import Checker
from calcspec.formula.names import free_names
from calcspec.formula.templates import Blank, blanks_of, template_in
from calcspec.formula.tree import Node
from calcspec.formula.type_matching import LocalTypes
from calcspec.formula.types import NUMBER
from calcspec.formula.values import NotInLanes, Value, Varying
from calcspec.numbers import shown_value
from calcspec.plan.declarations import shown_type
from calcspec.plan.model import Plan
from calcspec.prose import Prose
from calcspec.spec.model import NO_DISPLAY, Display, Spec
from calcspec.units import DIMENSIONLESS, PURE, Unit


def text_result(plan: Plan, call: tree.Call, values: Sequence[Value], local: Sequence[str]) -> str:
    """Returns the value of `text(…)`. It is the same in every language, so a choice keeps its own word."""
    types, texts = dict.fromkeys(local, NUMBER), []
    for (blank, node), each in zip(blanks_of(call), values, strict=True):
        value = each.pinned() if isinstance(each, Varying) else each
        if not isinstance(value, float | complex | str):
            raise NotInLanes
        text = value_in_words(plan, blank, node, value, types)
        # A bare number is part of a designation, such as H-1000x300, which has no thousands separator.
        is_bare = isinstance(value, float) and not unit_of_blank(plan, blank, node, types).factors
        texts.append(text.replace(",", "") if is_bare else text)
    result = template_in(call).filled(texts)
    if len(result) > limits.FORMULA_CHARACTERS:
        message = f"this text is longer than the limit of {limits.FORMULA_CHARACTERS:,} characters"
        raise fault(message, hint="put fewer texts into each other")
    return result


def value_in_words(
    plan: Plan, blank: Blank, node: Node, value: Value, local: LocalTypes, lang: str = "en"
) -> str:
    if isinstance(value, str):
        return value
    unit, name = unit_of_blank(plan, blank, node, local), name_in(node, local)
    if blank.digits or blank.decimals is not None:
        return shown_value(value, unit, Display(digits=blank.digits, decimals=blank.decimals), lang)
    display = plan.display_of(name) if name and unit == plan.unit_of(name) else NO_DISPLAY
    return shown_value(value, unit, display, lang, given=name.partition(".")[0] in plan.spec.inputs)


def name_in(node: Node, local: LocalTypes) -> str:
    """Returns the spec's name that `node` is, or is an entry or a call of. Otherwise it is empty."""
    while isinstance(node, tree.Index | tree.Apply):
        node = node.base if isinstance(node, tree.Index) else node.function
    return node.name if isinstance(node, tree.Name) and node.name not in local else ""


def word_label(spec: Spec, name: str, word: str) -> Prose:
    """Returns how a word is printed: by the choices of the input or the column `name`, or by the spec's `labels`."""
    owner, _, column = name.partition(".")
    declared = spec.inputs.get(owner)
    choices = declared.columns.get(column, declared).choices if declared else {}
    return choices.get(word) or spec.labels.get(word) or Prose(word)


def unit_of_blank(plan: Plan, blank: Blank, node: Node, local: LocalTypes) -> Unit:
    """Returns the unit that the braces ask for. Otherwise it is that of the value, of a name in it, or the usual one."""
    if blank.unit:
        return blank.unit
    if name := name_in(node, local):
        return plan.unit_of(name)
    checker = Checker(plan.types)
    found = checker.type_of(node, local)
    usual = shown_type(checker, found).unit or PURE
    if found.unit or usual.dimension == DIMENSIONLESS:
        return usual
    units = (plan.unit_of(each.name) for each in free_names(node, frozenset(local)))
    return next(
        (unit for unit in units if (unit.dimension, unit.flavour) == (usual.dimension, usual.flavour)), usual
    )
