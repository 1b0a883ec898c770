"""This module writes a term as the text of one of our formulas."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Sequence
from functools import lru_cache

from calcspec.formula.functions import FUNCTIONS
from calcspec.importing.drafting import Draft
from calcspec.importing.formulas import terms
from calcspec.importing.formulas.terms import ONE, TRUE, Term, fixed_number
from calcspec.importing.model import Home, Series, UnitStyle
from calcspec.importing.remarks import Untranslatable
from calcspec.units import PURE, Unit

_OR, _AND, _NOT, _COMPARISON, _SUM, _PRODUCT, _SIGNED, _POWER, _ATOM = range(9)
_LEVELS = {"or": _OR, "and": _AND, "+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT}
_MOST_LISTED, _LONG = 2_000, 60
_UNMET = {"sum": terms.ZERO, "min": terms.number(math.inf), "max": terms.number(-math.inf)}


def number_text(value: float) -> str:
    digits, _, exponent = repr(value + 0.0).removesuffix(".0").partition("e")
    return f"{digits}e{int(exponent)}" if exponent else digits


@lru_cache(maxsize=256)
def unit_text(unit: Unit) -> str:
    """Returns the unit in signs that anyone can type."""
    raised = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻·", "0123456789-*")
    text = re.sub(r"[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda found: "^" + found[0], unit.pretty).translate(raised)
    return {"°": "deg", "°C": "degC", "°F": "degF"}.get(text, text or "1")


def quoted(word: str) -> str:
    for mark, look_alikes in (("'", "'‘’＇"), ('"', '"“”＂')):
        if not any(each in word for each in look_alikes) and word.replace("\u3000", "").isprintable():
            return mark + word + mark
    raise Untranslatable("unreadable")


class FormulaPrinter:
    """This prints the formulas of one series. `index` is the entry whose term is being printed."""

    def __init__(
        self, draft: Draft, series: Series, counters: Sequence[str], names: Collection[str], style: UnitStyle
    ) -> None:
        self.draft, self.series, self.counters, self.names, self.style = draft, series, counters, names, style
        self.index = 1
        self.is_column = series.block is not None
        """If this is true, the bare name of another column means its cell in this row."""
        self.bare: dict[str, Unit] = {}
        """These names are to be listed under `empirical`."""
        self.is_doubted = series.first in draft.decisions.styles
        """This is true if the engine has doubted the formula. Each angle then says that it is in radians."""
        self.open: list[str] = []

    def text(self, term: Term, least: int = _OR) -> str:
        """Returns the formula, in brackets if it binds less tightly than `least`."""
        text, level = self.printed(term)
        return text if level >= least else f"({text})"

    def printed(self, term: Term) -> tuple[str, int]:
        op, args = term.op, term.args
        if op == "cell":
            return self.cell(term)
        if op == "or" and (members := self.members(args)):
            return members, _COMPARISON
        if op in _LEVELS:
            level, gap = _LEVELS[op], "" if op in "*/" else " "
            rest = [self.text(each, _POWER if level == _PRODUCT else level + 1) for each in args[1:]]
            rest = [f"({each})" if each.startswith("-") and level == _SUM else each for each in rest]
            return f"{gap}{op}{gap}".join([self.text(args[0], level), *rest]), level
        if op in terms.RELATIONS or op == "in":
            return f"{self.text(args[0], _SUM)} {op} {self.text(args[1], _SUM)}", _COMPARISON
        match op:
            case "constant":
                return self.constant(term)
            case "pi":
                return "pi", _ATOM
            case "neg":
                return "-" + self.text(args[0], _POWER), _SIGNED
            case "not":
                return "not " + self.text(args[0], _COMPARISON), _NOT
            case "^":
                base = self.text(args[0], _ATOM)
                return f"{f'({base})' if args[0].unit else base}^{self.text(args[1], _ATOM)}", _POWER
            case "slice":
                return self.slice(*args)
            case "vector":
                return self.vector(term)
            case "pick":
                return self.pick(*args)
            case "position":
                text = self.counted(int(term.number), term.moves)
                return text, _SUM if " " in text or "-" in text else _ATOM
            case "variable":
                return self.counters[len(self.open) - self.open[::-1].index(term.word)], _ATOM
            case "reduce":
                return self.reduction(term), _ATOM
            case "match":
                counter = terms.variable(f"match {len(self.open)}", 1, len(args[1].args))
                is_same = Term("==", (Term("pick", (args[1], counter), "text"), args[0]), "truth")
                return self.reduction(terms.reduction(term.word, counter, counter, is_same)), _ATOM
            case "figure":
                raise Untranslatable("function", name="TEXT")
            case "join":
                return self.joined(args), _ATOM
            case "call" if self.is_doubted and FUNCTIONS[term.word].angle:
                return self.in_radians(term)
            case "if" | "call":
                shown = (
                    args[:1] if op == "call" and FUNCTIONS[term.word].has_step and args[1] == ONE else args
                )
                return f"{'if' if op == 'if' else term.word}({', '.join(map(self.text, shown))})", _ATOM
        raise Untranslatable("no_value")

    def in_radians(self, call: Term) -> tuple[str, int]:
        if FUNCTIONS[call.word].angle == "gives":
            return f"{call.word}({', '.join(map(self.text, call.args))})/1[rad]", _PRODUCT
        is_converted = any(each.number == 180 for each in call.args[0].walk())
        return f"{call.word}({self.text(call.args[0], _PRODUCT)}{'' if is_converted else '*1[rad]'})", _ATOM

    def constant(self, term: Term) -> tuple[str, int]:
        if term.kind != "number":
            return quoted(term.word) if term.kind == "text" else "true" if term.number else "false", _ATOM
        unit = f"[{unit_text(term.unit)}]" if term.unit else ""
        return number_text(term.number) + unit, _SIGNED if term.number < 0 else _ATOM

    def members(self, tests: Sequence[Term]) -> str:
        """Returns `x in ['a', 'b']` if each test compares one term with a word, and otherwise nothing."""
        pairs = [
            each.args for each in tests if each.op == "==" and each.args[1][:3] == ("constant", (), "text")
        ]
        if len(pairs) < len(tests) or any(left != pairs[0][0] for left, _ in pairs):
            return ""
        return f"{self.text(pairs[0][0], _SUM)} in [{', '.join(self.text(word) for _, word in pairs)}]"

    def counted(self, place: int, moves: bool) -> str:
        """Returns an index, which is written with the table's counter if it moves from row to row."""
        if not moves:
            return str(place)
        offset = place - self.index
        return self.counters[0] + (f" {'+' if offset > 0 else '-'} {abs(offset)}" if offset else "")

    def place(self, term: Term, home: Home) -> str:
        own, other = self.series.block, home.series.block
        return self.counted(
            home.place, term.moves and own is not None and other is not None and own.axis == other.axis
        )

    def read(self, series: Series, text: str, name: str = "") -> tuple[str, int]:
        """Returns an operand. Where the formula works with bare numbers, its unit is divided out or listed."""
        if self.is_doubted and self.style == "empirical" and series.kind == "number" and not series.has_unit:
            self.bare[name or series.path] = PURE
        if series.unit is None or not series.has_unit or self.style == "quantities":
            return text, _ATOM
        if self.style == "divided":
            return f"{text}/1[{unit_text(series.unit)}]", _PRODUCT
        self.bare[name or series.path] = series.unit
        return text, _ATOM

    def cell(self, term: Term) -> tuple[str, int]:
        home = self.draft.home_of(term)
        if home is None:
            return "0", _ATOM
        series = home.series
        if series.block is None:
            return self.read(series, series.name)
        place = self.place(term, home)
        is_sibling = self.is_column and series.block is self.series.block and bool(series.cases)
        if is_sibling and place == self.counters[0] and series.name not in self.names:
            return self.read(series, series.name, series.name)
        return self.read(series, f"{series.path}[{place}]")

    def slice(self, first: Term, last: Term) -> tuple[str, int]:
        one, other = self.draft.home_of(first), self.draft.home_of(last)
        assert one and other
        stretch = f"{self.place(first, one)}..{self.place(last, other)}"
        is_whole = stretch == f"1..{len(one.series.cells)}"
        return self.read(one.series, one.series.path + ("" if is_whole else f"[{stretch}]"))

    def stretch(self, items: Sequence[Term]) -> tuple[Home, int, int] | None:
        """If the items are part of a column with only fillers round it, returns its first home and its ends among the items."""
        homes = [self.draft.home_of(each) if each.cell and not each.moves else None for each in items]
        inside = [at for at, each in enumerate(homes) if each and each.series.block]
        if len(inside) < 2 or (start := homes[inside[0]]) is None:
            return None
        first, last = inside[0], inside[-1]
        is_even = all(homes[at] == (start.series, start.place + at - first) for at in range(first, last + 1))
        fillers = [*items[:first], *items[last + 1 :]]
        if is_even and all(each.kind in ("blank", "text") or each == terms.ZERO for each in fillers):
            return start, first + 1, last + 1
        return None

    def vector(self, term: Term) -> tuple[str, int]:
        items = term.args
        if (found := self.stretch(items)) and found[1:] == (1, len(items)):
            return self.slice(items[0], items[-1])
        if len(items) > _MOST_LISTED:
            raise Untranslatable("too_large")
        shown = {"text": terms.as_text, "number": terms.as_number}.get(term.kind, terms.as_truth)
        return (
            f"[{', '.join(self.text(each if each.op == 'vector' else shown(each)) for each in items)}]",
            _ATOM,
        )

    def pick(self, source: Term, index: Term) -> tuple[str, int]:
        found = self.stretch(source.args) if source.op == "vector" else None
        if found and index.op == "variable":
            low, high = (fixed_number(each) or 0 for each in index.args)
            found = found if found[1] <= low and high <= found[2] else None
        if not found:
            return f"{self.text(source, _ATOM)}[{self.text(index)}]", _ATOM
        start, first, _ = found
        series, index = start.series, terms.shifted(index, start.place - first)
        if index.op == "match" and series.block and series.block.key and not series.cases:
            keys = self.stretch(index.args[1].args)
            if keys and keys[0] == (series.block.key, 1) and keys[1:] == (1, len(series.cells)):
                return self.read(series, f"{series.path}[{self.text(index.args[0])}]")
        # `empirical` does not reach into the index of a name that it lists.
        style = self.style
        self.style = "divided" if style == "empirical" and series.has_unit else style
        place, self.style = self.text(index), style
        return self.read(series, f"{series.path}[{place}]")

    def reduction(self, term: Term) -> str:
        counter, body, condition = term.args
        if condition != TRUE and len(self.series.cells) > _LONG and (term.word == "sum" or body == counter):
            # The engine computes all the rows of a table at once, but not through the `if` of a range.
            body, condition = Term("if", (condition, body, _UNMET[term.word])), TRUE
        self.open.append(counter.word)
        if len(self.open) >= len(self.counters):
            raise Untranslatable("too_large")
        ends = "..".join(map(self.text, counter.args))
        text = f"{term.word}({self.text(body)} for {self.text(counter)} in {ends}"
        text += ")" if condition == TRUE else f" if {self.text(condition)})"
        self.open.pop()
        return text

    def joined(self, parts: Sequence[Term]) -> str:
        """Only words and whole numbers can be joined, since we write other numbers differently from Excel."""
        pieces = []
        style, self.style = self.style, "divided"
        for each in parts:
            value = each.cell.value if each.cell else None
            if each.op == "constant" and each.kind == "text":
                pieces.append(each.word.replace("{", "{{").replace("}", "}}"))
            elif not isinstance(value, float) or value.is_integer():
                pieces.append("{" + self.text(each) + "}")
            else:
                raise Untranslatable("function", name="&")
        self.style = style
        return f"text({quoted(''.join(pieces))})"

    def entries(self, indices: Sequence[int]) -> str:
        """Returns the condition that picks these entries of a table."""
        counter, stretches = self.counters[0], list[list[int]]()
        for index in sorted(indices):
            if stretches and stretches[-1][-1] == index - 1:
                stretches[-1].append(index)
            else:
                stretches.append([index])
        lone = [str(index) for each in stretches if len(each) < 3 for index in each]
        tests = [
            f"{counter} <= {each[-1]}" if each[0] == 1 else f"{each[0]} <= {counter} <= {each[-1]}"
            for each in stretches
            if len(each) >= 3
        ]
        if lone:
            tests.append(f"{counter} in [{', '.join(lone)}]" if lone[1:] else f"{counter} == {lone[0]}")
        return " or ".join(tests)
