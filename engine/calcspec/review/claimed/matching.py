"""This module decides which value of the method each of their figures stands for.

A label alone seldom settles it, since a sheet uses one symbol for the static and the seismic case. So the number, the
heading above it and the figures round it all count, and a value that one figure has taken is not lightly taken again.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from calcspec.evaluate.trace import Entry, Trace
from calcspec.formula.values import Array, Value, as_array
from calcspec.prose import Prose
from calcspec.review.claimed.alignment import (
    Offsets,
    offsets_of_grid,
    offsets_of_series,
    offsets_of_subscript,
)
from calcspec.review.claimed.candidates import (
    LEAST_POINTS,
    Candidate,
    LabelFit,
    MethodValues,
    is_plainly_per_metre,
)
from calcspec.review.claimed.figures import MatchedBy, TheirValue
from calcspec.review.claimed.spelling import share_found
from calcspec.units import Unit

# These points are added to those of the label.
_SAME_NUMBER, _NEAR_NUMBER, _BY_HEADING, _BY_NEIGHBOURS = 4.0, 1.5, 2.5, 2.0
_FOR_ANOTHER_LENGTH = 1.5
"""A force that would have to be a force per metre loses these points, unless the book is seen to write them so."""
_A_VARIANT, _ANOTHER_HEADING = 3.0, 0.3
"""A label with these points may displace a better one, if this share more of their heading fits it."""
_BETTER_DESCRIBED = 0.2
_CLEARLY_BETTER = 0.09
_NEAR, _THE_SAME = 0.01, 0.001


class Match(NamedTuple):
    """Without a `name` there is no match, and `rivals` are the values that the figure might be."""

    name: str = ""
    ground: MatchedBy = "name"
    unit: Unit | None = None
    is_doubtful: bool = False
    rivals: tuple[str, ...] = ()


class _Reading(NamedTuple):
    """This is one way to read a figure: as this value, or as this entry of it."""

    fit: LabelFit
    name: str
    value: Value
    unit: Unit
    nearness: float
    """These are the points that its number earns."""


def matches_of(values: Sequence[TheirValue], trace: Trace) -> dict[TheirValue, Match]:
    """The surest matches come first."""
    return _FigureMatcher(values, trace).matches() if values else {}


class _FigureMatcher:
    def __init__(self, values: Sequence[TheirValue], trace: Trace) -> None:
        self.candidates = MethodValues(trace.plan, trace)
        self._upside_down: set[object] = set()
        """These are the tables that list the rows from the last to the first, as those of storeys often do."""
        self._offsets: dict[tuple[object, ...], Offsets] = {}
        self.readings = {each: list(self._readings(each)) for each in values}
        if self._upside_down:
            self.readings = {each: list(self._readings(each)) for each in values}
        self.sections: dict[object, Counter[Prose]] = defaultdict(Counter)
        """For each block of their book, and each case in it, this counts the sections of the figures that plainly agree."""
        self.symbol_uses: dict[str, Counter[object]] = {}
        """For each value whose very symbol they use, this counts the numbers that they give for it."""
        self.omits_per_metre = False
        for theirs, readings in self.readings.items():
            for each in (each for each in readings if each.fit.has_the_symbol):
                self.symbol_uses.setdefault(each.name, Counter())[theirs.number] += 1
            agreeing = [
                each for each in readings if each.nearness == _SAME_NUMBER and each.fit.points >= LEAST_POINTS
            ]
            for group in {(theirs.block, ""), (theirs.block, theirs.entry)}:
                self.sections[group].update(each.fit.candidate.section for each in agreeing[:1])
            self.omits_per_metre |= any(_is_for_another_length(theirs, each) for each in agreeing[:1])

    def matches(self) -> dict[TheirValue, Match]:
        ranked = {theirs: self._ranked(theirs) for theirs in self.readings}
        taken: dict[str, tuple[TheirValue, Unit]] = {}
        matches = {}
        for theirs, options in sorted(ranked.items(), key=lambda each: -each[1][0][0] if each[1] else 0.0):
            free = [each for each in options if _is_free(taken.get(each[1].name), theirs, each[1].unit)]
            for _, best in options[:1] if not free else ():
                free = options[:1] * self._may_be_a_wrong_copy(theirs, best, taken[best.name][0])
            tied = [reading for points, reading in free if points > free[0][0] - _CLEARLY_BETTER]
            if tied and all(each.value is not None and each.value == tied[0].value for each in tied[1:]):
                best, is_weak = tied[0], tied[0].fit.points < LEAST_POINTS
                is_by_value = best.nearness and (
                    is_weak or best.fit.points < self.readings[theirs][0].fit.points
                )
                ground: MatchedBy = "value" if is_by_value else "neighbours" if is_weak else best.fit.ground
                is_doubtful = (
                    best.fit.points <= LEAST_POINTS or best.fit.is_doubtful or theirs.is_a_sum
                ) and not best.nearness
                matches[theirs] = Match(best.name, ground, best.unit, is_doubtful)
                taken.setdefault(best.name, (theirs, best.unit))
            else:
                fits = (each for each in self.candidates.fitting_label_of(theirs) if each.points > 1)
                rivals = [each.name for each in tied] or [each.candidate.path for each in fits]
                matches[theirs] = Match(rivals=tuple(rivals[:3]))
        return matches

    def _open_readings(self, theirs: TheirValue, context: Mapping[str, float]) -> list[_Reading]:
        """A value that has their very symbol gives way to another only for a reason besides the number.

        A slip often gives the number of a related value, as a forgotten factor of 2 does.
        """
        readings = self.readings[theirs]
        outer = [
            each
            for each in readings
            if not each.fit.candidate.is_inside_a_use and each.fit.points >= LEAST_POINTS
        ]
        readings = [
            each
            for each in readings
            if not each.fit.candidate.is_inside_a_use or all(one.nearness < each.nearness for one in outer)
        ]
        own = next((each for each in readings if each.fit.has_the_symbol), None)
        if own is None:
            return readings
        uses = self.symbol_uses[own.name]
        others = [each for each in readings if each.fit.has_the_symbol or each.name not in self.symbol_uses]
        # Under the heading "Seismic", Fs means the seismic Fs_E even if it repeats the number of the static one.
        variants = [
            each
            for each in others
            if each.fit.by_symbol and each.fit.points >= _A_VARIANT and each.fit.candidate.is_computed
            if context[each.name] > context[own.name] + _ANOTHER_HEADING
        ]
        if variants and own.fit.candidate.is_computed and (own.nearness < _SAME_NUMBER or uses.total() > 1):
            return variants
        if len(uses) > 1:
            return others
        least = own.fit.likeness + _BETTER_DESCRIBED
        return [each for each in others if each.fit.has_the_symbol or each.fit.likeness > least]

    def _ranked(self, theirs: TheirValue) -> list[tuple[float, _Reading]]:
        """Returns the readings that may stand, each with all its points, the best first."""
        sections = self.sections[theirs.block, theirs.entry * theirs.is_one_of_many]
        context = {
            each.name: _share_of_headings(theirs, each.fit.candidate) for each in self.readings[theirs]
        }
        readings, ranked = self._open_readings(theirs, context), []
        exact = [context[each.name] for each in readings if _is_no_coincidence(theirs, each)]
        for reading in readings:
            fit, neighbours = reading.fit, sections[reading.fit.candidate.section]
            points = fit.points
            points -= _FOR_ANOTHER_LENGTH * (
                not self.omits_per_metre and _is_for_another_length(theirs, reading)
            )
            if reading.nearness:
                is_hint = points <= 1 and reading.nearness < _SAME_NUMBER
                may_stand = points >= LEAST_POINTS or not (is_hint or _is_a_count(theirs))
            else:
                # A figure that disagrees is blamed, so its match needs the more care.
                is_outdone = any(each >= context[reading.name] for each in exact)
                is_named = points >= LEAST_POINTS or (points > 0 and (fit.likeness > 0 or neighbours > 1))
                may_stand = is_named and not is_outdone and self._is_placed(theirs, reading)
            if may_stand:
                points += reading.nearness + _BY_HEADING * context[reading.name]
                ranked.append((points + _BY_NEIGHBOURS * neighbours / (sections.total() + 1), reading))
        return sorted(ranked, key=lambda each: -each[0])

    def _may_be_a_wrong_copy(self, theirs: TheirValue, best: _Reading, first: TheirValue) -> bool:
        """A figure that differs from another of the same symbol is audited, unless it may be another quantity."""
        is_a_case = theirs.is_one_of_many and not best.fit.candidate.type.rank
        is_unlike = best.fit.is_doubtful and theirs.description != first.description
        is_unlike = is_unlike or theirs.is_a_sum != first.is_a_sum
        others = (
            each for each in self.readings[theirs] if each is not best and each.fit.points >= LEAST_POINTS
        )
        return best.fit.ground in ("name", "symbol") and not (is_unlike or is_a_case or any(others))

    def _is_placed(self, theirs: TheirValue, reading: _Reading) -> bool:
        """Returns whether a figure that disagrees stands where this value would stand."""
        readings, fits = self.readings[theirs], self.candidates.fitting_label_of(theirs)
        if fits and fits[0].points > readings[0].fit.points + _CLEARLY_BETTER:
            # Its label names a vector in which its row was not found.
            return False
        if reading.fit.candidate.type.rank or not theirs.is_one_of_many:
            return True
        # A single value is at most one of the cases in their table.
        named = [each for each in readings if share_found(theirs.entry, each.fit.candidate.texts) > 0.5]
        return reading in named if named else self.sections[theirs.block, theirs.entry].total() > 1

    def _readings(self, theirs: TheirValue) -> Iterator[_Reading]:
        grid, fits = theirs.grid, self.candidates.fitting_label_of(theirs)
        if grid and not theirs.corrected_name:
            fits = [*fits, *self.candidates.fitting_grid(grid)]
        seen = set()
        for fit in sorted(fits, key=lambda each: -each.points):
            is_by_grid = grid is not None and fit.candidate.type.rank == 2 and not fit.subscript
            written_unit = theirs.unit if not grid or not is_by_grid else grid.unit
            candidate, entry = fit.candidate, fit.candidate.entry
            name, value, unit = (
                candidate.path,
                entry.value if entry else None,
                candidate.unit_for(written_unit),
            )
            if candidate.type.rank:
                if not unit or not entry or not isinstance(value, Array):
                    continue
                offsets = self._offsets_in(theirs, fit, entry, written_unit and unit, is_by_grid).get(theirs)
                if offsets is None:
                    continue
                name, value = _name_of_entry(entry, offsets), value.data.item(offsets)
                unit = unit if written_unit else unit.at(offsets)
            if unit and name not in seen and value == value:
                seen.add(name)
                yield _Reading(fit, name, value, unit, _nearness(theirs, unit, value))

    def _offsets_in(
        self, theirs: TheirValue, fit: LabelFit, entry: Entry, unit: Unit | None, is_by_grid: bool
    ) -> Offsets:
        agrees, table = partial(_agrees, entry, unit), theirs.block
        if fit.subscript:
            return offsets_of_subscript(theirs, fit.subscript, entry) if len(theirs.series) == 1 else {}
        key = (entry, theirs.grid if is_by_grid else theirs.series[0], table in self._upside_down)
        if key not in self._offsets:
            self._offsets[key] = {}
            if theirs.grid and is_by_grid:
                self._offsets[key] = offsets_of_grid(theirs.grid, entry, agrees)
            elif entry.type.rank == 1:
                found = self._offsets[key] = offsets_of_series(
                    theirs.series, entry, agrees, table in self._upside_down
                )
                order = list(found.values())
                if len(order) > 1 and order == sorted(order, reverse=True) and fit.points >= LEAST_POINTS:
                    self._upside_down.add(table)
        return self._offsets[key]


def _share_of_headings(theirs: TheirValue, candidate: Candidate) -> float:
    """In a table of cases, the head of the column counts as much as the heading above the table."""
    headings = [theirs.heading, theirs.entry * bool(theirs.is_one_of_many and not candidate.type.rank)]
    shares = [share_found(each, candidate.texts) for each in headings if each]
    return sum(shares) / max(len(shares), 1)


def _is_no_coincidence(theirs: TheirValue, reading: _Reading) -> bool:
    """Returns whether three digits or more of a computed value agree."""
    has_digits = theirs.number is not None and abs(theirs.number) >= 100 * theirs.step
    return reading.nearness == _SAME_NUMBER and has_digits and reading.fit.candidate.is_computed


def _agrees(entry: Entry, unit: Unit | None, theirs: TheirValue, offsets: tuple[int, ...]) -> bool:
    return bool(_nearness(theirs, unit or entry.unit.at(offsets), as_array(entry.value).data.item(offsets)))


def _nearness(theirs: TheirValue, unit: Unit, value: Value) -> float:
    if theirs.number is None or not isinstance(value, float | complex) or not value:
        return 0.0
    off = abs(unit.to_si(theirs.number) - value) / abs(value)
    is_rounding = off <= min(unit.to_si(theirs.step) / abs(value), 5 * _NEAR)
    return _SAME_NUMBER if is_rounding or off <= _THE_SAME else _NEAR_NUMBER if off <= _NEAR else 0.0


def _is_a_count(theirs: TheirValue) -> bool:
    """Small whole numbers agree with something by chance."""
    return theirs.text.isdecimal() and len(theirs.text) == 1 and not theirs.unit


def _is_for_another_length(theirs: TheirValue, reading: _Reading) -> bool:
    if not theirs.unit or theirs.unit.dimension == reading.unit.dimension:
        return False
    return not any(map(is_plainly_per_metre, (theirs.unit, reading.fit.candidate.type.unit or reading.unit)))


def _is_free(holder: tuple[TheirValue, Unit] | None, theirs: TheirValue, unit: Unit) -> bool:
    """A value that another figure has taken may be taken again by a repeat of that figure."""
    if holder is None:
        return True
    other, other_unit = holder
    if other.number is None or theirs.number is None:
        return other.text == theirs.text
    step = max(unit.to_si(theirs.step), other_unit.to_si(other.step))
    return abs(unit.to_si(theirs.number) - other_unit.to_si(other.number)) <= step / 2


def _name_of_entry(entry: Entry, offsets: tuple[int, ...]) -> str:
    """A row is called by its name, unless that name could not be read back."""
    parts = []
    for axis, offset in enumerate(offsets):
        names = entry.row_names(axis)
        is_plain = names and not re.search(r"[,\[\]\s]|^-?\d+$", names[offset])
        parts.append(names[offset] if is_plain else str(as_array(entry.value).start[axis] + offset))
    return f"{entry.path}[{','.join(parts)}]"
