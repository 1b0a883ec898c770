import json
import math

import openpyxl
import pytest

from support.checking import BEAM, STOREYS, long_chain, spec_file
from support.commands import calcspec

# As printed in 榊・山崎, 配水池の二次元フレーム・ばねモデルの三次元効果の一手法.
PAPER = """
    G,10416667,kN/m2  Lf,4.7,m  h,3.475,m  Kw1,4226619,kN/m  Kw,8453238,kN/m  Ls1,1.85,m  Ks1,6615991,kN/m
    Ks,13231982,kN/m  K,5158034,kN/m  ksg1,7381,kN/m3  Ksg1,295259,kN/m  kvg,24605,kN/m3  Kvg,492098,kN/m
    ksg2,16972,kN/m3  Ksg2,424308,kN/m  Kp,0,kN/m  Kg,1211665,kN/m  Kt,981178,kN/m  Kft,196236,kN/m
    Ku,41752,kN/m/m  K_over_Kw,0.610,  Kt_over_K,0.190,  Kt_over_Kw,0.116,
"""
RESERVOIR = ("reservoir-3d-spring", "--example", "paper")
EARTH = """
    inputs:
      phi: {unit: deg, default: 32}
      rho: {unit: tonne/m^3, default: 1.83}
      H: {unit: m, default: 4.35}
      q: {unit: kN/m^2, default: 12}
      drained: {type: boolean, default: true}
    equations:
      Ka: (1 - sin(phi))/(1 + sin(phi))
      gamma: {eq: "rho*9.80665[m/s^2]", unit: kN/m^3}
      p: {eq: Ka*gamma*H + Ka*q, unit: kN/m^2}
      P: {eq: "if(drained, 1, 2)*p*H/2", unit: kN/m}
"""
KA = math.tan(math.radians(29)) ** 2
GAMMA = 1.83 * 9.80665


def audited(folder, target, rows, *arguments):
    claimed = folder / "claimed.csv"
    claimed.write_text("\n".join(["name,value,unit", *rows.split()]), encoding="utf-8")
    target = [spec_file(folder, target)] if isinstance(target, str) else target
    return calcspec("audit", *target, claimed, *arguments)


def findings(folder, target, rows):
    result = audited(folder, target, rows, "--format", "json")
    assert result.exit_code < 2, result.stderr
    data = json.loads(result.stdout)
    assert result.exit_code == (not data["ok"]) == bool(data["origins"])
    return data["values"]


def wrong(folder, target, rows):
    found = findings(folder, target, rows)
    return {name: each["status"] for name, each in found.items() if each["status"] != "agrees"}


def paper_with(**figures):
    rows = (row.split(",") for row in PAPER.split())
    return " ".join(f"{name},{figures.get(name, value)},{unit}" for name, value, unit in rows)


def test_the_papers_figures_agree(tmp_path):
    assert wrong(tmp_path, RESERVOIR, PAPER) == {}


def test_a_slip_in_the_paper_is_told_from_what_follows(tmp_path):
    ground = 147629 + 492098 + 424308
    total = round(1 / (1 / 5158034 + 1 / ground))
    carried = {"Kg": ground, "Kt": total, "Kft": round(total / 5), "Ku": round(total / 5 / 4.7)}
    carried |= {"Kt_over_K": f"{total / 5158034:.3f}", "Kt_over_Kw": f"{total / 8453238:.3f}"}
    found = findings(tmp_path, RESERVOIR, paper_with(Ksg1=147629, h=3.6, **carried))
    assert [name for name, each in found.items() if each["status"] == "origin"] == ["h", "Ksg1"]
    assert {name for name, each in found.items() if each.get("follows_from") == ["Ksg1"]} == set(carried)
    assert found["Ksg1"]["slips"][0]["factor"] == 0.5
    assert found["h"]["slips"][0]["text"] == "the term `ts/2` is dropped"
    assert found["Kw"]["status"] == "agrees"


def test_two_digits_swapped_in_a_long_figure(tmp_path):
    assert wrong(tmp_path, RESERVOIR, paper_with(Ks=13231892)) == {"Ks": "origin"}


def test_exact_operands_hide_no_slip_however_few_their_digits(tmp_path):
    assert wrong(tmp_path, RESERVOIR, "tw,0.3,m Lf,4.7,m Kw,8620000,kN/m") == {"Kw": "origin"}


def test_other_units_and_names_inside_a_use(tmp_path):
    rows = "tw,11.8,in Kw,8.45e3,MN/m Ks,13200000,kN/m side.k,2.509,kgf/cm3 Kg,123600,tf/m Ku,41.8,N/mm2"
    assert wrong(tmp_path, RESERVOIR, rows) == {}
    rows = "side.E0,2800,kN/m2 side.k,2460,kN/m3 Ksg1,29520,kN/m Kvg,492098,kN/m"
    assert wrong(tmp_path, RESERVOIR, rows) == {"side.E0": "origin", "side.k": "follows", "Ksg1": "follows"}


