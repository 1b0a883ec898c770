"""This module holds the verdict on an identity."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal

from calcspec.compact import NamedTuple
from calcspec.diagnostics import Diagnostic, diagnostic, warning
from calcspec.evaluate.failures import in_words
from calcspec.evaluate.trace import Overall, Trace
from calcspec.formula.tree import as_written
from calcspec.formula.types import Type
from calcspec.formula.values import Array, Table, Value
from calcspec.plan.model import Plan
from calcspec.spec.model import Claim
from calcspec.units import Unit

if TYPE_CHECKING:
    from calcspec.evaluate.record.writing import Json


class NamedValue(NamedTuple):
    """This is a name or a formula as text, with its value in SI and the unit to show it in."""

    name: str
    value: Value
    unit: Unit


class Proof(NamedTuple):
    plan: Plan
    claim: Claim
    verdict: Literal["proved", "numerical", "refuted", "untested"]
    points: int = 0
    """This is the number of points at which it was found to hold numerically."""
    counterexample: tuple[NamedValue, ...] = ()
    """If it is refuted, these are the inputs and loop variables at which it fails."""
    sides: tuple[NamedValue, ...] = ()
    """If it is refuted, these are the two sides at the counterexample."""
    obstacle: str = ""
    """If it is untested, this says why the first point could not be computed."""

    @property
    def complaint(self) -> Diagnostic | None:
        """Returns an error if it is refuted, and a warning if it could not be tested."""
        span = self.claim.that.span or self.claim.span
        if self.verdict == "untested":
            reason = f": {self.obstacle}" if self.obstacle else ""
            message = f"the identity `{self.claim.name}` could not be tested at any point{reason}"
            hint = "add an example at which it applies and both sides can be computed"
            return warning(message, span, hint=hint)
        if self.verdict != "refuted":
            return None
        sides = " but ".join(_in_words(each, "is", 10) for each in self.sides if not _is_literal(each))
        point = ", ".join(_in_words(each, "=", 15) for each in self.counterexample)
        message = f"the identity `{self.claim.name}` is refuted" + (f": {sides}" if sides else "")
        hint = "if the method is not meant for such values, bound the inputs or add a claim under `requires`"
        return diagnostic(message, span, hint=f"counterexample: {point}\n{hint}" if point else "")

    def as_json(self) -> Json:
        data: Json = {"verdict": self.verdict, "that": as_written(self.claim.that)}
        if self.verdict == "numerical":
            data["points"] = self.points
        if self.verdict == "refuted":
            data["counterexample"] = {each.name: self._data(each) for each in self.counterexample}
            data["sides"] = [{"formula": each.name, **self._data(each)} for each in self.sides]
        return data

    def _data(self, reading: NamedValue) -> Json:
        # Every report loads this module, and few of them are records.
        from calcspec.evaluate.record.writing import value_data

        is_table = isinstance(reading.value, Table)
        return value_data(
            reading.value, self.plan.types[reading.name] if is_table else Type(unit=reading.unit)
        )


def identities_data(proofs: Sequence[Proof], top: Plan) -> Json:
    """A used method's identity has the method's key before its name."""
    return {
        ("" if proof.plan.key == top.key else f"{proof.plan.key}:") + proof.claim.name: proof.as_json()
        for proof in proofs
    }


def overall_verdict(trace: Trace, proofs: Sequence[Proof]) -> Overall:
    return "NG" if any(proof.verdict == "refuted" for proof in proofs) else trace.verdict


def with_proofs(record: Json, proofs: Sequence[Proof], trace: Trace) -> Json:
    verdict = overall_verdict(trace, proofs)
    return record | {
        "identities": identities_data(proofs, trace.plan),
        "ok": verdict != "NG",
        "verdict": verdict,
    }


def _is_literal(reading: NamedValue) -> bool:
    return reading.name.lstrip("-").replace(".", "").isdecimal()


def _in_words(reading: NamedValue, verb: str, digits: int) -> str:
    def text(value: Value, unit: Unit | None) -> str:
        if isinstance(value, Table):
            return (
                "{"
                + ", ".join(f"{name}: {text(each, None)}" for name, each in value.columns.items())
                + "} in SI"
            )
        if isinstance(value, Array):
            return in_words(value, unit, digits) or f"({value.data.size:,} entries)"
        return in_words(value, unit, digits)

    return f"{reading.name} {verb} {text(reading.value, reading.unit)}"
