"""This module defines the values of formulas. Numbers are plain SI floats; numpy is imported only when arrays appear.

A bare numpy array is never a user's vector. It holds *lanes*: one scalar for each of many terms or cases,
computed at once.
"""

from __future__ import annotations

import cmath
import operator
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, NoReturn, TypeAlias, Union, assert_never

from calcspec import limits
from calcspec.cautions import Caution
from calcspec.compact import compact
from calcspec.diagnostics import fault
from calcspec.lazy import np

if TYPE_CHECKING:
    from numpy.lib.mixins import NDArrayOperatorsMixin as _HasOperators
    from numpy.typing import NDArray
    from typing_extensions import TypeIs
else:
    _HasOperators = object

Lanes: TypeAlias = "NDArray[Any]"
Scalar: TypeAlias = float | complex | bool | str
Real: TypeAlias = "float | Lanes | Varying"
"""This is one real number, perhaps for many lanes or rows at once."""
Number: TypeAlias = "Real | complex"
Numeric: TypeAlias = "Number | Array"
"""This is any value that arithmetic can take."""
Value: TypeAlias = Union[Scalar, "Array", "Table", "Lanes", "Varying", "SpecFunction", "Parts", None]
"""None is an empty cell, or an input that is not given.

A new kind of value is added here. mypy then lists each `match` that must learn of it.
"""
Index: TypeAlias = "int | range | Lanes"
SCALARS = frozenset([float, complex, bool, str])


class NotInLanes(Exception):
    """This cannot be computed for many lanes at once. The caller takes them one at a time."""


class Varying(_HasOperators):
    """This is a number that differs from row to row of a sweep. Operators and numpy's functions work on it."""

    dtype: Any

    def total(self, terms: Sequence[Number], signs: Sequence[str]) -> Number:
        raise NotImplementedError

    def compare(self, sign: str, left: Value, right: Value) -> bool:
        raise NotImplementedError

    def array(self, entries: Sequence[Value]) -> NDArray[Any]:
        """Returns the data of a vector, all of whose entries vary."""
        raise NotImplementedError

    def sum_of(self, entries: Sequence[Number]) -> Number:
        raise NotImplementedError

    def __round__(self) -> int:
        return round(self.pinned().real)

    def pinned(self) -> float | complex:
        """Returns the plain number, for the rows that share it."""
        raise NotImplementedError


class SpecFunction:
    """This is a function that a spec defines with `args`."""

    def call(self, arguments: Sequence[Value]) -> Value:
        raise NotImplementedError


class Parts:
    """This is the run of a used method or kernel, or several of them. Formulas read its values by name."""

    def member(self, name: str) -> Value:
        raise NotImplementedError


class GrowingVector(Parts):
    """This is a vector, or the runs of a `use`, whose later entries a recurrence has yet to compute."""

    def pick(self, indices: Sequence[Index], name: str) -> Value:
        raise NotImplementedError


def first_varying(values: Sequence[Value]) -> Varying | None:
    return next((value for value in values if isinstance(value, Varying)), None)


def _entrywise(
    function: Callable[[Any, Any], Value], swapped: bool = False
) -> Callable[[Array, Numeric], Array]:
    def method(self: Array, other: Numeric) -> Array:
        return as_array(entry_by_entry(function, *((other, self) if swapped else (self, other))))

    return method


