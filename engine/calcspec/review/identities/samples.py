"""This module draws seeded cases of a method, from its examples outwards to the ends of what its inputs allow."""

from __future__ import annotations

import math
import random
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress

from calcspec.diagnostics import CalcError, Faults, fault
from calcspec.formula import tree
from calcspec.formula.arithmetic import compare
from calcspec.formula.functions import called
from calcspec.formula.values import Array, Table, Value, as_array, as_float, as_table
from calcspec.plan.model import Plan
from calcspec.plan.planner import formulas_of
from calcspec.spec.model import Input
from calcspec.spec.values import read_inputs, require_allowed, table_of
from calcspec.units import read_value

Sample = Mapping[str, Value]
"""These are the inputs that are given, in SI."""

_DECADES = (0.2, 0.5, 1.0, 1.0, 2.0, 3.0, 6.0)
_SHARES = (0.15, 0.4, 1.0)
_MOST_ROWS = 6
_LARGEST_COUNT = 2000


def example_samples(plan: Plan) -> list[Sample]:
    """Tables in files are left out, so that the same spec always gives the same samples."""

    def no_table(written: str, declared: Input, folder: object) -> Table:
        raise fault("not read")

    read = (
        read_inputs(plan.spec.settable(), example.inputs, no_table, {}, Faults())
        for example in plan.spec.examples.values()
    )
    return [{name: each.value for name, each in supplied.items() if each} for supplied in read]


def free_inputs(plan: Plan) -> dict[str, Input]:
    """An input whose default is a formula is free. An overridable step keeps its formula."""
    equations = plan.spec.equations
    return {
        name: declared
        for name, declared in plan.spec.settable().items()
        if name not in equations or equations[name].is_default
    }


