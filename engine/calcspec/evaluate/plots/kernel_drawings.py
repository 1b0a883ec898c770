"""This module puts a spec's own words on the drawings of a kernel, and brings them to one scale."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from calcspec.exhibits import Drawing, Panel
from calcspec.lazy import lazy_pattern
from calcspec.prose import LANGUAGES, NO_PROSE, Prose

_LEADING_WORD = lazy_pattern(r"^[^:：]+")


def labelled_drawing(drawing: Drawing, labels: Mapping[str, Prose]) -> Drawing:
    """A kernel puts the spec's words in its legends and notes, and before the colon of a panel's title."""

    def text(prose: Prose, lang: str) -> str:
        return _LEADING_WORD.sub(
            lambda word: labels.get(word[0], NO_PROSE).text(lang) or word[0], prose.text(lang)
        )

    def both(prose: Prose) -> Prose:
        return Prose(*(text(prose, lang) for lang in LANGUAGES))

    def labelled(panel: Panel) -> Panel:
        scale = panel.scale
        return replace(
            panel,
            scale=scale and replace(scale, redrawn=lambda per_metre: labelled(scale.redrawn(per_metre))),
            title=both(panel.title),
            curves=[replace(curve, label=both(curve.label)) for curve in panel.curves],
            notes=[replace(note, text=both(note.text)) for note in panel.notes],
        )

    return replace(drawing, panels=list(map(labelled, drawing.panels)))


def at_common_scale(panel: Panel, drawings: Sequence[Drawing]) -> Panel:
    """Diagrams of one quantity that stand side by side take the scale of the largest, so that they can be compared."""
    if panel.scale is None:
        return panel
    scales = (each.scale for drawing in drawings for each in drawing.panels)
    common = max(each.per_metre for each in scales if each and each.quantity == panel.scale.quantity)
    return panel if common == panel.scale.per_metre else panel.scale.redrawn(common)


def joined_title(given: Prose, own: Prose) -> Prose:
    """The title that a kernel gives a panel holds its case and its scale, so the spec's title does not replace it."""
    if not given or not own:
        return given or own
    return Prose(f"{given.text('en')}, {own.text('en')}", f"{given.text('ja')}、{own.text('ja')}")
