"""This module computes a case again, and lets the caller change each value that is carried on to later steps.

Unlike a fork's pins this reaches single entries, a recurrence under way and a kernel's ports. Requirements
are not tested, and only what is asked for is computed.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from itertools import product

from calcspec import limits
from calcspec.diagnostics import CalcError
from calcspec.evaluate.addresses import Address, entry_of
from calcspec.evaluate.claims import judge
from calcspec.evaluate.failures import Unavailable
from calcspec.evaluate.method_scope import MethodScope
from calcspec.evaluate.observations import Notes
from calcspec.evaluate.scope import Budget, Inputs, Scope
from calcspec.evaluate.trace import KernelRun, Run, Trace, Verdict, use_name
from calcspec.evaluate.uses.runs import Runs
from calcspec.formula.evaluator import NO_LOCALS, Locals
from calcspec.formula.names import free_names
from calcspec.formula.tree import Node
from calcspec.formula.values import SCALARS, Array, Table, Value, as_array, as_float, member_of
from calcspec.plan.model import Plan

Carry = Callable[[Address, Value], Value]
"""It takes a single value or an array as it was computed, and gives what later steps read."""
Rewrite = Callable[[Node], Node]

_COST_OF_A_STEP, _COST_OF_A_REPLAY = 20, 40
"""These are the costs, in operations, of beginning a step or a replay."""


class ReplayBudget(Budget):
    """This is the budget of several replays, which also counts all the operations and the steps that they have made."""

    def __init__(self) -> None:
        super().__init__()
        self.spent, self.steps = 0.0, 0


class Replay:
    """`held` are values by their paths, which are taken as they are. `rewrite` sees every part of a formula.

    With a `base`, only the steps at the `changed` paths and those that may depend on them are computed again.
    The steps at the `frozen` paths keep their values even so, for a caller who knows that it does not read them.
    The values `in_loops` are held while their loop is solved for its unknowns, and are then computed as usual.
    """

    def __init__(
        self,
        trace: Trace,
        carry: Carry,
        held: Locals = NO_LOCALS,
        rewrite: Rewrite | None = None,
        *,
        base: Replay | None = None,
        changed: Collection[str] = (),
        frozen: Collection[str] = (),
        in_loops: Locals = NO_LOCALS,
        work: ReplayBudget | None = None,
    ) -> None:
        self.trace, self.carry, self.held, self.rewrite = trace, carry, held, rewrite
        self.base, self.changed, self.frozen, self.in_loops = base, changed, frozen, in_loops
        self.work: ReplayBudget = base.work if base else work or ReplayBudget()
        self.work.spent += _COST_OF_A_REPLAY
        self.most_work: float = limits.WORK
        self.scopes: dict[str, Scope] = {}
        """These are the scopes that have been made so far, by their paths."""
        self._computed: dict[Address, Value] = {}
        self._top = (_RewritingScope if rewrite else _ReplayScope)(
            self, trace.plan, trace.top.scope.inputs, ""
        )

    def computed(self, address: Address) -> Value:
        """Returns what the value's own step gives, or None if that cannot be computed from the carried values."""
        if address in self._computed:
            return self._computed[address]
        try:
            carried = self.carried(address.path)
            for replay in (self, self.base) if self.base and carried is not None else (self,):
                for count in range(len(address.indices), -1, -1):
                    if (part := Address(address.path, address.indices[:count])) in replay._computed:
                        return entry_of(replay._computed[part], address.indices[count:], address.path)
            return None if carried is None else entry_of(carried, address.indices, address.path)
        except CalcError:
            return None

    def carried(self, path: str) -> Value:
        """Returns what later steps read, or None."""
        entry = self.trace.entries[path]
        return self._attempt(lambda: member_of(self._holder(entry.run), entry.name))

    def ratio(self, verdict: Verdict) -> Value:
        def judged() -> Value:
            scope = self._holder(verdict.run)
            assert isinstance(scope, Scope)
            worst = judge(scope, verdict.claim, Notes()).worst
            return worst.ratio if worst else None

        return self._attempt(judged)

    def _attempt(self, compute: Callable[[], Value]) -> Value:
        """Returns None if the value cannot be had, since a replay feeds steps with numbers that no case could give."""
        try:
            with self._top.guarded():
                self.work.left = self.most_work
                return compute()
        except (CalcError, Unavailable, LookupError):
            return None
        finally:
            self.work.spent += self.most_work - self.work.left

    def pass_on(self, address: Address, value: Value) -> Value:
        if isinstance(value, Table):
            return Table(
                {
                    name: as_array(self.pass_on(Address(f"{address.path}.{name}"), column))
                    for name, column in value.columns.items()
                }
            )
        if type(value) not in SCALARS and not isinstance(value, Array):
            return value
        self._computed[address] = value
        return self.carry(address, value)

    def _holder(self, run: Run | KernelRun) -> Value:
        if run.parent is None:
            return self._top
        made = member_of(self._holder(run.parent), use_name(run))
        if not isinstance(made, Runs):
            return made
        return dict(zip(product(*made.ranges), made.parts, strict=True))[
            _indices(map(as_float, run.local.values()))
        ]


