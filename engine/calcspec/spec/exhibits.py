"""This module reads a section's tables and figures."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from calcspec.diagnostics import Span, fault, faults_at, listed
from calcspec.exhibits import Image
from calcspec.formula import tree
from calcspec.spec.fields import (
    Formulas,
    count_of,
    entries_of,
    flag_of,
    items_of,
    name_of,
    prose_of,
    text_of,
    unit_of,
)
from calcspec.spec.model import Exhibit, Shown
from calcspec.spec.nodes import Item, Mapping, Scalar
from calcspec.spec.sketches import read_parts, read_shown

ImageReader = Callable[[str], Image]
_MOST_POINTS = 2000
_MOST_PANELS = 12
_OWN_KEYS = {
    "image": (),
    "panels": ("share",),
    "sketch": ("unit", "reverse"),
}
"""These are the keys that each kind of figure other than a plot may have, besides `title` and `when`."""


def read_exhibit(key: Scalar, mapping: Mapping, formulas: Formulas, read_image: ImageReader) -> Exhibit:
    exhibit = _read(key, mapping, formulas, read_image)
    return exhibit if exhibit.title else replace(exhibit, title=prose_of(key))


def _read(key: Scalar, mapping: Mapping, formulas: Formulas, read_image: ImageReader) -> Exhibit:
    title, when = prose_of(mapping.get("title")), formulas.optional(mapping.get("when"))
    exhibit = Exhibit(key.text, key.span, title, when=when, reverse=_axes(mapping.get("reverse")))
    is_plot = any(each in mapping.values for each in ("show", "x", "y", "contours", "from"))
    kind = next((each for each in _OWN_KEYS if mapping.get(each) and not (each == "sketch" and is_plot)), "")
    allowed = ("title", "when", kind, *_OWN_KEYS.get(kind, ()))
    for other in mapping.values:
        if other not in allowed if kind else other in ("share", "unit"):
            what, hint = (
                (f"`{kind}`", f"it takes {listed(allowed)}") if kind else ("`x` and `y`", "remove it")
            )
            raise fault(f"a figure with {what} takes no `{other}`", mapping.keys[other].span, hint=hint)
    if kind == "image":
        with faults_at(mapping.values["image"].span):
            return replace(exhibit, image=read_image(text_of(mapping.get("image"))))
    if kind == "panels":
        items = [each for each in items_of(mapping.get("panels")) if isinstance(each, Mapping)]
        if len(items) > _MOST_PANELS:
            raise fault(f"a figure has at most {_MOST_PANELS} panels", key.span, hint="make two figures")
        panels = tuple(_read(Scalar(key.text, each.span), each, formulas, read_image) for each in items)
        return replace(exhibit, panels=panels, shares_y=bool(mapping.get("share")))
    unit = mapping.get("unit")
    exhibit = replace(
        exhibit, sketch=read_parts(mapping.get("sketch"), formulas), drawn_in=unit_of(unit) if unit else None
    )
    return exhibit if kind else _with_columns(exhibit, mapping, formulas)


def _with_columns(exhibit: Exhibit, mapping: Mapping, formulas: Formulas) -> Exhibit:
    span = exhibit.span
    show, x, y, contours = (
        read_shown(mapping.get(part), formulas) for part in ("show", "x", "y", "contours")
    )
    vary, loops = formulas.loops(mapping.get("vary")), formulas.loops(mapping.get("for"))
    drawing, ranges = text_of(mapping.get("from")), (*vary, *loops)
    if contours:
        if len(ranges) == 2:
            across, up = (Shown(tree.Name(loop.variable, span=_span_of_variable(loop))) for loop in ranges)
            x, y = x or (across,), y or (up,)
        if (vary and loops) or len(ranges) == 1 or {len(x), len(y), len(contours)} != {1}:
            hint = "write  for: [x in 0..a, y in 0..b]  or two ranges under `vary`; or give a matrix, with vectors `x` and `y`"
            raise fault("contours show one value over two ranges", span, hint=hint)
    elif len(ranges) > 1:
        raise fault("a table or a figure runs over one range", span, hint="keep one `for` or `vary`")
    elif mapping.get("levels"):
        raise fault(
            "`levels` are those of `contours`", mapping.keys["levels"].span, hint="add  contours: w(x, y)"
        )
    if "show" in mapping.values and not show:
        raise fault("a table needs something to show", span, hint="write  show: [Q, phi]")
    if not show and (bool(x or y or ranges or exhibit.sketch) if drawing else not (x and y)):
        hint = "write  x: Q, y: floor"
        raise fault(
            "a figure has either `x` and `y`, or `from`, `sketch`, `image` or `panels`", span, hint=hint
        )
    if len(x) > 1 and len(y) > 1 and len(x) != len(y):
        hint = "give one of them a single formula, or both as many"
        raise fault(f"{len(x)} x and {len(y)} y formulas do not pair up", span, hint=hint)
    at = {name_of(name): formulas.formula(item) for name, item in entries_of(mapping.get("at"))}
    if at and (not vary or any(loop.variable in at for loop in vary)):
        hint = "add  vary: tw in 0.2[m]..0.6[m], and hold only other names"
        raise fault("`at` holds some names while another is varied", mapping.keys["at"].span, hint=hint)
    return replace(
        exhibit,
        span=source.span if (source := mapping.get("from")) else span,
        show=show,
        x=x,
        y=y,
        loops=loops,
        vary=vary,
        points=count_of(mapping.get("points"), 2, _MOST_POINTS),
        log=_axes(mapping.get("log")),
        labels=(prose_of(mapping.get("x_label")), prose_of(mapping.get("y_label"))),
        drawing=drawing,
        at=at,
        style=text_of(mapping.get("style")),
        equal=flag_of(mapping.get("equal")),
        contours=contours,
        levels=tuple(formulas.formula(each) for each in items_of(mapping.get("levels"))),
    )


def _span_of_variable(loop: tree.Loop) -> Span | None:
    return loop.span and Span(loop.span.source, loop.span.start, loop.span.start + len(loop.variable))


def _axes(item: Item | None) -> str:
    axes = ""
    for part in items_of(item):
        if text_of(part) not in ("x", "y", "xy", "both"):
            raise fault("this names the axes", part.span, hint="write x, y or [x, y]")
        axes += text_of(part).replace("both", "xy")
    return axes
