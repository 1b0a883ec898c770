"""This module gives a method's opening sketch alone, for a form that draws it again at each keystroke."""

from __future__ import annotations

from collections.abc import Mapping

from calcspec.evaluate.calculation import trial
from calcspec.evaluate.exhibits import prepared
from calcspec.evaluate.failures import Unavailable
from calcspec.evaluate.observations import Notes
from calcspec.exhibits import Drawing
from calcspec.plan.model import Plan
from calcspec.render.figures import picture
from calcspec.spec.model import Supplied


def opening_sketch(plan: Plan, supplied: Mapping[str, Supplied], lang: str) -> bytes | None:
    """Returns the sketch as SVG, or None if the method has none for this case.

    Only the steps that the sketch reads are computed.
    """
    sections = enumerate(plan.spec.sections)
    pictures = [
        (number, each) for number, section in sections for each in section.exhibits if each.is_picture
    ]
    if not pictures:
        return None
    scope = trial(plan, supplied)
    for number, exhibit in pictures:
        try:
            with scope.guarded():
                found = prepared(scope, exhibit, number, Notes())
        except Unavailable as reason:
            if reason.absent:
                continue
            raise reason.error(exhibit.span) from None
        if found and isinstance(drawing := found[0].content, Drawing):
            return picture(drawing, lang, "svg")
    return None
