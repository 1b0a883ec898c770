"""Random formulas: their bounds hold every value, no sample beats their maximum, and their integrals add up."""

import random

import numpy as np
import pytest

from calcspec.formula.interpreter import Interpreter
from calcspec.formula.parser import parse_formula
from calcspec.formula.ranges.breakpoints import breakpoints
from calcspec.formula.ranges.extremes import greatest
from calcspec.formula.ranges.quadrature import integrate
from calcspec.formula.ranges.range_function import RangeFunction
from calcspec.formula.tree import Loop, Number

SHAPES = [
    *(f"({{}} {sign} {{}})" for sign in "+-*+-*"),
    *(
        f"{name}({{}})"
        for name in ("sin", "cos", "atan", "tanh", "asinh", "abs", "sign", "floor", "round", "cbrt")
    ),
    *("min({}, {})", "max({}, {})", "({})^2", "({})^3", "{}/(1.1 + sin({}))", "exp(-({})^2)", "mod({}, 1.3)"),
    *("if({} < {}, {}, {})", "if(0.3 <= {} <= 1.1 or x > 2.5, {}, 1)", "sqrt(abs({}))", "ln(1 + ({})^2)"),
    *("asin(sin({})/2)", "acos(cos({})/2)", "cosh(sin({}))", "sinh(cos({}))", "tan(sin({}))", "2^sin({})"),
    *("acosh(2 + sin({}))", "atanh(sin({})/2)", "atan2({}, 1.5*cos({}) + 0.1)", "ceil({}, 0.7)"),
    *(
        "interp(sin({}), [-1, -0.2, 0.1, 1], [3, -1, 2, 0])",
        "abs(1/(2j + {}))",
        "im(sqrt(1j + {})*sin({} + 1j))",
    ),
]


def random_formula(dice, depth):
    if not depth:
        return dice.choice(["x", f"({dice.uniform(-2, 2):.2f}*x + {dice.uniform(-2, 2):.2f})"])
    shape = dice.choice(SHAPES)
    return shape.format(*(random_formula(dice, dice.randrange(depth)) for _ in range(shape.count("{}"))))


@pytest.mark.parametrize("seed", range(50))
def test_a_random_formula(seed):
    text = random_formula(random.Random(seed), 3)
    curve, edges = RangeFunction(Interpreter(), parse_formula(text), ["x"], {}), np.linspace(-2.9, 3.1, 41)
    cells = 40 * 2000
    values = curve.at(-2.9 + 6 * (np.arange(cells) + 0.5) / cells).reshape(40, -1)
    size = 1e-9 + abs(values).max()

    bounds = curve.enclose(edges[:-1], edges[1:]).value
    assert (bounds.low <= values.min(axis=1) + 1e-9 * size).all(), text
    assert (bounds.high >= values.max(axis=1) - 1e-9 * size).all(), text
    slopes = np.diff(values) / (6 / cells)
    assert not (bounds.slope_low[0] > slopes.min(axis=1) + 1e-6 * size).any(), text
    assert not (bounds.slope_high[0] < slopes.max(axis=1) - 1e-6 * size).any(), text

    peak = greatest(Interpreter(), curve.node, [Loop("x", Number("", -2.9), Number("", 3.1))], {})
    assert peak.is_bounded and peak.value >= values.max() - 1e-9 * size, text

    # The midpoint rule errs by no more than a cell's width times the total variation.
    (integral,), _ = integrate(curve, edges[:1], edges[-1:])
    assert abs(integral - 6 * values.mean()) <= 6 / cells * (abs(np.diff(values.ravel())).sum() + size), text


def test_the_two_sides_of_a_breakpoint_lie_on_its_two_branches():
    formula = parse_formula(
        "abs(x - 1) + if(x^2 < 8, 0, 1) + if(x < 5, x, 5) + floor(x/4) + interp(x, [0, 6, 7], [0, 1, 0])"
    )
    found = breakpoints(Interpreter(), formula, "x", 0.0, 7.0, {})
    assert [sum(sides) / 2 for sides in found] == pytest.approx([1, 8**0.5, 4, 5, 6], rel=1e-10)
    heights = ([Interpreter().value(formula, {"x": x}) for x in sides] for sides in found)
    assert [after - before for before, after in heights] == pytest.approx([0, 1, 1, 0, 0], abs=1e-8)
