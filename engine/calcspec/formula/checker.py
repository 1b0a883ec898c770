"""This module finds the type and dimension of a formula, on every branch, before any number is computed."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache, partial
from itertools import pairwise

from calcspec import limits
from calcspec.compact import replace
from calcspec.diagnostics import CalcError, did_you_mean, fault, listed
from calcspec.formula import mixed_arrays, tree
from calcspec.formula.constants import exact_value, is_infinity, is_zero
from calcspec.formula.functions import FUNCTIONS, OTHER_NAMES
from calcspec.formula.indices import is_row_name
from calcspec.formula.kinds.inference import Traits, as_argument
from calcspec.formula.meaning import Meaning
from calcspec.formula.ranges.counted_ranges import type_of_extreme
from calcspec.formula.rows import type_of_rows
from calcspec.formula.tree import UNKNOWN, Node
from calcspec.formula.type_matching import LocalTypes, TypeMatcher, matrix_size, mend_for, refuse_mixed
from calcspec.formula.types import NUMBER, RANKS, TRUTH, Type, multiply, raised
from calcspec.units import DIMENSIONLESS, is_unit


class Unchecked(Exception):
    """The formula cannot be checked, because it uses a name whose own fault has been reported already."""


class Checker(TypeMatcher):
    def __init__(self, types: Mapping[str, Type | None]) -> None:
        super().__init__()
        self.types = types
        self.bodies: dict[str, Sequence[Node]] = {}
        """These are the formulas of each of the spec's functions that has an argument without a unit."""

    def type_of(self, node: Node, local: LocalTypes) -> Type:
        rule: Callable[[Node, LocalTypes], Type] = getattr(self, _rule_name(type(node).__name__))
        found = rule(node, local)
        if not isinstance(node, tree.Call):
            return self.kinds.follow(node, found)
        function = FUNCTIONS[node.function]
        traits = Traits(
            function.angle,
            function.degree,
            function.has_step,
            function.arrays == "entrywise",
            function.adds_up,
        )
        return self.kinds.follow(node, found, traits)

    def terms_of(self, call: tree.Call) -> Sequence[Node]:
        function = FUNCTIONS[call.function]
        if function.has_step:
            return call.arguments[:1]
        return call.arguments if function.degree == 1 and function.most > 1 else ()

    def _number(self, node: tree.Number, local: LocalTypes) -> Type:
        return Type.of_unit(node.unit) if node.unit else NUMBER

    def _constant(self, node: tree.Constant, local: LocalTypes) -> Type:
        return NUMBER

    def _boolean(self, node: tree.Boolean, local: LocalTypes) -> Type:
        return TRUTH

    def _text(self, node: tree.Text, local: LocalTypes) -> Type:
        return Type("text", choices=(node.value,))

    def _unknown(self, node: tree.Unknown, local: LocalTypes) -> Type:
        return local[UNKNOWN]

    def _group(self, node: tree.Group, local: LocalTypes) -> Type:
        return self.type_of(node.inner, local)

    def _negate(self, node: tree.Negate, local: LocalTypes) -> Type:
        return self.number(node.operand, local, mixed=True)

    def _not(self, node: tree.Not, local: LocalTypes) -> Type:
        return self.truth(node.operand, local)

    def _name(self, node: tree.Name, local: LocalTypes) -> Type:
        if node.name in local:
            self.kinds.doubts.local.add(node.name)
            return local[node.name]
        if "." not in node.name and (own := self.types.get(node.name)):
            return own
        path, *members = node.name.split(".")
        if members and f"{path}.{members[0]}" in self.types:
            path = f"{path}.{members.pop(0)}"
        if path not in self.types:
            if any(each and node.name in each.choices for each in self.types.values()):
                hint = f"a choice stands in quotation marks: '{node.name}'"
                raise fault(f"`{node.name}` is not defined", node.span, hint=hint)
            raise unknown_name(node, [*local, *self.types])
        found = self.types[path]
        if found is None:
            raise Unchecked
        for member in members:
            known = found.members if found.kind in ("table", "method") else {}
            if member not in known:
                hint = did_you_mean(member, known) or (
                    f"it has {listed(known)}" if known else "only a table or a used method has parts"
                )
                raise fault(f"`{path}` has no `{member}`", node.span, hint=hint)
            path, found = f"{path}.{member}", known[member]
        return found

    def _sum(self, node: tree.Sum, local: LocalTypes) -> Type:
        complaint = "cannot add {1} to {0}" if "+" in node.operators else "cannot subtract {1} from {0}"
        parts = self.numbers(node.operands, local, mixed=True)
        if not any(found.rank for _, found in parts):
            return self.alike(parts, complaint, "sum", node.operators)
        by_entries = partial(mixed_arrays.alike, self, node, parts, complaint)
        if mixed_arrays.holds_mixed(parts):
            return by_entries()
        return mixed_arrays.with_pattern(
            self.alike(parts, complaint, "sum", node.operators), parts, by_entries
        )

    def _product(self, node: tree.Product, local: LocalTypes) -> Type:
        factors = [self.number(operand, local, mixed=True) for operand in node.operands]
        parts = list(zip(node.operands, factors, strict=True))
        if mixed_arrays.holds_mixed(parts):
            return mixed_arrays.product(self, node, parts)
        dimension, rank = factors[0].dimension, factors[0].rank
        for sign, operand, factor in zip(node.operators, node.operands[1:], factors[1:], strict=True):
            dimension = multiply(dimension, raised(factor.dimension, -1) if sign == "/" else factor.dimension)
            if sign == "@":
                if not rank or not factor.rank:
                    raise fault("`@` needs a vector or a matrix on each side", node.span, hint="use `*`")
                rank += factor.rank - 2
            elif factor.rank:
                rank = self.joint_rank([(node.operands[0], NUMBER.with_rank(rank)), (operand, factor)])
        size = matrix_size(parts) if rank == 2 else None
        found = Type("number", dimension, rank, size=size)
        return (
            mixed_arrays.with_pattern(found, parts, partial(mixed_arrays.product, self, node, parts))
            if rank
            else found
        )

    def _power(self, node: tree.Power, local: LocalTypes) -> Type:
        base, exponent = self.number(node.base, local), self.pure(node.exponent, local, "an exponent")
        rank = self.joint_rank([(node.base, base), (node.exponent, exponent)])
        exact = exact_value(node.exponent)
        if exact is not None and abs(exact) > limits.EXPONENT:
            message = f"this exponent is beyond the limit of {limits.EXPONENT:,}"
            raise fault(message, node.exponent.span, hint="write the power with exp and ln")
        if exact is None and not self.unknowns.equate(base.dimension, DIMENSIONLESS):
            raise fault(
                f"the exponent of {self.resolved(base).describe()} must be a fixed number",
                self.label(node.base, base),
                node.exponent.span,
                hint="write the exponent out, as in ^(3/4), or divide the base by a quantity of its kind"
                + "; for Euler's number, write exp(…)" * (node.base == tree.Name("e")),
            )
        return Type("number", raised(base.dimension, Fraction(0) if exact is None else exact), rank)

    def _compare(self, node: tree.Compare, local: LocalTypes) -> Type:
        ordered = set(node.operators) - {"==", "!="}
        sides = self.numbers(node.operands, local) if ordered else self.operands(node.operands, local)
        shared = self.alike(sides, "cannot compare {0} with {1}", "comparison")
        for (literal, _), (other, found) in (*pairwise(sides), *pairwise(sides[::-1])):
            named = found.choices and not isinstance(other, tree.Text)
            if isinstance(literal, tree.Text) and named and literal.value not in found.choices:
                hint = (
                    did_you_mean(literal.value, found.choices) or f"the choices are {listed(found.choices)}"
                )
                raise fault(f"this can never be '{literal.value}'", literal.span, hint=hint)
        return TRUTH.with_rank(shared.rank)

    def _logic(self, node: tree.Logic, local: LocalTypes) -> Type:
        return TRUTH.with_rank(self.joint_rank([(part, self.truth(part, local)) for part in node.operands]))

    def _conditional(self, node: tree.Conditional, local: LocalTypes) -> Type:
        condition = self.truth(node.condition, local)
        parts = self.operands((node.then, node.otherwise), local)
        if mixed_arrays.holds_mixed(parts) and not condition.rank:
            return mixed_arrays.chosen(self, parts)
        found = self.shared(parts, entrywise=condition.rank > 0)
        return found.with_rank(self.joint_rank([(node.condition, condition), (node, found)]))

    def _call(self, node: tree.Call, local: LocalTypes) -> Type:
        function = FUNCTIONS.get(node.function)
        if function is None:
            if node.function in self.types or node.function in local:
                hint = f"there is no implicit product: write {node.function}*(…), or {node.function}[i] for an entry"
                raise fault(f"`{node.function}` is not a function", node.span, hint=hint)
            own = [name for name, found in self.types.items() if found and found.kind == "function"]
            hint = OTHER_NAMES.get(node.function.lower()) or did_you_mean(node.function, [*FUNCTIONS, *own])
            raise fault(
                f"there is no function `{node.function}`", node.span, hint=hint or "define it with `args`"
            )
        if not function.least <= len(node.arguments) <= function.most:
            raise fault(
                f"`{node.function}` cannot take these arguments", node.span, hint=f"write {function.usage}"
            )
        return function.rule(self, node, local)

    def _apply(self, node: tree.Apply, local: LocalTypes) -> Type:
        function = self._name(node.function, {})
        name = node.function.name
        if function.result is None:
            raise fault(f"`{name}` is not a function", node.function.span, hint="a function has `args`")
        if len(node.arguments) != len(function.members):
            hint = f"write {name}({', '.join(function.members)})"
            raise fault(f"`{name}` cannot take {len(node.arguments)} arguments", node.span, hint=hint)
        parts = self.numbers(node.arguments, local)
        for (argument, found), (parameter, wanted) in zip(parts, function.members.items(), strict=True):
            self.fit(argument, found, wanted, f"`{parameter}` of `{name}`")
        rank = self.joint_rank(parts) + function.result.rank
        if rank > 2:
            raise fault("an array has at most two indices", node.span, hint="call the function on one value")
        if rank > function.result.rank:
            refuse_mixed(node, function.result)
        return replace(function.result.with_rank(rank), meaning=self._meaning_of_call(name, function, parts))

    def _meaning_of_call(self, name: str, function: Type, parts: Sequence[tuple[Node, Type]]) -> Meaning:
        """Returns the meaning of a call's result.

        An argument without a unit takes the meaning of whatever is passed, so the function's formula is checked again
        with that.
        """
        assert function.result
        meaning = function.result.meaning
        # The calls inside the called function are not followed, since the work could then grow without bound.
        bodies, self.bodies = self.bodies, {}
        local = {
            key: own if own.unit and own.unit.factors else replace(own, meaning=as_argument(found.meaning))
            for (key, own), (_, found) in zip(function.members.items(), parts, strict=True)
        }
        if any(local[key].meaning != own.meaning for key, own in function.members.items()):
            known = len(self.kinds.doubts.found)
            for formula in bodies.get(name, ()):
                with suppress(CalcError, Unchecked):
                    found = self.operand(formula, local)
                    if found.meaning.is_ratio and not function.result.meaning.is_stated:
                        meaning = found.meaning
            self.kinds.doubts.keep_certain(known)
        self.bodies = bodies
        return meaning

    def _given(self, node: tree.Given, local: LocalTypes) -> Type:
        found = self.type_of(node.target, local)
        by_cell = isinstance(node.target, tree.Index) or self._is_column(node.target)
        return TRUTH.with_rank(found.rank if by_cell else 0)

    def _is_column(self, node: Node) -> bool:
        owner = node.name.rpartition(".")[0] if isinstance(node, tree.Name) else ""
        if isinstance(node, tree.Name) and owner and node.name in self.types:
            return True
        return bool(owner) and self._name(tree.Name(owner), {}).kind == "table"

    def _index(self, node: tree.Index, local: LocalTypes) -> Type:
        base = self.type_of(node.base, local)
        if len(node.indices) > base.rank:
            what = RANKS[base.rank] if base.kind in ("number", "text", "truth") else base.describe()
            hint = "a unit follows a number or a list of numbers, as in 0.3[m]; here, multiply by 1[m]"
            hint = mend_for(node.base, base) if base.members else hint if not base.rank else "give one index"
            raise fault(f"{what} cannot take {len(node.indices)} index", node.span, hint=hint)
        rank = base.rank
        fixed: list[list[float | None]] = []
        for axis, index in enumerate(node.indices):
            if is_row_name(self, node, axis, local):
                rank -= 1
                fixed.append([None])
                continue
            ends = (index.low, index.high) if isinstance(index, tree.Range) else (index,)
            fixed.append([self.pure(end, local, "an index", rank=0).meaning.constant for end in ends])
            rank -= not isinstance(index, tree.Range)
        by_entries = partial(mixed_arrays.picked, self, node, base, fixed)
        return mixed_arrays.with_pattern(replace(base, rank=rank, size=None), [(node.base, base)], by_entries)

    def _arrayliteral(self, node: tree.ArrayLiteral, local: LocalTypes) -> Type:
        items = self.operands(node.items, local)
        if mixed_arrays.differ(self, items):
            return mixed_arrays.literal(self, node, items)
        found = self.alike(items, "an array cannot hold both {0} and {1}")
        for item, part in items:
            self.ranked(item, part, "this entry", min(found.rank, 1))
        units = {part.unit for item, part in items if not is_zero(item)}
        unit = units.pop() if len(units) == 1 else None
        found = replace(found, rank=found.rank + 1, unit=unit, size=len(items) if found.rank else None)
        return mixed_arrays.with_pattern(found, items, partial(mixed_arrays.literal, self, node, items))

    def _reduce(self, node: tree.Reduce, local: LocalTypes) -> Type:
        if node.extreme:
            return type_of_extreme(self, node, local)
        integral = node.operation == "integral"
        inner = self.bind(node.loops, local, continuous=integral)
        if node.condition:
            self.truth(node.condition, inner, single=True)
        found = self.number(node.body, inner, mixed=node.operation == "sum")
        endless = any(is_infinity(loop.high) for loop in node.loops)
        if integral or endless:
            self.ranked(node.body, found, "this term", 0)
        if not integral:
            return found
        dimension = found.dimension
        for loop in node.loops:
            dimension = multiply(dimension, inner[loop.variable].dimension)
        return Type("number", dimension)

    def _rows(self, node: tree.Rows, local: LocalTypes) -> Type:
        return type_of_rows(self, node, local)

    def _derivative(self, node: tree.Derivative, local: LocalTypes) -> Type:
        body, variable = self.number(node.body, local), self.number(node.variable, local)
        self.ranked(node.variable, variable, "the variable of diff", 0)
        if not isinstance(node.variable, tree.Name) or "." in node.variable.name:
            hint = "define a function, as in  slope: {args: {z: m}, eq: 'diff(u(z), z)'}, and call it here"
            raise fault(
                "diff needs a plain name as its variable, not a column or a part", node.span, hint=hint
            )
        return Type("number", multiply(body.dimension, raised(variable.dimension, -node.order)), body.rank)

    def _inunit(self, node: tree.InUnit, local: LocalTypes) -> Type:
        found = self.number(node.operand, local)
        self.fit(node.operand, found, Type.of_unit(node.unit), "by `empirical`, this name")
        return NUMBER.with_rank(found.rank)

    def _ofunit(self, node: tree.OfUnit, local: LocalTypes) -> Type:
        found = self.number(node.operand, local)
        if not self.unknowns.equate(found.dimension, DIMENSIONLESS):
            raise fault(
                f"an empirical formula must give a bare number, but this is {self.resolved(found).describe()}",
                self.label(node.operand, found),
                hint="list every name that has a unit under `empirical`",
            )
        return Type.of_unit(node.unit, found.rank)


@cache
def _rule_name(kind: str) -> str:
    return "_" + kind.lower()


def unknown_name(node: tree.Name, known: Sequence[str]) -> CalcError:
    name = node.root
    hint = {"π": "write pi", "PI": "write pi", "Pi": "write pi"}.get(name) or did_you_mean(name, known)
    if name == "g":
        hint = "for standard gravity, add the equation  g: 9.80665[m/s^2]" + f"; or {hint}" * bool(hint)
    if name in FUNCTIONS and not hint:
        hint = f"write {FUNCTIONS[name].usage}"
    if not hint:
        hint = "declare it under `inputs`, or give it an equation"
        if name == "e":
            hint += "; Euler's number is exp(1)"
        elif len(name) > 1 and is_unit(name):
            hint += f"; a unit goes in square brackets, as in 1[{name}]"
    return fault(f"`{name}` is not defined", node.span, hint=hint)
