"""This module holds what the frame's step in a report says about the model and its accuracy."""

import numpy as np

from calcspec.diagnostics import listed
from calcspec.kernels.frame.analysis import FrameAnalysis
from calcspec.kernels.solving import power_above
from calcspec.prose import Prose

_DOUBTFUL_ERROR = 1e-6

_SIGNS = Prose(
    "Signs: x is to the right, y is up, and rotations and applied moments are anticlockwise. N is "
    "positive in tension. Looking from a member's start to its end, a positive M stretches the "
    "right-hand side and “across” points to the left; V = dM/ds. "
    "Reactions and spring forces are those that act on the frame.",
    "符号：x は右向き、y は上向き、回転角と外力モーメントは反時計回りを正とする。N は引張を正とする。"
    "部材の始端から終端を見て、M は右側が引張となる場合を、軸直角方向は左向きを正とし、V = dM/ds とする。"
    "反力とばね反力は骨組に作用する向きで示す。",
)
_SHEAR_SECTIONS = Prose(
    "A member's shear is taken only at and between its two sections for shear.",
    "せん断力は、各部材の両端の照査断面とその間の区間についてのみ求める。",
)


def notes(analysis: FrameAnalysis) -> list[Prose]:
    structure, loading = analysis.structure, analysis.loading
    joints, members, supports = len(structure.points), len(structure.length), len(structure.supported)
    said = [
        Prose(
            "Linear elastic frame with axial and bending stiffness, without shear deformation. "
            f"Joints: {joints}; members: {members}; supports: {supports}; load cases: {len(loading.factors)}. "
            "Peaks are sought along the whole of each member.",
            f"軸変形と曲げ変形を考慮し、せん断変形を無視した線形弾性骨組とする。"
            f"節点 {joints}、部材 {members}、"
            f"支点 {supports}、荷重ケース {len(loading.factors)}。"
            "最大値は部材の全長にわたって求める。",
        )
    ]
    if bedded := int(structure.beds.any(axis=1).sum()):
        said.append(
            Prose(
                f"Members on distributed springs: {bedded}. The springs pull as well as push. They are not "
                "lumped: the equations of a beam on an elastic bed are solved exactly, with no mesh error.",
                f"分布ばねを持つ部材は {bedded} 本で、ばねは圧縮にも引張にも働く。集中ばねには置き換えず、"
                "弾性床上の梁の方程式を厳密に解くため、要素分割による誤差はない。",
            )
        )
    bound = power_above(analysis.imbalance)
    equilibrium = Prose(
        "Equilibrium: in every case the loads and reactions balance in x, in y and in moment, "
        f"to within {bound} of the forces.",
        f"つり合いの確認：全ケースで、荷重と反力は x 方向・y 方向・モーメントとも"
        f"相対誤差 {bound} 以内でつり合う。",
    )
    said += [_SIGNS, equilibrium]
    if structure.has_shear_sections:
        said.append(_SHEAR_SECTIONS)
    if 0 < len(loading.drawn) < len(loading.names):
        drawn = [loading.names[case] for case in loading.drawn]
        said.append(
            Prose(f"Cases chosen for drawing: {', '.join(drawn)}.", f"図示の対象：{'、'.join(drawn)}。")
        )
    return said


def warnings(analysis: FrameAnalysis) -> list[Prose]:
    structure, found = analysis.structure, []
    if analysis.error > _DOUBTFUL_ERROR:
        bound = power_above(analysis.error)
        found.append(
            Prose(
                f"The frame's stiffnesses differ widely: rounding may reach about {bound} of the forces.",
                f"骨組の剛性の差が大きく、丸め誤差が断面力の {bound} 倍程度に達するおそれがある。",
            )
        )
    grid = np.round((structure.points - structure.points[0]) / structure.size, 9)
    _, place, counts = np.unique(grid[:, 0] + 1j * grid[:, 1], return_inverse=True, return_counts=True)
    if doubled := listed(map(str, structure.joint_ids[counts[place] > 1]), 10):
        found.append(
            Prose(
                f"Joints {doubled} share their place with another joint, but are not connected to it.",
                f"節点 {doubled} は他の節点と同じ位置にあるが、結合されていない。",
            )
        )
    return found
