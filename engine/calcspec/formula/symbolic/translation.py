"""This module translates a formula into a sympy expression, with exact numbers in SI.

What sympy has no form for, such as `interp` or a slice, becomes an undefined function of the same operands.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import cache, lru_cache
from typing import Any

import sympy
from sympy.core.function import AppliedUndef
from sympy.functions.elementary.piecewise import ExprCondPair
from sympy.logic.boolalg import Boolean, BooleanAtom

from calcspec.formula import tree
from calcspec.formula.function_entry import Function
from calcspec.formula.functions import called, defined
from calcspec.formula.symbolic.call_limit import NoAlgebra
from calcspec.formula.tree import UNKNOWN, Node
from calcspec.units import Unit

Expression = Any
Term = Any
"""A term is a sympy expression. Once a formula is unfolded, it may also be a `Vector`, a function, a truth or a text."""
TermsByName = Mapping[str, Term]

_LARGEST_POWER = 200
_MOST_BITS = 4096


def exact(number: float | complex) -> Expression:
    """Returns the decimal that the number prints as."""
    if isinstance(number, complex):
        return exact(number.real) + sympy.I * exact(number.imag)
    if not math.isfinite(number):
        raise NoAlgebra
    return sympy.Rational(*Decimal(repr(number)).as_integer_ratio())


def scale_of(unit: Unit) -> Expression:
    if unit.flavour == "degrees":
        return sympy.pi / 180 * exact(float(f"{unit.scale * 180 / math.pi:.12g}"))
    return sympy.Rational(*unit.ratio)


@lru_cache(maxsize=4096)
def exact_in(value: float | complex, unit: Unit | None) -> Expression:
    """Returns a value in SI that was written in `unit`, so that 30 degrees are exactly π/6."""
    if unit and unit.flavour == "degrees":
        return exact(unit.from_si(value)) * scale_of(unit)
    return exact(value)


def is_tame(base: Expression, exponent: Expression) -> bool:
    """Returns whether a power can be worked out. Arithmetic on huge integers makes no calls, so nothing could stop it."""
    bits = max((max(abs(each.p), each.q).bit_length() for each in base.atoms(sympy.Rational)), default=1)
    return not any(
        max(abs(each.p), each.q) > 1000 or abs(each) > _LARGEST_POWER or bits * abs(each) > _MOST_BITS
        for each in exponent.atoms(sympy.Rational)
    )


@cache
def _operation(name: str) -> Any:
    """Returns an undefined sympy function. `is_built_in` keeps it apart from a spec's own function of the same name."""
    return sympy.Function(name, is_built_in=True)


def _opaque(name: str, *operands: Expression) -> Expression:
    return _operation(name)(*operands, evaluate=False)


def _unevaluated(kind: Any, *parts: Expression) -> Expression:
    result = sympy.Basic.__new__(kind, *parts)
    result.is_commutative = True
    return result


def _as_condition(term: Expression) -> Expression:
    """Wraps a term as `term = true`, since sympy simplifies a plain truth away and accepts no function as a condition."""
    is_fit = isinstance(term, Boolean) and not isinstance(term, BooleanAtom)
    return term if is_fit else sympy.Eq(term, sympy.true, evaluate=False)


