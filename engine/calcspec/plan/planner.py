"""This module makes the plan of a spec, and the plans of all the methods that it uses."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import PureWindowsPath

from calcspec import limits
from calcspec.cautions import Caution, caution
from calcspec.diagnostics import CalcError, Faults, fault
from calcspec.exhibits import Image
from calcspec.files.named_paths import refuse_network_path
from calcspec.formula import tree
from calcspec.formula.depth import DeepStack
from calcspec.formula.tree import Node
from calcspec.formula.values import Table
from calcspec.kernels.registry import find_kernel
from calcspec.plan.always_needed import certain_needs, goals_of, inputs_required
from calcspec.plan.claims import checked_outside_equations
from calcspec.plan.counted_ranges import counted_in_doubt
from calcspec.plan.declarations import kernel_plan
from calcspec.plan.derivatives import with_derivatives
from calcspec.plan.dimensions import Dimensions
from calcspec.plan.graph import components, cycles_of, dependency_graph, is_cyclic, require_determined
from calcspec.plan.keyed_tables import check_named_rows
from calcspec.plan.model import CautionIf, Cycle, KernelPlan, Plan, row_keys_of
from calcspec.plan.prose import check_prose
from calcspec.plan.rearrange import rearranged
from calcspec.plan.systems import use_shown_in, with_usual_exhibits
from calcspec.spec.library import Finder, Folder, is_path, key_beside, library, recorded_key
from calcspec.spec.model import Equation, Input, Spec, Use
from calcspec.spec.reader import read_spec


def make_plan(key: str, finder: Finder) -> Plan:
    with DeepStack():
        return _Planner(finder).plan(key)


class _Planner:
    def __init__(self, finder: Finder) -> None:
        self.finder = finder
        self.done: dict[str, Plan | CalcError] = {}
        self.heights: dict[str, int] = {}
        self.open: list[str] = []

    def plan(self, key: str) -> Plan:
        if key in self.open:
            route = " → ".join([*self.open[self.open.index(key) :], key])
            raise fault(f"a method cannot use itself: {route}", hint="move what they share to a third method")
        if len(self.open) + self.heights.get(key, 0) > limits.USE_DEPTH:
            raise fault(
                f"`use` is nested deeper than the limit of {limits.USE_DEPTH} levels", hint="use fewer levels"
            )
        if key not in self.done:
            self.open.append(key)
            try:
                self.done[key] = plan = self._planned(key)
                below = (self.heights[used.key] + 1 for used in plan.uses.values() if isinstance(used, Plan))
                self.heights[key] = max(below, default=0)
            except CalcError as error:
                self.done[key] = error
            finally:
                self.open.pop()
        found = self.done[key]
        if isinstance(found, CalcError):
            raise found
        return found

    def _used(self, key: str, use: Use) -> Plan | KernelPlan:
        kernel = None if is_path(use.target) or use.target in library() else find_kernel(use.target)
        if kernel:
            return kernel_plan(use.target, kernel, use.force_unit)
        plan = self.plan(key_beside(key, use.target) if is_path(use.target) else use.target)
        if use.force_unit:
            hint = "remove it: a method shows its values in the units that it declares"
            raise fault(f"`force_unit` is for a kernel, and `{use.target}` is a method", use.span, hint=hint)
        return plan

    def _planned(self, key: str) -> Plan:
        faults, tables = Faults(), dict[str, Table]()

        def read_table(written: str, declared: Input) -> Table:
            table_key = recorded_key(key_beside(key, written), declared)
            table = self.finder.table(table_key, declared)
            # Two inputs may read different columns of one file.
            known = tables.get(table_key, Table({}))
            cautions = (*known.cautions, *(each.about(declared.name) for each in table.cautions))
            tables[table_key] = Table(known.columns | table.columns, table.file, cautions)
            return table

        def read_image(written: str) -> Image:
            refuse_network_path(written)
            image_key = key_beside(key, written)
            images[image_key] = self.finder.image(image_key)
            return images[image_key]

        images: dict[str, Image] = {}
        parsed = self.finder.parsed.get(key) if isinstance(self.finder, Folder) else None
        spec = replace(
            read_spec(self.finder.spec(key), read_table, read_image, faults, parsed), images=images
        )
        uses = {}
        for name, equation in spec.equations.items():
            if equation.use:
                with faults.gather(equation.use.span):
                    used = self._used(key, equation.use)
                    used = use_shown_in(used, spec.units) if spec.units else used
                    uses[name] = used if equation.use.with_checks else _without_checks(used)
        keys = row_keys_of(spec, uses)
        graph, dimensions = dependency_graph(spec, keys), Dimensions(spec, uses, faults)
        dimensions.checker.has_names = lambda base, axis: bool(keys.at(base, axis))
        order, cycles = list[str](), dict[str, Cycle]()
        for members in components(list(spec.equations), graph):
            with faults.gather():
                found = cycles_of(members, graph, spec) if is_cyclic(members, graph) else []
                cycles |= {name: cycle for cycle in found for name in cycle.members}
                for name in members:
                    require_determined(spec.equations[name], cycles.get(name))
                order += found[0].members if found else members
                dimensions.check(order[-len(members) :], found)
        spec = checked_outside_equations(
            replace(spec, equations=dimensions.equations), dimensions.doubts, uses, faults
        )
        has_open_prose = check_prose(spec, dimensions.checker, faults)
        check_named_rows(spec, keys, dimensions.types, faults)
        _raise_in_reading_order(faults, spec)
        spec = with_usual_exhibits(spec)
        types = {name: found_type for name, found_type in dimensions.types.items() if found_type}
        needs, goals = certain_needs(spec, uses, cycles), goals_of(spec, graph, uses)
        kinds = frozenset().union(*map(tree.kinds_in, formulas_of(spec)))
        has_arrays = (
            bool(kinds & {tree.ArrayLiteral, tree.Rows})
            or any(each.rank or each.kind == "table" for each in types.values())
            or any(isinstance(used, KernelPlan) or used.has_arrays for used in uses.values())
            or any(equation.loops for equation in spec.equations.values())
        )
        required = inputs_required(spec, needs, goals)
        plan = Plan(
            key, spec, types, uses, graph, needs, tuple(order), cycles, goals, required, has_arrays, tables
        )
        plan.cautions += tuple(map(CautionIf, (*_cautions_of_files(plan), *counted_in_doubt(plan.spec))))
        plan.cautions += tuple(dimensions.doubts.found)
        plan.has_open_prose = has_open_prose
        _rearrange(plan, dimensions.equations, cycles)
        if tree.Derivative in kinds:
            _work_derivatives(plan, dimensions.equations)
        return plan


def _cautions_of_files(plan: Plan) -> Iterator[Caution]:
    for table in plan.tables.values():
        yield from table.cautions
    for name, used in plan.uses.items():
        if used.key.startswith(("../", "/")) or PureWindowsPath(used.key).drive:
            yield caution("note", "caution_spec_outside", None, [name], file=used.key)


def _without_checks(plan: Plan | KernelPlan) -> Plan | KernelPlan:
    """Removes the checks. The requirements and limits stay, since the caller cannot know them."""
    if isinstance(plan, KernelPlan):
        return plan
    spec = replace(plan.spec, claims=tuple(claim for claim in plan.spec.claims if claim.kind != "checks"))
    uses = {name: _without_checks(used) for name, used in plan.uses.items()}
    required = inputs_required(spec, plan.needs, plan.goals)
    return replace(plan, spec=spec, uses=uses, required=required)


def _raise_in_reading_order(faults: Faults, spec: Spec) -> None:
    faults.found.sort(
        key=lambda each: (
            each.labels[0].span.start if each.labels and each.labels[0].span.source is spec.source else 0
        )
    )
    faults.raise_any()


def formulas_of(spec: Spec) -> Iterator[Node]:
    for equation in spec.equations.values():
        yield from equation.nodes()
    for claim in spec.claims:
        yield claim.that
    for section in spec.sections:
        for exhibit in section.exhibits:
            yield from exhibit.nodes()


def _rearrange(plan: Plan, equations: dict[str, Equation], cycles: dict[str, Cycle]) -> None:
    for name, equation in equations.items():
        if equation.between and name not in cycles and not equation.bound and len(equation.branches) == 1:
            # A plain formula must meet its `between` too.
            left = equation.branches[0].left or tree.Unknown(tree.Name(name), span=equation.span)
            unit = equation.branches[0].unit if equation.branches[0].left else plan.unit_of(name)
            equation = replace(equation, branches=(replace(equation.branches[0], left=left, unit=unit),))
        if not any(branch.left for branch in equation.branches):
            continue
        branches = tuple(rearranged(branch) if branch.left else branch for branch in equation.branches)
        equations[name] = replace(equation, branches=branches)
        found = plan.types[name]
        direct = all(
            not branch.left or (branch.complete and len(branch.solutions) == 1) for branch in branches
        )
        if (found.result or found).rank > len(equation.loops) and not direct and name not in cycles:
            if not equation.guess or equation.bound:
                hint = "solve it entry by entry with `for`, or give it a vector as `guess`"
                raise fault(
                    f"`{name}` is a vector whose equation has no single closed form", equation.span, hint=hint
                )
            cycles[name] = Cycle((name,), (name,))


def _work_derivatives(plan: Plan, equations: dict[str, Equation]) -> None:
    for name in plan.order:
        equation = equations[name]
        work = partial(with_derivatives, plan=plan, local=equation.bound)
        branches = (
            replace(each, formula=work(each.formula), left=each.left and work(each.left))
            for each in equation.branches
        )
        equations[name] = replace(equation, branches=tuple(branches))
    claims = (
        claim
        if claim.kind == "identities"
        else replace(
            claim, that=with_derivatives(claim.that, plan, frozenset(loop.variable for loop in claim.loops))
        )
        for claim in plan.spec.claims
    )
    plan.spec = replace(plan.spec, claims=tuple(claims))
