import io
import math
import re
from dataclasses import replace
from itertools import combinations

import pytest
from PIL import Image

from calcspec.exhibits import Axis, Curve, Drawing, Field, Note, Panel
from calcspec.prose import Prose
from calcspec.render.drawing.conversion import converted
from calcspec.render.drawing.glyphs import _known
from calcspec.render.drawing.scene import FILLS, MARKERS, Rectangle
from calcspec.render.drawing.sheet import compose
from calcspec.render.figures import _composed, picture
from support.documents import HOSTILE, sample_drawing
from support.pdf_files import page_texts

pytestmark = pytest.mark.filterwarnings("error")

STYLES = ("line", "dashed", "marked", "points", "area", "structure", "faint", "arrow", "support")


def scene_of(panel, lang="en"):
    return compose(Drawing(Prose(), [panel]), lang).scenes[0][0]


def texts_of(panel, lang="en"):
    scenes = compose(Drawing(Prose(), [panel]), lang).scenes
    return {text.label.text: text for scene, _ in scenes for text in scene.texts}


@pytest.mark.parametrize(("kind", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")])
def test_the_bytes_do_not_depend_on_what_was_drawn_before(kind, start):
    first = picture(sample_drawing(), "ja", kind)
    _known.cache_clear()
    picture(sample_drawing(), "en", "svg")
    converted.cache_clear()
    _composed.cache_clear()
    assert first.startswith(start) and first == picture(sample_drawing(), "ja", kind)


def test_a_drawing_is_laid_out_again_if_one_number_differs():
    _composed.cache_clear()
    heights = [1.0, 1.0, 1.1]
    first, same, other = (
        picture(Drawing(Prose(), [Panel([Curve([0.0, 1.0, 2.0], [0.0, y, 2.0])])]), "en", "svg")
        for y in heights
    )
    assert first == same != other
    assert _composed.cache_info().misses == 2


def test_every_kind_has_the_same_printed_size():
    width, height = map(float, picture(sample_drawing(), "en", "operators").split()[:2])
    png = Image.open(io.BytesIO(picture(sample_drawing(), "en", "png")))
    assert [72 * dots / png.info["dpi"][0] for dots in png.size] == pytest.approx([width, height], abs=0.5)
    assert f'width="{width:.2f}pt"'.encode() in picture(sample_drawing(), "en", "svg")


def test_the_labels_of_a_pdf_can_be_searched():
    assert "水平変位" in page_texts(picture(sample_drawing(), "ja", "pdf"))[0]


def test_a_curve_passes_through_the_ticks_of_its_values():
    panel = Panel(
        [Curve([0.001, 0.004], [1, 5])], Axis(Prose("", "変位"), "u", "mm"), Axis(unit="m", reverse=True)
    )
    texts = scene_of(panel, "ja").texts
    across = {text.label.text: text.centre[0] for text in texts if text.centre[0] > 0}
    down = {text.label.text: text.centre[1] for text in texts if text.centre[0] < 0}
    start, end = scene_of(panel).paths[-1].lines[0]
    assert (*start, *end) == pytest.approx((across["1.0"], down["1"], across["4.0"], down["5"]))
    assert down["1"] < down["5"] and "変位 u (mm)" in across


@pytest.mark.parametrize(
    ("top", "unit", "tick", "title"),
    [
        (4e8, "N/m", "400", "(MN/m)"),
        (4e8, "kN/m", "400", "(MN/m)"),
        (4e7, "kN/m", "40,000", "(kN/m)"),
        (4e-4, "m", "400", "(μm)"),
        (4e-4, "rad", "400", "(×10⁻⁶ rad)"),
        (4e6, "m^4", "4", "(×10⁶ m⁴)"),
    ],
)
def test_an_axis_takes_a_unit_in_which_its_ticks_are_short(top, unit, tick, title):
    texts = texts_of(Panel([Curve([0, 1], [0, top])], y=Axis(unit=unit)))
    assert title in texts
    assert texts[tick].centre[1] == pytest.approx(165 * 0.05 / 1.1)


def test_ticks_show_whole_values():
    assert "1,000,000.2" in texts_of(Panel([Curve([0, 1], [1_000_000.1, 1_000_000.5])]))


def test_a_logarithmic_axis_gives_each_decade_the_same_room():
    texts = texts_of(Panel([Curve([0.01, 100], [20, 30])], Axis(log=True)))
    places = [texts[tick].centre[0] for tick in ("0.01", "1", "100")]
    assert places[1] - places[0] == pytest.approx(places[2] - places[1])


def test_curves_differ_without_colour():
    curves = [Curve([0, 1], [0, 1], Prose(str(n)), style="marked") for n in range(5)]
    markers = [path.lines[0] for path in scene_of(Panel(curves)).paths if path.layer == MARKERS]
    assert len(set(map(tuple, markers))) == 5


def test_a_curve_that_turns_back_keeps_its_tip():
    (line,) = scene_of(Panel([Curve([0, 1, 2, 1], [0, 1, 2, 1])])).paths[-1].lines
    assert len(line) == 3 and line[1][0] > line[2][0]


def test_text_is_never_markup():
    words = Prose(r"_$\bad{$ " + HOSTILE[:19] + "<script>")
    panel = Panel([Curve([0, 1], [0, 1], words, "x")], Axis(words, r"\bad"), Axis(words, "y"), words)
    assert f"{words.en} x" in texts_of(panel)
    for kind in ("svg", "typst"):
        assert b"<script" not in picture(
            Drawing(words, [replace(panel, notes=[Note(0, 0, words)])]), "en", kind
        )


def test_notes_at_one_place_are_moved_apart():
    notes = [Note(0.5, 0.5, Prose(f"note {n}")) for n in range(12)]
    texts = scene_of(Panel([Curve([0, 1], [0, 1])], notes=notes)).texts
    assert not any(one.area.meets(other.area) for one, other in combinations(texts, 2))


def test_the_contours_of_a_bowl_are_circles():
    steps = [k / 20 - 1 for k in range(41)]
    bowl = Field(steps, steps, [[x * x + y * y for y in steps] for x in steps])
    scene = scene_of(Panel([], equal=True, fields=[bowl], levels=[0.25]))
    inner, outer = (Rectangle.around(path.lines[0]) for path in scene.paths if path.layer == FILLS)
    assert (inner.width, inner.height) == pytest.approx((outer.width / 2,) * 2, rel=0.01)
    assert "0.25" in [text.label.text for text in scene.texts]


def test_every_style_and_degenerate_data_can_be_drawn():
    every = Panel([Curve([0, 1, math.nan, 2], [0, 1, 2, math.inf], Prose(s), style=s) for s in STYLES])
    empty = Panel([Curve([], [], style=style) for style in STYLES], to_scale=True)
    nothing_positive = Panel([Curve([0, -1], [1, 1])], Axis(log=True))
    extreme = Panel([Curve([1e-200, 1e200], [-1e200, 1e200])], Axis(log=True))
    level, unknown = (Panel([], fields=[Field([0, 1], [0, 1], [[z, z], [z, z]])]) for z in (3.0, math.nan))
    drawing = Drawing(Prose(), [every, empty, nothing_positive, extreme, level, unknown])
    operators = picture(drawing, "en", "operators")
    width, height = operators.split()[:2]
    assert float(width) <= 155 / 25.4 * 72 and float(height) <= 200 / 25.4 * 72
    assert not re.search(rb"nan|inf", operators)


def test_a_structure_with_many_labels_has_a_row_to_itself():
    def rows(count):
        notes = [Note(n / count * 9, 1, Prose(str(n))) for n in range(count)]
        panel = Panel([Curve([0, 9], [0, 3])], notes=notes, to_scale=True)
        return len({y for _, (_, y) in compose(Drawing(Prose("Frames"), [panel, panel]), "en").scenes})

    assert (rows(5), rows(40)) == (1, 2)
