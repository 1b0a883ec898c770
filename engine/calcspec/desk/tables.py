"""This module reads the tables that come from files, so that the grid can show their rows."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from calcspec import limits
from calcspec.desk import Data
from calcspec.diagnostics import CalcError
from calcspec.formula.values import Table
from calcspec.render.input_descriptions import as_typed
from calcspec.spec import nodes
from calcspec.spec.fields import text_of
from calcspec.spec.model import GivenInput, Input, Supplied
from calcspec.spec.values import is_log
from calcspec.target import Target


def preview(rows: Any) -> Data:
    return {"count": len(rows), "rows": rows[: limits.DESK_ROWS]}


def file_tables(target: Target, supplied: Mapping[str, Supplied | None], lang: str) -> Data:
    tables = {}
    for name, given in target.given.items():
        declared, read = target.plan.spec.inputs.get(name), supplied.get(name)
        if not (declared and declared.columns):
            continue
        if log := _log(target, given, declared, lang):
            tables[name] = log
        elif read and isinstance(read.value, Table) and read.value.file:
            tables[name] = preview(as_typed(read.value, declared))
    return tables


def _log(target: Target, given: GivenInput, declared: Input, lang: str) -> Data | None:
    """Returns the rows of a boring log.

    They are shown even while columns are missing, since the grid is where those are added.
    """
    item = given.item
    item = item.values.get("value", item) if isinstance(item, nodes.Mapping) else item
    options = item if isinstance(item, nodes.Mapping) else nodes.Mapping()
    if not is_log(file := text_of(options.get("file") or item)):
        return None
    columns = {
        name: replace(each, optional=True, choices={}, bounds=()) for name, each in declared.columns.items()
    }

    def read(*left_out: str) -> Table:
        kept = {key: each for key, each in options.values.items() if key not in left_out}
        loose = replace(declared, columns=columns, key="", log_options=replace(options, values=kept))
        return target.read_table(file, loose, given.folder)

    for left_out in ((), ("add",)):
        with suppress(CalcError):
            table = read(*left_out)
            # The layers above `top` have no row, but keep their numbers.
            above = len(read("add", "top")) - len(table) if options.get("top") else 0
            water = [each.table(lang)[1:] for each in table.cautions if each.key == "caution_log_water"]
            found = preview(as_typed(table, declared)) | {"isLog": True, "water": water[0] if water else []}
            return found | {"firstLayer": above + 1 if "d" in columns else None}
    return None