class Array:
    """This is a vector or a matrix, with the first index of each axis. An empty cell is NaN, or None in text."""

    __slots__ = ("data", "start")
    __array_ufunc__ = None

    def __init__(self, data: NDArray[Any], start: tuple[int, ...] | None = None) -> None:
        self.data = data
        self.start = start or (1,) * data.ndim

    @classmethod
    def of(cls, entries: Sequence[Value], start: tuple[int, ...] = (1,)) -> Array:
        """Returns a vector of scalars, or a matrix of vectors."""

        kinds = set(map(type, entries))
        if np.ndarray in kinds:
            raise NotInLanes
        if Array in kinds:
            rows = [as_array(entry) for entry in entries]
            if len({row.data.shape for row in rows}) > 1:
                raise fault("the rows of this matrix differ in length", hint="give each row as many entries")
            require_size(len(rows) * rows[0].data.size)
            data = np.stack([row.data for row in rows])
            if is_varying(*rows):
                data = cls.of(data.ravel().tolist()).data.reshape(data.shape)
            return cls(data, start + rows[0].start)
        if not kinds <= SCALARS and (varying := first_varying(entries)) is not None:
            return cls(varying.array(entries), start)
        if str in kinds or kinds == {bool, type(None)}:
            return cls(np.array(entries, dtype=object), start)
        kind = complex if complex in kinds else bool if kinds == {bool} else float
        return cls(np.array([cmath.nan if entry is None else entry for entry in entries], dtype=kind), start)

    def __len__(self) -> int:
        return len(self.data)

    def __repr__(self) -> str:
        return f"Array({self.data.tolist()}, start={self.start})"

    def indices(self, axis: int = 0) -> range:
        return range(self.start[axis], self.start[axis] + self.data.shape[axis])

    def indices_at(self, offsets: Iterable[int]) -> tuple[int, ...]:
        """Returns the indices of the entry that lies at these offsets, which count from 0."""
        return tuple(map(operator.add, self.start, map(int, offsets)))

    def indices_where(self, mask: NDArray[Any]) -> Iterator[tuple[int, ...]]:
        return map(self.indices_at, zip(*mask.nonzero(), strict=True))

    def offsets_of(self, indices: Iterable[int]) -> tuple[int, ...]:
        return tuple(map(operator.sub, indices, self.start))

    def offsets_of_entry(self, place: int) -> tuple[int, ...]:
        """`place` counts the entries row by row, from 0."""
        return tuple(map(int, np.unravel_index(place, self.data.shape)))

    def entries(self) -> Iterator[Scalar | None]:
        """Returns each entry as a Python scalar, row by row, and None for an empty cell."""
        return (None if entry != entry else entry for entry in self.data.ravel().tolist())

    def pick(self, indices: Sequence[Index], name: str) -> Value:
        """Returns one entry, or lanes of entries. With a `range` among the indices it returns a slice."""
        is_single = len(indices) == self.data.ndim == 1 and not self.data.dtype.hasobject
        if is_single and type(at := indices[0]) is int and 0 <= at - self.start[0] < len(self.data):
            entry: Value = self.data.item(at - self.start[0])
            return entry
        key = tuple(self._offset(index, axis, name) for axis, index in enumerate(indices))
        found = self.data[key]
        if any(not isinstance(part, int | slice) for part in key):
            if any(isinstance(part, slice) for part in key) or len(key) < self.data.ndim or has_gaps(found):
                raise NotInLanes
            lanes: Lanes = found
            return lanes
        if getattr(found, "ndim", 0):
            kept = [1 for index in indices if isinstance(index, range)]
            return Array(found, (*kept, *self.start[len(indices) :]))
        cell: Value = found.item() if hasattr(found, "item") else found
        return cell

    def _offset(self, index: Index, axis: int, name: str) -> Any:
        valid = self.indices(axis)
        if isinstance(index, range):
            if not index:
                return slice(0, 0)
            return slice(self._offset(index[0], axis, name), self._offset(index[-1], axis, name) + 1)
        if not isinstance(index, int):
            whole = index.round()
            if (abs(index - whole) > 1e-9).any() or whole.min() < valid.start or whole.max() >= valid.stop:
                raise NotInLanes
            return whole.astype(int) - valid.start
        if index not in valid:
            extent = f"runs from {valid.start} to {valid.stop - 1}" if valid else "is empty"
            hint = "keep the index within that range" if valid else "give it an entry, or its table a row"
            raise fault(f"there is no entry {index}: {name} {extent}", hint=hint)
        return index - valid.start

    def __neg__(self) -> Array:
        return Array(-self.data, self.start)

    __add__, __radd__ = _entrywise(operator.add), _entrywise(operator.add, swapped=True)
    __sub__, __rsub__ = _entrywise(operator.sub), _entrywise(operator.sub, swapped=True)
    __mul__, __rmul__ = _entrywise(operator.mul), _entrywise(operator.mul, swapped=True)
    __truediv__, __rtruediv__ = _entrywise(operator.truediv), _entrywise(operator.truediv, swapped=True)