class Sampler:
    """Each sample is an earlier one with some inputs drawn again, so tight requirements are still met."""

    def __init__(
        self,
        plan: Plan,
        seed: str,
        focus: Collection[str],
        formulas: Iterable[tree.Node],
        gentle: bool = False,
    ) -> None:
        """`focus` are the inputs that matter most, and `formulas` those whose thresholds are to be crossed.

        A `gentle` sampler stays within a decade of the examples.
        """
        self.random = random.Random(seed)
        self.inputs, self.focus, self.gentle = free_inputs(plan), focus, gentle
        self.known: list[Sample] = []
        self.accepted: list[Sample] = []
        self.thresholds = _thresholds(tree.walk(*formulas))
        parts = tree.walk(*(node for each in plan.family() for node in formulas_of(each.spec)))
        conditions = [each.when for each in plan.spec.sections] + [each.when for each in plan.spec.claims]
        parts += tree.walk(*filter(None, conditions))
        asked = {getattr(part.target, "name", "") for part in parts if isinstance(part, tree.Given)}
        uses = (each.use for each in plan.spec.equations.values() if each.use)
        passed = {getattr(node, "name", "") for use in uses for node in use.bindings.values()}
        self.omissible = (asked | passed | plan.spec.equations.keys()) - plan.required
        self.decades, self.length, self.plain, self.signed = 1.0, 3, False, False
        self.drawn: dict[str, Value] = {}

    def filled(self, sample: Sample) -> Sample:
        """Returns a given case, with a value for each input that has neither one nor a default."""
        self.known.append(self._varied(sample, 0.0))
        return self.known[-1]

    def next(self) -> Sample:
        pick = self.random
        self.decades = pick.choice(_DECADES[:3] if self.gentle else _DECADES)
        self.plain, self.signed = (not self.gentle and pick.random() < odds for odds in (0.12, 0.4))
        if not self.accepted:
            return self._varied(pick.choice(self.known), 1.0, everything=pick.random() < 0.7)
        wanders = pick.random() < 0.3 and not self.gentle
        base = pick.choice(self.accepted if wanders else self.accepted[: len(self.known)])
        return self._varied(base, pick.choice(_SHARES), everything=pick.random() < 0.25)

    def _varied(self, base: Sample, share: float, everything: bool = False) -> Sample:
        pick, self.drawn = self.random, {}
        self.length = pick.randint(1, _MOST_ROWS) if share else 3
        resized = pick.random() < share / 2
        surely = pick.choice([name for name in self.inputs if name in self.focus] or [""])
        # Counts come first, since a list may have to be as long as one of them. So do tables whose rows have names.
        for name, declared in sorted(
            self.inputs.items(), key=lambda item: (item[1].kind != "integer", not item[1].key)
        ):
            old = base.get(name, declared.default)
            is_switch = bool(declared.choices or declared.one_of) or declared.kind == "boolean"
            odds = 1.0 if name == surely else max(share, 0.6 * is_switch)
            changes = share > 0 and (everything or name in self.focus) and pick.random() < odds
            if name in self.omissible and changes and pick.random() < (0.25 if name in base else 0.5):
                continue
            if changes or (resized and (declared.rank or declared.columns)):
                self.drawn[name] = self._value(declared, old, resized)
            elif name in base:
                self.drawn[name] = old
            elif old is None and (name not in self.omissible or pick.random() < share / 3):
                self.drawn[name] = self._value(declared, None, resized)
        return {name: value for name, value in self.drawn.items() if value is not None}

    def _value(self, declared: Input, old: Value, resized: bool) -> Value:
        if not (declared.columns or declared.rank):
            value = self._scalar(declared, old)
            if (
                declared.kind == "integer"
                and isinstance(value, float)
                and 0 < value <= 30
                and self.random.random() < 0.7
            ):
                self.length = int(value)
            return value
        rows = len(old) if isinstance(old, Array | Table) and not resized else self.length
        if declared.columns:
            # Formulas and other inputs name these rows, so they keep their names.
            names = list(as_table(old).columns[declared.key].entries()) if declared.key and old else []
            rows = len(names) or rows
            cells = {
                name: self._cells(column, as_table(old).columns[name] if old else None, rows)
                for name, column in declared.columns.items()
            }
            if declared.key:
                cells[declared.key] = [*names] if names else [f"row {number + 1}" for number in range(rows)]
            return table_of(cells, declared)
        old = None if old is None else as_array(old)
        if declared.rank == 1:
            return Array.of(self._cells(declared, old, rows))
        width = rows if old is None or resized else old.data.shape[1]
        return Array(Array.of(self._cells(declared, old, rows * width)).data.reshape(rows, width))

    def _cells(self, declared: Input, old: Array | None, count: int) -> list[Value]:
        olds = list(old.entries()) if old else [declared.default if not declared.rank else None]
        cells: list[Value] = []
        for position in range(count):
            cell = olds[position % len(olds)]
            if declared.optional and self.random.random() < (0.7 if cell is None else 0.1):
                cells.append(None)
            else:
                keeps = cell is not None and position < len(olds) and self.random.random() < 0.4
                cells.append(cell if keeps else self._scalar(declared, cell))
        in_order = all(type(cell) is float for cell in cells) and self.random.random() < 0.4
        return sorted(cells, key=as_float) if in_order else cells

    def _scalar(self, declared: Input, old: Value) -> Value:
        pick = self.random
        if declared.kind == "boolean":
            return pick.random() < 0.5
        if declared.choices:
            word = pick.choice(list(declared.choices))
            return word if declared.kind == "text" else read_value(word, declared.unit)
        if source := self.inputs.get(declared.one_of):
            table = self.drawn.get(source.name, source.default)
            if isinstance(table, Table) and len(table):
                return pick.choice(list(table.columns[source.key].entries()))
        if declared.kind == "text":
            words = [each.value for each in self.thresholds if isinstance(each, tree.Text)]
            return pick.choice([*words, old or "text"])
        old = None if old is None else as_float(old)
        largest = max(_LARGEST_COUNT, 2 * abs(old or 0)) if declared.kind == "integer" else 1e100
        for _ in range(30):
            value = self._number(declared, old)
            # The bounds are tested here as well, since the wording of a refusal takes longer than the draw.
            if abs(value) < largest and all(
                compare(sign, value, bound) for sign, bound, _ in declared.bounds
            ):
                with suppress(CalcError):
                    return require_allowed(value, declared)
        return old

    def _number(self, declared: Input, old: float | None) -> float:
        pick, unit, whole = self.random, declared.unit, declared.kind == "integer"
        if self.plain:
            return unit.to_si(float(pick.choice((0, 1, 1, 2, -1))))
        manner = 1.0 if self.gentle and old is not None else pick.random()
        if manner < 0.25 and (marks := self._marks(declared)):
            mark = pick.choice(marks)
            if pick.random() < 0.5:
                return mark
            number = unit.from_si(mark) * (1 + pick.choice((-1, 1)) * 10 ** pick.uniform(-2, 0))
        else:
            lows, highs = ([each.value for each in declared.bounds if side in each.sign] for side in "><")
            if lows and highs and (old is None or manner < 0.5):
                number = unit.from_si(pick.uniform(max(lows), min(highs)))
            else:
                size = unit.from_si(old) if old else 4.0 if whole else 1.0
                decades = min(self.decades, 0.7) if whole else self.decades
                number = size * 10 ** pick.uniform(-decades, decades)
                if old is None and (lows or highs) and manner > 0.5:
                    start = unit.from_si(max(lows) if lows else min(highs))
                    number = start + number * (1 if lows else -1) * (1 if whole else abs(start) or 1)
                elif self.signed and pick.random() < 0.5:
                    number = -number
        return unit.to_si(float(round(number)) if whole else float(f"{number:.3g}") + 0.0)

    def _marks(self, declared: Input) -> list[float]:
        """Returns the values at which something may change: bounds, compared numbers, and the other inputs."""
        unit = declared.unit
        marks = [0.0, *(bound.value for bound in declared.bounds)]
        for each in self.thresholds:
            if isinstance(each, tree.Number) and (each.unit or unit).dimension == unit.dimension:
                value = each.value.real if each.unit else unit.to_si(each.value.real)
                marks += [value, value, -value]
        marks += [
            value
            for name, value in self.drawn.items()
            if type(value) is float
            and name in self.focus
            and self.inputs[name].unit.dimension == unit.dimension
        ]
        return [mark for mark in marks if math.isfinite(mark)]


def _thresholds(parts: Sequence[tree.Node]) -> list[tree.Node]:
    deciding = (part for part in parts if isinstance(part, tree.Compare) or called(part).arrays == "extreme")
    return list(
        dict.fromkeys(each for each in tree.walk(*deciding) if isinstance(each, tree.Number | tree.Text))
    )
