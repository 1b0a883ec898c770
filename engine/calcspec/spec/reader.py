"""This module reads a whole spec. A faulty part is reported and left out, so that the rest can still be checked."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import get_args

from calcspec.diagnostics import CalcError, Faults, Label, Source, did_you_mean, fault, faults_at
from calcspec.formula import tree
from calcspec.formula.parser import parse_formula
from calcspec.lazy import lazy_pattern
from calcspec.prose import NO_PROSE
from calcspec.spec.case import given_inputs
from calcspec.spec.equations import read_equations
from calcspec.spec.exhibits import ImageReader, read_exhibit
from calcspec.spec.fields import (
    Formulas,
    as_mapping,
    display_of,
    entries_of,
    flag_of,
    given_entries,
    in_unit,
    items_of,
    name_of,
    possible_indices,
    prose_of,
    system_of,
    text_of,
)
from calcspec.spec.inputs import read_input, without_default
from calcspec.spec.model import Branch, Claim, ClaimKind, Equation, Example, Input, Section, Spec
from calcspec.spec.nodes import Item, Mapping, Scalar
from calcspec.spec.open_prose import open_prose
from calcspec.spec.schema import SPEC_MARKS
from calcspec.spec.validation import violations
from calcspec.spec.values import TableReader
from calcspec.spec.yaml_reader import read_yaml
from calcspec.units import DIMENSIONLESS, PURE, read_value

_CLAIM_KINDS: tuple[ClaimKind, ...] = get_args(ClaimKind)
_COLLECTIONS = ("inputs", "equations", "tables", "figures", "examples", *_CLAIM_KINDS)
_QUOTIENT = lazy_pattern(r"-?[0-9]+ */ *[0-9]+")
_Path = tuple[str | int, ...]


def read_spec(
    source: Source,
    read_table: TableReader,
    read_image: ImageReader,
    faults: Faults,
    parsed: Item | None = None,
) -> Spec:
    root = parsed or read_yaml(source)
    found = violations(root, "spec")
    for violation in found:
        faults.add(violation.error)
    damaged = {_part_of(violation.path) for violation in found}
    if () in damaged:
        faults.raise_any()
    assert isinstance(root, Mapping)
    if not any(root.get(key) for key in SPEC_MARKS):
        raise fault("a spec needs equations", root.span, hint="add `equations`, or `sections` that have them")
    return _SpecReader(root, read_table, read_image, faults, damaged).spec(source)


def _part_of(path: _Path) -> _Path:
    """Returns the input, equation or claim that `path` lies in; nothing if the file's outline is at fault."""
    start = 2 if path[:1] == ("sections",) else 0
    return path[: start + 2] if len(path) >= start + 2 and path[start] in _COLLECTIONS else ()


