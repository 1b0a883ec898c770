import math
import random
from dataclasses import replace
from itertools import combinations, pairwise
from pathlib import Path

import pytest

from calcspec.diagnostics import CalcError
from calcspec.exhibits import Axis, Drawing, LabelledValue, Panel, Shape
from calcspec.prose import Prose
from calcspec.render.drawing.scene import Rectangle
from calcspec.render.drawing.sheet import compose
from calcspec.render.opening_sketch import opening_sketch
from calcspec.spec.shape_kinds import SHAPE_KINDS, SIDES
from calcspec.target import open_target

SPECS = Path(__file__).parent / "sketches"
HEAD = """format: 1
method: drawn
inputs:
  a: {unit: m, default: 6}
  t: {unit: mm, default: 400}
  q: {unit: kPa, default: 10}
  P: {unit: kN}
  nodes: {columns: {name: {type: text}, x: {unit: m}, y: {unit: m}}, default: [{name: A, x: 0, y: 1}, {name: B, x: 2, y: 5}]}
sections:
  - equations: {twice: 2*a}
  - {when: given(P), equations: {e: P/(q*a)}}
figures:
  f: """


@pytest.fixture
def drawn(tmp_path):
    def drawn(figure):
        (tmp_path / "spec.yaml").write_text(HEAD + figure, encoding="utf-8")
        return open_target(tmp_path / "spec.yaml").evaluate().top.exhibits[0].content

    return drawn


def drawings(name):
    return {each.exhibit.name: each.content for each in open_target(SPECS / name).evaluate().top.exhibits}


def scene_of(drawing, lang="en"):
    return compose(drawing, lang).scenes[0][0]


def said(drawing, lang="en"):
    return [text.label.text for text in scene_of(drawing, lang).texts]


def assert_labels_apart(drawing, lang="en"):
    page = compose(drawing, lang)
    areas = [
        Rectangle(left + x, top + y, right + x, bottom + y)
        for scene, (x, y) in page.scenes
        for left, top, right, bottom in (text.area.grown(-0.01) for text in scene.texts)
    ]
    assert not any(one.meets(other) for one, other in combinations(areas, 2))
    assert all(
        left >= 0 and right <= page.width and top >= 0 and bottom <= page.height
        for left, top, right, bottom in areas
    )


def test_the_wall_is_to_scale_and_shows_its_symbols_and_values():
    wall = drawings("wall.yaml")["section"]
    outline = next(path.lines[0] for path in scene_of(wall).paths if path.closed and len(path.lines[0]) == 8)
    scale = math.dist(*outline[:2]) / 3
    assert [math.dist(*side) / scale for side in pairwise(outline[:6])] == pytest.approx(
        [3, 0.5, 1.8, 5, 0.2]
    )
    assert {"H = 5 m", "b_t = 0.75 m", "t_1 = 450 mm", "p = 26.67 kPa"} <= set(said(wall))
    assert "裏込め土 γ = 16 kN/m³ φ = 30°" in said(wall, "ja")


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_no_labels_collide_in_the_samples(lang):
    for drawing in (drawings("wall.yaml") | drawings("gallery.yaml")).values():
        assert_labels_apart(drawing, lang)


@pytest.mark.parametrize("seed", range(20))
def test_no_labels_collide_in_a_heap_of_shapes(seed):
    lot, shapes = random.Random(seed), []
    for _ in range(25):
        name, kind = lot.choice(list(SHAPE_KINDS.items()))
        points = [
            (lot.choice([0, 0.01, 1, 3]), lot.choice([0, 0.02, 2]))
            for _ in range(lot.randint(kind.least, min(kind.most, 4)))
        ]
        readings = [
            LabelledValue(lot.choice([0.0, -1.0, 2.0]), "x", unit="m") for _ in range(lot.randint(1, 2))
        ]
        style, side = lot.choice(["", *kind.styles]), lot.choice(["", *SIDES])
        shapes.append(
            Shape(name, points, Prose("a label"), readings, "sand", style, side, lot.choice([0, 0.5]), [0, 1])
        )
    assert_labels_apart(Drawing(Prose(), [Panel((), Axis(), Axis(), shapes=shapes, is_sketch=True)]))


