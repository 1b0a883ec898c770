"""This module deals with series that read each other.

They may be a running calculation down a table, or a circular reference. Any other columns must be taken apart.
"""

from __future__ import annotations

from calcspec.importing.drafting import Draft
from calcspec.importing.model import Series
from calcspec.importing.remarks import remark
from calcspec.plan.graph import components, is_cyclic

_MOST_APART = 2_000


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


def _looks_ahead(draft: Draft, series: Series, cycle: list[Series]) -> bool:
    """Returns whether an entry reads a later one. The engine works down a table, so it cannot compute that."""
    for term, indices in series.cases:
        for each in term.walk():
            home = draft.home_of(each) if each.cell else None
            if home and home.series in cycle and home.place > indices[0]:
                return True
    return False
