"""This module builds the dependency graph, orders the equations by it, and finds the loops in it."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from calcspec.diagnostics import fault, listed
from calcspec.formula import tree
from calcspec.formula.constants import exact_value
from calcspec.formula.symbolic.translation import Translator, names_in
from calcspec.formula.tree import UNKNOWN, Node
from calcspec.plan.model import Cycle
from calcspec.plan.rearrange import rearranged
from calcspec.plan.row_keys import RowKeys
from calcspec.spec.model import Branch, Equation, Spec

Graph = Mapping[str, Sequence[str]]
_MOST_UNDERLINED = 6


def dependency_graph(spec: Spec, keys: RowKeys | None = None) -> dict[str, tuple[str, ...]]:
    """Builds the graph from the free symbols of each formula. Operands are in the order in which they are defined."""
    positions = {name: position for position, name in enumerate((*spec.inputs, *spec.equations))}
    graph, keys = {}, keys or RowKeys(spec.inputs, spec.equations, {})
    translator = Translator()
    unknown = {UNKNOWN: translator.named(UNKNOWN)}
    for name, equation in spec.equations.items():
        operands = set(equation.columns)
        for node, bound in _formulas_and_locals(equation, spec):
            operands |= {spec.owner(key) for key in keys.read_by(node, bound)} - {name}
            for used, is_only_tested in names_in(translator.term(node, unknown), bound | {UNKNOWN}):
                owner = spec.owner(used)
                replaceable = owner in spec.equations and spec.equations[owner].override
                if owner in positions and not (replaceable and is_only_tested):
                    operands.add(owner)
        graph[name] = tuple(sorted(operands, key=positions.__getitem__))
    return graph


def _formulas_and_locals(equation: Equation, spec: Spec) -> Iterator[tuple[Node, frozenset[str]]]:
    """Returns each formula that the equation's value depends on, with the local names that it sees."""
    if when := spec.condition_of(equation.section):
        yield when, frozenset()
    for position, loop in enumerate(equation.loops):
        yield loop, frozenset(earlier.variable for earlier in equation.loops[:position])
    bound = equation.bound
    for node in equation.nodes():
        yield node, bound


def components(names: Sequence[str], graph: Graph) -> list[list[str]]:
    """Returns the strongly connected components among `names`, each after those that it reads, by Tarjan's method."""
    positions = {name: position for position, name in enumerate(names)}
    number: dict[str, int] = {}
    lowest: dict[str, int] = {}
    open_names: list[str] = []
    found = []
    for first in names:
        path = [] if first in number else [(first, iter(graph[first]))]
        while path:
            name, operands = path[-1]
            if name not in number:
                number[name] = lowest[name] = len(number)
                open_names.append(name)
            for operand in operands:
                if operand in positions and operand not in number:
                    path.append((operand, iter(graph[operand])))
                    break
                if operand in lowest:
                    lowest[name] = min(lowest[name], number[operand])
            else:
                path.pop()
                if lowest[name] < number[name]:
                    lowest[path[-1][0]] = min(lowest[path[-1][0]], lowest[name])
                    continue
                members = [open_names.pop()]
                while members[-1] != name:
                    members.append(open_names.pop())
                for member in members:
                    del lowest[member]
                found.append(sorted(members, key=positions.__getitem__))
    return found


def is_cyclic(members: Sequence[str], graph: Graph) -> bool:
    return len(members) > 1 or members[0] in graph[members[0]]


