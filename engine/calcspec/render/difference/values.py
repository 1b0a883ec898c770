"""This module writes an old value beside a new one, with digits enough to tell them apart."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from calcspec.formula.types import Type
from calcspec.formula.values import Array, Table, Value, as_complex
from calcspec.numbers import NOTHING, SIGNIFICANT, number_text, rounded, shown_value, with_unit
from calcspec.render.terminal import one_line, signed
from calcspec.review.difference.following import are_same
from calcspec.units import PURE

_MOST_DIGITS = 15


class Side(NamedTuple):
    value: Value = None
    type: Type = Type()
    names: Sequence[Sequence[str]] = ()
    """These are the names of the rows along each axis. Rows that have names are matched by them, and not by place."""


class OldAndNew(NamedTuple):
    name: str
    old: Side
    new: Side

    def parts(self) -> Iterator[OldAndNew]:
        """Returns the entries or cells that differ; or itself, if it has none."""
        (old, old_type, old_names), (new, new_type, new_names) = self.old, self.new
        if isinstance(old, Table) and isinstance(new, Table):
            for key in {**new.columns, **old.columns}:
                one = Side(old.columns.get(key), old_type.members.get(key, Type()), old_names)
                other = Side(new.columns.get(key), new_type.members.get(key, Type()), new_names)
                yield from OldAndNew(f"{self.name}.{key}", one, other).parts()
        elif isinstance(old, Array) and isinstance(new, Array) and old.data.ndim == new.data.ndim:
            named = [all(pair) for pair in zip(old_names, new_names, strict=False)]
            before, after = _by_index(old, old_names, named), _by_index(new, new_names, named)
            for index in {**after, **before} if any(named) else sorted({*before, *after}):
                if not are_same(before.get(index), after.get(index)):
                    one = Side(before[index], _of_entry(old_type, index)) if index in before else Side()
                    other = Side(after[index], _of_entry(new_type, index)) if index in after else Side()
                    yield OldAndNew(f"{self.name}[{','.join(map(str, index))}]", one, other)
        else:
            yield self

    @property
    def are_alike(self) -> bool:
        """Returns whether the two are numbers that can be subtracted."""
        numbers = all(isinstance(each.value, float | complex) for each in (self.old, self.new))
        return numbers and self.old.type.dimension == self.new.type.dimension

    def texts(self, lang: str, given: bool = False) -> tuple[str, str]:
        new_unit = self.new.type.unit or PURE
        old_unit = new_unit if self.are_alike else self.old.type.unit or PURE
        texts = [
            one_line(shown_value(value, unit, lang=lang, given=given))
            for value, unit in ((self.old.value, old_unit), (self.new.value, new_unit))
        ]
        for digits in range(SIGNIFICANT + 1, _MOST_DIGITS + 1):
            if texts[0] != texts[1] or not self.are_alike or are_same(self.old.value, self.new.value):
                break
            numbers = (new_unit.from_si(as_complex(each.value)) for each in (self.old, self.new))
            parts = ([x.real, x.imag] if isinstance(x, complex) else [x] for x in numbers)
            texts = [with_unit([rounded(x, least=digits) for x in each], new_unit) for each in parts]
        return texts[0], texts[1]

    def gap(self) -> float | complex:
        """This is for two values that are alike."""
        return as_complex(self.new.value) - as_complex(self.old.value)

    def percentage(self) -> str:
        if not self.are_alike or not self.old.value or are_same(self.old.value, self.new.value):
            return ""
        share = self.gap() / abs(as_complex(self.old.value))
        if isinstance(share, complex):
            return f"{number_text([rounded(100 * abs(share), 3)])} %"
        return percent(share)


def _of_entry(found: Type, index: Sequence[object]) -> Type:
    """An array of mixed units has a type for each entry, and counts from 1."""
    if not found.is_mixed or not found.entries:
        return found
    return found.entries.at([each - 1 for each in index if isinstance(each, int)]) or Type()


def percent(share: float | None) -> str:
    if share is None:
        return NOTHING
    return f"{signed(100 * share, max(3, len(f'{abs(100 * share):.0f}')) if abs(share) < 1e4 else 3)} %"


def _by_index(
    array: Array, names: Sequence[Sequence[str]], named: Sequence[bool]
) -> dict[tuple[int | str, ...], Value]:
    axes: list[Sequence[int | str]] = [
        names[axis] if any(named[axis : axis + 1]) else array.indices(axis) for axis in range(array.data.ndim)
    ]
    indices = itertools.product(*axes)
    return dict(zip(indices, array.entries(), strict=True))
