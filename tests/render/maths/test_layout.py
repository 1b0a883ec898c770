import pytest

from calcspec.formula import tree
from calcspec.formula.parser import parse_formula
from calcspec.render.maths.boxes import Named
from calcspec.render.maths.breaking import LINE_WIDTH, arrange
from calcspec.render.maths.latex import latex
from calcspec.render.maths.layout import typeset
from calcspec.render.maths.plain import plain
from calcspec.render.maths.precedence import Precedence, precedence
from calcspec.render.maths.symbols import distinct_symbols, number_box, symbol_box, unit_box
from calcspec.render.maths.widths import width
from calcspec.units import parse_unit
from support.documents import LONG_FORMULAS, formula_box

THIRTY = LONG_FORMULAS[0]


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("tw", "t_{w}"),
        ("M_pl_Rd", r"M_{\mathrm{pl}, \mathrm{Rd}}"),
        ("sigma_ca", r"\sigma_{\mathrm{ca}}"),
        (r"\sigma_{ca}", r"\sigma_{\mathrm{ca}}"),
        ("Mcal", r"M_{\mathrm{cal}}"),
        ("cpi", r"c_{\mathrm{pi}}"),
        ("c_pi", r"c_{\mathrm{pi}}"),
        (r"c_\pi", r"c_{\pi}"),
        ("Qxi", r"Q_{\mathrm{xi}}"),
        ("Vnu", r"V_{\mathrm{nu}}"),
        ("C_mu", r"C_{\mu}"),
        ("Ksg1", r"K_{\mathrm{sg}1}"),
        ("k_{sg,1}", r"k_{\mathrm{sg}, 1}"),
        ("幅", r"\text{幅}"),
        ("f'_c", r"f_{c}^{\prime}"),
        ("Delta_u", r"\Delta_{u}"),
        ("DeltaT", r"\Delta T"),
        ("phi0", r"\varphi_{0}"),
        (r"\bar{x}", r"\bar{x}"),
        ("K^*", r"K^{\ast}"),
        ("EI", r"\mathit{EI}"),
        ("span", r"\mathit{span}"),
        ("pile", r"\mathit{pile}"),
        ("Area", r"\mathit{Area}"),
        ("lambda_", r"\text{lambda\_}"),
        (r"\input{x}", r"\text{\textbackslash{}input\{x\}}"),
        ("x_{", r"\text{x\_\{}"),
    ],
)
def test_symbols(text, printed):
    assert latex(symbol_box(text)) == printed


def test_names_that_would_look_alike_are_told_apart():
    symbols = distinct_symbols(["Kw", "K_w", "gamma", "γ", "tw"])
    printed = {name: plain(box) for name, box in symbols.items()}
    assert printed == {"Kw": "Kw", "K_w": "K_w", "gamma": "gamma", "γ": "γ", "tw": "t_w"}


@pytest.mark.parametrize("unit", ["kN/m/m", "kN/m²", "kN·m", "1/s", "m^(1/2)", "°", "%"])
def test_units_print_as_written(unit):
    assert plain(unit_box(parse_unit(unit))) == unit


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("0.30", "0.30"),
        ("2.5e7", "2.5×10⁷"),
        ("1E-04", "1×10⁻⁴"),
        ("-10,416,667", "−10,416,667"),
        ("2j", "2i"),
    ],
)
def test_numbers(text, printed):
    assert plain(number_box(text)) == printed


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("k*(a^2 + b)", "k·(a² + b)"),
        ("a - (a + b)", "a − (a + b)"),
        ("((1/(2*a) + 1)*3 + 1)*4", "((1/(2·a) + 1)·3 + 1)·4"),
        ("1/2*g*H^2", "(1/2)·g·H²"),
        ("b*h/b", "b·h/b"),
        ("c*Nc + q*Nq", "c·N_c + q·N_q"),
        ("r^0.666", "r^(0.666)"),
        ("2*3*x", "2 × 3·x"),
        ("2*(1 + 0.2)", "2 × (1 + 0.2)"),
        ("0.3[m]*b", "0.3 m × b"),
        ("a/b/c", "(a/b)/c"),
        ("a/(b/c)", "a/(b/c)"),
        ("-a^2 - -b", "−a² − (−b)"),
        ("2^3^2", "2^(3²)"),
        ("Kw[i + 1]^2", "K_{w,i+1}²"),
        ("A[i, j] + x[1..n]", "A_{i,j} + x_{1…n}"),
        ("sum(x[i] + 1 for i in 1..n)*2", "(∑_{i=1}^n (x_i + 1))·2"),
        ("integral(u(z) for z in 0..h)", "∫_0^h u(z) dz"),
        ("tan(45[deg] - phi/2)^2", "tan²(45° − φ/2)"),
        ("sin(x)^-1", "(sin(x))⁻¹"),
        ("exp(-x)^2", "(e^(−x))²"),
        ("solve(A, b)", "A⁻¹·b"),
        ("floor(x) + floor(x, 0.5)", "⌊x⌋ + floor(x, 0.5)"),
        ("a < b or c and not d", "a < b or (c and (not d))"),
        ("if(a <= b, 1, if(given(c), 2, 3))", "{1 if a ≤ b; 2 if c is given; 3 otherwise}"),
    ],
)
def test_formulas_print_as_written(text, printed):
    assert plain(formula_box(text)) == printed


