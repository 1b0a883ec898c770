import io
import shutil
import unicodedata
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pypdf import PdfReader

from calcspec.diagnostics import CalcError
from calcspec.exhibits import Curve, Drawing, Panel
from calcspec.prose import Prose
from calcspec.render.document import EquationBlock, FigureBlock, Heading, Link, Paragraph, TableBlock
from calcspec.render.figures import picture
from calcspec.render.fonts import latin_font
from calcspec.render.formats import Options, pdf
from calcspec.render.maths.boxes import Letters, Line, Words
from calcspec.render.maths.breaking import arrange
from support.documents import (
    FINGERPRINT,
    HOSTILE,
    awkward_blocks,
    bare_document,
    formula_box,
    sample_document,
    sample_drawing,
)
from support.formulas import formulas
from support.pdf_files import page_texts, rightmost, squeezed

RIGHT_MARGIN = 192.5  # mm from the left edge
NO_CHARACTER = "\U0003fff0"


def made(*blocks, templates=None):
    return pdf.render(bare_document(*blocks), Options(templates))


def extend(folder, blocks):
    source = '{% extends "calcspec/report.typ.j2" %}\n' + blocks
    (folder / "report.typ.j2").write_text(source, encoding="utf-8")
    return folder


@pytest.fixture(scope="module", params=["en", "ja"])
def sample(request):
    document = sample_document(request.param)
    output = pdf.render(document, Options())
    assert output.warnings == ()
    return document, output.content


def test_every_page_is_a4_and_has_its_number_and_the_fingerprint(sample):
    document, content = sample
    texts, pages = page_texts(content), PdfReader(io.BytesIO(content)).pages
    assert len(pages) > 3
    for number, (page, text) in enumerate(zip(pages, texts, strict=True), 1):
        assert [round(size * 25.4 / 72) for size in page.mediabox[2:]] == [210, 297]
        wording = {"en": f"page{number}of{len(pages)}", "ja": f"{number}/{len(pages)}ページ"}
        assert wording[document.lang] in text and FINGERPRINT in text
    assert rightmost(content) < RIGHT_MARGIN


def test_bookmarks_and_contents_lead_to_the_headings(sample):
    document, content = sample
    reader, texts = PdfReader(io.BytesIO(content)), page_texts(content)
    conditions, calculation, (springs, hostile, (long,)), references = reader.outline
    headings = [block for block in document.body if isinstance(block, Heading)]
    contents = texts[0].replace(".", "")
    for mark, heading in zip(
        (conditions, calculation, springs, hostile, long, references), headings, strict=True
    ):
        title, page = squeezed(heading.number + heading.text), reader.get_destination_page_number(mark)
        assert squeezed(mark.title) == title and title in texts[page]
        assert f"{title.replace('.', '')}{page + 1}" in contents
    assert reader.metadata.title == document.title


def test_text_is_searchable_and_stays_as_written(sample):
    text = "".join(page_texts(sample[1]))
    # Title block, contents, paragraph, cell, meaning, heading, step and equation.
    assert text.count(squeezed(HOSTILE)) == 8
    for words in (
        "髙田配水池Müller&Søn",
        "8,453,237kN/m(1)",
        "-6,913,575.2",
        "道路橋示方書",
        "(1/2)",
        "(11)",
    ):
        assert words in text


def test_a_long_table_continues_under_its_head(sample):
    document, content = sample
    head = {"en": "MeaningSymbolValueSource", "ja": "項目記号値出典"}[document.lang]
    pages = [text for text in page_texts(content) if head in text]
    assert len(pages) > 1
    assert all(any(f"d{i}{i * 125:,}mm" in text for text in pages) for i in range(1, 61))


def test_a_link_leads_to_the_page_of_its_place():
    rows = tuple(((f"row {i}.",),) for i in range(150))
    table = TableBlock((), rows, "l", row_anchors=tuple(f"row-{i}" for i in range(150)))
    content = made(Paragraph((Link("(7)", "row-120"), Link("(8)", "nowhere"))), table).content
    reader = PdfReader(io.BytesIO(content))
    (link,) = reader.pages[0].annotations
    page = reader.get_page_number(link.get_object()["/Dest"][0].get_object())
    assert page > 0 and "row120." in page_texts(content)[page]


