"""This module writes LaTeX for pdflatex in English and lualatex in Japanese, with only the packages of a small installation."""

from __future__ import annotations

import re
from hashlib import sha256

from calcspec.render.document import Document, FigureBlock
from calcspec.render.formats import Options, Output
from calcspec.render.lettering import figure_warnings
from calcspec.render.maths.latex import aligned
from calcspec.render.page_breaks import kept_with_next
from calcspec.render.step_shapes import shape_of
from calcspec.render.templating import Filters, render_template
from calcspec.render.tex.characters import character_warnings, missing_characters
from calcspec.render.tex.tables import table_parts, term_widths
from calcspec.render.tex.text import maths, rich, text

_BEGIN = re.compile(r"^[ \t]*\\begin\{document\}", re.MULTILINE)
_IS_SAFE_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_.-]*").fullmatch


def render(document: Document, options: Options) -> Output:
    attachments: dict[str, bytes] = {}

    def image(figure: FigureBlock) -> str:
        from calcspec.render.figures import picture

        if not options.stem:
            return _embedded(picture(figure.drawing, document.lang, "operators").decode())
        path = f"{_portable(options.stem)}-figures/{figure.anchor}.pdf"
        attachments[path] = picture(figure.drawing, document.lang, "pdf")
        return rf"\includegraphics{{{path}}}"

    filters: Filters = {
        "text": text,
        "rich": rich,
        "maths": maths,
        "equation": lambda equation: aligned(equation.lines),
        "parts": table_parts,
        "shape": shape_of,
        "kept": kept_with_next,
        "term_widths": term_widths,
        "image": image,
    }
    source = render_template(
        "report.tex.j2", {"document": document, "words": document.words}, filters, options.templates
    )
    # This is made from the finished text, so that it covers the words of a firm's template too.
    characters = missing_characters(source, document.lang)
    support = render_template("characters.tex.j2", {"characters": characters}, {}, options.templates)
    content = _BEGIN.sub(lambda begin: support + begin[0], source, count=1).encode()
    return Output(content, attachments, (*character_warnings(characters), *figure_warnings(document)))


def _portable(stem: str) -> str:
    """TeX cannot be trusted with other characters in a file's name. The digest keeps such names apart."""
    if _IS_SAFE_NAME(stem):
        return stem
    digest = sha256(stem.encode(errors="replace")).hexdigest()[:6]
    return "-".join([*re.findall("[A-Za-z0-9]+", stem), digest])


def _embedded(operators: str) -> str:
    size, *paths = operators.split("\n")
    width, height = size.split()
    strokes = "".join(rf"\pdfpath{{{_folded(path)}}}%" + "\n" for path in paths)
    return f"\\hbox to {width}bp{{\\vrule width 0pt height {height}bp%\n{strokes}\\hss}}"


def _folded(path: str) -> str:
    """TeX reads lines of a limited length."""
    return re.sub(r"(.{2000}\S*) ", "\\1\n", path)
