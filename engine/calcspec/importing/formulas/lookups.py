"""This module holds Excel's functions that read a table."""

from __future__ import annotations

import math
from collections.abc import Callable

from calcspec.importing.formulas.failures import fails
from calcspec.importing.formulas.grids import Operand, RuleContext, TermGrid, as_grid, listed
from calcspec.importing.formulas.terms import (
    FAIL,
    ONE,
    TRUE,
    ZERO,
    Term,
    all_of,
    as_number,
    calculated,
    call,
    choice,
    is_among,
    is_number,
    number,
    operation,
    pick,
    reduction,
    relation,
    shifted,
    variable,
    vector,
)
from calcspec.importing.formulas.texts import words_like
from calcspec.importing.remarks import Untranslatable


def _setting(context: RuleContext, operand: Operand, name: str) -> float:
    return float(context.known(context.single(operand), name) or 0)


def _place(
    context: RuleContext,
    wanted: Operand,
    among: TermGrid,
    order: float,
    end: str = "min",
    has_wildcards: bool = True,
) -> Term:
    """Returns the place of the equal entry if `order` is 0, and else that of the last entry that has not passed the value.

    Of several equal entries it takes the first, unless `end` is `max`.
    """
    key, entries = context.single(wanted), among.entries()
    kinds = (key.kind,) if key.kind in ("text", "truth") else ("number", "mixed")
    places = [place for place, each in enumerate(entries, 1) if each.kind in kinds]
    if key is FAIL or not places:
        return FAIL
    if key.kind == "text" and len(places) > 1 and context.around.is_listed(entries[places[1] - 1].cell):
        places = places[not context.around.is_listed(entries[places[0] - 1].cell) :]
    # All searches count with one name, so that two searches for the same thing are equal terms.
    counter = variable("search", places[0], places[-1])
    if key.kind == "text":
        # The order of words depends on the locale, so only a word that is in the list is looked up.
        if has_wildcards and not order and (words := words_like(context, key, among)) is not None:
            return reduction(end, counter, counter, is_among(among.along(counter), words))
        return shifted(
            Term("match", (key, vector(entries[places[0] - 1 : places[-1]])), word=end), places[0] - 1
        )
    entry = among.along(counter)
    meets = relation("==" if not order else "<=" if order > 0 else ">=", as_number(entry), as_number(key))
    return reduction("max" if order else end, counter, counter, all_of(_is_number_at(among, counter), meets))


def _is_number_at(among: TermGrid, counter: Term) -> Term:
    """Returns the test that leaves out the words and the empty cells within the range of a counter."""
    entry, entries = among.along(counter), among.entries()
    inside = entries[int(counter.args[0].number) - 1 : int(counter.args[1].number)]
    if entry.kind != "truth" and any(each.kind not in ("number", "mixed") for each in inside):
        return relation("==", pick(vector(as_number(is_number(each)) for each in entries), counter), ONE)
    return is_number(entry) if entry.kind == "mixed" else TRUE


def _match(context: RuleContext, wanted: Operand, among: Operand, order: Operand = ONE) -> Term:
    return _place(context, wanted, as_grid(among), _setting(context, order, "MATCH"))


def _index_of(context: RuleContext, operand: Operand) -> Term:
    return context.numeric(context.single(operand))


def _index(context: RuleContext, source: Operand, first: Operand, second: Operand | None = None) -> Operand:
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


