"""This module gives each equation its type and dimension, in order, on every branch."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress

from calcspec.compact import replace
from calcspec.diagnostics import CalcError, Faults, fault
from calcspec.formula import mixed_arrays, tree
from calcspec.formula.checker import Checker, Unchecked
from calcspec.formula.constants import exact_value
from calcspec.formula.kinds.inference import named
from calcspec.formula.kinds.temperatures import converted
from calcspec.formula.meaning import PLAIN, meaning_of_name
from calcspec.formula.tree import UNKNOWN, Node
from calcspec.formula.type_matching import LocalTypes, refuse_mixed
from calcspec.formula.types import Type
from calcspec.plan.bindings import checked_use
from calcspec.plan.declarations import input_of_type, shown_type, type_of_input, type_of_use, words_of
from calcspec.plan.doubts import PlannedDoubts
from calcspec.plan.model import Cycle, KernelPlan, Plan
from calcspec.plan.systems import with_usual_units
from calcspec.spec.fields import in_unit
from calcspec.spec.model import Branch, Equation, Spec
from calcspec.units import PURE


class Dimensions:
    """A name's type is None until it is known, and stays so if its equation is at fault."""

    def __init__(self, spec: Spec, uses: Mapping[str, Plan | KernelPlan], faults: Faults) -> None:
        self.uses, self.faults, self.system = uses, faults, spec.units
        self.equations = dict(spec.equations)
        self.types: dict[str, Type | None] = dict.fromkeys((*spec.equations, *sorted(spec.broken)))
        self.types |= {name: type_of_input(declared) for name, declared in spec.inputs.items()}
        self.checker = Checker(self.types)
        self.doubts = PlannedDoubts(self.checker)
        self.sides: dict[tuple[str, int], Type] = {}

    def check(self, members: Sequence[str], cycles: Sequence[Cycle]) -> None:
        """Checks one equation, or the equations of a loop. The members that others must assume come first."""
        ordered = members
        if cycles:
            for name in dict.fromkeys(name for cycle in cycles for name in cycle.unknowns or cycle.members):
                self.types[name] = self._assumed(self.equations[name])
            ordered = sorted(members, key=lambda name: name in cycles[0].unknowns)
        self.doubts.drop()
        for name in ordered:
            equation, assumed = self.equations[name], self.types[name]
            self.types[name] = assumed or self._declared(equation)
            with self.faults.gather(equation.span), suppress(Unchecked):
                found = self._equation(equation, assumed)
                if assumed and not equation.use:
                    place = tree.Name(name, span=equation.span)
                    self.checker.fit(place, found, assumed, f"`{name}`, as the loop uses it,")
                    self.checker.ranked(place, found, f"`{name}`, as the loop uses it,", assumed.rank)
                self.types[name] = found
            self.doubts.keep(name)
        for name in members:
            if found_type := self.types[name]:
                found_type = shown_type(self.checker, found_type)
                if self.system and not (equation := self.equations[name]).unit and not equation.columns:
                    found_type = with_usual_units(found_type, self.system, equation, self.types)
                self.types[name] = found_type
                equation = self.equations[name]
                if equation.has_start or equation.override or any(each.left for each in equation.branches):
                    with self.faults.gather(equation.span), suppress(Unchecked):
                        self.equations[name] = self._completed(equation, found_type)
        self.doubts.drop()

    def _declared(self, equation: Equation) -> Type | None:
        """Returns the type that other equations may assume for a faulty one, so that their own faults are still found."""
        used = self.uses.get(equation.name)
        return type_of_use(used.types, len(equation.loops)) if used else None

    def _local(self, equation: Equation) -> dict[str, Type]:
        if not equation.bound:
            return {}
        arguments = {
            name: replace(Type.of_unit(unit), meaning=meaning_of_name(unit, name) if unit.factors else PLAIN)
            for name, unit in equation.arguments.items()
        }
        return self.checker.bind(equation.loops, arguments)

    def _assumed(self, equation: Equation) -> Type | None:
        """Returns the shape of a member of a loop, from its guess or from a branch that stands outside the loop."""
        if equation.use:
            return self._declared(equation)
        entry = self.checker.fresh()
        formulas = [
            part
            for branch in equation.branches
            if not branch.left
            for part in tree.alternatives(branch.formula)
        ]
        for node in filter(None, (equation.guess, *formulas)):
            with suppress(CalcError, Unchecked):
                found = self.checker.operand(node, self._local(equation))
                entry = (
                    self.checker.fresh(found.rank) if found.kind == "number" else replace(found, choices=())
                )
                break
        entry = Type.of_unit(equation.unit, entry.rank) if equation.unit else entry
        return entry.with_rank(entry.rank + len(equation.loops))

    def _equation(self, equation: Equation, assumed: Type | None) -> Type:
        if equation.columns:
            return self._table(equation)
        local = self._local(equation)
        if equation.use:
            if not (used := self.uses.get(equation.name)):
                raise Unchecked
            use = checked_use(equation.use, used, self.checker, local, self.faults)
            self.equations[equation.name] = replace(equation, use=use)
            return type_of_use(used.types, len(equation.loops))
        entry = self._entry(equation, local, assumed)
        if entry.kind == "table" and not equation.bound:
            return entry
        if entry.kind not in ("number", "truth", "text"):
            self.checker.alike([(equation.branches[0].formula, entry)], "")
        if equation.loops or equation.override or assumed:
            refuse_mixed(equation.branches[0].formula, entry)
            entry = replace(entry, entries=None)
        rank = entry.rank + len(equation.loops)
        if rank > 2:
            raise fault(
                "an array has at most two indices", equation.span, hint="pick one entry of the formula"
            )
        size = _fixed_count(equation.loops[0]) if equation.loops else entry.size
        entry = self.checker.resolved(entry)
        words, unit = words_of(equation.display), equation.unit
        is_fixed = not equation.override and not equation.loops
        meaning = named(entry, unit, equation.name, words, is_fixed)
        found = Type(
            entry.kind,
            entry.dimension,
            rank,
            meaning,
            entry.choices,
            unit,
            size=size if rank == 2 else None,
            entries=entry.entries,
        )
        if equation.arguments:
            if not all(unit.factors for unit in equation.arguments.values()):
                self.checker.bodies[equation.name] = [each.formula for each in equation.branches]
            return Type("function", members={name: local[name] for name in equation.arguments}, result=found)
        return found

    def _table(self, equation: Equation) -> Type:
        members = {}
        for name in equation.columns:
            if (found := self.types[name]) is None:
                raise Unchecked
            if found.rank > 1 or found.kind == "table":
                raise fault("a cell holds a single value", self.equations[name].span, hint="pick one entry")
            refuse_mixed(self.equations[name].branches[0].formula, found)
            members[name.partition(".")[2]] = found.with_rank(1)
        return Type("table", members=members)

    def _entry(self, equation: Equation, local: LocalTypes, assumed: Type | None) -> Type:
        """Returns the type that all branches share. Each branch's own fault is reported."""
        checker, faults, parts, whole = self.checker, Faults(), [], True
        wanted = Type.of_unit(equation.unit) if equation.unit else None
        for position, branch in enumerate(equation.branches):
            try:
                if branch.when:
                    with faults.gather():
                        checker.truth(branch.when, local, single=True)
                self.doubts.keep(equation.name)
                with faults.gather():
                    if branch.left:
                        found = self._unknown(equation, position, local, assumed or wanted)
                    else:
                        found = self._formula(equation, position, local, wanted)
                    parts.append((branch.formula, found))
                    self.doubts.keep(equation.name, position if len(equation.branches) > 1 else None)
            except Unchecked:
                whole = False
        faults.raise_any()
        if not whole:
            raise Unchecked
        if len(parts) == 1:
            return parts[0][1]
        found = (
            mixed_arrays.chosen(checker, parts) if mixed_arrays.holds_mixed(parts) else checker.shared(parts)
        )
        if wanted and wanted.meaning.unit:
            # Each branch has been checked against the unit already, for the cases that take it.
            self.doubts.drop()
        return found

    def _formula(self, equation: Equation, position: int, local: LocalTypes, wanted: Type | None) -> Type:
        checker, branch = self.checker, equation.branches[position]
        found = checker.operand(branch.formula, local)
        formula = converted(branch.formula, found.meaning, equation.unit)
        if wanted and formula is not branch.formula:
            branches = list(self.equations[equation.name].branches)
            branches[position] = replace(branch, formula=formula)
            self.equations[equation.name] = replace(equation, branches=tuple(branches))
            found = replace(found, meaning=replace(found.meaning, unit=wanted.unit))
        if wanted:
            checker.fit(formula, found, wanted, f"`{equation.name}`")
        return checker.kinds.settle(formula, found, equation.name, equation.unit)

    def _unknown(self, equation: Equation, position: int, local: LocalTypes, known: Type | None) -> Type:
        branch, checker = equation.branches[position], self.checker
        assert branch.left is not None
        rank = checker.operand(equation.guess, local).rank if equation.guess else int(_is_multiplied(branch))
        unknown = (known or checker.fresh()).with_rank(rank)
        if not known and not equation.has_start and (matrix := self._mixed_matrix(branch, local)):
            unknown = mixed_arrays.unknown_beside(checker, matrix)
        parts = checker.numbers((branch.left, branch.formula), {**local, UNKNOWN: unknown}, unknown.is_mixed)
        if unknown.is_mixed and unknown.entries:
            mixed_arrays.alike(checker, branch.formula, parts, "one side is {0} and the other is {1}")
            return mixed_arrays.solved_by(checker, unknown.entries)
        sides = checker.alike(parts, "one side of this equation is {0} and the other is {1}", "comparison")
        self.sides[equation.name, position] = sides
        for hint in (*equation.between, *filter(None, [equation.guess])):
            if not _is_bare(hint):
                found = checker.number(hint, local, alone=True)
                checker.fit(hint, found, unknown, f"a start value of `{equation.name}`")
                if found.flavour and not unknown.flavour:
                    unknown = replace(unknown, meaning=found.meaning)
        return unknown.with_rank(max(rank, sides.rank))

    def _mixed_matrix(self, branch: Branch, local: LocalTypes) -> Type | None:
        """Returns the K of `K @ u = F`, if its entries differ in their units."""
        for part in tree.walk(*branch.nodes()):
            if (
                isinstance(part, tree.Product)
                and part.operators[-1] == "@"
                and isinstance(part.operands[-1], tree.Unknown)
            ):
                found = self.checker.type_of(part.operands[-2], local)
                return found if found.is_mixed else None
        return None

    def _completed(self, equation: Equation, found: Type) -> Equation:
        """Finishes the checks that need the equation's own unit."""
        own = found.result or found
        if equation.has_start:
            between = tuple(in_unit(end, own.unit) for end in equation.between)
            equation = replace(
                equation, between=between, guess=equation.guess and in_unit(equation.guess, own.unit)
            )
            local = self._local(equation)
            for hint in filter(None, (*equation.between, equation.guess)):
                start = self.checker.number(hint, local, alone=True)
                self.checker.fit(hint, start, own, f"a start value of `{equation.name}`")
                if hint is not equation.guess:
                    self.checker.ranked(hint, start, "an end of `between`", 0)
        if any(branch.left for branch in equation.branches):
            branches = (self._with_unit(equation.name, *branch) for branch in enumerate(equation.branches))
            equation = replace(equation, branches=tuple(branches))
        if equation.override:
            if equation.override.bounds and not equation.unit and own.unit != PURE:
                raise fault("bounds need the equation's `unit`", equation.span, hint="add  unit: …")
            equation = replace(equation, override=input_of_type(equation.override, found))
        return equation

    def _with_unit(self, name: str, position: int, branch: Branch) -> Branch:
        if (name, position) not in self.sides:
            return branch
        sides = shown_type(self.checker, self.sides[name, position], self.system)
        return replace(branch, unit=sides.unit or PURE)


def _fixed_count(loop: tree.Loop) -> int | None:
    low, high = exact_value(loop.low), exact_value(loop.high)
    return None if low is None or high is None else int(high - low + 1)


def _is_bare(node: Node) -> bool:
    if isinstance(node, tree.Negate | tree.ArrayLiteral):
        return all(map(_is_bare, tree.children(node)))
    return isinstance(node, tree.Number) and node.unit is None


def _is_multiplied(branch: Branch) -> bool:
    """Returns whether the unknown stands in a matrix product, and so is a vector."""
    return any(
        isinstance(part, tree.Product) and "@" in part.operators and tree.Unknown in map(type, part.operands)
        for part in tree.walk(*branch.nodes())
    )