@compact
class Table:
    """A table is a set of equally long columns."""

    columns: dict[str, Array]
    file: str = ""
    """This identifies the file that the table was read from, if any. It is never printed."""
    cautions: tuple[Caution, ...] = ()
    """These say what was left out or filled in when the table was read."""

    def __len__(self) -> int:
        return len(next(iter(self.columns.values()), ()))

    def member(self, name: str) -> Array:
        return self.columns[name]


def is_scalar(value: Value) -> TypeIs[Scalar]:
    return type(value) in SCALARS


def is_lanes(value: Value) -> TypeIs[Lanes]:
    """This does not import numpy, without which there can be no lanes."""
    return "numpy" in sys.modules and isinstance(value, sys.modules["numpy"].ndarray)


# The planner has checked the type of every formula, so the following only fail if the engine itself is at fault.


def _mistaken(value: Value, wanted: str) -> NoReturn:
    raise TypeError(f"{wanted} was expected, not {type(value).__name__}")


def as_array(value: Value) -> Array:
    return value if isinstance(value, Array) else _mistaken(value, "an array")


def as_table(value: Value) -> Table:
    return value if isinstance(value, Table) else _mistaken(value, "a table")


def as_float(value: Value) -> float:
    return value if isinstance(value, (float, int)) else _mistaken(value, "one real number")


def as_complex(value: Value) -> float | complex:
    """Returns one number, which may be real."""
    return value if isinstance(value, (float, complex, int)) else _mistaken(value, "one number")


def as_numeric(value: Value) -> Numeric:
    if isinstance(value, (float, Array, complex, Varying, int)) or is_lanes(value):
        return value
    if value is None or isinstance(value, (str, Table, SpecFunction, Parts)):
        _mistaken(value, "a number or an array")
    assert_never(value)


def as_number(value: Value) -> Number:
    number = as_numeric(value)
    return _mistaken(value, "a number") if isinstance(number, Array) else number


def as_real(value: Value) -> Real:
    number = as_number(value)
    if isinstance(number, (float, int)) or not isinstance(number, complex):
        return number
    _mistaken(value, "a real number")


def as_lanes(value: Value) -> Lanes:
    return value if is_lanes(value) else _mistaken(value, "lanes")


def as_text(value: Value) -> str:
    return value if isinstance(value, str) else _mistaken(value, "text")


def absolute(number: Number) -> Real:
    """This is `abs` with a signature which says that lanes give lanes and a number gives a number."""
    return number.__abs__()


def magnitude(value: Value) -> float:
    """Returns the size of a number, or of the largest entry of an array. Lanes have no one size."""
    if isinstance(value, Varying) or is_lanes(value):
        raise NotInLanes
    return float(abs(value.data).max(initial=0) if isinstance(value, Array) else abs(as_complex(value)))


def entries_of(value: Value) -> list[Value]:
    """Returns the entries of an array, or a list of the one value."""
    return list(value.entries()) if isinstance(value, Array) else [value]


def side_by_side(values: Sequence[Value]) -> list[tuple[Value, ...]]:
    """Returns the entries that stand at each position. A single value stands at every position."""
    count = next((value.data.size for value in values if isinstance(value, Array)), 1)
    return list(
        zip(*(each.entries() if isinstance(each, Array) else [each] * count for each in values), strict=False)
    )


