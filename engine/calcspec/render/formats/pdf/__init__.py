"""This package typesets a PDF with Typst, from `reports/report.typ.j2`."""

import re
from pathlib import Path
from tempfile import TemporaryDirectory

import typst

from calcspec.diagnostics import CalcError, Diagnostic, Source, Span, fault
from calcspec.render.document import Document
from calcspec.render.formats import Options, Output
from calcspec.render.formats.pdf.filters import TypstFilters
from calcspec.render.formats.pdf.fonts import character_warnings, choose_fonts
from calcspec.render.lettering import figure_warnings
from calcspec.render.templating import render_template, template_folder

_TEMPLATE = "report.typ.j2"
_PACKAGE = re.compile(r'"@[\w-]+/[^"]*"')
_FIRST_JAPANESE = "\u2e80"
_PLACE = re.compile(r"\.typ:(\d+):(\d+)")


def render(document: Document, options: Options) -> Output:
    templates = template_folder(options.templates)
    with TemporaryDirectory(prefix="calcspec-", ignore_cleanup_errors=True) as scratch:
        root, font_folder = Path(scratch, "root"), Path(scratch, "fonts")
        root.mkdir()
        font_folder.mkdir()
        filters = TypstFilters(document, root, templates).by_name()
        text = render_template(_TEMPLATE, {"document": document}, filters, templates)
        source = Source(f"the output of {_TEMPLATE}", text)
        _refuse_packages(source)
        fonts, missing = choose_fonts(text, font_folder, templates)
        # A firm's files may hold Japanese that the text does not show.
        inputs = {"japanese": "yes" if templates or max(text) >= _FIRST_JAPANESE else "no"}
        compiler = typst.Compiler(text.encode(), root=root, font_paths=fonts, sys_inputs=inputs)
        try:
            # Tags for each cell and each symbol would make the file three times as large.
            content, notices = compiler.compile_with_warnings(timestamp=0, pdf_tags=False)
        except typst.TypstError as error:
            raise _typst_fault(error, source) from error
    assert isinstance(content, bytes)
    warnings = [*character_warnings(text, missing), *figure_warnings(document), *map(_typst_warning, notices)]
    return Output(content, {}, tuple(dict.fromkeys(warnings)))


def _refuse_packages(source: Source) -> None:
    if package := _PACKAGE.search(source.text):
        raise fault(
            f"the template imports the Typst package {package[0]}, but reports are made offline",
            Span(source, *package.span()),
            hint='put its code in the template folder and write  #import {{ "NAME.typ" | asset }}',
        )


def _typst_fault(error: typst.TypstError, source: Source) -> CalcError:
    span = None
    if "__typst" in error.diagnostic and (place := _PLACE.search(error.diagnostic)):
        lines = source.text.split("\n")[: int(place[1]) - 1]
        start = min(sum(len(line) + 1 for line in lines) + int(place[2]), len(source.text))
        span = Span(source, start, start + 1)
    hint = f'mend the Typst code in {_TEMPLATE}; name a file of its folder as {{{{ "logo.png" | asset }}}}'
    return fault(f"Typst cannot set the report: {error.message}", span, hint=hint)


def _typst_warning(notice: typst.TypstWarning) -> Diagnostic:
    is_font = "unknown font" in notice.message
    hint = "put the font's file in the template folder's fonts/" if is_font else "\n".join(notice.hints)
    return Diagnostic(f"Typst: {notice.message}", hint=hint, severity="warning")