def test_another_input_is_an_origin(tmp_path):
    assert wrong(tmp_path, RESERVOIR, "tw,350,mm Lf,4.65,m") == {"tw": "origin", "Lf": "follows"}
    assert wrong(tmp_path, RESERVOIR, "ts,0.3,m foundation,spread,") == {"ts": "origin"}
    rows = f"drained,no, P,{(KA * GAMMA * 4.35 + KA * 12) * 4.35:.1f},kN/m"
    assert wrong(tmp_path, EARTH, rows) == {"drained": "origin", "P": "follows"}


def test_a_second_slip_after_the_first_is_an_origin_too(tmp_path):
    rows = "Kt,490589,kN/m Kft,98118,kN/m Ku,2088,kN/m/m"
    assert wrong(tmp_path, RESERVOIR, rows) == {"Kt": "origin", "Kft": "follows", "Ku": "origin"}


def test_a_step_that_is_not_listed_may_have_been_rounded(tmp_path):
    found = findings(tmp_path, RESERVOIR, f"Kw,{2 * 25e6 / 2.4 * 1.41 / 3.48:.0f},kN/m")["Kw"]
    assert (found["status"], found["rounded_early"]) == ("agrees", "h")
    circle = "inputs: {D: {unit: m, default: 12}}\nequations: {A: pi*D^2/4}"
    assert findings(tmp_path, circle, "A,113.04,m2")["A"]["rounded_early"] == "pi"


def test_rounding_is_allowed_for_where_terms_cancel(tmp_path):
    spec = "inputs: {x: {default: 3}}\nequations: {a: 301.34/x, b: 298.66/x, d: a - b}"
    assert wrong(tmp_path, spec, "a,100.4, b,99.6, d,0.800,") == {}
    assert wrong(tmp_path, spec, "a,100.447, b,99.553, d,0.800,") == {"d": "origin"}


@pytest.mark.parametrize(
    ("name", "value", "slip"),
    [
        ("gamma", 1.83, {"kind": "gravity"}),
        ("gamma", GAMMA * 1000, {"kind": "power", "factor": 1000}),
        ("Ka", -KA, {"kind": "sign"}),
        ("Ka", (1 - math.sin(32)) / (1 + math.sin(32)), {"kind": "angle"}),
        ("p", KA * GAMMA * 4.35, {"kind": "term", "part": "Ka*q"}),
        ("p", KA * GAMMA * 4.35 - KA * 12, {"kind": "term_sign", "part": "Ka*q"}),
        ("p", KA * 1.83 * 4.35 + KA * 12, {"kind": "omitted", "step": "gamma"}),
        ("P", (KA * GAMMA * 4.35 + KA * 12) * 4.35, {"kind": "factor", "factor": 2}),
        ("P", KA * GAMMA * 4.35**2 / 2, {"kind": "term", "step": "p"}),
        ("phi", math.radians(32), {"kind": "degrees"}),
    ],
)
def test_the_likely_slip(tmp_path, name, value, slip):
    assert slip.items() <= findings(tmp_path, EARTH, f"{name},{value:#.5g},")[name]["slips"][0].items()


def test_no_slip_is_suggested_where_none_fits(tmp_path):
    assert findings(tmp_path, EARTH, "p,31.415,kN/m2")["p"]["slips"] == []


def test_entries_of_vectors_recurrences_and_repeated_uses(tmp_path):
    # P[2] is 269.1.
    rows = """
        P[1],282.9,kN P[2],296.1,kN P[3],216.2,kN Q[1],795.2,kN Q[2],512.3,kN Q[3],216.2,kN M[1],3340,kNm
        M[2],5814,kNm M[3],6527,kNm walls.tau[2],452.0,kPa walls[3].tau,190.8,kPa floors.W[2],1170,kN
    """
    follow = dict.fromkeys(["Q[1]", "Q[2]", "M[1]", "M[3]", "walls.tau[2]"], "follows")
    assert wrong(tmp_path, STOREYS, rows) == {"P[2]": "origin", "M[2]": "origin"} | follow
    assert wrong(tmp_path, STOREYS, "floors[3].W,490,kN Q[3],112.7,kN") == {
        "floors[3].W": "origin",
        "Q[3]": "follows",
    }


