import json

import pytest

from support.commands import calcspec

BEAM = """\
format: 1
method: beam
inputs:
  w: {unit: kN/m, default: 10}
  L: {unit: m, above: 0, default: 6}
  b: {unit: mm, above: 0, default: 300}
  h: {unit: mm, above: 0, default: 500}
  fa: {unit: MPa, default: 4}
equations:
  M: {eq: w*L^2/8, about: Moment}
  section: {use: section.yaml, with: {b: b, h: h}}
  sigma: {eq: M/section.Z, unit: MPa}
  V: {cases: [{when: "L < 10[m]", eq: w*L/2}, {eq: 0.6*w*L}]}
  design: max(V, 100[kN])
  m: {args: {x: m}, eq: w*x*(L - x)/2}
  moments: {for: i in 1..3, eq: m(i*L/4), unit: kN*m}
results: [sigma, V, design, moments]
checks:
  bending: {that: sigma <= fa}
"""
SECTION = """\
format: 1
method: section
inputs: {b: {unit: m, above: 0}, h: {unit: m, above: 0}, k: {default: 6}}
equations: {Z: b*h^2/k}
"""


@pytest.fixture
def revise(tmp_path):
    def write(folder, *edits, inputs=None):
        """Gives the spec, or with `inputs` a case of it."""
        texts = {"beam.yaml": BEAM, "section.yaml": SECTION}
        for old, new in edits:
            assert any(old in text for text in texts.values())
            texts = {name: text.replace(old, new) for name, text in texts.items()}
        texts["case.yaml"] = f"method: beam.yaml\ninputs: {{{inputs}}}\n"
        (tmp_path / folder).mkdir(exist_ok=True)
        for name, text in texts.items():
            (tmp_path / folder / name).write_text(text, encoding="utf-8")
        return tmp_path / folder / ("beam.yaml" if inputs is None else "case.yaml")

    return write


def diff(*arguments, languages=()):
    result = calcspec("diff", *arguments, "--format", "json")
    for lang in languages:
        assert calcspec("diff", *arguments, "--lang", lang).exit_code == result.exit_code
    data = json.loads(result.stdout)
    data["changed"] = [(each["kind"], each["name"], each["status"]) for each in data["changes"]]
    data["causes"] = {name: each["causes"] for name, each in data["values"].items()}
    return data | {"status": result.exit_code}


def test_spacing_comments_and_order_are_no_change(revise):
    moment = "  M: {eq: w*L^2/8, about: Moment}\n"
    moved = "  # Midspan\n  M:\n    about: Moment\n    eq: w * L**2 / 8\nresults:"
    new = revise(
        "new",
        (moment, ""),
        ("results:", moved),
        ("sigma, V,", "V, sigma,"),
        ("default: 6}\n  b", "default: 6000 mm}\n  b"),
    )
    found = diff(revise("old"), new)
    assert (found["status"], found["changes"], found["values"]) == (0, [], {})


@pytest.mark.parametrize("edit", [("w*L^2/8", "(L^2)*w/8.0"), ("sigma <= fa", "fa >= sigma")])
def test_the_order_of_terms_is_noted_but_is_no_difference(revise, edit):
    found = diff(revise("old"), revise("new", edit))
    assert (found["status"], [each[2] for each in found["changed"]]) == (0, ["reordered"])


@pytest.mark.parametrize(
    ("edit", "name"),
    [
        (("w*L^2/8", "0.125*w*L*L"), "M"),
        (("w*L^2/8", "m(L/2)"), "M"),
        (("eq: w*L^2/8", "eq: 8*M = w*L^2"), "M"),
        (("eq: w*L^2/8, about: Moment}", "eq: W*L/8, about: Moment}\n  W: w*L"), "M"),
        (("w*x*(L - x)/2", "w*L*x/2 - w*x^2/2"), "m"),
        (("m(i*L/4)", "m(0.25*L*i)"), "moments"),
        (('{cases: [{when: "L < 10[m]", eq: w*L/2}, {eq: 0.6*w*L}]}', "w*L*if(L >= 10[m], 0.6, 0.5)"), "V"),
        (("b*h^2/k", "(b*h^3/(2*k))/(h/2)"), "section.Z"),
        (("h: h}", "h: sqrt(h^2)}"), "section.h"),
        (("sigma <= fa", "M/section.Z <= fa"), "bending"),
    ],
)
def test_a_rewrite_is_told_from_a_change(revise, edit, name):
    found = diff(revise("old"), revise("new", edit))
    assert [each[1:] for each in found["changed"] if each[2] != "added"] == [(name, "rewritten")]
    assert (found["status"], found["values"], found["checks"]) == (1, {}, {})


