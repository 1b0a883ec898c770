"""This module rounds each value once, so that it reads alike wherever it is printed."""

from __future__ import annotations

from calcspec.evaluate.trace import Entry, KernelRun, Trace
from calcspec.formula.values import Array, Table, Value, as_complex
from calcspec.numbers import Rounded, figures, is_listed, number_text, shown_value, with_unit, without_residue
from calcspec.render.builder.choices import label_of
from calcspec.render.builder.origins import stated_values
from calcspec.render.builder.wording import Wording
from calcspec.units import Unit


class ValueTexts:
    def __init__(self, trace: Trace, wording: Wording) -> None:
        self.wording, self.stated = wording, stated_values(trace)
        """These are the values that someone wrote down, which print with all their digits."""
        self._texts: dict[str, str] = {}
        self._figures: dict[str, tuple[Rounded, ...]] = {}

    def text(self, entry: Entry, unit: Unit | None = None) -> str:
        """A long array is described by its range. A table or a function has no text."""
        if isinstance(entry.value, Table) or entry.origin == "function":
            return ""
        if isinstance(entry.value, Array) and not is_listed(entry.value, entry.unit):
            return self._range_text(entry, entry.value)
        if entry.type.meaning.is_degrees and entry.equation and not (entry.operands or entry.equation.unit):
            # Angles that the spec writes out in degrees are quoted so, although their own unit is the radian.
            unit = unit or entry.type.meaning.unit
        if unit is not None and unit != entry.unit:
            return shown_value(entry.value, unit, lang=self.wording.lang, given=entry.path in self.stated)
        if entry.path not in self._texts and type(entry.value) is float:
            self._texts[entry.path] = with_unit(self.figures(entry), entry.unit)
        elif entry.path not in self._texts:
            value = labelled(entry, entry.value, self.wording.lang)
            if isinstance(value, Array) and value.data.shape == (1,) and not entry.unit.entries:
                value = next(iter(value.entries()))
            text = shown_value(value, entry.unit, entry.display, self.wording.lang, entry.path in self.stated)
            self._texts[entry.path] = text
        return self._texts[entry.path]

    def _range_text(self, entry: Entry, array: Array) -> str:
        is_real = array.data.dtype.kind == "f" and not entry.unit.entries
        numbers = [each for each in array.data.ravel().tolist() if each == each] if is_real else []
        if not numbers:
            return ""
        ends = without_residue([min(numbers), max(numbers)], entry.path in self.stated)
        low, high = (self.figures_like(entry, end, entry.unit) for end in ends)
        return self.wording.say("value_range", low=number_text(low), high=with_unit(high, entry.unit))

    def figures(self, entry: Entry) -> tuple[Rounded, ...]:
        """Returns the figures of a number, with its usual digits."""
        if entry.path not in self._figures:
            self._figures[entry.path] = self.figures_like(entry, entry.value, entry.unit)
        return self._figures[entry.path]

    def figures_like(self, entry: Entry, value: Value, unit: Unit) -> tuple[Rounded, ...]:
        """Rounds one number of an entry's array as the entry itself is rounded."""
        return figures(unit.from_si(as_complex(value)), entry.display, entry.path in self.stated)


def labelled(entry: Entry, value: Value, lang: str) -> Value:
    """Returns the label of a choice, and any other value as it is."""
    if isinstance(value, Array) and entry.type.kind == "text" and value.data.ndim == 1:
        return Array.of([labelled(entry, each, lang) for each in value.entries()])
    if not isinstance(value, str):
        return value
    if isinstance(entry.run, KernelRun):
        return label_of(entry.run.parent.plan, "", value, lang)
    return label_of(entry.run.plan, entry.name, value, lang)
