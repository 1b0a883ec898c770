"""This module defines a spec and a case as they were written, validated and frozen."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import field
from pathlib import Path
from typing import Literal

from calcspec.cautions import Caution
from calcspec.compact import NamedTuple, frozen
from calcspec.diagnostics import Source, Span
from calcspec.exhibits import Image
from calcspec.formula.names import free_names
from calcspec.formula.tree import Loop, Node, Sum, ungrouped
from calcspec.formula.values import Value
from calcspec.prose import NO_PROSE, Prose
from calcspec.spec.nodes import Item
from calcspec.spec.nodes import Mapping as WrittenMapping
from calcspec.units import PURE, Unit
from calcspec.units.systems import System

InputKind = Literal["number", "integer", "boolean", "text", "table"]
Tier = Literal["body", "appendix", "listing"]
"""This says where a report shows a step. The listings are printed only in full detail, and on the review page."""
ClaimKind = Literal["requires", "checks", "limits", "warnings", "identities"]


class Display(NamedTuple):
    symbol: str = ""
    about: Prose = NO_PROSE
    ref: Prose = NO_PROSE
    erratum: Prose = NO_PROSE
    digits: int | None = None
    decimals: int | None = None


NO_DISPLAY = Display()
_NO_NAMES: frozenset[str] = frozenset()


class Bound(NamedTuple):
    """The value must be `sign` (such as `>=`) the SI `value`, which was written as `text`."""

    sign: str
    value: float
    text: str


@frozen
class Input:
    name: str
    span: Span | None = None
    kind: InputKind = "number"
    rank: int = 0
    unit: Unit = PURE
    default: Value = None
    bounds: tuple[Bound, ...] = ()
    choices: Mapping[str, Prose] = field(default_factory=dict)
    """This holds each allowed word, or number, with its label."""
    columns: Mapping[str, Input] = field(default_factory=dict)
    optional: bool = False
    display: Display = NO_DISPLAY
    if_omitted: Prose = NO_PROSE
    """This is what it means to leave this out, where that is a statement and not a gap in the case."""
    key: str = ""
    """This is the column of a table that holds the names of its rows."""
    one_of: str = ""
    """This is the table that has a row whose name is this input's value."""
    group: Prose = NO_PROSE
    """This is the heading in a form that begins with this input."""
    log_options: WrittenMapping | None = None
    """This is what a case writes beside the name of a boring log. Only the copy that goes to the file's reader has it."""

    @property
    def must_be_given(self) -> bool:
        return self.default is None and not self.optional

    @property
    def is_number(self) -> bool:
        return self.kind in ("number", "integer") and not self.rank


@frozen
class Branch:
    """With `left`, this is the equation `left = formula`, in which an `Unknown` stands for the key."""

    formula: Node
    left: Node | None = None
    when: Node | None = None
    display: Display = NO_DISPLAY
    solutions: tuple[Node, ...] = ()
    """This is the equation rearranged, once it is planned."""
    complete: bool = False
    """This says whether `solutions` are all the real roots that there can be."""
    unit: Unit = PURE
    """This is the unit of the equation's sides, once it is planned."""
    is_guard: bool = False
    """A guard only keeps the arithmetic safe, so a report mentions it only when it is taken."""

    @property
    def sides(self) -> tuple[Node, ...]:
        return (self.left, self.formula) if self.left else (self.formula,)

    @property
    def terms(self) -> list[Node]:
        """Returns the terms that are added or subtracted on either side. The largest sets the scale of the residual."""
        sides = map(ungrouped, self.sides)
        return [term for side in sides for term in (side.operands if isinstance(side, Sum) else [side])]

    def nodes(self) -> tuple[Node, ...]:
        if self.when is None and self.left is None:
            return (self.formula,)
        return tuple(filter(None, (self.when, self.left, self.formula)))


@frozen
class Use:
    target: str
    span: Span | None
    bindings: Mapping[str, Node]
    keys: Mapping[str, Span | None]
    """This says where each input is named."""
    report: str = ""
    with_checks: bool = True
    force_unit: Unit | None = None


