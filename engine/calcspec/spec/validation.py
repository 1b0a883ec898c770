"""This module validates a file against the JSON Schema, and says what is wrong in the user's terms."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from calcspec.compact import NamedTuple
from calcspec.diagnostics import CalcError, did_you_mean, fault, listed
from calcspec.spec.nodes import Item, Mapping, Scalar, Sequence, is_null, plain_data
from calcspec.version import FORMAT

_KINDS = {"object": "a mapping of keys to values", "array": "a list", "string": "a single value"}
_TYPES = {dict: "object", list: "array", str: "string", type(None): "null"}
_OTHER_WORDS = {
    "units": "unit",
    "formula": "eq",
    "equation": "eq",
    "expr": "eq",
    "value": "default",
    "description": "about",
    "name": "method",
    "rectangle": "rect",
    "polyline": "line",
    "hatch": "fill",
    "load": "force",
    "values": "value",
    "if": "when",
    "then": "eq",
    "else": "eq",
    "otherwise": "eq",
}


class Violation(NamedTuple):
    path: tuple[str | int, ...]
    error: CalcError


def violations(root: Item, kind: str) -> list[Violation]:
    """`kind` is `spec` or `case`."""
    # A cached plan needs no schema, so it is built only here.
    from calcspec.spec.schema import DEFINITIONS

    found, data = [], plain_data(root)
    if is_valid(data, DEFINITIONS[kind], DEFINITIONS):
        return []
    from jsonschema import Draft202012Validator

    for error in Draft202012Validator({**DEFINITIONS[kind], "$defs": DEFINITIONS}).iter_errors(data):
        path, item = tuple(error.absolute_path), root
        for part in path:
            item = item.values[part] if isinstance(item, Mapping) else _items(item)[part]
        found += [Violation(path, problem) for problem in _described(error, path, item)]
    return sorted(found, key=lambda violation: violation.error.diagnostics[0].labels[0].span.start)


def is_valid(data: Any, schema: Any, definitions: dict[str, Any]) -> bool:
    """Tests the few keywords that our schema uses.

    jsonschema takes longer to load than a spec takes to plan, so it is called only to say what is wrong.
    """
    if isinstance(schema, bool):
        return schema
    if "$ref" in schema and not is_valid(data, definitions[schema["$ref"].rpartition("/")[2]], definitions):
        return False
    if ("type" in schema and _TYPES[type(data)] not in schema["type"]) or data not in schema.get(
        "enum", [data]
    ):
        return False
    if isinstance(data, list):
        has_size = schema.get("minItems", 0) <= len(data) <= schema.get("maxItems", len(data))
        return has_size and all(is_valid(part, schema.get("items", True), definitions) for part in data)
    if isinstance(data, dict):
        known, others = schema.get("properties", {}), schema.get("additionalProperties", True)
        parts = (is_valid(part, known.get(key, others), definitions) for key, part in data.items())
        return data.keys() >= set(schema.get("required", ())) and all(parts)
    return True


def _items(item: Item) -> list[Item]:
    return item.items if isinstance(item, Sequence) else []


def _described(error: Any, path: tuple[str | int, ...], item: Item) -> Iterator[CalcError]:
    what = next((f"`{part}`" for part in reversed(path) if isinstance(part, str)), "the file")
    what = f"an entry of {what}" if path and isinstance(path[-1], int) else what
    wanted = error.validator_value
    if error.validator == "additionalProperties" and isinstance(item, Mapping):
        known = list(error.schema["properties"])
        yield from (unknown_key(item, key, known) for key in item.values if key not in known)
    elif error.validator == "required" and isinstance(item, Mapping):
        for key in (key for key in wanted if key not in item.values):
            hint = f"add the line  format: {FORMAT}" if key == "format" else f"add  {key}: …"
            yield fault(f"{what} needs the key `{key}`", item.span, hint=hint)
    elif path == ("format",):
        hint = f"write  format: {FORMAT}; a file of a later format needs a later calcspec"
        yield fault(f"this calcspec reads format {FORMAT} only", item.span, hint=hint)
    elif error.validator == "enum":
        words = [word for word in wanted if isinstance(word, str) and word.islower()]
        hint = did_you_mean(str(error.instance), words) or f"write one of {listed(words)}"
        yield fault(f"{what} cannot have this value", item.span, hint=hint)
    elif error.validator == "type":
        yield _wrong_kind(what, item, wanted)
    else:
        hint = "write it as [low, high]" if path[-1] == "between" else "give it an entry"
        yield fault(f"{what} has the wrong number of entries", item.span, hint=hint)


def _wrong_kind(what: str, item: Item, wanted: list[str]) -> CalcError:
    kinds = " or ".join(words for kind, words in _KINDS.items() if kind in wanted)
    if is_null(item):
        return fault(f"{what} is empty", item.span, hint=f"give it {kinds}")
    if not isinstance(item, Scalar):
        hint = "put text that begins with [ or { in quotes" if "string" in wanted else "see docs/format.md"
    elif ":" in item.text or "：" in item.text:
        from calcspec.spec.yaml_reader import syntax_hint

        hint = syntax_hint(item.text)
    else:
        hint = "write it as {key: value}, such as {unit: m}" if "object" in wanted else "write it as [a, b]"
    return fault(f"{what} must be {kinds}", item.span, hint=hint)


def unknown_key(mapping: Mapping, key: str, known: list[str]) -> CalcError:
    if split := split_at_comma(mapping, key):
        return split
    other = _OTHER_WORDS.get(key)
    hint = f"did you mean `{other}`?" if other in known else did_you_mean(key, known)
    return fault(
        f"unknown key `{key}`", mapping.keys[key].span, hint=hint or f"the keys here are {listed(known, 30)}"
    )


def split_at_comma(mapping: Mapping, key: str) -> CalcError | None:
    """Returns the fault, if `key` is only the rest of a value that YAML ended at a comma."""

    def is_rest(name: str) -> bool:
        span = mapping.keys[name].span
        colon = span is None or span.source.text[span.end : span.end + 8].lstrip().startswith(":")
        return mapping.keys[name].in_flow and is_null(mapping.values[name]) and not colon

    if not is_rest(key):
        return None
    names = list(mapping.values)
    first = last = names.index(key)
    while first and is_rest(names[first]):
        first -= 1
    while last + 1 < len(names) and is_rest(names[last + 1]):
        last += 1
    start, end = mapping.values[names[first]].span, mapping.keys[names[last]].span
    if is_rest(names[first]) or not (start and end and isinstance(mapping.values[names[first]], Scalar)):
        return None
    whole = start._replace(end=end.end)
    return fault(
        "YAML splits this value at the comma, because it stands inside { }",
        whole,
        hint=f'put it in quotes:  {names[first]}: "{whole.text}"',
    )
