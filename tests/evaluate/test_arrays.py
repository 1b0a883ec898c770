import json
import math

import numpy as np
import pytest

from support.specs import load_spec, refusal, run_spec


def values(equations, *names):
    calculation = run_spec("equations:\n" + "".join(f"  {line}\n" for line in equations))
    found = [np.asarray(calculation[name].value).tolist() for name in names or ("y",)]
    return found if names else found[0]


@pytest.mark.parametrize(
    ("equations", "expected"),
    [
        (["y: {for: i in 1..4, eq: i^2}"], [1, 4, 9, 16]),
        (["y: {for: i in 1..3, eq: '2*y[i] = 2 + sum(y[i] for i in 1..i - 1)'}"], [1, 1.5, 2.25]),
        (["f: {args: {a: 1, c: 1}, eq: 'a*diff(max(c, 0)^2, c)'}", "x: 1", "y: diff(f(x, 2), x)"], 4),
        (["y: {for: [i in 1..2, j in 0..2], eq: 10*i + j}"], [[10, 11, 12], [20, 21, 22]]),
        (["y: {for: i in 1..0, eq: 1/0}"], []),
        (["x: {for: i in 0..3, eq: 2*i}", "y: x[1..2] + x[0]"], [2, 4]),
        (["y: [1, 2*3, 'max(4, 5)']"], [1, 6, 5]),
        (["A: [[2, 1], [1, 3]]", "y: A @ solve(A, [5, 10])"], [5, 10]),
        (["y: {for: i in 1..6, eq: 'if(i <= 2, 1, y[i - 1] + y[i - 2])'}"], [1, 1, 2, 3, 5, 8]),
        (["y: {for: i in 1..4, eq: '1 + sum(y[1..i - 1])'}"], [1, 2, 4, 8]),
        (
            ["y: {for: i in 1..3, eq: 'if(i == 1, 1, 2*z[i - 1])'}", "z: {for: i in 1..3, eq: 'y[i] + 1'}"],
            [1, 4, 10],
        ),
        (
            ["y: {for: [i in 1..3, j in 1..3], eq: 'if(i == 1 or j == 1, 1, y[i - 1, j] + y[i, j - 1])'}"],
            [[1, 1, 1], [1, 2, 3], [1, 3, 6]],
        ),
        (
            ["y: {for: i in 1..3, eq: 'if(i == 1, [1, 0], [[1, 1], [1, 0]] @ y[i - 1])'}"],
            [[1, 0], [1, 1], [2, 1]],
        ),
        (
            ["y: {for: i in 1..3, guess: 1, eq: 'y[i]^3 = if(i == 1, 8, 32*y[i - 1])'}"],
            [2, 4, 128 ** (1 / 3)],
        ),
        (["f: {args: {z: m}, eq: 'if(z > 0, 1[m]/z, 0)'}", "y: f([0, 2, 4]*1[m])"], [0, 0.5, 0.25]),
        (["sin: {args: {z: 1}, eq: 2*z}", "y: sin(4)"], 8),
        (["x: {for: i in 1..5000, eq: 'if(i > 2500, 1/(i - 2500), 0)'}", "y: x[2502]"], 0.5),
        (["x: {for: i in 1..5000, eq: 'if(i == 1, 1, x[i - 1] + 1)'}", "y: x[5000]"], 5000),
        (["y: sum(1/(m^2*n^2) for m in 1..inf, n in 1..inf)"], math.pi**4 / 36),
        (["y: sum(sum(1/(m^2*n^2) for m in 1..inf) for n in 1..inf)"], math.pi**4 / 36),
        (["y: sum((-1)^(n + 1)/n for n in 1..inf)"], math.log(2)),
        (["y: integral(exp(-x^2) for x in 0..inf)"], math.sqrt(math.pi) / 2),
        (["y: integral(x*t for x in 0..2, t in 0..x)"], 2),
        (["a: 2", "b: a^3", "y: diff(b*a, a, 2)"], 48),
        (["a: 2", "b: max(a^3, 1)", "y: diff(b, a)"], 12),
        (["a: 2", "b: {eq: b^3 + b = 5*a, guess: 1}", "y: diff(b, a)"], 5 / 13),
        (["z: 5", "u: {args: {t: 1}, eq: z*t^2}", "g: {args: {z: 1}, eq: 'diff(u(z), z)'}", "y: g(3)"], 30),
        (["a: 2", "y: diff(a^2 + [1, 2], a)"], [4, 4]),
    ],
)
def test_values(equations, expected):
    assert np.asarray(values(equations)) == pytest.approx(np.asarray(expected), rel=1e-7)


