"""The verdict on an identity."""

from __future__ import annotations

from typing import Literal, NamedTuple

from calcspec.formula.values import Value
from calcspec.plan.model import Plan
from calcspec.spec.model import Claim
from calcspec.units import Unit


class Reading(NamedTuple):
    """A name or a formula as text, with its value in SI and the unit to show it in."""

    name: str
    value: Value
    unit: Unit


class Proof(NamedTuple):
    plan: Plan
    claim: Claim
    verdict: Literal["proved", "numerical", "refuted", "untested"]
    points: int = 0
    """At how many points it was found to hold numerically."""
    counterexample: tuple[Reading, ...] = ()
    """If refuted: the inputs and loop variables at which it fails."""
    sides: tuple[Reading, ...] = ()
    """If refuted: the two sides there."""
