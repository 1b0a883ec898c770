"""This module gives every combination of some ranges and lists, perhaps for each row of a table."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial

import numpy as np

from calcspec import limits
from calcspec.diagnostics import Source, fault, faults_at
from calcspec.evaluate.goals.first_passing import names_of
from calcspec.evaluate.sweep.cases import CaseColumn, Cases, NumberColumn, OptionColumn
from calcspec.formula.tokens import normal_name
from calcspec.spec.model import Input
from calcspec.spec.values import read_scalar, unknown_input
from calcspec.sweeps.batch import BATCH_ROWS, Batch, read_varied_table, taken
from calcspec.target import Target
from calcspec.units import Unit, parse_quantity, read_value, require_convertible

_POINTS = 11
_RANGE = re.compile(
    r"(?P<low>.+?)\.\.(?P<high>.+?)(?:\s+step\s+(?P<step>.+)|\s+points\s+(?P<points>\d{1,12}))?"
)
_MAYBE_THOUSANDS = re.compile(r"(?<![\d.])\d{1,2},\d{3}(?![\d.])|,0\d\d")
_USAGE = 'write --vary "tw=200..600 mm step 50", "tw=0.2..0.6 points 5" or "tw=0.3, 0.35, 0.5"'


def read_axes(target: Target, texts: Sequence[str], taken_names: Iterable[str]) -> dict[str, CaseColumn]:
    """Reads each `--vary`, which is `NAME=LOW..HIGH`, perhaps with `step S` or `points N`, or `NAME=A, B, C`."""
    axes: dict[str, CaseColumn] = {}
    settable = target.plan.spec.settable()
    for text in texts:
        written, _, values = text.replace("＝", "=", 1).partition("=")
        name = normal_name(written.strip())
        with faults_at(Source("--vary", text).whole()):
            if name in settable and _takes_rows(settable[name], values) and name not in (*axes, *taken_names):
                axes[name] = _rows(values.strip(), settable[name], target)
                continue
            if not name or not values.strip():
                raise fault("--vary takes a name and its values", hint=_USAGE)
            if name not in settable:
                raise unknown_input(name, settable, target.plan.spec.equations)
            if name in axes or name in taken_names:
                raise fault(f"`{name}` is varied twice", hint="give it in one column or in one --vary")
            axes[name] = _axis(values.strip(), settable[name], target)
    _require_few(grid_size(axes), limits.SWEEP_GRID)
    return axes


def grid_size(axes: Mapping[str, CaseColumn]) -> int:
    return math.prod(map(length, axes.values()))


def length(axis: CaseColumn) -> int:
    return len(axis.values if isinstance(axis, NumberColumn) else axis.codes)


def _require_few(count: int, most: int) -> None:
    if count > most:
        raise fault(f"{count:,} cases are more than the limit of {most:,}", hint="take larger steps")


def _takes_rows(declared: Input, values: str) -> bool:
    has_names = declared.kind == "text" and not declared.rank and bool(declared.one_of or declared.choices)
    return has_names and (not values.strip() or ".." in values)


def _rows(text: str, declared: Input, target: Target) -> CaseColumn:
    """Returns every row or choice, or with `FIRST..LAST` a stretch of them."""
    ends = [end.strip() for end in text.split("..", 1)] if text else []
    names = names_of(target.plan, target.as_given(), declared, ends)
    return OptionColumn(declared, list(names), np.arange(len(names)), names)


def _axis(text: str, declared: Input, target: Target) -> CaseColumn:
    if declared.rank and not declared.columns:
        raise fault("a list cannot be varied here", hint="give it a column in a table of cases, with --cases")
    text = text if declared.columns else unicodedata.normalize("NFKC", text) if ".." in text else text
    parts = [part.strip() for part in re.split(r",\s|[;、，]" if ", " in text else "[,;、，]", text)]
    if declared.columns or declared.kind in ("text", "boolean"):
        read = partial(read_varied_table, target) if declared.columns else read_scalar
        return OptionColumn(declared, [read(part, declared) for part in parts], np.arange(len(parts)), parts)
    are_slopes = len(parts) > 1 and all(part.count(":") == 1 for part in parts)
    if ":" in unicodedata.normalize("NFKC", text) and not are_slopes:
        raise fault("a range has no colon", hint=_USAGE)
    if span := _RANGE.fullmatch(text):
        return _range(span, declared)
    if ", " not in text and _MAYBE_THOUSANDS.search(text):
        raise fault("a comma here could group thousands", hint="put a space after each comma between values")
    unit, numbers = _numbers(parts, declared)
    return NumberColumn(declared, unit, np.array(numbers))


def _numbers(texts: Sequence[str], declared: Input) -> tuple[Unit, list[float]]:
    """A unit that is written on one number holds for the bare ones too."""
    quantities = [parse_quantity(text) for text in texts]
    if any(each.unit and not each.unit.factors and each.unit.flavour for each in quantities):
        # Fractions and slopes have no unit of their own to lend to the other numbers.
        if any(each.unit and each.unit.factors for each in quantities):
            raise fault(
                "here a number without a unit could be in either of two", hint="give each number its unit"
            )
        return declared.unit, [declared.unit.from_si(read_value(text, declared.unit)) for text in texts]
    units = list(dict.fromkeys(each.unit for each in quantities if each.unit))
    for each in units:
        require_convertible(each, declared.unit)
    if len(units) > 1 and not all(each.unit for each in quantities):
        raise fault("with two units here, a bare number could be in either", hint="give each number its unit")
    unit = units[0] if units else declared.unit
    return unit, [
        number if own in (None, unit) else unit.from_si(own.to_si(number)) for number, own, _ in quantities
    ]


def _range(span: re.Match[str], declared: Input) -> NumberColumn:
    unit, numbers = _numbers([span[part] for part in ("low", "high", "step") if span[part]], declared)
    # The steps are taken in decimals, so that the third step of 0.1 is 0.3.
    low, high, *steps = (Decimal(repr(number)) for number in numbers)
    if steps or (declared.kind == "integer" and not span["points"]):
        step = abs(steps[0] if steps else Decimal(1)).copy_sign(high - low)
        if not step:
            raise fault("the step is zero", hint=_USAGE)
        count = int((high - low) / step + Decimal("1e-9")) + 1
    else:
        count = int(span["points"] or _POINTS)
        if count < 2:
            raise fault("a range needs at least two points", hint=_USAGE)
        step = (high - low) / (count - 1)
    _require_few(count, limits.ARRAY_ENTRIES)
    return NumberColumn(
        declared, unit, np.fromiter((float(low + step * k) for k in range(count)), float, count)
    )


def crossed(batches: Iterable[Batch] | None, axes: Mapping[str, CaseColumn]) -> Iterator[Batch]:
    """Combines each row of `batches` with every point of the grid. The last axis changes fastest."""
    size, shape = grid_size(axes), tuple(map(length, axes.values()))
    for batch in [Batch(Cases(1, {}))] if batches is None else batches:
        if not axes:
            yield batch
            continue
        for start in range(0, batch.cases.count * size, BATCH_ROWS):
            rows, points = np.divmod(
                np.arange(start, min(start + BATCH_ROWS, batch.cases.count * size)), size
            )
            some = taken(batch, rows.tolist())
            places = zip(axes.items(), np.unravel_index(points, shape), strict=True)
            columns = {**some.cases.columns, **{name: axis.take(at) for (name, axis), at in places}}
            yield replace(some, cases=replace(some.cases, columns=columns))