@pytest.mark.parametrize(
    ("equation", "words"),
    [
        ("{for: i in 1..3, eq: 1/(i - 2)}", "i = 2"),
        ("{for: i in 1..3, eq: 'y[i - 1]'}", "no entry 0"),
        ("{for: i in 1..3, eq: 'if(i == 3, 0, y[i + 1])'}", "not known yet"),
        ("{for: [i in 1..3, j in 1..i], eq: 1}", "equally long"),
        ("{for: i in 1..2.5, eq: 1}", "whole number"),
        ("'[1, 2][3]'", "no entry 3"),
        ("'[1, 2] + [1, 2, 3]'", "cannot be combined"),
        ("solve([[1, 2], [2, 4]], [1, 2])", "singular"),
        ("sum(1/n for n in 1..inf)", "does not converge"),
        ("sum((-1)^n for n in 1..inf)", "does not converge"),
        ("integral(1/x for x in 0..1)", "does not converge"),
        ("{for: i in 1..1e9, eq: i}", "limit"),
        ("{for: [i in 1..1e5, j in 1..1e5], eq: i}", "limit"),
        ("{for: i in 1..9e5, eq: '1 + 0*sum(y[j] for j in 1..i - 1)'}", "limit"),
        ("{for: i in 1..2, columns: {a: i, b: sum(a*i for i in 1..2)}}", "hides the row's own `i`"),
        ("{for: i in 1..2, columns: {a: i, b: 'diff(a^2, a)'}}", "plain name"),
        ("sum(i for i in 1..1e9)", "limit"),
        ("sum(sum(i*j for j in 1..1e5) for i in 1..1e5)", "limit"),
    ],
)
def test_faults(equation, words):
    assert words in refusal(f"equations:\n  y: {equation}")


LAYERS = """
inputs:
  layers:
    columns: {d: {unit: m}, Vs: {unit: m/s, optional: true}, soil: {choices: [sand, clay], default: sand}}
equations:
  t:
    for: i in 1..count(layers)
    columns:
      V: if(given(layers.Vs[i]), layers.Vs[i], 100[m/s])
      dt: {eq: "layers.d[i]/V", unit: ms}
      z: if(i == 1, 0, t.z[i - 1] + layers.d[i - 1])
  T: 4*sum(t.dt)
  all: {rows: [t, {V: "400[m/s]", z: sum(layers.d)}]}
  clay: sum(layers.d[i] for i in 1..count(layers) if layers.soil[i] == 'clay')
"""
ROWS = [{"d": "2 m", "Vs": 200}, {"d": "300 cm", "soil": "clay"}]


def test_tables():
    calculation = run_spec(LAYERS, layers=ROWS)
    assert calculation["T"].value == pytest.approx(0.16) and calculation["clay"].value == 3
    assert list(calculation["t.dt"].value) == pytest.approx([10, 30])
    assert list(calculation["all.z"].value) == [0, 2, 5]
    record = json.loads(calculation.render("json"))["values"]
    assert record["all"]["value"][2] == {"V": 400, "dt": None, "z": 5}
    assert record["layers.d"] == {"value": [2, 3], "unit": "m", "si": [2, 3], "start": 1}


def test_an_empty_table():
    assert run_spec(LAYERS, layers=[])["T"].value == 0


def test_an_empty_cell_never_enters_a_number():
    for formula in ("sum(layers.Vs)", "2*layers.Vs", "layers.Vs[2]", "max(layers.Vs)"):
        assert "cannot compute `bad`" in refusal(LAYERS + f"  bad: {formula}", layers=ROWS)


def test_a_table_from_a_file(tmp_path):
    path = tmp_path / "layers.csv"
    path.write_bytes("d [cm];Vs;soil\r\n200,0;200;\r\n300;;clay\r\n".encode("cp932"))
    assert run_spec(LAYERS, layers=path)["T"].value == pytest.approx(0.16)


def test_a_given_vector_takes_the_indices_of_its_equation():
    method = load_spec("equations:\n  T: {for: i in 0..2, eq: '1[kN]', overridable: true}\n  first: T[0]")
    assert method.run({"T": [5, 6, 7]})["first"].value == 5
    with pytest.raises(Exception, match="3 entries are needed"):
        method.run({"T": [5, 6]})


def test_a_long_sum_of_numerical_derivatives():
    spec = """
inputs: {x: {default: 1}}
equations:
  y: sum(diff(i*interp(x, [0, 2], [0, 4]), x) for i in 1..300)
"""
    assert run_spec(spec)["y"].value == pytest.approx(300 * 301)
