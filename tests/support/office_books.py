"""Calculations as offices lay them out. Each book notes which value of the method each of its figures stands for."""

from typing import NamedTuple

import openpyxl
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from calcspec.evaluate.addresses import locate


class Of(NamedTuple):
    """A cell that holds a value of the calculation. With `text` it is typed into that template."""

    name: str
    decimals: int = 2
    scale: float = 1
    suffix: str = ""
    text: str = ""


class Heading(str):
    __slots__ = ()


def sub(letter, subscript):
    return CellRichText(letter, TextBlock(InlineFont(vertAlign="subscript"), subscript))


def write_book(path, trace, sheets, width=1, merges=True):
    """Returns the name for each cell. With a `width`, each takes that many columns, as on squared paper."""
    book, names = openpyxl.Workbook(), {}
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_format.defaultColWidth = 15 / width
        for number, row in enumerate(rows, 1):
            for column, content in (
                (1 + at * width, each) for at, each in enumerate(row) if each is not None
            ):
                cell = sheet.cell(number, column)
                if isinstance(content, Of):
                    address = locate(trace, content.name)
                    value = address.unit_in(trace).from_si(address.value_in(trace)) * content.scale
                    cell.value = (
                        content.text.format(f"{value:,.{content.decimals}f}") if content.text else value
                    )
                    cell.number_format = f"{0:.{content.decimals}f}" + f'" {content.suffix}"' * bool(
                        content.suffix
                    )
                    names[f"{title}!{cell.coordinate}"] = address
                else:
                    cell.value, cell.font = content, Font(bold=isinstance(content, Heading))
                    cell.data_type = "s" if content == "=" else cell.data_type
                if width > 1 and merges:
                    sheet.merge_cells(None, number, column, number, column + width - 1)
    book.save(path)
    return names


def stability(suffix):
    horizontal = [["水平力", "ΣＨ", "＝", Of("H_E"), "kN"]] if suffix else []
    return [
        ["すべり角", "ω", "＝", Of("omega_E" if suffix else "omega_v", 1), "°"],
        ["くさび重量", "Ｗ", "＝", Of("W_E" if suffix else "W_v"), "kN"],
        ["主働土圧合力", sub("Ｐ", "a"), "＝", Of("Pa" + suffix), "kN"],
        ["鉛直力", "ΣＶ", "＝", Of("V" + suffix), "kN"],
        *horizontal,
        ["つま先回りのモーメント", "ΣＭ", "＝", Of("M" + suffix), "kN・m"],
        ["偏心距離", "ｅ", "＝", "B/2 － ΣM/ΣV"],
        [None, None, "＝", 3.7, "/", 2, "－", 1.6, "＝", Of("e" + suffix, 3), "m", "≦", 0.617, "m", "OK"],
        ["滑動安全率", "Ｆｓ", "＝", Of("Fs" + suffix), "≧", 1.2 if suffix else 1.5, "OK"],
        ["地盤反力度", "ｑmax", "＝", Of("q_max" + suffix, 1), "kN/㎡"],
    ]


