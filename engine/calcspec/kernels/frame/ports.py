"""This module holds the tables that the plane-frame kernel takes and gives."""

from dataclasses import replace

from calcspec.kernels.interface import Port
from calcspec.kernels.ports import integer, number, optional, switch, table, text
from calcspec.prose import as_prose

DIRECTIONS = ("x", "y", "along", "across")

_JOINT = integer("joint", "節点")
_MEMBER = integer("member", "部材")
_GROUP = text("group", "グループ")
_POINT = text("point", "着目点")
_CASE = text("case", "ケース")
_LOAD_CASE = replace(_CASE, default="load")
_ENVELOPE = text("envelope", "包絡")
_X = number("m", "coordinate, to the right", "座標（右向き）")
_Y = number("m", "coordinate, upward", "座標（上向き）")

_SUPPORTS = table(
    "supports",
    "支点",
    joint=_JOINT,
    fix_x=switch("held in x", "x 方向を拘束"),
    fix_y=switch("held in y", "y 方向を拘束"),
    fix_rotation=switch("held against rotation", "回転を拘束"),
    kx=number("kN/m", "spring in x", "x 方向のばね", "k_x", 0.0),
    ky=number("kN/m", "spring in y", "y 方向のばね", "k_y", 0.0),
    k_rotation=number("kN*m/rad", "rotational spring", "回転ばね", "k_theta", 0.0),
)
_JOINT_LOADS = table(
    "joint loads",
    "節点荷重",
    case=_LOAD_CASE,
    joint=_JOINT,
    Fx=number("kN", "force in x", "x 方向の力", "F_x", 0.0),
    Fy=number("kN", "force in y", "y 方向の力", "F_y", 0.0),
    M=number("kN*m", "moment, anticlockwise", "モーメント（反時計回り）", "M", 0.0),
)
_MEMBER_LOADS = table(
    "member loads",
    "分布荷重",
    case=_LOAD_CASE,
    member=optional(_MEMBER),
    group=optional(_GROUP),
    direction=replace(text("direction", "方向"), choices=DIRECTIONS),
    w=number("kN/m", "intensity", "荷重強度"),
    w_end=optional(number("kN/m", "end value", "終点の値")),
    s_start=number("m", "starts at", "載荷始点", default=0.0),
    s_end=optional(number("m", "ends at", "載荷終点")),
)
_COMBINATIONS = table(
    "combinations",
    "荷重の組合せ",
    name=text("combination", "組合せ"),
    case=_CASE,
    factor=number("", "factor", "係数", default=1.0),
)
_SHEAR_SECTIONS = table(
    "sections for shear",
    "せん断力の照査断面",
    member=_MEMBER,
    from_start=number("m", "distance from the start", "始端からの距離", "a_start", 0.0),
    from_end=number("m", "distance from the end", "終端からの距離", "a_end", 0.0),
)

INPUTS = {
    "joints": table("joints", "節点", id=optional(_JOINT), x=_X, y=_Y),
    "members": table(
        "members",
        "部材",
        id=optional(_MEMBER),
        start=integer("start", "始端"),
        end=integer("end", "終端"),
        group=replace(_GROUP, default="frame"),
        E=number("kN/m^2", "Young's modulus", "ヤング係数"),
        A=number("m^2", "area", "断面積"),
        I=number("m^4", "second moment of area", "断面二次モーメント"),
        hinge_start=switch("hinge at the start", "始端ヒンジ"),
        hinge_end=switch("hinge at the end", "終端ヒンジ"),
        k_along=number("kN/m/m", "distributed spring along the member", "軸方向の分布ばね", default=0.0),
        k_across=number(
            "kN/m/m", "distributed spring across the member", "軸直角方向の分布ばね", default=0.0
        ),
    ),
    "supports": optional(_SUPPORTS),
    "joint_loads": optional(_JOINT_LOADS),
    "member_loads": optional(_MEMBER_LOADS),
    "combinations": optional(_COMBINATIONS),
    "envelopes": optional(table("envelopes", "包絡", name=_ENVELOPE, case=_CASE)),
    "shear_sections": optional(_SHEAR_SECTIONS),
    "points": optional(
        table("points to read", "着目点", name=_POINT, group=replace(_GROUP, default="frame"), x=_X, y=_Y)
    ),
    "on_springs": optional(
        text(
            "cases on the springs alone, with the rest on the supports alone",
            "分布ばねのみで支持するケース（その他は支点のみで支持）",
        )
    ),
    "draw": optional(text("cases and combinations to draw", "図示するケース")),
    "draw_loads": optional(text("cases whose loads are drawn", "荷重図に示すケース")),
}

FIELDS = {
    "M": number("kN*m", "bending moment", "曲げモーメント"),
    "V": number("kN", "shear force", "せん断力"),
    "N": number("kN", "axial force", "軸力"),
    "deflection": number("mm", "movement across the member", "軸直角方向の変位"),
}


def _qualified(field: str, en: str, ja: str) -> Port:
    port = FIELDS[field]
    return number(port.unit, en.format(as_prose(port.about).en), ja.format(as_prose(port.about).ja))