class Translator:
    """Each name becomes a symbol. Unless `evaluate` is set, sympy works nothing out, so that no name cancels."""

    def __init__(self, evaluate: bool = False) -> None:
        self.evaluate = evaluate
        self._symbols: dict[str, Expression] = {}

    def term(self, node: Node, local: TermsByName) -> Term:
        try:
            return self._term(node, local)
        except (NoAlgebra, TypeError, ValueError, AttributeError):
            if self.evaluate:
                raise
            # The graph is made before types are checked, and sympy refuses such things as the sine of a condition.
            return self._as_operation(node, local)

    def _term(self, node: Node, local: TermsByName) -> Term:
        match node:
            case tree.Name():
                return local[node.name] if node.name in local else self.named(node.name)
            case tree.Number():
                return exact_in(node.value, node.unit)
            case tree.Group():
                return self.term(node.inner, local)
            case tree.Sum():
                return self.each(
                    lambda *terms: self.total(terms, node.operators), *self.terms(node.operands, local)
                )
            case tree.Product():
                return self._chained(self.terms(node.operands, local), node.operators)
            case tree.Power():
                return self.each(self.power, *self.terms((node.base, node.exponent), local))
            case tree.Negate():
                return self.each(self._negative, self.term(node.operand, local))
            case tree.Constant():
                return sympy.pi if node.name == "pi" else sympy.oo
            case tree.Unknown():
                return local[UNKNOWN]
            case tree.InUnit() | tree.OfUnit():
                sign, scale = "*" if isinstance(node, tree.OfUnit) else "/", scale_of(node.unit)
                return self._chained([self.term(node.operand, local), scale], [sign])
            case tree.Call() if called(node).least <= len(node.arguments) <= called(node).most:
                if not called(node).sympy and (simpler := defined(node)):
                    return self.term(simpler, local)
                return self.call(called(node), self.terms(node.arguments, local))
            case tree.Apply():
                return self.each(self.function(node.function.name), *self.terms(node.arguments, local))
        return self.construct(node, local)

    def terms(self, nodes: Sequence[Node], local: TermsByName) -> list[Term]:
        return [self.term(node, local) for node in nodes]

    def named(self, name: str) -> Term:
        if name not in self._symbols:
            self._symbols[name] = sympy.Symbol(name)
        return self._symbols[name]

    def function(self, name: str) -> Callable[..., Term]:
        function: Callable[..., Term] = sympy.Function(name)
        return function

    def each(self, operation: Callable[..., Term], *terms: Term) -> Term:
        """Applies an operation that goes entry by entry."""
        return operation(*terms)

    def total(self, terms: Sequence[Expression], signs: Sequence[str]) -> Expression:
        rest = (
            term if sign == "+" else self._negative(term) for sign, term in zip(signs, terms[1:], strict=True)
        )
        return self._joined(sympy.Add, [terms[0], *rest])

    def product(self, factors: Sequence[Expression], signs: Sequence[str]) -> Expression:
        rest = (
            factor if sign == "*" else self._inverse_of(factor)
            for sign, factor in zip(signs, factors[1:], strict=True)
        )
        return self._joined(sympy.Mul, [factors[0], *rest])

    def matrix_product(self, left: Term, right: Term) -> Term:
        return _opaque("matrix_product", left, right)

    def power(self, base: Expression, exponent: Expression) -> Expression:
        if self.evaluate and is_tame(base, exponent):
            return base**exponent
        # The class's own constructor warns of a condition as an operand, which the type checker will refuse.
        return _unevaluated(sympy.Pow, base, exponent)

    def call(self, function: Function, arguments: Sequence[Term]) -> Term:
        if function.has_step:
            return self.each(lambda *parts: self._stepped(function, *parts), *arguments)
        is_of_array = function.arrays != "entrywise" and len(arguments) == 1
        if function.sympy and not is_of_array:
            return self.each(lambda *parts: self.elementary(function, parts), *arguments)
        return _opaque(function.name, *arguments)

    def elementary(self, function: Function, arguments: Sequence[Expression]) -> Expression:
        if not all(isinstance(each, sympy.Expr) for each in arguments):
            raise NoAlgebra
        # sympy would work a least or greatest value out by comparing every pair, which is slow.
        evaluate = self.evaluate and (function.arrays != "extreme" or all(x.is_number for x in arguments))
        return getattr(sympy, function.sympy)(*arguments, evaluate=evaluate)

    def whole(self, function: Function, x: Expression) -> Expression:
        """Rounds `x` to a whole number."""
        if function.sympy:
            return getattr(sympy, function.sympy)(x, evaluate=self.evaluate)
        size = self.total([sympy.Abs(x, evaluate=self.evaluate), sympy.S.Half], "+")
        return self.product(
            [sympy.sign(x, evaluate=self.evaluate), sympy.floor(size, evaluate=self.evaluate)], "*"
        )

    def construct(self, node: Node, local: TermsByName) -> Term:
        """Translates the nodes that are not arithmetic: conditions, arrays, ranges and derivatives."""
        match node:
            case tree.Boolean():
                return sympy.true if node.value else sympy.false
            case tree.Text():
                return _operation(repr(node.value))()
            case tree.Compare():
                sides = self.terms(node.operands, local)
                pairs = zip(sides, sides[1:], node.operators, strict=False)
                return _logical(sympy.And, [sympy.Rel(*pair, evaluate=False) for pair in pairs])
            case tree.Logic():
                kind = sympy.Or if node.operators[0] == "or" else sympy.And
                return _logical(kind, self.terms(node.operands, local))
            case tree.Not():
                return sympy.Not(_as_condition(self.term(node.operand, local)), evaluate=False)
            case tree.Conditional():
                condition, then, otherwise = self.terms((node.condition, node.then, node.otherwise), local)
                return piecewise([(then, condition), (otherwise, None)])
            case tree.Index(base=tree.Name(name=name)) if name not in local and not any(
                isinstance(index, tree.Range) for index in node.indices
            ):
                return sympy.IndexedBase(name)[tuple(self.terms(node.indices, local))]
            case tree.Reduce() | tree.Row():
                return self._over_ranges(node, local)
            case tree.Derivative() if node.worked:
                return self.term(node.worked, local)
            case tree.Derivative():
                body, variable = self.terms((node.body, node.variable), local)
                return sympy.Expr.__new__(sympy.Derivative, body, sympy.Tuple(variable, node.order))
        return self._as_operation(node, local)

    def _as_operation(self, node: Node, local: TermsByName) -> Expression:
        name = "array" if isinstance(node, tree.ArrayLiteral) else type(node).__name__.lower()
        return _opaque(name, *self.terms(list(tree.children(node)), local))

    def _over_ranges(self, node: tree.Reduce | tree.Row, local: TermsByName) -> Expression:
        limits = []
        for loop in node.loops:
            variable = sympy.Symbol(loop.variable)
            limits.append(sympy.Tuple(variable, *self.terms((loop.low, loop.high), local)))
            local = {**local, loop.variable: variable}
        condition = [self.term(node.condition, local)] if node.condition else []
        name = node.operation if isinstance(node, tree.Reduce) else "row"
        parts = self.terms([node.body] if isinstance(node, tree.Reduce) else node.cells, local)
        if kind := {"sum": sympy.Sum, "integral": sympy.Integral}.get(name):
            body = piecewise([(parts[0], *condition), (sympy.S.Zero, None)]) if condition else parts[0]
            # The class's own constructor would rearrange the body.
            return _unevaluated(kind, body, *reversed(limits))
        result = _opaque(name, *parts, *condition)
        for variable, low, high in reversed(limits):
            result = _opaque("over", sympy.Lambda(variable, result), low, high)
        return result

    def _chained(self, factors: Sequence[Term], signs: Sequence[str]) -> Term:
        if "@" not in signs:
            return self.each(lambda *parts: self.product(parts, signs), *factors)
        result = factors[0]
        for sign, factor in zip(signs, factors[1:], strict=True):
            result = (
                self.matrix_product(result, factor) if sign == "@" else self._chained([result, factor], sign)
            )
        return result

    def _stepped(self, function: Function, x: Expression, step: Expression | None = None) -> Expression:
        if step is None:
            return self.whole(function, x)
        return self.product([self.whole(function, self.product([x, step], "/")), step], "*")

    def _inverse_of(self, factor: Expression) -> Expression:
        return 1 / factor if self.evaluate else self.power(factor, sympy.S.NegativeOne)

    def _negative(self, term: Expression) -> Expression:
        return -term if self.evaluate else self._joined(sympy.Mul, [sympy.S.NegativeOne, term])

    def _joined(self, kind: Any, parts: Sequence[Expression]) -> Expression:
        return kind(*parts) if self.evaluate else _unevaluated(kind, *parts)


