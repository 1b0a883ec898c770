"""Tables and drawings as plain data, which kernels and specs make and every format can show."""

from collections.abc import Sequence
from typing import Literal

from calcspec.compact import compact
from calcspec.prose import NO_PROSE, Prose

Cell = float | complex | bool | str | Prose | None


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
    """Points joined in order; a NaN lifts the pen. Curves with a label or a symbol enter the legend.

    `line`, `dashed`, `marked` (line and points), `points` and `area` (a closed, shaded outline) take the
    next colour, or colour number `colour`. `structure` is heavy and black; `faint` is thin and grey.
    `arrow` draws one from each even point to the next. `support` puts a support's sign at each point.
    """

    x: Sequence[float]
    y: Sequence[float]
    label: Prose = NO_PROSE
    symbol: str = ""
    style: Literal["line", "dashed", "marked", "points", "area", "structure", "faint", "arrow", "support"] = (
        "line"
    )
    colour: int | None = None


@compact
class Note:
    """Text at a point of a drawing."""

    x: float
    y: float
    text: Prose


@compact
class Panel:
    curves: Sequence[Curve]
    x: Axis = Axis()
    y: Axis = Axis()
    title: Prose = NO_PROSE
    notes: Sequence[Note] = ()
    to_scale: bool = False
    """Equal scales on both axes and no grid, for a picture of a structure."""


@compact
class Drawing:
    title: Prose
    panels: Sequence[Panel]