def test_a_dimension_cannot_pass_off_another_length_as_its_own(drawn):
    sketch = drawn("""{sketch: [
        {dimension: [[0, 0], [a, 0]], value: twice}, {dimension: [[0, 0], [a, t]], side: above, value: a},
        {dimension: [[0, 0], [a/2, 2*a/3]]}]}""")
    assert sorted(said(sketch)) == ["5 m", "a = 6 m", "twice = 12 m (not to scale)"]


def test_for_and_when_repeat_and_choose_shapes(drawn):
    sketch = drawn("""{unit: m, sketch: [
        {for: i in 1..2, sketch: [{for: k in 1..i, when: k + i != 3, point: ["i*1[m]", "k*1[m]"], value: "nodes.y[i]"}]},
        {line: [nodes.x, nodes.y]}, {point: [e, 0]}, {force: [0, 0], value: P, when: given(P)}]}""")
    assert [each.points for each in sketch.panels[0].shapes] == [[(1, 1)], [(2, 2)], [(0, 1), (2, 5)]]
    assert said(sketch) == ["y_1 = 1 m", "y_2 = 5 m"]


def test_pressures_share_a_scale(drawn):
    sketch = drawn(
        "{sketch: [{pressure: [[0, 0], [a, 0]], value: q}, {pressure: [[0, a], [a, a]], value: [0, 3*q]}]}"
    )
    small, large = (
        Rectangle.around(path.lines[0])
        for path in scene_of(sketch).paths
        if path.ink.fill and path.ink.stroke
    )
    assert large.height == pytest.approx(3 * small.height)


def test_a_soil_column_is_level_with_the_plots_beside_it():
    (column, top), (plot, other_top), _ = compose(drawings("gallery.yaml")["boring"], "en").scenes
    ticks = {text.label.text: text.centre[1] for text in plot.texts if text.centre[0] < 0}
    first_layer = Rectangle.around(column.paths[0].lines[0])
    assert top[1] == other_top[1]
    assert (first_layer.top, first_layer.height) == pytest.approx(
        (ticks["0"], 1.5 * (ticks["2"] - ticks["0"]) / 2)
    )


def test_a_jump_is_upright_even_on_a_slope(drawn):
    (curve,) = drawn('{for: x in 0..a, x: x, y: "x + if(x < 1.234[m], 0, t)"}').panels[0].curves
    steps = [
        (x1 - x0, x0) for (x0, y0), (x1, y1) in pairwise(zip(curve.x, curve.y, strict=True)) if y1 - y0 > 0.39
    ]
    assert steps == [pytest.approx((0, 1.234), abs=1e-8)]


def test_a_pulse_between_two_samples_is_drawn(drawn):
    (curve,) = drawn('{for: x in 0..a, x: x, y: "x + if(1.21[m] < x < 1.22[m], 1e5*a, 0)"}').panels[0].curves
    tall = [x for x, y in zip(curve.x, curve.y, strict=True) if y > 1000]
    assert (tall[0], tall[-1]) == pytest.approx((1.21, 1.22), abs=1e-8)


def test_a_curve_of_integrals_has_its_closed_form(drawn):
    (curve,) = drawn('{for: x in 0..a, x: x, y: "integral(s for s in 0..x)"}').panels[0].curves
    assert curve.y == pytest.approx([x * x / 2 for x in curve.x])


def test_a_label_may_be_a_designation(drawn):
    assert said(drawn("""{sketch: [{text: [0, 0], value: "text('D16@{t/1[mm]}')"}]}""")) == ["D16@400"]


def test_a_circle_on_unequal_axes_spans_its_radius_on_both(drawn):
    scene = scene_of(drawn("{x: nodes.x, y: nodes.y, sketch: [{circle: [1, 3], radius: 1}]}"))
    line = Rectangle.around(next(path.lines[0] for path in scene.paths if path.ink.width == 1.2))
    circle = Rectangle.around(next(path.lines[0] for path in scene.paths if len(path.lines[0]) > 30))
    assert (circle.width / line.width, circle.height / line.height) == pytest.approx((1, 0.5), abs=0.002)


def test_a_narrow_plot_keeps_its_type(drawn):
    page = compose(replace(drawn("{for: x in 0..a, x: x, y: [x, 2*x]}"), is_narrow=True), "ja")
    assert page.width <= 225 and page.scale == 1


