"""This module finds the prose of a spec that has values in it, and checks its formulas."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

from calcspec.diagnostics import Faults
from calcspec.formula.checker import Checker, Unchecked
from calcspec.formula.parser import parse_template
from calcspec.formula.templates import blank_types
from calcspec.prose import Prose
from calcspec.spec.model import Branch, Claim, Equation, Exhibit, Input, Section, Spec
from calcspec.spec.open_prose import OpenProse

Owner = Spec | Input | Equation | Branch | Claim | Section | Exhibit
"""This is the part of a spec that a piece of prose belongs to."""
_Displayed = TypeVar("_Displayed", Input, Equation, Branch, Claim)


def with_prose(spec: Spec, change: Callable[[OpenProse, Owner], Prose]) -> Spec:
    """Returns `spec` with `change` applied to each piece of prose that has values in it."""

    def changed(prose: Prose, owner: Owner) -> Prose:
        return change(prose, owner) if isinstance(prose, OpenProse) else prose

    def about(part: _Displayed) -> _Displayed:
        if not isinstance(part.display.about, OpenProse):
            return part
        return replace(part, display=part.display._replace(about=change(part.display.about, part)))

    def declared(each: Input) -> Input:
        return replace(about(each), columns={name: about(column) for name, column in each.columns.items()})

    def equation(each: Equation) -> Equation:
        branches = tuple(map(about, each.branches))
        return about(each if branches == each.branches else replace(each, branches=branches))

    def section(each: Section) -> Section:
        exhibits = tuple(replace(shown, title=changed(shown.title, shown)) for shown in each.exhibits)
        return replace(
            each, title=changed(each.title, each), text=changed(each.text, each), exhibits=exhibits
        )

    return replace(
        spec,
        title=changed(spec.title, spec),
        about=changed(spec.about, spec),
        not_covered=tuple(changed(each, spec) for each in spec.not_covered),
        inputs={name: declared(each) for name, each in spec.inputs.items()},
        equations={name: equation(each) for name, each in spec.equations.items()},
        sections=tuple(map(section, spec.sections)),
        claims=tuple(
            replace(about(each), message=changed(each.message, each), place=changed(each.place, each))
            for each in spec.claims
        ),
    )


def check_prose(spec: Spec, checker: Checker, faults: Faults) -> bool:
    """Parses and checks the formulas in braces, and returns whether there are any."""
    functions = {name for name, each in spec.equations.items() if each.arguments}
    found: list[OpenProse] = []

    def check(prose: OpenProse, owner: Owner) -> Prose:
        found.append(prose)
        parsed = {}
        for lang, text in prose.written.items():
            with faults.gather(text.span), suppress(Unchecked):
                parsed[lang] = call = parse_template(text.text, text.locator(), functions)
                local = checker.bind(owner.loops, {}, continuous=True) if isinstance(owner, Claim) else {}
                blank_types(checker, call, local)
        prose.parsed = parsed
        return prose

    with_prose(spec, check)
    return bool(found)
