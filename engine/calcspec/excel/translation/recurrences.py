"""This module translates vectors whose entries use earlier entries. Each entry has its cell before the next is written."""

from __future__ import annotations

import math

from calcspec.excel.formulas.arrays import FormulaArray, Inexpressible, single
from calcspec.excel.formulas.quantities import UNKNOWN, CellQuantity
from calcspec.excel.translation import uses
from calcspec.excel.translation.equations import entry_value, points_of, ranges_of
from calcspec.excel.translation.items import Item, NamedLive
from calcspec.excel.translation.store import Store
from calcspec.excel.translation.storing import unit_of
from calcspec.excel.translation.translator import ExcelTranslator


class Recurrence:
    def __init__(self, translator: ExcelTranslator, item: Item) -> None:
        assert item.equation
        self.translator, self.item, self.equation = translator, item, item.equation
        self.ranges = ranges_of(translator, self.equation)
        self.points = points_of(self.equation, self.ranges) if self.ranges is not None else []
        self.parts: list[NamedLive] = []
        self.is_busy = False
        self.store = Store(item.path, unit_of(item))
        self.store.ranges = tuple(self.ranges or ())

    def view(self) -> NamedLive:
        if self.ranges is None:
            return UNKNOWN
        if self.equation.use:
            return uses.TranslatedRuns(self.translator.scope, self.equation, self.ranges, self._part)
        if self.translator.scope.plan.types[self.item.name].rank > len(self.ranges) and self._part(0) is None:
            return UNKNOWN
        return FormulaArray(self.store.ranges, self._entry)

    def finish(self) -> None:
        self._part(len(self.points) - 1)
        self.item.value = self.view()
        if self.equation.use:
            self.item.role = "use"
        elif self.ranges is not None:
            self.item.store = self.store

    def _entry(self, offset: int) -> CellQuantity:
        each = math.prod(map(len, self.store.ranges[len(self.ranges or ()) :]))
        if self._part(offset // each) is None:
            return UNKNOWN
        return self.store.get(divmod(offset, math.prod(map(len, self.store.ranges[1:]))))

    def _part(self, place: int) -> NamedLive | None:
        """Returns an entry, and writes those up to it first. It returns None for one that cannot be known yet."""
        reading = self.translator.reading
        while len(self.parts) <= place < len(self.points) and not self.is_busy:
            # An entry stands by itself, whichever branch first asks for it.
            self.is_busy, path, reading.path = True, reading.path, ()
            try:
                self.parts.append(self._next())
            finally:
                self.is_busy, reading.path = False, path
        return self.parts[place] if 0 <= place < len(self.parts) else None

    def _next(self) -> NamedLive:
        place, store = len(self.parts), self.store
        if self.equation.use:
            return uses.one_run(self.translator, self.equation, self.points[place], place)
        value = entry_value(self.translator, self.equation, self.points[place])
        if isinstance(value, FormulaArray):
            if not place:
                store.ranges += value.ranges
            if store.ranges[1:] != value.ranges:
                raise Inexpressible("other")
            for column, each in enumerate(value.entries()):
                store.put((place, column), each)
        elif len(store.ranges) > len(self.ranges or ()):
            raise Inexpressible("other")
        else:
            store.put(divmod(place, math.prod(map(len, store.ranges[1:]))), single(value))
        return value
