"""`diff` names only the changes that reach the entry that moved."""

import json
import random
from math import isclose

import pytest

from calcspec import limits
from support.checking import spec_file
from support.commands import calcspec

SLABS = """
    inputs:
      V_top: {unit: kN, default: 100}
      V_base: {unit: kN, default: 200}
      limit: {unit: kN/m^2, optional: true}
      posts: {key: name, columns: {name: {type: text}, N: {unit: kN}}, default: [{name: C1, N: 5}, {name: C2, N: 9}]}
    equations:
      parts: {rows: [{V: V_top}, {V: V_base}]}
      each: {use: wall.yaml, for: i in 1..2, with: {V: "parts.V[i]"}}
      worst: {eq: max(each.tau), unit: kN/m^2}
      heaviest: {eq: max(posts.N), unit: kN}
    results: [worst, heaviest]
    checks:
      top: {that: "each.tau[1] <= 150[kN/m^2]"}
      base: {that: "each.tau[2] <= 200[kN/m^2]"}
      both: {that: worst <= limit, when: given(limit)}
"""
SPANS = """
    inputs: {w: {unit: kN/m, default: 10}, P: {unit: kN, default: 30}}
    equations:
      joints: {rows: [{x: "0[m]", y: "0[m]"}, {x: "4[m]", y: "0[m]"}]}
      members: {rows: [{start: 1, end: 2, E: "25[GPa]", A: "0.18[m^2]", I: "0.0054[m^4]"}]}
      supports: {rows: [{joint: 1, fix_x: true, fix_y: true}, {joint: 2, fix_x: false, fix_y: true}]}
      across: {rows: [{member: 1, direction: "'y'", w: -w}]}
      along: {rows: [{joint: 2, Fx: P}]}
      frame:
        use: plane-frame
        with: {joints: joints, members: members, supports: supports, member_loads: across, joint_loads: along}
      M: {eq: max(frame.groups.M), unit: kN*m}
"""


def compared(folder, spec, inputs, *arguments):
    spec_file(folder, spec)
    for name, given in (("old", ""), ("new", inputs)):
        (folder / f"{name}.yaml").write_text(
            f"format: 1\nmethod: spec.yaml\ninputs: {{{given}}}", encoding="utf-8"
        )
    result = calcspec("diff", folder / "old.yaml", folder / "new.yaml", *arguments)
    assert result.exit_code == 1, result.stderr
    return json.loads(result.stdout) if "json" in arguments else result.stdout


def test_each_row_has_its_own_causes(tmp_path):
    data = compared(tmp_path, SLABS, "V_top: 120, V_base: 240", "--format", "json")
    assert {name: each["causes"] for name, each in data["checks"].items()} == {
        "top": ["V_top"],
        "base": ["V_base"],
    }
    assert data["values"]["worst"]["causes"] == ["V_base"]
    assert data["values"]["each.tau"]["causes"] == ["V_top", "V_base"]
    text = compared(tmp_path, SLABS, "V_top: 120, V_base: 240")
    assert "from V_base [" in next(line for line in text.splitlines() if "each.tau[2]" in line)


def test_both_terms_are_causes_where_another_comes_to_govern(tmp_path):
    data = compared(tmp_path, SLABS, "V_top: 180, V_base: 150", "--format", "json")
    assert data["values"]["worst"]["causes"] == ["V_top", "V_base"]


def test_a_cell_is_named_by_its_row(tmp_path):
    text = compared(tmp_path, SLABS, "posts: [{name: C2, N: 12}, {name: C1, N: 6}]")
    assert next(line for line in text.splitlines() if "heaviest" in line).endswith("from posts.N[C2]")


def test_an_input_that_a_kernels_result_does_not_feel(tmp_path):
    assert compared(tmp_path, SPANS, "w: 12, P: 50", "--format", "json")["values"]["M"]["causes"] == ["w"]


def test_the_overall_verdict_may_be_incomplete(tmp_path):
    assert "Overall: incomplete → NG." in compared(tmp_path, SLABS, "V_base: 240")
    data = compared(tmp_path, SLABS, "limit: 500", "--format", "json")
    assert data["verdict"] == {"old": "incomplete", "new": "OK"}


def revised(folder, old, new, *arguments):
    for name in ("old", "new"):
        (folder / name).mkdir(exist_ok=True)
    result = calcspec("diff", spec_file(folder / "old", old), spec_file(folder / "new", new), *arguments)
    assert result.exit_code == 1, result.stderr
    return json.loads(result.stdout)["values"] if "json" in arguments else result.stdout


def test_a_changed_formula_that_a_kernels_result_does_not_feel(tmp_path):
    new = SPANS.replace("Fx: P", "Fx: 2*P").replace("w: -w", "w: -1.5*w").replace("25[GPa]", "30[GPa]")
    assert revised(tmp_path, SPANS, new, "--format", "json")["M"]["causes"] == ["across"]


