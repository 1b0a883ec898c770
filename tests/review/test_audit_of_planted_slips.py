"""Slips are planted in the text of specs. The audit must find each, and blame no honest calculation."""

import random

import pytest

from calcspec.evaluate.replay import ReplayBudget
from calcspec.review import hand_calculations
from support.checking import spec_file
from support.commands import calcspec
from support.planting import Trial

FOOTING = """
    inputs:
      B: {unit: m, default: 2.4}
      V: {unit: kN, default: 615}
      H: {unit: kN, default: 83}
      z: {unit: m, default: 3.15}
      phi: {unit: deg, default: 33}
    equations:
      W: {eq: "24.5[kN/m^3]*B^2*0.65[m]", unit: kN}
      N: {eq: V + W, unit: kN}
      M: {eq: H*z, unit: kN*m}
      e: {eq: M/N, unit: m}
      x: {eq: 3*(B/2 - e), unit: m}
      q:
        cases:
          - {when: e <= B/6, eq: N/B^2 + 6*M/B^3}
          - {eq: 2*N/(B*x)}
        unit: kN/m^2
      mu: tan(2*phi/3)
      Fs: mu*N/H
      k: {eq: "k^3 + k = Fs", between: [0, 100]}
    results: [q, Fs, k]
"""


@pytest.mark.parametrize(("target", "example"), [(FOOTING, None), ("rc-section", "bending and compression")])
def test_every_slip_is_located_and_no_honest_work_is_blamed(tmp_path, target, example):
    trial = Trial(target if example else spec_file(tmp_path, target), example, tmp_path)
    assert [trial.honest(random.Random(seed)).blamed for seed in range(8)] == [[]] * 8
    planted = [found for seed in range(10) if (found := trial.slipped(random.Random(seed)))]
    assert len(planted) >= 6
    assert [audited.blamed for _, audited in planted] == [[step] for step, _ in planted]


def test_the_work_of_an_audit_is_bounded(tmp_path, monkeypatch):
    """Every entry of `y` is an origin, and no usual slip explains any of them."""
    spec = """
        inputs: {a: {default: 1.37}}
        equations:
          x: {for: i in 1..30, eq: "sum(a/(i + j) for j in 1..40)"}
          y: {for: i in 1..30, eq: "x[i]*a + x[i]^2/3"}
    """
    tallies = []
    monkeypatch.setattr(
        hand_calculations, "ReplayBudget", lambda: tallies.append(ReplayBudget()) or tallies[-1]
    )
    xs = [sum(1.37 / (i + j) for j in range(1, 41)) for i in range(1, 31)]
    for factor in (1, 1.17):
        rows = (f"y[{i}],{factor * x * 1.37 + (factor * x) ** 2 / 3:.3f}" for i, x in enumerate(xs, 1))
        (tmp_path / "theirs.csv").write_text("\n".join(["name,value", *rows]), encoding="utf-8")
        result = calcspec("audit", spec_file(tmp_path, spec), tmp_path / "theirs.csv")
    assert "Origins of error: 30." in result.stdout
    assert "ended at its limit of work" in result.stdout
    assert tallies[1].spent < 50 * tallies[0].spent