def test_the_same_report_gives_the_same_bytes(sample):
    document, content = sample
    assert pdf.render(document, Options()).content == content


def test_nothing_leaves_the_page():
    assert rightmost(made(*awkward_blocks()).content) < RIGHT_MARGIN


def test_a_character_that_no_font_has_is_named():
    (warning,) = made(Paragraph((f"髙 ① ☃ {NO_CHARACTER}",))).warnings
    assert warning.severity == "warning" and warning.message.count("U+") == 1 and "U+3FFF0" in warning.message
    (warning,) = made(EquationBlock((Line(None, Letters(NO_CHARACTER)),))).warnings
    assert "U+3FFF0" in warning.message
    (warning,) = made(Paragraph(("\ue000",))).warnings
    assert "U+E000" in warning.message


@pytest.mark.filterwarnings("error")
def test_a_character_that_a_figure_lacks_is_named():
    drawing = Drawing(Prose(), [Panel([Curve([0, 1], [0, 1], Prose("벽"))])])
    (warning,) = made(FigureBlock(drawing, "", "figure")).warnings
    assert "U+BCBD" in warning.message


def test_japanese_is_set_in_one_font():
    words = "配水池の「ばね」"
    content = made(Paragraph((words,)), EquationBlock((Line(None, Words(words)),))).content
    fonts = set()

    def visit(text, _, __, font, ___):
        if set(text) & set(words):
            fonts.add(font["/BaseFont"].rpartition("+")[2].split("-")[0])

    PdfReader(io.BytesIO(content)).pages[0].extract_text(visitor_text=visit)
    assert fonts == {"IPAexGothic"}


@settings(max_examples=3)
@given(st.lists(formulas(max_leaves=30), min_size=30, max_size=30))
def test_any_formula_compiles_and_fits(texts):
    output = made(*(EquationBlock(arrange(Letters("y"), [formula_box(text)]), "(1)") for text in texts))
    assert output.warnings == () and rightmost(output.content) < RIGHT_MARGIN


def test_no_sign_of_a_users_is_markup():
    signs = [*(chr(code) for code in range(33, 127)), "//", "/*", "...", "---", "-?", "= a", '"@preview/a:1"']
    texts = [f"{sign}a{sign}" for sign in signs]
    blocks = [block for t in texts for block in (Paragraph((t,)), EquationBlock((Line(None, Words(t)),)))]
    printed = "".join(page_texts(made(*blocks).content))
    assert [text for text in texts if printed.count(squeezed(text)) < 2] == []


def test_a_firm_changes_the_header_and_the_font(tmp_path):
    (tmp_path / "logo.png").write_bytes(picture(sample_drawing(), "en", "png"))
    (tmp_path / "fonts").mkdir()
    shutil.copy(latin_font().with_name("cmss10.ttf"), tmp_path / "fonts")
    blocks = """{% block settings %}#let text-fonts = ("cmss10",){% endblock %}
{% block header %}image({{ "logo.png" | asset }}, height: 8mm); "Acme"{% endblock %}"""
    output = made(templates=extend(tmp_path, blocks))
    (page,) = PdfReader(io.BytesIO(output.content)).pages
    assert output.warnings == () and len(page.images) == 1
    assert "Acme" in unicodedata.normalize("NFKC", page.extract_text())
    assert b"cmss10" in output.content.lower()


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("#nonsense()", "unknown variable: nonsense"),
        ('#read("../private.txt")', "Typst cannot set the report"),
        ('#read({{ "../private.txt" | asset }})', "not in the template folder"),
        ('#image({{ "logo.png" | asset }})', "logo.png"),
        ('#let package = "@local/firm:1.0.0"', "reports are made offline"),
    ],
)
def test_a_faulty_template_is_an_error(code, message, tmp_path):
    (tmp_path / "private.txt").write_text("private", encoding="utf-8")
    (tmp_path / "firm").mkdir()
    with pytest.raises(CalcError, match=message):
        made(templates=extend(tmp_path / "firm", "{% block style %}" + code + "\n{% endblock %}"))


def test_a_very_long_title_is_cut_short_only_in_the_header():
    title = "Reservoir " * 30 + "end"
    first, second, *_ = page_texts(pdf.render(replace(sample_document(), title=title), Options()).content)
    assert squeezed(title) in first and "Reservoir..." in second
