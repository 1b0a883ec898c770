import json

import jsonschema
import pytest
import yaml

import calcspec
from calcspec import limits
from calcspec.spec.library import library
from calcspec.spec.schema import SCHEMA
from support.specs import refusal, run_spec


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ("2e5", 2e5),
        ("2.5e7", 2.5e7),
        ("010", 10),
        ("１２．５ ｍ", 12.5),
        ("−3", -3),
        ("'1,200 mm'", 1.2),
        ("2.1×10^6", 2.1e6),
        ("5m", 5),
    ],
)
def test_a_scalar_means_what_an_engineer_means(written, expected):
    assert (
        run_spec(f"inputs:\n  x:\n    unit: m\n    default: {written}\nequations: {{y: x}}")["y"].value
        == expected
    )


def test_words_stay_words():
    calculation = run_spec(
        "inputs: {on: {choices: [yes, no], default: no}}\nequations:\n  y: {eq: on, ref: 3.10}"
    )
    assert calculation["y"].value == "no" and "3.10" in calculation.render("md")


BOMB = "about:\n  a0: &a0 [x, x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"  a{k}: &a{k} [{', '.join([f'*a{k - 1}'] * 10)}]\n" for k in range(1, 12)
)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("equations:\n  a: 1\n  a: 2", "on lines 2 and 3"),
        ("inputs: {a: }\nequations:\n  a: 2", "on lines 1 and 3"),
        ("equations:\n  y: {eq: max(1, 2), unit: m}", 'eq: "max(1, 2)"'),
        ("equations:\n  y: !!python/object/apply:os.getcwd []", "tag is not allowed"),
        ("equations:\n\ty: 1", "tabs"),
        ("equations:\n  y：1", "full-width"),
        ("equations: {y: 1}\nresult: [y]", "did you mean `results`"),
        ("equations: {y: 1}\nresults: [z]", "`z` is not defined"),
        ("equations:\n  y: {eq: 1, units: m}", "did you mean `unit`"),
        ("equations:\n  y:", "`y`"),
        ("equations: {pi: 3}", "reserved"),
        ("equations: {y: 2*x = 4}\ninputs: {x: }", "does not contain `y`"),
        ("inputs: {x: {unit: m, default: 1:1.5}}\nequations: {y: x}", "but got a slope"),
        ("inputs: {x: {unit: m, default: '1,5'}}\nequations: {y: x}", "1.5"),
        ("inputs: {x: {unit: m, default: 3 kN}}\nequations: {y: x}", "expected a length"),
        ("inputs: {x: {default: 3, max: 2}}\nequations: {y: x}", "at most 2"),
        ("inputs: {x: {unit: furlong}}\nequations: {y: x}", "furlong"),
        ("inputs: {k: {unit: kN/m^3, default: 30 kg/cm3}}\nequations: {y: k}", "kgf/cm3"),
        ("inputs: {w: {unit: rad/s, default: 2 Hz}}\nequations: {y: w}", "2π"),
        ("format: 2\nmethod: m\nequations: {y: 1}", "later calcspec"),
        ("method: m\nequations: {y: 1}", "format: 1"),
        ("equations: {y: " + "[" * 500 + "]" * 500 + "}", "nested deeper"),
        (BOMB + "equations: {y: 1}", "aliases"),
        ("equations: {y: " + "1 + " * limits.FORMULA_CHARACTERS + "1}", "limit"),
    ],
    ids=lambda part: part[:30],
)
def test_a_fault_has_a_place_and_a_mend(text, words):
    message = refusal(text)
    assert words in message and "spec.yaml:" in message and "hint:" in message


def test_a_huge_file_is_refused():
    assert "too large" in refusal("equations: {y: 1}\n#" + "x" * limits.SPEC_BYTES)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp932"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_spec_as_saved(tmp_path, encoding, line_end):
    text = "format: 1\nmethod: m\ntitle: 地盤のばね定数\ninputs:\n  幅: {unit: m, default: 2}\nequations:\n  面積: 幅^2\n"
    records = []
    for name, data in (("clean", text.encode()), ("saved", text.replace("\n", line_end).encode(encoding))):
        (tmp_path / name).mkdir()
        (tmp_path / name / "m.yaml").write_bytes(data)
        records.append(calcspec.load(tmp_path / name / "m.yaml").run().render("json"))
    assert records[0] == records[1] and json.loads(records[0])["values"]["面積"]["value"] == 4


def test_an_editor_accepts_the_library_by_the_schema():
    validator = jsonschema.Draft202012Validator(SCHEMA)
    validator.check_schema(SCHEMA)
    for path in library().values():
        validator.validate(yaml.load(path.read_text(encoding="utf-8"), yaml.CSafeLoader))
    assert validator.is_valid({"method": "m", "inputs": {"tw": "350 mm"}})
    assert not validator.is_valid({"method": "m", "input": {}})
