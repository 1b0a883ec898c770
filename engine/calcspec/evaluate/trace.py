"""This module defines the trace, which records what a calculation did. Every view is drawn from it.

A *path* names a value from the top of the calculation: `Ku`, `layers.d`, `side.k` inside a `use`, and
`bases[2].Q` inside one with `for`. Values are in SI.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import field
from functools import cached_property
from typing import TYPE_CHECKING, Literal

from calcspec.cautions import Caution
from calcspec.compact import NamedTuple, mutable
from calcspec.evaluate.fingerprint import fingerprint
from calcspec.evaluate.observations import Notes, Origin, Point, Root, TracedExhibit
from calcspec.evaluate.row_labels import failing_places, joined_names, label_at, names_along, names_at
from calcspec.evaluate.scope import Scope
from calcspec.exhibits import Drawing
from calcspec.formula.evaluator import NO_LOCALS, Accuracy, Locals, Truncation
from calcspec.formula.tree import Loop, Name, Node
from calcspec.formula.types import Type
from calcspec.formula.values import Array, Table, Value
from calcspec.plan.model import KernelPlan, Plan
from calcspec.prose import NO_PROSE, Prose
from calcspec.spec.model import Claim, Display, Equation, Supplied, Use
from calcspec.units import PURE, Unit

if TYPE_CHECKING:
    from calcspec.kernels.interface import Solution

Overall = Literal["OK", "NG", "incomplete", "none"]


@mutable
class Entry:
    """This is one value of a run. If it is a function, `Run.value` calls it."""

    path: str
    name: str
    """This is its name within `run`."""
    run: Run | KernelRun
    origin: Origin
    value: Value
    type: Type
    display: Display
    operands: tuple[str, ...] = ()
    """These are the paths of the values that it read, in order."""
    equation: Equation | None = None
    """This is the value's equation. A default that is a formula has one, and so has an overridable value that was given."""
    branches: tuple[int, ...] = ()
    """This says which of the equation's branches were taken. A vector or a function may take several, or none."""
    root: Root | None = None
    truncations: Mapping[Node, Truncation] = field(default_factory=dict)
    """This says where each infinite sum was cut off."""
    accuracies: Mapping[Node, Accuracy] = field(default_factory=dict)
    """This holds the accuracy of each integral, and of each search over a continuous range."""
    formula: Node | None = None
    """For a passed input, this is the formula under `with`, in the names of `run.parent` and `run.local`."""
    source: Prose = NO_PROSE
    """For a given input, this is the source that the case states."""

    @property
    def unit(self) -> Unit:
        return (self.type.result or self.type).unit or PURE

    @property
    def run_of_formula(self) -> Run:
        """Returns the run whose names its formula uses. For a passed input, that is the caller."""
        run = self.run.parent if self.origin == "passed" else self.run
        assert isinstance(run, Run)
        return run

    def row_names(self, axis: int = 0) -> list[str]:
        """Returns the name of each entry along one axis of an array, or of each row of a table.

        It is empty if they have no names.
        """
        if not isinstance(self.run, Run):
            return []
        keys, array = self.run.plan.row_keys, self.value
        if isinstance(array, Table):
            key, array = keys.of_table(self.name), next(iter(array.columns.values()), None)
        else:
            key = keys.at(Name(self.name), axis)
        return (
            names_along(self.run.scope, key, array.indices(axis)) if isinstance(array, Array) and key else []
        )


class Raised(NamedTuple):
    """This is a caution, and the run in whose names it speaks."""

    caution: Caution
    run: Run | KernelRun
    verdict: Verdict | None = None
    """For one of the spec's own `warnings`, this is the claim that fails."""

    @property
    def paths(self) -> tuple[str, ...]:
        return tuple(self.run.path + name for name in self.caution.names)


