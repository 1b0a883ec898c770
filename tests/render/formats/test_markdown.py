import re
import subprocess
import sys
from dataclasses import replace
from html import unescape

import pytest
from hypothesis import given
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from calcspec.render.document import Heading, Link, Maths, Paragraph, Strong, TableBlock
from calcspec.render.formats import Options, markdown
from calcspec.render.maths.symbols import quantity_box
from calcspec.units import parse_unit
from support.documents import FINGERPRINT, HOSTILE, formula_box, sample_document
from support.katex import formulas_in, katex_faults

READER = MarkdownIt("commonmark").enable(["table", "strikethrough"])
BARE = replace(sample_document(), summary=(), body=(), title_block=(), subtitle="")


def written(*blocks):
    return markdown.render(replace(BARE, summary=blocks), Options()).content.decode()


def displayed(source, tag):
    """The text of each such element. Any markup in it but our own anchors, links and spans stays."""
    found = re.findall(rf"<{tag}(?: [^>]*)?>(.*?)</{tag}>", READER.render(source), re.DOTALL)
    return [unescape(re.sub(r'<a (id="|href="#)[\w-]+">|</a>|</?span>', "", text)) for text in found]


@pytest.fixture(scope="module")
def sample():
    return markdown.render(sample_document(), Options(stem="my calc"))


@given(
    st.lists(st.sampled_from([*"\\`*_[]()<>!#|$~&;:-+=.1 a幅", "amp", "http", "---", "1. "]), min_size=1).map(
        "".join
    )
)
def test_any_text_displays_literally_everywhere(text):
    text = text.strip() or "a"
    source = written(
        Heading(1, "", text, "h"),
        Paragraph((text,)),
        Paragraph((text, Link(text, "h"), text)),
        TableBlock((("head",),), (((text,),),), "l"),
    )
    assert displayed(source, "h2") == displayed(source, "td") == [text]
    assert displayed(source, "p") == [text, text * 3]


def test_hostile_text_and_every_row_survive(sample):
    source = sample.content.decode()
    assert HOSTILE in displayed(source, "p") and HOSTILE in displayed(source, "td")
    assert len(displayed(source, "tr")) == 3 + 61 + 5
    assert FINGERPRINT in source


def test_every_link_has_its_anchor(sample):
    source = sample.content.decode()
    assert set(re.findall(r"\]\(#([\w-]+)\)", source)) == set(re.findall(r'<a id="([\w-]+)"', source))


def test_markdown_finds_nothing_to_act_on_between_dollar_signs(sample):
    """GitHub reads the text as Markdown first, and only then looks for mathematics."""
    source = sample.content.decode()
    blocks = re.findall(r"^\$\$\n.*?\n\$\$$", source, re.DOTALL | re.MULTILINE)
    assert len(blocks) > 8
    assert set(blocks) <= set(displayed(source, "p"))


def test_inline_mathematics_is_safe_in_a_cell_and_beside_japanese():
    cell = ("幅", Maths(formula_box("abs(conj(Kw)) < Kw")), "は", Strong("良。"), "い")
    assert displayed(written(TableBlock(((),), ((cell,),), "l")), "td") == [
        r"幅 $\left\vert\bar{K}_ {w}\right\vert \lt K_{w}$ は <strong>良。</strong> い"
    ]


def test_a_search_finds_values_as_they_print(sample):
    assert "8,453,237 kN/m" in sample.content.decode()
    assert "\n41,752 kN/m²\n" in written(Paragraph((Maths(quantity_box("41,752", parse_unit("kN/m2"))),)))


def test_figures_are_side_files_or_else_embedded(sample):
    assert sample.attachments["my calc-figures/figure-1.png"].startswith(b"\x89PNG")
    assert "(my%20calc-figures/figure-1.png)" in sample.content.decode()
    alone = markdown.render(sample_document(), Options())
    assert b"(data:image/png;base64," in alone.content and not alone.attachments


def test_the_format_imports_no_heavy_library():
    code = f"import sys; sys.path[:0] = {sys.path!a}; import {markdown.__name__}; print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert not {"numpy", "matplotlib", "sympy", "fontTools"} & set(modules.split())


def test_katex_reads_every_formula_of_the_sample(sample):
    formulas = formulas_in(sample.content.decode())
    assert len(formulas) > 20 and katex_faults(formulas) == []
    assert katex_faults([(r"\frac{1}", True)]) != []
