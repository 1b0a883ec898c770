"""This module holds the kinds of shape that a sketch has, with the points and the keys that each takes."""

from __future__ import annotations

from typing import NamedTuple

FILLS = (
    *("concrete", "steel", "timber", "water", "soil", "sand", "silt", "clay", "gravel", "rock"),
    *("hatch", "crosshatch", "void", "none"),
)
SIDES = ("left", "right", "above", "below")
DIRECTIONS = {"right": 0, "up": 90, "left": 180, "down": 270}
"""Directions are in degrees, anticlockwise from the right of the page."""
COMMON_KEYS = ("for", "when", "label", "value", "side")
_LINES = ("solid", "thin", "thick", "dashed", "dotted", "centre", "bar", "none")
_MANY = 100_000


class ShapeKind(NamedTuple):
    about: str
    least: int
    most: int
    """`least` and `most` limit the number of its points."""
    keys: tuple[str, ...] = ()
    styles: tuple[str, ...] = ()
    needs: str = ""


SHAPE_KINDS = {
    "rect": ShapeKind("A rectangle: two opposite corners", 2, 2, ("fill",), _LINES),
    "polygon": ShapeKind("A closed outline: its corners", 3, _MANY, ("fill",), _LINES),
    "circle": ShapeKind("A circle: its centre", 1, 1, ("radius", "fill"), _LINES, "radius"),
    "arc": ShapeKind(
        "An arc, or the mark of an angle: its centre", 1, 1, ("angles", "radius", "fill"), _LINES, "angles"
    ),
    "line": ShapeKind("A line through points", 2, _MANY, (), (*_LINES, "spring")),
    "arrow": ShapeKind("A line with a head at its last point", 2, _MANY, (), _LINES),
    "bars": ShapeKind("Bars in section, at points or along a line", 1, _MANY, ("count", "spacing", "radius")),
    "point": ShapeKind("A dot", 1, _MANY, (), ("solid", "open")),
    "ground": ShapeKind("The ground's surface, through points", 2, _MANY),
    "water": ShapeKind("A water level: its two ends", 2, 2),
    "support": ShapeKind(
        "A support at a point, or along a line", 1, 2, ("count",), ("pin", "roller", "fixed")
    ),
    "spring": ShapeKind(
        "A spring at a point, or a row along a line",
        1,
        _MANY,
        ("count",),
        ("normal", "shear", "rotational", "dashpot"),
    ),
    "force": ShapeKind("A force: the point that it acts on", 1, 1, ("direction",), ("push", "pull")),
    "moment": ShapeKind("A moment: the point that it acts on", 1, 1, (), ("anticlockwise", "clockwise")),
    "pressure": ShapeKind("A distributed load: the face that it acts on", 2, _MANY),
    "dimension": ShapeKind("A dimension line: the two points that it measures", 2, 2),
    "text": ShapeKind("A label or a value alone: where it stands", 1, 1),
}
