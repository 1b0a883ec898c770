"""This module translates sums, extremes and tables over ranges."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from calcspec.compact import replace
from calcspec.excel.formulas.arrays import GAP, Columns, FormulaArray, Live, entry_by_entry, single
from calcspec.excel.formulas.expressions import (
    ENDLESS,
    NOT_AVAILABLE,
    TRUE,
    Expr,
    all_of,
    any_of,
    choice,
    literal,
    or_else,
    reusable,
    working,
)
from calcspec.excel.formulas.linear import aggregated
from calcspec.excel.formulas.quantities import SI, UNKNOWN, CellQuantity, alike, compare, is_whole
from calcspec.excel.formulas.ranges import aggregate, entry_at, first_true, in_line
from calcspec.excel.translation.context import FormulaContext
from calcspec.excel.translation.scope import LiveLocals
from calcspec.formula import tree

_NEUTRAL = {"sum": 0.0, "min": ENDLESS, "max": -ENDLESS}


class UnknownRange(Exception):
    """An end of a range has no value in this case."""


def known_index(translator: FormulaContext, index: CellQuantity) -> int | None:
    """Returns an index if no input can change it, or if the step is stale once one does. Otherwise it returns None."""
    expr = index.at_scale(SI)
    guards = [] if expr.fixed else [translator.scope.book.pins.get(block.key) for block in expr.blocks]
    if not all(guards) or _whole(expr) is None:
        return None
    translator.reading.rely_on(filter(None, guards))
    return _whole(expr)


def range_of(translator: FormulaContext, bounds: tree.Loop | tree.Range, local: LiveLocals) -> range | None:
    ends = []
    for node in (bounds.low, bounds.high):
        end = translator.single(node, local)
        if known_index(translator, end) is None:
            translator.settled(end.at_scale(SI))
        ends.append(_whole(end.at_scale(SI)))
    low, high = ends
    return None if low is None or high is None else range(low, high + 1)


def each_point(
    translator: FormulaContext, loops: Sequence[tree.Loop], local: LiveLocals
) -> Iterator[LiveLocals]:
    if not loops:
        yield local
        return
    indices = range_of(translator, loops[0], local)
    if indices is None:
        raise UnknownRange
    translator.scope.book.spend(len(indices))
    for index in indices:
        yield from each_point(
            translator, loops[1:], {**local, loops[0].variable: CellQuantity(literal(index))}
        )


def reduced(translator: FormulaContext, node: tree.Reduce, local: LiveLocals) -> Live:
    neutral = CellQuantity(literal(_NEUTRAL[node.extreme or node.operation]))
    terms, counted, places = [], [], []
    try:
        for at, inside in _live_points(translator, node, node.loops, local):
            if node.condition is not None:
                with translator.reading.under(inside):
                    inside = choice(inside, translator.single(node.condition, at).expr, literal(False))
            if not inside.is_always(False):
                with translator.reading.under(inside):
                    body = translator.value(node.body, at)
                terms.append(entry_by_entry(_counted, CellQuantity(inside), body, neutral))
                counted.append(inside)
                places.append(single(at[node.loops[0].variable]).expr)
    except UnknownRange:
        return UNKNOWN
    exists = TRUE if node.operation == "sum" else any_of(counted)
    if node.gives_place:
        return (
            CellQuantity(choice(exists, _place_of(node.extreme, terms, places), NOT_AVAILABLE))
            if terms
            else UNKNOWN
        )
    found = entry_by_entry(lambda *parts: aggregated((node.extreme or "sum").upper(), parts), *terms)
    return entry_by_entry(lambda each: each._replace(expr=choice(exists, each.expr, NOT_AVAILABLE)), found)


def _place_of(extreme: str, terms: Sequence[Live], places: Sequence[Expr]) -> Expr:
    """Of the indices whose values compare as equal, the first is taken."""
    values, _ = alike([single(each) for each in terms])
    cells = in_line(values)
    best = CellQuantity(working(aggregate(extreme.upper(), cells)))
    first = first_true([compare("==", CellQuantity(each), best) for each in cells])
    return replace(entry_at(places, first), whole=True)


def _counted(inside: CellQuantity, term: CellQuantity, neutral: CellQuantity) -> CellQuantity:
    return CellQuantity(choice(inside.expr, term.expr, neutral.expr), term.scale)


def _live_points(
    translator: FormulaContext, node: tree.Reduce, loops: Sequence[tree.Loop], local: LiveLocals
) -> Iterator[tuple[LiveLocals, Expr]]:
    """Yields each index that the ranges may reach as the inputs change, with a formula for whether they include it."""
    if not loops:
        yield local, TRUE
        return
    ends = [translator.single(end, local) for end in (loops[0].low, loops[0].high)]
    live = [None if known_index(translator, end) is not None else reusable(end.at_scale(SI)) for end in ends]
    reach = _reach(translator, node, loops[0].variable, local) if any(live) else None
    low, high = (_whole(end.at_scale(SI)) for end in ends)
    if reach and live[0]:
        low = reach[0] if low is None else min(low, reach[0])
    if reach and live[1]:
        high = reach[-1] if high is None else max(high, reach[-1])
    if low is None or high is None:
        raise UnknownRange
    covered = [
        all_of([compare(sign, CellQuantity(end), CellQuantity(literal(limit))), is_whole(end)])
        for end, sign, limit in zip(live, (">=", "<="), (low, high), strict=True)
        if end
    ]
    # An end that has no value makes the sum unavailable, not stale.
    translator.reading.rely_on([working(or_else(all_of(covered), True), "fresh")])
    translator.scope.book.spend(high - low)
    for index in range(low, max(high + 1, low + any(live))):
        at = CellQuantity(literal(index))
        inside = all_of(
            compare(sign, CellQuantity(end), at) for end, sign in zip(live, ("<=", ">="), strict=True) if end
        )
        for point, deeper in _live_points(translator, node, loops[1:], {**local, loops[0].variable: at}):
            yield point, choice(inside, deeper, literal(False))


def _reach(translator: FormulaContext, node: tree.Reduce, variable: str, local: LiveLocals) -> range | None:
    """Returns the indices of the first named array that the variable picks from."""
    for part in tree.walk(node):
        if (
            isinstance(part, tree.Index)
            and isinstance(part.base, tree.Name)
            and tree.Name(variable) in part.indices
        ):
            array = local.get(part.base.name) or translator.scope.lookup(
                part.base.name, translator.reading.unread()
            )
            if isinstance(array, FormulaArray):
                return array.ranges[part.indices.index(tree.Name(variable))]
    return None


def joined_rows(translator: FormulaContext, node: tree.Rows, local: LiveLocals) -> Live:
    rows: list[dict[str, CellQuantity]] = []
    names: dict[str, None] = {}
    for part in node.parts:
        if not isinstance(part, tree.Row):
            table = translator.value(part, local)
            if not isinstance(table, Columns):
                return UNKNOWN
            names |= dict.fromkeys(table.columns)
            rows += [
                {name: each.entry(row) for name, each in table.columns.items()} for row in range(len(table))
            ]
            continue
        names |= dict.fromkeys(part.names)
        try:
            for at in each_point(translator, part.loops, local):
                is_there = part.condition is None or translator.settled(
                    translator.single(part.condition, at).expr
                )
                if is_there is None:
                    return UNKNOWN
                if is_there:
                    cells = zip(part.names, part.cells, strict=True)
                    rows.append({name: translator.single(cell, at) for name, cell in cells})
        except UnknownRange:
            return UNKNOWN
    return Columns({name: FormulaArray.of([row.get(name, GAP) for row in rows]) for name in names})


def _whole(expr: Expr) -> int | None:
    value = expr.value
    return round(value) if isinstance(value, float) and abs(value - round(value)) <= 1e-9 else None
