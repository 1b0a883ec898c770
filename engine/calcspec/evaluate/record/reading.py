"""This module reads a saved record, and finds in it all that its calculation needs."""

from __future__ import annotations

import json
import math
from base64 import b64decode
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any, get_args

from calcspec import limits
from calcspec.cautions import Caution, Level, caution
from calcspec.diagnostics import CalcError, Source, Span, fault
from calcspec.evaluate.record.writing import Json
from calcspec.evaluate.unread_tables import LEFT_OUT
from calcspec.exhibits import Drawing, Image
from calcspec.files.text import read_text
from calcspec.formula.values import Array, Table, Value, as_table, is_scalar
from calcspec.plan.loading import load_plan
from calcspec.plan.model import Plan
from calcspec.plan.systems import shown_in
from calcspec.prose import NO_PROSE, Prose
from calcspec.spec.model import Input, Supplied
from calcspec.spec.values import require_allowed, table_of, unknown_input
from calcspec.units.systems import SYSTEMS
from calcspec.version import FORMAT

_NEEDED = {"spec": str, "specs": dict, "inputs": dict, "values": dict, "fingerprint": str}
_MAPPINGS = (
    "project",
    "tables",
    "images",
    "figures",
    "steps",
    "checks",
    "limits",
    "requires",
    "identities",
    "seals",
    "table_cautions",
)
_MOST_NESTED = 12
_MEND = "use an untouched copy, or write the record again with  calcspec run CASE -o calc.json"


@dataclass(frozen=True)
class Record:
    """A record is also the `Finder` of its own specs and tables, so that no other file is read."""

    name: str
    data: Json

    def spec(self, key: str) -> Source:
        text = self.data["specs"].get(key)
        if not isinstance(text, str):
            raise _damaged(self.name, f"it lacks the text of the spec `{key}`")
        return Source(f"{key} in {self.name}", text)

    def table(self, key: str, declared: Input) -> Table:
        table = as_table(self._value(self.data.get("tables", {}).get(key), declared, f"the table `{key}`"))
        is_unread = key in self.data.get("unread_tables", ())
        cautions = _cautions(self.data.get("table_cautions", {}).get(f"{key}:{declared.name}"))
        return Table(table.columns, LEFT_OUT if is_unread else "", cautions)

    def image(self, key: str) -> Image:
        return self._image(self.data.get("images", {}).get(key), key)

    def figures(self) -> dict[str, Drawing]:
        """Returns the images that the case showed."""
        figures = {
            name: each if isinstance(each, dict) else {}
            for name, each in self.data.get("figures", {}).items()
        }
        return {
            name: Drawing(_prose(each.get("title")), (), image=self._image(each.get("image"), name))
            for name, each in figures.items()
        }

    def _image(self, data: object, name: str) -> Image:
        from calcspec.files.images import image_of  # It is slow to load, and few records have an image.

        try:
            content = b64decode(data, validate=True) if isinstance(data, str) else b""
        except ValueError:
            content = b""
        if not content:
            raise _damaged(self.name, f"the image `{name}` is missing, or is not in base64")
        return image_of(content, f"the image `{name}` in {self.name}")

    def plan(self) -> Plan:
        plan = load_plan(self.data["spec"], self)
        system = next((each for each in SYSTEMS if each == self.data.get("units")), None)
        return shown_in(plan, system) if system else plan

    def project(self) -> dict[str, Prose]:
        return {key: _prose(text) for key, text in self.data.get("project", {}).items()}

    def supplied(self, plan: Plan) -> dict[str, Supplied]:
        settable, supplied = plan.spec.settable(), {}
        for name, given in self.data["inputs"].items():
            if name not in settable:
                raise unknown_input(name, settable, plan.spec.equations).at(None, f"{self.name}: ")
            given = given if isinstance(given, dict) else {}
            value = self._value(given.get("si"), settable[name], f"the input `{name}`")
            if isinstance(value, Table) and given.get("unread"):
                value = Table(value.columns, file=LEFT_OUT)
            supplied[name] = Supplied(
                value, _prose(given.get("source")), None, _cautions(given.get("cautions"))
            )
        return supplied

    def _value(self, data: Any, declared: Input, what: str) -> Value:
        try:
            value = _table(data, declared) if declared.columns else _ranked(data, declared, declared.rank)
            require_allowed(value, declared)
        except (TypeError, KeyError):
            raise _damaged(
                self.name, f"{what} is missing, or is not of the kind that the spec declares"
            ) from None
        except CalcError as error:
            raise error.at(None, f"{self.name}: {what}: ") from None
        return value


def _prose(data: Any) -> Prose:
    if isinstance(data, dict):
        return Prose(str(data.get("en", "")), str(data.get("ja", "")))
    return Prose(data) if isinstance(data, str) else NO_PROSE