def test_into_and_out_of_a_kernel(tmp_path):
    moment = 11 * 6.3**2 / 8
    rows = f"q,11.0,kN/m M,{moment:.2f},kNm sigma,{moment / 0.018:.0f},kPa"
    assert wrong(tmp_path, BEAM, rows) == {"q": "origin", "M": "follows", "sigma": "follows"}
    assert wrong(tmp_path, BEAM, f"q,14.9,kN/m M,{14.9 * 6.3**2 / 8:.2f},kNm") == {}
    rows = "frame.groups.M_min[1],-90.00,kNm M,90.00,kNm"
    assert wrong(tmp_path, BEAM, rows) == {"frame.groups.M_min[1]": "origin", "M": "follows"}


def test_a_slip_that_changes_the_branch(tmp_path):
    spec = """
        inputs: {x: {default: 3}}
        equations: {a: 2*x, big: a^2, y: "if(a > 10, big, a)", z: sqrt(10 - a)}
        results: [y, z]
    """
    assert wrong(tmp_path, spec, "a,12.0, y,144, z,1.41,") == {"a": "origin", "y": "follows", "z": "follows"}


def test_equations_solved_together(tmp_path):
    spec = "inputs: {c: {default: 7}}\nequations: {x: {eq: c - y, guess: 1}, y: 2*x, z: 3*y}"
    assert wrong(tmp_path, spec, "x,2.33, y,4.66, z,13.98,") == {}
    assert wrong(tmp_path, spec, "c,9.0, x,3.00, y,6.00, z,19.0,") == {
        "c": "origin",
        "x": "follows",
        "y": "follows",
        "z": "origin",
    }


def test_a_slip_on_the_way_round_a_loop(tmp_path):
    """With `b` doubled, the loop settles where x = 1 + 2·x/3, which is at 3."""
    spec = "inputs: {c: {default: 3}}\nequations: {x: {eq: 1 + b, guess: 1}, a: x/c, b: a^2*c/x}"
    assert wrong(tmp_path, spec, "x,3.000, a,1.000, b,2.000,") == {
        "x": "follows",
        "a": "follows",
        "b": "origin",
    }
    assert findings(tmp_path, spec, "a,1.000, b,2.000,")["b"]["slips"][0]["factor"] == 2


def test_a_slip_that_rounding_could_hide_is_not_called_agreement(tmp_path):
    spec = "inputs: {x: {default: 3}}\nequations: {a: 301.34/x, b: 298.66/x, d: a - b}"
    rows = "a,100, b,99.6, d,0.670,"
    assert findings(tmp_path, spec, rows)["d"]["too_few_digits"]
    assert "Rounding could hide a slip in d." in audited(tmp_path, spec, rows).stdout
    halved = findings(tmp_path, spec, "d,0.447,")["d"]
    assert (halved["status"], halved["slips"][0]["factor"]) == ("origin", 0.5)


def test_slips_are_tried_on_whole_vectors_too(tmp_path):
    spec = """
        inputs: {v: {type: list, default: [1.5, 2.25]}}
        equations: {R: {for: i in 1..2, eq: "if(i == 1, v/3, R[i - 1]*7)"}}
    """
    assert findings(tmp_path, spec, '"R[2,2]",15.75,')["R[2,2]"]["slips"][0]["part"] == "3"


def test_complex_figures(tmp_path):
    spec = "inputs: {k: {unit: kN/m, default: 10}}\nequations: {K: k*(1 + 0.2j)/3, size: abs(K)}"
    assert wrong(tmp_path, spec, "K,3.33+0.67i,kN/m size,3.40,kN/m") == {}
    assert wrong(tmp_path, spec, "K,3.33+1.33i,kN/m size,3.59,kN/m") == {"K": "origin", "size": "follows"}


def test_a_long_chain(tmp_path):
    last = 2 * (1.0001**201 - 1) / 0.0001
    assert findings(tmp_path, long_chain(200), f"x200,{2 * last:.3f},")["x200"]["slips"][0]["factor"] == 2


def test_a_workbook_is_as_precise_as_it_displays(tmp_path):
    book = openpyxl.Workbook()
    for row in (
        ["照査用"],
        ["記号", "値", "単位", "備考"],
        ["地盤"],
        ["h", 3.5, "m"],
        ["Lf", 4.7, "m", "合計"],
    ):
        book.active.append(row)
    for number_format, status in (("0.0", 0), ("0.000", 1)):
        book.active["B4"].number_format = number_format
        book.save(tmp_path / "claimed.xlsx")
        assert calcspec("audit", *RESERVOIR, tmp_path / "claimed.xlsx").exit_code == status


