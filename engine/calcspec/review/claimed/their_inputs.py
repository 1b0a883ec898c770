"""This module takes the inputs of a case from their file."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from calcspec.files.row_kinds import TOTALS
from calcspec.plan.model import Plan
from calcspec.review.claimed.alignment import number_in
from calcspec.review.claimed.candidates import LEAST_POINTS, MethodValues, fitting_unit
from calcspec.review.claimed.figures import TheirValue
from calcspec.review.claimed.match_file import Corrections
from calcspec.review.claimed.reading import TheirFile
from calcspec.spec import nodes
from calcspec.spec.model import GivenInput, Input
from calcspec.units import Unit


class _Offer(NamedTuple):
    """This is one of their cells, as a value for an input or for a column of one."""

    theirs: TheirValue
    path: str
    points: float
    unit: Unit | None
    subscript: str = ""


class TheirInputs:
    """A step that a case may override is not taken, since it is there to be audited."""

    def __init__(self, plan: Plan, file: TheirFile, corrections: Corrections) -> None:
        spec = plan.spec
        self.plan, self.corrections, self.candidates = plan, corrections, MethodValues(plan)
        self.declared = {
            name: each
            for name, each in spec.settable().items()
            if name in spec.inputs or spec.equations[name].is_default
        }
        self.offers: dict[str, list[_Offer]] = {}
        for theirs in (each for each in file.written if each.text and each.entry not in TOTALS):
            for offer in self._offers(theirs):
                own = self.declared.get(offer.path.partition(".")[0])
                # Where they compute what the method would give by default, that is a step of theirs.
                if own and (own.name in spec.inputs or not (theirs.cell and theirs.cell.formula)):
                    self.offers.setdefault(offer.path, []).append(offer)
        self.names: dict[TheirValue, str] = {}
        """This gives the input that each cell was taken for."""

    def given(self) -> dict[str, GivenInput]:
        items = {
            name: self._table(each) if each.columns else self._item(each)
            for name, each in self.declared.items()
        }
        return {name: GivenInput(item, item.span) for name, item in items.items() if item}

    def _offers(self, theirs: TheirValue) -> Iterator[_Offer]:
        if correction := self.corrections.of(theirs):
            path, _, subscript = correction.name.rstrip("]").partition("[")
            own, unit = self.declared.get(path), correction.unit or theirs.unit
            yield _Offer(
                theirs, path, float("inf"), (unit and own and fitting_unit(unit, own.unit)) or unit, subscript
            )
            return
        fits = self.candidates.fitting_label_of(theirs)
        if fits and fits[0].points >= LEAST_POINTS and not (fits[1:] and fits[1].points == fits[0].points):
            # A cell that was typed is the input, and one with a formula is a copy of it.
            points = fits[0].points - 0.01 * bool(theirs.cell and theirs.cell.formula) - fits[0].is_doubtful
            unit = theirs.unit and fits[0].candidate.unit_for(theirs.unit)
            yield _Offer(
                theirs, fits[0].candidate.path, points, unit, fits[0].subscript * (not theirs.is_one_of_many)
            )
        if (grid := theirs.grid) and theirs is grid.rows[0][0]:
            matrices = (each for each in self.candidates.fitting_grid(grid) if each.points >= LEAST_POINTS)
            yield from (_Offer(theirs, each.candidate.path, each.points, grid.unit) for each in matrices)

    def _scalar(self, theirs: TheirValue, offer: _Offer) -> nodes.Scalar:
        self.names[theirs] = offer.path + f"[{offer.subscript}]" * bool(offer.subscript)
        if not isinstance(theirs.number, float):
            return nodes.Scalar(theirs.text, theirs.span)
        unit = offer.unit if theirs.unit == offer.theirs.unit or theirs.grid else theirs.unit
        return nodes.Scalar(f"{theirs.number:.15g} {unit.text if unit else ''}".strip(), theirs.span)

    def _best(self, offers: Sequence[_Offer]) -> _Offer | None:
        return max(offers, key=lambda each: each.points, default=None)

    def _cells(self, path: str) -> list[tuple[TheirValue, _Offer]]:
        """Storeys are often listed from the top, so rows that are numbered from 1 are taken by their numbers."""
        offers = self.offers.get(path, [])
        best = self._best(offers)
        if best and not best.subscript:
            cells = [(each.entry, each, best) for each in best.theirs.series]
        else:
            single = {each.subscript: each for each in offers[::-1] if each.subscript}
            cells = [
                (each.subscript, each.theirs, each) for each in offers if single.get(each.subscript) is each
            ]
        if sorted(number_in(each[0]) or 0 for each in cells) == list(range(1, len(cells) + 1)):
            cells.sort(key=lambda each: number_in(each[0]) or 0)
        return [each[1:] for each in cells]

    def _item(self, declared: Input) -> nodes.Item | None:
        offers = self.offers.get(declared.name, [])
        if declared.rank == 1:
            cells: list[nodes.Item] = [self._scalar(*each) for each in self._cells(declared.name)]
            return nodes.Sequence(cells, cells[0].span) if cells else None
        if not declared.rank:
            best = self._best(
                [each for each in offers if not each.theirs.is_one_of_many or each.points == float("inf")]
            )
            return self._scalar(best.theirs, best) if best else None
        best = self._best([each for each in offers if each.theirs.grid])
        if not best or not best.theirs.grid:
            return None
        span, rows = best.theirs.span, best.theirs.grid.rows
        return nodes.Sequence(
            [nodes.Sequence([self._scalar(each, best) for each in row], span) for row in rows], span
        )

    def _table(self, declared: Input) -> nodes.Item | None:
        """A table is taken only whole. Otherwise the case's own table stands, and their cells are compared with it."""
        found = {
            name: cells for name in declared.columns if (cells := self._cells(f"{declared.name}.{name}"))
        }
        if len(set(map(len, found.values()))) != 1:
            return None
        first = [theirs for theirs, _ in next(iter(found.values()))]
        has_keys = declared.key and declared.key not in found and all(each.entry for each in first)
        needed = {name for name, each in declared.columns.items() if each.must_be_given}
        if not needed <= {*found, declared.key * bool(has_keys)}:
            return None
        rows = [nodes.Mapping(span=each.span) for each in first]
        for place, (row, theirs) in enumerate(zip(rows, first, strict=True)):
            if has_keys:
                row.put(nodes.Scalar(declared.key, theirs.span), nodes.Scalar(theirs.entry, theirs.span))
            for name, column in found.items():
                row.put(nodes.Scalar(name, theirs.span), self._scalar(*column[place]))
        return nodes.Sequence(list(rows), first[0].span)
