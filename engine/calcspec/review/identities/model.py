"""This module gives a method's names as sympy expressions in its inputs.

What has no formula, such as a kernel's result, is an unknown of its own. A proof then holds whatever it is.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress

import sympy

from calcspec.formula import tree
from calcspec.formula.symbolic.call_limit import NoAlgebra
from calcspec.formula.symbolic.translation import Expression, Term, TermsByName, exact
from calcspec.formula.symbolic.vectors import Vector, scalar
from calcspec.formula.tree import UNKNOWN
from calcspec.formula.types import Type
from calcspec.formula.values import as_complex
from calcspec.plan.model import Plan
from calcspec.review.identities.paths import SIGNS, Absent, BranchPath
from calcspec.review.identities.translation import PathTranslator
from calcspec.spec.model import Branch, Equation, Input
from calcspec.units import read_value

Assumptions = dict[str, bool]


class SymbolicMethod(PathTranslator):
    """This is the first method, whose inputs are free. `hidden` steps stay unknowns, of which only a sign is known."""

    def __init__(
        self, plan: Plan, path: BranchPath, is_real: bool, hidden: Mapping[str, Callable[[], Assumptions]]
    ) -> None:
        super().__init__(path)
        self.plan, self.is_real, self.hidden = plan, is_real, hidden
        self.parameters: tuple[Expression, ...] = ()
        """This is what its unknowns may depend on, besides the inputs."""
        self.values: dict[str, Term] = {}
        self._given: dict[str, bool] = {}
        self._open: set[str] = set()

    def with_pins(self, pins: TermsByName) -> SymbolicMethod:
        return _Fork(self, pins) if pins else self

    def named(self, name: str) -> Term:
        if name not in self.values:
            self.values[name] = self._worked_out(name)
        return self.values[name]

    def is_given(self, name: str) -> bool:
        equation = self.plan.spec.equations.get(name)
        if name not in self.plan.spec.inputs and not (equation and equation.override):
            raise NoAlgebra
        if name not in self._given:
            self._given[name] = self.case_gives(name)
        return self._given[name]

    def case_gives(self, name: str) -> bool:
        equation = self.plan.spec.equations.get(name)
        return (equation is None or equation.is_default) and not self.path.choose(2)

    def supplied(self, name: str, declared: Input) -> Term:
        """`name` is an input, or a column of one."""
        may_lack = declared.default is None and declared.name not in self.plan.required
        if may_lack and self.path.is_settled:
            raise NoAlgebra
        if name != declared.name:
            column = declared.columns[name.partition(".")[2]]
            return self._free(column, 1, self.named(declared.name).length)
        return self._free(declared, declared.rank or bool(declared.columns))

    def _free(self, declared: Input, rank: int, length: Expression | None = None) -> Term:
        path, assumptions = self.path, _assumptions(declared)
        if rank and (declared.kind not in ("text", "boolean")):
            return self._array(sympy.Function(path.name(), **assumptions), (), rank, length, sympy.S.One)
        if rank or (declared.kind == "text" and not declared.choices):
            raise NoAlgebra
        if declared.kind == "boolean":
            return not path.choose(2)
        if declared.choices:
            word = list(declared.choices)[path.choose(len(declared.choices))]
            return word if declared.kind == "text" else exact(read_value(word, declared.unit))
        symbol = path.symbol(**assumptions)
        for sign, bound, _ in declared.bounds:
            path.assume(symbol - exact(bound), SIGNS[sign])
        return symbol

    def _array(
        self, function: Term, given: Sequence[Expression], rank: int, length: Term = None, start: Term = None
    ) -> Term:
        if not rank:
            return function(*given)
        size = length if length is not None else self._unknown({"integer": True, "nonnegative": True})()
        first = start if start is not None else self._unknown({"integer": True})()
        width = self._unknown({"integer": True, "nonnegative": True})()
        inner = start if start is not None else self._unknown({"integer": True})()
        return Vector(
            first, size, lambda k: self._array(function, (*given, first + k), rank - 1, width, inner)
        )

    def _unknown(self, assumptions: Assumptions | None = None) -> Callable[..., Expression]:
        name, known = self.path.name(), assumptions or ({"real": True} if self.is_real else {})

        def unknown(*arguments: Expression) -> Expression:
            every = (*self.parameters, *map(scalar, arguments))
            return sympy.Function(name, **known)(*every) if every else sympy.Symbol(name, **known)

        return unknown

    def _opaque(self, found: Type) -> Term:
        # A requirement on something that cannot be examined might not be tested at all.
        if (
            self.path.is_settled
            or (found.result or found).kind != "number"
            or (found.result and found.result.rank)
        ):
            raise NoAlgebra
        return self._unknown() if found.result else self._array(self._unknown(), (), found.rank)

    def _worked_out(self, name: str) -> Term:
        spec = self.plan.spec
        owner = spec.owner(name)
        if owner in spec.inputs:
            return self.supplied(name, spec.inputs[owner])
        equation = spec.equations[owner]
        if name in self.hidden and not self.path.is_settled:
            return self._unknown(self.hidden[name]())()
        when = spec.condition_of(equation.section)
        if when and not self.truth(when, {}):
            raise Absent
        if equation.override and self.is_given(owner):
            if equation.loops:
                raise NoAlgebra
            return self.supplied(name, equation.override)
        with suppress(NoAlgebra):
            if isinstance(used := self.plan.uses.get(owner), Plan):
                return self._member(equation, used, name[len(owner) + 1 :])
            if name == owner and equation.branches:
                return self._defined(equation)
        return self._opaque(self.plan.type_of(name))

    def _member(self, equation: Equation, used: Plan, name: str) -> Term:
        def run(local: TermsByName) -> Term:
            key = f"{equation.name} {list(local.values())}"
            if key not in self.values:
                self.values[key] = _UsedMethod(used, self, equation, local)
            return self.values[key].named(name)

        if not name:
            raise NoAlgebra
        return self.over(equation.loops, {}, run)

    def _defined(self, equation: Equation) -> Term:
        found, unknown = self.plan.types[equation.name], self._unknown()
        is_number = (found.result or found).kind == "number" and (found.result or found).rank == len(
            equation.loops
        )
        cycle = self.plan.cycles.get(equation.name)
        stated: set[tuple[Expression, ...]] = set()

        def entry(local: TermsByName) -> Term:
            key = tuple(local.values())
            is_known = cycle is None or (
                equation.name not in cycle.unknowns if cycle.unknowns else all(k.is_Integer for k in key)
            )
            with suppress(NoAlgebra):
                if is_known and (value := self._explicit(equation, local)) is not None:
                    return value
            if not is_number or self.path.is_settled:
                raise NoAlgebra
            if key not in stated and equation.name not in self._open:
                stated.add(key)
                self._state(equation, local, unknown(*key))
            return unknown(*key)

        if equation.arguments:
            return lambda *values: entry(dict(zip(equation.arguments, values, strict=True)))
        return (
            self.over(equation.loops, {}, entry) if equation.loops else self._single(equation, entry, unknown)
        )

    def _single(
        self, equation: Equation, entry: Callable[[TermsByName], Term], unknown: Callable[[], Term]
    ) -> Term:
        cycle = self.plan.cycles.get(equation.name)
        if cycle and equation.name in cycle.unknowns:
            if self.plan.types[equation.name].rank or self.path.is_settled:
                raise NoAlgebra
            # The steps of the loop read it while its own equation is being stated.
            self.values[equation.name] = unknown()
        return entry({})

    def _branch(self, equation: Equation, local: TermsByName) -> Branch:
        if not (branch := equation.first_branch(lambda when: self.truth(when, local))):
            raise Absent
        return branch

    def _explicit(self, equation: Equation, local: TermsByName) -> Term:
        branch = self._branch(equation, local)
        if branch.left is None:
            return self.term(branch.formula, local)
        return (
            self.term(branch.solutions[0], local) if branch.complete and len(branch.solutions) == 1 else None
        )

    def _state(self, equation: Equation, local: TermsByName, value: Expression) -> None:
        """A root, or an entry of a recurrence, is known only by the equation that it meets."""
        self._open.add(equation.name)
        try:
            with suppress(NoAlgebra):
                branch, at = self._branch(equation, local), {**local, UNKNOWN: value}
                left = self.term(branch.left, at) if branch.left else value
                self.path.assume(scalar(scalar(left) - scalar(self.term(branch.formula, at))), SIGNS["=="])
                ends = [scalar(self.term(end, local)) for end in equation.between]
                if ends and (ends[1] - ends[0]).is_extended_positive:
                    for end, sign in zip(ends, (">=", "<="), strict=True):
                        if end.is_finite:
                            self.path.assume(value - end, SIGNS[sign])
        finally:
            self._open.remove(equation.name)


class _Fork(SymbolicMethod):
    def __init__(self, base: SymbolicMethod, pins: TermsByName) -> None:
        super().__init__(
            base.plan, base.path, base.is_real and all(getattr(x, "is_real", True) for x in pins.values()), {}
        )
        if any(
            "." in name or (name in base.plan.spec.inputs and base.plan.spec.inputs[name].columns)
            for name in pins
        ):
            raise NoAlgebra
        self.base, self.own = base, base.plan.affected(pins)
        self.pins: TermsByName = {**getattr(base, "pins", {}), **pins}
        self.values.update(self.pins)
        self.parameters = (*base.parameters, *(x for x in pins.values() if isinstance(x, sympy.Expr)))

    def _worked_out(self, name: str) -> Term:
        is_own = self.plan.spec.owner(name) in self.own
        return super()._worked_out(name) if is_own else self.base.named(name)

    def case_gives(self, name: str) -> bool:
        declared = self.plan.spec.inputs.get(name)
        return bool(name in self.pins and declared and declared.default is None) or self.base.is_given(name)

    def supplied(self, name: str, declared: Input) -> Term:
        return self.base.named(name)


class _UsedMethod(SymbolicMethod):
    def __init__(self, plan: Plan, parent: SymbolicMethod, equation: Equation, local: TermsByName) -> None:
        super().__init__(plan, parent.path, parent.is_real, {})
        assert equation.use is not None
        self.parent, self.bindings, self.local = parent, equation.use.bindings, local
        self.parameters = (*parent.parameters, *local.values())

    def case_gives(self, name: str) -> bool:
        formula = self.bindings.get(name)
        if formula is None:
            return False
        source = self.parent.plan.spec.inputs.get(formula.name) if isinstance(formula, tree.Name) else None
        if source and source.name not in self.local:
            is_certain = source.default is not None or source.name in self.parent.plan.required
            return is_certain or self.parent.is_given(source.name)
        try:
            self.parent.term(formula, self.local)
        except Absent:
            return False
        return True

    def supplied(self, name: str, declared: Input) -> Term:
        if declared.columns:
            raise NoAlgebra
        if declared.default is not None and not self.is_given(name):
            if declared.rank:
                raise NoAlgebra
            return (
                declared.default
                if isinstance(declared.default, str | bool)
                else exact(as_complex(declared.default))
            )
        if name not in self.bindings:
            raise Absent
        value = self.parent.term(self.bindings[name], self.local)
        if isinstance(value, Vector) != bool(declared.rank) or declared.rank > 1:
            raise NoAlgebra
        return value._replace(start=sympy.S.One) if declared.rank else value


def _assumptions(declared: Input) -> Assumptions:
    found = {"integer" if declared.kind == "integer" and declared.unit.scale == 1 else "real": True}
    for sign, bound, _ in declared.bounds:
        if ">" in sign and bound >= 0:
            found["positive" if bound or sign == ">" else "nonnegative"] = True
        if "<" in sign and bound <= 0:
            found["negative" if bound or sign == "<" else "nonpositive"] = True
    return found
