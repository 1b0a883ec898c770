"""Reads a built report as plain text."""

from calcspec.render.builder import build_document
from calcspec.render.document import (
    EquationBlock,
    FigureBlock,
    Heading,
    Maths,
    Paragraph,
    StepBlock,
    TableBlock,
    Where,
)
from calcspec.render.maths.plain import plain
from calcspec.words import report_words
from support.specs import load_spec


def document_of(calculation, lang="en", project=None, **options):
    return build_document(calculation._trace, lang, report_words(lang), project or {}, **options)


def report(spec, inputs=None, lang="en", **others):
    return document_of(load_spec(spec, **others).run(inputs or {}), lang)


def steps(document):
    return {block.name: block for block in document.body if isinstance(block, StepBlock)}


def step_lines(document, name):
    return lines(steps(document)[name].blocks)


def rich_text(content):
    return "".join(
        plain(part.box) if isinstance(part, Maths) else getattr(part, "text", part) for part in content
    )


def lines(blocks):
    """One for each equation, paragraph, term and row. Cells are joined by ` | `."""
    return [" ".join(line.split()) for block in blocks for line in _lines(block)]


def _lines(block):
    match block:
        case EquationBlock():
            return [" ".join(plain(box) for line in block.lines for box in (line.left, line.right) if box)]
        case Paragraph():
            return [rich_text(block.content)]
        case Where():
            return [
                f"{plain(term.symbol)} | {rich_text(term.meaning)} | {term.value}" for term in block.terms
            ]
        case TableBlock():
            return [" | ".join(map(rich_text, row)) for row in (block.head, *block.rows)]
        case StepBlock():
            return [f"{block.number} {block.title} {rich_text(block.source)}", *lines(block.blocks)]
        case Heading():
            return [f"{block.number} {block.text}"]
        case FigureBlock():
            return [block.caption]
