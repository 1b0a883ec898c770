"""This module holds what a delimited file and a worksheet have in common: numbered rows of text cells."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import KW_ONLY, dataclass
from pathlib import Path
from typing import NamedTuple

from calcspec.diagnostics import Span


class Merged(NamedTuple):
    """This is the first cell of a merged range, which holds its text."""

    line: int
    position: int
    text: str


class FileRow(NamedTuple):
    line: int
    cells: list[str]
    """The cells are trimmed, and are not all empty."""
    text: str = ""
    """This is the row as the file has it, where the file is text."""
    problems: Mapping[int, str] | None = None
    """This says what is wrong with a cell, by its position. A problem of the whole row stands under WHOLE_ROW."""
    merged: Mapping[int, Merged] | None = None
    """These are the cells that a merge covers, and that are therefore empty in `cells`."""
    doubts: Mapping[int, tuple[str, Mapping[str, str]]] | None = None
    """These are the key and the parts of a remark on a cell, by its position."""
    total: str = ""
    """This names a cell of the row whose formula adds up the rows above."""
    is_hidden: bool = False
    is_plain: bool = True
    """It is False if the row has a problem, a doubt, a merge or a total, or is hidden."""

    def with_merged(self, *, down: bool = False, across: bool = False, below: int = 0) -> FileRow:
        """Fills the cells of merges that run `down` a column or `across` this row, if they begin `below` the given line."""
        if not self.merged:
            return self
        cells = self.cells + [""] * (max(self.merged) + 1 - len(self.cells))
        for at, origin in self.merged.items():
            if origin.line > below and (
                (down and origin.position == at) or (across and origin.line == self.line)
            ):
                cells[at] = origin.text
        return self._replace(cells=cells)


WHOLE_ROW = -1


@dataclass(frozen=True)
class RowSource(ABC):
    """This is one way to read a file as rows: with one `delimiter`, or from the sheet that has this `title`."""

    path: Path
    name: str
    _: KW_ONLY
    delimiter: str = ""
    title: str = ""
    is_active: bool = True
    """This says whether the workbook opens at this sheet."""

    @abstractmethod
    def records(self) -> Iterator[FileRow]: ...

    @abstractmethod
    def span(self, record: FileRow, position: int) -> Span: ...
