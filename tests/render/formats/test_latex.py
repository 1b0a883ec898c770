from dataclasses import replace

import pypdf
import pytest

from calcspec.render.formats import Options, latex
from support.documents import FINGERPRINT, HOSTILE, awkward_blocks, bare_document, sample_document
from support.tex import compile_tex, write_output


def compiled(document, folder, stem="", passes=1):
    return compile_tex(write_output(latex.render(document, Options(stem=stem)), folder / "calc.tex"), passes)


@pytest.mark.parametrize(("lang", "stem", "passes"), [("en", "", 2), ("ja", "計算 100%", 1)])
def test_the_sample_compiles_cleanly(lang, stem, passes, tmp_path):
    document = sample_document(lang)
    result = compiled(replace(document, body=document.body + awkward_blocks()), tmp_path, stem, passes)
    assert result.overfull == []
    assert set(result.missing_glyphs) <= {"U+20BB7"}
    text = "".join(result.text().split())
    assert "".join(HOSTILE.split()) in text.replace("ˆ", "^").replace("˜", "~")
    assert "髙田配水池" in text and "-6,913,575.2" in text
    pdf = pypdf.PdfReader(result.pdf)
    assert [round(size) for size in pdf.pages[0].mediabox[2:]] == [595, 842]
    assert text.count(FINGERPRINT) == len(pdf.pages) + 1
    assert pdf.metadata.title == document.title
    assert pdf.outline[2][1].title == f"2.2 {HOSTILE}"
    if passes > 1:
        assert f"page2of{len(pdf.pages)}" in text


def test_a_character_that_no_font_has_is_named():
    document = replace(sample_document(), title="Wall \U00013000", body=())
    (warning,) = latex.render(document, Options()).warnings
    assert "U+13000" in warning.message


def test_luatex_gives_words_in_a_formula_the_size_that_amsmath_gives(tmp_path):
    places = ("W", "x^{W^W}", r"\frac{W}{\frac{W}{W}}", r"\sqrt[W]{W}", r"\tfrac{W}{W} W", r"\binom{W}{W}")
    formulas = [f"${style} {each}$" for each in places for style in ("", r"\displaystyle")]
    checks = "".join(
        rf"\sbox0{{{each}}}\sbox2{{\let\text@\usual@text {each}}}\ifdim\wd0=\wd2 \else\errmessage{{differs}}\fi"
        for each in (formula.replace("W", r"\text{words}") for formula in formulas)
    )
    head, _ = latex.render(bare_document(), Options()).content.decode().split(r"\begin{document}")
    source = (
        head.replace("= pdflatex", "= lualatex")
        + rf"\begin{{document}}\makeatletter{checks} same\end{{document}}"
    )
    (tmp_path / "sizes.tex").write_text(source, encoding="utf-8")
    assert "same" in compile_tex(tmp_path / "sizes.tex").text()


def test_faults_are_found(tmp_path):
    path = tmp_path / "bad.tex"
    path.write_text(
        r"\documentclass{article}\begin{document}\hbox to 1pt{wide}\char200\end{document}", encoding="utf-8"
    )
    result = compile_tex(path)
    assert len(result.overfull) == len(result.missing_glyphs) == 1
