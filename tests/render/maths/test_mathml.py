from xml.etree import ElementTree

import pytest

from calcspec.formula.parser import parse_formula
from calcspec.render.maths.boxes import BoxRow, Digits, Letters, Named, Sign, Words
from calcspec.render.maths.layout import typeset
from calcspec.render.maths.mathml import mathml
from calcspec.render.maths.symbols import quantity_box, symbol_box
from calcspec.units import parse_unit
from support.documents import HOSTILE, LONG_FORMULAS, NOTATIONS, formula_box

SHAPES = {
    "mfrac": "{{{}}}/{{{}}}",
    "msub": "{}_{{{}}}",
    "munder": "{}_{{{}}}",
    "msup": "{}^{{{}}}",
    "mover": "{}^{{{}}}",
    "msubsup": "{}_{{{}}}^{{{}}}",
    "munderover": "{}_{{{}}}^{{{}}}",
    "msqrt": "√{{{}}}",
    "mspace": " ",
}


def reading(box):
    """What the MathML says, with braces for its invisible grouping."""

    def read(element):
        parts = [read(child) for child in element]
        if shape := SHAPES.get(element.tag):
            assert len(parts) == shape.count("{}")
            return shape.format(*parts)
        return (element.text or "") + "".join(parts)

    return read(ElementTree.fromstring(mathml(box))).replace("\N{NO-BREAK SPACE}", " ")


def without_products(text):
    return text.replace("·", "").replace("×", "")


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("k*(a^2 + b)", "k(a^{2}+b)"),
        ("a - (a + b)", "a−(a+b)"),
        ("((1/(2*a) + 1)*3 + 1)*4", "(({1}/{2a}+1)3+1)4"),
        ("1/2*g*H^2", "{1}/{2}gH^{2}"),
        ("b*h/b", "{bh}/{b}"),
        ("c*Nc + q*Nq", "cN_{c}+qN_{q}"),
        ("r^0.666", "r^{0.666}"),
        ("sqrt(a + b) < abs(c)", "√{a+b}<|c|"),
        ("sum(x[i] for i in 1..n)", "∑_{i=1}^{n}x_{i}"),
    ],
)
def test_a_formula_reads_as_written(formula, expected):
    assert without_products(reading(formula_box(formula))) == expected


@pytest.mark.parametrize(
    ("formula", "number", "unit", "expected"),
    [
        ("x^2", "-4", None, "(−4)^{2}"),
        ("5 - x", "-4", None, "5−(−4)"),
        ("x^2", "3", "m", "(3 m)^{2}"),
        ("x^2", "2.5e7", None, "(2.5×10^{7})^{2}"),
    ],
)
def test_a_substituted_value_keeps_its_brackets(formula, number, unit, expected):
    value = quantity_box(number, unit and parse_unit(unit))
    assert reading(typeset(parse_formula(formula), lambda name: value, "en")) == expected


@pytest.mark.parametrize(
    ("name", "expected"),
    [("M_pl_Rd", "M_{pl,Rd}"), ("sigma_ca", "σ_{ca}"), ("幅", "幅"), ("f'_c", "f_{c}^{′}")],
)
def test_symbols(name, expected):
    assert reading(symbol_box(name)) == expected


@pytest.mark.parametrize("formula", [*NOTATIONS, *LONG_FORMULAS], ids=lambda formula: formula[:12])
def test_every_notation_is_mathml_core(formula):
    box = formula_box(formula)
    tags = {element.tag for element in ElementTree.fromstring(mathml(box, display=True)).iter()}
    assert tags <= {*SHAPES, "math", "mrow", "mi", "mn", "mo", "mtext", "mtable", "mtr", "mtd"}
    assert reading(box)


@pytest.mark.parametrize("kind", [Words, Letters, Digits, Sign])
def test_text_stays_text(kind):
    assert reading(kind(HOSTILE)) == HOSTILE


def test_every_letter_of_a_variable_is_italic_and_none_of_a_word():
    assert mathml(Letters("EI")) == "<math><mrow><mi>E</mi><mi>I</mi></mrow></math>"
    assert mathml(Letters("e", upright=True)) == '<math><mi mathvariant="normal">e</mi></math>'


def test_only_known_names_become_links():
    box = BoxRow((Named(Letters("a"), HOSTILE), Named(Letters("b"), "b")))
    links = ElementTree.fromstring(mathml(box, linked={HOSTILE})).findall(".//*[@data-symbol]")
    assert [link.get("data-symbol") for link in links] == [HOSTILE]
