import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import calcspec as package
from calcspec.spec.library import library
from support.commands import calcspec

BEAM = """\
format: 1
method: beam
title: はり
inputs:
  L: {unit: m}
  w: {unit: kN/m, default: 8}
  loads: {columns: {P: {unit: kN}}, default: []}
  factors: {type: list, default: [1]}
equations:
  M: {eq: (w*L^2/8 + sum(loads.P)*L/4)*max(factors), unit: kN*m}
checks:
  bending: M <= 40[kN*m]
examples:
  six: {inputs: {L: 6}, expect: {M: 36.0 kN*m, bending: OK}}
  ten: {inputs: {L: 10}, expect: {M: 100, bending: NG}}
"""


@pytest.fixture(autouse=True)
def office(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("job/beam.yaml", BEAM)
    write("job/loads.csv", "P [N]\n1000\n3000\n")
    write(
        "job/case.yaml",
        "method: beam.yaml\nproject: {name: 第2配水池}\ninputs:\n  L: {value: 4 m, source: S-04}\n  loads: loads.csv\n",
    )


def write(name, text):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(text, encoding="utf-8")


def moment(*arguments):
    return json.loads(calcspec("run", *arguments, "--format", "json").stdout)["values"]["M"]["value"]


def test_a_case_names_files_from_its_own_folder():
    assert moment("job/case.yaml") == 20
    report = calcspec("run", "job/case.yaml").stdout
    assert "第2配水池" in report and "S-04" in report


def test_set_overrides_the_case_and_the_case_the_example():
    assert moment("job/case.yaml", "--example", "ten") == 20
    assert moment("job/case.yaml", "--set", "L=200 cm", "--set", "factors=[1, 2]") == 12
    assert moment("job/case.yaml", "--set", "loads=") == 16
    assert moment("job/beam.yaml", "--set", "L=4", "--set", "loads=job/loads.csv") == 20


def test_an_ng_check_still_writes_the_report():
    result = calcspec("run", "job/beam.yaml", "--example", "ten", "-o", "a.md", "-o", "out/a.json")
    assert result.exit_code == 1 and result.stdout == "" and "bending" in result.stderr
    assert "NG" in Path("a.md").read_text(encoding="utf-8")
    record = json.loads(Path("out/a.json").read_bytes())
    assert record["ok"] is False and record["checks"]["bending"]["ratio"] == 2.5
    assert record["fingerprint"] in Path("a.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("run job/beam.yaml", "--example six"),
        ("run job/beam.yaml --example sx", "did you mean `six`"),
        ("run job/cas.yaml", "did you mean `case.yaml`"),
        ("run job", "no method `job`"),
        ("run reservoir-3d-sprin", "did you mean `reservoir-3d-spring`"),
        ("run job/loads.csv", "loads.csv"),
        ("run job/case.yaml --set L", "NAME=VALUE"),
        ("run job/case.yaml --set L=3kN", "expected a length"),
        ("run job/case.yaml --set l=3", "did you mean `L`"),
        ("run job/case.yaml -o a.md -o a.txt", "does not tell its format"),
        ("run job/case.yaml -o a.md --format json", "cannot hold"),
        ("run job/case.yaml --format rtf", "no format"),
        ("run job/case.yaml -o a.md --template none", "template"),
        ("run job/case.yaml --format json -o job/case.yaml", "would overwrite"),
        ("run job/case.yaml --format md -o job/../job/loads.csv", "would overwrite"),
        ("run job/case.yaml --format md -o job/beam.yaml", "would overwrite"),
        ("new job/beam.yaml -o job/case.yaml", "exists already"),
        ("new", "--spec"),
    ],
)
def test_unusable_input_changes_nothing(arguments, words):
    before = {path: path.read_bytes() for path in Path().rglob("*.*")}
    result = calcspec(*arguments.split())
    assert (result.exit_code, result.stdout) == (2, "") and words in result.stderr
    assert {path: path.read_bytes() for path in Path().rglob("*.*")} == before


