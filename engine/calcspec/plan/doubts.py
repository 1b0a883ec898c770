"""This module files the checker's doubts under the equation or the claim that they were found in."""

from __future__ import annotations

from calcspec.cautions import Level
from calcspec.formula import tree
from calcspec.formula.checker import Checker
from calcspec.plan.model import CautionIf
from calcspec.prose import Prose
from calcspec.spec.model import Claim


class PlannedDoubts:
    def __init__(self, checker: Checker) -> None:
        self.checker = checker
        self.found: list[CautionIf] = []

    def keep(self, name: str, branch: int | None = None) -> None:
        """Keeps the doubts for the cases that compute `name` by that `branch`."""
        for each in self._take(name):
            self.found.append(each._replace(caution=each.caution.about(name), branch=branch))

    def keep_for_all(self, owner: str, level: Level = "doubt") -> None:
        """Keeps the doubts for every case. A doubtful condition matters most where it is false, and nothing is computed."""
        self.found += (
            each._replace(caution=each.caution._replace(level=level)) for each in self._take(owner)
        )

    def keep_of_claim(self, claim: Claim) -> None:
        if claim.kind == "requires":
            # It states what a quantity can be at all, so in `0 <= h < 1` the 1 is the whole.
            self.found += (each for each in self._take(claim.name) if not isinstance(each.when, tree.Logic))
        elif claim.kind != "identities":
            self.keep(claim.name)

    def drop(self) -> None:
        self.checker.kinds.doubts.take()

    def _take(self, owner: str) -> list[CautionIf]:
        if not (taken := self.checker.kinds.doubts.take()):
            return []
        part = ("owner", Prose(owner))
        return [CautionIf(each._replace(parts=(*each.parts, part)), when) for each, when in taken]
