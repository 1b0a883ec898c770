"""Excel's functions that read a table."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace

from calcspec.importing.formulas.grids import Context, Operand, TermGrid, as_grid, listed
from calcspec.importing.formulas.terms import (
    FAIL,
    ONE,
    TRUE,
    ZERO,
    Term,
    all_of,
    as_number,
    call,
    choice,
    fails,
    fixed_number,
    is_number,
    number,
    pick,
    reduction,
    relation,
    shifted,
    variable,
    vector,
)
from calcspec.importing.remarks import Untranslatable


def _setting(context: Context, operand: Operand, name: str) -> float:
    known = fixed_number(context.single(operand))
    if known is None:
        raise Untranslatable("arguments", name=name)
    return known


def _place(context: Context, wanted: Operand, among: TermGrid, order: float) -> Term:
    """The first entry that is equal if `order` is 0. Otherwise the last that has not yet passed the value."""
    key, entries = context.single(wanted), among.entries()
    if key is FAIL:
        return FAIL
    kinds = ("text",) if key.kind == "text" else ("truth",) if key.kind == "truth" else ("number", "mixed")
    places = [place for place, each in enumerate(entries, 1) if each.kind in kinds]
    if not places:
        return FAIL
    if key.kind == "text" and len(places) > 1 and context.is_listed(entries[places[1] - 1]):
        places = places[not context.is_listed(entries[places[0] - 1]) :]
    if key.kind == "text" and order:
        # The order of words depends on the locale, so only a word that is in the list is looked up.
        order = 0
    if key.kind == "text":
        if key.op == "constant" and ("*" in key.word or "?" in key.word):
            raise Untranslatable("wildcard")
        return shifted(Term("match", (key, vector(entries[places[0] - 1 : places[-1]]))), places[0] - 1)
    # All searches count with one name, so that two searches for the same thing are equal terms.
    counter = variable("search", places[0], places[-1])
    entry = among.along(counter)
    counts = is_number(entry) if entry.kind == "mixed" else TRUE
    if len(places) <= places[-1] - places[0] and entry.kind != "truth":
        counts = relation("==", pick(vector(as_number(is_number(each)) for each in entries), counter), ONE)
    meets = relation("==" if not order else "<=" if order > 0 else ">=", as_number(entry), as_number(key))
    return reduction("max" if order else "min", counter, counter, all_of(counts, meets))


def _match(context: Context, wanted: Operand, among: Operand, order: Operand = ONE) -> Term:
    return _place(context, wanted, as_grid(among), _setting(context, order, "MATCH"))


def _index_of(context: Context, operand: Operand) -> Term:
    return context.numeric(context.single(operand))


def _index(context: Context, source: Operand, first: Operand, second: Operand | None = None) -> Operand:
    grid, row = as_grid(source), _index_of(context, first)
    if second is None and min(grid.height, grid.width) == 1:
        return grid if row == ZERO else grid.along(row)
    column = ZERO if second is None else _index_of(context, second)
    if row == ZERO and grid.height > 1:
        return grid if column == ZERO else grid.column(column)
    if column == ZERO and grid.width > 1:
        return grid.row(row)
    return grid.at(
        row if grid.height > 1 or (row.op == "constant" and row != ZERO) else ONE,
        column if column != ZERO else ONE,
    )


def _vertical(
    context: Context, wanted: Operand, source: Operand, column: Operand, is_near: Operand = TRUE
) -> Term:
    grid = as_grid(source)
    row = _place(context, wanted, grid.column(ONE), abs(_setting(context, is_near, "VLOOKUP")))
    across = _index_of(context, column)
    if across.op != "constant" and grid.width > 1:
        # The keys are never the column that is meant, and they may be of another kind than the rest.
        return pick(
            vector(grid.at(row, number(each)) for each in range(2, grid.width + 1)), shifted(across, -1)
        )
    return grid.at(row, across)


def _lookup(context: Context, wanted: Operand, among: Operand, results: Operand | None = None) -> Term:
    grid = as_grid(among)
    grid = grid.transposed() if grid.width > grid.height else grid
    found = grid.column(number(grid.width)) if results is None else as_grid(results)
    return found.along(_place(context, wanted, grid.column(ONE), 1))


def _nearest(context: Context, wanted: Operand, among: Operand, mode: Operand = ZERO) -> Term:
    """XMATCH needs no order: it takes the equal entry, or else the next smaller or the next larger."""
    grid, side = as_grid(among), _setting(context, mode, "XMATCH")
    if abs(side) > 1:
        raise Untranslatable("wildcard")
    if side:
        counter = context.counter(1, grid.size)
        entry = as_number(grid.along(counter))
        is_beyond = relation(">=" if side > 0 else "<=", entry, _index_of(context, wanted))
        wanted = reduction("min" if side > 0 else "max", counter, entry, is_beyond)
    return _place(context, wanted, grid, 0)


def _any_way(
    context: Context,
    wanted: Operand,
    among: Operand,
    results: Operand,
    otherwise: Operand | None = None,
    mode: Operand = ZERO,
) -> Operand:
    place, grid = _nearest(context, wanted, among, mode), as_grid(results)
    if min(grid.height, grid.width) > 1:
        return grid.row(place) if as_grid(among).width == 1 else grid.column(place)
    if otherwise is None or (isinstance(otherwise, Term) and otherwise.word == "omitted"):
        return grid.along(place)
    return choice(fails(place), context.single(otherwise), grid.along(place))


def _offset(context: Context, source: Operand, down: Operand, across: Operand, *sizes: Operand) -> TermGrid:
    """Only a window that lies within the range that it starts from."""
    grid, row, column = as_grid(source), _index_of(context, down), _index_of(context, across)
    height, width = (int(_setting(context, each, "OFFSET")) for each in (*sizes, ZERO, ZERO)[:2])
    for shift, size, room in ((row, height, grid.height), (column, width, grid.width)):
        known = fixed_number(shift)
        if (room == 1 or not size) if known is None else not 0 <= known <= room - (size or room):
            raise Untranslatable("arguments", name="OFFSET")

    def at(one: Term, other: Term) -> Term:
        if one.op != "constant" or other.op != "constant":
            raise Untranslatable("arguments", name="OFFSET")
        return grid.at(shifted(row, one.number), shifted(column, other.number))

    return TermGrid(height or grid.height, width or grid.width, at)


def _between(context: Context, first: Operand, last: Operand) -> TermGrid:
    """`INDEX(a, k):INDEX(a, k + 1)`, the two neighbours that an interpolation needs."""
    one, other = context.single(first), context.single(last)
    if one.op != "pick" or other != replace(one, args=(one.args[0], shifted(one.args[1], 1))):
        raise Untranslatable("unreadable")
    return listed([[one], [other]])


def as_interpolation(term: Term) -> Term:
    """The term, with `interp` wherever it draws a line between the two rows that a search has found."""
    if term.op == "vector" or not term.args:
        return term
    leaves = _leaves(term) if term.op == "+" else []
    picks = [each for each in leaves if each.op == "pick"]
    search = next((each.args[1] for each in picks if each.args[1].op == "reduce"), None)
    if search and search.word == "max" and search.args[2].op == "<=" and len(picks) == 4 and len(leaves) == 5:
        entry, x = search.args[2].args
        xs = entry.args[0] if entry.op == "pick" else FAIL
        ys = next((each.args[0] for each in picks if each.args[0] != xs), FAIL)
        corners = [Term("pick", (each, shifted(search, step))) for each in (xs, ys) for step in (0, 1)]
        # No other formula of these five would give the line's value at numbers as odd as these.
        samples = list(zip([*corners, x], (1.3, 4.7, 2.9, 11.3, 2.1), strict=True))
        is_line = math.isclose(_sampled(term, samples), 2.9 + 8.4 * 0.8 / 3.4)
        if (
            is_line
            and len(xs.args) == len(ys.args)
            and all(each.kind == "number" for each in xs.args + ys.args)
        ):
            return call("interp", x, xs, ys)
    return term.over(map(as_interpolation, term.args))


def _leaves(term: Term) -> list[Term]:
    found: list[Term] = []
    for each in term.args:
        for leaf in _leaves(each) if each.op in ("+", "-", "*", "/") else [each]:
            found += [leaf] * (len(found) < 6 and leaf not in found)
    return found


def _sampled(term: Term, samples: list[tuple[Term, float]]) -> float:
    if term.op not in ("+", "-", "*", "/"):
        return next((value for each, value in samples if each == term), math.nan)
    a, b = (_sampled(each, samples) for each in term.args)
    return {"+": a + b, "-": a - b, "*": a * b, "/": a / b if b else math.nan}[term.op]


LOOKUPS: dict[str, Callable[..., Operand]] = {
    "MATCH": _match,
    "INDEX": _index,
    "VLOOKUP": _vertical,
    "HLOOKUP": lambda context, wanted, source, *rest: _vertical(
        context, wanted, as_grid(source).transposed(), *rest
    ),
    "LOOKUP": _lookup,
    "XMATCH": _nearest,
    "XLOOKUP": _any_way,
    "OFFSET": _offset,
    ":": _between,
}