def test_the_readable_form(tmp_path):
    rows = "h,3.600,m Kw1,4080,MN/m"
    text = audited(tmp_path, RESERVOIR, rows).stdout
    assert "They have 3.600 m, and their earlier figures give 3.475 m." in text
    assert "claimed.csv:2" in text
    assert "follows from h" in text
    assert "項 `ts/2` が抜けている" in audited(tmp_path, RESERVOIR, rows, "--lang", "ja").stdout
    assert audited(tmp_path, RESERVOIR, rows, "--set", "Ht=4.125").exit_code == 0


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("sigm,1,kPa", "did you mean `sigma`"),
        ("sigma,1,kN", "expected a pressure"),
        ("sigma,big,kPa", "`big` is not a number"),
        ("sigma,1MPa,kPa", "two units"),
        ("sigma,1e308,GPa", "too large"),
        ("sigma,1+2i,kPa", "is complex"),
        ("Q,1,kN", "named as in Q[1]"),
        ("Q[7],1,kN", "runs from 1 to 3"),
        ("floors,1,", "floors.W[1]"),
        ("C,0.2, C,0.3,", "listed twice"),
        (",5,kN", "has no name"),
        ("sigma,1,200,kPa", "put quotes round"),
    ],
)
def test_faults_name_their_line(tmp_path, rows, words):
    result = audited(tmp_path, STOREYS, rows)
    assert (result.exit_code, result.stdout) == (2, "")
    assert words in result.stderr
    assert "claimed.csv:2" in result.stderr


def test_a_row_without_its_figure_is_pointed_out(tmp_path):
    result = audited(tmp_path, STOREYS, "Loads,, C,, Z,0.7,m3")
    assert result.exit_code == 0
    assert result.stderr.count("is not audited") == 1


def test_zeros_that_only_hold_the_place(tmp_path):
    assert wrong(tmp_path, RESERVOIR, "kvg,24605.0,kN/m3 Kw,8450000.0,kN/m Kvg,492000,kN/m") == {}
    assert wrong(tmp_path, RESERVOIR, "Kw,8000000,kN/m h,3.50,m") == {"Kw": "origin", "h": "origin"}


def test_a_file_without_figures_is_no_clean_audit(tmp_path):
    assert audited(tmp_path, STOREYS, "C,,").exit_code == 2


def test_trials_of_slips_may_divide_by_zero(tmp_path):
    target = ("rc-section", "--example", "bending and compression")
    assert wrong(tmp_path, target, "k_r,0.3000,") == {"k_r": "origin"}


def test_figures_of_a_branch_that_the_case_does_not_take(tmp_path):
    spec = """
        inputs: {x: {default: 3}}
        equations: {a: 2*x, root: sqrt(a - 10), half: root/2, y: "if(a > 10, half, a)"}
        results: [y]
    """
    assert wrong(tmp_path, spec, "a,14.0, root,2.00, y,1.00,") == {
        "a": "origin",
        "root": "follows",
        "y": "follows",
    }
    assert wrong(tmp_path, spec, "a,14.0, root,3.00, y,1.50,")["root"] == "origin"
    assert wrong(tmp_path, spec, "root,2.00, y,1.00,") == {"root": "origin", "y": "follows"}
    assert "has taken another branch" in audited(tmp_path, spec, "root,2.00,").stdout
    assert wrong(tmp_path, ("rc-section", "--example", "all compressed"), "x_N,61.34,mm") == {"x_N": "origin"}


def test_a_condition_decided_the_wrong_way(tmp_path):
    spec = 'inputs: {x: {default: 3}}\nequations: {y: "if(x > 2, 7*x, x^3 + 0.37)"}'
    assert findings(tmp_path, spec, "y,27.37,")["y"]["slips"][0]["part"] == "x > 2"


def test_no_origin_lies_within_its_own_allowance(tmp_path):
    spec = "inputs: {x: {default: 73814}}\nequations: {k: x/3, copy: k, K: 20*copy}"
    for total in range(49000, 49500, 100):
        found = findings(tmp_path, spec, f"k,2460, copy,2460, K,{total},")["K"]
        assert (found["status"] == "follows") == (abs(total - 49200) <= 100)
        assert abs(total - found["recomputed"]) > found.get("allowance", -1)


def test_one_unlisted_slip_behind_several_origins_is_named(tmp_path):
    found = findings(tmp_path, STOREYS, f"Q[1],{2 * 0.23 * 3340:.0f}, Q[3],{2 * 0.23 * 940:.1f},")
    assert [(each["slips"][0]["step"], each["slips"][0]["factor"]) for each in found.values()] == [
        ("P", 2)
    ] * 2


def test_their_own_symbols_in_a_list_and_a_name_that_fits_nothing(tmp_path):
    result = audited(tmp_path, EARTH, f"φ,32, Ｋａ,{KA:.3f}, γ,{GAMMA:.1f}, zeta,5,", "--format", "json")
    data = json.loads(result.stdout)
    assert (result.exit_code, list(data["values"])) == (0, ["phi", "Ka", "gamma"])
    assert [(each["theirs"], each["line"]) for each in data["unmatched"]] == [("zeta", 5)]
