"""This module writes the warnings that put a held value in doubt once the values behind it change."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress

from calcspec.files.book import Cell
from calcspec.importing.drafting import Draft
from calcspec.importing.fields import Fields, in_both_languages, scalar
from calcspec.importing.model import Series
from calcspec.importing.printing import number_text, quoted, unit_text
from calcspec.importing.remarks import Untranslatable

_WRONG = ("stale", "other_kind")
_SLACK = 1e-6


def warnings_of(draft: Draft) -> Iterator[Fields]:
    groups: dict[Hashable, list[Cell]] = defaultdict(list)
    for cell, reason in draft.held.items():
        if (home := draft.homes.get(cell)) and home.series in draft.operands:
            is_frozen = cell in draft.decisions.frozen
            groups["loops" if is_frozen else (home.series, reason.kind in _WRONG)].append(cell)
    for key, cells in groups.items():
        is_wrong = draft.held[cells[0]].kind in _WRONG
        tests = (
            ["false"] if is_wrong else [test for each in _sources(draft, cells) for test in _unchanged(each)]
        )
        inputs = dict.fromkeys((draft.typed.get(each) or draft.homes[each]).series for each in cells)
        names = dict.fromkeys(each.block.data_name if each.block else each.name for each in inputs)
        that = " and ".join(tests)
        if key == "loops" and draft.switch:
            that = f"{draft.homes[draft.switch].series.name} or ({that})"
        if tests:
            about = in_both_languages(
                "was_stale" if is_wrong else "is_stale", cell=cells[0].address + " …" * bool(cells[1:])
            )
            yield {"that": scalar(that), "about": about, "doubts": f"[{', '.join(names)}]"}


def _sources(draft: Draft, cells: Sequence[Cell]) -> list[Series]:
    """Returns the values of the spec from which these cells were computed."""
    found: dict[Series, None] = {}
    seen, waiting, areas = set(cells), list(cells), set[Hashable]()
    while waiting:
        for area in draft.graph.areas.get(waiting.pop(), ()):
            for cell in [] if area in areas else draft.graph.filled(*area):
                if cell not in seen and (home := draft.homes.get(cell)) and home.series in draft.operands:
                    found[home.series] = None
                elif cell not in seen:
                    waiting.append(cell)
                seen.add(cell)
            areas.add(area)
    return list(found)


def _unchanged(series: Series) -> Iterator[str]:
    """Yields a condition that holds while the series has its saved value. A column of numbers is watched by its sum."""
    values = [each.value for each in series.cells if each]
    if series.kind == "number":
        numbers = [each for each in values if isinstance(each, float)]
        unit = f"[{unit_text(series.unit)}]" if series.unit and series.has_unit else ""
        value = f"sum({series.path})" if series.block else series.path
        margin = _SLACK * sum(map(abs, numbers)) + 1e-12
        low, high = (number_text(float(f"{sum(numbers) + each:.9g}")) + unit for each in (-margin, margin))
        yield f"{low} <= {value} <= {high}"
    elif series.kind == "truth" and not series.block:
        yield series.name if values[0] else f"not {series.name}"
    elif not series.block:
        with suppress(Untranslatable):
            yield f"{series.name} == {quoted(str(values[0]))}"
