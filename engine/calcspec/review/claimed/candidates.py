"""This module lists the values of a method, and weighs how well one of their labels fits each of them."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from calcspec.diagnostics import CalcError
from calcspec.evaluate.trace import Entry, Run, Trace
from calcspec.files.row_kinds import TOTALS
from calcspec.formula import tree
from calcspec.formula.row_names import folded
from calcspec.formula.tokens import normal_name
from calcspec.formula.types import Type
from calcspec.formula.values import Table
from calcspec.plan.model import Plan
from calcspec.prose import NO_PROSE, Prose
from calcspec.review.chain import is_input
from calcspec.review.claimed.figures import MatchedBy, NumberGrid, TheirValue
from calcspec.review.claimed.spelling import are_unrelated, likeness, loose_key, symbol_key
from calcspec.review.rounding import largest
from calcspec.spec.model import Display
from calcspec.units import PURE, Unit, parse_unit, require_convertible

# Each kind of evidence earns points. The same description outweighs the same symbol, since symbols are reused.
_BY_NAME, _BY_SYMBOL, _BY_INDEX, _BY_LOOSE_SYMBOL, _BY_DESCRIPTION, _BY_HINT = 3.1, 3.0, 2.8, 2.0, 4.0, 1.0
LEAST_POINTS = _BY_LOOSE_SYMBOL
"""A label with fewer points is matched only if the number bears it out."""
_BY_THE_CHECKER, _INSIDE_A_USE = 100.0, 0.5
_THE_SAME, _ALIKE, _SOMEWHAT_ALIKE = 0.85, 0.8, 0.5
_INDEXED = re.compile(r"(.+?)(?:\[([^\[\]]+)\]|\(([^()]+)\)|([0-9]+))")
_LETTER = re.compile(r"(?i)(?:sigma|tau|gamma|delta|omega|phi|theta|alpha|beta|lambda|epsilon|rho|mu|nu|.)")
_PER_METRE = re.compile(r"\s*/\s*m$")


@dataclass(eq=False)
class Candidate:
    """This is a value of the method that one of their figures may stand for."""

    path: str
    display: Display
    type: Type
    section: Prose
    """This is the title of the section that it stands in."""
    entry: Entry | None = None
    """This is None if the case has not been computed, or has no such value."""
    words: frozenset[str] = frozenset()
    """If it is a word, these are the words that it is known to take."""

    @property
    def texts(self) -> tuple[str, ...]:
        return (*self.section, *self.display.about)

    @property
    def is_computed(self) -> bool:
        return self.entry is not None and not is_input(self.entry)

    @property
    def is_inside_a_use(self) -> bool:
        return bool(self.entry and self.entry.run.path)

    def takes(self, theirs: TheirValue) -> bool:
        """Returns whether it is the kind of value that they wrote. Most words on a sheet are only remarks."""
        if self.type.rank and theirs.entry in TOTALS:
            return False
        if self.type.kind == "text" and theirs.number is None and not theirs.is_listed:
            return folded(theirs.text) in self.words or bool(
                self.type.rank and not self.words and theirs.is_one_of_many
            )
        return (self.type.kind == "number") == (theirs.number is not None)

    def unit_for(self, theirs: Unit | None) -> Unit | None:
        """Returns the unit in which their number is to be read, or None if their unit does not fit."""
        ours = self.type.unit or PURE
        if theirs is None or self.type.kind != "number" or self.type.is_mixed:
            return theirs or ours
        # A method may hold a percentage as a bare number, and say so in its description.
        is_bare = not ours.factors and any(re.search("%|per cent", each) for each in self.display.about)
        is_bare = is_bare and not (
            self.entry and self.entry.value is not None and largest(self.entry.value) <= 1
        )
        return ours if is_bare and theirs.text == "%" else fitting_unit(theirs, ours)


@cache
def fitting_unit(theirs: Unit, ours: Unit) -> Unit | None:
    """Slabs and walls are worked for one metre of their length, and offices differ in whether their units say so."""
    texts = [_PER_METRE.sub("", theirs.text)] if _PER_METRE.search(theirs.text) else []
    texts += [theirs.text + "/m"] * bool(_PER_METRE.search(ours.text) and theirs.factors)
    for text in ("", *texts):
        with suppress(CalcError):
            unit = parse_unit(text) if text else theirs
            require_convertible(unit, ours)
            return unit
    return None


def is_plainly_per_metre(unit: Unit) -> bool:
    """`kN·m/m` and `mm²/m` can mean nothing else, but `kN/m` may also be a line load or a spring."""
    return bool(re.fullmatch(r"[^/]*m[^/]*/\s*m", unit.text))


class LabelFit(NamedTuple):
    candidate: Candidate
    points: float
    ground: MatchedBy
    subscript: str = ""
    """This is the index that their symbol holds, as `Q3` does."""
    likeness: float = 0.0
    """This is the share of their description that is ours."""
    by_symbol: float = 0.0
    """These are the points that their symbol earns alone."""
    is_doubtful: bool = False
    """This says that their description is another, and that only one letter, or a symbol without a unit, fits."""

    @property
    def has_the_symbol(self) -> bool:
        return self.by_symbol >= _BY_SYMBOL and not self.is_doubtful


class MethodValues:
    """This holds every value of the case, and those values of the method that the case did not need."""

    def __init__(self, plan: Plan, trace: Trace | None = None) -> None:
        self.by_key: dict[str, list[Candidate]] = defaultdict(list)
        self.by_loose_key: dict[str, list[Candidate]] = defaultdict(list)
        self.by_letter: dict[str, list[tuple[str, Candidate]]] = defaultdict(list)
        self.by_description: dict[str, list[Candidate]] = defaultdict(list)
        self.by_path = {each.path: each for each in _candidates(plan, trace)}
        for each in self.by_path.values():
            names = (each.path, each.path.rpartition(".")[2], each.display.symbol)
            for key in filter(None, dict.fromkeys(map(symbol_key, names))):
                self.by_key[key].append(each)
                self.by_loose_key[loose_key(key)].append(each)
                self.by_letter[_first_letter(key)].append((key, each))
            for text in filter(None, each.display.about):
                self.by_description[text].append(each)
        self.fitting = cache(self._fitting)

    def fitting_label_of(self, theirs: TheirValue) -> list[LabelFit]:
        if named := self.by_path.get(theirs.corrected_name):
            return [LabelFit(named, _BY_THE_CHECKER, "file")] * bool(named.unit_for(theirs.unit))
        names = [theirs.symbol, *theirs.other_names]
        if theirs.entry and theirs.symbol:
            names += [theirs.symbol + theirs.entry, f"{theirs.entry}.{theirs.symbol}"]
        fits = self.fitting(tuple(names), theirs.description, bool(theirs.unit and theirs.unit.factors))
        return [
            each for each in fits if each.candidate.takes(theirs) and each.candidate.unit_for(theirs.unit)
        ]

    def fitting_grid(self, grid: NumberGrid) -> list[LabelFit]:
        """Returns the matrices that the words near a rectangle of numbers may name."""
        fits = (
            fit
            for each in grid.labels
            for fit in self.fitting((each.symbol,), each.description, bool(grid.unit))
        )
        return [each for each in fits if each.candidate.type.rank == 2 and not each.subscript]

    def _fitting(self, names: tuple[str, ...], description: str, has_unit: bool) -> list[LabelFit]:
        """Returns the values that a label may mean, the likeliest first. The first of `names` is its symbol."""
        by_symbol: dict[Candidate, tuple[float, str]] = {}
        for candidate, points, subscript in self._by_symbol(names, has_unit):
            by_symbol[candidate] = max(by_symbol.get(candidate, (0.0, "")), (points, subscript))
        alike: dict[Candidate, float] = {}
        for ours, candidates in self.by_description.items() if description else ():
            if (share := likeness(description, ours)) >= _SOMEWHAT_ALIKE:
                alike |= {each: max(share, alike.get(each, 0.0)) for each in candidates}
        fits = []
        for candidate in {**by_symbol, **alike}:
            (own, subscript), share = by_symbol.get(candidate, (0.0, "")), alike.get(candidate, 0.0)
            ground: MatchedBy = "name" if own == _BY_NAME else "symbol" if own > _BY_HINT else "description"
            # A description that is only somewhat alike needs the symbol, the unit or the number to bear it out.
            is_borne_out = own or share >= (_ALIKE if has_unit else _THE_SAME)
            points = own + (_BY_DESCRIPTION if is_borne_out else _BY_HINT) * share
            points -= _INSIDE_A_USE * candidate.is_inside_a_use
            is_common = len(names[0]) == 1 or not has_unit
            is_doubtful = is_common and not share and are_unrelated(description, candidate.display.about)
            fits.append(LabelFit(candidate, points, ground, subscript, share, own, is_doubtful))
        return sorted(fits, key=lambda each: -each.points)

    def _by_symbol(self, names: Sequence[str], has_unit: bool) -> Iterator[tuple[Candidate, float, str]]:
        for text in filter(None, names):
            key = symbol_key(text)
            for each in self.by_key.get(key, ()):
                is_short_and_deep = len(text) == 1 and each.is_inside_a_use
                points = _BY_NAME if each.path == normal_name(text) else _BY_SYMBOL
                yield each, _BY_LOOSE_SYMBOL if is_short_and_deep else points, ""
            for each in self.by_loose_key.get(loose_key(key), ()):
                # One letter in the other case is mostly another quantity, as K and k are.
                initials = {
                    symbol_key(name)[:1] for name in (each.path.rpartition(".")[2], each.display.symbol)
                }
                is_plausible = key == "v" or (len(text) > 1 and (has_unit or key[0] in initials))
                yield each, _BY_LOOSE_SYMBOL if is_plausible else _BY_HINT, ""
            if parts := _INDEXED.fullmatch(key):
                arrays = (each for each in self.by_key.get(parts[1], ()) if each.type.rank)
                yield from ((each, _BY_INDEX, parts[2] or parts[3] or parts[4]) for each in arrays)
        # They may write ΣV for the sum V, As,prov for the steel As that is provided, and xi for the entries of x.
        key = re.sub("^Sigma(?=.)|(?<=.)prov(?:ided)?$", "", symbol_key(names[0]))
        yield from (
            (each, _BY_SYMBOL, "") for each in self.by_key.get(key, ()) if key != symbol_key(names[0])
        )
        arrays = (each for each in self.by_key.get(re.sub("[ij]+$", "", key), ()) if each.type.rank)
        yield from ((each, _BY_INDEX, "") for each in arrays if key.endswith(("i", "j")))
        # One of the two symbols may have a subscript more, as the seismic Fs_E has beside Fs.
        related = self.by_letter.get(_first_letter(key), ()) if key else ()
        yield from (
            (each, _BY_HINT, "") for ours, each in related if ours.startswith(key) or key.startswith(ours)
        )


def _first_letter(key: str) -> str:
    found = _LETTER.match(key)
    return found[0] if found else ""


def _candidates(plan: Plan, trace: Trace | None) -> list[Candidate]:
    def section_of(path: str) -> Prose:
        equation = plan.spec.equations.get(plan.spec.owner(path))
        return plan.spec.sections[equation.section].title if equation and equation.section >= 0 else NO_PROSE

    found = {}
    for name, own in plan.types.items():
        columns = [f"{name}.{column}" for column in own.members] if own.kind == "table" else [name]
        for path in columns if name not in plan.uses else ():
            display, words = plan.display_of(path), _words(plan, path)
            found[path] = Candidate(path, display, plan.type_of(path), section_of(path), None, words)
    for path, entry in trace.entries.items() if trace else ():
        is_run_of_many = "[" in entry.run.path
        if not is_run_of_many and (isinstance(entry.run, Run) or entry.origin != "passed"):
            words = _words(entry.run.plan, entry.name) if isinstance(entry.run, Run) else frozenset()
            words |= {folded(entry.value)} if isinstance(entry.value, str) else set()
            found[path] = Candidate(path, entry.display, entry.type, section_of(path), entry, words)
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
