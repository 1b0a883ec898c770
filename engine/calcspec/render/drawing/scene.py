"""This module holds a picture as lines, fills and labels. Lengths are in points, and y runs down the page."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from calcspec.render.drawing.typesetting import TypesetLabel

Point = tuple[float, float]
BLACK, WHITE, GREY = "#000000", "#ffffff", "#8c8c8c"
COLOURS = ("#14508c", "#d1580f", "#1d8a62", "#9c4f96", "#a8860b", "#3fa0cf", "#b3243a", "#555555")
# Marks of a lower layer lie beneath those of a higher one, whatever the order in which they were added.
FILLS, GRID, LINES, MARKERS = range(4)


class Ink(NamedTuple):
    """An empty colour paints nothing."""

    stroke: str = BLACK
    width: float = 0.5
    fill: str = ""
    dashes: tuple[float, ...] = ()
    round_ends: bool = False


class Path(NamedTuple):
    """These lines are painted together. Where two closed ones run in opposite senses, the inner is a hole."""

    lines: Sequence[Sequence[Point]]
    ink: Ink
    closed: bool
    layer: int

    @property
    def edges(self) -> Sequence[Sequence[Point]]:
        """Returns the lines, each closed one with its first point again at its end."""
        return [[*line, line[0]] for line in self.lines] if self.closed else self.lines


class Rectangle(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, points: Iterable[Point]) -> Rectangle:
        xs, ys = zip(*(list(points) or [(0.0, 0.0)]), strict=True)
        return cls(min(xs), min(ys), max(xs), max(ys))

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def centre(self) -> Point:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2

    @property
    def corners(self) -> list[Point]:
        left, top, right, bottom = self
        return [(left, top), (right, top), (right, bottom), (left, bottom)]

    def grown(self, margin: float) -> Rectangle:
        return Rectangle(self.left - margin, self.top - margin, self.right + margin, self.bottom + margin)

    def meets(self, other: Rectangle) -> bool:
        return (
            self.left < other.right
            and other.left < self.right
            and self.top < other.bottom
            and other.top < self.bottom
        )


class PlacedText(NamedTuple):
    """This is a label around `centre`. A `turned` one reads upward. A `halo` is a rim of that colour around its letters."""

    label: TypesetLabel
    centre: Point
    turned: bool = False
    colour: str = BLACK
    halo: str = ""

    @property
    def area(self) -> Rectangle:
        x, y = self.centre
        across, down = self.label.width / 2, self.label.height / 2
        if self.turned:
            across, down = down, across
        return Rectangle(x - across, y - down, x + across, y + down)


class Scene:
    def __init__(self) -> None:
        self.paths: list[Path] = []
        self.texts: list[PlacedText] = []

    def draw(
        self, lines: Sequence[Sequence[Point]], ink: Ink, closed: bool = False, layer: int = LINES
    ) -> None:
        if drawn := [each for each in lines if len(each) > 1]:
            self.paths.append(Path(drawn, ink, closed, layer))

    def write(
        self, label: TypesetLabel, at: Point, towards: Point = (0, 0), turned: bool = False
    ) -> Rectangle:
        """`towards` says on which side of `at` the label lies: (1, 0) is to its right, and (0, 0) around it."""
        size = PlacedText(label, at, turned).area
        text = PlacedText(
            label, (at[0] + towards[0] * size.width / 2, at[1] + towards[1] * size.height / 2), turned
        )
        if label.runs:
            self.texts.append(text)
        return text.area

    def bounds(self) -> Rectangle:
        points = [point for path in self.paths for each in path.lines for point in each]
        return Rectangle.around(points + [corner for text in self.texts for corner in text.area.corners[::2]])


class Page(NamedTuple):
    """A page holds scenes, each with the place of its origin. `scale` shrinks a page that would be too large to print."""

    scenes: Sequence[tuple[Scene, Point]]
    width: float
    height: float
    scale: float = 1.0


def moved(point: Point, direction: Point, distance: float) -> Point:
    return point[0] + direction[0] * distance, point[1] + direction[1] * distance


def between(start: Point, end: Point, share: float = 0.5) -> Point:
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share


def heading(start: Point, end: Point) -> Point:
    """Returns a direction of length 1. Between equal points it leads to the right."""
    length = math.dist(start, end)
    return ((end[0] - start[0]) / length, (end[1] - start[1]) / length) if length else (1.0, 0.0)


def across(direction: Point) -> Point:
    """Turns the direction a quarter turn clockwise on the page."""
    return -direction[1], direction[0]


def opposite(direction: Point) -> Point:
    return -direction[0], -direction[1]


def dot(one: Point, other: Point) -> float:
    return one[0] * other[0] + one[1] * other[1]


def at_angle(angle: float) -> Point:
    """Returns the direction at `angle` anticlockwise from the right."""
    return math.cos(angle), -math.sin(angle)


def arc(centre: Point, radius: float, start: float = 0.0, end: float = math.tau) -> list[Point]:
    """Returns enough points that no corner shows."""
    count = max(2, math.ceil(abs(end - start) * math.sqrt(min(radius, 500)) * 1.6))
    return [moved(centre, at_angle(start + (end - start) * k / count), radius) for k in range(count + 1)]


def tint(colour: str, strength: float) -> str:
    """Returns a paler colour. Transparency would do the same, but not every format has it."""
    parts = (int(colour[at : at + 2], 16) for at in (1, 3, 5))
    return "#" + "".join(f"{round(255 - (255 - part) * strength):02x}" for part in parts)


def draw_arrows(
    scene: Scene, shafts: Sequence[tuple[Point, Point]], colour: str, width: float = 0.6, head: float = 4.0
) -> None:
    """Each shaft is a tail and a tip."""
    lines, heads = [], []
    for tail, tip in shafts:
        back = heading(tip, tail)
        neck = moved(tip, back, head)
        heads.append([tip, moved(neck, across(back), 0.3 * head), moved(neck, across(back), -0.3 * head)])
        lines.append([tail, neck] if math.dist(tail, tip) > head else [])
    scene.draw(lines, Ink(colour, width), layer=MARKERS)
    scene.draw(heads, Ink("", fill=colour), closed=True, layer=MARKERS)
