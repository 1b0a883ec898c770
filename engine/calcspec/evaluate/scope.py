"""This module holds the values of one run of a method, each computed when it is first needed.

A chain of steps is walked with a stack of names, not Python's own, so that it may be of any length.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from typing import Protocol

from calcspec.compact import replace
from calcspec.diagnostics import CalcError, Diagnostic, Label, Span, fault
from calcspec.evaluate.failures import Unavailable, in_words
from calcspec.evaluate.observations import Findings, Notes, Point
from calcspec.evaluate.wording import text_result
from calcspec.formula import tree
from calcspec.formula.depth import DeepStack
from calcspec.formula.evaluator import NO_LOCALS, Locals, Work
from calcspec.formula.interpreter import Interpreter
from calcspec.formula.names import free_names
from calcspec.formula.row_names import find_row
from calcspec.formula.tree import UNKNOWN, Node
from calcspec.formula.values import Array, GrowingVector, Parts, Table, Value, as_array, gaps, member_of
from calcspec.lazy import np
from calcspec.plan.model import Plan
from calcspec.spec.model import Branch, Claim, Equation, Input, Use

_MOST_NESTED_WALKS = 8
_MOST_OPERANDS_QUOTED = 12


class Inputs(Protocol):
    """This is the source of a run's inputs: a case, or the `with` of a `use`."""

    use: Use | None

    def provide(self, declared: Input, notes: Notes) -> Value:
        """Returns the value of the input, or None if it is not given."""

    def lacking(self, declared: Input) -> Unavailable: ...


class SweepHooks(Protocol):
    """This class takes over two tasks while a sweep records a run. Each gives None to leave the task to the engine."""

    def root(self, scope: Scope, equation: Equation, branch: Branch, local: Locals) -> Value: ...

    def point(self, scope: Scope, claim: Claim, local: Locals) -> Point | None: ...


class Budget(Work):
    """One budget is shared by all the runs of a calculation."""

    def __init__(self) -> None:
        super().__init__()
        self.allowance = self.left
        self.runs = 0
        self.files: set[str] = set()
        """These are the files whose tables have been read."""
        self.walks = 0
        self.sweep: SweepHooks | None = None


class _Need(Exception):
    """This exception returns to the scope's walk, which computes `names` and then begins the interrupted step again."""

    def __init__(self, scope: Scope, names: Sequence[str]) -> None:
        self.scope, self.names = scope, names


class _RaisingFaults(DeepStack):
    def __enter__(self) -> None:
        super().__enter__()
        self._numpy = np.errstate(all="raise", under="ignore")
        self._numpy.__enter__()

    def __exit__(self, kind: type[BaseException] | None, *rest: object) -> None:
        self._numpy.__exit__(None, None, None)
        super().__exit__(kind)