WALL = {
    "設計条件": [
        [Heading("逆Ｔ型擁壁の設計計算書")],
        [Heading("１．設計条件")],
        ["擁壁高", "Ｈ", "＝", Of("H", 3), "ｍ"],
        ["底版厚", "ｔ", "＝", Of("t_base", 0, 1000), "mm"],
        ["つま先版の長さ", "Ｂ1", "＝", Of("toe", 3), "ｍ"],
        ["かかと版の長さ", "Ｂ3", "＝", Of("heel", 3), "ｍ"],
        ["根入れ深さ", "ｄ", "＝", 0.8, "ｍ"],
        ["載荷重", "ｑ", "＝", Of("q", 1), "kN/m2"],
        ["裏込め土の単位体積重量", "γ", "＝", Of("gamma", 1), "kN/m3"],
        ["内部摩擦角", "φ", "＝", Of("phi", 0), "度"],
        ["摩擦係数", "μ", "＝", Of("mu", 1)],
        ["設計水平震度", sub("ｋ", "h"), "＝", Of("kh")],
        ["コンクリートの設計基準強度", "σck", "＝", 24, "N/mm2"],
        ["許容曲げ圧縮応力度", "σca", "＝", Of("sigma_ca", 1), "N/mm2"],
        ["鉄筋量", "Ａｓ", "＝", Of("As", 2, 0.01), "cm2/m"],
    ],
    "安定計算": [
        [Heading("２．自重")],
        ["区分", "重量 W", "アーム x", "モーメント W・x"],
        [None, "(kN)", "(m)", "(kN・m)"],
        *([f"{'①②③④'[i - 1]}", Of(f"parts.W[{i}]"), Of(f"parts.x[{i}]", 3), 11.1 * i] for i in range(1, 5)),
        ["合計", Of("W_0"), None, Of("M_x")],
        [],
        [Heading("３．常時の安定")],
        *stability(""),
        [],
        [Heading("４．地震時の安定")],
        *stability("_E"),
    ],
    "断面計算": [
        [Heading("５．竪壁の応力度")],
        ["項目", "記号", "単位", "常時", "地震時"],
        ["曲げモーメント", "M", "kN・m", Of("M_stem"), Of("M_stem_E")],
        ["せん断力", "S", "kN", Of("S_stem"), Of("S_stem_E")],
        ["圧縮応力度", "σc", "N/mm2", Of("sigma_c"), Of("sigma_c_E")],
        ["引張応力度", "σs", "N/mm2", Of("sigma_s", 1), Of("sigma_s_E", 1)],
        ["せん断応力度", "τ", "N/mm2", Of("tau", 3), Of("tau_E", 3)],
    ],
}

SECTION = {
    "Slab": [
        ["Project:", "Pump station", None, "Job no.", 2417, None, "Sheet", 3],
        [Heading("1. Section")],
        ["Strip width", "b", "=", Of("b", 0, suffix="mm")],
        ["Effective depth", "d", "=", Of("d", 0, suffix="mm")],
        ["Clear span", "x", "=", 4.2, "m"],
        ["Tension reinforcement (B16 at 150)", sub("A", "s,prov"), "=", Of("As", 0), "[mm²/m]"],
        ["Modular ratio", "m", "=", Of("n", 0, text="{}")],
        ["Poisson's ratio", "ν", "=", 0.2],
        [Heading("2. Actions")],
        ["Service moment (kNm/m)", "M", "=", Of("M", 1)],
        ["Service shear (kN/m)", "V", "=", Of("V", 1), None, "from the frame analysis"],
        [Heading("3. Stresses")],
        ["Steel ratio", "ρ", "=", "As/(b d)", "=", Of("p", 3, 100, text="{} %")],
        ["Neutral axis factor", "k", "=", Of("k", 3)],
        ["Lever arm factor", "j", "=", "1 - k/3", "=", Of("j", 3)],
        [
            "Concrete stress",
            sub("f", "c"),
            "=",
            "2M/(k j b d²)",
            "=",
            Of("sigma_c", 2),
            "MPa",
            "<",
            8,
            "MPa",
            "OK",
        ],
        ["Steel stress", sub("σ", "s"), "=", Of("sigma_s", 1, text="{} MPa"), "<", "160 MPa", "OK"],
        [Of("tau", 2, text="Shear stress τ = V/(b d) = 40000/(1000 × 200) = {} N/mm² < 0.23 N/mm²  OK")],
        ["Steel required", sub("A", "s,req"), "=", Of("As_req", 0, text="{}"), "mm²"],
    ]
}

_TESTS = (("z", "spt.z", 2), ("N", "spt.N", 0), ("σv", "sigma_v", 1), ("σ'v", "sigma_e", 1), ("N1", "N1", 2))
_TESTS += (("Na", "Na", 2), ("RL", "RL", 3), ("R", "R", 3), ("L", "L", 3), ("FL", "FL", 3))
_UNITS = ("(m)", None, "(kN/m2)", "(kN/m2)", *[None] * 6)
_GROUND = [
    ["地下水位", "hw =", Of("hw", 2), "m", None, "設計水平震度", "khg =", Of("khg", 2)],
    [],
    ["層", "土質", "層厚", "単位体積重量", "細粒分含有率"],
    [None, None, "h (m)", "γt (kN/m3)", "FC (%)"],
    *(
        [i, soil, Of(f"layers.d[{i}]", 1), Of(f"layers.gamma[{i}]", 1), Of(f"layers.FC[{i}]", 0)]
        for i, soil in enumerate(("砂", "粘土", "砂"), 1)
    ),
    [],
]


