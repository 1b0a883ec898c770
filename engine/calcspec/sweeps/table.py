"""This module reads a table of cases, a batch of rows at a time."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import islice
from pathlib import Path

import numpy as np

from calcspec.diagnostics import CalcError, Faults, Source, fault, listed
from calcspec.evaluate.sweep.cases import CaseColumn, Cases, NumberColumn
from calcspec.files.header import TableColumn
from calcspec.files.table import open_table
from calcspec.files.text import open_input
from calcspec.formula.values import Value
from calcspec.spec.model import Input
from calcspec.spec.table_cautions import table_cautions
from calcspec.spec.table_files import expected_of
from calcspec.spec.values import read_item, read_scalar, value_in
from calcspec.sweeps.batch import BATCH_ROWS, Batch, OptionReader, add_fault, read_varied_table
from calcspec.sweeps.labels import require_labels
from calcspec.target import Target
from calcspec.units import Unit, require_convertible, si_value

_SAMPLE_ROWS = 200
_ROWS_HELD = 128
"""More rows alive at once would keep the garbage collector busy for a third of the time."""
_CELLS_IN_A_BATCH = 1 << 18
_PLAIN = {mark: re.compile(rf"[-+0-9eE{mark}\n]*") for mark in (".", ",", "")}
_VAST_EXPONENT = re.compile(r"[eE][-+]?[0-9]{3}")


class CaseTable:
    def __init__(self, path: Path, target: Target, labels: Collection[str] = ()) -> None:
        """`labels` name columns that are to be carried through, whatever they look like."""
        self.path, self.target = path, target
        settable = {name: each for name, each in target.plan.spec.settable().items() if name not in labels}
        # A computed name is known too, so that `G` is not taken for the input `g`.
        known = {*settable, *target.plan.spec.equations} - {*labels}
        self.file = open_table(path, known, expected=expected_of(settable, required=False))
        columns = list(enumerate(self.file.columns))
        self.inputs = {
            column.name: (at, settable[column.name]) for at, column in columns if column.name in settable
        }
        self.labels = {_head(column): at for at, column in columns if column.name not in settable}
        self.units: dict[str, Unit] = {}
        self.empty: dict[str, int] = {}
        """This says how many cells of each input have been empty."""
        self._readers: dict[str, OptionReader] = {}
        sample = [row.cells for row in islice(self.file.rows(), _SAMPLE_ROWS)]
        faults = Faults()
        with faults.gather():
            others = {
                column: [cells[at] for cells in sample]
                for at, column in columns
                if column.name not in settable
            }
            require_labels(others, target.plan.spec, self.inputs, labels)
        for name, (at, declared) in self.inputs.items():
            with faults.gather(self.file.columns[at].span, f"column `{name}`: "):
                self._prepare(declared, self.file.columns[at].unit)
        faults.raise_any()
        if not self.inputs:
            hint = f"head each column with an input's name: {listed(settable, 40)}"
            raise fault(f"no column of {self.file.name} names an input", self.file.columns[0].span, hint=hint)
        if not sample:
            raise fault(f"{self.file.name} has no rows", hint="write one case on each row under the header")

    def _prepare(self, declared: Input, unit: Unit | None) -> None:
        is_numeric = declared.kind in ("number", "integer")
        if is_numeric and unit:
            require_convertible(unit, declared.unit)
        if declared.is_number:
            self.units[declared.name] = unit or declared.unit
        elif is_numeric and unit not in (None, declared.unit):
            raise fault(
                "a list cannot take its unit from the header", hint="write it in the cell: [2 m, 350 mm]"
            )
        else:
            self._readers[declared.name] = OptionReader(declared, partial(self._option, declared))

    def _option(self, declared: Input, text: str) -> Value:
        if declared.columns and not text.startswith(("[", "{")):
            return read_varied_table(self.target, text, declared, self.path.parent)
        if not (declared.rank or declared.columns):
            return read_scalar(text, declared)
        from calcspec.spec.yaml_reader import read_yaml

        beside = partial(self.target.read_table, folder=self.path.parent)
        return read_item(read_yaml(Source(declared.name, text)), declared, beside)

    def remarks(self, lang: str) -> list[str]:
        """Returns what was passed over or taken for granted in the rows read so far."""
        return [each.text(lang) for each in table_cautions(self.file.remarks, Input(self.path.name))]

    def most_rows(self) -> int | None:
        """Returns a rough number of rows, for a progress bar."""
        if not self.file.grid.delimiter:
            return None
        with open_input(self.path, self.file.name) as file:
            return sum(block.count(b"\n") for block in iter(partial(file.read, 1 << 20), b"")) - 1 or None

    def batches(self) -> Iterator[Batch]:
        rows, width = self.file.rows(), len(self.file.columns)
        size = min(BATCH_ROWS, max(_ROWS_HELD, _CELLS_IN_A_BATCH // width))
        while True:
            texts: list[list[str]] = [[] for _ in range(width)]
            lines: list[int] = []
            malformed: dict[int, CalcError] = {}
            while some := list(islice(rows, min(_ROWS_HELD, size - len(lines)))):
                malformed |= {
                    at: fault(row.problem) for at, row in enumerate(some, len(lines)) if row.problem
                }
                lines += [row.line for row in some]
                for column, cells in zip(texts, zip(*[row.cells for row in some], strict=True), strict=True):
                    column += cells
            if not lines:
                return
            yield self._batch(texts, lines, malformed)

    def _batch(self, texts: list[list[str]], lines: list[int], malformed: dict[int, CalcError]) -> Batch:
        columns: dict[str, CaseColumn] = {}
        faults: dict[int, CalcError] = {}
        for name, (at, declared) in self.inputs.items():
            reader = self._readers.get(name)
            columns[name], unread = reader.column(texts[at]) if reader else self._numbers(texts[at], declared)
            if count := texts[at].count("") - sum(not texts[at][row] for row in malformed):
                self.empty[name] = self.empty.get(name, 0) + count
            for row, error in unread.items():
                add_fault(faults, row, name, error)
        return Batch(
            Cases(len(lines), columns, faults | malformed),
            lines,
            {head: texts[at] for head, at in self.labels.items()},
            {name: texts[at] for name, (at, _) in self.inputs.items()},
        )

    def _numbers(self, texts: Sequence[str], declared: Input) -> tuple[NumberColumn, dict[int, CalcError]]:
        unit, mark = self.units[declared.name], self.file.decimal
        joined = "\n".join(texts)
        if _PLAIN[mark].fullmatch(joined) and not _VAST_EXPONENT.search(joined):
            plain = [text.replace(",", ".") for text in texts] if mark == "," else texts
            with suppress(ValueError):
                return NumberColumn(
                    declared, unit, np.fromiter(map(float, plain), float, len(texts)) + 0.0
                ), {}
        numbers, errors = {"": math.nan}, {}
        for text in set(texts) - {""}:
            try:
                number, own, _ = self.file.quantity(text)
                if own not in (None, unit):
                    is_bare = own.flavour == "vulgar"
                    si = si_value(number, own, unit) if is_bare else value_in(number, own, declared)
                    number = unit.from_si(si)
                numbers[text] = number
            except CalcError as error:
                numbers[text], errors[text] = math.nan, CalcError(*error.diagnostics)
        values = np.fromiter(map(numbers.__getitem__, texts), float, len(texts))
        faults = {row: errors[text] for row, text in enumerate(texts) if text in errors}
        return NumberColumn(declared, unit, values, ~np.isnan(values)), faults


def _head(column: TableColumn) -> str:
    return f"{column.name} [{column.unit.text}]" if column.unit else column.name