def _place_columns(peak: str) -> dict[str, Port]:
    return {
        f"member_at_{peak}": integer(f"member with {peak}", f"{peak} が生じる部材"),
        f"s_at_{peak}": number("m", f"place of {peak} in its member", f"{peak} の始端からの距離"),
    }


def _peak_columns() -> dict[str, Port]:
    columns = {}
    for field in FIELDS:
        columns[field] = _qualified(field, "greatest {}, unsigned", "{}の最大値（絶対値）")
        columns[f"{field}_max"] = _qualified(field, "greatest {}", "{}の最大値")
        columns[f"{field}_min"] = _qualified(field, "least {}", "{}の最小値")
    for peak in ("M_max", "M_min"):
        for field in "NV":
            columns[f"{field}_at_{peak}"] = _qualified(field, "{} at " + peak, peak + " の位置の{}")
        columns |= _place_columns(peak)
    return columns


_PEAKS = _peak_columns()
_ENDS = {
    f"{field}_{end}": _qualified(field, "{} at the " + end, ja + "の{}")
    for end, ja in (("start", "始端"), ("end", "終端"))
    for field in "NVM"
}
_SPRINGS = {
    f"spring_{axis}": number(
        "kN", f"force of the distributed springs in {axis}", f"分布ばね反力の {axis} 成分", f"S_{axis}"
    )
    for axis in "xy"
}
PLACED_PEAKS = ("M_max", "M_min", "V", "N_max", "N_min")
"""An envelope gives the case, the member and the place of each of these."""
_GOVERNING = {f"case_at_{peak}": text(f"case with {peak}", f"{peak} のケース") for peak in PLACED_PEAKS} | {
    name: port for peak in PLACED_PEAKS[2:] for name, port in _place_columns(peak).items()
}
_TOTALS = {
    f"{source}_{axis}": number(unit, f"sum of {en}, {axis}", f"{ja}の合計 {axis}")
    for source, en, ja in (
        ("load", "loads", "荷重"),
        ("support", "support reactions", "支点反力"),
        ("spring", "distributed spring forces", "分布ばね反力"),
    )
    for axis, unit in (("x", "kN"), ("y", "kN"), ("M", "kN*m"))
}
WAYS = {"right": "右", "up": "上", "left": "左", "down": "下"}
_EACH_WAY = {
    f"load_{way}": number("kN", f"sum of the loads that act {way}ward", f"{ja}向きの荷重の合計")
    for way, ja in WAYS.items()
}

OUTPUTS = {
    "displacements": table(
        "joint displacements",
        "節点変位",
        case=_CASE,
        joint=_JOINT,
        x=_X,
        y=_Y,
        ux=number("mm", "displacement in x", "x 方向の変位", "u_x"),
        uy=number("mm", "displacement in y", "y 方向の変位", "u_y"),
        rotation=number("rad", "rotation, anticlockwise", "回転角（反時計回り）", "theta"),
    ),
    "reactions": table(
        "support reactions",
        "支点反力",
        case=_CASE,
        joint=_JOINT,
        Rx=number("kN", "reaction in x", "x 方向の反力", "R_x"),
        Ry=number("kN", "reaction in y", "y 方向の反力", "R_y"),
        M=number("kN*m", "moment, anticlockwise", "モーメント（反時計回り）"),
    ),
    "forces": table(
        "forces by member",
        "部材別の断面力",
        "mem",
        case=_CASE,
        member=_MEMBER,
        group=_GROUP,
        **_ENDS,
        **_PEAKS,
        **_SPRINGS,
    ),
    "groups": table(
        "peaks by group", "グループ別の最大断面力", "grp", case=_CASE, group=_GROUP, **_PEAKS, **_SPRINGS
    ),
    "member_envelopes": table(
        "envelopes by member",
        "部材別の包絡値",
        "menv",
        envelope=_ENVELOPE,
        member=_MEMBER,
        group=_GROUP,
        **_PEAKS,
        **_GOVERNING,
    ),
    "group_envelopes": table(
        "envelopes by group",
        "グループ別の包絡値",
        "genv",
        envelope=_ENVELOPE,
        group=_GROUP,
        **_PEAKS,
        **_GOVERNING,
    ),
    "by_case": table(
        "forces of each load case at the peaks of the envelopes",
        "包絡値の位置における各荷重ケースの断面力",
        "case",
        envelope=_ENVELOPE,
        group=_GROUP,
        case=_CASE,
        **{
            peak: _qualified(peak[0], "{} at the place of " + peak, peak + " の位置の{}")
            for peak in PLACED_PEAKS
        },
    ),
    "at": replace(
        table(
            "results at the points",
            "着目点の結果",
            "at",
            case=_CASE,
            name=_POINT,
            ux=number("mm", "displacement in x", "x 方向の変位", "u_x"),
            uy=number("mm", "displacement in y", "y 方向の変位", "u_y"),
            **{field: FIELDS[field] for field in "NVM"},
        ),
        key="name",
    ),
    "totals": table("sums of loads and reactions", "荷重と反力の合計", case=_CASE, **_TOTALS, **_EACH_WAY),
    **{field: _PEAKS[field] for field in FIELDS},
}
