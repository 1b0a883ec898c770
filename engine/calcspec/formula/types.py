"""This module defines what is known of a value before it is computed, and solves for unknown dimensions."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import field
from fractions import Fraction
from typing import Literal

from calcspec.compact import compact, replace
from calcspec.formula.meaning import PLAIN, Meaning, meaning_of
from calcspec.units import DIMENSIONLESS, MIXED, Dimension, Unit, default_unit

Kind = Literal["number", "truth", "text", "table", "function", "method"]


@compact
class OpenDimension:
    """This is a dimension with unknowns in it: `known` times each unknown to its power."""

    known: Dimension
    unknowns: tuple[tuple[int, Fraction], ...]


AnyDimension = Dimension | OpenDimension


@compact
class Entries:
    """This is the type of each entry of an array, row by row. None is an entry that the spec writes as 0."""

    shape: tuple[int, ...]
    cells: tuple[Type | None, ...]

    def at(self, position: Sequence[int]) -> Type | None:
        """Positions count from 0. Without axes, the one cell stands at every position."""
        if len(self.shape) == 2:
            return self.cells[position[0] * self.shape[1] + position[1]]
        return self.cells[position[0] if self.shape else 0]


@compact
class Type:
    kind: Kind = "number"
    dimension: AnyDimension = DIMENSIONLESS
    rank: int = 0
    meaning: Meaning = field(default=PLAIN, compare=False)
    choices: tuple[str, ...] = ()
    unit: Unit | None = None
    """This is the declared unit, in which the value is shown."""
    members: Mapping[str, Type] = field(default_factory=dict)
    """These are a table's columns, a used method's values, or a function's arguments."""
    result: Type | None = None
    size: int | None = None
    """This is a matrix's number of rows, where the spec fixes it. A determinant's dimension depends on it."""
    all_zero: bool = False
    """If this is true, nothing has fixed its dimension, as with a column of zeros, so it fits any dimension."""
    entries: Entries | None = field(default=None, compare=False)
    """These are the types of the entries of a small array whose shape the spec fixes. See `mixed_arrays.py`."""

    @classmethod
    def of_unit(cls, unit: Unit, rank: int = 0) -> Type:
        return cls("number", unit.dimension, rank, meaning_of(unit), unit=unit)

    @property
    def flavour(self) -> str:
        """Returns the flavour of the units in which the value may be shown."""
        meaning = self.meaning
        if meaning.level:
            return "" if meaning.level == "difference" else meaning.flavour
        return meaning.flavour if meaning.is_stated or meaning.is_degrees else ""

    @property
    def is_mixed(self) -> bool:
        """Returns whether it is an array whose entries differ in dimension."""
        return self.dimension is MIXED or (self.entries is not None and self.dimension == MIXED)

    def with_rank(self, rank: int) -> Type:
        return self if rank == self.rank else replace(self, rank=rank, entries=None)

    def describe(self) -> str:
        if self.kind != "number":
            words = {"truth": "a condition", "text": "text", "method": "a used method"}
            return words.get(self.kind, f"a {self.kind}")
        return self.dimension.describe() if isinstance(self.dimension, Dimension) else "an unknown"

    def label(self) -> str:
        """Returns the words under an underlined operand, such as `kN/m² (a pressure)`."""
        if (
            self.kind != "number"
            or not isinstance(self.dimension, Dimension)
            or self.dimension in (DIMENSIONLESS, MIXED)
        ):
            return self.describe()
        unit, words = (self.unit or default_unit(self.dimension)).pretty, self.describe()
        return words if unit in words.split() else f"{unit} ({words})"


NUMBER = Type()
TRUTH = Type("truth")
RANKS = ("a single value", "a vector", "a matrix")


class Unknowns:
    """This class solves for dimensions by elimination. Exponents are exact, so this never rounds."""

    def __init__(self) -> None:
        self.count = 0
        self.solved: dict[int, AnyDimension] = {}

    def fresh(self) -> OpenDimension:
        self.count += 1
        return OpenDimension(DIMENSIONLESS, ((self.count, Fraction(1)),))

    def resolve(self, dimension: AnyDimension) -> AnyDimension:
        while isinstance(dimension, OpenDimension) and any(
            key in self.solved for key, _ in dimension.unknowns
        ):
            result: AnyDimension = dimension.known
            for key, exponent in dimension.unknowns:
                factor = self.solved.get(key, OpenDimension(DIMENSIONLESS, ((key, Fraction(1)),)))
                result = multiply(result, raised(factor, exponent))
            dimension = result
        return dimension

    def equate(self, left: AnyDimension, right: AnyDimension) -> bool:
        """Returns whether the two dimensions can be equal. If they can, they are treated as equal from now on."""
        if isinstance(left, Dimension) and isinstance(right, Dimension):
            return left is right or left == right
        ratio = self.resolve(multiply(left, raised(right, -1)))
        if isinstance(ratio, Dimension):
            return ratio == DIMENSIONLESS
        *others, (key, exponent) = ratio.unknowns
        self.solved[key] = raised(
            OpenDimension(ratio.known, tuple(others)) if others else ratio.known, -1 / exponent
        )
        return True

    def settled(self, found: Type) -> Type:
        """Returns `found` with no unknowns left. An unknown that nothing has fixed becomes a pure number."""
        if found.kind in ("table", "function"):
            members = {name: self.settled(member) for name, member in found.members.items()}
            return replace(found, members=members, result=found.result and self.settled(found.result))
        if found.is_mixed and found.entries:
            cells = (each and self.settled(each) for each in found.entries.cells)
            entries = Entries(
                found.entries.shape, tuple(None if each and each.all_zero else each for each in cells)
            )
            return replace(found, entries=entries)
        if isinstance(found.dimension, Dimension):
            return found
        found = replace(found, all_zero=isinstance(self.resolve(found.dimension), OpenDimension))
        while isinstance(dimension := self.resolve(found.dimension), OpenDimension):
            self.solved[dimension.unknowns[-1][0]] = DIMENSIONLESS
        return replace(found, dimension=dimension)


def multiply(left: AnyDimension, right: AnyDimension) -> AnyDimension:
    if isinstance(left, Dimension) and isinstance(right, Dimension):
        return left * right
    known, exponents = DIMENSIONLESS, dict[int, Fraction]()
    for factor in (left, right):
        known = known * (factor.known if isinstance(factor, OpenDimension) else factor)
        for key, exponent in factor.unknowns if isinstance(factor, OpenDimension) else ():
            exponents[key] = exponents.get(key, 0) + exponent
    unknowns = tuple(sorted(item for item in exponents.items() if item[1]))
    return OpenDimension(known, unknowns) if unknowns else known


def raised(base: AnyDimension, exponent: Fraction | int) -> AnyDimension:
    if isinstance(base, Dimension):
        return base**exponent
    if not exponent:
        return DIMENSIONLESS
    return OpenDimension(base.known**exponent, tuple((key, power * exponent) for key, power in base.unknowns))
