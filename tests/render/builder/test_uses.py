"""A method that is used again is not explained again, and no two runs' symbols look alike."""

from support.reports import lines, report, step_lines, steps

SOIL = """
title: Soil spring
about: From the N-value.
inputs: {N: {}, B: {unit: m}}
equations:
  E: {cases: [{when: N > 50, eq: "140[MPa]"}, {eq: "2800[kN/m^2]*N"}], erratum: The source prints 280.}
  k: E/B
results: [k]
checks: {stiff: {that: "k >= 10000[kN/m^3]"}}
"""


def using(equations):
    return report("inputs: {B: {unit: m, default: 2}}\nequations:\n" + equations, soil=SOIL)


def test_the_first_use_is_shown_in_full_and_the_next_as_a_table():
    document = using("""
      side: {use: soil.yaml, with: {N: 10, B: B}}
      base: {use: soil.yaml, with: {N: 5, B: 2*B}}
      k: side.k + base.k
    """)
    assert step_lines(document, "side.k")[0] == "k_side = E/B = 28,000/2 = 14,000 kN/m³"
    assert "base.k" not in steps(document)
    assert step_lines(document, document.symbols["base.k"].step)[:5] == [
        "By (1), (2):",
        "N = 5",
        "B_base = 2·B = 2 × 2 = 4 m",
        "E = 2800 × 5 = 14,000 kN/m²",
        "k_base = 14,000/4 = 3,500 kN/m³",
    ]
    assert step_lines(document, "k")[0] == "k = k_side + k_base = 14,000 + 3,500 = 17,500 kN/m³"
    text = lines(document.body)
    assert sum("From the N-value." in line for line in text) == 1
    assert any("k_base = 3,500 < 10,000 kN/m³ | 2.857 | NG" in line for line in lines(document.summary))
    assert "Soil spring: E | (1) | The source prints 280." in text


def test_a_branch_that_was_not_explained_is_shown():
    document = using("""
      side: {use: soil.yaml, with: {N: 10, B: B}}
      base: {use: soil.yaml, with: {N: 60, B: B}}
    """)
    assert step_lines(document, "base.E")[0] == "Since N = 60 > 50:"


def test_a_use_with_a_range_is_explained_once_and_tabulated():
    document = using("""
      each: {use: soil.yaml, for: i in 1..3, with: {N: 20*i, B: B}}
      k: sum(each.k)
    """)
    shown = [name for name in steps(document) if name.startswith("each")]
    assert shown == ["each[1].E", "each[1].k", "each"]
    assert step_lines(document, "each")[:4] == [
        "i | N | k (kN/m³)",
        "1 | 20 | 28,000",
        "2 | 40 | 56,000",
        "3 | 60 | 70,000",
    ]
    assert document.symbols["each[2].k"].step == "each"


def test_report_chooses_how_much_is_shown():
    document = using("""
      a: {use: soil.yaml, with: {N: 10, B: B}, report: summary}
      b: {use: soil.yaml, with: {N: 20, B: B}, report: steps}
      c: {use: soil.yaml, with: {N: 30, B: B}, report: full}
    """)
    assert [name for name in steps(document) if name.endswith(".k")] == ["b.k", "c.k"]
    assert step_lines(document, "a")[-1] == "k_a | | 14,000 kN/m³"
    assert sum("From the N-value." in line for line in lines(document.body)) == 1


def test_a_kernel_states_its_model_its_equilibrium_and_what_was_read():
    document = report("""
    equations:
      joints: {for: i in 1..2, columns: {x: "(i - 1)*6[m]", y: "0[m]"}}
      members: {rows: [{start: 1, end: 2, E: "25[GPa]", A: "0.2[m^2]", I: "0.005[m^4]"}]}
      supports: {for: i in 1..2, columns: {joint: i, fix_x: i == 1, fix_y: true}}
      frame:
        use: plane-frame
        with:
          joints: joints
          members: members
          supports: supports
          member_loads: loads
      loads: {rows: [{member: 1, direction: "'y'", w: "-10[kN/m]"}]}
      M: max(frame.groups.M_max)
    """)
    assert list(steps(document)) == ["joints", "supports", "frame", "M", "members", "loads"]
    shown = step_lines(document, "frame")
    assert shown[0].startswith("Linear static analysis")
    assert any(line.startswith("Equilibrium") for line in shown)
    assert shown[-1].endswith("| 45")  # qL²/8
    assert document.symbols["frame.groups.M_max"].step == "frame"
