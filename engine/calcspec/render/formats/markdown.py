"""This module writes Markdown that displays on GitHub and in VS Code, and reads well as it stands."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from urllib.parse import quote

from calcspec.diagnostics import display_width
from calcspec.lazy import lazy_pattern
from calcspec.render.characters import showable
from calcspec.render.document import (
    Block,
    Document,
    EquationBlock,
    ExplainedSymbol,
    FigureBlock,
    Heading,
    Inline,
    Link,
    Maths,
    Paragraph,
    Rich,
    StepBlock,
    TableBlock,
    Where,
    flattened,
)
from calcspec.render.formats import Options, Output
from calcspec.render.formats.github_maths import within_cost
from calcspec.render.lettering import figure_warnings
from calcspec.render.maths.boxes import Box, BoxRow, Digits, Named, Scripts, Sign, Words
from calcspec.render.maths.latex import aligned, latex
from calcspec.render.maths.plain import plain
from calcspec.render.maths.rows import row
from calcspec.render.templating import Filters, render_template

# Only what Markdown could act on is escaped, so that "[1]" and "M_pl" stay as they are.
_MARKUP = lazy_pattern(
    r"[\\`*|$~]|(?<![^\W_])_|_(?![^\W_])|<(?![ =0-9])|&(?=#?\w+;)|(?<=\])[(:]|\[(?=[\^!])|[!\]]$|#(?=#* *$)"
)
_OPENS_BLOCK = lazy_pattern(r"[#>]|[-+=](?=[-+= ]|$)|\[(?=[ xX]\])|[0-9]{1,9}(?=[.)]( |$))")
_BRACKET = lazy_pattern(r"(?<!\\)((?:\\\\)*)([\[\]])")
# GitHub reads Markdown's escapes between dollar signs, but not in the forms with backticks.
_NEEDS_BACKTICKS = re.compile(r"\\[^A-Za-z]|\]\(").search
_WIDEST_PADDING = 44


def render(document: Document, options: Options) -> Output:
    attachments: dict[str, bytes] = {}
    linked = {block.anchor for block in document.blocks() if isinstance(block, Heading)}
    linked |= {part.anchor for text in _texts(document) for part in text if type(part) is Link}

    def anchor(name: str) -> str:
        return f'<a id="{name}"></a>' if name in linked else ""

    def image(figure: FigureBlock) -> str:
        from base64 import b64encode

        from calcspec.render.figures import picture, raster

        drawing = figure.drawing
        is_svg = drawing.has_sketch or (drawing.image is not None and drawing.image.kind == "svg")
        content, kind = (
            (picture(drawing, document.lang, "svg"), "svg") if is_svg else raster(drawing, document.lang)
        )
        if not options.stem:
            return f"data:image/{kind}{'+xml' * is_svg};base64,{b64encode(content).decode()}"
        path = f"{options.stem}-figures/{figure.anchor}.{kind}"
        attachments[path] = content
        return quote(path)

    filters: Filters = {
        "text": text,
        "label": _label,
        "rich": rich,
        "maths": _maths,
        "equation": _equation,
        "table": lambda table: _table(table, [anchor(name) for name in table.row_anchors]),
        "bullets": _bullets,
        "flattened": flattened,
        "anchor": anchor,
        "image": image,
    }
    context = {"document": document, "words": document.words, "levels": _step_levels(document)}
    content = render_template("report.md.j2", context, filters, options.templates)
    content, too_costly = within_cost(content.strip("\n") + "\n")
    return Output(content.encode(), attachments, (*figure_warnings(document), *too_costly))


@lru_cache(maxsize=4096)
def text(words: str) -> str:
    """Returns `words` as Markdown that displays them literally, also at the start of a line."""
    return _opening(_escaped(words))


def rich(content: Rich) -> str:
    if len(content) == 1 and type(content[0]) is str:
        return text(content[0])
    return _joined(tuple(map(_inline, content)))


@lru_cache(maxsize=4096)
def _joined(pieces: tuple[str, ...]) -> str:
    written = ""
    needs_gap = False
    for piece in pieces:
        if not piece:
            continue
        # Neither a dollar sign nor asterisks are sure to work against a letter, a Japanese one included.
        is_marked = piece[0] in "$*"
        if (needs_gap and piece[0] not in " .,;:)") or (is_marked and written[-1:] not in " ("):
            written += " "
        written += piece
        needs_gap = is_marked
    return _opening(written)


def _inline(part: Inline) -> str:
    if isinstance(part, str):
        return _escaped(part)
    if isinstance(part, Maths):
        return _maths(part.box)
    if isinstance(part, Link):
        return f"[{_label(part.text)}](#{part.anchor})"
    words = _escaped(part.text.strip())
    return words and f"**{words}**"


@lru_cache(maxsize=4096)
def _escaped(words: str) -> str:
    if words.isalnum():
        return showable(words)
    escaped = _MARKUP.sub(r"\\\g<0>", showable(words))
    # GitHub pairs even escaped dollar signs, unless they stand in elements of their own.
    return escaped.replace(r"\$", r"<span>\$</span>") if words.count("$") > 1 else escaped


@lru_cache(maxsize=4096)
def _label(words: str) -> str:
    """Escapes the words for the square brackets of a link or an image."""
    return _BRACKET.sub(r"\1\\\2", _escaped(words))


def _opening(line: str) -> str:
    line = line.strip(" ")
    if marker := _OPENS_BLOCK.match(line):
        place = marker.end() if line[0].isdigit() else 0
        return f"{line[:place]}\\{line[place:]}"
    return line


def _maths(box: Box) -> str:
    if type(box) is Named:
        return _in_dollars(latex(box.inner, web=True))
    return _escaped(plain(box)) if _is_quantity(box) else _in_dollars(latex(box, web=True))


@lru_cache(maxsize=4096)
def _in_dollars(tex: str) -> str:
    tex = tex.strip()
    return f"$`{tex}`$" if _NEEDS_BACKTICKS(tex) else f"${tex}$"


def _is_quantity(box: Box) -> bool:
    """Numbers and units need no typesetting."""
    if isinstance(box, BoxRow):
        return all(map(_is_quantity, box.items))
    if isinstance(box, Scripts):
        return box.below is None and _is_quantity(box.base) and "^" not in plain(box)
    return isinstance(box, Digits | Words | Sign)


def _equation(equation: EquationBlock) -> str:
    if (known := equation.known_tex) is None:
        equation.known_tex = known = (__name__, _displayed(equation))
    return known[1]


def _displayed(equation: EquationBlock) -> str:
    first, *others = equation.lines
    if others:
        tex = aligned(equation.lines, web=True)
    else:
        tex = latex(row(first.left, first.right) if first.left else first.right, web=True, display=True)
    if equation.number:
        # \tag is not used, since some browsers set it down the page on GitHub.
        tex += rf" \qquad {latex(Words(equation.number), web=True)}"
    if others:
        tex = f"\\begin{{aligned}}\n{tex}\n\\end{{aligned}}"
    elif _OPENS_BLOCK.match(tex):
        tex = "{}" + tex
    return f"```math\n{tex}\n```" if _NEEDS_BACKTICKS(tex) else f"$$\n{tex}\n$$"


def _bullets(terms: Sequence[ExplainedSymbol]) -> str:
    lines = []
    for term in terms:
        dash = " — " if term.meaning and term.value else ""
        lines.append(f"- {_maths(term.symbol)}: {rich(term.meaning)}{dash}{text(term.value)}")
    return "\n".join(lines)


def _table(table: TableBlock, anchors: Sequence[str]) -> str:
    rows = [[rich(cell) for cell in cells] for cells in (table.head or ((),) * len(table.align), *table.rows)]
    sizes = [[len(cell) if cell.isascii() else display_width(cell) for cell in cells] for cells in rows]
    widths = [max(3, min(max(column), _WIDEST_PADDING)) for column in zip(*sizes, strict=True)]
    lines = []
    # An anchor goes last in its row, where it does not push the columns out of line.
    for cells, cell_sizes, anchor in zip(
        rows, sizes, ("", *(anchors or [""] * len(table.rows))), strict=True
    ):
        padded = (
            " " * (width - size) + cell if side == "r" else cell + " " * (width - size)
            for cell, size, width, side in zip(cells, cell_sizes, widths, table.align, strict=True)
        )
        lines.append(f"| {' | '.join(padded)} {anchor}|")
    rules = (
        ("-" if side == "r" else ":") + "-" * width + ("-" if side == "l" else ":")
        for width, side in zip(widths, table.align, strict=True)
    )
    return "\n".join([lines[0], f"|{'|'.join(rules)}|", *lines[1:]])


def _step_levels(document: Document) -> dict[str, int]:
    """Returns the level of each step by its anchor. A step's head is one level below the heading that it follows."""
    levels, level = {}, 1
    for block in (*document.summary, *document.body):
        if isinstance(block, Heading):
            level = block.level
        elif isinstance(block, StepBlock):
            levels[block.anchor] = level + 1
    return levels


def _texts(document: Document) -> Iterator[Rich]:
    block: Block
    for block in document.blocks():
        if isinstance(block, Paragraph):
            yield block.content
        elif isinstance(block, StepBlock):
            yield block.source
        elif isinstance(block, Where):
            yield from (term.meaning for term in block.terms)
        elif isinstance(block, TableBlock):
            yield from (cell for cells in (block.head, *block.rows) for cell in cells)