def _test(row):
    return [Of(f"{name}[{row}]", places) if row != 3 or "." in name else "－" for _, name, places in _TESTS]


LIQUEFACTION = {
    "判定": [
        *_GROUND,
        [Heading("液状化の判定")],
        ["深度", "Ｎ値", "全上載圧", "有効上載圧"],
        [each[0] for each in _TESTS],
        _UNITS,
        *map(_test, range(1, 5)),
        [],
        ["液状化指数", "PL", Of("PL", 1)],
    ]
}
LIQUEFACTION_BY_ROWS = {
    "Sheet1": [
        ["Test", None, 1, 2, 3, 4],
        *(
            [each[0], unit, *cells]
            for each, unit, *cells in zip(_TESTS, _UNITS, *map(_test, range(1, 5)), strict=True)
        ),
    ]
}

PILES = {
    "杭基礎": [
        [Heading("(1) 作用力")],
        ["鉛直力 V0 (kN)", "水平力 H0 (kN)", "モーメント M0 (kN·m)"],
        [Of("V", 1), Of("H", 1), Of("M", 1)],
        [],
        [Heading("(2) 変位")],
        ["Ａxx", "＝", Of("Axx", 0), "kN/m", None, "Ａxα", "＝", Of("Axa", 0), "kN/rad"],
        ["Ａyy", "＝", Of("Ayy", 0), "kN/m", None, "Ａαα", "＝", Of("Aaa", 0), "kN・m/rad"],
        ["水平変位", "δx", "＝", Of("dx", 5, 1e-3), "m"],
        ["鉛直変位", "δy", "＝", Of("dy", 5, 1e-3), "m"],
        ["回転角", "α", "＝", Of("theta", 7), "rad"],
        [],
        [Heading("(3) 杭反力")],
        [None, *(f"{i}列目" for i in range(1, 5))],
        ["xi (m)", *(Of(f"piles.x[{i}]", 1) for i in range(1, 5))],
        ["PNi (kN/本)", *(Of(f"PN[{i}]", 1) for i in range(1, 5))],
        [],
        ["最大押込み力", "PNmax", "＝", Of("PN_max", 1), "kN/本", "≦", "Ra", "＝", Of("R_a", 0), "kN/本"],
        ["杭頭モーメント", "Mt", "＝", Of("Mt", 1), "kN・m"],
    ]
}

SHEAR_FRAME = """
    inputs:
      k: {type: list, unit: kN/m, default: [52000, 41000], about: Storey stiffness}
      cases: {key: name, columns: {name: {type: text}, f: {}}, default: [{name: wind, f: 0.6}, {name: quake, f: 1.3}]}
      floors: {key: name, columns: {name: {type: text}, W: {unit: kN}}, default: [{name: F1, W: 820}, {name: roof, W: 610}]}
      T: {type: matrix, default: [[1, 0.25], [0.5, 1]], about: Coupling factors}
    equations:
      K: {eq: "[[k[1] + k[2], -k[2]], [-k[2], k[2]]]", unit: kN/m, about: Stiffness matrix}
      P: {for: [i in floors, c in cases], eq: "0.2*floors.W[i]*cases.f[c]", unit: kN, about: Lateral load}
      u: {eq: "solve(K, T @ P)", unit: mm, about: Sway}
    results: [u]
"""
MATRICES = {
    "Sway": [
        ["Storey stiffness", "k1", "=", Of("k[1]", 0), "kN/m"],
        [None, "k2", "=", Of("k[2]", 0), "kN/m"],
        [],
        ["Stiffness matrix", "[K]", "=", Of("K[1,1]", 0), Of("K[1,2]", 0), "kN/m"],
        [None, None, None, Of("K[2,1]", 0), Of("K[2,2]", 0)],
        [],
        ["Coupling factors T"],
        [Of("T[1,1]"), Of("T[1,2]")],
        [Of("T[2,1]"), Of("T[2,2]")],
        [],
        ["Lateral load P (kN)"],
        ["Level", "Quake", "Wind"],
        ["Roof", Of("P[2,2]", 1), Of("P[2,1]", 1)],
        ["F1", Of("P[1,2]", 1), Of("P[1,1]", 1)],
        [],
        ["Sway", "u21", "=", Of("u[2,1]"), "mm"],
        [None, "u(2,2)", "=", Of("u[2,2]"), "mm"],
    ]
}
