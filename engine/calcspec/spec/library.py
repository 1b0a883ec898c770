"""Finds the specs and tables that a spec names: in the library, on disk, or in a saved record."""

from __future__ import annotations

import posixpath
from functools import cache
from pathlib import Path
from typing import Protocol

from calcspec.diagnostics import Source, did_you_mean, fault
from calcspec.files.text import read_text
from calcspec.formula.values import Table
from calcspec.resources import SPECS
from calcspec.spec.model import Input


@cache
def library() -> dict[str, Path]:
    """Each library method's file, which has the method's name."""
    return {path.stem: path for path in sorted(SPECS.rglob("*.yaml"))}


def is_path(name: str) -> bool:
    return name.lower().endswith((".yaml", ".yml"))


def key_beside(key: str, written: str) -> str:
    """The key of the file that the spec `key` names: its path from the first spec's folder."""
    written = written.replace("\\", "/")
    return (
        written
        if Path(written).is_absolute()
        else posixpath.normpath(posixpath.join(posixpath.dirname(key), written))
    )


def path_from(folder: Path, written: str) -> Path:
    """A path as a user of any system may have written it."""
    return folder / written.replace("\\", "/")


class Finder(Protocol):
    """A key is a library method's name, or a path from the first spec's folder."""

    def spec(self, key: str) -> Source: ...

    def table(self, key: str, declared: Input) -> Table: ...


class Folder:
    """Reads from the library and from disk, and remembers which files it has read."""

    def __init__(self, folder: Path, first: tuple[str, Source] | None = None) -> None:
        self.folder = folder
        self.first = first
        self.read: list[Path] = []

    def spec(self, key: str) -> Source:
        if self.first and key == self.first[0]:
            return self.first[1]
        if is_path(key):
            self.read.append(self.folder / key)
            return read_text(self.folder / key)
        if key not in library():
            hint = did_you_mean(key, library()) or "`calcspec list` shows the library; a path ends in .yaml"
            raise fault(f"there is no method `{key}` in the library", hint=hint)
        self.read.append(library()[key])
        return read_text(library()[key], name=f"{key}.yaml")

    def table(self, key: str, declared: Input) -> Table:
        from calcspec.spec.table_files import read_table_file

        self.read.append(path_from(self.folder, key))
        return read_table_file(self.read[-1], declared)
