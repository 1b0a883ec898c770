"""Calculations that others have published, for methods that the format was not designed around."""

import json
from pathlib import Path

import pytest

from support.commands import calcspec


@pytest.mark.parametrize("spec", sorted(Path(__file__).parent.glob("*.yaml")), ids=lambda path: path.stem)
def test_the_published_figures_are_met(spec):
    result = calcspec("check", spec, "--format", "json")
    assert result.exit_code == 0, result.stderr
    examples = json.loads(result.stdout)["targets"][0]["examples"]
    assert examples
    for name, outcome in examples.items():
        assert outcome["ok"] and outcome["figures"]
        assert calcspec("run", spec, "--example", name).stdout.startswith("# ")
