"""This module reads the shapes of a sketch."""

from __future__ import annotations

import math

from calcspec.diagnostics import CalcError, did_you_mean, fault, listed
from calcspec.formula import tree
from calcspec.formula.parser import parse_formula
from calcspec.formula.tokens import is_name
from calcspec.formula.tree import Node
from calcspec.spec.fields import (
    Formulas,
    as_mapping,
    display_of,
    in_unit,
    items_of,
    prose_of,
    text_of,
    unit_of,
)
from calcspec.spec.model import Shown, SketchPart
from calcspec.spec.nodes import Item, Mapping, Scalar, Sequence
from calcspec.spec.shape_kinds import COMMON_KEYS, DIRECTIONS, FILLS, SHAPE_KINDS, SIDES
from calcspec.units import parse_unit

_GROUP = "sketch"


def read_parts(item: Item | None, formulas: Formulas, local: tuple[str, ...] = ()) -> tuple[SketchPart, ...]:
    return tuple(_part(each, formulas, local) for each in items_of(item) if isinstance(each, Mapping))


def read_shown(item: Item | None, formulas: Formulas) -> tuple[Shown, ...]:
    """Returns the columns of a table, the coordinates of curves, or the values of a label."""
    shown = []
    for part in items_of(item):
        mapping = as_mapping(part, "eq")
        unit = mapping.get("unit")
        formula, when = formulas.formula(mapping.values["eq"]), formulas.optional(mapping.get("when"))
        style, names = text_of(mapping.get("style")), formulas.optional(mapping.get("names"))
        shown.append(
            Shown(formula, display_of(mapping, "label"), unit_of(unit) if unit else None, when, style, names)
        )
    return tuple(shown)


def _part(mapping: Mapping, formulas: Formulas, local: tuple[str, ...]) -> SketchPart:
    name = _kind_of(mapping)
    loops, when = formulas.loops(mapping.get("for")), formulas.optional(mapping.get("when"))
    local = (*local, *(loop.variable for loop in loops))
    span = mapping.keys[name].span
    if name == _GROUP:
        return SketchPart(
            "", span, loops=loops, when=when, parts=read_parts(mapping.get(name), formulas, local)
        )
    kind = SHAPE_KINDS[name]
    if kind.needs and not mapping.get(kind.needs):
        example = {"radius": "radius: D/2", "angles": "angles: [0, phi]"}[kind.needs]
        raise fault(f"this {name} needs `{kind.needs}`", span, hint=f"add  {example}")
    if mapping.get("count") and mapping.get("spacing"):
        raise fault("`count` and `spacing` disagree", mapping.keys["spacing"].span, hint="keep one of them")
    values = read_shown(mapping.get("value"), formulas)
    if name == "dimension" and len(values) > 1:
        raise fault("a dimension has one value", mapping.keys["value"].span, hint="draw one for each value")
    if name == "text" and not (values or mapping.get("label")):
        raise fault("this text has nothing to say", span, hint="add a `label`, a `value` or both")
    return SketchPart(
        name,
        span,
        _points(mapping.values[name], formulas),
        loops,
        when,
        prose_of(mapping.get("label")),
        values,
        _fill(mapping.get("fill"), formulas, local),
        _word(mapping, "style", kind.styles),
        _word(mapping, "side", (*SIDES, "between") if name == "dimension" else SIDES),
        formulas.optional(mapping.get("radius")),
        _angles(mapping, formulas),
        formulas.optional(mapping.get("count")),
        formulas.optional(mapping.get("spacing")),
    )


def _kind_of(mapping: Mapping) -> str:
    names = [key for key in mapping.values if key in SHAPE_KINDS or key == _GROUP]
    if not names:
        raise fault(
            "this says nothing to draw", mapping.span, hint=f"begin it with one of {listed(SHAPE_KINDS, 30)}"
        )
    if len(names) > 1:
        message = f"one shape cannot be both `{names[0]}` and `{names[1]}`"
        raise fault(message, mapping.keys[names[1]].span, hint="give each its own line, which begins with  -")
    keys = [names[0], "for", "when"]
    if kind := SHAPE_KINDS.get(names[0]):
        keys = [names[0], *COMMON_KEYS, *kind.keys, *["style"] * bool(kind.styles)]
    for key in mapping.values:
        if key not in keys:
            raise fault(
                f"`{names[0]}` takes no `{key}`", mapping.keys[key].span, hint=f"it takes {listed(keys[1:])}"
            )
    return names[0]


def _word(mapping: Mapping, key: str, words: tuple[str, ...]) -> str:
    word = text_of(mapping.get(key))
    if word and word not in words:
        hint = did_you_mean(word, words) or f"write one of {listed(words)}"
        raise fault(f"`{key}` cannot be `{word}` here", mapping.values[key].span, hint=hint)
    return word


def _fill(item: Item | None, formulas: Formulas, local: tuple[str, ...]) -> Node | None:
    """Returns a material's name, or a formula that gives one."""
    word = text_of(item)
    if item is None or word in FILLS:
        return tree.Text(word, span=item.span) if item else None
    if is_name(word) and word not in formulas.names and word not in local:
        hint = did_you_mean(word, FILLS) or f"write one of {listed(FILLS, 30)}"
        raise fault(f"there is no fill `{word}`", item.span, hint=hint)
    return formulas.formula(item)


def _angles(mapping: Mapping, formulas: Formulas) -> tuple[Node, ...]:
    degrees = parse_unit("deg")
    if direction := mapping.get("direction"):
        word = text_of(direction)
        if word in DIRECTIONS:
            return (
                tree.Number(
                    str(DIRECTIONS[word]), math.radians(DIRECTIONS[word]), degrees, span=direction.span
                ),
            )
        if is_name(word) and word not in formulas.names:
            hint = f"write one of {listed(DIRECTIONS)}, or an angle anticlockwise from the right"
            raise fault(f"`{word}` is no direction", direction.span, hint=hint)
        return (in_unit(formulas.formula(direction), degrees),)
    if not (item := mapping.get("angles")):
        return ()
    angles = _listed(item, formulas)
    if len(angles) != 2:
        raise fault("an arc runs from one angle to another", item.span, hint="write  angles: [0, phi]")
    return tuple(in_unit(each, degrees) for each in angles)


def _listed(item: Item, formulas: Formulas) -> tuple[Node, ...]:
    """Returns the entries of a list. It may stand in quotes, which YAML asks for when a formula has brackets."""
    if isinstance(item, Scalar) and not item.is_null:
        node = parse_formula(item.text, item.locator(), formulas.functions)
    else:
        node = formulas.formula(item)
    return node.items if isinstance(node, tree.ArrayLiteral) else (node,)


def _points(item: Item, formulas: Formulas) -> tuple[tuple[Node, Node], ...]:
    def no_point(node: Node | Item) -> CalcError:
        return fault(
            "a point is written [x, y]",
            node.span or item.span,
            hint="write [B, 0], or [[0, 0], [B, 0]] for two",
        )

    if isinstance(item, Mapping) or (isinstance(item, Sequence) and not item.items):
        raise no_point(item)
    entries = _listed(item, formulas)
    if not any(isinstance(each, tree.ArrayLiteral) for each in entries):
        entries = (tree.ArrayLiteral(entries, span=item.span),)
    points = []
    for entry in entries:
        if not isinstance(entry, tree.ArrayLiteral) or len(entry.items) != 2:
            raise no_point(entry)
        points.append((entry.items[0], entry.items[1]))
    return tuple(points)