class Scope(Interpreter, Parts, ABC):
    """This class keeps values and the reasons for those that failed. `MethodScope` adds how a step is worked out."""

    work: Budget
    current: Notes
    findings: Findings
    """A run has these once `completion.complete` has tested its requirements."""

    def __init__(
        self, plan: Plan, inputs: Inputs, budget: Budget, path: str = "", pins: Locals = NO_LOCALS
    ) -> None:
        super().__init__(budget)
        self.plan, self.inputs, self.path, self.pins = plan, inputs, path, pins
        self.values: dict[str, Value] = dict(pins)
        self.failed: dict[str, Unavailable] = {}
        self.notes: dict[str, Notes] = {}
        self.current = Notes()
        self.growing: dict[str, GrowingVector] = {}
        """These are the members of the recurrences under way."""
        self.quiet = False
        """If this is true, the run is a trial, which makes no checks and leaves no trace."""
        self.with_exhibits = False
        self.rows_read: dict[str, set[int]] = {}
        """For each key, this holds the indices of the rows that were read by name."""
        self._base: Scope | None = None
        self._own: frozenset[str] = frozenset()
        self._provided: dict[str, Value] = {}
        self._sections: dict[int, bool] = {}
        self._walks = 0

    def fork(self, pins: Locals) -> Scope:
        """Returns the same calculation with some values held."""
        self.work.spend(20)
        fork = self.blank({**self.pins, **pins})
        fork.quiet, fork._base = True, self
        fork.rows_read = self.rows_read
        fork._own = self.plan.affected(pins)
        return fork

    def blank(self, pins: Locals) -> Scope:
        """Returns the empty scope that a fork begins with."""
        return type(self)(self.plan, self.inputs, self.work, self.path, pins)

    def scratch_copy(self) -> Scope:
        """Returns a trial that begins with all the values of this run. What it computes stays out of the trace."""
        copy = self.blank(dict(self.values))
        copy.quiet = True
        return copy

    @abstractmethod
    def inner(self, plan: Plan, inputs: Inputs, prefix: str) -> Scope:
        """Returns the completed run of a used method."""

    @abstractmethod
    def work_out(self, name: str, notes: Notes) -> Sequence[str]:
        """Puts the value of `name` in the scope, or returns the names that must be settled first."""

    def carried(self, path: str, value: Value, local: Locals = NO_LOCALS) -> Value:
        """Returns what later steps read of a kernel's port, or of a recurrence's entry. Only a replay changes it."""
        return value

    def known_root(self, name: str) -> float | None:
        """Returns where a search may start, if the same equation or nearly the same has been solved before."""
        return None

    def varied(self, name: str, value: Value) -> Scope:
        self.lookup(tree.Name(name))
        fork = self.fork({name: value})
        # How well a trial of a derivative was computed says nothing about the step.
        fork.current = replace(self.current, truncations={}, accuracies={})
        return fork

    def guarded(self) -> AbstractContextManager[None]:
        """Wraps every call from outside. It gives a fresh allowance of work, and makes numpy raise its faults."""
        if not self.work.walks:
            self.work.left, self.work.runs = self.work.allowance, 0
        return _RaisingFaults() if self.plan.has_arrays else DeepStack()

    @contextmanager
    def reporting_faults(self, place: Span | None = None) -> Iterator[None]:
        """This is `guarded`, and it turns the reasons why a value is unavailable into a CalcError."""
        try:
            with self.guarded():
                yield
        except Unavailable as reason:
            raise reason.error(place) from None

    def answer(self, node: Node, local: Locals = NO_LOCALS) -> Value:
        try:
            with self.guarded(), self.noting(Notes()):
                self.require(self.certain_names(node, local, keep=False))
                return self.value(node, local)
        except Unavailable as reason:
            raise reason.error(node.span if reason.absent else None) from None

    @contextmanager
    def noting(self, notes: Notes) -> Iterator[Notes]:
        before, self.current = self.current, notes
        try:
            yield notes
        finally:
            self.current = before

    def in_words(self, call: tree.Call, values: Sequence[Value], local: Locals) -> str:
        return text_result(self.plan, call, values, list(local))

    def lookup(self, node: tree.Name) -> Value:
        self.current.reads[node.name] = None
        value = self.values.get(node.name)
        return self.member(node.name) if value is None else value

    def member(self, name: str) -> Value:
        """Returns the value of any name, which may have dots."""
        if name in self.values:
            return self.values[name]
        owner = self.plan.spec.owner(name)
        self.require([owner])
        value = self.growing[owner] if owner in self.growing else self.values[owner]
        for part in name[len(owner) :].split(".")[1:]:
            value = member_of(value, part)
        return value

    def row_names(self, key: str) -> list[str]:
        """Returns the names of a table's rows. `key` is the column that holds them."""
        return list(as_array(self.member(key)).data)

    def row_index(self, base: Node, axis: int, name: str) -> int:
        key = self.plan.row_keys.at(base, axis)
        if not key:
            raise fault(f"the rows of `{tree.as_written(base)}` have no names", hint="give its table a `key`")
        self.current.reads[key] = None
        names = self.row_names(key)
        self.work.spend(len(names) / 100)
        index: int = as_array(self.member(key)).start[0] + find_row(names, name, key.rpartition(".")[0])
        self.rows_read.setdefault(key, set()).add(index)
        return index

    def row_name(self, key: str, index: Value) -> str:
        """Returns the name of a row, or "" if there is none. It is asked for messages, and so it never fails."""
        if key and isinstance(index, int | float):
            with suppress(CalcError):
                return str(as_array(self.answer(tree.Name(key))).pick([round(index)], key))
        return ""

    def prepare(self, branch: Node, local: Locals) -> None:
        names = self.certain_names(branch, local)
        if not all(map(self.values.__contains__, names)):
            self.require(names)

    def certain_names(self, node: Node, local: Locals, keep: bool = True) -> Sequence[str]:
        if type(node) is tree.Number or type(node) is tree.Text:
            return ()
        if type(node) is tree.Name:
            return () if node.name in local else (self.plan.spec.owner(node.name),)
        key = (id(node), *local)
        # The node is cached with its names, so that no other node can take its id.
        _, names = self.plan.memo[__name__].get(key) or (node, None)
        if names is None:
            used = free_names(node, frozenset(local), certain=True)
            names = tuple({self.plan.spec.owner(name.name): None for name in used})
            if keep:
                self.plan.memo[__name__][key] = node, names
        return names

    def require(self, names: Iterable[str]) -> None:
        """Makes sure that each name has its value, or raises all the reasons why it has not."""
        waiting = [name for name in names if name not in self.values and name not in self.growing]
        if not waiting:
            return
        if unsettled := [name for name in waiting if name not in self.failed]:
            if self._walks and self.work.walks >= _MOST_NESTED_WALKS:
                raise _Need(self, unsettled)
            self.settle(unsettled)
        if reasons := [self.failed[name] for name in waiting if name in self.failed]:
            raise Unavailable.merged(reasons)

    def settle(self, names: Sequence[str]) -> None:
        """Works out each name, so that it has a value or a reason in `failed`."""
        stack, before = list(reversed(names)), self.current
        self._walks += 1
        self.work.walks += 1
        # A step is computed only once, even if it is first read by a formula that runs in many lanes.
        cost = self.work.set_cost(1.0)
        try:
            while stack:
                name = stack[-1]
                if name in self.values or name in self.failed or name in self.growing:
                    stack.pop()
                    continue
                notes = Notes()
                try:
                    if self._base is not None and name not in self._own:
                        self.values[name] = self._base.member(name)
                        continue
                    self.current = notes
                    stack += reversed(self.work_out(name, notes))
                except _Need as need:
                    if need.scope is not self:
                        raise
                    stack += reversed(need.names)
                except Unavailable as reason:
                    self.failed[name] = self._sparing(name, reason)
                except CalcError as error:
                    span = self.plan.spec.equations[name].span if name in self.plan.spec.equations else None
                    self.failed[name] = self.blamed(
                        error.at(span), f"cannot compute `{self.path}{name}`", notes
                    )
        finally:
            self.current = before
            self._walks -= 1
            self.work.walks -= 1
            self.work.set_cost(cost)

    def _sparing(self, name: str, reason: Unavailable) -> Unavailable:
        equation = self.plan.spec.equations.get(name)
        if self.path or not (equation and (equation.override or equation.is_default) and reason.missing):
            return reason.with_traceback(None)
        # Giving this value itself would make the missing inputs unnecessary, so the message says so.
        spared = (
            each._replace(instead=each.instead or name) if equation.override or each.declared.one_of else each
            for each in reason.missing
        )
        return Unavailable(reason.faults, spared, reason.sections if equation.is_default else ())

    def blamed(self, error: CalcError, what: str, notes: Notes) -> Unavailable:
        """Returns the fault as the user should see it: with the step, its operands and the `use` that it is in."""
        operands = [
            (name, self._known_name(notes.keys.get(name, ""), value) or in_words(value, None))
            for name, value in notes.local.items()
            if name != UNKNOWN
        ]
        for name in notes.reads:
            if name in self.values:
                operands.append((name, in_words(self.values[name], self.plan.type_of(name).unit)))
        quoted = ", ".join([f"{name} = {text}" for name, text in operands if text][:_MOST_OPERANDS_QUOTED])
        use = self.inputs.use
        at_the_use = (Label(use.span, "used here"),) if use and use.span else ()
        return Unavailable(
            Diagnostic(
                f"{what}: {each.message}" + (f" (with {quoted})" if quoted else ""),
                each.labels + at_the_use,
                each.hint,
            )
            for each in error.diagnostics
        )

    def _known_name(self, key: str, index: Value) -> str:
        """Returns the name of a row only if its table is known already, since nothing may be computed while a fault is
        reported.
        """
        return self.row_name(key, index) if key and self.plan.spec.owner(key) in self.values else ""

    def given(self, declared: Input) -> Value:
        """Returns what the case or the `use` gives for an input or an overridable equation, or None."""
        if self._base is not None:
            return self._base.given(declared)
        if declared.name not in self._provided:
            notes = Notes()
            self._provided[declared.name] = value = self.inputs.provide(declared, notes)
            if value is not None:
                self.notes[declared.name] = notes
        return self._provided[declared.name]

    def is_overridden(self, equation: Equation) -> bool:
        return equation.override is not None and self.given(equation.override) is not None

    def applies(self, section: int) -> bool:
        when = self.plan.spec.condition_of(section)
        if when is not None and section not in self._sections:
            with self.noting(Notes()):
                self._sections[section] = self.holds(when, NO_LOCALS)
        return when is None or self._sections[section]

    def holds(self, condition: Node, local: Locals) -> bool:
        """A condition does not hold if it reads a value from a section that does not apply."""
        try:
            return bool(self.branch(condition, local))
        except Unavailable as reason:
            if reason.absent:
                return False
            raise

    def is_given(self, node: tree.Name) -> Value:
        spec, name = self.plan.spec, node.name
        self.current.reads[name] = None
        equation = spec.equations.get(name)
        if declared := spec.inputs.get(name) or (equation and equation.override):
            is_varied = name in self.pins and declared.default is None and not equation
            return is_varied or self.given(declared) is not None
        holder, _, last = name.rpartition(".")
        try:
            within = self.member(holder) if holder and name not in spec.equations else None
            if isinstance(within, Scope):
                return within.is_given(tree.Name(last))
            value = self.member(name)
        except Unavailable as reason:
            if reason.absent:
                return False
            raise
        is_column = isinstance(within, Table) or (holder and name in spec.equations)
        return Array(~gaps(value.data), value.start) if is_column and isinstance(value, Array) else True