def _indices(numbers: Iterable[float]) -> tuple[int, ...]:
    return tuple(map(int, numbers))


class _Values(dict[str, Value]):
    """This class passes each value through the replay as it is stored."""

    def __init__(self, replay: Replay, plan: Plan, path: str, held: Mapping[str, Value]) -> None:
        super().__init__(held)
        self.replay, self.plan, self.path = replay, plan, path

    def __setitem__(self, name: str, value: Value) -> None:
        equation, cycle = self.plan.spec.equations.get(name), self.plan.cycles.get(name)
        in_parts = (equation and equation.columns) or (cycle and not cycle.unknowns)
        entry = self.replay.trace.entries.get(self.path + name)
        if not in_parts or (entry and entry.origin in ("given", "passed")):
            value = self.replay.pass_on(Address(self.path + name), value)
        self.replay.work.steps += 1
        super().__setitem__(name, value)


class _ReplayScope(MethodScope):
    def __init__(
        self, replay: Replay, plan: Plan, inputs: Inputs, path: str, moved_inputs: Iterable[str] = ()
    ) -> None:
        super().__init__(plan, inputs, replay.work, path)
        self.replay, self.quiet = replay, True
        names = {each.removeprefix(path): each for each in replay.held if each.startswith(path)}
        held = {name: replay.held[each] for name, each in names.items() if name in plan.types}
        self.values = _Values(replay, plan, path, held)
        own = (each[len(path) :].partition("[")[0] for each in replay.changed if each.startswith(path))
        self.moved = plan.affected([*moved_inputs, *map(plan.spec.owner, own)])
        replay.scopes[path] = self

    def work_out(self, name: str, notes: Notes) -> Sequence[str]:
        twin = self.replay.base.scopes.get(self.path) if self.replay.base else None
        if twin is None or (name in self.moved and self.path + name not in self.replay.frozen):
            self.work.left -= _COST_OF_A_STEP
            return super().work_out(name, notes)
        dict.__setitem__(self.values, name, twin.member(name))
        return ()

    def blank(self, pins: Locals) -> Scope:
        # The trials of a root or a derivative belong to one step, so nothing is carried between them.
        loops = (self.plan.cycles.get(name) for name in pins if self.replay.in_loops)
        members = (name for loop in loops if loop for name in loop.members)
        held = {
            name: self.replay.in_loops[path]
            for name in members
            if (path := self.path + name) in self.replay.in_loops
        }
        return MethodScope(self.plan, self.inputs, self.work, self.path, {**held, **pins})

    def inner(self, plan: Plan, inputs: Inputs, prefix: str) -> Scope:
        assert inputs.use is not None
        owner = self.plan.spec.owner
        moved = [
            name
            for name, formula in (inputs.use.bindings.items() if self.replay.base else ())
            if any(each.name in self.moved or owner(each.name) in self.moved for each in free_names(formula))
        ]
        return type(self)(self.replay, plan, inputs, self.path + prefix, moved)

    def carried(self, path: str, value: Value, local: Locals = NO_LOCALS) -> Value:
        return self.replay.pass_on(Address(path, _indices(map(as_float, local.values()))), value)

    def known_root(self, name: str) -> float | None:
        entry = self.replay.trace.entries.get(self.path + name)
        return entry.value if entry and type(entry.value) is float else None


class _RewritingScope(_ReplayScope):
    def value(self, node: Node, local: Locals = NO_LOCALS) -> Value:
        assert self.replay.rewrite is not None
        return super().value(self.replay.rewrite(node), local)
