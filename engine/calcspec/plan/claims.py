"""This module checks the formulas outside the equations: claims, conditions, tables, figures, results and examples."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import TypeVar

from calcspec.diagnostics import Faults, Label, Span, did_you_mean, fault, listed
from calcspec.formula import tree
from calcspec.formula.checker import Unchecked
from calcspec.formula.constants import exact_value, is_infinity
from calcspec.formula.functions import called
from calcspec.formula.ranges.counted_ranges import COUNTERS, mark
from calcspec.formula.tree import Node
from calcspec.formula.type_matching import LocalTypes
from calcspec.formula.types import Type
from calcspec.plan.declarations import shown_type
from calcspec.plan.doubts import PlannedDoubts
from calcspec.plan.model import KernelPlan, Plan
from calcspec.plan.sketches import SketchChecker
from calcspec.spec.fields import in_unit
from calcspec.spec.model import Claim, Exhibit, Section, Shown, Spec
from calcspec.units import DIMENSIONLESS, PURE, Dimension, parse_unit

_Part = TypeVar("_Part")
_LENGTH = Type("number", parse_unit("m").dimension)


def checked_outside_equations(
    spec: Spec, doubts: PlannedDoubts, uses: Mapping[str, Plan | KernelPlan], faults: Faults
) -> Spec:
    checker = _OutsideEquationsChecker(spec, doubts, uses, faults)
    for node in spec.results or ():
        checker.attempt(checker.result, node, node.span)
    for example in spec.examples.values():
        for node, _ in example.expect:
            checker.attempt(checker.result, node, node.span)
    claims = tuple(checker.attempt(checker.claim, claim, claim.span) for claim in spec.claims)
    return replace(spec, claims=claims, sections=tuple(map(checker.section, spec.sections)))


class _OutsideEquationsChecker:
    def __init__(
        self, spec: Spec, doubts: PlannedDoubts, uses: Mapping[str, Plan | KernelPlan], faults: Faults
    ) -> None:
        self.spec, self.checker, self.uses, self.faults = spec, doubts.checker, uses, faults
        self.doubts = doubts

    def attempt(self, check: Callable[[_Part], _Part], part: _Part, span: Span | None) -> _Part:
        self.doubts.drop()
        with self.faults.gather(span), suppress(Unchecked):
            return check(part)
        return part

    def result(self, node: Node) -> Node:
        self.checker.type_of(node, {})
        return node

    def condition(self, node: Node) -> Node:
        self.checker.truth(node, {}, single=True)
        return node

    def section(self, section: Section) -> Section:
        if section.when:
            self.attempt(self.condition, section.when, section.when.span)
            self.doubts.keep_for_all(section.title.text("en") or "when")
        return replace(
            section, exhibits=tuple(self.attempt(self.exhibit, each, each.span) for each in section.exhibits)
        )

    def claim(self, claim: Claim) -> Claim:
        checker = self.checker
        local = checker.bind(claim.loops, {}, continuous=True)
        for name, node in claim.at.items():
            found = checker.operand(node, local)
            if name in local or name not in checker.types:
                local[name] = found
            else:
                checker.fit(node, found, checker.type_of(tree.Name(name), {}), f"`{name}`")
        if claim.when:
            checker.truth(claim.when, local, single=True)
            self.doubts.keep_for_all(claim.name)
        checker.truth(claim.that, local)
        self.doubts.keep_of_claim(claim)
        sampled = claim.kind == "identities"
        continuous = self.continuous(claim.loops, local, [claim.that], sampled)
        for loop in () if sampled else claim.loops:
            mark(checker, loop, local[loop.variable], [*filter(None, [claim.that, claim.when]), *claim.loops])
            if loop.variable in continuous:
                loop.mark_continuous()
        marked = {loop.variable for loop in claim.loops if loop.is_continuous}
        return replace(claim, continuous=continuous | marked)

    def continuous(
        self, loops: Sequence[tree.Loop], local: LocalTypes, nodes: Iterable[Node], smooth: bool
    ) -> frozenset[str]:
        """Returns the variables that are not counted. With `smooth`, a pure number is counted only if it looks so."""
        indexing = tree.names_in(
            index for part in tree.walk(*nodes) if isinstance(part, tree.Index) for index in part.indices
        )
        found = set()
        for loop in loops:
            variable, ends = self.checker.resolved(local[loop.variable]), (loop.low, loop.high)
            if any(map(is_infinity, ends)):
                raise fault(
                    "this range needs an end", loop.span, hint="only a sum or an integral runs to inf"
                )
            measured = variable.flavour or (variable.unit and variable.unit.factors)
            fractional = any((exact_value(end) or 0).denominator > 1 for end in ends)
            fractional |= tree.Constant("pi") in tree.walk(*ends)
            counted = loop.variable in indexing | COUNTERS or any(map(self.is_count, ends))
            if (
                measured
                or fractional
                or self.settled(variable).dimension != DIMENSIONLESS
                or (smooth and not counted)
            ):
                found.add(loop.variable)
        return frozenset(found)

    def is_count(self, node: Node) -> bool:
        settable = self.spec.settable()
        return any(
            called(part).counts
            or (
                isinstance(part, tree.Name)
                and part.name in settable
                and settable[part.name].kind == "integer"
            )
            for part in tree.walk(node)
        )

    def settled(self, found: Type) -> Type:
        return shown_type(self.checker, found)

    def exhibit(self, exhibit: Exhibit) -> Exhibit:
        if exhibit.when:
            self.condition(exhibit.when)
        if exhibit.drawing:
            self.drawing(exhibit)
            return exhibit
        if exhibit.panels:
            return self.panels(exhibit)
        if exhibit.columns:
            return self.plotted(exhibit)
        drawn = Type.of_unit(exhibit.drawn_in) if exhibit.drawn_in else self.settled(_LENGTH)
        return self.sketched(exhibit, drawn, drawn, takes_bare_numbers=exhibit.drawn_in is not None)

    def sketched(self, exhibit: Exhibit, x: Type, y: Type, takes_bare_numbers: bool) -> Exhibit:
        check = partial(SketchChecker(self.checker, x, y, takes_bare_numbers).part, outer={})
        parts = tuple(self.attempt(check, part, part.span) for part in exhibit.sketch)
        return replace(exhibit, sketch=parts, drawn_in=x.unit) if parts else exhibit

    def panels(self, exhibit: Exhibit) -> Exhibit:
        panels = tuple(self.exhibit(each) for each in exhibit.panels)
        units = [next((shown.unit for shown in each.y if shown.unit), each.drawn_in) for each in panels]
        if exhibit.shares_y and len({unit.dimension for unit in units if unit}) > 1:
            places = (
                Label(each.span, unit.pretty)
                for each, unit in zip(panels, units, strict=True)
                if each.span and unit
            )
            raise fault(
                "panels that share y must have one dimension along it", *places, hint="remove `share`"
            )
        if exhibit.shares_y and len({("y" in each.log, bool(each.drawing)) for each in panels}) > 1:
            hint = "remove `share`, or make every panel a sketch or a plot with the same `log`"
            raise fault("these panels cannot share their y axis", exhibit.span, hint=hint)
        return replace(exhibit, panels=panels)

    def plotted(self, exhibit: Exhibit) -> Exhibit:
        """Checks a table or a plot."""
        local = self.checker.bind(exhibit.loops, {}, continuous=True)
        show, x, y, contours = (
            [self.shown(each, local, exhibit) for each in part]
            for part in (exhibit.show, exhibit.x, exhibit.y, exhibit.contours)
        )
        for each, found in (*x, *y, *contours) if contours else ():
            rank = 0 if exhibit.loops or exhibit.vary else 2 if each is contours[0][0] else 1
            self.checker.ranked(each.formula, found, "for contours, this", rank)
        levels = tuple(self.level(node, *contours[0]) for node in exhibit.levels)
        for axis in (x, y):
            if axis:
                self.checker.alike(
                    [(each.formula, found.with_rank(0)) for each, found in axis],
                    "one axis cannot show both {0} and {1}",
                )
        if exhibit.equal:
            both = [(each.formula, found.with_rank(0)) for each, found in (x[0], y[0])]
            self.checker.alike(both, "equal axes cannot show {0} and {1}")
        if x and not (exhibit.loops or exhibit.vary or any(found.rank for _, found in x + y)):
            hint = "plot vectors, or add  for: z in 0..h  or  vary: tw in 0.2[m]..0.6[m]"
            raise fault("a figure of single values has only one point", exhibit.span, hint=hint)
        nodes = [each.formula for each, _ in show + x + y + contours]
        continuous = self.continuous(exhibit.loops, local, nodes, smooth=bool(x or exhibit.points))
        self.doubts.keep_for_all(exhibit.name, "warning")
        variable = next((self.settled(local[loop.variable]).unit for loop in exhibit.loops), None)
        show_, x_, y_, z = (tuple(each for each, _ in part) for part in (show, x, y, contours))
        vary = tuple(map(self.varied, exhibit.vary))
        at = {name: self.held(name, node, node.span) for name, node in exhibit.at.items()}
        exhibit = replace(exhibit, show=show_, x=x_, y=y_, contours=z, levels=levels, unit=variable)
        exhibit = replace(exhibit, vary=vary, at=at, continuous=continuous)
        if not exhibit.sketch:
            return exhibit
        across, up = (
            Type.of_unit(next((each.unit for each in axis if each.unit), PURE)) for axis in (x_, y_)
        )
        return self.sketched(exhibit, across, up, takes_bare_numbers=True)

    def level(self, node: Node, shown: Shown, wanted: Type) -> Node:
        node = in_unit(node, shown.unit)
        found = self.checker.ranked(node, self.checker.number(node, {}, alone=True), "a level", 0)
        self.checker.fit(node, found, wanted.with_rank(0), "a level")
        return node

    def varied(self, loop: tree.Loop) -> tree.Loop:
        low, high = (self.held(loop.variable, end, loop.span) for end in (loop.low, loop.high))
        return replace(loop, low=low, high=high)

    def held(self, variable: str, value: Node, span: Span | None) -> Node:
        """Returns a value that a study gives to a name. A bare number is in that name's unit."""
        checker, name = self.checker, tree.Name(variable, span=span)
        wanted = checker.ranked(name, checker.number(name, {}), "what a figure varies or holds", 0)
        value = in_unit(value, wanted.unit)
        found = checker.ranked(value, checker.operand(value, {}), f"a value of `{variable}`", 0)
        checker.fit(value, found, wanted, f"`{variable}`")
        return value

    def shown(self, shown: Shown, local: LocalTypes, exhibit: Exhibit) -> tuple[Shown, Type]:
        checker, node = self.checker, shown.formula
        if shown.when:
            self.condition(shown.when)
        if shown.names:
            if exhibit.loops or exhibit.vary:
                hint = "plot vectors, or mark single points with  sketch: [{point: [x, y], label: A}]"
                raise fault("the points of a range have no `names`", shown.names.span, hint=hint)
            checker.ranked(shown.names, checker.operand(shown.names, {}), "`names`", 1)
        found = checker.operand(node, local) if exhibit.show else checker.number(node, local, alone=True)
        if found.kind != "table" or exhibit.loops:
            checker.alike([(node, found)], "")
        if exhibit.loops or exhibit.vary:
            checker.ranked(node, found, "at each point of the range, this", 0, 1)
        if shown.unit:
            checker.fit(node, found, Type.of_unit(shown.unit), "this")
        if exhibit.x and not isinstance(checker.resolved(found).dimension, Dimension):
            return shown, found
        return replace(shown, unit=shown.unit or self.settled(found).unit), found

    def drawing(self, exhibit: Exhibit) -> None:
        *steps, name = exhibit.drawing.split(".")
        uses, equations = self.uses, self.spec.equations
        used: Plan | KernelPlan | None = None
        for step in steps:
            if step in self.checker.types and self.checker.types[step] is None and used is None:
                raise Unchecked
            used = uses.get(step) if step in equations and not equations[step].loops else None
            uses, equations = (used.uses, used.spec.equations) if isinstance(used, Plan) else ({}, {})
        if not isinstance(used, KernelPlan):
            hint = "write  from: step.drawing, where the step has `use` of a kernel and no `for`"
            raise fault(f"`{exhibit.drawing}` is not a kernel's drawing", exhibit.span, hint=hint)
        if name not in used.drawings:
            hint = did_you_mean(name, used.drawings) or f"it draws {listed(used.drawings) or 'nothing'}"
            raise fault(f"{used.key} has no drawing `{name}`", exhibit.span, hint=hint)
