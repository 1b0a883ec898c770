"""This module says where a claim or a run stands by the names of its rows: `C2`, and not `i = 2`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress

from calcspec.diagnostics import CalcError
from calcspec.evaluate.observations import Comparison, Point
from calcspec.evaluate.scope import Scope
from calcspec.formula import tree
from calcspec.formula.evaluator import Locals
from calcspec.formula.values import Array
from calcspec.spec.model import Claim


def names_along(scope: Scope, key: str, indices: Iterable[int]) -> list[str]:
    """Returns the name of each index, or nothing if any of them is no row of the table."""
    with suppress(CalcError, KeyError):
        if key and isinstance(column := scope.answer(tree.Name(key)), Array):
            names = dict(zip(column.indices(), column.data.tolist(), strict=True))
            return [names[index] for index in indices]
    return []


def names_at(scope: Scope, keys: Mapping[str, str], local: Locals) -> dict[str, str]:
    names = {variable: scope.row_name(key, local.get(variable)) for variable, key in keys.items()}
    return {variable: name for variable, name in names.items() if name}


def joined_names(names: Mapping[str, str], local: Locals) -> str:
    return ", ".join(names.get(variable) or f"{variable} = {at:g}" for variable, at in local.items())


def entry_names(scope: Scope, node: tree.Node, index: Sequence[int]) -> list[str]:
    """Returns the name or the number of each index of one entry of `node`, or nothing if no index has a name."""
    keys = scope.plan.row_keys.of_formula(node)
    names = [scope.row_name(key, at) for key, at in zip((*keys, "", ""), index, strict=False)]
    return [name or str(at) for name, at in zip(names, index, strict=True)] if any(names) else []


def compared_names(scope: Scope, comparison: Comparison) -> list[str]:
    return entry_names(scope, tree.Compare(comparison.sides, (comparison.sign,)), comparison.index)


def label_at(scope: Scope, claim: Claim, point: Point) -> str:
    names = names_at(scope, scope.plan.row_keys.of_claim(claim), point.local)
    worst = point.deciding(of_arrays=True)
    entry = compared_names(scope, worst[0]) if worst else []
    return (
        ", ".join(filter(None, [joined_names(names, _counted(claim, point)), *entry]))
        if names or entry
        else ""
    )


def failing_places(scope: Scope, claim: Claim, points: Sequence[Point]) -> list[str]:
    keys, places = scope.plan.row_keys.of_claim(claim), []
    for point in points:
        if not point.ok:
            where = joined_names(names_at(scope, keys, point.local), _counted(claim, point))
            entries = _failing_entries(scope, claim, point) or [[]]
            places += [", ".join(filter(None, [where, *entry])) for entry in entries]
    return list(filter(None, dict.fromkeys(places)))


def _counted(claim: Claim, point: Point) -> Locals:
    return {name: at for name, at in point.local.items() if name not in claim.continuous}


def _failing_entries(scope: Scope, claim: Claim, point: Point) -> list[list[str]]:
    with suppress(CalcError):
        if scope.plan.has_arrays and isinstance(truth := scope.answer(claim.that, point.local), Array):
            indices = truth.indices_where(~truth.data.astype(bool))
            return [entry_names(scope, claim.that, index) or list(map(str, index)) for index in indices]
    return []
