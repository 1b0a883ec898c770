"""This module checks that the parts of a formula are numbers, are alike, or are as they were declared."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

from calcspec.compact import replace
from calcspec.diagnostics import Label, fault
from calcspec.formula import tree
from calcspec.formula.constants import exact_value, fits_any_dimension
from calcspec.formula.kinds.inference import Kinds, of_range
from calcspec.formula.kinds.terms import Meeting
from calcspec.formula.meaning import PLAIN
from calcspec.formula.tree import Node
from calcspec.formula.types import NUMBER, RANKS, Type, Unknowns
from calcspec.units import DIMENSIONLESS, MIXED, Dimension

LocalTypes = Mapping[str, Type]
_EMPIRICAL = (
    "give the number a unit, as in 250[MPa]; if the formula expects bare numbers in fixed units, "
    "say so with  empirical: {name: unit}"
)


class TypeMatcher:
    def __init__(self) -> None:
        self.unknowns = Unknowns()
        self.has_names: Callable[[Node, int], bool] = lambda base, axis: True
        """This says whether text may index this axis of an array. The planner knows, and asks once for each formula."""
        self.kinds = Kinds(self.terms_of)

    def type_of(self, node: Node, local: LocalTypes) -> Type:
        raise NotImplementedError

    def terms_of(self, call: tree.Call) -> Sequence[Node]:
        """Returns the arguments that pass into the result as they are, such as the values that `min` compares."""
        raise NotImplementedError

    def fresh(self, rank: int = 0) -> Type:
        return Type("number", self.unknowns.fresh(), rank)

    def resolved(self, found: Type) -> Type:
        if isinstance(found.dimension, Dimension):
            return found
        return replace(found, dimension=self.unknowns.resolve(found.dimension))

    def label(self, node: Node, found: Type) -> Label | None:
        return Label(node.span, self.resolved(found).label()) if node.span else None

    def operand(self, node: Node, local: LocalTypes) -> Type:
        """Returns the type of a part that stands alone, where `0` and `inf` fit any dimension."""
        return self.fresh() if fits_any_dimension(node) else self.type_of(node, local)

    def number(self, node: Node, local: LocalTypes, alone: bool = False, mixed: bool = False) -> Type:
        """Only a caller that goes entry by entry may ask for an array of `mixed` units."""
        found = self.fresh() if alone and fits_any_dimension(node) else self.type_of(node, local)
        if not mixed:
            refuse_mixed(node, found)
        if found.kind != "number":
            raise fault(
                f"a number is needed here, not {found.describe()}", node.span, hint=mend_for(node, found)
            )
        return found

    def pure(self, node: Node, local: LocalTypes, what: str, rank: int | None = None) -> Type:
        found = self.number(node, local)
        if not self.unknowns.equate(found.dimension, DIMENSIONLESS):
            raise fault(
                f"{what} must be a pure number, not {self.resolved(found).describe()}",
                self.label(node, found),
                hint="divide it by a quantity of the same kind, or declare the formula `empirical`",
            )
        return found if rank is None else self.ranked(node, found, what, rank)

    def ranked(self, node: Node, found: Type, what: str, *ranks: int) -> Type:
        if found.rank not in ranks:
            wanted = " or ".join(RANKS[rank] for rank in ranks)
            hint = "pick one entry, as in x[1], or take min, max or sum" if 0 in ranks else f"give {wanted}"
            raise fault(f"{what} must be {wanted}, not {RANKS[found.rank]}", node.span, hint=hint)
        return found

    def truth(self, node: Node, local: LocalTypes, single: bool = False) -> Type:
        found = self.type_of(node, local)
        if found.kind != "truth":
            hint = "write a comparison, such as  x > 0"
            raise fault(f"a condition is needed here, not {found.describe()}", node.span, hint=hint)
        return self.ranked(node, found, "this condition", 0) if single else found

    def joint_rank(self, parts: Sequence[tuple[Node, Type]]) -> int:
        ranks = {found.rank for _, found in parts if found.rank}
        if len(ranks) > 1:
            places = (
                Label(node.span, RANKS[found.rank]) for node, found in parts if found.rank and node.span
            )
            hint = "use `@` for a matrix product"
            raise fault("a vector and a matrix cannot be combined entry by entry", *places, hint=hint)
        return ranks.pop() if ranks else 0

    def alike(
        self,
        parts: Sequence[tuple[Node, Type]],
        complaint: str,
        how: Meeting = "choice",
        signs: Sequence[str] = (),
    ) -> Type:
        """Returns the type that all parts share. `complaint` is such as `cannot add {1} to {0}`."""
        first_node, first = parts[0]
        if _are_plain_and_alike(parts):
            return Type("number", first.dimension)
        for node, found in parts:
            refuse_mixed(node, found)
            if found.kind not in ("number", "truth", "text"):
                raise fault(
                    f"a value is needed here, not {found.describe()}", node.span, hint=mend_for(node, found)
                )
            if found.kind != first.kind or not self.unknowns.equate(first.dimension, found.dimension):
                one, other = self.resolved(first), self.resolved(found)
                bare = one.kind == other.kind and DIMENSIONLESS in (one.dimension, other.dimension)
                raise fault(
                    complaint.format(one.describe(), other.describe()),
                    self.label(first_node, one),
                    self.label(node, other),
                    hint=_EMPIRICAL if bare else "look for a missing factor, or a wrong `unit`",
                )
        choices = [found.choices for _, found in parts] if first.choices else [()]
        merged = tuple(dict.fromkeys(sum(choices, ()))) if all(choices) else ()
        meaning, rank = self.kinds.meet(parts, how, signs), self.joint_rank(parts)
        return Type(
            first.kind, first.dimension, rank, meaning, merged, size=matrix_size(parts) if rank else None
        )

    def operands(self, nodes: Sequence[Node], local: LocalTypes) -> list[tuple[Node, Type]]:
        return [(node, self.operand(node, local)) for node in nodes]

    def numbers(
        self, nodes: Sequence[Node], local: LocalTypes, mixed: bool = False
    ) -> list[tuple[Node, Type]]:
        return [(node, self.number(node, local, alone=True, mixed=mixed)) for node in nodes]

    def bind(
        self, loops: Sequence[tree.Loop], local: LocalTypes, continuous: bool = False
    ) -> dict[str, Type]:
        """Returns `local` with the types of the variables of `loops`, which are whole numbers or quantities."""
        inner = dict(local)
        for loop in loops:
            if loop.over_rows:
                self._require_table(loop, inner)
            ends = self.numbers((loop.low, loop.high), inner)
            for node, found in ends:
                self.ranked(node, found, "the end of a range", 0)
                if not continuous:
                    self.pure(node, inner, "the end of a counted range")
            spanned = self.alike(ends, "a range cannot run from {0} to {1}")
            unit = ends[1][1].unit or ends[0][1].unit
            if continuous and not unit and isinstance(loop.high, tree.Product | tree.Sum):
                # A range up to 2*t90 takes the unit of t90, such as days.
                parts = (self.type_of(part, inner) for part in loop.high.operands)
                dimension = self.resolved(spanned).dimension
                measured = (each for each in parts if each.dimension == dimension != DIMENSIONLESS)
                unit = next((each.unit for each in measured if each.unit), None)
            variable = replace(spanned, unit=unit) if continuous else NUMBER
            inner[loop.variable] = replace(variable, meaning=of_range(spanned.meaning, not continuous))
        return inner

    def _require_table(self, loop: tree.Loop, local: LocalTypes) -> None:
        """A range over a vector is refused, since an author would expect its values and not its indices."""
        (named,) = tree.children(loop.high)
        if (found := self.type_of(named, local)).kind != "table":
            end = tree.as_written(named)
            hint = f"write  {loop.variable} in 1..{f'count({end})' if found.rank else end}"
            raise fault(f"`{end}` is not a table, so this range needs two ends", loop.span, hint=hint)

    def shared(self, parts: Sequence[tuple[Node, Type]], entrywise: bool = False) -> Type:
        """Returns the type of a choice among `parts`."""
        first = parts[0][1]
        if first.kind == "table" and all(self._same_columns(first, found) for _, found in parts):
            return first
        found = self.alike(parts, "one branch is {0} and another is {1}")
        for node, part in () if entrywise else parts:
            self.ranked(node, part, "this branch, like the others,", found.rank)
        return found

    def _same_columns(self, one: Type, other: Type) -> bool:
        return (
            other.kind == "table"
            and one.members.keys() == other.members.keys()
            and all(
                column.kind == other.members[name].kind
                and self.unknowns.equate(column.dimension, other.members[name].dimension)
                for name, column in one.members.items()
            )
        )

    def fit(self, node: Node, found: Type, wanted: Type, what: str) -> None:
        """Requires that `node` can be taken as the declared `wanted`."""
        refuse_mixed(node, found)
        bare = wanted.unit is not None and bool(exact_value(node))
        if found.kind != wanted.kind or not self.unknowns.equate(found.dimension, wanted.dimension):
            found, wanted = self.resolved(found), self.resolved(wanted)
            hint = "look for a missing factor, or a wrong `unit`"
            if bare and wanted.unit and node.span:
                hint = f"give the number its unit: {node.span.text}[{wanted.unit.text}]"
            elif found.kind == wanted.kind and found.dimension == DIMENSIONLESS:
                hint = _EMPIRICAL
            elif found.kind != wanted.kind:
                hint = mend_for(node, found)
            message = f"{what} must be {wanted.label()}, but this is {found.describe()}"
            raise fault(message, self.label(node, found), hint=hint)
        self.kinds.declare(node, found, wanted)


def _are_plain_and_alike(parts: Sequence[tuple[Node, Type]]) -> bool:
    """Most sums add single numbers of one known dimension, to which no rule of kinds applies."""
    dimension = parts[0][1].dimension
    for _, found in parts:
        if found.kind != "number" or found.rank or found.meaning is not PLAIN or found.dimension != dimension:
            return False
    return isinstance(dimension, Dimension) and dimension != MIXED


def refuse_mixed(node: Node, found: Type) -> None:
    if found.is_mixed:
        name = node.name if isinstance(node, tree.Name) else "x"
        entry = f"{name}[{', '.join('1' * found.rank)}]"
        raise fault(
            "the entries of this array differ in their units, and one unit is needed here",
            node.span,
            hint=f"pick an entry, as in {entry}; if they should all be alike, look for a missing factor",
        )


def matrix_size(parts: Sequence[tuple[Node, Type]]) -> int | None:
    return next((found.size for _, found in parts if found.rank == 2), None)


def mend_for(node: Node, found: Type) -> str:
    name = node.name if isinstance(node, tree.Name) else "it"
    if found.kind == "function":
        return f"call it: {name}({', '.join(found.members)})"
    if found.members:
        return f"name one of its parts, such as {name}.{next(iter(found.members))}"
    return (
        "turn it into a number with if(condition, a, b)" if found.kind != "number" else "look at the formula"
    )
