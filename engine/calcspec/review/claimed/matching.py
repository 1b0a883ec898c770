"""Decides which value of the method each of their figures stands for."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from calcspec.diagnostics import CalcError
from calcspec.evaluate.trace import Entry, Run, Trace
from calcspec.files.row_kinds import TOTALS
from calcspec.formula import tree
from calcspec.formula.row_names import find_row, folded
from calcspec.formula.tokens import normal_name
from calcspec.formula.types import Type
from calcspec.formula.values import Array, Table, Value
from calcspec.plan.model import Plan
from calcspec.prose import NO_PROSE
from calcspec.review.claimed.figures import Ground, Written
from calcspec.review.claimed.spelling import likeness, loose_key, symbol_key
from calcspec.spec.model import Display
from calcspec.units import PURE, require_convertible

# Points for each kind of evidence. The same description outweighs the same symbol, since symbols are reused.
_BY_NAME, _BY_SYMBOL, _BY_LOOSE_SYMBOL, _BY_DESCRIPTION, _BY_VALUE = 3.1, 3.0, 2.0, 4.0, 1.0
LEAST_POINTS = _BY_LOOSE_SYMBOL
"""With fewer, a match stands only if the number bears it out."""
_INSIDE_A_USE = 0.5
_CLEARLY_BETTER = 0.09
_THE_SAME, _ALIKE, _SOMEWHAT_ALIKE = 0.85, 0.8, 0.5
_NEAR = 0.01
_INDEXED = re.compile(r"(.+?)(?:\[([^\[\]]+)\]|\(([^()]+)\)|([0-9]+))")


@dataclass(eq=False)
class Candidate:
    """A value of the method that a figure may stand for."""

    path: str
    display: Display
    type: Type
    entry: Entry | None = None
    """None if the case has not been computed, or has no such value."""
    words: frozenset[str] = frozenset()
    """If it is a word: those that it is known to take."""

    @property
    def is_inner(self) -> bool:
        return bool(self.entry and self.entry.run.path)


class Match(NamedTuple):
    """Without a `name` there is no match, and `rivals` are the values that it might be."""

    name: str = ""
    ground: Ground = "name"
    points: float = 0.0
    rivals: tuple[str, ...] = ()


def candidates_of(plan: Plan, trace: Trace | None = None) -> list[Candidate]:
    """Every value of the case, and those of the method that the case did not need."""
    found = {}
    for name, own in plan.types.items():
        columns = [f"{name}.{column}" for column in own.members] if own.kind == "table" else [name]
        for path in columns if name not in plan.uses else ():
            found[path] = Candidate(path, plan.display_of(path), plan.type_of(path), None, _words(plan, path))
    for path, entry in trace.entries.items() if trace else ():
        is_run_of_many = "[" in entry.run.path
        if not is_run_of_many and (isinstance(entry.run, Run) or entry.origin != "passed"):
            words = _words(entry.run.plan, entry.name) if isinstance(entry.run, Run) else frozenset()
            words |= {folded(entry.value)} if isinstance(entry.value, str) else set()
            found[path] = Candidate(path, entry.display, entry.type, entry, words)
    return [each for each in found.values() if each.type.kind in ("number", "text", "truth")]


def _words(plan: Plan, name: str) -> frozenset[str]:
    spec, (root, _, column) = plan.spec, name.partition(".")
    if plan.type_of(name).kind != "text":
        return frozenset()
    labels, declared = {}, spec.inputs.get(root)
    if declared:
        declared = declared.columns.get(column, declared)
        labels = dict(declared.choices)
        table = spec.inputs.get(declared.one_of)
        if table and isinstance(table.default, Table):
            labels |= dict.fromkeys(map(str, table.default.columns[table.key].entries()), NO_PROSE)
    elif equation := spec.equations.get(name):
        nodes = (node for branch in equation.branches for node in tree.walk(branch.formula))
        labels = {
            each.value: spec.labels.get(each.value, NO_PROSE) for each in nodes if isinstance(each, tree.Text)
        }
    return frozenset(folded(each) for word, label in labels.items() for each in (word, *label) if each)


class FigureMatcher:
    def __init__(self, candidates: Iterable[Candidate], written: Sequence[Written]) -> None:
        self.by_key: dict[str, list[Candidate]] = defaultdict(list)
        self.by_loose_key: dict[str, list[Candidate]] = defaultdict(list)
        self.by_description: dict[str, list[Candidate]] = defaultdict(list)
        for each in candidates:
            names = (each.path, each.path.rpartition(".")[2], each.display.symbol)
            for key in dict.fromkeys(map(symbol_key, filter(None, names))):
                self.by_key[key].append(each)
                self.by_loose_key[loose_key(key)].append(each)
            for text in filter(None, each.display.about):
                self.by_description[text].append(each)
        self.columns: dict[tuple[object, ...], list[Written]] = defaultdict(list)
        for one in written:
            self.columns[_column_of(one)].append(one)
        self._alike: dict[str, dict[Candidate, float]] = {}

    def column(self, written: Written) -> list[Written]:
        """The figures that stand under the same head, or after the same label."""
        return self.columns[_column_of(written)]

    def match(self, written: Written) -> Match:
        ranked, found = self.ranked(written), list[tuple[Match, Value]]()
        near: list[Match] = []
        for candidate, ground, points, index in ranked:
            name, value = self._entry(written, candidate, index)
            match = Match(name, ground if points >= LEAST_POINTS else "value", points)
            if name and _is_near(written, candidate, value):
                near.append(match)
            if name and (points >= LEAST_POINTS or match in near):
                found.append((match, value))
        if not found:
            return Match(rivals=tuple(each[0].path for each in ranked[:3]))
        if near and near[0].points >= _BY_SYMBOL and found[0][0].ground == "description":
            # Their symbol and their number together outweigh a description.
            return near[0]
        tied = [each for each in found if each[0].points > found[0][0].points - _CLEARLY_BETTER]
        if len(tied) == 1 or all(value is not None and value == tied[0][1] for _, value in tied):
            return tied[0][0]
        chosen = next((match._replace(ground="value") for match, _ in tied if match in near), None)
        return chosen or Match(rivals=tuple(match.name for match, _ in tied[:3]))

    def ranked(self, written: Written) -> list[tuple[Candidate, Ground, float, str]]:
        """The values that it could be, the likeliest first, each with any index that its symbol holds."""
        by_symbol: dict[Candidate, tuple[float, str]] = {}
        for candidate, points, index in self._by_symbol(written):
            by_symbol[candidate] = max(by_symbol.get(candidate, (0.0, "")), (points, index))
        alike, ranks = self._by_description(written.description), list[tuple[Candidate, Ground, float, str]]()
        for candidate in {**by_symbol, **alike}:
            (points, index), share = by_symbol.get(candidate, (0.0, "")), alike.get(candidate, 0.0)
            ground: Ground = "name" if points == _BY_NAME else "symbol" if points else "description"
            # A description that is only somewhat alike needs the symbol, the unit or the number to bear it out.
            is_borne_out = points or share >= (_ALIKE if written.unit and written.unit.factors else _THE_SAME)
            points += (_BY_DESCRIPTION if is_borne_out else _BY_VALUE) * share
            if _could_hold(written, candidate):
                ranks.append((candidate, ground, points - _INSIDE_A_USE * candidate.is_inner, index))
        return sorted(ranks, key=lambda each: -each[2])

    def _by_symbol(self, written: Written) -> Iterator[tuple[Candidate, float, str]]:
        own = [written.symbol, *written.other_names]
        if written.entry and written.symbol:
            own += [written.symbol + written.entry, f"{written.entry}.{written.symbol}"]
        for text in filter(None, own):
            key = symbol_key(text)
            for each in self.by_key.get(key, ()):
                is_short_and_deep = each.is_inner and len(text) == 1
                points = _BY_NAME if each.path == normal_name(text) else _BY_SYMBOL
                yield each, _BY_LOOSE_SYMBOL if is_short_and_deep else points, ""
            for each in self.by_loose_key.get(loose_key(key), ()):
                # One letter in the other case is mostly another quantity, as K and k are.
                is_plausible = key == "v" or (len(text) > 1 and (written.unit or _same_initial(key, each)))
                yield each, _BY_LOOSE_SYMBOL if is_plausible else _BY_VALUE, ""
            if parts := _INDEXED.fullmatch(key):
                for each in self.by_key.get(parts[1], ()):
                    if each.type.rank == 1:
                        yield each, _BY_SYMBOL - 2 * _CLEARLY_BETTER, parts[2] or parts[3] or parts[4]

    def _by_description(self, theirs: str) -> dict[Candidate, float]:
        if theirs not in self._alike:
            found = self._alike[theirs] = {}
            for ours, candidates in self.by_description.items() if theirs else ():
                if (share := likeness(theirs, ours)) >= _SOMEWHAT_ALIKE:
                    found |= {each: max(share, found.get(each, 0.0)) for each in candidates}
        return self._alike[theirs]

    def _entry(self, written: Written, candidate: Candidate, index: str) -> tuple[str, Value]:
        """The name and the value of the one entry that it stands for, or nothing."""
        value = candidate.entry.value if candidate.entry else None
        if not candidate.type.rank:
            # A column of a table holds many values, and a single value of the method is at most one of them.
            is_one_of_many = len(self.column(written)) > 1 and not self._names_row(written, candidate)
            return (
                ("", None)
                if is_one_of_many and not _is_near(written, candidate, value)
                else (candidate.path, value)
            )
        if not candidate.entry or not isinstance(value, Array) or value.data.ndim != 1:
            return "", None
        names, column = candidate.entry.row_names(), self.column(written)
        offset = _offset(index or written.entry, names, value)
        is_in_order = offset is None and not index and len(column) == len(value)
        if is_in_order and (not names or all(_offset(each.entry, names, value) is None for each in column)):
            offset = column.index(written)
        if offset is None:
            return "", None
        is_plain = names and not re.search(r"[,\[\]\s]|^-?\d+$", names[offset])
        return f"{candidate.path}[{names[offset] if is_plain else value.start[0] + offset}]", value.data.item(
            offset
        )

    def _names_row(self, written: Written, candidate: Candidate) -> bool:
        joined = (written.symbol + written.entry, f"{written.entry}.{written.symbol}")
        return bool(written.entry) and any(
            candidate in self.by_key.get(symbol_key(each), ()) for each in joined
        )


def _column_of(written: Written) -> tuple[object, ...]:
    if written.is_listed or written.entry in TOTALS or (written.number is None and written.column[1] < 0):
        return (written,)
    return written.column, written.symbol, written.description, written.number is None


def _same_initial(key: str, candidate: Candidate) -> bool:
    return key[0] in (
        symbol_key(candidate.path.rpartition(".")[2])[:1],
        symbol_key(candidate.display.symbol)[:1],
    )


def _offset(entry: str, names: Sequence[str], vector: Array) -> int | None:
    """By the name of the row, or by the one number in words such as `2F` and `第2層`."""
    if names and entry:
        with suppress(CalcError):
            return find_row(names, entry, "")
    number = number_in(entry)
    if number is not None and number in vector.indices() and (not names or entry.isdecimal()):
        return number - vector.start[0]
    return None


def number_in(entry: str) -> int | None:
    found = re.fullmatch(r"\D*(\d{1,9})\D*", normal_name(entry))
    return int(found[1]) if found else None


def _could_hold(written: Written, candidate: Candidate) -> bool:
    if (candidate.type.kind == "number") != (written.number is not None):
        return False
    if candidate.type.kind == "text" and not written.is_listed:
        # Most words on a sheet are labels and remarks.
        return folded(written.text) in candidate.words or (
            bool(candidate.type.rank) and not candidate.words and written.column[1] > 0
        )
    if written.unit and candidate.type.kind == "number" and not candidate.type.is_mixed:
        try:
            require_convertible(written.unit, candidate.type.unit or PURE)
        except CalcError:
            return False
    return True


def _is_near(written: Written, candidate: Candidate, value: Value) -> bool:
    if written.number is None or not isinstance(value, float | complex) or not value:
        return False
    unit = written.unit or candidate.type.unit or PURE
    return abs(unit.to_si(written.number) - value) <= _NEAR * abs(value)
