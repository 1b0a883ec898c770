"""This module tells which of the caller's columns a head in a file stands for, and which unit it names."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from calcspec.diagnostics import CalcError
from calcspec.units import Unit, parse_unit, si_value

DASHES = frozenset("-−－‐–—―ー")
NUMERIC = re.compile(r"[-+−－▲△]?\s*[.,]?\d(?!/[^\W\d])")

_OPENING, _CLOSING = r"\[(［（【〔", r"\])］）】〕"
_BRACKETED = re.compile(rf"(?P<name>[^{_OPENING}]*)[{_OPENING}](?P<unit>.*)[{_CLOSING}]", re.DOTALL)
_DECORATION = re.compile(r"[\s_{}\\$,:]")
_GREEK = re.compile(r"[Α-ω]")


class Expected(NamedTuple):
    """This is what the caller knows of a column besides its name."""

    aliases: tuple[str, ...] = ()
    """These are its symbol and its descriptions."""
    unit: Unit | None = None
    """It is None unless the column holds numbers."""
    required: bool = False


class KnownNames:
    def __init__(self, names: Collection[str], expected: Mapping[str, Expected]) -> None:
        self.expected = expected
        self._exact = {normal(name): name for name in names}
        self._caseless = _unambiguous((written.casefold(), name) for written, name in self._exact.items())
        spellings = [(each, name) for name, more in expected.items() for each in _spellings(name, more)]
        self._aliases = _unambiguous(spellings)
        self._caseless_aliases = _unambiguous((each.casefold(), name) for each, name in spellings)

    def find(self, written: str, beside: Collection[str] = ()) -> str | None:
        """Returns the name that a head stands for.

        Other capitals or an alias must fit only one name, and none that `beside` has.
        """
        text = normal(written)
        if text in self._exact:
            return self._exact[text]
        name = self._caseless.get(text.casefold())
        if name is None and self._aliases:
            plain = _undecorated(text)
            name = self._aliases.get(plain) or self._caseless_aliases.get(plain.casefold())
        return None if name is None or normal(name) in beside else name

    def found_in(self, cells: Iterable[str]) -> set[str]:
        return {name for cell in cells if cell and (name := self.find(cell) or self.find(split(cell)[0]))}

    def unit_of(self, name: str) -> Unit | None:
        return self.expected[name].unit if name in self.expected else None


def _spellings(name: str, expected: Expected) -> set[str]:
    """Returns each alias alone, and any two together, as in `Thickness d` or `層厚 d`."""
    single = {_undecorated(normal(each)) for each in (name, *expected.aliases)} - {""}
    return single | {first + second for first in single for second in single if first != second}


def _undecorated(text: str) -> str:
    """`γ_t`, `gamma_{t}` and `γt` are the same symbol."""

    def spelt(letter: re.Match[str]) -> str:
        word = unicodedata.name(letter[0], letter[0]).rpartition(" ")[2].replace("LAMDA", "LAMBDA")
        return word.capitalize() if letter[0].isupper() else word.lower()

    return _GREEK.sub(spelt, _DECORATION.sub("", text))


def _unambiguous(pairs: Iterable[tuple[str, str]]) -> dict[str, str | None]:
    found: dict[str, str | None] = {}
    for spelling, name in pairs:
        found[spelling] = name if found.get(spelling, name) == name else None
    return found


def normal(name: str) -> str:
    return unicodedata.normalize("NFKC", name).replace("\u200b", "").strip()


def split(cell: str) -> tuple[str, str]:
    """Returns the text before the brackets, and the text in them."""
    match = _BRACKETED.fullmatch(cell)
    return (match["name"].strip(), match["unit"].strip()) if match else (cell, "")


def unbracketed(cell: str) -> str:
    name, unit = split(cell)
    return cell if name else unit


def unit_in(text: str) -> Unit | None:
    """Returns the unit that `text` is, perhaps in brackets. A pure number is no unit here."""
    try:
        unit = parse_unit(unbracketed(text)) if text else None
    except CalcError:
        return None
    return unit if unit and unit.factors else None


def converts(given: Unit | None, wanted: Unit | None) -> bool:
    if given is None or wanted is None:
        return False
    try:
        si_value(1.0, given, wanted)
    except CalcError:
        return False
    return True
