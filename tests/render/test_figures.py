import math
import re
from dataclasses import replace

import matplotlib
import pytest
from matplotlib.font_manager import fontManager

from calcspec.exhibits import Axis, Curve, Drawing, Note, Panel
from calcspec.prose import Prose
from calcspec.render.drawing.sheet import compose
from calcspec.render.drawing.style import house_style
from calcspec.render.figures import picture
from support.documents import HOSTILE, sample_drawing

pytestmark = pytest.mark.filterwarnings("error")

STYLES = ("line", "dashed", "marked", "points", "area", "structure", "faint", "arrow", "support")


def axes_of(*panels, lang="en"):
    with house_style():
        return compose(Drawing(Prose(), panels), lang).axes


@pytest.mark.parametrize(("kind", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")])
def test_the_bytes_depend_on_nothing_else_and_nothing_is_left_behind(kind, start):
    first = picture(sample_drawing(), "ja", kind)
    with matplotlib.rc_context({"lines.linewidth": 9, "font.size": 30, "axes.facecolor": "red"}):
        before = dict(matplotlib.rcParams.copy()), list(fontManager.ttflist)
        # The title is the caption's, so this is the same picture, but not a remembered one.
        again = picture(replace(sample_drawing(), title=Prose("other")), "ja", kind)
        assert (dict(matplotlib.rcParams.copy()), fontManager.ttflist) == before
    assert first.startswith(start) and first == again
    assert not re.search(rb"CreationDate|dc:date", first)


def test_values_are_shown_in_the_unit_that_the_axis_names():
    (axes,) = axes_of(sample_drawing().panels[0], lang="ja")
    assert axes.lines[0].get_xydata()[0].tolist() == [4, 0]
    assert axes.get_xlabel() == "水平変位 $u$ (mm)"
    assert axes.yaxis_inverted()


def test_ticks_show_whole_values():
    (axes,) = axes_of(Panel([Curve([0, 1], [1_000_000.1, 1_000_000.5])]))
    assert "1,000,000.2" in [tick.get_text() for tick in axes.get_yticklabels()]


def test_curves_differ_without_colour():
    curves = [Curve([0, 1], [0, n], Prose(str(n)), style="marked") for n in range(5)]
    (axes,) = axes_of(Panel(curves))
    assert len({line.get_marker() for line in axes.lines}) == 5


def test_text_is_never_mathtext():
    words = Prose(r"_$\bad{$ " + HOSTILE[:19])
    panel = Panel([Curve([0, 1], [0, 1], words, "x")], Axis(words, r"\bad"), Axis(words, "y"), words)
    (axes,) = axes_of(panel)
    assert axes.figure.legends[0].get_texts()[0].get_text() == f"{words.en} x"
    assert picture(Drawing(words, [replace(panel, notes=[Note(0, 0, words)])]), "en", "svg")


def test_every_style_and_degenerate_data_can_be_drawn():
    every = Panel([Curve([0, 1, math.nan, 2], [0, 1, 2, math.inf], Prose(s), style=s) for s in STYLES])
    empty = Panel([Curve([], [], style=style) for style in STYLES], to_scale=True)
    nothing_positive = Panel([Curve([0, -1], [1, 1])], Axis(log=True))
    width, height = picture(Drawing(Prose(), [every, empty, nothing_positive]), "en", "operators").split()[:2]
    assert float(width) <= 155 / 25.4 * 72 and float(height) <= 200 / 25.4 * 72
