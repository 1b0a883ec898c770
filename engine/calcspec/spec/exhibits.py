"""Reads a section's tables and figures."""

from __future__ import annotations

from calcspec.diagnostics import fault
from calcspec.spec.fields import (
    Formulas,
    as_mapping,
    count_of,
    display_of,
    entries_of,
    items_of,
    name_of,
    prose_of,
    text_of,
    unit_of,
)
from calcspec.spec.model import Exhibit, Shown
from calcspec.spec.nodes import Item, Mapping, Scalar

_MOST_POINTS = 2000


def read_exhibit(key: Scalar, mapping: Mapping, formulas: Formulas) -> Exhibit:
    show, x, y = (_shown(mapping.get(part), formulas) for part in ("show", "x", "y"))
    vary, loops = formulas.loops(mapping.get("vary")), formulas.loops(mapping.get("for"))
    drawing = text_of(mapping.get("from"))
    if "show" in mapping.values and not show:
        raise fault("a table needs something to show", key.span, hint="write  show: [Q, phi]")
    if not show and (bool(x or y or vary or loops) if drawing else not (x and y)):
        raise fault("a figure has either `x` and `y`, or `from`", key.span, hint="write  x: Q, y: floor")
    if len(x) > 1 and len(y) > 1 and len(x) != len(y):
        hint = "give one of them a single formula, or both as many"
        raise fault(f"{len(x)} x and {len(y)} y formulas do not pair up", key.span, hint=hint)
    if len(vary) + len(loops) > 1:
        raise fault("a table or a figure runs over one range", key.span, hint="keep one `for` or `vary`")
    at = {name_of(name): formulas.formula(item) for name, item in entries_of(mapping.get("at"))}
    if at and (not vary or vary[0].variable in at):
        hint = "add  vary: tw in 0.2[m]..0.6[m], and hold only other names"
        raise fault("`at` holds some names while another is varied", mapping.keys["at"].span, hint=hint)
    return Exhibit(
        key.text,
        (mapping.get("from") or key).span,
        prose_of(mapping.get("title")) or prose_of(key),
        show,
        x,
        y,
        loops,
        vary[0] if vary else None,
        count_of(mapping.get("points"), 2, _MOST_POINTS),
        formulas.optional(mapping.get("when")),
        _axes(mapping.get("log")),
        _axes(mapping.get("reverse")),
        (prose_of(mapping.get("x_label")), prose_of(mapping.get("y_label"))),
        drawing,
        at=at,
    )


def _shown(item: Item | None, formulas: Formulas) -> tuple[Shown, ...]:
    shown = []
    for part in items_of(item):
        mapping = as_mapping(part, "eq")
        unit = mapping.get("unit")
        formula, when = formulas.formula(mapping.values["eq"]), formulas.optional(mapping.get("when"))
        shown.append(Shown(formula, display_of(mapping, "label"), unit_of(unit) if unit else None, when))
    return tuple(shown)


def _axes(item: Item | None) -> str:
    axes = ""
    for part in items_of(item):
        if text_of(part) not in ("x", "y", "xy", "both"):
            raise fault("this names the axes", part.span, hint="write x, y or [x, y]")
        axes += text_of(part).replace("both", "xy")
    return axes
