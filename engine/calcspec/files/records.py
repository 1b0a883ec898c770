"""What a delimited file and a worksheet have in common: numbered rows of text cells."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple, Protocol

from calcspec.diagnostics import Span


class Record(NamedTuple):
    line: int
    cells: list[str]
    """Trimmed, and not all empty."""
    text: str = ""
    """The row as the file has it, where the file is text."""
    problems: Mapping[int, str] | None = None
    """What is wrong with a cell, by its position; with the whole row, under WHOLE_ROW."""
    steps: Mapping[int, float] | None = None
    """One unit of the last digit that a cell displays, by its position."""


WHOLE_ROW = -1


class Grid(Protocol):
    """One way to read a file as rows: with one delimiter, or from one sheet."""

    @property
    def name(self) -> str: ...

    @property
    def delimiter(self) -> str:
        """Empty for a sheet."""

    def records(self) -> Iterator[Record]: ...

    def span(self, record: Record, position: int) -> Span: ...