def test_a_load_that_is_passed_to_a_kernel_for_the_first_time(tmp_path):
    old = SPANS.replace(", joint_loads: along", "")
    new = SPANS.replace("Fx: P", "M: 'P*1[m]'").replace("25[GPa]", "30[GPa]")
    assert revised(tmp_path, old, new, "--format", "json")["M"]["causes"] == ["along", "frame.joint_loads"]


def test_only_the_cell_that_a_kernels_result_feels(tmp_path):
    table = "q: {columns: {w: {unit: kN/m}, P: {unit: kN}}, default: [{w: 10, P: 30}]}"
    spec = SPANS.replace("w: {unit: kN/m, default: 10}, P: {unit: kN, default: 30}", table)
    spec = spec.replace("w: -w", "w: '-q.w[1]'").replace("Fx: P", "Fx: 'q.P[1]'")
    moment = compared(tmp_path, spec, "q: [{w: 12, P: 50}]", "--format", "json")["values"]["M"]
    assert (moment["causes"], moment["cells"]) == (["q"], ["q.w[1]"])


def test_changes_that_cancel_or_act_only_together(tmp_path):
    spec = """
        inputs: {b: {default: 2}, h: {default: 4}, w: {default: 1}, p: {default: 0}, q: {default: 0}}
        equations:
          A: b*h
          load: A*w
          depth: A/b
          y: w + if((b > 3 and h < 3) or (p > 0 and q > 0), 10, 0)
        results: [load, depth, y]
    """
    values = compared(tmp_path, spec, "b: 4, h: 2, w: 3, p: 1, q: 1", "--format", "json")["values"]
    assert (values["load"]["causes"], values["depth"]["causes"]) == (["w"], ["h"])
    assert (values["y"]["causes"], values["y"]["possible_causes"]) == (["w"], ["b", "h", "p", "q"])


def test_what_could_not_be_tried_is_not_asserted(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "DIFF_TRIALS", 1)
    monkeypatch.setattr("calcspec.review.difference.causes._MOST_ENTRIES_TRIED", 0)
    lines = compared(tmp_path, SPANS, "w: 12, P: 50").splitlines()
    assert next(each for each in lines if each.split()[:1] == ["M"]).endswith("; not established for P")


TERMS = {
    "{} + {}": lambda a, b: a + b,
    "{}*{}/4": lambda a, b: a * b / 4,
    "max({}, {})": max,
    "min({}, {})": min,
    "if({0} > 4, {1}, 2)": lambda a, b: b if a > 4 else 2,
    "{} + 0*{}": lambda a, b: a,
    "{0}*{1}/{1}": lambda a, b: a,
}


def worked(parts):
    """The beam of `SPANS` is simply supported, so its moment is w·L²/8 whatever its axial force."""
    values = {}
    for name, part in parts.items():
        values[name] = TERMS[part[0]](*map(values.get, part[1])) if name[0] == "x" else part
    return values | {"M": 2e3 * values["x6"], "y": 2 * values["x6"] + values["x5"]}


def spec_of(parts):
    inputs = ", ".join(f"{name}: {{default: {part}}}" for name, part in parts.items() if name[0] == "a")
    steps = [f'{name}: "{part[0].format(*part[1])}"' for name, part in parts.items() if name[0] == "x"]
    steps += ['w: "x6*1[kN/m]"', 'P: "x7*1[kN]"', 'y: "M/1[kN*m] + x5"']
    beam = SPANS.partition("equations:")[2]
    return f"\n    inputs: {{{inputs}}}\n    equations:" + "".join(f"\n      {each}" for each in steps) + beam


@pytest.mark.parametrize("seed", range(10))
def test_every_named_cause_moves_the_value_and_the_named_ones_account_for_it(tmp_path, seed):
    chance = random.Random(seed)

    def random_parts():
        parts = {f"a{i}": chance.randint(11, 90) / 10 for i in range(12)}
        for i in range(8):
            operands = [chance.choice(list(parts)[-3:]), chance.choice(list(parts)[:-3])]
            parts[f"x{i}"] = chance.choice(list(TERMS)), chance.sample(operands, 2)
        return parts

    old, other = random_parts(), random_parts()
    changed = [*chance.sample(list(old)[:12], 10), *chance.sample(list(old)[12:], 3)]
    new = old | {name: other[name] for name in changed}
    values = revised(tmp_path, spec_of(old), spec_of(new), "--format", "json")

    def moves(name, base, source, edits):
        return not isclose(worked(base)[name], worked(base | {each: source[each] for each in edits})[name])

    for name in [*list(old)[12:], "M", "y"]:
        assert (name in values) == moves(name, old, new, changed)
        if found := values.get(name):
            for cause in found["causes"]:
                assert moves(name, old, new, [cause]) or moves(name, new, old, [cause]), (name, cause)
            unnamed = set(changed) - {*found["causes"], *found.get("possible_causes", ())}
            assert not moves(name, new, old, unnamed), name
