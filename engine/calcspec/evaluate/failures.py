"""This module records why a value could not be computed.

Reasons travel with the values, so that all of them are reported together.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from calcspec.compact import NamedTuple
from calcspec.diagnostics import CalcError, Diagnostic, Faults, Span, fault, listed
from calcspec.evaluate.observations import Comparison
from calcspec.formula.values import SCALARS, Array, Value
from calcspec.spec.model import Input, Use
from calcspec.spec.values import example_value
from calcspec.translation import message_language
from calcspec.units import Unit

_MOST_REASONS = 200
_MOST_ENTRIES_SHOWN = 6


class Missing(NamedTuple):
    """This is an input that the case, or a `use`, does not give.

    It would not be needed if the value `instead` were given.
    """

    declared: Input
    use: Use | None = None
    instead: str = ""


class Unavailable(Exception):
    """A value cannot be computed, because of `faults`, of `missing` inputs or of `sections` that do not apply.

    Each such section is held as the scope of its run and its number. `absent` says whether there is any.
    """

    def __init__(
        self,
        faults: Iterable[Diagnostic] = (),
        missing: Iterable[Missing] = (),
        sections: Iterable[tuple[Any, int]] = (),
    ) -> None:
        self.faults = tuple(dict.fromkeys(faults))[:_MOST_REASONS]
        self.missing = tuple(dict.fromkeys(missing))[:_MOST_REASONS]
        self.sections = tuple(dict.fromkeys(sections))
        self.absent = bool(self.sections)

    @classmethod
    def merged(cls, reasons: Iterable[Unavailable]) -> Unavailable:
        every = list(reasons)
        faults = [each for reason in every for each in reason.faults]
        # What is left out of this case asks for no inputs.
        if not faults and any(reason.absent for reason in every):
            return cls(sections=(each for reason in every for each in reason.sections))
        return cls(faults, (each for reason in every for each in reason.missing))

    def error(self, place: Span | None = None) -> CalcError:
        """`place` is where the case stands."""
        faults = Faults()
        faults.found += self.faults
        for use in dict.fromkeys(missing.use for missing in self.missing):
            faults.add(_not_given([missing for missing in self.missing if missing.use is use], use, place))
        if self.absent:
            hint = "give the inputs that the section's `when` asks for"
            faults.add(fault("this needs a section that does not apply to the case", place, hint=hint))
        return CalcError(*faults.found)


def _not_given(missing: list[Missing], use: Use | None, place: Span | None) -> CalcError:
    missing = sorted(
        missing, key=lambda each: (each.declared.span.start if each.declared.span else 0, each.instead)
    )
    lines: dict[str, str] = {}
    for declared, _, instead in missing:
        about = f" ({text})" if (text := declared.display.about.text(message_language())) else ""
        line = f"{declared.name}: {example_value(declared)}{about}"
        lines.setdefault(declared.name, line + (f", or give `{instead}` instead" if instead else ""))
    names = listed((f"`{name}`" for name in lines), _MOST_REASONS)
    if use:
        message, hint = (
            f"in this case `{use.target}` needs {names}, which this does not pass",
            "add under `with`:",
        )
    else:
        message = f"missing input{'s' * (len(lines) > 1)}: {names}"
        hint = "give under `inputs` in a case file, or with --set NAME=VALUE:"
    span = use.span if use else place or missing[0].declared.span
    return fault(message, span, hint="\n".join([hint, *lines.values()]))


def sides_in_words(comparison: Comparison) -> str:
    return f" {comparison.sign} ".join(in_words(value, comparison.unit) for value in comparison.values)


def in_words(value: Value, unit: Unit | None, digits: int = 7) -> str:
    """Returns a value as text for a message, or an empty string if it is too large to quote."""
    if isinstance(value, Array):
        if value.data.ndim != 1 or len(value) > _MOST_ENTRIES_SHOWN:
            return ""
        return f"[{', '.join(in_words(entry, unit, digits) for entry in value.entries())}]"
    if type(value) not in SCALARS:
        return ""
    if isinstance(value, bool | str):
        return f"'{value}'" if isinstance(value, str) else str(value).lower()
    return f"{unit.from_si(value) if unit else value:.{digits}g} {unit.pretty if unit else ''}".strip()
