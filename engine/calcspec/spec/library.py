"""This module finds the specs and tables that a spec names: in the library, on disk, or in a saved record."""

from __future__ import annotations

import posixpath
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Protocol

from calcspec.cautions import caution, quoting
from calcspec.diagnostics import Source, did_you_mean, fault, listed
from calcspec.exhibits import Image
from calcspec.files.named_paths import lies_within, named_file, refuse_network_path
from calcspec.files.text import read_text
from calcspec.formula.values import Table
from calcspec.prose import Prose
from calcspec.resources import SPECS
from calcspec.spec.model import Input
from calcspec.spec.nodes import Item
from calcspec.spec.values import is_log


@cache
def library() -> dict[str, Path]:
    """Returns each library method's file, which has the method's name."""
    return {path.stem: path for path in sorted(SPECS.rglob("*.yaml"))}


@cache
def catalogues() -> dict[str, Path]:
    """Returns the library's tables. The first two lines of each give its source, in English and in Japanese."""
    return {path.stem: path for path in sorted((SPECS / "catalogues").glob("*.csv"))}


def is_path(name: str) -> bool:
    return name.lower().endswith((".yaml", ".yml"))


def key_beside(key: str, written: str) -> str:
    """Returns the key of the file that the spec `key` names: its path from the first spec's folder."""
    refuse_network_path(written)
    written = written.replace("\\", "/")
    return (
        written
        if Path(written).is_absolute() or written in catalogues()
        else posixpath.normpath(posixpath.join(posixpath.dirname(key), written))
    )


def recorded_key(key: str, declared: Input) -> str:
    """Returns what a plan and a record call a file's table. A boring log gives each input rows of its own."""
    return f"{key}#{declared.name}" if is_log(key) else key


def table_in(path: Path, written: str, declared: Input, folders: Sequence[Path]) -> Table:
    """Returns the table at `path`. If that lies in none of `folders`, a note says so, by the name that was `written`."""
    # The readers of CSV, xlsx and XML are loaded only for a method that needs them.
    from calcspec.spec.log_tables import read_log_table
    from calcspec.spec.table_files import read_table_file

    if written in catalogues():
        _require_columns(path, written, declared)
    table = replace((read_log_table if is_log(written) else read_table_file)(path, declared), file=str(path))
    if written in catalogues():
        sources = (line.strip('"') for line in read_text(path).text.splitlines()[:2])
        note = caution("note", "caution_table_library", table=declared.name, items=written)
        kept = (each for each in table.cautions if "default" in each.key)
        return replace(table, cautions=(note, quoting("note", Prose(*sources)), *kept))
    if not folders or any(lies_within(path, folder) for folder in folders):
        return table
    is_link = not (Path(written).is_absolute() or ".." in written)
    shown = f"{written} → {path.resolve()}" if is_link else written
    note = caution("note", "caution_table_outside", table=declared.name, items=shown)
    return replace(table, cautions=(note, *table.cautions))


def _require_columns(path: Path, name: str, declared: Input) -> None:
    heads = [head.partition(" [")[0] for head in read_text(path).text.splitlines()[2].split(",")]
    for column in declared.columns.values():
        if column.name not in heads and column.must_be_given:
            hint = f"its columns are {listed(heads)}"
            raise fault(f"the library's `{name}` has no column `{column.name}`", column.span, hint=hint)


class Finder(Protocol):
    """A key is a library method's name, or a path from the first spec's folder."""

    def spec(self, key: str) -> Source: ...

    def table(self, key: str, declared: Input) -> Table: ...

    def image(self, key: str) -> Image: ...


class Folder:
    """This class reads from the library and from disk, and remembers which files it has read."""

    def __init__(self, folder: Path, first: tuple[str, Source] | None = None) -> None:
        self.folder = folder
        self.first = first
        self.parsed: dict[str, Item] = {}
        """This is the YAML of a spec that has been parsed already, to tell it from a case."""
        self.read: list[Path] = []

    def spec(self, key: str) -> Source:
        if self.first and key == self.first[0]:
            return self.first[1]
        if is_path(key):
            self.read.append(named_file(self.folder, key))
            return read_text(self.read[-1])
        if key not in library():
            hint = did_you_mean(key, library()) or "`calcspec list` shows the library; a path ends in .yaml"
            raise fault(f"there is no method `{key}` in the library", hint=hint)
        self.read.append(library()[key])
        return read_text(library()[key], name=f"{key}.yaml")

    def table(self, key: str, declared: Input) -> Table:
        key = key.removesuffix(f"#{declared.name}")
        self.read.append(catalogues().get(key) or named_file(self.folder, key))
        return table_in(self.read[-1], key, declared, [self.folder])

    def image(self, key: str) -> Image:
        from calcspec.files.images import read_image

        self.read.append(named_file(self.folder, key))
        image = read_image(self.read[-1])
        return image if lies_within(self.read[-1], self.folder) else replace(image, outside=key)