def index_at(values: Sequence[Value], position: int) -> tuple[int, ...]:
    """Returns the indices of one position of `side_by_side`. An array that does not count from 1 gives them."""
    arrays = [value for value in values if isinstance(value, Array)]
    if not arrays:
        return ()
    array = next((each for each in arrays if set(each.start) != {1}), arrays[0])
    return array.indices_at(array.offsets_of_entry(position))


def member_of(value: Value, name: str) -> Value:
    """Returns a column of a table, or a value of a used method."""
    return value.member(name) if isinstance(value, (Table, Parts)) else _mistaken(value, "a table or a run")


def picked(value: Value, indices: Sequence[Index], name: str) -> Value:
    """Returns an entry or a slice. `name` is for the message, if there is no such entry."""
    return (value if isinstance(value, GrowingVector) else as_array(value)).pick(indices, name)


def entry_by_entry(function: Callable[..., Value], *operands: Value) -> Value:
    """Applies a numpy function to arrays or lanes. Arrays must have the same shape, and only a scalar is broadcast."""
    if Array not in (kinds := set(map(type, operands))):
        return function(*operands)
    if np.ndarray in kinds:
        raise NotInLanes
    arrays = [operand for operand in operands if isinstance(operand, Array)]
    shape, start = arrays[0].data.shape, None
    for array in reversed(arrays):
        if array.data.shape != shape:
            sizes = " and ".join("×".join(map(str, each.data.shape)) for each in arrays)
            raise fault(
                f"arrays of {sizes} entries cannot be combined entry by entry",
                hint="make them the same size, with a slice such as x[1..n]",
            )
        start = start if array.start == (1,) * len(shape) else array.start
    if is_varying(*operands):
        size = arrays[0].data.size
        columns = (
            each.data.ravel().tolist() if isinstance(each, Array) else [each] * size for each in operands
        )
        return Array(Array.of(list(map(function, *columns))).data.reshape(shape), start)
    result = function(*[operand.data if isinstance(operand, Array) else operand for operand in operands])
    return Array(np.asarray(result), start)


def is_varying(*values: Value) -> bool:
    for value in values:
        if isinstance(value, Array):
            value = value.data.flat[0] if value.data.dtype.hasobject and value.data.size else None
        if isinstance(value, Varying) or (isinstance(value, Table) and is_varying(*value.columns.values())):
            return True
    return False


def has_gaps(data: NDArray[Any]) -> bool:
    return bool(gaps(data).any())


def gaps(data: NDArray[Any]) -> NDArray[Any]:
    """Returns a mask of the empty cells."""

    if is_varying(Array(data)):
        return np.zeros(data.shape, bool)
    return np.asarray(np.equal(data, np.array(None)) if data.dtype == object else data != data)


def is_finite(value: Value) -> bool:
    if isinstance(value, (float, complex)):
        return cmath.isfinite(value)
    if isinstance(value, Array) and value.data.dtype.kind in "fc":
        return bool(np.isfinite(value.data).all())
    return True


def is_complex(value: Value) -> bool:
    if isinstance(value, (float, complex, int, str)):
        return isinstance(value, complex)
    many = value.data if isinstance(value, Array) else value
    return (isinstance(many, Varying) or is_lanes(many)) and many.dtype.kind == "c"


def whole_number(value: Value, what: str, hint: str = "") -> int:
    if type(value) is float and value.is_integer():
        return int(value)
    if isinstance(value, Varying):
        value = value.pinned()
    if not isinstance(value, (float, complex)):
        raise NotInLanes
    if isinstance(value, complex) or not cmath.isfinite(value) or abs(value - round(value)) > 1e-9:
        hint = "round it with round, floor or ceil" + hint
        raise fault(f"{what} must be a whole number, not {value:.10g}", hint=hint)
    return round(value)


def require_size(entries: int) -> None:
    if entries > limits.ARRAY_ENTRIES:
        raise fault(
            f"{float(entries):,.16g} entries are more than the limit of {limits.ARRAY_ENTRIES:,}",
            hint="use a shorter range",
        )
