"""This module holds some rows of a sweep, as its sources give them and its writers take them."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from calcspec.diagnostics import CalcError, Faults, fault
from calcspec.evaluate.failures import Missing, Unavailable
from calcspec.evaluate.sweep.cases import Cases, OptionColumn
from calcspec.formula.values import Table, Value
from calcspec.spec import nodes
from calcspec.spec.fields import items_of
from calcspec.spec.model import Input, Supplied
from calcspec.spec.values import is_log, with_log_options
from calcspec.target import Target

BATCH_ROWS = 1 << 14
_MOST_OPTIONS_KEPT = 10_000


@dataclass(frozen=True)
class Batch:
    cases: Cases
    lines: Sequence[int] = ()
    """This holds each row's line in the table, if there is one."""
    labels: Mapping[str, Sequence[str]] = field(default_factory=dict)
    written: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """This is the text of each input's cells, as the table has it."""
    notes: Sequence[str] = ()
    """This says how each row's file was read, in a sweep over files."""


def varied_table(target: Target, declared: Input) -> Input:
    """Whatever the case adds to its own boring log is added to each log that takes its place."""
    given = target.given.get(declared.name)
    declared = with_log_options(declared, given.item if given else None)
    for entry in items_of(declared.log_options.get("add") if declared.log_options else None):
        if isinstance(entry, nodes.Mapping) and entry.get("layer"):
            hint = "choose the layers by `soil`, or give each log its own `add` in a table of cases"
            raise fault("the number of a layer holds for one log only", entry.span, hint=hint)
    return declared


def read_varied_table(target: Target, written: str, declared: Input, folder: Path | None = None) -> Table:
    return target.read_table(written, varied_table(target, declared) if is_log(written) else declared, folder)


def _lacks_its_file(item: nodes.Item) -> bool:
    return isinstance(item, nodes.Mapping) and not item.values.keys() & {"file", "value"}


def fixed_inputs(target: Target, varied: Collection[str]) -> dict[str, Supplied]:
    """Returns what the case gives. An input that every row needs and none can have is reported once, not for each row."""
    spec, faults = target.plan.spec, Faults()
    given = {
        name: each
        for name, each in target.given.items()
        if not (name in varied and _lacks_its_file(each.item))
    }
    supplied = replace(target, given=given).readable(faults)
    if lacking := target.plan.required - {*supplied, *varied}:
        faults.add(Unavailable(missing=[Missing(spec.inputs[name]) for name in lacking]).error(target.place))
    faults.raise_any()
    return {name: each for name, each in supplied.items() if each}


class OptionReader:
    """This class reads each different text of a column once."""

    def __init__(self, declared: Input, read: Callable[[str], Value]) -> None:
        self.declared, self.read = declared, read
        self.forget()

    def forget(self) -> None:
        self.options: list[Value] = [None]
        self.codes: dict[str, int] = {"": 0}
        self.errors: dict[str, CalcError] = {}

    def column(self, texts: Sequence[str]) -> tuple[OptionColumn, dict[int, CalcError]]:
        if len(self.codes) > _MOST_OPTIONS_KEPT:
            self.forget()
        for text in dict.fromkeys(texts):
            if text not in self.codes:
                try:
                    self.options.append(self.read(text))
                    self.codes[text] = len(self.options) - 1
                except CalcError as error:
                    self.codes[text], self.errors[text] = 0, CalcError(*error.diagnostics)
        codes = np.fromiter(map(self.codes.__getitem__, texts), np.intp, len(texts))
        faults = {
            row: self.errors[text]
            for row, text in enumerate(texts if self.errors else ())
            if text in self.errors
        }
        return OptionColumn(self.declared, self.options, codes), faults


def add_fault(faults: dict[int, CalcError], row: int, name: str, error: CalcError) -> None:
    earlier = faults[row].diagnostics if row in faults else ()
    faults[row] = CalcError(*earlier, *error.at(None, f"input `{name}`: ").diagnostics)


def taken(batch: Batch, rows: Sequence[int]) -> Batch:
    """Returns some rows of a batch, each as often as it is named."""
    cases, indices = batch.cases, np.array(rows, np.intp)
    faults = {
        at: cases.faults[row] for at, row in enumerate(rows if cases.faults else ()) if row in cases.faults
    }
    return replace(
        batch,
        cases=Cases(
            len(rows), {name: column.take(indices) for name, column in cases.columns.items()}, faults
        ),
        lines=[batch.lines[row] for row in rows] if batch.lines else (),
        notes=[batch.notes[row] for row in rows] if batch.notes else (),
        labels={name: [texts[row] for row in rows] for name, texts in batch.labels.items()},
        written={name: [texts[row] for row in rows] for name, texts in batch.written.items()},
    )


def cause(error: CalcError) -> str:
    return "; ".join(each.message for each in error.diagnostics)
