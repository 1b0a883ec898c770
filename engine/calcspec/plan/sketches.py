"""This module checks the formulas of a sketch: every coordinate has the dimension of its axis."""

from __future__ import annotations

from dataclasses import replace

from calcspec.diagnostics import fault
from calcspec.formula import tree
from calcspec.formula.checker import Checker
from calcspec.formula.constants import exact_value
from calcspec.formula.tree import Node
from calcspec.formula.type_matching import LocalTypes
from calcspec.formula.types import Type
from calcspec.plan.declarations import shown_type
from calcspec.spec.fields import in_unit
from calcspec.spec.model import Shown, SketchPart
from calcspec.units import DIMENSIONLESS, Unit


class SketchChecker:
    def __init__(self, checker: Checker, x: Type, y: Type, takes_bare_numbers: bool) -> None:
        """With `takes_bare_numbers`, a bare number is in the unit of its axis. Otherwise only 0 may be bare."""
        self.checker, self.x, self.y, self.takes_bare_numbers = checker, x, y, takes_bare_numbers

    def part(self, part: SketchPart, outer: LocalTypes) -> SketchPart:
        checker = self.checker
        local = checker.bind(part.loops, outer)
        if part.when:
            checker.truth(part.when, local, single=True)
        measures = part.radius or part.spacing or part.kind == "dimension"
        if measures and self.x.dimension != self.y.dimension:
            message = f"`{part.kind}` measures a distance, but this plot's axes have different dimensions"
            raise fault(message, part.span, hint="draw it in a sketch of its own, under `panels`")
        for node in (*part.angles, *filter(None, [part.count])):
            checker.pure(node, local, "a count" if node is part.count else "an angle", 0)
        if part.fill:
            found = checker.ranked(part.fill, checker.operand(part.fill, local), "a fill", 0)
            if found.kind not in ("text", "number"):
                raise fault(
                    "a fill is a word", part.fill.span, hint="write  fill: soil  or  fill: layers.soil[i]"
                )
        if part.kind == "dimension" and not part.values and not self.takes_bare_numbers:
            part = replace(part, unit=self._unit_written(part, local))
        return replace(
            part,
            points=tuple(
                (self._length(x, self.x, local, "x", 0, 1), self._length(y, self.y, local, "y", 0, 1))
                for x, y in part.points
            ),
            values=self._values(part, local),
            radius=part.radius and self._length(part.radius, self.x, local, "a radius", 0),
            spacing=part.spacing and self._length(part.spacing, self.x, local, "a spacing", 0),
            parts=tuple(self.part(each, local) for each in part.parts),
        )

    def _unit_written(self, part: SketchPart, local: LocalTypes) -> Unit | None:
        """Returns the unit of the first length that its points name, so that a section in mm is measured in mm."""
        nodes = tree.walk(*(node for point in part.points for node in point))
        names = (node for node in nodes if isinstance(node, tree.Name))
        types = (
            self.checker.type_of(name, local)
            for name in names
            if name.name.split(".")[0] in self.checker.types
        )
        return next((each.unit for each in types if each.unit and each.dimension == self.x.dimension), None)

    def _length(self, node: Node, wanted: Type, local: LocalTypes, what: str, *ranks: int) -> Node:
        checker = self.checker
        if self.takes_bare_numbers:
            node = in_unit(node, wanted.unit)
        found = checker.ranked(node, checker.number(node, local, alone=True), what, *ranks)
        if (
            exact_value(node)
            and found.dimension == DIMENSIONLESS != wanted.dimension
            and wanted.unit
            and node.span
        ):
            unit = wanted.unit.text
            hint = f"write {node.span.text}[{unit}], or give the figure  unit: {unit}  for its bare numbers"
            raise fault(f"{what} needs a unit", node.span, hint=hint)
        checker.fit(node, found, wanted, what)
        return node

    def _values(self, part: SketchPart, local: LocalTypes) -> tuple[Shown, ...]:
        checker, is_pressure = self.checker, part.kind == "pressure"
        typed: list[tuple[Shown, Type]] = []
        for shown in part.values:
            node = shown.formula
            if shown.when:
                checker.truth(shown.when, local, single=True)
            is_number = is_pressure or part.kind in ("force", "moment", "dimension")
            found = checker.number(node, local, alone=True) if is_number else checker.operand(node, local)
            checker.alike([(node, found)], "")
            checker.ranked(node, found, "a label's value", *((0, 1) if is_pressure else (0,)))
            if found.kind == "truth":
                raise fault(
                    "a label shows a number or text", node.span, hint="choose between shapes with `when`"
                )
            if shown.unit:
                checker.fit(node, found, Type.of_unit(shown.unit), "this")
            if part.kind == "dimension":
                checker.fit(node, found, self.x, "the value of a dimension")
            typed.append((shown, found))
        if is_pressure and typed:
            parts = [(shown.formula, found.with_rank(0)) for shown, found in typed]
            checker.alike(parts, "one diagram cannot show both {0} and {1}")
        return tuple(
            replace(shown, unit=shown.unit or shown_type(checker, found).unit)
            if found.kind == "number"
            else shown
            for shown, found in typed
        )
