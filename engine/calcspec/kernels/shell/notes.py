"""This module holds what the shell's step in a report says about the model and its accuracy."""

import math
from collections.abc import Mapping

from calcspec.kernels.shell.analysis import ShellAnalysis
from calcspec.kernels.shell.results import MeshChange
from calcspec.kernels.solving import power_above
from calcspec.prose import Prose

DOUBTFUL_CHANGE = 0.1

_KINDS = {
    "displacement": Prose("displacements", "変位"),
    "moment": Prose("moments", "モーメント"),
    "force": Prose("forces across cuts", "断面の合力"),
}
_SIGNS = Prose(
    "Signs: u runs along a plate's side a and v along its side b. A positive moment stretches the face towards a × b, "
    "and N is positive in tension. Springs pull as well as push.",
    "符号：u は板の辺 a、v は辺 b に沿う座標とする。モーメントは a × b の向きの面が引張となる場合を、"
    "軸力は引張を正とする。ばねは圧縮にも引張にも働く。",
)


def notes(
    analysis: ShellAnalysis, size: float, coarse_elements: int, changes: Mapping[str, MeshChange]
) -> list[Prose]:
    plates, cases = len(analysis.model.plates.names), len(analysis.model.cases)
    elements, bound = analysis.mesh.element_count, power_above(analysis.imbalance)
    en = ", ".join(f"{_KINDS[kind].en} {_percent(each)}" for kind, each in changes.items())
    ja = "、".join(f"{_KINDS[kind].ja} {_percent(each)}" for kind, each in changes.items())
    return [
        Prose(
            f"Linear elastic plates with membrane action and Mindlin bending, rigidly joined. Plates: {plates}; "
            f"load cases: {cases}; four-node elements: {elements:,}, up to {size:.3g} m wide near edges.",
            f"面内変形と Mindlin の曲げ変形を考慮した線形弾性の板を剛結する。板 {plates} 枚、荷重ケース {cases}、"
            f"4 節点要素 {elements:,}（縁の近くで {size:.3g} m 以下）。",
        ),
        _SIGNS,
        Prose(
            f"Equilibrium: the loads and reactions balance in all six directions, to within {bound} of the loads. "
            f"Convergence: the greatest changes from a mesh of {coarse_elements:,} elements, as shares of the largest "
            f"value of their kind, are: {en}. The remaining error is usually a third of that.",
            f"つり合いの確認：荷重と反力は 6 成分とも相対誤差 {bound} 以内でつり合う。"
            f"収束の確認：要素数 {coarse_elements:,} の分割との差は、同種の最大値に対して最大で{ja} である。"
            "残る誤差は通常その 3 分の 1 程度である。",
        ),
    ]


def warnings(analysis: ShellAnalysis, changes: Mapping[str, MeshChange]) -> list[Prose]:
    found = [
        Prose(
            f"The mesh has not converged: {each.column} of “{each.name}” in the case “{each.case}” changes by "
            f"{_percent(each)} of the largest value. Give a smaller `size`. At a point support or an inner corner "
            "the moment has no finite limit: read it a thickness away.",
            f"要素分割が収束していない。ケース「{each.case}」の「{each.name}」の {each.column} は、最大値の "
            f"{_percent(each)} だけ変化する。`size` を小さくすること。点支持や入隅ではモーメントが有限値に収束しないため、"
            "板厚程度離れた位置の値を用いること。",
        )
        for each in changes.values()
        if each.share > DOUBTFUL_CHANGE
    ]
    if analysis.parts > 1:
        found.append(
            Prose(
                f"The plates form {analysis.parts} separate bodies. Plates are joined only where they meet exactly.",
                f"板は互いに結合されていない {analysis.parts} 個の部分に分かれている。板は正確に接する位置でのみ結合される。",
            )
        )
    return found


def _percent(change: MeshChange) -> str:
    return f"{math.ceil(change.share * 1e3 - 1e-6) / 10:.1f} %"