def _vlookup(
    context: RuleContext, wanted: Operand, source: Operand, column: Operand, is_near: Operand = TRUE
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


def _lookup(context: RuleContext, wanted: Operand, among: Operand, results: Operand | None = None) -> Term:
    grid = as_grid(among)
    grid = grid.transposed() if grid.width > grid.height else grid
    found = grid.column(number(grid.width)) if results is None else as_grid(results)
    return found.along(_place(context, wanted, grid.column(ONE), 1))


def _xmatch(
    context: RuleContext, wanted: Operand, among: Operand, mode: Operand = ZERO, direction: Operand = ONE
) -> Term:
    """XMATCH needs no sorted list. It takes the equal entry, or else the next smaller or the next larger one."""
    grid, side = as_grid(among), _setting(context, mode, "XMATCH")
    if abs(side) == 1:
        places = [place for place, each in enumerate(grid.entries(), 1) if each.kind in ("number", "mixed")]
        counter = variable("nearest", places[0], places[-1])
        entry = as_number(grid.along(counter))
        is_beyond = relation(">=" if side > 0 else "<=", entry, _index_of(context, wanted))
        wanted = reduction(
            "min" if side > 0 else "max", counter, entry, all_of(_is_number_at(grid, counter), is_beyond)
        )
    return _place(
        context, wanted, grid, 0, "max" if _setting(context, direction, "XMATCH") == -1 else "min", side == 2
    )


def _xlookup(
    context: RuleContext,
    wanted: Operand,
    among: Operand,
    results: Operand,
    otherwise: Operand | None = None,
    *modes: Operand,
) -> Operand:
    place, grid = _xmatch(context, wanted, among, *modes), as_grid(results)
    if min(grid.height, grid.width) > 1:
        return grid.row(place) if as_grid(among).width == 1 else grid.column(place)
    if otherwise is None or (isinstance(otherwise, Term) and otherwise.word == "omitted"):
        return grid.along(place)
    nearest = next(
        (each for each in place.walk() if each.op == "reduce" and each.args[0].word == "nearest"), place
    )
    return choice(fails(nearest), context.single(otherwise), grid.along(place))


def _offset(
    context: RuleContext, source: Operand, down: Operand, across: Operand, *sizes: Operand
) -> TermGrid:
    """The window must lie within `source`, which the parser has widened to the filled cells after it."""
    grid, row, column = as_grid(source), _index_of(context, down), _index_of(context, across)
    height, width = (int(_setting(context, each, "OFFSET")) for each in (*sizes, ZERO, ZERO)[:2])
    for shift, size, room in ((row, height, grid.height), (column, width, grid.width)):
        known = calculated(shift)
        if size < 0 or (
            (room == 1 or not size) if known is None else not 0 <= known <= room - (size or room)
        ):
            raise Untranslatable("arguments", name="OFFSET")
    return TermGrid(
        height or grid.height,
        width or grid.width,
        lambda one, other: grid.at(_plus(row, one), _plus(column, other)),
    )


def _plus(one: Term, other: Term) -> Term:
    if other.op == "constant":
        return shifted(one, other.number)
    return shifted(other, one.number) if one.op == "constant" else operation("+", one, other)


def total_of_window(context: RuleContext, name: str, *parts: Operand) -> Term | None:
    """Returns a total over a stretch whose length depends on the inputs, or None for any other range.

    The parts are the arguments of OFFSET, or the two ends of a range such as `A1:INDEX(A1:A9, n)`.
    """
    if len(parts) == 2:
        one, other = map(context.single, parts)
        if other.op != "pick" or not (one in other.args[0].args or one.args[:1] == other.args[:1]):
            return None
        line, last = other.args
        first = one.args[1] if one.op == "pick" else number(line.args.index(one) + 1)
    else:
        grid, (down, across, height, width) = (
            as_grid(parts[0]),
            (_index_of(context, each) for each in parts[1:]),
        )
        if calculated(width) is None:
            grid, down, across, height, width = grid.transposed(), across, down, width, height
        if calculated(height) is not None or (across, width) != (ZERO, ONE):
            return None
        line, first, last = vector(grid.column(ONE).entries()), shifted(down, 1), _plus(down, height)
    if name not in ("SUM", "MIN", "MAX", "AVERAGE") or (
        name != "SUM" and any(each.kind != "number" for each in line.args)
    ):
        return None
    counter = Term("variable", (first, last), word="window")
    context.guards.append(relation("<=", first, last))
    found = reduction("sum" if name == "AVERAGE" else name.lower(), counter, as_number(pick(line, counter)))
    return operation("/", found, reduction("sum", counter, ONE)) if name == "AVERAGE" else found


def _between(context: RuleContext, first: Operand, last: Operand) -> TermGrid:
    """Returns the range between two fixed cells, or the two neighbours `INDEX(a, k):INDEX(a, k + 1)` of an interpolation."""
    one, other = context.single(first), context.single(last)
    if one.cell and other.cell and not (one.moves or other.moves):
        sheet = one.cell.sheet.replace("'", "''")
        return context.named_by(f"'{sheet}'!{one.cell.coordinate}:{other.cell.coordinate}")
    if one.op != "pick" or other != one.over((one.args[0], shifted(one.args[1], 1))):
        raise Untranslatable("unreadable")
    return listed([[one], [other]])


def as_interpolation(term: Term) -> Term:
    """Returns the term with `interp` wherever it draws a line between the two rows that a search has found."""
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
        # No other formula of these five operands is likely to give the line's value at such irregular numbers.
        samples = dict(zip([*corners, x], (1.3, 4.7, 2.9, 11.3, 2.1), strict=True))
        is_line = math.isclose(calculated(term, samples) or 0, 2.9 + 8.4 * 0.8 / 3.4)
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


LOOKUPS: dict[str, Callable[..., Operand]] = {
    "MATCH": _match,
    "INDEX": _index,
    "VLOOKUP": _vlookup,
    "HLOOKUP": lambda context, wanted, source, *rest: _vlookup(
        context, wanted, as_grid(source).transposed(), *rest
    ),
    "LOOKUP": _lookup,
    "XMATCH": _xmatch,
    "XLOOKUP": _xlookup,
    "OFFSET": _offset,
    "INDIRECT": lambda context, address: context.named_by(context.known(context.single(address), "INDIRECT")),
    ":": _between,
}
