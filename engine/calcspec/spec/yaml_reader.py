"""This module turns text into YAML nodes from the parser's events. It constructs no objects, and does not recurse."""

from __future__ import annotations

import re
from typing import Any

import yaml

from calcspec import limits
from calcspec.compact import mutable
from calcspec.diagnostics import CalcError, Label, Source, Span, fault
from calcspec.formula.tokens import normal_name
from calcspec.lazy import lazy_pattern
from calcspec.spec.nodes import Item, Mapping, Scalar, Sequence

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_LINE_END = lazy_pattern("[\n\x85\u2028\u2029]")
_UNPRINTABLE = lazy_pattern("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x84\x86-\x9f\ud800-\udfff\ufffe\uffff]")
# Inside {…}, YAML ends a value at a square bracket. Those of `0.3[m]` and `A[i, j]` are hidden from it.
_STAND_INS = "\U0010ff00\U0010ff01\U0010ff02"
_HIDE, _SHOW = str.maketrans("[],", _STAND_INS), str.maketrans(_STAND_INS, "[],")
_ATTACHED_BRACKETS = lazy_pattern(rf"(?:(?<=[\w){_STAND_INS[1]}])|(?<=\d ))\[[^\[\]\n]*\]")


def read_yaml(source: Source) -> Item:
    if odd := _UNPRINTABLE.search(source.text):
        message = f"the control character U+{ord(odd[0]):04X} cannot stand in YAML"
        raise fault(message, Span(source, *odd.span()), hint="delete it, and save the file as UTF-8 text")
    try:
        return _NodeBuilder(source).build(source.text)
    except yaml.MarkedYAMLError:
        text = source.text
    for _ in range(4):
        text = _ATTACHED_BRACKETS.sub(lambda found: found[0].translate(_HIDE), text)
    builder = _NodeBuilder(source)
    try:
        return builder.build(text)
    except yaml.MarkedYAMLError as error:
        raise builder.syntax_fault(error) from None


@mutable
class _OpenCollection:
    node: Sequence | Mapping
    anchor: str | None
    flow: bool
    start: int
    size: int = 1
    height: int = 1
    key: Scalar | None = None
    merged: Item | None = None


