"""This module writes runs, paragraphs and tables as WordprocessingML text. Lengths are in twips, twentieths of a point.

Text is parsed once at the end: python-docx's own objects take quadratic time in a long report.
Properties are written in the order that the schema demands.
"""

from collections.abc import Mapping, Sequence
from typing import assert_never

from calcspec.render.anchors import Anchors
from calcspec.render.characters import xml_text
from calcspec.render.document import Inline, Link, Maths, Rich, Strong, VerdictText
from calcspec.render.fitting import inline_pieces
from calcspec.render.maths.boxes import Box, BoxRow, Digits, Letters, Named, Scripts, Sign, Words
from calcspec.render.maths.omml import omml

TEXT_EM, CELL_EM, INDENT = 200, 180, 340
TAB = "<w:r><w:tab/></w:r>"
LINE_BREAK = "<w:r><w:br/></w:r>"
_FIELD_MARK = '<w:r><w:fldChar w:fldCharType="{}"/></w:r>'
FIELD_END = _FIELD_MARK.format("end")
_MAY_BREAK = "\u200b"
_ALIGNS = {"l": "left", "c": "center", "r": "right"}


class Markup:
    """`styles` gives the document's ID for each style of ours; `width` is that of the page's text.

    `numbers_itself` says whether any of the document's styles has automatic numbers.
    """

    def __init__(self, styles: Mapping[str, str], anchors: Anchors, width: int, numbers_itself: bool) -> None:
        self._styles = {ours: xml_text(theirs) for ours, theirs in styles.items()}
        self._anchors = anchors
        self._numbers_itself = numbers_itself
        self.width = width

    def run(self, text: str, style: str = "", size: int = 0) -> str:
        """`size` is in half points; 0 leaves it to the style."""
        properties = f'<w:rStyle w:val="{self._styles[style]}"/>' if style else ""
        properties += f'<w:sz w:val="{size}"/>' if size else ""
        properties = properties and f"<w:rPr>{properties}</w:rPr>"
        return f'<w:r>{properties}<w:t xml:space="preserve">{xml_text(text)}</w:t></w:r>' if text else ""

    def rich(self, content: Rich, style: str = "", size: int = 0) -> str:
        # Word takes an equation that is alone in its paragraph for a display, and centres it.
        alone = content and all(isinstance(inline, Maths) or not inline for inline in content)
        return "".join(
            self._inline(inline, style, size) for inline in (*content, _MAY_BREAK if alone else "")
        )

    def _inline(self, inline: Inline, style: str, size: int) -> str:
        match inline:
            case str():
                return self.run(inline, style, size)
            case Maths(box):
                return _symbol(box, size) or self.run(_MAY_BREAK).join(
                    omml(piece, size) for piece in inline_pieces(box)
                )
            case Link(text, anchor):
                return self.link(anchor, self.run(text, style or "Hyperlink", size))
            case Strong(text):
                return self.run(text, "Strong", size)
            case VerdictText(text, ok):
                return self.run(text, "CalcOK" if ok else "CalcNG", size)
            case _:
                assert_never(inline)

    def _bookmark_name(self, anchor: str) -> str:
        number = self._anchors.number(anchor)
        return f"_Ref{number:09}" if number else ""

    def link(self, anchor: str, runs: str) -> str:
        name = self._bookmark_name(anchor)
        return f'<w:hyperlink w:anchor="{name}">{runs}</w:hyperlink>' if name else runs

    def bookmarked(self, anchor: str, runs: str) -> str:
        number = self._anchors.claim(anchor)
        if not number:
            return runs
        key = f'w:id="{10_000 + number}"'  # This avoids the IDs in a firm's header.
        return f'<w:bookmarkStart {key} w:name="{self._bookmark_name(anchor)}"/>{runs}<w:bookmarkEnd {key}/>'

    def paragraph(
        self,
        style: str,
        runs: str,
        *,
        keep: bool = False,
        align: str = "",
        right_tab: bool = False,
        unnumbered: bool = False,
    ) -> str:
        """`keep` holds it on the page of the next."""
        properties = f'<w:pStyle w:val="{self._styles[style]}"/>' + "<w:keepNext/>" * keep
        properties += '<w:numPr><w:numId w:val="0"/></w:numPr>' * (unnumbered and self._numbers_itself)
        if right_tab:
            properties += f'<w:tabs><w:tab w:val="right" w:pos="{self.width}"/></w:tabs>'
        if align:
            properties += f'<w:jc w:val="{_ALIGNS[align]}"/>'
        return f"<w:p><w:pPr>{properties}</w:pPr>{runs}</w:p>"

    def table(
        self, style: str, widths: Sequence[int], rows: Sequence[str], *, head: bool = False, indent: int = 0
    ) -> str:
        properties = (
            f'<w:tblStyle w:val="{self._styles[style]}"/><w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
            f'<w:tblInd w:w="{indent}" w:type="dxa"/><w:tblLayout w:type="fixed"/>'
            f'<w:tblLook w:val="{"0620" if head else "0600"}"/>'
        )
        grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
        return f"<w:tbl><w:tblPr>{properties}</w:tblPr><w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>"


def _symbol(box: Box, size: int, is_subscript: bool = False) -> str:
    """Writes a lone symbol as text, which keeps to the size and the height of its line. Anything more gives nothing."""
    match box:
        case Named(inner):
            return _symbol(inner, size, is_subscript)
        case Scripts(base, below, None) if below and not is_subscript:
            parts = [_symbol(base, size), _symbol(below, size, True)]
        case BoxRow(items) if is_subscript:
            parts = [_symbol(each, size, True) for each in items]
        case Letters(text) | Digits(text) | Words(text) | Sign(text):
            properties = "<w:i/>" * (isinstance(box, Letters) and not box.upright)
            properties += (
                f'<w:sz w:val="{size}"/>' * bool(size) + '<w:vertAlign w:val="subscript"/>' * is_subscript
            )
            return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{xml_text(text)}</w:t></w:r>'
        case _:
            return ""
    return "".join(parts) if all(parts) else ""


def row(cells: Sequence[str], *, head: bool = False, whole: bool = True) -> str:
    properties = "<w:cantSplit/>" * whole + "<w:tblHeader/>" * head
    return f"<w:tr><w:trPr>{properties}</w:trPr>{''.join(cells)}</w:tr>"


def cell(paragraph: str, width: int, *, span: int = 1, shaded: bool = False) -> str:
    properties = f'<w:tcW w:w="{width}" w:type="dxa"/>' + f'<w:gridSpan w:val="{span}"/>' * (span > 1)
    properties += '<w:shd w:val="clear" w:color="auto" w:fill="F2F2F2"/>' * shaded
    return f'<w:tc><w:tcPr>{properties}<w:vAlign w:val="center"/></w:tcPr>{paragraph}</w:tc>'


def field_start(code: str) -> str:
    instruction = f'<w:r><w:instrText xml:space="preserve"> {xml_text(code)} </w:instrText></w:r>'
    return _FIELD_MARK.format("begin") + instruction + _FIELD_MARK.format("separate")


def field(code: str) -> str:
    """Returns a field that Word fills in, such as a page number."""
    return field_start(code) + "<w:r><w:t>1</w:t></w:r>" + FIELD_END