def _cautions(data: Any) -> tuple[Caution, ...]:
    return tuple(
        caution(each["level"], str(each.get("key")), **{key: _prose(text) for key, text in parts.items()})
        for each in (data if isinstance(data, list) else ())
        if isinstance(each, dict)
        and each.get("level") in get_args(Level)
        and isinstance(parts := each.get("parts"), dict)
    )


def _ranked(data: Any, declared: Input, rank: int) -> Value:
    if rank:
        if not isinstance(data, list):
            raise TypeError
        return Array.of([_ranked(each, declared, rank - 1) for each in data])
    if not is_scalar(data) or type(data) is not {"text": str, "boolean": bool}.get(declared.kind, float):
        raise TypeError
    return data


def _table(data: Any, declared: Input) -> Table:
    cells = {
        name: [None if cell is None and column.optional else _ranked(cell, column, 0) for cell in data[name]]
        for name, column in declared.columns.items()
    }
    if len(set(map(len, cells.values()))) > 1:
        raise TypeError
    return table_of(cells, declared)


def _damaged(name: str, reason: str, span: Span | None = None) -> CalcError:
    return fault(f"{name} is not a sound record: {reason}", span, hint=_MEND)


def record_if_any(path: Path) -> Record | None:
    """Returns None if the file is not meant as a record. A spec or a case may be written in JSON too."""
    source = read_text(path, limits.RECORD_BYTES)
    is_meant = source.text.lstrip().startswith("{") and (
        '"fingerprint"' in source.text or '"specs"' in source.text
    )
    return _record_in(source) if is_meant else None


def read_record(path: Path) -> Record:
    return _record_in(read_text(path, limits.RECORD_BYTES))


def _record_in(source: Source) -> Record:
    data = _parsed(source)
    if not isinstance(data, dict):
        raise _damaged(source.name, "it is not a JSON object")
    if isinstance(written := data.get("format"), float) and written > FORMAT:
        message = f"{source.name} is a record of format {written:g}, and this calcspec reads format {FORMAT}"
        raise fault(message, hint="install a newer calcspec")
    if written != FORMAT:
        raise _damaged(source.name, f"its `format` is not {FORMAT}")
    optional = dict.fromkeys(_MAPPINGS, dict) | {"unread_tables": list}
    for key, kind in (_NEEDED | {key: kind for key, kind in optional.items() if key in data}).items():
        if not isinstance(data.get(key), kind):
            raise _damaged(source.name, f"`{key}` is {'of the wrong kind' if key in data else 'missing'}")
    return Record(source.name, data)


def _parsed(source: Source) -> Any:
    """Parses the JSON with every number as a float, and refuses what is cut short, repeated or too deep."""

    def mapping(pairs: list[tuple[str, Any]]) -> Json:
        if len(data := dict(pairs)) < len(pairs):
            key = Counter(key for key, _ in pairs).most_common(1)[0][0]
            raise _damaged(source.name, f"it has `{key}` twice")
        return data

    def number(text: str) -> float:
        if not math.isfinite(value := float(text)):
            raise _damaged(source.name, f"{text[:30]} is not a finite number")
        return value

    if not source.text.lstrip().startswith(("{", "[")):
        hint = "a record is the JSON that  calcspec run CASE -o calc.json  writes"
        raise fault(f"{source.name} is not a record", hint=hint)
    try:
        data = json.loads(
            source.text,
            object_pairs_hook=mapping,
            parse_float=number,
            parse_int=number,
            parse_constant=number,
        )
        json.dumps(data.get("specs") if isinstance(data, dict) else None, ensure_ascii=False).encode("utf-8")
    except json.JSONDecodeError as error:
        is_cut = error.pos >= len(source.text.rstrip()) or error.msg.startswith("Unterminated")
        reason = "it is cut short" if is_cut else f"its JSON is broken here ({error.msg})"
        at = min(error.pos, len(source.text.rstrip()) - 1)
        raise _damaged(source.name, reason, Span(source, at, at + 1)) from None
    except UnicodeEncodeError:
        raise _damaged(source.name, "a spec's text has a broken character") from None
    except RecursionError:
        raise _damaged(source.name, "it is nested too deeply") from None
    if _is_too_deep(data):
        raise _damaged(source.name, "it is nested too deeply")
    return data


def _is_too_deep(data: Any) -> bool:
    level = [data]
    for _ in range(_MOST_NESTED):
        held = (
            part.values() if isinstance(part, dict) else part
            for part in level
            if isinstance(part, dict | list)
        )
        level = [each for parts in held for each in parts if isinstance(each, dict | list)]
    return bool(level)
