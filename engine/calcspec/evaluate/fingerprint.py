"""This module makes a short code for the specs and inputs of a calculation. File names and machines do not enter it."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Mapping
from typing import Any

from calcspec.evaluate.unread_tables import as_recorded
from calcspec.formula.values import Array, Table, Value
from calcspec.plan.model import Plan, kept_with_plan
from calcspec.spec.model import Supplied

_DIGITS = 16
_SEAL_DIGITS = 12


def fingerprint(plan: Plan, supplied: Mapping[str, Supplied], files: frozenset[str] = frozenset()) -> str:
    """A table that was not read, since it is not among `files`, counts as empty."""
    inputs = {name: si_data(as_recorded(given.value, files)) for name, given in supplied.items()}
    return _digest([_digest_of_specs(plan, files), inputs])[:_DIGITS]


@kept_with_plan
def _digest_of_specs(plan: Plan, files: frozenset[str]) -> str:
    specs = [
        [each.spec.source.text, [si_data(as_recorded(table, files)) for table in each.tables.values()]]
        + [hashlib.sha256(image.content).hexdigest() for image in each.spec.images.values()]
        for each in plan.family()
    ]
    return _digest(specs)


def seal(data: Any) -> str:
    """Returns a short code for one part of a record, by which `verify` names the part that was edited."""
    return _digest(data)[:_SEAL_DIGITS]


def si_data(value: Value) -> Any:
    """Returns an input's value as JSON: a table is its columns, and an empty cell is null."""
    if isinstance(value, Table):
        return {name: si_data(column) for name, column in value.columns.items()}
    if isinstance(value, Array):
        return list(value.entries()) if value.data.ndim == 1 else value.data.tolist()
    return value


def _digest(data: Any) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode("ascii")).hexdigest()
