"""This module writes boxes as Office Math (ECMA-376 part 1, 22.1), Word's own editable equations.

LibreOffice turns Office Math into its own formula language, as text, and parses that. So whatever might read
as a keyword or a stray operator there is marked as literal or as ordinary text, which it quotes.
"""

import re
from collections.abc import Sequence
from typing import assert_never

from calcspec.render.characters import xml_text
from calcspec.render.maths.boxes import (
    Accent,
    Big,
    Box,
    BoxRow,
    Digits,
    Fence,
    Fraction,
    Grid,
    Letters,
    Line,
    Named,
    Radical,
    Scripts,
    Sign,
    Words,
)

_ACCENTS = {"bar": "\u0305", "hat": "\u0302", "dot": "\u0307", "ddot": "\u0308", "tilde": "\u0303"}
_LIMIT_PLACES = {"∑": "undOvr", "∫": "subSup"}
_FONT = '<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>'
_LITERAL = '<m:rPr><m:lit/><m:sty m:val="i"/></m:rPr>'
_TEXT = "<m:rPr><m:nor/></m:rPr>"
_NUMBER = re.compile(r"[0-9][0-9,]*(\.[0-9]+)?")
_THIN_SPACE = "\u2009"
# This is an operand of no width. It also makes LibreOffice set a matrix's entry flush left.
_NOTHING = Words("\u200b")
_EXACT_GAP = 3
_WIDE_GAP, _NARROW_GAP = 200, 20  # These are in twentieths of a point.


def omml(box: Box, size: int = 0) -> str:
    """Returns an `m:oMath`, to stand in a line of text. `size` is in half points; 0 leaves it to the paragraph."""
    content = _operand(box)
    if size:
        content = content.replace("</w:rPr>", f'<w:sz w:val="{size}"/></w:rPr>')
    return f"<m:oMath>{content}</m:oMath>"


def omml_lines(lines: Sequence[Line]) -> str:
    """Returns an `m:oMathPara`, flush left. Several lines are the rows of a matrix, which every reader aligns."""
    if len(lines) == 1:
        left, right = lines[0].left, lines[0].right
        content = _operand(BoxRow((left, right)) if left else right)
    else:
        rows = [(line.left or _NOTHING, BoxRow((_NOTHING, line.right))) for line in lines]
        content = _matrix(rows, ("right", "left"), _NARROW_GAP)
    properties = '<m:oMathParaPr><m:jc m:val="left"/></m:oMathParaPr>'
    return f"<m:oMathPara>{properties}<m:oMath>{content}</m:oMath></m:oMathPara>"


def _content(box: Box) -> str:
    match box:
        case Letters(text, upright=False):
            return _run(text, "" if len(text) == 1 and text.isalpha() else _LITERAL)
        case Digits(text) if _NUMBER.fullmatch(text):
            return _run(text)
        case Letters(text) | Digits(text) | Words(text):
            # A straight quotation mark would end LibreOffice's quoting.
            return _run(text.replace('"', "”"), _TEXT)
        case Sign(text, "binary" | "relation"):
            return _run(text)
        case Sign(text, role):
            return _run({"space": _THIN_SPACE, "comma": text + _THIN_SPACE}.get(role, text), _TEXT)
        case BoxRow(items):
            return "".join(map(_content, items))
        case Fraction(above, below):
            return f"<m:f><m:num>{_centred(above)}</m:num><m:den>{_centred(below)}</m:den></m:f>"
        case Scripts(base, below, above):
            tag = "s" + "Sub" * bool(below) + "Sup" * bool(above)
            scripts = "".join(
                _argument(name, part) for name, part in (("sub", below), ("sup", above)) if part
            )
            return f"<m:{tag}>{_argument('e', base)}{scripts}</m:{tag}>" if scripts else _content(base)
        case Accent(base, mark):
            return f"<m:acc><m:accPr>{_value('chr', _ACCENTS[mark])}</m:accPr>{_argument('e', base)}</m:acc>"
        case Radical(inner, index) if index:
            return f"<m:rad>{_argument('deg', Digits(index))}{_argument('e', inner)}</m:rad>"
        case Radical(inner):
            return f"<m:rad><m:radPr>{_value('degHide', 1)}</m:radPr><m:deg/>{_argument('e', inner)}</m:rad>"
        case Fence(inner, opening, closing):
            brackets = _value("begChr", opening) + _value("endChr", closing)
            return f"<m:d><m:dPr>{brackets}</m:dPr>{_argument('e', inner)}</m:d>"
        case Big():
            return _big(box)
        case Grid(rows, flush_left=True):
            return _matrix(
                [[BoxRow((_NOTHING, entry)) for entry in row] for row in rows], ("left",), _WIDE_GAP
            )
        case Grid(rows):
            return _matrix(rows, ("center",), _WIDE_GAP)
        case Named(inner):
            return _content(inner)
        case _:
            assert_never(box)


