"""This module decides the unit of each series and how its formulas treat units, and notes units that do not follow."""

from __future__ import annotations

import math
import re
from collections import Counter
from typing import NamedTuple

from calcspec.files.book import Cell
from calcspec.importing.drafting import Draft
from calcspec.importing.formulas.terms import Term
from calcspec.importing.model import ImportedCheck, Series, SeriesCase
from calcspec.importing.remarks import Remark, remark
from calcspec.importing.units import PLAIN, UnitReader, UnitSize, alike, has_own_rules, size_of
from calcspec.units import Dimension, Unit, default_unit, parse_unit
from calcspec.units.dimension import ACCELERATION

_PER_METRE = re.compile(
    r"(?i)per (?:m\b|met|f[ot]|unit|lin)|[mｍ] ?(?:当|あ)た?り|単位(?:幅|奥行|長さ|延長)|[1１] ?[mｍ] (?:strip|run|width)"
)
_LENGTH = Dimension(length=1)
_HIDDEN_IN_ROUND_NUMBERS = {
    parse_unit(each).dimension ** power
    for each in ("s", "m*s", "m/s", "kg/m^3", "kN", "kN/m", "kN/m^2", "kN/m^3")
    for power in (1, -1)
}
"""A number that looks like a conversion may be such a quantity, as 24 hours and 1000 kg/m³ are."""


class _Misfit(NamedTuple):
    """This is a finding about a unit. `gap` is the dimension by which the two sides differ."""

    cell: Cell
    remark: Remark
    gap: Dimension | None


