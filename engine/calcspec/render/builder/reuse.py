"""This module keeps the last blocks of each plain step, since most steps have the same numbers in the next case."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from calcspec.evaluate.trace import Entry
from calcspec.formula import tree
from calcspec.render.builder.context import ReportContext
from calcspec.render.document import Block
from calcspec.spec.model import Equation

_ARITHMETIC = frozenset(
    [tree.Name, tree.Number, tree.Constant, tree.Group, tree.Negate, tree.Sum, tree.Product, tree.Power]
)
_MOST_KEPT = 500


def reused(
    report: ReportContext, entry: Entry, write: Callable[[ReportContext, Entry], list[Block]]
) -> Sequence[Block]:
    if not report.keeps_formulas or not entry.equation:
        return write(report, entry)
    kept: dict[str, tuple[object, Sequence[Block]] | None] = report.trace.plan.memo[__name__]
    if entry.name not in kept and len(kept) < _MOST_KEPT:
        kept[entry.name] = (None, ()) if _is_plain(entry.equation) else None
    last = kept.get(entry.name)
    if last is None:
        return write(report, entry)
    shown = [entry, *(report.trace.entries[path] for path in entry.operands)]
    if any(type(each.value) is not float for each in shown):
        return write(report, entry)
    # This is all that the blocks of a plain step are made from, besides the spec.
    state: list[object] = [report.lang, report.only is None, report.detail]
    for each in shown:
        place = report.places.get(each.path)
        state += (each.value, each.origin, each.path in report.values.stated)
        state += (place.number, report.places.link_to(each.path)) if place else ()
    if last[0] != state:
        last = kept[entry.name] = state, write(report, entry)
    return last[1]


def _is_plain(equation: Equation) -> bool:
    """Returns whether it is one formula of arithmetic, with nothing to cite or to remark on."""
    first, *others = equation.branches
    if (
        others
        or first.when
        or first.left
        or equation.has_start
        or equation.display.erratum
        or first.display.ref
    ):
        return False
    return tree.kinds_in(first.formula) <= _ARITHMETIC
