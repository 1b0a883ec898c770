"""A report with every kind of block and inline, for the tests of each format."""

import math

from calcspec.exhibits import Axis, Curve, Drawing, Panel
from calcspec.formula.parser import parse_formula
from calcspec.prose import Prose
from calcspec.render.document import (
    Document,
    EquationBlock,
    ExplainedSymbol,
    FigureBlock,
    Heading,
    Link,
    Maths,
    Paragraph,
    StepBlock,
    Strong,
    Symbol,
    TableBlock,
    VerdictText,
    Where,
)
from calcspec.render.maths.boxes import Named, Words
from calcspec.render.maths.breaking import arrange
from calcspec.render.maths.layout import typeset
from calcspec.render.maths.symbols import quantity_box, symbol_box
from calcspec.units import parse_unit
from calcspec.words import report_words

HOSTILE = r"""& % $ # _ { } \ ~ ^ < > | * {{ 7*7 }} \input{x} <b>b</b> [a](b) `c` $x$ -- "q" @r &amp; =1+1"""
ODD = "ǅ Ж ŉ ☃ ① ㈱ ｱ ℃ ∠ ± µ ¥ “q” — ⁴ ₂ 𠮷 e\u0301 \u200b\x07"
FINGERPRINT = "3f9a1c07be52"

_THIRTY = " + ".join(f"c{i}*N{i}" for i in range(1, 31))
_TWELVE = " + ".join(f"c{i}*N{i}" for i in range(1, 13))
LONG_FORMULAS = (
    _THIRTY,
    f"sqrt(({_THIRTY})/(2*G*({_TWELVE})))",
    f"if(a < b and b <= c, {_TWELVE} + {_TWELVE}, if(soil == 'clay', 0, 1/2))",
    "[" + ", ".join(f"{1000.5 * i}" for i in range(30)) + "]",
    f"sum(({_TWELVE} + {_TWELVE})/i^2 for i in 1..inf)",
)
NOTATIONS = (
    "1/2*g*H^2 - (a + b)/(c*d)*tan(45[deg] - phi/2)^2 + abs(x)^(1/3)*exp(-beta*z)",
    "sum(sum(A[i, j]*x[j] for j in 1..n if j != i) for i in 1..n) + max(Q[i] for i in 1..n)",
    "integral(u(z)^2 for z in 0..h) + diff(u(z), z, 2) + floor(a/b) + ceil(log10(幅))",
    "transpose([[a, b], [c, d]]) @ [1, 2] + conj(Kv)*(1 + 2j*h) + 2.5e7[kN/m^2]*3[%]",
    "if(given(Hs) and not rigid, min(Hs, 2*H), if(a >= b or true, pi, inf))",
)


def formula_box(text, lang="en"):
    node = parse_formula(text, functions=("u",))
    return typeset(node, lambda name: Named(symbol_box(name), name), lang)


def sample_drawing():
    depths = [0.25 * i for i in range(21)]
    curves = [
        Curve([0.004 * math.cos(z / 4) for z in depths], depths, Prose("Ground", "地盤"), "u_g"),
        Curve(
            [0.003 * math.cos(z / 5) for z in depths], depths, Prose("Wall $x$", "側壁 $x$"), "u", "dashed"
        ),
    ]
    across = Axis(Prose("Movement", "水平変位"), "u", "mm")
    down = Axis(Prose("Depth", "深さ"), "z", "m", reverse=True)
    return Drawing(Prose("Wall movement", "側壁の変位"), [Panel(curves, across, down)])


def sample_document(lang="en"):
    def say(en, ja):
        return Prose(en, ja).text(lang)

    results = TableBlock(
        (
            (say("Result", "項目"),),
            (say("Symbol", "記号"),),
            (say("Value", "値"),),
            (say("Verdict", "判定"),),
        ),
        (
            ((say("Spring", "ばね定数"),), (_symbol("Ku"),), ("41,752 kN/m/m",), (VerdictText("OK", True),)),
            (
                (Link(say("Shear", "せん断"), "step-kw"),),
                (_symbol("tau"),),
                ("−0.45",),
                (VerdictText("NG", False),),
            ),
        ),
        "lcrc",
    )
    summary = (
        Paragraph((Strong(say("Overall verdict: ", "総合判定：")), VerdictText("NG", False))),
        results,
        Paragraph((say("The wall is thinner than the method allows.", "壁厚が適用範囲外です。"),), "warning"),
    )
    body = (
        Heading(1, "1", say("Design conditions", "設計条件"), "conditions"),
        Paragraph((HOSTILE,), anchor="hostile"),
        Paragraph(
            ("1. ", say("See ", "参照："), Link("[1]", "source-1"), " ", _symbol("f'_c"), " ≤ 24 N/mm², γ")
        ),
        StepBlock("inputs", "step-inputs", "1.1", say("Inputs", "入力値"), (), (_long_table(say),), "d0"),
        Heading(1, "2", say("Calculation", "計算"), "calculation"),
        Heading(2, "2.1", say("Springs", "ばね定数"), "springs"),
        _spring_step(say, lang),
        Heading(2, "2.2", HOSTILE, "hostile-heading"),
        Heading(3, "2.2.1", say("Long formulas", "長い式"), "long"),
        _formula_step("long", "2.2.2", HOSTILE, LONG_FORMULAS, 2, lang),
        _formula_step("notations", "2.2.3", say("Notations", "記法"), NOTATIONS, 7, lang),
        EquationBlock(arrange(None, [formula_box("sigma_c <= sigma_ca", lang)])),
        EquationBlock(arrange(symbol_box("s"), [Words(HOSTILE)])),
        _wide_table(say),
        FigureBlock(sample_drawing(), say("Figure 1. Wall movement", "図-1 側壁の変位"), "figure-1"),
        Heading(1, "", say("References", "参考文献"), "references"),
        Paragraph(("[1] 日本道路協会：道路橋示方書・同解説 Ⅳ 下部構造編, 2017",), anchor="source-1"),
    )
    return Document(
        lang=lang,
        title=say("Springs of a reservoir", "配水池のばね定数"),
        subtitle=say("Design calculation", "設計計算書"),
        title_block=(
            (say("Project", "業務名"), "髙田配水池 Müller & Søn"),
            (say("Revision", "版"), HOSTILE),
            (say("Checked by", "照査"), ""),
        ),
        fingerprint=FINGERPRINT,
        summary=summary,
        body=body,
        words=report_words(lang),
        symbols={
            "G": Symbol(say("shear modulus", "せん断弾性係数"), "10,416,667 kN/m²", "inputs", "input-1", ()),
            "Kw": Symbol(say("shear spring", "せん断ばね"), "8,453,237 kN/m", "Kw", "step-kw", ("G",)),
        },
        results=("Kw",),
    )


