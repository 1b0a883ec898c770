import numpy as np
import pytest

import calcspec
from calcspec import limits
from calcspec.kernels import registry
from support.specs import load_spec, refusal, run_spec

BEAM = """
inputs:
  L: {unit: m, above: 0}
  w: {unit: kN/m, default: 8}
  ends: {choices: [pinned, fixed], default: pinned}
  spare: {unit: m}
equations:
  M: {eq: "w*L^2/if(ends == 'fixed', 12, 8)", unit: kN*m, overridable: true}
  shape: {args: {x: m}, eq: w*x*(L - x)/2}
  double: 2*spare
results: [M]
checks: {bending: "M <= 40[kN*m]"}
limits: {short: "L < 8[m]"}
"""


def using(text, **inputs):
    return load_spec(text, beam=BEAM).run(inputs)


def test_values_checks_and_warnings_join_the_calculation():
    calculation = using("""
        equations:
          a: {use: beam.yaml, with: {L: "6[m]", ends: fixed}}
          b: {use: beam.yaml, with: {L: "1000[cm]"}}
          total: a.M + b.M + a.shape(3[m])
    """)
    assert calculation["total"].value == 24 + 100 + 36
    assert calculation.checks == {"a.bending": (True, 0.6), "b.bending": (False, 2.5)}
    assert len(calculation.warnings) == 1 and "b.short" in calculation.warnings[0]


def test_an_input_that_is_not_given_passes_on_as_not_given():
    text = "inputs: {L: {unit: m}, w: {unit: kN/m}, M: {unit: kN*m}}\nequations:\n  a: {use: beam.yaml, with: {L: L, w: w, M: M}}"
    assert using(text, L=2)["a.M"].value == 4
    assert using(text, L=2, M=7)["a.M"].value == 7
    with pytest.raises(calcspec.CalcError, match="missing input: `L`"):
        using(text)


def test_a_method_used_only_for_its_checks_is_not_skipped():
    assert not using("equations:\n  x: 1\n  a: {use: beam.yaml, with: {L: '7[m]'}}\nresults: [x]").ok


def test_a_method_on_a_branch_not_taken_is_not_run():
    text = "inputs: {L: {unit: m}}\nequations:\n  x: if(given(L), a.M, 0)\n  a: {use: beam.yaml, with: {L: L}}\nresults: [x]"
    assert using(text)["x"].value == 0


def test_a_use_repeated_and_as_a_recurrence():
    calculation = using("""
        equations:
          spans: {for: i in 1..3, use: beam.yaml, with: {L: "i*1[m]"}}
          chain: {for: i in 0..2, use: beam.yaml, with: {L: "if(i == 0, 2[m], chain.M[i - 1]/2[kN])"}}
          last: chain.M[2]
    """)
    assert list(calculation["spans.M"].value) == [1, 4, 9]
    assert calculation["last"].value == 4 and len(calculation.checks) == 6


@pytest.mark.parametrize(
    ("use", "words"),
    [
        ("{use: beam.yaml, with: {L: '1[kN]'}}", "must be m (a length)"),
        ("{use: beam.yaml, with: {L: 5}}", "5[m]"),
        ("{use: beam.yaml, with: {L: '-1[m]'}}", "must be above 0 m"),
        ("{use: beam.yaml, with: {l: '1[m]'}}", "did you mean `L`"),
        ("{use: beam.yaml}", "needs `L`"),
        ("{use: beam.yaml, with: {L: '1[m]', ends: \"'fxed'\"}}", "did you mean `fixed`"),
        ("{use: bean.yaml}", "did you mean `beam.yaml`"),
        ("{use: no-such-method}", "no method `no-such-method`"),
        ("{use: spec.yaml}", "cannot use itself"),
        ("{use: beam.yaml, for: i in 1..100000, with: {L: '1[m]'}}", "limit"),
    ],
)
def test_faults(use, words):
    with pytest.raises(calcspec.CalcError) as caught:
        using(f"equations:\n  a: {use}")
    assert words in str(caught.value) and "spec.yaml:2:" in str(caught.value)


def nested(depth, uses):
    step = "equations:\n" + "".join(f"  u{k}: {{{{use: m{{0}}.yaml}}}}\n" for k in range(uses))
    others = {f"m{level}": step.format(level + 1) for level in range(1, depth)}
    return load_spec(step.format(1), **others, **{f"m{depth}": "equations: {x: 1}"})


def test_the_depth_of_use_is_limited():
    assert nested(limits.USE_DEPTH, 1).run()["u0." * limits.USE_DEPTH + "x"].value == 1
    with pytest.raises(calcspec.CalcError, match="nested deeper"):
        nested(limits.USE_DEPTH + 1, 1)


def test_uses_that_multiply_are_refused():
    with pytest.raises(calcspec.CalcError, match="more often than the limit"):
        nested(15, 4).run()


def test_a_table_passes_in_and_comes_back():
    inner = """
        inputs: {rows: {columns: {d: {unit: m}, k: {default: 2}}}}
        equations: {out: {for: i in 1..count(rows), columns: {e: "rows.d[i]*rows.k[i]"}}}
    """
    outer = """
        equations:
          t: {for: i in 0..2, columns: {d: "i*1[m]", note: 5}}
          a: {use: inner.yaml, with: {rows: t}}
          b: {use: inner.yaml, with: {rows: [{d: 0}, {d: 0, k: 3}]}}
          back: a.out
          total: sum(back.e) + sum(b.out.e)
    """
    assert load_spec(outer, inner=inner).run()["total"].value == 6


def _stretch(force, stiffness):
    if (stiffness <= 0).any():
        raise ValueError("a spring is slack")
    return calcspec.Solution({"stretch": force / stiffness})


KERNEL = calcspec.Kernel(
    title="Springs in series",
    inputs={"force": calcspec.Port("kN", about="Pull"), "stiffness": calcspec.Port("kN/m", rank=1)},
    outputs={"stretch": calcspec.Port("mm", rank=1)},
    solve=_stretch,
)


@pytest.fixture
def firm_kernel(tmp_path, monkeypatch):
    """As `pip install` leaves a package that has an entry point."""
    info = tmp_path / "firm-1.0.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Name: firm\nVersion: 1.0\n", encoding="utf-8")
    (info / "entry_points.txt").write_text(
        f"[calcspec.kernels]\nseries = {__name__}:KERNEL\n", encoding="utf-8"
    )
    monkeypatch.syspath_prepend(tmp_path)
    yield
    registry.find_kernel.cache_clear()


def test_a_firms_own_kernel(firm_kernel):
    text = "inputs: {k: {unit: kN/m, type: list}}\nequations:\n  s: {use: series, with: {force: '10[kN]', stiffness: k}}"
    calculation = run_spec(text, k=[1000, 2000])
    assert calculation["s.stretch"].value == pytest.approx(np.array([10, 5]))
    assert "Springs in series" in calculation.render("md")
    assert "a spring is slack" in refusal(text, k=[0])
    assert "must be kN (a force)" in refusal(text.replace("10[kN]", "10[m]"), k=[1])
