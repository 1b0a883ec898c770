"""This module reads the declaration of an input."""

from __future__ import annotations

from dataclasses import replace
from typing import get_args

from calcspec.diagnostics import CalcError, did_you_mean, fault, faults_at
from calcspec.formula.values import Table
from calcspec.lazy import lazy_pattern
from calcspec.prose import NO_PROSE, Prose
from calcspec.spec.fields import (
    display_of,
    entries_of,
    flag_of,
    items_of,
    name_of,
    prose_of,
    text_of,
    unit_of,
)
from calcspec.spec.model import Bound, Input, InputKind
from calcspec.spec.nodes import Item, Mapping, Scalar, Sequence
from calcspec.spec.values import TableReader, read_item
from calcspec.units import PURE, Unit, read_value

_SIGNS = {"min": ">=", "max": "<=", "above": ">", "below": "<"}
_PLAIN_NUMBER = lazy_pattern(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?")
_RANKS = {"list": 1, "matrix": 2}

_KINDS: dict[str, InputKind] = {kind: kind for kind in get_args(InputKind)}


def read_input(key: Scalar, item: Item, read_table: TableReader) -> Input:
    declared = without_default(key, item, read_table)
    default = item.get("default") if isinstance(item, Mapping) else None
    if default is None:
        return declared
    with faults_at(None, f"the default of `{declared.name}`: "):
        value = read_item(default, declared, read_table)
        # In rows that the spec writes itself, its author has left a cell to the default on purpose.
        if isinstance(value, Table) and isinstance(default, Sequence):
            value = Table(value.columns)
        return replace(declared, default=value)


def without_default(key: Scalar, item: Item, read_table: TableReader) -> Input:
    mapping = item if isinstance(item, Mapping) else Mapping()
    written, unit = text_of(mapping.get("type")), mapping.get("unit")
    choices = _choices(mapping.get("choices"))
    columns = {
        name_of(name): read_input(name, column, read_table)
        for name, column in entries_of(mapping.get("columns"))
    }
    if (key_column := text_of(mapping.get("key"))) in columns:
        columns[key_column] = _as_names(columns[key_column])
    kind = "number" if not written or written in _RANKS else written
    if "columns" in mapping.values:
        kind = "table"
    elif mapping.get("one_of") or (
        choices and unit is None and written not in ("number", "integer") and not _are_numbers(mapping)
    ):
        kind = "text"
    _refuse_misplaced(mapping, kind)
    if kind == "table" and not columns:
        raise fault("a table needs a column", mapping.span, hint="write  columns: {d: {unit: m}}")
    for column in columns.values():
        if column.rank or column.columns:
            raise fault("a cell holds a single value", column.span, hint="make this an input of its own")
    shown = unit_of(unit) if unit else PURE
    if choices and kind != "text":
        written_choices = mapping.get("choices")
        for choice in [key for key, _ in entries_of(written_choices)] or items_of(written_choices):
            _number(choice, shown)
    return Input(
        name_of(key),
        key.span,
        _KINDS[kind],
        _RANKS.get(written, 0),
        shown,
        bounds=read_bounds(mapping, shown),
        choices=choices,
        columns=columns,
        optional=flag_of(mapping.get("optional")),
        display=display_of(mapping),
        key=_key(mapping, columns),
        one_of=_one_of(mapping),
        if_omitted=prose_of(mapping.get("if_omitted")),
        group=prose_of(mapping.get("group")),
    )


def _as_names(column: Input) -> Input:
    """A key that declares nothing, as in `name: {}`, is text."""
    is_bare = column.kind == "number" and column.unit == PURE and not (column.bounds or column.choices)
    if (column.kind != "text" and not is_bare) or column.default is not None or column.optional:
        hint = "write  {type: text}, without a default: each row needs a name of its own"
        raise fault(f"the key `{column.name}` must hold text in every row", column.span, hint=hint)
    return replace(column, kind="text")


def _key(mapping: Mapping, columns: dict[str, Input]) -> str:
    item = mapping.get("key")
    if item and text_of(item) not in columns:
        hint = did_you_mean(text_of(item), columns) or "`key` names one of the table's `columns`"
        raise fault(f"there is no column `{text_of(item)}` to be the key", item.span, hint=hint)
    return text_of(item)


def _one_of(mapping: Mapping) -> str:
    item = mapping.get("one_of")
    if item and text_of(mapping.get("type")) not in ("", "text", "list"):
        raise fault("`one_of` is the name of a row, or a list of such names", item.span, hint="remove `type`")
    if item and (mapping.get("choices") or mapping.get("columns")):
        raise fault("`one_of` does not go with `choices` or `columns`", item.span, hint="keep one of them")
    return text_of(item)


def _are_numbers(mapping: Mapping) -> bool:
    """Returns whether the choices are all plain numbers without quotation marks."""
    item = mapping.get("choices")
    words = list(item.keys.values()) if isinstance(item, Mapping) else items_of(item)
    return all(
        isinstance(word, Scalar) and not word.style and _PLAIN_NUMBER.fullmatch(word.text) for word in words
    )


def _refuse_misplaced(mapping: Mapping, kind: str) -> None:
    numeric = ("unit", *_SIGNS)
    unfit = {"table": (*numeric, "choices", "type"), "boolean": (*numeric, "choices"), "text": numeric}
    for key in unfit.get(kind, ()):
        if mapping.get(key):
            what = {"table": "a table", "boolean": "a boolean", "text": "text or a choice"}[kind]
            raise fault(f"`{key}` does not apply to {what}", mapping.keys[key].span, hint="remove it")


def _choices(item: Item | None) -> dict[str, Prose]:
    if isinstance(item, Mapping):
        choices = {key.text: prose_of(label) for key, label in item.entries()}
    else:
        choices = {part.text.strip(): NO_PROSE for part in items_of(item) if isinstance(part, Scalar)}
    if item and (not choices or "" in choices):
        raise fault("a choice is missing here", item.span, hint="write  choices: [spread, pile]")
    return choices


def _number(item: Item, unit: Unit) -> float:
    try:
        return read_value(text_of(item), unit)
    except CalcError as error:
        if text_of(item).isidentifier():
            hint = "to bound one value by another, write a claim under `requires`"
            raise fault("a fixed number is needed here", item.span, hint=hint) from None
        raise error.at(item.span) from None


def read_bounds(mapping: Mapping, unit: Unit) -> tuple[Bound, ...]:
    found = {key: item for key in _SIGNS if (item := mapping.get(key))}
    bounds = tuple(Bound(_SIGNS[key], _number(item, unit), text_of(item)) for key, item in found.items())
    lows, highs = ([bound.value for bound in bounds if side in bound.sign] for side in "><")
    if lows and highs and max(lows) > min(highs):
        places = (item.span for item in found.values())
        raise fault("no value lies within these bounds", *places, hint="swap them, or look at their units")
    return bounds
