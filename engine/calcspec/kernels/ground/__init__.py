"""This kernel finds the vertical spring of a circular footing on layered ground, by axisymmetric finite elements."""

from calcspec.kernels.ground.model import BASES, DEFAULT_DAMPING, SIDES
from calcspec.kernels.ground.springs import solve
from calcspec.kernels.interface import Kernel
from calcspec.kernels.ports import integer, number, optional, switch, table, text, vector
from calcspec.prose import Prose

_LAYER = {
    "d": optional(number("m", "thickness, empty for the last layer", "層厚（最下層は空欄）")),
    "Vs": number("m/s", "shear-wave speed", "せん断波速度", "V_s"),
    "nu": number("", "Poisson's ratio", "ポアソン比"),
    "rho": number("t/m^3", "density", "密度"),
    "xi": number("", "damping ratio", "減衰定数", default=DEFAULT_DAMPING),
}

KERNEL = Kernel(
    title=Prose("Axisymmetric finite elements on layered ground", "成層地盤の軸対称有限要素解析"),
    about=Prose(
        "The complex vertical spring of a circular footing on the surface of layered, damped ground.",
        "減衰をもつ成層地盤の地表にある円形基礎について、鉛直方向の複素ばねを求める。",
    ),
    inputs={
        "a": number("m", "radius of the footing", "基礎の半径"),
        "layers": table("layers, from the surface down", "地層（地表から順）", **_LAYER),
        "f": vector("Hz", "frequencies", "振動数"),
        "base": text("base", "底面境界", "halfspace", BASES),
        "side": text("side", "側面境界", "transmitting", SIDES),
        "depth": optional(number("m", "depth of the base", "底面境界の深さ", "H")),
        "width": optional(
            number("m", "distance from the axis to the side", "中心軸から側面境界までの距離", "R")
        ),
        "second_mesh": switch("check on a finer mesh", "細分メッシュによる誤差の推定", default=True),
    },
    outputs={
        "K_centre": vector(
            "kN/m",
            "spring for uniform pressure, by the settlement at the centre",
            "等分布荷重・中心変位によるばね",
            digits=4,
        ),
        "K_mean": vector(
            "kN/m",
            "spring for uniform pressure, by the mean settlement",
            "等分布荷重・平均変位によるばね",
            digits=4,
        ),
        "K_rigid": vector(
            "kN/m", "spring of a rigid, frictionless disc", "剛な円板（摩擦なし）のばね", digits=4
        ),
        "unknowns": integer("number of unknowns", "未知数の数"),
        "convergence": number(
            "%",
            "largest change of a spring on a finer mesh (0 if none was solved)",
            "細分メッシュによるばねの最大変化率（計算しない場合は 0）",
            "epsilon",
            digits=2,
        ),
    },
    solve=solve,
    drawings=("ground", "mesh"),
)
