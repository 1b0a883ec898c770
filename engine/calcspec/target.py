"""A target is what a command or `load` is given: a library method, a spec or a case."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from dataclasses import field, replace
from pathlib import Path

from calcspec.compact import frozen
from calcspec.diagnostics import Faults, Source, Span, did_you_mean, fault, faults_at, listed
from calcspec.evaluate.calculation import evaluate, read_supplied
from calcspec.evaluate.trace import Trace
from calcspec.exhibits import Drawing
from calcspec.files.named_paths import named_file
from calcspec.files.text import read_text
from calcspec.formula.values import Table
from calcspec.plan.loading import cached_plan, load_plan
from calcspec.plan.model import Plan
from calcspec.plan.systems import shown_in
from calcspec.prose import Prose
from calcspec.spec import nodes
from calcspec.spec.library import Folder, catalogues, is_path, library, table_in
from calcspec.spec.model import CaseFigure, GivenInput, Input, Supplied
from calcspec.spec.values import read_inputs
from calcspec.units.systems import System


@frozen
class Target:
    plan: Plan
    folder: Path
    """This is the spec's folder, from which its examples name their tables."""
    files: list[Path]
    """These are all the files that have been read, which no output may replace."""
    given: Mapping[str, GivenInput] = field(default_factory=dict)
    project: Mapping[str, Prose] = field(default_factory=dict)
    place: Span | None = None
    """This is where the case's inputs, or the example, stand in their file."""
    is_case: bool = False
    figures: Mapping[str, Drawing] = field(default_factory=dict)
    """These are the images that the case shows."""
    declared_plan: Plan | None = None
    """This is the plan in the spec's own units, once `plan` is shown in others."""

    def with_example(self, name: str | None) -> Target:
        """Returns the target with the example's inputs added. Inputs that are given already stay."""
        if name is None:
            return self
        examples = self.plan.spec.examples
        if name not in examples:
            hint = did_you_mean(name, examples) or f"its examples are {listed(examples) or 'none'}"
            raise fault(f"{self.plan.spec.name} has no example `{name}`", hint=hint)
        given = _from_folder(examples[name].inputs, self.folder)
        return replace(self, given={**given, **self.given}, place=self.place or examples[name].span)

    def with_inputs(self, given: Mapping[str, GivenInput]) -> Target:
        return replace(self, given={**self.given, **given})

    def shown_in(self, system: System | None) -> Target:
        """Returns the target with every value shown in that system of units. A later choice replaces an earlier one."""
        if system is None:
            return self
        declared = self.declared_plan or self.plan
        return replace(self, plan=shown_in(declared, system), declared_plan=declared)

    def supplied(self) -> dict[str, Supplied]:
        return read_supplied(self.plan, self.given, self.read_table, self.place)

    def supplied_without(self, name: str) -> dict[str, Supplied]:
        return replace(self, given={key: each for key, each in self.given.items() if key != name}).supplied()

    def readable(self, faults: Faults) -> dict[str, Supplied | None]:
        """Reads the given inputs. None stands for one whose fault is added to `faults`."""
        spec = self.plan.spec
        return read_inputs(spec.settable(), self.given, self.read_table, spec.equations, faults)

    def as_given(self) -> dict[str, Supplied]:
        """Reads the given inputs, and does not ask whether any is missing. Raises CalcError."""
        read = self.readable(faults := Faults())
        faults.raise_any()
        return {name: each for name, each in read.items() if each}

    def evaluate(self, exhibits: bool = True) -> Trace:
        return self.illustrated(evaluate(self.plan, self.supplied(), self.place, exhibits))

    def illustrated(self, trace: Trace) -> Trace:
        trace.case_figures = self.figures
        return trace

    def read_table(self, written: str, declared: Input, folder: Path | None = None) -> Table:
        """`folder` is that of the file that names the table. Without it, the user has named it directly."""
        path = catalogues().get(written) or (
            named_file(folder, written) if folder else Path(written.replace("\\", "/"))
        )
        if path not in self.files:
            self.files.append(path)
        return table_in(path, written, declared, [folder, self.folder] if folder else [])


def open_target(target: str | os.PathLike[str]) -> Target:
    name = os.fspath(target)
    if _names_the_library(name, Path()):
        return _of_library(name)
    return target_of(read_text(Path(name)), Path(name))


def target_of(source: Source, path: Path, open_method: Callable[[str, Path], Target] | None = None) -> Target:
    """Reads a spec or a case from its text, as if it stood at `path`. `open_method` replaces `method_of_case`."""
    name = source.name
    key, finder = _finder(path, source)
    if plan := cached_plan(key, finder):
        return Target(plan, path.parent, [path, *finder.read])
    from calcspec.spec.case import is_spec, read_case
    from calcspec.spec.yaml_reader import read_yaml

    root = read_yaml(source)
    if is_spec(root):
        finder.parsed[key] = root
        return Target(load_plan(key, finder), path.parent, [path, *finder.read])
    if isinstance(root, nodes.Mapping) and {"values", "specs"} <= root.values.keys():
        raise fault(
            f"{name} is a saved record, not a spec or a case", hint=f"check it with  calcspec verify {name}"
        )
    case = read_case(root)
    with faults_at(case.method_span):
        found = (open_method or method_of_case)(case.method, path.parent)
    given = _from_folder(case.inputs, path.parent)
    place = (
        root.keys["inputs"].span
        if isinstance(root, nodes.Mapping) and "inputs" in root.keys
        else case.method_span
    )
    beside = Folder(path.parent)
    figures = {name: _case_figure(each, beside) for name, each in case.figures.items()}
    files = [path, *found.files, *beside.read]
    whole = Target(found.plan, found.folder, files, given, case.project, place, is_case=True, figures=figures)
    return whole.shown_in(case.units)


def _case_figure(figure: CaseFigure, folder: Folder) -> Drawing:
    with faults_at(figure.span):
        return Drawing(figure.title, (), image=folder.image(figure.path))


def _names_the_library(name: str, folder: Path) -> bool:
    """Returns whether `name` is to be looked up in the library.

    That includes a name that is neither a method nor a file, since the library gives the best message for it.
    """
    if is_path(name) or any(mark in name for mark in "./\\"):
        return False
    return name in library() or not os.path.isfile(folder / name)  # noqa: PTH113


def _of_library(name: str) -> Target:
    finder = Folder(Path())
    plan = load_plan(name, finder)
    return Target(plan, library()[name].parent, finder.read)


def method_of_case(name: str, folder: Path) -> Target:
    """Returns the method that a case in `folder` names."""
    if _names_the_library(name, folder):
        return _of_library(name)
    path = named_file(folder, name)
    return _of_spec(path, read_text(path))


def _of_spec(path: Path, source: Source) -> Target:
    key, finder = _finder(path, source)
    return Target(load_plan(key, finder), path.parent, [path, *finder.read])


def _finder(path: Path, source: Source) -> tuple[str, Folder]:
    key = path.name if is_path(path.name) else path.name + ".yaml"
    return key, Folder(path.parent, (key, source))


def _from_folder(given: Mapping[str, GivenInput], folder: Path) -> dict[str, GivenInput]:
    """Returns the same inputs, with each table's path leading from `folder`."""
    return {name: each._replace(folder=folder) for name, each in given.items()}