@mutable
class Verdict:
    """This is a requirement, a check or a limit. `ok` is None if it does not apply, or if it `awaits` an input."""

    path: str
    claim: Claim
    run: Run
    ok: bool | None
    points: tuple[Point, ...] = ()
    """A claim without `for` has one point. Over a continuous range, only the worst point is kept."""
    worst: Point | None = None
    operands: tuple[str, ...] = ()
    doubts: tuple[Raised, ...] = ()
    """These are the doubts that it rests on, directly or through other values."""
    awaits: tuple[str, ...] = ()
    """These are the paths of the missing inputs that kept it from being made, or from being made at every point."""
    accuracies: Mapping[Node, Accuracy] = field(default_factory=dict)
    """This holds the accuracy of its own search, under its first continuous range, and of those in its formula."""

    @property
    def is_bounded(self) -> bool | None:
        """Returns whether its continuous ranges were bounded and not only sampled, or None if no range was searched."""
        found = [each.is_bounded for node, each in self.accuracies.items() if isinstance(node, Loop)]
        return all(found) if found else None

    @property
    def ratio(self) -> float | None:
        return self.worst.ratio if self.worst else None

    def label(self, point: Point) -> str:
        """Returns the names of the point, such as `C2` or `C2, LC1`. It is empty if no index of the point has a name."""
        return label_at(self.run.scope, self.claim, point)

    @cached_property
    def failing(self) -> list[str]:
        """Returns each counted point and each entry at which it fails: by name, or else as `i = 2` or `2`."""
        return failing_places(self.run.scope, self.claim, self.points)


@mutable
class KernelRun:
    plan: KernelPlan
    path: str
    parent: Run
    local: Locals
    solution: Solution
    entries: dict[str, Entry] = field(default_factory=dict)
    """These are the inputs (passed or default) and the outputs (kernel)."""


@mutable
class Run:
    """This is one method, evaluated once. `path` is empty at the top, and otherwise ends in a dot."""

    plan: Plan
    path: str
    parent: Run | None
    local: Locals
    """These are the loop variables of the `use` that made this run."""
    scope: Scope
    entries: dict[str, Entry] = field(default_factory=dict)
    """These are the inputs that have a value, and then the evaluated equations in the plan's order.

    A table's columns (`t.x`) follow it, or stand before it if each is computed. A `use` with `for` has the values
    that it gathers.
    """
    uses: dict[str, tuple[Run | KernelRun, ...]] = field(default_factory=dict)
    """This holds each evaluated `use`, with one run for each point of its `for`."""
    verdicts: list[Verdict] = field(default_factory=list)
    exhibits: list[TracedExhibit] = field(default_factory=list)
    absent: frozenset[int] = frozenset()
    """These are the sections whose `when` does not hold."""
    warnings: list[Verdict] = field(default_factory=list)
    """These are the claims under the spec's `warnings` that fail."""
    prose: Notes | None = None
    """This is what was read to fill in its prose, and the cautions about values that could not be computed."""
    rows_read: Mapping[str, frozenset[int]] = field(default_factory=dict)
    """For each key, this holds the indices of the rows that were read by name."""

    @property
    def label(self) -> str:
        """Returns the names of the rows of one run of a `use` with `for`. It is empty if no index has a name."""
        names = names_of_run(self)
        return joined_names(names, self.local) if names else ""

    def value(self, node: Node, local: Locals = NO_LOCALS) -> Value:
        """Computes any formula in this method's names. Raises CalcError."""
        return self.scope.answer(node, local)

    @property
    def opening_figure(self) -> TracedExhibit | None:
        """Returns the first sketch or image, which shows the structure before any formula."""
        return next((shown for shown in self.exhibits if shown.exhibit.is_picture), None)

    def family(self) -> Iterator[Run | KernelRun]:
        """Gives this run and all the runs below it."""
        yield self
        for runs in self.uses.values():
            for run in runs:
                yield from run.family() if isinstance(run, Run) else (run,)


class Recomputed(NamedTuple):
    """sympy computed `steps` of the `total` again. They differ most at `path`, by the share `worst`."""

    steps: int
    total: int
    worst: float
    path: str