def cycles_of(members: Sequence[str], graph: Graph, spec: Spec) -> list[Cycle]:
    """Works out how a loop is to be computed, and then any recurrences within it."""
    equations = [spec.equations[name] for name in members]
    unknowns = [equation.name for equation in equations if equation.has_start and not equation.arguments]
    if _is_recurrence(equations, spec) and not (unknowns and _looks_ahead(equations, spec)):
        return [Cycle(tuple(members))]
    if unknowns:
        unknowns += [each.name for each in equations if each.name not in unknowns and _is_no_step(each)]
    while unknowns:
        parts = components([name for name in members if name not in unknowns], graph)
        inner = [part for part in parts if is_cyclic(part, graph)]
        left = [part for part in inner if not _is_recurrence([spec.equations[name] for name in part], spec)]
        if not left:
            ordered = (*unknowns, *(name for part in parts for name in part))
            return [Cycle(ordered, tuple(unknowns)), *(Cycle(tuple(part)) for part in inner)]
        plain = [
            name for name in left[0] if spec.equations[name].branches and not spec.equations[name].arguments
        ]
        if not plain:
            members = left[0]
            break
        unknowns.append(max(plain, key=lambda name: sum(name in graph[other] for other in left[0])))
    route = _route(members, graph)
    what = (
        f"`{members[0]}` depends on itself"
        if len(members) == 1
        else f"{listed(members)} depend on each other"
    )
    raise fault(
        what + (f": {' → '.join(route)}" if 2 < len(route) < 12 else ""),
        *(spec.equations[name].span for name in members[:_MOST_UNDERLINED]),
        hint="break the loop or, to solve them together, give one of them `guess` or `between`",
    )


def _is_no_step(equation: Equation) -> bool:
    """Returns whether the equation fails to give a single value of its key, even when the rest of its loop is known."""
    implicit = (branch for branch in equation.branches if branch.left and not equation.arguments)
    return any(_lacks_unknown(branch) or len(rearranged(branch).solutions) > 1 for branch in implicit)


def _lacks_unknown(branch: Branch) -> bool:
    return branch.left is not None and not tree.holds(tree.Unknown, *branch.sides)


def require_determined(equation: Equation, cycle: Cycle | None) -> None:
    """Requires that an equation contains its unknown, or reaches it through the other steps of a loop."""
    for branch in filter(_lacks_unknown, equation.branches):
        if not (cycle and equation.name in cycle.unknowns):
            raise fault(
                f"this equation does not contain `{equation.name}`, which it is to determine",
                (branch.left or branch.formula).span,
                hint="key each equation by the name that it determines",
            )


def _route(members: Sequence[str], graph: Graph) -> list[str]:
    inside, route = set(members), {members[0]: None}
    while (name := next(name for name in graph[next(reversed(route))] if name in inside)) not in route:
        route[name] = None
    names = list(route)
    return [*names[names.index(name) :], name]


def _references(node: Node, members: Collection[str], spec: Spec) -> Iterator[tuple[str, tuple[Node, ...]]]:
    """Returns each use of a member, with its indices."""
    base, indices = (node.base, node.indices) if isinstance(node, tree.Index) else (node, ())
    if isinstance(base, tree.Name):
        if spec.owner(base.name) in members:
            yield spec.owner(base.name), indices
        parts: Iterable[Node] = indices
    else:
        parts = tree.children(node)
    for part in parts:
        yield from _references(part, members, spec)


def _is_recurrence(equations: Sequence[Equation], spec: Spec) -> bool:
    members = {equation.name for equation in equations}
    return all(equation.loops for equation in equations) and all(
        indices and not isinstance(node, tree.Loop)
        for equation in equations
        for node, _ in _formulas_and_locals(equation, spec)
        for _, indices in _references(node, members, spec)
    )


def _looks_ahead(equations: Sequence[Equation], spec: Spec) -> bool:
    """Returns whether some entries might need each other, rather than only earlier ones."""
    members = [equation.name for equation in equations]
    links = {
        equation.name: [
            name
            for node in equation.nodes()
            for name, indices in _references(node, members, spec)
            if not _is_earlier(indices[0], equation.loops[0].variable, node)
        ]
        for equation in equations
    }
    return any(is_cyclic(part, links) for part in components(members, links))


def _is_earlier(index: Node, variable: str, formula: Node) -> bool:
    match tree.ungrouped(index):
        case tree.Sum(operands=(tree.Name(name=name), back), operators=("-",)):
            return name == variable and (exact_value(back) or 0) > 0
        case tree.Range(high=high):
            return _is_earlier(high, variable, formula)
        case tree.Name(name=name) if name != variable:
            loops = (
                part for part in tree.walk(formula) if isinstance(part, tree.Loop) and part.variable == name
            )
            return any(
                not isinstance(loop.high, tree.Name) and _is_earlier(loop.high, variable, formula)
                for loop in loops
            )
    return False
