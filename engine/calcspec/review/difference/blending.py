"""This module makes a revision that lies between two others, so that one change can be tried alone."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import replace

from calcspec.diagnostics import CalcError, fault
from calcspec.formula.values import Value, as_array, as_table
from calcspec.plan.model import Plan, closure
from calcspec.review.difference.changes import Change, section_condition
from calcspec.spec.model import Input, Section, Supplied
from calcspec.spec.values import empty_cell, require_allowed, table_of


def blended(base: Plan, other: Plan, changes: Collection[Change], path: str = "") -> Plan:
    """Returns `base` with these changes made as `other` has them. `path` leads to it from the first method.

    It has no requirements, since a calculation that is half revised need not meet them.
    """
    blend = _Blend(base, other)
    for change in (each for each in changes if path in each.methods):
        names = [step.removeprefix(path) for step in change.steps if step.startswith(path)]
        blend.make(change.kind, names)
    for name, used in base.uses.items():
        theirs = other.uses.get(name)
        if isinstance(used, Plan) and isinstance(theirs, Plan) and blend.uses[name] is used:
            blend.uses[name] = blended(used, theirs, changes, f"{path}{name}.")
    return blend.plan()


class _Blend:
    """This holds the parts of both revisions. Where both have a part, that of `base` stands until it is changed."""

    def __init__(self, base: Plan, other: Plan) -> None:
        self.base, self.other, self.changed = base, other, list[str]()
        extra = [name for name in other.types if name not in base.types]
        self.inputs = {name: each for name, each in other.spec.inputs.items() if name in extra}
        self.inputs |= base.spec.inputs
        self.equations = {
            name: replace(other.spec.equations[name], section=-1) for name in other.order if name in extra
        } | dict(base.spec.equations)
        self.cycles = {name: each for name, each in other.cycles.items() if name in extra} | dict(base.cycles)
        self.types, self.uses = {**other.types, **base.types}, {**other.uses, **base.uses}
        self.graph, self.needs = {**other.graph, **base.graph}, {**other.needs, **base.needs}
        self.sections = list(base.spec.sections)
        self.claims = [each for each in base.spec.claims if each.kind != "requires"]

    def make(self, kind: str, names: list[str]) -> None:
        name = names[0]
        root, _, part = name.partition(".")
        if kind == "condition":
            self.sections.append(Section(when=section_condition(self.other.spec, name)))
            for each in names:
                self.equations[each] = replace(self.equations[each], section=len(self.sections) - 1)
                self._add_reads(each)
        elif kind in ("checks", "limits"):
            self.claims = [each for each in self.claims if (each.kind, each.name) != (kind, name)]
            self.claims += [each for each in self.other.spec.claims if (each.kind, each.name) == (kind, name)]
        elif kind == "formula" and part and root in self.uses:
            self._take_binding(root, part)
        elif kind == "formula" or root not in self.inputs or root not in self.other.spec.inputs:
            self._take_step(name)
        else:
            self.inputs[root] = _revised(self.inputs[root], self.other.spec.inputs[root], part, kind)

    def _take_step(self, name: str) -> None:
        other, (table, _, column) = self.other, name.partition(".")
        if name in other.spec.inputs:
            self.inputs[name] = other.spec.inputs[name]
            self.equations.pop(name, None)
        elif theirs := other.spec.equations.get(name):
            self.inputs.pop(name, None)
            section = self.equations[name].section if name in self.equations else -1
            self.equations[name] = replace(theirs, section=section)
            self.graph[name], self.needs[name] = other.graph[name], other.needs[name]
            self.uses = {key: each for key, each in self.uses.items() if key != name}
            self.uses |= {key: each for key, each in other.uses.items() if key == name}
            self.changed.append(name)
        self.types[name] = other.types.get(name, self.types[name])
        if column and self.equations[table].columns:
            is_kept = name in other.types
            columns = tuple(
                each for each in {*self.equations[table].columns, name} if is_kept or each != name
            )
            self.equations[table] = replace(self.equations[table], columns=columns)
            self.graph[table] = self.needs[table] = columns

    def _take_binding(self, name: str, key: str) -> None:
        own, theirs = self.equations[name].use, self.other.spec.equations[name].use
        assert own is not None
        assert theirs is not None
        bindings = {port: node for port, node in own.bindings.items() if port != key}
        bindings |= {port: node for port, node in theirs.bindings.items() if port == key}
        self.equations[name] = replace(self.equations[name], use=replace(own, bindings=bindings))
        self._add_reads(name)

    def _add_reads(self, name: str) -> None:
        """A step that is made of both revisions may read what either reads, and surely reads only what both do."""
        self.graph[name] += self.other.graph[name]
        self.needs[name] = tuple(each for each in self.needs[name] if each in self.other.needs[name])
        self.changed.append(name)

    def plan(self) -> Plan:
        for name in closure(self.changed, self.graph):
            cycle = self.cycles.get(name)
            is_in_a_circle = name in self.changed and name in closure(self.graph[name], self.graph)
            if (is_in_a_circle and not cycle) or (cycle and cycle != self.other.cycles.get(name, cycle)):
                raise fault("the two revisions solve different equations together")
        spec = replace(
            self.base.spec,
            inputs=self.inputs,
            equations=self.equations,
            sections=tuple(self.sections),
            claims=tuple(self.claims),
        )
        order = (name for name in (*self.base.order, *self.equations) if name in self.equations)
        return replace(
            self.base,
            spec=spec,
            types=self.types,
            uses=self.uses,
            graph=self.graph,
            needs=self.needs,
            cycles=self.cycles,
            order=tuple(dict.fromkeys(order)),
            has_arrays=self.base.has_arrays or self.other.has_arrays,
            cautions=(),
            has_open_prose=False,
        )


def _revised(own: Input, theirs: Input, column: str, kind: str) -> Input:
    """Returns the input with only its default changed, or with only the rest of its declaration changed."""
    if not column:
        is_default = kind == "default"
        return replace(own, default=theirs.default) if is_default else replace(theirs, default=own.default)
    if column not in own.columns or column not in theirs.columns:
        return theirs
    return replace(
        own, columns={**own.columns, column: _revised(own.columns[column], theirs.columns[column], "", kind)}
    )


def carried_over(supplied: Mapping[str, Supplied], source: Plan, target: Plan) -> dict[str, Supplied]:
    """Returns the same quantities, whatever units each declares. Those that `target` does not have are left behind."""
    was, now, carried = source.spec.settable(), target.spec.settable(), {}
    for name, given in supplied.items():
        if name in now:
            try:
                carried[name] = given._replace(
                    value=require_allowed(_fitted(given.value, was[name], now[name]), now[name])
                )
            except CalcError as error:
                raise error.at(now[name].span, f"input `{name}`: ") from None
    return carried


def _kind(declared: Input) -> object:
    return declared.kind.replace("integer", "number"), declared.rank, declared.unit.dimension


def _fitted(value: Value, was: Input, now: Input) -> Value:
    if _kind(was) != _kind(now):
        hint = "give each revision a case file of its own, and compare those"
        raise fault("the two revisions declare it as different kinds of value", hint=hint)
    if not now.columns:
        return value
    cells, table = {}, as_table(value)
    for name, column in now.columns.items():
        given = (
            list(as_array(_fitted(table.columns[name], was.columns[name], column)).entries())
            if name in was.columns
            else [None] * len(table)
        )
        cells[name] = [empty_cell(column) if cell is None else cell for cell in given]
    return table_of(cells, now)
