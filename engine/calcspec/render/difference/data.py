"""This module writes a difference as JSON data."""

from __future__ import annotations

from collections.abc import Iterable

from calcspec.evaluate.record.writing import Json, value_data
from calcspec.evaluate.trace import Entry, Verdict
from calcspec.plan.declarations import type_of_input
from calcspec.review.difference import Difference
from calcspec.review.difference.causes import Causes
from calcspec.review.difference.changes import SAME_VALUE, Change, InputValue
from calcspec.review.difference.moves import Move, VerdictChange


def difference_data(result: Difference) -> Json:
    data = {
        "same": result.is_same,
        "old": result.old.name,
        "new": result.new.name,
        "computed": result.is_computed,
        "verdict": dict(zip(("old", "new"), result.verdicts, strict=True)),
        "example": result.example or None,
        "changes": list(map(_change, result.changes)),
        "values": {move.path: _move(move) for move in result.moves},
    }
    for kind in ("checks", "limits"):
        data[kind] = {turn.path: _turn(turn) for turn in result.turns if turn.kind == kind}
    return data | {"errors": [each.as_json() for each in result.errors]}


def _side(part: object) -> object:
    if isinstance(part, InputValue):
        return value_data(part.value, type_of_input(part.declared)) | {"default": part.is_default}
    return part or None


def _change(change: Change) -> Json:
    data = {"kind": change.kind, "name": change.name, "status": change.status}
    return data | {
        "equivalent": change.status in SAME_VALUE,
        "old": _side(change.old),
        "new": _side(change.new),
    }


def _names(causes: Iterable[Change]) -> list[str]:
    return list(dict.fromkeys(cause.name for cause in causes))


def _causes(causes: Causes) -> Json:
    cells = [cell for each in causes.cells.values() for cell in each]
    optional = {"possible_causes": _names(causes.possible), "cells": cells}
    return {"causes": _names(causes.certain)} | {key: names for key, names in optional.items() if names}


def _value(entry: Entry | None) -> Json | None:
    return value_data(entry.value, entry.type) if entry else None


def _move(move: Move) -> Json:
    data: Json = {"old": _value(move.old), "new": _value(move.new), "result": move.is_result}
    if move.new and (gap := move.gap) is not None:
        data |= {"change": move.new.unit.from_si(gap), "relative": move.relative(gap)}
    data |= _causes(move.causes)
    if move.new and move.shares:
        unit = move.new.unit
        data["shares"] = [
            {"cause": cause.name, "change": unit.from_si(gap), "relative": move.relative(gap)}
            for cause, gap in move.shares.items()
        ]
    return data


def _verdict(verdict: Verdict | None) -> Json | None:
    return {"ok": verdict.ok, "ratio": verdict.ratio} if verdict else None


def _turn(turn: VerdictChange) -> Json:
    return {
        "old": _verdict(turn.old),
        "new": _verdict(turn.new),
        "turned": turn.has_turned,
        **_causes(turn.causes),
    } | ({"failing": dict(zip(("old", "new"), turn.failing, strict=True))} if any(turn.failing) else {})
