"""A form's edits, put into the text of a case that was typed by hand."""

import random
import re
from pathlib import Path

import pytest

from calcspec.desk.document import OpenDocument
from calcspec.diagnostics import Source
from calcspec.spec.nodes import plain_data
from calcspec.spec.yaml_reader import read_yaml

TYPED = """# c1 第2配水池
method: m   # c2
project:
    業務名: "No. #1"  # c3
inputs:
    # c4
    a: 1    # c5
    b:      # c6
    c:
        value: 2  # c7
        source: |
            A drawing
    rows:  # c8
    # c9
    - {d: 1, soil: clay}  # c10
    - d: 2   # c11
      soil: sand
    # c12
    - {d: 3}
    flags: [1,  # c13
            2]
# c14
"""
LAYOUTS = [
    TYPED,
    "method: m\ninputs: {a: 1, b: , rows: [{d: 1}]}  # c1",
    '{"method": "m", "inputs": {"a": 1}}',
    "method: m  # c1\nproject: Name\ninputs:  # c2\n",
    "method: m\ninputs:\n  a: &t 1  # c1\n  b: *t  # c2\n",
    "method: m",
]
TEXTS = [
    "350 mm",
    "1,200",
    "a: b # c",
    "null",
    "~",
    "- 1",
    '"',
    "粘土",
    "[x]",
    "a\nb",
    "\x85\u2028",
    "*t",
    "😀",
    "",
]


def saved(text, edits):
    return OpenDocument(Path("case.yaml"), text, edits).saved_text


@pytest.mark.parametrize(
    ("edits", "old", "new"),
    [
        ({"value:a": " 350 mm "}, "a: 1 ", "a: 350 mm "),
        ({"value:a": ""}, "a: 1 ", "a: "),
        ({"value:b": "2"}, "b:  ", "b: 2  "),
        ({"value:c": "3"}, "value: 2", "value: 3"),
        ({"value:z": "1"}, "2]\n", "2]\n    z: 1\n"),
        ({"value:a": {"list": "1,200 mm, 5"}}, "a: 1 ", "a: [1,200 mm, 5] "),
        ({"project:業務名": "B"}, '"No. #1"', "B"),
        (
            {"value:rows": [{"d": "1", "soil": "clay"}, {"d": "5", "soil": "sand"}, {"d": "3"}]},
            "d: 2",
            "d: 5",
        ),
        ({"value:rows": [{"d": "2", "soil": "sand"}, {"d": "3"}]}, "- {d: 1, soil: clay}  ", ""),
    ],
)
def test_only_what_was_edited_changes(edits, old, new):
    assert saved(TYPED, edits) == TYPED.replace(old, new)


@pytest.mark.parametrize("text", LAYOUTS)
def test_any_edits_keep_every_comment_and_read_back_as_typed(text):
    lots, comments = random.Random(1), sorted(re.findall(r"# c\d+", text))

    def value():
        rows = [{"d": lots.choice("123"), "soil": lots.choice(TEXTS)} for _ in range(lots.randint(1, 4))]
        return lots.choice([rows, *lots.sample(TEXTS, 2)])

    for _ in range(60):
        values = {name: value() for name in lots.sample(["a", "b", "c", "rows", "flags", "new"], 3)}
        edits = {f"value:{name}": each for name, each in values.items()}
        edits |= {lots.choice(["source:a", "source:c", "source:rows", "project:date"]): lots.choice(TEXTS)}
        result = saved(text, edits)
        assert sorted(re.findall(r"# c\d+", result)) == comments
        inputs = plain_data(read_yaml(Source("", result))).get("inputs") or {}
        for name, typed in values.items():
            found = inputs[name]["value"] if isinstance(inputs.get(name), dict) else inputs.get(name)
            assert found == (typed if isinstance(typed, list) else typed.strip() or None)
        if text == TYPED:
            assert result.startswith("# c1 第2配水池\nmethod: m   # c2\n"), edits