class _SpecReader:
    def __init__(
        self,
        root: Mapping,
        read_table: TableReader,
        read_image: ImageReader,
        faults: Faults,
        damaged: set[_Path],
    ) -> None:
        self.root, self.read_table, self.faults, self.damaged = root, read_table, faults, damaged
        self.read_image = read_image
        self.sections: list[tuple[_Path, Mapping]] = [
            (("sections", position), section)
            for position, section in enumerate(items_of(root.get("sections")))
            if isinstance(section, Mapping)
        ]
        if any(root.get(key) for key in ("equations", "tables", "figures")):
            self.sections.insert(0, ((), root))
        self.names: dict[str, Scalar] = {}
        functions = set()
        equations = [entry for _, section in self.sections for entry in entries_of(section.get("equations"))]
        for key, item in (*entries_of(root.get("inputs")), *equations):
            self._declare(key)
            if isinstance(item, Mapping) and item.get("args"):
                functions.add(key.text)
        self.formulas = Formulas(self.names, functions, frozenset(possible_indices(root)))
        self.inputs: dict[str, Input] = {}
        self.equations: dict[str, Equation] = {}

    def _declare(self, key: Scalar) -> None:
        first = self.names.setdefault(key.text, key)
        if first is not key and first.span and key.span:
            self.faults.add(
                fault(
                    f"`{key.text}` is defined twice, on lines {first.span.line} and {key.span.line}",
                    Label(key.span, "again here"),
                    Label(first.span, "first here"),
                    hint="rename one; an equation that a case may replace takes  overridable: true",
                )
            )

    def parts(self, path: _Path, mapping: Mapping, collection: str) -> Iterator[tuple[Scalar, Item]]:
        for key, item in entries_of(mapping.get(collection)):
            if (*path, collection, key.text) not in self.damaged:
                yield key, item

    def spec(self, source: Source) -> Spec:
        root = self.root
        for key, item in self.parts((), root, "inputs"):
            with self.faults.gather(key.span):
                self.input(key, item)
        sections = tuple(self.section(number, *section) for number, section in enumerate(self.sections))
        claims, examples = [], {}
        for kind in _CLAIM_KINDS:
            for key, item in self.parts((), root, kind):
                with self.faults.gather(key.span):
                    claims.append(self.claim(kind, key, as_mapping(item, "that")))
        for key, item in self.parts((), root, "examples"):
            with self.faults.gather(key.span):
                examples[key.text] = self.example(key, item if isinstance(item, Mapping) else Mapping())
        not_covered = [each for each in items_of(root.get("not_covered")) if prose_of(each)]
        return Spec(
            text_of(root.get("method")),
            source,
            prose_of(root.get("title")),
            prose_of(root.get("about")),
            {key.text: prose_of(item) for key, item in entries_of(root.get("sources"))},
            self.inputs,
            self.equations,
            sections,
            self.results(),
            tuple(claims),
            examples,
            frozenset(self.names.keys() - self.inputs.keys() - self.equations.keys()),
            {key.text: prose_of(item) for key, item in entries_of(root.get("labels"))},
            units=system_of(root.get("units")),
            not_covered=tuple(map(prose_of, not_covered)),
            covered_by=tuple(map(self.covering_check, not_covered)),
        )

    def covering_check(self, entry: Item) -> str:
        item = entry.get("unless") if isinstance(entry, Mapping) else None
        checks = [key.text for key, _ in entries_of(self.root.get("checks"))]
        if item and text_of(item) not in checks:
            hint = did_you_mean(text_of(item), checks) or "name one of this method's `checks`"
            raise fault(f"there is no check `{text_of(item)}`", item.span, hint=hint)
        return text_of(item)

    def input(self, key: Scalar, item: Item) -> None:
        default = item.get("default") if isinstance(item, Mapping) else None
        try:
            declared = read_input(key, item, self.read_table)
        except CalcError as error:
            declared = without_default(key, item, self.read_table)
            try:
                formula = in_unit(self.formulas.formula(default or item), declared.unit)
            except CalcError:
                raise error from None
            literal = isinstance(
                formula.operand if isinstance(formula, tree.Negate) else formula, tree.Number
            )
            if literal or not declared.is_number:
                raise
        else:
            is_pure = (
                declared.is_number and declared.unit.dimension == DIMENSIONLESS and declared.unit.scale == 1
            )
            if not (default and is_pure and _QUOTIENT.fullmatch(text_of(default))):
                self.inputs[key.text] = declared
                return
            # As a formula, 1/200 is printed as it was written.
            declared, formula = replace(declared, default=None), self.formulas.formula(default)
        self.equations[key.text] = Equation(
            key.text,
            key.span,
            -1,
            declared.display,
            declared.unit,
            (Branch(formula),),
            override=declared,
            is_default=True,
        )

    def section(self, number: int, path: _Path, mapping: Mapping) -> Section:
        for key, item in self.parts(path, mapping, "equations"):
            with self.faults.gather(key.span):
                if self.names[key.text] is key:
                    self.equations |= {
                        new.name: new for new in read_equations(key, item, number, self.formulas)
                    }
        exhibits = []
        for kind in ("tables", "figures"):
            for key, item in self.parts(path, mapping, kind):
                with self.faults.gather(key.span):
                    exhibits.append(
                        read_exhibit(key, as_mapping(item, "show"), self.formulas, self.read_image)
                    )
        section = Section(exhibits=tuple(exhibits))
        if mapping is not self.root:
            section = replace(
                section, title=prose_of(mapping.get("title")), text=prose_of(mapping.get("text"))
            )
            with self.faults.gather():
                section = replace(section, when=self.formulas.optional(mapping.get("when")))
        return section

    def results(self) -> tuple[tree.Node, ...] | None:
        if not self.root.get("results"):
            return None
        names = []
        for item in items_of(self.root.get("results")):
            with self.faults.gather(item.span):
                if not isinstance(name := self.formulas.formula(item), tree.Name):
                    raise fault("a result is a name", hint="give this formula a name under `equations`")
                names.append(name)
        return tuple(dict.fromkeys(names))

    def claim(self, kind: ClaimKind, key: Scalar, mapping: Mapping) -> Claim:
        left, that = self.formulas.equation(mapping.values["that"], None)
        if left is not None:
            if kind != "identities":
                raise fault(
                    "a claim compares with `==`, not `=`", mapping.values["that"].span, hint="write `==`"
                )
            that = tree.Compare((left, that), ("==",), span=mapping.values["that"].span)
        at = {name_of(name): self.formulas.formula(item, ()) for name, item in entries_of(mapping.get("at"))}
        loops, when = self.formulas.loops(mapping.get("for")), self.formulas.optional(mapping.get("when"))
        doubts = tuple(map(self.known_name, items_of(mapping.get("doubts"))))
        message = open_prose(text, needs_values=False) if (text := mapping.get("message")) else NO_PROSE
        return Claim(
            kind,
            key.text,
            key.span,
            that,
            display_of(mapping),
            loops,
            when,
            at,
            doubts=doubts,
            message=message,
            is_numerical=flag_of(mapping.get("numerical")),
            place=open_prose(text, needs_values=False) if (text := mapping.get("place")) else NO_PROSE,
        )

    def known_name(self, item: Item) -> str:
        name = text_of(item)
        if name.partition(".")[0] not in self.names:
            hint = did_you_mean(name, self.names) or "name an input or an equation"
            raise fault(f"`{name}` is not defined", item.span, hint=hint)
        return name

    def example(self, key: Scalar, mapping: Mapping) -> Example:
        tolerance = None
        if written := mapping.get("tolerance"):
            with faults_at(written.span, "a tolerance is a share, such as 0.5%: "):
                tolerance = read_value(text_of(written), PURE)
            if not 0 <= tolerance < 1:
                raise fault(
                    "a tolerance is a share below 100%", written.span, hint="write it as 0.5% or 1e-5"
                )
        named = {name.text for name, _ in entries_of(self.root.get("checks"))} - self.names.keys()
        expect = tuple(
            (
                tree.Text(name.text, span=name.span)
                if name.text in named
                else parse_formula(name.text, name.locator(), self.formulas.functions),
                item,
            )
            for name, item in given_entries(mapping.get("expect"))
        )
        source, about = prose_of(mapping.get("source")), prose_of(mapping.get("about"))
        return Example(
            key.text, key.span, given_inputs(mapping.get("inputs")), expect, tolerance, source, about
        )
