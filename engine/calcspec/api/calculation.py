"""This module holds a finished calculation, as a Python program sees it."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from calcspec.diagnostics import CalcError, Diagnostic, did_you_mean, fault
from calcspec.evaluate.record.writing import unit_text
from calcspec.evaluate.trace import Entry, Trace
from calcspec.evaluate.warnings import warnings_of
from calcspec.formula.types import Type
from calcspec.formula.values import Array, Table, Value
from calcspec.prose import Prose
from calcspec.reporting import BINARY_FORMATS, Report, format_named, format_of
from calcspec.units import PURE, Unit, parse_unit, require_convertible, si_value


class Check(NamedTuple):
    ok: bool
    ratio: float | None


class UnknownName(CalcError, KeyError):
    """This error is also a KeyError, which is what the users of a mapping expect."""

    __str__ = CalcError.__str__


class Result:
    """This is one value. A vector or a matrix is a numpy array, and a table a dict of them."""

    def __init__(self, entry: Entry, trace: Trace) -> None:
        self._entry, self._trace = entry, trace

    @property
    def value(self) -> Any:
        """The value is in `unit`, and is not rounded."""
        return _converted(self._entry.value, self._entry.type)

    @property
    def unit(self) -> str:
        """For an array of mixed units, this gives the units of its entries in brackets: "[m, rad]"."""
        return unit_text(self._entry.unit)

    @property
    def si(self) -> Any:
        """The value is in kg, m, s and rad."""
        return _converted(self._entry.value, self._entry.type, PURE)

    def to(self, unit: str) -> Any:
        """Returns the value as a number in another unit."""
        if self._entry.type.kind != "number":
            raise fault(
                f"`{self._entry.path}` is {self._entry.type.describe()}, which has no unit",
                hint="read its `value`",
            )
        wanted = parse_unit(unit or "1")
        own = self._entry.unit
        if {own.factors, wanted.factors} == {(("°C", 1),), (("°F", 1),)}:
            # The two scales count from different zeros, which does not affect a difference.
            is_difference = self._entry.type.meaning.level == "difference"
            zero = wanted.from_si(si_value(0.0, own, wanted, is_difference))
            return _converted(self._entry.value, self._entry.type, wanted) + zero
        require_convertible(own, wanted)
        return _converted(self._entry.value, self._entry.type, wanted)

    def closed_form(self) -> Any:
        """Returns a sympy expression in the inputs, in SI, on the branches that this case takes. An array is a `Matrix`."""
        from calcspec.review.symbolic.closed_forms import closed_form

        return closed_form(self._trace, self._entry)

    def __repr__(self) -> str:
        from calcspec.numbers import shown_value

        return f"{self._entry.path} = {shown_value(self._entry.value, self._entry.unit, self._entry.display)}"


def _converted(value: Value, found: Type, unit: Unit | None = None) -> Any:
    if isinstance(value, Table):
        return {name: _converted(column, found.members[name], unit) for name, column in value.columns.items()}
    plain = value.data.copy() if isinstance(value, Array) else value
    return (unit or found.unit or PURE).from_si(plain) if found.kind == "number" else plain


class Calculation(Mapping[str, Result]):
    """`Method.run` makes a calculation. It maps each input and evaluated name to its value."""

    def __init__(self, trace: Trace, project: Mapping[str, Prose], files: Sequence[Path]) -> None:
        self._trace, self._project, self._files = trace, project, files

    def __getitem__(self, name: str) -> Result:
        entry = self._trace.entries.get(name)
        if entry is None or entry.origin == "function":
            is_defined = name in self._trace.plan.types
            hint = (
                "this case does not need it, or it is a function; list it under `results`"
                if is_defined
                else did_you_mean(str(name), self)
            )
            raise UnknownName(*fault(f"the calculation has no value `{name}`", hint=hint).diagnostics)
        return Result(entry, self._trace)

    def __iter__(self) -> Iterator[str]:
        return (path for path, entry in self._trace.entries.items() if entry.origin != "function")

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __repr__(self) -> str:
        results = ", ".join(repr(Result(entry, self._trace)) for entry in self._trace.results[:6])
        return f"<calcspec.Calculation {self._trace.plan.spec.name} ({self.verdict}): {results}>"

    def _repr_html_(self) -> str:
        from calcspec.render.formats.html import fragment

        return fragment(Report(self._trace, self._project).document)

    @property
    def ok(self) -> bool:
        """A calculation is ok if no check is NG and no limit is exceeded."""
        return self._trace.ok

    @property
    def verdict(self) -> str:
        """The verdict is `OK`, `NG`, `incomplete` or `none`.

        Only `OK` says that every check was made and is beyond doubt.
        """
        return self._trace.verdict

    @property
    def not_made(self) -> dict[str, list[str]]:
        """Returns the inputs that each check or limit waits on."""
        return {path: list(inputs) for path, inputs in self._trace.not_made.items()}

    @property
    def not_covered(self) -> list[str]:
        return [each.text("en") for each in self._trace.not_covered]

    @property
    def checks(self) -> dict[str, Check]:
        """Returns the checks that were made."""
        return {
            each.path: Check(each.ok, each.ratio)
            for each in self._trace.claims("checks")
            if each.ok is not None
        }

    @property
    def warnings(self) -> list[str]:
        return warnings_of(self._trace)

    def render(
        self,
        format: str = "md",
        lang: str = "en",
        *,
        template: str | os.PathLike[str] | None = None,
        detail: str = "standard",
    ) -> Any:
        """Returns text for md, tex, html and json, and bytes for pdf, docx and xlsx."""
        name = format_named(format)
        output = self._report(lang, template, detail).output(name)
        _warn(output.warnings)
        return output.content if name in BINARY_FORMATS else output.content.decode("utf-8")

    def save(
        self,
        path: str | os.PathLike[str],
        lang: str = "en",
        *,
        template: str | os.PathLike[str] | None = None,
        detail: str = "standard",
    ) -> None:
        """Writes the report in the format that the extension names."""
        _warn(self._report(lang, template, detail).save({Path(path): format_of(Path(path))}, self._files))

    def _report(self, lang: str, template: str | os.PathLike[str] | None, detail: str) -> Report:
        return Report(self._trace, self._project, lang, Path(template) if template else None, detail=detail)


def _warn(diagnostics: Iterable[Diagnostic]) -> None:
    for diagnostic in diagnostics:
        warnings.warn(diagnostic.message, stacklevel=3)