def test_the_fingerprint_follows_content_not_place():
    def fingerprint(*arguments):
        return json.loads(calcspec("run", *arguments, "--format", "json").stdout)["fingerprint"]

    first = fingerprint("job/case.yaml")
    Path("job").rename("moved")
    assert fingerprint("moved/case.yaml", "--set", "L=4000 mm") == first
    write("moved/loads.csv", "P [N]\n1000\n3001\n")
    assert fingerprint("moved/case.yaml") != first


@pytest.mark.parametrize(
    ("expected", "status"),
    [
        ("36.1", 0),
        ("36.2", 1),
        ("36.01", 0),
        ("36.02", 1),
        ("36000 N*m", 0),
        ("37 ± 1.5", 0),
        ("37 kN*m ± 1%", 1),
        ("36 kN", 2),
        ("many", 2),
    ],
)
def test_check_holds_a_figure_to_its_last_digit(expected, status):
    write("b.yaml", BEAM.replace("36.0 kN*m", expected))
    result = calcspec("check", "b.yaml")
    assert result.exit_code == status and ("b.yaml:14:" in result.stderr) == bool(status)


def test_check_goes_on_after_a_faulty_target():
    write("b.yaml", BEAM.replace("L^2", "L"))
    result = calcspec("check", "b.yaml", "job/case.yaml", "--format", "json")
    first, second = json.loads(result.stdout)["targets"]
    assert result.exit_code == 2 and first["errors"][0]["line"] == 10 and second["ok"]


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_a_new_spec_passes_and_a_new_case_asks_for_its_inputs(lang):
    assert calcspec("new", "--spec", "mine", "--lang", lang, "-o", "mine.yaml").exit_code == 0
    assert calcspec("check", "mine.yaml").exit_code == 0
    calcspec("new", "job/beam.yaml", "--lang", lang, "-o", "cases/new.yaml")
    assert "missing input: `L`" in calcspec("run", "cases/new.yaml").stderr
    assert moment("cases/new.yaml", "--set", "L=6") == 36


@pytest.mark.parametrize("name", library())
def test_a_new_case_holds_the_example(name):
    from calcspec.evaluate.fingerprint import fingerprint
    from calcspec.target import open_target

    method = open_target(name)
    example = next(iter(method.plan.spec.examples))
    write("new.yaml", calcspec("new", name, "--example", example).stdout)
    written, wanted = open_target("new.yaml").supplied(), method.with_example(example).supplied()
    assert fingerprint(method.plan, written) == fingerprint(method.plan, wanted)


def test_list_and_schema():
    listing = calcspec("list").stdout
    assert all(name in listing for name in library())
    assert {each["method"] for each in json.loads(calcspec("list", "--format", "json").stdout)} == set(
        library()
    )
    assert "$defs" in json.loads(calcspec("schema").stdout)


def in_a_process(*arguments, **variables):
    environment = os.environ | {"PYTHONPATH": str(Path(package.__file__).parent.parent)} | variables
    return subprocess.run([sys.executable, *arguments], capture_output=True, env=environment)


def test_a_console_that_is_not_utf8_and_another_hash_seed_give_the_same_bytes():
    arguments = ("run", "job/case.yaml", "--lang", "ja")
    result = in_a_process(
        "-m", "calcspec", *arguments, PYTHONIOENCODING="ascii", PYTHONHASHSEED="7", CALCSPEC_CACHE="off"
    )
    assert result.stdout.decode() == calcspec(*arguments).stdout
    refused = in_a_process("-m", "calcspec", *arguments, "--set", "幅=1", PYTHONIOENCODING="cp1252")
    assert refused.returncode == 2 and b"Traceback" not in refused.stderr


def test_a_method_that_has_run_before_starts_without_the_heavy_libraries():
    write("s.yaml", "format: 1\nmethod: s\nequations:\n  K: 1/K = 1/3 + 1/6\n")
    first, second = (in_a_process("-X", "importtime", "-m", "calcspec", "run", "s.yaml") for _ in range(2))
    assert first.stdout == second.stdout and b" sympy\n" in first.stderr.replace(b"\r", b"")
    assert not any(
        name in second.stderr for name in (b"sympy", b"numpy", b"scipy", b"jsonschema", b"matplotlib")
    )