class _NodeBuilder:
    def __init__(self, source: Source) -> None:
        self.source, self.length = source, len(source.text)
        self.line_starts = [0, *(found.end() for found in _LINE_END.finditer(source.text))]
        self.open: list[_OpenCollection] = []
        self.anchors: dict[str, tuple[Item, int, int]] = {}
        self.repeated = 0
        self.documents: list[Item] = []

    def offset(self, mark: Any) -> int:
        try:
            offset: int = self.line_starts[mark.line] + mark.column
        except IndexError:
            return self.length
        return offset if offset < self.length else self.length

    def build(self, text: str) -> Item:
        events: Any = yaml.parse(text, _LOADER)
        for event in events:
            span = Span(self.source, self.offset(event.start_mark), self.offset(event.end_mark))
            if getattr(event, "tag", None) not in (None, "tag:yaml.org,2002:str"):
                hint = "remove the tag; put text that begins with ! in quotes"
                raise fault("a YAML tag is not allowed here: a spec is only data", span, hint=hint)
            if isinstance(event, yaml.ScalarEvent):
                value = event.value if event.value.isascii() else event.value.translate(_SHOW)
                in_flow = bool(self.open) and self.open[-1].flow
                self.add(Scalar(value, span, event.style or "", in_flow), event.anchor, 1, 0)
            elif isinstance(event, yaml.CollectionStartEvent):
                node = Mapping() if isinstance(event, yaml.MappingStartEvent) else Sequence()
                self.open.append(_OpenCollection(node, event.anchor, bool(event.flow_style), span.start))
                self.require_depth(0, span)
            elif isinstance(event, yaml.CollectionEndEvent):
                self.close(span)
            elif isinstance(event, yaml.AliasEvent):
                self.repeat(str(event.anchor), span)
        documents = [item for item in self.documents if not (isinstance(item, Scalar) and item.is_null)]
        if len(documents) > 1:
            raise fault("the file holds a second YAML document", documents[1].span, hint="remove the `---`")
        return documents[0] if documents else Scalar("", Span(self.source, 0, 0))

    def require_depth(self, below: int, span: Span) -> None:
        if len(self.open) + below > limits.YAML_DEPTH:
            message = f"this is nested deeper than the limit of {limits.YAML_DEPTH} levels"
            raise fault(message, span, hint="look for brackets that are never closed")

    def close(self, span: Span) -> None:
        done = self.open.pop()
        done.node.span = Span(self.source, done.start, span.end)
        if done.merged and isinstance(done.node, Mapping):
            for other in done.merged.items if isinstance(done.merged, Sequence) else [done.merged]:
                if not isinstance(other, Mapping):
                    raise fault("`<<` merges mappings only", other.span, hint="write  <<: *name")
                for key, value in other.entries():
                    if key.text not in done.node.values:
                        done.node.put(key, value)
        self.add(done.node, done.anchor, done.size, done.height)

    def repeat(self, anchor: str, span: Span) -> None:
        if anchor not in self.anchors:
            hint = f"mark a value with &{anchor} first, or put text that begins with * in quotes"
            raise fault(f"the alias `*{anchor}` refers to nothing above it", span, hint=hint)
        node, size, height = self.anchors[anchor]
        self.repeated += size
        if self.repeated > limits.YAML_ALIAS_NODES:
            message = f"aliases repeat more than the limit of {limits.YAML_ALIAS_NODES:,} values"
            raise fault(message, span, hint="use fewer aliases inside aliases")
        self.require_depth(height, span)
        self.add(node, None, size, height)

    def add(self, node: Item, anchor: str | None, size: int, height: int) -> None:
        if isinstance(node, Scalar):
            size += len(node.text) // 100
        if anchor:
            self.anchors[anchor] = (node, size, height)
        if not self.open:
            self.documents.append(node)
            return
        parent = self.open[-1]
        parent.size += size
        parent.height = max(parent.height, height + 1)
        if isinstance(parent.node, Sequence):
            parent.node.items.append(node)
        elif parent.key is None:
            parent.key = self.new_key(node, parent.node)
        else:
            if parent.key.text == "<<" and not parent.key.style:
                parent.merged = node
            else:
                parent.node.put(parent.key, node)
            parent.key = None

    def new_key(self, node: Item, mapping: Mapping) -> Scalar:
        if not isinstance(node, Scalar):
            hint = "put text that begins with { or [ in quotes"
            raise fault("a key must be a plain name", node.span, hint=hint)
        key = Scalar(normal_name(node.text), node.span, node.style, node.in_flow)
        if (first := mapping.keys.get(key.text)) and first.span and key.span:
            raise fault(
                f"`{key.text}` is given twice, on lines {first.span.line} and {key.span.line}",
                Label(key.span, "again here"),
                Label(first.span, "first here"),
                hint="remove or rename one of them",
            )
        return key

    def syntax_fault(self, error: yaml.MarkedYAMLError) -> CalcError:
        text = self.source.text
        marks = [self.offset(mark) for mark in (error.problem_mark, error.context_mark) if mark] or [0]
        unfinished = "simple key" in str(error.context) or marks[0] >= len(text.rstrip())
        at = min(marks[-1] if unfinished else marks[0], max(len(text.rstrip()) - 1, 0))
        line = text[text.rfind("\n", 0, at) + 1 :].partition("\n")[0]
        places = [Label(Span(self.source, at, at + 1))]
        if self.open and self.open[-1].flow and self.open[-1].start != at:
            places.append(
                Label(Span(self.source, self.open[-1].start, self.open[-1].start + 1), "opened here")
            )
        return fault(f"this is not valid YAML: {error.problem}", *places, hint=syntax_hint(line))


def syntax_hint(line: str) -> str:
    if "\t" in line:
        return "indent with spaces, not tabs"
    if "\u3000" in line or "：" in line:
        return "after a key, and to indent, use an ordinary colon and spaces, not full-width ones"
    if "\xa0" in line:
        return "this line has a no-break space, as text from a web page does: type its spaces again"
    if listing := re.search(r"\[[-+\d., eE\[\]]*\]\s*\[[^\[\]]+\]", line):
        return f'YAML takes the brackets for its own list, so put the value in quotes: "{listing[0]}"'
    if re.search(r'"[^"]*\\', line):
        return "in double quotes a backslash is an escape: use single quotes, or / in a path"
    return (
        "write  key: value  with a space after the colon, indent evenly, close each bracket, and put in "
        "quotes a value that holds `: ` or ` #` or begins with one of  [ { ' \" * & ! % @ `"
    )
