"""This module holds what a sweep keeps of each row: the wanted values, and the verdict of each check and limit."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from calcspec.diagnostics import CalcError, Faults, Source, Span, fault
from calcspec.evaluate.awaited_inputs import awaited_in
from calcspec.evaluate.doubts import is_plain
from calcspec.evaluate.failures import Unavailable
from calcspec.evaluate.observations import Judgement, severity
from calcspec.evaluate.scope import Scope
from calcspec.evaluate.tracing import trace_of
from calcspec.evaluate.uses.kernel_calls import KernelCall
from calcspec.evaluate.uses.runs import Runs
from calcspec.evaluate.warnings import caution_in_words
from calcspec.formula import tree
from calcspec.formula.checker import Checker
from calcspec.formula.evaluator import NO_LOCALS
from calcspec.formula.interpreter import rescaled
from calcspec.formula.parser import parse_formula
from calcspec.formula.types import Type
from calcspec.formula.values import Value
from calcspec.plan.declarations import shown_type
from calcspec.plan.model import Plan
from calcspec.spec.model import Claim, Supplied
from calcspec.units import PURE, Unit

NOT_MADE, NG, OK = -1, 0, 1
OVERALL = ("OK", "NG", "incomplete", "none", "ERROR")


class Wanted(NamedTuple):
    name: str
    formula: tree.Node
    type: Type

    @property
    def unit(self) -> Unit:
        return self.type.unit or PURE

    @property
    def is_number(self) -> bool:
        return self.type.kind == "number" and not self.type.rank


class Judged(NamedTuple):
    """This is a check or a limit. In a `use` with `for`, the worst of the runs stands for all."""

    path: str
    claim: Claim


def wanted_values(plan: Plan, texts: Sequence[str] | None) -> list[Wanted]:
    """Reads the wanted names or formulas. The default is the spec's results or, if it lists none, all that it computes."""
    if texts is None:
        goals = (Wanted(name, tree.Name(name), plan.type_of(name)) for name in plan.goals)
        return [each for each in goals if each.type.kind in ("number", "truth", "text")]
    faults, found = Faults(), []
    for text in dict.fromkeys(texts):
        with faults.gather():
            found.append(_wanted(plan, Source("results", text)))
    faults.raise_any()
    return found


def _wanted(plan: Plan, source: Source) -> Wanted:
    functions = {name for name, equation in plan.spec.equations.items() if equation.arguments}
    node = parse_formula(source.text, lambda start, end: Span(source, start, end), functions)
    checker = Checker(plan.types)
    found = shown_type(checker, checker.type_of(node, {}))
    if found.kind not in ("number", "truth", "text"):
        part = next(iter(found.members), "x")
        mend = f"{source.text}(…)" if found.kind == "function" else f"{source.text}.{part}"
        raise fault(f"a sweep cannot give {found.describe()}", source.whole(), hint=f"ask for {mend}")
    return Wanted(source.text, node, found)


def judged_claims(plan: Plan, path: str = "") -> Iterator[Judged]:
    yield from (
        Judged(path + each.name, each) for each in plan.spec.claims if each.kind in ("checks", "limits")
    )
    for name, used in plan.uses.items():
        if isinstance(used, Plan):
            yield from judged_claims(used, f"{path}{name}.")


@dataclass(frozen=True)
class Reservations:
    """This is what keeps a row from being a plain OK, besides the checks that fail."""

    warnings: str = ""
    not_made: tuple[tuple[str, tuple[str, ...]], ...] = ()
    """These are the checks and limits that were not made, each with the inputs that it waits on."""
    is_doubted: bool = False


OutputCell: TypeAlias = "Value | Reservations"


@dataclass(frozen=True)
class Outputs:
    """A row's *cells* are its values in their units, then each claim's verdict and ratio, then its reservations."""

    wanted: Sequence[Wanted]
    claims: Sequence[Judged]

    @classmethod
    def of(cls, plan: Plan, texts: Sequence[str] | None) -> Outputs:
        return cls(wanted_values(plan, texts), list(judged_claims(plan)))

    def blank(self) -> list[OutputCell]:
        values = [math.nan if each.is_number else None for each in self.wanted]
        return [*values, *(NOT_MADE, math.nan) * len(self.claims), None]

    def cells(self, scope: Scope, supplied: Mapping[str, Supplied]) -> list[OutputCell]:
        """Returns the cells of a completed run."""
        made: dict[tuple[str, str], list[Judgement]] = {}
        needs_trace = False
        for path, run in _runs(scope, ""):
            if isinstance(run, KernelCall):
                needs_trace |= bool(run.solution.warnings)
                continue
            needs_trace = needs_trace or bool(awaited_in(run)) or not is_plain(run, supplied)
            for each in run.findings.judgements:
                made.setdefault((each.claim.kind, path + each.claim.name), []).append(each)
        cells = [_value(scope, each) for each in self.wanted]
        for path, claim in self.claims:
            points = [point for each in made.get((claim.kind, path), ()) for point in each.points]
            worst = points[0] if len(points) == 1 else max(points, key=severity, default=None)
            cells += (
                [worst.ok, math.nan if worst.ratio is None else worst.ratio]
                if worst
                else [NOT_MADE, math.nan]
            )
        return [*cells, _reservations(scope, supplied) if needs_trace else None]


def _reservations(scope: Scope, supplied: Mapping[str, Supplied]) -> Reservations:
    trace = trace_of(scope, supplied)
    # The numbers of a spec's own warning are left out, since many rows may share one recording.
    texts = (caution_in_words(each._replace(verdict=None)) for each in trace.warnings)
    return Reservations("; ".join(dict.fromkeys(texts)), tuple(trace.not_made.items()), bool(trace.doubted))