def test_no_line_crosses_a_pole(drawn):
    (curve,) = drawn("{for: u in 0.0..3.0, x: u, y: tan(u)}").panels[0].curves
    assert not any(before > 0 > after for before, after in pairwise(curve.y))
    assert max(abs(y) for y in curve.y if y == y) < 10_000


def test_points_are_named_and_need_no_line(drawn):
    plot = drawn("{x: nodes.x, y: {eq: nodes.y, style: points, names: nodes.name}, equal: true}")
    assert plot.panels[0].curves[0].style == "points"
    texts = {text.label.text: text.centre for text in scene_of(plot).texts}
    assert texts["A"][1] > texts["B"][1]
    frame = next(Rectangle.around(path.lines[0]) for path in scene_of(plot).paths if path.closed)
    assert frame.width / frame.height == pytest.approx(2.4 / 4.4)


@pytest.mark.parametrize(
    ("figure", "corner"),
    [
        ("{for: [x in 0..a, y in 0..t], contours: x + 10*y}", 10),
        ("{for: [x in 0..a, y in 0..x/2], contours: x + y}", 9),
        ("{vary: [a in 1..2, t in 100..300], points: 3, contours: twice + t}", 4.3),
        ('{x: nodes.x, y: nodes.y, contours: "[[1, 2], [3, 4]]"}', 4),
    ],
)
def test_contours_of_a_formula_a_study_and_a_matrix(drawn, figure, corner):
    drawing = drawn(figure)
    assert drawing.panels[0].fields[0].values[-1][-1] == pytest.approx(corner)
    assert_labels_apart(drawing)


@pytest.mark.parametrize(
    ("figure", "words"),
    [
        ("{sketch: [{rect: [[0, 0], [a, q]]}]}", "y must be m (a length), but this is a pressure"),
        ("{sketch: [{rect: [[0, 0], [a, 2]]}]}", "give the figure  unit: m"),
        ("{sketch: [{rect: [0, 0, a, t]}]}", "a point is written [x, y]"),
        ("{sketch: [{rect: [[0, 0]]}]}", "`rect` takes two points, but this has 1"),
        ("{sketch: [{rectangle: [[0, 0], [a, t]]}]}", "did you mean `rect`?"),
        ("{sketch: [{rect: [[0, 0], [a, t]], fill: concret}]}", "did you mean `concrete`?"),
        ("{sketch: [{rect: [[0, 0], [a, t]], radius: t}]}", "`rect` takes no `radius`"),
        ("{sketch: [{circle: [0, 0]}]}", "needs `radius`"),
        ("{sketch: [{dimension: [[0, 0], [a, 0]], value: q}]}", "the value of a dimension must be m"),
        ("{sketch: [{pressure: [[0, 0], [a, 0]], value: [q, t]}]}", "one diagram cannot show both"),
        ("{sketch: [{force: [0, 0], direction: downward}]}", "is no direction"),
        ("{sketch: [{for: i in 1..9999, point: [i*a, 0]}]}", "at most 2,000 shapes"),
        ("{sketch: [{for: i in 1..999, text: [0, 0], value: i}]}", "at most 150 labels"),
        ("{sketch: [{point: [0, 0]}], log: x}", "takes no `log`"),
        ("{for: x in 0..a, x: x, y: q, equal: true}", "equal axes cannot show"),
        ("{for: x in 0..a, contours: x}", "contours show one value over two ranges"),
        ("{share: y, panels: [{sketch: [{point: [0, 0]}]}, {for: x in 0..a, x: x, y: q}]}", "one dimension"),
    ],
)
def test_a_mistake_is_told_with_its_line_and_its_mend(drawn, figure, words):
    with pytest.raises(CalcError) as raised:
        drawn(figure)
    assert words in str(raised.value) and "spec.yaml:13" in str(raised.value)


def test_the_opening_sketch_needs_only_what_it_reads(tmp_path):
    path = tmp_path / "spec.yaml"
    path.write_text(
        HEAD.replace("2*a}", "2*a, broken: 1/(a - a)}") + "{sketch: [{text: [0, 0], value: twice}]}",
        encoding="utf-8",
    )
    assert b'aria-label="twice = 12 m"' in opening_sketch(open_target(path).plan, {}, "en")
