"""This module gives a formula its values at one place: a run, its local names, and perhaps one entry of its arrays."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import field

from calcspec.compact import mutable, replace
from calcspec.diagnostics import CalcError
from calcspec.evaluate.trace import Entry, Run
from calcspec.formula import tree
from calcspec.formula.checker import Checker
from calcspec.formula.evaluator import Locals
from calcspec.formula.names import free_names
from calcspec.formula.tree import Node
from calcspec.formula.types import Type
from calcspec.formula.values import Array, Scalar, Value
from calcspec.numbers import Rounded, figures
from calcspec.plan.declarations import shown_type
from calcspec.render.builder.context import ReportContext
from calcspec.render.maths.boxes import Box
from calcspec.spec.model import NO_DISPLAY
from calcspec.units import DIMENSIONLESS, PURE, Unit


class NoSingleValue(Exception):
    """A formula has no one number here, so nothing can be substituted for it."""


if_computable = suppress(NoSingleValue, CalcError)
"""This passes over what cannot be shown, since the formula has no single value here or fails."""


@mutable
class FormulaScope:
    report: ReportContext
    run: Run
    local: Locals = field(default_factory=dict)
    units: Mapping[str, Unit] = field(default_factory=dict)
    """These are the units of the local names that are not pure numbers."""
    position: tuple[int, ...] | None = None
    """The position is counted from 0."""
    inline: bool = False
    """This says whether its formulas stand in a line of text."""

    def in_text(self) -> FormulaScope:
        return FormulaScope(self.report, self.run, self.local, self.units, self.position, inline=True)

    def at(self, position: tuple[int, ...] | None) -> FormulaScope:
        return replace(self, position=position)

    def inside(self, local: Locals) -> FormulaScope:
        return replace(self, local=local)

    def box(self, node: Node) -> Box:
        return self.report.formula(self.run, node, self.local, self.inline)

    def kept_box(self, node: Node) -> Box:
        """Returns the cached box of a formula that is the plan's own."""
        return self.report.kept_formula(self.run, node, self.local, self.inline)

    def resolved(self, node: Node) -> Node:
        """Returns `node` with indices as their names or numbers, and without the choices that the local names alone decide."""
        if isinstance(node, tree.Reduce | tree.Row):
            return node
        with suppress(CalcError):
            if isinstance(node, tree.Conditional) and self._is_chosen_by_the_row(node.condition):
                return self.resolved(node.then if self.whole(node.condition) else node.otherwise)
            if isinstance(node, tree.Index) and not any(
                isinstance(each, tree.Range) for each in node.indices
            ):
                return tree.Index(
                    node.base, tuple(self._index(node, axis) for axis in range(len(node.indices)))
                )
        return tree.rebuild(node, self.resolved)

    def _is_chosen_by_the_row(self, condition: Node) -> bool:
        """It reads only the local names, or a flag in the row that they pick."""
        read = condition.indices if isinstance(condition, tree.Index) else (condition,)
        return self.local.keys() >= {name.name for each in read for name in free_names(each)}

    def _index(self, node: tree.Index, axis: int) -> Node:
        at = self.whole(node.indices[axis])
        if isinstance(at, str):
            return tree.Text(at)
        if name := self.run.scope.row_name(self.run.plan.row_keys.at(node.base, axis), at):
            return tree.Text(name)
        return tree.Number(f"{at:.0f}", at) if isinstance(at, float) and at >= 0 else node.indices[axis]

    def entry(self, node: Node) -> Entry | None:
        """Returns what a name, an entry of it or a call of it stands for."""
        while isinstance(node, (tree.Index, tree.Apply)):
            node = node.base if isinstance(node, tree.Index) else node.function
        if isinstance(node, tree.Name) and node.name not in self.local:
            return self.report.trace.entries.get(self.run.path + node.name)
        return None

    def whole(self, node: Node) -> Value:
        """Returns the value, which may be a whole array. It may raise `CalcError`."""
        if isinstance(node, tree.Name):
            if node.name in self.local:
                return self.local[node.name]
            if entry := self.entry(node):
                return entry.value
        return self.run.value(node, self.local)

    def value(self, node: Node) -> Scalar:
        value = self.whole(node)
        if type(value) is float and value == value:
            return value
        if isinstance(value, Array):
            if self.position is None or len(self.position) != value.data.ndim:
                raise NoSingleValue
            value = value.data.item(self.position)
        if value != value or not isinstance(value, float | int | complex | str):
            raise NoSingleValue
        return float(value) if type(value) is int else value

    def number(self, node: Node) -> float | complex:
        value = self.value(node)
        if isinstance(value, (str, bool)):
            raise NoSingleValue
        return value

    def holds(self, condition: Node) -> bool:
        return bool(self.value(condition))

    def unit(self, node: Node) -> Unit:
        """Returns the formula's own unit, or that of a value in it, or the usual one."""
        entry = self.entry(node)
        if entry and not (entry.unit.entries and isinstance(node, tree.Index)):
            return entry.unit.at(self.position or ())
        if isinstance(node, tree.Name) and node.name in self.local:
            return self.units.get(node.name, PURE)
        if isinstance(node, tree.Number):
            return node.unit or PURE
        checker = Checker(self.run.plan.types)
        local = {name: Type.of_unit(self.units.get(name, PURE)) for name in self.local}
        found = checker.type_of(node, local)
        usual = shown_type(checker, found, self.run.plan.spec.units)
        assert usual.unit
        if found.unit or found.is_mixed:
            return usual.unit.at(self.position or ())
        names = (name for name in free_names(node) if name.name in self.local or self.entry(name))
        literals = (part for part in tree.walk(node) if isinstance(part, tree.Number))
        for unit in map(self.unit, (*names, *literals)):
            is_alike = unit.dimension == usual.dimension and unit.flavour == found.flavour
            if is_alike and (unit.dimension != DIMENSIONLESS or unit.flavour):
                return unit
        return usual.unit

    def operand_unit(self, node: Node) -> Unit:
        """An angle that follows from angles in degrees is substituted in degrees, like them."""
        entry, unit = self.entry(node), self.unit(node)
        found = entry and (entry.type.result or entry.type)
        is_inferred = entry and entry.equation and not entry.equation.unit
        return (found.meaning.unit or unit) if found and is_inferred and found.meaning.is_degrees else unit

    def figures(self, node: Node, value: float | complex, unit: Unit) -> tuple[Rounded, ...]:
        """Rounds the value to the digits that the report gives it elsewhere."""
        entry = self.entry(node)
        if entry and entry.value is value and entry.unit is unit:
            return self.report.values.figures(entry)
        is_stated = entry.path in self.report.values.stated if entry else isinstance(node, tree.Number)
        return figures(
            unit.from_si(value), entry.display if entry and entry.unit == unit else NO_DISPLAY, is_stated
        )
