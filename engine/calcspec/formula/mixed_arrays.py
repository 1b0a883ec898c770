"""This module finds the types of arrays whose entries differ in dimension, such as a stiffness matrix of kN/m, kN and kN·m.

Their shape is fixed by the spec, so each entry has a type of its own, and each product and sum is checked entry by
entry. A written 0 fits any dimension. An array of one dimension keeps its shape and its zeros too, where they are
known, so that a rotation matrix or the load `[H, 0]` can be combined with a mixed one.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import reduce

from calcspec import limits
from calcspec.diagnostics import CalcError, fault
from calcspec.formula import tree
from calcspec.formula.constants import is_zero
from calcspec.formula.tree import Node
from calcspec.formula.type_matching import TypeMatcher
from calcspec.formula.types import AnyDimension, Entries, OpenDimension, Type, multiply, raised
from calcspec.units import DIMENSIONLESS, MIXED, Dimension, parse_unit

Part = tuple[Node, Type]
EntryType = Type | None
"""None stands for an entry that the spec writes as 0."""


def holds_mixed(parts: Sequence[Part]) -> bool:
    return any(found.is_mixed for _, found in parts)


def typed(checker: TypeMatcher, entries: Entries) -> Type:
    """Returns an array with these entries, or a single value if they have no axes. It is mixed only if it must be."""
    if not entries.shape:
        return entries.cells[0] or checker.fresh()
    cells = [checker.resolved(each) for each in entries.cells if each]
    known = {each.dimension for each in cells}
    rank, size = len(entries.shape), entries.shape[0] if len(entries.shape) == 2 else None
    if len(known) > 1:
        return Type("number", MIXED, rank, size=size, entries=entries)
    return Type(
        "number", known.pop() if known else checker.unknowns.fresh(), rank, size=size, entries=entries
    )


def with_pattern(found: Type, parts: Sequence[Part], make: Callable[[], Type]) -> Type:
    """Returns the array type `found` with the shape and the zeros that `make` gives it, where those can be found.

    If a part is of mixed units, only `make` can give the type, and its faults are raised.
    """
    if holds_mixed(parts):
        return make()
    if found.kind == "number" and found.rank and all(each.entries or not each.rank for _, each in parts):
        with suppress(CalcError):
            if entries := make().entries:
                return replace(found, entries=entries, size=entries.shape[0] if found.rank == 2 else None)
    return replace(found, entries=None) if found.entries else found


def _entries(node: Node, found: Type, length: int | None = None) -> Entries:
    """Returns the type of each entry. `length` is used for a vector whose own length the spec does not fix."""
    if found.is_mixed and found.entries:
        return found.entries
    if found.kind != "number":
        raise fault(f"a number is needed here, not {found.describe()}", node.span, hint="look at the formula")
    cell = replace(found, rank=0, entries=None, size=None)
    if found.entries:
        return Entries(found.entries.shape, tuple(each and cell for each in found.entries.cells))
    if found.rank == 0 or (found.rank == 1 and length):
        return Entries((length,), (cell,) * length) if found.rank and length else Entries((), (cell,))
    raise fault(
        "beside an array of mixed units, the size of this must be fixed by the spec",
        node.span,
        hint="write its entries out, as in [x[1], x[2]]",
    )


def _unfit(node: Node, *shapes: tuple[int, ...]) -> CalcError:
    sizes = " and ".join("×".join(map(str, shape)) for shape in shapes)
    return fault(f"the sizes {sizes} do not fit each other", node.span, hint="count the rows and the columns")


def _require_few(count: int, node: Node, hint: str) -> None:
    if count > limits.MIXED_ENTRIES:
        raise fault(
            f"an array of mixed units may have at most {limits.MIXED_ENTRIES} entries", node.span, hint=hint
        )


def _place(position: Sequence[int]) -> str:
    return f"entry [{', '.join(str(each + 1) for each in position)}]" if position else "the result"


def _positions(shape: Sequence[int]) -> list[tuple[int, ...]]:
    return list(itertools.product(*map(range, shape)))


def _times(left: EntryType, right: EntryType, power: int = 1) -> EntryType:
    if left is None or right is None:
        return None
    return Type("number", multiply(left.dimension, raised(right.dimension, power)))


def _shared(checker: TypeMatcher, node: Node, cells: Sequence[EntryType], complaint: str) -> EntryType:
    present = [each for each in cells if each]
    for other in present[1:]:
        if not checker.unknowns.equate(present[0].dimension, other.dimension):
            labels = (checker.resolved(each).label() for each in (present[0], other))
            raise fault(
                complaint.format(*labels),
                node.span,
                hint="look at the order of the entries, and at their units",
            )
    return present[0] if present else None


def differ(checker: TypeMatcher, items: Sequence[Part]) -> bool:
    """Returns whether the items of an array that is written out are numbers of several dimensions."""
    known = {checker.resolved(found).dimension for _, found in items}
    are_numbers = all(found.kind == "number" for _, found in items)
    return are_numbers and (holds_mixed(items) or sum(isinstance(each, Dimension) for each in known) > 1)


def chosen(checker: TypeMatcher, parts: Sequence[Part]) -> Type:
    """Returns the type of a choice among branches, of which one at least is of mixed units."""
    for node, found in parts:
        checker.ranked(node, found, "this branch, like the others,", max(each.rank for _, each in parts))
    return alike(checker, parts[-1][0], parts, "one branch is {0} and another is {1}")


def literal(checker: TypeMatcher, node: tree.ArrayLiteral, items: Sequence[Part]) -> Type:
    rows = [found.entries for _, found in items if found.entries]
    if not any(found.rank for _, found in items):
        cells = tuple(None if is_zero(item) else found for item, found in items)
        shape: tuple[int, ...] = (len(items),)
    else:
        for item, found in items:
            checker.ranked(item, found, "this entry", 1)
        rows = [_entries(*item, rows[0].shape[0] if rows else None) for item in items]
        if len({row.shape for row in rows}) > 1:
            raise fault(
                "the rows of this matrix differ in length", node.span, hint="give each row as many entries"
            )
        shape, cells = (len(rows), *rows[0].shape), tuple(cell for row in rows for cell in row.cells)
    _require_few(len(cells), node, "make it a table, whose columns each have a unit")
    return typed(checker, Entries(shape, cells))


def alike(checker: TypeMatcher, node: Node, parts: Sequence[Part], complaint: str) -> Type:
    """Returns the type of a sum, a comparison or a choice, checked entry by entry.

    A single value stands for every entry.
    """
    every = [_entries(*part) for part in parts]
    shapes = list(dict.fromkeys(each.shape for each in every if each.shape))
    if len(shapes) > 1:
        raise _unfit(node, *shapes)
    # A lone 0 fits each entry, and must not tie them to each other.
    every = [each for each, (part, _) in zip(every, parts, strict=True) if not is_zero(part)]
    cells = [
        _shared(checker, node, [each.at(at) for each in every], f"in {_place(at)}, {complaint}")
        for at in _positions(shapes[0])
    ]
    return typed(checker, Entries(shapes[0], tuple(cells)))


def _is_open(checker: TypeMatcher, found: Type) -> bool:
    return isinstance(checker.resolved(found).dimension, OpenDimension)


def product(checker: TypeMatcher, node: tree.Product, factors: Sequence[Part]) -> Type:
    left = factors[0]
    for sign, right in zip(node.operators, factors[1:], strict=True):
        if sign == "@":
            entries = _matrix_product(checker, node, left, right)
        else:
            one, other = _entries(*left), _entries(*right)
            if one.shape and other.shape and one.shape != other.shape:
                raise _unfit(node, one.shape, other.shape)
            shape, power = one.shape or other.shape, -1 if sign == "/" else 1
            entries = Entries(
                shape, tuple(_times(one.at(at), other.at(at), power) for at in _positions(shape))
            )
        left = (node, typed(checker, entries))
    return left[1]


def _matrix_product(checker: TypeMatcher, node: Node, left: Part, right: Part) -> Entries:
    if not left[1].rank or not right[1].rank:
        raise fault("`@` needs a vector or a matrix on each side", node.span, hint="use `*`")
    one = _entries(*left, right[1].entries.shape[0] if right[1].entries else None)
    other = _entries(*right, one.shape[-1])
    if one.shape[-1] != other.shape[0]:
        raise _unfit(node, one.shape, other.shape)
    cells = []
    for row, column in itertools.product(_positions(one.shape[:-1]), _positions(other.shape[1:])):
        terms = [_times(one.at((*row, k)), other.at((k, *column))) for k in range(other.shape[0])]
        cells.append(
            _shared(checker, node, terms, f"{_place(row + column)} of this product adds {{1}} to {{0}}")
        )
    return Entries(one.shape[:-1] + other.shape[1:], tuple(cells))


def picked(
    checker: TypeMatcher, node: tree.Index, base: Type, ends: Sequence[Sequence[float | None]]
) -> Type:
    """Returns the type of an entry or a slice.

    `ends` has one number for an index, two for a slice, and None for one that is not fixed.
    """
    entries = _entries(node.base, base)
    axes, kept, open_axes = [], [], []
    for axis, count in enumerate(entries.shape):
        given = ends[axis] if axis < len(ends) else (1, count)
        fixed = [round(each) for each in given if each is not None]
        if len(fixed) < len(given):
            axes.append(range(count))
            open_axes.append(axis)
            continue
        if not 1 <= fixed[0] <= fixed[-1] <= count:
            hint = f"keep the index within 1..{count}"
            raise fault(
                f"there is no entry {fixed[0] if fixed[0] < 1 else max(fixed)} here", node.span, hint=hint
            )
        axes.append(range(fixed[0] - 1, fixed[-1]))
        kept += [len(axes[-1])] * (len(given) == 2)
    cells = tuple(entries.at(at) for at in itertools.product(*axes))
    if not open_axes:
        return typed(checker, Entries(tuple(kept), cells))
    found = typed(checker, Entries((len(cells),), cells))
    if found.is_mixed:
        raise fault(
            "the entries of this array differ in their units, so its index must be a fixed number",
            node.indices[open_axes[0]].span,
            hint="write x[1] and x[2]; for a sum of products, write a @ b",
        )
    return replace(found, rank=len(kept) + sum(len(ends[axis]) == 2 for axis in open_axes), entries=None)


def transposed(checker: TypeMatcher, part: Part) -> Type:
    entries = _entries(*part)
    shape = entries.shape[::-1]
    return typed(checker, Entries(shape, tuple(entries.at(at[::-1]) for at in _positions(shape))))


def diagonal(checker: TypeMatcher, part: Part) -> Type:
    cells = _entries(*part).cells
    shape = (len(cells),) * 2
    _require_few(len(cells) ** 2, part[0], "use a smaller one")
    return typed(checker, Entries(shape, tuple(cells[i] if i == j else None for i, j in _positions(shape))))


def _scales(checker: TypeMatcher, part: Part) -> tuple[list[AnyDimension], list[AnyDimension]]:
    """Returns the dimensions of b and of x in A·x = b, apart from a common factor.

    Raises CalcError if the matrix has none.
    """
    node, entries = part[0], _entries(*part)
    if entries.shape[0] != entries.shape[1]:
        size = "×".join(map(str, entries.shape))
        raise fault(f"a square matrix is needed here, and this is {size}", node.span, hint="look at its rows")
    rows: list[AnyDimension] = [checker.unknowns.fresh() for _ in range(entries.shape[0])]
    columns: list[AnyDimension] = [checker.unknowns.fresh() for _ in rows]
    for i, j in _positions(entries.shape):
        cell = entries.at((i, j))
        if cell and not checker.unknowns.equate(multiply(cell.dimension, columns[j]), rows[i]):
            wanted = checker.resolved(Type("number", multiply(rows[i], raised(columns[j], -1))))
            raise fault(
                f"{_place((i, j))} of this matrix is {checker.resolved(cell).label()}, "
                f"but the entries before it need {wanted.label()}",
                node.span,
                hint="in each row, every entry times its unknown must have the same dimension",
            )
    return rows, columns


def solved(checker: TypeMatcher, matrix: Part, right: Part) -> Type:
    count = _entries(*matrix).shape[0]
    loads = _entries(*right, count)
    if loads.shape[0] != count:
        raise _unfit(right[0], (count, count), loads.shape)
    cells: dict[tuple[int, ...], EntryType] = {}
    for column in _positions(loads.shape[1:]):
        rows, unknowns = _scales(checker, matrix)
        for i, row in enumerate(rows):
            load = loads.at((i, *column))
            if load and not checker.unknowns.equate(load.dimension, row):
                raise fault(
                    f"{_place((i, *column))} of this is {checker.resolved(load).label()}, "
                    f"but the matrix and the entries before it need {checker.resolved(Type('number', row)).label()}",
                    right[0].span,
                    hint="look at the order of the entries, and at their units",
                )
        found = [checker.resolved(Type("number", each)) for each in unknowns]
        found = found if column else _with_rotations(found)
        is_fixed = all(not _is_open(checker, each) for each in loads.cells if each)
        # An unknown that no load reaches is zero.
        cells |= {
            (j, *column): None if is_fixed and _is_open(checker, each) else each
            for j, each in enumerate(found)
        }
    return typed(checker, Entries(loads.shape, tuple(cells[at] for at in _positions(loads.shape))))


def unknown_beside(checker: TypeMatcher, matrix: Type) -> Type:
    """Returns the type of the x of `A @ x = b`, before the equation has fixed the dimensions of its entries."""
    assert matrix.entries
    count = matrix.entries.shape[-1]
    return typed(checker, Entries((count,), tuple(checker.fresh() for _ in range(count))))


def solved_by(checker: TypeMatcher, unknown: Entries) -> Type:
    """Returns the type of the unknown x, once its equation has been checked."""
    cells = _with_rotations([checker.resolved(each) for each in unknown.cells if each])
    return typed(checker, Entries(unknown.shape, tuple(cells)))


def _with_rotations(unknowns: list[Type]) -> list[Type]:
    """Among displacements, a pure number is a rotation."""
    if not any(each.dimension == Dimension(length=1) for each in unknowns):
        return unknowns
    return [Type.of_unit(parse_unit("rad")) if each.dimension == DIMENSIONLESS else each for each in unknowns]


def _diagonal_dimensions(checker: TypeMatcher, matrix: Part) -> list[AnyDimension]:
    return [multiply(row, raised(column, -1)) for row, column in zip(*_scales(checker, matrix), strict=True)]


def determinant(checker: TypeMatcher, matrix: Part) -> Type:
    return checker.resolved(Type("number", reduce(multiply, _diagonal_dimensions(checker, matrix))))


def eigenvalues(checker: TypeMatcher, matrix: Part) -> Type:
    """Returns the type of λ. For A·x = λ·x to hold, every row must give λ the same dimension, as those of M⁻¹·K do."""
    ratios = _diagonal_dimensions(checker, matrix)
    if not all(checker.unknowns.equate(ratios[0], each) for each in ratios):
        hint = "divide by the masses first: eigvals(solve(M, K))"
        raise fault("the eigenvalues of this matrix would have no single unit", matrix[0].span, hint=hint)
    return checker.resolved(Type("number", ratios[0], 1))
