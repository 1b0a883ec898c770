"""This module reads what a case adds to the layers of a boring log, such as unit weights and fines."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from typing import NamedTuple

from calcspec.diagnostics import Faults, Span, fault
from calcspec.files.boring_log import Layer
from calcspec.formula.values import Value
from calcspec.spec import nodes
from calcspec.spec.fields import text_of
from calcspec.spec.model import Input
from calcspec.spec.validation import unknown_key
from calcspec.spec.values import read_written

_NUMBERS = re.compile(r"([0-9]{1,6})(?:\s*\.\.\s*([0-9]{1,6}))?")
_HINT = 'write a list such as  - {layer: 2, gamma: 18}  or  - {soil: "*砂", gamma: 18}'
_BY_NUMBER, _BY_NAME, _BY_PATTERN, _FOR_ALL = range(4)


class Added(NamedTuple):
    value: Value
    written: str


@dataclass(frozen=True, eq=False)
class Addition:
    """This is one entry of `add`. It is for the layers with these `numbers` and this `soil`, where it states them."""

    numbers: range | None
    soil: str
    cells: dict[str, Added]
    span: Span | None

    @property
    def rank(self) -> int:
        """If two entries give the same column, the one of lower rank wins."""
        if self.numbers is not None:
            return _BY_NUMBER
        return _BY_PATTERN if "*" in self.soil else _BY_NAME if self.soil else _FOR_ALL

    @property
    def label(self) -> str:
        numbers = self.numbers
        if numbers is None:
            return f"soil: {self.soil}" if self.soil else ""
        return f"layer: {numbers[0]}" + f"..{numbers[-1]}" * (len(numbers) > 1)

    def fits(self, number: int, layer: Layer) -> bool:
        is_numbered = self.numbers is None or number in self.numbers
        return is_numbered and (not self.soil or _matches(self.soil, layer.soil))


def _matches(pattern: str, soil: str) -> bool:
    """Only `*` is special, since the names of soils have brackets in them."""
    return fnmatchcase(_folded(soil), re.sub(r"[\[?]", r"[\g<0>]", _folded(pattern)))


def _folded(soil: str) -> str:
    """Returns one spelling of a soil's name, since logs write 混り ("mixed with") in several ways."""
    return re.sub("[混交]じ?り", "混り", "".join(unicodedata.normalize("NFKC", soil).split()))


def read_additions(item: nodes.Item | None, declared: Input, logged: Sequence[str]) -> list[Addition]:
    """`logged` are the columns that only the log may give."""
    if item is None:
        return []
    if not isinstance(item, nodes.Sequence):
        raise fault("`add` is a list of entries", item.span, hint=_HINT)
    faults, additions = Faults(), []
    for entry in item.items:
        with faults.gather(entry.span):
            additions.append(_addition(entry, declared, logged))
    faults.raise_any()
    return additions


def _addition(entry: nodes.Item, declared: Input, logged: Sequence[str]) -> Addition:
    if not isinstance(entry, nodes.Mapping):
        raise fault("`add` is a list of entries", hint=_HINT)
    columns = {("as" if name == "soil" else name): each for name, each in declared.columns.items()}
    cells = {}
    for key, item in entry.values.items():
        if key in logged:
            hint = "remove it; to change the depths, type the table's rows"
            raise fault(f"`{key}` comes from the log, and cannot be added", entry.keys[key].span, hint=hint)
        if key in ("layer", "soil"):
            if not text_of(item):
                raise fault("a single value is needed here", item.span, hint=_HINT)
        elif key not in columns:
            raise unknown_key(
                entry, key, ["layer", "soil", *(each for each in columns if each not in logged)]
            )
        elif not nodes.is_null(item):
            cells[columns[key].name] = Added(read_written(item, columns[key]), text_of(item))
    soil = unicodedata.normalize("NFKC", text_of(entry.get("soil")))
    return Addition(_numbers(entry.get("layer")), soil, cells, entry.span)


def _numbers(item: nodes.Item | None) -> range | None:
    if item is None:
        return None
    found = _NUMBERS.fullmatch(unicodedata.normalize("NFKC", text_of(item)))
    numbers = range(int(found[1]), int(found[2] or found[1]) + 1) if found else range(0)
    if not numbers or not numbers[0]:
        hint = "write  layer: 2  or  layer: 2..4; the top layer is 1"
        raise fault("this is not the number of a layer", item.span, hint=hint)
    return numbers


def require_layers(additions: Sequence[Addition], layers: Sequence[Layer]) -> None:
    """An entry by number that fits no layer was written for another log."""
    for each in additions:
        if each.numbers and each.numbers[-1] > len(layers):
            hint = f"its layers are {layer_list(list(enumerate(layers, 1)))}"
            raise fault(f"the log has no layer {each.numbers[-1]}", each.span, hint=hint)
        for number in each.numbers or ():
            if not each.fits(number, layers[number - 1]):
                message = f"layer {number} of the log is `{layers[number - 1].soil}`, not `{each.soil}`"
                raise fault(message, each.span, hint="check the number; to rename a soil, write  as: NAME")


def layer_list(layers: Sequence[tuple[int, Layer]]) -> str:
    shown = (f"{number} {layer.soil} ({layer.top:.2f}–{layer.bottom:.2f} m)" for number, layer in layers[:40])
    return ", ".join(shown) + ", …" * (len(layers) > 40)


def additions_for(additions: Sequence[Addition], number: int, layer: Layer) -> dict[str, Addition]:
    """Returns the entry that gives each column. Only the first pattern that fits counts, so that soils are not mixed."""
    fitting = sorted((each for each in additions if each.fits(number, layer)), key=lambda each: each.rank)
    later_patterns = [each for each in fitting if each.rank == _BY_PATTERN][1:]
    chosen: dict[str, Addition] = {}
    for each in fitting:
        for name in () if each in later_patterns else each.cells:
            first = chosen.setdefault(name, each)
            if first.rank == each.rank and first.cells[name].value != each.cells[name].value:
                message = f"`{name}` is given twice for layer {number}"
                raise fault(message, each.span, first.span, hint="keep one of them")
    return chosen
