"""This module defines tables and drawings as plain data, which kernels and specs make and every format can show."""

from collections.abc import Callable, Sequence
from dataclasses import field
from typing import Literal, get_args

from calcspec.compact import compact
from calcspec.prose import NO_PROSE, Prose

Cell = float | complex | bool | str | Prose | None
CurveStyle = Literal["line", "dashed", "marked", "points", "area", "structure", "faint", "arrow", "support"]
CURVE_STYLES: dict[str, CurveStyle] = {style: style for style in get_args(CurveStyle)}

_MOST_LABELS_OF_A_NARROW_DIAGRAM = 12


@compact
class Column:
    """`values` are in SI, and are shown in `unit`. `symbol` is written as a spec's `symbol` is."""

    values: Sequence[Cell]
    symbol: str = ""
    label: Prose = NO_PROSE
    unit: str = ""
    digits: int | None = None
    decimals: int | None = None


@compact
class Listing:
    title: Prose
    columns: Sequence[Column]


@compact
class Axis:
    """Coordinates along an axis are in SI, and are shown in `unit`."""

    label: Prose = NO_PROSE
    symbol: str = ""
    unit: str = ""
    log: bool = False
    reverse: bool = False
    integer: bool = False


@compact
class Curve:
    """A curve's points are joined in order, and a NaN lifts the pen. Curves with a label or a symbol enter the legend.

    `line`, `dashed`, `marked` (line and points), `points` and `area` (a closed, shaded outline) take the
    next colour, or colour number `colour`. `structure` is heavy and black; `faint` is thin and grey.
    `arrow` draws one from each even point to the next. `support` puts a support's sign at each point.
    """

    x: Sequence[float]
    y: Sequence[float]
    label: Prose = NO_PROSE
    symbol: str = ""
    style: CurveStyle = "line"
    colour: int | None = None


@compact
class Note:
    """This is text at a point of a drawing."""

    x: float
    y: float
    text: Prose
    towards: tuple[float, float] | None = None
    """If it is set, the text stands beside the point, that way if there is room, and its first word has a line to itself."""


@compact
class LabelledValue:
    """This is a value as a label shows it: `symbol` with `index` below it, then the SI `value` in `unit`."""

    value: float | Prose
    symbol: str = ""
    index: tuple[str, ...] = ()
    unit: str = ""
    digits: int | None = None
    decimals: int | None = None
    given: bool = False
    """A value that the case gave keeps all its digits."""


@compact
class Shape:
    """This is one part of a sketch. docs/sketches.md describes each `kind` and its options.

    `points`, `radius` and `spacing` are in SI. `side` and `angles` are as the reader sees them on the page.
    """

    kind: str
    points: Sequence[tuple[float, float]]
    label: Prose = NO_PROSE
    readings: Sequence[LabelledValue] = ()
    fill: str = ""
    style: str = ""
    side: str = ""
    radius: float = 0.0
    angles: Sequence[float] = ()
    count: int = 0
    spacing: float = 0.0


@compact
class Field:
    """A field holds values on a grid, drawn as filled contours. `values[i][j]` stands at `x[i]`, `y[j]`; a NaN is a hole.

    For a grid that is not rectangular, `x` and `y` have the same rows and columns as `values`.
    """

    x: Sequence[float] | Sequence[Sequence[float]]
    y: Sequence[float] | Sequence[Sequence[float]]
    values: Sequence[Sequence[float]]


@compact
class DiagramScale:
    """A diagram draws `per_metre` of its `quantity` as one metre of the structure. `redrawn` gives it at another scale."""

    quantity: str
    per_metre: float
    redrawn: Callable[[float], "Panel"] = field(compare=False, repr=False)


@compact
class Panel:
    curves: Sequence[Curve]
    x: Axis = Axis()
    y: Axis = Axis()
    title: Prose = NO_PROSE
    notes: Sequence[Note] = ()
    to_scale: bool = False
    """This gives equal scales on both axes and no grid, for a picture of a structure."""
    shapes: Sequence[Shape] = ()
    is_sketch: bool = False
    """If this is true, the shapes are drawn alone, to scale and without axes."""
    equal: bool = False
    """This gives equal scales on both axes of a plot, which keeps its grid."""
    fields: Sequence[Field] = ()
    """These are drawn as contours. They share one scale of colours, which `z` labels."""
    z: Axis = Axis()
    levels: Sequence[float] = ()
    """These are the values of the contours in SI. Without them, round values are chosen."""
    scale: DiagramScale | None = None

    @property
    def has_axes(self) -> bool:
        """A picture of a structure has axes only if they are named."""
        return not self.is_sketch and (not self.to_scale or self.x != Axis())


@compact
class Image:
    """This is a user's picture that has been found harmless. Its size is in points, as the file states it."""

    content: bytes
    kind: Literal["png", "jpeg", "svg"]
    width: float
    height: float
    outside: str = ""
    """This is the file's name as it was written, if it lies outside the folder of the spec or the case."""


@compact
class Drawing:
    """A drawing has either `panels` or an `image`."""

    title: Prose
    panels: Sequence[Panel]
    shares_y: bool = False
    """If this is true, the panels stand in one row beside one vertical axis, such as a depth."""
    image: Image | None = None
    is_narrow: bool = False
    """If this is true, it is drawn at half the width of the page with letters of the usual size, to stand beside another."""

    @property
    def can_be_narrow(self) -> bool:
        """Only a single plot, or a diagram with few labels, stays legible at half the width."""
        panel = self.panels[0] if len(self.panels) == 1 else None
        if panel is None or panel.is_sketch or panel.fields or panel.shapes:
            return False
        return not panel.to_scale or len(panel.notes) <= _MOST_LABELS_OF_A_NARROW_DIAGRAM

    @property
    def has_sketch(self) -> bool:
        return any(panel.is_sketch for panel in self.panels)