def _logical(kind: Any, parts: Sequence[Expression]) -> Expression:
    if len(parts) == 1:
        return parts[0]
    # The class's own constructor would work on the sides of each comparison.
    result = sympy.Basic.__new__(kind, *map(_as_condition, parts))
    result._argset = frozenset(result._args)
    return result


def piecewise(cases: Sequence[tuple[Expression, Expression | None]]) -> Expression:
    """Builds a choice from values and their conditions. A condition of None always holds."""
    pairs = ((value, sympy.true if when is None else _as_condition(when)) for value, when in cases)
    # The pair's own constructor would rewrite a condition that holds another choice.
    return sympy.Basic.__new__(sympy.Piecewise, *(sympy.Basic.__new__(ExprCondPair, *pair) for pair in pairs))


def names_in(expression: Expression, bound: frozenset[str] = frozenset()) -> Iterator[tuple[str, bool]]:
    """Returns its free symbols and the spec's functions that it calls, each with whether only `given` asks about it."""
    pending = [expression]
    while pending:
        part = pending.pop()
        if part.is_Number:
            continue
        if part.is_Symbol and not part.args:
            if part.name not in bound:
                yield part.name, False
        elif part.is_Add or part.is_Mul or part.is_Pow:
            pending += part.args
        elif isinstance(part, sympy.And | sympy.Or):
            pending += part._argset
        elif isinstance(part, sympy.Lambda):
            yield from names_in(part.expr, bound | {each.name for each in part.variables})
        elif isinstance(part, sympy.Sum | sympy.Integral):
            inside = bound
            for variable, *ends in reversed(part.limits):
                yield from names_in(sympy.Tuple(*ends), inside)
                inside |= {variable.name}
            yield from names_in(part.function, inside)
        elif part.func == _operation("given") and part.args[0].is_Symbol and not part.args[0].args:
            yield from ((name, True) for name, _ in names_in(part.args[0], bound))
        else:
            if isinstance(part, AppliedUndef) and not hasattr(part, "is_built_in"):
                yield part.name, False
            pending += part.args
