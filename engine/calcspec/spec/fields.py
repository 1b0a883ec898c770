"""This module gives a YAML value the meaning that its place has: prose, a unit, a name, a formula."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from dataclasses import replace

from calcspec.diagnostics import fault, faults_at, listed
from calcspec.formula import tree
from calcspec.formula.parser import parse_equation, parse_formula, parse_loop
from calcspec.formula.tokens import RESERVED, is_name, normal_name
from calcspec.formula.tree import Node
from calcspec.prose import NO_PROSE, Prose
from calcspec.spec.model import Display
from calcspec.spec.nodes import Item, Mapping, Scalar, Sequence, is_null
from calcspec.spec.open_prose import open_prose
from calcspec.spec.validation import split_at_comma
from calcspec.units import DIMENSIONLESS, Unit, is_unit, parse_unit
from calcspec.units.systems import SYSTEMS, System

_MOST_DIGITS = 17


def text_of(item: Item | None) -> str:
    return item.text.strip() if isinstance(item, Scalar) and not item.is_null else ""


def entries_of(item: Item | None) -> list[tuple[Scalar, Item]]:
    return item.entries() if isinstance(item, Mapping) else []


def given_entries(item: Item | None) -> list[tuple[Scalar, Item]]:
    """Returns the entries of a mapping with free keys, where a value split at a comma would pass for a key."""
    for key, _ in entries_of(item):
        if isinstance(item, Mapping) and (split := split_at_comma(item, key.text)):
            raise split
    return entries_of(item)


def items_of(item: Item | None) -> list[Item]:
    """Returns a list's items, or a single value as a list of one."""
    return [] if item is None else item.items if isinstance(item, Sequence) else [item]


def as_mapping(item: Item, key: str) -> Mapping:
    """Returns a mapping as it is. Anything else becomes the value of `key` in a new mapping."""
    return (
        item if isinstance(item, Mapping) else Mapping({key: item}, {key: Scalar(key, item.span)}, item.span)
    )


def prose_of(item: Item | None) -> Prose:
    if isinstance(item, Mapping) and (written := item.get("fill")):
        if item.get("en") or item.get("ja"):
            raise fault("`fill` stands alone", item.span, hint="write  fill: {en: …, ja: …}")
        return open_prose(written, needs_values=True)
    if isinstance(item, Mapping):
        return Prose(text_of(item.get("en")), text_of(item.get("ja")))
    return Prose(text) if (text := text_of(item)) else NO_PROSE


def flag_of(item: Item | None) -> bool:
    return text_of(item).lower() == "true"


def unit_of(item: Item) -> Unit:
    with faults_at(item.span):
        return parse_unit(text_of(item) or "1")


def system_of(item: Item | None) -> System | None:
    text = text_of(item)
    system = next((each for each in SYSTEMS if each == text), None)
    if item and text and not system:
        raise fault(
            f"there is no system of units `{text}`", item.span, hint=f"write one of {listed(SYSTEMS)}"
        )
    return system


def possible_indices(item: Item | None, holds_names: bool = False) -> Iterator[str]:
    """Returns every name in a spec that is not declared with a dimension, since such a name could be an index."""
    if isinstance(item, Scalar):
        if "in" in item.text:
            yield from map(normal_name, re.findall(r"(\w+)\s+in\b", item.text))
        return
    for part in item.items if isinstance(item, Sequence) else ():
        yield from possible_indices(part)
    for key, value in entries_of(item):
        unit = text_of(value.get("unit")) if isinstance(value, Mapping) else ""
        if holds_names and (not unit or not is_unit(unit) or parse_unit(unit).dimension == DIMENSIONLESS):
            yield key.text
        if holds_names or key.text != "examples":
            holds = not holds_names and key.text in ("inputs", "equations", "columns", "args", "at")
            yield from possible_indices(value, holds)


def count_of(item: Item | None, least: int, most: int) -> int | None:
    if item is None:
        return None
    text = text_of(item)
    if not (text.isdecimal() and len(text) < 9 and least <= int(text) <= most):
        raise fault("this must be a whole number", item.span, hint=f"write one from {least} to {most}")
    return int(text)


def name_of(key: Scalar) -> str:
    if key.text in RESERVED:
        raise fault(
            f"`{key.text}` is a reserved word", key.span, hint=f"use another name, such as {key.text}_1"
        )
    if not is_name(key.text):
        hint = "a name is letters, digits and _, and begins with a letter; `symbol` says how it is printed"
        raise fault(f"`{key.text}` cannot be a name", key.span, hint=hint)
    return key.text