def _runs(value: Value, path: str) -> Iterator[tuple[str, Scope | KernelCall]]:
    if isinstance(value, Runs):
        for part in value.parts:
            yield from _runs(part, path)
    elif isinstance(value, Scope | KernelCall):
        yield path, value
    if isinstance(value, Scope):
        for name in value.plan.uses:
            yield from _runs(value.values.get(name), f"{path}{name}.")


def _value(scope: Scope, wanted: Wanted) -> Value:
    """Returns a wanted value in its unit. The run is complete, so one that cannot be computed is simply left empty."""
    try:
        value = scope.branch(wanted.formula, NO_LOCALS)
    except (Unavailable, CalcError):
        return math.nan if wanted.is_number else None
    return rescaled(wanted.unit.from_si, value) if wanted.type.kind == "number" else value


class SweptCases:
    """These are the cells of many rows, column by column. Every row is written before any is read."""

    def __init__(self, outputs: Outputs, count: int) -> None:
        self.outputs, self.count = outputs, count
        kinds = {float: float, int: np.int8, type(None): object}
        self.columns: list[NDArray[Any]] = [
            np.empty(count, kinds[type(cell)]) for cell in outputs.blank()[:-1]
        ]
        self._reservations = {Reservations(): 0}
        self._codes: NDArray[np.int32] | None = None
        """This holds each row's place in `_reservations`. Most sweeps have none, and are spared this column."""
        self.faults: dict[int, CalcError] = {}

    def put(self, rows: Any, cells: Sequence[OutputCell]) -> None:
        *cells, last = cells or [None]
        code = self._reservations.setdefault(
            last if isinstance(last, Reservations) else Reservations(), len(self._reservations)
        )
        if code and self._codes is None:
            self._codes = np.zeros(self.count, np.int32)
        if self._codes is not None:
            self._codes[rows] = code
        for position, cell in enumerate(cells):
            column = self.columns[position]
            if column.dtype == object and not isinstance(cell, np.ndarray):
                # Numpy would otherwise spread a vector over the rows.
                held = np.empty((), object)
                held[()] = cell
                column[rows] = cell if isinstance(rows, int) else held
                continue
            if column.dtype == float and np.iscomplexobj(np.asarray(cell)):
                with np.errstate(invalid="ignore"):
                    column = self.columns[position] = column.astype(complex)
            column[rows] = cell

    def refuse(self, row: int, error: CalcError) -> None:
        self.faults[row] = CalcError(*error.diagnostics)
        self.put(row, self.outputs.blank())

    def doubt(self, rows: Iterable[int], warning: str) -> None:
        """Adds a doubt to rows whose inputs may have been misread, which only the reader of their table knows."""
        for row in rows:
            if self._codes is None:
                self._codes = np.zeros(self.count, np.int32)
            old = list(self._reservations)[self._codes[row]]
            new = replace(old, warnings="; ".join(filter(None, [warning, old.warnings])), is_doubted=True)
            self._codes[row] = self._reservations.setdefault(new, len(self._reservations))

    def values(self) -> Iterator[tuple[Wanted, NDArray[Any]]]:
        return zip(self.outputs.wanted, self.columns, strict=False)

    def verdicts(self) -> Iterator[tuple[Judged, NDArray[Any], NDArray[Any]]]:
        """Returns each claim with its verdicts and its ratios."""
        rest = self.columns[len(self.outputs.wanted) :]
        return zip(self.outputs.claims, rest[::2], rest[1::2], strict=False)

    def reservations(self) -> Iterator[tuple[Reservations, NDArray[np.intp]]]:
        """Returns each kind that occurs, with its rows."""
        if self._codes is not None:
            order = np.argsort(self._codes, kind="stable")
            ends = np.cumsum(np.bincount(self._codes, minlength=len(self._reservations)))
            groups = list(zip(self._reservations, np.split(order, ends[:-1]), strict=True))
            yield from (group for group in groups[1:] if len(group[1]))

    def warnings(self) -> dict[int, str]:
        found = {
            row: each.warnings for each, rows in self.reservations() if each.warnings for row in rows.tolist()
        }
        return dict(sorted(found.items()))

    def overall(self) -> NDArray[np.int8]:
        """Returns each row's verdict, as its place in OVERALL."""
        overall = np.full(self.count, OVERALL.index("none"), np.int8)
        for judged, verdicts, _ in self.verdicts():
            if judged.claim.kind == "checks":
                overall[verdicts == OK] = OVERALL.index("OK")
        for each, rows in self.reservations():
            if each.not_made or each.is_doubted:
                overall[rows] = OVERALL.index("incomplete")
        overall[~self.ok()] = OVERALL.index("NG")
        overall[list(self.faults)] = OVERALL.index("ERROR")
        return overall

    def ok(self) -> NDArray[np.bool_]:
        """A row is OK if it was computed, no check is NG and no limit is exceeded."""
        ok = np.ones(self.count, bool)
        ok[list(self.faults)] = False
        for _, verdicts, _ in self.verdicts():
            ok &= verdicts != NG
        return ok


def governing_row(verdicts: NDArray[Any], ratios: NDArray[Any]) -> int | None:
    """Returns the first row with the greatest ratio, among those that are NG if any is."""
    rows = np.flatnonzero(verdicts == (NG if (verdicts == NG).any() else OK))
    return int(rows[np.nan_to_num(ratios[rows], nan=-np.inf).argmax()]) if len(rows) else None
