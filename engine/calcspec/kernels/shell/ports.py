"""This module holds the tables that the flat-shell kernel takes and gives."""

from dataclasses import replace

from calcspec.kernels.ports import integer, number, optional, switch, table, text

DIRECTIONS = ("x", "y", "z", "normal")
FIXITIES = ("fix_x", "fix_y", "fix_z", "fix_rx", "fix_ry", "fix_rz")

_PLATE = text("plate", "板")
_NAME = text("name", "名称")
_CASE = text("case", "ケース")
_U, _V = (
    number("m", "place along side a", "辺 a 方向の位置"),
    number("m", "place along side b", "辺 b 方向の位置"),
)
_AREA = {
    f"{axis}_{end}": optional(
        number("m", f"{end} along side {side}", f"辺 {side} 方向の{ja}", f"{axis}_{index}")
    )
    for axis, side in ("ua", "vb")
    for end, ja, index in (("start", "始点", 1), ("end", "終点", 2))
}

INPUTS = {
    "plates": table(
        "plates",
        "板",
        name=_NAME,
        **{axis: number("m", "corner", "基点", default=0.0) for axis in "xyz"},
        **{
            side + axis: number("m", f"side {side}", f"辺 {side}", f"{side}_{axis}", 0.0)
            for side in "ab"
            for axis in "xyz"
        },
        t=number("m", "thickness", "板厚"),
        E=number("kN/m^2", "Young's modulus", "ヤング係数"),
        nu=number("", "Poisson's ratio", "ポアソン比"),
    ),
    "supports": optional(
        table(
            "supports",
            "支点",
            plate=_PLATE,
            u=optional(_U),
            v=optional(_V),
            **{f"fix_{axis}": switch(f"held in {axis}", f"{axis} 方向を拘束") for axis in "xyz"},
            **{f"fix_r{axis}": switch(f"held about {axis}", f"{axis} 軸回りを拘束") for axis in "xyz"},
        )
    ),
    "springs": optional(
        table(
            "springs",
            "分布ばね",
            plate=_PLATE,
            k_normal=number("kN/m^3", "normal spring", "法線方向ばね", "k_n", 0.0),
            k_shear=number("kN/m^3", "spring in the plane", "面内方向ばね", "k_s", 0.0),
            **_AREA,
        )
    ),
    "loads": table(
        "loads",
        "荷重",
        case=replace(_CASE, default="load"),
        plate=_PLATE,
        direction=text("direction", "方向", choices=DIRECTIONS),
        p=number("kN/m^2", "load at the start", "始点の荷重強度"),
        p_u=optional(number("kN/m^2", "load at the end of u", "u 方向終点の荷重強度")),
        p_v=optional(number("kN/m^2", "load at the end of v", "v 方向終点の荷重強度")),
        **_AREA,
    ),
    "points": optional(table("points to read", "着目点", name=_NAME, plate=_PLATE, u=_U, v=_V)),
    "cuts": optional(
        table("cuts to read", "着目断面", name=_NAME, plate=_PLATE, u=optional(_U), v=optional(_V))
    ),
    "size": optional(number("m", "size of the elements near edges", "板の縁における要素寸法", "h")),
    "draw": optional(text("case to draw", "図示するケース")),
}

_MOMENT, _FORCE = "kN*m/m", "kN/m"

OUTPUTS = {
    "at": table(
        "results at the points",
        "着目点の結果",
        case=_CASE,
        name=_NAME,
        **{
            f"u{axis}": number("mm", f"displacement in {axis}", f"{axis} 方向変位", f"u_{axis}")
            for axis in "xyz"
        },
        Nu=number(_FORCE, "tension along u", "u 方向の軸力", "N_u"),
        Nv=number(_FORCE, "tension along v", "v 方向の軸力", "N_v"),
        Nuv=number(_FORCE, "in-plane shear", "面内せん断力", "N_uv"),
        Mu=number(_MOMENT, "moment in the span along u", "u 方向の曲げモーメント", "M_u"),
        Mv=number(_MOMENT, "moment in the span along v", "v 方向の曲げモーメント", "M_v"),
        Muv=number(_MOMENT, "twisting moment", "ねじりモーメント", "M_uv"),
        Qu=number(_FORCE, "shear in the span along u", "u 方向の面外せん断力", "Q_u"),
        Qv=number(_FORCE, "shear in the span along v", "v 方向の面外せん断力", "Q_v"),
    ),
    "across": table(
        "forces across the cuts",
        "着目断面の断面力",
        case=_CASE,
        name=_NAME,
        N=number("kN", "tension", "軸力"),
        V=number("kN", "in-plane shear", "面内せん断力"),
        M=number("kN*m", "bending moment", "曲げモーメント"),
    ),
    "peaks": table(
        "extremes of each plate",
        "板ごとの最大値",
        case=_CASE,
        name=_PLATE,
        displacement=number("mm", "greatest displacement", "最大変位", "delta"),
        **{
            f"M{axis}_{end}": number(
                _MOMENT, f"{en} moment along {axis}", f"{axis} 方向の{ja}モーメント", f"M_{{{axis},{end}}}"
            )
            for axis in "uv"
            for end, en, ja in (("max", "greatest", "最大"), ("min", "least", "最小"))
        },
        **{
            f"V{axis}": number(
                "kN",
                f"greatest in-plane shear on a cut of fixed {axis}",
                f"{axis} 一定の断面の最大面内せん断力",
                f"V_{axis}",
            )
            for axis in "uv"
        },
    ),
    "totals": table(
        "sums of the loads and the reactions",
        "荷重と反力の合計",
        case=_CASE,
        **{f"F{axis}": number("kN", f"load in {axis}", f"{axis} 方向の荷重", f"F_{axis}") for axis in "xyz"},
        **{
            f"R{axis}": number("kN", f"reaction in {axis}", f"{axis} 方向の反力", f"R_{axis}")
            for axis in "xyz"
        },
    ),
    "elements": integer("number of elements", "要素数"),
    "change": number(
        "%",
        "greatest change from a mesh twice as coarse",
        "要素寸法を 2 倍にした場合との最大差",
        "epsilon",
        digits=2,
    ),
}
OUTPUTS |= {name: replace(OUTPUTS[name], key="name") for name in ("at", "across", "peaks")}
