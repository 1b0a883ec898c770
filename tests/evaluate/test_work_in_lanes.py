"""A step costs the same whichever formula is the first to read it."""

import pytest

import calcspec
from calcspec import limits

SPEC = """
format: 1
method: lanes
results: [last]
equations:
  counted: {for: i in 1..1000, eq: "if(i == 1, 1, counted[i - 1] + 1)"}
  total: sum(counted)
  shares: {for: i in 1..1000, eq: "if(i > 1, i/total, 0)"}
  last: shares[1000]
"""


def test_a_step_that_is_first_read_in_a_long_vector_is_not_charged_for_each_entry(tmp_path, monkeypatch):
    (tmp_path / "lanes.yaml").write_text(SPEC, encoding="utf-8")
    monkeypatch.setattr(limits, "WORK", 30_000)
    assert calcspec.load(tmp_path / "lanes.yaml").run()["last"].to("") == pytest.approx(1000 / 500_500)