@pytest.mark.parametrize(
    "edit",
    [("0.6*w*L", "0.7*w*L"), ("10[m]", "12[m]"), ("w*L^2/8", "abs(w)*L^2/8"), ("w*L^2/8", "w*L*6[m]/8")],
)
def test_a_change_that_this_case_does_not_feel_is_still_a_change(revise, edit):
    found = diff(revise("old"), revise("new", edit))
    assert ([each[2] for each in found["changed"]], found["values"]) == (["changed"], {})


def test_each_move_has_its_own_causes_and_their_shares(revise):
    new = revise("new", ("b*h^2/k", "b*h^2/(2*k)"), ("0.6*w*L", "0.7*w*L"), inputs="w: 12, h: 0.5 m")
    found = diff(revise("old", inputs=""), new, languages=["en", "ja"])
    # `design` stays at 100 kN, and the changed case of `V` is not taken.
    assert found["causes"] == {
        "M": ["w"],
        "section.Z": ["section.Z"],
        "sigma": ["w", "section.Z"],
        "V": ["w"],
        "moments": ["w"],
    }
    sigma = found["values"]["sigma"]
    assert (sigma["old"]["value"], sigma["new"]["value"], sigma["relative"]) == pytest.approx(
        (3.6, 8.64, 1.4)
    )
    assert [each["relative"] for each in sigma["shares"]] == pytest.approx([0.2, 1.0])
    bending = found["checks"]["bending"]
    assert (bending["old"]["ok"], bending["new"]["ok"], bending["turned"]) == (True, False, True)


def test_the_text_says_what_turned_and_why(revise):
    text = calcspec("diff", revise("old", inputs="w: 10"), revise("new", inputs="w: 12")).stdout
    lines = [" ".join(line.split()) for line in text.splitlines()]
    assert "w 10 kN/m → 12 kN/m +20.0 %" in lines
    assert "check bending OK (0.9) → NG (1.08) TURNED from w" in lines
    assert "moments[2] 45 kN·m → 54 kN·m +20.0 % from w [the largest of 3 entries that moved]" in lines


@pytest.mark.parametrize(
    ("edit", "change", "moved"),
    [
        (("k: {default: 6}", "k: {default: 4}"), ("default", "section.k", "changed"), {"section.Z", "sigma"}),
        (("b: b,", "b: 2*b,"), ("formula", "section.b", "changed"), {"section.Z", "sigma"}),
        (("b: b,", "b: b, k: 3,"), ("formula", "section.k", "added"), {"section.Z", "sigma"}),
        (("(L - x)/2", "(L - x)/3"), ("formula", "m", "changed"), {"moments"}),
        (("1..3", "1..4"), ("formula", "moments", "changed"), {"moments"}),
        (("m, above: 0, default: 6", "m, min: 1, default: 6"), ("declaration", "L", "changed"), set()),
        (("about: Moment", "about: Midspan moment"), ("wording", "M: about", "changed"), set()),
        (("section.Z, unit: MPa", "section.Z, unit: kPa"), ("wording", "sigma: unit", "changed"), set()),
        (("sigma <= fa", "sigma <= 2*fa"), ("checks", "bending", "changed"), set()),
    ],
)
def test_each_kind_of_change(revise, edit, change, moved):
    found = diff(revise("old"), revise("new", edit), languages=["ja"])
    assert (found["status"], found["changed"]) == (1, [change])
    assert found["causes"] == {name: [change[1]] for name in moved}


def test_a_spec_takes_the_inputs_of_a_record_or_a_case(revise, tmp_path):
    case, record = revise("old", inputs="w: 8, b: 400"), tmp_path / "calc.json"
    calcspec("run", case, "-o", record)
    assert [diff(record, other)["status"] for other in (record, case, revise("same"))] == [0, 0, 0]
    new = revise(
        "new", ("L^2/8", "L^2/10"), ("b: {unit: mm", "b: {unit: m"), ("default: 300", "default: 0.3")
    )
    for pair, ratio in (((record, new), 0.8), ((case, new), 0.8), ((new, record), 1.25)):
        sigma = diff(*pair)["values"]["sigma"]
        assert (sigma["new"]["si"] / sigma["old"]["si"], sigma["causes"]) == (pytest.approx(ratio), ["M"])
    assert diff(record, new, "--set", "w=20")["values"]["M"]["old"]["si"] == pytest.approx(90e3)


