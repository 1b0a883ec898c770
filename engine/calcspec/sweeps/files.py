"""This module makes a row of a sweep from each file of a folder or a pattern. One or more table inputs read that file."""

from __future__ import annotations

import glob
import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from calcspec import limits
from calcspec.diagnostics import CalcError, Source, fault, faults_at, listed
from calcspec.evaluate.sweep.cases import CaseColumn, Cases, OptionColumn
from calcspec.formula.tokens import normal_name
from calcspec.formula.values import Table
from calcspec.spec.fields import entries_of, items_of, text_of
from calcspec.spec.log_tables import takes_a_log
from calcspec.spec.model import Input
from calcspec.spec.values import is_log, unknown_input
from calcspec.sweeps.batch import Batch, add_fault, cause, varied_table
from calcspec.target import Target
from calcspec.words import filled, report_words

LABEL = "file"
_FILES_IN_A_BATCH = 256
_TABLES = (".csv", ".tsv", ".xlsx", ".xlsm")


class FileCases:
    def __init__(self, target: Target, inputs: Sequence[Input], written: str, lang: str) -> None:
        self.target, self.lang = target, lang
        self.inputs = {each.name: varied_table(target, each) for each in inputs}
        found = _found(written)
        has_logs = all(map(takes_a_log, inputs)) and any(is_log(path.name) for path in found)
        self.paths = [path for path in found if path.suffix.lower() in ((".xml",) if has_logs else _TABLES)]
        self.passed_over = sorted(set(found) - set(self.paths))
        if not self.paths:
            raise fault(f"there is no table or boring log in {written}", hint="check the name and the folder")
        self.root = Path(os.path.commonpath([path.parent for path in self.paths]))
        target.files.extend(self.paths)

    def batches(self) -> Iterator[Batch]:
        for start in range(0, len(self.paths), _FILES_IN_A_BATCH):
            yield self._batch(self.paths[start : start + _FILES_IN_A_BATCH])

    def _batch(self, paths: Sequence[Path]) -> Batch:
        columns: dict[str, CaseColumn] = {}
        faults: dict[int, CalcError] = {}
        notes: list[dict[str, None]] = [{} for _ in paths]
        for name, declared in self.inputs.items():
            tables: list[Table | None] = []
            for row, path in enumerate(paths):
                tables.append(None)
                try:
                    tables[-1] = table = self.target.read_table(str(path), declared)
                except CalcError as error:
                    # A damaged file is reported once, however many inputs read it.
                    if row not in faults or cause(error) not in cause(faults[row]):
                        add_fault(faults, row, name, error)
                else:
                    said = (each.text(self.lang) for each in table.cautions if each.level == "note")
                    notes[row] |= dict.fromkeys(said)
            columns[name] = OptionColumn(declared, tables, np.arange(len(paths)))
        return Batch(
            Cases(len(paths), columns, faults),
            labels={LABEL: [path.relative_to(self.root).with_suffix("").as_posix() for path in paths]},
            written={name: [path.as_posix() for path in paths] for name in columns},
            notes=[" ".join(each) for each in notes],
        )

    def remarks(self) -> list[str]:
        """Returns what is assumed of every file, and the files that were not read."""
        words = report_words(self.lang)
        remarks = [filled(words["sweep_files"], {"inputs": listed(self.inputs)})]
        for name, declared in self.inputs.items():
            for key, item in entries_of(declared.log_options):
                entries = [
                    listed(f"{k.text}: {text_of(v)}" for k, v in entries_of(each)) for each in items_of(item)
                ]
                for entry in entries if key.text == "add" else [f"{key.text}: {text_of(item)}"]:
                    if key.text not in ("file", "source"):
                        remarks.append(filled(words["sweep_assumed"], {"table": name, "entry": entry}))
        if self.passed_over:
            names = listed([path.name for path in self.passed_over], 10)
            remarks.append(filled(words["sweep_passed_over"], {"items": names}))
        return remarks


def _found(written: str) -> list[Path]:
    """A folder is searched with the folders inside it."""
    path = Path(written.replace("\\", "/"))
    if os.path.isfile(path):  # noqa: PTH113
        return [path]
    pattern = f"{glob.escape(str(path))}/**/*" if os.path.isdir(path) else str(path)  # noqa: PTH112
    found = []
    for name in glob.iglob(pattern, recursive=True):  # noqa: PTH207
        found += [Path(name)] if os.path.isfile(name) else []  # noqa: PTH113
        if len(found) > limits.SWEEP_FILES:
            raise fault(f"{written} has more than {limits.SWEEP_FILES:,} files", hint="name a smaller folder")
    return sorted(found, key=lambda each: _in_natural_order(each.as_posix()))


def _in_natural_order(name: str) -> list[str]:
    """B-2 comes before B-10."""
    return [part.zfill(20) if part.isdecimal() else part.casefold() for part in re.split("([0-9]+)", name)]


def files_among(target: Target, ranges: Sequence[str], lang: str) -> tuple[FileCases | None, list[str]]:
    """Separates the `--vary` that names a folder, a pattern or several inputs from the others."""
    settable, files, others = target.plan.spec.settable(), None, []
    for text in ranges:
        written, _, values = (part.strip() for part in text.replace("＝", "=", 1).partition("="))
        names = [normal_name(name.strip()) for name in re.split("[,、，]", written)]
        is_table = names[0] in settable and bool(settable[names[0]].columns)
        is_many = os.path.isdir(values.replace("\\", "/")) or "*" in values or "?" in values  # noqa: PTH112
        if not (is_table and values and (is_many or len(names) > 1)):
            others.append(text)
            continue
        with faults_at(Source("--vary", text).whole()):
            for name in names:
                if name not in settable:
                    raise unknown_input(name, settable, target.plan.spec.equations)
            if files or not all(settable[name].columns for name in names):
                hint = 'name the tables that each file gives together, as in  --vary "layers, spt=logs"'
                raise fault("a sweep takes one folder of files, and only for tables", hint=hint)
            files = FileCases(target, [settable[name] for name in names], values, lang)
    return files, others
