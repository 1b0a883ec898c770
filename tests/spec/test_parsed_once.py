"""A spec's YAML is parsed once, though it is first read to tell it from a case."""

from calcspec.spec import yaml_reader
from support.specs import run_spec


def test_a_new_spec_is_parsed_once(monkeypatch):
    parsed, build = [], yaml_reader._NodeBuilder.build
    monkeypatch.setattr(
        yaml_reader._NodeBuilder, "build", lambda self, text: parsed.append(text) or build(self, text)
    )
    assert run_spec("equations: {parsed_once: 6*7}")["parsed_once"].to("") == 42
    assert len(parsed) == 1
