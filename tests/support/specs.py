"""Specs written inside a test."""

import tempfile
import textwrap
from pathlib import Path

import pytest

import calcspec


def spec_text(text):
    """With `format` and `method` added if the test leaves them out."""
    text = textwrap.dedent(text).lstrip("\n")
    return text if "method:" in text else text + "\nformat: 1\nmethod: test\n"


def load_spec(text, **others):
    """`others` are specs beside it, by their names without `.yaml`."""
    # The folder is new each time, so a cached plan would never be read again.
    with tempfile.TemporaryDirectory() as folder, pytest.MonkeyPatch.context() as patch:
        patch.setenv("CALCSPEC_CACHE", "off")
        for name, content in {"spec": text, **others}.items():
            (Path(folder) / f"{name}.yaml").write_text(spec_text(content), encoding="utf-8")
        return calcspec.load(Path(folder) / "spec.yaml")


def run_spec(text, **inputs):
    return load_spec(text).run(inputs)


def refusal(text, **inputs):
    """The message with which loading or running fails."""
    with pytest.raises(calcspec.CalcError) as caught:
        run_spec(text, **inputs)
    return str(caught.value)
