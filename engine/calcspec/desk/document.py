"""This module turns what the page holds into a case that can be run.

The page sends the text of a file and the edits that were made in the form. The edits are put into the text,
and that text is run, so what is shown is what would be saved. An edit's key is `value:NAME`, `source:NAME`,
`project:KEY`, `units` or, for a spec, `example`.
"""

from __future__ import annotations

import copy
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from calcspec.desk import Data
from calcspec.desk.editing import typed_list, with_data
from calcspec.desk.folder import stamp_of
from calcspec.diagnostics import CalcError, Source
from calcspec.files.text import source_of
from calcspec.render.starters import case_text
from calcspec.spec.case import is_spec
from calcspec.spec.nodes import Item, Mapping, plain_data
from calcspec.spec.yaml_reader import read_yaml
from calcspec.target import Target, method_of_case, target_of

_MOST_METHODS_KEPT = 8
_methods: dict[tuple[str, Path], tuple[Target, list[str]]] = {}


def forget_work() -> None:
    """Clears the memos of the kept plans, since a job that was stopped may have left half an entry in one."""
    for target, _ in _methods.values():
        for plan in target.plan.family():
            plan.memo.clear()


def _kept(name: str, place: Path, load: Callable[[], Target]) -> Target:
    """Returns a method, and keeps it while its files stay the same, since a plan remembers the steps that it has typeset."""
    target, stamps = _methods.pop((name, place), (None, []))
    if target is None or stamps != _stamps(target.files):
        target = load()
        stamps = _stamps(target.files)
    _methods[name, place] = target, stamps
    if len(_methods) > _MOST_METHODS_KEPT:
        del _methods[next(iter(_methods))]
    return replace(target, files=list(target.files))


def _stamps(files: Iterable[Path]) -> list[str]:
    return list(map(stamp_of, files))


def kept_method(name: str, folder: Path) -> Target:
    return _kept(name, folder, lambda: method_of_case(name, folder))


@dataclass
class OpenDocument:
    path: Path
    """The path is relative to the desk's folder, which is the worker's working folder."""
    text: str
    edits: Data = field(default_factory=dict)

    @classmethod
    def of(cls, request: Data) -> OpenDocument:
        return cls(Path(request["path"]), request["text"], request.get("edits", {}))

    @cached_property
    def source(self) -> Source:
        return source_of(self.text, self.path.as_posix())

    @cached_property
    def root(self) -> Item:
        return read_yaml(self.source)

    @cached_property
    def is_spec(self) -> bool:
        if any(name == self.text for name, _ in _methods):
            return True
        with suppress(CalcError):
            return is_spec(self.root)
        return bool(re.search(r"^(equations|sections):", self.text, re.MULTILINE))

    @cached_property
    def method(self) -> Target:
        """Returns the spec without the values that it is tried on, or the case with its method."""
        if self.is_spec:
            return _kept(self.text, self.path, lambda: target_of(self.source, self.path))
        return self.target

    @property
    def example(self) -> str | None:
        """Returns the example that a spec is tried on. It is the first one until the author chooses another."""
        examples = self.method.plan.spec.examples if self.is_spec else {}
        chosen = self.edits.get("example")
        return chosen if chosen in examples else None if chosen == "" else next(iter(examples), None)

    @cached_property
    def case(self) -> Source:
        """Returns the text of the case, with the edits in it."""
        source, edits = self.source, self.edits
        if self.is_spec:
            source = Source("", case_text(self.method.with_example(self.example), self.path.name, "en"))
            known = self.method.plan.spec.settable()
            edits = {key: each for key, each in edits.items() if _input_of(key) in ("", *known)}
        root = read_yaml(source) if self.is_spec else self.root
        if not isinstance(root, Mapping):
            return source
        before = plain_data(root)
        data = _edited(copy.deepcopy(before), edits)
        return source if data == before else Source(source.name, with_data(source, root, data))

    @cached_property
    def case_root(self) -> Item:
        return read_yaml(self.case)

    @cached_property
    def target(self) -> Target:
        return target_of(self.case, self.path, (lambda *_: self.method) if self.is_spec else kept_method)

    @property
    def saved_text(self) -> str:
        """Returns the text to save. The values that a spec is tried on are not saved with it."""
        if self.is_spec or not self.edits:
            return self.text
        return self.case.text


def _input_of(key: str) -> str:
    kind, _, name = key.partition(":")
    return name if kind in ("value", "source") else ""


def value_and_source(written: Any) -> tuple[Any, Any]:
    """Splits an input into its value and its source. A boring log has its source beside its `file`, and no `value`."""
    if not isinstance(written, dict):
        return written, None
    rest = {key: part for key, part in written.items() if key != "source"}
    return written.get("value", rest), written.get("source")


def _with_source(value: Any, source: Any, before: Any) -> Any:
    others = before if isinstance(before, dict) and "value" in before else {}
    if not source:
        return value
    return (
        {**value, "source": source}
        if isinstance(value, dict)
        else {**others, "value": value, "source": source}
    )


def _edited(data: Data, edits: Data) -> Data:
    for key, typed in edits.items():
        kind, _, name = key.partition(":")
        value = (typed.strip() or None) if isinstance(typed, str) else typed
        if kind == "units":
            _put(data, kind, value)
        elif kind == "project":
            if isinstance(data.get(kind), str):
                data[kind] = {"name": data[kind]}
            _put_within(data, kind, name, value)
        elif kind in ("value", "source"):
            if kind == "value" and isinstance(value, dict) and "list" in value:
                value = typed_list(value["list"].strip()) if value["list"].strip() else None
            inputs = data.get("inputs")
            written = inputs.get(name) if isinstance(inputs, dict) else None
            own, source = value_and_source(written)
            own, source = (value, source) if kind == "value" else (own, value)
            _put_within(data, "inputs", name, _with_source(own, source, written))
    return data


def _put(data: Data, key: str, value: Any) -> None:
    """Sets a value. One that is removed leaves its key, so that the comment above it still has its subject."""
    if value is not None or key in data:
        data[key] = value


def _put_within(data: Data, section: str, key: str, value: Any) -> None:
    if data.get(section) is None and value is not None:
        data[section] = {}
    if isinstance(data.get(section), dict):
        _put(data[section], key, value)
