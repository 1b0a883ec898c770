"""What is printed is what was computed."""

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from lxml import etree

from calcspec.formula import tree
from calcspec.formula.parser import parse_formula
from calcspec.render.maths.breaking import broken
from calcspec.render.maths.latex import latex
from calcspec.render.maths.layout import typeset
from calcspec.render.maths.omml import omml
from calcspec.render.maths.symbols import symbol_box
from calcspec.render.maths.widths import width
from support.formulas import VALUES, formulas, value_of
from support.tex_reader import read_tex
from support.word_files import NAMESPACES, as_tex

BY_SYMBOL = {{"Kw": "K_w", "alpha": r"\alpha"}.get(name, name): value for name, value in VALUES.items()}


def substituted(node):
    if isinstance(node, tree.Name) and node.name in VALUES:
        value = VALUES[node.name]
        return tree.Number({"Kw": "3,100e-3", "alpha": "-8e-1"}.get(node.name, str(value)), value)
    return tree.rebuild(node, substituted)


def well_conditioned_value(node):
    """A reader may round differently, which a formula such as 1/sin(pi) would magnify."""
    value = value_of(node)
    nudged = value_of(node, {name: size * (1 + 1e-13) for name, size in VALUES.items()})
    assume(value is not None and nudged == pytest.approx(value, rel=1e-9) and abs(value) < 1e12)
    return pytest.approx(value, rel=1e-7, abs=1e-9)


@settings(max_examples=250)
@given(formulas(), st.booleans())
def test_a_formula_and_its_substitution_read_back_as_computed(text, web):
    node = parse_formula(text)
    expected = well_conditioned_value(node)
    assert read_tex(latex(typeset(node, symbol_box, "en"), web, display=True), BY_SYMBOL) == expected
    assert read_tex(latex(typeset(substituted(node), symbol_box, "en"), web, display=True), {}) == expected


@settings(max_examples=200)
@given(formulas())
def test_a_word_equation_reads_back_as_computed(text):
    def in_word(node):
        prefixes = " ".join(f'xmlns:{prefix}="{name}"' for prefix, name in NAMESPACES.items())
        return as_tex(etree.fromstring(f"<p {prefixes}>{omml(typeset(node, symbol_box, 'en'))}</p>"))

    node = parse_formula(text)
    expected = well_conditioned_value(node)
    assert read_tex(in_word(node), BY_SYMBOL) == expected
    assert read_tex(in_word(substituted(node)), {}) == expected


@settings(max_examples=120)
@given(formulas(branches=False, max_leaves=20).filter(lambda text: "abs" not in text), st.integers(12, 20))
def test_a_broken_formula_fits_and_reads_back_as_computed(text, room):
    node = substituted(parse_formula(text))
    expected = well_conditioned_value(parse_formula(text))
    lines = broken(typeset(node, symbol_box, "en"), room)
    assert max(map(width, lines)) <= room
    assert read_tex(" ".join(map(latex, lines)), {}) == expected
