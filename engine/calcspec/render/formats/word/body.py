"""This module writes the blocks of a report as the body of a Word document."""

import io
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import assert_never

from docx.document import Document as WordFile
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.shared import Mm, Twips

from calcspec.render.characters import xml_text
from calcspec.render.document import (
    Block,
    Document,
    EquationBlock,
    FigureBlock,
    Heading,
    Inline,
    Maths,
    Paragraph,
    Rich,
    StepBlock,
    TableBlock,
    Where,
)
from calcspec.render.figures import picture, raster
from calcspec.render.fitting import Fitted, fit_to_pages, paired, rich_width
from calcspec.render.formats.word.equations import equation_table, fits_beside_a_title
from calcspec.render.formats.word.markup import (
    CELL_EM,
    FIELD_END,
    LINE_BREAK,
    TAB,
    TEXT_EM,
    Markup,
    cell,
    field_start,
    row,
)
from calcspec.render.page_breaks import kept_with_next

_PARAGRAPH_STYLES = {"text": "BodyText", "remark": "CalcRemark", "warning": "CalcWarning"}
_MATHS_SCALE = 1.5  # LibreOffice sets mathematics at 12 pt, in a cell too.
_ROWS_TOGETHER = 8
_MOST_CONTENTS = 12
_TALL_ROW = 1_000  # This counts ems of text.
_TALLEST_FIGURE = Mm(215)
_SVG_EXTENSION = "{96DAC541-7B7A-43D3-8B79-37D633B846F1}"
_SVG_NAMESPACE = "http://schemas.microsoft.com/office/drawing/2016/SVG/main"


