"""This module deals with series that read each other.

They may be a running calculation down a table, or a circular reference. Any other columns must be taken apart.
"""

from __future__ import annotations

from calcspec.importing.drafting import Draft
from calcspec.importing.formulas.terms import Term
from calcspec.importing.model import Series, SeriesCase
from calcspec.importing.remarks import remark
from calcspec.plan.graph import components, is_cyclic

_MOST_APART, _DEEPEST = 2_000, 8


def settle_cycles(draft: Draft) -> bool:
    """Marks the loops. It returns False if some columns must be taken apart, so that the draft must be made again."""
    names = {series: str(place) for place, series in enumerate(draft.series)}
    links = {names[series]: [names[each] for each in draft.operands[series]] for series in draft.series}
    is_good = True
    for members in components(list(links), links):
        cycle = [draft.series[int(each)] for each in members]
        if not is_cyclic(members, links):
            continue
        if not any(each.block for each in cycle):
            for series in cycle:
                series.loop = int(members[0]) + 1 if series.kind == "number" else 0
        elif any(cell in draft.graph.loops for each in cycle for cell in each.cells):
            if not any(_make_implicit(draft, each, cycle) for each in cycle):
                is_good = False
                draft.decisions.apart.update(cell for each in cycle for cell in each.cells if cell)
        elif ahead := [each for each in cycle if not each.block or _looks_ahead(draft, each, cycle)]:
            is_good = False
            cells = [cell for each in cycle if each.block for cell in each.cells if cell]
            if len(cells) <= _MOST_APART:
                draft.decisions.apart.update(cells)
            else:
                held = (
                    cell
                    for cell in min(ahead, key=lambda each: len(each.cells)).cells
                    if cell and cell.formula
                )
                draft.held |= dict.fromkeys(held, remark("too_large"))
    return is_good


def _make_implicit(draft: Draft, unknown: Series, cycle: list[Series]) -> bool:
    """Turns a circular reference within each row into an equation for one column. Returns False if that cannot be done.

    The formulas of the loop's other columns are written into that equation, since the engine solves one entry at a time.
    """

    def expanded(term: Term, indices: list[int], depth: int) -> Term:
        home = draft.home_of(term) if term.cell else None
        if not home or home.series not in cycle:
            return term.over(expanded(each, indices, depth) for each in term.args) if term.args else term
        own = [each.term for each in home.series.cases if each.indices == indices]
        if not own or not term.moves or home.place != indices[0] or depth > min(len(cycle), _DEEPEST):
            raise LookupError
        return term if home.series is unknown else expanded(own[0], indices, depth + 1)

    if any(each.kind != "number" or each.block is not unknown.block or each in draft.notes for each in cycle):
        return False
    try:
        unknown.cases = [SeriesCase(expanded(term, indices, 0), indices) for term, indices in unknown.cases]
    except LookupError:
        return False
    unknown.loop = draft.series.index(unknown) + 1
    draft.operands[unknown] = list(dict.fromkeys(read for each in cycle for read in draft.operands[each]))
    return True


def _looks_ahead(draft: Draft, series: Series, cycle: list[Series]) -> bool:
    """Returns whether an entry reads a later one. The engine works down a table, so it cannot compute that."""
    for term, indices in series.cases:
        for each in term.walk():
            home = draft.home_of(each) if each.cell else None
            if home and home.series in cycle and home.place > indices[0]:
                return True
    return False
