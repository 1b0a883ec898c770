"""This module holds an axis: its range, its ticks, and the unit in which they are short."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from calcspec.exhibits import Axis
from calcspec.render.drawing.scene import Point, Rectangle
from calcspec.render.drawing.typesetting import SMALL, TypesetLabel, line, symbol_parts, wrapped
from calcspec.units import Unit, is_unit, parse_unit
from calcspec.units.factors import spell

_PREFIXES = ("n", "μ", "m", "", "k", "M", "G", "T")
_PREFIXED = ("N", "Pa", "m", "J", "W", "Hz", "s")
_LONG, _SHORT = 1e5, 2e-3
_TICK_GAP = 30.0
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class Scale(NamedTuple):
    """This class maps SI values from `low` to `high` onto `length` points."""

    axis: Axis
    low: float
    high: float
    length: float
    backward: bool = False
    """This says whether `low` lies at the far end. That is so for a usual y axis, since the page's y runs down."""

    def places(self, values: Iterable[float]) -> list[float]:
        """The place is NaN for a value that the axis cannot show."""
        low, high = self.low, self.high
        if self.axis.log:
            low, high = math.log(low), math.log(high)
            values = [math.log(value) if value > 0 else math.nan for value in values]
        start, factor = (
            (high, -self.length / (high - low)) if self.backward else (low, self.length / (high - low))
        )
        return [(value - start) * factor for value in values]

    def shown_unit(self) -> tuple[float, str]:
        """Returns the size in SI and the name of a unit in which the ticks are short: 400 MN/m, not 400,000 kN/m."""
        unit = parse_unit(self.axis.unit)
        largest = max(abs(self.low), abs(self.high)) / unit.scale
        is_narrow = self.high - self.low < 1e-4 * largest * unit.scale
        if self.axis.log or self.axis.integer or is_narrow or _SHORT <= largest < _LONG:
            return unit.scale, unit.pretty
        steps = math.floor(math.log10(largest / 2) / 3)
        name = _with_prefix(unit, steps) or f"×10{str(3 * steps).translate(_RAISED)} {unit.pretty}".strip()
        return unit.scale * 1000.0**steps, name

    def title(self, lang: str, room: float) -> TypesetLabel:
        unit = self.shown_unit()[1]
        return wrapped(
            self.axis.label.text(lang), room, [*symbol_parts(self.axis.symbol), unit and f"({unit})"]
        )

    def ticks(self, level: bool) -> list[tuple[float, TypesetLabel]]:
        """Returns each tick's place and label. On a `level` axis the labels need room for their width."""
        size = self.shown_unit()[0]
        # On a scale of temperature, an SI value of zero does not read as zero.
        offset = parse_unit(self.axis.unit).from_si(0.0)
        low, high = self.low / size + offset, self.high / size + offset
        for most in range(max(2, min(int(self.length / (_TICK_GAP if level else 19)), 10)), 0, -1):
            values = (
                _log_ticks(low, high, most)
                if self.axis.log
                else round_values(low, high, most, self.axis.integer)
            )
            labels = [line(text, size=SMALL) for text in tick_texts(values, aligned=not self.axis.log)]
            places = self.places([(value - offset) * size for value in values])
            needed = max((each.width + 6 if level else each.height for each in labels), default=0)
            if all(abs(one - other) >= needed for one, other in pairwise(places)):
                break
        return list(zip(places, labels, strict=True))

    def minor_ticks(self) -> list[float]:
        if not self.axis.log or self.high > 1e8 * self.low:
            return []
        size = self.shown_unit()[0]
        return self.places(
            each * size for each in _multiples(self.low / size, self.high / size, range(1, 10))
        )


class Frame(NamedTuple):
    """These are a panel's two scales. The plot's top left corner is the origin of its scene."""

    x: Scale
    y: Scale

    @property
    def area(self) -> Rectangle:
        return Rectangle(0, 0, self.x.length, self.y.length)

    def points(self, xs: Iterable[float], ys: Iterable[float]) -> list[Point]:
        return list(zip(self.x.places(xs), self.y.places(ys), strict=True))

    def placed(self, points: Sequence[Point]) -> list[Point]:
        return self.points([x for x, _ in points], [y for _, y in points])


def extent(values: Iterable[float], axis: Axis, margin: float) -> tuple[float, float]:
    """Returns the range that shows all `values`, with a `margin` as a share of it. It is never empty."""
    shown = [value for value in values if -math.inf < value < math.inf and (value > 0 or not axis.log)]
    unit = parse_unit(axis.unit).scale
    low, high = (min(shown), max(shown)) if shown else (unit, 10 * unit) if axis.log else (0.0, unit)
    if axis.log:
        factor = math.exp(margin * (math.log(high) - math.log(low))) if high > low * (1 + 1e-9) else 2.0
        return low / factor, high * factor
    if high - low <= 1e-11 * abs(high) or high - low < 1e-290:
        room = 0.1 * abs(high) if abs(high) > 1e-280 else unit
    else:
        # An axis that nearly reaches zero is read more safely if it does.
        low = 0.0 if margin and 0 < low < 0.15 * high and (high >= 20 or not axis.integer) else low
        room = margin * (high - low)
    return low - room, high + room


def round_step(span: float, most: int) -> float:
    """Returns the least of 1, 2 or 5 times a power of ten that parts `span` into at most `most` steps."""
    power = 10.0 ** math.floor(math.log10(span / most))
    return next(step * power for step in (1, 2, 5, 10) if step * power * most >= span * (1 - 1e-9))


def round_values(low: float, high: float, most: int, whole: bool = False) -> list[float]:
    step = max(round_step(high - low, most), whole)
    return [k * step for k in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]


def tick_texts(values: Sequence[float], aligned: bool = True) -> list[str]:
    """Every tick shows its whole value, since an offset in a corner is easily missed."""
    texts = [f"{value:,.13g}" for value in values]
    if not all(value == 0 or 1e-4 <= abs(value) < 1e9 for value in values):
        texts = [_power_of_ten(value).removeprefix("1×") if value else "0" for value in values]
    elif aligned:
        decimals = max((len(text.partition(".")[2]) for text in texts), default=0)
        texts = [f"{value:,.{decimals}f}" if value else "0" for value in values]
    return [text.replace("-", "−") for text in texts]


def _power_of_ten(value: float) -> str:
    mantissa, exponent = f"{value:.12e}".split("e")
    return f"{float(mantissa):.13g}×10{str(int(exponent)).translate(_RAISED)}"


def _multiples(low: float, high: float, factors: Iterable[int]) -> list[float]:
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    return sorted(
        value for factor in factors for power in powers if low <= (value := factor * 10.0**power) <= high
    )


def _log_ticks(low: float, high: float, most: int) -> list[float]:
    if high < 4 * low:
        return round_values(low, high, most)
    if len(values := _multiples(low, high, (1, 2, 5))) <= most + 1:
        return values
    decades = _multiples(low, high, (1,))
    return decades[:: max(1, math.ceil(len(decades) / (most + 1)))] if len(decades) > 1 else values[::2]


def _with_prefix(unit: Unit, steps: int) -> str:
    """Returns `unit` with its first factor `steps` thousands larger, or nothing if no such unit is in use."""
    if not unit.factors or unit.factors[0][1] != 1:
        return ""
    (first, power), *others = unit.factors
    for place, prefix in enumerate(_PREFIXES):
        base = first.removeprefix(prefix)
        if first.startswith(prefix) and base in _PREFIXED and 0 <= place + steps < len(_PREFIXES):
            name = _PREFIXES[place + steps] + base
            return spell(((name, power), *others)) if is_unit(name) else ""
    return ""