@mutable
class Trace:
    top: Run
    supplied: Mapping[str, Supplied]
    entries: dict[str, Entry]
    """This holds every value by its path, each after those that it read unless they form a loop."""
    verdicts: list[Verdict]
    """These are the verdicts of all the runs."""
    cautions: list[Raised] = field(default_factory=list)
    in_doubt: set[str] = field(default_factory=set)
    """These are the paths of the values that rest on a doubt."""
    files: frozenset[str] = frozenset()
    """This is the `Table.file` of each table that was read."""
    not_made: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """These are the inputs that each check or limit waits on, by its path. A used method that was left out is one entry."""
    asked: frozenset[str] = frozenset()
    """These are the inputs and overridable values that the branches taken have looked for, whether given or not."""
    unused: tuple[str, ...] = ()
    """These are the inputs that the case gives, and that nothing reads."""
    case_figures: Mapping[str, Drawing] = field(default_factory=dict)
    """These are the images that the case shows, by name. They change no value."""
    recomputed: Recomputed | None = None

    @property
    def plan(self) -> Plan:
        return self.top.plan

    @cached_property
    def runs(self) -> dict[str, Run]:
        """Returns every run of a method, by its path."""
        return {run.path: run for run in self.top.family() if isinstance(run, Run)}

    def run_of(self, path: str) -> Run:
        """Returns the innermost run of a method within which this path lies."""
        return next(self.runs[path[:end]] for end in range(len(path), -1, -1) if path[:end] in self.runs)

    @property
    def ok(self) -> bool:
        """A trace is OK if no check is NG and no limit is exceeded."""
        return all(verdict.ok is not False for verdict in self.verdicts)

    @property
    def verdict(self) -> Overall:
        if not self.ok:
            return "NG"
        if self.not_made or self.doubted:
            return "incomplete"
        return "OK" if any(each.ok for each in self.claims("checks")) else "none"

    @property
    def doubted(self) -> list[Verdict]:
        """Returns the checks and limits that rest on a doubt."""
        return [each for each in self.verdicts if each.doubts and each.claim.kind != "requires"]

    @property
    def awaited(self) -> dict[tuple[str, ...], list[str]]:
        """Returns the paths of `not_made`, grouped by the inputs that they wait on."""
        groups: dict[tuple[str, ...], list[str]] = {}
        for path, inputs in self.not_made.items():
            groups.setdefault(inputs, []).append(path)
        return groups

    @property
    def not_covered(self) -> list[Prose]:
        """Returns what the method leaves to the engineer, with what is left by the methods whose checks it takes over."""
        runs = filter(_speaks_for_itself, self.runs.values())
        return list(dict.fromkeys(each for run in runs for each in _left_uncovered(run)))

    @property
    def results(self) -> list[Entry]:
        """Returns the declared results that this case has; if none are declared, the values that nothing reads."""
        if self.plan.spec.results is not None:
            names = (getattr(node, "name", "") for node in self.plan.spec.results)
            return [self.entries[name] for name in names if name in self.entries]
        read = {operand for entry in self.entries.values() for operand in entry.operands}
        return [
            entry
            for entry in self.top.entries.values()
            if entry.origin == "computed" and entry.path not in read
        ]

    def claims(self, kind: str) -> list[Verdict]:
        return [verdict for verdict in self.verdicts if verdict.claim.kind == kind]

    @property
    def warnings(self) -> list[Raised]:
        """Returns the cautions that belong on the first page."""
        return [each for each in self.cautions if each.caution.level != "note"]

    @cached_property
    def fingerprint(self) -> str:

        return fingerprint(self.plan, self.supplied, self.files)


def use_name(run: Run | KernelRun) -> str:
    """Returns the name of the equation whose `use` made this run."""
    assert run.parent
    return run.path[len(run.parent.path) : -1].partition("[")[0]


def use_of(run: Run | KernelRun) -> Use:
    assert run.parent
    use = run.parent.plan.spec.equations[use_name(run)].use
    assert use
    return use


def names_of_run(run: Run | KernelRun) -> dict[str, str]:
    """Returns the name of the row that each variable of the `use` stands at, for those that have one."""
    if run.parent is None or not run.local:
        return {}
    plan = run.parent.plan
    equation = plan.spec.equations[use_name(run)]
    return names_at(run.parent.scope, plan.row_keys.of_equation(equation), run.local)


def _left_uncovered(run: Run) -> list[Prose]:
    made = {each.claim.name for each in run.verdicts if each.claim.kind == "checks" and each.ok is not None}
    entries = zip(run.plan.spec.not_covered, run.plan.spec.covered_by, strict=True)
    return [prose for prose, check in entries if check not in made]


def _speaks_for_itself(run: Run) -> bool:
    """Returns whether the run's own `not_covered` is reported.

    A method that is used only for its values is covered by its caller's list.
    """
    return run.parent is None or any(each.claim.kind == "checks" for each in run.verdicts)