def awkward_blocks():
    """Rare characters, and words and formulas too long for their places."""
    address = "https://example.org/" + "Wide0" * 30
    long_maths = Maths(formula_box(LONG_FORMULAS[1]))
    return (
        Heading(1, "9", f"{ODD} {address}", "odd"),
        Paragraph((ODD, address, long_maths, "配水池" * 40)),
        TableBlock((("[a]",), ("*",), (address,)), ((("[b]",), (long_maths,), ("配水池" * 40,)),) * 2, "lcr"),
        Where("where", (ExplainedSymbol(symbol_box("W" * 100), (address,), address),)),
    )


def bare_document(*blocks, lang="en", title="Title"):
    return Document(lang, title, "", (), FINGERPRINT, (), blocks, report_words(lang))


def _symbol(name):
    return Maths(Named(symbol_box(name), name))


def _spring_step(say, lang):
    sides = [
        formula_box("2*G*Aw/h", lang),
        formula_box("2*10416667*1.41/3.475", lang),
        quantity_box("8,453,237", parse_unit("kN/m")),
    ]
    terms = (
        ExplainedSymbol(
            Named(symbol_box("G"), "G"),
            (say("shear modulus, from ", "せん断弾性係数 "), Link("1.1", "input-1")),
            "10,416,667 kN/m²",
        ),
        ExplainedSymbol(
            Named(symbol_box("Aw"), "Aw"), (say("section of one wall", "壁 1 枚の断面積"),), "1.41 m²"
        ),
        ExplainedSymbol(Named(symbol_box("h"), "h"), (HOSTILE,), "3.475 m"),
    )
    blocks = (
        EquationBlock(arrange(Named(symbol_box("Kw"), "Kw"), sides), "(1)"),
        Paragraph((say("Since ", "条件："), Maths(formula_box("abs(h/tw) < 20", lang)), "."), "remark"),
        Where(say("where", "ここに、"), terms),
    )
    source = (Link("[1]", "source-1"), say(" table 2", " 表-2"))
    return StepBlock(
        "Kw", "step-kw", "2.1.1", say("Shear spring of the walls", "壁のせん断ばね"), source, blocks, "d1"
    )


def _formula_step(name, number, title, formulas, first, lang):
    blocks = tuple(
        EquationBlock(arrange(symbol_box(f"y{count}"), [formula_box(text, lang)]), f"({count})")
        for count, text in enumerate(formulas, first)
    )
    return StepBlock(name, f"step-{name}", number, title, (), blocks, f"digest-{name}")


def _long_table(say):
    head = (
        (say("Meaning", "項目"),),
        (say("Symbol", "記号"),),
        (say("Value", "値"),),
        (say("Source", "出典"),),
    )
    rows = tuple(
        (
            (say(f"Thickness of layer {i}", f"第 {i} 層の層厚"),),
            (_symbol(f"d{i}"),),
            (f"{i * 125:,} mm",),
            (HOSTILE,) if i == 2 else (),
        )
        for i in range(1, 61)
    )
    anchors = tuple(f"input-{i}" for i in range(1, 61))
    return TableBlock(head, rows, "lcrl", say("Table 1. Inputs", "表-1 入力値"), anchors)


def _wide_table(say):
    head = ((say("Floor", "階"),), *((_symbol(f"Q{j}"), " (kN)") for j in range(1, 15)))
    rows = tuple(((str(i),), *((f"{-123456.7 * i * j:,.1f}",) for j in range(1, 15))) for i in range(1, 5))
    return TableBlock(head, rows, "c" + "r" * 14, say("Table 2. By floor", "表-2 各階の値"))
