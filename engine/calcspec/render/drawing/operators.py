"""A figure as PDF drawing operators in plain text, which a .tex file can hold in itself."""

from __future__ import annotations

from typing import Any

from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.transforms import Transform

from calcspec.render.outlines import Outline

_POINTS_PER_INCH = 72


def pdf_operators(figure: Figure) -> str:
    """The first line is the width and height in points. Each further line paints one path."""
    figure.set_dpi(_POINTS_PER_INCH)
    FigureCanvasAgg(figure)
    figure.draw_without_rendering()
    figure.set_layout_engine("none")
    renderer = _Renderer(*figure.bbox.size)
    figure.draw(renderer)
    return "\n".join(["{:.2f} {:.2f}".format(*figure.bbox.size), *renderer.lines])


class _Renderer(RendererBase):
    """The base class turns text, markers and collections into paths."""

    def __init__(self, width: float, height: float) -> None:
        super().__init__()
        self.size = (width, height)
        self.lines: list[str] = []

    def flipy(self) -> bool:
        return False

    def get_canvas_width_height(self) -> tuple[float, float]:
        return self.size

    def draw_path(
        self, gc: GraphicsContextBase, path: Path, transform: Transform, rgbFace: Any = None
    ) -> None:
        outline = Outline(decimals=2)
        pen = {Path.MOVETO: outline.move, Path.LINETO: outline.line, Path.CURVE3: outline.quadratic}
        pen |= {Path.CURVE4: outline.cubic, Path.CLOSEPOLY: lambda *_: outline.close()}
        for coordinates, code in path.iter_segments(transform, simplify=path.should_simplify and not rgbFace):
            pen[code](*coordinates)
        is_filled = rgbFace is not None and (len(rgbFace) < 4 or rgbFace[3] > 0)
        is_stroked = gc.get_linewidth() > 0 and gc.get_rgb()[3] > 0
        if not outline.operators or not (is_filled or is_stroked):
            return
        state = []
        if clip := gc.get_clip_rectangle():
            state.append("{:.2f} {:.2f} {:.2f} {:.2f} re W n".format(*clip.bounds))
        if is_filled:
            state.append("{:.3f} {:.3f} {:.3f} rg".format(*rgbFace))
        if is_stroked:
            pattern: Any = gc.get_dashes()[1]
            dashes = " ".join(f"{length:.2f}" for length in pattern or ())
            state.append("{:.3f} {:.3f} {:.3f} RG".format(*gc.get_rgb()))
            state.append(f"{gc.get_linewidth():.2f} w 1 j [{dashes}] 0 d")
        paint = "B" if is_filled and is_stroked else "f" if is_filled else "S"
        self.lines.append(" ".join(["q", *state, *outline.operators, paint, "Q"]))