@frozen
class Equation:
    """An equation has `branches`, or a `use`, or is a table whose `columns` are equations named `table.column`."""

    name: str
    span: Span | None
    section: int
    display: Display = NO_DISPLAY
    unit: Unit | None = None
    branches: tuple[Branch, ...] = ()
    loops: tuple[Loop, ...] = ()
    arguments: Mapping[str, Unit] = field(default_factory=dict)
    empirical: Mapping[str, Unit] | None = None
    between: tuple[Node, ...] = ()
    guess: Node | None = None
    use: Use | None = None
    columns: tuple[str, ...] = ()
    override: Input | None = None
    """This declares the value that a case may give in place of the formula."""
    is_default: bool = False
    """This says that it was declared as an input, whose default is this formula."""
    has_gaps: bool = False
    """If this is true, an entry to which no branch applies is empty."""
    tier: Tier | None = None
    """This says where its author wants it in the report."""
    key: str = ""
    """This is the column of a table that holds the names of its rows."""

    @property
    def has_start(self) -> bool:
        return bool(self.between or self.guess)

    @property
    def bound(self) -> frozenset[str]:
        if not self.arguments and not self.loops:
            return _NO_NAMES
        return frozenset([*self.arguments, *(loop.variable for loop in self.loops)])

    def locals_at(self, indices: Sequence[int]) -> dict[str, Value]:
        """Returns the values of its loops' variables at one entry."""
        return {loop.variable: float(index) for loop, index in zip(self.loops, indices, strict=False)}

    def first_branch(self, holds: Callable[[Node], object]) -> Branch | None:
        """Returns the first branch that has no condition, or whose condition `holds`."""
        return next((each for each in self.branches if each.when is None or holds(each.when)), None)

    def nodes(self) -> list[Node]:
        """Returns every formula but those of the loops, which see fewer local names."""
        found: list[Node] = []
        for branch in self.branches:
            found += branch.nodes()
        found += self.between
        if self.guess:
            found.append(self.guess)
        if self.use:
            found += self.use.bindings.values()
        return found


@frozen
class Claim:
    kind: ClaimKind
    name: str
    span: Span | None
    that: Node
    display: Display = NO_DISPLAY
    loops: tuple[Loop, ...] = ()
    when: Node | None = None
    at: Mapping[str, Node] = field(default_factory=dict)
    continuous: frozenset[str] = frozenset()
    """These are the loop variables that take any value in their range, once it is planned."""
    doubts: tuple[str, ...] = ()
    """For a warning, these are the values that are in doubt when it is raised."""
    message: Prose = NO_PROSE
    """This is what is said when it fails."""
    is_numerical: bool = False
    """For an identity, this says that no proof is sought."""
    place: Prose = NO_PROSE
    """This names the case and the place at which the claim is at its worst, in the spec's own words."""

    @property
    def applies_by_point(self) -> bool:
        """Returns whether its `when` reads a variable of its ranges, and so must be asked at each point."""
        read = {each.name for each in free_names(self.when)} if self.when and self.loops else set()
        return any(loop.variable in read for loop in self.loops)


@frozen
class Shown:
    """This is a column of a table, or one coordinate of a figure's curve. Its label is `display.about`."""

    formula: Node
    display: Display = NO_DISPLAY
    unit: Unit | None = None
    when: Node | None = None
    style: str = ""
    names: Node | None = None
    """This is a vector of labels for a curve's points."""


@frozen
class SketchPart:
    """This is a shape of a sketch, whose `kind` is in `shape_kinds`. Without one it is a group of `parts`."""

    kind: str
    span: Span | None
    points: tuple[tuple[Node, Node], ...] = ()
    loops: tuple[Loop, ...] = ()
    when: Node | None = None
    label: Prose = NO_PROSE
    values: tuple[Shown, ...] = ()
    fill: Node | None = None
    style: str = ""
    side: str = ""
    radius: Node | None = None
    angles: tuple[Node, ...] = ()
    count: Node | None = None
    spacing: Node | None = None
    parts: tuple[SketchPart, ...] = ()
    unit: Unit | None = None
    """This is the unit of a dimension without a value, once it is planned."""

    def nodes(self) -> Iterator[Node]:
        yield from filter(None, (*self.loops, self.when, self.fill, self.radius, self.count, self.spacing))
        yield from (*self.angles, *(node for point in self.points for node in point))
        yield from (shown.formula for shown in self.values)
        yield from (node for part in self.parts for node in part.nodes())


