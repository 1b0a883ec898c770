"""This module changes the values of a case in its text, so that its comments and its layout stay as they were typed."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from difflib import SequenceMatcher
from typing import Any, NamedTuple

from calcspec.diagnostics import CalcError, Source
from calcspec.spec.nodes import Item, Mapping, Scalar, Sequence, plain_data
from calcspec.spec.yaml_reader import read_yaml

_PLAIN = re.compile(r"(?!null$)(?:-?\w|\./|\.\./)[\w ./*^%°·+()-]*(?<! )")
_BREAKS_YAML = re.compile("[\x7f-\x9f\u2028\u2029\ud800-\udfff\ufeff\ufffe\uffff]")
_MOST_ROWS_MATCHED = 2_000


class TypedList(list[Any]):
    """This list is written back as it was typed, so that the engine can still refuse an unclear `[1,200 mm]`."""

    text = ""


class _Patch(NamedTuple):
    start: int
    end: int
    text: str


def typed_list(text: str) -> TypedList | str:
    """Reads a list, whose brackets may be left out. Anything else stays text, for the engine to read or refuse."""
    bracketed = text if text.startswith("[") else f"[{text}]"
    with suppress(CalcError):
        item = read_yaml(Source("list", bracketed))
        if isinstance(item, Sequence) and not re.search(r"[#&\n]", text):
            found = TypedList(plain_data(item))
            found.text = bracketed
            return found
    return text


def with_data(source: Source, root: Item, data: dict[str, Any]) -> str:
    """Returns the text of `root`, changed as little as possible so that it holds `data`."""
    editor = _Editor(source.text)
    patches = (
        sorted(editor.patches(root, data), key=lambda patch: patch[:2]) if editor.fits(root, data) else []
    )
    pieces, at = [], 0
    for patch in patches:
        pieces += [source.text[at : patch.start], patch.text]
        at = patch.end
    text = "".join([*pieces, source.text[at:]])
    with suppress(CalcError):
        if plain_data(read_yaml(Source(source.name, text))) == data:
            return text
    # Anchors and aliases tie values together. The case is then written afresh, beneath all its comments.
    return "\n".join([*editor.comments(0, len(source.text), root), *_block(data, "")]) + "\n"


class _Editor:
    def __init__(self, text: str) -> None:
        self.text = text

    def fits(self, item: Item, data: Any) -> bool:
        """Returns whether `item` can be changed into `data` part by part."""
        if isinstance(item, Mapping):
            return isinstance(data, dict) and bool(item.values) and item.values.keys() <= data.keys()
        return isinstance(item, Sequence) and _is_rows(data) and not self.is_flow(item)

    def patches(self, item: Item, data: Any) -> Iterator[_Patch]:
        if isinstance(item, Mapping):
            yield from self.of_mapping(item, data)
        elif isinstance(item, Sequence):
            yield from self.of_rows(item, data)

    def of_mapping(self, item: Mapping, data: dict[str, Any]) -> Iterator[_Patch]:
        for key, value in item.entries():
            if plain_data(value) == data[key.text]:
                continue
            if self.fits(value, data[key.text]):
                yield from self.patches(value, data[key.text])
            else:
                yield self.replaced(key, value, data[key.text])
        if not (added := {key: value for key, value in data.items() if key not in item.values}):
            return
        if self.is_flow(item):
            at = self.end(item.entries()[-1][1])
            yield _Patch(at, at, ", " + _flow(added)[1:-1])
        else:
            at, indent = self.line_end(self.end(item)), self.indent(item.entries()[0][0])
            yield _Patch(at, at, "".join("\n" + line for line in _block(added, indent)))

    def of_rows(self, item: Sequence, rows: list[Any]) -> Iterator[_Patch]:
        """A row that stays is not touched, so its comment stays with it."""
        old, new = ([json.dumps(row, sort_keys=True) for row in each] for each in (plain_data(item), rows))
        starts = [self.text.rfind("-", 0, _start(row)) for row in item.items]
        indent = " " * (starts[0] - self.line_start(starts[0]))
        matcher = SequenceMatcher(None, old, new, autojunk=len(old) > _MOST_ROWS_MATCHED)
        for kind, low, high, first, last in matcher.get_opcodes():
            paired = min(high - low, last - first)
            for at in () if kind == "equal" else range(low, high):
                row, start = item.items[at], starts[at]
                data = rows[first + at - low] if at - low < paired else None
                if data is not None and self.fits(row, data):
                    yield from self.patches(row, data)
                    continue
                end = self.line_end(self.end(row))
                lines = ["- " + _flow(data)] * (data is not None) + self.comments(start, end, row)
                yield _Patch(self.line_start(start) - 1, end, f"\n{indent}{'  '.join(lines)}" * bool(lines))
            if added := rows[first + paired : last]:
                at = self.line_end(self.end(item.items[high - 1])) if high else self.line_start(starts[0]) - 1
                yield _Patch(at, at, "".join(f"\n{indent}- {_flow(row)}" for row in added))

    def replaced(self, key: Scalar, old: Item, data: Any) -> _Patch:
        start = self.text.find(":", self.end(key)) + 1
        end = max(start, self.end(old))
        if key.in_flow:
            kept = "".join(f"  {comment}\n    " for comment in self.comments(start, end, old))
            return _Patch(start, end, f" {_flow(data)}{kept}")
        indent = self.indent(key) + "  "
        if not (_needs_block(data) or not key.span or key.span.column == 1 or "\n" in self.text[start:end]):
            gap = self.text[start : _start(old)] or " "
            return _Patch(start, end, "" if data is None else gap + _flow(data))
        end = self.line_end(end)
        comments = self.comments(start, end, old)
        is_block = _needs_block(data) or (isinstance(data, dict) and bool(data) and indent == "  ")
        head = "" if is_block or data is None else " " + _flow(data)
        lines = [head + "".join("  " + comment for comment in comments[:1])]
        lines += [indent + comment for comment in comments[1:]]
        return _Patch(start, end, "\n".join([*lines, *(_block(data, indent) if is_block else ())]))

    def comments(self, start: int, end: int, item: Item) -> list[str]:
        """Returns the comments between two offsets. A `#` inside a scalar does not begin one."""
        spans = sorted((span.start, span.end) for span in (each.span for each in _scalars(item)) if span)
        gaps, at = [], start
        for low, high in [*spans, (end, end)]:
            if at <= low <= end:
                gaps.append(self.text[at:low])
                at = high
        return [found.rstrip() for gap in gaps for found in re.findall("#.*", gap)]

    def is_flow(self, item: Item) -> bool:
        return self.text.startswith(("[", "{"), _start(item))

    def end(self, item: Item) -> int:
        """Returns where an item's text ends.

        The parser's span of an indented list or mapping includes the comments after it.
        """
        parts = item.items if isinstance(item, Sequence) else getattr(item, "values", {}).values()
        if parts and not self.is_flow(item):
            return max(map(self.end, parts))
        return _start(item) + len(item.span.text.rstrip()) if item.span else 0

    def indent(self, key: Scalar) -> str:
        return " " * (_start(key) - self.line_start(_start(key)))

    def line_start(self, at: int) -> int:
        return self.text.rfind("\n", 0, at) + 1

    def line_end(self, at: int) -> int:
        return found if (found := self.text.find("\n", at)) >= 0 else len(self.text)


def _start(item: Item) -> int:
    return item.span.start if item.span else 0


def _scalars(item: Item) -> Iterator[Scalar]:
    if isinstance(item, Scalar):
        yield item
    else:
        for part in (
            item.items if isinstance(item, Sequence) else (*item.keys.values(), *item.values.values())
        ):
            yield from _scalars(part)


def _is_rows(data: Any) -> bool:
    return type(data) is list and bool(data) and all(isinstance(row, dict) for row in data)


def _needs_block(data: Any) -> bool:
    return _is_rows(data) or (isinstance(data, dict) and any(map(_needs_block, data.values())))


def _block(data: Any, indent: str) -> Iterator[str]:
    if isinstance(data, list):
        yield from (f"{indent}- {_flow(row)}" for row in data)
        return
    for key, value in data.items():
        if _needs_block(value) or (not indent and isinstance(value, dict) and value):
            yield f"{indent}{_flow(key)}:"
            yield from _block(value, indent + "  ")
        else:
            yield f"{indent}{_flow(key)}:" + ("" if value is None else " " + _flow(value))


def _flow(data: Any) -> str:
    if isinstance(data, TypedList):
        return data.text
    if isinstance(data, list):
        return f"[{', '.join(map(_flow, data))}]"
    if isinstance(data, dict):
        return f"{{{', '.join(f'{_flow(key)}: {_flow(value)}' for key, value in data.items())}}}"
    if data is None:
        return "null"
    if _PLAIN.fullmatch(data):
        return str(data)
    return _BREAKS_YAML.sub(lambda odd: f"\\u{ord(odd[0]):04x}", json.dumps(data, ensure_ascii=False))
