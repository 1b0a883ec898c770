"""What would mislead a checker, or bury what matters."""

import pytest

from calcspec import CalcError
from calcspec.render.document import FigureBlock, TableBlock
from calcspec.render.fitting import fit_table, fit_to_pages
from calcspec.render.page_breaks import kept_with_next
from support.reports import document_of, lines, report, rich_text, step_lines, steps
from support.specs import load_spec

BEAM = """
labels:
  span: {en: main span, ja: 主径間}
  dead: {en: dead load, ja: 死荷重}
inputs: {L: {unit: m, default: 6}, w: {unit: tf/m, default: 2}, P: {unit: tf, optional: true}}
equations:
  joints: {rows: [{for: i in 0..2, x: i*L/2, y: 0}]}
  members:
    rows:
      - {start: 1, end: 2, group: "'span'", E: "25[GPa]", A: "0.2[m^2]", I: "0.005[m^4]"}
      - {start: 2, end: 3, group: "'end'", E: "25[GPa]", A: "0.2[m^2]", I: "0.005[m^4]"}
  supports: {rows: [{joint: 1, fix_x: true, fix_y: true}, {joint: 3, fix_y: true}]}
  loads:
    rows:
      - {w: -w, case: "'dead'", member: 1, direction: "'y'"}
      - {when: given(P), w: -P/L, case: "'dead'", member: 1, direction: "'y'"}
      - {when: "L > 4[m]", w: -w, case: "'dead'", member: 2, direction: "'y'"}
  frame:
    use: plane-frame
    with: {joints: joints, members: members, supports: supports, member_loads: loads}
    force_unit: tf
  M: frame.groups.M[1] - frame.forces.M[2]/2
figures:
  model: {from: frame.model}
  loading: {from: frame.load_diagram}
"""


@pytest.fixture(scope="module")
def beam():
    return document_of(load_spec(BEAM).run({}), detail="full")


def test_rows_take_their_heads_from_the_input_that_they_feed_and_show_each_formula_with_its_values(beam):
    assert step_lines(beam, "loads")[:3] == [
        "No. | Case | Member | Direction | Intensity w (tf/m)",
        "1 | dead load | 1 | y | −w = −2",
        "2 | dead load | 2 | y | −w = −2",
    ]
    assert "2 | −2 | dead load | 2 | y" in lines(beam.body)
    assert step_lines(beam, "joints")[1:5] == [
        "1 | i·L/2 = 0 | 0",
        "2 | 3 | 0",
        "3 | 6 | 0",
        "No. 1–3: i = 0, …, 2",
    ]
    assert step_lines(report(BEAM, lang="ja"), "members")[0].startswith("No. | 始端 | 終端 | グループ")


def test_a_frame_does_not_list_its_model_again(beam):
    assert sum("0.005" in line for line in lines(report(BEAM).body)) == 2


def test_a_kernel_is_shown_in_the_force_unit_that_the_spec_asks_for(beam):
    shown = step_lines(beam, "frame")
    assert "dead load | 1 | 0 | 6" in lines(beam.body)  # wL/2
    assert shown[-1].endswith("| 9")  # wL²/8
    assert not any("kN" in line for line in shown)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("force_unit: tf", "force_unit: m", "not a unit of force"),
        ("plane-frame", "rc-section", "for a kernel"),
    ],
)
def test_a_misplaced_force_unit_is_refused(old, new, message):
    with pytest.raises(CalcError, match=message):
        load_spec(BEAM.replace(old, new))


def test_like_columns_of_two_of_a_kernels_tables_are_told_apart(beam):
    assert step_lines(beam, "M")[1:] == [
        "M_{grp,frame} | Peaks by group: Greatest bending moment, unsigned, from 2.1 |",
        "M_{mem,frame} | Forces by member: Greatest bending moment, unsigned, from 2.1 |",
    ]


def test_labels_reach_a_kernels_drawings_and_loads_have_a_unit(beam):
    model, loading = (block.drawing.panels[0] for block in beam.body if isinstance(block, FigureBlock))
    assert [curve.label.ja for curve in model.curves if curve.label] == ["主径間", "end"]
    assert loading.title.en == "dead load: values in kN/m"
    assert loading.title.ja.startswith("死荷重：")


def test_a_limit_never_reads_as_if_it_were_met():
    spec = """
    inputs: {b: {default: 1}}
    equations: {c: 2*b}
    limits: {wide: {that: b > 2, about: {en: The tank is wide, ja: 幅が広い}}}
    """
    assert "the condition “The tank is wide” is not met" in lines(report(spec).summary)[1]
    assert "「幅が広い」を満足しない" in lines(report(spec, lang="ja").summary)[1]
    assert step_lines(report(spec), "limits:")[1].endswith("| not met")