def display_of(mapping: Mapping, about: str = "about") -> Display:
    if mapping.get("digits") and mapping.get("decimals"):
        raise fault(
            "`digits` and `decimals` disagree", mapping.keys["decimals"].span, hint="keep one of them"
        )
    return Display(
        text_of(mapping.get("symbol")),
        prose_of(mapping.get(about)),
        prose_of(mapping.get("ref")),
        prose_of(mapping.get("erratum")),
        count_of(mapping.get("digits"), 1, _MOST_DIGITS),
        count_of(mapping.get("decimals"), 0, 2 * _MOST_DIGITS),
    )


class Formulas:
    """This class reads formulas, knowing the spec's names and which of them are functions."""

    def __init__(
        self, names: Collection[str], functions: Collection[str], variables: Collection[str]
    ) -> None:
        self.names = names
        self.functions = functions
        self.variables = variables

    def optional(self, item: Item | None) -> Node | None:
        return None if item is None else self.formula(item)

    def formula(self, item: Item, words_beside: Collection[str] | None = None) -> Node:
        """If the local names are given as `words_beside`, a 'word' in YAML's own quotes is text unless it is a name."""
        if isinstance(item, Mapping):
            raise fault(
                "a formula is needed here, not a mapping", item.span, hint="put the formula in quotes"
            )
        if isinstance(item, Sequence):
            if not item.items or any(isinstance(part, Mapping) for part in item.items):
                return self.rows(item, words_beside or ())
            self._require_whole(item)
            parts = tuple(self.formula(part, words_beside or ()) for part in item.items)
            return tree.ArrayLiteral(parts, span=item.span)
        if not text_of(item):
            raise fault("the formula is missing", item.span, hint="write one, such as  b*h^2/6")
        quoted_word = words_beside is not None and item.style == "'" and is_name(item.text)
        if quoted_word and item.text not in self.names and item.text not in (words_beside or ()):
            return tree.Text(item.text, span=item.span)
        return parse_formula(item.text, item.locator(), self.functions, self.variables)

    def equation(self, item: Item, words_beside: Collection[str] | None) -> tuple[Node | None, Node]:
        if isinstance(item, Scalar) and ("=" in item.text or "＝" in item.text):
            return parse_equation(item.text, item.locator(), self.functions, self.variables)
        return None, self.formula(item, words_beside)

    def loops(self, item: Item | None) -> tuple[tree.Loop, ...]:
        loops: list[tree.Loop] = []
        for part in items_of(item):
            if not isinstance(part, Scalar) or is_null(part):
                raise fault("a range is needed here", part.span, hint="write it as  i in 1..n")
            loops += parse_loop(part.text, part.locator(), self.functions, self.variables)
        for position, loop in enumerate(loops):
            if position > 1:
                raise fault("an array has at most two indices", loop.span, hint="use one range or two")
            if position and loop.variable == loops[0].variable:
                raise fault(f"`{loop.variable}` counts both ranges", loop.span, hint="rename one of them")
        return tuple(loops)

    def rows(self, item: Item, local: Collection[str]) -> Node:
        parts = (
            self._row(part, local) if isinstance(part, Mapping) else self.formula(part)
            for part in items_of(item)
        )
        return tree.Rows(tuple(parts), span=item.span)

    def _row(self, row: Mapping, local: Collection[str]) -> Node:
        for key in row.values:
            if not is_name(key) and key != "for" and (split := split_at_comma(row, key)):
                raise split
        loops = self.loops(row.get("for"))
        inner = [*local, *(loop.variable for loop in loops)]
        cells = {
            name_of(key): self.formula(cell, inner)
            for key, cell in row.entries()
            if key.text not in ("for", "when") and not is_null(cell)
        }
        return tree.Row(
            loops, self.optional(row.get("when")), tuple(cells), tuple(cells.values()), span=row.span
        )

    def _require_whole(self, sequence: Sequence) -> None:
        for item in sequence.items:
            unclosed = isinstance(item, Scalar) and item.text.count("(") > item.text.count(")")
            if unclosed and isinstance(item, Scalar) and item.in_flow and not item.style:
                raise fault(
                    "YAML splits this formula at the comma, because it stands inside [ ]",
                    item.span,
                    hint='put the formula in quotes, as in ["max(a, b)", c]',
                )


def in_unit(node: Node, unit: Unit | None) -> Node:
    """Gives `unit` to a bare number, which may be negative. Any other formula stays as it is."""
    if unit is None or not unit.factors:
        return node
    if isinstance(node, tree.Number) and node.unit is None:
        return replace(node, value=unit.to_si(node.value), unit=unit)
    if isinstance(node, tree.Negate | tree.ArrayLiteral):
        return tree.rebuild(node, lambda part: in_unit(part, unit))
    return node
