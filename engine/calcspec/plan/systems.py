"""This module shows a plan's values in another system of units. No value changes, since all are held in SI."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

from calcspec.formula import tree
from calcspec.formula.names import free_names
from calcspec.formula.types import Type
from calcspec.plan.declarations import type_of_input, type_of_use, with_units
from calcspec.plan.model import KernelPlan, Plan
from calcspec.spec.model import Equation, Exhibit, Input, Shown, SketchPart, Spec
from calcspec.units import Unit, default_unit, parse_unit
from calcspec.units.systems import FORCES, System, in_system, usual_unit


def with_usual_units(
    found: Type, system: System, equation: Equation, types: Mapping[str, Type | None]
) -> Type:
    """Returns the type of an equation that declares no unit, with the unit that `system` gives it."""
    operands = list(_units_read(equation, types))

    def change(unit: Unit) -> Unit:
        is_default = unit.factors and not unit.flavour and unit.text == default_unit(unit.dimension).text
        return usual_unit(unit.dimension, system, operands) if is_default else _nearest(unit, system)

    return _changed(found, change)


def _units_read(equation: Equation, types: Mapping[str, Type | None]) -> Iterator[Unit]:
    for node in equation.nodes():
        yield from (part.unit for part in tree.walk(node) if isinstance(part, tree.Number) and part.unit)
        for name in free_names(node, equation.bound):
            root, *members = name.name.split(".")
            found = types.get(name.name)
            if found is None:
                found = types.get(root)
                for member in members:
                    found = found and found.members.get(member)
            if found and (unit := (found.result or found).unit):
                yield unit


def _nearest(unit: Unit, system: System) -> Unit:
    return in_system(unit, system) or unit


def _changed(found: Type, change: Callable[[Unit], Unit]) -> Type:
    return with_units(found, lambda each: each.unit and change(each.unit))


def shown_in(plan: Plan, system: System) -> Plan:
    """Converts the shown unit of every value of the method and of those that it uses, whatever unit it declares.

    A bare number in a case is still read in the unit that its input declares.
    """
    return _Conversion(system).plan(plan)


def use_shown_in(used: Plan | KernelPlan, system: System) -> Plan | KernelPlan:
    return _Conversion(system).used(used)


def with_usual_exhibits(spec: Spec) -> Spec:
    """Returns the tables and figures of a spec that names its system. A unit that one declares stays."""
    if (system := spec.units) is None:
        return spec
    return _with_exhibits(
        spec, lambda unit: _nearest(unit, system) if unit is default_unit(unit.dimension) else unit
    )


def _with_exhibits(spec: Spec, change: Callable[[Unit], Unit]) -> Spec:
    def shown(columns: Sequence[Shown]) -> tuple[Shown, ...]:
        return tuple(
            replace(each, unit=unit, display=each.display._replace(decimals=None))
            if each.unit and (unit := change(each.unit)) is not each.unit
            else each
            for each in columns
        )

    def part(old: SketchPart) -> SketchPart:
        unit = old.unit and change(old.unit)
        return replace(old, values=shown(old.values), parts=tuple(map(part, old.parts)), unit=unit)

    def exhibit(old: Exhibit) -> Exhibit:
        return replace(
            old,
            show=shown(old.show),
            x=shown(old.x),
            y=shown(old.y),
            contours=shown(old.contours),
            unit=old.unit and change(old.unit),
            drawn_in=old.drawn_in and change(old.drawn_in),
            sketch=tuple(map(part, old.sketch)),
            panels=tuple(map(exhibit, old.panels)),
        )

    sections = (replace(each, exhibits=tuple(map(exhibit, each.exhibits))) for each in spec.sections)
    return replace(spec, sections=tuple(sections))


class _Conversion:
    def __init__(self, system: System) -> None:
        self.system = system
        self.done: dict[Plan | KernelPlan, Plan | KernelPlan] = {}

    def unit(self, unit: Unit) -> Unit:
        return _nearest(unit, self.system)

    def used(self, used: Plan | KernelPlan) -> Plan | KernelPlan:
        if used not in self.done:
            self.done[used] = self.plan(used) if isinstance(used, Plan) else self.kernel(used)
        return self.done[used]

    def plan(self, plan: Plan) -> Plan:
        spec, uses = plan.spec, {name: self.used(each) for name, each in plan.uses.items()}
        types = {name: _changed(each, self.unit) for name, each in plan.types.items()}
        equations = dict(spec.equations)
        for name in plan.order:
            equation = equations[name]
            if name in uses:
                types[name] = type_of_use(uses[name].types, len(equation.loops))
            elif equation.columns:
                members = {each.partition(".")[2]: types[each].with_rank(1) for each in equation.columns}
                types[name] = replace(types[name], members=members)
            elif not equation.unit:
                types[name] = with_usual_units(plan.types[name], self.system, equation, types)
            before, after = ((each.result or each).unit for each in (plan.types[name], types[name]))
            equations[name] = self.equation(equation, is_converted=before != after)
        spec = _with_exhibits(replace(spec, equations=equations, units=self.system), self.unit)
        return replace(plan, spec=spec, types=types, uses=uses, chosen_units=self.system)

    def equation(self, equation: Equation, is_converted: bool) -> Equation:
        """A number of decimals was chosen for the declared unit, and does not suit another."""
        return replace(
            equation,
            display=equation.display._replace(decimals=None) if is_converted else equation.display,
            arguments={name: self.unit(unit) for name, unit in equation.arguments.items()},
            branches=tuple(replace(each, unit=self.unit(each.unit)) for each in equation.branches),
        )

    def kernel(self, kernel: KernelPlan) -> KernelPlan:
        inputs, outputs = (
            {name: self.port(each) for name, each in ports.items()}
            for ports in (kernel.inputs, kernel.outputs)
        )
        types = {name: type_of_input(each) for name, each in outputs.items()}
        force = None if self.system == "SI" else parse_unit(FORCES[self.system])
        return replace(kernel, inputs=inputs, outputs=outputs, types=types, force_unit=force)

    def port(self, port: Input) -> Input:
        columns = {name: self.port(each) for name, each in port.columns.items()}
        return replace(port, unit=self.unit(port.unit), columns=columns)
