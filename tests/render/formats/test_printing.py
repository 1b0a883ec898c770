"""Brackets, order, signs and digits reach the page of every format as they were typeset."""

import re
from html import unescape

import pytest

from calcspec.formula import tree
from calcspec.formula.parser import parse_formula
from calcspec.limits import FORMULA_DEPTH
from calcspec.render.document import EquationBlock
from calcspec.render.formats import Options, html, latex, markdown, pdf, word
from calcspec.render.maths.breaking import arrange
from calcspec.render.maths.layout import typeset
from calcspec.render.maths.symbols import symbol_box
from calcspec.units import parse_unit
from support.documents import HOSTILE, LONG_FORMULAS, bare_document, formula_box
from support.pdf_files import page_texts, squeezed
from support.tex import compile_tex
from support.word_files import part, select, text_of

NUMBERS = {
    "negative": tree.Number("-4", -4),
    "length": tree.Number("3", 3, parse_unit("m")),
    "large": tree.Number("2.5e7", 2.5e7),
}
# A formula, and its characters in reading order: a numerator before its denominator, a script after its base.
ROWS = {
    "k*(a^2 + b)": "k·(a2+b)",
    "a - (a + b)": "a−(a+b)",
    "((1/(2*a) + 1)*3 + 1)*4": "((12·a+1)·3+1)·4",
    "negative^2": "(−4)2",
    "5 - negative": "5−(−4)",
    "length^2": "(3m)2",
    "large^2": "(2.5×107)2",
    "1/2*g*H^2": "12·g·H2",
    "b*h/b": "b·hb",
    "c*Nc + q*Nq": "c·Nc+q·Nq",
    "r^0.666": "r0.666",
    "1000.0004 - 1000": "1000.0004−1000",
    "M_pl_Rd + sigma_ca + Mcal + 幅": "Mpl,Rd+σca+Mcal+幅",
}


def put(node):
    return NUMBERS.get(node.name, node) if isinstance(node, tree.Name) else tree.rebuild(node, put)


def drawn(content):
    return "".join(page_texts(content)).replace("⋅", "·")


def in_pdf(document, folder):
    return drawn(pdf.render(document, Options()).content)


def in_latex(document, folder):
    # TeX's enlarged brackets carry no text that could be read back.
    source = re.sub(rb"\\(left|right)(?=[()])", b"", latex.render(document, Options()).content)
    (folder / "calc.tex").write_bytes(source)
    return drawn(compile_tex(folder / "calc.tex").pdf.read_bytes())


def in_word(document, folder):
    body = part(word.render(document, Options()).content)
    for fence in select(body, "//m:d"):
        opening, closing = select(fence, "m:dPr/*/@m:val")
        texts = select(fence, ".//m:t")
        texts[0].text = opening + texts[0].text
        texts[-1].text += closing
    return squeezed(text_of(body))


def in_html(document, folder):
    return squeezed(unescape(re.sub("<[^>]*>", "", html.fragment(document)))).replace("⋅", "·")


def in_markdown(document, folder):
    source = markdown.render(document, Options()).content.decode()
    source = re.sub(r"\\(left|right|frac|mathrm|text|thinspace|displaystyle)|[{}^_]", "", source)
    for command, sign in {r"\cdot": "·", r"\times": "×", r"\sigma": "σ", "-": "−"}.items():
        source = source.replace(command, sign)
    return squeezed(source)


@pytest.mark.parametrize("read", [in_pdf, in_word, in_html, in_markdown, in_latex])
def test_formulas_print_as_written(read, tmp_path):
    boxes = (typeset(put(parse_formula(text)), symbol_box, "en") for text in ROWS)
    text = read(bare_document(*(EquationBlock(arrange(symbol_box("y"), [box])) for box in boxes)), tmp_path)
    assert [row for row in ROWS.values() if f"y={row}" not in text] == [], text


@pytest.mark.parametrize("read", [in_pdf, in_word, in_html])
def test_a_broken_formula_loses_nothing(read, tmp_path):
    thirty, twelve = ("+".join(f"c{i}·N{i}" for i in range(1, count + 1)) for count in (30, 12))
    lines = arrange(symbol_box("y"), [formula_box(text) for text in LONG_FORMULAS[:2]])
    assert f"y={thirty}=(({thirty})/(2·G·({twelve})))1/2" in read(
        bare_document(EquationBlock(lines)), tmp_path
    )


@pytest.mark.parametrize("read", [in_pdf, in_word, in_html])
def test_a_title_prints_literally(read, tmp_path):
    assert squeezed(HOSTILE) in read(bare_document(title=HOSTILE), tmp_path)


@pytest.mark.parametrize("read", [in_pdf, in_word, in_html, in_markdown])
def test_the_deepest_formula_can_be_printed(read, tmp_path):
    depth = FORMULA_DEPTH // 2 - 1
    texts = [opening * depth + "7" + ")" * depth for opening in ("1/(1 + ", "sqrt(", "x^(", "abs(")]
    texts.append("(" * 2 * depth + "7" + ")" * 2 * depth)
    document = bare_document(*(EquationBlock(arrange(None, [formula_box(text)])) for text in texts))
    assert read(document, tmp_path).count("7") >= read(bare_document(), tmp_path).count("7") + len(texts)
