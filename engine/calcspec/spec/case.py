"""This module reads a case: a method's name, its inputs and the title block."""

from __future__ import annotations

from calcspec.diagnostics import Faults
from calcspec.prose import Prose
from calcspec.spec.fields import entries_of, given_entries, prose_of, system_of, text_of
from calcspec.spec.model import Case, CaseFigure, GivenInput
from calcspec.spec.nodes import Item, Mapping, Scalar
from calcspec.spec.schema import DEFINITIONS, SPEC_MARKS
from calcspec.spec.validation import violations
from calcspec.version import FORMAT


def is_spec(root: Item) -> bool:
    """A file with equations is a spec. So is one with other keys of a spec, whose `equations` is misspelt."""
    keys = set(root.values) if isinstance(root, Mapping) else set()
    only_of_specs = DEFINITIONS["spec"]["properties"].keys() - DEFINITIONS["case"]["properties"].keys()
    return bool(keys & {*SPEC_MARKS, "equation", "section"}) or len(keys & only_of_specs) > 1


def read_case(root: Item) -> Case:
    if not _is_plainly_valid(root):
        faults = Faults()
        for violation in violations(root, "case"):
            faults.add(violation.error)
        faults.raise_any()
    assert isinstance(root, Mapping)
    method, project = root.values["method"], root.get("project")
    block: dict[str, Prose] = {key.text: prose_of(item) for key, item in given_entries(project)}
    if isinstance(project, Scalar):
        block = {"name": prose_of(project)}
    figures = {
        key.text: CaseFigure(
            prose_of(item.get("title") or key), text_of(item.get("image")), item.values["image"].span
        )
        for key, item in entries_of(root.get("figures"))
        if isinstance(item, Mapping)
    }
    units = system_of(root.get("units"))
    return Case(text_of(method), method.span, given_inputs(root.get("inputs")), block, figures, units)


def _is_plainly_valid(root: Item) -> bool:
    """Recognises the usual case, so that it need not wait for the validator to be imported."""
    if not isinstance(root, Mapping) or not root.values.keys() <= DEFINITIONS["case"]["properties"].keys():
        return False
    project, inputs = root.get("project") or Mapping(), root.get("inputs") or Mapping()
    return (
        bool(text_of(root.get("method")))
        and "figures" not in root.values
        and ("format" not in root.values or text_of(root.get("format")) == str(FORMAT))
        and isinstance(inputs, Mapping)
        and isinstance(project, Mapping)
        and all(isinstance(item, Scalar) for item in project.values.values())
    )


def given_inputs(item: Item | None) -> dict[str, GivenInput]:
    return {key.text: GivenInput(value, key.span) for key, value in given_entries(item)}
