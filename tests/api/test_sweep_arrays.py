"""`Method.sweep`."""

import os
import pickle
import subprocess
import sys
from concurrent.futures import Executor, Future
from pathlib import Path

import numpy as np
import pytest

import calcspec
from calcspec.evaluate.sweep import blocks
from support.specs import load_spec, spec_text
from support.sweeps import quiet_sweep, single_runs

BEAM = """
inputs:
  L: {unit: m, above: 0}
  w: {unit: kN/m, default: 10}
  b: {unit: mm, default: 300}
  loads: {type: list, unit: kN, default: [0]}
equations:
  M: {eq: w*L^2/8 + sum(loads)*L/4, unit: kN*m}
  q: {eq: w/b, unit: kPa}
  both: {eq: "[M, -M]", unit: kN*m}
results: [M]
checks:
  bending: {that: "M <= 40[kN*m]"}
"""


@pytest.fixture(scope="module")
def beam():
    return load_spec(BEAM)


def test_the_papers_spring():
    springs = calcspec.load(Path(__file__).parents[1] / "benchmarks" / "peers_work" / "springs.yaml")
    with single_runs() as spy:
        sweep = springs.sweep({"tw": np.full(5, 0.3), "ts": "250 mm"}, results=["Ku", "K"])
    assert sweep["Ku"] == pytest.approx([41752] * 5, abs=0.5)
    assert sweep.units == {"Ku": "kN/m/m", "K": "kN/m"}
    assert spy.call_count == 0


def test_arrays_broadcast_and_are_left_unchanged(beam):
    spans, loads = np.array([2, 4, 6]), np.array([8.0, 16.0])
    sweep = beam.sweep({"L": spans[:, None], "w": loads})
    assert sweep["M"].tolist() == [[4, 8], [16, 32], [36, 72]]
    assert sweep.ok.tolist() == [[True, True], [True, True], [True, False]]
    assert sweep.checks["bending"].governing == (2, 1)
    assert sweep.checks["bending"].ratio[2, 1] == pytest.approx(1.8)
    assert loads.tolist() == [8, 16]


def test_text_pint_quantities_and_gaps(beam):
    units = pytest.importorskip("pint").get_application_registry()
    assert beam.sweep({"L": [200, 400, 600] * units.cm, "w": 8 * units("N/mm")})["M"] == pytest.approx(
        [4, 16, 36]
    )
    assert beam.sweep({"L": ["200 cm", 4, 6 * units.m], "w": [8, None, "8 N/mm"]})["M"].tolist() == [
        4,
        20,
        36,
    ]
    assert beam.sweep({"L": 2, "w": np.ma.array([8, 1, 16], mask=[0, 1, 0])})["M"].tolist() == [4, 5, 8]
    assert beam.sweep({"L": 2, "b": ["0.5 m", 250, 100]}, "q")["q"] == pytest.approx([20, 40, 100])
    with pytest.raises(calcspec.CalcError, match="input `L`: expected a length"):
        beam.sweep({"L": [1, 2] * units.kg})


def test_one_list_is_held_fixed_and_a_list_of_lists_varies(beam):
    assert beam.sweep({"L": [2, 4, 4], "loads": [1, 3]})["M"].tolist() == [7, 24, 24]
    assert beam.sweep({"L": 4, "loads": [[1, 3], [5], [1, 1, 1]]})["M"].tolist() == [24, 25, 23]


def test_results_may_be_any_name_or_formula(beam):
    sweep = beam.sweep({"L": [2, 4, 4]}, ["both", "both[2]", "M > 6[kN*m]", "(1 + 1j)*L"])
    assert sweep["both"].tolist() == [[5, -5], [20, -20], [20, -20]]
    assert sweep["both[2]"].tolist() == [-5, -20, -20]
    assert sweep["M > 6[kN*m]"].tolist() == [False, True, True]
    assert sweep["(1 + 1j)*L"].tolist() == [2 + 2j, 4 + 4j, 4 + 4j]
    with pytest.raises(KeyError):
        sweep["M"]


def test_bad_rows_in_any_block_lose_no_others(beam, monkeypatch):
    monkeypatch.setattr(blocks, "BLOCK_ROWS", 1024)
    spans, bad = np.linspace(1, 5, 3000), [0, 1023, 1024, 2999]
    spans[bad] = [-1, np.nan, 1e200, np.inf]
    with pytest.warns(UserWarning, match="4 of 3,000 cases could not be computed"), single_runs() as spy:
        sweep = beam.sweep({"L": spans})
    assert list(sweep.errors) == np.flatnonzero(np.isnan(sweep["M"])).tolist() == bad
    assert np.delete(sweep["M"], bad) == pytest.approx(np.delete(spans, bad) ** 2 * 1.25)
    assert "overflow" in str(sweep.errors[1024])
    assert spy.call_count == 1


