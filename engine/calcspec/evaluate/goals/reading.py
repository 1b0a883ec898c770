"""This module reads what `solve` is asked for."""

from __future__ import annotations

import math
import unicodedata
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace

from calcspec.diagnostics import CalcError, Source, Span, fault, faults_at
from calcspec.evaluate.goals.first_passing import ChoiceGoal, names_of
from calcspec.evaluate.goals.goal import Goal
from calcspec.evaluate.goals.smallest_passing import SearchRange
from calcspec.formula import tree
from calcspec.formula.checker import Checker
from calcspec.formula.parser import parse_equation
from calcspec.formula.tokens import normal_name
from calcspec.plan.declarations import shown_type
from calcspec.plan.model import Plan
from calcspec.spec.fields import in_unit
from calcspec.spec.model import Input, Supplied
from calcspec.spec.values import unknown_input
from calcspec.units import parse_quantity, read_value

_SIGNS = ("<=", ">=", "==", "=", "<", ">", "≦", "≧", "≤", "≥", "＝")


def goal_of(
    plan: Plan,
    inputs_without: Callable[[str], Mapping[str, Supplied]],
    name: str,
    between: tuple[str, str] | None,
    step: str | None,
    so_that: str | None,
    largest: bool,
) -> Goal | ChoiceGoal:
    """Reads the options of `solve`. Whatever the case gives for the input `name` is ignored."""
    name = normal_name(name)
    sought = _sought(plan, name)
    if so_that is None and not any(each.spec.claims_of("checks") for each in plan.family()):
        raise fault(
            f"{plan.spec.name} has no checks to pass",
            hint='say what to reach, as in  --so-that "NAME = VALUE"  or  --so-that "NAME >= VALUE"',
        )
    condition = None if so_that is None else _condition(plan, so_that)
    if sought.kind == "text":
        if step is not None:
            raise fault(f"--step does not apply to `{name}`, which is a name", hint="remove it")
        others = inputs_without(name)
        names = names_of(plan, others, sought, between or ())
        return ChoiceGoal(plan, others, sought, names[::-1] if largest else names, condition, largest)
    if not between:
        raise fault(
            f"the search for `{name}` needs a range", hint='add  --between LOW HIGH, as in "200 mm" "600 mm"'
        )
    goal = Goal(plan, inputs_without(name), sought, _axis(sought, between, step), condition, largest)
    if largest and goal.equation:
        raise fault("--largest does not go with an equation", hint="write <= or >= in --so-that")
    return goal


def _sought(plan: Plan, name: str) -> Input:
    settable, place = plan.spec.settable(), Source("--find", name).whole()
    if name in plan.spec.equations and name not in settable:
        hint = f'find an input instead, and write  --so-that "{name} = VALUE"'
        raise fault(f"`{name}` is computed by the method, not an input", place, hint=hint)
    if name not in settable:
        raise unknown_input(name, settable, {}).at(place)
    sought = settable[name]
    if sought.rank or not (sought.is_number or sought.one_of or sought.choices):
        hint = "find an input that is one number, a choice or a `one_of`; `calcspec sweep` tries others"
        raise fault(f"`{name}` is not a single number", place, hint=hint)
    return sought


def _axis(sought: Input, between: tuple[str, str], step: str | None) -> SearchRange:
    def number(option: str, text: str) -> float:
        with faults_at(Source(option, text).whole()):
            return float(f"{sought.unit.from_si(read_value(text, sought.unit)):.15g}")

    low, high = sorted(number("--between", end) for end in between)
    if low == high or math.isinf(high - low):
        raise fault("--between needs two different ends", hint='write --between "200 mm" "600 mm"')
    size = number("--step", step) if step is not None else 1.0 if sought.kind == "integer" else None
    if size is not None and (size <= 1e-14 * max(-low, high) or (sought.kind == "integer" and size % 1)):
        wanted = "a whole number above zero" if sought.kind == "integer" else "above zero, and not minute"
        raise fault(
            f"--step must be {wanted}", Source("--step", step or "1").whole(), hint="give a larger step"
        )
    choices = [number("choices", choice) for choice in sought.choices] if sought.choices else None
    return SearchRange(low, high, size, choices)


def _condition(plan: Plan, text: str) -> tree.Node:
    """`a = b` is the comparison `a == b`. A bare number on either side is in the unit of the other."""
    source = Source("--so-that", _as_formula(text))
    functions = [name for name, found in plan.types.items() if found.kind == "function"]
    left, right = parse_equation(source.text, lambda start, end: Span(source, start, end), functions)
    node = tree.Compare((left, right), ("==",), span=source.whole()) if left else right
    checker = Checker(plan.types)
    if isinstance(node, tree.Compare):
        types = [shown_type(checker, checker.operand(side, {})) for side in node.operands]
        if node.operators == ("==",):
            for side in node.operands:
                checker.ranked(side, checker.number(side, {}, alone=True), "each side", 0)
        unit = next((found.unit for found in types if found.unit and found.unit.factors), None)
        node = replace(node, operands=tuple(in_unit(side, unit) for side in node.operands))
    elif checker.type_of(node, {}).kind != "truth":
        raise fault("this is no equation", source.whole(), hint=f'write  --so-that "{text} = VALUE"')
    checker.truth(node, {})
    return node


def _as_formula(text: str) -> str:
    """Rewrites `Ku = 50,000 kN/m/m` as a spec would write it: `Ku = 50000[kN/m/m]`."""
    end = max(text.rfind(sign) + len(sign) if sign in text else 0 for sign in _SIGNS)
    head = text[:end].translate(str.maketrans({"≦": "<=", "≧": ">=", "≤": "<=", "≥": ">=", "＝": "="}))
    with suppress(CalcError):
        number, unit, _ = parse_quantity(text[end:])
        if end and (unit is None or not unicodedata.normalize("NFKC", unit.text).startswith(("/", "*"))):
            return f"{head} {number:.15g}" + (f"[{unit.text}]" if unit else "")
    return head + text[end:]
