"""This module compares a calculation with the figures that an example expects."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from calcspec.diagnostics import CalcError, Diagnostic, Faults, diagnostic, fault
from calcspec.evaluate.failures import in_words
from calcspec.evaluate.trace import Trace
from calcspec.formula import tree
from calcspec.formula.checker import Checker
from calcspec.formula.residue import CLOSE
from calcspec.formula.types import Type
from calcspec.formula.values import Array, Table, Value, as_complex
from calcspec.plan.declarations import shown_type
from calcspec.spec.model import Example
from calcspec.spec.nodes import Item, Mapping, Scalar, Sequence, is_null
from calcspec.units import PURE, Unit, parse_quantity, require_convertible, si_value

_TRUTHS = {"true": True, "ok": True, "yes": True, "false": False, "ng": False, "no": False}
_MARGIN = re.compile(r"\s*(?:±|\+/?-)\s*")
_NUMBER = r"[0-9.]+(?:[eE][-+]?[0-9]+)?"
_COMPLEX = re.compile(rf"\(?\s*(?:([-+]?{_NUMBER})\s*(?=[-+]))?([-+]?\s*{_NUMBER})[ij]\b\s*\)?(.*)")


class ExpectedFigure(NamedTuple):
    """This is one expected figure. `miss` says how the calculation differs from it, if it does."""

    name: str
    miss: Diagnostic | None


def compare_with(example: Example, trace: Trace) -> list[ExpectedFigure]:
    faults, figures = Faults(), list[ExpectedFigure]()
    verdicts = {verdict.path: verdict.ok for verdict in trace.claims("checks")}
    for node, item in example.expect:
        with faults.gather(item.span):
            value: Value
            if isinstance(node, tree.Text):
                name, value, found = node.value, verdicts.get(node.value), Type("truth")
            else:
                checker = Checker(trace.plan.types)
                found = shown_type(checker, checker.type_of(node, {}))
                name, value = tree.as_written(node), trace.top.value(node)
            figures += _figures(name, value, found, item, example)
    faults.raise_any()
    return figures


def _figures(name: str, value: Value, found: Type, item: Item, example: Example) -> Iterator[ExpectedFigure]:
    def missed(words: str) -> ExpectedFigure:
        hint = (
            "find the cause in the formulas or in the expected figure; a known rounding calls for `tolerance`"
        )
        message = f"the example `{example.name}` is missed: {name} {words}"
        return ExpectedFigure(name, diagnostic(message, item.span, hint=hint))

    if is_null(item):
        return
    if isinstance(value, Array | Table):
        if not isinstance(item, Sequence):
            raise fault(
                f"`{name}` has many entries", item.span, hint=f"give a list, or expect one as {name}[1]"
            )
        if len(item.items) != len(value):
            yield missed(f"has {len(value)} entries, not {len(item.items)}")
            return
        for position, part in enumerate(item.items):
            yield from _entry(name, value, position, found, part, example)
    elif found.kind == "number" and value is not None:
        unit, expected, margins = _expected(item, found.unit or PURE, example.tolerance)
        error = unit.from_si(as_complex(value)) - expected
        slack = CLOSE * abs(expected)
        met = abs(error.real) <= margins.real + slack and abs(error.imag) <= margins.imag + slack
        off = f", {abs(error / expected):.2%} off" if expected else ""
        yield ExpectedFigure(name, None) if met else missed(f"is {in_words(value, unit, 10)}{off}")
    elif not isinstance(item, Scalar) or found.kind not in ("truth", "text", "number"):
        raise fault(f"`{name}` cannot be compared with this", item.span, hint="expect a single value")
    else:
        text = item.text.strip()
        if found.kind == "truth" and text.lower() not in _TRUTHS:
            raise fault(f"`{name}` is true or false", item.span, hint="write true or false, or OK or NG")
        wanted = _TRUTHS[text.lower()] if found.kind == "truth" else text
        yield (
            ExpectedFigure(name, None)
            if value == wanted
            else missed(f"is {in_words(value, None) or 'not there'}")
        )


def _entry(
    name: str, value: Array | Table, position: int, found: Type, item: Item, example: Example
) -> Iterator[ExpectedFigure]:
    if isinstance(value, Array):
        index = value.start[0] + position
        entry = value.pick([index], name)
        found = replace(found, unit=found.unit and found.unit.at([position]))
        yield from _figures(f"{name}[{index}]", None if entry != entry else entry, found, item, example)
        return
    if not isinstance(item, Mapping) or not item.values.keys() <= value.columns.keys():
        raise fault(
            f"this is not a row of `{name}`", item.span, hint=f"its columns are {', '.join(value.columns)}"
        )
    for column, cell in item.values.items():
        yield from _entry(
            f"{name}.{column}", value.columns[column], position, found.members[column], cell, example
        )


def _expected(item: Item, shown: Unit, tolerance: float | None) -> tuple[Unit, complex, complex]:
    """Returns the figure's unit, its value in that unit, and how far each of its two parts may be off."""
    if isinstance(item, Mapping) and item.values.keys() == {"re", "im"}:
        texts = [
            part.text if isinstance(part, Scalar) else "" for part in (item.values["re"], item.values["im"])
        ]
    elif not isinstance(item, Scalar):
        raise fault("a single value is needed here", item.span, hint="write one such as 41752 kN/m")
    elif parts := _COMPLEX.fullmatch(item.text.strip()):
        texts = [f"{parts[1] or '0e-30'} {parts[3]}", f"{parts[2]} {parts[3]}"]
    else:
        texts = [item.text]
    try:
        read = [_with_margin(text, shown) for text in texts]
    except CalcError as error:
        raise error.at(item.span) from None
    unit = read[0][0]
    numbers = [unit.from_si(own.to_si(number)) for own, number, _, _ in read]
    steps = [unit.from_si(own.to_si(step)) for own, _, step, _ in read]
    expected = complex(*numbers)
    if tolerance is not None and expected and not read[0][3]:
        steps = [tolerance * abs(expected)]
    return unit, expected, complex(steps[0], max(steps) if len(read) == 1 or not numbers[0] else steps[-1])


def _with_margin(text: str, shown: Unit) -> tuple[Unit, float, float, bool]:
    """Reads `134.5 mm`, `134.51 ± 0.005 mm` or `134.5 mm ± 1%`. The last result tells whether a margin is written."""
    figure, *margin = _MARGIN.split(text.strip(), maxsplit=1)
    number, unit, step = parse_quantity(figure)
    if margin:
        step, own, _ = parse_quantity(margin[0])
        if own and own.text == "%" and (unit or shown).text != "%":
            step *= abs(number) / 100
        elif own and unit:
            require_convertible(own, unit)
            step = unit.from_si(own.to_si(step))
        else:
            unit = unit or own
    if unit and (
        unit.flavour in ("vulgar", "slope", "odds") or "fahrenheit" in (unit.flavour, shown.flavour)
    ):
        # A fraction, a slope and a temperature on the other scale convert by more than a factor.
        low, high = (shown.from_si(si_value(each, unit, shown)) for each in (number, number + step))
        return shown, low, abs(high - low), bool(margin)
    require_convertible(unit or shown, shown)
    return unit or shown, number, step, bool(margin)