def test_a_bar_takes_the_place_of_one_pair_of_brackets():
    assert latex(formula_box("(a + b)/((c))")) == r"\frac{a + b}{(c)}"
    assert latex(formula_box("1/2*g*H^2")) == r"\frac{1}{2} \cdot g \cdot H^{2}"


@pytest.mark.parametrize(
    ("text", "number", "unit", "printed"),
    [
        ("x^2", "-4", "", "(−4)²"),
        ("5 - x", "-4", "", "5 − (−4)"),
        ("5 - x*2", "-4", "", "5 − (−4) × 2"),
        ("-x", "-4", "", "−(−4)"),
        ("x^2", "3", "m", "(3 m)²"),
        ("x^2", "30", "deg", "(30°)²"),
        ("x^2", "2.5e7", "", "(2.5×10⁷)²"),
        ("2^(1/x)", "2.5e7", "", "2^(1/(2.5×10⁷))"),
        ("x/2", "5", "kN/m", "(5 kN/m)/2"),
    ],
)
def test_substituted_numbers_get_their_brackets(text, number, unit, printed):
    def put(node):
        return tree.Number(number, 1, parse_unit(unit)) if node == tree.Name("x") else tree.rebuild(node, put)

    assert plain(typeset(put(parse_formula(text)), symbol_box, "en")) == printed


def test_a_symbol_that_is_an_expression_or_has_a_prime_is_bracketed():
    symbols = {"s": symbol_box("L/h"), "f": symbol_box("f'_c")}
    assert plain(typeset(parse_formula("2*s + f^2"), symbols.get, "en")) == "2·(L/h) + (f′_c)²"


def test_a_loop_variable_hides_a_name():
    box = typeset(parse_formula("sum(n for n in 1..n)"), lambda name: Named(symbol_box("N"), name), "en")
    assert plain(box) == "∑_{n=1}^N n"


def test_japanese():
    assert (
        plain(formula_box("if(a <= b and c >= d, 1, 0)", "ja"))
        == "{1 a ≦ b かつ c ≧ d のとき; 0 それ以外のとき}"
    )


def test_precedence_sees_through_what_does_not_print():
    assert precedence(tree.InUnit(parse_formula("a + b"), parse_unit("m"))) == Precedence.SUM
    assert precedence(tree.Number("-4", -4)) == Precedence.SIGNED


def test_sides_share_a_line_only_if_all_fit():
    short, long = formula_box("a*b"), formula_box(" + ".join(["12345.678"] * 5))
    assert [plain(line.right) for line in arrange(symbol_box("K"), [short, short])] == ["= a·b = a·b"]
    lines = arrange(symbol_box("K"), [short, long, short])
    assert [(bool(line.left), plain(line.right).count("=")) for line in lines] == [(True, 1), (False, 2)]
    assert plain(arrange(symbol_box("K"), [short, long, long])[-1].right).startswith("= 12345.678")
    assert plain(arrange(None, [formula_box("a <= b")])[0].right) == "a ≤ b"


@pytest.mark.parametrize(
    "text",
    [
        *LONG_FORMULAS,
        f"x^({THIRTY}) + x[{THIRTY}] + abs({THIRTY})^2",
        f"sum(i for i in 1..{THIRTY} if i < {THIRTY})",
        f"if({THIRTY} < 1, if(a < b, {THIRTY}, 0), 0)*2",
        f"[[{THIRTY.replace('+', ',')}], [{THIRTY.replace('+', ',')}]]",
        "(" * 45 + THIRTY + ")" * 45,
        f"'{'word ' * 60}' == {'n' * 300} + 0.{'3' * 300}",
    ],
    ids=lambda text: text[:12],
)
def test_anything_can_be_made_to_fit(text):
    for left in (symbol_box("K"), formula_box(THIRTY)):
        lines = arrange(left, [formula_box(text)])
        margin = max(width(line.left) if line.left else 0 for line in lines)
        assert margin + max(width(line.right) for line in lines) <= LINE_WIDTH
