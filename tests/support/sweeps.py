"""Holds a sweep against single runs of its rows."""

import warnings
from contextlib import contextmanager
from unittest import mock

import numpy as np
import pytest

import calcspec
from calcspec.evaluate.sweep import single_rows


@contextmanager
def single_runs():
    """Counts, in `call_count`, the rows that this process runs one at a time."""
    with mock.patch.object(single_rows, "run_row", wraps=single_rows.run_row) as spy:
        yield spy


def quiet_sweep(method, columns, results=None, **options):
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".* could not be computed")
        return method.sweep(columns, results, **options)


def assert_sweep_equals_runs(method, columns, results=None, example=None, rel=1e-10, fixed=None):
    """Gives the number of sound rows that the sweep ran singly."""
    outcomes, run_row = {}, single_rows.run_row

    def once_for_equal_rows(*job):
        key = repr({name: each.value for name, each in job[-1].items()})
        if key not in outcomes:
            outcomes[key] = run_row(*job)
        return outcomes[key]

    with single_runs() as spy:
        spy.side_effect = once_for_equal_rows
        sweep = quiet_sweep(method, columns | (fixed or {}), results, example=example)
    errors, ok, checks, alone = sweep.errors, sweep.ok, sweep.checks, {}
    for row in range(len(ok)):
        inputs = {name: cells[row] for name, cells in columns.items() if cells[row] is not None}
        if (key := repr(inputs)) not in alone:
            try:
                alone[key] = method.run(inputs | (fixed or {}), example=example)
            except calcspec.CalcError as refusal:
                alone[key] = refusal
        if isinstance(calculation := alone[key], calcspec.CalcError):
            error = calculation
            assert row in errors, f"{inputs} is refused only when run alone: {error}"
            assert errors[row].diagnostics[0].message == error.diagnostics[0].message
            assert not ok[row]
            continue
        assert row not in errors, f"{inputs} is refused only in a sweep: {errors[row]}"
        assert ok[row] == calculation.ok, inputs
        for name, cells in sweep.items():
            if name not in calculation:
                assert cells[row] is None or np.isnan(cells[row]).all(), (name, inputs)
            elif isinstance(expected := calculation[name].value, str | bool):
                assert cells[row] == expected, (name, inputs)
            else:
                floor = 1e-3 * rel * np.abs(expected).max() if np.ndim(expected) else 0
                assert cells[row] == pytest.approx(expected, rel=rel, abs=floor), (name, inputs)
        made = {name: each for name, each in calculation.checks.items() if "[" not in name}
        for name, check in made.items():
            assert checks[name].made[row] and checks[name].ok[row] == check.ok, (name, inputs)
            ratio = np.nan if check.ratio is None else check.ratio
            assert checks[name].ratio[row] == pytest.approx(ratio, rel=rel, nan_ok=True), (name, inputs)
        if len(made) == len(calculation.checks):
            assert {name for name, each in checks.items() if each.made[row]} == set(made), inputs
    unread = sum("input `" in error.diagnostics[0].message[:7] for error in errors.values())
    return spy.call_count - (len(errors) - unread)
