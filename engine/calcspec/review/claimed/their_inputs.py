"""Takes a case's inputs from their file."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from calcspec.files.row_kinds import TOTALS
from calcspec.plan.model import Plan
from calcspec.review.claimed.figures import Written
from calcspec.review.claimed.match_file import Corrections
from calcspec.review.claimed.matching import LEAST_POINTS, FigureMatcher, candidates_of, number_in
from calcspec.review.claimed.reading import TheirFile
from calcspec.spec import nodes
from calcspec.spec.model import GivenInput, Input


def their_inputs(plan: Plan, theirs: TheirFile, corrections: Corrections) -> dict[str, GivenInput]:
    """A step that a case may override is not taken, since it is there to be audited."""
    declared = {
        name: each
        for name, each in plan.spec.settable().items()
        if name in plan.spec.inputs or plan.spec.equations[name].is_default
    }
    matcher = FigureMatcher(candidates_of(plan), theirs.written)
    best: dict[str, tuple[float, list[Written]]] = {}
    entries: dict[str, dict[str, Written]] = {}
    for written in theirs.written:
        path, points, index = _input_of(written, matcher, corrections)
        own = declared.get(path.partition(".")[0])
        is_computed = bool(written.cell and written.cell.formula)
        if (
            not own
            or not written.text
            or written.entry in TOTALS
            or (is_computed and own.name not in plan.spec.inputs)
        ):
            continue
        column = [written] if index else matcher.column(written)
        if index:
            entries.setdefault(path, {}).setdefault(index, written)
        elif (own.rank or own.columns or len(column) == 1) and points > best.get(path, (0.0, []))[0]:
            best[path] = points, column
    found = {path: _in_order(list(cells.values()), list(cells)) for path, cells in entries.items()}
    found |= {path: _in_order(column, [each.entry for each in column]) for path, (_, column) in best.items()}
    items = {name: _item(each, found) for name, each in declared.items()}
    return {name: GivenInput(item, item.span) for name, item in items.items() if item}


def _in_order(cells: list[Written], entries: Sequence[str]) -> list[Written]:
    """Storeys are often listed from the top, so rows that are numbered from 1 are taken by their numbers."""
    numbered = dict(zip(map(number_in, entries), cells, strict=True))
    numbers = range(1, len(cells) + 1)
    return [numbered[each] for each in numbers] if numbered.keys() == set(numbers) else cells


def _input_of(written: Written, matcher: FigureMatcher, corrections: Corrections) -> tuple[str, float, str]:
    if correction := corrections.of(written):
        written.unit = correction.unit or written.unit
        path, _, index = correction.name.partition("[")
        return path, float("inf"), index
    ranked = matcher.ranked(written)
    if not ranked or ranked[0][2] < LEAST_POINTS or (ranked[1:] and ranked[1][2] == ranked[0][2]):
        return "", 0.0, ""
    candidate, _, points, index = ranked[0]
    # A cell that was typed is the input, and one with a formula is a copy of it.
    return candidate.path, points - 0.01 * bool(written.cell and written.cell.formula), index


def _scalar(written: Written) -> nodes.Scalar:
    if not isinstance(written.number, float):
        return nodes.Scalar(written.text, written.span)
    return nodes.Scalar(
        f"{written.number:.15g} {written.unit.text if written.unit else ''}".strip(), written.span
    )


def _item(declared: Input, found: Mapping[str, Sequence[Written]]) -> nodes.Item | None:
    if declared.columns:
        return _table(declared, found)
    cells = found.get(declared.name)
    if not cells or declared.rank > 1:
        return None
    return nodes.Sequence(list(map(_scalar, cells)), cells[0].span) if declared.rank else _scalar(cells[0])


def _table(declared: Input, found: Mapping[str, Sequence[Written]]) -> nodes.Item | None:
    """A table is taken only whole. Otherwise the case's own stands, and their cells are compared with it."""
    own = {name: found[path] for name in declared.columns if (path := f"{declared.name}.{name}") in found}
    if len(set(map(len, own.values()))) != 1:
        return None
    first, columns = (
        next(iter(own.values())),
        {name: list(map(_scalar, cells)) for name, cells in own.items()},
    )
    if declared.key and declared.key not in columns and all(each.entry for each in first):
        columns[declared.key] = [nodes.Scalar(each.entry, each.span) for each in first]
    needed = {name for name, each in declared.columns.items() if each.default is None and not each.optional}
    if not needed <= columns.keys():
        return None
    rows = [nodes.Mapping(span=each.span) for each in first]
    for name, cells in columns.items():
        for row, cell in zip(rows, cells, strict=True):
            row.put(nodes.Scalar(name, cell.span), cell)
    return nodes.Sequence(list(rows), first[0].span)
