"""This module makes the names of the spec from defined names, symbols and descriptions."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import chain, count

from calcspec.files.book import column_letters
from calcspec.formula.tokens import is_name
from calcspec.importing.model import FilledBlock, ImportedCheck, Series

_FILLER_WORDS = re.compile(r"(?i)of|the|a|an|for|to|in|at|with|by|on|and")
_LONGEST, _LONGEST_JAPANESE = 28, 12


def _spelt(letter: re.Match[str]) -> str:
    words = unicodedata.name(letter[0], "x").split()
    name = words[-1].lower().replace("lamda", "lambda")
    return f"_{name.capitalize() if 'CAPITAL' in words else name}_"


def _joined(text: str) -> str:
    if text.isascii() and text.isalnum() and is_name(text):
        return text
    name = re.sub(r"[\W_]+", "_", unicodedata.normalize("NFKC", text)).strip("_")
    name = "".join(each for each in name if is_name("x" + each))
    return name if is_name(name) or not name else f"{name}_" if is_name(f"{name}_") else f"x{name}"


@lru_cache(maxsize=4096)
def from_symbol(symbol: str) -> str:
    """Turns `σca` into `sigma_ca`, which can be typed anywhere and is printed the same."""
    return _joined(re.sub(r"[Α-Ωα-ω]", _spelt, symbol.replace("'", "").replace("∆", "Δ").replace("∑", "Σ")))


@lru_cache(maxsize=4096)
def from_words(text: str) -> str:
    text = re.sub(r"^(?:[\d.\-\s)]+|\(\d+\))(?=\D)", "", text)
    name = ""
    for word in re.findall(r"[^\W_]+", re.sub(r"\(.*", "", text) or text):
        if name and len(name) + len(word) > (_LONGEST if (name + word).isascii() else _LONGEST_JAPANESE):
            break
        if not _FILLER_WORDS.fullmatch(word):
            name += "_" + (word.lower() if len(word) > 2 and word.isascii() else word)
    return from_symbol(name[: _LONGEST + 1])


def _wishes(series: Series) -> list[str]:
    """Returns the names that a series could have. The best comes first, and the last is sure to be its own."""
    label, cell = series.label, series.first
    sheet = _from_sheet(cell.sheet)
    words, entry = from_words(label.description), from_words(label.entry)
    place = cell.coordinate
    if series.block:
        place, entry = str(cell.row) if series.block.axis else column_letters(cell.column), ""
    base = _joined(label.defined_name) or from_symbol(label.symbol) or words
    if not base:
        base = entry or ("cell" if not series.block else "row" if series.block.axis else "column")
        return [*[entry] * bool(entry), f"{base}_{place}", f"{sheet or base}_{place}"]
    if series.role in ("note", "typed"):
        return [
            f"{base}_{series.role}" if series.role == "note" or series.block else f"{base}_{entry or place}",
            f"{base}_{place}",
        ]
    bracketed = from_words(label.description.partition("(")[2])
    extras = [
        each
        for each in (entry, bracketed, words.split("_")[0], words)
        if each not in ("", base.split("_")[0], base)
    ]
    if sheet and not series.block:
        extras.append(f"{entry}_{sheet}" if entry else sheet)
    return [base, *(f"{base}_{each}" for each in extras), f"{base}_{place}"]


@lru_cache(maxsize=256)
def _from_sheet(title: str) -> str:
    """Returns nothing for a title that says nothing, such as `Sheet1`."""
    return "" if re.fullmatch(r"(?i)(?:sheet|シート|工作表) ?\d*", title) else from_words(title)


def _unused(wishes: Sequence[str], taken: set[str]) -> str:
    numbered = (f"{wishes[-1]}_{each}" for each in count(2))
    name = next(each for each in chain(wishes, numbered) if each not in taken)
    taken.add(name)
    return name


def _name_all(series: Iterable[Series], taken: set[str], rivals: Iterable[Series] = ()) -> None:
    wishes = {each: _wishes(each) for each in sorted(series, key=lambda each: not each.label.defined_name)}
    wanted = Counter(names[0] for names in (*wishes.values(), *map(_wishes, rivals)))
    for each, names in wishes.items():
        # Where two rows of a table want one name, neither gets it.
        is_shared = (
            wanted[names[0]] > 1 and each.label.entry and not each.block and not each.label.defined_name
        )
        each.name = _unused(names[1:] if is_shared and names[1:] else names, taken)


def _told_apart(symbol: str, name: str) -> str:
    """Where several values have one symbol, each gets what its name adds as a subscript. Otherwise its name is printed."""
    ending = name.removeprefix(from_symbol(symbol)).rpartition("_")[2]
    return f"{symbol}_{{{ending}}}" if ending and len(symbol) == 1 else "" if ending else symbol


def give_names(
    series: Sequence[Series],
    checks: Sequence[ImportedCheck],
    tables: Mapping[FilledBlock, tuple[str, list[Series]]],
) -> list[str]:
    """Names everything, and returns names that are still free for counters. Each table comes with its heading and its columns."""
    taken: set[str] = set()
    _name_all((each for each in series if not each.block), taken, (each for each in series if each.block))
    every = set(taken)
    symbols = Counter(each.label.symbol for each in series if not each.block and not each.role)
    for each in series:
        if not each.block and each.label.symbol and symbols[each.label.symbol] > 1:
            each.label = each.label._replace(symbol=_told_apart(each.label.symbol, each.name))
    for block, (heading, columns) in sorted(tables.items(), key=lambda entry: -len(entry[0])):
        own: set[str] = set()
        _name_all(columns, own)
        every |= own
        sheet = _from_sheet(block.sheet)
        wishes = [each for each in (from_words(heading), sheet) if each and len(each) <= 20] or ["table"]
        block.name = block.data_name = _unused([*wishes, f"{wishes[0]}_{columns[0].first.coordinate}"], every)
        if any(each.cases for each in columns) and not all(each.cases for each in columns):
            block.data_name = _unused([f"{block.name}_data"], every)
    for check in checks:
        check.name = _unused([f"{check.series.name}_check"], every)
    letters = [*"ijknpq", *(f"i{each}" for each in range(1, 100))]
    return [each for each in letters if each not in every]
