"""Entries of one layout are validated once, and that must hide no fault."""

from calcspec.diagnostics import Source
from calcspec.spec.schema import DEFINITIONS
from calcspec.spec.validation import FREE_TEXT, violations
from calcspec.spec.yaml_reader import read_yaml


def properties_in(schema):
    if isinstance(schema, dict):
        yield from schema.get("properties", {}).items()
    for part in schema.values() if isinstance(schema, dict) else schema if isinstance(schema, list) else ():
        yield from properties_in(part)


def test_the_schema_accepts_any_text_where_it_is_taken_as_free():
    free = [schema for key, schema in properties_in(DEFINITIONS) if key in FREE_TEXT]
    free += [DEFINITIONS[each["$ref"].rpartition("/")[2]] for each in free if "$ref" in each]
    assert len(free) > len(FREE_TEXT)
    assert [each for each in free if {"enum", "const", "pattern"} & each.keys()] == []


def test_every_faulty_entry_is_reported_among_sound_ones_of_its_layout():
    reports = ["body", "nowhere", "appendix", "nowhere", "body"]
    lines = "".join(f"  x{i}: {{eq: '{i}', report: {each}}}\n" for i, each in enumerate(reports))
    root = read_yaml(Source("spec.yaml", f"format: 1\nmethod: m\nequations:\n{lines}"))
    assert [each.path for each in violations(root, "spec")] == [
        ("equations", x, "report") for x in ("x1", "x3")
    ]
