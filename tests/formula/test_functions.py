"""The table of functions. `python tests/formula/test_functions.py` writes the reference again."""

from pathlib import Path

import pytest

from calcspec.formula.functions import FUNCTIONS
from calcspec.units import parse_quantity

REFERENCE = Path(__file__).parents[2] / "docs" / "functions.md"
HEAD = """\
# Functions

Functions of one number also take a vector or a matrix, entry by entry. A spec's own function hides a built-in
one of the same name. This page is generated from `engine/calcspec/formula/functions.py`.

| function | gives | example |
|---|---|---|
"""


def reference():
    rows = (
        f"| `{each.usage}` | {each.about} | {each.example and f'`{each.example}`'} |\n"
        for each in FUNCTIONS.values()
    )
    return HEAD + "".join(rows)


def test_the_reference_is_current():
    assert REFERENCE.read_text(encoding="utf-8") == reference()


@pytest.mark.parametrize(
    "function", [each for each in FUNCTIONS.values() if each.example], ids=lambda each: each.name
)
def test_the_example(function):
    from support.specs import run_spec

    formula, _, written = function.example.rpartition(" = ")
    number, unit, _ = parse_quantity(written)
    value = run_spec(f'equations:\n  y: "{formula}"')["y"].to(unit.text if unit else "")
    assert value == pytest.approx(number, rel=3e-6)


if __name__ == "__main__":
    REFERENCE.write_bytes(reference().encode())