def test_a_branch_that_is_not_taken_cannot_fail():
    method = load_spec("inputs: {x: {}, k: {}}\nequations:\n  y: if(x > 0, 1/x, if(x < 0, k, 0))")
    assert method.sweep({"x": [0, 2, 0, 4, 0, 5]})["y"].tolist() == [0, 0.5, 0, 0.25, 0, 0.2]
    assert "missing input: `k`" in str(quiet_sweep(method, {"x": [0, -2, 1]}).errors[1])


def test_minus_zero_is_zero():
    method = load_spec("inputs: {y: {}}\nequations:\n  angle: atan2(y, -1)")
    assert method.sweep({"y": -np.zeros(3)})["angle"].tolist() == [np.pi] * 3


def test_no_cases(beam):
    assert beam.sweep({"L": []})["M"].shape == (0,)


@pytest.mark.parametrize(
    ("inputs", "results", "message"),
    [
        ({"l": [1, 2]}, None, "did you mean `L`"),
        ({"L": [1, 2], "M": [1, 2]}, None, "computed by the method"),
        ({"w": [1, 2]}, None, "missing input: `L`"),
        ({"L": [1, 2], "w": [1, 2, 3]}, None, "`L` has 2, `w` has 3"),
        ({"L": [1, 2], "w": "3 kg"}, None, "input `w`"),
        ({"L": np.array([1j])}, None, "not real numbers"),
        ({"L": [1, 2]}, ["m"], "did you mean `M`"),
    ],
)
def test_what_is_wrong_for_every_row_is_refused(beam, inputs, results, message):
    with pytest.raises(calcspec.CalcError, match=message):
        beam.sweep(inputs, results)


SERIES = "inputs: {r: {}}\nequations:\n  total: sum(r^n for n in 0..inf)"


class Pickling(Executor):
    """As a cluster's: nothing reaches a task but what can be pickled."""

    tasks = 0

    def submit(self, *task):
        self.tasks += 1
        function, *arguments = pickle.loads(pickle.dumps(task))
        future = Future()
        future.set_result(pickle.loads(pickle.dumps(function(*arguments))))
        return future


def test_any_executor_serves():
    executor = Pickling()
    sweep = quiet_sweep(load_spec(SERIES), {"r": [0.5, 2, 0.75, 0.2]}, executor=executor)
    assert sweep["total"] == pytest.approx([2, np.nan, 4, 1.25], nan_ok=True)
    assert "converge" in str(sweep.errors[1])
    assert executor.tasks == 4


def test_a_kernel_is_run_by_the_executor():
    method, executor = calcspec.load("reservoir-frame"), Pickling()
    walls = method.run(example="paper")["tw"].value * np.array([1, 1.1, 1.2])
    sweep = method.sweep({"tw": walls}, example="paper", executor=executor)
    alone = method.run({"tw": walls[2]}, example="paper")
    assert executor.tasks == 3
    assert sweep and all(
        cells[2] == pytest.approx(alone[name].value) for name, cells in sweep.items() if name in alone
    )


def test_our_own_processes_do_not_run_an_unguarded_script_again(tmp_path):
    (tmp_path / "series.yaml").write_text(spec_text(SERIES), encoding="utf-8")
    script = """
import os, calcspec
from calcspec.evaluate.sweep import single_rows
single_rows.SECONDS_WORTH_PROCESSES, os.sched_getaffinity = 0, lambda _: {0, 1}
here, run_row = [], single_rows.run_row
single_rows.run_row = lambda *row: here.append(1) or run_row(*row)
print(calcspec.load("series.yaml").sweep({"r": [0.5] * 3 + [0.75] * 3})["total"].round(6).tolist(), len(here))
"""
    (tmp_path / "study.py").write_text(script, encoding="utf-8")
    environment = os.environ | {"PYTHONPATH": str(Path(calcspec.__file__).parents[1])}
    done = subprocess.run([sys.executable, "study.py"], cwd=tmp_path, env=environment, capture_output=True)
    assert (done.stdout.strip(), done.stderr) == (b"[2.0, 2.0, 2.0, 4.0, 4.0, 4.0] 2", b"")