def _operand(box: Box) -> str:
    """Returns `box` with something on both sides of each operator, and never empty, which Word shows as a frame."""
    before = _content(_NOTHING) if _is_open(box, 0) else ""
    after = _content(_NOTHING) if _is_open(box, -1) else ""
    return before + _content(box) + after


def _centred(box: Box) -> str:
    """LibreOffice would set flush left what opens with ordinary text."""
    content = _operand(box)
    opening = content[: content.index("</m:r>")]
    return _run(_NOTHING.text) + content if _TEXT in opening or _LITERAL in opening else content


def _is_open(box: Box, end: int) -> bool:
    while isinstance(box, BoxRow) and box.items:
        box = box.items[end]
    return isinstance(box, BoxRow) or (isinstance(box, Sign) and box.role in ("binary", "relation"))


def _argument(tag: str, box: Box) -> str:
    return f"<m:{tag}>{_operand(box)}</m:{tag}>"


def _value(tag: str, value: str | int) -> str:
    return f'<m:{tag} m:val="{xml_text(str(value))}"/>'


def _run(text: str, properties: str = "") -> str:
    return f'<m:r>{properties}{_FONT}<m:t xml:space="preserve">{xml_text(text)}</m:t></m:r>'


def _big(box: Big) -> str:
    body = _argument("e", box.body)
    if box.operator not in _LIMIT_PLACES:
        name = _content(Words(box.operator))
        for tag, limit in (("limLow", box.below), ("limUpp", box.above)):
            if limit:
                name = f"<m:{tag}><m:e>{name}</m:e>{_argument('lim', limit)}</m:{tag}>"
        return f"<m:func><m:fName>{name}</m:fName>{body}</m:func>"
    properties = _value("chr", box.operator) + _value("limLoc", _LIMIT_PLACES[box.operator])
    properties += "" if box.above else _value("supHide", 1)
    limits = _argument("sub", box.below) + (_argument("sup", box.above) if box.above else "<m:sup/>")
    return f"<m:nary><m:naryPr>{properties}</m:naryPr>{limits}{body}</m:nary>"


def _matrix(rows: Sequence[Sequence[Box]], aligns: Sequence[str], gap: int) -> str:
    """The last of `aligns` serves for all further columns."""
    count = max((len(row) for row in rows), default=0)
    if not count:
        return _content(_NOTHING)
    columns = "".join(
        f"<m:mc><m:mcPr>{_value('count', 1)}{_value('mcJc', align)}</m:mcPr></m:mc>"
        for align in [*aligns, *[aligns[-1]] * count][:count]
    )
    properties = _value("plcHide", 1) + _value("cGpRule", _EXACT_GAP) + _value("cGp", gap)
    filled = [[*row, *[_NOTHING] * (count - len(row))] for row in rows]
    content = "".join(f"<m:mr>{''.join(_argument('e', entry) for entry in row)}</m:mr>" for row in filled)
    return f"<m:m><m:mPr>{properties}<m:mcs>{columns}</m:mcs></m:mPr>{content}</m:m>"