class Dimensioning:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.misfits: list[_Misfit] = []
        order = {cell: place for place, cell in enumerate(draft.graph.order)}
        computed = [each for each in draft.series if each.cases]
        computed.sort(key=lambda series: min(order.get(each, len(order)) for each in series.cells if each))
        for series in draft.series:
            series.unit = series.label.unit if series.kind == "number" else None
        self.guessed: set[Series] = set()
        self.suspects: set[Series] = set()
        for series in computed:
            if series.unit is None and series.kind == "number" and self.meets_units(series):
                series.unit = self.inferred(series)
                self.guessed.add(series)
        for cell, home in draft.typed.items():
            home.series.unit = draft.homes[cell].series.unit
        self.bare_checks: set[ImportedCheck] = set()
        for check in draft.checks:
            self.fit_check(check)
        for series in filter(self.meets_units, computed):
            self.fit(series)

    def meets_units(self, series: Series) -> bool:
        is_decided = series.first in self.draft.decisions.styles
        return is_decided or any(each.unit for each in (series, *self.draft.operands[series]))

    def reader(self, series: Series) -> UnitReader:
        def unit_of(term: Term) -> Unit | None:
            home = self.draft.home_of(term)
            return home.series.unit if home else None

        return UnitReader(unit_of, lambda term: self.draft.home_of(term) is None, series.unit)

    def inferred(self, series: Series) -> Unit | None:
        """Returns the unit of a result that has none, but only if every operand has one and no constant could hide one."""
        found = set[Unit | None]()
        for term, _ in series.cases:
            reader = self.reader(series)
            if term.word == "typed" or reader.is_constant(term):
                continue
            readings = [each for each in reader.readings(term) if not each.hiding and reader.named(each.size)]
            if reader.has_unknown and series in self.draft.operands[series] and found:
                continue
            if reader.has_unknown or not readings:
                return None
            found.add(reader.named(readings[0].size))
        unit = found.pop() if len(found) == 1 else None
        return None if has_own_rules(unit) else unit

    def fit(self, series: Series) -> None:
        """Puts units into the formulas of a series. If they do not fit, the series keeps the bare numbers of the book."""
        cases, wanted = [], size_of(series.unit)
        for term, indices in series.cases:
            reader = self.reader(series)
            reading = None if has_own_rules(series.unit) else reader.fitted(term, wanted)
            if reading:
                cases.append(SeriesCase(reading.term, indices))
            elif (cell := series.cells[indices[0] - 1]) and not series.role:
                self.note_misfit(series, cell, term, reader)
        style = self.draft.decisions.styles.get(series.first)
        if len(cases) == len(series.cases) and not style:
            series.cases = cases
        else:
            series.style = style or "empirical"

    def fit_check(self, check: ImportedCheck) -> None:
        that, when = (self.reader(check.series).fitted(each, PLAIN) for each in (check.that, check.when))
        if that and when and check.series.first not in self.draft.decisions.styles:
            check.that, check.when = that.term, when.term
        else:
            self.bare_checks.add(check)

    def note_misfit(self, series: Series, cell: Cell, term: Term, reader: UnitReader) -> None:
        """Reports a formula whose units do not fit, unless one of its constants could explain that."""

        def shown(found: UnitSize) -> str:
            unit = reader.named(found) or default_unit(found.dimension)
            ratio = found.scale / unit.scale
            return f"{ratio:g} " * (not math.isclose(ratio, 1)) + (unit.pretty or "1")

        readings = reader.readings(term)
        # A wrong unit makes those of the next steps look wrong too.
        if any(each is not series for each in self.suspects.intersection(self.draft.operands[series])):
            return
        if reader.takes_degrees:
            self.misfits.append(_Misfit(cell, remark("unit_degrees"), None))
        if reader.has_unknown:
            return
        if reader.clash and PLAIN.dimension not in (each.dimension for each in reader.clash):
            one, other = reader.clash
            found = remark("unit_clash", one=shown(one), other=shown(other))
            gap = other.dimension / one.dimension
            if source := self.unconfirmed_operand(series, reader.clash):
                assert source.unit and series.unit
                self.suspects.add(source)
                found = remark(
                    "unit_read", unit=source.unit.pretty, cell=cell.address, found=series.unit.pretty
                )
                self.misfits.append(_Misfit(source.first, found, gap))
                return
            self.misfits.append(_Misfit(cell, found, gap))
        if not readings or series.unit is None or series in self.guessed or has_own_rules(series.unit):
            return
        wanted, best = size_of(series.unit), readings[0]
        gap = wanted.dimension / best.size.dimension
        if gap == PLAIN.dimension:
            # A coefficient can hide a dimension, but hardly a factor of a thousand.
            thousands = math.log10(best.size.scale / wanted.scale) / 3
            is_sure = not best.hiding or (
                abs(thousands - round(thousands)) < 1e-9 and not _has_large_constant(term)
            )
        else:
            # Engineers often write kg for a force, and take the root of a stress as a stress.
            is_usual = gap in (ACCELERATION, ACCELERATION**-1) or any(
                e.denominator > 1 for e in gap.exponents
            )
            is_sure = not (best.hiding or is_usual or (best.conversions and gap in _HIDDEN_IN_ROUND_NUMBERS))
        if is_sure and wanted.dimension != PLAIN.dimension:
            found = remark("unit", unit=series.unit.pretty, found=shown(best.size))
            self.misfits.append(_Misfit(cell, found, gap))
            self.suspects.add(series)

    def unconfirmed_operand(self, series: Series, clash: tuple[UnitSize, UnitSize]) -> Series | None:
        """Returns the operand whose unit causes a clash, if its own formula does not give that unit either."""
        strangers = [each for each in clash if not alike(each, size_of(series.unit))]
        if len(strangers) != 1 or series.unit is None:
            return None
        operands = (each for each in self.draft.operands[series] if each.style != "quantities" and each.unit)
        return next((each for each in operands if alike(size_of(each.unit), strangers[0])), None)

    def findings(self) -> list[tuple[Cell, Remark]]:
        """Leaves out a missing length if the book works on a strip of unit width, since its author means that."""
        gaps = Counter(each.gap for each in self.misfits)
        is_strip = gaps[_LENGTH] + gaps[_LENGTH**-1] > 2 or any(
            _PER_METRE.search(each.text) for each in self.draft.graph.book.cells() if each.text
        )
        return [
            (each.cell, each.remark)
            for each in self.misfits
            if not (is_strip and each.gap in (_LENGTH, _LENGTH**-1))
        ]


def _has_large_constant(term: Term) -> bool:
    return any(
        each.op == "constant" and each.number and not 0.02 < abs(each.number) < 50 for each in term.walk()
    )