@pytest.mark.parametrize(
    ("condition", "said"),
    [
        ("given(a) and given(b)", "Not given: b."),
        ("given(b) or given(c)", "Not given: b, c."),
        ("not given(a)", "Given: a."),
        ("given(a) and a > 2", "Since a = 1 ≤ 2:"),
        ("base == 'fixed' and a > 0", "base: pinned."),
    ],
)
def test_a_condition_on_what_is_given_or_chosen_is_told_by_those_settings(condition, said):
    spec = f"""
    inputs:
      a: {{optional: true}}
      b: {{optional: true}}
      c: {{optional: true}}
      base: {{choices: [fixed, pinned], default: pinned}}
    equations:
      y: {{cases: [{{when: "{condition}", eq: 1}}, {{when: "{condition}", eq: 2}}, {{eq: 3}}]}}
    """
    assert step_lines(report(spec, {"a": 1}), "y")[:2] == [said, "y = 3"]


def test_an_input_that_took_its_default_is_not_called_missing_beside_its_value():
    spec = """
    inputs: {a: {default: 2}, b: {default: 2*a}}
    equations:
      y: {cases: [{when: given(b) and b == 0, eq: 0}, {eq: 3*b}]}
    """
    said = " ".join(step_lines(report(spec), "y"))
    assert "= 12" in said and "Not given" not in said


def test_a_case_that_no_entry_takes_leaves_no_symbol_unexplained():
    document = report("""
    inputs: {q: {optional: true}}
    equations:
      y: {for: i in 1..2, cases: [{when: i > 5, eq: q*i}, {eq: i/4}]}
    """)
    assert step_lines(document, "y")[0] == "y_i = i/4 (i = 1, 2)"


def test_a_call_within_a_call_shows_the_value_of_its_argument():
    document = report("""
    equations:
      f: {args: {y: m}, eq: 2*y}
      g: {args: {y: m}, eq: f(y)/4}
      z: g(3[m])
    """)
    assert "f(3 m) = 2 × 3 = 6 m" in step_lines(document, "z")


def test_an_empirical_formula_without_units_for_its_operands_is_a_sentence():
    document = report("inputs: {N: {default: 8}}\nequations: {V: {eq: 80*N^(1/3), empirical: {}, unit: m/s}}")
    assert "Empirical formula, with the result in m/s." in step_lines(document, "V")


def test_the_runs_of_a_range_keep_their_symbols_and_state_once_what_they_share():
    document = report(
        """
        inputs: {b: {unit: m, default: 9}, t: {unit: m, default: 1}}
        equations:
          each: {use: plate.yaml, for: i in 1..6, with: {b: "i*1[m]", t: t/2}}
          A: sum(each.A) + b*t
        """,
        plate="inputs: {b: {unit: m}, t: {unit: m}}\nequations: {A: b*t}",
    )
    assert step_lines(document, "each[1].A")[0] == "A = b·t_{each,1} = 1 × 0.5 = 0.5 m²"
    assert "t_{each,1} = t/2 = 1/2 = 0.5 m" in step_lines(document, "inputs:each[1].")
    assert step_lines(document, "each")[:2] == ["i | b (m) | A (m²)", "1 | 1 | 0.5"]


def test_a_short_vector_that_many_runs_give_is_shown_for_each():
    document = report(
        "equations:\n  each: {use: pair.yaml, for: i in 1..6, with: {a: i}}\n  y: each.v[6, 2]",
        pair="inputs: {a: {}}\nequations: {v: '[a, 2*a]'}",
    )
    assert step_lines(document, "each")[-1] == "6 | 6 | [6, 12]"


def test_each_part_of_a_wide_table_has_both_indices():
    head = (("i",), ("c",), *[("a long heading",)] * 12)
    rows = tuple(((i,), (c,), *[("1,234,567.89",)] * 12) for i in "12" for c in "12")
    parts = fit_table(TableBlock(head, rows, "r" * 14), 40)
    assert len(parts) > 1
    assert {tuple(map(rich_text, part.table.head[:2])) for part in parts} == {("i", "c")}
    assert sum(len(part.table.head) - 2 for part in parts) == 12


@pytest.mark.parametrize("count", [61, 76, 111, 401])
def test_a_long_narrow_table_is_folded_and_reads_down_each_block_in_turn(count):
    rows = tuple(((str(i),), (f"{i / 7:.3f}",)) for i in range(count))
    table = TableBlock((("No.",), ("Period",)), rows, "rr", "Spectrum", ("table-1", *[""] * (count - 1)))
    bands = [part.table for part in fit_to_pages(table, 56)]
    read = [row[at : at + 2] for band in bands for at in range(0, len(band.head), 3) for row in band.rows]
    assert tuple(row for row in read if any(row)) == rows
    assert sum(len(band.rows) for band in bands) < count / 3
    assert [band.caption for band in bands if band.caption or any(band.row_anchors)] == ["Spectrum"]


def test_no_page_breaks_before_a_rearrangement_or_a_verdict():
    found = steps(
        report("""
        inputs: {a: {default: 2}}
        equations: {K: {cases: [{when: a > 5, eq: 1}, {when: a > 4, eq: 2}, {eq: 1/K = 1/a + 1}]}}
        checks: {small: {that: K < a}}
        """)
    )
    assert kept_with_next(found["K"].blocks) == [True, True, False]
    assert kept_with_next(found["check:small"].blocks) == [True, False]
