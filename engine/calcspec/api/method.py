"""This module holds a method, as a Python program sees it."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from calcspec.api.calculation import Calculation
from calcspec.diagnostics import Faults, fault
from calcspec.evaluate.record.writing import unit_text
from calcspec.files.text import source_of
from calcspec.formula.tokens import normal_name
from calcspec.prose import Prose
from calcspec.render.input_descriptions import described_inputs
from calcspec.spec.fields import prose_of, system_of
from calcspec.spec.model import GivenInput
from calcspec.spec.python_values import item_of
from calcspec.target import Target, open_target, target_of

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from calcspec.api.sweep import Sweep


def load(target: str | os.PathLike[str]) -> Method:
    """Loads a library method by its name, or a spec by its path. A case file gives its method with its inputs set."""
    return Method(open_target(target))


def loads(text: str, path: str | os.PathLike[str] = "spec.yaml") -> Method:
    """Loads a spec or a case from its text.

    Messages call it `path`, and the files that it names are relative to that path.
    """
    return Method(target_of(source_of(text, os.fspath(path)), Path(path)))


class Method:
    """`load` makes a method, which can then be run or swept."""

    def __init__(self, target: Target) -> None:
        self._target = target

    def __repr__(self) -> str:
        return f"<calcspec.Method {self.name}>"

    @property
    def name(self) -> str:
        return self._target.plan.spec.name

    @property
    def inputs(self) -> dict[str, str]:
        """Returns the declared unit of each value that may be given."""
        return {
            name: unit_text(declared.unit) for name, declared in self._target.plan.spec.settable().items()
        }

    def describe(self, lang: str = "en") -> list[dict[str, Any]]:
        """Returns each value that may be given, as plain data from which a form can be built."""
        return described_inputs(self._target.plan, lang)

    @property
    def examples(self) -> list[str]:
        return list(self._target.plan.spec.examples)

    @property
    def equations(self) -> dict[str, Any]:
        """Returns each step as a `sympy.Eq`, in plain symbols of the spec's names, with exact numbers in SI."""
        from calcspec.review.symbolic.equations import equations_of

        return equations_of(self._target.plan)

    def run(
        self,
        inputs: Mapping[str, Any] | None = None,
        *,
        example: str | None = None,
        project: Mapping[str, Any] | None = None,
        units: str | None = None,
    ) -> Calculation:
        """Runs one case. `inputs` are text such as "350 mm", numbers in the declared units, pint quantities, lists or rows.

        `units` is "SI", "US" or "kgf": the system in which every value is shown.
        """
        target = self._target.with_example(example).with_inputs(given_by_python(inputs))
        target = target.shown_in(system_of(item_of(units)))
        block: dict[str, Prose] = {
            str(key): prose_of(item_of(_as_prose(text))) for key, text in (project or {}).items()
        }
        return Calculation(target.evaluate(), {**target.project, **block}, target.files)

    def sweep(
        self,
        inputs: Mapping[str, Any],
        results: Sequence[str] | None = None,
        *,
        example: str | None = None,
        executor: Executor | None = None,
    ) -> Sweep:
        """Runs many cases at once. An input is an array in its declared unit, or one value as for `run`.

        `results` are names or formulas. `executor` takes the cases that must be run singly, as a kernel's must.
        """
        from calcspec.api.sweep import sweep_arrays
        from calcspec.sweeps.arrays import varied_and_fixed

        if not hasattr(inputs, "items"):
            raise fault(
                "the inputs must be a mapping of names to values", hint='write sweep({"tw": [0.3, 0.4]})'
            )
        varied, fixed = varied_and_fixed(self._target.plan.spec, inputs)
        target = self._target.with_example(example).with_inputs(given_by_python(fixed))
        return sweep_arrays(target, varied, results, executor)


def given_by_python(inputs: Mapping[str, Any] | None) -> dict[str, GivenInput]:
    if inputs is not None and not hasattr(inputs, "items"):
        raise fault("the inputs must be a mapping of names to values", hint='write run({"tw": "350 mm"})')
    faults, given = Faults(), {}
    for name, value in () if inputs is None else inputs.items():
        with faults.gather(prefix=f"input `{name}`: "):
            given[normal_name(str(name))] = GivenInput(item_of(value))
    faults.raise_any()
    return given


def _as_prose(text: Any) -> Any:
    return text if text is None or isinstance(text, Mapping) else str(text)
