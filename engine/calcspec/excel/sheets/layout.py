"""This module says where everything stands in the workbook, before any of it is written."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from calcspec.excel.formulas.expressions import CellBlock, Expr, FormulaCell, Position
from calcspec.spec.model import NO_DISPLAY, Display, Input

EMPTY_ROW = 15.0
"""This is the height in points of a row that holds no text."""


class SheetLink(NamedTuple):
    text: str
    block: CellBlock


class SymbolText(NamedTuple):
    """A symbol is made of runs of text, each `plain`, `italic`, `below` or `above`."""

    runs: tuple[tuple[str, str], ...]


Placeable = str | FormulaCell | SheetLink | SymbolText | Expr


class PlacedBlock(NamedTuple):
    """This is the content of one cell, and its place. `owner` names the value that its working cells serve."""

    row: int
    column: int
    content: str | FormulaCell | SheetLink | SymbolText
    style: str
    width: int = 1
    display: Display = NO_DISPLAY
    owner: str = ""
    unit: str = ""
    """It is shown after the number, in an array whose entries differ in unit."""


class StaleRule(NamedTuple):
    """These are cells that are struck through while the cell at `state` says that they are stale."""

    first: Position
    last: Position
    state: Position
    by_row: bool = False


class Validation(NamedTuple):
    """`options` is the range of cells from which a `one_of` is chosen."""

    first: Position
    last: Position
    declared: Input
    options: Expr | None


class Picture(NamedTuple):
    row: int
    rows: int
    content: bytes
    description: str


@dataclass(eq=False)
class OutputSheet:
    name: str
    widths: list[float]
    """The last is that of all further columns."""
    row: int = 1
    """This is the next free row. The first row has the banner."""
    puts: list[PlacedBlock] = field(default_factory=list)
    rules: list[StaleRule] = field(default_factory=list)
    validations: list[Validation] = field(default_factory=list)
    pictures: list[Picture] = field(default_factory=list)
    fits_width: bool = True

    def put(self, column: int, content: Placeable, style: str, width: int = 1, owner: str = "") -> None:
        if isinstance(content, Expr):
            text = content.value if content.is_literal else None
            content = text if isinstance(text, str) else FormulaCell(content, content.value)
        self.puts.append(PlacedBlock(self.row, column, content, style, width, owner=owner))

    def line(self, text: str, style: str, width: int = 1) -> None:
        """Writes a row that holds only this text."""
        self.put(0, text, style, width)
        self.row += 1

    def head(self, cells: Iterable[Placeable], style: str = "head") -> None:
        """Writes a row of a table's head. `style` is that of the cells after the first."""
        for column, content in enumerate(cells):
            self.put(column, content, style if column else "head")
        self.row += 1


class Anchor(NamedTuple):
    sheet: OutputSheet
    row: int
    column: int


@dataclass
class Layout:
    sheets: list[OutputSheet]
    anchors: dict[str, Anchor] = field(default_factory=dict)
    """This holds the place of the first cell of each block, by the block's key."""
    names: dict[str, tuple[str, Position]] = field(default_factory=dict)
    """This is the defined name of a block and its last position, by its key."""
    banner: CellBlock = field(default_factory=lambda: CellBlock("banner"))
    """This is the warning at the head of every sheet."""

    def place(
        self,
        block: CellBlock,
        anchor: Anchor,
        style: str,
        display: Display = NO_DISPLAY,
        owner: str = "",
        units: Mapping[Position, str] | None = None,
    ) -> None:
        """A cell that is typed in has the style of its role."""
        self.anchors[block.key] = anchor
        for (row, column), cell in block.cells.items():
            own = cell.role if cell.role in ("input", "held") else style
            unit = (units or {}).get((row, column), "")
            put = PlacedBlock(anchor.row + row, anchor.column + column, cell, own, 1, display, owner, unit)
            anchor.sheet.puts.append(put)

    def unplaced(self) -> Iterator[tuple[CellBlock, str]]:
        """Yields the working blocks that the placed formulas need, each with the value that it serves."""
        seen = set(self.anchors)
        puts = [put for sheet in self.sheets for put in sheet.puts]
        for put in sorted(puts, key=lambda each: each.style not in ("value", "held")):
            pending = [(block, False) for block in reversed(_read_by(put.content))]
            while pending:
                block, is_ready = pending.pop()
                if is_ready:
                    yield block, block.owner or (put.owner if put.style in ("value", "held", "ratio") else "")
                elif block.key not in seen:
                    seen.add(block.key)
                    pending.append((block, True))
                    pending += [(each, False) for cell in block.cells.values() for each in _read_by(cell)]


def _read_by(content: object) -> tuple[CellBlock, ...]:
    return content.formula.blocks if isinstance(content, FormulaCell) and content.formula else ()
