"""This module holds the dimension rules that the table of functions refers to."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from functools import partial

from calcspec.diagnostics import fault
from calcspec.formula import mixed_arrays, tree
from calcspec.formula.kinds.angles import refuse_bare_table
from calcspec.formula.kinds.inference import term_of
from calcspec.formula.type_matching import LocalTypes, TypeMatcher, mend_for, refuse_mixed
from calcspec.formula.types import NUMBER, TRUTH, Type, multiply, raised
from calcspec.units import DIMENSIONLESS


def _array(checker: TypeMatcher, call: tree.Call, local: LocalTypes, position: int, *ranks: int) -> Type:
    node, found = _any_array(checker, call, local, position, *ranks)
    refuse_mixed(node, found)
    return replace(found, entries=None)


def _any_array(
    checker: TypeMatcher, call: tree.Call, local: LocalTypes, position: int, *ranks: int
) -> mixed_arrays.Part:
    """Returns an argument with its type, which may be an array of mixed units.

    Only rules that go entry by entry may call this.
    """
    node = call.arguments[position]
    found = checker.number(node, local, mixed=True)
    return node, checker.ranked(node, found, f"this argument of {call.function}", *ranks)


def pure(checker: TypeMatcher, call: tree.Call, local: LocalTypes) -> Type:
    return NUMBER.with_rank(checker.pure(call.arguments[0], local, f"the argument of {call.function}").rank)


def same(checker: TypeMatcher, call: tree.Call, local: LocalTypes) -> Type:
    return checker.number(call.arguments[0], local, mixed=True)


def any_to_pure(checker: TypeMatcher, call: tree.Call, local: LocalTypes) -> Type:
    parts = checker.numbers(call.arguments, local)
    return NUMBER.with_rank(checker.alike(parts, f"{call.function} cannot take {{0}} with {{1}}").rank)


def root(degree: Fraction, checker: TypeMatcher, call: tree.Call, local: LocalTypes) -> Type:
    found = checker.number(call.arguments[0], local)
    return Type("number", raised(found.dimension, degree), found.rank)


def of_several(
    ranks: tuple[int, ...], complaint: str, checker: TypeMatcher, call: tree.Call, local: LocalTypes
) -> Type:
    """Checks a function that takes several values of one kind, or the entries of one array of these `ranks`."""
    if len(call.arguments) == 1:
        return _array(checker, call, local, 0, *ranks).with_rank(0)
    return checker.alike(checker.numbers(call.arguments, local), complaint)


extreme = partial(of_several, (1, 2), "cannot compare {0} with {1}")
total = partial(of_several, (1, 2), "")
mean = partial(of_several, (1,), "cannot take the mean of {0} and {1}")
remainder = partial(of_several, (), "cannot count {0} in multiples of {1}")


def rounding(checker: TypeMatcher, call: tree.Call, local: LocalTypes) -> Type:
    if len(call.arguments) == 2:
        return checker.alike(
            checker.numbers(call.arguments, local), "cannot round {0} to a step that is {1}", "step"
        )
    found = checker.number(call.arguments[0], local)
    if found.flavour == "degrees" or not checker.unknowns.equate(found.dimension, DIMENSIONLESS):
        raise fault(
            "a quantity with a unit needs a step to be rounded to",
            checker.label(call.arguments[0], found),
            hint=f"write {call.function}(x, 1[{found.unit.text if found.unit else 'mm'}])",
        )
    return NUMBER.with_rank(found.rank)


def of_vector(checker: TypeMatcher, call: tree.Call, local: LocalTypes) -> Type:
    return _array(checker, call, local, 0, 1)


def transpose(checker: TypeMatcher, call: tree.Call, local: LocalTypes) -> Type:
    part = _any_array(checker, call, local, 0, 1, 2)
    return mixed_arrays.with_pattern(
        replace(part[1], size=None), [part], partial(mixed_arrays.transposed, checker, part)
    )


def count(checker: TypeMatcher, call: tree.Call, local: LocalTypes) -> Type:
    found = checker.type_of(call.arguments[0], local)
    if found.kind != "table":
        checker.ranked(call.arguments[0], found, "the argument of count", 1, 2)
    return NUMBER


def among(checker: TypeMatcher, call: tree.Call, local: LocalTypes) -> Type:
    """Checks `x in […]` as the comparisons that it stands for, so that a mistyped word is caught."""
    x, choices = call.arguments
    found = checker.type_of(choices, local)
    if found.rank != 1:
        hint = mend_for(choices, found) if found.members else "write a list, as in  soil in ['clay', 'silt']"
        raise fault("`in` needs a list or a column on its right", choices.span, hint=hint)
    for choice in (choices, *(choices.items if isinstance(choices, tree.ArrayLiteral) else ())):
        checker.type_of(tree.Compare((x, choice), ("==",), span=call.span), local)
    return TRUTH.with_rank(checker.operand(x, local).rank)


def interp(checker: TypeMatcher, call: tree.Call, local: LocalTypes) -> Type:
    if len(call.arguments) == 4:
        hint = "write interp(x, xs, ys), or interp(x, y, xs, ys, values) for a two-way table"
        raise fault("`interp` cannot take these arguments", call.span, hint=hint)
    ways = len(call.arguments) // 2
    places = [(call.arguments[way], _looked_up(checker, call, local, way, ways + way)) for way in range(ways)]
    return _array(checker, call, local, 2 * ways, ways).with_rank(checker.joint_rank(places))


def _looked_up(checker: TypeMatcher, call: tree.Call, local: LocalTypes, value: int, axis: int) -> Type:
    """Returns the type of the argument at the position `value`, which must be like the entries of that at `axis`."""
    node, places = call.arguments[value], call.arguments[axis]
    at = checker.number(node, local, alone=True)
    known = _array(checker, call, local, axis, 1).with_rank(0)
    refuse_bare_table(at.meaning, term_of(places, known))
    checker.alike([(node, at), (places, known)], "cannot look {0} up in a column of {1}", "comparison")
    return at


def solve(checker: TypeMatcher, call: tree.Call, local: LocalTypes) -> Type:
    parts = _any_array(checker, call, local, 0, 2), _any_array(checker, call, local, 1, 1, 2)
    if mixed_arrays.holds_mixed(parts):
        return mixed_arrays.solved(checker, *parts)
    (_, matrix), (_, right) = parts
    return Type("number", multiply(right.dimension, raised(matrix.dimension, -1)), right.rank)


def eigvals(checker: TypeMatcher, call: tree.Call, local: LocalTypes) -> Type:
    part = _any_array(checker, call, local, 0, 2)
    return mixed_arrays.eigenvalues(checker, part) if part[1].is_mixed else part[1].with_rank(1)


def eigvecs(checker: TypeMatcher, call: tree.Call, local: LocalTypes) -> Type:
    return replace(NUMBER, rank=2, size=_array(checker, call, local, 0, 2).size)


def diag(checker: TypeMatcher, call: tree.Call, local: LocalTypes) -> Type:
    part = _any_array(checker, call, local, 0, 1)
    return mixed_arrays.with_pattern(
        part[1].with_rank(2), [part], partial(mixed_arrays.diagonal, checker, part)
    )


def det(checker: TypeMatcher, call: tree.Call, local: LocalTypes) -> Type:
    node, matrix = _any_array(checker, call, local, 0, 2)
    if matrix.is_mixed:
        return mixed_arrays.determinant(checker, (node, matrix))
    if matrix.size:
        return Type("number", raised(matrix.dimension, matrix.size))
    if not checker.unknowns.equate(matrix.dimension, DIMENSIONLESS):
        raise fault(
            "the dimension of this determinant depends on the matrix's size, which is not known until it is run",
            checker.label(call.arguments[0], matrix),
            hint="divide the matrix by a quantity of its kind, as in det(K/k0)",
        )
    return NUMBER
