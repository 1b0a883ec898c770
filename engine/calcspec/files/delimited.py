"""This module reads the rows of a text file separated by commas, semicolons or tabs.

The csv module is not used: it gives no position for a cell, and one stray quote makes it swallow
every row that follows.
"""

from __future__ import annotations

import io
import re
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, partial
from itertools import islice
from pathlib import Path

from calcspec.diagnostics import Source, Span, fault
from calcspec.files.encoding import find_encoding
from calcspec.files.file_rows import WHOLE_ROW, FileRow, RowSource
from calcspec.files.text import open_input

LONGEST_LINE = 1_000_000

_BLOCK = 1 << 20
_MOST_LINES_IN_A_ROW = 50
_DECLARATION = re.compile(r'"?sep=([,;\t|])"?[,; ]*\n?', re.IGNORECASE)
_STRAY_QUOTE = {WHOLE_ROW: 'a cell opens a quote (") that does not close at the end of the cell'}


def delimited_grids(path: Path, name: str) -> list[DelimitedGrid]:
    """Returns the file read with each delimiter that it may have, the likeliest first."""

    def blocks() -> Iterator[bytes]:
        with open_input(path, name) as file:
            yield from iter(partial(file.read, _BLOCK), b"")

    encoding = find_encoding(blocks, name)
    declared = _DECLARATION.fullmatch(next(_lines(path, name, encoding), ""))
    delimiters = declared[1] if declared else "\t,;" if path.suffix.lower() == ".tsv" else ",;\t"
    return [DelimitedGrid(path, name, encoding, bool(declared), delimiter=each) for each in delimiters]


@dataclass(frozen=True)
class DelimitedGrid(RowSource):
    encoding: str
    declared: bool

    def records(self) -> Iterator[FileRow]:
        delimiter, strip = self.delimiter, str.strip
        lines = islice(enumerate(_lines(self.path, self.name, self.encoding), 1), self.declared, None)
        ahead: deque[tuple[int, str]] = deque()
        while numbered := ahead.popleft() if ahead else next(lines, None):
            line, text = numbered
            if '"' in text:
                record = self._quoted(line, text, ahead, lines)
            else:
                record = FileRow(line, list(map(strip, text.split(delimiter))), text)
            if any(record.cells):
                yield record

    def span(self, record: FileRow, position: int) -> Span:
        source = Source(self.name, record.text.rstrip("\n"), record.line)
        cells = self._cells(source.text) or []
        if position >= len(cells):
            return source.whole()
        start, end = cells[position].span("cell")
        written = source.text[start:end]
        start += len(written) - len(written.lstrip())
        return Span(source, start, start + len(written.strip()))

    def _quoted(
        self, line: int, first: str, ahead: deque[tuple[int, str]], lines: Iterator[tuple[int, str]]
    ) -> FileRow:
        """Returns the row that starts with `first`. Lines looked at but not used are left in `ahead`."""
        text, used = first, 0
        cells = self._cells(text.rstrip("\n"))
        while cells is None and used < _MOST_LINES_IN_A_ROW:
            ahead.extend(islice(lines, used + 1 - len(ahead) if used >= len(ahead) else 0))
            if used == len(ahead):
                break
            more = ahead[used][1]
            text, used = text + more, used + 1
            if '"' in more:
                cells = self._cells(text.rstrip("\n"))
        if cells is None:
            return FileRow(
                line,
                [cell.strip() for cell in first.split(self.delimiter)],
                first,
                _STRAY_QUOTE,
                is_plain=False,
            )
        for _ in range(used):
            ahead.popleft()
        values = [c["cell"] if c["inside"] is None else c["inside"].replace('""', '"') for c in cells]
        return FileRow(line, [value.strip() for value in values], text)

    def _cells(self, text: str) -> list[re.Match[str]] | None:
        """Returns None if a quote is left open."""
        pattern = _cell_pattern(self.delimiter)
        cells, position = [], 0
        while cell := pattern.match(text, position):
            cells.append(cell)
            if not cell["next"]:
                return cells
            position = cell.end()
        return None


@cache
def _cell_pattern(delimiter: str) -> re.Pattern[str]:
    mark, space = re.escape(delimiter), "[ \u00a0\u3000]*+"
    quoted = f'{space}"(?P<inside>(?:[^"]++|"")*+)"{space}'
    return re.compile(rf'(?P<cell>{quoted}|(?!{space}")[^{mark}\n]*+)(?P<next>{mark}|\Z)')


def _lines(path: Path, name: str, encoding: str) -> Iterator[str]:
    most = LONGEST_LINE
    with open_input(path, name) as file, io.TextIOWrapper(file, encoding) as text:
        for line in iter(partial(text.readline, most), ""):
            if len(line) == most:
                raise fault(
                    f"{name} has a line of {most:,} characters or more",
                    hint="a table has one row on each line",
                )
            yield line.strip("\ufeff\x1a")
