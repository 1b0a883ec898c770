import json

import pytest

from support.commands import calcspec
from support.specs import spec_text


@pytest.fixture
def warnings_of(tmp_path):
    def check(text):
        (tmp_path / "spec.yaml").write_text(spec_text(text), encoding="utf-8")
        result = calcspec("check", tmp_path / "spec.yaml", "--format", "json")
        assert result.exit_code == 0, result.stderr
        return [
            (each["line"], each["message"]) for each in json.loads(result.stdout)["targets"][0]["warnings"]
        ]

    return check


def test_what_no_result_needs_is_unused(warnings_of):
    assert warnings_of("""
        inputs:
          a: {default: 1}
          idle: {default: 2}
          only_for_dead: {default: 2*a}
        equations:
          y: 2*a
          dead: if(a > 0, only_for_dead, 1)
        results: [y]
    """) == [
        (3, "the input `idle` is unused"),
        (4, "the input `only_for_dead` is unused"),
        (7, "the step `dead` is unused"),
    ]


def test_claims_conditions_and_figures_are_uses(warnings_of):
    assert not warnings_of("""
        inputs: {a: {default: 1}, cap: {default: 5}, extra: , h: {default: 2}, floor: {default: 0}}
        sections:
          - equations: {y: 2*a, ratio: y/cap, u: {args: {z: 1}, eq: z*y}, twice: 2*y}
            figures: {shape: {for: z in 0..h, x: z, y: u(z)}}
          - {when: given(extra), equations: {more: y + 1}}
        results: [y, more]
        requires: {positive: {that: a > floor}}
        checks: {enough: {that: ratio <= 1}}
        identities: {doubled: {that: twice == 4*a}}
    """)


BRANCHES = """
    inputs: {x: }
    equations:
      y:
        cases:
          - {when: x < 0, eq: "if(x < -5, 1, 2)"}
          - {when: x < 10, eq: "if(x < 5, 3, 4)"}
          - eq: y^3 + y = x
      v: {for: i in 1..300, eq: "if(i < 300, i, 0)"}
    examples:
"""


def examples(*values):
    return BRANCHES + "".join(f"      e{k}: {{inputs: {{x: {x}}}}}\n" for k, x in enumerate(values))


def test_a_branch_that_no_example_reaches_is_named_once(warnings_of):
    assert warnings_of(examples(1)) == [
        (5, "no example reaches the branch: case 1 of `y`"),
        (7, "no example reaches the branch: case 3 of `y`"),
        (6, "no example reaches the branch: the `if` in `y` where its condition is false"),
    ]


def test_examples_reach_branches_between_them(warnings_of):
    assert not warnings_of(examples(-9, -1, 1, 7, 30))