class Body:
    def __init__(self, document: Document, word: WordFile, markup: Markup) -> None:
        self._document = document
        self._word = word
        self._markup = markup
        self._figures = 0

    def xml(self) -> str:
        document = self._document
        pieces = [
            *self._title(),
            *self._blocks(document.summary),
            *self._contents(),
            *self._blocks(document.body),
        ]
        # Word joins tables that touch, and a document must end with a paragraph.
        gap = self._markup.paragraph("CalcGap", "")
        return "".join(
            piece + gap * (piece.startswith("<w:tbl>") and following.startswith("<w:tbl>"))
            for piece, following in zip(pieces, [*pieces[1:], "<w:tbl>"], strict=True)
        )

    def _title(self) -> Iterator[str]:
        markup, document = self._markup, self._document
        if document.subtitle:
            yield markup.paragraph("Subtitle", markup.run(document.subtitle))
        yield markup.paragraph("Title", markup.run(document.title))
        title_block = document.title_entries()
        label = min(
            round(CELL_EM * (1.5 + max(rich_width((text,)) for text, _ in title_block))),
            markup.width // 4,
        )
        entry = markup.width // 2 - label
        rows = []
        for entries in paired(title_block):
            span, width = (1, entry) if len(entries) == 2 else (3, 2 * entry + label)
            cells = [
                cell(self._cell_text((name,)), label, shaded=True)
                + cell(self._cell_text((text,)), width, span=span)
                for name, text in entries
            ]
            rows.append(row(cells))
        yield markup.table("CalcTable", [label, entry] * 2, rows)
        yield markup.paragraph("CalcGap", "")

    def _contents(self) -> Iterator[str]:
        """Returns a field that holds a list of links until Word updates it and adds the page numbers."""
        markup = self._markup
        headings = [block for block in self._document.blocks() if isinstance(block, Heading)]
        if self._document.detail == "summary":
            return
        # The contents share the first pages with the drawing, so a long report lists only its chapters.
        depth = 3 if len(headings) <= _MOST_CONTENTS else 1
        headings = [each for each in headings if each.level <= depth]
        if headings:
            yield markup.paragraph(
                "TOCHeading", markup.run(self._document.words["contents"]), unnumbered=True
            )
        for index, heading in enumerate(headings):
            runs = markup.link(heading.anchor, markup.run(_numbered(heading.number, heading.text)))
            runs = field_start(f'TOC \\o "1-{depth}" \\h \\z') * (index == 0) + runs
            runs += FIELD_END * (index == len(headings) - 1)
            yield markup.paragraph(f"TOC{heading.level}", runs)

    def _blocks(self, blocks: Sequence[Block], in_step: bool = False) -> Iterator[str]:
        markup = self._markup
        kept = kept_with_next(blocks) if in_step else [False] * len(blocks)
        pairs = _abreast(blocks)
        for place, (block, keep) in enumerate(zip(blocks, kept, strict=True)):
            match block:
                case Heading(level, number, text, anchor):
                    # Links quote our numbers, so a firm's automatic ones must not join them.
                    runs = markup.bookmarked(anchor, markup.run(_numbered(number, text)))
                    yield markup.paragraph(f"Heading{level}", runs, unnumbered=True)
                case Paragraph(content, style, anchor):
                    runs = markup.bookmarked(anchor, markup.rich(content))
                    yield markup.paragraph(_PARAGRAPH_STYLES[style], runs, keep=keep)
                case TableBlock():
                    for part in fit_to_pages(block, markup.width / CELL_EM, _MATHS_SCALE):
                        yield from self._table(part)
                case EquationBlock():
                    yield equation_table(block, markup, keep)
                case Where():
                    yield markup.paragraph("CalcRemark", markup.rich(self._where(block)), keep=keep)
                case FigureBlock() if place in pairs:
                    half = markup.width // 2
                    cells = [cell("".join(self._figure(each)), half) for each in pairs[place]]
                    yield markup.table("CalcLayout", [half, half], [row(cells)])
                case FigureBlock():
                    yield from self._figure(block) if place - 1 not in pairs else ()
                case StepBlock():
                    yield from self._step(block)
                case _:
                    assert_never(block)

    def _step(self, step: StepBlock) -> Iterator[str]:
        markup = self._markup
        # The reason for a branch stands above its equation, so that the title can stand beside both.
        reasons = [each for each in step.blocks[:1] if isinstance(each, Paragraph) and each.style == "remark"]
        first = next(iter(step.blocks[len(reasons) :]), None)
        if step.is_equation and isinstance(first, EquationBlock) and fits_beside_a_title(first, markup):
            runs = markup.bookmarked(step.anchor, markup.run(step.title, "Strong"))
            runs += markup.run(" ") + markup.rich(step.source, "CalcSource") if step.source else ""
            lead = "".join(
                markup.paragraph("CalcCell", markup.rich(each.content, "CalcSource")) for each in reasons
            )
            keep = kept_with_next(step.blocks)[len(reasons)]
            yield equation_table(first, markup, keep, markup.paragraph("CalcCell", runs), lead)
            yield from self._blocks(step.blocks[len(reasons) + 1 :], in_step=True)
        else:
            yield self._step_head(step)
            yield from self._blocks(step.blocks, in_step=True)

    def _step_head(self, step: StepBlock) -> str:
        markup = self._markup
        title = step.title if step.is_equation else _numbered(step.number, step.title)
        runs = markup.bookmarked(step.anchor, markup.run(title, "Strong"))
        if step.source:
            fits = TEXT_EM * (rich_width((title,)) + 0.85 * rich_width(step.source)) < markup.width
            runs += LINE_BREAK * (not fits) + TAB + markup.rich(step.source, "CalcSource")
        return markup.paragraph("CalcStep", runs, right_tab=True)

    def _where(self, where: Where) -> Rich:
        words, parts = self._document.words, list[Inline]()
        for term in where.terms:
            gap, value = words["semicolon" if parts else "space"], term.value and f" = {term.value}"
            parts += [gap, Maths(term.symbol), value, words["colon"], *term.meaning]
        return (where.lead, *parts)

    def _table(self, fitted: Fitted) -> Iterator[str]:
        markup, table = self._markup, fitted.table
        widths = [round(share * markup.width) for share in fitted.shares]
        size = (
            max(int(fitted.scale * CELL_EM / 10), 2) if fitted.scale < 1 else 0
        )  # The size is in half points.

        def cells(contents: Sequence[Rich], keep: bool, anchor: str = "") -> list[str]:
            return [
                cell(self._cell_text(content, align, keep, size, anchor), width)
                for content, align, width in zip(contents, table.align, widths, strict=True)
            ]

        rows = [row(cells(table.head, keep=True), head=True)] if table.head else []
        for index, contents in enumerate(table.rows):
            anchor = table.row_anchors[index] if table.row_anchors else ""
            whole = max(map(rich_width, contents)) < _TALL_ROW
            rows.append(row(cells(contents, _keeps_with_next(index, len(table.rows)), anchor), whole=whole))
        if table.caption:
            yield markup.paragraph("Caption", markup.run(table.caption), keep=True)
        yield markup.table("CalcTable", widths, rows, head=bool(table.head))

    def _cell_text(
        self, content: Rich, align: str = "l", keep: bool = False, size: int = 0, anchor: str = ""
    ) -> str:
        runs = self._markup.bookmarked(anchor, self._markup.rich(content, size=size))
        return self._markup.paragraph("CalcCell", runs, keep=keep, align=align)

    def _figure(self, figure: FigureBlock) -> Iterator[str]:
        markup = self._markup
        pixels, _ = raster(figure.drawing, self._document.lang)
        relation, image = self._word.part.get_or_add_image(io.BytesIO(pixels))
        scale = min(1, Twips(markup.width) / image.width, _TALLEST_FIGURE / image.height)
        self._figures += 1
        size = f'cx="{round(scale * image.width)}" cy="{round(scale * image.height)}"'
        identity = (
            f'id="{10_000 + self._figures}" name="Figure {self._figures}" descr="{xml_text(figure.caption)}"'
        )
        drawing = (
            f"<w:r><w:drawing><wp:inline><wp:extent {size}/><wp:docPr {identity}/><a:graphic>"
            '<a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/picture"><pic:pic>'
            f"<pic:nvPicPr><pic:cNvPr {identity}/><pic:cNvPicPr/></pic:nvPicPr>"
            f'<pic:blipFill><a:blip r:embed="{relation}">{self._vector_art(figure)}</a:blip>'
            "<a:stretch><a:fillRect/></a:stretch></pic:blipFill>"
            f'<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/></a:xfrm>'
            '<a:prstGeom prst="rect"/></pic:spPr>'
            "</pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"
        )
        yield markup.paragraph("CalcFigure", markup.bookmarked(figure.anchor, drawing))
        yield markup.paragraph("Caption", markup.run(figure.caption), align="c")

    def _vector_art(self, figure: FigureBlock) -> str:
        """Word 2016 and later show this SVG, and other readers the PNG beside it."""
        image = figure.drawing.image
        if image and image.kind != "svg":
            return ""
        svg, owner = picture(figure.drawing, self._document.lang, "svg"), self._word.part
        part = Part(PackURI(f"/word/media/figure{self._figures}.svg"), "image/svg+xml", svg, owner.package)
        blip = f'<s:svgBlip xmlns:s="{_SVG_NAMESPACE}" r:embed="{owner.relate_to(part, RELATIONSHIP_TYPE.IMAGE)}"/>'
        return f'<a:extLst><a:ext uri="{_SVG_EXTENSION}">{blip}</a:ext></a:extLst>'


def _abreast(blocks: Sequence[Block]) -> dict[int, tuple[FigureBlock, FigureBlock]]:
    """Returns each pair of narrow figures by the place of its first."""
    pairs: dict[int, tuple[FigureBlock, FigureBlock]] = {}
    for place, (left, right) in enumerate(pairwise(blocks)):
        if isinstance(left, FigureBlock) and isinstance(right, FigureBlock) and place - 1 not in pairs:
            pairs |= {place: (left, right)} if left.drawing.is_narrow and right.drawing.is_narrow else {}
    return pairs


def _numbered(number: str, text: str) -> str:
    return f"{number}\u2002{text}" if number else text


def _keeps_with_next(index: int, rows: int) -> bool:
    """A short table stays whole; a long one leaves no row alone on a page."""
    return index < rows - 1 and (rows <= _ROWS_TOGETHER or index in (0, rows - 2))