def test_a_case_is_compared_with_the_defaults_of_its_own_spec(tmp_path):
    spec, case = tmp_path / "s.yaml", tmp_path / "c.yaml"
    spec.write_text("format: 1\nmethod: s\ninputs: {a: {default: 2}}\nequations: {y: 3*a}", encoding="utf-8")
    case.write_text("method: s.yaml\ninputs: {a: 3}", encoding="utf-8")
    result = calcspec("diff", spec, case)
    assert result.exit_code == 1 and "+50.0 %" in result.stdout


def test_an_edited_record_is_a_difference(revise, tmp_path):
    record = json.loads(calcspec("run", revise("old"), "--format", "json").stdout)
    record["values"]["sigma"]["value"] = 1
    (tmp_path / "calc.json").write_text(json.dumps(record), encoding="utf-8")
    found = diff(revise("old"), tmp_path / "calc.json", languages=["en", "ja"])
    assert (found["status"], found["changes"][0]["new"]) == (1, "sigma")


def test_specs_without_inputs_take_an_example_or_are_only_compared(revise):
    bare, change = ("kN/m, default: 10", "kN/m"), ("L^2/8", "L^2/4")
    found = diff(revise("old", bare), revise("new", bare, change))
    assert (found["status"], found["computed"], found["changed"]) == (1, False, [("formula", "M", "changed")])
    example = ("checks:", "examples: {light: {inputs: {w: 2}}}\nchecks:")
    found = diff(revise("old", bare), revise("new", bare, change, example))
    assert (found["example"], found["values"]["M"]["new"]["si"]) == ("light", pytest.approx(18e3))


def test_a_side_that_cannot_be_computed_is_an_error(revise):
    new = revise("new", ("inputs:\n  w:", "inputs:\n  P: {unit: kN}\n  w:"), ("L^2/8", "L^2/8 + P*L/4"))
    result = calcspec("diff", revise("old", inputs="w: 5"), new)
    assert result.exit_code == 2
    assert "missing input: `P`" in result.stderr
    assert "+ w*L^2/8 + P*L/4" in result.stdout
    assert diff(revise("old", inputs="w: 5"), new, "--set", "P=4")["causes"]["M"] == ["P", "M"]
    assert "did you mean `fa`" in calcspec("diff", new, new, "--set", "Fa=4").stderr


def test_every_kind_of_change_is_tried_alone(revise):
    """Of the many changes, each value feels only some, and no trial fails."""
    parts = "  t: {for: i in 1..2, columns: {p: i*w, q: 0*h*b}}\n  last: {eq: 't.q[2] + L^2*b/h'}\nresults: [t, last, sigma,"
    common = ("results: [sigma,", parts)
    edits = [
        ("k: {default: 6}", "k: {default: 4}"),
        ("b*h^2/k", "b*h^2/k + 0*b^3"),
        ("b: b,", "b: 2*b,"),
        ("i*w, q: 0*h*b}", "2*i*w, q: 0*h*h, r: i}"),
        ("sigma <= fa", "sigma <= 2*fa"),
        ("(L - x)/2", "(L - x)/3"),
    ]
    found = diff(revise("old", common, inputs=""), revise("new", common, *edits, inputs="w: 12, h: 600"))
    assert not any(
        "possible_causes" in each for each in (*found["values"].values(), found["checks"]["bending"])
    )
    assert {name: set(found["causes"][name]) for name in ("sigma", "moments", "last", "t")} == {
        "sigma": {"w", "h", "section.k", "section.b"},
        "moments": {"w", "m"},
        "last": {"h"},
        "t": {"w", "t.p", "t.r"},
    }
    assert set(found["checks"]["bending"]["causes"]) == {"w", "h", "section.k", "section.b", "bending"}


def test_the_condition_of_a_section_is_tried_alone(tmp_path):
    spec = """format: 1
method: s
inputs: {a: {default: 2}, b: {default: 3}, c: {default: 4}}
sections:
  - {title: Extra, when: a > 5, equations: {extra: 2*a}}
  - {title: Total, equations: {y: "if(given(extra), extra, 0) + b + 0*c"}}
results: [y]
"""
    (tmp_path / "old.yaml").write_text(spec, encoding="utf-8")
    new = (
        spec.replace("a > 5", "a > 1").replace("default: 3", "default: 5").replace("default: 4", "default: 7")
    )
    (tmp_path / "new.yaml").write_text(new, encoding="utf-8")
    moved = diff(tmp_path / "old.yaml", tmp_path / "new.yaml")["values"]["y"]
    assert {each["cause"]: each["change"] for each in moved["shares"]} == {"b": 2, "extra": 4}
    assert moved["causes"] == ["b", "extra"]