@frozen
class Exhibit:
    """This is a table of `show`, a plot of `x` and `y`, a kernel's `drawing`, a `sketch`, an `image`, or `panels`."""

    name: str
    span: Span | None
    title: Prose
    show: tuple[Shown, ...] = ()
    x: tuple[Shown, ...] = ()
    y: tuple[Shown, ...] = ()
    loops: tuple[Loop, ...] = ()
    vary: tuple[Loop, ...] = ()
    points: int | None = None
    when: Node | None = None
    log: str = ""
    reverse: str = ""
    labels: tuple[Prose, Prose] = (NO_PROSE, NO_PROSE)
    drawing: str = ""
    continuous: frozenset[str] = frozenset()
    unit: Unit | None = None
    """This is the unit of the loop's variable, once it is planned."""
    at: Mapping[str, Node] = field(default_factory=dict)
    """These are the names that are held while `vary` runs."""
    style: str = ""
    equal: bool = False
    contours: tuple[Shown, ...] = ()
    """This is the value that is drawn as filled contours. There is at most one."""
    levels: tuple[Node, ...] = ()
    sketch: tuple[SketchPart, ...] = ()
    """A sketch stands alone, or is drawn over a plot."""
    drawn_in: Unit | None = None
    """This is the unit of a sketch's bare numbers. Once it is planned, it is also that of a dimension without a value."""
    image: Image | None = None
    panels: tuple[Exhibit, ...] = ()
    shares_y: bool = False

    @property
    def columns(self) -> tuple[Shown, ...]:
        return (*self.show, *self.x, *self.y, *self.contours)

    @property
    def is_picture(self) -> bool:
        """Returns whether it shows the structure, as a sketch or an image does, and not only results."""
        is_sketch = bool(self.sketch) and not self.columns
        return is_sketch or self.image is not None or any(each.is_picture for each in self.panels)

    def nodes(self) -> Iterator[Node]:
        """Returns the formulas of what it shows."""
        yield from (shown.formula for shown in self.columns)
        yield from (node for part in self.sketch for node in part.nodes())
        yield from (node for panel in self.panels for node in panel.nodes())


@frozen
class Section:
    title: Prose = NO_PROSE
    text: Prose = NO_PROSE
    when: Node | None = None
    exhibits: tuple[Exhibit, ...] = ()


class GivenInput(NamedTuple):
    """This is an input as it was written, and where its name stands."""

    item: Item
    span: Span | None = None
    folder: Path | None = None
    """This is the folder of the case or the spec that gives it. It is None if the user has given it directly."""


class Supplied(NamedTuple):
    """This is an input's value in SI, and where the case says that it came from."""

    value: Value
    source: Prose = NO_PROSE
    span: Span | None = None
    cautions: tuple[Caution, ...] = ()
    """This is what was passed over or guessed in reading it."""


@frozen
class Example:
    name: str
    span: Span | None
    inputs: Mapping[str, GivenInput]
    expect: tuple[tuple[Node, Item], ...]
    tolerance: float | None = None
    source: Prose = NO_PROSE
    about: Prose = NO_PROSE


@frozen
class Spec:
    name: str
    source: Source
    title: Prose
    about: Prose
    sources: Mapping[str, Prose]
    inputs: Mapping[str, Input]
    equations: Mapping[str, Equation]
    sections: tuple[Section, ...]
    results: tuple[Node, ...] | None
    claims: tuple[Claim, ...]
    examples: Mapping[str, Example]
    broken: frozenset[str] = frozenset()
    """These are the names whose own faults have been reported."""
    labels: Mapping[str, Prose] = field(default_factory=dict)
    """This says how the words in its formulas and tables are printed."""
    images: Mapping[str, Image] = field(default_factory=dict, kw_only=True)
    """These are the files that its figures show, by their path from the first spec's folder."""
    not_covered: tuple[Prose, ...] = ()
    """This is what an engineer must check elsewhere."""
    covered_by: tuple[str, ...] = ()
    """For each entry of `not_covered`, this names the optional check that covers it once it is made, or is empty."""
    units: System | None = None
    """This is the system in which its results are shown, unless they declare a unit."""

    def claims_of(self, kind: ClaimKind) -> list[Claim]:
        return [claim for claim in self.claims if claim.kind == kind]

    def condition_of(self, section: int) -> Node | None:
        """Returns the section's `when`. An input's default formula lies in no section."""
        return self.sections[section].when if section >= 0 else None

    def settable(self) -> dict[str, Input]:
        """Returns all that a case may give: the inputs and the overridable equations."""
        overrides = {name: each.override for name, each in self.equations.items() if each.override}
        return {**self.inputs, **overrides}

    def input_groups(self, lang: str) -> dict[str, str]:
        """Returns the `group` of each input, in the order in which they are written."""
        formulas = [each.override for each in self.equations.values() if each.override and each.is_default]
        groups, group = {}, ""
        for each in sorted(
            [*self.inputs.values(), *formulas], key=lambda each: each.span.start if each.span else 0
        ):
            groups[each.name] = group = each.group.text(lang) or group
        return groups

    def owner(self, name: str) -> str:
        """Returns the input or equation that a dotted name belongs to."""
        if "." not in name:
            return name
        root, _, rest = name.partition(".")
        column = f"{root}.{rest.partition('.')[0]}"
        return column if rest and column in self.equations else root


class CaseFigure(NamedTuple):
    """This is an image that a case shows. `path` leads from the case's folder."""

    title: Prose
    path: str
    span: Span | None


@frozen
class Case:
    method: str
    method_span: Span | None
    inputs: Mapping[str, GivenInput]
    project: Mapping[str, Prose]
    figures: Mapping[str, CaseFigure] = field(default_factory=dict)
    units: System | None = None
