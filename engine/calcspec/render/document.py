"""This module holds the format-neutral report. Every format, and a firm's own template, draws from this alone.

Each `str` is plain text in the report's language and may be a user's: formats escape it, never interpret it.
Anchors hold only ASCII letters, digits and hyphens. Each block's `kind` lets a template tell them apart.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import field
from typing import ClassVar, Literal

from calcspec.compact import compact
from calcspec.exhibits import Drawing
from calcspec.render.maths.boxes import Box, CachingBox, Line


@compact
class Maths:
    box: Box


@compact
class Link:
    text: str
    anchor: str


@compact
class Strong:
    text: str


@compact
class VerdictText:
    text: str
    ok: bool


Inline = str | Maths | Link | Strong | VerdictText
Rich = tuple[Inline, ...]
Detail = Literal["summary", "standard", "full"]


@compact
class Heading:
    """`level` is 1, 2 or 3. Headings make the contents and the bookmarks."""

    kind: ClassVar[str] = "heading"
    level: int
    number: str
    text: str
    anchor: str
    is_listing: bool = False
    """This says whether it lies in the appendix of listings, which the review page folds away."""
    belongs_to: str = ""
    """In an appendix, this is the anchor of the heading under which its content would stand in the body."""


@compact
class Paragraph:
    """A `remark` is smaller and indented: why a branch was taken, a residual, a truncation."""

    kind: ClassVar[str] = "paragraph"
    content: Rich
    style: Literal["text", "remark", "warning"] = "text"
    anchor: str = ""


@compact
class TableBlock:
    """`align` has an `l`, `c` or `r` for each column. `caption` includes the number; it may be empty."""

    kind: ClassVar[str] = "table"
    head: tuple[Rich, ...]
    rows: tuple[tuple[Rich, ...], ...]
    align: str
    caption: str = ""
    row_anchors: tuple[str, ...] = ()
    """It is empty, or has one anchor for each row."""


@compact
class EquationBlock(CachingBox):
    """Its lines are already broken to fit A4. `number`, such as `(7)`, stands at the right margin."""

    kind: ClassVar[str] = "equation"
    lines: tuple[Line, ...]
    number: str = ""


@compact
class ExplainedSymbol:
    symbol: Box
    meaning: Rich
    value: str


@compact
class Where:
    """This explains the symbols that a formula is the first to use, after the `lead` ("where", 「ここに、」)."""

    kind: ClassVar[str] = "where"
    lead: str
    terms: tuple[ExplainedSymbol, ...]


@compact
class FigureBlock:
    kind: ClassVar[str] = "figure"
    drawing: Drawing
    caption: str
    anchor: str


@compact
class StepBlock:
    """This is one thing that a checker confirms: a step, a check or a table of inputs. Steps do not nest.

    Its head is `number` and `title`, with `source` at the right. `name` is the same in every revision of a
    calculation, and `digest` changes when the step's formula or values do.
    """

    kind: ClassVar[str] = "step"
    name: str
    anchor: str
    number: str
    title: str
    source: Rich
    blocks: tuple[Block, ...]
    digest: str

    @property
    def is_equation(self) -> bool:
        """Its `number` is that of its equation, so a format that prints both would print it twice."""
        return self.number.startswith("(")


Block = Heading | Paragraph | TableBlock | EquationBlock | Where | FigureBlock | StepBlock


@compact
class Symbol:
    """This is what the review page knows of a value: `step` names the `StepBlock` that shows it, `anchor` is its place."""

    meaning: str
    value: str
    step: str
    anchor: str
    operands: tuple[str, ...]


@compact
class Document:
    """Its parts are printed in this order: `subtitle` and `title`, the `title_block`, `summary`, the contents and `body`."""

    lang: str
    title: str
    subtitle: str
    title_block: tuple[tuple[str, str], ...]
    """Each entry is a label and a text. An empty text leaves room to sign."""
    fingerprint: str
    summary: tuple[Block, ...]
    body: tuple[Block, ...]
    words: Mapping[str, str]
    """These are the report's fixed words in `lang`, from `reports/words/`."""
    symbols: Mapping[str, Symbol] = field(default_factory=dict)
    """The symbols are listed by the names that `Named` boxes carry."""
    results: tuple[str, ...] = ()
    """These are the names in `symbols` whose chain a checker may want to see alone: results and checks."""

    detail: Detail = "standard"

    def title_entries(self) -> tuple[tuple[str, str], ...]:
        """Returns `title_block`, closed by the fingerprint unless an entry has it already."""
        if any(text == self.fingerprint for _, text in self.title_block):
            return self.title_block
        return (*self.title_block, (self.words["fingerprint"], self.fingerprint))

    def blocks(self) -> Iterator[Block]:
        """Returns every block in order, those inside steps too."""
        return flattened((*self.summary, *self.body))


def flattened(blocks: Sequence[Block]) -> Iterator[Block]:
    for block in blocks:
        yield block
        if isinstance(block, StepBlock):
            yield from block.blocks
