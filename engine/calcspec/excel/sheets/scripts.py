"""This module writes mathematics as the text of a cell, with true subscripts and superscripts."""

from __future__ import annotations

import re
from dataclasses import fields
from typing import Any

from calcspec.compact import replace
from calcspec.render import document
from calcspec.render.maths.boxes import Big, Box, BoxRow, Scripts, Sign, Words
from calcspec.render.maths.plain import plain

BELOW, ABOVE, BACK = "\x0e", "\x10", "\x0f"
"""A subscript begins with `BELOW`, a superscript with `ABOVE`, and both end with `BACK`."""

_SCRIPT = re.compile(f"([{BELOW}{ABOVE}])([^{BACK}]*){BACK}")
_SPACED_SIGN = re.compile(" ?([,+−=<>≤≥]) ?")


def marked(box: Box) -> str:
    return plain(_with_marks(box))


def flat(rich: document.Rich) -> str:
    return "".join(
        each if isinstance(each, str) else marked(each.box) if isinstance(each, document.Maths) else each.text
        for each in rich
    )


def runs_of(text: str) -> list[tuple[str, str]]:
    """Returns the pieces of a marked text, each with the name of its style."""
    first, *rest = _SCRIPT.split(text)
    runs = [("plain", first)]
    for mark, script, after in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
        runs += [("below" if mark == BELOW else "above", script), ("plain", after)]
    return [(style, piece.replace(BACK, "")) for style, piece in runs]


def script_text(box: Box) -> str:
    """A cell has only one level of scripts, so a subscript within a script stands in square brackets."""
    text = _SCRIPT.sub(lambda found: f"[{found[2]}]" if found[1] == BELOW else f"^({found[2]})", marked(box))
    return _SPACED_SIGN.sub(r"\1", text)


def _with_marks(box: Box) -> Box:
    if isinstance(box, Scripts):
        below, above = _script(BELOW, box.below), _script(ABOVE, box.above)
        # Unicode has its own raised digits and primes, and those survive a copy to another program.
        raised = plain(Scripts(Words(""), above=box.above))
        above = above if raised.startswith("^") else raised
        return Words(marked(box.base) + (above + below if above.startswith("′") else below + above))
    if isinstance(box, Big):
        operator = Words(box.operator + _script(BELOW, box.below) + _script(ABOVE, box.above))
        return BoxRow((operator, Sign(" ", "space"), _with_marks(box.body)))
    return replace(box, **{each.name: _within(getattr(box, each.name)) for each in fields(box)})


def _within(part: object) -> Any:
    if isinstance(part, tuple):
        return tuple(map(_within, part))
    return _with_marks(part) if isinstance(part, Box) else part


def _script(mark: str, box: Box | None) -> str:
    return mark + script_text(box) + BACK if box else ""
