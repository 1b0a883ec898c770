"""A sound file is accepted without jsonschema, and that must hide no fault."""

import random

from jsonschema import Draft202012Validator

from calcspec.diagnostics import Source
from calcspec.files.text import read_text
from calcspec.spec.library import library
from calcspec.spec.nodes import plain_data
from calcspec.spec.schema import DEFINITIONS
from calcspec.spec.validation import is_valid, violations
from calcspec.spec.yaml_reader import read_yaml

TESTED = {
    "$ref",
    "type",
    "enum",
    "minItems",
    "maxItems",
    "items",
    "properties",
    "additionalProperties",
    "required",
}


def schemas_in(schema):
    if isinstance(schema, dict):
        yield schema
        for part in (
            *schema.get("properties", {}).values(),
            schema.get("items"),
            schema.get("additionalProperties"),
        ):
            yield from schemas_in(part)


def places_in(data):
    for key in data if isinstance(data, dict) else range(len(data)) if isinstance(data, list) else ():
        yield data, key
        yield from places_in(data[key])


def test_the_schema_has_only_the_keywords_that_are_tested():
    schemas = [each for definition in DEFINITIONS.values() for each in schemas_in(definition)]
    assert {keyword for each in schemas for keyword in each} - {"description"} == TESTED
    assert all(isinstance(each.get("type", []), list) for each in schemas)


def test_a_spoilt_spec_is_refused_where_jsonschema_refuses_it():
    chance, verdicts = random.Random(1), []
    validator = Draft202012Validator({**DEFINITIONS["spec"], "$defs": DEFINITIONS})
    root = read_yaml(read_text(library()["concrete-modulus"]))
    for _ in range(120):
        data = plain_data(root)
        holder, key = chance.choice(list(places_in(data)))
        holder[key] = chance.choice(
            [None, "word", [], ["a", "b", "c"], {}, {"en": "a"}, {"odd": "a"}, holder]
        )
        if holder[key] is holder:
            del holder[key]
        verdicts.append(validator.is_valid(data))
        assert is_valid(data, DEFINITIONS["spec"], DEFINITIONS) == verdicts[-1], (key, holder)
    assert 20 < sum(verdicts) < 100


def test_every_faulty_entry_is_reported_among_sound_ones():
    reports = ["body", "nowhere", "appendix", "nowhere", "body"]
    lines = "".join(f"  x{i}: {{eq: '{i}', report: {each}}}\n" for i, each in enumerate(reports))
    root = read_yaml(Source("spec.yaml", f"format: 1\nmethod: m\nequations:\n{lines}"))
    assert [each.path for each in violations(root, "spec")] == [
        ("equations", x, "report") for x in ("x1", "x3")
    ]
